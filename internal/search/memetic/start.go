package memetic

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/decode"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// The traits of a waiting operation that a recipe weighs.
const (
	ownDuration = iota
	// workLeft is what its job still has to do, and scarceWorkLeft the same at the prices of the machines.
	workLeft
	scarceWorkLeft
	// waitingSince is when it joined the queue.
	waitingSince
	// jobSlope is how much more of its job's work lies on machines that are used late than on those used early.
	jobSlope
	// nextQueue is the work waiting at its job's next machine, and nextLoad all that this machine has yet to do.
	nextQueue
	nextLoad
	traits
)

// contenders is how many of a queue's operations are weighed by the traits that change while they wait.
const contenders = 24

// recipe is a dispatching rule. Whenever a machine is free, it takes the waiting operation with the highest score.
type recipe struct {
	weights [traits]int64
	// backward schedules from the end.
	backward bool
	// bias is added to the scores of each job's operations. It may be nil.
	bias []int64
}

// routing is a problem whose machines are chosen, in flat arrays by operation.
type routing struct {
	problem *shop.Problem
	choice  []int32
	steps   []step
	load    []shop.Time
	// price, out of 256, falls steeply as a machine's load falls short of the bottleneck's.
	price []int64
	slope []int64
}

type step struct {
	duration     shop.Time
	machine, job int32
}

// chooseMachines gives each operation, job by job in random order, the machine on which load plus thrift times
// duration is least. A thrift of 1 is the global selection of Zhang, Gao and Shi.
func chooseMachines(p *shop.Problem, thrift int64, rng *search.RNG) []int32 {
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
				if cost := load[o.Machine]/thrift + o.Duration; cost < least {
					choice[op], least = int32(i), cost
				}
			}
			load[options[choice[op]].Machine] += options[choice[op]].Duration
		}
	}
	return choice
}

func newRouting(p *shop.Problem, choice []int32) *routing {
	r := &routing{
		problem: p, choice: choice, steps: make([]step, len(p.Ops)),
		load: make([]shop.Time, len(p.Machines)), price: make([]int64, len(p.Machines)), slope: make([]int64, len(p.Jobs)),
	}
	// stage, from -256 to 256, is how late in their jobs a machine's operations come.
	stage, visits := make([]int64, len(p.Machines)), make([]int64, len(p.Machines))
	for op := range p.Ops {
		o := &p.Ops[op]
		option, job := o.Options[choice[op]], &p.Jobs[o.Job]
		r.steps[op] = step{option.Duration, option.Machine, o.Job}
		r.load[option.Machine] += option.Duration
		stage[option.Machine] += 256 * int64(2*int32(op)-job.First-job.Last) / int64(max(1, job.Last-job.First))
		visits[option.Machine]++
	}
	bottleneck := max(1, slices.Max(r.load))
	for m, load := range r.load {
		stage[m] /= max(1, visits[m])
		share := float64(load) / float64(bottleneck)
		for range 6 {
			share *= share
		}
		r.price[m] = int64(256 * share)
	}
	for _, s := range r.steps {
		r.slope[s.job] += s.duration * stage[s.machine] / 256
	}
	return r
}

// dispatcher simulates the shop under a recipe. It is the working memory of one thread.
type dispatcher struct {
	*routing
	recipe   *recipe
	stride   int32
	now      shop.Time
	jobs     []jobState
	machines []machineState
	// events holds the operations in progress by their ends, and the unreleased jobs.
	events  decode.Heap[int64]
	touched []int32
	order   []int32
}

type jobState struct {
	// op is the operation that waits or runs; last is the job's final one in the direction of travel.
	op, last         int32
	work, scarceWork shop.Time
	// finish is when the job ended.
	finish shop.Time
}

type machineState struct {
	queue decode.Heap[int64]
	// queued is the work in the queue, and load all that has not started.
	queued, load, freeAt shop.Time
	busy                 bool
}

// dispatch returns the makespan, releases aside when going backward, and an order that is valid until the next call.
func (d *dispatcher) dispatch(r *routing, rule *recipe) (shop.Time, []int32) {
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
	if rule.backward {
		slices.Reverse(d.order)
	}
	return d.now, d.order
}

func (d *dispatcher) reset(r *routing, rule *recipe) {
	p := r.problem
	if d.jobs == nil {
		d.jobs, d.machines = make([]jobState, len(p.Jobs)), make([]machineState, len(p.Machines))
		d.order = make([]int32, 0, len(p.Ops))
	}
	d.routing, d.recipe, d.stride, d.order = r, rule, 1, d.order[:0]
	for m := range d.machines {
		d.machines[m] = machineState{queue: d.machines[m].queue, load: r.load[m]}
	}
	for j := range d.jobs {
		job := &p.Jobs[j]
		state, release := jobState{op: job.First, last: job.Last}, max(0, job.Release)
		if rule.backward {
			d.stride, state.op, state.last, release = -1, job.Last, job.First, 0
			state.work = max(0, job.Release)
		}
		for _, s := range r.steps[job.First : job.Last+1] {
			state.work += s.duration
			state.scarceWork += s.duration * r.price[s.machine] >> 5
		}
		d.jobs[j] = state
		d.events.Push(decode.Entry[int64]{Key: release, ID: ^int32(j)})
	}
}

func (d *dispatcher) finish(j int32) {
	job := &d.jobs[j]
	m := d.steps[job.op].machine
	d.machines[m].busy = false
	d.touched = append(d.touched, m)
	job.finish = d.now
	if job.op != job.last {
		job.op += d.stride
		d.enqueue(j)
	}
}

func (d *dispatcher) enqueue(j int32) {
	job, w := &d.jobs[j], &d.recipe.weights
	s := d.steps[job.op]
	job.scarceWork -= s.duration * d.price[s.machine] >> 5
	job.work -= s.duration
	score := w[ownDuration]*s.duration + w[workLeft]*job.work + w[scarceWorkLeft]*job.scarceWork +
		w[waitingSince]*d.now + w[jobSlope]*d.slope[j]*int64(d.stride)
	if d.recipe.bias != nil {
		score += d.recipe.bias[j]
	}
	machine := &d.machines[s.machine]
	machine.queue.Push(decode.Entry[int64]{Key: -score, ID: j})
	machine.queued += s.duration
	d.touched = append(d.touched, s.machine)
}

func (d *dispatcher) begin(machine *machineState) {
	j := machine.queue.Remove(d.pick(machine)).ID
	op := d.jobs[j].op
	duration := d.steps[op].duration
	machine.busy, machine.freeAt = true, d.now+duration
	machine.queued -= duration
	machine.load -= duration
	d.events.Push(decode.Entry[int64]{Key: machine.freeAt, ID: j})
	d.order = append(d.order, op)
}

// pick returns the place in the machine's queue of the operation to run next.
func (d *dispatcher) pick(machine *machineState) int {
	w := &d.recipe.weights
	if len(machine.queue) == 1 || w[nextQueue] == 0 && w[nextLoad] == 0 {
		return 0
	}
	best, highest := 0, -shop.Never
	for i, waiting := range machine.queue[:min(len(machine.queue), contenders)] {
		// A job's last operation feeds no machine, and is scored as if it came back to this one.
		job, next := &d.jobs[waiting.ID], machine
		if job.op != job.last {
			next = &d.machines[d.steps[job.op+d.stride].machine]
		}
		score := w[nextQueue]*(next.queued+max(0, next.freeAt-d.now)) + w[nextLoad]*next.load - waiting.Key
		if score > highest {
			best, highest = i, score
		}
	}
	return best
}
