package serial

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Planned returns the request for an operation's place in the earlier plan, or Any where it had none. One that cannot
// end on time there has moved anyway, and may take another option.
func Planned(p *shop.Problem, op int32) Request {
	was := &p.Baseline[op]
	option := plannedOption(p, op)
	if !was.Planned() || option == shop.None {
		return Any
	}
	request := Request{Option: option, KeepUntil: was.End, NotBefore: was.Start}
	serves := func(need shop.Need, resource int32) bool { return slices.Contains(need.Candidates, resource) }
	if slices.EqualFunc(p.Ops[op].NeedsOf(option), was.Resources, serves) {
		request.Resources = was.Resources
	}
	return request
}

// CanStay reports whether an operation whose predecessors are placed can have its planned machine and start. If so,
// it sets the request that gives it those.
func (b *Builder) CanStay(op int32) bool {
	p, request := b.p, Planned(b.p, op)
	was := &p.Baseline[op]
	if request.Option == shop.None || b.Ready(op) > was.Start {
		return false
	}
	if was.Machine != shop.None && p.Machines[was.Machine].BatchCapacity > 0 {
		if mate := b.OnMachine(was.Machine, was.Start, 0); mate != shop.None && b.Start[mate] == was.Start {
			request.Insertion = JoinLast
		}
	}
	for _, resources := range [][]int32{request.Resources, nil} {
		request.Resources, request.KeepUntil = resources, shop.Never
		if found := b.Find(op, was.Start, &request); found.Start == was.Start && found.Option == request.Option {
			b.Requests[op] = request
			return true
		}
		if !hasChoice(p.Ops[op].NeedsOf(request.Option)) {
			break
		}
	}
	return false
}
