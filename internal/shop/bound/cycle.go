package bound

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Cycle names jobs or operations that wait for each other, with the links of all routes taken together, or is nil.
func Cycle(p *shop.Problem) error {
	if order := p.JobOrder(); len(order) < len(p.Jobs) {
		cycle := findCycle(len(p.Jobs), order, func(job int32) iter.Seq[int32] {
			return slices.Values(p.Jobs[job].After)
		})
		names := wordCycle(cycle, func(job int32) string { return strconv.Quote(p.Jobs[job].Name) })
		return fmt.Errorf("jobs[%d].after: a cycle, so none of these jobs can start: %s", cycle[0], names)
	}
	if p.Chains() {
		return nil
	}
	order := p.LinkOrder()
	if len(order) == len(p.Ops) {
		return nil
	}
	cycle := findCycle(len(p.Ops), order, p.Predecessors)
	// Begin at a link that the user can remove.
	first := max(0, slices.IndexFunc(cycle, func(op int32) bool { return len(p.Ops[op].After()) > 0 }))
	cycle = slices.Concat(cycle[first:], cycle[:first])
	return fmt.Errorf("%s.after: a cycle, so none of these operations can start: %s",
		p.Field(cycle[0]), wordCycle(cycle, p.Label))
}

// findCycle returns one cycle among the n members that an order left out. Each is after the next.
func findCycle(n int, ordered []int32, after func(member int32) iter.Seq[int32]) []int32 {
	free, visited := make([]bool, n), make([]bool, n)
	for _, member := range ordered {
		free[member] = true
	}
	var path []int32
	member := int32(slices.Index(free, false))
	for !visited[member] {
		visited[member], path = true, append(path, member)
		for other := range after(member) {
			if !free[other] {
				member = other
				break
			}
		}
	}
	return path[slices.Index(path, member):]
}

func wordCycle(cycle []int32, name func(member int32) string) string {
	const mostNames = 12
	var names []string
	for _, member := range cycle[:min(len(cycle), mostNames)] {
		names = append(names, name(member))
	}
	if len(cycle) > mostNames {
		names = append(names, fmt.Sprintf("%d more", len(cycle)-mostNames))
	}
	return strings.Join(append(names, names[0]), " after ")
}
