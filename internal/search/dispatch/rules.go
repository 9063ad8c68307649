package dispatch

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Rule says which of the operations that wait at a machine goes first. Its value is the name that manifests use.
type Rule string

// The rules.
const (
	// FIFO takes the operation that has waited longest.
	FIFO Rule = "fifo"
	// SPT takes the shortest processing time, and LPT the longest.
	SPT Rule = "spt"
	LPT Rule = "lpt"
	// WSPT takes the least processing time for its job's weight.
	WSPT Rule = "wspt"
	// MWKR takes the most work remaining in the job, and LWKR the least.
	MWKR Rule = "mwkr"
	LWKR Rule = "lwkr"
	// MOPNR takes the most operations remaining in the job.
	MOPNR Rule = "mopnr"
	// EDD takes the earliest due date.
	EDD Rule = "edd"
	// Slack takes the least time to the due date less the work remaining.
	Slack Rule = "slack"
	// ATC takes the highest apparent tardiness cost, and ATCS discounts that by the setup.
	ATC  Rule = "atc"
	ATCS Rule = "atcs"
	// SST takes the shortest setup, and among equals the most work remaining.
	SST Rule = "sst"
)

// Rules lists every rule.
var Rules = []Rule{FIFO, SPT, LPT, WSPT, MWKR, LWKR, MOPNR, EDD, Slack, ATC, ATCS, SST}

const (
	// lookAhead is the slack, in mean durations, that divides an apparent tardiness cost by e.
	lookAhead = 3
	// leadTime is the time that apparent tardiness cost expects later work to take, for each unit of it.
	leadTime = 2
	// setupScale is the setup, in mean setups, that divides an apparent tardiness cost by e.
	setupScale = 0.5
)

// outlook is what lies ahead of each job and operation. A part inherits the work and the due date of its assemblies.
type outlook struct {
	// after is, by operation, the work and delays that follow it; afterJob is the share of that in other jobs.
	after, afterJob []shop.Time
	due             []shop.Time
	weight          []int64
	meanDuration    float64
	horizon         shop.Time
}

func newOutlook(p *shop.Problem) *outlook {
	o := &outlook{
		after: make([]shop.Time, len(p.Ops)), afterJob: make([]shop.Time, len(p.Jobs)),
		due: make([]shop.Time, len(p.Jobs)), weight: make([]int64, len(p.Jobs)),
	}
	var work, lastDue shop.Time
	for j := range p.Jobs {
		o.due[j], o.weight[j] = p.Jobs[j].Due, p.Jobs[j].Weight
	}
	for _, op := range slices.Backward(p.LinkOrder()) {
		work += p.Ops[op].Shortest()
		for next := range p.Successors(op) {
			ahead := o.after[next] + p.Ops[next].Shortest()
			o.after[op] = max(o.after[op], p.Ops[op].Lag+ahead)
			o.inherit(p.Ops[op].Job, p.Ops[next].Job, ahead)
		}
	}
	for _, due := range o.due {
		if due != shop.Never {
			lastDue = max(lastDue, due)
		}
	}
	o.meanDuration = max(1, float64(work)/float64(len(p.Ops)))
	// A job without a due date gets one that is late, but not so late that floats cannot tell such jobs apart.
	o.horizon = lastDue + (leadTime+1)*work + 1
	for j := range o.due {
		o.due[j] = min(o.due[j], o.horizon)
	}
	return o
}

// inherit gives a job the urgency of one that follows it with so much work ahead.
func (o *outlook) inherit(job, next int32, ahead shop.Time) {
	if job == next {
		return
	}
	o.afterJob[job], o.weight[job] = max(o.afterJob[job], ahead), max(o.weight[job], o.weight[next])
	if o.due[next] != shop.Never {
		o.due[job] = min(o.due[job], o.due[next]-max(0, ahead-o.afterJob[next]))
	}
}

// cost ranks an operation that joins a queue; the least goes first. It is higher by one for each lookAhead mean
// durations that are left until urgentFrom.
func (o *outlook) cost(
	p *shop.Problem, rule Rule, op int32, duration, ready shop.Time,
) (cost float64, urgentFrom shop.Time) {
	j := p.Ops[op].Job
	inJob := max(0, o.after[op]-o.afterJob[j])
	switch rule {
	case SPT:
		return float64(duration), 0
	case LPT:
		return float64(-duration), 0
	case WSPT:
		return o.timeForWeight(j, duration), 0
	case MWKR, SST:
		return float64(-duration - o.after[op]), 0
	case LWKR:
		return float64(duration + o.after[op]), 0
	case MOPNR:
		return float64(op - p.Jobs[j].Last), 0
	case EDD:
		return float64(o.due[j]), 0
	case Slack:
		return float64(o.due[j] - duration - inJob), 0
	case ATC, ATCS:
		return search.Log(o.timeForWeight(j, duration)), o.due[j] - duration - leadTime*inJob
	default:
		return float64(ready), 0
	}
}

func (o *outlook) timeForWeight(job int32, duration shop.Time) float64 {
	const nearlyNothing = 1e-6
	return max(nearlyNothing, float64(duration)) / max(nearlyNothing, float64(o.weight[job]))
}

// setupCost returns what a tick of setup adds to an operation's cost.
func (o *outlook) setupCost(p *shop.Problem, rule Rule) float64 {
	switch rule {
	case SST:
		return float64(o.horizon)
	case ATCS:
		return 1 / (setupScale * meanSetup(p))
	default:
		return 0
	}
}

// meanSetup estimates the mean of the setups that take time, from operations that follow each other in the problem.
func meanSetup(p *shop.Problem) float64 {
	last := make([]int32, len(p.Machines))
	for m := range last {
		last[m] = shop.None
	}
	var sum, count int64
	for op := range p.Ops {
		for _, option := range p.Ops[op].Options {
			if option.Machine == shop.None {
				continue
			}
			setup := p.Setup(option.Machine, last[option.Machine], int32(op))
			sum, count, last[option.Machine] = sum+setup, count+min(1, setup), int32(op)
		}
	}
	return max(1, float64(sum)/float64(max(1, count)))
}
