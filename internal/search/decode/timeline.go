package decode

import (
	"slices"
	"sort"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// maxGaps is the number of idle gaps at which a machine forgets its earliest, half as many. It bounds the cost
// of placing an operation, and changes nothing on a machine with fewer operations than this.
const maxGaps = 256

// gap is idle time between two operations on a machine. The first has no prev, and the last no next.
type gap struct {
	start, end shop.Time
	prev, next int32
}

// timeline is one machine's idle time.
type timeline struct {
	// gaps are ascending, and the last never ends. Their capacity is the limit on their number.
	gaps []gap
	// shortest is the least duration on the machine: a narrower gap is of no use.
	shortest shop.Time
}

func newTimelines(p *shop.Problem) []timeline {
	lines := make([]timeline, len(p.Machines))
	free, pinned := make([]int, len(lines)), make([]int, len(lines))
	for m := range lines {
		lines[m].shortest = shop.Never
	}
	for op := range p.Ops {
		count := free
		if p.Ops[op].Pin != shop.Unpinned {
			count = pinned
		}
		for _, option := range p.Ops[op].Options {
			count[option.Machine]++
			lines[option.Machine].shortest = min(lines[option.Machine].shortest, option.Duration)
		}
	}
	for m := range lines {
		lines[m].gaps = make([]gap, 0, min(free[m], maxGaps)+pinned[m]+2)
	}
	return lines
}

func (t *timeline) reset() {
	t.gaps = append(t.gaps[:0], gap{0, shop.Never, shop.None, shop.None})
}

// reaching returns the index of the first gap that lasts until the instant, or else of the last.
func (t *timeline) reaching(instant shop.Time) int {
	gaps := t.gaps[:len(t.gaps)-1]
	if len(gaps) > 16 {
		return sort.Search(len(gaps), func(i int) bool { return gaps[i].end >= instant })
	}
	i := len(gaps)
	for i > 0 && gaps[i-1].end >= instant {
		i--
	}
	return i
}

// slot is where an operation can go.
type slot struct {
	choice     int32
	gap        int32
	start, end shop.Time
}

// Idle returns the first instant from t on at which a machine is idle, and the operation before it, or None.
func (b *Builder) Idle(machine int32, t shop.Time) (from shop.Time, prev int32) {
	line := &b.machines[machine]
	g := &line.gaps[line.reaching(t+1)]
	return max(t, g.start), g.prev
}

// choose returns the first slot on the chosen option. Where the choice is open, or the machine never works for
// long enough, it returns the one that ends first; for a pinned operation, among those that start first.
func (b *Builder) choose(op, choice int32, ready shop.Time) slot {
	if choice != EarliestEnd {
		if found := b.find(op, choice, ready); found.start < shop.Never {
			return found
		}
	}
	o := &b.p.Ops[op]
	best := b.find(op, 0, ready)
	for other := int32(1); int(other) < len(o.Options); other++ {
		found := b.find(op, other, ready)
		better := found.end < best.end
		if o.Pin != shop.Unpinned && found.start != best.start {
			better = found.start < best.start
		}
		if better {
			best = found
		}
	}
	return best
}

// find returns the first slot on an option that delays no placed operation.
func (b *Builder) find(op, choice int32, ready shop.Time) slot {
	o := &b.p.Ops[op]
	option := o.Options[choice]
	line := &b.machines[option.Machine]
	ready = max(ready, o.Pin)
	for i := line.reaching(ready + option.Duration); ; i++ {
		g := &line.gaps[i]
		if g.next != shop.None && g.start+option.Duration > g.end {
			continue
		}
		start, end := b.p.Slot(op, option, ready, g.prev, g.start)
		if g.next == shop.None || end <= g.end && (b.plain || b.leavesSetup(op, end, g)) {
			return slot{choice, int32(i), start, end}
		}
	}
}

// leavesSetup reports whether the operation behind a gap keeps its start when it follows op.
func (b *Builder) leavesSetup(op int32, end shop.Time, g *gap) bool {
	start, _ := b.p.Slot(g.next, b.p.Option(&b.schedule, g.next), g.end, op, end)
	return start == g.end
}

// occupy gives an operation its slot. The idle time before it stays open to others only with keepBefore.
func (b *Builder) occupy(op int32, at slot, keepBefore bool) {
	s := &b.schedule
	s.Choice[op], s.Start[op], s.End[op] = at.choice, at.start, at.end
	line := &b.machines[b.p.Ops[op].Options[at.choice].Machine]
	i := int(at.gap)
	g := &line.gaps[i]
	before := gap{g.start, at.start, g.prev, op}
	keepBefore = keepBefore && at.start-g.start >= line.shortest
	keepAfter := g.next == shop.None || g.end-at.end >= line.shortest
	g.start, g.prev = at.end, op
	switch {
	case keepBefore && keepAfter:
		line.gaps = line.gaps[:len(line.gaps)+1]
		for j := len(line.gaps) - 1; j > i; j-- {
			line.gaps[j] = line.gaps[j-1]
		}
		line.gaps[i] = before
		if len(line.gaps) == cap(line.gaps) {
			line.gaps = slices.Delete(line.gaps, 0, maxGaps/2)
		}
	case keepBefore:
		*g = before
	case !keepAfter:
		line.gaps = append(line.gaps[:i], line.gaps[i+1:]...)
	}
}
