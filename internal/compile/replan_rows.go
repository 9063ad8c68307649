package compile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// plannedRow is a row of the earlier plan on the grid. Its times lie before 0 where the clock's start was moved past
// them.
type plannedRow struct {
	*v1alpha1.ScheduledOperation
	start, end, work, pin shop.Time
	// machine is None for a row without one, and for one of a removed job on a removed machine.
	machine int32
	// op is None for work that the instance no longer has.
	op     int32
	report *report
	// givenEnd is the number that the row came with.
	givenEnd float64
	// believed is true where the row's word is taken for it that its operation has started.
	believed bool
	// startRedated and endRedated are true where the row's number and its date disagree.
	startRedated, endRedated bool
	// edited is true where a planner is known to have changed the row's machine or start.
	edited bool
}

func rowError(row *plannedRow, err error) error {
	return fmt.Errorf("replan: %w", inRow(row, err))
}

func inRow(row *plannedRow, err error) error {
	return fmt.Errorf("job %q, operation %q in the earlier plan: %w", row.Job, row.Operation, err)
}

// wasReported tells whether the earlier plan had the row's times from an actual.
func (row *plannedRow) wasReported() bool {
	return row.State == v1alpha1.StateDone || row.State == v1alpha1.StateRunning
}

// wasAssumed tells whether the earlier plan already took the row's operation as started, without an actual.
func (row *plannedRow) wasAssumed() bool {
	return row.State == v1alpha1.StateAssumedDone || row.State == v1alpha1.StateAssumedRunning
}

// isChange tells whether the plan before the earlier one had the row's operation elsewhere, or not at all.
func (row *plannedRow) isChange() bool {
	return row.MovedFrom != nil || row.State == v1alpha1.StateNew
}

func (row *plannedRow) pinsMachine() bool { return row.Pinned != nil && row.Pinned.Machine != "" }

// repeatsItsState tells whether a running row's actual is only the start that a workbook comes with.
func (row *plannedRow) repeatsItsState() bool {
	r := row.report
	return row.State == v1alpha1.StateRunning && r != nil && r.start == row.start &&
		max(r.end, r.remaining) == unknown &&
		r.Machine == "" && r.DoneQuantity == nil
}

// began tells whether the row's operation had started by an instant, if all went as planned.
func (row *plannedRow) began(now shop.Time) bool {
	return row.start < now || row.start == now && (row.wasReported() || row.wasAssumed())
}

// readEarlierPlan puts the rows on the grid.
func (c *compiler) readEarlierPlan() (err error) {
	r, rows := c.past, c.past.Rows
	if r.OnTrust {
		// The rows of removed work must not refine the grid, in which stored outcomes count.
		present := c.operationsByName()
		rows = slices.DeleteFunc(slices.Clone(RestoreRows(c.instance, rows)),
			func(row v1alpha1.ScheduledOperation) bool {
				_, remains := present[operationName{row.Job, row.Operation}]
				return !remains
			})
	}
	if r.rows, err = c.readRows(rows, true); err != nil {
		return fmt.Errorf("replan: %w", err)
	}
	r.continuesAnother = slices.ContainsFunc(r.rows, func(row plannedRow) bool {
		return row.isChange() || row.wasAssumed()
	})
	return c.readMachineStates()
}

type operationName struct{ job, operation string }

func (c *compiler) operationsByName() map[operationName]int32 {
	byName := make(map[operationName]int32, len(c.p.Ops))
	for op := range int32(len(c.p.Ops)) {
		o := &c.p.Ops[op]
		byName[operationName{c.p.Jobs[o.Job].Name, o.Name}] = op
	}
	return byName
}

// readRows puts a plan's rows on the grid. Where they hold a past, a machine that only they know joins the problem.
func (c *compiler) readRows(given []v1alpha1.ScheduledOperation, holdPast bool) ([]plannedRow, error) {
	restored := RestoreRows(c.instance, given)
	rows, seen := make([]plannedRow, len(given)), make(map[operationName]bool, len(given))
	for i := range rows {
		row := &rows[i]
		*row = plannedRow{ScheduledOperation: &restored[i], machine: shop.None, op: shop.None, edited: given[i].Edited}
		name := operationName{row.Job, row.Operation}
		if seen[name] {
			return nil, fmt.Errorf("the earlier plan has job %q, operation %q twice", row.Job, row.Operation)
		}
		seen[name] = true
		row.givenEnd = given[i].End
		row.startRedated, row.endRedated = row.Start != given[i].Start, row.End != given[i].End
		if err := c.readRow(row); err != nil {
			return nil, inRow(row, err)
		}
		_, jobRemains := c.jobs[row.Job]
		if _, machineRemains := c.machines[row.Machine]; row.Machine != "" &&
			(machineRemains || jobRemains && holdPast) {
			machine, err := c.machine(row.Machine)
			if err != nil {
				return nil, inRow(row, err)
			}
			row.machine = machine
		}
	}
	return rows, c.settleEdits(rows)
}

func (c *compiler) readRow(row *plannedRow) (err error) {
	if row.start, err = c.rowInstant(row.Start, row.StartTime); err != nil {
		return inField("start", err)
	}
	if row.end, err = c.rowInstant(row.End, row.EndTime); err != nil {
		return inField("end", err)
	}
	if row.Work != nil {
		if row.work, err = c.times.length(*row.Work); err != nil {
			return inField("work", err)
		}
	}
	for _, handover := range row.Handovers {
		_, _ = c.times.ticks(handover.At)
	}
	if row.report, err = c.readActual(row.Actual); err != nil {
		return inField("actual", err)
	}
	if row.Pinned == nil {
		return nil
	}
	if row.pin, err = c.instant(row.Pinned.Start, startOfDay); err != nil {
		return inField("pinned.start", err)
	}
	if start := row.Pinned.Start; start != nil && *start == (v1alpha1.Instant{Number: row.Start}) {
		row.pin = row.start
	}
	if !c.isRedated(row.End, row.EndTime) && c.isRedated(row.Start, row.StartTime) {
		return errors.New("it is pinned, and its start and startTime disagree: change both, " +
			"or change start and clear startTime")
	}
	return nil
}

// rowInstant prefers a row's number, which is exact, unless its date shows that the clock has been changed since.
func (c *compiler) rowInstant(number float64, text string) (shop.Time, error) {
	if !c.isRedated(number, text) {
		return c.times.ticks(number)
	}
	date, _ := time.Parse(time.RFC3339Nano, text)
	return c.times.manySeconds(date.Unix() - c.p.Clock.Start.Unix())
}

// isRedated reports whether a row's number and its date stand for different instants on the shop's clock.
func (c *compiler) isRedated(number float64, text string) bool {
	clock := c.p.Clock
	if clock == nil || text == "" {
		return false
	}
	date, err := time.Parse(time.RFC3339Nano, text)
	return err == nil && math.Abs(float64(date.Unix()-clock.Start.Unix())-float64(number*clock.Unit.Seconds())) > 1
}

// fillBaseline says where the earlier plan had each operation.
func (c *compiler) fillBaseline() error {
	p, r := c.p, c.past
	p.Baseline = make([]shop.Placement, len(p.Ops))
	for op, row := range r.rowOf {
		p.Baseline[op] = c.placement(int32(op), row)
		if row == nil {
			continue
		}
		if row.Machine == "" && !p.Ops[op].HasModes {
			return rowError(row, errors.New("it has no machine"))
		}
		if r.reportOf[op] == nil && !row.repeatsItsState() {
			r.reportOf[op] = row.report
		}
	}
	r.routeOf = make([]int32, len(p.Jobs))
	for job := range int32(len(p.Jobs)) {
		c.chooseRoute(job)
	}
	return nil
}

// placement returns what a row says of an operation, as far as that fits the instance. The row may be nil.
func (c *compiler) placement(op int32, row *plannedRow) shop.Placement {
	if row == nil {
		return shop.Placement{Machine: shop.None}
	}
	o := &c.p.Ops[op]
	was := shop.Placement{
		Machine: row.machine, Outside: row.Machine == "", Start: max(row.start, 0), End: max(row.end, 0),
	}
	was.PlannedEnd = was.End
	if option := optionFor(o, row.machine, row.Mode); option != shop.None {
		was.Mode = o.Options[option].Mode
		was.Resources = c.meeting(o.NeedsOf(option), row.Resources)
		if was.Resources != nil {
			was.Handovers = c.handovers(o.NeedsOf(option), row)
		}
	}
	if given := row.Changeover; given != nil && row.machine != shop.None {
		start, startKnown := c.instantInRow(row, given.Start)
		end, endKnown := c.instantInRow(row, given.End)
		resources := c.meeting(c.p.Machines[row.machine].ChangeoverNeeds, given.Resources)
		if startKnown && endKnown && resources != nil {
			was.Changeover = &shop.AttendedChangeover{Start: max(start, 0), End: max(end, 0), Resources: resources}
		}
	}
	return was
}

// handovers returns a row's in order of time, or nil unless the needs allow each.
func (c *compiler) handovers(needs []shop.Need, row *plannedRow) (handovers []shop.Handover) {
	for _, given := range row.Handovers {
		at, known := c.instantInRow(row, given.At)
		if !known || given.Need < 0 || int(given.Need) >= len(needs) || !needs[given.Need].Handover {
			return nil
		}
		resource := c.meeting(needs[given.Need:][:1], []string{given.Resource})
		if resource == nil {
			return nil
		}
		handovers = append(handovers, shop.Handover{At: at, Need: given.Need, Resource: resource[0]})
	}
	slices.SortStableFunc(handovers, func(a, b shop.Handover) int { return cmp.Compare(a.At, b.At) })
	return handovers
}

// instantInRow converts a number of a row that has no date beside it. It moves with the row's end if time 0 has moved.
func (c *compiler) instantInRow(row *plannedRow, number float64) (shop.Time, bool) {
	beforeEnd, onGrid := c.p.Ticks(row.givenEnd - number)
	return row.end - beforeEnd, onGrid
}

// optionFor returns the option of that mode on the machine, or else the first on the machine, or None.
func optionFor(o *shop.Operation, machine int32, mode *int32) int32 {
	for i, option := range o.Options {
		if mode != nil && o.HasModes && option.Machine == machine && option.Mode == *mode {
			return int32(i)
		}
	}
	return o.OptionOn(machine)
}

// meeting returns the named resources, or nil unless each can meet its need.
func (c *compiler) meeting(needs []shop.Need, names []string) []int32 {
	if len(needs) != len(names) {
		return nil
	}
	var resources []int32
	for i, name := range names {
		resource, known := c.resources[name]
		if !known || !slices.Contains(needs[i].Candidates, resource) {
			return nil
		}
		resources = append(resources, resource)
	}
	return resources
}
