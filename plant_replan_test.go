package jobshop_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/jobshop-operator/jobshop"
	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

func TestStartedWorkSettlesStockAndRoutes(t *testing.T) {
	const plan = "a,O1,m,0,10 | b,O1,m,10,20"
	stocked := func(material, a, b string) string {
		return `{materials: [{name: part, ` + material + `}], jobs: [{name: a, operations: [{durations: {m: 10}, ` + a + `: [{material: part, amount: 2}]}]},
			{name: b, operations: [{durations: {m: 10}, ` + b + `: [{material: part, amount: 2}]}]}]}`
	}
	routed := func(laser, punch, weld string) string {
		return `jobs: [{name: a, routes: [l, p], operations: [{name: cut, routes: [l], durations: {laser: 50}, actual: {` + laser + `}},
			{name: punch, routes: [p], durations: {press: 10}, actual: {` + punch + `}}, {name: deburr, routes: [p], durations: {bench: 10}},
			{name: weld, durations: {bay: 5}, actual: {` + weld + `}}]}]`
	}
	const lasered = "a,cut,laser,0,50 | a,weld,bay,50,55"
	checkAll(t, map[string]morning{
		"its share is taken":          {plan: plan, today: stocked("stock: 2", "consumes", "consumes"), now: 5, want: "a m 0-10, b m 10-20", warning: "uses them twice"},
		"a lead time counts from now": {plan: plan, today: stocked("leadTime: 10", "consumes", "consumes"), now: 5, want: "a m 0-10, b m 15-25", warning: "if it has been ordered"},
		"output is yet to come":       {plan: plan, today: stocked("", "produces", "consumes"), now: 5, want: "a m 0-10, b m 10-20"},
		"output was not counted":      {plan: plan, today: stocked("", "produces", "consumes"), now: 10, want: "a m 0-10, b m 10-20", warning: "seems to lack"},
		"a route has begun":           {plan: lasered, today: routed("", "", ""), now: 5, want: "a laser 0-50, a bay 50-55"},
		"a route has not begun":       {plan: lasered, today: routed("started: false", "", ""), now: 5, want: "a press 5-15, a bench 15-25, a bay 25-30"},
		"another route was taken":     {plan: lasered, today: routed("", "start: 1", ""), now: 5, want: "a press 1-11, a bench 11-21, a bay 21-26"},
		"the routes have joined":      {plan: lasered, today: routed("", "", "start: 52"), now: 53, want: "a laser 0-50, a bay 52-57"},
	})
}

func TestLotsInTransferAndInTanks(t *testing.T) {
	passed := func(cut, weld string) string {
		return `jobs: [{name: a, quantity: 10, operations: [{name: cut, durations: {m: 100}, transfer: 2, actual: {` + cut + `}},
			{name: weld, durations: {n: 100}, actual: {` + weld + `}}]}]`
	}
	const overlapping = "a,cut,m,0,100 | a,weld,n,20,120"
	const dairy = `jobs: [{name: a, operations: [{name: heat, durations: {h: 10}},
		{name: ripen, durations: {t1: 30, t2: 5}, takesMachine: atPreviousStart, holdsMachine: untilNextEnd}, {name: fill, durations: {f: 10}}]}]`
	const ripening = "a,heat,h,0,10 | a,ripen,t1,10,40 | a,fill,f,40,50"
	blocked := func(next string) string {
		return `jobs: [{name: a, operations: [{name: x, durations: {m: 10}, holdsMachine: untilNextStart}, {name: y, durations: {n: 10}, release: 30, actual: {` +
			next + `}}]}, {name: b, operations: [{name: x, durations: {m: 10}}]}]`
	}
	checkAll(t, map[string]morning{
		"both run as planned":    {plan: overlapping, today: passed("", ""), now: 50, want: "a m 0-100, a n 20-120"},
		"the later is reported":  {plan: overlapping, today: passed("", "start: 25"), now: 50, want: "a m 0-100, a n 25-125"},
		"the first falls behind": {plan: overlapping, today: passed("doneQuantity: 3", ""), now: 50, want: "a m 0-120, a n 20-140"},
		"no batch is full yet": {
			plan: overlapping, today: strings.Replace(passed("start: 0, doneQuantity: 1", "started: false"), "n: 100", "n: 500", 1),
			now: 100, want: "a m 0-190, a n 110-610",
		},
		"a tank is being filled": {plan: ripening, today: dairy, now: 5, want: "a h 0-10, a t1 10-40, a f 40-50"},
		"a machine stays blocked": {
			plan: "a,x,m,0,10 | a,y,n,10,20 | b,x,m,10,20", today: blocked("started: false"), now: 15, want: "a m 0-10, a n 30-40, b m 30-40",
		},
	})
}

const halfLasered = `jobs: [{name: a, quantity: 10, routes: [l, p], operations: [
	{name: cut, routes: [l], durations: {laser: 50}, actual: {doneQuantity: 5}}, {name: punch, routes: [p], durations: {press: 10}}]}]`

func TestPiecesDoneCountWithoutAPresent(t *testing.T) {
	overtaken := func(pieces string) string {
		return `jobs: [{name: a, quantity: 10, operations: [{durations: {m: 100}, actual: {doneQuantity: ` + pieces + `}},
			{durations: {n: 10}, actual: {start: 20}}]}]`
	}
	checkAll(t, map[string]morning{
		"the route is kept": {today: halfLasered, want: "a laser 0-25"},
		"the materials are taken": {
			today: `{materials: [{name: bar}], jobs: [{name: a, quantity: 10, operations: [
				{durations: {m: 10}, consumes: [{material: bar, amount: 2}], actual: {doneQuantity: 5}}]}]}`,
			want: "a m 0-5",
		},
		"some are left behind a started step": {today: overtaken("4"), want: "a n 20-30, a m 20-80"},
		"all are left behind a started step":  {today: overtaken("0"), want: "a n 20-30, a m 20-120"},
	})
}

func TestAPlanThatLeavesABegunRouteIsWrong(t *testing.T) {
	_, err := jobshop.Verify(read(t, halfLasered), readResult(t, "job,operation,machine,start,end,route\na,punch,press,0,10,p\n"), jobshop.VerifyOptions{})
	if !strings.Contains(fmt.Sprint(err), `takes route "p"`) {
		t.Errorf("got %v", err)
	}
}

func TestABoundFromPiecesTypedIntoThePlanIsNotHeldAgainstTheResult(t *testing.T) {
	s := read(t, `jobs: [{name: a, quantity: 10, operations: [{durations: {m: 100}, transfer: 2}, {durations: {n: 500}}]}]`)
	plan := readResult(t, "job,operation,machine,start,end,pieces done\na,O1,m,0,100,1\na,O2,n,120,620,\n")
	if result := replanAt(t, s, plan, 100); rows(result) != "a m 0-190, a n 110-610" || !result.Status().Optimal {
		t.Errorf("got %s, optimal: %t", rows(result), result.Status().Optimal)
	}
}

// randomPlant writes a small shop with a random mix of the rules of a real plant.
func randomPlant(rng *rand.Rand) string {
	maybe := func(text string) string {
		if rng.IntN(3) == 0 {
			return text
		}
		return ""
	}
	time := func() int { return 4 + rng.IntN(20) }
	var jobs []string
	for j := range 3 + rng.IntN(3) {
		steps := []string{
			fmt.Sprintf(`{name: cut, routes: [saw], durations: {saw: %d}, %s}`, time(), maybe("transfer: 3,")+maybe("consumes: [{material: bar, amount: 2}],")),
			fmt.Sprintf(`{name: punch, routes: [press], durations: {press: %d}, %s}`, time(), maybe("teardown: 3,")),
			fmt.Sprintf(`{name: weld, durations: {bay1: %d, bay2: %d}, needs: [{skill: weld, %s}], %s}`, time(), time(), maybe("handover: true"),
				maybe("setup: 2,")+maybe("lag: 2,")+maybe("holdsMachine: untilNextStart,")),
			fmt.Sprintf(`{name: soak, durations: {tank1: %d, tank2: %d}, %s}`, time(), time(),
				maybe("takesMachine: atPreviousStart,")+maybe("holdsMachine: untilNextEnd,")+maybe("maxLag: 15,")+maybe("teardown: 2,")),
			fmt.Sprintf(`{name: paint, durations: {booth: %d}, family: f%d}`, time(), rng.IntN(3)),
		}
		after := ""
		if j > 0 && rng.IntN(5) == 0 {
			after = "after: [j0],"
		}
		jobs = append(jobs, fmt.Sprintf(`{name: j%d, quantity: 10, due: %d, routes: [saw, press], %s operations: [%s]}`,
			j, 4*time(), after, strings.Join(steps, ", ")))
	}
	return `{objectives: [weightedTardiness], instance: {materials: [{name: bar, stock: 4, receipts: [{at: 999, amount: 10}]}],
		machines: [{name: booth, setups: [{duration: 6}], ` + maybe("changeoverNeeds: [{resource: ben}],") + `}],
		resources: [{name: ana, skills: [weld], downtime: [{start: 25, end: 50}]}, {name: ben, skills: [weld], downtime: [{start: 0, end: 25}, {start: 60, end: 70}]}],
		jobs: [` + strings.Join(jobs, ", ") + "]}}"
}

// report gives some operations that were to start about now or sooner an actual that differs from the plan.
func report(rng *rand.Rand, s *spec, plan *status, now float64) {
	for j := range s.Instance.Jobs {
		job := &s.Instance.Jobs[j]
		for i := range job.Operations {
			op := &job.Operations[i]
			for _, row := range plan.Schedule {
				if row.Job != job.Name || row.Operation != op.Name || row.Start > now+10 || op.Actual != nil || rng.IntN(4) > 0 {
					continue
				}
				start := &v1alpha1.Instant{Number: min(now, max(0, row.Start+float64(rng.IntN(9)-4)))}
				end := &v1alpha1.Instant{Number: min(now, start.Number+float64(rng.IntN(30)))}
				op.Actual = []*v1alpha1.Actual{
					{Started: new(false)}, {Start: start}, {Start: start, End: end}, {Start: start, Remaining: new(float64(rng.IntN(20)))},
					{DoneQuantity: new(float64(rng.IntN(11)))},
				}[rng.IntN(5)]
			}
		}
	}
}

func TestAPlantCanBeReplannedWhateverHappened(t *testing.T) {
	for seed := range uint64(24) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(seed, 2))
			s := read(t, randomPlant(rng))
			s.Stop.Iterations, s.Algorithm.Memetic = new(int64(1)), &v1alpha1.MemeticParameters{Population: 2}
			first := solve(t, s, nil)
			plan, now := first.Status(), float64(1+rng.IntN(60))

			kept, err := jobshop.Solve(t.Context(), s, jobshop.SolveOptions{Earlier: plan, KeepOrder: true})
			must(t, err)
			if got, was := *kept.Status().Objectives.WeightedTardiness, *plan.Objectives.WeightedTardiness; got > was {
				t.Errorf("keeping the order of an untouched plan turns %v into %v", was, got)
			}

			s.Replan = &v1alpha1.Replan{Now: v1alpha1.Instant{Number: now}, MoveCost: 1e6}
			format := []jobshop.Format{jobshop.JSON, jobshop.CSV, jobshop.XLSX}[seed%3]
			got := solve(t, s, readResult(t, written(t, first, format))).Status()
			surprising := func(warning string) bool { return !strings.Contains(warning, "uses them twice") }
			if *got.MovedOperations > 0 || slices.ContainsFunc(got.Warnings, surprising) {
				t.Errorf("nothing has changed at %v, but through %s %d operations move: %q", now, format, *got.MovedOperations, got.Warnings)
			}
			for range 2 {
				report(rng, s, plan, now)
				result := replanAt(t, s, plan, now)
				written(t, result, jobshop.HTML)
				plan = result.Status()
				now += float64(rng.IntN(30))
			}
		})
	}
}
