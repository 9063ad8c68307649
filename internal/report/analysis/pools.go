package analysis

import (
	"slices"
	"strings"
	"unicode"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Pool is what shares a load: the machines of a work centre, all who have a skill, or a resource that needs name.
type Pool struct {
	Machines, Resources []int32
	// Skill is empty for the other two.
	Skill string
}

// pools lists the work centres, and then the skills and resources that the schedule asks for.
func (a *Analysis) pools() []Pool {
	pools := workCentres(a.Problem)
	skills := map[string]bool{}
	for resource, holds := range a.Holds {
		named := false
		for _, hold := range holds {
			switch skill := hold.Skill; {
			case skill == "":
				named = true
			case !skills[skill]:
				skills[skill] = true
				pools = append(pools, Pool{Resources: withSkill(a.Problem, skill), Skill: skill})
			}
		}
		if named {
			pools = append(pools, Pool{Resources: []int32{int32(resource)}})
		}
	}
	return pools
}

func withSkill(p *shop.Problem, skill string) []int32 {
	var resources []int32
	for resource := range int32(len(p.Resources)) {
		if slices.Contains(p.Resources[resource].Skills, skill) {
			resources = append(resources, resource)
		}
	}
	return resources
}

// workCentres groups the machines that stand in for each other. Two do if half the operations of each may run on the
// other, or if any may and their names differ only in a number at the end.
func workCentres(p *shop.Problem) []Pool {
	eligible, shared := sharedOperations(p)
	stems := make([]string, len(p.Machines))
	parent := make([]int32, len(p.Machines))
	for machine := range parent {
		stems[machine], parent[machine] = NameStem(p.Machines[machine].Name), int32(machine)
	}
	root := func(machine int32) int32 {
		for parent[machine] != machine {
			parent[machine] = parent[parent[machine]]
			machine = parent[machine]
		}
		return machine
	}
	// Names such as M1 to M10 say nothing.
	namesTell := slices.ContainsFunc(stems, func(stem string) bool { return stem != stems[0] })
	for pair, count := range shared {
		x, y := pair[0], pair[1]
		if 2*count >= max(eligible[x], eligible[y]) || namesTell && stems[x] == stems[y] {
			parent[root(x)] = root(y)
		}
	}
	var centres []Pool
	index := map[int32]int{}
	for machine := range int32(len(parent)) {
		i, seen := index[root(machine)]
		if !seen {
			i = len(centres)
			index[root(machine)], centres = i, append(centres, Pool{})
		}
		centres[i].Machines = append(centres[i].Machines, machine)
	}
	return centres
}

// sharedOperations counts the operations that may run on each machine, and on both of two. To stay linear, it pairs
// only neighbours among an operation's machines.
func sharedOperations(p *shop.Problem) (eligible []int, shared map[[2]int32]int) {
	eligible, shared = make([]int, len(p.Machines)), map[[2]int32]int{}
	var machines []int32
	for op := range p.Ops {
		// A replanning leaves these only the machine that they have.
		if p.Ops[op].Started || p.Ops[op].Frozen {
			continue
		}
		machines = machines[:0]
		for _, option := range p.Ops[op].Options {
			if option.Machine != shop.None {
				machines = append(machines, option.Machine)
			}
		}
		slices.Sort(machines)
		machines = slices.Compact(machines)
		for i, machine := range machines {
			eligible[machine]++
			if i > 0 {
				shared[[2]int32{machines[i-1], machine}]++
			}
		}
	}
	return eligible, shared
}

// NameStem returns a name without the number at its end: "Mill" for "Mill #2".
func NameStem(name string) string {
	return strings.TrimRight(strings.TrimRightFunc(name, unicode.IsDigit), " -_#./")
}
