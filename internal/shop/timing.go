package shop

// Delay returns the least time from an operation's end to the start of what follows it, and 0 where nothing does.
// Over a link with a TransferSize it holds for each transfer batch, and not for the whole lot.
func (p *Problem) Delay(op int32) Time {
	o := &p.Ops[op]
	if o.Lag == 0 || !p.Followed(op) {
		return 0
	}
	return o.Lag
}

// Ready returns the earliest start that an operation's release and predecessors allow, given their ends.
// It knows nothing of routes and transfer batches.
func (p *Problem) Ready(op int32, ends []Time) Time {
	o := &p.Ops[op]
	if p.links == nil && op != p.Jobs[o.Job].First {
		return max(o.Earliest, ends[op-1]+p.Ops[op-1].Lag)
	}
	ready := o.Earliest
	for before := range p.Predecessors(op) {
		ready = max(ready, ends[before]+p.Ops[before].Lag)
	}
	return ready
}

// Setup returns the changeover that a machine needs between two operations. The first on a machine has prev None.
func (p *Problem) Setup(machine, prev, op int32) Time {
	if machine == None || p.Machines[machine].Setups == nil {
		return 0
	}
	m := &p.Machines[machine]
	from := m.InitialFamily
	if prev != None {
		from = p.Ops[prev].Family
	}
	return m.Setups.Between(from, p.Ops[op].Family)
}

// ChangeoverFrom returns the instant from which a machine that is free from prevEnd can change over to an operation
// that has not started. Nobody changed over in the past for work that was not planned then.
func (p *Problem) ChangeoverFrom(machine, op int32, prevEnd Time) Time {
	if prevEnd >= p.ChangeoversFrom || machine == None {
		return prevEnd
	}
	if prepared := p.Machines[machine].Prepared; prepared != nil && prepared.Family == p.Ops[op].Family {
		return max(prevEnd, prepared.From)
	}
	return p.ChangeoversFrom
}

// Slot says when an operation starts and ends: as early as it can from ready on, behind the machine's previous
// operation prev, which ended at prevEnd (None and 0 for the first). It knows nothing of needs, and forms no batch.
//
// An operation that cannot start at its pin starts later; Schedule.PinDelay sums those misses.
func (p *Problem) Slot(op int32, option Option, ready Time, prev int32, prevEnd Time) (start, end Time) {
	o := &p.Ops[op]
	if o.Started {
		start = max(o.Pin, prevEnd)
		return start, start + p.Baseline[op].End - o.Pin
	}
	work := o.Setup + option.Duration
	if option.Machine == None {
		start = max(ready, o.Pin)
		return start, start + work
	}
	calendar := p.Machines[option.Machine].Calendar
	prevEnd = p.ChangeoverFrom(option.Machine, op, prevEnd)
	setup := p.Setup(option.Machine, prev, op)
	if calendar == nil {
		start = max(ready, o.Pin, prevEnd+setup)
		return start, start + work
	}
	return calendar.Place(max(ready, o.Pin, calendar.Advance(prevEnd, setup)), work, o.Uninterrupted)
}

// Build times the operations in the given order, which must respect every job's precedences, on the chosen options.
// The schedule keeps both slices.
func (p *Problem) Build(order, choice []int32) *Schedule {
	s := &Schedule{Order: order, Choice: choice, Start: make([]Time, len(p.Ops)), End: make([]Time, len(p.Ops))}
	p.Retime(s)
	return s
}

// Retime sets a schedule's starts and ends from its order and choices.
func (p *Problem) Retime(s *Schedule) {
	last := p.emptyMachines()
	for _, op := range s.Order {
		option := p.Option(s, op)
		prev, prevEnd := None, Time(0)
		if option.Machine != None {
			prev, last[option.Machine] = last[option.Machine], op
		}
		if prev != None {
			prevEnd = s.End[prev]
		}
		s.Start[op], s.End[op] = p.Slot(op, option, p.Ready(op, s.End), prev, prevEnd)
	}
}

// emptyMachines returns, for each machine, None as its last operation.
func (p *Problem) emptyMachines() []int32 {
	last := make([]int32, len(p.Machines))
	for i := range last {
		last[i] = None
	}
	return last
}
