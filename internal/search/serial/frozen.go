package serial

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// mostFreezeAttempts bounds the schedules that Freeze builds to keep a problem's hard limits.
const mostFreezeAttempts = 8

// Frozen is a problem in which a replanning's frozen window has become pins.
type Frozen struct {
	Problem *shop.Problem
	// Schedule keeps all its rules, so a search has one from the start.
	Schedule *shop.Schedule
	// Released are the window's operations that cannot keep their machine or their turn.
	Released []int32
}

// precedence says where a job goes in the list, which is further ahead each time it misses a hard limit.
type precedence uint8

const (
	inPlannedOrder precedence = iota
	behindFrozen
	beforeFrozen
)

// Freeze times the operations that the baseline starts before an instant on their machines and in their order, each at
// its planned start or as soon after as can be, and pins them there. Work with a hard limit goes before them where it
// must. Freeze reports false where it finds no schedule within the hard limits.
func Freeze(p *shop.Problem, until shop.Time) (Frozen, bool) {
	f := freezer{original: p, until: until, precedence: make([]precedence, len(p.Jobs))}
	for op := range int32(len(p.Ops)) {
		f.planned = append(f.planned, op)
	}
	slices.SortStableFunc(f.planned, func(a, b int32) int {
		x, y := &p.Baseline[a], &p.Baseline[b]
		return cmp.Or(cmp.Compare(rank(y.Planned()), rank(x.Planned())), cmp.Compare(x.Start, y.Start), cmp.Compare(x.End, y.End))
	})
	for range mostFreezeAttempts {
		s := f.build()
		if f.p.Violation(s) == 0 && slices.Max(s.End) < shop.Never {
			return f.pin(s), true
		}
		if !f.advanceViolators(s) {
			break
		}
	}
	return Frozen{}, false
}

type freezer struct {
	original *shop.Problem
	until    shop.Time
	// planned lists the operations in the baseline's order, and then the new ones.
	planned    []int32
	precedence []precedence

	// Each attempt has a problem, a builder and a list of its own.
	p       *shop.Problem
	builder *Builder
	listed  []bool
}

func (f *freezer) inWindow(op int32) bool {
	was := &f.original.Baseline[op]
	return f.original.Ops[op].Pin == shop.Unpinned && was.Planned() && was.Start < f.until
}

// plannedOption returns the baseline's option, or else one on its machine, or None.
func plannedOption(p *shop.Problem, op int32) int32 {
	o, was := &p.Ops[op], &p.Baseline[op]
	if i := slices.IndexFunc(o.Options, func(option shop.Option) bool { return option.Machine == was.Machine && option.Mode == was.Mode }); i >= 0 {
		return int32(i)
	}
	return o.OptionOn(was.Machine)
}

// narrow leaves an operation its planned option, unless that machine is down to the window's end and there is another.
func (f *freezer) narrow(op int32) {
	o, was, option := &f.p.Ops[op], &f.p.Baseline[op], plannedOption(f.p, op)
	rest := shop.Span{Start: max(was.Start, f.p.Now), End: f.until}
	calendar := f.p.CalendarOf(was.Machine)
	down := calendar.ClosedIn(rest) && calendar.Stretch(rest.Start).Start >= rest.End
	if option == shop.None || down && slices.ContainsFunc(o.Options, func(other shop.Option) bool { return other.Machine != was.Machine }) {
		return
	}
	if o.Frozen, o.Options = true, o.Options[option:][:1:1]; o.Needs != nil {
		o.Needs = o.Needs[option:][:1:1]
	}
}

func (f *freezer) build() *shop.Schedule {
	f.p = new(*f.original)
	p := f.p
	p.Ops, f.listed = slices.Clone(p.Ops), make([]bool, len(p.Ops))
	for _, op := range f.planned {
		if f.inWindow(op) && f.precedence[p.Ops[op].Job] != beforeFrozen {
			f.narrow(op)
		}
	}
	f.builder = NewBuilder(p)
	for _, op := range f.planned {
		if p.Ops[op].Started {
			f.list(op)
		}
	}
	f.listJobs(beforeFrozen)
	f.listFrozen()
	f.listJobs(behindFrozen)
	for _, op := range f.planned {
		if was, option := &p.Baseline[op], plannedOption(p, op); !f.listed[op] && was.Planned() && option != shop.None {
			f.builder.Requests[op] = Request{Option: option, Resources: was.Resources, KeepUntil: was.End, NotBefore: was.Start}
		}
		f.list(op)
	}
	return f.builder.Schedule()
}

// list appends an operation, behind its predecessors.
func (f *freezer) list(op int32) {
	if f.listed[op] {
		return
	}
	f.listed[op] = true
	for before := range f.p.Predecessors(op) {
		f.list(before)
	}
	f.builder.Append(op)
}

func (f *freezer) listJobs(wanted precedence) {
	var jobs []*shop.Job
	for j := range f.p.Jobs {
		if f.precedence[j] == wanted {
			jobs = append(jobs, &f.p.Jobs[j])
		}
	}
	slices.SortStableFunc(jobs, func(a, b *shop.Job) int { return cmp.Compare(a.Deadline.Time(), b.Deadline.Time()) })
	for _, job := range jobs {
		f.list(job.Last)
	}
}

func (f *freezer) listFrozen() {
	p, b := f.p, f.builder
	// Work that went first has left gaps, which the frozen operations may use.
	insertion := Last
	if slices.Contains(f.precedence, beforeFrozen) {
		insertion = Earliest
	}
	last := slices.Repeat([]int32{shop.None}, len(p.Machines))
	var batched []int32
	for _, op := range f.planned {
		if !p.Ops[op].Frozen || f.listed[op] {
			continue
		}
		was := &p.Baseline[op]
		request := Request{Insertion: insertion, Resources: was.Resources, KeepUntil: was.End, NotBefore: was.Start}
		if was.Machine != shop.None {
			batches, previous := p.Machines[was.Machine].BatchCapacity > 0, last[was.Machine]
			switch {
			case previous == shop.None:
			case batches && p.Baseline[previous].Start == was.Start:
				request.Insertion = JoinLast
			case insertion == Earliest:
				request.NotBefore = max(was.Start, b.End[previous])
			}
			if last[was.Machine] = op; batches {
				batched = append(batched, op)
			}
		}
		b.Requests[op] = request
		f.list(op)
	}
	// A frozen batch does not wait for other work to join it.
	for _, op := range batched {
		if b.Start[op] < shop.Never {
			p.Ops[op].Pin = b.Start[op]
		}
	}
}

// advanceViolators moves the jobs that miss a hard limit ahead in the list. It reports whether any could move.
func (f *freezer) advanceViolators(s *shop.Schedule) (advanced bool) {
	p := f.p
	for j := range p.Jobs {
		job := &p.Jobs[j]
		misses := !p.Ops[job.Last].Started && s.End[job.Last] > min(job.Deadline.Time(), shop.Never-1)
		for op := job.First; op <= job.Last; op++ {
			misses = misses || p.Ops[op].Pin != shop.Unpinned && s.Start[op] != p.Ops[op].Pin
			for before := range p.Predecessors(op) {
				misses = misses || !p.Ops[op].Started && s.Start[op]-s.End[before] > p.Ops[before].MaxLag.Time()
			}
		}
		if misses && f.precedence[j] < beforeFrozen {
			f.precedence[j]++
			advanced = true
		}
	}
	return advanced
}

// pin fixes the start and the resources of each operation that has kept its machine and its turn.
func (f *freezer) pin(s *shop.Schedule) Frozen {
	p, frozen := f.p, Frozen{Problem: f.p, Schedule: s}
	latest := make([]shop.Time, len(p.Machines))
	for _, op := range f.planned {
		o, machine := &p.Ops[op], p.Baseline[op].Machine
		if o.Frozen && machine != shop.None && s.Start[op] < latest[machine] {
			s.Choice[op], *o = plannedOption(f.original, op), f.original.Ops[op]
		}
		if !o.Frozen {
			if f.inWindow(op) {
				frozen.Released = append(frozen.Released, op)
			}
			continue
		}
		if o.Pin = s.Start[op]; machine != shop.None {
			latest[machine] = o.Pin
		}
		if needs := slices.Clone(o.NeedsOf(0)); needs != nil {
			for k, resource := range s.ResourcesOf(op) {
				needs[k].Candidates = []int32{resource}
			}
			o.Needs = [][]shop.Need{needs}
		}
	}
	return frozen
}
