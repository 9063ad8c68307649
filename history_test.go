package jobshop_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/jobshop-operator/jobshop"
	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

func TestPiecesDoneOutrankThePlan(t *testing.T) {
	const plan = "a,turn,lathe,0,110 | a,pack,bench,110,120"
	shop := func(turn string) string {
		return `jobs: [{name: a, quantity: 40, operations: [{name: turn, setup: 10, durations: {lathe: 100, spare: 200}, ` + turn +
			`}, {name: pack, durations: {bench: 10}}]}]`
	}
	checkAll(t, map[string]morning{
		"behind":         {plan: plan, today: shop("actual: {doneQuantity: 10}"), now: 115, want: "a lathe 0-190, a bench 190-200"},
		"on plan":        {plan: plan, today: shop("actual: {doneQuantity: 20}"), now: 60, want: "a lathe 0-110, a bench 110-120"},
		"between units":  {plan: plan, today: shop("actual: {start: 5, doneQuantity: 39}"), now: 60, want: "a lathe 5-62.5, a bench 62.5-72.5"},
		"none":           {plan: plan, today: shop("actual: {doneQuantity: 0}"), now: 115, want: "a lathe 115-225, a bench 225-235"},
		"still in setup": {plan: plan, today: shop("actual: {start: 56, doneQuantity: 0}"), now: 60, want: "a lathe 56-166, a bench 166-176"},
		"all, and early": {plan: plan, today: shop("actual: {doneQuantity: 41}"), now: 60, want: "a lathe 0-60, a bench 60-70"},
		"less exact":     {plan: plan, today: shop("actual: {doneQuantity: 10, remaining: 5}"), now: 60, want: "a lathe 0-65, a bench 65-75"},
		"without a plan": {today: shop("actual: {doneQuantity: 30}"), want: "a lathe 0-35, a bench 35-45"},
		"without a present": {
			today: `jobs: [{name: a, quantity: 3, operations: [{durations: {m: 5}, actual: {start: 0, end: 8}}, {durations: {m: 30}, actual: {doneQuantity: 1}}]}]`,
			want:  "a m 0-8, a m 8-28",
		},
		"of no quantity":  {today: "jobs: [{name: a, operations: [{durations: {m: 9}, actual: {doneQuantity: 3}}]}]", want: "error: has no `quantity`"},
		"and not started": {today: shop("actual: {started: false, doneQuantity: 3}"), now: 5, want: "error: has not started has no"},
		"pinned where it runs": {
			plan: plan, today: shop("pinned: {machine: lathe}, actual: {doneQuantity: 20}"), now: 60, want: "a lathe 0-110, a bench 110-120",
		},
		"the rest moves": {
			plan: plan, today: shop("pinned: {machine: spare}, actual: {doneQuantity: 30}"), now: 60,
			want: "a spare 60-120, a bench 120-130", warning: "its rest is planned with a new setup",
		},
	})
}

func TestAMovedRestIsRemembered(t *testing.T) {
	s := read(t, `jobs: [{name: a, operations: [{name: turn, setup: 10, durations: {lathe: 100, spare: 100}}]}]`)
	typed := readResult(t, "job,operation,machine,start,end,pin,remaining\na,turn,spare,0,110,machine,30\n")
	for format, nows := range map[jobshop.Format][]float64{jobshop.JSON: {50, 70, 95, 99}, jobshop.XLSX: {50, 70, 95, 99}, jobshop.CSV: {50, 70, 95}} {
		result := replanAt(t, s, typed, 50)
		for _, now := range nows {
			result = replanAt(t, s, readResult(t, written(t, result, format)), now)
			if got := rows(result); got != "a spare 50-90" {
				t.Errorf("through %s, at %v: %s", format, now, got)
			}
		}
	}
}

func TestThePastIsHistory(t *testing.T) {
	steps := func(x, y string) string {
		return `jobs: [{name: a, operations: [{name: x, durations: {m: 40}, actual: {` + x + `}}, {name: y, durations: {n: 20}, actual: {` + y +
			`}}, {name: z, durations: {o: 5}}]}]`
	}
	sharing := func(a, b string) string {
		return `jobs: [{name: a, operations: [{durations: {m: 40}, actual: {` + a + `}}]},
			{name: b, operations: [{durations: {m: 20}, actual: {` + b + `}}]}, {name: c, operations: [{durations: {m: 5}}]}]`
	}
	const outOfOrder = "before a step that it follows has ended"
	checkAll(t, map[string]morning{
		"finished steps overlap": {today: steps("start: 0, end: 40", "start: 30, end: 50"), now: 60, want: "a m 0-40, a n 30-50, a o 60-65", warning: outOfOrder},
		"running steps overlap": {
			today: steps("start: 0, remaining: 30", "start: 30, remaining: 5"), now: 60, want: "a m 0-90, a n 30-95, a o 95-100", warning: outOfOrder,
		},
		"a step is overtaken": {today: steps("start: 0, remaining: 30", "start: 30, end: 50"), now: 60, want: "a m 0-90, a n 30-50, a o 90-95", warning: outOfOrder},
		"a step is skipped":   {today: steps("started: false", "start: 30, end: 50"), now: 60, want: "a n 30-50, a m 60-100, a o 100-105", warning: outOfOrder},
		"bookings overlap": {
			today: sharing("start: 0, end: 40", "start: 10, end: 30"), now: 40, want: "a m 0-40, b m 10-30, c m 40-45", warning: "overlaps other reported work",
		},
		"two run on one machine": {today: sharing("start: 0, remaining: 10", "start: 10, remaining: 20"), now: 30, want: "a m 0-40, b m 10-60, c m 60-65"},
		"a step is added before started work": {
			plan: "a,y,n,0,20 | a,z,o,20,25", today: steps("", ""), now: 22, want: "a n 0-20, a o 20-25, a m 22-62", warning: outOfOrder,
		},
		"a component has left": {
			plan: "part,O1,m,0,9 | a,O1,m,9,18", today: "jobs: [{name: a, after: [part], operations: [{durations: {m: 9}}]}]", now: 9,
			want: "a m 9-18", warning: `job "a" follows job "part", which is not among the orders`,
		},
		"a component is misspelt": {today: "jobs: [{name: a, after: [part], operations: [{durations: {m: 9}}]}]", want: `error: there is no job "part"`},
		"a pin has passed": {
			today: "jobs: [{name: a, operations: [{durations: {m: 9}, pinned: {start: 3}}]}]", now: 5, want: "a m 5-14", warning: "a start that has passed",
		},
	})
}

func TestOnlyAWaitThatCannotHoldIsLifted(t *testing.T) {
	const plan = "a,mix,t,0,10 | b,mix,u,0,10 | a,fill,f,20,40 | b,fill,f,40,60"
	shop := func(downUntil, waitOfB int) string {
		return fmt.Sprintf(`{objectives: [weightedTardiness], instance: {machines: [{name: f, downtime: [{start: 11, end: %d}]}], jobs: [
			{name: a, due: 0, operations: [{name: mix, durations: {t: 10}, maxLag: 50}, {name: fill, durations: {f: 20}}]},
			{name: b, operations: [{name: mix, durations: {u: 10}, maxLag: %d}, {name: fill, durations: {f: 20}}]}]}}`, downUntil, waitOfB)
	}
	checkAll(t, map[string]morning{
		"both hold in another order": {plan: plan, today: shop(35, 30), now: 12, want: "a t 0-10, a f 55-75, b u 0-10, b f 35-55"},
		"one of two holds": {
			plan: plan, today: shop(50, 50), now: 12, want: "a t 0-10, a f 50-70, b u 0-10, b f 70-90", warning: `job "b", operation "mix": will wait longer`,
		},
	})
}

func TestOvertimeWithoutPeopleIsPointedOut(t *testing.T) {
	const saturday = `overtime: [{start: "2027-03-06T06:00", end: "2027-03-06T12:00"}]`
	for own, warns := range map[string]bool{"": true, saturday: false} {
		s := read(t, `{clock: {start: "2027-03-05T06:00"}, shifts: [{days: [Fri], start: "06:00", end: "14:00"}], machines: [{name: m, `+saturday+`}],
			resources: [{name: eva, shifts: [{days: [Fri], start: "06:00", end: "14:00"}], `+own+`}],
			jobs: [{name: a, operations: [{durations: {m: 600}, needs: [{resource: eva}]}]}]}`)
		if got := solve(t, s, nil).Status().Warnings; strings.Contains(fmt.Sprint(got), `machine "m" has overtime`) != warns {
			t.Errorf("with %q for the worker: %q", own, got)
		}
	}
}

const twoOrders = `{clock: {start: "2027-03-01T00:00"}, jobs: [{name: a, operations: [{durations: {m: 60}}]}, {name: b, operations: [{durations: {n: 60}}]}]}`

func TestUnreportedWorkCanBeTakenAsNotStarted(t *testing.T) {
	s := read(t, twoOrders)
	s.Replan = &v1alpha1.Replan{Now: v1alpha1.Instant{Number: 70}, Unreported: v1alpha1.UnreportedNotStarted}
	result := solve(t, s, readResult(t, "job,operation,machine,start,end,state\na,O1,m,0,60,done\nb,O1,n,0,60,\n"))
	if got, want := rows(result), "a m 0-60, b n 70-130"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAPlanMadeTooLateIsNoWitness(t *testing.T) {
	night := time.Date(2027, 3, 1, 2, 0, 0, 0, time.UTC)
	s := read(t, twoOrders)
	s.Replan = &v1alpha1.Replan{}
	stale, err := jobshop.Solve(t.Context(), s, jobshop.SolveOptions{
		Earlier: readResult(t, "job,operation,machine,start,end\na,O1,m,0,60\n"), Began: night,
	})
	must(t, err)
	if got := stale.Status().MadeAt; !got.Equal(new(metav1.NewTime(night))) {
		t.Fatalf("the plan was made at %v", got)
	}
	for _, format := range []jobshop.Format{jobshop.JSON, jobshop.XLSX} {
		// At 90 the plan was not made yet, so that is a look back.
		for now, want := range map[float64]string{360: "a m 0-60, b n 360-420", 90: "a m 0-60, b n 0-60"} {
			if got := rows(replanAt(t, s, readResult(t, written(t, stale, format)), now)); got != want {
				t.Errorf("through %s, at %v: got %s, want %s", format, now, got, want)
			}
		}
	}
}

func TestLatestIsThePresent(t *testing.T) {
	s := read(t, "order,machine,duration (min),due\na,m,60,2037-03-04\n")
	s.Replan = &v1alpha1.Replan{Now: v1alpha1.Instant{Date: v1alpha1.NowLatest}}
	result, err := jobshop.Solve(t.Context(), s, jobshop.SolveOptions{Began: time.Date(2037, 3, 1, 5, 29, 10, 0, time.UTC)})
	must(t, err)
	if got := result.Status().Schedule[0].StartTime; got != "2037-03-01T05:30:00Z" {
		t.Errorf("an order with only a due date starts at %s", got)
	}
	for _, format := range []jobshop.Format{jobshop.JSON, jobshop.XLSX} {
		_, err = jobshop.Verify(s, readResult(t, written(t, result, format)), jobshop.VerifyOptions{})
		must(t, err)
	}
}

func TestVanishedWorkIsCounted(t *testing.T) {
	earlier := readResult(t, "job,operation,machine,start,end\ndone,O1,m,0,5\na,O1,m,10,70\nb,O1,n,10,70\ncut,O1,m,70,80\n")
	got := replanAt(t, read(t, twoOrders), earlier, 10).Status()
	if got.Replan.Vanished != 1 || got.Replan.Unfinished != 3 || !strings.Contains(fmt.Sprint(got.Warnings), "1 of the earlier plan's 3") {
		t.Errorf("got %+v and %q", got.Replan, got.Warnings)
	}
}

func TestWorkThatRunsInTurnKeepsItsTurn(t *testing.T) {
	overlapping := func(remaining string) *spec {
		return read(t, `jobs: [{name: a, operations: [{durations: {m: 60}, actual: {start: 0, remaining: `+remaining+`}}]},
			{name: b, operations: [{durations: {m: 40}, actual: {start: 50}}]}]`)
	}
	first := replanAt(t, overlapping("20"), nil, 50)
	for remaining, want := range map[string]string{"20": "a m 0-70, b m 50-110", "30": "a m 0-80, b m 50-120"} {
		if got := rows(replanAt(t, overlapping(remaining), first.Status(), 50)); got != want {
			t.Errorf("with %s remaining: got %s, want %s", remaining, got, want)
		}
	}
}

func TestWorkThatHasEndedByAnEarlierReportVerifies(t *testing.T) {
	running := func(actual string) *spec {
		return read(t, `jobs: [{name: a, operations: [{durations: {m: 60}, actual: {`+actual+`}}]}]`)
	}
	first := replanAt(t, running("start: 0, remaining: 10"), nil, 20)
	if got := rows(replanAt(t, running("start: 0"), first.Status(), 30)); got != "a m 0-30" {
		t.Errorf("got %s", got)
	}
}
