package compile

import (
	"slices"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// The rest of an operation that goes on elsewhere is planned like any waiting operation, with shorter durations.

// resumeElsewhere makes a running operation a resumed one where its rest goes to another machine, or to one that is
// not known. It reports whether it did.
func (c *compiler) resumeElsewhere(op int32, r *report) bool {
	row := c.past.rowOf[op]
	share, counted := c.shareLeft(op, r)
	moves, trusted := c.restMoves(op, r), c.past.OnTrust && row != nil
	if trusted {
		moves = row.State == v1alpha1.StateResumed
	}
	switch {
	case !moves:
		return false
	case trusted && !counted:
		return c.recallRest(op)
	case counted && share > 0:
		c.resume(op, func(duration shop.Time) shop.Time { return shareOf(duration, share) })
	case r.remaining > 0:
		c.resume(op, func(shop.Time) shop.Time { return r.remaining })
	default:
		return false
	}
	if r.start != unknown {
		c.past.resumedFrom[op] = r.start
	}
	c.keepRestOnItsMachine(op)
	c.findings.resumed.add(op)
	return true
}

// restMoves reports whether a running operation cannot simply go on where it runs.
func (c *compiler) restMoves(op int32, r *report) bool {
	o, row, ranOn := &c.p.Ops[op], c.past.rowOf[op], r.Machine
	// A row that is pinned, or that waits to be resumed, shows where the rest goes and not where it ran.
	showsRest := row != nil && (row.pinsMachine() || row.State == v1alpha1.StateResumed && !row.began(c.past.now))
	if ranOn == "" && row != nil && !showsRest {
		ranOn = row.Machine
	}
	nowhere := ranOn == "" && row == nil
	if target := c.machineForRest(op); target != "" && target != ranOn && !nowhere {
		return true
	}
	if _, counted := c.shareLeft(op, r); !counted || r.Mode != nil {
		return false
	}
	machine, known := c.machines[ranOn]
	return nowhere && hasSeveralMachines(o) || known && o.OptionOn(machine) == shop.None
}

// machineForRest returns the machine to which an operation is pinned, or to which an earlier plan had moved its rest.
func (c *compiler) machineForRest(op int32) string {
	row, pin := c.past.rowOf[op], c.specOf(op).Pinned
	switch {
	case row != nil && row.pinsMachine():
		return row.Pinned.Machine
	case pin != nil && pin.Machine != "":
		return pin.Machine
	case row != nil && row.State == v1alpha1.StateResumed:
		return row.Machine
	}
	return ""
}

// recallRest leaves an operation only the work that the earlier plan had for its rest. It reports whether there is one.
func (c *compiler) recallRest(op int32) bool {
	row := c.past.rowOf[op]
	if row == nil || row.State != v1alpha1.StateResumed || row.Work == nil {
		return false
	}
	c.resume(op, func(shop.Time) shop.Time { return max(0, row.work-c.p.Ops[op].Setup) })
	c.keepRestOnItsMachine(op)
	c.joinRoute(op)
	return true
}

func (c *compiler) resume(op int32, rest func(duration shop.Time) shop.Time) {
	o := &c.p.Ops[op]
	o.Resumed, o.Options = true, slices.Clone(o.Options)
	for i := range o.Options {
		o.Options[i].Duration = rest(o.Options[i].Duration)
	}
	c.past.resumedFrom[op] = c.p.Now
}

// keepRestOnItsMachine spares a rest a second move, which nobody has asked for. It counts as a pin.
func (c *compiler) keepRestOnItsMachine(op int32) {
	o, row := &c.p.Ops[op], c.past.rowOf[op]
	if row == nil || row.State != v1alpha1.StateResumed || c.past.OnTrust || row.pinsMachine() {
		return
	}
	if o.OptionOn(row.machine) != shop.None {
		o.KeepOptions(func(option int32) bool { return o.Options[option].Machine == row.machine })
		c.findings.PinnedRows++
	}
}
