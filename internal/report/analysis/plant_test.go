package analysis

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

// eachPlant visits schedules of shops that also have materials, holds, transfers, handovers, routes and links.
func eachPlant(t *testing.T, visit func(a *Analysis) error) {
	t.Helper()
	for seed := range uint64(500) {
		if err := visit(New(shoptest.Planted(seed, 6+int(seed%20)))); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

// lacksMaterial reports whether an operation that started an instant before the end of a step would overdraw its material.
func lacksMaterial(a *Analysis, step Step) bool {
	p, s, t := a.Problem, a.Schedule, step.Supplied-1
	level := p.Materials[step.Material].Stock
	for _, receipt := range p.Materials[step.Material].Receipts {
		if receipt.At <= t {
			level += receipt.Amount
		}
	}
	for op := range int32(len(p.Ops)) {
		for _, flow := range p.Ops[op].Consumes() {
			if flow.Material == step.Material && (s.Start[op] <= t || s.Start[op] == step.Supplied || op == step.Op) {
				level -= flow.Amount
			}
		}
		for _, flow := range p.Ops[op].Produces() {
			if flow.Material == step.Material && s.End[op] <= t {
				level += flow.Amount
			}
		}
	}
	return level < 0
}

func TestChainsAddUpInAPlant(t *testing.T) {
	seen, changeovers := map[Cause]bool{}, false
	check := func(a *Analysis, chain Chain, end shop.Time) error {
		var t shop.Time
		for _, step := range chain {
			if step.Start != t || step.End <= t || min(step.Own(), step.Setup, step.Downtime, step.OffShift, step.Absence) < 0 ||
				step.Cause == Material && !lacksMaterial(a, step) {
				return fmt.Errorf("after %d comes the wrong step %+v", t, step)
			}
			t, seen[step.Cause], changeovers = step.End, true, changeovers || step.Changeover
		}
		if t != end {
			return fmt.Errorf("the steps end at %d, want %d: %+v", t, end, chain)
		}
		return nil
	}
	eachPlant(t, func(a *Analysis) error {
		for job := range int32(len(a.Problem.Jobs)) {
			if err := check(a, a.OrderChain(job), a.Completion(job)); err != nil {
				return fmt.Errorf("job %d: %w", job, err)
			}
			if least := a.LeastEnd(job); least > a.Completion(job) && a.Problem.Features()&shop.Changeovers == 0 {
				return fmt.Errorf("job %d ends at %d, before its bound of %d", job, a.Completion(job), least)
			}
		}
		path, _ := a.CriticalPath()
		return check(a, path, a.Makespan())
	})
	for _, cause := range []Cause{Held, Material, Transfer} {
		if !seen[cause] || !changeovers {
			t.Errorf("no shop had the cause %s, or a changeover that waited", cause)
		}
	}
}

func TestLoadsAddUpToTheUseOfTheirMembers(t *testing.T) {
	eachPlant(t, func(a *Analysis) error {
		if err := verify.Schedule(a.Problem, a.Schedule); err != nil {
			return err
		}
		for _, pool := range a.Loads().Pools {
			var want Load
			for _, machine := range pool.Machines {
				use := a.Use(machine)
				want.Taken += float64(use.Work + use.Setup + use.Held)
				want.Capacity += float64(use.Work + use.Setup + use.Held + use.Idle)
			}
			for _, resource := range pool.Resources {
				levels := append(slices.Collect(a.Levels(resource)), Level{From: a.Makespan()})
				for i, level := range levels[1:] {
					want.Taken += float64(levels[i].Taken) * float64(level.From-levels[i].From)
					want.Capacity += float64(levels[i].There) * float64(level.From-levels[i].From)
				}
			}
			if math.Abs(pool.Total.Taken-want.Taken)+math.Abs(pool.Total.Capacity-want.Capacity) > 1e-6 {
				return fmt.Errorf("%+v has %+v, want %+v", pool.Pool, pool.Total, want)
			}
		}
		return nil
	})
}
