package general

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
	"github.com/jobshop-operator/jobshop/internal/search/timetable"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// otherOption returns another of op's options, with a leaning to the quick ones, or none.
func (nb *neighbourhood) otherOption(op int32) int32 {
	options, best := nb.Steps[op].Options, none
	if len(options) == 1 {
		return none
	}
	for range 1 + nb.rng.IntN(min(optionDraws, len(options)-1)) {
		other := int32(nb.rng.IntN(len(options) - 1))
		if other >= nb.plan.Bookings[op].Option {
			other++
		}
		if best == none || options[other].Duration < options[best].Duration {
			best = other
		}
	}
	return best
}

// optionOn returns one of op's options on a machine, with a leaning to the quick ones, or none.
func (nb *neighbourhood) optionOn(op, machine int32) int32 {
	options, best := nb.Steps[op].Options, none
	for i := range options {
		if options[i].Machine == machine &&
			(best == none || options[i].Duration < options[best].Duration && nb.coin()) {
			best = int32(i)
		}
	}
	return best
}

// send puts op in a place, at the position nearest to when it could begin there.
func (nb *neighbourhood) send(op int32, pl place) *timetable.Request {
	before := nb.position(op)
	if pl.prev != none {
		before = max(before, nb.position(pl.prev)+1)
	}
	if nb.movable(pl.next) {
		before = min(before, nb.position(pl.next))
	}
	nb.shift(op, before)
	return nb.choose(op, pl.option)
}

// choose gives op an option, or with none any, and takes it out of its batch.
func (nb *neighbourhood) choose(op, option int32) *timetable.Request {
	next := nb.nodes[op].next
	if !nb.plan.Bookings[op].Joined && nb.movable(next) && nb.plan.Bookings[next].Joined && nb.shiftedTo[next] == 0 {
		nb.amend(next).Batch = timetable.OpenBatch
	}
	r := nb.amend(op)
	*r = timetable.Request{Option: option, KeepUntil: shop.Never, MinEnd: r.MinEnd, Lookback: nb.lookback}
	return r
}

// isWasteful reports whether some added work costs more than the threshold, where no urgent operation can gain by it.
func (nb *neighbourhood) isWasteful(op int32, work, changeover shop.Time) bool {
	cost := cooling.Product(nb.weights[objective.TotalWorkload], work) +
		cooling.Product(nb.weights[objective.TotalSetupTime], changeover)
	n := &nb.nodes[op]
	from, _ := nb.leeway(op)
	return cost-cooling.Product(n.all.slope, n.finishes-from+nb.plan.Bookings[op].Changeover) > nb.threshold &&
		nb.sorted && !nb.countsLoads && !nb.countsMoves && nb.kept.violation == 0
}

func (nb *neighbourhood) extraWork(op, option int32) shop.Time {
	options := nb.Steps[op].Options
	return options[option].Duration - options[nb.plan.Bookings[op].Option].Duration
}

// relocate sends op to a place in an option, unless that is plainly too dear.
func (nb *neighbourhood) relocate(op, option int32) {
	pl := nb.placeOn(op, option)
	changeover := nb.addedChangeover(op, pl) - nb.addedChangeover(op, nb.placeOf(op))
	if !nb.isWasteful(op, nb.extraWork(op, option), changeover) {
		nb.send(op, pl)
	}
}

// reassign gives op another option.
func (nb *neighbourhood) reassign(op int32) {
	if option := nb.otherOption(op); option != none {
		nb.relocate(op, option)
	}
}

// resequence gives op another place on its machine, mostly one with short changeovers.
func (nb *neighbourhood) resequence(op int32) {
	nb.relocate(op, nb.plan.Bookings[op].Option)
}

// takeBestOption lets op, or what it waits for, go wherever it ends first.
func (nb *neighbourhood) takeBestOption(op int32) {
	if holder := nb.nodes[op].heldBy; nb.movable(holder) && nb.rng.IntN(4) == 0 {
		op = holder
	}
	from, _ := nb.leeway(op)
	if earliest := nb.positionAt(from); nb.coin() && earliest < nb.position(op) {
		nb.shift(op, earliest+int32(nb.rng.IntN(int(nb.position(op)-earliest))))
	}
	nb.choose(op, none)
}

// reassignRun gives a run of one family, or a batch, to another machine, as far as that can take it.
func (nb *neighbourhood) reassignRun(op int32) {
	first, last := nb.run(op)
	option := nb.otherOption(first)
	if option == none || nb.nodes[op].machine == none {
		return
	}
	pl := nb.placeOn(first, option)
	for op = first; pl.option != none && nb.movable(op); pl.option = nb.optionOn(op, pl.machine) {
		nb.send(op, pl).Batch = nb.plan.BatchRule(op)
		if op == last {
			return
		}
		op = nb.nodes[op].next
	}
}

// exchange gives op to another machine, which passes one of its own operations back or on.
func (nb *neighbourhood) exchange(op int32) {
	option := nb.otherOption(op)
	if option == none {
		return
	}
	pl, home := nb.placeOn(op, option), nb.placeOf(op)
	other := pl.next
	if !nb.movable(other) || nb.movable(pl.prev) && nb.coin() {
		other = pl.prev
	}
	if !nb.movable(other) || pl.machine == home.machine || len(nb.Steps[other].Options) == 1 {
		return
	}
	home.option = nb.optionOn(other, home.machine)
	if home.option == none || nb.rng.IntN(4) == 0 {
		home = nb.placeOn(other, nb.otherOption(other))
	} else if home.machine != none && nb.Machines[home.machine].Setups != nil && nb.coin() {
		home = nb.cheapestNear(other, home)
	}
	vacated := nb.placeOf(other)
	vacated.option = option
	changeover := nb.addedChangeover(op, vacated) - nb.addedChangeover(other, vacated) +
		nb.addedChangeover(other, home) - nb.addedChangeover(op, nb.placeOf(op))
	work := nb.extraWork(op, option) + nb.extraWork(other, home.option)
	if nb.isWasteful(op, work, changeover) && nb.isWasteful(other, work, changeover) {
		return
	}
	nb.send(op, vacated).Batch = nb.plan.BatchRule(other)
	nb.send(other, home).Batch = nb.plan.BatchRule(op)
}

// changeResource gives op, or what kept a resource from it, another candidate for one need.
func (nb *neighbourhood) changeResource(op int32) {
	booking, wanted := &nb.plan.Bookings[op], none
	if holder := nb.nodes[op].heldBy; booking.Cause == timetable.ByResource && nb.movable(holder) && nb.coin() {
		nb.amend(op).KeepUntil = 0
		op, wanted = holder, booking.Scarce
	}
	if nb.plan.Bookings[op].Option == none {
		return
	}
	needs := nb.Steps[op].NeedsOf(nb.plan.Bookings[op].Option)
	if machine := nb.nodes[op].machine; machine != none && nb.Machines[machine].ChangeoverNeeds != nil {
		needs = slices.Concat(needs, nb.Machines[machine].ChangeoverNeeds)
	}
	if len(needs) == 0 {
		return
	}
	nb.forced = append(nb.forced[:0], nb.plan.Resources(op)...)
	k := slices.Index(nb.forced[:len(needs)], wanted)
	if k < 0 {
		k = nb.rng.IntN(len(needs))
	}
	candidate, r := needs[k].Candidates[nb.rng.IntN(len(needs[k].Candidates))], nb.amend(op)
	if twin := slices.Index(nb.forced, candidate); twin >= 0 && nb.sorted {
		nb.forced[twin] = none
	}
	nb.forced[k], r.Resources, r.KeepUntil, r.Detail = candidate, nb.forced, shop.Never, nil
	if nb.rng.IntN(4) == 0 {
		r.Detail = &noHandovers
	}
}

var noHandovers timetable.Detail

// changeBatch puts op into another batch of its family, into one of its own, or in the place of another member.
func (nb *neighbourhood) changeBatch(op int32) {
	option := nb.plan.Bookings[op].Option
	if other := nb.otherOption(op); other != none && nb.coin() {
		option = other
	}
	pl := nb.placeOn(op, option)
	if pl.machine == none || nb.Machines[pl.machine].BatchCapacity == 0 {
		return
	}
	member := nb.nearestOfFamily(op, pl)
	if member == none || nb.rng.IntN(8) == 0 {
		nb.send(op, pl).Batch = timetable.OpenBatch
		return
	}
	opener, last := nb.firstMate(member), nb.lastMate(member)
	load, members := nb.Steps[op].Size, 0
	for mate := opener; mate != nb.nodes[last].next; mate = nb.nodes[mate].next {
		load, members = load+nb.Steps[mate].Size, members+1
		if nb.rng.IntN(members) == 0 {
			member = mate
		}
	}
	nb.shift(op, nb.position(last)+1)
	nb.choose(op, option).Batch = timetable.JoinBatch
	if load <= nb.Machines[pl.machine].BatchCapacity || !nb.movable(member) {
		return
	}
	// The batch is full, so one of its members goes where op was.
	home := nb.lastMate(op)
	nb.shift(member, nb.position(home)+1)
	r := nb.choose(member, nb.optionOn(member, nb.nodes[op].machine))
	if home != nb.firstMate(op) {
		r.Batch = timetable.JoinBatch
	}
}

// nearestOfFamily returns an operation of op's family near a place, outside op's batch, or none.
func (nb *neighbourhood) nearestOfFamily(op int32, pl place) int32 {
	own := nb.opener(op)
	suits := func(other int32) bool { return nb.sameFamily(op, other) && nb.opener(other) != own }
	left, right := pl.prev, pl.next
	for range farthest {
		if suits(left) && (!suits(right) || nb.coin()) {
			return left
		}
		if suits(right) {
			return right
		}
		if nb.movable(left) {
			left = nb.nodes[left].prev
		}
		if nb.movable(right) {
			right = nb.nodes[right].next
		}
	}
	return none
}

// changeRoute puts op's job on another route. Its new operations go before the next one that stays.
func (nb *neighbourhood) changeRoute(op int32) {
	j := nb.Steps[op].Job
	job := &nb.p.Jobs[j]
	route := int32(nb.rng.IntN(int(job.RouteCount())))
	if route == nb.plan.Routes[j] || !job.OpenRoutes.Has(route) {
		return
	}
	first, last, old := job.Last+1, job.First-1, nb.plan.Routes[j]
	for other := job.First; other <= job.Last; other++ {
		if routes := nb.Steps[other].Routes; routes.Has(route) != routes.Has(old) {
			if !nb.movable(other) {
				return
			}
			first, last = min(first, other), other
		}
	}
	for other := max(job.First, first-1); other <= min(job.Last, last+1); other++ {
		if nb.movable(other) {
			nb.amend(other)
		}
	}
	before := nb.end
	for other := first; other <= last; other++ {
		if nb.plan.Bookings[other].Option != none {
			before = min(before, nb.position(other))
		}
	}
	if before == nb.end && first <= last {
		before = nb.position(first)
	}
	for other := first; other <= last; other++ {
		if nb.Steps[other].Routes.Has(route) && !nb.Steps[other].Routes.Has(old) {
			nb.shift(other, before)
			nb.choose(other, none).Lookback = timetable.FarLookback
			before += int32(min(cooling.Product(nb.density, nb.LeastWork(other)), float64(nb.end-before)))
		}
	}
	nb.rerouted, nb.route = j, route
}
