package analysis

import (
	"fmt"
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

// eachRandomShop visits feasible schedules of shops that mix all constraints. Some have queues longer than namedAhead.
func eachRandomShop(t *testing.T, visit func(*Analysis, timeline) error) {
	t.Helper()
	for seed := range uint64(600) {
		shape := shoptest.Shape{Jobs: 2 + int(seed%5), Machines: 1 + int(seed%3), Ops: 8 + int(seed%9), Features: shoptest.All}
		if seed%50 == 0 {
			shape = shoptest.Shape{Jobs: 60, Machines: 1, Ops: 80, Features: shoptest.All &^ shoptest.Pins}
		}
		p := shoptest.Random(seed, shape)
		s := shoptest.RandomSchedule(p, seed)
		for op := range p.Ops {
			if p.Ops[op].Pin != shop.Unpinned {
				p.Ops[op].Pin = s.Start[op]
			}
		}
		if err := verify.Schedule(p, s); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if err := visit(New(p, s), newTimeline(p, s)); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

// timeline says what each machine does in each tick, worked out one tick at a time. Idle ticks are Slack.
type timeline [][]Cause

func newTimeline(p *shop.Problem, s *shop.Schedule) timeline {
	line := make(timeline, len(p.Machines))
	for m, machine := range p.Machines {
		downtime := machine.Calendar.Downtime()
		for t := range slices.Max(s.End) {
			cause := Slack
			if slices.ContainsFunc(downtime, func(down shop.Span) bool { return down.Start <= t && t < down.End }) {
				cause = Downtime
			} else if machine.Calendar.Stretch(t).Start > t {
				cause = OffShift
			}
			line[m] = append(line[m], cause)
		}
		previous, t := shop.None, shop.Time(0)
		for _, op := range s.Order {
			if p.Option(s, op).Machine != int32(m) {
				continue
			}
			for setup := p.Setup(int32(m), previous, op); t < s.End[op]; t++ {
				switch {
				case line[m][t] != Slack:
				case t >= s.Start[op]:
					line[m][t] = Work
				case setup > 0:
					line[m][t], setup = Setup, setup-1
				}
			}
			previous = op
		}
	}
	return line
}

func (line timeline) count(machine int32, span shop.Span) map[Cause]shop.Time {
	counts := map[Cause]shop.Time{}
	for _, cause := range line[machine][span.Start:span.End] {
		counts[cause]++
	}
	return counts
}

// checkStep compares a step's parts with what its machine does, tick by tick.
func checkStep(a *Analysis, line timeline, step Step) bool {
	p, op := a.Problem, &a.Problem.Ops[step.Op]
	switch step.Cause {
	case Release:
		return step.End == p.Jobs[op.Job].Release
	case MinWait:
		return step.Start == a.Schedule.End[step.Op] && step.Own() == op.Lag
	case Pin:
		return step.End == op.Pin
	case Slack, Past:
		return false
	}
	ticks := line.count(step.Machine, step.Span)
	parts := map[Cause]shop.Time{Setup: step.Setup, Downtime: step.Downtime, OffShift: step.OffShift}
	parts[step.Cause] += step.Own()
	if parts[Setup] != ticks[Setup] || parts[Downtime] != ticks[Downtime] || parts[OffShift] != ticks[OffShift] {
		return false
	}
	switch step.Cause {
	case Work:
		return step.Own() == p.Option(a.Schedule, step.Op).Duration
	case Uninterrupted:
		return op.Uninterrupted && step.Own() == ticks[Slack]
	case Queue:
		return step.Behind == shop.None || a.Machine(step.Behind) == step.Machine && a.Schedule.End[step.Behind] == step.End
	}
	return true
}

func checkChain(a *Analysis, line timeline, chain Chain, end shop.Time) error {
	var t shop.Time
	for _, step := range chain {
		if step.Start != t || step.End <= t || step.Own() < 0 || !checkStep(a, line, step) {
			return fmt.Errorf("after %d comes the wrong step %+v", t, step)
		}
		t = step.End
	}
	for _, detail := range []Detail{ByCause, ByMachine, ByJob} {
		var sum shop.Time
		for _, share := range a.Sum(chain, detail) {
			sum += share.Time
		}
		if sum != end || t != end {
			return fmt.Errorf("the steps end at %d and the shares add up to %d, want %d", t, sum, end)
		}
	}
	return nil
}

func TestOrderChainsAddUpExactly(t *testing.T) {
	seen, shared := map[Cause]bool{}, false
	eachRandomShop(t, func(a *Analysis, line timeline) error {
		for job := range int32(len(a.Problem.Jobs)) {
			chain := a.OrderChain(job)
			if err := checkChain(a, line, chain, a.Completion(job)); err != nil {
				return fmt.Errorf("job %d: %w", job, err)
			}
			for _, step := range chain {
				seen[step.Cause], shared = true, shared || step.Cause == Queue && step.Behind == shop.None
			}
		}
		return nil
	})
	for _, cause := range []Cause{Work, Release, MinWait, Pin, Queue, Setup, Downtime, OffShift, Uninterrupted} {
		if !seen[cause] {
			t.Errorf("no shop had the cause %s", cause)
		}
	}
	if !shared {
		t.Error("no queue was long enough to share a step")
	}
}

func TestCriticalPathAddsUpExactly(t *testing.T) {
	eachRandomShop(t, func(a *Analysis, line timeline) error {
		chain, ops := a.CriticalPath()
		for i, op := range ops[1:] {
			if ahead, _ := a.ahead(op); ahead != ops[i] && !slices.Contains(slices.Collect(a.Problem.Predecessors(op)), ops[i]) {
				return fmt.Errorf("operation %d does not wait for %d", op, ops[i])
			}
		}
		return checkChain(a, line, chain, a.Makespan())
	})
}

func TestUseAndStopsMatchTheTimeline(t *testing.T) {
	eachRandomShop(t, func(a *Analysis, line timeline) error {
		for machine := range a.Queues {
			got := a.Use(int32(machine))
			ticks := line.count(int32(machine), shop.Span{End: a.Makespan()})
			if want := (Use{ticks[Work], ticks[Setup], ticks[Slack], ticks[Downtime], ticks[OffShift], 0}); got != want {
				return fmt.Errorf("machine %d: got %+v, want %+v", machine, got, want)
			}
			calendar := a.Problem.Machines[machine].Calendar
			stops, _ := Stops(calendar, a.Makespan(), int(a.Makespan()))
			var stopped shop.Time
			for _, stop := range stops {
				stopped += stop.End - stop.Start
			}
			if _, complete := Stops(calendar, a.Makespan(), 0); stopped != got.Downtime+got.OffShift || complete != (stopped == 0) {
				return fmt.Errorf("machine %d: stops %v do not match %+v", machine, stops, got)
			}
		}
		return nil
	})
}

func TestADelayWithoutCauseIsSlack(t *testing.T) {
	p := shoptest.Random(1, shoptest.Shape{Jobs: 3, Machines: 2, Ops: 7})
	s := shoptest.RandomSchedule(p, 1)
	for op := range p.Ops {
		s.Start[op], s.End[op] = s.Start[op]+5, s.End[op]+5
	}
	chain, _ := New(p, s).CriticalPath()
	if step := chain[0]; step.Cause != Slack || step.Span != (shop.Span{End: 5}) {
		t.Errorf("the path begins with %+v", step)
	}
}
