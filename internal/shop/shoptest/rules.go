package shoptest

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// The resources of a drawn shop.
const (
	ana int32 = iota
	ben
	crew
	jig
)

// addRules draws the features beyond All, but for the limits, which need a schedule.
func (g *generator) addRules() {
	p := g.p
	if g.Features&Batches != 0 {
		p.Machines[len(p.Machines)-1].BatchCapacity = 2 + g.rng.Int64N(3)
	}
	if g.Features&Needs != 0 {
		p.Resources = []shop.Resource{
			{Name: "ana", Capacity: 1, Skills: []string{"weld", "set"}}, {Name: "ben", Capacity: 1, Skills: []string{"weld"}},
			{Name: "crew", Capacity: 3}, {Name: "jig", Capacity: 1 + g.rng.Int32N(2), Tool: true},
		}
		for i := range p.Resources {
			g.staff(&p.Resources[i])
		}
	}
	for i := range p.Ops {
		op := &p.Ops[i]
		if g.sometimes(OperationReleases, 5) {
			op.Earliest = max(op.Earliest, g.rng.Int64N(g.span/2+1))
		}
		oven := slices.IndexFunc(op.Options, func(o shop.Option) bool { return p.Machines[o.Machine].BatchCapacity > 0 }) >= 0
		if op.Size = 1; oven {
			op.Size += g.rng.Int64N(2)
			continue
		}
		if g.sometimes(OperationSetups, 3) {
			op.Setup = 1 + g.rng.Int64N(2)
		}
		g.addModesAndNeeds(op)
		// It might never fit into the shifts.
		if g.Features&Shifts != 0 && (op.Needs != nil || op.Setup > 0) {
			op.Uninterrupted = false
		}
	}
}

func (g *generator) addModesAndNeeds(op *shop.Operation) {
	if op.HasModes = g.sometimes(Modes, 3); op.HasModes {
		further := shop.Option{Machine: op.Options[0].Machine, Duration: 1 + g.rng.Int64N(g.Longest)}
		if g.rng.IntN(2) == 0 {
			further.Machine = shop.None
		}
		op.Options = slices.Insert(op.Options, g.rng.IntN(len(op.Options)+1), further)
		for i := range op.Options {
			op.Options[i].Mode = int32(i)
		}
	}
	if g.Features&Needs == 0 || g.rng.IntN(4) == 0 {
		return
	}
	needs := g.needs()
	for range op.Options {
		if op.Needs = append(op.Needs, needs); op.HasModes {
			needs = g.needs()
		}
	}
}

// needs draws one or two that some resources can always meet together.
func (g *generator) needs() []shop.Need {
	kinds := []shop.Need{
		{Skill: "weld", Candidates: []int32{ana, ben}, Amount: 1},
		{Skill: "set", Candidates: []int32{ana}, Amount: 1},
		{Candidates: []int32{crew}, Amount: 1 + g.rng.Int32N(2)},
		{Candidates: []int32{jig}, Amount: 1},
	}
	var needs []shop.Need
	for _, kind := range g.rng.Perm(len(kinds))[:1+g.rng.IntN(2)] {
		kinds[kind].SetupOnly = g.sometimes(OperationSetups, 4)
		needs = append(needs, kinds[kind])
	}
	return needs
}

// staff draws a calendar. Shifts leave out at most three hours a day, so they meet every machine's.
func (g *generator) staff(resource *shop.Resource) {
	rules := calendar.Staffing{Capacity: resource.Capacity}
	period := func() calendar.Share {
		start := g.rng.Int64N(g.span)
		return calendar.Share{Span: shop.Span{Start: start, End: start + 1 + g.rng.Int64N(5)}, Amount: 1 + g.rng.Int32N(resource.Capacity)}
	}
	if g.sometimes(Downtime, 6) {
		rules.From = g.rng.Int64N(g.Longest)
	}
	for range 2 {
		if g.sometimes(Downtime, 2) {
			rules.Downtime = append(rules.Downtime, period())
		}
	}
	if g.sometimes(Shifts, 2) {
		_, rules.Wall = autumnClock()
		start, late := g.rng.Int64N(24), 9+g.rng.Int64N(3)
		for day := range shop.Time(7) {
			change := (24*day + start + 12) % rules.Wall.Week
			rules.Shifts = append(rules.Shifts,
				calendar.Share{Span: shop.Span{Start: 24*day + start, End: 24*day + start + 12}, Amount: resource.Capacity},
				calendar.Share{Span: shop.Span{Start: change, End: change + late}, Amount: min(2, resource.Capacity)})
		}
		if g.sometimes(Overtime, 2) {
			rules.Overtime = append(rules.Overtime, period())
		}
	}
	var err error
	if resource.Calendar, resource.Profile, err = rules.Build(calendar.Hours.Calendar); err != nil {
		panic(err)
	}
}

// limit sets maximum lags and deadlines that a schedule keeps, often with nothing to spare.
func (g *generator) limit(s *shop.Schedule) {
	p := g.p
	for op := range int32(len(p.Ops)) {
		if g.sometimes(MaxLags, 3) {
			wait := p.Ops[op].Lag
			for next := range p.Successors(op) {
				wait = max(wait, s.Start[next]-s.End[op])
			}
			p.Ops[op].MaxLag = shop.AtMost(wait + g.rng.Int64N(2)*g.rng.Int64N(4))
		}
	}
	for j := range p.Jobs {
		if job := &p.Jobs[j]; g.sometimes(Deadlines, 3) {
			job.Deadline = shop.AtMost(p.Completion(int32(j), s.End) + g.rng.Int64N(2)*g.rng.Int64N(g.Longest))
		}
	}
}
