package verify

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// checkShape makes the schedule safe to index and to calculate with. It returns each operation's turn, from 1.
func checkShape(p *shop.Problem, s *shop.Schedule) ([]int32, error) {
	if s == nil {
		return nil, errors.New("there is no schedule")
	}
	if err := checkLengths(p, s); err != nil {
		return nil, err
	}
	turns, lastInstant := make([]int32, len(p.Ops)), p.LastInstant()
	for turn, op := range s.Order {
		if op < 0 || int(op) >= len(p.Ops) {
			return nil, fmt.Errorf("the schedule lists operation number %d, which the problem does not have", op)
		}
		if turns[op] != 0 {
			return nil, fmt.Errorf("%s: is in the schedule twice", p.Label(op))
		}
		if fault := shapeFault(p, s, op, lastInstant); fault != "" {
			return nil, fmt.Errorf("%s: %s", p.Label(op), fault)
		}
		turns[op] = int32(turn) + 1
	}
	for op := range int32(len(p.Ops)) {
		switch {
		case turns[op] != 0:
		case onRoute(p, s, op):
			return nil, fmt.Errorf("%s: is missing", p.Label(op))
		case p.Ops[op].Started:
			return nil, fmt.Errorf("%s: has started, and is not on the route that its job takes", p.Label(op))
		case s.Choice[op] != shop.None || s.Start[op] != 0 || s.End[op] != 0:
			return nil, fmt.Errorf("%s: is off its job's route, and has a place all the same", p.Label(op))
		}
	}
	for _, op := range slices.Concat(slices.Collect(maps.Keys(s.Handovers)), slices.Collect(maps.Keys(s.Changeovers))) {
		if op < 0 || int(op) >= len(p.Ops) || turns[op] == 0 {
			return nil, errors.New("the schedule has a handover or a changeover for an operation that it does not list")
		}
	}
	return turns, nil
}

func checkLengths(p *shop.Problem, s *shop.Schedule) error {
	lengths := []int{len(s.Choice), len(s.Start), len(s.End)}
	if s.Resources != nil {
		lengths = append(lengths, len(s.Resources))
	}
	if !slices.ContainsFunc(p.Jobs, func(job shop.Job) bool { return job.Routes != nil }) {
		lengths = append(lengths, len(s.Order))
	}
	for _, length := range lengths {
		if length != len(p.Ops) {
			return fmt.Errorf("the schedule has %d operations, and the problem %d", length, len(p.Ops))
		}
	}
	if s.Routes != nil && len(s.Routes) != len(p.Jobs) {
		return fmt.Errorf("the schedule has routes for %d jobs, and the problem has %d", len(s.Routes), len(p.Jobs))
	}
	for j := range int32(len(p.Jobs)) {
		if route := s.RouteOf(j); route < 0 || route >= p.Jobs[j].RouteCount() {
			return fmt.Errorf("job %q: takes a route that it does not have", p.Jobs[j].Name)
		}
	}
	return nil
}

// shapeFault says what keeps a listed operation from being checked, or is empty.
func shapeFault(p *shop.Problem, s *shop.Schedule, op int32, lastInstant shop.Time) string {
	unknown := func(resource int32) bool { return resource < 0 || int(resource) >= len(p.Resources) }
	malformed := func(h shop.Handover) bool {
		return unknown(h.Resource) || h.Need < 0 || int(h.Need) >= len(s.ResourcesOf(op))
	}
	job := p.Ops[op].Job
	changeover, attended := s.Changeovers[op]
	switch {
	case !onRoute(p, s, op):
		return fmt.Sprintf("is not on route %q, which its job takes", p.Jobs[job].Routes[s.RouteOf(job)])
	case s.Choice[op] < 0 || int(s.Choice[op]) >= len(p.Ops[op].Options):
		return "is on a machine that cannot run it"
	case s.Start[op] < 0:
		return "starts before time 0"
	case s.End[op] < s.Start[op]:
		return "ends before it starts"
	case s.End[op] > lastInstant:
		return "ends beyond any horizon"
	case slices.ContainsFunc(s.ResourcesOf(op), unknown), slices.ContainsFunc(changeover.Resources, unknown):
		return "uses a resource that the problem does not have"
	case slices.ContainsFunc(s.Handovers[op], malformed):
		return "has a handover of a need that it does not have"
	case attended && p.Option(s, op).Machine == shop.None:
		return "has a changeover, and no machine"
	case attended && (changeover.Start < 0 || changeover.End < changeover.Start || changeover.End > lastInstant):
		return "has a changeover with impossible times"
	}
	return ""
}

func onRoute(p *shop.Problem, s *shop.Schedule, op int32) bool {
	return p.Ops[op].Routes().Has(s.RouteOf(p.Ops[op].Job))
}
