package shop

import "slices"

// leastSetupTime counts, for each family that must visit a machine, the shortest changeover that can bring it there.
func (p *Problem) leastSetupTime() Time {
	if !slices.ContainsFunc(p.Machines, func(m Machine) bool { return m.Setups != nil }) {
		return 0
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
			if families := visits[option.Machine]; families != nil {
				families[o.Family] = families[o.Family] || len(o.Options) == 1
			}
		}
	}
	var total Time
	for i, families := range visits {
		total += p.Machines[i].leastSetupTime(families)
	}
	return total
}

func (m *Machine) leastSetupTime(families map[int32]bool) Time {
	var total, saving Time
	for to, must := range families {
		if !must {
			continue
		}
		fromStart := m.Setups.Between(m.InitialFamily, to)
		fromOther := Never
		for from := range families {
			if from != to {
				fromOther = min(fromOther, m.Setups.Between(from, to))
			}
			if fromOther == 0 {
				break
			}
		}
		if fromOther == Never {
			return fromStart
		}
		// Only one family can be the machine's first.
		total, saving = total+fromOther, max(saving, fromOther-fromStart)
	}
	return total - saving
}
