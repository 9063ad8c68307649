package analysis

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

// eachLateOrder visits the late orders of shops that mix the given rules.
func eachLateOrder(t *testing.T, features shoptest.Features, visit func(a *Analysis, job int32, l Lateness) error) {
	t.Helper()
	for seed := range uint64(300) {
		shape := shoptest.Shape{Jobs: 2 + int(seed%4), Machines: 1 + int(seed%3), Ops: 5 + int(seed%8), Features: features}
		if err := visitLateOrders(New(shoptest.Solved(seed, shape)), visit); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func visitLateOrders(a *Analysis, visit func(a *Analysis, job int32, l Lateness) error) error {
	for _, job := range a.LateJobs() {
		l := a.Lateness(job, a.OrderChain(job), Thorough)
		if !l.Checked {
			return errors.New("the placer cannot book the schedule")
		}
		if err := visit(a, job, l); err != nil {
			return fmt.Errorf("job %d: %w", job, err)
		}
	}
	return nil
}

// onItsOwn cuts a job and its parts out of a problem, without their deadlines. It also returns their old operations.
func onItsOwn(a *Analysis, job int32) (*shop.Problem, []int32) {
	p, jobs := a.Problem, a.whatIf.withParts(job)
	slices.Sort(jobs)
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
		j.First, j.Last = int32(len(ops))-1-(j.Last-j.First), int32(len(ops))-1
		j.After, j.Before, j.Deadline = kept(j.After), kept(j.Before), shop.Limit{}
		own.Jobs = append(own.Jobs, j)
	}
	for op := range own.Ops {
		rules := own.Ops[op].EditRules()
		rules.After = slices.Clone(rules.After)
		for i, step := range rules.After {
			rules.After[i] = shop.StepRef{Job: int32(slices.Index(jobs, step.Job)), Op: int32(slices.Index(ops, step.Op))}
		}
	}
	own.IndexLinks()
	return &own, ops
}

// lastTrial returns the schedule in which the order in question was last placed, for the problem of onItsOwn, and its end.
func lastTrial(w *whatIf, own *shop.Problem, ops []int32) (*shop.Schedule, shop.Time) {
	whole, n := w.plan.Schedule(w.ops), len(ops)
	s := &shop.Schedule{
		Choice: make([]int32, n), Start: make([]shop.Time, n), End: make([]shop.Time, n), Resources: make([][]int32, n),
		Routes: make([]int32, len(own.Jobs)), Handovers: map[int32][]shop.Handover{}, Changeovers: map[int32]shop.AttendedChangeover{},
	}
	var end shop.Time
	for _, old := range whole.Order {
		op := int32(slices.Index(ops, old))
		s.Order, s.Choice[op], s.Resources[op] = append(s.Order, op), whole.Choice[old], whole.ResourcesOf(old)
		s.Start[op], s.End[op] = whole.Start[old], whole.End[old]
		if handovers := whole.Handovers[old]; handovers != nil {
			s.Handovers[op] = handovers
		}
		if changeover, has := whole.Changeovers[old]; has {
			s.Changeovers[op] = changeover
		}
		if w.Problem.Ops[old].Job == w.job {
			end = max(end, s.End[op])
		}
	}
	return s, end
}

// checkAlone verifies the schedule behind what is said of an order alone.
func checkAlone(a *Analysis, job int32, l Lateness) error {
	if l.AloneEnd == shop.Never {
		return nil
	}
	own, ops := onItsOwn(a, job)
	a.whatIf.endAlone()
	s, end := lastTrial(a.whatIf, own, ops)
	if end != l.AloneEnd || l.AloneEnd < l.LeastEnd {
		return fmt.Errorf("%+v, and the schedule ends at %d", l, end)
	}
	return verify.Schedule(own, s)
}

func TestWhatIsSaidOfAnOrderAloneIsTrue(t *testing.T) {
	var onTime, late int
	eachLateOrder(t, shoptest.Everything, func(a *Analysis, job int32, l Lateness) error {
		own, ops := onItsOwn(a, job)
		last := slices.Index(ops, a.Problem.Jobs[job].Last)
		for seed := range uint64(8) {
			if s := shoptest.RandomSchedule(own, seed); s.End[last] < l.LeastEnd && verify.Schedule(own, s) == nil {
				return fmt.Errorf("alone it can end at %d, before the bound of %d", s.End[last], l.LeastEnd)
			}
		}
		if l.LeastEnd > a.Problem.Jobs[job].Due {
			late++
		}
		if l.AloneEnd <= a.Problem.Jobs[job].Due {
			onTime++
		}
		return checkAlone(a, job, l)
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

// dropRules takes from a problem what lies behind the waits. It also drops changeovers and stock, which depend on the other orders.
func dropRules(p *shop.Problem, waits []Wait) {
	for i := range p.Machines {
		hours := p.Machines[i].Calendar.Hours()
		if slices.Contains(waits, onMachine(Downtime, int32(i))) {
			hours.From, hours.Downtime = 0, nil
		}
		if slices.Contains(waits, waitFor(OffShift)) {
			hours.Shifts, hours.Holidays = nil, nil
		}
		p.Machines[i].Calendar, p.Machines[i].Setups = hours.Calendar(), nil
	}
	for i := range p.Resources {
		r := &p.Resources[i]
		if hours := r.Calendar.Hours(); slices.Contains(waits, waitFor(OffShift)) {
			hours.Shifts, hours.Holidays = nil, nil
			r.Calendar, r.Profile = hours.Calendar(), nil
		}
		if slices.Contains(waits, onResource(Absence, int32(i))) {
			r.Calendar, r.Profile = nil, nil
		}
	}
	for i := range p.Ops {
		p.Ops[i].Rules.Consumes = nil
		p.Ops[i].Uninterrupted = p.Ops[i].Uninterrupted && !slices.Contains(waits, waitFor(Uninterrupted))
		if slices.Contains(waits, waitFor(Pin)) {
			p.Ops[i].Pin = shop.Unpinned
		}
	}
}

// checkTurns checks, tick by tick, that a trial leaves the other orders all that was not thought away.
func checkTurns(a, trial *Analysis, ops []int32, waits []Wait) error {
	waiver := a.whatIf.waiver(waits)
	for machine, queue := range trial.Queues {
		if slices.Contains(waiver.Machines, int32(machine)) || a.Problem.Machines[machine].BatchCapacity > 0 {
			continue
		}
		for _, op := range queue {
			for _, other := range a.Queues[machine] {
				if !slices.Contains(ops, other) && trial.Held(op).Start < a.Freed(other) && a.Held(other).Start < trial.Freed(op) {
					return fmt.Errorf("operation %d takes the machine from operation %d", ops[op], other)
				}
			}
		}
	}
	for resource, holds := range trial.Holds {
		if slices.Contains(waiver.Resources, int32(resource)) {
			continue
		}
		for _, own := range holds {
			for t := own.Start; t < own.End; t++ {
				taken := own.Amount
				for _, hold := range a.Holds[resource] {
					if hold.Start <= t && t < hold.End && !slices.Contains(ops, hold.Op) {
						taken += hold.Amount
					}
				}
				if there, _ := trial.Problem.Resources[resource].CapacityAt(t); there > 0 && taken > there {
					return fmt.Errorf("operation %d takes resource %d from another order at %d", ops[own.Op], resource, t)
				}
			}
		}
	}
	return nil
}

// checkFindings verifies the schedule behind each finding, and notes its cause.
func checkFindings(a *Analysis, job int32, l Lateness, blamed map[Cause]bool) error {
	var waits []Wait
	before := l.IdleEnd
	for _, finding := range l.Findings {
		waits, blamed[finding.Waits[0].Cause] = append(waits, finding.Waits...), true
		own, ops := onItsOwn(a, job)
		dropRules(own, waits)
		a.whatIf.endWithout(waits)
		s, end := lastTrial(a.whatIf, own, ops)
		clear(s.Changeovers)
		err := checkTurns(a, New(own, s), ops, waits)
		// In another order's batch, an operation takes longer than it would on its own.
		if !own.Features().Has(shop.Batches) {
			err = errors.Join(err, verify.Schedule(own, s))
		}
		if err != nil || finding.End >= before || end != finding.End {
			return fmt.Errorf("%+v, after an end at %d: %w", finding, before, err)
		}
		before = finding.End
	}
	return nil
}

func TestAnOrderEndsSoonerWithoutEachWaitThatIsBlamed(t *testing.T) {
	blamed := map[Cause]bool{}
	check := func(a *Analysis, job int32, l Lateness) error { return checkFindings(a, job, l, blamed) }
	for _, features := range []shoptest.Features{shoptest.All, shoptest.Everything} {
		eachLateOrder(t, features, check)
	}
	eachPlant(t, func(a *Analysis) error {
		return visitLateOrders(a, func(a *Analysis, job int32, l Lateness) error {
			return errors.Join(check(a, job, l), checkAlone(a, job, l))
		})
	})
	for _, cause := range []Cause{Queue, Worker, Downtime, OffShift, Absence, Work, Pin, Uninterrupted, Material} {
		if !blamed[cause] {
			t.Errorf("no order was late for the cause %s", cause)
		}
	}
}

func TestAnAnswerDoesNotDependOnThoseBefore(t *testing.T) {
	eachPlant(t, func(a *Analysis) error {
		return visitLateOrders(a, func(a *Analysis, job int32, l Lateness) error {
			fresh := New(a.Problem, a.Schedule)
			if first := fresh.Lateness(job, fresh.OrderChain(job), Thorough); !reflect.DeepEqual(l, first) {
				return fmt.Errorf("got %+v, and as the first %+v", l, first)
			}
			return nil
		})
	})
}
