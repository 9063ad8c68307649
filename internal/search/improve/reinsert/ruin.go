package reinsert

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
	timetable "github.com/jobshop-operator/jobshop/internal/search/serial"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

const (
	// mostRuinedJobs is how many jobs a move chooses to remove, at most. What cannot stay without them goes too.
	mostRuinedJobs = 5
	// lookBack is how much earlier than the removed work a job may start again, in mean durations; farShare of the moves
	// set no such limit.
	lookBack = 20
	farShare = 0.05
	// ruinTemperature is in mean durations times the mean weight, and falls to nothing.
	ruinTemperature = 1
	// movesAtStake adds the price of so many moved operations to it, which is about what one move changes.
	movesAtStake = 8
	// ruinEarliness is what a tick of a job's end counts whether or not the job is late, in mean weights, and
	// ruinWorkPrice the same for a tick of work.
	ruinEarliness = 0.02
	ruinWorkPrice = 1
	// orderNoise is the most by which a job's priority is off when the removed jobs are ordered.
	orderNoise = 4
	// stayShare is the share of jobs that go back to their planned places where those are free, if moves have a price.
	stayShare = 0.7
	// tailShare is the share of jobs that are removed only from the chosen operation on.
	tailShare = 0.3
	// mostRuinedOperations is where a move is given up.
	mostRuinedOperations = 80
	// rivalSlots is how far from an instant, in slots of a machine, a rival may lie.
	rivalSlots = 2
	// rivalDraws is how many operations of about the same time are looked at for one that shares a resource.
	rivalDraws = 24
)

// ruiner is ruin and recreate (Schrimpf and others, 2000): it removes a few jobs that compete and books them again,
// while all else stays where it is. Unlike a move in the list, that costs the same in a shop of any size.
type ruiner struct {
	*facts
	builder *timetable.Builder
	goal    *search.Goal
	rng     *search.RNG
	// ops are those that start within the window, by start. No other work is removed or booked.
	ops    []int32
	window shop.Span

	removed   []removal
	resources []int32
	jobs      []ruinedJob
	// nested counts the batches whose removal waits for that of another.
	nested int
}

// removal is where an operation was.
type removal struct {
	op, option int32
	resources  []int32
	start, end shop.Time
}

// ruinedJob is a job whose operations from first on are removed.
type ruinedJob struct {
	job, first int32
	priority   float64
}

// ruinable reports whether the goal is a sum that a few jobs can improve on their own.
func (f *facts) ruinable(goal *search.Goal) bool {
	aim := goal.Objective
	return aim.OfCompletions() && !aim.IsMax() && !goal.FewestMoved && !goal.HasCeilings() && goal.Pareto == nil && f.allTakeTime
}

// mends reports whether moves cost enough that the earlier plan is better mended than made anew. Ruin and recreate
// moves only what it means to, where a change in the list shifts all that follows.
func (f *facts) mends(goal *search.Goal) bool {
	return f.ruinable(goal) && float64(movesAtStake*goal.MoveCost) >= ruinTemperature*f.unitOf(goal.Objective)
}

// improve returns a schedule that differs from a feasible one only within a window.
func (r *ruiner) improve(s *shop.Schedule, window shop.Span, t *improve.Task, rng *search.RNG, moves int, cooled float64) *shop.Schedule {
	r.builder.Fix(s)
	r.builder.WorkWeight, r.goal, r.rng, r.window, r.ops = workWeight, &t.Goal, rng, window, r.ops[:0]
	for _, op := range s.Order {
		if s.Start[op] >= window.Start && s.Start[op] < window.End && !r.Ops[op].Started {
			r.ops = append(r.ops, op)
		}
	}
	temperature := (float64(ruinTemperature*r.unitOf(t.Goal.Objective)) + float64(movesAtStake*t.Goal.MoveCost)) * (1 - cooled)
	made := 0
	for ; made < moves && len(r.ops) > 0 && !t.Expired(); made++ {
		r.removed, r.resources, r.jobs = r.removed[:0], r.resources[:0], r.jobs[:0]
		if r.ruin() && r.recreate(cooling.Threshold(temperature, rng)) {
			r.builder.Commit()
			continue
		}
		r.builder.Truncate(0)
		for _, was := range slices.Backward(r.removed) {
			r.builder.Put(was.op, was.option, was.resources, was.start, was.end)
		}
	}
	t.CountMoves(made)
	return r.builder.Timetable.Schedule(s.Order)
}

// ruin removes a random job, and some that are in the way of its operations.
func (r *ruiner) ruin() bool {
	if !r.remove(r.ops[r.rng.IntN(len(r.ops))]) {
		return false
	}
	for range r.rng.IntN(mostRuinedJobs) {
		if rival := r.rival(&r.removed[r.rng.IntN(len(r.removed))]); rival != shop.None && r.builder.Holds(rival) && !r.remove(rival) {
			return false
		}
	}
	return true
}

// rival returns an operation that has a machine which a removed one could use, or its resource, at about its time or
// while it waited. It may be None.
func (r *ruiner) rival(was *removal) int32 {
	o, b := &r.Ops[was.op], r.builder
	if r.goal.MoveCost > 0 && r.rng.IntN(2) == 0 {
		if planned := &r.Baseline[was.op]; planned.Machine != shop.None && planned.Start != was.start {
			return b.OnMachine(planned.Machine, planned.Start, r.rng.IntN(2))
		}
	}
	machine := o.Options[r.rng.IntN(len(o.Options))].Machine
	if machine != shop.None && (len(was.resources) == 0 || r.rng.IntN(2) == 0) {
		at := was.start - shop.Time(r.rng.Float64()*float64(min(was.start-b.Ready(was.op), shop.Time(lookBack)*r.meanWork)))
		return b.OnMachine(machine, at, r.rng.IntN(2*rivalSlots)-rivalSlots)
	}
	near, _ := slices.BinarySearchFunc(r.ops, was.start, func(op int32, at shop.Time) int { return cmp.Compare(b.Start[op], at) })
	reach := 2 * (len(r.Machines) + 1)
	for range rivalDraws {
		other := r.ops[min(len(r.ops)-1, max(0, near-reach+r.rng.IntN(reach+reach/2)))]
		for _, need := range o.NeedsOf(was.option) {
			if slices.ContainsFunc(b.Resources(other), func(resource int32) bool { return slices.Contains(need.Candidates, resource) }) {
				return other
			}
		}
	}
	return shop.None
}

// remove takes out an operation's job, or its rest, with the assemblies that follow it.
func (r *ruiner) remove(op int32) bool {
	job, b := &r.Jobs[r.Ops[op].Job], r.builder
	whole := !r.rng.Chance(tailShare)
	for op > job.First && r.movable(op-1) && (whole || r.Ops[op-1].MaxLag.IsSet()) {
		op--
	}
	return r.removeFrom(op) && (op > job.First || !slices.ContainsFunc(job.After, func(part int32) bool {
		last := r.Jobs[part].Last
		return (whole || r.Ops[last].MaxLag.IsSet()) && b.Holds(last) && r.movable(last) && !r.remove(last)
	}))
}

func (r *ruiner) movable(op int32) bool {
	return r.Ops[op].Pin == shop.Unpinned && r.builder.Start[op] >= r.window.Start && r.builder.End[op] <= r.window.End
}

// removeFrom takes out an operation and what follows it, as far as that can move.
func (r *ruiner) removeFrom(first int32) bool {
	j, b := r.Ops[first].Job, r.builder
	if !r.movable(first) {
		return false
	}
	for op := first; op <= r.Jobs[j].Last; op++ {
		if !b.Holds(op) {
			continue
		}
		if !r.movable(op) {
			return r.noteJob(j, first)
		}
		if !r.takeOut(op) {
			return false
		}
	}
	for _, next := range r.Jobs[j].Before {
		if head := r.Jobs[next].First; b.Holds(head) && r.movable(head) && !r.removeFrom(head) {
			return false
		}
	}
	return r.noteJob(j, first)
}

func (r *ruiner) noteJob(j, first int32) bool {
	if i := slices.IndexFunc(r.jobs, func(other ruinedJob) bool { return other.job == j }); i >= 0 {
		r.jobs[i].first = min(r.jobs[i].first, first)
		return true
	}
	// Weighted shortest work, with noise.
	priority := float64(r.work(first)+r.tail[first]) * (1 + float64(orderNoise*r.rng.Float64()))
	if r.goal.Objective.IsWeighted() {
		priority /= float64(r.Jobs[j].Weight + 1)
	}
	r.jobs = append(r.jobs, ruinedJob{j, first, priority})
	return true
}

// takeOut removes one operation, and first the rest of its batch where that depends on it.
func (r *ruiner) takeOut(op int32) bool {
	b, machine := r.builder, r.Ops[op].Options[r.builder.Choice[op]].Machine
	for len(r.removed) < mostRuinedOperations && b.Holds(op) {
		if b.Remove(op) {
			from := len(r.resources)
			r.resources = append(r.resources, b.Resources(op)...)
			r.removed = append(r.removed, removal{op, b.Choice[op], r.resources[from:], b.Start[op], b.End[op]})
			return true
		}
		mate := b.OnMachine(machine, b.Start[op], 0)
		if mate == op {
			mate = b.Mate(op)
		}
		if mate == shop.None || r.nested >= mostRuinedJobs {
			return false
		}
		r.nested++
		removed := r.removeFrom(mate)
		if r.nested--; !removed {
			return false
		}
	}
	return !b.Holds(op)
}

// recreate books the removed jobs one by one. It reports whether they keep every limit and cost at most the allowance more.
func (r *ruiner) recreate(allowance float64) bool {
	slices.SortStableFunc(r.jobs, func(x, y ruinedJob) int { return cmp.Compare(x.priority, y.priority) })
	notBefore := shop.Never
	for i := range r.removed {
		was := &r.removed[i]
		notBefore = min(notBefore, was.start)
		allowance += r.costOf(was.op, was.option, was.start, was.end)
	}
	if notBefore -= shop.Time(lookBack) * r.meanWork; r.rng.Chance(farShare) {
		notBefore = 0
	}
	for _, ruined := range r.jobs {
		if !r.rebook(ruined.job, max(notBefore, r.window.Start)) {
			return false
		}
	}
	b := r.builder
	for _, op := range b.List() {
		if !r.keepsLimits(op) {
			return false
		}
		allowance -= r.costOf(op, b.Choice[op], b.Start[op], b.End[op])
	}
	return allowance >= 0
}

// rebook books what is missing of a job, after what is missing of its parts.
func (r *ruiner) rebook(j int32, notBefore shop.Time) bool {
	b, job := r.builder, &r.Jobs[j]
	if !b.Holds(job.First) && slices.ContainsFunc(job.After, func(part int32) bool { return !r.rebook(part, notBefore) }) {
		return false
	}
	planned := r.goal.MoveCost > 0 && r.rng.Chance(stayShare)
	for op := job.First; op <= job.Last; op++ {
		if b.Holds(op) {
			continue
		}
		if !planned || r.Baseline[op].Start < r.window.Start || !b.CanStay(op) {
			b.Requests[op] = timetable.Request{Option: shop.None, NotBefore: notBefore}
		}
		if b.Append(op); b.End[op] > r.window.End {
			return false
		}
	}
	return true
}

// keepsLimits checks an operation against its deadline and its neighbours, some of which are fixed.
func (r *ruiner) keepsLimits(op int32) bool {
	b, job := r.builder, &r.Jobs[r.Ops[op].Job]
	fits := func(first, second int32) bool {
		wait := b.Start[second] - b.End[first]
		return wait >= r.Delay(first) && wait <= r.Ops[first].MaxLag.Time()
	}
	for before := range r.Predecessors(op) {
		if !fits(before, op) {
			return false
		}
	}
	for after := range r.Successors(op) {
		if !fits(op, after) {
			return false
		}
	}
	return b.End[op] <= min(job.Deadline.Time(), r.window.End)
}

// costOf returns an operation's part of what the ruiner minimises.
func (r *ruiner) costOf(op, option int32, start, end shop.Time) float64 {
	aim, job, mode := r.goal.Objective, &r.Jobs[r.Ops[op].Job], r.Ops[op].Options[option]
	guidance := float64(ruinWorkPrice*float64(mode.Duration)) + float64(ruinEarliness*float64(end))
	cost := float64(guidance*r.unitOf(aim)) / float64(r.meanWork)
	if op == job.Last {
		cost += float64(aim.Term(job, end))
	}
	if r.goal.MoveCost > 0 && r.Baseline[op].Planned() && (r.Baseline[op].Start != start || r.Baseline[op].Machine != mode.Machine) {
		cost += float64(r.goal.MoveCost)
	}
	return cost
}
