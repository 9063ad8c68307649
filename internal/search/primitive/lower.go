package primitive

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Lower restates a problem in primitives. This is the one place where a search's side reads each rule.
func Lower(p *shop.Problem) *Model {
	m := &Model{Problem: p, Steps: make([]Step, len(p.Ops)), Order: p.LinkOrder()}
	scarce := p.ScarceMaterials()
	var work shop.Time
	for op := range int32(len(p.Ops)) {
		m.Steps[op] = lowerOperation(p, op, scarce)
		work += m.LeastWork(op)
	}
	m.MeanWork = max(1, work/int64(len(p.Ops)))
	for _, machine := range p.Machines {
		m.Machines = append(m.Machines, Machine{
			Calendar: machine.Calendar, Setups: machine.Setups, InitialFamily: machine.InitialFamily,
			BatchCapacity: machine.BatchCapacity,
		})
	}
	for _, material := range p.Materials {
		m.Stocks = append(m.Stocks, Stock{material.Stock, material.Receipts, material.LeadTime.Time()})
	}
	m.lowerNeeds()
	m.setLinks(lowerLinks(p))
	for j, closing := range m.Closing {
		for _, op := range closing {
			if !m.Steps[op].Started {
				m.Steps[op].LatestEnd = p.Jobs[j].Deadline.Time()
			}
		}
	}
	m.findTraits()
	return m
}

func lowerOperation(p *shop.Problem, op int32, scarce []bool) Step {
	o := &p.Ops[op]
	ample := func(flow shop.Flow) bool { return !scarce[flow.Material] }
	step := Step{
		Options: o.Options, Earliest: max(o.Earliest, o.Pin), LatestEnd: shop.Never, Setup: o.Setup,
		Teardown: o.Teardown(), Job: o.Job, Family: o.Family, Routes: o.Routes(), Size: o.Size,
		Pinned: o.Pin != shop.Unpinned, Uninterrupted: o.Uninterrupted, Started: o.Started,
		Takes: slices.DeleteFunc(slices.Clone(o.Consumes()), ample),
		Gives: slices.DeleteFunc(slices.Clone(o.Produces()), ample),
	}
	if o.Started {
		step.Earliest = o.Pin
	}
	takesTime := func(option shop.Option) bool { return o.Setup+option.Duration > 0 }
	if !slices.ContainsFunc(o.Options, takesTime) {
		netFlows(step.Takes, step.Gives)
	}
	return step
}

// netFlows leaves of what is taken and given at one instant only the difference.
func netFlows(takes, gives []shop.Flow) {
	for i := range takes {
		for k := range gives {
			if takes[i].Material == gives[k].Material {
				both := min(takes[i].Amount, gives[k].Amount)
				takes[i].Amount, gives[k].Amount = takes[i].Amount-both, gives[k].Amount-both
			}
		}
	}
}

// lowerLinks leaves out the links into work that has started, since the past stands.
func lowerLinks(p *shop.Problem) []Link {
	holdEvents := [...]Event{shop.HoldNone: NoEvent, shop.HoldUntilNextStart: Start, shop.HoldUntilNextEnd: End}
	links := make([]Link, 0, len(p.Ops))
	for link := range p.Links() {
		from, to := &p.Ops[link.From], &p.Ops[link.To]
		if to.Started {
			continue
		}
		links = append(links, Link{
			From: link.From, To: link.To, Least: from.Lag, Most: from.MaxLag.Time(),
			FromRoutes: link.FromRoutes, ToRoutes: link.ToRoutes,
			Part: p.TransferSize(link.From, link.To), Lot: p.Jobs[from.Job].Quantity,
			HoldsUntil: holdEvents[from.HoldsMachine()], Takes: to.TakesMachine(),
		})
	}
	return links
}

// setLinks gives the steps their links, and sets what follows from those.
func (m *Model) setLinks(links []Link) {
	in := groupLinks(links, len(m.Steps), func(link *Link) int32 { return link.To })
	out := groupLinks(links, len(m.Steps), func(link *Link) int32 { return link.From })
	m.Closing = make([][]int32, len(m.Problem.Jobs))
	for op := range int32(len(m.Steps)) {
		step := &m.Steps[op]
		step.In, step.Out = in[op], out[op]
		step.Intricate = len(step.Takes)+len(step.Gives) > 0
		for i := range step.In {
			link := &step.In[i]
			step.Parted = step.Parted || link.Part > 0
			step.Intricate = step.Intricate || link.Part > 0 || link.Ties() || link.FromRoutes|link.ToRoutes != 0
		}
		for i := range step.Out {
			step.Parted = step.Parted || step.Out[i].Part > 0
			step.Holding = step.Holding || step.Out[i].HoldsUntil != NoEvent
		}
		step.Closing = m.canClose(step)
		if step.Closing {
			m.Closing[step.Job] = append(m.Closing[step.Job], op)
		}
	}
}

func groupLinks(links []Link, steps int, stepOf func(*Link) int32) [][]Link {
	counts := make([]int32, steps)
	for i := range links {
		counts[stepOf(&links[i])]++
	}
	groups, room := make([][]Link, steps), make([]Link, len(links))
	for op, count := range counts {
		groups[op], room = room[:0:count], room[count:]
	}
	for i := range links {
		op := stepOf(&links[i])
		groups[op] = append(groups[op], links[i])
	}
	return groups
}

// canClose reports whether, on some route, nothing of its job follows a step.
func (m *Model) canClose(step *Step) bool {
	for route := range m.Problem.Jobs[step.Job].RouteCount() {
		follows := func(link Link) bool { return m.Steps[link.To].Job == step.Job && link.FromRoutes.Has(route) }
		if step.Routes.Has(route) && !slices.ContainsFunc(step.Out, follows) {
			return true
		}
	}
	return false
}

func (m *Model) findTraits() {
	features := m.Problem.Features()
	onMachine := func(option shop.Option) bool { return option.Machine != shop.None }
	m.addTrait(RouteChoices, features.Has(shop.Routes))
	m.addTrait(BatchChoices, features.Has(shop.Batches))
	m.addTrait(Sequences, features.Has(shop.Changeovers))
	m.addTrait(ResourceHolds, features.Has(shop.ResourceNeeds|shop.AttendedChangeovers))
	m.addTrait(StockChanges, features.Has(shop.Materials))
	m.addTrait(Pauses, features.Has(shop.Calendars))
	m.addTrait(Details, features.Has(shop.Handovers|shop.AttendedChangeovers|shop.Replanning))
	m.addTrait(Limits, features.Has(shop.Pins|shop.Deadlines|shop.MaxLags|shop.Materials|shop.MachineHolds|
		shop.ForbiddenChangeovers))
	for op := range m.Steps {
		step := &m.Steps[op]
		m.addTrait(OptionChoices, len(step.Options) > 1)
		m.addTrait(MachineHolds, slices.ContainsFunc(step.Options, onMachine))
		for i := range step.In {
			m.addTrait(Chains, m.Steps[step.In[i].From].Job == step.Job)
			m.addTrait(Ties, step.In[i].Ties())
		}
	}
}

func (m *Model) addTrait(trait Traits, has bool) {
	if has {
		m.Traits |= trait
	}
}
