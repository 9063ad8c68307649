package verify

import "github.com/jobshop-operator/jobshop/internal/shop"

// turn is what a machine did last: one operation, or one batch.
type turn struct {
	// holder is the operation that ends last, and None before the first.
	holder int32
	family int32
	// batch lists the members, on a machine with batches.
	batch []int32
}

func (v *verifier) turnOnMachine(op, index int32) {
	p, s, o := v.p, v.s, &v.p.Ops[op]
	machine, last := &p.Machines[index], &v.machines[index]
	if machine.BatchCapacity > 0 {
		if len(last.batch) > 0 && s.Start[last.batch[0]] == s.Start[op] && s.End[last.batch[0]] == s.End[op] {
			last.batch = append(last.batch, op)
			return
		}
		v.closeBatch(index)
		last.batch = append(last.batch, op)
	}
	start, free := s.Start[op], shop.Time(0)
	if last.holder != shop.None {
		free = s.End[last.holder]
	}
	switch setup := machine.Setups.Between(last.family, o.Family); {
	case start < free && o.Started && p.Ops[last.holder].Started:
	case start < free:
		v.fault(op, "starts at %s on machine %q, which %s has until %s", p.When(start), machine.Name, p.Label(last.holder), p.When(free))
	case setup > 0 && !o.Started:
		if prepared := machine.Prepared; prepared != nil && prepared.Family == o.Family {
			free = max(free, prepared.From)
		} else {
			free = max(free, p.ChangeoversFrom)
		}
		if gap := v.clock.count(machine.Calendar, shop.Span{Start: free, End: start}, setup); gap < setup {
			v.fault(op, "starts at %s on machine %q, which leaves %s for the setup of %s from %q to %q",
				p.When(start), machine.Name, p.Amount(gap), p.Amount(setup), p.Families[last.family], p.Families[o.Family])
		}
	}
	if last.family = o.Family; s.End[op] >= free {
		last.holder = op
	}
}

// closeBatch checks a machine's latest batch, which is complete.
func (v *verifier) closeBatch(index int32) {
	p, machine, members := v.p, &v.p.Machines[index], v.machines[index].batch
	v.machines[index].batch = members[:0]
	if len(members) == 0 {
		return
	}
	longest, stranger, size, started, uninterrupted := members[0], shop.None, int64(0), true, false
	for _, op := range members {
		o := &p.Ops[op]
		size, started, uninterrupted = min(size+o.Size, shop.Never), started && o.Started, uninterrupted || o.Uninterrupted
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
		v.fault(stranger, "shares a batch on machine %q with %s, which is of another family", machine.Name, p.Label(members[0]))
	}
	if size > machine.BatchCapacity {
		v.fault(members[len(members)-1], "is in a batch of size %s at %s on machine %q, whose batchCapacity is %s",
			p.Size(size), p.When(v.s.Start[longest]), machine.Name, p.Size(machine.BatchCapacity))
	}
	v.work(longest, uninterrupted)
}
