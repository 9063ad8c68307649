package primitive

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// pool is the resources that have one skill.
type pool struct {
	// members is a copy of the need's candidates, which ends up in the order of preference.
	members []int32
	// work is what the shop asks of them together.
	work     float64
	hasTools bool
}

// needLowering shares one pool among all needs with the same candidates.
type needLowering struct {
	*Model
	byFirstCandidate map[*int32]*pool
	pools            []*pool
}

func (m *Model) lowerNeeds() {
	p, l := m.Problem, needLowering{Model: m, byFirstCandidate: map[*int32]*pool{}}
	for op := range p.Ops {
		o := &p.Ops[op]
		if o.Needs == nil {
			continue
		}
		lowered := make([][]Need, len(o.Options))
		for option, needs := range o.Needs {
			for i := range needs {
				work := needs[i].Held(o.Setup, o.Options[option].Duration)
				l.poolOf(&needs[i]).work += float64(work) / float64(len(o.Options))
			}
			if option > 0 && slices.EqualFunc(needs, o.Needs[option-1], sameNeed) {
				lowered[option] = lowered[option-1]
			} else {
				lowered[option] = l.lower(needs)
			}
		}
		m.Steps[op].Needs = lowered
	}
	for machine := range p.Machines {
		m.Machines[machine].ChangeoverNeeds = l.lower(p.Machines[machine].ChangeoverNeeds)
		for i := range m.Machines[machine].ChangeoverNeeds {
			m.Machines[machine].ChangeoverNeeds[i].Relay = false
		}
	}
	l.sortPools()
}

func sameNeed(a, b shop.Need) bool {
	return a.Amount == b.Amount && a.SetupOnly == b.SetupOnly && a.Handover == b.Handover &&
		slices.Equal(a.Candidates, b.Candidates)
}

func (l *needLowering) poolOf(need *shop.Need) *pool {
	known := l.byFirstCandidate[&need.Candidates[0]]
	if known == nil || len(known.members) != len(need.Candidates) {
		known = &pool{members: slices.Clone(need.Candidates)}
		known.hasTools = slices.ContainsFunc(need.Candidates, func(r int32) bool { return l.Problem.Resources[r].Tool })
		l.byFirstCandidate[&need.Candidates[0]] = known
		l.pools = append(l.pools, known)
	}
	return known
}

func (l *needLowering) lower(needs []shop.Need) []Need {
	if len(needs) == 0 {
		return nil
	}
	lowered := make([]Need, len(needs))
	for i := range needs {
		need, pool := &needs[i], l.poolOf(&needs[i])
		choice := len(pool.members) > 1
		// A tool stays with its operation through a pause, so none takes over from another.
		lowered[i] = Need{pool.members, need.Amount, need.SetupOnly, need.Handover && choice && !pool.hasTools}
		l.addTrait(ResourceChoices, choice)
	}
	return lowered
}

// sortPools puts first the resources that other work wants least.
func (l *needLowering) sortPools() {
	wanted := make([]float64, len(l.Problem.Resources))
	for _, pool := range l.pools {
		for _, r := range pool.members {
			wanted[r] += pool.work / float64(len(pool.members))
		}
	}
	for _, pool := range l.pools {
		slices.SortStableFunc(pool.members, func(a, b int32) int { return cmp.Compare(wanted[a], wanted[b]) })
	}
}
