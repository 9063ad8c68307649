// Package serial places operations on the timelines of machines and resources, under every rule of a shop.
// A Timetable finds and books one operation's time; a Builder is the serial schedule generation scheme on top of it.
package serial

import (
	"cmp"
	"slices"
	"time"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// patience is how long past all bookings and exceptions a search for room goes on. By then calendars only repeat
// their week; the spare weeks cover a change of the clocks.
const patience = 3 * 7 * 24 * time.Hour

// Timetable holds the booked operations. Bookings are undone in reverse order.
type Timetable struct {
	p *shop.Problem
	// Choice, Start and End hold for the booked operations. Callers only read them.
	Choice     []int32
	Start, End []shop.Time
	// WorkWeight is what a tick of work or changeover counts, in eighths of a tick of the end, when options are compared.
	WorkWeight int64

	// resources holds mostNeeds entries for each operation.
	resources     []int32
	mostNeeds     int
	booked, fixed []bool
	// mate links each operation to the one that joined its batch before it.
	mate     []int32
	machines []timeline
	profiles []profile

	bookings []booking
	holds    []hold
	// settled is the instant after which all bookings have ended and all calendars only repeat.
	settled, calendarsSettled, patience shop.Time
	meeting                             map[[2]*calendar.Calendar]bool

	finder
}

// booking is what undoes the booking of one operation.
type booking struct {
	op, slot int32
	// joined says that the operation entered a batch, which was former until then.
	joined            bool
	former            slot
	holds             int
	frontier, settled shop.Time
}

// hold is an amount of a resource that is taken for a span.
type hold struct {
	resource, amount int32
	from, to         shop.Time
}

// New returns an empty timetable.
func New(p *shop.Problem) *Timetable {
	n := len(p.Ops)
	t := &Timetable{
		p: p, Choice: make([]int32, n), Start: make([]shop.Time, n), End: make([]shop.Time, n),
		booked: make([]bool, n), fixed: make([]bool, n), mate: make([]int32, n),
		machines: make([]timeline, len(p.Machines)), profiles: make([]profile, len(p.Resources)),
		mostNeeds: MostNeeds(p), meeting: map[[2]*calendar.Calendar]bool{},
	}
	t.resources = make([]int32, n*t.mostNeeds)
	t.chosen, t.best.Resources = make([]int32, t.mostNeeds), make([]int32, 0, t.mostNeeds)
	for m := range p.Machines {
		t.settled = max(t.settled, p.Machines[m].Calendar.Settled())
	}
	for r := range p.Resources {
		t.profiles[r] = profile{{}}
		t.settled = max(t.settled, p.Resources[r].Settled())
	}
	t.calendarsSettled = t.settled
	if p.Clock != nil {
		t.patience = int64(patience/p.Clock.Unit) * p.Scale
	}
	return t
}

// MostNeeds returns the greatest number of needs that any option has.
func MostNeeds(p *shop.Problem) int {
	most := 0
	for op := range p.Ops {
		for _, needs := range p.Ops[op].Needs {
			most = max(most, len(needs))
		}
	}
	return most
}

// Resources returns what meets a booked operation's needs. The slice changes with the next booking of the operation.
func (t *Timetable) Resources(op int32) []int32 {
	return t.resources[int(op)*t.mostNeeds:][:len(t.p.Ops[op].NeedsOf(t.Choice[op]))]
}

// Mate returns the operation that joined a booked operation's batch just before it, or None.
func (t *Timetable) Mate(op int32) int32 {
	return t.mate[op]
}

// Book takes the time that Find has just returned for an operation.
func (t *Timetable) Book(op int32, pl *Placement) {
	o := &t.p.Ops[op]
	t.bookings = append(t.bookings, booking{op: op, slot: shop.None, holds: len(t.holds), settled: t.settled})
	t.Choice[op], t.Start[op], t.End[op], t.booked[op], t.mate[op] = pl.Option, pl.Start, pl.End, true, shop.None
	copy(t.resources[int(op)*t.mostNeeds:], pl.Resources)
	if pl.End >= shop.Never {
		return
	}
	t.settled = max(t.settled, pl.End)
	if machine := o.Options[pl.Option].Machine; machine != shop.None {
		t.bookMachine(op, machine, pl)
	}
	if len(pl.Resources) > 0 {
		t.bookResources(op)
	}
}

// Undo takes back the latest booking.
func (t *Timetable) Undo() {
	b := &t.bookings[len(t.bookings)-1]
	t.bookings = t.bookings[:len(t.bookings)-1]
	for _, h := range t.holds[b.holds:] {
		t.profiles[h.resource].add(h.from, h.to, -h.amount)
	}
	t.holds, t.settled, t.booked[b.op] = t.holds[:b.holds], b.settled, false
	if b.slot != shop.None {
		t.undoMachine(b)
	}
}

// ByMachine appends the booked operations machine by machine, each machine's in their order.
func (t *Timetable) ByMachine(order []int32) []int32 {
	for m := range t.machines {
		for i := range t.machines[m].slots {
			for op := t.machines[m].slots[i].op; op != shop.None; op = t.mate[op] {
				order = append(order, op)
			}
		}
	}
	return order
}

// Schedule returns a copy of a full timetable, given its operations in an order that respects the precedences.
func (t *Timetable) Schedule(order []int32) *shop.Schedule {
	s := &shop.Schedule{Order: slices.Clone(order), Choice: slices.Clone(t.Choice), Start: slices.Clone(t.Start), End: slices.Clone(t.End)}
	slices.SortStableFunc(s.Order, func(a, b int32) int {
		return cmp.Or(cmp.Compare(s.Start[a], s.Start[b]), cmp.Compare(s.End[a], s.End[b]))
	})
	if t.mostNeeds > 0 {
		all := slices.Clone(t.resources)
		s.Resources = make([][]int32, len(order))
		for op := range s.Resources {
			if n := len(t.Resources(int32(op))); n > 0 {
				s.Resources[op] = all[op*t.mostNeeds:][:n:n]
			}
		}
	}
	return s
}
