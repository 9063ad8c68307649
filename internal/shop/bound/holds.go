package bound

import (
	"fmt"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// blockedByOwnHold finds two linked operations with the same one machine, which one holds while the other needs it.
func blockedByOwnHold(p *shop.Problem) error {
	for link := range p.Links() {
		from, to := &p.Ops[link.From], &p.Ops[link.To]
		if from.Rules == nil && to.Rules == nil || from.Started || to.Started || link.FromRoutes|link.ToRoutes != 0 {
			continue
		}
		machine := onlyMachine(from)
		if machine == shop.None || machine != onlyMachine(to) {
			continue
		}
		holder, other, field := link.From, link.To, "holdsMachine"
		switch {
		case from.HoldsMachine() == shop.HoldUntilNextEnd && !takesNoTime(to):
		case from.HoldsMachine() != shop.HoldNone && from.Teardown() > 0:
		case to.TakesMachine() && !takesNoTime(from):
			holder, other, field = link.To, link.From, "takesMachine"
		default:
			continue
		}
		return fmt.Errorf("%s.%s (%s): no plan can keep it, and this is proven: "+
			"it would keep machine %q from %s, which has no other",
			p.Field(holder), field, p.Label(holder), p.MachineName(machine), p.Label(other))
	}
	return nil
}

// onlyMachine returns the machine of all of an operation's options, or None.
func onlyMachine(o *shop.Operation) int32 {
	machine := o.Options[0].Machine
	if slices.ContainsFunc(o.Options, func(option shop.Option) bool { return option.Machine != machine }) {
		return shop.None
	}
	return machine
}

// takesNoTime reports whether an operation may end at the instant at which it starts.
func takesNoTime(o *shop.Operation) bool { return o.Setup+o.Shortest() == 0 }
