package general

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/search/timetable"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const none = shop.None

// solution is the search's current schedule: a list of the operations that have not started, and their bookings. The
// builder holds the first so many of the list, and trials place the rest.
type solution struct {
	*primitive.Model
	prices
	builder *timetable.Builder
	plan    *timetable.Plan
	// list runs by start, unless the shop is tiny: there every order counts, since few schedules may keep all rules.
	list   []int32
	sorted bool
	nodes  []node
	// first holds each machine's first operation of the list, and pastFamily the family that it has before that one.
	first, pastFamily []int32
	jobs              []jobState
	loads             []shop.Time
	kept              totals
	// lookback is that of the operations that a move leaves alone.
	lookback int32
	// begin and end bound the window of the list in which moves are made.
	begin, end int32
	// outOfStep says that the builder could not place the plan again, which then needs placing anew.
	outOfStep bool

	edge
	backwardPass
}

// node is what the search knows of an operation besides its booking.
type node struct {
	// position is -1 for an operation that has started.
	position int32
	// prev and next are its neighbours on machine, which is none while it is on no machine's list.
	machine, prev, next int32
	heldBy              int32
	// begins and finishes are its start and end in the clock's working time.
	begins, finishes shop.Time
	// delay is how much later the present trial finishes it.
	delay shop.Time
	cost  float64
	// own is how its own cost and its job's grow with a delay, and all how the whole schedule's does.
	own, all growth
	// inherited is the slope of what it holds up, and counts while version is that of the backward pass.
	inherited float64
	version   int
}

type jobState struct {
	end  shop.Time
	cost float64
}

func newSolution(m *primitive.Model) solution {
	n := len(m.Steps)
	return solution{
		Model: m, builder: timetable.NewBuilder(m), plan: timetable.NewPlan(m), nodes: make([]node, n),
		first: make([]int32, len(m.Machines)), pastFamily: make([]int32, len(m.Machines)),
		jobs: make([]jobState, len(m.Problem.Jobs)), loads: make([]shop.Time, len(m.Machines)), sorted: n > tinyShop,
	}
}

// takeOver makes the builder's full list the solution. It reports false where an operation has found no time.
func (s *solution) takeOver() bool {
	b := s.builder
	s.plan.Copy(b.Plan)
	s.list = append(s.list[:0], b.List()...)
	for m := range s.first {
		s.first[m], s.pastFamily[m], s.loads[m] = none, s.Machines[m].InitialFamily, 0
	}
	for op := range s.nodes {
		if s.plan.Bookings[op].End >= shop.Never {
			return false
		}
		s.nodes[op] = node{position: -1, machine: none, prev: none, next: none, heldBy: none}
	}
	schedule := b.Schedule()
	s.kept = totals{}
	for m, usage := range s.Problem.Usages(schedule) {
		s.kept.sums[objective.TotalWorkload] += usage.Work
		if m < len(s.loads) {
			s.loads[m] = usage.Work
		}
	}
	for _, op := range schedule.Order {
		if machine := s.plan.Bookings[op].Machine; s.Steps[op].Started && machine != none {
			s.pastFamily[machine] = s.Steps[op].Family
		}
	}
	for i, op := range s.list {
		s.nodes[op].position = int32(i)
	}
	for _, op := range s.list {
		s.link(op)
	}
	if s.sorted {
		slices.SortStableFunc(s.list, s.compareTimes)
	}
	for i, op := range s.list {
		s.nodes[op].position = int32(i)
		s.refresh(op)
		s.request(op, s.waitsForPlan(op))
	}
	s.countSetups(schedule)
	b.Reset()
	s.begin, s.end, s.outOfStep = 0, int32(len(s.list)), false
	s.clearEdge()
	return true
}

// countSetups sets the total of setups and changeovers. A mirrored schedule has the same changeovers the other way
// round.
func (s *solution) countSetups(schedule *shop.Schedule) {
	var total shop.Time
	for _, usage := range s.Problem.Usages(schedule) {
		total += usage.Setup
	}
	if s.Mirrored {
		total = 0
		for _, op := range s.list {
			total += s.Steps[op].Setup + s.plan.Bookings[op].Changeover
		}
	}
	s.kept.sums[objective.TotalSetupTime] = total
}

// waitsForPlan returns the start that an operation waits for where moves count: that of the earlier plan, if it has
// its machine and is not ahead of it.
func (s *solution) waitsForPlan(op int32) shop.Time {
	if !s.countsMoves {
		return 0
	}
	was, booking := &s.Problem.Baseline[op], &s.plan.Bookings[op]
	if was.Planned() && was.Machine == booking.Machine && was.Start <= booking.Start {
		return was.Start
	}
	return 0
}

// request asks the builder for an operation's present choices.
func (s *solution) request(op int32, notBefore shop.Time) {
	r := &s.builder.Requests[op]
	*r = s.plan.Keep(op)
	r.NotBefore, r.Lookback = notBefore, s.lookback
}

func (s *solution) compareTimes(a, b int32) int {
	x, y := &s.plan.Bookings[a], &s.plan.Bookings[b]
	if x.Start != y.Start {
		return cmp.Compare(x.Start, y.Start)
	}
	return cmp.Compare(x.End, y.End)
}

// link puts an operation on its machine's list, behind what it was booked behind. It returns the operations whose
// changeovers that changes, besides its own.
func (s *solution) link(op int32) (oldNext, newNext int32) {
	n, booking := &s.nodes[op], &s.plan.Bookings[op]
	prev := booking.Previous
	if prev != none && s.Steps[prev].Started {
		prev = none
	}
	if n.machine == booking.Machine && n.prev == prev {
		return none, none
	}
	oldNext = n.next
	if n.machine != none {
		*s.behind(n.prev, n.machine) = n.next
		if n.next != none {
			s.nodes[n.next].prev = n.prev
		}
	}
	n.machine, n.prev, n.next = booking.Machine, prev, none
	if n.machine != none {
		behind := s.behind(prev, n.machine)
		n.next, *behind = *behind, op
		if n.next != none {
			s.nodes[n.next].prev = op
		}
	}
	return oldNext, n.next
}

// behind returns where a machine's list names the operation behind another, or behind none its first.
func (s *solution) behind(prev, machine int32) *int32 {
	if prev == none {
		return &s.first[machine]
	}
	return &s.nodes[prev].next
}

// changeoverBetween returns a machine's changeover from an operation, or from none, to another, or to none.
func (s *solution) changeoverBetween(machine, prev, op int32) shop.Time {
	if op == none || machine == none || s.Machines[machine].Setups == nil {
		return 0
	}
	family := s.pastFamily[machine]
	if prev != none {
		family = s.Steps[prev].Family
	}
	return s.Changeover(&s.Machines[machine], family, s.Steps[op].Family)
}

// refreshChangeover makes a booking's changeover what it adds in a list by start, whichever order it was placed in.
func (s *solution) refreshChangeover(op int32) {
	if booking := &s.plan.Bookings[op]; s.sorted && !booking.Joined {
		booking.Changeover = s.changeoverBetween(booking.Machine, s.nodes[op].prev, op)
	}
}

// refresh updates what a node says of its booking.
func (s *solution) refresh(op int32) {
	n, booking := &s.nodes[op], &s.plan.Bookings[op]
	n.begins, n.finishes = s.units.clock.Worked(booking.Start), s.units.clock.Worked(booking.End)
	s.refreshHolder(op)
	if s.Traits.Has(primitive.Sequences) {
		s.refreshChangeover(op)
	}
}

// refreshHolder notes whose end an operation's start waits for.
func (s *solution) refreshHolder(op int32) {
	n, booking := &s.nodes[op], &s.plan.Bookings[op]
	n.heldBy = booking.HeldBy
	if n.heldBy == none {
		return
	}
	if booking.Cause == timetable.ByMachine && s.Steps[n.heldBy].Holding {
		// The machine was held for what follows.
		for _, link := range s.Steps[n.heldBy].Out {
			if link.To != op && s.InForce(&link, s.plan.Routes) &&
				s.plan.Bookings[link.To].Start > s.plan.Bookings[link.From].End {
				n.heldBy = link.To
			}
		}
	}
	if booking.Joined && booking.Cause == timetable.ByLink {
		if opener := s.opener(op); s.plan.Bookings[opener].HeldBy == none {
			s.nodes[opener].heldBy = n.heldBy
		}
	}
}

// opener returns the first operation of an operation's batch.
func (s *solution) opener(op int32) int32 {
	for s.plan.Bookings[op].Joined && s.nodes[op].prev != none {
		op = s.nodes[op].prev
	}
	return op
}

// lastMate returns the last operation of an operation's batch.
func (s *solution) lastMate(op int32) int32 {
	for next := s.nodes[op].next; next != none && s.plan.Bookings[next].Joined; next = s.nodes[next].next {
		op = next
	}
	return op
}

// seek makes the builder hold the list up to a position. It reports false where the plan could not be placed again.
func (s *solution) seek(position int32) bool {
	b := s.builder
	b.Truncate(int(position))
	for at := len(b.List()); at < int(position) && !s.outOfStep; at++ {
		s.outOfStep = !b.Replay(s.plan, s.list[at])
	}
	return !s.outOfStep
}

// priceAll prices the solution anew, after it was taken over or a price has changed.
func (s *solution) priceAll() {
	s.kept.violation, s.kept.overload, s.kept.sums[moved] = 0, 0, 0
	for _, sum := range s.completionSums {
		s.kept.sums[sum] = 0
	}
	for j := range int32(len(s.jobs)) {
		end := s.plan.Completion(s.Closing[j])
		s.jobs[j] = jobState{end, s.jobCost(j, end, 0)}
		for _, sum := range s.completionSums {
			s.kept.sums[sum] += sum.Term(&s.p.Jobs[j], end)
		}
	}
	for op := range int32(len(s.nodes)) {
		s.kept.violation += s.plan.Bookings[op].Missed
		if s.p.Baseline != nil && s.isMoved(op, &s.plan.Bookings[op]) {
			s.kept.sums[moved]++
		}
		s.price(op)
	}
	for _, load := range s.loads {
		s.kept.overload += max(0, load-s.ceilings[objective.MaxWorkload])
	}
	s.forgetSlopes()
}

// measure returns the score of the solution, in all that the goal involves.
func (s *solution) measure() search.Score {
	score := search.Score{Violation: s.kept.violation, Moved: int(s.kept.sums[moved])}
	for _, sum := range s.completionSums {
		score.Values[sum] = s.kept.sums[sum]
	}
	score.Values[objective.TotalSetupTime] = s.kept.sums[objective.TotalSetupTime]
	score.Values[objective.TotalWorkload] = s.kept.sums[objective.TotalWorkload]
	for _, maximum := range s.completionMaxima {
		for j := range s.jobs {
			score.Values[maximum] = max(score.Values[maximum], maximum.Term(&s.p.Jobs[j], s.jobs[j].end))
		}
	}
	if s.countsLoads && len(s.loads) > 0 {
		score.Values[objective.MaxWorkload] = slices.Max(s.loads)
	}
	return score
}
