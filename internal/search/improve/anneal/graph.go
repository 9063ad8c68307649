package anneal

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

const none = shop.None

// option is a shop.Option on a machine of the graph.
type option struct {
	machine int32
	// work includes the operation's own setup, and load is what counts as workload.
	work, load shop.Time
}

// timing is where an operation lies on its machine.
type timing struct {
	// finish is the end in the machine's working time, and end the instant.
	finish, end shop.Time
	changeover  shop.Time
	prev        int32
}

// node is an operation, or the head of a machine's circular list.
type node struct {
	// timing is that of the move on trial, and equals kept between trials.
	timing
	// floor is the earliest start whatever the predecessors do, and wait the time that the job's previous one demands.
	floor, wait shop.Time
	work        shop.Time

	machine, family int32
	// next follows on the machine. A head has the position -1.
	next, position int32
	// predecessor and successor are the neighbours in the job, or the graph's void.
	predecessor, successor int32
	// shift indexes the move's shifts, or is none. affected is the last trial that changed a predecessor in the job.
	shift    int32
	affected uint32
	// joins marks the first operation of an assembly, and feeds the last of a part.
	joins, feeds, last bool
	uninterrupted      bool
	// priced says that the operation's own time can cost something.
	priced bool
	// held keeps the operation from starting before it did in the baseline.
	held bool

	// critical is the predecessor that any delay would pass from, or the void.
	critical int32
	kept     timing
	// delay is how much later the trial ends the operation, and queued how long after its job's previous one it starts, both in
	// working time.
	delay, queued shop.Time
	// cost is that of the operation's own time, and slope what each further tick adds to it.
	cost, slope float64
	// sensitivity is what a tick of delay costs here and in all operations whose critical paths lead through this one.
	sensitivity float64
	// A delay beyond ownSlack raises the slope by ownRise. One beyond slack raises that of a successor by rise.
	ownSlack, slack shop.Time
	ownRise, rise   float64
}

// begin returns the start in the machine's working time.
func (n *node) begin() shop.Time {
	return n.finish - n.work
}

// machine is a shop.Machine or a stand-in.
type machine struct {
	calendar *calendar.Calendar
	setups   *shop.Setups
	// shortest is the least work that can come here, and so the least gap worth noting.
	shortest shop.Time
	load     shop.Time
	// tail is the last operation before the graph's cursor.
	tail int32

	// The rest is valid in the trial that opened it. last is the latest operation placed, and upcoming the next of the
	// kept sequence. No gap that the trial can fill ends after gapEnd.
	opened         uint32
	last, upcoming int32
	gapEnd         shop.Time
}

// graph is a schedule as a list of all operations, close to the order of their starts, and a sequence for each machine.
// Its Schedule is the kept one throughout a trial.
type graph struct {
	shop.Schedule
	p *shop.Problem
	// nodes holds the operations, then each machine's head, then the void.
	nodes    []node
	void     int32
	machines []machine
	options  [][]option
	// first is the position after the operations that have started, which never move.
	first int32
	// cursor is the position that the machines' tails refer to.
	cursor int32
	// fillGaps lets an operation go into an idle gap ahead of those listed before it.
	fillGaps bool
	gapDepth int
	// from is the first position that the trial may change.
	from  int32
	trial uint32
	// relinked lists the operations that the trial put another ahead of, in a gap.
	relinked []int32
	sorter   improve.OrderSorter
}

// withStandIns returns a problem with the same schedules, in which each option without a machine has one to itself.
func withStandIns(p *shop.Problem) *shop.Problem {
	if !p.Features().Has(shop.MachinelessModes) {
		return p
	}
	q := *p
	q.Machines, q.Ops = slices.Clone(p.Machines), slices.Clone(p.Ops)
	for op := range q.Ops {
		options := slices.Clone(q.Ops[op].Options)
		for i := range options {
			if options[i].Machine == none {
				options[i].Machine, q.Machines = int32(len(q.Machines)), append(q.Machines, shop.Machine{InitialFamily: none})
			}
		}
		q.Ops[op].Options = options
	}
	return &q
}

// newGraph takes a problem, and the same with stand-ins.
func newGraph(p, complete *shop.Problem) *graph {
	n := len(p.Ops)
	g := &graph{
		Schedule: shop.Schedule{
			Order: make([]int32, n), Choice: make([]int32, n), Start: make([]shop.Time, n), End: make([]shop.Time, n),
		},
		p: p, options: make([][]option, n), sorter: improve.NewOrderSorter(n),
	}
	for _, m := range complete.Machines {
		g.machines = append(g.machines, machine{calendar: m.Calendar, setups: m.Setups, shortest: shop.Never})
	}
	g.listOptions(complete)
	g.void = int32(n + len(g.machines))
	g.nodes = make([]node, g.void+1)
	for i := range g.nodes {
		g.nodes[i] = node{
			family: none, position: -1, predecessor: g.void, successor: g.void, shift: none, critical: g.void,
			slack: shop.Never, ownSlack: shop.Never,
		}
	}
	for m := range p.Machines {
		g.nodes[g.head(int32(m))].family = p.Machines[m].InitialFamily
	}
	for op := range int32(n) {
		g.describe(op)
	}
	return g
}

func (g *graph) listOptions(complete *shop.Problem) {
	total := 0
	for op := range g.p.Ops {
		total += len(g.p.Ops[op].Options)
	}
	all := make([]option, 0, total)
	for op := range g.p.Ops {
		o := &g.p.Ops[op]
		for i, x := range o.Options {
			y := option{complete.Ops[op].Options[i].Machine, o.Setup + x.Duration, x.Duration}
			if x.Machine == none {
				y.load = 0
			}
			g.machines[y.machine].shortest = min(g.machines[y.machine].shortest, max(1, y.work))
			all = append(all, y)
		}
		g.options[op] = all[len(all)-len(o.Options):]
	}
}

func (g *graph) describe(op int32) {
	n, o := &g.nodes[op], &g.p.Ops[op]
	job := &g.p.Jobs[o.Job]
	n.family, n.uninterrupted, n.last = o.Family, o.Uninterrupted, op == job.Last
	n.joins, n.feeds = op == job.First && len(job.After) > 0, n.last && len(job.Before) > 0
	if op != job.First {
		n.predecessor, n.wait = op-1, g.p.Delay(op-1)
	}
	if !n.last {
		n.successor = op + 1
	}
}

func (g *graph) head(machine int32) int32 {
	return int32(len(g.Order)) + machine
}

func (g *graph) jobOf(op int32) *shop.Job {
	return &g.p.Jobs[g.p.Ops[op].Job]
}

// movable reports whether a node is an operation that has not started.
func (g *graph) movable(op int32) bool {
	return g.nodes[op].position >= g.first
}

// choiceOn returns the operation's first option on a machine, or none.
func (g *graph) choiceOn(op, machine int32) int32 {
	return int32(slices.IndexFunc(g.options[op], func(x option) bool { return x.machine == machine }))
}

// wasOn reports whether the baseline has the operation on the option's machine.
func (g *graph) wasOn(op, choice int32) bool {
	was := &g.p.Baseline[op]
	return was.Planned() && was.Machine == g.p.Ops[op].Options[choice].Machine
}

func (g *graph) assign(op, choice int32, held bool) {
	n, o, x := &g.nodes[op], &g.p.Ops[op], &g.options[op][choice]
	n.machine, n.work, n.held, n.floor = x.machine, x.work, held, max(o.Earliest, o.Pin)
	if held && g.wasOn(op, choice) {
		n.floor = max(n.floor, g.p.Baseline[op].Start)
	}
}

// load takes over a schedule's order and choices, and reports whether every operation found a time. With hold, those
// that the schedule starts no earlier than the baseline stay held.
func (g *graph) load(s *shop.Schedule, hold bool) bool {
	g.listStartedFirst(s.Order)
	g.trial++
	if g.from, g.gapDepth = g.first, usualDepth; hold {
		g.gapDepth = holdingDepth
	}
	for m := range g.machines {
		head := g.head(int32(m))
		g.machines[m].load, g.machines[m].last, g.machines[m].gapEnd = 0, head, 0
		g.nodes[head].next = head
	}
	for at, op := range g.Order {
		g.Choice[op], g.nodes[op].position = s.Choice[op], int32(at)
		held := hold && s.Start[op] >= g.p.Baseline[op].Start
		if s.Choice[op] == earliestEnd {
			g.Choice[op] = g.earliestChoice(op, held)
		}
		g.assign(op, g.Choice[op], held)
		n := &g.nodes[op]
		m := &g.machines[n.machine]
		m.load += g.options[op][g.Choice[op]].load
		if int32(at) < g.first {
			g.placeStarted(op, m)
		} else if g.place(op, n, m); n.end >= shop.Never {
			return false
		}
	}
	for m := range g.machines {
		g.nodes[g.machines[m].last].next = g.head(int32(m))
	}
	for _, op := range g.Order {
		g.keep(op)
	}
	g.relinked = g.relinked[:0]
	g.sortByStart()
	return true
}

func (g *graph) listStartedFirst(order []int32) {
	g.Order = g.Order[:0]
	for _, started := range []bool{true, false} {
		g.first = int32(len(g.Order))
		for _, op := range order {
			if g.p.Ops[op].Started == started {
				g.Order = append(g.Order, op)
			}
		}
	}
}

// placeStarted times an operation that runs as it did, whatever the rules say.
func (g *graph) placeStarted(op int32, m *machine) {
	n, before, prev := &g.nodes[op], &g.nodes[m.last], m.last
	if before.position < 0 {
		prev = none
	}
	start, end := g.p.Slot(op, g.p.Option(&g.Schedule, op), 0, prev, before.end)
	n.timing = timing{m.calendar.Worked(end), end, m.setups.Between(before.family, n.family), m.last}
	g.Start[op], m.last = start, op
}

// keep makes an operation's timing on trial final.
func (g *graph) keep(op int32) {
	n := &g.nodes[op]
	n.kept, n.delay, g.nodes[n.prev].next, g.End[op] = n.timing, 0, op, n.end
	if n.position < g.first {
		return
	}
	g.Start[op] = g.startOf(n)
	supplier, ready := g.supplier(op)
	n.queued = n.begin() - g.machines[n.machine].calendar.Worked(ready)
	switch prev := &g.nodes[n.prev]; {
	case prev.position >= g.first && prev.finish+n.changeover == n.begin():
		n.critical = n.prev
	case n.queued == 0:
		n.critical = supplier
	default:
		n.critical = g.void
	}
}

// sortByStart restores the order of time in the whole list, which keeps the reach of a move short.
func (g *graph) sortByStart() {
	g.sorter.Sort(g.Order, func(op int32) shop.Time {
		if !g.movable(op) {
			return 0
		}
		return g.Start[op]
	})
	for at, op := range g.Order {
		g.nodes[op].position = int32(at)
	}
	for m := range g.machines {
		g.machines[m].tail = g.head(int32(m))
	}
	g.cursor = 0
}

// seek moves the cursor.
func (g *graph) seek(position int32) {
	for ; g.cursor < position; g.cursor++ {
		op := g.Order[g.cursor]
		g.machines[g.nodes[op].machine].tail = op
	}
	for ; g.cursor > position; g.cursor-- {
		n := &g.nodes[g.Order[g.cursor-1]]
		g.machines[n.machine].tail = n.prev
	}
}

// positionAt returns about the first position whose operation starts at t or later.
func (g *graph) positionAt(t shop.Time) int32 {
	low, high := g.first, int32(len(g.Order))
	for low < high {
		if middle := (low + high) / 2; g.Start[g.Order[middle]] < t {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}
