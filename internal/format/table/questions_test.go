package table_test

import (
	"bytes"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format"
	"github.com/jobshop-operator/jobshop/internal/format/formattest"
	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// answered adds an answer to the options, as its flag would.
func answered(options format.Options, q *input.Question, answer string) format.Options {
	options.Mapping = options.Mapping.DeepCopy()
	if options.Mapping == nil {
		options.Mapping = &v1alpha1.Mapping{}
	}
	q.About.Settle(options.Mapping, answer)
	return options
}

// TestEachAnswerLeadsToItsReading has files that raise one question, with every answer that may be offered.
func TestEachAnswerLeadsToItsReading(t *testing.T) {
	type readings map[string]string
	const lot, tree = "A: 10(saw=8) 20(mill=8)", "WO-1: O1(a=1); WO-2: O1(b=2); WO-3: O1(c=3)"
	for name, c := range map[string]struct {
		file string
		want readings
	}{
		"an overlap": {lines(pieceHead+",Überlappung %", "A,10,saw,1,8,75", "A,20,mill,1,8,"), readings{
			"overlap": "A: 10(saw=8 transfer=2) 20(mill=8)", "transfer": "A: 10(saw=8 transfer=6) 20(mill=8)",
			"ignore": lot,
		}},
		"an overlap in time": {lines(pieceHead+",overlap (min)", "A,10,saw,1,8,3", "A,20,mill,1,8,"),
			readings{"ignore": lot}},
		"a pace": {lines(stepHead+",Leistungsgrad", "A,10,saw,4,80"),
			readings{"efficiency": "A: 10(saw=5)", "ignore": "A: 10(saw=4)"}},
		"pieces in a cycle": {lines("order,machine,cycle time,qty,Empreintes", "A,saw,2,10,4"), readings{
			"batch-size": "A: O1(saw=6)", "base-quantity": "A: O1(saw=5)", "ignore": "A: O1(saw=20)",
		}},
		"a routing's lot": {sheets(t, "Routes", "item|machine|time|Losgröße\nP|saw|2|4", "Orders", "item|qty\nP|10"),
			readings{
				"batch-size": "P: O1(saw=6)", "base-quantity": "P: O1(saw=5)", "ignore": "P: O1(saw=2)",
			}},
		"a time": {lines(stepHead+",Przerwa (min)", "A,10,saw,4,2", "A,20,mill,6,"), readings{
			"setup": "A: 10(saw=4 setup=2) 20(mill=6)", "teardown": "A: 10(saw=4 teardown=2) 20(mill=6)",
			"lag": "A: 10(saw=4 lag=2) 20(mill=6)", "ignore": twoSteps,
		}},
		"figures that vary": {lines(stepHead+",xq", "A,10,saw,4,7", "A,20,mill,6,3"),
			readings{"label": twoSteps, "ignore": twoSteps}},
		"a lead time": {lines("order,step,machine,hours,lead time", "A,10,saw,4,", "A,20,Plater,0,2"), readings{
			"lead-time:day": "A: 10(saw=4) 20(=48)", "ignore": "A: 10(saw=4) 20(Plater=0)",
		}},
		"the origin of orders": {lines("order,machine,time,Herkunft", "WO-1,a,1,S7", "WO-2,b,2,WO-1", "WO-3,c,3,WO-1"),
			readings{
				"before": "WO-1 after=WO-2+WO-3: O1(a=1); WO-2: O1(b=2); WO-3: O1(c=3)", "ignore": tree,
			}},
		"a list of orders": {lines("order,machine,time,xq", "WO-1,a,1,WO-2;WO-3", "WO-2,b,2,", "WO-3,c,3,"), readings{
			"after":  "WO-1 after=WO-2+WO-3: O1(a=1); WO-2: O1(b=2); WO-3: O1(c=3)",
			"before": "WO-1: O1(a=1); WO-2 after=WO-1: O1(b=2); WO-3 after=WO-1: O1(c=3)", "ignore": tree,
		}},
		"earlier steps": {lines(stepHead+",Poprzednik", "A,10,a,1,", "A,20,b,2,10", "A,30,c,3,10"), readings{
			"after": "A parallel: 10(a=1) 20(b=2 after=10) 30(c=3 after=10)", "ignore": "A: 10(a=1) 20(b=2) 30(c=3)",
		}},
		"a sister machine": {lines(stepHead+",Zamiennik", "A,10,Oven A,4,Oven B"), readings{
			"alternative": "A: 10(Oven A=4 Oven B=4)", "needs": "A: 10(Oven A=4 needs=Oven B)",
			"ignore": "A: 10(Oven A=4)",
		}},
		"people": {sheets(t, "Plan", "job|machine|time|Kto\nA|saw|4|fitter", "People", "name\nfitter"), readings{
			"needs": "A: O1(saw=4 needs=fitter)", "label": "A Kto=fitter: O1(saw=4)", "ignore": "A: O1(saw=4)",
		}},
		"a second sequence": {lines("Auftrag;Folge;Vorgang;Maschine;Dauer", "A;0;10;a;1", "A;0;20;b;2", "A;1;10;c;3"),
			readings{
				"part":     "A / 0: 10(a=1) 20(b=2); A / 1: 10(c=3)",
				"assembly": "A / 0 after=A / 1: 10(a=1) 20(b=2); A / 1: 10(c=3)",
				"route":    "A: 10(a=1 routes=0) 10 (1)(c=3 routes=1) 20(b=2 routes=0)",
				"ignore":   "A: 10(a=1 c=3) 20(b=2)",
				"branch":   "A parallel: 10(a=1) 10 (1)(c=3) 20(b=2 after=10)",
			}},
		"dates that lie ahead": {lines(stepHead+",Oddanie", "A,10,saw,4,2027-03-09"), readings{
			"due": "A due=2027-03-09: 10(saw=4)", "release": "A release=2027-03-09: 10(saw=4)",
			"ignore": "A: 10(saw=4)",
		}},
		"one machine":  {lines("job,time", "A,4"), readings{"time": "A: O1(time=4)"}},
		"which column": {lines("job,Stanowisko,time", "A,saw,4"), readings{"Stanowisko": "A: O1(saw=4)"}},
		"stages": {lines("item,Wash,Dry", "A,1,2", "A,1,3"), readings{
			"route":        "A: Wash(Wash=1) Dry(Dry=2); A (2): Wash(Wash=1) Dry(Dry=3)",
			"alternatives": "A: O1(Dry=2 Wash=1) O2(Dry=3 Wash=1)",
		}},
		"stations in titles": {lines("job,Saw time,Mill time", "A,1,2"), readings{
			"route": "A: Saw time(Saw time=1) Mill time(Mill time=2)", "alternatives": "A: O1(Mill time=2 Saw time=1)",
		}},
		"a placeholder": {lines(stepHead, "A,10,saw,4", "A,20,TBD,6"),
			readings{"outside": "A: 10(saw=4) 20(=6)", "saw": "A: 10(saw=4) 20(saw=6)"}},
	} {
		t.Run(name, func(t *testing.T) {
			doc, err := format.Inspect([]byte(c.file), march)
			if len(doc.Questions) != 1 || len(doc.Questions[0].Answers) != len(c.want) {
				t.Fatalf("want one question with %d answers, got %v", len(c.want), err)
			}
			for _, answer := range doc.Questions[0].Answers {
				read, err := format.Read([]byte(c.file), answered(march, doc.Questions[0], answer.Value))
				if err != nil {
					t.Fatalf("%s: %v", answer.Value, err)
				}
				if got := formattest.Sketch(read.Problem.Spec.Instance); got != c.want[answer.Value] {
					t.Errorf("%s:\n got %s\nwant %s", answer.Value, got, c.want[answer.Value])
				}
			}
		})
	}
}

// TestEveryAnswerSettlesItsQuestion tries all advice that any case gives.
func TestEveryAnswerSettlesItsQuestion(t *testing.T) {
	tried := 0
	for _, c := range slices.Concat(csvCases, shapeCases, sheetCases(t)) {
		doc, _ := format.Inspect([]byte(c.File), c.Opts)
		for _, q := range doc.Questions {
			for _, answer := range q.Answers {
				tried++
				again, err := format.Inspect([]byte(c.File), answered(c.Opts, q, answer.Value))
				repeated := slices.ContainsFunc(again.Questions, func(other *input.Question) bool {
					return other.About == q.About
				})
				if repeated || err != nil && strings.Contains(err.Error(), "cannot be read as") {
					t.Errorf("%s: after %s: %v", c.Name, q.About.Spell(input.AsFlags, answer.Value), err)
				}
			}
		}
	}
	if tried < 50 {
		t.Errorf("only %d answers were tried", tried)
	}
}

func TestAllQuestionsComeAtOnceAsOpenLines(t *testing.T) {
	file := []byte(lines("order;step;machine;duration;status;curing (h)", "A;5;saw;1;done;", "A;10;saw;4;parked;2",
		"A;20;?;1.250;held;"))
	save := func(options format.Options, open int) string {
		t.Helper()
		doc, err := format.Inspect(file, options)
		var text bytes.Buffer
		if len(doc.Questions) != open || input.WriteMapping(&text, doc.Inspection.Mapping, doc.Questions) != nil {
			t.Fatalf("want %d questions, got %v", open, err)
		}
		return text.String()
	}
	load := func(text string) format.Options {
		t.Helper()
		mapping, err := format.ReadMapping([]byte(text))
		if err != nil {
			t.Fatal(err)
		}
		return format.Options{Mapping: mapping}
	}
	text := save(format.Options{}, 5)
	if !strings.Contains(text, `column "curing (h)" looks as if it changes the plan (cells: "2")`) ||
		save(load(text), 5) != text {
		t.Errorf("a mapping that is not filled in should ask the same:\n%s", text)
	}
	for _, answer := range []string{"lag:minute", "point", "saw|jet", "open", "open"} {
		text = strings.Replace(text, ` "?"`+"\n", " "+answer+"\n", 1)
	}
	formattest.Case{File: string(file), Opts: load(text), Want: "A: 10(saw=4 lag=2) 20(jet=1.25 saw=1.25)",
		Note: "done"}.Check(t)

	file = bytes.ReplaceAll(file, []byte("held"), []byte("frozen"))
	if text := save(load(text), 1); !strings.Contains(text, `the status "frozen" is unknown`) {
		t.Errorf("only the new status should be open:\n%s", text)
	}
}

func TestTheExampleIsReadInAnyOrderOfItsColumns(t *testing.T) {
	data, err := os.ReadFile("../../../examples/export.csv")
	if err != nil {
		t.Fatal(err)
	}
	want, err := format.Read(data, format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	rng := rand.New(rand.NewPCG(1, 3))
	for range 300 {
		var order []int
		var text strings.Builder
		for line := range strings.Lines(string(data)) {
			fields := strings.Split(strings.TrimSpace(line), ";")
			if order == nil {
				order = rng.Perm(len(fields))
			}
			var moved []string
			for _, i := range order {
				moved = append(moved, fields[i])
			}
			text.WriteString(strings.Join(moved, ";") + "\n")
		}
		got, err := format.Read([]byte(text.String()), format.Options{})
		if err == nil && strings.Count(text.String(), "Setup;Unit")+strings.Count(text.String(), "piece;Unit") == 2 &&
			strings.Contains(strings.Join(got.Notes, ""), "check the order") {
			continue // each time stands before the other's units, which is another shop
		}
		if err != nil || formattest.Sketch(got.Problem.Spec.Instance) != formattest.Sketch(want.Problem.Spec.Instance) {
			t.Fatalf("error = %v, or another shop, from\n%s", err, &text)
		}
	}
}
