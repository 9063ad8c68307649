package compile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// startReported fixes the operations of which an actual says that they have started.
func (c *compiler) startReported() error {
	p := c.p
	var reported []int32
	for op, r := range c.past.reportOf {
		fixed, err := c.applyReport(int32(op), r)
		if err != nil {
			return c.actualError(int32(op), err)
		}
		if fixed {
			reported = append(reported, int32(op))
		}
	}
	slices.SortStableFunc(reported, func(a, b int32) int {
		return cmp.Or(cmp.Compare(p.Baseline[a].End, p.Baseline[b].End),
			cmp.Compare(p.Baseline[a].Start, p.Baseline[b].Start))
	})
	for _, op := range reported {
		if c.past.reportOf[op].start == unknown {
			c.startBehindOthers(op)
		}
		c.bookMachine(op)
	}
	c.chooseResources(reported)
	for _, op := range reported {
		c.noteDeviation(op)
	}
	return nil
}

// applyReport tells whether it has fixed the operation's times. The report may be nil.
func (c *compiler) applyReport(op int32, r *report) (fixed bool, err error) {
	p := c.p
	switch {
	case !r.started():
		c.recallRest(op)
		return false, nil
	case r.start > p.Now:
		return false, fmt.Errorf("it starts at %s, and it is now %s: to fix a start that lies ahead, pin it",
			p.When(r.start), p.When(p.Now))
	case r.DoneQuantity != nil && c.quantityOf(op) <= 0 && r.end == unknown && r.remaining == unknown:
		return false, inField("doneQuantity", errors.New("the job has no `quantity` of which these pieces are a part"))
	}
	c.joinRoute(op)
	if c.resumeElsewhere(op, r) || c.isDoneWithoutTimes(op) {
		return false, nil
	}
	if r.DoneQuantity == nil && r.remaining == unknown {
		c.recallRest(op)
	}
	return true, c.placeReported(op, r)
}

// isDoneWithoutTimes reports whether all that is known of an operation is that its pieces are done.
func (c *compiler) isDoneWithoutTimes(op int32) bool {
	return c.reportsAllPieces(op) && c.past.reportOf[op].start == unknown
}

func (c *compiler) reportsAllPieces(op int32) bool {
	share, counted := c.shareLeft(op, c.past.reportOf[op])
	return counted && share == 0
}

func hasSeveralMachines(o *shop.Operation) bool {
	return slices.ContainsFunc(o.Options, func(option shop.Option) bool {
		return option.Machine != o.Options[0].Machine
	})
}

func (c *compiler) placeReported(op int32, r *report) error {
	o := &c.p.Ops[op]
	waiting := *o
	listed, err := c.chooseReportedOption(op, r)
	if err != nil {
		return err
	}
	start := c.reportedStart(op, r)
	end, known := c.reportedEnd(op, r, start, listed)
	if !known {
		return fmt.Errorf("the operation has no duration on machine %q: give its end or its remaining work",
			c.p.MachineName(o.Options[0].Machine))
	}
	if end >= shop.Never {
		return errors.New("it can never end: its machine and what it needs do not work together again")
	}
	c.markStarted(op, start, end)
	o.Reported = true
	c.noteLongPause(op, &waiting)
	return nil
}

// reportedStart takes a start that is not reported from the earlier plan, or from the work that is done.
func (c *compiler) reportedStart(op int32, r *report) shop.Time {
	if r.start != unknown {
		return r.start
	}
	o, row, latest := &c.p.Ops[op], c.past.rowOf[op], c.p.Now
	if r.end != unknown {
		latest = min(latest, r.end)
	}
	if row != nil && (row.start < latest || row.start == latest && row.wasReported()) {
		return max(row.start, 0)
	}
	left := max(r.remaining, 0)
	if share, counted := c.shareLeft(op, r); counted {
		left = shareOf(o.Options[0].Duration, share)
	}
	return max(0, latest-max(0, o.Setup+o.Options[0].Duration-left))
}

// reportedEnd returns false where the end would follow from a duration that the instance does not list.
func (c *compiler) reportedEnd(op int32, r *report, start shop.Time, listed bool) (end shop.Time, known bool) {
	p, row := c.p, c.past.rowOf[op]
	share, counted := c.shareLeft(op, r)
	switch {
	case r.end != unknown:
		if r.end > p.Now {
			c.findings.endsAhead.add(op)
		}
		return r.end, true
	case r.remaining != unknown:
		return c.endOfWork(op, p.Now, r.remaining), true
	case counted && share == 0:
		return min(p.Now, c.workFrom(op, start).End), true
	case !counted && row != nil && row.State == v1alpha1.StateRunning && row.start == start:
		return max(p.Now, c.endOfRunningRow(op, row)), true
	case !counted && row != nil && row.State == v1alpha1.StateDone && c.past.OnTrust && row.start == start:
		return max(start, row.end), true
	case !listed:
		return 0, false
	case counted && share < 1:
		return c.endOfWork(op, p.Now, shareOf(p.Ops[op].Options[0].Duration, share)), true
	case counted:
		// No piece is done, so the setup may not be over.
		return max(c.workFrom(op, start).End, c.endOfWork(op, p.Now, p.Ops[op].Options[0].Duration)), true
	}
	end = c.workFrom(op, start).End
	if end < p.Now {
		c.findings.overdue.add(op)
	}
	return max(end, p.Now), true
}

// chooseReportedOption leaves the operation with the option that an actual means, and tells whether the instance lists
// it.
func (c *compiler) chooseReportedOption(op int32, r *report) (listed bool, err error) {
	o, row := &c.p.Ops[op], c.past.rowOf[op]
	machine, err := c.reportedMachine(op, r)
	if err != nil {
		return false, err
	}
	mode, resources := r.Mode, r.Resources
	if row != nil && row.machine == machine && (mode == nil || row.Mode != nil && *row.Mode == *mode) {
		mode, resources = row.Mode, either(resources, row.Resources)
	}
	for _, name := range r.Resources {
		if _, known := c.resources[name]; !known {
			return false, inField("resources", fmt.Errorf("there is no resource %q", name))
		}
	}
	handovers := c.p.Baseline[op].Handovers
	listed = c.narrow(op, machine, mode, resources)
	if listed && len(r.Resources) == 0 && row != nil && row.machine == machine {
		c.p.Baseline[op].Handovers = handovers
	}
	if needs := len(o.NeedsOf(0)); listed && len(r.Resources) > 0 && len(r.Resources) != needs {
		return false, inField("resources",
			fmt.Errorf("there are %d names, and the operation has %d needs", len(r.Resources), needs))
	}
	return listed, nil
}

// reportedMachine returns the machine that an actual names or implies, or else that of the earlier plan.
func (c *compiler) reportedMachine(op int32, r *report) (int32, error) {
	o, row, modes := &c.p.Ops[op], c.past.rowOf[op], c.specOf(op).Modes
	switch {
	case r.Mode != nil && (*r.Mode < 0 || int(*r.Mode) >= len(modes)):
		return shop.None, inField("mode", fmt.Errorf("the operation has no mode %d", *r.Mode))
	case r.Machine != "":
		machine, known := c.machines[r.Machine]
		if !known {
			return shop.None, inField("machine", fmt.Errorf("there is no machine %q", r.Machine))
		}
		return machine, nil
	case r.Mode != nil && modes[*r.Mode].Machine == "":
		return shop.None, nil
	case r.Mode != nil:
		return c.machines[modes[*r.Mode].Machine], nil
	case row != nil:
		return row.machine, nil
	case !hasSeveralMachines(o):
	case r.end != unknown && r.end <= c.p.Now || c.reportsAllPieces(op):
		c.findings.guessedMachine.add(op)
	default:
		return shop.None, inField("machine",
			errors.New("the operation can run on several machines: say on which it did"))
	}
	return o.Options[0].Machine, nil
}

// startBehindOthers moves a start that nobody has reported behind the reported work that ended before the operation.
func (c *compiler) startBehindOthers(op int32) {
	p, was := c.p, &c.p.Baseline[op]
	start := was.Start
	for before := range c.before(op) {
		if p.Ops[before].Started && p.TransferSize(before, op) == 0 {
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
