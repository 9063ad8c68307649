package simplify

import (
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// changeoverSamples is the number of a machine's other operations that stand for all that may come before one.
const changeoverSamples = 8

// approximate returns a shop with no rule but assemblies whose good schedules make fair ones of the problem, or nil where
// there is none or For is exact. Restore keeps every rule, but the values differ.
//
// Times count in the working time of the busiest machine. A duration grows by half the mean changeover before it, and is
// stretched by how much less its machine works.
func approximate(p *shop.Problem, goal search.Goal) *Shop {
	s := For(p, goal)
	p, o := s.Problem, s.Goal.Objective
	features := p.Features()
	if !features.Within(shop.Calendars|shop.Changeovers|shop.Assemblies|shop.Lags) || features.Within(shop.Assemblies) && !p.ReleasesMidJob() ||
		o != objective.Makespan && !improve.IsTardinessSum(o) {
		return nil
	}
	q, hours := withMeanRules(p)
	dues := improve.DueDates(p, o)
	m := newChainMapping(q, hours, nil, dues)
	m.original = p
	s.Problem, s.mappings, s.Goal = m.simple, append(s.mappings, m), search.Minimise(objective.Makespan)
	if dues != nil {
		s.Goal.Objective = objective.WeightedTardiness
	}
	return s
}

// withMeanRules returns the problem with its durations and lags restated, and the calendar that they count in.
func withMeanRules(p *shop.Problem) (*shop.Problem, *calendar.Calendar) {
	visitors, loads := make([][]int32, len(p.Machines)), make([]shop.Time, len(p.Machines))
	var busiest int32
	for op := range int32(len(p.Ops)) {
		options := p.Ops[op].Options
		for _, option := range options {
			m := option.Machine
			visitors[m], loads[m] = append(visitors[m], op), loads[m]+option.Duration/int64(len(options))
			if loads[m] > loads[busiest] {
				busiest = m
			}
		}
	}
	hours := p.Machines[busiest].Calendar
	horizon := min(hours.Advance(0, max(1, loads[busiest])), shop.MaxTime)
	scaled := func(t, worked shop.Time) shop.Time {
		return shop.Time(min(float64(t)*(float64(hours.Worked(horizon))/float64(max(1, worked))), float64(max(t, horizon))))
	}

	q := editable(p)
	for op := range int32(len(q.Ops)) {
		o := &q.Ops[op]
		o.Lag, o.Options = scaled(p.Delay(op), horizon), make([]shop.Option, len(o.Options))
		for i, option := range p.Ops[op].Options {
			others := visitors[option.Machine]
			var changeovers shop.Time
			for sample := range changeoverSamples {
				changeovers += p.Setup(option.Machine, others[(int(op)+sample*len(others)/changeoverSamples)%len(others)], op)
			}
			option.Duration = scaled(option.Duration+changeovers/changeoverSamples/2, p.Machines[option.Machine].Calendar.Worked(horizon))
			o.Options[i] = option
		}
	}
	return q, hours
}
