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
	// Work is the processing of an operation.
	Work Cause = "work"
	// Release is the time before a job's release.
	Release Cause = "release"
	// Past is the time before the present of a replanning, in which nothing new can start.
	Past Cause = "past"
	// Lag is the least time between an operation and its successor.
	Lag Cause = "lag"
	// Pin is the wait for a pinned start.
	Pin Cause = "pin"
	// Queue is the wait for an operation that has an earlier turn on the machine.
	Queue Cause = "queue"
	// Setup is a changeover.
	Setup Cause = "setup"
	// Downtime includes the time before a machine is available.
	Downtime Cause = "downtime"
	// OffShift includes holidays.
	OffShift Cause = "offShift"
	// Uninterrupted is working time that was too short for an operation that may not pause.
	Uninterrupted Cause = "uninterrupted"
	// Slack is a wait that no rule asks for, as in a schedule that was edited.
	Slack Cause = "slack"
)

// Step is a stretch of time with one main cause.
type Step struct {
	shop.Span
	Cause Cause
	// Op is the operation that runs or waits.
	Op int32
	// Machine is None where no machine is involved.
	Machine int32
	// Behind is the operation that Op queues behind, and None for several of them and for other causes.
	Behind int32
	// Setup, Downtime and OffShift are the parts of the span that go to these causes in place of the main one.
	Setup, Downtime, OffShift shop.Time
}

// Own returns the part of the span that goes to the main cause.
func (s Step) Own() shop.Time { return s.End - s.Start - s.Setup - s.Downtime - s.OffShift }

// JobBehind returns the job that a step queues behind, or None.
func (a *Analysis) JobBehind(step Step) int32 {
	if step.Behind == shop.None {
		return shop.None
	}
	return a.Problem.Ops[step.Behind].Job
}

// Chain is steps that follow each other without a gap from time 0.
type Chain []Step

// Share is the time that a chain gives to a cause. Machine and Job, the one queued behind, may be None.
type Share struct {
	Cause   Cause
	Machine int32
	Job     int32
	Time    shop.Time
}

// Detail says how finely Sum divides a chain.
type Detail int

// The details; each also divides by those before it.
const (
	ByCause Detail = iota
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
		key := Share{Cause: cause, Machine: shop.None, Job: shop.None}
		if detail >= ByMachine {
			key.Machine = step.Machine
		}
		if detail >= ByJob && cause == Queue {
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
	}
	slices.SortStableFunc(shares, func(x, y Share) int { return cmp.Compare(y.Time, x.Time) })
	return shares
}
