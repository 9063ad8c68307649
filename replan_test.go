package jobshop_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/jobshop-operator/jobshop"
	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// morning is a replanning. Its plan is a CSV's rows, or else what before is solved to.
type morning struct {
	before, plan, today string
	now, frozenFor      float64
	// want is the new plan, or a part of the error.
	want, warning string
}

func (m morning) check(t *testing.T) {
	t.Helper()
	var earlier *status
	if m.plan != "" {
		earlier = readResult(t, "job,operation,machine,start,end,mode,resources\n"+strings.ReplaceAll(m.plan, " | ", "\n"))
	} else if m.before != "" {
		earlier = solve(t, read(t, m.before), nil).Status()
	}
	s := read(t, m.today)
	if earlier != nil || m.now > 0 {
		s.Replan = &v1alpha1.Replan{Now: v1alpha1.Instant{Number: m.now}, FrozenFor: m.frozenFor}
	}
	if want, refused := strings.CutPrefix(m.want, "error: "); refused {
		if _, err := jobshop.Solve(t.Context(), s, jobshop.SolveOptions{Earlier: earlier}); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
		return
	}
	result := solve(t, s, earlier)
	if got := rows(result); got != m.want {
		t.Errorf("got  %s\nwant %s", got, m.want)
	}
	if warnings := strings.Join(result.Status().Warnings, "\n"); !strings.Contains(warnings, m.warning) {
		t.Errorf("no warning has %q:\n%s", m.warning, warnings)
	}
}

func checkAll(t *testing.T, mornings map[string]morning) {
	t.Helper()
	for name, m := range mornings {
		t.Run(name, m.check)
	}
}

func TestStepsAreKnownAgain(t *testing.T) {
	steps := func(operations ...string) string {
		text := "jobs:\n- name: A\n  operations:\n"
		for _, operation := range operations {
			parts := strings.Split(operation, ",")
			text += fmt.Sprintf("  - {step: %q, name: %q, durations: {%s: 50}}\n", parts[0], parts[1], parts[2])
		}
		return text
	}
	const names, bare = "order,operation,machine,duration\n", "order,machine,duration\n"
	checkAll(t, map[string]morning{
		"by step, where all else is alike": {
			before: steps("10,Turn,L", "20,Wash,W", "30,Turn (3),L"), today: steps("30,Turn,L"), now: 60, want: "A L 60-110",
		},
		"by step, under another name": {
			before: steps("10,Turn,L", "20,Wash,W"), today: steps("10,Rough turn,L", "20,Wash,W"), now: 60, want: "A L 0-50, A W 50-100",
		},
		"renumbered as a whole": {
			before: steps("10,Turn,L", "20,Wash,W"), today: steps("20,Turn,L", "40,Wash,W"), now: 60, want: "A L 0-50, A W 50-100",
		},
		"by duration": {
			plan: "A,Turn,L,0,20 | A,Wash,W,20,50 | A,Turn (3),L,50,140", today: names + "A,Turn,L,90\n", now: 50, want: "A L 50-140",
		},
		"by its neighbour": {
			plan: "A,Turn,L,0,20 | A,Wash,W,20,50 | A,Turn (3),L,50,70", today: names + "A,Wash,W,30\nA,Turn,L,20\n", now: 30, want: "A W 20-50, A L 50-70",
		},
		"by machine, without names": {
			plan: "A,O1,L,0,20 | A,O2,W,20,50", today: "jobs: [{name: A, operations: [{durations: {W: 30}}]}]", now: 20, want: "A W 20-50",
		},
		"one deleted and one added": {
			plan: "A,O1,L,0,20 | A,O2,W,20,50", today: "jobs: [{name: A, operations: [{durations: {W: 30}}, {durations: {P: 5}}]}]", now: 20,
			want: "A W 20-50, A P 50-55",
		},
		"by a name that only looks generated": {
			plan: "A,O1,L,0,20 | A,O2,L,20,40", today: "jobs: [{name: A, operations: [{name: O2, durations: {L: 20}}]}]", now: 20, want: "A L 20-40",
		},
		"as a spreadsheet spells them": {
			plan: "7,10,1.5,0,20", today: `jobs: [{name: "007", operations: [{name: "0010", durations: {"1.50": 20}}]}]`, now: 10, want: "007 1.50 0-20",
		},
		"renamed, without a step": {
			plan: "A,Turn,L,0,20", today: names + "A,Rough turn,L,20\n", now: 20, want: "A L 20-40", warning: "may have been renamed",
		},
		"two alike": {plan: "A,O1,L,0,20 | A,O2,L,20,40", today: bare + "A,L,20\n", now: 20, want: "error: cannot tell which operation"},
		"two alike, and an actual": {
			plan: "A,O1,L,0,20 | A,O2,L,20,40", today: "jobs: [{name: A, operations: [{durations: {L: 20}, actual: {started: false}}]}]", now: 20, want: "A L 20-40",
		},
		"like neither": {plan: "A,O1,L,0,20 | A,O2,L,20,60", today: bare + "A,L,30\n", now: 20, want: "error: cannot tell which operation"},
	})
}

func TestActualsOutrankThePlan(t *testing.T) {
	const plan = "a,cut,saw,0,40 | a,face,mill,40,90 | b,cut,saw,40,50"
	shop := func(cut, face string) string {
		return `jobs: [{name: a, operations: [{name: cut, durations: {saw: 40}, actual: {` + cut + `}}, {name: face, durations: {mill: 50, vmc: 60}, actual: {` +
			face + `}}]}, {name: b, operations: [{name: cut, durations: {saw: 10}}]}]`
	}
	checkAll(t, map[string]morning{
		"done and running": {plan: plan, today: shop("start: 0, end: 35", "machine: vmc, start: 36, remaining: 35"), now: 60, want: "a saw 0-35, a vmc 36-95, b saw 40-50"},
		"an overrun delays what follows": {
			plan: plan, today: shop("end: 55", ""), now: 60, want: "a saw 0-55, a mill 60-110, b saw 60-70", warning: "cannot have started as planned",
		},
		"not started":    {plan: plan, today: shop("", "started: false"), now: 60, want: "a saw 0-40, a mill 60-110, b saw 40-50"},
		"a start alone":  {plan: plan, today: shop("", "start: 45"), now: 60, want: "a saw 0-40, a mill 45-95, b saw 40-50"},
		"an early start": {plan: plan, today: shop("", "start: 30"), now: 60, want: "a saw 0-30, a mill 30-80, b saw 40-50", warning: "its times are a guess"},
		"without a plan": {today: shop("", "machine: mill, start: 50, remaining: 5"), now: 60, want: "a saw 10-50, a mill 50-65, b saw 60-70"},
		"without a present": {
			today: shop("start: 5, end: 50", ""), want: "a saw 5-50, a mill 50-100, b saw 50-60", warning: "made at the latest actual, 50",
		},
		"in the future":     {plan: plan, today: shop("", "start: 70"), now: 60, want: "error: actual (job \"a\", operation \"face\"): it starts at 70"},
		"on which machine":  {today: shop("", "start: 50"), now: 60, want: "error: say on which"},
		"on a misspelt one": {plan: plan, today: shop("machine: sow", ""), now: 60, want: `error: there is no machine "sow"`},
	})
}

func TestThePlanIsAssumedOnlyWhereItCanHaveHappened(t *testing.T) {
	const plan = "a,x,m,0,50 | a,y,n,50,60"
	shop := func(machine string, duration int, more string) string {
		return fmt.Sprintf(`{machines: [{name: m, %s}], jobs: [{name: a, %s operations: [{name: x, durations: {m: %d}}, {name: y, durations: {n: 10}}]}]}`,
			machine, more, duration)
	}
	const ovens = `{machines: [{name: oven, batchCapacity: 2}], jobs: [{name: a, operations: [{durations: {oven: 50}, actual: {%s}}]},
		{name: b, operations: [{durations: {oven: 30}}]}]}`
	const staffed = `{resources: [{name: eva, %s}], jobs: [{name: a, operations: [{durations: {m: 20}, needs: [{resource: eva}], actual: {%s}}]},
		{name: b, operations: [{durations: {n: 20}, needs: [{resource: eva}]}]}]}`
	checkAll(t, map[string]morning{
		"down throughout":   {plan: plan, today: shop("downtime: [{start: 0, end: 80}]", 50, ""), now: 70, want: "a m 80-130, a n 130-140"},
		"down for a while":  {plan: plan, today: shop("downtime: [{start: 10, end: 20}]", 50, ""), now: 70, want: "a m 0-60, a n 70-80"},
		"still running":     {plan: plan, today: shop("", 90, ""), now: 70, want: "a m 0-90, a n 90-100", warning: "ends later than planned"},
		"a little longer":   {plan: plan, today: shop("", 55, ""), now: 70, want: "a m 0-50, a n 50-60", warning: "duration is now longer"},
		"released since":    {plan: plan, today: shop("", 50, "release: 500,"), now: 70, want: "a m 0-50, a n 50-60", warning: "after the earlier plan's end"},
		"before time 0":     {plan: plan, today: shop("", 50, ""), now: -9, want: "a m 0-50, a n 50-60", warning: "before time 0"},
		"a batch runs on":   {plan: "a,O1,oven,0,50 | b,O1,oven,0,50", today: fmt.Sprintf(ovens, ""), now: 40, want: "a oven 0-50, b oven 0-50"},
		"a batch goes late": {plan: "a,O1,oven,0,50 | b,O1,oven,0,50", today: fmt.Sprintf(ovens, "start: 5, remaining: 30"), now: 40, want: "a oven 5-70, b oven 5-70"},
		"a worker was ill": {
			plan: "a,O1,m,0,20,,eva | b,O1,n,20,40,,eva", today: fmt.Sprintf(staffed, "downtime: [{start: 20, end: 60}]", ""), now: 45, want: "a m 0-20 eva, b n 60-80 eva",
		},
		"a worker was still busy": {
			plan: "a,O1,m,0,20,,eva | b,O1,n,20,40,,eva", today: fmt.Sprintf(staffed, "", "remaining: 10"), now: 30, want: "a m 0-40 eva, b n 40-60 eva",
		},
		"a worker is free in a pause": {
			plan: "a,O1,m,0,12,,tester; eva | b,O1,n,3,6,,eva", now: 1, want: "a m 0-12 tester+eva, b n 3-6 eva",
			today: `{resources: [{name: tester, downtime: [{start: 2, end: 10}]}, {name: eva}], jobs: [
				{name: a, operations: [{durations: {m: 4}, needs: [{resource: tester}, {resource: eva}]}]},
				{name: b, operations: [{durations: {n: 3}, needs: [{resource: eva}]}]}]}`,
		},
		"work outside": {plan: "a,O1,,0,50,1", today: "jobs: [{name: a, operations: [{modes: [{machine: m, duration: 9}, {duration: 50}]}]}]", now: 9, want: "a 0-50"},
		"a maximum wait has passed": {
			plan: plan, today: "jobs: [{name: a, operations: [{name: x, durations: {m: 50}, maxLag: 5}, {name: y, durations: {n: 10}, actual: {started: false}}]}]",
			now: 58, want: "a m 0-50, a n 58-68", warning: "will wait longer than its maxLag",
		},
		"stuck": {
			plan: "a,O1,m,0,50", today: "{machines: [{name: m, downtime: [{start: 5, end: 900}]}], jobs: [{name: a, operations: [{durations: {m: 50, n: 60}}]}]}",
			now: 10, want: "a m 0-945", warning: "started: false",
		},
		"pinned off a broken machine": {
			plan: "a,O1,m,0,50", today: "jobs: [{name: a, operations: [{durations: {m: 50, n: 60}, pinned: {machine: n}}]}]", now: 10, want: "a n 10-70",
		},
	})
}

func vat(jobs ...string) string {
	text := "machines: [{name: vat, setups: [{from: dark, to: pale, duration: 40}]}]\njobs:\n"
	for _, job := range jobs {
		name, family, _ := strings.Cut(job, " ")
		text += fmt.Sprintf("- {name: %s, operations: [{durations: {vat: 10}, family: %s}]}\n", name, family)
	}
	return text
}

func TestChangeoversStartFromWhatTheMachineHolds(t *testing.T) {
	const plan = "a,O1,vat,0,10 | b,O1,vat,50,60"
	checkAll(t, map[string]morning{
		"none in the past for a new order": {before: vat("a dark"), today: vat("a dark", "b pale"), now: 100, want: "a vat 0-10, b vat 140-150"},
		"the planned one goes on":          {plan: plan, today: vat("a dark", "b pale"), now: 30, want: "a vat 0-10, b vat 50-60"},
		"after a removed order":            {before: vat("a dark"), today: vat("b pale"), now: 20, want: "b vat 60-70"},
		"after one behind a kept order":    {before: vat("k pale", "a dark"), today: vat("k pale", "b pale"), now: 20, want: "b vat 60-70, k vat 0-10"},
		"by the gap in a plan without families": {
			plan: plan, today: vat("b pale"), now: 10, want: "b vat 50-60", warning: `taken to be set up for "dark"`,
		},
	})
}

func replanAt(t *testing.T, s *spec, earlier *status, now float64) *jobshop.Result {
	t.Helper()
	s.Replan = &v1alpha1.Replan{Now: v1alpha1.Instant{Number: now}}
	return solve(t, s, earlier)
}

func TestThePastIsRememberedOverSeveralPlans(t *testing.T) {
	monday := solve(t, read(t, vat("a dark")), nil)
	tuesday := replanAt(t, read(t, vat()+"- {name: c, operations: [{durations: {saw: 50}, actual: {start: 0, remaining: 70}}]}"), monday.Status(), 20)
	wednesday := replanAt(t, read(t, vat("b pale")+"- {name: c, operations: [{durations: {saw: 50}}]}"), tuesday.Status(), 30)
	if got, want := rows(wednesday), "b vat 70-80, c saw 0-90"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAFrozenWindowKeepsMachinesAndOrder(t *testing.T) {
	const plan = "a,O1,m,10,20 | b,O1,m,20,30 | c,O1,m,30,40"
	shop := func(machine, b, rush string) string {
		return `{objectives: [weightedTardiness], instance: {machines: [{name: m, ` + machine + `}], jobs: [{name: a, operations: [{durations: {m: 10}}]},
			{name: b, ` + b + `}, {name: c, operations: [{durations: {m: 10}}]}, ` + rush + `]}}`
	}
	const plain, flexible = "operations: [{durations: {m: 10}}]", "due: 0, operations: [{durations: {m: 10, n: 12}}]"
	checkAll(t, map[string]morning{
		"a rush order waits": {
			plan: plan, today: shop("", plain, "{name: r, due: 20, "+plain+"}"), now: 10, frozenFor: 15, want: "a m 10-20, b m 20-30, c m 40-50, r m 30-40",
		},
		"a deadline goes first": {
			plan: plan, today: shop("", plain, "{name: r, deadline: 20, "+plain+"}"), now: 10, frozenFor: 25, want: "a m 20-30, b m 30-40, c m 40-50, r m 10-20",
		},
		"a short breakdown": {
			plan: plan, today: shop("downtime: [{start: 10, end: 25}]", flexible, ""), now: 10, frozenFor: 50, want: "a m 25-35, b m 35-45, c m 45-55",
		},
		"a long breakdown": {
			plan: plan, today: shop("downtime: [{start: 10, end: 500}]", flexible, ""), now: 10, frozenFor: 50,
			want: "a m 500-510, b n 10-22, c m 510-520", warning: `job "b", operation "O1": is not frozen`,
		},
	})

	s := read(t, shop("", plain, ""))
	s.Replan = &v1alpha1.Replan{Now: v1alpha1.Instant{Number: 10}, FrozenFor: 15}
	csv := func(rows string) *status {
		return readResult(t, "job,operation,machine,start,end\n"+strings.ReplaceAll(rows, " | ", "\n"))
	}
	_, err := jobshop.Verify(s, csv("b,O1,m,10,20 | a,O1,m,20,30 | c,O1,m,30,40"), jobshop.VerifyOptions{Earlier: csv(plan)})
	if !strings.Contains(fmt.Sprint(err), "is frozen, but now goes before") {
		t.Errorf("swapping two frozen operations gives %v", err)
	}
}

func TestAMoveMustGainItsCost(t *testing.T) {
	earlier := readResult(t, "job,operation,machine,start,end\na,O1,m,0,10\nb,O1,m,10,20\n")
	for cost, want := range map[float64]int32{0: 2, 4.5: 2, 5.5: 0} {
		s := read(t, `{objectives: [weightedTardiness], instance: {jobs: [{name: a, operations: [{durations: {m: 10}}]}, {name: b, due: 10, operations: [{durations: {m: 10}}]}]}}`)
		s.Replan = &v1alpha1.Replan{MoveCost: cost}
		if got := *solve(t, s, earlier).Status().MovedOperations; got != want {
			t.Errorf("at a cost of %v, %d operations move for a gain of 10", cost, got)
		}
	}
}

func TestTheParetoSetHoldsThePlanThatMovesLeast(t *testing.T) {
	s := read(t, `{objectives: [weightedTardiness], instance: {jobs: [{name: a, due: 0, operations: [{durations: {m: 9}}]},
		{name: b, due: 0, operations: [{durations: {m: 9}}]}, {name: c, operations: [{durations: {fast: 2, slow: 5}}]}]}}`)
	got := replanAt(t, s, readResult(t, "job,operation,machine,start,end\na,O1,m,0,9\nb,O1,m,9,18\nc,O1,slow,1,6\n"), 0).Status()
	if *got.MovedOperations != 0 || !reflect.DeepEqual(got.ParetoSet[0].Objectives, *got.Objectives) {
		t.Errorf("the plan has %+v, and the set %+v", got.Objectives, got.ParetoSet)
	}
}

func TestADateInUTCIsPointedOut(t *testing.T) {
	for release, warns := range map[string]bool{"2027-07-01T08:00:00Z": true, "2027-07-01T08:00:00": false, "2027-01-04T08:00:00Z": false} {
		s := read(t, `{clock: {start: "2027-01-04T06:00", timeZone: Europe/London}, jobs: [{name: a, release: "`+release+`", operations: [{durations: {m: 1}}]}]}`)
		if got := solve(t, s, nil).Status().Warnings; (len(got) == 1) != warns {
			t.Errorf("%s gives %q", release, got)
		}
	}
}

// typeInto sets cells of the sheet Schedule, by a row's order and operation and a column's title.
func typeInto[V string | float64](t *testing.T, workbook, order, operation string, cells map[string]V) string {
	t.Helper()
	file, err := excelize.OpenReader(strings.NewReader(workbook))
	must(t, err)
	table, err := file.GetRows("Schedule")
	must(t, err)
	row := slices.IndexFunc(table, func(row []string) bool { return row[0] == order && row[1] == operation })
	for title, value := range cells {
		column := slices.IndexFunc(table[0], func(own string) bool { return own == title || strings.HasPrefix(own, title+" (") })
		cell, err := excelize.CoordinatesToCellName(column+1, row+1)
		must(t, err)
		must(t, file.SetCellValue("Schedule", cell, value))
	}
	out, err := file.WriteToBuffer()
	must(t, err)
	return out.String()
}

func TestTheWorkbookIsReadBackWithWhatWasTyped(t *testing.T) {
	// At minute 180 the clocks go back from 03:00 to 02:00.
	s := read(t, `{objectives: [totalFlowTime], instance: {clock: {start: "2027-10-31T00:00", timeZone: Europe/Berlin}, jobs: [
		{name: a, operations: [{name: "010", durations: {m: 30}}, {name: "020", durations: {n: 170}}, {name: "030", durations: {m: 10}}]},
		{name: b, release: 300, operations: [{name: "010", durations: {p: 10, q: 20}}]}]}}`)
	workbook := written(t, solve(t, s, nil), jobshop.XLSX)
	s.Objectives = nil
	if got := replanAt(t, s, readResult(t, workbook), 0).Status(); *got.MovedOperations != 0 || got.Minimised[0] != v1alpha1.ObjectiveTotalFlowTime {
		t.Errorf("an untouched workbook moves %d operations, for %v", *got.MovedOperations, got.Minimised)
	}

	const midnight = 46691 // as a spreadsheet counts days
	workbook = typeInto(t, workbook, "a", "010", map[string]float64{"Actual start": midnight + 5.0/1440, "Actual end": 40.0 / 1440})
	workbook = typeInto(t, workbook, "a", "020", map[string]string{"Actual start": "2027-10-31 00:45", "Remaining": "100"})
	workbook = typeInto(t, workbook, "b", "010", map[string]string{"Machine": "q", "Start": "2027-10-31 06:00", "Pin": "Yes"})
	second := replanAt(t, s, readResult(t, workbook), 60)
	if got, want := rows(second), "a m 5-40, a n 45-160, a m 160-170, b q 420-440"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	third := replanAt(t, s, readResult(t, written(t, second, jobshop.XLSX)), 90)
	if got, want := rows(third), "a m 5-40, a n 45-160, a m 160-170, b p 300-310"; got != want {
		t.Errorf("the next plan:\ngot  %s\nwant %s", got, want)
	}

	_, err := jobshop.ReadResult([]byte(typeInto(t, workbook, "a", "030", map[string]float64{"Actual end": 55})))
	if !strings.Contains(fmt.Sprint(err), `sheet "Schedule", row 4: actual end is "55"`) {
		t.Errorf("a number for a date gives %v", err)
	}
}

func TestAnyMorningOfAShopWithEveryRuleGivesAValidPlan(t *testing.T) {
	text := load(t, "config/samples/every-rule.yaml")
	first := solve(t, read(t, text), nil).Status()
	for seed := range uint64(12) {
		rng, s := rand.New(rand.NewPCG(seed, 1)), read(t, text)
		now := float64(rng.IntN(int(*first.BestMakespan)))
		s.Replan, s.JustInTime = &v1alpha1.Replan{Now: v1alpha1.Instant{Number: now}, FrozenFor: float64(rng.IntN(3) * 120)}, seed%3 == 0
		got := solve(t, s, first).Status()
		for _, row := range got.Schedule {
			if started := strings.HasPrefix(string(row.State), "assumed"); started != (row.Start < now) || started && row.MovedFrom != nil {
				t.Errorf("seed %d: at %v, there is the row %+v", seed, now, row)
			}
		}
		if len(got.Warnings) > 0 {
			t.Errorf("seed %d: nothing has changed, but: %q", seed, got.Warnings)
		}
	}
}
