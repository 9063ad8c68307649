package analysis

import (
	"fmt"
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
)

func eachShopWithEveryRule(t *testing.T, visit func(a *Analysis) error) {
	t.Helper()
	for seed := range uint64(500) {
		shape := shoptest.Shape{Jobs: 2 + int(seed%5), Machines: 1 + int(seed%3), Ops: 6 + int(seed%9), Features: shoptest.Everything}
		if seed%250 == 0 {
			shape.Jobs, shape.Machines, shape.Ops = 60, 8, 100
		}
		if err := visit(New(shoptest.Solved(seed, shape))); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

// plausible checks what a step says of the operation that it waits for.
func plausible(a *Analysis, step Step) bool {
	if min(step.Own(), step.Setup, step.Downtime, step.OffShift, step.Absence) < 0 {
		return false
	}
	switch step.Cause {
	case Work:
		setup, work := a.Active(step.Op)
		return step.End < a.Schedule.End[step.Op] || step.Own() == setup+work
	case Worker, Tool:
		return a.Problem.Resources[step.Resource].Tool == (step.Cause == Tool) && slices.Contains(a.Schedule.ResourcesOf(step.Op), step.Resource) &&
			(step.Behind == shop.None || slices.Contains(a.Schedule.ResourcesOf(step.Behind), step.Resource))
	case Batch:
		return step.Behind != step.Op && slices.Contains(a.Batch(step.Op), step.Behind)
	case Absence:
		r := &a.Problem.Resources[step.Resource]
		return r.Profile != nil || r.Calendar.Stretch(step.Start).Start >= step.End
	}
	return true
}

func TestChainsAddUpUnderEveryRule(t *testing.T) {
	seen := map[Cause]bool{}
	check := func(a *Analysis, chain Chain, end shop.Time) error {
		var t, sum shop.Time
		for _, step := range chain {
			if step.Start != t || step.End <= t || !plausible(a, step) {
				return fmt.Errorf("after %d comes the wrong step %+v", t, step)
			}
			t, seen[step.Cause] = step.End, true
		}
		for _, share := range a.Sum(chain, ByJob) {
			sum += share.Time
		}
		if t != end || sum != end {
			return fmt.Errorf("the steps end at %d and the shares add up to %d, want %d", t, sum, end)
		}
		return nil
	}
	eachShopWithEveryRule(t, func(a *Analysis) error {
		for job := range int32(len(a.Problem.Jobs)) {
			if err := check(a, a.OrderChain(job), a.Completion(job)); err != nil {
				return fmt.Errorf("job %d: %w", job, err)
			}
		}
		path, _ := a.CriticalPath()
		return check(a, path, a.Makespan())
	})
	for _, cause := range []Cause{Worker, Tool, Absence, Batch, Release} {
		if !seen[cause] {
			t.Errorf("no shop had the cause %s", cause)
		}
	}
}

func TestUseCountsWhatTheObjectivesCount(t *testing.T) {
	eachShopWithEveryRule(t, func(a *Analysis) error {
		for machine, want := range a.Problem.Usages(a.Schedule)[:len(a.Queues)] {
			if got := a.Use(int32(machine)); got.Work != want.Work || got.Setup != want.Setup || got.Work+got.Setup+got.Idle+got.Downtime+got.OffShift != a.Makespan() {
				return fmt.Errorf("machine %d: got %+v, want %+v", machine, got, want)
			}
		}
		return nil
	})
}

func TestLoadsMatchTheHoldsAndPausesTheAbsences(t *testing.T) {
	eachShopWithEveryRule(t, func(a *Analysis) error {
		for resource, holds := range a.Holds {
			levels := slices.Collect(a.Levels(int32(resource)))
			for t := range min(a.Makespan(), 100) {
				if len(levels) > 1 && levels[1].From == t {
					levels = levels[1:]
				}
				want := Level{From: levels[0].From}
				want.There, _ = a.Problem.Resources[resource].CapacityAt(t)
				for _, hold := range holds {
					if hold.Start <= t && t < hold.End && want.There > 0 {
						want.Taken += hold.Amount
					}
				}
				if levels[0] != want {
					return fmt.Errorf("resource %d at %d: got %+v, want %+v", resource, t, levels[0], want)
				}
			}
		}
		for op := range int32(len(a.Problem.Ops)) {
			setup, work := a.Active(op)
			if absent := overlap(a.Absences(op), a.Span(op)); setup+work+absent != a.worked(a.Machine(op), a.Span(op)) {
				return fmt.Errorf("operation %d works for %d and lacks someone for %d, within %v", op, setup+work, absent, a.Span(op))
			}
		}
		return nil
	})
}
