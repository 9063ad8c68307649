package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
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
		Start: p.Units(s.Start[op]), End: p.Units(s.End[op]), StartTime: t.date(s.Start[op]), EndTime: t.date(s.End[op]),
	}
	if o.HasModes {
		row.Mode = new(option.Mode)
	}
	for _, resource := range s.ResourcesOf(op) {
		row.Resources = append(row.Resources, p.Resources[resource].Name)
	}
	if o.Family != shop.None {
		row.Family = p.Families[o.Family]
	}
	if p.Baseline == nil {
		return row
	}
	if row.State = t.state(op); row.State == v1alpha1.StateRunning {
		row.Work = new(p.Units(o.Setup + option.Duration))
	}
	if was := &p.Baseline[op]; was.Planned() && (was.Machine != option.Machine || was.Start != s.Start[op]) {
		row.MovedFrom = &v1alpha1.Placement{
			Machine: p.MachineName(was.Machine), Start: p.Units(was.Start), End: p.Units(was.End), StartTime: t.date(was.Start),
		}
	}
	return row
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

// rowReader turns rows back into schedules.
type rowReader struct {
	problem    *shop.Problem
	operations map[operationName]int32
	resources  map[string]int32
}

type operationName struct{ job, operation string }

func (n operationName) String() string {
	return fmt.Sprintf("job %q, operation %q", n.job, n.operation)
}

func newRowReader(p *shop.Problem) *rowReader {
	r := &rowReader{problem: p, operations: make(map[operationName]int32, len(p.Ops))}
	for op := range int32(len(p.Ops)) {
		r.operations[r.name(op)] = op
	}
	r.resources = make(map[string]int32, len(p.Resources))
	for i := range p.Resources {
		r.resources[p.Resources[i].Name] = int32(i)
	}
	return r
}

func (r *rowReader) name(op int32) operationName {
	o := &r.problem.Ops[op]
	return operationName{r.problem.Jobs[o.Job].Name, o.Name}
}

// schedule takes rows in any order. It checks that they place each operation once, and leaves the rest to shop.Verify.
func (r *rowReader) schedule(rows []v1alpha1.ScheduledOperation) (*shop.Schedule, error) {
	n := len(r.problem.Ops)
	s := &shop.Schedule{Choice: slices.Repeat([]int32{shop.None}, n), Start: make([]shop.Time, n), End: make([]shop.Time, n)}
	if r.problem.Features().Has(shop.ResourceNeeds) {
		s.Resources = make([][]int32, n)
	}
	for i := range rows {
		if err := r.place(s, &rows[i]); err != nil {
			return nil, fmt.Errorf("row %d: %w", i+1, err)
		}
	}
	if missing := slices.Index(s.Choice, shop.None); missing >= 0 {
		return nil, fmt.Errorf("%s is missing", r.name(int32(missing)))
	}
	slices.SortStableFunc(s.Order, func(a, b int32) int {
		return cmp.Or(cmp.Compare(s.Start[a], s.Start[b]), cmp.Compare(s.End[a], s.End[b]))
	})
	r.settleTies(s)
	return s, nil
}

func (r *rowReader) place(s *shop.Schedule, row *v1alpha1.ScheduledOperation) error {
	name := operationName{row.Job, row.Operation}
	op, known := r.operations[name]
	if !known {
		return fmt.Errorf("the instance has no %s", name)
	}
	if s.Choice[op] != shop.None {
		return fmt.Errorf("%s is listed twice", name)
	}
	choice, err := r.option(op, row)
	if err == nil {
		err = r.setResources(s, op, row.Resources)
	}
	if err != nil {
		return fmt.Errorf("%s %w", name, err)
	}
	if s.Start[op], err = r.instant(row.Start, row.StartTime); err != nil {
		return fmt.Errorf("the start of %s: %w", name, err)
	}
	if s.End[op], err = r.instant(row.End, row.EndTime); err != nil {
		return fmt.Errorf("the end of %s: %w", name, err)
	}
	s.Choice[op], s.Order = choice, append(s.Order, op)
	return nil
}

// option finds the option that a row names. An error continues the operation's name.
func (r *rowReader) option(op int32, row *v1alpha1.ScheduledOperation) (int32, error) {
	p, o := r.problem, &r.problem.Ops[op]
	if o.HasModes && row.Mode == nil {
		return 0, errors.New("has modes, and the row names none")
	}
	for i, option := range o.Options {
		if p.MachineName(option.Machine) == row.Machine && (!o.HasModes || option.Mode == *row.Mode) {
			return int32(i), nil
		}
	}
	switch {
	case !o.HasModes:
		return 0, fmt.Errorf("cannot run on machine %q", row.Machine)
	case row.Machine == "":
		return 0, fmt.Errorf("cannot run in mode %d without a machine", *row.Mode)
	}
	return 0, fmt.Errorf("cannot run in mode %d on machine %q", *row.Mode, row.Machine)
}

// setResources leaves it to the checker whether they meet the needs. An error continues the operation's name.
func (r *rowReader) setResources(s *shop.Schedule, op int32, names []string) error {
	if len(names) > 0 && r.problem.Ops[op].Needs == nil {
		return errors.New("has no needs, and the row names resources")
	}
	for _, name := range names {
		resource, known := r.resources[name]
		if !known {
			return fmt.Errorf("uses resource %q, which the instance does not have", name)
		}
		s.Resources[op] = append(s.Resources[op], resource)
	}
	return nil
}

func (r *rowReader) instant(units float64, date string) (shop.Time, error) {
	p := r.problem
	t, ok := p.Ticks(units)
	if !ok {
		return 0, fmt.Errorf("%v is too large, or has too many decimals", units)
	}
	// A spreadsheet may have rewritten the dates in its own way; the numbers are what counts.
	if claimed, err := time.Parse(DateLayout, date); err == nil && p.Clock != nil && claimed.Sub(p.Date(t)).Abs() >= time.Second {
		return 0, fmt.Errorf("%s is %s, and not %s", Number(units), p.Date(t).Format(DateLayout), date)
	}
	return t, nil
}

// settleTies puts operations that take no time at the same instant behind their predecessors.
func (r *rowReader) settleTies(s *shop.Schedule) {
	p := r.problem
	order := make([]int32, 0, len(s.Order))
	listed := make([]bool, len(s.Order))
	var list func(op int32)
	list = func(op int32) {
		if listed[op] {
			return
		}
		listed[op] = true
		for before := range p.Predecessors(op) {
			if s.Start[before] == s.Start[op] && s.End[before] == s.End[op] {
				list(before)
			}
		}
		order = append(order, op)
	}
	for _, op := range s.Order {
		list(op)
	}
	s.Order = order
}
