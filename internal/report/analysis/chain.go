package analysis

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Cause is what a stretch of time went to. Its value is the name that JSON output uses.
type Cause string

// The causes.
const (
	// Work is the processing of an operation, with its own setup.
	Work Cause = "work"
	// Release is the time before the release of a job or an operation.
	Release Cause = "release"
	// Past is the time before the present of a replanning, in which nothing new can start.
	Past Cause = "past"
	// MinWait is the least time between an operation and its successor.
	MinWait Cause = "lag"
	// Pin is the wait for a pinned start.
	Pin Cause = "pin"
	// Queue is the wait for an operation that has an earlier turn on the machine.
	Queue Cause = "queue"
	// Held is the wait for a machine that another operation keeps after its end or tears down, and for one that the
	// next operation takes at this one's start.
	Held Cause = "held"
	// Material is the wait for a receipt, a purchase, or an operation that gives a material.
	Material Cause = "material"
	// Transfer holds an operation back after its first transfer batch, since it would otherwise run out of pieces.
	Transfer Cause = "transfer"
	// Setup is a changeover.
	Setup Cause = "setup"
	// Downtime includes the time before a machine is available.
	Downtime Cause = "downtime"
	// OffShift includes holidays.
	OffShift Cause = "offShift"
	// Uninterrupted is working time that was too short for an operation that may not pause.
	Uninterrupted Cause = "uninterrupted"
	// Worker is the wait for a person or a crew that is busy.
	Worker Cause = "worker"
	// Tool is the wait for a tool that is in use.
	Tool Cause = "tool"
	// Absence is working time of the machine in which a person or a tool is not there.
	Absence Cause = "absence"
	// Batch is the wait for the other operations of a batch.
	Batch Cause = "batch"
	// MaxWait holds an operation back, since what follows it could otherwise not start in time.
	MaxWait Cause = "maxLag"
	// EarlierPlan is the wait for the start that the earlier plan gave.
	EarlierPlan Cause = "earlierPlan"
	// JustInTime is a start that was put off on purpose.
	JustInTime Cause = "justInTime"
	// Slack is a wait that no rule asks for, as in a schedule that was edited.
	Slack Cause = "slack"
)

// maxWait is the limit behind the cause MaxWait.
func maxWait(p *shop.Problem, op int32) shop.Limit { return p.Ops[op].MaxLag }

// Step is a stretch of time with one main cause.
type Step struct {
	shop.Span
	Cause Cause
	// Op is the operation that runs or waits.
	Op int32
	// Machine and Resource are None where none is involved. For MaxWait they are what the later operation waits for.
	Machine, Resource int32
	// Material and the instant at which it is Supplied count only with the cause Material.
	Material int32
	Supplied shop.Time
	// Changeover is true where the one before Op waits, and not Op itself.
	Changeover bool
	// Behind is the operation that Op waits for, and None for several of them and for causes without one.
	Behind int32
	// Setup, Downtime, OffShift and Absence are the parts of the span that go to these causes in place of the main one.
	Setup, Downtime, OffShift, Absence shop.Time
}

// Own returns the part of the span that goes to the main cause.
func (s Step) Own() shop.Time { return s.End - s.Start - s.Setup - s.Downtime - s.OffShift - s.Absence }

func (s Step) material() int32 {
	if s.Cause != Material {
		return shop.None
	}
	return s.Material
}

// ShareOf returns the share of a step's main cause.
func (a *Analysis) ShareOf(step Step) Share {
	return Share{step.Cause, step.Machine, step.Resource, step.material(), a.JobBehind(step), step.Own()}
}

// JobBehind returns the job that a step waits for, or None.
func (a *Analysis) JobBehind(step Step) int32 {
	if step.Behind == shop.None {
		return shop.None
	}
	return a.Problem.Ops[step.Behind].Job
}

// Chain is steps that follow each other without a gap from time 0.
type Chain []Step

// Share is the time that a chain gives to a cause. Machine, Resource, Material and Job, the one waited for,
// may be None.
type Share struct {
	Cause             Cause
	Machine, Resource int32
	Material          int32
	Job               int32
	Time              shop.Time
}

// Detail says how finely Sum divides a chain.
type Detail int

// The details; each also divides by those before it.
const (
	ByCause Detail = iota
	// ByMachine divides by machine, or by resource or material for the causes that lie with one.
	ByMachine
	ByJob
)

// Sum adds up a chain, the largest share first. The shares add up to the chain's end.
func (a *Analysis) Sum(chain Chain, detail Detail) []Share {
	var shares []Share
	index := map[Share]int{}
	add := func(cause Cause, step *Step, time shop.Time) {
		if time == 0 {
			return
		}
		key := Share{Cause: cause, Machine: shop.None, Resource: shop.None, Material: shop.None, Job: shop.None}
		if detail >= ByMachine {
			key.Machine, key.Material = step.Machine, step.material()
			if step.Resource != shop.None && (cause == Absence || cause == step.Cause && cause != Work) {
				key.Machine, key.Resource = shop.None, step.Resource
			}
		}
		if detail >= ByJob && cause == step.Cause {
			key.Job = a.JobBehind(*step)
		}
		i, seen := index[key]
		if !seen {
			i = len(shares)
			index[key], shares = i, append(shares, key)
		}
		shares[i].Time += time
	}
	for i := range chain {
		step := &chain[i]
		add(step.Cause, step, step.Own())
		add(Setup, step, step.Setup)
		add(Downtime, step, step.Downtime)
		add(OffShift, step, step.OffShift)
		add(Absence, step, step.Absence)
	}
	slices.SortStableFunc(shares, func(x, y Share) int { return cmp.Compare(y.Time, x.Time) })
	return shares
}
