package compile

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// warnOfUnstaffedOvertime names the machines with overtime in which none of their work that needs people can run.
func (c *compiler) warnOfUnstaffedOvertime() {
	p := c.p
	needsOn := map[int32][][]shop.Need{}
	for op := range p.Ops {
		o := &p.Ops[op]
		for i, option := range o.Options {
			needs, machine := o.NeedsOf(int32(i)), option.Machine
			hasOvertime := machine != shop.None && int(machine) < len(c.ownHours) &&
				len(c.ownHours[machine].Overtime) > 0
			attended := slices.ContainsFunc(needs, func(need shop.Need) bool { return !need.SetupOnly })
			if hasOvertime && attended && !c.isDone(int32(op)) {
				needsOn[machine] = append(needsOn[machine], needs)
			}
		}
	}
	for machine := range int32(len(c.ownHours)) {
		for _, span := range c.ownHours[machine].Overtime {
			staffed := func(needs []shop.Need) bool { return c.absentNeed(needs, span) == nil }
			if work := needsOn[machine]; span.End > max(p.Now, span.Start) && len(work) > 0 &&
				!slices.ContainsFunc(work, staffed) {
				c.warnf("machine %q has overtime from %s to %s, but its work needs %s, which is not there then: "+
					"give the people overtime too",
					p.MachineName(machine), p.When(max(span.Start, 0)), p.When(span.End),
					p.NeedLabel(c.absentNeed(work[0], span)))
				break
			}
		}
	}
}

// absentNeed returns a need, beyond the setup, for which nobody works at any time in a span, or nil.
func (c *compiler) absentNeed(needs []shop.Need, span shop.Span) *shop.Need {
	works := func(resource int32) bool {
		return c.p.Resources[resource].Calendar.Stretch(max(span.Start, 0)).Start < span.End
	}
	for i := range needs {
		if need := &needs[i]; !need.SetupOnly && len(need.Candidates) > 0 &&
			!slices.ContainsFunc(need.Candidates, works) {
			return need
		}
	}
	return nil
}
