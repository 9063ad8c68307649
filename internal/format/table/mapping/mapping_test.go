package mapping

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
)

func TestTitles(t *testing.T) {
	type meaning struct {
		role Role
		Measure
	}
	for title, want := range map[string]meaning{
		"Prod. Order No.": {role: Job}, "Operation No.": {role: Step}, "Step name": {role: Operation}, "JobOper_OprSeq": {role: Step},
		"Second machine": {}, "Net weight": {}, "Weight (kg)": {}, "Order date": {}, "Due (dd/mm/yy)": {role: Due}, "Min qty": {},
		"Std time":        {role: Duration},
		"Dauer Std.":      {Duration, Measure{Unit: time.Hour}},
		"EstSetHours":     {Setup, Measure{Unit: time.Hour}},
		"ESTPRODHOURS":    {Duration, Measure{Unit: time.Hour}},
		"Time in mins":    {Duration, Measure{Unit: time.Minute}},
		"Run (h/100 pcs)": {PerPiece, Measure{Unit: time.Hour, Pieces: 100}},
		"Stk/Std":         {Rate, Measure{Unit: time.Hour, Pieces: 1, IsRate: true}},
		"Time (m:s)":      {Duration, Measure{Unit: time.Minute, MinutesSeconds: true}},
	} {
		h := parseHeading(title)
		if role, _, _ := operationWords.match(&h); (meaning{role, h.Measure}) != want {
			t.Errorf("%s = %s %+v, want %+v", title, role, h.Measure, want)
		}
	}
}

func TestStatuses(t *testing.T) {
	for want, texts := range map[string][]string{
		input.StatusDone:      {"Done", "REL CNF PRT", "Technically completed", "erledigt"},
		input.StatusCancelled: {"canceled", "CNF DLT"},
		input.StatusOpen:      {"not done", "Partially completed", "To Do", "in progress", "PCNF", "Setup complete"},
		"":                    {"on hold", "30", "not released", "incomplete order?"},
	} {
		for _, text := range texts {
			if got := StatusOf(text); got != want {
				t.Errorf("%s means %q, want %q", text, got, want)
			}
		}
	}
}

func TestARefusedFileShowsItsRolesAndAllDoubts(t *testing.T) {
	r, _ := input.NewReading(input.Options{})
	sheet, err := cells.FromCSV(r, "order,machine,hours,customer,ETA,curing (h),price\nA,saw,1,North,2027-03-01,2,9\nTotal,,1\n")
	if err != nil {
		t.Fatal(err)
	}
	file, err := Map(r, []*cells.Sheet{sheet})
	if err != nil {
		t.Fatal(err)
	}
	if err := r.Unanswered(); err == nil || !strings.Contains(err.Error(), "ignore=ETA") || !strings.Contains(err.Error(), "'lag=curing (h)'") {
		t.Errorf("error = %v", err)
	}
	shown := file.Inspect(r, 0).Sheets[0]
	var got []string
	for _, c := range shown.Columns {
		got = append(got, c.Role+"/"+c.Unit+"/"+c.Why)
	}
	want := []string{"job//its title", "machine//its title", "duration/hour/its title", "label//each job has one value",
		"not used//may change the plan", "not used//may change the plan", "label//its cells cannot change the plan"}
	if !slices.Equal(got, want) || !slices.Equal(shown.LeftOut, []input.LeftOut{{Row: 3, Reason: reasonTotal}}) {
		t.Errorf("columns = %q, left out = %v", got, shown.LeftOut)
	}
}
