package rich

import (
	"cmp"
	"math"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// unlimited is a limit that every value keeps.
const unlimited = math.MaxInt64

// score is what a schedule achieves.
type score struct {
	values   objective.Values
	pinDelay shop.Time
	moved    int
}

// goal is what one child is improved towards: the least value of the lead objective within limits on the others.
type goal struct {
	lead   objective.Objective
	limits objective.Values
	// weights price each tick of the objectives that are sums, and penalties each tick beyond a limit. The two
	// objectives that are maxima have no weight: each job or machine beyond the limit pays the penalty, and as a
	// lead their limit tightens whenever it is met. That slopes the plateaus which a maximum has.
	weights, penalties [objective.Count]float64
	// firm raises the penalties for as long as a limit is broken.
	firm bool
	// settle puts moving few operations of the baseline ahead of the lead.
	settle bool
}

func isMaximum(o objective.Objective) bool {
	return o == objective.Makespan || o == objective.MaxWorkload
}

// excess prices how far a score is beyond the limits on the objectives other than the lead.
func (g *goal) excess(s *score) float64 {
	excess := 0.0
	for o, limit := range g.limits {
		if s.values[o] > limit && (objective.Objective(o) != g.lead || g.settle) {
			excess += product(g.penalties[o], s.values[o]-limit)
		}
	}
	return excess
}

// compare ranks two scores, the better first.
func (g *goal) compare(a, b *score) int {
	if order := cmp.Or(cmp.Compare(a.pinDelay, b.pinDelay), cmp.Compare(g.excess(a), g.excess(b))); order != 0 {
		return order
	}
	return cmp.Or(
		cmp.Compare(a.values[g.lead], b.values[g.lead]),
		cmp.Compare(a.moved, b.moved),
		cmp.Compare(a.values[objective.Makespan], b.values[objective.Makespan]),
		cmp.Compare(a.values[objective.TotalWorkload], b.values[objective.TotalWorkload]),
	)
}

// scales holds, for each objective, the change that counts as large for one move. Costs and temperatures are in
// these units, so that they mean the same in every shop.
type scales [objective.Count]float64

// scalesOf takes the number of late jobs from a good schedule.
func scalesOf(p *shop.Problem, s *shop.Schedule) scales {
	var work, setups, changeovers, weights, dated, late int64
	for i := range p.Ops {
		work += p.Ops[i].Shortest()
		for _, option := range p.Ops[i].Options {
			// The operations of a few other jobs stand for all that may come before this one.
			for step := 1; step <= 3; step++ {
				other := (i + step*len(p.Ops)/4) % len(p.Ops)
				if setup := p.Setup(option.Machine, int32(other), int32(i)); setup > 0 {
					setups, changeovers = setups+setup, changeovers+1
				}
			}
		}
	}
	for i := range p.Jobs {
		if job := &p.Jobs[i]; job.Due < shop.Never && job.Weight > 0 {
			weights, dated = weights+job.Weight, dated+1
			late += int64(count(s.End[job.Last] > job.Due))
		}
	}
	mean := func(sum, count int64) float64 { return max(1, float64(sum)/float64(max(1, count))) }
	step := mean(work+setups/max(1, changeovers)*min(changeovers, int64(len(p.Ops)))/4, int64(len(p.Ops)))
	// A delay passes on to each job whose critical path it lies on, and such a path covers about this share of the shop.
	path := 0.5/float64(len(p.Machines)) + 0.75/float64(len(p.Jobs))
	reach := func(jobs int64) float64 { return max(1, 2.5*product(path, jobs)) }
	return scales{
		objective.Makespan:          step / 2,
		objective.WeightedTardiness: step * mean(weights, dated) * reach(late),
		objective.TotalFlowTime:     step * reach(int64(len(p.Jobs))),
		objective.TotalSetupTime:    mean(setups, changeovers) / 2,
		objective.TotalWorkload:     step / 2,
		objective.MaxWorkload:       step / 2,
	}
}

// toward returns the goal of minimising one objective with no limit on the others.
func (s *scales) toward(lead objective.Objective) goal {
	g := goal{lead: lead}
	for o := range g.limits {
		g.limits[o], g.penalties[o] = unlimited, 1/s[o]
	}
	if !isMaximum(lead) {
		g.weights[lead] = 1 / s[lead]
	}
	return g
}
