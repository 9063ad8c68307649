package dispatch

import (
	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// chooseRoutes gives one job after another the route on which it would end first, behind the work of those before it.
func (d *nonDelay) chooseRoutes() {
	b := d.builder
	if !b.Traits.Has(primitive.RouteChoices) {
		return
	}
	loads := make([]shop.Time, len(b.Machines))
	for j := range int32(len(d.p.Jobs)) {
		open, soonest := b.OpenRoutes(j), shop.Never
		if d.anyRoute {
			b.Routes[j] = open[d.rng.IntN(len(open))]
			continue
		}
		for _, route := range open {
			if end := d.estimateEnd(j, route, loads); end < soonest {
				b.Routes[j], soonest = route, end
			}
		}
		for op := d.p.Jobs[j].First; op <= d.p.Jobs[j].Last; op++ {
			if option, _ := d.leastLoaded(op, 0, loads); b.OnRoute(op, b.Routes) && option.Machine != shop.None {
				loads[option.Machine] += b.Steps[op].Setup + option.Duration
			}
		}
	}
}

func (d *nonDelay) estimateEnd(job, route int32, loads []shop.Time) (end shop.Time) {
	for op := d.p.Jobs[job].First; op <= d.p.Jobs[job].Last; op++ {
		if d.builder.Steps[op].Routes.Has(route) {
			_, end = d.leastLoaded(op, end, loads)
		}
	}
	return end
}

// leastLoaded returns the option on which an operation ends first behind the machines' loads, and that end.
func (d *nonDelay) leastLoaded(op int32, ready shop.Time, loads []shop.Time) (best shop.Option, bestEnd shop.Time) {
	step := &d.builder.Steps[op]
	best, bestEnd = step.Options[0], shop.Never
	for _, option := range step.Options {
		start := ready
		if option.Machine != shop.None {
			start = max(start, loads[option.Machine])
		}
		if end := start + step.Setup + option.Duration; end < bestEnd {
			best, bestEnd = option, end
		}
	}
	return best, bestEnd
}
