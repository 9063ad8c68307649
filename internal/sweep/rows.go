package sweep

import (
	"maps"
	"time"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

// Rows returns a schedule in the user's names and unit, in order of start. It returns nil for no schedule.
func (t *Task) Rows(s *shop.Schedule) []v1alpha1.ScheduledOperation {
	if s == nil {
		return nil
	}
	rows := make([]v1alpha1.ScheduledOperation, 0, len(s.Order))
	for _, op := range s.ByStart() {
		rows = append(rows, t.Row(s, op))
	}
	return rows
}

// Row returns one operation of a schedule in the user's names and unit.
func (t *Task) Row(s *shop.Schedule, op int32) v1alpha1.ScheduledOperation {
	p := t.Problem
	o, option := &p.Ops[op], p.Option(s, op)
	row := v1alpha1.ScheduledOperation{
		Job: p.Jobs[o.Job].Name, Operation: o.Name, Step: o.Step, Machine: p.MachineName(option.Machine),
		Start: p.Units(s.Start[op]), End: p.Units(s.End[op]), StartTime: t.date(s.Start[op]),
		EndTime: t.date(s.End[op]),
	}
	if o.HasModes {
		row.Mode = new(option.Mode)
	}
	row.Resources, row.Labels = t.resourceNames(s.ResourcesOf(op)), maps.Clone(o.Labels())
	if routes := p.Jobs[o.Job].Routes; routes != nil {
		row.Route = routes[s.RouteOf(o.Job)]
	}
	t.addHeldTimes(&row, s, op)
	t.addHelpers(&row, s, op)
	if o.Family != shop.None {
		row.Family = p.Families[o.Family]
	}
	if p.Baseline == nil {
		return row
	}
	row.State = t.state(op)
	if row.State == v1alpha1.StateRunning || row.State == v1alpha1.StateResumed {
		row.Work = new(p.Units(o.Setup + option.Duration))
	}
	if was := &p.Baseline[op]; was.Planned() && (was.Machine != option.Machine || was.Start != s.Start[op]) {
		row.MovedFrom = &v1alpha1.Placement{
			Machine: p.MachineName(was.Machine), Start: p.Units(was.Start), End: p.Units(was.End),
			StartTime: t.date(was.Start),
		}
	}
	return row
}

func (t *Task) resourceNames(resources []int32) (names []string) {
	for _, resource := range resources {
		names = append(names, t.Problem.Resources[resource].Name)
	}
	return names
}

func (t *Task) addHeldTimes(row *v1alpha1.ScheduledOperation, s *shop.Schedule, op int32) {
	p, o := t.Problem, &t.Problem.Ops[op]
	if row.Machine == "" {
		return
	}
	if o.TakesMachine() {
		row.HeldFrom = new(p.Units(p.Held(s, op).Start))
	}
	if o.HoldsMachine() != shop.HoldNone {
		row.HeldUntil = new(p.Units(p.Held(s, op).End))
	}
}

// addHelpers adds who takes the operation over, and who changes over for it.
func (t *Task) addHelpers(row *v1alpha1.ScheduledOperation, s *shop.Schedule, op int32) {
	p := t.Problem
	for _, h := range s.Handovers[op] {
		handover := v1alpha1.Handover{At: p.Units(h.At), Need: h.Need, Resource: p.Resources[h.Resource].Name}
		row.Handovers = append(row.Handovers, handover)
	}
	if c, attended := s.Changeovers[op]; attended {
		row.Changeover = &v1alpha1.Changeover{
			Start: p.Units(c.Start), End: p.Units(c.End), Resources: t.resourceNames(c.Resources),
		}
	}
}

// Schedule is the inverse of Rows. It verifies the schedule.
func (t *Task) Schedule(rows []v1alpha1.ScheduledOperation) (*shop.Schedule, error) {
	s, err := newRowReader(t.Problem).schedule(rows)
	if err == nil {
		err = verify.Schedule(t.Problem, s)
	}
	return s, err
}

// date returns an instant as a row has it, or nothing without a clock.
func (t *Task) date(instant shop.Time) string {
	if t.Problem.Clock == nil {
		return ""
	}
	return t.Problem.Date(instant).Format(DateLayout)
}

// DateLayout is how a row writes its dates.
const DateLayout = time.RFC3339Nano
