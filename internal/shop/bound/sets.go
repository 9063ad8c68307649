package bound

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// The effort for machine sets, beyond one look at every operation for its machine and one for its group of machines.
const (
	optionsToScan = 300_000
	tasksToSort   = 25_000
)

// setBounds bounds makespan and maximum workload by the operations that only a given set of machines can run.
type setBounds struct {
	*relaxation
	// byFirst lists the operations by their first option's machine.
	byFirst [][]int32
	inSet   []bool
	tasks   []task
	// scanned and sorted count the effort so far.
	scanned, sorted int
}

func (r *relaxation) boundByMachineSets() {
	p := r.p
	b := setBounds{relaxation: r, inSet: make([]bool, len(p.Machines)), byFirst: make([][]int32, len(p.Machines))}
	counts, loads := make([]int, len(p.Machines)), make([]shop.Time, len(p.Machines))
	for op := range p.Ops {
		options := p.Ops[op].Options
		counts[options[0].Machine]++
		if len(options) == 1 {
			loads[options[0].Machine] += r.work[op]
		}
	}
	slab := make([]int32, len(p.Ops))
	for machine, count := range counts {
		b.byFirst[machine], slab = slab[:0:count], slab[count:]
	}
	for op := range p.Ops {
		machine := p.Ops[op].Options[0].Machine
		b.byFirst[machine] = append(b.byFirst[machine], int32(op))
	}
	for _, machine := range descending(loads) {
		if loads[machine] == 0 || b.sorted > tasksToSort && len(p.Ops) > optionsToScan {
			break
		}
		b.try([]int32{machine})
	}
	if p.Flexible() {
		b.tryFlexibleSets()
	}
}

// descending returns the indexes of the values, from the largest's on.
func descending(values []int64) []int32 {
	indexes := make([]int32, len(values))
	for i := range indexes {
		indexes[i] = int32(i)
	}
	slices.SortStableFunc(indexes, func(a, b int32) int { return cmp.Compare(values[b], values[a]) })
	return indexes
}

// tryFlexibleSets tries the groups of machines that share work, the most contended machines, and then the operations'
// own sets while the effort lasts.
func (b *setBounds) tryFlexibleSets() {
	b.sorted = 0
	for _, group := range machineGroups(b.p) {
		if len(group) > 1 {
			b.try(group)
		}
	}
	b.scanned = 0
	contended := descending(b.boundByPrices())
	for size := 2; size < len(contended) && b.scanned < optionsToScan/2; size++ {
		b.try(contended[:size])
	}
	tried := map[string]bool{}
	var set []int32
	var key []byte
	for op := 0; op < len(b.p.Ops) && b.scanned < optionsToScan; op++ {
		set, key = set[:0], key[:0]
		for _, option := range b.p.Ops[op].Options {
			set, key = append(set, option.Machine), binary.AppendUvarint(key, uint64(option.Machine))
		}
		b.scanned += len(set)
		if len(set) > 1 && !tried[string(key)] {
			tried[string(key)] = true
			b.try(set)
		}
	}
}

// machineGroups splits the machines into the smallest groups that keep each operation's options together.
func machineGroups(p *shop.Problem) [][]int32 {
	leader := make([]int32, len(p.Machines))
	for machine := range leader {
		leader[machine] = int32(machine)
	}
	find := func(machine int32) int32 {
		for leader[machine] != machine {
			leader[machine] = leader[leader[machine]]
			machine = leader[machine]
		}
		return machine
	}
	for op := range p.Ops {
		options := p.Ops[op].Options
		first := find(options[0].Machine)
		for _, option := range options[1:] {
			leader[find(option.Machine)] = first
		}
	}
	groups := make([][]int32, len(p.Machines))
	for machine := range int32(len(p.Machines)) {
		groups[find(machine)] = append(groups[find(machine)], machine)
	}
	return groups
}

func (b *setBounds) try(set []int32) {
	workload := b.gather(set)
	b.maxWorkload = max(b.maxWorkload, ceilDiv(workload, int64(len(set))))
	if len(b.tasks) == 0 {
		return
	}
	least, most := b.tasks[0], b.tasks[0]
	for _, t := range b.tasks[1:] {
		least = task{min(least.head, t.head), least.work + t.work, min(least.tail, t.tail)}
		most = task{max(most.head, t.head), least.work, max(most.tail, t.tail)}
	}
	bound := &b.makespan
	*bound = max(*bound, b.capacityEnd(set, least.head, least.work)+least.tail)
	affordable := b.sorted <= tasksToSort && (len(set) == 1 || len(b.tasks) <= tasksToSort)
	if !affordable || b.capacityEnd(set, most.head, most.work)+most.tail <= *bound {
		return
	}
	b.sorted += len(b.tasks)
	if len(set) == 1 {
		*bound = max(*bound, preemptiveBound(b.tasks, b.p.Machines[set[0]].Calendar))
	} else {
		*bound = max(*bound, parallelBound(b.tasks, len(set)))
	}
}

// gather makes tasks of the operations confined to a set, and returns their work. Those that have started make no
// task, as they need not obey the calendar; the others' heads allow for them.
func (b *setBounds) gather(set []int32) (workload shop.Time) {
	for _, machine := range set {
		b.inSet[machine] = true
	}
	outside := func(option shop.Option) bool { return !b.inSet[option.Machine] }
	b.tasks = b.tasks[:0]
	for _, machine := range set {
		b.scanned++
		for _, op := range b.byFirst[machine] {
			o := &b.p.Ops[op]
			b.scanned += len(o.Options)
			if slices.ContainsFunc(o.Options[1:], outside) {
				continue
			}
			workload += b.work[op]
			if !o.Started {
				b.tasks = append(b.tasks, task{b.head[op], b.work[op], b.tail[op]})
			}
		}
	}
	for _, machine := range set {
		b.inSet[machine] = false
	}
	return workload
}

// capacityEnd returns the earliest instant by which the machines together have worked so long since from.
func (b *setBounds) capacityEnd(set []int32, from, work shop.Time) shop.Time {
	low := from + ceilDiv(work, int64(len(set)))
	if !slices.ContainsFunc(set, func(machine int32) bool { return b.p.Machines[machine].Calendar != nil }) {
		return low
	}
	high := b.p.Machines[set[0]].Calendar.Advance(from, work)
	if len(set) == 1 {
		return high
	}
	for low < high {
		middle, left := (low+high)/2, work
		for i := 0; i < len(set) && left > 0; i++ {
			calendar := b.p.Machines[set[i]].Calendar
			left -= calendar.Worked(middle) - calendar.Worked(from)
		}
		b.scanned += len(set)
		if left > 0 {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}
