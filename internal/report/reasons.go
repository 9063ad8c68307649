package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/report/analysis"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// How much a sentence names.
const (
	reasonWaits = 3
	reasonJobs  = 2
)

var causeLabels = map[analysis.Cause]string{
	analysis.Work:          "work",
	analysis.Release:       "before release",
	analysis.Past:          "before the replanning",
	analysis.Lag:           "lag",
	analysis.Pin:           "wait for a pinned start",
	analysis.Queue:         "queue",
	analysis.Setup:         "setup",
	analysis.Downtime:      "downtime",
	analysis.OffShift:      "off shift",
	analysis.Uninterrupted: "wait for an unbroken stretch",
	analysis.Slack:         "slack",
}

// reasons say why a job is late: its longest waits, and whether it would be late without them. A job on time has none.
func (v *view) reasons(job int32) []string {
	if v.Tardiness(job) == 0 {
		return nil
	}
	chain := v.OrderChain(job)
	var waits []analysis.Share
	var unavoidable shop.Time
	for _, share := range v.Sum(chain, analysis.ByMachine) {
		switch share.Cause {
		case analysis.Work, analysis.Release, analysis.Lag, analysis.Past:
			unavoidable += share.Time
		case analysis.OffShift:
			// Nights and weekends mostly follow from other waits, so they come last, as one sum.
		default:
			waits = append(waits, share)
		}
	}
	details := v.Sum(chain, analysis.ByJob)
	var parts []string
	for _, wait := range first(waits, reasonWaits) {
		parts = append(parts, v.duration(wait.Time)+" "+v.shareLabel(wait, details))
	}
	for _, share := range v.Sum(chain, analysis.ByCause) {
		if share.Cause == analysis.OffShift {
			parts = append(parts, v.duration(share.Time)+" "+causeLabels[share.Cause])
		}
	}
	if part := v.lastPart(job, chain); part != shop.None {
		parts = append(parts, "counting the waits of its part "+shorten(v.jobName(part), nameWidth))
	}
	switch due := v.Problem.Jobs[job].Due; {
	case due < 0:
		parts = slices.Insert(parts, 0, "overdue before the plan starts")
	case unavoidable > due:
		parts = slices.Insert(parts, 0, "late by "+v.duration(unavoidable-due)+" even without waiting for a machine")
	}
	return parts
}

// lastPart returns the job that an assembly's chain comes from, or None.
func (v *view) lastPart(job int32, chain analysis.Chain) int32 {
	for _, step := range slices.Backward(chain) {
		if part := v.Problem.Ops[step.Op].Job; part != job {
			return part
		}
	}
	return shop.None
}

// reason gives the reasons in one line.
func (v *view) reason(job int32) string { return strings.Join(v.reasons(job), "; ") }

func (w wording) causeOn(cause analysis.Cause, machine int32) string {
	if machine == shop.None {
		return causeLabels[cause]
	}
	return causeLabels[cause] + " on " + shorten(w.machineName(machine), nameWidth)
}

// shareLabel words a share by machine, given the chain's shares by job.
func (w wording) shareLabel(share analysis.Share, details []analysis.Share) string {
	return strings.TrimSpace(w.causeOn(share.Cause, share.Machine) + " " + w.behind(share, details))
}

// behind names the jobs that take most of a machine's queue, given the chain's shares by job.
func (w wording) behind(queue analysis.Share, details []analysis.Share) string {
	var names []string
	rest := queue.Time
	for _, share := range details {
		if share.Cause == queue.Cause && share.Machine == queue.Machine && share.Job != shop.None && len(names) < reasonJobs {
			names = append(names, shorten(w.jobName(share.Job), nameWidth))
			rest -= share.Time
		}
	}
	switch {
	case names == nil:
		return ""
	case rest > 0:
		return "behind " + strings.Join(names, ", ") + " and others"
	}
	return "behind " + strings.Join(names, " and ")
}

// verdict says how far the makespan could fall, and which machine holds it up.
func (v *view) verdict() []string {
	makespan := "The makespan is " + strings.TrimSpace(number(v.value(objective.Makespan))+" "+v.unit())
	sentences := []string{makespan + ". No schedule is shorter."}
	if !v.optimal(objective.Makespan) {
		sentences = []string{
			fmt.Sprintf("%s, %s above the lower bound of %s.", makespan, percent(v.gap()), number(v.lowerBound)),
			"No schedule beats that bound, and perhaps none reaches it.",
		}
	}
	machine, held := v.Bottleneck(v.path)
	sentences = append(sentences, fmt.Sprintf("The bottleneck is %s, with %s of the critical path. It is busy %s of its working time.",
		shorten(v.machineName(machine), nameWidth), v.duration(held), percent(v.Use(machine).Busy())))
	if !slices.Contains(v.objectives, objective.Makespan) {
		sentences = append(sentences, "The search minimised "+strings.ToLower(v.objectives[0].Label())+", not the makespan.")
	}
	return sentences
}

// shareOf returns a part of a whole that may be 0.
func shareOf(part, whole shop.Time) float64 { return float64(part) / float64(max(whole, 1)) }
