package sweep

import (
	"errors"
	"fmt"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/search/timetable"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

// keepOrder puts the earlier plan's machines and order, with their times worked out, in place of a search.
func (t *Task) keepOrder() error {
	p, plan := t.Problem, t.given.earlier
	if plan == nil {
		return errors.New("there is no earlier plan whose order could be kept")
	}
	if displaced := plan.Displaced(p); len(displaced) > 0 {
		return fmt.Errorf("%s: the plan has it on a machine that cannot run it, so its order cannot be kept",
			p.Labels(displaced))
	}
	asked := plan.Schedule(p)
	ordered := withFollowersBehind(p, asked)
	s, near := timetable.KeepOrder(p, ordered), asked
	if t.checkStart(asked) != nil {
		near = nearPlannedTimes(p, asked, ordered.Order)
	}
	err := checkKeptOrder(p, s)
	// Work that starts sooner than planned can take people whom more urgent work was to have.
	if checkKeptOrder(p, near) == nil &&
		(err != nil || t.Ranking().CompareRequested(new(search.Evaluate(p, near)), new(search.Evaluate(p, s))) < 0) {
		s, err = near, nil
	}
	if err != nil {
		return err
	}
	if overtaken := overtaken(p, asked, s); len(overtaken) > 0 {
		t.Warnings = append(t.Warnings, p.Labels(overtaken)+
			": cannot keep its turn on its machine, for a pin or for what it has to follow, and comes later")
	}
	t.given, t.algorithm = givenPlans{valid: []*shop.Schedule{s}}, noSearch{}
	return nil
}

func checkKeptOrder(p *shop.Problem, s *shop.Schedule) error {
	for op, end := range s.End {
		if end >= shop.Never {
			return fmt.Errorf("%s: finds no time in the plan's order; change that, or let the search choose",
				p.Label(int32(op)))
		}
	}
	if err := verify.Schedule(p, s); err != nil {
		return fmt.Errorf("the plan's order breaks a rule; change it, or let the search choose: %w", err)
	}
	return nil
}

// nearPlannedTimes places the operations in an order, each just as it was asked for or as soon after as it can be.
func nearPlannedTimes(p *shop.Problem, asked *shop.Schedule, order []int32) *shop.Schedule {
	model := primitive.Lower(p)
	b, plan := timetable.NewBuilder(model), timetable.NewPlan(model)
	list := slices.Concat(order, plan.Load(asked)[len(order):])
	b.Adopt(plan, 0)
	b.Rechoice = timetable.OtherResources
	last := map[int32]int32{}
	for i, op := range list {
		was, length := &plan.Bookings[op], len(b.List())
		b.Requests[op].NotBefore = was.Start
		if was.Option == shop.None {
			b.Requests[op] = timetable.Any
		}
		before, follows := last[was.Machine]
		inTurn := !follows || was.Machine == shop.None || b.Bookings[before].Start <= was.Start
		if was.Option == shop.None || !inTurn || !b.Replay(plan, op) {
			b.Truncate(length)
			b.Append(op, list[i+1:])
		}
		last[was.Machine] = op
	}
	return b.Schedule()
}

// turn is a waiting operation, or a batch of them, in a machine's order.
type turn struct {
	ops      []int32
	previous *turn
	// settling and settled say how far the turn's start is worked out.
	settling, settled bool
}

// withFollowersBehind raises the starts of all that follows a row which was moved back, in its job or on a machine.
// The starts then tell one order that keeps both, unless those two contradict each other.
func withFollowersBehind(p *shop.Problem, asked *shop.Schedule) *shop.Schedule {
	s, turnOf := asked.Clone(), turnsOf(p, asked)
	var settle func(t *turn)
	settle = func(t *turn) {
		if t == nil || t.settling {
			return
		}
		t.settling = true
		start, earlier := s.Start[t.ops[0]], []*turn{t.previous}
		for _, op := range t.ops {
			for before := range p.Predecessors(op) {
				earlier = append(earlier, turnOf[before])
			}
		}
		for _, other := range earlier {
			settle(other)
			if other != nil && other.settled {
				start = max(start, s.Start[other.ops[0]]+1)
			}
		}
		for _, op := range t.ops {
			s.Start[op] = start
		}
		t.settled = true
	}
	for _, op := range asked.Order {
		settle(turnOf[op])
	}
	s.Order = s.ByStart()
	return s
}

// turnsOf returns each operation's turn, or nil for one that has started or is not in the schedule.
func turnsOf(p *shop.Problem, s *shop.Schedule) []*turn {
	turnOf, last := make([]*turn, len(p.Ops)), map[int32]*turn{}
	for _, op := range s.Order {
		if p.Ops[op].Started {
			continue
		}
		machine := p.Option(s, op).Machine
		t := last[machine]
		if t == nil || p.Machines[machine].BatchCapacity == 0 || s.Start[t.ops[0]] != s.Start[op] {
			t = &turn{previous: t}
		}
		t.ops, turnOf[op] = append(t.ops, op), t
		if machine != shop.None {
			last[machine] = t
		}
	}
	return turnOf
}

// overtaken lists the waiting operations that start after the one which was asked to be next on their machine.
func overtaken(p *shop.Problem, asked, s *shop.Schedule) (ops []int32) {
	last := map[int32]int32{}
	for _, op := range asked.Order {
		machine := p.Option(asked, op).Machine
		if machine == shop.None || p.Ops[op].Started {
			continue
		}
		if before, follows := last[machine]; follows && s.Start[op] < s.Start[before] {
			ops = append(ops, before)
		}
		last[machine] = op
	}
	return ops
}

// noSearch leaves a run with the plans that it began from.
type noSearch struct{}

func (noSearch) DefaultStop() search.Stop { return search.Stop{Iterations: 1} }

func (noSearch) Start(*search.Run) search.Population { return noSearch{} }

func (noSearch) Evolve() bool { return false }
