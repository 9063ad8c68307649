package verify

import (
	"fmt"
	"iter"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// mostSteps bounds the walk through one task's time, which a schedule may claim to be of any length.
const mostSteps = 50 * calendar.MostPauses

// task is work that pauses with its machine and its people: an operation, or the changeover before one.
type task struct {
	// op gets the blame, in words that begin with subject.
	op      int32
	subject string
	// Span is what the schedule claims.
	shop.Span
	machine         int32
	setup, duration shop.Time
	needs           []shop.Need
	resources       []int32
	handovers       []shop.Handover
}

func (v *verifier) taskOf(op int32) task {
	o, option := &v.p.Ops[op], v.p.Option(v.s, op)
	w := task{
		op: op, Span: shop.Span{Start: v.s.Start[op], End: v.s.End[op]}, machine: option.Machine,
		setup: o.Setup, duration: option.Duration,
		needs: o.NeedsOf(v.s.Choice[op]), resources: v.s.ResourcesOf(op), handovers: v.s.Handovers[op],
	}
	if o.Started {
		// It works whenever it can until its end.
		w.duration = shop.Never
	}
	return w
}

// workWithNeeds checks an operation's times, and notes what it takes.
func (v *verifier) workWithNeeds(op int32) {
	p, o, w := v.p, &v.p.Ops[op], v.taskOf(op)
	switch work := w.setup + w.duration; {
	case !v.needsMet(&w):
	case o.Started:
		v.endsAsClaimed(&w)
	case !v.mayHandOver(&w):
	case work == 0:
		v.work(op, false)
	case !v.startsWorking(&w):
	case !v.endsAsClaimed(&w):
		v.wrongEnd(op)
	case o.Uninterrupted && w.End-w.Start != work:
		v.fault(op, "is uninterrupted, but its machine or a resource pauses between %s and %s",
			p.When(w.Start), p.When(w.End))
	}
}

// needsMet checks that each need has a resource that can meet it.
func (v *verifier) needsMet(w *task) bool {
	started := v.p.Ops[w.op].Started
	if len(w.needs) != len(w.resources) {
		if !started || len(w.resources) > 0 {
			v.fault(w.op, "%shas %d needs, and names %d resources", w.subject, len(w.needs), len(w.resources))
		}
		return false
	}
	for i := 0; i < len(w.needs) && !started; i++ {
		if !v.meets(w, i, w.resources[i]) {
			return false
		}
	}
	return true
}

func (v *verifier) meets(w *task, need int, resource int32) bool {
	_, can := slices.BinarySearch(w.needs[need].Candidates, resource)
	if !can {
		whose := "its "
		if w.subject != "" {
			whose = "its changeover's "
		}
		v.fault(w.op, "resource %q cannot meet %sneed for %s",
			v.p.Resources[resource].Name, whose, v.p.NeedLabel(&w.needs[need]))
	}
	return can
}

// mayHandOver checks what can be said of handovers without following the work.
func (v *verifier) mayHandOver(w *task) bool {
	earliest := w.Start + 1
	for _, h := range w.handovers {
		switch {
		case !w.needs[h.Need].Handover:
			v.fault(w.op, "hands over its need for %s, which has no `handover`", v.p.NeedLabel(&w.needs[h.Need]))
		case h.At < earliest || h.At >= w.End:
			v.fault(w.op, "is handed over at %s, which is not within its work, or out of order",
				v.p.When(max(0, min(h.At, w.End))))
		case v.meets(w, int(h.Need), h.Resource):
			earliest = h.At
			continue
		}
		return false
	}
	return true
}

// idler returns who keeps a task from working at t: its machine, one of the resources, or neither (None).
// That does not change before until.
func (v *verifier) idler(
	w *task, resources []int32, t shop.Time, settingUp bool,
) (machine, resource int32, until shop.Time) {
	works, until := v.clock.works(v.p.CalendarOf(w.machine), t)
	if !works {
		return w.machine, shop.None, until
	}
	for i := range w.needs {
		if settingUp || !w.needs[i].SetupOnly {
			amount, steady := v.there(resources[i], t)
			if amount == 0 {
				return shop.None, resources[i], steady
			}
			until = min(until, steady)
		}
	}
	return shop.None, shop.None, until
}

func (v *verifier) startsWorking(w *task) bool {
	var idler string
	switch machine, resource, _ := v.idler(w, w.resources, w.Start, w.setup > 0); {
	case machine != shop.None:
		idler = fmt.Sprintf("machine %q", v.p.Machines[machine].Name)
	case resource != shop.None:
		idler = fmt.Sprintf("resource %q", v.p.Resources[resource].Name)
	default:
		return true
	}
	v.fault(w.op, "%sstarts at %s, when %s does not work", w.subject, v.p.When(w.Start), idler)
	return false
}

// step is a span of a task in which nothing changes.
type step struct {
	shop.Span
	working, settingUp bool
	resources          []int32
	// handovers are those at its start.
	handovers []shop.Handover
}

// steps follows a task from its start until it has done its work or reached its claimed end.
func (v *verifier) steps(w *task) iter.Seq[step] {
	return func(yield func(step) bool) {
		t, worked, resources, handovers := w.Start, shop.Time(0), w.resources, w.handovers
		for count := 0; t < w.End && worked < w.setup+w.duration && count < mostSteps; count++ {
			due := 0
			for ; due < len(handovers) && handovers[due].At <= t; due++ {
				resources = slices.Clone(resources)
				resources[handovers[due].Need] = handovers[due].Resource
			}
			next := step{settingUp: worked < w.setup, resources: resources, handovers: handovers[:due]}
			handovers = handovers[due:]
			machine, resource, until := v.idler(w, resources, t, next.settingUp)
			next.working = machine == shop.None && resource == shop.None
			until = min(until, w.End)
			if len(handovers) > 0 {
				until = min(until, handovers[0].At)
			}
			if next.working {
				left := w.setup + w.duration - worked
				if next.settingUp {
					left = w.setup - worked
				}
				until = min(until, t+left)
				worked += until - t
			}
			next.Span, t = shop.Span{Start: t, End: until}, until
			if !yield(next) {
				return
			}
		}
	}
}

// endsAsClaimed follows a task, notes its holds and checks its handovers. It reports whether the work fills its span.
func (v *verifier) endsAsClaimed(w *task) bool {
	var last step
	var worked shop.Time
	for step := range v.steps(w) {
		if !v.p.Ops[w.op].Started {
			v.handovers(w, &last, &step)
		}
		if step.working {
			worked += step.End - step.Start
		}
		// A changeover may have begun in the past, which stands.
		span := shop.Span{Start: max(step.Start, v.p.Now), End: step.End}
		for i := 0; i < len(w.needs) && span.Start < span.End; i++ {
			resource := step.resources[i]
			if (step.settingUp || !w.needs[i].SetupOnly) && (step.working || v.p.Resources[resource].Tool) {
				v.holds[resource] = append(v.holds[resource], hold{span, w.op, w.needs[i].Amount})
			}
		}
		last = step
	}
	return worked == w.setup+w.duration && last.End == w.End
}

// handovers checks those between two steps: work goes on at once, and the person has stopped or the work had paused.
func (v *verifier) handovers(w *task, before, after *step) {
	if len(after.handovers) == 0 {
		return
	}
	p, resources := v.p, slices.Clone(before.resources)
	for _, h := range after.handovers {
		leaving := resources[h.Need]
		resources[h.Need] = h.Resource
		switch there, _ := v.there(leaving, h.At); {
		case !after.working || w.needs[h.Need].SetupOnly && !after.settingUp:
			v.fault(w.op, "is handed over to %q at %s, when it does not work with that need",
				p.Resources[h.Resource].Name, p.When(h.At))
		case before.working && there > 0:
			v.fault(w.op, "is handed over at %s, in the middle of the work of %q",
				p.When(h.At), p.Resources[leaving].Name)
		}
	}
}
