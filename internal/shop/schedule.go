package shop

import (
	"cmp"
	"maps"
	"slices"
)

// Schedule gives every operation a machine and a time. Choice, Start and End are indexed by operation.
// An operation off its job's route has the Choice None, starts and ends at 0, and is not in Order.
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
	// Routes indexes each job's Routes, and is 0 for a job without any. It is nil in a problem without routes.
	Routes []int32
	// Handovers holds, by operation, the changes of person in order of time. The slices are never changed.
	Handovers map[int32][]Handover
	// Changeovers holds those that have needs, by the operation after them. In a batch, any one member has it.
	Changeovers map[int32]AttendedChangeover
	// Shortfall is what the schedule's maker missed of stock, forbidden changeovers and holds on machines.
	Shortfall Time
}

// Handover gives one of an operation's needs to another resource.
type Handover struct {
	At             Time
	Need, Resource int32
}

// AttendedChangeover is a changeover with the resource that meets each of its machine's ChangeoverNeeds.
type AttendedChangeover struct {
	Start, End Time
	// Resources is never changed, so schedules share it.
	Resources []int32
}

// Clone returns a copy that shares nothing that changes.
func (s *Schedule) Clone() *Schedule {
	return &Schedule{
		Order: slices.Clone(s.Order), Choice: slices.Clone(s.Choice),
		Start: slices.Clone(s.Start), End: slices.Clone(s.End),
		Resources: slices.Clone(s.Resources), Routes: slices.Clone(s.Routes),
		Handovers: maps.Clone(s.Handovers), Changeovers: maps.Clone(s.Changeovers), Shortfall: s.Shortfall,
	}
}

// Fingerprint hashes what Equal compares, to tell schedules apart.
func (s *Schedule) Fingerprint() uint64 {
	hash := uint64(len(s.Start))
	for op, start := range s.Start {
		hash = mix((hash^uint64(start))*hashFactor, int64(s.Choice[op]))
	}
	for _, resources := range s.Resources {
		hash = mixAll(hash, resources)
	}
	hash = mixAll(hash, s.Routes)
	// A sum does not depend on the maps' order.
	for op, handovers := range s.Handovers {
		for _, h := range handovers {
			hash += mixAll(mix(hashFactor, h.At), []int32{op, h.Need, h.Resource})
		}
	}
	for op, changeover := range s.Changeovers {
		hash += mixAll(mix(mix(hashFactor, changeover.Start), int64(op)), changeover.Resources)
	}
	return hash ^ hash>>29
}

const hashFactor = 0x9e3779b97f4a7c15

func mix(hash uint64, value int64) uint64 { return (hash ^ hash>>32 ^ uint64(value)) * hashFactor }

func mixAll(hash uint64, values []int32) uint64 {
	for _, value := range values {
		hash = mix(hash, int64(value))
	}
	return hash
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

// Completion returns when a job ends, given every operation's end.
func (p *Problem) Completion(job int32, ends []Time) Time {
	j := &p.Jobs[job]
	if p.links == nil && p.Baseline == nil {
		return ends[j.Last]
	}
	return slices.Max(ends[j.First : j.Last+1])
}

// PinDelay sums how long after their pins the pinned operations start. A schedule is feasible only where it is 0.
func (p *Problem) PinDelay(s *Schedule) Time {
	var delay Time
	for op := range p.Ops {
		if pin := p.Ops[op].Pin; pin != Unpinned && s.Choice[op] != None {
			delay += s.Start[op] - pin
		}
	}
	return delay
}

// Violation sums the time by which a schedule misses its pins, deadlines and maximum lags, and its Shortfall. It is
// feasible only where that is 0. It is Never where an operation has found no time at all.
func (p *Problem) Violation(s *Schedule) Time {
	violation := min(Never, p.PinDelay(s)+s.Shortfall)
	for j := range p.Jobs {
		job := &p.Jobs[j]
		if p.Completion(int32(j), s.End) >= Never {
			return Never
		}
		var overrun Time
		for op := job.First; op <= job.Last; op++ {
			o := &p.Ops[op]
			if job.Deadline.IsSet() && !o.Started && s.Choice[op] != None {
				overrun = max(overrun, s.End[op]-job.Deadline.Time())
			}
			if o.MaxLag.IsSet() {
				violation = min(Never, violation+p.excessWait(s, op))
			}
		}
		violation = min(Never, violation+overrun)
	}
	return violation
}

// excessWait sums the time by which an operation's successors wait longer than its MaxLag.
func (p *Problem) excessWait(s *Schedule, op int32) Time {
	var excess Time
	for link := range p.LinksFrom(op) {
		if p.InForce(s, link) && !p.Ops[link.To].Started {
			excess = min(Never, excess+max(0, s.Start[link.To]-s.End[op]-p.Ops[op].MaxLag.Time()))
		}
	}
	return excess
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
// One that a change of route takes out of the plan has moved.
func (p *Problem) IsMoved(s *Schedule, op int32) bool {
	was := &p.Baseline[op]
	return was.Planned() && (s.Choice[op] == None || was.Machine != p.Option(s, op).Machine || was.Start != s.Start[op])
}

// Equal reports whether two schedules give every operation the same option, start, resources and changeover.
func (s *Schedule) Equal(other *Schedule) bool {
	return slices.Equal(s.Start, other.Start) && slices.Equal(s.Choice, other.Choice) &&
		slices.EqualFunc(s.Resources, other.Resources, slices.Equal) && slices.Equal(s.Routes, other.Routes) &&
		maps.EqualFunc(s.Handovers, other.Handovers, slices.Equal) &&
		maps.EqualFunc(s.Changeovers, other.Changeovers, AttendedChangeover.equal)
}

func (c AttendedChangeover) equal(other AttendedChangeover) bool {
	return c.Start == other.Start && slices.Equal(c.Resources, other.Resources)
}

// ResourcesOf returns the resource that meets each of an operation's needs.
func (s *Schedule) ResourcesOf(op int32) []int32 {
	if s.Resources == nil {
		return nil
	}
	return s.Resources[op]
}
