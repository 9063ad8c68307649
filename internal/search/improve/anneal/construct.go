package anneal

import (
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
	if counted := countsMoves(p, &t.Goal); counted || p.Baseline != nil && t.Index == 0 {
		if earlier = im.fromBaseline(t); earlier != nil && counted && !im.startsAfresh(t) {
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

// Recombine takes each job whole from one parent, with its machines and about its times.
func (im *Improver) Recombine(x, y *shop.Schedule, t *improve.Task) *shop.Schedule {
	p, child := im.p, x.Clone()
	for _, j := range p.JobOrder() {
		job, parent := &p.Jobs[j], x
		if t.RNG.Chance(inheritedShare) {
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
