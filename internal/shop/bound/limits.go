package bound

import (
	"fmt"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

// missedLimit finds a deadline or a maximum lag that an operation misses even at its head.
func missedLimit(p *shop.Problem, op int32, heads *heads) error {
	o := &p.Ops[op]
	if o.Started {
		return nil
	}
	if job := &p.Jobs[o.Job]; (op == job.Last || job.Parallel) && heads.end[op] > job.Deadline.Time() {
		return fmt.Errorf("jobs[%d].deadline (job %q): the deadline at %s cannot hold, and this is proven: "+
			"even ahead of all other work the job cannot end before %s",
			o.Job, job.Name, p.When(job.Deadline.Time()), p.When(heads.end[op]))
	}
	for before := range p.Predecessors(op) {
		most, end := p.Ops[before].MaxLag.Time(), latestEnd(p, before)
		var reason string
		switch {
		case most < p.Delay(before) && p.TransferSize(before, op) == 0:
			reason = "what follows must wait for " + p.Amount(p.Delay(before))
		case heads.start[op]-end > most:
			reason = fmt.Sprintf("it ends by %s, and %s cannot start before %s",
				p.When(end), p.Label(op), p.When(heads.start[op]))
		default:
			continue
		}
		return fmt.Errorf("%s.maxLag (%s): the maximum wait of %s cannot hold, and this is proven: %s",
			p.Field(before), p.Label(before), p.Amount(most), reason)
	}
	return nil
}

// crowdedDeadlines finds a machine, or a group of them, with more work than it can do by the jobs' deadlines.
func crowdedDeadlines(p *shop.Problem, heads *heads, order []int32) error {
	r := relax(p, heads, order)
	q := newQueues(r, r.onMachines(r.exclusiveTime), heads.end)
	deadline := func(job *shop.Job) shop.Time { return job.Deadline.Time() }
	for i := 0; i < len(q.groups) && q.sorted <= visitsToQueue; i++ {
		group := q.groups[i]
		visits := slices.DeleteFunc(q.visits[i], func(v visit) bool { return !p.Jobs[v.job].Deadline.IsSet() })
		if lateness, j := q.at(int32(i)).greatestLateness(visits, deadline); lateness > 0 {
			where := fmt.Sprintf("machine %q", p.Machines[group[0]].Name)
			if len(group) > 1 {
				where += " and those that share its work"
			}
			return fmt.Errorf("jobs[%d].deadline (job %q): the deadline at %s cannot hold together with the others, "+
				"and this is proven: in any order on %s, some job misses its deadline by at least %s",
				j, p.Jobs[j].Name, p.When(deadline(&p.Jobs[j])), where, p.Amount(lateness))
		}
	}
	return nil
}

// latestEnd returns an instant by which a pinned operation is sure to end, or Never.
func latestEnd(p *shop.Problem, op int32) (latest shop.Time) {
	o := &p.Ops[op]
	if o.Started {
		return p.Baseline[op].End
	}
	if o.Pin == shop.Unpinned || o.Needs != nil {
		return shop.Never
	}
	for _, option := range o.Options {
		if isOven(p, option.Machine) {
			return shop.Never
		}
		latest = max(latest, p.CalendarOf(option.Machine).Advance(o.Pin, o.Setup+option.Duration))
	}
	return latest
}

// NearMiss returns the error for a search whose best schedule breaks a rule, or has no place for an operation. It is
// nil for a schedule without a fault.
func NearMiss(p *shop.Problem, s *shop.Schedule) error {
	unproven := func(op int32, goal, best, advice string) error {
		return fmt.Errorf("%s: the search found no way to %s, and no proof that there is none; "+
			"its best schedule %s: search longer, or %s",
			p.Label(op), goal, best, advice)
	}
	for _, op := range s.Order {
		if s.End[op] >= shop.Never {
			return unproven(op, "run it", "leaves it out",
				"add working time in which its machine and enough of all that it needs are there")
		}
	}
	when := func(t shop.Time) string { return p.When(min(t, p.LastInstant())) }
	for _, op := range s.Order {
		o := &p.Ops[op]
		if o.Pin != shop.Unpinned && s.Start[op] != o.Pin {
			return unproven(op, "keep its pin at "+p.When(o.Pin), "starts it at "+when(s.Start[op]),
				"loosen this pin or those near it")
		}
		if o.Started {
			continue
		}
		if job := &p.Jobs[o.Job]; (op == job.Last || job.Parallel) && s.End[op] > job.Deadline.Time() {
			return unproven(op, "keep the job's deadline at "+p.When(job.Deadline.Time()),
				"ends it at "+when(s.End[op]), "loosen this deadline or those near it")
		}
		for link := range p.LinksInto(op) {
			before := link.From
			wait, most := s.Start[op]-s.End[before], p.Ops[before].MaxLag.Time()
			if wait > most && p.InForce(s, link) {
				return unproven(before, "keep its maxLag of "+p.Amount(most), "waits "+p.Amount(wait),
					"allow a longer wait")
			}
		}
	}
	if fault := verify.Schedule(p, s); fault != nil {
		return fmt.Errorf("the search found no way to keep every rule, and no proof that there is none: "+
			"search longer, or loosen the rules. In its best schedule, %w", fault)
	}
	return nil
}
