package sweep

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/search/timetable"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/bound"
)

// frozenUntil returns the end of the frozen window, and false where there is none.
func (t *Task) frozenUntil(replan *v1alpha1.Replan) (shop.Time, bool) {
	if replan == nil || replan.FrozenFor == 0 || !t.hasEarlierPlan {
		return 0, false
	}
	// Compile has put it on a tick.
	length, _ := t.Problem.Ticks(replan.FrozenFor)
	return t.Problem.Now + length, true
}

// freeze turns the frozen window into pins, which every algorithm keeps. Pins say more than the window does, so the
// bounds that the status shows stay those of the problem without them.
func (t *Task) freeze(replan *v1alpha1.Replan) {
	until, wanted := t.frozenUntil(replan)
	if !wanted {
		return
	}
	frozen, possible := timetable.Freeze(t.Problem, until)
	if !possible {
		t.Warnings = append(t.Warnings, "nothing is frozen: "+
			"no way was found to keep the frozen window with the pins, deadlines, maximum waits, stock, "+
			"held machines and forbidden changeovers")
		return
	}
	p := frozen.Problem
	t.Problem, t.firstSchedule, t.frozenBounds = p, frozen.Schedule, new(bound.Lower(p))
	var delayed []int32
	for op := range int32(len(p.Ops)) {
		if p.Ops[op].Frozen {
			if t.replan.Frozen++; p.Ops[op].Pin > until+(until-p.Now) {
				delayed = append(delayed, op)
			}
		}
	}
	if len(frozen.Released) > 0 {
		t.Warnings = append(t.Warnings, p.Labels(frozen.Released)+
			": is not frozen, since its machine is down or can no longer run it, or a hard limit needs another order")
	}
	if len(delayed) > 0 {
		t.Warnings = append(t.Warnings, p.Labels(delayed)+
			": keeps its machine and order, and so starts long after the frozen window; "+
			"a shorter window lets other work go first")
	}
}

// checkFrozen holds a schedule to the machines and the order of the operations that can be frozen.
func (t *Task) checkFrozen(replan *v1alpha1.Replan, s *shop.Schedule) error {
	until, wanted := t.frozenUntil(replan)
	if !wanted {
		return nil
	}
	p := t.Problem
	frozen, possible := timetable.Freeze(p, until)
	if !possible {
		return nil
	}
	for op := range int32(len(p.Ops)) {
		if frozen.Problem.Ops[op].Frozen && s.Choice[op] == shop.None {
			return fmt.Errorf("%s is frozen, but its job has taken a route without it", p.Label(op))
		}
	}
	ops := slices.DeleteFunc(s.ByStart(), func(op int32) bool { return !frozen.Problem.Ops[op].Frozen })
	slices.SortStableFunc(ops, func(a, b int32) int { return cmp.Compare(p.Baseline[a].Start, p.Baseline[b].Start) })
	last := map[int32]int32{}
	for _, op := range ops {
		machine := p.Baseline[op].Machine
		if p.Option(s, op).Machine != machine {
			return fmt.Errorf("%s is frozen, but has left machine %q", p.Label(op), p.MachineName(machine))
		}
		if before, follows := last[machine]; follows && machine != shop.None && s.Start[op] < s.Start[before] {
			return fmt.Errorf("%s is frozen, but now goes before %s", p.Label(op), p.Label(before))
		}
		last[machine] = op
	}
	return nil
}
