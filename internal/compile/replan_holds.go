package compile

import (
	"slices"
	"sort"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// lastTurnBy returns a machine's last turn that has begun before an instant, or nil.
func (c *compiler) lastTurnBy(machine int32, t shop.Time) *turn {
	if machine == shop.None {
		return nil
	}
	turns := c.past.taken[machine]
	if i := sort.Search(len(turns), func(i int) bool { return turns[i].Start >= t }); i > 0 {
		return &turns[i-1]
	}
	return nil
}

// machinesAreHeld reports whether work that ran late kept, at an instant, a narrowed operation's machine or a tank that
// the operation fills.
func (c *compiler) machinesAreHeld(op int32, t shop.Time) bool {
	if c.past.OnTrust {
		return false
	}
	for next := range c.after(op) {
		if row := c.past.rowOf[next]; row != nil && c.p.Ops[next].TakesMachine() && c.isHeldLate(row.machine, t) {
			return true
		}
	}
	return c.isHeldLate(c.p.Baseline[op].Machine, t)
}

// isHeldLate reports whether a machine's last work has it past an instant by which the earlier plan had it free.
func (c *compiler) isHeldLate(machine int32, t shop.Time) bool {
	last := c.lastTurnBy(machine, t)
	if last == nil || c.past.rowOf[last.ops[0]] == nil {
		return false
	}
	holder, o := last.ops[0], &c.p.Ops[last.ops[0]]
	planned, actual := c.past.rowOf[holder].end, last.End
	for next := range c.after(holder) {
		row := c.past.rowOf[next]
		if row == nil || o.HoldsMachine() == shop.HoldNone {
			continue
		}
		was := shop.Span{Start: shop.Never, End: shop.Never}
		if c.p.Ops[next].Started || row.believed {
			was = shop.Span{Start: c.p.Baseline[next].Start, End: c.p.Baseline[next].End}
		}
		if o.HoldsMachine() == shop.HoldUntilNextStart {
			planned, actual = max(planned, row.start), max(actual, was.Start)
		} else {
			planned, actual = max(planned, row.end), max(actual, was.End)
		}
	}
	if actual <= planned || planned > t {
		return false
	}
	return actual == shop.Never || c.p.CalendarOf(machine).Advance(actual, o.Teardown()) > t
}

// releaseMachines ends the holds that the past has ended: the machine has had other work since, or the lot has moved
// on.
func (c *compiler) releaseMachines() {
	p := c.p
	for op := range int32(len(p.Ops)) {
		o, machine := &p.Ops[op], p.Baseline[op].Machine
		if !o.Started || machine == shop.None || o.HoldsMachine() == shop.HoldNone && o.Teardown() == 0 {
			continue
		}
		turns := c.past.taken[machine]
		overtaken := len(turns) > 0 && !slices.Contains(turns[len(turns)-1].ops, op)
		waits, moved := false, false
		for next := range c.after(op) {
			waits = waits || !c.hasBegun(next)
			moved = moved || p.Ops[next].Resumed && o.HoldsMachine() == shop.HoldUntilNextStart
		}
		if overtaken && waits && o.HoldsMachine() != shop.HoldNone {
			c.findings.released.add(op)
		}
		if moved && !waits || overtaken && c.heldUntil(op) > turns[len(turns)-1].Start {
			o.EditRules().HoldsMachine = shop.HoldNone
		}
		if overtaken && p.CalendarOf(machine).Advance(c.heldUntil(op), o.Teardown()) > turns[len(turns)-1].Start {
			o.EditRules().Teardown = 0
		}
	}
}

// heldUntil returns when a started operation lets go of its machine, or Never where that waits for work ahead.
func (c *compiler) heldUntil(op int32) shop.Time {
	p := c.p
	until, hold := p.Baseline[op].End, p.Ops[op].HoldsMachine()
	for next := range c.after(op) {
		switch {
		case hold == shop.HoldNone:
		case !p.Ops[next].Started:
			return shop.Never
		case hold == shop.HoldUntilNextStart:
			until = max(until, p.Baseline[next].Start)
		default:
			until = max(until, p.Baseline[next].End)
		}
	}
	return until
}

// takeTanks gives each waiting operation whose tank is being filled that tank alone. It returns those by machine.
func (c *compiler) takeTanks() map[int32]int32 {
	p, filling := c.p, map[int32]int32{}
	for _, op := range c.past.order {
		o, from := &p.Ops[op], shop.Never
		if o.Started || !o.TakesMachine() {
			continue
		}
		for before := range c.before(op) {
			if p.Ops[before].Started {
				from = min(from, p.Baseline[before].Start)
			}
		}
		if from == shop.Never {
			continue
		}
		tank, found := c.tankFreeSince(op, from, filling)
		if !found || o.Resumed {
			o.EditRules().TakesMachine = false
			if !o.Resumed {
				c.findings.noTank.add(op)
			}
			continue
		}
		o.KeepOptions(func(option int32) bool { return o.Options[option].Machine == tank })
		c.joinRoute(op)
		if tank != shop.None {
			filling[tank] = op
		}
	}
	return filling
}

// tankFreeSince returns the machine that is being filled for an operation: the one that is reported, pinned or
// planned, or else any that has had nothing else since.
func (c *compiler) tankFreeSince(op int32, from shop.Time, filling map[int32]int32) (machine int32, found bool) {
	o, row := &c.p.Ops[op], c.past.rowOf[op]
	var machines []int32
	if row != nil && (row.pinsMachine() || c.past.reportOf[op] == nil || c.past.reportOf[op].Machine == "") {
		machines = append(machines, row.machine)
	} else if r := c.past.reportOf[op]; r != nil && r.Machine != "" {
		if reported, known := c.machines[r.Machine]; known {
			machines = append(machines, reported)
		}
	}
	for _, option := range o.Options {
		machines = append(machines, option.Machine)
	}
	for _, machine := range machines {
		if _, taken := filling[machine]; taken || o.OptionOn(machine) == shop.None {
			continue
		}
		last := c.lastTurnBy(machine, shop.Never)
		if last != nil && c.heldUntil(last.ops[0]) > from {
			continue
		}
		if last != nil && c.p.Ops[last.ops[0]].Teardown() > 0 {
			// The tank is in use, so its cleaning is over.
			c.p.Ops[last.ops[0]].EditRules().Teardown = 0
		}
		return machine, true
	}
	return shop.None, false
}
