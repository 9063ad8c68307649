package timetable

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search/primitive"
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
// its planned start or as soon after as can be, and pins them there. That rules out the routes which lack them. Work
// with a hard limit goes before them where it must. Freeze reports false where it finds no schedule within those.
func Freeze(p *shop.Problem, until shop.Time) (Frozen, bool) {
	f := freezer{original: p, until: until, precedence: make([]precedence, len(p.Jobs)), routes: EarlierPlan(p).Routes}
	for range mostFreezeAttempts {
		s := f.build()
		if f.p.Violation(s) == 0 {
			return f.pin(s), true
		}
		if !f.advanceViolators() {
			break
		}
	}
	return Frozen{}, false
}

type freezer struct {
	original   *shop.Problem
	until      shop.Time
	precedence []precedence
	routes     []int32

	// Each attempt has a problem and a builder of its own.
	p       *shop.Problem
	builder *Builder
	earlier *Plan
	// planned lists the operations in the earlier plan's order, and then the new ones.
	planned []int32
}

func (f *freezer) inWindow(op int32) bool {
	was := &f.original.Baseline[op]
	return f.original.Ops[op].Pin == shop.Unpinned && was.Planned() && was.Start < f.until
}

// narrow leaves an operation its planned option, unless that machine is down to the window's end and there is another.
func (f *freezer) narrow(op int32) {
	o, was, option := &f.p.Ops[op], &f.p.Baseline[op], PlannedOption(f.p, op)
	rest := shop.Span{Start: max(was.Start, f.p.Now), End: f.until}
	calendar := f.p.CalendarOf(was.Machine)
	down := calendar.ClosedIn(rest) && calendar.Stretch(rest.Start).Start >= rest.End
	elsewhere := func(other shop.Option) bool { return other.Machine != was.Machine }
	if option == shop.None || down && slices.ContainsFunc(o.Options, elsewhere) {
		return
	}
	o.Frozen, o.Options = true, o.Options[option:][:1:1]
	if o.Needs != nil {
		o.Needs = o.Needs[option:][:1:1]
	}
}

func (f *freezer) build() *shop.Schedule {
	f.p = new(*f.original)
	f.p.Ops, f.p.Jobs = slices.Clone(f.p.Ops), slices.Clone(f.p.Jobs)
	for op := range int32(len(f.p.Ops)) {
		o := &f.p.Ops[op]
		if f.inWindow(op) && f.precedence[o.Job] != beforeFrozen && o.Routes().Has(f.routes[o.Job]) {
			f.narrow(op)
		}
	}
	f.requestEarlierPlan()
	f.appendJobs(beforeFrozen)
	f.appendWindow()
	f.appendJobs(behindFrozen)
	for i, op := range f.planned {
		f.builder.replayOrAppend(f.earlier, op, f.planned[i+1:])
	}
	return f.builder.Schedule()
}

func (f *freezer) requestEarlierPlan() {
	m, s := primitive.Lower(f.p), EarlierPlan(f.p)
	b := NewBuilder(m)
	s.Routes = f.routes
	f.builder, f.earlier = b, NewPlan(m)
	f.planned = f.earlier.Load(s)
	copy(b.Routes, f.routes)
	b.Rechoice = OtherOptions
	// Work that goes first leaves gaps, which the frozen operations may use.
	gaps := slices.Contains(f.precedence, beforeFrozen)
	for op := range int32(len(m.Steps)) {
		request, frozen := Any, f.p.Ops[op].Frozen
		if s.Choice[op] != shop.None && (frozen || f.precedence[m.Steps[op].Job] == inPlannedOrder) {
			request = f.earlier.Keep(op)
			request.NotBefore, request.Lookback = s.Start[op], FarLookback
		}
		if frozen && !gaps {
			request.Lookback = 0
		}
		// A frozen batch does not wait for other work to join it.
		request.rigid = !frozen && !m.Steps[op].Pinned
		b.Requests[op] = request
	}
	b.Reset()
}

func (f *freezer) appendJobs(wanted precedence) {
	var jobs []*shop.Job
	for j := range f.p.Jobs {
		if f.precedence[j] == wanted {
			jobs = append(jobs, &f.p.Jobs[j])
		}
	}
	slices.SortStableFunc(jobs, func(a, b *shop.Job) int { return cmp.Compare(a.Deadline.Time(), b.Deadline.Time()) })
	for _, job := range jobs {
		for op := job.First; op <= job.Last; op++ {
			f.builder.Append(op, f.planned)
		}
	}
}

// appendWindow places the frozen operations, each behind the one before it on its machine, and the pinned among them.
func (f *freezer) appendWindow() {
	b := f.builder
	last := slices.Repeat([]int32{shop.None}, len(b.Machines))
	for i, op := range f.planned {
		was, frozen := &f.earlier.Bookings[op], f.p.Ops[op].Frozen
		if !frozen && (!b.Steps[op].Pinned || was.Option == shop.None || was.Start >= f.until) {
			continue
		}
		notBefore := was.Start
		if frozen && was.Machine != shop.None {
			notBefore = max(notBefore, f.turnFrom(op, last[was.Machine]))
			last[was.Machine] = op
		}
		if notBefore > was.Start {
			b.Requests[op].NotBefore = notBefore
			b.Append(op, f.planned[i+1:])
		} else {
			b.replayOrAppend(f.earlier, op, f.planned[i+1:])
		}
	}
}

// turnFrom returns when an operation may start behind the frozen one before it, or None, or in a batch with that.
func (f *freezer) turnFrom(op, previous int32) shop.Time {
	switch {
	case previous == shop.None:
		return 0
	case f.earlier.Bookings[op].Joined && f.earlier.Bookings[previous].Start == f.earlier.Bookings[op].Start:
		return f.builder.Bookings[previous].Start
	}
	return f.builder.Bookings[previous].End
}

// advanceViolators moves the jobs that miss a hard limit ahead in the list, and those that lead it already to another
// route. It reports whether any has changed.
func (f *freezer) advanceViolators() (changed bool) {
	b := f.builder
	misses := func(booking Booking) bool { return booking.Missed > 0 || booking.End >= shop.Never }
	for j, job := range f.p.Jobs {
		if !slices.ContainsFunc(b.Bookings[job.First:job.Last+1], misses) {
			continue
		}
		if f.precedence[j] < beforeFrozen {
			f.precedence[j]++
			changed = true
		} else if open := b.OpenRoutes(int32(j)); len(open) > 1 {
			f.routes[j] = open[(slices.Index(open, f.routes[j])+1)%len(open)]
			changed = true
		}
	}
	return changed
}

// pin fixes the start and the people of each operation that has kept its machine and its turn.
func (f *freezer) pin(s *shop.Schedule) Frozen {
	p, frozen := f.p, Frozen{Problem: f.p, Schedule: s}
	latest := make([]shop.Time, len(p.Machines))
	for _, op := range f.planned {
		o, machine := &p.Ops[op], p.Baseline[op].Machine
		if o.Frozen && machine != shop.None && s.Start[op] < latest[machine] {
			s.Choice[op], *o = PlannedOption(f.original, op), f.original.Ops[op]
		}
		if !o.Frozen {
			if f.inWindow(op) {
				frozen.Released = append(frozen.Released, op)
			}
			continue
		}
		o.Pin = s.Start[op]
		if machine != shop.None {
			latest[machine] = o.Pin
		}
		if job := &p.Jobs[o.Job]; p.Optional(op) {
			job.OpenRoutes = job.Open() & o.Routes()
		}
		keepResources(o, s.ResourcesOf(op), s.Handovers[op])
	}
	return frozen
}

// keepResources leaves each need of an operation with one option only those who meet it.
func keepResources(o *shop.Operation, resources []int32, handovers []shop.Handover) {
	needs := slices.Clone(o.NeedsOf(0))
	if needs == nil {
		return
	}
	for k, resource := range resources {
		people := []int32{resource}
		for _, handover := range handovers {
			if int(handover.Need) == k {
				people = append(people, handover.Resource)
			}
		}
		slices.Sort(people)
		needs[k].Candidates = slices.Compact(people)
	}
	o.Needs = [][]shop.Need{needs}
}

// replayOrAppend gives an operation its very place in a plan where it can, and else what its request asks for.
func (b *Builder) replayOrAppend(plan *Plan, op int32, upcoming []int32) {
	length := len(b.list)
	if b.states[op] != booked && (plan.Bookings[op].Option == shop.None || !b.Replay(plan, op)) {
		b.unplace(length)
		b.Append(op, upcoming)
	}
}
