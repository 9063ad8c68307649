// Package verify is the checker of schedules. It imports nothing that places operations.
package verify

import (
	"errors"
	"fmt"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Schedule checks a schedule against every constraint, and names the first fault. The schedule may come from anywhere.
// It works from the rules themselves, and shares no code with Slot or with a calendar's arithmetic.
func Schedule(p *shop.Problem, s *shop.Schedule) error {
	turns, err := verifyShape(p, s)
	if err != nil {
		return err
	}
	v := verifier{p: p, s: s, turns: turns, last: slices.Repeat([]int32{shop.None}, len(p.Machines))}
	for _, op := range s.Order {
		if err := v.operation(op); err != nil {
			return fmt.Errorf("%s: %w", p.Label(op), err)
		}
	}
	return nil
}

// verifyShape makes the schedule safe to index and to calculate with. It returns each operation's place in Order.
func verifyShape(p *shop.Problem, s *shop.Schedule) ([]int32, error) {
	n := len(p.Ops)
	if s == nil {
		return nil, errors.New("there is no schedule")
	}
	for _, length := range []int{len(s.Order), len(s.Choice), len(s.Start), len(s.End)} {
		if length != n {
			return nil, fmt.Errorf("the schedule has %d operations, and the problem %d", length, n)
		}
	}
	turns, lastInstant := make([]int32, n), p.LastInstant()
	for turn, op := range s.Order {
		switch {
		case op < 0 || int(op) >= n:
			return nil, fmt.Errorf("the schedule lists operation number %d, which the problem does not have", op)
		case turns[op] != 0:
			return nil, fmt.Errorf("%s: is in the schedule twice", p.Label(op))
		case s.Choice[op] < 0 || int(s.Choice[op]) >= len(p.Ops[op].Options):
			return nil, fmt.Errorf("%s: is on a machine that cannot run it", p.Label(op))
		case s.Start[op] < 0:
			return nil, fmt.Errorf("%s: starts before time 0", p.Label(op))
		case s.End[op] < s.Start[op]:
			return nil, fmt.Errorf("%s: ends before it starts", p.Label(op))
		case s.End[op] > lastInstant:
			return nil, fmt.Errorf("%s: ends beyond any horizon", p.Label(op))
		}
		turns[op] = int32(turn) + 1
	}
	return turns, nil
}

type verifier struct {
	p     *shop.Problem
	s     *shop.Schedule
	turns []int32
	// last is each machine's latest operation among those checked.
	last []int32
}

func (v *verifier) operation(op int32) error {
	if err := v.ownTimes(op); err != nil {
		return err
	}
	if err := v.precedences(op); err != nil {
		return err
	}
	if err := v.turnOnMachine(op); err != nil {
		return err
	}
	if v.p.Ops[op].Started {
		return nil
	}
	return v.work(op)
}

func (v *verifier) ownTimes(op int32) error {
	p, o, start := v.p, &v.p.Ops[op], v.s.Start[op]
	switch {
	case o.Started && (start != o.Pin || v.s.End[op] != p.Baseline[op].End):
		return fmt.Errorf("has already started, and must run from %s to %s", p.When(o.Pin), p.When(p.Baseline[op].End))
	case o.Started:
		return nil
	case o.Pin != shop.Unpinned && start != o.Pin:
		return fmt.Errorf("starts at %s, but is pinned to %s", p.When(start), p.When(o.Pin))
	case start < p.Jobs[o.Job].Release:
		return fmt.Errorf("starts at %s, before the job's release at %s", p.When(start), p.When(p.Jobs[o.Job].Release))
	case start < o.Earliest:
		return fmt.Errorf("starts at %s, in the past: it is now %s", p.When(start), p.When(o.Earliest))
	}
	return nil
}

func (v *verifier) precedences(op int32) error {
	p, start := v.p, v.s.Start[op]
	for before := range p.Predecessors(op) {
		end, lag := v.s.End[before], p.Ops[before].Lag
		switch {
		case start < end:
			return fmt.Errorf("starts at %s, before %s ends at %s", p.When(start), p.Label(before), p.When(end))
		case start < end+lag && !p.Ops[op].Started:
			return fmt.Errorf("starts at %s, within the lag of %s after %s, which ends at %s",
				p.When(start), p.Amount(lag), p.Label(before), p.When(end))
		case v.turns[before] > v.turns[op]:
			return fmt.Errorf("takes its turn before %s, which precedes it", p.Label(before))
		}
	}
	return nil
}

func (v *verifier) turnOnMachine(op int32) error {
	p, start := v.p, v.s.Start[op]
	index := p.Option(v.s, op).Machine
	machine, prev := &p.Machines[index], v.last[index]
	v.last[index] = op
	family, free := machine.InitialFamily, shop.Time(0)
	if prev != shop.None {
		family, free = p.Ops[prev].Family, v.s.End[prev]
	}
	if start < free {
		return fmt.Errorf("starts at %s on machine %q, which %s has until %s",
			p.When(start), machine.Name, p.Label(prev), p.When(free))
	}
	setup := machine.Setups.Between(family, p.Ops[op].Family)
	if setup == 0 || p.Ops[op].Started {
		return nil
	}
	if prepared := machine.Prepared; prepared != nil && prepared.Family == p.Ops[op].Family {
		free = max(free, prepared.From)
	} else {
		free = max(free, p.ChangeoversFrom)
	}
	if gap := countWork(p, machine, shop.Span{Start: free, End: start}, setup); gap < setup {
		return fmt.Errorf("starts at %s on machine %q, which leaves %s for the setup of %s from %q to %q",
			p.When(start), machine.Name, p.Amount(gap), p.Amount(setup), p.Families[family], p.Families[p.Ops[op].Family])
	}
	return nil
}

func (v *verifier) work(op int32) error {
	p, option, start, end := v.p, v.p.Option(v.s, op), v.s.Start[op], v.s.End[op]
	machine := &p.Machines[option.Machine]
	switch {
	case countWork(p, machine, shop.Span{Start: start, End: start + 1}, 1) == 0:
		return fmt.Errorf("starts at %s, when machine %q does not work", p.When(start), machine.Name)
	case countWork(p, machine, shop.Span{Start: start, End: end}, option.Duration+1) != option.Duration,
		end > start && countWork(p, machine, shop.Span{Start: end - 1, End: end}, 1) == 0:
		return fmt.Errorf("runs from %s to %s, which does not match its duration of %s on machine %q",
			p.When(start), p.When(end), p.Amount(option.Duration), machine.Name)
	case p.Ops[op].Uninterrupted && end-start != option.Duration:
		return fmt.Errorf("is uninterrupted, but machine %q pauses between %s and %s", machine.Name, p.When(start), p.When(end))
	}
	return nil
}
