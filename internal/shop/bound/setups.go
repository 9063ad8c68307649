package bound

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// pairsToScan is the effort for changeovers, in pairs of families.
const pairsToScan = 16_000_000

// leastSetupTime counts the operations' own setups and, for each family that must visit a machine, the shortest
// changeover that can bring it there.
func leastSetupTime(p *shop.Problem) (total shop.Time) {
	for op := range int32(len(p.Ops)) {
		if !p.Optional(op) {
			total += p.Ops[op].Setup
		}
	}
	if !slices.ContainsFunc(p.Machines, func(m shop.Machine) bool { return m.Setups != nil }) {
		return total
	}
	// visits says for each machine which families may come, and whether they must.
	visits := make([]map[int32]bool, len(p.Machines))
	for i := range p.Machines {
		if p.Machines[i].Setups != nil {
			visits[i] = map[int32]bool{}
		}
	}
	for i := range p.Ops {
		o := &p.Ops[i]
		for _, option := range o.Options {
			if option.Machine != shop.None && visits[option.Machine] != nil {
				// A batch that has started may mix families.
				must := len(o.Options) == 1 && !p.Optional(int32(i)) && (!o.Started || !isOven(p, option.Machine))
				visits[option.Machine][o.Family] = visits[option.Machine][o.Family] || must
			}
		}
	}
	pairsLeft := pairsToScan
	for i, families := range visits {
		if pairs := len(families) * len(families); pairs <= pairsLeft {
			pairsLeft -= pairs
			total += leastSetupTimeOn(&p.Machines[i], families)
		}
	}
	return total
}

func leastSetupTimeOn(m *shop.Machine, families map[int32]bool) shop.Time {
	var total, saving shop.Time
	for to, must := range families {
		if !must {
			continue
		}
		fromStart := m.Setups.Between(m.InitialFamily, to)
		fromOther := shop.Never
		for from := range families {
			if from != to {
				fromOther = min(fromOther, m.Setups.Between(from, to))
			}
			if fromOther == 0 {
				break
			}
		}
		if fromOther == shop.Never {
			return fromStart
		}
		// Only one family can be the machine's first.
		total, saving = total+fromOther, max(saving, fromOther-fromStart)
	}
	return total - saving
}
