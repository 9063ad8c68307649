package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/report/analysis"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// namedJobs is how many of the orders that another waits for a sentence names.
const namedJobs = 2

// causeWords name a cause alone, and with the machine or resource that it lies with, which takes the place of %s.
type causeWords struct {
	alone, with string
}

var causes = map[analysis.Cause]causeWords{
	analysis.Work:          {"work", "work on %s"},
	analysis.Release:       {alone: "before release"},
	analysis.Past:          {alone: "before the replanning"},
	analysis.MinWait:       {alone: string(analysis.MinWait)},
	analysis.Pin:           {alone: "wait for a pinned start"},
	analysis.Queue:         {"queue", "queue on %s"},
	analysis.Setup:         {"setup", "setup on %s"},
	analysis.Downtime:      {"downtime", "downtime on %s"},
	analysis.OffShift:      {"off shift", "off shift on %s"},
	analysis.Uninterrupted: {"wait for an unbroken stretch", "wait for an unbroken stretch on %s"},
	analysis.Worker:        {"wait for a worker", "wait for %s"},
	analysis.Tool:          {"wait for a tool", "wait for %s"},
	analysis.Absence:       {"worker or tool away", "with %s away or off shift"},
	analysis.Batch:         {"wait for a batch to fill", "wait for %s to fill"},
	analysis.MaxWait:       {"held back by a maximum wait", "held back by a maximum wait, for a later turn with %s"},
	analysis.EarlierPlan:   {alone: "wait for the earlier plan's start"},
	analysis.JustInTime:    {alone: "put off to be just in time"},
	analysis.Slack:         {"slack", "slack on %s"},
}

// ownerName names a share's resource, or else its machine.
func (w wording) ownerName(machine, resource int32) string {
	if resource != shop.None {
		return shorten(w.resourceName(resource), nameWidth)
	}
	return shorten(w.machineName(machine), nameWidth)
}

func causeWith(cause analysis.Cause, owner string) string {
	if words := causes[cause]; owner != "" && words.with != "" {
		return fmt.Sprintf(words.with, owner)
	}
	return causes[cause].alone
}

// shareLabel words a share by machine, given the chain's shares by job.
func (w wording) shareLabel(share analysis.Share, details []analysis.Share) string {
	if share.Cause == analysis.Work && share.Machine == shop.None {
		return "work without a machine"
	}
	return strings.TrimSpace(causeWith(share.Cause, w.ownerName(share.Machine, share.Resource)) + " " + w.behind(share, details))
}

// behind names the jobs that take most of a wait, given the chain's shares by job.
func (w wording) behind(wait analysis.Share, details []analysis.Share) string {
	var names []string
	rest := wait.Time
	for _, share := range details {
		if share.Cause == wait.Cause && share.Machine == wait.Machine && share.Resource == wait.Resource && share.Job != shop.None && len(names) < namedJobs {
			names = append(names, w.rivalName(share.Job))
			rest -= share.Time
		}
	}
	switch {
	case names == nil:
		return ""
	case rest > 0:
		return preposition(wait.Cause) + strings.Join(names, ", ") + " and others"
	}
	return preposition(wait.Cause) + strings.Join(names, " and ")
}

func preposition(cause analysis.Cause) string {
	if cause == analysis.Batch {
		return "with "
	}
	return "behind "
}

// rivalName names a job that another waits for. A deadline is often why it goes first.
func (w wording) rivalName(job int32) string {
	if w.problem.Jobs[job].Deadline.IsSet() {
		return shorten(w.jobName(job), nameWidth) + " (hard deadline)"
	}
	return shorten(w.jobName(job), nameWidth)
}

// waitSentence words a share of an order's chain with its time.
func (v *view) waitSentence(share analysis.Share, chain analysis.Chain, details []analysis.Share) string {
	owner, time := v.ownerName(share.Machine, share.Resource), v.duration(share.Time)
	switch share.Cause {
	case analysis.Worker, analysis.Tool:
		step := chain[slices.IndexFunc(chain, func(step analysis.Step) bool { return step.Cause == share.Cause && step.Resource == share.Resource })]
		return strings.TrimSpace(fmt.Sprintf("waited %s for %s %s", time, v.withSkill(step.Op, share.Resource), v.behind(share, details)))
	case analysis.Batch:
		return strings.TrimSpace(fmt.Sprintf("waited %s for %s to fill %s", time, owner, v.behind(share, details)))
	}
	return time + " " + v.shareLabel(share, details)
}

// withSkill names a resource, and the skill for which an operation takes it.
func (v *view) withSkill(op, resource int32) string {
	if skill := v.Skill(op, resource); skill != "" {
		return v.ownerName(shop.None, resource) + " (" + shorten(skill, nameWidth) + ")"
	}
	return v.ownerName(shop.None, resource)
}

// describe words a step.
func (v *view) describe(step analysis.Step) string {
	owner := v.ownerName(step.Machine, step.Resource)
	switch step.Cause {
	case analysis.Work:
		owner = v.ownerName(step.Machine, shop.None)
	case analysis.Worker, analysis.Tool:
		owner = v.withSkill(step.Op, step.Resource)
	}
	text := causeWith(step.Cause, owner)
	if job := v.JobBehind(step); job != shop.None {
		text += " " + preposition(step.Cause) + v.rivalName(job)
	} else if step.Cause == analysis.Queue || step.Cause == analysis.Worker || step.Cause == analysis.Tool {
		text += " behind several orders"
	}
	var parts []string
	if step.Cause == analysis.Work {
		text += v.company(step.Op)
		if setup, _ := v.Active(step.Op); setup > 0 {
			parts = append(parts, v.duration(setup)+" setting up")
		}
	}
	for _, part := range []analysis.Share{
		{Cause: analysis.Setup, Time: step.Setup}, {Cause: analysis.Downtime, Time: step.Downtime}, {Cause: analysis.OffShift, Time: step.OffShift},
	} {
		if part.Time > 0 {
			parts = append(parts, v.duration(part.Time)+" "+causes[part.Cause].alone)
		}
	}
	if step.Absence > 0 {
		parts = append(parts, v.duration(step.Absence)+" without "+v.ownerName(shop.None, step.Resource))
	}
	if parts == nil {
		return text
	}
	return fmt.Sprintf("%s (with %s)", text, strings.Join(parts, ", "))
}

// company says who does an operation, or how large its batch is.
func (v *view) company(op int32) string {
	if size := len(v.Batch(op)); size > 1 {
		return fmt.Sprintf(" in a batch of %d", size)
	}
	if names := v.resourceNames(v.Schedule.ResourcesOf(op), ", "); names != "" {
		return " with " + shorten(names, nameWidth)
	}
	return ""
}
