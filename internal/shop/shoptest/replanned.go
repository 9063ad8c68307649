package shoptest

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Replanned returns the problem as it stands at an instant, if all has gone by a valid plan. The plan is its baseline.
func Replanned(earlier *shop.Problem, plan *shop.Schedule, now shop.Time) *shop.Problem {
	p := new(*earlier)
	p.Ops, p.Jobs, p.Materials = slices.Clone(p.Ops), slices.Clone(p.Jobs), slices.Clone(p.Materials)
	p.Now, p.Baseline = now, make([]shop.Placement, len(p.Ops))
	for op := range int32(len(p.Ops)) {
		p.Baseline[op] = placementOf(earlier, plan, op)
		o := &p.Ops[op]
		if plan.Choice[op] == shop.None || plan.Start[op] >= now {
			o.Earliest = max(o.Earliest, now)
			continue
		}
		o.Started, o.Pin = true, plan.Start[op]
		keepOption(p, plan, op)
		takeStock(p, op)
		for next := range p.Successors(op) {
			if p.Ops[next].TakesMachine() && plan.Choice[next] != shop.None {
				keepOption(p, plan, next)
			}
		}
	}
	for m := range p.Materials {
		material := &p.Materials[m]
		for len(material.Receipts) > 0 && material.Receipts[0].At <= now {
			material.Stock, material.Receipts = material.Stock+material.Receipts[0].Amount, material.Receipts[1:]
		}
		material.Stock = max(0, material.Stock)
	}
	p.IndexLinks()
	return p
}

func placementOf(p *shop.Problem, plan *shop.Schedule, op int32) shop.Placement {
	if plan.Choice[op] == shop.None {
		return shop.Placement{Machine: shop.None}
	}
	option := p.Option(plan, op)
	was := shop.Placement{
		Machine: option.Machine, Outside: option.Machine == shop.None, Mode: option.Mode, Start: plan.Start[op],
		End: plan.End[op], PlannedEnd: plan.End[op], Resources: plan.ResourcesOf(op), Handovers: plan.Handovers[op],
	}
	if changeover, attended := plan.Changeovers[op]; attended {
		was.Changeover = &changeover
	}
	return was
}

// keepOption leaves an operation only its planned option, and its job the routes that have it.
func keepOption(p *shop.Problem, plan *shop.Schedule, op int32) {
	o := &p.Ops[op]
	if len(o.Options) > 1 {
		o.Options, o.Needs = slices.Clone(o.Options), slices.Clone(o.Needs)
		o.KeepOptions(func(option int32) bool { return option == plan.Choice[op] })
	}
	if job := &p.Jobs[o.Job]; o.Routes() != 0 {
		job.OpenRoutes = job.Open() & o.Routes()
	}
}

// takeStock counts in the stock what a started operation has taken, and given if it is done.
func takeStock(p *shop.Problem, op int32) {
	rules := p.Ops[op].EditRules()
	for _, flow := range rules.Consumes {
		p.Materials[flow.Material].Stock -= flow.Amount
	}
	rules.Consumes = nil
	if p.Baseline[op].End <= p.Now {
		for _, flow := range rules.Produces {
			p.Materials[flow.Material].Stock += flow.Amount
		}
		rules.Produces = nil
	}
}
