package compile

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// Replan is an earlier plan to continue.
type Replan struct {
	// Rows may name operations and machines that the instance no longer has, and lack those that are new.
	Rows []v1alpha1.ScheduledOperation
	// Machines say what the machines were set up for when the earlier plan was made.
	Machines []v1alpha1.MachineState
	// MadeAt is when the earlier plan was made, or zero.
	MadeAt time.Time
	// Unreported says what became of the rows' work before now of which nothing is reported.
	Unreported v1alpha1.Unreported
	// KeepsOrder is true where rows that were edited by hand hold without a pin.
	KeepsOrder bool
	// Now is the present: what started before it stays, and nothing else starts before it.
	Now v1alpha1.Instant
	// FrozenFor is only checked here, and put on a tick.
	FrozenFor float64
	// MoveCost is in the unit of Objective.
	MoveCost  float64
	Objective objective.Objective
	// OnTrust takes the past as the rows have it: they are matched by name alone, what has ended stands, and any
	// changeover may have been done. That suits a result that stands in for its own earlier plan, and inputs of layout
	// 1.
	OnTrust bool
}

// replanning holds what is known of the past while a problem is compiled.
type replanning struct {
	Replan
	// now may lie before time 0, where Problem.Now does not.
	now  shop.Time
	rows []plannedRow
	// continuesAnother is true where the earlier plan was itself replanned from one.
	continuesAnother bool
	// order lists the operations so that each follows its predecessors.
	order []int32
	// routeOf holds the route that each job is taken to be on, which is one of its open ones.
	routeOf []int32
	// resumedFrom holds when each resumed operation had begun.
	resumedFrom map[int32]shop.Time
	// machineStates are Replan.Machines on the grid.
	machineStates []lastOnMachine
	// rowOf and reportOf go by operation, and hold nil where there is none.
	rowOf    []*plannedRow
	reportOf []*report
	// taken holds, for each machine, the turns of the operations that have started, in order.
	taken [][]turn
	// deviating lists, for each resource, the started operations that hold it at other times than planned.
	deviating map[int32][]int32
	// flows holds, for each material, what the past was to take and give of it.
	flows []pastFlows
}

// newReplanning returns nil for a problem without a past.
func newReplanning(instance *v1alpha1.Instance, replan *Replan) *replanning {
	if replan == nil {
		if !HasActuals(instance) {
			return nil
		}
		return &replanning{}
	}
	return &replanning{Replan: *replan}
}

// HasActuals reports whether any of the instance's operations is reported as started.
func HasActuals(instance *v1alpha1.Instance) bool {
	return slices.ContainsFunc(instance.Jobs, func(job v1alpha1.Job) bool {
		for i := range job.Operations {
			if actual := job.Operations[i].Actual; actual != nil && !isNotStarted(actual) {
				return true
			}
		}
		return false
	})
}

// readPast puts the present, the earlier plan and the actuals on the grid.
func (c *compiler) readPast() (err error) {
	if c.startRows, err = c.readRows(c.opts.StartFrom, false); err != nil {
		return fmt.Errorf("the plan to start from: %w", err)
	}
	r := c.past
	if r == nil {
		return nil
	}
	if r.Now.Date == v1alpha1.NowLatest {
		return errors.New("replan.now: `latest` stands for no instant here: give a date")
	}
	if r.now, err = c.instant(&r.Now, startOfDay); err != nil {
		return inField("replan.now", err)
	}
	if _, err := c.times.length(r.FrozenFor); err != nil {
		return inField("replan.frozenFor", err)
	}
	costs := &c.weights
	if r.Objective.IsTime() {
		costs = &c.times
	}
	if _, err := costs.length(r.MoveCost); err != nil {
		return inField("replan.moveCost", err)
	}
	if err := c.readActuals(); err != nil {
		return err
	}
	return c.readEarlierPlan()
}

// continuePlan fixes the operations that have started, and holds all others back until now. It needs the calendars.
func (c *compiler) continuePlan() error {
	p, r := c.p, c.past
	if r == nil {
		return nil
	}
	r.order = p.LinkOrder()
	if c.opts.Replan == nil {
		r.now = c.latestReport()
	}
	if c.opts.Replan == nil && slices.ContainsFunc(r.reportOf, (*report).hasTimes) {
		c.warnf("no present is given, so the plan is made at the latest actual, %s; --now or replan.now sets it",
			p.When(r.now))
	}
	p.Now = max(r.now, 0)
	p.MoveCost = int64(min(math.Round(r.MoveCost*float64(r.Objective.Scale(p))), float64(shop.Never)))
	r.taken, r.deviating = make([][]turn, len(p.Machines)), map[int32][]int32{}
	r.resumedFrom = map[int32]shop.Time{}
	for _, step := range []func() error{c.matchRows, c.fillBaseline, c.startReported, c.startImplied} {
		if err := step(); err != nil {
			return err
		}
	}
	c.startAssumed()
	c.closePassedRoutes()
	c.postponeHandovers()
	c.queueRunningWork()
	c.settleStock()
	c.releaseMachines()
	if err := c.setUpMachines(); err != nil {
		return err
	}
	c.bypassStartedWork()
	if err := c.holdBackWaiting(); err != nil {
		return err
	}
	c.awaitFirstBatches()
	c.warnOfThePresent()
	return nil
}

// holdBackWaiting keeps what has not started out of the past, and gives it the pins of its row.
func (c *compiler) holdBackWaiting() error {
	p := c.p
	for op := range int32(len(p.Ops)) {
		o, row := &p.Ops[op], c.past.rowOf[op]
		if o.Started {
			continue
		}
		o.Earliest = max(o.Earliest, p.Now)
		if o.Pin != shop.Unpinned && o.Pin < p.Now {
			o.Pin = shop.Unpinned
			if !o.Resumed && c.onOpenRoute(op) {
				c.findings.missedPins.add(op)
			}
		}
		if row != nil && row.Pinned != nil {
			if err := c.pinAsRow(op, row); err != nil {
				return rowError(row, err)
			}
		}
	}
	return nil
}

func (c *compiler) pinAsRow(op int32, row *plannedRow) error {
	o := &c.p.Ops[op]
	if name := row.Pinned.Machine; name != "" {
		onMachine := func(option shop.Option) bool { return c.p.MachineName(option.Machine) == name }
		if !slices.ContainsFunc(o.Options, onMachine) {
			return fmt.Errorf("the pin cannot hold: the operation cannot run on machine %q", name)
		}
		o.KeepOptions(func(option int32) bool { return onMachine(o.Options[option]) })
	}
	if row.Pinned.Start != nil && (!o.Resumed || row.pin >= c.p.Now) {
		if row.pin < 0 {
			return errors.New("the pin cannot hold: it lies before time 0")
		}
		o.Pin = row.pin
	}
	c.findings.PinnedRows++
	return nil
}

func (c *compiler) operationError(op int32, err error) error {
	return inNamed(c.p.Field(op), c.p.Label(op), err)
}

// specOf returns an operation as the user wrote it.
func (c *compiler) specOf(op int32) *v1alpha1.Operation {
	job := c.p.Ops[op].Job
	return &c.instance.Jobs[job].Operations[op-c.p.Jobs[job].First]
}

// hasBegun reports whether any work on an operation has been done.
func (c *compiler) hasBegun(op int32) bool {
	return c.p.Ops[op].Started || c.p.Ops[op].Resumed
}

// isDone reports whether an operation has ended by now.
func (c *compiler) isDone(op int32) bool {
	return c.p.Ops[op].Started && c.p.Baseline[op].End <= c.p.Now
}

// isRunning reports whether an operation has started, and ends after now.
func (c *compiler) isRunning(op int32) bool {
	return c.p.Ops[op].Started && c.p.Baseline[op].End > c.p.Now
}
