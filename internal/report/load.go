package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/report/analysis"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// namedMembers is how many of a pool's machines or people are listed by name.
const namedMembers = 3

// poolName names a work centre by what its machines' names share, or else by those.
func (v *view) poolName(pool analysis.Pool) string {
	switch {
	case pool.Skill != "":
		return pool.Skill
	case len(pool.Machines) == 0:
		return v.resourceName(pool.Resources[0])
	case len(pool.Machines) == 1:
		return v.machineName(pool.Machines[0])
	}
	stem, alike := analysis.NameStem(v.machineName(pool.Machines[0])), 0
	for machine := range int32(len(v.Problem.Machines)) {
		if analysis.NameStem(v.machineName(machine)) == stem {
			alike++
		}
	}
	differs := func(machine int32) bool { return analysis.NameStem(v.machineName(machine)) != stem }
	if stem == "" || alike != len(pool.Machines) || slices.ContainsFunc(pool.Machines, differs) {
		return listed(v.members(pool), namedMembers)
	}
	return stem
}

func (v *view) members(pool analysis.Pool) []string {
	var names []string
	for _, machine := range pool.Machines {
		names = append(names, v.machineName(machine))
	}
	for _, resource := range pool.Resources {
		names = append(names, v.resourceName(resource))
	}
	sorted := make([]string, len(names))
	for i, index := range naturalOrder(len(names), func(i int32) string { return names[i] }) {
		sorted[i] = names[index]
	}
	return sorted
}

// poolSize says what a pool is made of, unless that is the one machine, person or tool that it is named after.
func (v *view) poolSize(pool analysis.Pool) string {
	var size int
	noun := "worker"
	for _, resource := range pool.Resources {
		size += int(v.Problem.Resources[resource].Capacity)
		if v.Problem.Resources[resource].Tool {
			noun = "tool"
		}
	}
	switch {
	case len(pool.Machines) > 1:
		return count(len(pool.Machines), "machine")
	case pool.Skill != "":
		return "skill of " + count(size, noun)
	case size > 1:
		return count(size, noun)
	}
	return ""
}

// poolTitle is a pool's name with its size.
func (v *view) poolTitle(pool analysis.Pool) string {
	name := shorten(v.poolName(pool), nameWidth)
	if size := v.poolSize(pool); size != "" {
		return name + " (" + size + ")"
	}
	return name
}

// sortedLoads lists the work centres, the skills, and then the other resources, each in natural order.
func (v *view) sortedLoads() (loads []*analysis.PoolLoad, names []string) {
	pools := v.Loads().Pools
	unsorted := make([]string, len(pools))
	for i := range pools {
		unsorted[i] = v.poolName(pools[i].Pool)
	}
	group := func(i int32) int {
		switch {
		case len(pools[i].Machines) > 0:
			return 0
		case pools[i].Skill != "":
			return 1
		}
		return 2
	}
	order := naturalOrder(len(pools), func(i int32) string { return unsorted[i] })
	slices.SortStableFunc(order, func(x, y int32) int { return cmp.Compare(group(x), group(y)) })
	for _, i := range order {
		loads, names = append(loads, &pools[i]), append(names, unsorted[i])
	}
	return loads, names
}

// periodNoun says what the table of loads is divided into.
func (v *view) periodNoun() string {
	return map[int]string{0: "period", 1: "day", 7: "week"}[v.Loads().Periods.Days]
}

// periodName words a period by its first day, or else by its start.
func (v *view) periodName(period int) string {
	periods := v.Loads().Periods
	if periods.Days == 0 {
		return "from " + v.Problem.When(periods.Bounds[period])
	}
	return v.Problem.Date(periods.Bounds[period]).Format(dayLayout)
}

// strain says how full a pool is.
func (v *view) strain(load *analysis.PoolLoad) string {
	overall := "busy " + percent(load.Total.Share()) + " of its working time"
	periods := v.Loads().Periods
	first, length := load.LongestFull()
	switch {
	case periods.Days == 0 || periods.Len() == 1:
		return overall
	case length == 0:
		peak := slices.MaxFunc(load.ByPeriod, func(x, y analysis.Load) int { return cmp.Compare(x.Share(), y.Share()) })
		return fmt.Sprintf("at %s in its fullest %s, and %s", percent(peak.Share()), v.periodNoun(), overall)
	case length == 1 && periods.Days == 1:
		return fmt.Sprintf("full on %s, and %s", v.periodName(first), overall)
	}
	return fmt.Sprintf("full for %s from %s, and %s",
		count(length, "working "+v.periodNoun()), v.periodName(first), overall)
}

// noBottleneck says why there is none.
func (v *view) noBottleneck() string {
	if v.Loads().Periods.Len() == 0 {
		return "no work is left"
	}
	return "nothing is more than half full in any " + v.periodNoun()
}

func (v *view) bottleneckFact() fact {
	b := v.Loads().Bottleneck()
	if b == nil {
		return fact{"Bottleneck", "none", v.noBottleneck()}
	}
	return fact{"Bottleneck", v.poolTitle(b.Pool), v.strain(b)}
}

// explainBottleneck names the busiest member of a work centre or a skill beside it.
func (v *view) explainBottleneck() Bottleneck {
	b := v.Loads().Bottleneck()
	if b == nil {
		return Bottleneck{}
	}
	busiest := func(members []int32, use func(int32) analysis.Use) int32 {
		member, most := shop.None, -1.0
		for _, candidate := range members {
			if busy := use(candidate).Busy(); busy > most {
				member, most = candidate, busy
			}
		}
		return member
	}
	named := Bottleneck{
		Machine:  v.machineName(busiest(b.Machines, v.Use)),
		Resource: v.resourceName(busiest(b.Resources, v.ResourceUse)),
		Skill:    b.Skill, CriticalTime: v.Problem.Units(v.CriticalTime(b.Pool, v.path)), Busy: b.Total.Share(),
	}
	if len(b.Machines) > 1 {
		named.WorkCentre = v.members(b.Pool)
	}
	return named
}

// listed joins at most so many names, and counts the rest.
func listed(names []string, most int) string {
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}
