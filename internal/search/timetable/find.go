package timetable

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Rechoice says what an operation that is delayed may choose anew.
type Rechoice uint8

// The rechoices. One that finds no time at all chooses everything anew.
const (
	KeepChoices Rechoice = iota
	OtherResources
	OtherOptions
)

// Lookbacks count the bookings of a machine before which an operation may still go into a gap.
const (
	// FarLookback suits a list that is not in order of time.
	FarLookback = 32
	// Everywhere looks at all gaps.
	Everywhere = 1 << 24
)

// brokenLimit makes every placement that keeps the limits cheaper than one that does not.
const brokenLimit = 4 * shop.MaxTime

// Request says how to place an operation.
type Request struct {
	// NotBefore and MinEnd hold the start and the end back.
	NotBefore, MinEnd shop.Time
	// KeepUntil is the latest end at which the option and the resources are kept without a look at the others.
	KeepUntil shop.Time
	// Resources are as in a plan, where None leaves a need open. They count only with an Option.
	Resources []int32
	// Detail allows only its handovers with those resources. With nil, anybody may take over.
	Detail *Detail
	// Option is tried first. With None, all options compete.
	Option int32
	// Lookback is 0 to go behind all that is booked on the machine.
	Lookback int32
	Batch    BatchRule
	// exact keeps the time of the Detail's changeover, and rigid lets no batch wait or grow for the operation.
	exact, rigid bool
	// reserving leaves out the needs of the changeover, since it is not known yet what comes before.
	reserving bool
}

// Any is the request for whatever ends first.
var Any = Request{Option: shop.None, Lookback: FarLookback}

// Placement is a time at which an operation fits.
type Placement struct {
	Booking
	// OwnChangeover is the working time that the machine needs before it.
	OwnChangeover shop.Time
	// OpenHold is the operation before it on the machine, if the end of that one's hold is not known yet, or None.
	OpenHold int32
	// Lacks is a material of which no booking leaves enough, or None.
	Lacks int32
	// Forbidden says that its family may not follow the machine's last.
	Forbidden bool

	// soonest is the instant that its start waited for last.
	cost, soonest shop.Time
	// slot is the index on the machine's timeline: of the batch that it joins, or else of what it goes before.
	slot int
	// takenFrom and free bound its slot. Where it takes the machine too late for a link, takenFrom is after wantedFrom.
	takenFrom, wantedFrom, free shop.Time
	// grows says that the batch has to start at Start or end at End for it, and does not yet.
	grows      bool
	changeover shop.Span
	resources  []int32
	holds      []hold
	spans      []shop.Span
	handovers  []shop.Handover
}

func (pl *Placement) clear() {
	pl.resources, pl.holds, pl.spans, pl.handovers = pl.resources[:0], pl.holds[:0], pl.spans[:0], pl.handovers[:0]
	pl.changeover, pl.OwnChangeover, pl.OpenHold, pl.Forbidden, pl.grows = shop.Span{}, 0, shop.None, false, false
}

// detail shares the former handovers where they are the same, which saves most allocations.
func (pl *Placement) detail(former []shop.Handover) Detail {
	detail := Detail{Changeover: pl.changeover}
	if pl.changeover.End > pl.changeover.Start {
		detail.changeoverWork = pl.OwnChangeover
	}
	switch {
	case len(pl.handovers) == 0:
	case slices.Equal(former, pl.handovers):
		detail.Handovers = former
	default:
		detail.Handovers = slices.Clone(pl.handovers)
	}
	return detail
}

// wait is an instant before which an operation cannot start, and why.
type wait struct {
	until      shop.Time
	by, scarce int32
	cause      Cause
}

// finder is the memory of Find.
type finder struct {
	op       int32
	step     *primitive.Step
	request  *Request
	lookback int
	// ready is what links and stock allow, except the links that count parts of the lot.
	ready wait
	// takenFrom is the instant from which a link has it take its machine, or Never.
	takenFrom shop.Time
	// kept says that the request's resources and handovers count, and withoutNeeds that no need does.
	kept, withoutNeeds bool
	// trial is the placement at work, and best the cheapest so far.
	trial, best      *Placement
	work, changeover demand
	matching
}

func newFinder(resources int) finder {
	return finder{trial: new(Placement), best: new(Placement), matching: newMatching(resources)}
}

// Find returns the best placement behind the predecessors that are booked. It is valid until the next call.
func (t *Timetable) Find(op int32, r *Request) *Placement {
	step := &t.Steps[op]
	t.op, t.step, t.request, t.lookback = op, step, r, int(r.Lookback)
	if step.Pinned {
		t.lookback = Everywhere
	}
	lacks := t.findReady()
	t.best.cost = shop.Never
	if t.ready.until < shop.Never {
		t.tryOptions()
	}
	best := t.best
	if best.cost >= shop.Never {
		t.placeNowhere()
	}
	best.Lacks = lacks
	if lacks != shop.None {
		best.Missed, best.short = best.Missed+t.MeanWork, true
	}
	return best
}

// findReady returns a material that never suffices, or None.
func (t *Timetable) findReady() (lacks int32) {
	step := t.step
	ready := wait{until: max(step.Earliest, t.request.NotBefore), by: shop.None}
	t.takenFrom, lacks = shop.Never, shop.None
	for i := range step.In {
		link := &step.In[i]
		if t.states[link.From] != booked || step.Intricate && !t.InForce(link, t.Routes) {
			continue
		}
		before := &t.Bookings[link.From]
		if link.Takes {
			t.takenFrom = min(t.takenFrom, t.fillsFrom(link))
		}
		if at := before.End + link.Least; at >= ready.until && (link.Part == 0 || at >= shop.Never) {
			ready = wait{until: at, by: link.From, cause: ByLink}
		}
	}
	for _, flow := range step.Takes {
		at, givenBy := t.stocks[flow.Material].earliest(flow.Amount, ready.until)
		if at >= shop.Never {
			lacks = flow.Material
		} else if at > ready.until {
			ready = wait{at, givenBy, flow.Material, ByStock}
		}
	}
	t.ready = ready
	return lacks
}

func (t *Timetable) tryOptions() {
	step, r, first := t.step, t.request, t.request.Option
	if first == shop.None {
		first = t.likeliestOption()
		t.tryOption(first, false)
	} else {
		t.tryOption(first, true)
		found := t.best.cost < shop.Never
		if found && (t.Rechoice == KeepChoices || t.best.End <= r.KeepUntil) {
			return
		}
		if t.Traits.Has(primitive.ResourceChoices) && len(r.Resources) > 0 && (!found || t.waitsForResources()) {
			t.tryOption(first, false)
		}
		if t.Rechoice < OtherOptions && t.best.cost < shop.Never {
			return
		}
	}
	for option := range int32(len(step.Options)) {
		if option != first {
			t.tryOption(option, false)
		}
	}
}

// waitsForResources reports whether other resources could let the best placement end sooner.
func (t *Timetable) waitsForResources() bool {
	best := t.best
	return best.Cause == ByResource || best.End-best.Start > t.step.Setup+t.step.Options[best.Option].Duration ||
		best.Start > best.soonest || best.changeover.End > best.changeover.Start
}

// likeliestOption returns the best option but for its needs. Meeting those takes most of the time, and a good first
// placement rules out most others before that.
func (t *Timetable) likeliestOption() int32 {
	if len(t.step.Options) <= 2 || t.step.Needs == nil || !t.Traits.Has(primitive.ResourceChoices) {
		return 0
	}
	t.withoutNeeds = true
	for option := range int32(len(t.step.Options)) {
		t.tryOption(option, false)
	}
	likeliest := t.best.Option
	if t.best.cost >= shop.Never {
		likeliest = 0
	}
	t.withoutNeeds, t.best.cost = false, shop.Never
	return likeliest
}

func (t *Timetable) placeNowhere() {
	pl := t.best
	pl.clear()
	pl.Booking = Booking{
		Start: shop.Never, End: shop.Never, Machine: t.step.Options[0].Machine, Previous: shop.None, HeldBy: shop.None,
	}
	for _, need := range t.step.NeedsOf(0) {
		pl.resources = append(pl.resources, need.Candidates[0])
	}
}

func (t *Timetable) weigh(work shop.Time) shop.Time {
	return work * t.WorkWeight >> 3
}

func (t *Timetable) tryOption(option int32, kept bool) {
	step, mode, from := t.step, &t.step.Options[option], t.ready
	length, surcharge := step.Setup+mode.Duration, t.weigh(mode.Duration)
	if step.Parted {
		t.awaitFirstParts(mode, &from)
	}
	if from.until+length >= t.best.cost {
		return
	}
	t.kept = kept
	if mode.Machine == shop.None {
		t.describe(option, nil)
		t.trial.clear()
		if t.fit(&t.work, &from, t.best.cost-surcharge) {
			t.consider(option, &from, surcharge)
		}
		return
	}
	line := &t.machines[mode.Machine]
	if line.BatchCapacity > 0 && (step.Size > line.BatchCapacity || t.tryBatches(line, option, from)) {
		return
	}
	end := t.behindLast(line)
	described := false
	for i := line.firstFrom(from.until+length, max(0, end-t.lookback), end); i <= len(line.slots); i++ {
		least := from.until + length
		if i > 0 {
			least = max(from.until, line.slots[i-1].free) + length
		}
		if least+surcharge >= t.best.cost {
			return
		}
		if i < len(line.slots) && least > line.slots[i].from {
			continue
		}
		if !described {
			t.describe(option, line)
			described = true
		}
		if t.tryGap(line, i, option, &from) {
			return
		}
	}
}

// tryGap considers the place before a slot, and reports whether the operation fits there. Where a resource is short, it
// raises from for the later gaps.
func (t *Timetable) tryGap(line *timeline, i int, option int32, from *wait) bool {
	step, pl, last := t.step, t.trial, i == len(line.slots)
	pl.clear()
	free, ok := t.prepare(line, i)
	if !ok || pl.Forbidden && !last {
		return false
	}
	start := *from
	if free.until > start.until || free.until == start.until && free.by != shop.None {
		start = free
	}
	surcharge, latestEnd := t.weigh(t.work.duration), t.best.cost
	if !last {
		latestEnd = min(latestEnd, line.slots[i].from)
	}
	earliest := start.until
	if !t.fit(&t.work, &start, min(latestEnd, t.best.cost-surcharge)) {
		if start.until > earliest && start.until < shop.Never {
			*from = start
		}
		return false
	}
	pl.free = pl.End
	if step.Teardown > 0 {
		pl.free = line.Calendar.Advance(pl.End, step.Teardown)
	}
	pl.wantedFrom = min(pl.Start, t.takenFrom)
	pl.slot, pl.takenFrom = i, max(pl.wantedFrom, free.until)
	if !last && (!t.allowsNext(line, i, step.Family, pl.free) || !t.keepsTurns(line, i)) {
		return false
	}
	added := pl.OwnChangeover
	if line.Setups != nil && (!last || t.reservations > 0) {
		added = t.addedChangeover(line, i, step.Family)
	}
	surcharge += t.weigh(added) + pl.takenFrom - pl.wantedFrom
	if pl.Forbidden || step.Intricate && t.clashesWithOwnHold(line, i) {
		surcharge += brokenLimit
	}
	if t.consider(option, &start, surcharge) {
		t.best.Work, t.best.Changeover = t.work.duration, added
	}
	return true
}

// prepare changes the machine over in the gap before a slot, and returns when it is ready for the trial.
func (t *Timetable) prepare(line *timeline, i int) (free wait, ok bool) {
	pl := t.trial
	free = wait{by: shop.None, cause: ByMachine}
	if i > 0 {
		before := &line.slots[i-1]
		free.until, free.by = before.free, before.op
		if t.heldAtLeast != nil && t.isOpen(before.op) {
			pl.OpenHold, free.until = before.op, max(free.until, t.heldAtLeast[before.op])
		}
		if line.BatchCapacity > 0 && before.from == before.free && t.work.duration == 0 &&
			t.Changeover(&line.Machine, before.family, t.step.Family) == 0 {
			// Two batches that take no time would be one.
			free.until++
		}
	}
	if line.Setups == nil {
		return free, true
	}
	family := line.familyBefore(i)
	pl.Forbidden = line.Setups.Forbids(family, t.step.Family)
	pl.OwnChangeover = t.Changeover(&line.Machine, family, t.step.Family)
	if pl.OwnChangeover == 0 {
		return free, true
	}
	free.until = t.Problem.ChangeoverFrom(line.id, t.op, free.until)
	if line.ChangeoverNeeds == nil || t.request.reserving {
		free.until = line.Calendar.Advance(free.until, pl.OwnChangeover)
		return free, free.until < shop.Never
	}
	return t.attendChangeover(line, free)
}

// keepsTurns reports whether a trial that takes no time can go before a slot: of such work at one instant, that which
// was booked first has the first turn.
func (t *Timetable) keepsTurns(line *timeline, i int) bool {
	if t.trial.Start < t.trial.End {
		return true
	}
	next := &t.Bookings[line.slots[i].op]
	return (next.Start > t.trial.Start || next.End > next.Start) && !t.isBeingFilled(line.slots[i].op)
}

// consider keeps the trial if it is the cheapest so far, and reports that.
func (t *Timetable) consider(option int32, start *wait, surcharge shop.Time) bool {
	step, pl := t.step, t.trial
	missed := max(0, pl.End-step.LatestEnd)
	if step.Pinned && pl.Start > step.Earliest {
		missed, surcharge = missed+pl.Start-step.Earliest, surcharge+brokenLimit
	}
	pl.cost, pl.soonest = pl.End+surcharge, start.until
	if pl.cost >= t.best.cost {
		return false
	}
	if pl.Forbidden {
		missed += t.MeanWork
	}
	pl.Booking = Booking{
		Start: pl.Start, End: pl.End, Missed: missed, Option: option, Machine: step.Options[option].Machine,
		Previous: shop.None, HeldBy: start.by, Scarce: start.scarce, Cause: start.cause, short: pl.Forbidden,
	}
	if t.work.needs != nil {
		pl.resources = append(pl.resources, t.work.chosen...)
	}
	if pl.changeover.End > pl.changeover.Start {
		pl.resources = append(pl.resources, t.changeover.chosen...)
	}
	t.trial, t.best = t.best, pl
	return true
}
