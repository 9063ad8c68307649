package verify

import (
	"fmt"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// turn is what a machine did last: one operation, or one batch.
type turn struct {
	// holder is the operation that has the machine longest, and None before the first.
	holder int32
	family int32
	// members are the operation, or those of the batch.
	members []int32
	// due is the changeover with needs that one of the members must name.
	due dueChangeover
}

// dueChangeover is a changeover that takes time.
type dueChangeover struct {
	duration shop.Time
	// after is the machine's holder before it, or None.
	after int32
	// Span is the time from which it may begin, to that at which the machine is taken.
	shop.Span
}

// findHeldTimes works out from when and until when each operation has its machine.
func (v *verifier) findHeldTimes() {
	p, s := v.p, v.s
	for _, op := range s.Order {
		if o := &p.Ops[op]; o.TakesMachine() || o.HoldsMachine() != shop.HoldNone {
			if v.held == nil {
				v.held = map[int32]shop.Span{}
			}
			v.held[op] = shop.Span{Start: s.Start[op], End: s.End[op]}
		}
	}
	if v.held == nil {
		return
	}
	widen := func(op int32, t shop.Time) {
		v.held[op] = shop.Span{Start: min(v.held[op].Start, t), End: max(v.held[op].End, t)}
	}
	for _, op := range s.Order {
		for _, before := range v.predecessors(op) {
			if p.Ops[op].TakesMachine() {
				widen(op, min(s.Start[before], s.Start[op]))
			}
			switch p.Ops[before].HoldsMachine() {
			case shop.HoldUntilNextStart:
				widen(before, max(s.Start[op], s.End[before]))
			case shop.HoldUntilNextEnd:
				widen(before, max(s.End[op], s.End[before]))
			case shop.HoldNone:
			}
		}
	}
}

// heldTime returns the span in which an operation has its machine, without the teardown.
func (v *verifier) heldTime(op int32) shop.Span {
	if span, widened := v.held[op]; widened {
		return span
	}
	return shop.Span{Start: v.s.Start[op], End: v.s.End[op]}
}

func (v *verifier) turnOnMachine(op, index int32) {
	p, s := v.p, v.s
	last := &v.machines[index]
	if p.Machines[index].BatchCapacity > 0 && len(last.members) > 0 {
		if first := last.members[0]; s.Start[first] == s.Start[op] && s.End[first] == s.End[op] {
			last.members = append(last.members, op)
			return
		}
	}
	v.closeTurn(index)
	last.members = append(last.members, op)
	if v.isFree(op, index) && !p.Ops[op].Started {
		v.changeOver(op, index)
	}
	last.family = p.Ops[op].Family
	if last.holder == shop.None || v.heldTime(op).End >= v.heldTime(last.holder).End {
		last.holder = op
	}
}

// takes words an operation's taking of its machine, to begin a fault.
func (v *verifier) takes(op int32) string {
	machine, taken := v.p.MachineName(v.p.Option(v.s, op).Machine), v.heldTime(op).Start
	if taken < v.s.Start[op] {
		return fmt.Sprintf("is filled from %s on machine %q", v.p.When(taken), machine)
	}
	return fmt.Sprintf("starts at %s on machine %q", v.p.When(taken), machine)
}

// isFree checks that the machine's last holder has let it go and torn down. What happened in the past stands.
func (v *verifier) isFree(op, index int32) bool {
	p, holder, taken := v.p, v.machines[index].holder, v.heldTime(op).Start
	if holder == shop.None {
		return true
	}
	free, teardown := v.heldTime(holder).End, p.Ops[holder].Teardown()
	if p.Ops[holder].Started && (p.Ops[op].Started || taken < p.Now && free <= p.Now) {
		return true
	}
	if taken < free {
		v.fault(op, "%s, which %s has until %s", v.takes(op), p.Label(holder), p.When(free))
		return false
	}
	if gap := v.clock.count(p.Machines[index].Calendar, shop.Span{Start: free, End: taken}, teardown); gap < teardown {
		v.fault(op, "%s, which leaves %s for the teardown of %s after %s",
			v.takes(op), p.Amount(gap), p.Amount(teardown), p.Label(holder))
		return false
	}
	return true
}

// changeOver checks that an operation may follow the machine's last, and that there is time to change over.
func (v *verifier) changeOver(op, index int32) {
	p, family, taken := v.p, v.p.Ops[op].Family, v.heldTime(op).Start
	machine, last := &p.Machines[index], &v.machines[index]
	if taken < p.Now && taken < v.s.Start[op] {
		// The step before has started, and has filled the machine as it was.
		return
	}
	if machine.Setups.Forbids(last.family, family) {
		v.fault(op, "%s, where %q may not follow %q", v.takes(op), p.Families[family], p.Families[last.family])
		return
	}
	due := dueChangeover{duration: machine.Setups.Between(last.family, family), after: last.holder}
	due.Start, due.End = p.ChangeoversFrom, taken
	if due.duration == 0 {
		return
	}
	if prepared := machine.Prepared; prepared != nil && prepared.Family == family {
		due.Start = prepared.From
	}
	if gap := v.timeFor(index, due); gap < due.duration {
		v.fault(op, "%s, which leaves %s for the setup of %s from %q to %q",
			v.takes(op), p.Amount(gap), p.Amount(due.duration), p.Families[last.family], p.Families[family])
	} else if len(machine.ChangeoverNeeds) > 0 {
		last.due = due
	}
}

// timeFor returns the machine's working time that is there for a changeover, or some time from enough on.
func (v *verifier) timeFor(index int32, due dueChangeover) shop.Time {
	hours := v.p.Machines[index].Calendar
	gap := v.clock.count(hours, due.Span, due.duration)
	if due.after == shop.None {
		return gap
	}
	teardown, since := v.p.Ops[due.after].Teardown(), shop.Span{Start: v.heldTime(due.after).End, End: due.End}
	return min(gap, v.clock.count(hours, since, teardown+due.duration)-teardown)
}

// closeTurn checks what needs all the members of a machine's latest turn.
func (v *verifier) closeTurn(index int32) {
	last := &v.machines[index]
	if len(last.members) == 0 {
		return
	}
	due := last.due
	for _, op := range last.members {
		changeover, named := v.s.Changeovers[op]
		switch {
		case !named || v.p.Ops[op].Started:
		case due.duration > 0:
			v.attendedChangeover(op, index, changeover, due)
			due.duration = 0
		case last.due.duration == 0 && changeover.End > max(changeover.Start, v.p.Now):
			v.fault(op, "names a changeover, and none with needs is due on machine %q", v.p.Machines[index].Name)
		}
	}
	if due.duration > 0 {
		v.fault(last.members[0], "follows a changeover with needs on machine %q, and its row has no `changeover`",
			v.p.Machines[index].Name)
	}
	if v.p.Machines[index].BatchCapacity > 0 {
		v.batch(index, last.members)
	}
	last.members, last.due = last.members[:0], dueChangeover{}
}

// attendedChangeover checks a changeover's place, people and times, and notes what it takes.
func (v *verifier) attendedChangeover(op, index int32, changeover shop.AttendedChangeover, due dueChangeover) {
	p, span := v.p, shop.Span{Start: changeover.Start, End: changeover.End}
	if span.Start < due.Start || span.End > due.End || !v.tornDown(index, due.after, span.Start) {
		v.fault(op, "has its changeover from %s to %s, when machine %q is not free for it",
			p.When(span.Start), p.When(span.End), p.Machines[index].Name)
		return
	}
	w := task{
		op: op, subject: "its changeover ", Span: span, machine: index, duration: due.duration,
		needs: p.Machines[index].ChangeoverNeeds, resources: changeover.Resources,
	}
	if v.needsMet(&w) && v.startsWorking(&w) && !v.endsAsClaimed(&w) {
		v.fault(op, "has its changeover from %s to %s, which does not match its duration of %s",
			p.When(span.Start), p.When(span.End), p.Amount(due.duration))
	}
}

// tornDown reports whether a machine's holder, which may be None, is done with it at t.
func (v *verifier) tornDown(index, holder int32, t shop.Time) bool {
	if holder == shop.None {
		return true
	}
	since, teardown := shop.Span{Start: v.heldTime(holder).End, End: t}, v.p.Ops[holder].Teardown()
	return since.Start <= t && v.clock.count(v.p.Machines[index].Calendar, since, teardown) >= teardown
}

func (v *verifier) batch(index int32, members []int32) {
	p, machine := v.p, &v.p.Machines[index]
	longest, stranger, size, started, uninterrupted := members[0], shop.None, int64(0), true, false
	for _, op := range members {
		o := &p.Ops[op]
		size = min(size+o.Size, shop.Never)
		started, uninterrupted = started && o.Started, uninterrupted || o.Uninterrupted
		if p.Option(v.s, op).Duration > p.Option(v.s, longest).Duration {
			longest = op
		}
		if o.Family != p.Ops[members[0]].Family {
			stranger = op
		}
	}
	if started {
		return
	}
	if stranger != shop.None {
		v.fault(stranger, "shares a batch on machine %q with %s, which is of another family",
			machine.Name, p.Label(members[0]))
	}
	if size > machine.BatchCapacity {
		v.fault(members[len(members)-1], "is in a batch of size %s at %s on machine %q, whose batchCapacity is %s",
			p.Size(size), p.When(v.s.Start[longest]), machine.Name, p.Size(machine.BatchCapacity))
	}
	v.work(longest, uninterrupted)
}
