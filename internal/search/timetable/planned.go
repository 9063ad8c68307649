package timetable

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// PlannedOption returns an operation's option in the earlier plan, or else one on the same machine, or None.
func PlannedOption(p *shop.Problem, op int32) int32 {
	o, was := &p.Ops[op], &p.Baseline[op]
	if !was.Planned() {
		return shop.None
	}
	same := func(option shop.Option) bool { return option.Machine == was.Machine && option.Mode == was.Mode }
	if i := slices.IndexFunc(o.Options, same); i >= 0 {
		return int32(i)
	}
	return o.OptionOn(was.Machine)
}

// Planned returns the request for an operation's place in the earlier plan, or Any where it had none.
func Planned(m *primitive.Model, op int32) Request {
	was, option := &m.Problem.Baseline[op], PlannedOption(m.Problem, op)
	if option == shop.None {
		return Any
	}
	request := Request{Option: option, KeepUntil: was.End, NotBefore: was.Start, Lookback: FarLookback}
	serves := func(need primitive.Need, resource int32) bool { return slices.Contains(need.Candidates, resource) }
	if slices.EqualFunc(m.Steps[op].NeedsOf(option), was.Resources, serves) {
		request.Resources = was.Resources
	}
	return request
}

// EarlierPlan returns the baseline as a schedule, which may break rules. Operations that it lacks have the choice None.
// Each job takes the open route that has the most of its planned operations.
func EarlierPlan(p *shop.Problem) *shop.Schedule {
	n := len(p.Ops)
	s := &shop.Schedule{
		Order: p.LinkOrder(), Choice: make([]int32, n), Start: make([]shop.Time, n), End: make([]shop.Time, n),
		Resources: make([][]int32, n), Routes: make([]int32, len(p.Jobs)),
		Handovers: map[int32][]shop.Handover{}, Changeovers: map[int32]shop.AttendedChangeover{},
	}
	for op := range int32(n) {
		was := &p.Baseline[op]
		s.Choice[op], s.Start[op], s.End[op], s.Resources[op] = PlannedOption(p, op), was.Start, was.End, was.Resources
		if len(was.Handovers) > 0 {
			s.Handovers[op] = was.Handovers
		}
		if was.Changeover != nil {
			s.Changeovers[op] = *was.Changeover
		}
	}
	for j := range p.Jobs {
		s.Routes[j] = plannedRoute(p, &p.Jobs[j])
	}
	return s
}

func plannedRoute(p *shop.Problem, job *shop.Job) (best int32) {
	most := -len(p.Ops) - 1
	for route := range job.RouteCount() {
		agreeing := 0
		for op := job.First; op <= job.Last && len(job.Routes) > 1; op++ {
			if p.Ops[op].Routes().Has(route) == p.Baseline[op].Planned() {
				agreeing++
			}
		}
		if job.OpenRoutes.Has(route) && agreeing > most {
			best, most = route, agreeing
		}
	}
	return best
}
