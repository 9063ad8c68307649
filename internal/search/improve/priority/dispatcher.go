// Package priority builds schedules of shops without calendars or changeovers by weighted priority rules. It exists beside
// package dispatch, which keeps every rule of a shop, because a large shop tries hundreds of rules:
// BenchmarkDispatch has it about three times as fast.
package priority

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/decode"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// The traits of a waiting operation that a rule weighs.
const (
	OwnDuration = iota
	// WorkLeft is what its job still has to do, and ScarceWorkLeft the same at the prices of the machines.
	WorkLeft
	ScarceWorkLeft
	// WaitingSince is when it joined the queue.
	WaitingSince
	// JobSlope is how much more of its job's work lies on machines that are used late than on those used early.
	JobSlope
	// NextQueue is the work waiting at its job's next machine, and NextLoad all that this machine has yet to do.
	NextQueue
	NextLoad
	// TargetLead and TargetPace place the jobs' target times, where there are due dates: see AimAt.
	TargetLead
	TargetPace
	Traits
)

// contenders is how many of a queue's operations are weighed by the traits that change while they wait.
const contenders = 24

// Rule is a priority rule. Whenever a machine is free, it takes the waiting operation with the highest score.
type Rule struct {
	Weights [Traits]int64
	// Backward schedules from the end.
	Backward bool
	// Bias is added to the scores of each job's operations. It may be nil.
	Bias []int64
}

// MakespanRules are good weights to start from: most work left, tempered by short operations, by the queue at the
// next machine, and by the bottlenecks.
var MakespanRules = [][Traits]int64{
	{WorkLeft: 64, OwnDuration: -256, NextQueue: -256},
	{WorkLeft: 64, OwnDuration: 64},
	{WorkLeft: 16, OwnDuration: -256, NextQueue: -256, NextLoad: 64, ScarceWorkLeft: 16, JobSlope: 16},
}

// DueDateRules are their like for due dates: least slack to a target time, tempered in the same way.
var DueDateRules = [][Traits]int64{
	{WorkLeft: 88, OwnDuration: -960, NextQueue: -200, TargetLead: 64, TargetPace: 80},
	{WorkLeft: 128, OwnDuration: -512, NextQueue: -160, TargetLead: 160, TargetPace: 64},
	{WorkLeft: 64, OwnDuration: -128, TargetLead: 64, TargetPace: 64},
	{WorkLeft: 128, OwnDuration: -256, NextQueue: -64},
}

// Routing is a problem whose machines are chosen, in flat arrays by operation.
type Routing struct {
	Problem *shop.Problem
	Choice  []int32
	Steps   []Step
	Load    []shop.Time
	// price, out of 256, falls steeply as a machine's load falls short of the bottleneck's.
	price []int64
	slope []int64

	// dues is nil for the makespan. place is each job's in the queue of all, and latest the target of one that may end at any time.
	dues             []improve.DueDate
	place            []shop.Time
	meanWork, latest shop.Time
}

// Step is an operation on its chosen machine.
type Step struct {
	Duration     shop.Time
	Machine, Job int32
}

// ChooseMachines gives each operation, job by job in random order, the machine on which load plus durationWeight times
// duration is least. A durationWeight of 1 is the global selection of Zhang, Gao and Shi.
func ChooseMachines(p *shop.Problem, durationWeight int64, rng *search.RNG) []int32 {
	choice := make([]int32, len(p.Ops))
	load := make([]shop.Time, len(p.Machines))
	jobs := make([]int32, len(p.Jobs))
	for j := range jobs {
		jobs[j] = int32(j)
	}
	search.Shuffle(rng, jobs)
	for _, j := range jobs {
		for op := p.Jobs[j].First; op <= p.Jobs[j].Last; op++ {
			options, least := p.Ops[op].Options, shop.Never
			for i, o := range options {
				if cost := load[o.Machine]/durationWeight + o.Duration; cost < least {
					choice[op], least = int32(i), cost
				}
			}
			load[options[choice[op]].Machine] += options[choice[op]].Duration
		}
	}
	return choice
}

// NewRouting keeps the choices.
func NewRouting(p *shop.Problem, choice []int32) *Routing {
	r := &Routing{
		Problem: p, Choice: choice, Steps: make([]Step, len(p.Ops)),
		Load: make([]shop.Time, len(p.Machines)), price: make([]int64, len(p.Machines)), slope: make([]int64, len(p.Jobs)),
	}
	// stage, from -256 to 256, is how late in their jobs a machine's operations come.
	stage, visits := make([]int64, len(p.Machines)), make([]int64, len(p.Machines))
	for op := range p.Ops {
		o := &p.Ops[op]
		option, job := o.Options[choice[op]], &p.Jobs[o.Job]
		r.Steps[op] = Step{option.Duration, option.Machine, o.Job}
		r.Load[option.Machine] += option.Duration
		stage[option.Machine] += 256 * int64(2*int32(op)-job.First-job.Last) / int64(max(1, job.Last-job.First))
		visits[option.Machine]++
	}
	bottleneck := max(1, slices.Max(r.Load))
	for m, load := range r.Load {
		stage[m] /= max(1, visits[m])
		share := float64(load) / float64(bottleneck)
		for range 6 {
			share *= share
		}
		r.price[m] = int64(256 * share)
	}
	for _, s := range r.Steps {
		r.slope[s.Job] += s.Duration * stage[s.Machine] / 256
	}
	return r
}

// Dispatcher simulates the shop under a rule. It is the working memory of one thread.
type Dispatcher struct {
	*Routing
	rule      *Rule
	stride    int32
	now       shop.Time
	tardiness int64
	jobs      []jobState
	machines  []machineState
	// events holds the operations in progress by their ends, and the unreleased jobs.
	events  decode.Heap[int64]
	touched []int32
	order   []int32
	// jobOrder has each job behind those that it waits for.
	jobOrder []int32
}

type jobState struct {
	// op is the operation that waits or runs; last is the job's final one in the direction of travel.
	op, last         int32
	work, scarceWork shop.Time
	release          shop.Time
	// bias is in the scores of all its operations.
	bias int64
	// waitsFor counts the unfinished jobs that come before it in the direction of travel, and feeds lists those after it.
	waitsFor int
	feeds    []int32
}

type machineState struct {
	queue decode.Heap[int64]
	// queued is the work in the queue, and load all that has not started.
	queued, load, freeAt shop.Time
	busy                 bool
}

// Dispatch returns the weighted tardiness, or else the makespan with releases aside when going backward, and an order
// that is valid until the next call. Due dates need a rule that goes forward.
func (d *Dispatcher) Dispatch(r *Routing, rule *Rule) (int64, []int32) {
	d.reset(r, rule)
	for len(d.events) > 0 {
		d.now, d.touched = d.events[0].Key, d.touched[:0]
		for len(d.events) > 0 && d.events[0].Key == d.now {
			if id := d.events.Pop().ID; id < 0 {
				d.enqueue(^id)
			} else {
				d.finish(id)
			}
		}
		for _, m := range d.touched {
			if machine := &d.machines[m]; !machine.busy && len(machine.queue) > 0 {
				d.begin(machine)
			}
		}
	}
	if rule.Backward {
		slices.Reverse(d.order)
	}
	if d.dues != nil {
		return d.tardiness, d.order
	}
	return d.now, d.order
}

func (d *Dispatcher) reset(r *Routing, rule *Rule) {
	p := r.Problem
	if d.jobs == nil {
		d.jobs, d.machines = make([]jobState, len(p.Jobs)), make([]machineState, len(p.Machines))
		d.order, d.jobOrder = make([]int32, 0, len(p.Ops)), p.JobOrder()
	}
	d.Routing, d.rule, d.stride, d.order, d.tardiness = r, rule, 1, d.order[:0], 0
	for m := range d.machines {
		d.machines[m] = machineState{queue: d.machines[m].queue, load: r.Load[m]}
	}
	if rule.Backward {
		d.stride = -1
	}
	for j := range d.jobs {
		job := &p.Jobs[j]
		state := jobState{op: job.First, last: job.Last, release: p.Ops[job.First].Earliest, waitsFor: len(job.After), feeds: job.Before}
		if rule.Backward {
			state = jobState{op: job.Last, last: job.First, work: state.release, waitsFor: len(job.Before), feeds: job.After}
		}
		for _, s := range r.Steps[job.First : job.Last+1] {
			state.work += s.Duration
			state.scarceWork += s.Duration * r.price[s.Machine] >> 5
		}
		if state.bias = targetWeight * r.targetOf(j, rule); rule.Bias != nil {
			state.bias += rule.Bias[j]
		}
		if d.jobs[j] = state; state.waitsFor == 0 {
			d.events.Push(decode.Entry[int64]{Key: state.release, ID: ^int32(j)})
		}
	}
	d.addWorkOfAssemblies()
}

// addWorkOfAssemblies adds to each job's work the most that follows it in other jobs.
func (d *Dispatcher) addWorkOfAssemblies() {
	for i := range d.jobOrder {
		if !d.rule.Backward {
			i = len(d.jobOrder) - 1 - i
		}
		job := &d.jobs[d.jobOrder[i]]
		var work, scarceWork shop.Time
		for _, other := range job.feeds {
			work, scarceWork = max(work, d.jobs[other].work), max(scarceWork, d.jobs[other].scarceWork)
		}
		job.work, job.scarceWork = job.work+work, job.scarceWork+scarceWork
	}
}

func (d *Dispatcher) finish(j int32) {
	job := &d.jobs[j]
	m := d.Steps[job.op].Machine
	d.machines[m].busy = false
	d.touched = append(d.touched, m)
	if job.op != job.last {
		job.op += d.stride
		d.enqueue(j)
		return
	}
	if d.dues != nil {
		d.tardiness += d.dues[j].Cost(d.now)
	}
	for _, other := range job.feeds {
		next := &d.jobs[other]
		if next.waitsFor--; next.waitsFor == 0 {
			d.events.Push(decode.Entry[int64]{Key: max(d.now, next.release), ID: ^other})
		}
	}
}

func (d *Dispatcher) enqueue(j int32) {
	job, w := &d.jobs[j], &d.rule.Weights
	s := d.Steps[job.op]
	job.scarceWork -= s.Duration * d.price[s.Machine] >> 5
	job.work -= s.Duration
	score := w[OwnDuration]*s.Duration + w[WorkLeft]*job.work + w[ScarceWorkLeft]*job.scarceWork +
		w[WaitingSince]*d.now + w[JobSlope]*d.slope[j]*int64(d.stride) + job.bias
	machine := &d.machines[s.Machine]
	machine.queue.Push(decode.Entry[int64]{Key: -score, ID: j})
	machine.queued += s.Duration
	d.touched = append(d.touched, s.Machine)
}

func (d *Dispatcher) begin(machine *machineState) {
	j := machine.queue.Remove(d.pick(machine)).ID
	op := d.jobs[j].op
	duration := d.Steps[op].Duration
	machine.busy, machine.freeAt = true, d.now+duration
	machine.queued -= duration
	machine.load -= duration
	d.events.Push(decode.Entry[int64]{Key: machine.freeAt, ID: j})
	d.order = append(d.order, op)
}

// pick returns the place in the machine's queue of the operation to run next.
func (d *Dispatcher) pick(machine *machineState) int {
	w := &d.rule.Weights
	if len(machine.queue) == 1 || w[NextQueue] == 0 && w[NextLoad] == 0 {
		return 0
	}
	best, highest := 0, -shop.Never
	for i, waiting := range machine.queue[:min(len(machine.queue), contenders)] {
		// A job's last operation feeds no machine, and is scored as if it came back to this one.
		job, next := &d.jobs[waiting.ID], machine
		if job.op != job.last {
			next = &d.machines[d.Steps[job.op+d.stride].Machine]
		}
		score := w[NextQueue]*(next.queued+max(0, next.freeAt-d.now)) + w[NextLoad]*next.load - waiting.Key
		if score > highest {
			best, highest = i, score
		}
	}
	return best
}

// A noisy rule weighs the work left and the job's slope, and adds up to noiseSpan times a job's mean work at random.
const (
	noisyWorkLeft, noisyJobSlope = 16, 32
	noiseSpan, targetNoiseSpan   = 8, 64
	// It chooses machines with a duration weight of 1, 2, 4 or 8.
	durationWeights = 4
)

// Noisy returns a fair schedule that differs from call to call. Due dates are nil for the makespan.
func (d *Dispatcher) Noisy(p *shop.Problem, dues []improve.DueDate, rng *search.RNG) *shop.Schedule {
	r := NewRouting(p, ChooseMachines(p, 1<<rng.IntN(durationWeights), rng))
	rule := Rule{Backward: rng.Chance(0.5), Bias: make([]int64, len(p.Jobs))}
	rule.Weights[WorkLeft], rule.Weights[JobSlope] = noisyWorkLeft, noisyJobSlope
	span := int64(noiseSpan)
	if r.AimAt(dues); dues != nil {
		rule.Backward, rule.Weights, span = false, DueDateRules[rng.IntN(len(DueDateRules))], targetNoiseSpan
	}
	typical := slices.Max(r.Load) * int64(len(p.Machines)) / int64(len(p.Jobs))
	for j := range rule.Bias {
		rule.Bias[j] = int64(rng.IntN(int(1 + span*typical)))
	}
	_, order := d.Dispatch(r, &rule)
	return p.Build(slices.Clone(order), r.Choice)
}
