package justify

import (
	"math"
	"math/bits"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// project is a problem whose machines and resources are fields of one word. Each field has a guard bit above it,
// which a subtraction clears where the amount is not there.
type project struct {
	duration []int32
	demand   []uint64
	// takes has all bits of the fields that an operation takes from, and exclusive those whose capacity is 1.
	takes            []uint64
	exclusive        uint64
	capacity, guards uint64
	// directions are the precedences from the start, and from the end.
	directions   [2]direction
	topological  []int32
	resources    [][]int32
	meanDuration float64
}

type direction struct {
	predecessors, successors [][]int32
	// tail is the longest path from an operation's end.
	tail []int32
}

// field is where a machine or resource lies in the word.
type field struct {
	shift, width int
	capacity     int32
}

// newProject returns nil for a problem that does not fit.
func newProject(p *shop.Problem) *project {
	n := len(p.Ops)
	pr := &project{duration: make([]int32, n), demand: make([]uint64, n), takes: make([]uint64, n), resources: make([][]int32, n)}
	fields, used := make([]field, len(p.Machines)+len(p.Resources)), 0
	take := func(op, index int, amount, capacity int32) bool {
		f := &fields[index]
		if f.width == 0 {
			*f = field{used, bits.Len32(uint32(capacity)), capacity}
			if used += f.width + 1; used > 64 {
				return false
			}
			pr.capacity, pr.guards = pr.capacity|uint64(capacity)<<f.shift, pr.guards|1<<(used-1)
			if capacity == 1 {
				pr.exclusive |= 1 << f.shift
			}
		}
		mask := (uint64(1)<<f.width - 1) << f.shift
		fits := pr.demand[op]&mask>>f.shift+uint64(amount) <= uint64(capacity)
		pr.demand[op], pr.takes[op] = pr.demand[op]+uint64(amount)<<f.shift, pr.takes[op]|mask
		return fits
	}
	var total shop.Time
	for op := range p.Ops {
		o := &p.Ops[op]
		work, machine := o.Setup+o.Options[0].Duration, o.Options[0].Machine
		// Work that takes no time still needs its machine free, which a profile cannot say.
		if total += work; total >= math.MaxInt32/2 || len(o.Options) > 1 || o.Earliest > 0 ||
			machine != shop.None && (work == 0 || !take(op, int(machine), 1, 1)) {
			return nil
		}
		pr.duration[op] = int32(work)
		for _, need := range o.NeedsOf(0) {
			resource := need.Candidates[0]
			if len(need.Candidates) > 1 || need.SetupOnly || p.Resources[resource].Profile != nil ||
				!take(op, len(p.Machines)+int(resource), need.Amount, p.Resources[resource].Capacity) {
				return nil
			}
			pr.resources[op] = append(pr.resources[op], resource)
		}
	}
	if total == 0 {
		return nil
	}
	pr.meanDuration = float64(total) / float64(n)
	pr.link(p)
	return pr
}

func (pr *project) link(p *shop.Problem) {
	n := len(p.Ops)
	for d := range pr.directions {
		pr.directions[d] = direction{predecessors: make([][]int32, n), tail: make([]int32, n)}
	}
	forward, backward := &pr.directions[0], &pr.directions[1]
	forward.successors, backward.successors = backward.predecessors, forward.predecessors
	for _, j := range p.JobOrder() {
		for op := p.Jobs[j].First; op <= p.Jobs[j].Last; op++ {
			pr.topological = append(pr.topological, op)
			forward.predecessors[op], backward.predecessors[op] = slices.Collect(p.Predecessors(op)), slices.Collect(p.Successors(op))
			for _, before := range forward.predecessors[op] {
				backward.tail[op] = max(backward.tail[op], backward.tail[before]+pr.duration[before])
			}
		}
	}
	for _, op := range slices.Backward(pr.topological) {
		for _, after := range forward.successors[op] {
			forward.tail[op] = max(forward.tail[op], forward.tail[after]+pr.duration[after])
		}
	}
}
