package compile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// unknown is a time that an actual does not give.
const unknown shop.Time = -1

// report is an actual on the grid. What happened before time 0 counts as having happened then.
type report struct {
	*v1alpha1.Actual
	start, end, remaining shop.Time
}

func isNotStarted(actual *v1alpha1.Actual) bool {
	if actual.Started != nil {
		return !*actual.Started
	}
	return actual.Start == nil && actual.End == nil && actual.Remaining == nil && actual.Machine == ""
}

func (r *report) started() bool { return r != nil && !isNotStarted(r.Actual) }

func (c *compiler) readActuals() (err error) {
	c.past.reportOf = make([]*report, len(c.p.Ops))
	for op := range int32(len(c.p.Ops)) {
		if c.past.reportOf[op], err = c.readActual(c.specOf(op).Actual); err != nil {
			return c.operationError(op, inField("actual", err))
		}
	}
	return nil
}

// readActual returns nil for an actual that says nothing.
func (c *compiler) readActual(actual *v1alpha1.Actual) (r *report, err error) {
	if actual == nil || actual.Started == nil && isNotStarted(actual) {
		return nil, nil
	}
	r = &report{Actual: actual, start: unknown, end: unknown, remaining: unknown}
	if actual.Start != nil {
		if r.start, err = c.instant(actual.Start, startOfDay); err != nil {
			return nil, inField("start", err)
		}
		r.start = max(r.start, 0)
	}
	if actual.End != nil {
		if r.end, err = c.instant(actual.End, endOfDay); err != nil {
			return nil, inField("end", err)
		}
		r.end = max(r.end, 0)
	}
	if actual.Remaining != nil {
		if r.remaining, err = c.times.length(*actual.Remaining); err != nil {
			return nil, inField("remaining", err)
		}
	}
	switch {
	case !r.started() && max(r.start, r.end, r.remaining) != unknown:
		return nil, errors.New("an operation that has not started has no start, end or remaining work")
	case r.end != unknown && r.remaining > 0:
		return nil, errors.New("give the end of an operation that is done, or the remaining work of one that is running, and not both")
	case r.end != unknown && r.end < r.start:
		return nil, errors.New("it ends before it starts")
	}
	return r, nil
}

// latestReport returns the last instant that any actual names.
func (c *compiler) latestReport() shop.Time {
	var latest shop.Time
	for _, r := range c.past.reportOf {
		if r != nil {
			latest = max(latest, r.start, r.end)
		}
	}
	return latest
}

// actualError names the place of an operation's actual, which is the instance or the earlier plan.
func (c *compiler) actualError(op int32, err error) error {
	if row := c.past.rowOf[op]; row != nil && row.report != nil && row.report == c.past.reportOf[op] {
		return rowError(row, inField("actual", err))
	}
	return c.operationError(op, inField("actual", err))
}

// startReported fixes the operations of which an actual says that they have started.
func (c *compiler) startReported() error {
	p := c.p
	var reported []int32
	for op, r := range c.past.reportOf {
		if !r.started() {
			continue
		}
		if err := c.placeReported(int32(op), r); err != nil {
			return c.actualError(int32(op), err)
		}
		reported = append(reported, int32(op))
	}
	slices.SortStableFunc(reported, func(a, b int32) int {
		return cmp.Or(cmp.Compare(p.Baseline[a].End, p.Baseline[b].End), cmp.Compare(p.Baseline[a].Start, p.Baseline[b].Start))
	})
	for _, op := range reported {
		if c.past.reportOf[op].start == unknown {
			c.startBehindOthers(op)
		}
		if other := c.takeMachine(op); other != shop.None {
			return c.actualError(op, fmt.Errorf("it runs on machine %q %s, and so does %s, %s",
				p.MachineName(p.Baseline[op].Machine), c.during(op), p.Label(other), c.during(other)))
		}
	}
	c.chooseResources(reported)
	for _, op := range reported {
		c.noteDeviation(op)
	}
	return nil
}

func (c *compiler) during(op int32) string {
	return fmt.Sprintf("from %s to %s", c.p.When(c.p.Baseline[op].Start), c.p.When(c.p.Baseline[op].End))
}

func (c *compiler) placeReported(op int32, r *report) error {
	p, o, row := c.p, &c.p.Ops[op], c.past.rowOf[op]
	if r.start > p.Now {
		return fmt.Errorf("it starts at %s, and it is now %s: to fix a start that lies ahead, pin it", p.When(r.start), p.When(p.Now))
	}
	listed, err := c.chooseReportedOption(op, r)
	if err != nil {
		return err
	}
	start := r.start
	if start == unknown {
		latest := p.Now
		if r.end != unknown {
			latest = min(latest, r.end)
		}
		start = max(0, latest-max(0, o.Setup+o.Options[0].Duration-max(r.remaining, 0)))
		if row != nil && row.start < latest {
			start = max(row.start, 0)
		}
	}
	end := r.end
	switch {
	case end > p.Now:
		c.findings.endsAhead.add(op)
	case end != unknown:
	case r.remaining != unknown:
		end = c.endOfRemaining(op, r.remaining)
	case row != nil && row.State == v1alpha1.StateRunning && row.start == start:
		end = max(p.Now, c.endOfRunningRow(op, row))
	case !listed:
		return fmt.Errorf("the operation has no duration on machine %q: give its end or its remaining work", p.MachineName(o.Options[0].Machine))
	default:
		if end = c.workFrom(op, start).End; end < p.Now {
			end = p.Now
			c.findings.overdue.add(op)
		}
	}
	if end >= shop.Never {
		return errors.New("it can never end: its machine and what it needs do not work together again")
	}
	c.markStarted(op, start, end)
	o.Reported = true
	return nil
}

// chooseReportedOption leaves the operation with the option that an actual means, and tells whether the instance lists it.
func (c *compiler) chooseReportedOption(op int32, r *report) (listed bool, err error) {
	o, row := &c.p.Ops[op], c.past.rowOf[op]
	machine, mode, resources := o.Options[0].Machine, r.Mode, r.Resources
	switch {
	case mode != nil && (!o.HasModes || *mode < 0 || int(*mode) >= len(c.specOf(op).Modes)):
		return false, inField("mode", fmt.Errorf("the operation has no mode %d", *mode))
	case r.Machine != "":
		var known bool
		if machine, known = c.machines[r.Machine]; !known {
			return false, inField("machine", fmt.Errorf("there is no machine %q", r.Machine))
		}
	case mode != nil:
		machine = shop.None
		if name := c.specOf(op).Modes[*mode].Machine; name != "" {
			machine = c.machines[name]
		}
	case row != nil:
		machine = row.machine
	case slices.ContainsFunc(o.Options, func(option shop.Option) bool { return option.Machine != machine }):
		return false, inField("machine", errors.New("the operation can run on several machines: say on which it did"))
	}
	if row != nil && row.machine == machine && (mode == nil || row.Mode != nil && *row.Mode == *mode) {
		mode, resources = row.Mode, either(resources, row.Resources)
	}
	for _, name := range r.Resources {
		if _, known := c.resources[name]; !known {
			return false, inField("resources", fmt.Errorf("there is no resource %q", name))
		}
	}
	listed = c.narrow(op, machine, mode, resources)
	if needs := len(o.NeedsOf(0)); listed && len(r.Resources) > 0 && len(r.Resources) != needs {
		return false, inField("resources", fmt.Errorf("there are %d names, and the operation has %d needs", len(r.Resources), needs))
	}
	return listed, nil
}

// endOfRemaining returns when a running operation ends that needs some more working time from now on.
func (c *compiler) endOfRemaining(op int32, remaining shop.Time) shop.Time {
	if remaining == 0 {
		return c.p.Now
	}
	o := &c.p.Ops[op]
	setup := o.Setup
	defer func() { o.Setup = setup }()
	o.Setup = 0
	return c.endAfter(op, c.p.Now, remaining)
}

// startBehindOthers moves a start that nobody has reported behind the reported work that ended before the operation.
func (c *compiler) startBehindOthers(op int32) {
	p, was := c.p, &c.p.Baseline[op]
	start := was.Start
	for before := range p.Predecessors(op) {
		if p.Ops[before].Started {
			start = max(start, p.Baseline[before].End)
		}
	}
	if was.Machine != shop.None && len(c.past.taken[was.Machine]) > 0 {
		turns := c.past.taken[was.Machine]
		if last := turns[len(turns)-1]; c.takesBatches(was.Machine) && last.End == was.End {
			start = max(start, last.Start)
		} else {
			start = max(start, last.End)
		}
	}
	c.markStarted(op, min(start, was.End, p.Now), was.End)
}

// startImplied takes as done what comes before an operation that is reported as started. It gets the time that the
// earlier plan or its duration suggests, as far as the actuals leave room.
func (c *compiler) startImplied() error {
	p, order := c.p, c.inRouteOrder()
	// earliest is the latest end of the reported work before an operation, and last the operation that has it.
	earliest, last := make([]shop.Time, len(p.Ops)), make([]int32, len(p.Ops))
	for _, op := range order {
		for before := range p.Predecessors(op) {
			end, by := earliest[before], last[before]
			if p.Ops[before].Started {
				end, by = p.Baseline[before].End, before
			}
			if end > earliest[op] {
				earliest[op], last[op] = end, by
			}
		}
		if p.Ops[op].Started && p.Baseline[op].Start < earliest[op] {
			return c.actualError(op, fmt.Errorf("it starts at %s, but follows %s, which runs %s",
				p.When(p.Baseline[op].Start), p.Label(last[op]), c.during(last[op])))
		}
	}
	var implied []int32
	for _, op := range slices.Backward(order) {
		room, next := shop.Span{Start: earliest[op], End: shop.Never}, shop.None
		for after := range p.Successors(op) {
			if p.Ops[after].Started && p.Baseline[after].Start < room.End {
				room.End, next = p.Baseline[after].Start, after
			}
		}
		if next == shop.None || p.Ops[op].Started {
			continue
		}
		if c.past.reportOf[op] != nil {
			return c.actualError(op, fmt.Errorf("it has not started, but %s, which follows it, has", p.Label(next)))
		}
		if !c.placeImplied(op, room) {
			return c.actualError(op, fmt.Errorf("it must be done, since %s has started, but its machine had other work all the while: "+
				"say where and when it ran", p.Label(next)))
		}
		implied = append(implied, op)
	}
	c.chooseResources(implied)
	return nil
}

func (c *compiler) placeImplied(op int32, room shop.Span) bool {
	o, row := &c.p.Ops[op], c.past.rowOf[op]
	if row != nil {
		c.narrow(op, row.machine, row.Mode, row.Resources)
	} else {
		c.narrow(op, o.Options[0].Machine, nil, nil)
	}
	wanted := shop.Span{Start: room.End - o.Setup - o.Options[0].Duration, End: room.End}
	if row != nil && row.start <= room.End && row.end >= room.Start {
		wanted = shop.Span{Start: row.start, End: row.end}
	}
	wanted = shop.Span{Start: max(wanted.Start, room.Start), End: min(wanted.End, room.End)}
	span, found := c.freePart(o.Options[0].Machine, wanted)
	if !found {
		if span, found = c.freePart(o.Options[0].Machine, room); !found {
			return false
		}
		span.Start = max(span.Start, span.End-(wanted.End-wanted.Start))
	}
	c.markStarted(op, span.Start, span.End)
	if row == nil || row.start != span.Start || row.end != span.End {
		c.findings.implied.add(op)
	} else {
		o.Reported = row.State == v1alpha1.StateDone
	}
	return c.takeMachine(op) == shop.None
}
