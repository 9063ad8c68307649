package memetic

import (
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

// withGauge gives two operations one tool.
func withGauge(p *shop.Problem) *shop.Problem {
	p.Resources = []shop.Resource{{Name: "gauge", Tool: true, Capacity: 1}}
	for _, op := range []int{3, len(p.Ops) / 2} {
		p.Ops[op].Needs = slices.Repeat([][]shop.Need{{{Candidates: []int32{0}, Amount: 1}}}, len(p.Ops[op].Options))
	}
	return p
}

func leastTardiness(t *testing.T, config search.Config) *search.Point {
	config.Objectives = []objective.Objective{objective.WeightedTardiness}
	best := verifiedBest(t, config.Problem, search.NewRun(config).Solve(t.Context(), Algorithm{}))
	return &search.Point{Values: best.Values, Schedules: best.Schedules}
}

func TestALooseRuleCostsLittle(t *testing.T) {
	draw := func() *shop.Problem { return shoptest.WithDueDates(shoptest.JobShop(1, 80, 15), 300) }
	tardiness := func(p *shop.Problem) int64 {
		return leastTardiness(t, configFor(p, 70, 1)).Values[objective.WeightedTardiness]
	}
	plain := tardiness(draw())
	waiting := draw()
	waiting.Ops[5].MaxLag = shop.AtMost(1500)
	for name, p := range map[string]*shop.Problem{"a tool": withGauge(draw()), "a maximum wait": waiting} {
		if ruled := tardiness(p); ruled > plain*110/100 {
			t.Errorf("%s raises the tardiness from %d to %d", name, plain, ruled)
		}
	}
}

func TestEachShopGoesToTheSearchThatSuitsIt(t *testing.T) {
	line := make([][][]shop.Option, 12)
	for j := range line {
		line[j] = [][]shop.Option{{{Machine: 0, Duration: int64(1 + j)}}, {{Machine: 1, Duration: int64(20 - j)}}}
	}
	noWait := shoptest.FromRoutes(2, line)
	for op := range noWait.Ops {
		noWait.Ops[op].MaxLag = shop.AtMost(0)
	}
	for want, p := range map[string]*shop.Problem{
		"flowline":        shoptest.FromRoutes(2, line),
		"nowait":          noWait,
		"tabu search":     shoptest.JobShop(1, 10, 10),
		"rolling windows": shoptest.JobShop(1, 52, 52),
		"general":         withGauge(shoptest.JobShop(1, 10, 10)),
	} {
		if got := methodFor(p, new(search.Minimise(objective.Makespan))).Name; got != want {
			t.Errorf("a shop for %s goes to %s", want, got)
		}
	}
}

func TestAShopWithAllRulesGetsOneScheduleOnAnyNumberOfThreads(t *testing.T) {
	for seed := range uint64(8) {
		p, _ := shoptest.Planted(seed, 50)
		one := search.NewRun(configFor(p, 6, 1)).Solve(t.Context(), Algorithm{TabuMoves: 400})
		three := search.NewRun(configFor(p, 6, 3)).Solve(t.Context(), Algorithm{TabuMoves: 400})
		same := func(x, y search.Point) bool { return x.Schedules[0].Equal(y.Schedules[0]) }
		if !slices.EqualFunc(one.Points, three.Points, same) ||
			one.NearMiss != nil && !one.NearMiss.Equal(three.NearMiss) {
			t.Errorf("seed %d: one thread and three differ", seed)
		}
	}
}

// A gain in one stretch can undo that in the next, so a join need not beat the best seed every time.
func TestJoinAddsUpTheGainsOfDifferentStretches(t *testing.T) {
	gains := 0
	for seed := range uint64(3) {
		p := withGauge(shoptest.WithDueDates(shoptest.JobShop(1+seed, 130, 20), 300))
		base := leastTardiness(t, configFor(p, 4, 1)).Schedules[0]
		results, least := make([]*shop.Schedule, 2), shop.Never
		for member := range results {
			config := configFor(p, 30, 1)
			config.Starts = []*shop.Schedule{base}
			config.Round = search.Round{Index: 1, Count: 2, Member: member, Members: 2}
			best := leastTardiness(t, config)
			results[member], least = best.Schedules[0], min(least, best.Values[objective.WeightedTardiness])
		}
		ranking := search.NewRanking(p, []objective.Objective{objective.WeightedTardiness}, false)
		joined := Join(p, ranking, 1, base, results)
		if err := verify.Schedule(p, joined); err != nil {
			t.Fatal(err)
		}
		switch got := objective.WeightedTardiness.AtEnds(p, joined.End); {
		case got > least:
			t.Errorf("seed %d: the join has %d, and the best seed %d", seed, got, least)
		case got < least:
			gains++
		}
	}
	if gains < 2 {
		t.Errorf("%d of 3 joins beat the best seed", gains)
	}
}
