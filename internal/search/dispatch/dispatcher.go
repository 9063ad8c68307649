// Package dispatch builds schedules by dispatching rules: of the operations that could start, the one that a rule
// prefers goes first.
package dispatch

import (
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/decode"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// machineFeatures are the rules under which an operation waits only for its machine, and can miss no limit.
const machineFeatures = shop.Calendars | shop.Changeovers | shop.Assemblies | shop.Lags

// Build returns the schedule of a rule. Ties go by a random order of the jobs, or by their own where rng is nil.
// It keeps pinned slots free, but may miss a hard limit: see Problem.Violation.
func Build(p *shop.Problem, rule Rule, rng *search.RNG) *shop.Schedule {
	schedule := *New(p).Build(rule, rng)
	return &schedule
}

// Dispatcher builds one schedule after another for a problem. Each is valid until the next.
type Dispatcher struct {
	p       *shop.Problem
	scheme  interface{ build() *shop.Schedule }
	outlook *outlook
	choices []int32
	// ranks holds each job's place in the order that breaks ties.
	ranks  []int32
	events decode.Heap[int64]

	rule      Rule
	setupCost float64
	composite bool
	// limitsFirst places the work with a pin or a deadline before all other, and anyRoute takes routes by chance.
	limitsFirst, anyRoute bool
	rng                   *search.RNG
}

// New returns a dispatcher for any problem.
func New(p *shop.Problem) *Dispatcher {
	if p.Features().Within(machineFeatures) {
		return NewPublished(p)
	}
	d := newDispatcher(p)
	d.scheme = newNonDelay(d)
	return d
}

// NewPublished returns the dispatcher of the published algorithms, for a problem that they support.
func NewPublished(p *shop.Problem) *Dispatcher {
	d := newDispatcher(p)
	d.scheme = &machineQueues{d, decode.NewBuilder(p), make([]machineQueue, len(p.Machines))}
	return d
}

func newDispatcher(p *shop.Problem) *Dispatcher {
	return &Dispatcher{
		p: p, outlook: newOutlook(p), choices: make([]int32, len(p.Ops)), ranks: make([]int32, len(p.Jobs)),
	}
}

// Build is the package's Build.
func (d *Dispatcher) Build(rule Rule, rng *search.RNG) *shop.Schedule {
	d.rankJobs(rng)
	return d.simulate(rule, false)
}

// Composite is the CDR-Bootstrap algorithm of Ho and Tay (2004, Fig. 3). It differs from Build in two ways: an
// operation that finds its machine idle starts at once, and a job's first takes the first idle machine that can run it.
// It needs a dispatcher from NewPublished.
func (d *Dispatcher) Composite(rule Rule, rng *search.RNG) *shop.Schedule {
	d.rankJobs(rng)
	return d.simulate(rule, true)
}

func (d *Dispatcher) rankJobs(rng *search.RNG) {
	d.rng = rng
	for j := range d.ranks {
		d.ranks[j] = int32(j)
	}
	if rng != nil {
		search.Shuffle(rng, d.ranks)
	}
}

func (d *Dispatcher) rank(op int32) int32 {
	return d.ranks[d.p.Ops[op].Job]
}

func (d *Dispatcher) option(op int32) shop.Option {
	return d.p.Ops[op].Options[d.choices[op]]
}

func (d *Dispatcher) simulate(rule Rule, composite bool) *shop.Schedule {
	d.rule, d.setupCost, d.composite = rule, d.outlook.setupCost(d.p, rule), composite
	return d.scheme.build()
}
