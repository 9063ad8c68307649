package shop

import (
	"cmp"
	"slices"
)

// Schedule gives every operation a machine and a time. Choice, Start and End are indexed by operation.
type Schedule struct {
	// Order lists the operations so that each follows its predecessors in its job and on its machine.
	// It settles the turns of operations that take no time.
	Order []int32
	// Choice indexes the operation's Options.
	Choice []int32
	// Start and End are equal among the operations of one batch.
	Start, End []Time
	// Resources holds, for each operation, the resource that meets each of its option's needs. It is nil in a problem
	// without needs. The inner slices are never changed, so schedules share them.
	Resources [][]int32
}

// Clone returns a copy that shares nothing that changes.
func (s *Schedule) Clone() *Schedule {
	return &Schedule{slices.Clone(s.Order), slices.Clone(s.Choice), slices.Clone(s.Start), slices.Clone(s.End), slices.Clone(s.Resources)}
}

// Fingerprint hashes every operation's option, start and resources, to tell schedules apart.
func (s *Schedule) Fingerprint() uint64 {
	const odd = 0x9e3779b97f4a7c15
	hash := uint64(len(s.Start))
	for op, start := range s.Start {
		hash = (hash ^ uint64(start)) * odd
		hash = (hash ^ hash>>32 ^ uint64(s.Choice[op])) * odd
	}
	for _, resources := range s.Resources {
		for _, resource := range resources {
			hash = (hash ^ hash>>32 ^ uint64(resource)) * odd
		}
	}
	return hash ^ hash>>29
}

// ByStart sorts the operations by start. Those that start together keep their turns.
func (s *Schedule) ByStart() []int32 {
	type entry struct {
		start Time
		turn  int32
	}
	entries := make([]entry, len(s.Order))
	for turn, op := range s.Order {
		entries[turn] = entry{s.Start[op], int32(turn)}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if a.start != b.start {
			return cmp.Compare(a.start, b.start)
		}
		return cmp.Compare(a.turn, b.turn)
	})
	order := make([]int32, len(entries))
	for i, e := range entries {
		order[i] = s.Order[e.turn]
	}
	return order
}

// Option returns the machine and the working time that a schedule gives an operation.
func (p *Problem) Option(s *Schedule, op int32) Option {
	return p.Ops[op].Options[s.Choice[op]]
}

// PinDelay sums how long after their pins the pinned operations start. A schedule is feasible only where it is 0.
func (p *Problem) PinDelay(s *Schedule) Time {
	var delay Time
	for op := range p.Ops {
		if pin := p.Ops[op].Pin; pin != Unpinned {
			delay += s.Start[op] - pin
		}
	}
	return delay
}

// Violation sums the time by which a schedule misses its pins, deadlines and maximum lags. It is feasible only where that is 0.
// It is Never where an operation has found no time at all.
func (p *Problem) Violation(s *Schedule) Time {
	violation := p.PinDelay(s)
	for j := range p.Jobs {
		job := &p.Jobs[j]
		if s.End[job.Last] >= Never {
			return Never
		}
		if job.Deadline.IsSet() && !p.Ops[job.Last].Started {
			violation = min(Never, violation+max(0, s.End[job.Last]-job.Deadline.Time()))
		}
		for op := job.First; op <= job.Last; op++ {
			if limit := p.Ops[op].MaxLag; limit.IsSet() {
				for next := range p.Successors(op) {
					if !p.Ops[next].Started {
						violation = min(Never, violation+max(0, s.Start[next]-s.End[op]-limit.Time()))
					}
				}
			}
		}
	}
	return violation
}

// Moved counts the operations of the baseline that the schedule gives another machine or start.
func (p *Problem) Moved(s *Schedule) int {
	moved := 0
	for op := range int32(len(p.Baseline)) {
		if p.IsMoved(s, op) {
			moved++
		}
	}
	return moved
}

// IsMoved reports whether a schedule gives an operation another machine or start than the baseline, which must exist.
func (p *Problem) IsMoved(s *Schedule, op int32) bool {
	was := &p.Baseline[op]
	return was.Planned() && (was.Machine != p.Option(s, op).Machine || was.Start != s.Start[op])
}

// Equal reports whether two schedules give every operation the same option, start and resources.
func (s *Schedule) Equal(other *Schedule) bool {
	return slices.Equal(s.Start, other.Start) && slices.Equal(s.Choice, other.Choice) &&
		slices.EqualFunc(s.Resources, other.Resources, slices.Equal)
}

// ResourcesOf returns the resource that meets each of an operation's needs.
func (s *Schedule) ResourcesOf(op int32) []int32 {
	if s.Resources == nil {
		return nil
	}
	return s.Resources[op]
}
