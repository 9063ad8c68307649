package compile

import (
	"errors"
	"fmt"
	"math"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// Replan is an earlier plan to continue.
type Replan struct {
	// Rows may name operations and machines that the instance no longer has, and lack those that are new.
	Rows []v1alpha1.ScheduledOperation
	// Now is the present: what started before it stays, and nothing else starts before it.
	Now v1alpha1.Instant
}

// readEarlierPlan fills the baseline. A machine that only the earlier plan knows joins the problem.
func (c *compiler) readEarlierPlan() (err error) {
	replan, p := c.opts.Replan, c.p
	if replan == nil {
		return nil
	}
	if p.Now, err = c.instant(&replan.Now, startOfDay); err != nil {
		return inField("replan.now", err)
	}
	p.Now = max(p.Now, 0)
	type name struct{ job, operation string }
	rows := make(map[name]*v1alpha1.ScheduledOperation, len(replan.Rows))
	for i := range replan.Rows {
		row := &replan.Rows[i]
		if rows[name{row.Job, row.Operation}] != nil {
			return fmt.Errorf("replan: the earlier plan has job %q, operation %q twice", row.Job, row.Operation)
		}
		rows[name{row.Job, row.Operation}] = row
	}
	p.Baseline = make([]shop.Placement, len(p.Ops))
	for op := range p.Ops {
		p.Baseline[op].Machine = shop.None
		if row := rows[name{p.Jobs[p.Ops[op].Job].Name, p.Ops[op].Name}]; row != nil {
			if p.Baseline[op], err = c.readPlacement(row); err != nil {
				return fmt.Errorf("replan: %s in the earlier plan: %w", p.Label(int32(op)), err)
			}
		}
	}
	return nil
}

func (c *compiler) readPlacement(row *v1alpha1.ScheduledOperation) (was shop.Placement, err error) {
	if was.Start, err = c.rowInstant(row.Start, row.StartTime); err != nil {
		return was, inField("start", err)
	}
	if was.End, err = c.rowInstant(row.End, row.EndTime); err != nil {
		return was, inField("end", err)
	}
	switch {
	case was.Start < 0:
		return was, errors.New("it starts before time 0: keep the clock's start of the earlier plan, or remove the work before the new one")
	case was.End < was.Start:
		return was, errors.New("it ends before it starts")
	case row.Machine == "":
		return was, errors.New("it has no machine")
	}
	was.Machine, err = c.machine(row.Machine)
	return was, err
}

// rowInstant prefers a row's number, which is exact, unless its date shows that the clock has been changed since.
func (c *compiler) rowInstant(number float64, text string) (shop.Time, error) {
	if clock := c.p.Clock; clock != nil && text != "" {
		date, err := parseDate(text)
		if err != nil {
			return 0, err
		}
		seconds := date.unix(clock.Start.Location()) - clock.Start.Unix()
		if math.Abs(float64(seconds)-float64(number*clock.Unit.Seconds())) > 1 {
			return c.dateTicks(date)
		}
	}
	return c.times.ticks(number)
}

// keepStarted fixes the operations that began before now, and holds all others back until then.
func (c *compiler) keepStarted() error {
	p := c.p
	for op := range p.Ops {
		o, was := &p.Ops[op], &p.Baseline[op]
		if was.Machine == shop.None || was.Start >= p.Now || !keep(o, was, p.Machines[was.Machine].Calendar, p.Now) {
			o.Earliest, was.End = max(o.Earliest, p.Now), 0
		}
	}
	for op := range int32(len(p.Ops)) {
		if !p.Ops[op].Started {
			continue
		}
		for before := range p.Predecessors(op) {
			if !p.Ops[before].Started || p.Baseline[before].End > p.Ops[op].Pin {
				return fmt.Errorf("%s (%s): it has already started, but now follows %s, which had not ended by then",
					p.Field(op), p.Label(op), p.Label(before))
			}
		}
	}
	return nil
}

// keep marks an operation as started, unless the machine turns out to have been down when it should have begun.
// One that has ended stays as it was. One that is running takes its present duration, and pauses for a new breakdown.
func keep(o *shop.Operation, was *shop.Placement, calendar *calendar.Calendar, now shop.Time) bool {
	running, couldStart := was.End > now, calendar.Stretch(was.Start).Start == was.Start
	duration := was.End - was.Start
	switch option := o.OptionOn(was.Machine); {
	case running && !couldStart:
		return false
	case running && option != shop.None:
		duration = o.Options[option].Duration
		was.End = calendar.Advance(was.Start, duration)
	case couldStart:
		duration = calendar.Worked(was.End) - calendar.Worked(was.Start)
	case option != shop.None:
		duration = min(duration, o.Options[option].Duration)
	}
	o.Options = append(o.Options[:0:1], shop.Option{Machine: was.Machine, Duration: duration})
	o.Started, o.Pin, o.Earliest, o.Uninterrupted = true, was.Start, was.Start, false
	return true
}
