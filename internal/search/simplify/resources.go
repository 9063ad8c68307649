package simplify

import (
	"reflect"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// dropAmpleNeeds meets, once and for all, each need with a candidate that is never short, and none that causes a pause.
func (m *optionMapping) dropAmpleNeeds() {
	p := m.simple
	ample, hours := ampleResources(p), calendarClasses{}
	for op := range p.Ops {
		o := &p.Ops[op]
		if o.Needs == nil {
			continue
		}
		left, anyLeft := make([][]shop.Need, len(o.Options)), false
		for choice, option := range o.Options {
			pauses := func(r int32) bool {
				own := p.Resources[r].Calendar
				return own != nil && !hours.same(own, p.CalendarOf(option.Machine))
			}
			for i, need := range o.Needs[choice] {
				at := slices.IndexFunc(need.Candidates, func(r int32) bool { return ample[r] })
				if at >= 0 && !slices.ContainsFunc(need.Candidates, pauses) {
					m.sources[op][choice].resources[i] = need.Candidates[at]
				} else {
					left[choice], anyLeft = append(left[choice], need), true
				}
			}
		}
		if o.Needs = nil; anyLeft {
			o.Needs = left
		}
	}
}

// ampleResources reports which resources are enough for all who could want them at once. The operations of one job
// never overlap, and neither do those of one machine.
func ampleResources(p *shop.Problem) []bool {
	byJob := peakDemand(p, func(o *shop.Operation, _ shop.Option) int32 { return o.Job })
	byMachine := peakDemand(p, func(o *shop.Operation, option shop.Option) int32 {
		if option.Machine == shop.None {
			return ^o.Job
		}
		return option.Machine
	})
	ample := make([]bool, len(p.Resources))
	for r := range ample {
		ample[r] = p.Resources[r].Profile == nil && min(byJob[r], byMachine[r]) <= int64(p.Resources[r].Capacity)
	}
	return ample
}

// peakDemand sums, for each resource, the most that one option of each group could take of it.
func peakDemand(p *shop.Problem, groupOf func(*shop.Operation, shop.Option) int32) []int64 {
	type use struct{ group, resource int32 }
	most := map[use]int64{}
	peak, taken := make([]int64, len(p.Resources)), make([]int64, len(p.Resources))
	for op := range p.Ops {
		o := &p.Ops[op]
		for choice, needs := range o.Needs {
			group := groupOf(o, o.Options[choice])
			for _, need := range needs {
				for _, r := range need.Candidates {
					// A resource that is short already needs no more counting.
					if taken[r] += int64(need.Amount); peak[r] <= int64(p.Resources[r].Capacity) {
						rise := max(0, taken[r]-most[use{group, r}])
						most[use{group, r}] += rise
						peak[r] += rise
					}
				}
			}
			for _, need := range needs {
				for _, r := range need.Candidates {
					taken[r] = 0
				}
			}
		}
	}
	return peak
}

// resourcesActAsMachines reports whether every need that is left is all that its option takes: one whole resource,
// throughout, and no machine.
func (m *optionMapping) resourcesActAsMachines() bool {
	p := m.simple
	for op := range p.Ops {
		o := &p.Ops[op]
		for choice, needs := range o.Needs {
			if len(needs) == 0 {
				continue
			}
			option := o.Options[choice]
			// Work that takes no time waits for a machine, but not for a resource.
			if len(needs) > 1 || option.Machine != shop.None || option.Duration+o.Setup == 0 || !actsAsMachine(p, &needs[0]) {
				return false
			}
		}
	}
	return true
}

// actsAsMachine reports whether a need takes one whole resource throughout.
func actsAsMachine(p *shop.Problem, need *shop.Need) bool {
	divisible := func(r int32) bool { return p.Resources[r].Capacity != 1 || p.Resources[r].Profile != nil }
	return need.Amount == 1 && !need.SetupOnly && !slices.ContainsFunc(need.Candidates, divisible)
}

// makeMachines gives every option a machine: the resource that it needs, or else one that only its job uses.
func (m *optionMapping) makeMachines() {
	p := m.simple
	ofResource := slices.Repeat([]int32{shop.None}, len(p.Resources))
	ofJob := slices.Repeat([]int32{shop.None}, len(p.Jobs))
	machineIn := func(slot *int32, machine shop.Machine) int32 {
		if *slot == shop.None {
			*slot = addMachine(p, machine)
		}
		return *slot
	}
	for op := range p.Ops {
		o := &p.Ops[op]
		var options []shop.Option
		var sources []source
		for choice, option := range o.Options {
			from, needs := m.sources[op][choice], o.NeedsOf(int32(choice))
			if len(needs) == 0 {
				if option.Machine == shop.None {
					option.Machine = machineIn(&ofJob[o.Job], shop.Machine{})
				}
				options, sources = append(options, option), append(sources, from)
				continue
			}
			for _, r := range needs[0].Candidates {
				resources := slices.Clone(from.resources)
				resources[slices.Index(resources, shop.None)] = r
				option.Machine = machineIn(&ofResource[r], shop.Machine{Name: p.Resources[r].Name, Calendar: p.Resources[r].Calendar})
				options, sources = append(options, option), append(sources, source{from.choice, resources})
			}
		}
		o.Options, o.Needs, m.sources[op] = options, nil, sources
	}
	p.Resources = nil
}

// calendarClasses remembers which calendars follow the same rules.
type calendarClasses map[[2]*calendar.Calendar]bool

func (c calendarClasses) same(a, b *calendar.Calendar) bool {
	if a == b || a == nil || b == nil {
		return a == b
	}
	same, known := c[[2]*calendar.Calendar{a, b}]
	if !known {
		same = reflect.DeepEqual(a.Hours(), b.Hours())
		c[[2]*calendar.Calendar{a, b}] = same
	}
	return same
}
