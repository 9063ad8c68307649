package compile

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// checkNow names both ways to give the present, since either may have been used.
const checkNow = "check --now or replan.now"

// vanishedShare is the share of the earlier plan's unfinished operations that may vanish without a warning.
const vanishedShare = 0.25

// noteLongPause remembers a running operation that waits out a breakdown, and would end sooner if begun again
// elsewhere.
func (c *compiler) noteLongPause(op int32, waiting *shop.Operation) {
	p, was := c.p, &c.p.Baseline[op]
	// A pause that the earlier plan already had is no news.
	ahead := shop.Span{Start: p.Now, End: was.End}
	if was.End <= max(p.Now, was.PlannedEnd) || !p.CalendarOf(was.Machine).ClosedIn(ahead) {
		return
	}
	sooner := func(option shop.Option) bool {
		_, end := p.CalendarOf(option.Machine).Place(p.Now, waiting.Setup+option.Duration, waiting.Uninterrupted)
		return option.Machine != was.Machine && end < was.End
	}
	if slices.ContainsFunc(waiting.Options, sooner) {
		c.findings.paused.add(op)
	}
}

// warnOfThePresent says where the present does not suit the earlier plan, and what was made of the past.
func (c *compiler) warnOfThePresent() {
	p, r, f := c.p, c.past, c.findings
	if r.OnTrust {
		return
	}
	c.warnOfNow()
	c.countVanished()
	if len(r.rows) > 0 && !slices.ContainsFunc(r.rowOf, func(row *plannedRow) bool { return row != nil }) {
		c.warnf("none of the earlier plan's %d operations is in this instance, so all is planned anew", len(r.rows))
	}
	if len(r.rows) == 0 && p.Now > 0 && !HasActuals(c.instance) {
		c.warnf("there is no earlier plan and no actual, so nothing is taken as started, and all is planned from %s",
			p.When(p.Now))
	}
	notStarted := func(op int32) bool { return !p.Ops[op].Started }
	c.warnOf(f.renamed, "is planned as new work, but is just like a started operation that its job no longer has, "+
		"and may have been renamed; if so, give it its actual")
	c.warnOf(f.plannedAgain,
		"cannot have started as planned, for downtime or for other work that ran late, and is planned again; "+
			"if it has started, give its actual start")
	c.warnOf(slices.DeleteFunc(f.overrun, notStarted),
		"ends later than planned, for a longer duration or for downtime; "+
			"if it is done, give its actual end")
	c.warnOf(slices.DeleteFunc(f.ignoredDurations, notStarted),
		"is taken as done at its planned times, though its duration is now longer; "+
			"give its actual end or its remaining work")
	c.warnOf(slices.DeleteFunc(f.unavailable, notStarted),
		"is taken as done, though its machine's availableFrom is still ahead; "+
			"if the machine stood still, record that as downtime")
	c.warnOf(f.paused, "is running and waits for its machine, and another could end it sooner; "+
		"to move its rest, pin it to that machine and give its remaining work or its pieces done; "+
		"to start it again, give it `actual: {started: false}`, or type no as its Actual start in the plan's workbook")
	c.warnOfHistory()
	c.warnOf(f.implied, "is taken as done, since a later operation of its job has started; its times are a guess")
	c.warnOf(f.overdue, "has started and should be over by now, so it is taken to end now; "+
		"give its actual end or its remaining work")
	c.warnOf(f.endsAhead, "has an actual end after now, so it is taken to run until then")
	var missed operationList
	for j := range p.Jobs {
		job := &p.Jobs[j]
		for op := job.Last; op >= job.First && job.Deadline.IsSet(); op-- {
			if p.Ops[op].Started && p.Baseline[op].End > job.Deadline.Time() {
				missed.add(op)
				break
			}
		}
	}
	c.warnOf(missed, "has started, and ends after its job's deadline")
}

// warnOfHistory names what has happened against the rules or the plan, and what was made of it.
func (c *compiler) warnOfHistory() {
	r, f := c.past, c.findings
	if len(f.plannedTooLate) > 0 {
		c.warnOf(f.plannedTooLate, "was to run before the earlier plan was made, at "+
			r.MadeAt.In(c.p.Clock.Start.Location()).Format("Mon 2006-01-02 15:04")+
			", so it is planned again; if it has started, give its actual")
	}
	if len(f.absent) > 0 {
		more := ""
		if len(f.absent) > 1 {
			more = fmt.Sprintf("; so is the work behind %d more such links", len(f.absent)-1)
		}
		c.warnf("%s, which is not among the orders, and is taken as done%s", f.absent[0], more)
	}
	c.warnOf(f.sharedMachine, "overlaps other reported work on its machine; the bookings stand, "+
		"and what is left of them runs in turn")
	c.warnOf(f.outOfOrder, "has started before a step that it follows has ended; the overlap stands, "+
		"and the work ahead waits for both")
	c.warnOf(f.resumed, "is partly done, and its rest is planned with a new setup; "+
		"if it simply runs on, give the machine on which it runs as its actual machine")
	c.warnOf(f.unlisted, "is running on a machine that is no longer listed for it, and stays there; "+
		"to start it again elsewhere, give it `actual: {started: false}`")
	c.warnOf(f.guessedMachine,
		"is done on one of several machines, and the first is taken; its actual machine says which")
	c.warnOf(f.missedPins,
		"was pinned to a start that has passed, and has not started, so it is planned like other work")
	c.warnOf(f.released, "holds its machine until its next step, but other work has started there, "+
		"so the lot is taken to have left it")
	c.warnOf(f.noTank, "takes its machine when the step before starts, but none was free then, "+
		"so it takes one at its own start")
	if !r.KeepsOrder {
		c.noteEdits()
		c.warnOf(f.edited, "seems to have been changed by hand in the earlier plan, which the search may undo; "+
			"to hold it, type yes under Pin, or give --keep-order")
	}
}

// countVanished warns where so much unfinished work has left the instance that an export may have been cut short.
func (c *compiler) countVanished() {
	r, f := c.past, c.findings
	var first *plannedRow
	for i := range r.rows {
		row := &r.rows[i]
		if row.end <= r.now || row.report != nil && row.report.end != unknown {
			continue
		}
		f.Unfinished++
		if row.op == shop.None {
			f.Vanished++
			first = cmp.Or(first, row)
		}
	}
	if float64(f.Vanished) > vanishedShare*float64(f.Unfinished) {
		c.warnf("%d of the earlier plan's %d unfinished operations have vanished, such as job %q, operation %q: "+
			"check that the export is whole", f.Vanished, f.Unfinished, first.Job, first.Operation)
	}
}

func (c *compiler) warnOfNow() {
	p, r := c.p, c.past
	if r.now < 0 {
		now := cmp.Or(r.Now.Date, p.Amount(r.now))
		advice := checkNow
		if p.Clock != nil {
			advice = "if the shop can work sooner, give an earlier --start or clock.start, and otherwise " + checkNow
		}
		c.warnf("the plan starts at %s, and now is %s, before time 0, so all is planned from that start: %s",
			p.When(0), now, advice)
		return
	}
	if len(r.rows) == 0 {
		return
	}
	plan := shop.Span{Start: shop.Never, End: -shop.Never}
	ahead := false
	for i := range r.rows {
		row := &r.rows[i]
		plan = shop.Span{Start: min(plan.Start, row.start), End: max(plan.End, row.end)}
		ahead = ahead || row.State != "" && row.State != v1alpha1.StateNew && row.start > r.now
	}
	switch {
	case r.now > plan.End:
		c.warnf("now is %s, after the earlier plan's end at %s, so all of that plan is in the past: "+checkNow,
			p.When(r.now), p.When(max(plan.End, 0)))
	case ahead:
		c.warnf("now is %s, and the earlier plan was made later than that: "+checkNow, p.When(r.now))
	case r.now > 0 && plan.Start-r.now > plan.End-plan.Start:
		c.warnf("now is %s, long before the earlier plan's start at %s: "+checkNow, p.When(r.now), p.When(plan.Start))
	}
}
