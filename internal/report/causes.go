package report

import (
	"fmt"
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
	analysis.Held:          {"wait for a held machine", "wait for %s to be free"},
	analysis.Material:      {"wait for material", "wait for %s"},
	analysis.Transfer:      {"held back for transfer batches", "held back on %s, not to run out of transfer batches"},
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

// shareOwner names what a share lies with, if anything.
func (w wording) shareOwner(share analysis.Share) string {
	if share.Material != shop.None {
		return shorten(w.materialName(share.Material), nameWidth)
	}
	return w.ownerName(share.Machine, share.Resource)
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
	return strings.TrimSpace(causeWith(share.Cause, w.shareOwner(share)) + " " + w.behind(share, details))
}

// behind names the jobs that take most of a wait, given the chain's shares by job.
func (w wording) behind(wait analysis.Share, details []analysis.Share) string {
	var names []string
	rest := wait.Time
	for _, share := range details {
		same := share
		same.Job, same.Time = wait.Job, wait.Time
		if same == wait && share.Job != shop.None && share.Cause != analysis.Transfer && len(names) < namedJobs {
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
	switch cause {
	case analysis.Batch:
		return "with "
	case analysis.Material:
		return "from "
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
	owner, time := v.shareOwner(share), v.duration(share.Time)
	var last analysis.Step
	for _, step := range chain {
		of := v.ShareOf(step)
		if of.Cause == share.Cause && of.Resource == share.Resource && of.Material == share.Material {
			last = step
		}
	}
	switch share.Cause {
	case analysis.Worker, analysis.Tool:
		return strings.TrimSpace(fmt.Sprintf("waited %s for %s %s", time, v.wanted(last), v.behind(share, details)))
	case analysis.Held:
		return strings.TrimSpace(fmt.Sprintf("waited %s for %s to be free %s", time, owner, v.behind(share, details)))
	case analysis.Material:
		return fmt.Sprintf("waited %s for %s, %s", v.elapsed(share.Time), owner, v.supply(last))
	case analysis.Batch:
		return strings.TrimSpace(fmt.Sprintf("waited %s for %s to fill %s", time, owner, v.behind(share, details)))
	}
	return time + " " + v.shareLabel(share, details)
}

// supply says how the material comes that a step waits for.
func (v *view) supply(step analysis.Step) string {
	material := &v.Problem.Materials[step.Material]
	switch {
	case step.Behind != shop.None:
		return fmt.Sprintf("which %s gives at %s",
			v.shortJobName(v.JobBehind(step)), v.Problem.When(v.Schedule.End[step.Behind]))
	case step.Supplied == material.LeadTime.Time():
		return "which can be bought by " + v.Problem.When(step.Supplied)
	}
	return "which arrives at " + v.Problem.When(step.Supplied)
}

// wanted names the resource that a step waits for, with the skill or the changeover for which it is needed.
func (v *view) wanted(step analysis.Step) string {
	name := v.ownerName(shop.None, step.Resource)
	if step.Changeover {
		return name + " (changeover of " + v.ownerName(step.Machine, shop.None) + ")"
	}
	if skill := v.Skill(step.Op, step.Resource); skill != "" {
		return name + " (" + shorten(skill, nameWidth) + ")"
	}
	return name
}

// describe words a step.
func (v *view) describe(step analysis.Step) string {
	owner := v.shareOwner(v.ShareOf(step))
	switch step.Cause {
	case analysis.Work:
		owner = v.ownerName(step.Machine, shop.None)
	case analysis.Worker, analysis.Tool:
		owner = v.wanted(step)
	}
	text := causeWith(step.Cause, owner)
	switch job := v.JobBehind(step); {
	case step.Cause == analysis.Material:
		text += ", " + v.supply(step)
	case step.Cause == analysis.Transfer:
		text += " from " + shorten(v.Problem.Ops[step.Behind].Name, nameWidth)
	case job != shop.None:
		text += " " + preposition(step.Cause) + v.rivalName(job)
	case step.Cause == analysis.Queue || step.Cause == analysis.Worker || step.Cause == analysis.Tool:
		text += " behind several orders"
	}
	var parts []string
	if step.Cause == analysis.Work {
		text += v.company(step.Op)
		if setup, _ := v.Active(step.Op); setup > 0 {
			parts = append(parts, v.duration(setup)+" setting up")
		}
		if step.End < v.Schedule.End[step.Op] && v.Problem.Ops[step.Op].Transfer() > 0 {
			text += ", until a transfer batch moves on"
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
	if names := v.staff(op); names != "" {
		return " with " + shorten(names, nameWidth)
	}
	return ""
}

// staff names who meets an operation's needs, and who takes over.
func (v *view) staff(op int32) string {
	names := v.resourceNames(v.Schedule.ResourcesOf(op), ", ")
	for _, handover := range v.Handovers(op) {
		names += ", then " + v.resourceName(handover.To)
	}
	return names
}

// handoverNotes says who takes an operation over, and when.
func (v *view) handoverNotes(op int32) string {
	var notes []string
	for _, h := range v.Handovers(op) {
		notes = append(notes, fmt.Sprintf("%s from %s at %s",
			v.resourceName(h.To), v.resourceName(h.From), v.Problem.When(h.At)))
	}
	return strings.Join(notes, "; ")
}
