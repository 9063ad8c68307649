package anneal

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/decode"
	"github.com/jobshop-operator/jobshop/internal/search/dispatch"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// randomStarts is the number of operations up to which a founder may be a random schedule.
const randomStarts = 200

// Construct starts from the earlier plan or the best priority rule, and later from any rule or a random order.
func (im *Improver) Construct(t *improve.Task) *shop.Schedule {
	p, rng := im.p, t.RNG
	var earlier *shop.Schedule
	if p.Baseline != nil && (t.Index == 0 || countsMoves(p, &t.Goal) && (t.Goal.FewestMoved || t.Index%2 == 0)) {
		if earlier = im.followBaseline(t); earlier != nil && (t.Index > 0 || countsMoves(p, &t.Goal)) {
			return earlier
		}
	}
	switch {
	case t.Index == 0 || len(p.Ops) > improve.LargeShop:
		return im.bestRule(t, earlier)
	case len(p.Ops) > randomStarts || rng.IntN(2) == 0:
		return dispatch.Build(im.complete, dispatch.Rules[rng.IntN(len(dispatch.Rules))], rng)
	}
	jobs, choices := make([]int32, len(p.Ops)), make([]int32, len(p.Ops))
	for op := range p.Ops {
		jobs[op], choices[op] = p.Ops[op].Job, int32(rng.IntN(len(p.Ops[op].Options)))
	}
	search.Shuffle(rng, jobs)
	return decode.NewSequence(im.complete).Decode(jobs, choices)
}

// bestRule returns the best of the priority rules' schedules and the given one, which may be nil.
func (im *Improver) bestRule(t *improve.Task, best *shop.Schedule) *shop.Schedule {
	var bestScore search.Score
	if best != nil {
		t.Offer(best)
		bestScore = search.Evaluate(im.p, best)
	}
	d := dispatch.New(im.complete)
	for _, rule := range dispatch.RulesFor(im.p, t.Goal.Objective) {
		if best != nil && (t.Expired() || t.Goal.Reached(&bestScore)) {
			break
		}
		s := d.Build(rule, t.RNG)
		if score := search.Evaluate(im.p, s); best == nil || t.Goal.Compare(&score, &bestScore) < 0 {
			best, bestScore = s.Clone(), score
		}
	}
	return best
}

// followBaseline returns the schedule that keeps the baseline's machines and order, and starts nothing earlier than
// it did. New operations queue up at their first chance. It returns nil where an operation finds no time.
func (im *Improver) followBaseline(t *improve.Task) *shop.Schedule {
	p, g := im.p, im.annealers.Get(t.Thread).graph
	n := len(p.Ops)
	s := &shop.Schedule{Order: make([]int32, 0, n), Choice: make([]int32, n), Start: make([]shop.Time, n), End: make([]shop.Time, n)}
	for _, job := range p.JobOrder() {
		for op := p.Jobs[job].First; op <= p.Jobs[job].Last; op++ {
			o, was := &p.Ops[op], &p.Baseline[op]
			if s.Choice[op] = o.OptionOn(was.Machine); s.Choice[op] == none || !was.Planned() {
				shortest := o.Shortest()
				s.Choice[op] = int32(slices.IndexFunc(o.Options, func(x shop.Option) bool { return x.Duration == shortest }))
			}
			s.Start[op] = max(p.Ready(op, s.End), o.Pin)
			if was.Planned() && o.Pin == shop.Unpinned {
				s.Start[op] = max(s.Start[op], was.Start)
			}
			s.End[op] = s.Start[op] + g.options[op][s.Choice[op]].work
			if o.Started {
				s.Start[op], s.End[op] = was.Start, was.End
			}
			s.Order = append(s.Order, op)
		}
	}
	slices.SortStableFunc(s.Order, func(a, b int32) int {
		return cmp.Or(cmp.Compare(s.Start[a], s.Start[b]), cmp.Compare(s.End[a], s.End[b]))
	})
	if g.fillGaps = false; !g.load(s, true) {
		return nil
	}
	return g.Clone()
}

// Recombine takes each job whole from one parent, with its machines and about its times.
func (im *Improver) Recombine(x, y *shop.Schedule, t *improve.Task) *shop.Schedule {
	p, child := im.p, x.Clone()
	share := inheritedShare
	for _, j := range p.JobOrder() {
		job, parent := &p.Jobs[j], x
		if t.RNG.Chance(share) {
			parent = y
		}
		var ready shop.Time
		for _, part := range job.After {
			ready = max(ready, child.Start[p.Jobs[part].Last])
		}
		for op := job.First; op <= job.Last; op++ {
			child.Choice[op], child.Start[op] = parent.Choice[op], max(ready, parent.Start[op])
		}
	}
	im.annealers.Get(t.Thread).sorter.Sort(child.Order, func(op int32) shop.Time { return child.Start[op] })
	return child
}

// inheritedShare is the share of an offspring's jobs that come from its second parent.
const inheritedShare = 0.5
