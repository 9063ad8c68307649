package serial

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

const (
	// mostRetreats bounds how often one Append goes back to start an earlier operation later.
	mostRetreats = 2000
	// mostFarRetreats bounds those that also undo other jobs' operations, which may block it anew each time.
	mostFarRetreats = 24
)

// Builder is the serial schedule generation scheme: it places the operations of a list one by one, each as early as
// it fits. Pinned operations have their time reserved first. Where an operation would wait longer than its
// predecessor's MaxLag, the builder retreats to that predecessor and has it end later.
type Builder struct {
	*Timetable
	// Requests say, by operation, how to place it. A retreat raises MinEnd.
	Requests []Request
	// Retreated is the least position to which a retreat went back. Callers reset it.
	Retreated int

	list     []int32
	position []int32
	// turns has an entry for each placed operation of the list.
	turns     []turn
	pinned    []int32
	reserved  []bool
	hasMaxLag bool
}

// turn is what undoes an operation's turn.
type turn struct {
	// overrun is how long after its reserved time the operation became ready.
	overrun  shop.Time
	frontier shop.Time
}

// NewBuilder returns a builder with an empty list, and Any as every request.
func NewBuilder(p *shop.Problem) *Builder {
	n := len(p.Ops)
	b := &Builder{
		Timetable: New(p), Requests: slices.Repeat([]Request{Any}, n), position: make([]int32, n), reserved: make([]bool, n),
		hasMaxLag: p.Features().Has(shop.MaxLags),
	}
	for op := range int32(n) {
		if p.Ops[op].Pin != shop.Unpinned {
			b.pinned = append(b.pinned, op)
		}
	}
	// The longest goes first, so that the others of its batch can join it as it is.
	slices.SortStableFunc(b.pinned, func(x, y int32) int {
		first, second := &p.Ops[x], &p.Ops[y]
		if first.Started != second.Started {
			return cmp.Compare(rank(second.Started), rank(first.Started))
		}
		if first.Started {
			return cmp.Or(cmp.Compare(first.Pin, second.Pin), cmp.Compare(p.Baseline[x].End, p.Baseline[y].End))
		}
		return cmp.Or(cmp.Compare(first.Pin, second.Pin), cmp.Compare(second.Shortest(), first.Shortest()))
	})
	b.Reset()
	return b
}

func rank(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// Reset empties the list, and reserves the pinned operations' times by their present requests.
func (b *Builder) Reset() {
	b.Truncate(0)
	for len(b.bookings) > 0 {
		b.Undo()
	}
	for _, op := range b.pinned {
		o, request := &b.p.Ops[op], b.Requests[op]
		request.Insertion, request.NotBefore, request.MinEnd = Earliest, 0, 0
		found := b.Find(op, o.Earliest, &request)
		// Work that takes no time waits for its turn, which settles its place among others at that instant.
		if b.reserved[op] = found.Start == o.Pin && (found.End > found.Start || o.Started); b.reserved[op] {
			b.Book(op, found)
		}
	}
}

// List returns the placed operations in their order, to read.
func (b *Builder) List() []int32 {
	return b.list
}

// Truncate keeps the first operations of the list.
func (b *Builder) Truncate(length int) {
	b.unplace(length)
	b.list = b.list[:min(length, len(b.list))]
}

func (b *Builder) unplace(length int) {
	for len(b.turns) > length {
		last := len(b.turns) - 1
		if op := b.list[last]; !b.reserved[op] {
			b.Undo()
		} else if line := b.timelineOf(op); line != nil {
			line.frontier = b.turns[last].frontier
		}
		b.turns = b.turns[:last]
	}
}

func (b *Builder) timelineOf(op int32) *timeline {
	if machine := b.p.Ops[op].Options[b.Choice[op]].Machine; machine != shop.None {
		return &b.machines[machine]
	}
	return nil
}

// Ready returns the earliest start of an operation whose predecessors are in the list.
func (b *Builder) Ready(op int32) shop.Time {
	return b.p.Ready(op, b.End)
}

// Append places an operation whose predecessors are in the list.
func (b *Builder) Append(op int32) {
	b.position[op] = int32(len(b.list))
	b.list = append(b.list, op)
	b.placeNext()
	if b.hasMaxLag {
		b.keepMaxLags()
	}
}

func (b *Builder) placeNext() {
	op := b.list[len(b.turns)]
	var t turn
	if !b.reserved[op] {
		b.Book(op, b.Find(op, b.Ready(op), &b.Requests[op]))
	} else {
		if !b.p.Ops[op].Started {
			t.overrun = max(0, b.Ready(op)-b.Start[op])
		}
		if line := b.timelineOf(op); line != nil {
			t.frontier, line.frontier = line.frontier, max(line.frontier, b.End[op])
		}
	}
	if len(b.turns) > 0 {
		t.overrun = min(shop.Never, t.overrun+b.turns[len(b.turns)-1].overrun)
	}
	b.turns = append(b.turns, t)
}

// Overrun sums how long after their reserved times the pinned operations of the list became ready. Unless it is 0,
// the times break a precedence, and only Schedule makes them a schedule.
func (b *Builder) Overrun() shop.Time {
	if len(b.turns) == 0 {
		return 0
	}
	return b.turns[len(b.turns)-1].overrun
}

// keepMaxLags retreats until the list's last operation is placed with no wait too long, or gives up.
func (b *Builder) keepMaxLags() {
	settled, horizon := b.settled, b.horizon(0)
	for retreats, far := 0, 0; ; {
		op := b.list[len(b.turns)-1]
		early, minEnd := b.endsTooEarly(op)
		if early != shop.None && retreats < mostRetreats && far < mostFarRetreats && b.Start[early] < horizon+settled {
			to := int(b.position[early])
			retreats++
			far += rank(len(b.turns)-to > 2)
			if 2*retreats > mostRetreats || 2*far > mostFarRetreats {
				// Gap after gap has been too short, and behind all bookings there is room.
				minEnd = max(minEnd, settled)
			}
			b.Requests[early].MinEnd, b.Retreated = minEnd, min(b.Retreated, to)
			b.unplace(to)
		}
		if len(b.turns) == len(b.list) {
			return
		}
		b.placeNext()
	}
}

// endsTooEarly returns a predecessor of the operation or of its batch that could end later and has to, with that end.
func (b *Builder) endsTooEarly(op int32) (early int32, minEnd shop.Time) {
	if b.End[op] >= shop.Never {
		return shop.None, 0
	}
	for member := op; member != shop.None; member = b.mate[member] {
		if member != op && (b.reserved[member] || b.fixed[member]) {
			continue
		}
		for before := range b.p.Predecessors(member) {
			o := &b.p.Ops[before]
			if minEnd = b.Start[member] - o.MaxLag.Time(); b.End[before] < minEnd && o.Pin == shop.Unpinned && !b.fixed[before] {
				return before, minEnd
			}
		}
		if b.reserved[op] {
			break
		}
	}
	return shop.None, 0
}

// Schedule returns a copy of the schedule of a full list. Where a pinned operation was not ready in time, the list is
// placed again without reservations, so that the operation starts late; the builder is then Reset.
func (b *Builder) Schedule() *shop.Schedule {
	if b.Overrun() == 0 {
		return b.Timetable.Schedule(b.list)
	}
	list, pinned := slices.Clone(b.list), b.pinned
	b.Truncate(0)
	b.pinned = slices.DeleteFunc(slices.Clone(pinned), func(op int32) bool { return !b.p.Ops[op].Started })
	clear(b.reserved)
	b.Reset()
	for _, op := range list {
		b.Append(op)
	}
	s := b.Timetable.Schedule(list)
	b.pinned = pinned
	b.Reset()
	return s
}
