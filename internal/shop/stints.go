package shop

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// Stint is a part of some work in which it does not pause, and nobody takes over.
type Stint struct {
	Span
	// Setup is true within an operation's setup. Outside it, a SetupOnly need takes nothing.
	Setup bool
	// Resources meet the needs.
	Resources []int32
}

// Stints returns the parts in which a scheduled operation works, with whoever has taken over by then.
func (p *Problem) Stints(s *Schedule, op int32) []Stint {
	var stints []Stint
	resources, handovers, setupLeft := s.ResourcesOf(op), s.Handovers[op], p.Ops[op].Setup
	for t := s.Start[op]; t < s.End[op]; {
		for ; len(handovers) > 0 && handovers[0].At <= t; handovers = handovers[1:] {
			resources = slices.Clone(resources)
			resources[handovers[0].Need] = handovers[0].Resource
		}
		until := s.End[op]
		if len(handovers) > 0 {
			until = min(until, handovers[0].At)
		}
		setup, run := p.jointCalendars(op, s.Choice[op], resources, nil, nil)
		stint := Stint{Span: run.Stretch(t), Setup: setupLeft > 0, Resources: resources}
		if stint.Setup {
			stint.Span = setup.Stretch(t)
			until = min(until, stint.Start+setupLeft)
		}
		stint.End = min(stint.End, until)
		if stint.Start < stint.End {
			stints = append(stints, stint)
			setupLeft = max(0, setupLeft-(stint.End-stint.Start))
		}
		t = stint.End
	}
	return stints
}

// ChangeoverStints returns the parts in which a changeover with needs works.
func (p *Problem) ChangeoverStints(machine int32, changeover AttendedChangeover) []Stint {
	joint := calendar.Joint(nil).With(p.CalendarOf(machine))
	for _, resource := range changeover.Resources {
		joint = joint.With(p.Resources[resource].Calendar)
	}
	var stints []Stint
	for span := joint.Stretch(changeover.Start); span.Start < changeover.End; span = joint.Stretch(span.End) {
		span.End = min(span.End, changeover.End)
		stints = append(stints, Stint{Span: span, Resources: changeover.Resources})
	}
	return stints
}

// CountHandovers returns how often somebody takes over from another.
func (s *Schedule) CountHandovers() (count int) {
	for _, handovers := range s.Handovers {
		count += len(handovers)
	}
	return count
}
