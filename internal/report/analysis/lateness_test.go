package analysis

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

// eachLateOrder visits the late orders of shops that mix the given rules.
func eachLateOrder(t *testing.T, features shoptest.Features, visit func(a *Analysis, job int32, l Lateness) error) {
	t.Helper()
	for seed := range uint64(400) {
		p, s := shoptest.Solved(seed, shoptest.Shape{Jobs: 2 + int(seed%4), Machines: 1 + int(seed%3), Ops: 5 + int(seed%8), Features: features})
		a := New(p, s)
		for _, job := range a.LateJobs() {
			if err := visit(a, job, a.Lateness(job, a.OrderChain(job))); err != nil {
				t.Fatalf("seed %d, job %d: %v", seed, job, err)
			}
		}
	}
}

// onItsOwn cuts a job and its parts out of a problem, without their deadlines. It also returns their old operations.
func onItsOwn(p *shop.Problem, job int32) (*shop.Problem, []int32) {
	jobs := []int32{job}
	for i := 0; i < len(jobs); i++ {
		jobs = append(jobs, p.Jobs[jobs[i]].After...)
	}
	slices.Sort(jobs)
	jobs = slices.Compact(jobs)
	kept := func(others []int32) (indexes []int32) {
		for _, other := range others {
			if i := slices.Index(jobs, other); i >= 0 {
				indexes = append(indexes, int32(i))
			}
		}
		return indexes
	}
	own := *p
	own.Jobs, own.Ops, own.Machines, own.Resources = nil, nil, slices.Clone(p.Machines), slices.Clone(p.Resources)
	var ops []int32
	for i, old := range jobs {
		j := p.Jobs[old]
		for op := j.First; op <= j.Last; op++ {
			own.Ops, ops = append(own.Ops, p.Ops[op]), append(ops, op)
			own.Ops[len(ops)-1].Job = int32(i)
		}
		j.First, j.Last, j.After, j.Before, j.Deadline = int32(len(ops))-1-(j.Last-j.First), int32(len(ops))-1, kept(j.After), kept(j.Before), shop.Limit{}
		own.Jobs = append(own.Jobs, j)
	}
	return &own, ops
}

// lastTimed returns the schedule in which the order in question was last timed, for the problem of onItsOwn.
func lastTimed(w *whatIf, ops []int32, assignmentOf func(m member) assignment) *shop.Schedule {
	n := len(ops)
	s := &shop.Schedule{Choice: make([]int32, n), Start: make([]shop.Time, n), End: make([]shop.Time, n)}
	if w.Schedule.Resources != nil {
		s.Resources = make([][]int32, n)
	}
	for _, m := range w.members {
		op, as := slices.Index(ops, m.op), assignmentOf(m)
		s.Order, s.Choice[op], s.Start[op], s.End[op] = append(s.Order, int32(op)), as.choice, w.start[m.op], w.end[m.op]
		if s.Resources != nil {
			s.Resources[op] = as.resources
		}
	}
	return s
}

func TestWhatIsSaidOfAnOrderAloneIsTrue(t *testing.T) {
	var onTime, late int
	eachLateOrder(t, shoptest.Everything, func(a *Analysis, job int32, l Lateness) error {
		own, ops := onItsOwn(a.Problem, job)
		last := slices.Index(ops, a.Problem.Jobs[job].Last)
		for seed := range uint64(8) {
			if s := shoptest.RandomSchedule(own, seed); s.End[last] < l.LeastEnd && verify.Schedule(own, s) == nil {
				return fmt.Errorf("alone it can end at %d, before the bound of %d", s.End[last], l.LeastEnd)
			}
		}
		if l.LeastEnd > a.Problem.Jobs[job].Due {
			late++
		}
		if l.AloneEnd == shop.Never {
			return nil
		}
		if l.AloneEnd <= a.Problem.Jobs[job].Due {
			onTime++
		}
		a.whatIf.endAlone()
		s := lastTimed(a.whatIf, ops, func(m member) assignment { return m.best })
		if s.End[last] != l.AloneEnd || l.AloneEnd < l.LeastEnd {
			return fmt.Errorf("%+v, and the schedule ends at %d", l, s.End[last])
		}
		return verify.Schedule(own, s)
	})
	if onTime < 50 || late < 50 {
		t.Errorf("only %d orders were on time alone, and %d late", onTime, late)
	}
}

func TestTheEndAloneIsExactForASimpleRoute(t *testing.T) {
	const features = shoptest.All&^(shoptest.Assemblies|shoptest.Setups|shoptest.Pins) | shoptest.Modes | shoptest.OperationSetups | shoptest.Overtime
	eachLateOrder(t, features, func(a *Analysis, job int32, l Lateness) error {
		if l.AloneEnd != l.LeastEnd || l.LeastEnd > a.Completion(job) {
			return fmt.Errorf("%+v, in a plan that ends it at %d", l, a.Completion(job))
		}
		if l.AloneEnd == a.Completion(job) && len(l.Findings) > 0 && l.Findings[0].Waits[0].Cause == Queue {
			return errors.New("a queue is blamed, though the order ends no sooner alone")
		}
		return nil
	})
}

// dropRules takes from a problem what lies behind the waits. It also drops changeovers, which depend on the other orders.
func dropRules(p *shop.Problem, waits []Wait) {
	for i := range p.Machines {
		hours := p.Machines[i].Calendar.Hours()
		if slices.Contains(waits, waitOn(Downtime, int32(i), shop.None)) {
			hours.From, hours.Downtime = 0, nil
		}
		if slices.Contains(waits, waitOn(OffShift, shop.None, shop.None)) {
			hours.Shifts, hours.Holidays = nil, nil
		}
		p.Machines[i].Calendar, p.Machines[i].Setups = hours.Calendar(), nil
	}
	for i := range p.Resources {
		r := &p.Resources[i]
		if hours := r.Calendar.Hours(); slices.Contains(waits, waitOn(OffShift, shop.None, shop.None)) {
			hours.Shifts, hours.Holidays = nil, nil
			r.Calendar, r.Profile = hours.Calendar(), nil
		}
		if slices.Contains(waits, waitOn(Absence, shop.None, int32(i))) {
			r.Calendar, r.Profile = nil, nil
		}
	}
	for i := range p.Ops {
		p.Ops[i].Uninterrupted = p.Ops[i].Uninterrupted && !slices.Contains(waits, waitOn(Uninterrupted, shop.None, shop.None))
		if slices.Contains(waits, waitOn(Pin, shop.None, shop.None)) {
			p.Ops[i].Pin = shop.Unpinned
		}
	}
}

// checkTurns checks, tick by tick, that an operation leaves the other orders all that was not thought away.
func checkTurns(a *Analysis, own *shop.Problem, ops []int32, s *shop.Schedule, op int32, waits []Wait) error {
	old := ops[op]
	if slices.Contains(waits, Wait{Work, shop.None, shop.None, old}) {
		return nil
	}
	machine := a.Machine(old)
	if machine != shop.None && !slices.Contains(waits, waitOn(Queue, machine, shop.None)) {
		for _, other := range a.Queues[machine] {
			if !slices.Contains(ops, other) && s.Start[op] < a.Schedule.End[other] && a.Schedule.Start[other] < s.End[op] {
				return fmt.Errorf("operation %d takes the machine from operation %d", old, other)
			}
		}
	}
	for need, resource := range s.ResourcesOf(op) {
		if slices.Contains(waits, waitOn(Worker, shop.None, resource)) {
			continue
		}
		for span := range own.Holds(op, s.Choice[op], s.Resources[op], need, own.EarliestWork(op, s.Choice[op], s.Resources[op], s.Start[op])) {
			for t := span.Start; t < span.End; t++ {
				taken := own.Ops[op].NeedsOf(s.Choice[op])[need].Amount
				for _, hold := range a.Holds[resource] {
					if hold.Start <= t && t < hold.End && !slices.Contains(ops, hold.Op) {
						taken += hold.Amount
					}
				}
				if there, _ := own.Resources[resource].CapacityAt(t); there > 0 && taken > there {
					return fmt.Errorf("operation %d takes resource %d from another order at %d", old, resource, t)
				}
			}
		}
	}
	return nil
}

func TestAnOrderEndsSoonerWithoutEachWaitThatIsBlamed(t *testing.T) {
	blamed := map[Cause]bool{}
	for _, features := range []shoptest.Features{shoptest.All, shoptest.Everything &^ shoptest.Batches} {
		eachLateOrder(t, features, func(a *Analysis, job int32, l Lateness) error {
			var waits []Wait
			end := l.IdleEnd
			for _, finding := range l.Findings {
				waits, blamed[finding.Waits[0].Cause] = append(waits, finding.Waits...), true
				own, ops := onItsOwn(a.Problem, job)
				dropRules(own, waits)
				a.whatIf.endWithout(waits)
				s := lastTimed(a.whatIf, ops, func(m member) assignment {
					if slices.Contains(waits, Wait{Work, shop.None, shop.None, m.op}) {
						return m.best
					}
					return a.assignment(m.op)
				})
				err := verify.Schedule(own, s)
				for op := range int32(len(ops)) {
					err = errors.Join(err, checkTurns(a, own, ops, s, op, waits))
				}
				if err != nil || finding.End >= end || s.End[slices.Index(ops, a.Problem.Jobs[job].Last)] != finding.End {
					return fmt.Errorf("%+v, after an end at %d: %w", finding, end, err)
				}
				end = finding.End
			}
			return nil
		})
	}
	for _, cause := range []Cause{Queue, Worker, Downtime, OffShift, Absence, Work, Pin, Uninterrupted} {
		if !blamed[cause] {
			t.Errorf("no order was late for the cause %s", cause)
		}
	}
}
