package compile

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// plannedRow is a row of the earlier plan on the grid. Its times lie before 0 where the clock's start was moved past them.
type plannedRow struct {
	*v1alpha1.ScheduledOperation
	start, end, work, pin shop.Time
	// machine is None for a row without one, and for one of a removed job on a removed machine.
	machine int32
	// op is None for work that the instance no longer has.
	op     int32
	report *report
}

func rowError(row *plannedRow, err error) error {
	return fmt.Errorf("replan: job %q, operation %q in the earlier plan: %w", row.Job, row.Operation, err)
}

// wasReported tells whether the earlier plan had the row's times from an actual.
func (row *plannedRow) wasReported() bool {
	return row.State == v1alpha1.StateDone || row.State == v1alpha1.StateRunning
}

// repeatsItsState tells whether a running row's actual is only the start that a workbook comes with.
func (row *plannedRow) repeatsItsState() bool {
	r := row.report
	return row.State == v1alpha1.StateRunning && r != nil && r.start == row.start && max(r.end, r.remaining) == unknown && r.Machine == ""
}

// began tells whether the row's operation had started by an instant, if all went as planned.
func (row *plannedRow) began(now shop.Time) bool {
	return row.start < now || row.start == now && row.wasReported()
}

// readEarlierPlan puts the rows on the grid. A machine that only they know joins the problem.
func (c *compiler) readEarlierPlan() error {
	r := c.past
	type name struct{ job, operation string }
	var present map[name]bool
	if r.OnTrust {
		// The rows of removed work must not refine the grid, in which stored outcomes count.
		present = make(map[name]bool, len(c.p.Ops))
		for op := range c.p.Ops {
			present[name{c.p.Jobs[c.p.Ops[op].Job].Name, c.p.Ops[op].Name}] = true
		}
	}
	seen := make(map[name]bool, len(r.Rows))
	r.rows = slices.Grow(r.rows[:0], len(r.Rows))
	for i := range r.Rows {
		row := plannedRow{ScheduledOperation: &r.Rows[i], machine: shop.None, op: shop.None}
		key := name{row.Job, row.Operation}
		if seen[key] {
			return fmt.Errorf("replan: the earlier plan has job %q, operation %q twice", row.Job, row.Operation)
		}
		if seen[key] = true; r.OnTrust && !present[key] {
			continue
		}
		if err := c.readRow(&row); err != nil {
			return rowError(&row, err)
		}
		r.rows = append(r.rows, row)
	}
	return c.readMachineStates()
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
	if row.report, err = c.readActual(row.Actual); err != nil {
		return inField("actual", err)
	}
	if row.Pinned != nil {
		if row.pin, err = c.instant(row.Pinned.Start, startOfDay); err != nil {
			return inField("pinned.start", err)
		}
		if start := row.Pinned.Start; start != nil && *start == (v1alpha1.Instant{Number: row.Start}) {
			row.pin = row.start
		}
		byNumber := func(t shop.Time, number float64) bool {
			ticks, err := c.times.ticks(number)
			return err == nil && ticks == t
		}
		if byNumber(row.end, row.End) && !byNumber(row.start, row.Start) {
			return errors.New("it is pinned, and its start and startTime disagree: change both, or change start and clear startTime")
		}
		// Whoever moves a start and pins it need not move the end.
		row.end = max(row.start, row.end)
	}
	if row.end < row.start {
		return errors.New("it ends before it starts")
	}
	_, jobRemains := c.jobs[row.Job]
	if _, machineRemains := c.machines[row.Machine]; row.Machine != "" && (jobRemains || machineRemains) {
		row.machine, err = c.machine(row.Machine)
	}
	return err
}

// rowInstant prefers a row's number, which is exact, unless its date shows that the clock has been changed since.
func (c *compiler) rowInstant(number float64, text string) (shop.Time, error) {
	if clock := c.p.Clock; clock != nil && text != "" {
		if date, err := time.Parse(time.RFC3339Nano, text); err == nil {
			seconds := date.Unix() - clock.Start.Unix()
			if math.Abs(float64(seconds)-float64(number*clock.Unit.Seconds())) > 1 {
				return c.times.manySeconds(seconds)
			}
		}
	}
	return c.times.ticks(number)
}

// fillBaseline says where the earlier plan had each operation.
func (c *compiler) fillBaseline() error {
	p, r := c.p, c.past
	p.Baseline = make([]shop.Placement, len(p.Ops))
	for op, row := range r.rowOf {
		if row == nil {
			p.Baseline[op].Machine = shop.None
			continue
		}
		if row.Machine == "" && !p.Ops[op].HasModes {
			return rowError(row, errors.New("it has no machine"))
		}
		was := shop.Placement{Machine: row.machine, Outside: row.Machine == "", Start: max(row.start, 0), End: max(row.end, 0)}
		if option := optionFor(&p.Ops[op], row.machine, row.Mode); option != shop.None {
			was.Mode = p.Ops[op].Options[option].Mode
			was.Resources = c.meeting(p.Ops[op].NeedsOf(option), row.Resources)
		}
		p.Baseline[op] = was
		if r.reportOf[op] == nil && !row.repeatsItsState() {
			r.reportOf[op] = row.report
		}
	}
	return nil
}

// optionFor returns the option of that mode on the machine, or else the first on the machine, or None.
func optionFor(o *shop.Operation, machine int32, mode *int32) int32 {
	if mode != nil && o.HasModes {
		if i := slices.IndexFunc(o.Options, func(option shop.Option) bool { return option.Machine == machine && option.Mode == *mode }); i >= 0 {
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
