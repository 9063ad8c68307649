package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// rowReader turns rows back into schedules.
type rowReader struct {
	problem    *shop.Problem
	features   shop.Features
	operations map[operationName]int32
	resources  map[string]int32
}

type operationName struct{ job, operation string }

func (n operationName) String() string {
	return fmt.Sprintf("job %q, operation %q", n.job, n.operation)
}

func newRowReader(p *shop.Problem) *rowReader {
	r := &rowReader{problem: p, features: p.Features(), operations: make(map[operationName]int32, len(p.Ops))}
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

// schedule takes rows in any order. It checks that they place each operation of the chosen routes once, and leaves the
// rest to verify.
func (r *rowReader) schedule(rows []v1alpha1.ScheduledOperation) (*shop.Schedule, error) {
	p, n := r.problem, len(r.problem.Ops)
	s := &shop.Schedule{
		Choice: slices.Repeat([]int32{shop.None}, n), Start: make([]shop.Time, n), End: make([]shop.Time, n),
	}
	if r.features.Has(shop.ResourceNeeds) {
		s.Resources = make([][]int32, n)
	}
	if r.features.Has(shop.Routes) {
		s.Routes = slices.Repeat([]int32{shop.None}, len(p.Jobs))
	}
	for i := range rows {
		if err := r.place(s, &rows[i]); err != nil {
			return nil, fmt.Errorf("row %d: %w", i+1, err)
		}
	}
	for op := range int32(n) {
		route := max(0, s.RouteOf(p.Ops[op].Job))
		if s.Choice[op] == shop.None && p.Ops[op].Routes().Has(route) {
			return nil, fmt.Errorf("%s is missing", r.name(op))
		}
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
	if err == nil {
		err = r.setRoute(s, op, row.Route)
	}
	if err == nil {
		err = r.setHandovers(s, op, row.Handovers)
	}
	if err == nil && row.Changeover != nil {
		err = r.setChangeover(s, op, row.Changeover)
	}
	if err != nil {
		return fmt.Errorf("%s %w", name, err)
	}
	s.Start[op], err = r.instant(row.Start, row.StartTime)
	if err != nil {
		return fmt.Errorf("the start of %s: %w", name, err)
	}
	s.End[op], err = r.instant(row.End, row.EndTime)
	if err != nil {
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

// setResources leaves it to the checker whether they meet the needs. An error continues the operation's name, as do
// those of the other setters.
func (r *rowReader) setResources(s *shop.Schedule, op int32, names []string) (err error) {
	if len(names) == 0 {
		return nil
	}
	if r.problem.Ops[op].Needs == nil {
		return errors.New("has no needs, and the row names resources")
	}
	s.Resources[op], err = r.findResources(names...)
	return err
}

func (r *rowReader) findResources(names ...string) (resources []int32, err error) {
	for _, name := range names {
		resource, known := r.resources[name]
		if !known {
			return nil, fmt.Errorf("uses resource %q, which the instance does not have", name)
		}
		resources = append(resources, resource)
	}
	return resources, nil
}

func (r *rowReader) setRoute(s *shop.Schedule, op int32, name string) error {
	o := &r.problem.Ops[op]
	routes := r.problem.Jobs[o.Job].Routes
	route := int32(slices.Index(routes, name))
	switch {
	case name == "" && len(routes) > 1:
		return errors.New("belongs to a job with routes, and the row names none")
	case name == "":
		route = 0
	case route < 0:
		return fmt.Errorf("names route %q, which its job does not have", name)
	case !o.Routes().Has(route):
		return fmt.Errorf("is not on route %q", name)
	}
	if s.Routes == nil {
		return nil
	}
	if other := s.Routes[o.Job]; other != shop.None && other != route {
		return fmt.Errorf("names route %q, and another row of its job %q", name, routes[other])
	}
	s.Routes[o.Job] = route
	return nil
}

func (r *rowReader) setHandovers(s *shop.Schedule, op int32, claimed []v1alpha1.Handover) error {
	if len(claimed) == 0 {
		return nil
	}
	handovers := make([]shop.Handover, len(claimed))
	for i, h := range claimed {
		resources, err := r.findResources(h.Resource)
		if err != nil {
			return err
		}
		at, err := r.instant(h.At, "")
		if err != nil {
			return fmt.Errorf("has a handover whose time %w", err)
		}
		handovers[i] = shop.Handover{At: at, Need: h.Need, Resource: resources[0]}
	}
	slices.SortStableFunc(handovers, func(a, b shop.Handover) int { return cmp.Compare(a.At, b.At) })
	if s.Handovers == nil {
		s.Handovers = map[int32][]shop.Handover{}
	}
	s.Handovers[op] = handovers
	return nil
}

func (r *rowReader) setChangeover(s *shop.Schedule, op int32, claimed *v1alpha1.Changeover) (err error) {
	var changeover shop.AttendedChangeover
	changeover.Resources, err = r.findResources(claimed.Resources...)
	if err != nil {
		return err
	}
	changeover.Start, err = r.instant(claimed.Start, "")
	if err != nil {
		return fmt.Errorf("has a changeover whose start %w", err)
	}
	changeover.End, err = r.instant(claimed.End, "")
	if err != nil {
		return fmt.Errorf("has a changeover whose end %w", err)
	}
	if s.Changeovers == nil {
		s.Changeovers = map[int32]shop.AttendedChangeover{}
	}
	s.Changeovers[op] = changeover
	return nil
}

func (r *rowReader) instant(units float64, date string) (shop.Time, error) {
	p := r.problem
	t, ok := p.Ticks(units)
	if !ok {
		return 0, fmt.Errorf("%v is too large, or has too many decimals", units)
	}
	// A spreadsheet may have rewritten the dates in its own way; the numbers are what counts.
	claimed, err := time.Parse(DateLayout, date)
	if err == nil && p.Clock != nil && claimed.Sub(p.Date(t)).Abs() >= time.Second {
		return 0, fmt.Errorf("%s is %s, and not %s", Number(units), p.Date(t).Format(DateLayout), date)
	}
	return t, nil
}

// settleTies puts operations with the same times behind their predecessors. On a machine, one that takes no time also
// goes first if it took the machine earlier, and last if it keeps it longer.
func (r *rowReader) settleTies(s *shop.Schedule) {
	p := r.problem
	order := make([]int32, 0, len(s.Order))
	listed := make([]bool, len(p.Ops))
	ahead := r.tiesOnMachines(s)
	var list func(op int32)
	list = func(op int32) {
		if listed[op] {
			return
		}
		listed[op] = true
		for link := range p.LinksInto(op) {
			if before := link.From; s.Start[before] == s.Start[op] && s.End[before] == s.End[op] && p.InForce(s, link) {
				list(before)
			}
		}
		for _, before := range ahead[op] {
			list(before)
		}
		order = append(order, op)
	}
	for _, op := range s.Order {
		list(op)
	}
	s.Order = order
}

// tiesOnMachines returns, for the operations that take no time, those at the same instant that had the machine first.
func (r *rowReader) tiesOnMachines(s *shop.Schedule) map[int32][]int32 {
	if !r.features.Has(shop.MachineHolds | shop.Teardowns) {
		return nil
	}
	type place struct {
		machine int32
		at      shop.Time
	}
	p, ties := r.problem, map[place][]int32{}
	for _, op := range s.Order {
		if machine := p.Option(s, op).Machine; machine != shop.None && s.Start[op] == s.End[op] && s.Start[op] >= 0 {
			ties[place{machine, s.Start[op]}] = append(ties[place{machine, s.Start[op]}], op)
		}
	}
	compare := func(a, b int32) int {
		return cmp.Or(cmp.Compare(p.Held(s, a).Start, p.Held(s, b).Start), cmp.Compare(p.Freed(s, a), p.Freed(s, b)))
	}
	ahead := map[int32][]int32{}
	for _, ops := range ties {
		slices.SortStableFunc(ops, compare)
		earlier := 0
		for i := 1; i < len(ops); i++ {
			if compare(ops[i-1], ops[i]) < 0 {
				earlier = i
			}
			ahead[ops[i]] = ops[:earlier]
		}
	}
	return ahead
}
