package bound

import (
	"encoding/binary"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// needsToScan is the effort for pools, in looks at a need's candidate.
const needsToScan = 8_000_000

// pool is a set of resources, with the work that only they can do.
type pool struct {
	*relaxation
	members  []int32
	isMember []bool
	capacity int64
	scanned  int
	// horizon is past every head, tail and duration, and last is the problem's LastInstant.
	horizon, last shop.Time
	// confined remembers, for a list of candidates, whether all are members. Needs share these lists.
	confined map[candidateList]bool
}

type candidateList struct {
	first  *int32
	length int
}

// boundByResources bounds the makespan by the load on all workers together, and on each need's candidates.
func (r *relaxation) boundByResources() {
	b := pool{relaxation: r, isMember: make([]bool, len(r.p.Resources)), confined: map[candidateList]bool{}}
	b.horizon, b.last = max(r.makespan, r.p.Horizon()), r.p.LastInstant()
	for _, members := range candidateSets(r.p) {
		if b.scanned > needsToScan {
			break
		}
		clear(b.isMember)
		clear(b.confined)
		b.members, b.capacity = members, 0
		for _, resource := range members {
			b.isMember[resource] = true
			b.capacity += int64(r.p.Resources[resource].Most())
		}
		b.bound()
	}
}

// candidateSets lists the workers that are needed, and then the distinct sets of candidates.
func candidateSets(p *shop.Problem) [][]int32 {
	sets, lists, keys := [][]int32{nil}, map[candidateList]bool{}, map[string]bool{}
	for op := range p.Ops {
		for _, needs := range p.Ops[op].Needs {
			for i := range needs {
				set := needs[i].Candidates
				if len(set) == 0 || lists[candidateList{&set[0], len(set)}] {
					continue
				}
				lists[candidateList{&set[0], len(set)}] = true
				var key []byte
				for _, resource := range set {
					key = binary.AppendUvarint(key, uint64(resource))
				}
				if !keys[string(key)] {
					keys[string(key)], sets = true, append(sets, set)
				}
			}
		}
	}
	workers := slices.DeleteFunc(slices.Concat(sets...), func(resource int32) bool {
		return p.Resources[resource].Tool
	})
	slices.Sort(workers)
	sets[0] = slices.Compact(workers)
	return sets
}

func (b *pool) holds(need *shop.Need) bool {
	if len(need.Candidates) == 0 {
		return false
	}
	list := candidateList{&need.Candidates[0], len(need.Candidates)}
	if !b.isMember[*list.first] || list.length == 1 {
		return b.isMember[*list.first]
	}
	confined, known := b.confined[list]
	if !known {
		confined = !slices.ContainsFunc(need.Candidates, func(resource int32) bool { return !b.isMember[resource] })
		b.confined[list], b.scanned = confined, b.scanned+list.length
	}
	return confined
}

// demand returns the least amount times time that an operation takes of the pool, and the least time for which it
// takes over half of it.
func (b *pool) demand(o *shop.Operation) (energy, exclusive int64) {
	energy, exclusive = shop.Never, shop.Never
	for index, option := range o.Options {
		var sum, longest int64
		needs := o.Needs[index]
		for i := range needs {
			if need := &needs[i]; b.holds(need) {
				held := need.Held(o.Setup, option.Duration)
				sum += held * min(int64(need.Amount), b.capacity)
				if 2*int64(need.Amount) > b.capacity {
					longest = max(longest, held)
				}
			}
		}
		energy, exclusive, b.scanned = min(energy, sum), min(exclusive, longest), b.scanned+1+len(needs)
	}
	return energy, exclusive
}

// bound treats the pool as one machine that is as fast as its capacity, and may interrupt work.
func (b *pool) bound() {
	// Beyond this, an operation's sum of amount times time could overflow.
	const mostEnergy = shop.Never / 64
	if b.capacity == 0 || b.capacity > mostEnergy/max(1, b.horizon) {
		return
	}
	var elastic, exclusive []task
	head, tail, total := shop.Never, shop.Never, int64(0)
	b.scanned += len(b.p.Ops)
	for op := range b.p.Ops {
		o := &b.p.Ops[op]
		if o.Needs == nil || o.Started {
			continue
		}
		energy, alone := b.demand(o)
		if energy == 0 || energy > mostEnergy-total {
			continue
		}
		head, tail, total = min(head, b.head[op]), min(tail, b.tail[op]), total+energy
		elastic = append(elastic, task{b.head[op] * b.capacity, energy, b.tail[op] * b.capacity})
		if alone > 0 {
			exclusive = append(exclusive, task{b.head[op], alone, b.tail[op]})
		}
	}
	if total == 0 {
		return
	}
	b.scanned += 16 * len(elastic)
	b.makespan = max(b.makespan, ceilDiv(preemptiveBound(elastic, nil), b.capacity), b.supplied(head, total)+tail)
	if len(b.members) == 1 {
		b.makespan = max(b.makespan, preemptiveBound(exclusive, b.p.Resources[b.members[0]].Calendar))
	}
}

// supplied returns the earliest instant by which the pool's calendars have offered so much amount times time since
// from.
func (b *pool) supplied(from shop.Time, energy int64) shop.Time {
	low, high := from, max(from, min(b.last, shop.Never/b.capacity))
	for low < high {
		middle, left := (low+high)/2, energy
		for i := 0; i < len(b.members) && left > 0; i++ {
			resource := &b.p.Resources[b.members[i]]
			left -= int64(resource.Most()) * (resource.Calendar.Worked(middle) - resource.Calendar.Worked(from))
		}
		b.scanned += len(b.members)
		if left > 0 {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}
