package sweep

import (
	"fmt"

	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

// givenPlans are those that came with the input, from which each run begins.
type givenPlans struct {
	earlier, start *compile.Plan
	// valid keep every rule of the task's problem, and hints do not.
	valid, hints []*shop.Schedule
}

// chooseStarts verifies the given plans against the problem that the search gets.
func (t *Task) chooseStarts() {
	given := &t.given
	for _, plan := range []*compile.Plan{given.start, given.earlier} {
		if plan == nil {
			continue
		}
		s := plan.Schedule(t.Problem)
		switch err := t.checkStart(s); {
		case err == nil:
			given.valid = append(given.valid, s)
			continue
		case plan != given.start:
		case len(s.Order) == 0:
			t.Warnings = append(t.Warnings,
				"the plan to start from has none of this shop's operations, so the search begins afresh")
		default:
			t.Warnings = append(t.Warnings, fmt.Sprintf(
				"the plan to start from does not fit this shop as it is, "+
					"so the search begins from its machines and order: %v", err))
		}
		if len(s.Order) > 0 {
			given.hints = append(given.hints, s)
		}
	}
}

func (t *Task) checkStart(s *shop.Schedule) error {
	p := t.Problem
	for op := range int32(len(p.Ops)) {
		if o := &p.Ops[op]; s.Choice[op] == shop.None && o.Routes().Has(s.RouteOf(o.Job)) {
			return fmt.Errorf("it lacks %s, or has it on a machine that cannot run it", p.Label(op))
		}
	}
	return verify.Schedule(p, s)
}
