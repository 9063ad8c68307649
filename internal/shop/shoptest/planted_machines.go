package shoptest

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// queues lists each machine's operations in order, with one for each batch.
func (g *planter) queues() [][]int32 {
	queues := make([][]int32, len(g.p.Machines))
	for _, op := range g.s.Order {
		m := g.p.Option(g.s, op).Machine
		if m != shop.None && (len(queues[m]) == 0 || !g.p.SameBatch(g.s, queues[m][len(queues[m])-1], op)) {
			queues[m] = append(queues[m], op)
		}
	}
	return queues
}

// gapBefore returns the operation before one in a queue or None, and when the machine is free from it.
func (g *planter) gapBefore(queue []int32, i int) (prev int32, free shop.Time) {
	if i == 0 {
		return shop.None, 0
	}
	return queue[i-1], g.p.Freed(g.s, queue[i-1])
}

// hasRoom reports whether a machine is free and changed over in time for an operation of its queue, if there is one.
func (g *planter) hasRoom(machine int32, queue []int32, i int) bool {
	if i == len(queue) {
		return true
	}
	prev, free := g.gapBefore(queue, i)
	return g.p.CalendarOf(machine).Advance(free, g.p.Setup(machine, prev, queue[i])) <= g.p.Held(g.s, queue[i]).Start
}

// tryOnMachines makes a change to every other operation's rules, and keeps it where the machine has room.
func (g *planter) tryOnMachines(change func(rules *shop.OperationRules)) {
	for m, queue := range g.queues() {
		for i, op := range queue {
			if g.mayBake(op) || g.onceIn(2) {
				continue
			}
			o := &g.p.Ops[op]
			before := o.Rules
			change(o.EditRules())
			if !g.hasRoom(int32(m), queue, i) || !g.hasRoom(int32(m), queue, i+1) {
				o.Rules = before
			}
		}
	}
}

func (g *planter) addHolds() {
	g.tryOnMachines(func(rules *shop.OperationRules) { rules.HoldsMachine = shop.Hold(1 + g.rng.IntN(2)) })
	g.tryOnMachines(func(rules *shop.OperationRules) { rules.TakesMachine = true })
}

func (g *planter) addTeardowns() {
	g.tryOnMachines(func(rules *shop.OperationRules) { rules.Teardown = 1 + g.rng.Int64N(3) })
}

// forbidChangeovers keeps the changeovers that the schedule makes, and draws entries for the others anew.
func (g *planter) forbidChangeovers() {
	p := g.p
	families := int32(len(p.Families))
	if families == 0 {
		return
	}
	for m, queue := range g.queues() {
		machine := &p.Machines[m]
		entries := []shop.Changeover{
			{From: shop.None, To: shop.None, Duration: g.rng.Int64N(4)},
			{From: g.rng.Int32N(families), To: shop.None, Duration: g.rng.Int64N(4), Forbidden: g.onceIn(2)},
			{From: shop.None, To: g.rng.Int32N(families), Duration: g.rng.Int64N(4), Forbidden: g.onceIn(2)},
		}
		from := machine.InitialFamily
		for _, op := range queue {
			to := p.Ops[op].Family
			if from != shop.None && to != shop.None {
				duration := machine.Setups.Between(from, to)
				entries = append(entries, shop.Changeover{From: from, To: to, Duration: duration})
			}
			from = to
		}
		machine.Setups = shop.NewSetups(int(families), entries)
	}
}

// attendChangeovers gives changeovers a setter, who is away at some times at which none is made.
func (g *planter) attendChangeovers() {
	p, s := g.p, g.s
	setter := []int32{int32(len(p.Resources))}
	changeovers, load := map[int32]shop.AttendedChangeover{}, make([]int32, g.span)
	for m, queue := range g.queues() {
		machine := &p.Machines[m]
		if machine.Setups == nil || g.onceIn(3) {
			continue
		}
		machine.ChangeoverNeeds = []shop.Need{{Candidates: setter, Amount: 1}}
		for i, op := range queue {
			prev, free := g.gapBefore(queue, i)
			if duration := p.Setup(int32(m), prev, op); duration > 0 {
				start, end := machine.Calendar.Place(free, duration, false)
				changeovers[op] = shop.AttendedChangeover{Start: start, End: end, Resources: setter}
				book(load, shop.Span{Start: start, End: end})
			}
		}
	}
	var away []shop.Span
	for t, taken := range load {
		if taken == 0 && g.onceIn(8) {
			away = append(away, shop.Span{Start: shop.Time(t), End: shop.Time(t) + 1})
		}
	}
	p.Resources = append(p.Resources, shop.Resource{
		Name: "setter", Capacity: max(1, slices.Max(load)), Calendar: calendar.New(0, away),
	})
	if len(changeovers) > 0 {
		s.Changeovers = changeovers
	}
}

func book(load []int32, span shop.Span) {
	for t := span.Start; t < span.End; t++ {
		load[t]++
	}
}

// addHandovers has some operations watched by two crews that take turns, so that one is always there.
func (g *planter) addHandovers() {
	p, s := g.p, g.s
	crews, shift := []int32{int32(len(p.Resources)), int32(len(p.Resources)) + 1}, 3+g.rng.Int64N(8)
	onDuty := func(t shop.Time) int32 { return crews[t/shift%2] }
	handovers, load := map[int32][]shop.Handover{}, make([]int32, g.span)
	for op := range int32(len(p.Ops)) {
		if g.mayBake(op) || g.onceIn(2) {
			continue
		}
		need, crew := int32(len(s.ResourcesOf(op))), onDuty(s.Start[op])
		for _, stint := range p.Stints(s, op) {
			book(load, stint.Span)
			for t := stint.Start; t < stint.End; t++ {
				if onDuty(t) != crew {
					crew = onDuty(t)
					handovers[op] = append(handovers[op], shop.Handover{At: t, Need: need, Resource: crew})
				}
			}
		}
		g.addNeed(op, shop.Need{Skill: "watch", Candidates: crews, Amount: 1, Handover: true}, onDuty(s.Start[op]))
	}
	for i, name := range []string{"early crew", "late crew"} {
		var away []shop.Span
		for t := shift * shop.Time(1-i); t < g.span; t += 2 * shift {
			away = append(away, shop.Span{Start: t, End: t + shift})
		}
		p.Resources = append(p.Resources, shop.Resource{
			Name: name, Skills: []string{"watch"}, Capacity: max(1, slices.Max(load)), Calendar: calendar.New(0, away),
		})
	}
	if len(handovers) > 0 {
		s.Handovers = handovers
	}
}

// addNeed gives every option of an operation a further need.
func (g *planter) addNeed(op int32, need shop.Need, resource int32) {
	o, s := &g.p.Ops[op], g.s
	needs := make([][]shop.Need, len(o.Options))
	for option := range needs {
		needs[option] = append(slices.Clone(o.NeedsOf(int32(option))), need)
	}
	o.Needs = needs
	if s.Resources == nil {
		s.Resources = make([][]int32, len(g.p.Ops))
	}
	s.Resources[op] = append(slices.Clone(s.Resources[op]), resource)
}
