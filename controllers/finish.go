package controllers

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/utils/ptr"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

const (
	// reasonSweepEnded is in the row of a seed that was stopped because of the others.
	reasonSweepEnded = "SweepEnded"
	maxReasonsShown  = 5
)

// finished reports whether the status holds the final result for this spec. Such a problem needs no run, Job or pod.
func (p *pass) finished() bool {
	return p.status.Sweep != nil && p.status.Seeds != nil && p.status.Sweep.FinishedFor == p.rulesHash()
}

// rulesHash identifies all that could reopen a sweep without changing its work.
func (p *pass) rulesHash() string {
	spec, seeds := &p.problem.Spec, p.seeds()
	rules := []string{strconv.FormatInt(seeds.first, 10), strconv.Itoa(seeds.count), strconv.FormatBool(spec.Stop.OnFirstHit)}
	if p.status.Seeds.Failed > 0 {
		rules = append(rules, strconv.Itoa(int(ptr.Deref(spec.MaxFailedSeeds, -1))), p.settingsHash())
	}
	expired := p.status.Sweep.EndedBy == v1alpha1.ReasonDeadlineExceeded
	if expired {
		rules = append(rules, digest(spec.SweepDeadline))
	}
	if retry := p.problem.Annotations[v1alpha1.RetryAnnotation]; retry != "" && (expired || p.status.Seeds.Failed > 0) {
		rules = append(rules, retry)
	}
	if !p.hasResult() {
		// What an administrator changes reopens only a failure: people may be working to a plan that is Ready.
		rules = append(rules, p.attemptHash())
	}
	return digest(rules)
}

// hasResult reports whether a finished sweep has succeeded.
func (p *pass) hasResult() bool {
	counts := p.status.Seeds
	return !p.tooManyFailed(counts.Failed) && (counts.Succeeded > 0 || p.status.Sweep.EndedBy != "" && p.status.BestSeed != nil)
}

// reopen starts the clock again for a sweep that goes on after its end or a pause.
func (p *pass) reopen() {
	current := p.status.Sweep
	if current.FinishedFor != "" && p.status.Seeds != nil {
		// After a refused edit, which leaves no seeds in the status, the sweep ends as it had.
		current.EndedBy = ""
	}
	if current.FinishedFor != "" || p.stored.Phase == v1alpha1.PhaseSuspended && !p.problem.Spec.Suspend {
		current.FinishedFor, current.StartTime = "", metav1.Now()
	}
}

func (p *pass) pastDeadline() bool {
	deadline := p.problem.Spec.SweepDeadline
	if deadline == nil || p.problem.Spec.Suspend {
		return false
	}
	left := time.Until(p.status.Sweep.StartTime.Add(deadline.Duration))
	if left > 0 {
		p.lookAgainIn(left)
	}
	return left <= 0
}

// finishAtDeadline first stops the pods, so that their last checkpoints count and no run changes after the end.
func (p *pass) finishAtDeadline(ctx context.Context, c *children) error {
	stopped := &children{pods: c.pods, outdated: c.outdated}
	for _, j := range c.jobs {
		if j.open() > 0 {
			stopped.outdated = append(stopped.outdated, j.Job)
		}
	}
	if err := p.deleteOutdated(ctx, stopped); err != nil {
		return err
	}
	if len(stopped.outdated) > 0 {
		// Only a pass that misses the Jobs reads the runs from the API server.
		p.lookAgainIn(gatherDelay)
	}
	if p.awaitsOldPods(stopped) || len(stopped.outdated) > 0 {
		return p.showProgress(ctx, stopped)
	}
	p.status.Sweep.EndedBy = v1alpha1.ReasonDeadlineExceeded
	return p.finish(ctx)
}

func (p *pass) tooManyFailed(failed int32) bool {
	allowed := p.problem.Spec.MaxFailedSeeds
	return allowed != nil && failed > *allowed
}

func (r *runRecords) countFinished() (succeeded, failed int32) {
	for _, e := range r.bySeed {
		switch e.row.Phase {
		case v1alpha1.PhaseSucceeded:
			succeeded++
		case v1alpha1.PhaseFailed:
			failed++
		}
	}
	return succeeded, failed
}

func (p *pass) sweepIsOver() bool {
	succeeded, failed := p.records.countFinished()
	return p.status.Sweep.EndedBy != "" || int(succeeded+failed) == p.seeds().count || p.tooManyFailed(failed) ||
		p.problem.Spec.Stop.OnFirstHit && succeeded > 0 && p.records.finished.TargetReached()
}

// finish puts the final result in the status. Unless the pods have stopped, it takes in no checkpoint: that run may
// yet change, and `jobshop get` must find each schedule that the status names.
func (p *pass) finish(ctx context.Context) (err error) {
	merged, current := p.records.finished.Clone(), p.status.Sweep
	if current.EndedBy != "" {
		if merged, err = p.records.soFar(); err != nil {
			return err
		}
	}
	if err := p.addLastJoin(ctx, merged); err != nil {
		return err
	}
	for seed := range p.seeds().all() {
		row := p.records.row(seed)
		if !p.records.isFinished(seed) {
			if current.EndedBy == "" {
				row = v1alpha1.RunSummary{Seed: seed}
			}
			row.Phase, row.Reason, row.Replayable = v1alpha1.PhaseSuspended, reasonSweepEnded, false
		}
		merged.SetRow(row)
	}
	p.setResult(merged)
	if p.hasResult() {
		if err := p.storePlan(ctx, p.records.task.Rows(merged.Best())); err != nil {
			return err
		}
	}
	current.FinishedFor = p.rulesHash()
	return p.conclude(ctx)
}

// conclude sets the conditions of a finished sweep from its result, and publishes that.
func (p *pass) conclude(ctx context.Context) error {
	p.status.BestValue = sweep.FirstValue(p.status)
	phase, condition, reason, message := p.finalState()
	// Only the records know the details of failures, and an upgrade is no reason to write.
	if ready := readyCondition(p.stored); p.records == nil && ready.Reason == reason {
		message = ready.Message
	}
	if phase == v1alpha1.PhaseSucceeded && p.problem.Spec.ResultConfigMap != "" {
		err := p.publishResult(ctx)
		if errors.Is(err, errNotOwned) || errors.Is(err, errResultTooLarge) || apierrors.IsForbidden(err) || lost(err) {
			condition, reason, message = v1alpha1.ConditionStalled, v1alpha1.ReasonResultNotWritten, "spec.resultConfigMap: "+err.Error()
			p.lookAgainIn(longestBackoff)
		} else if err != nil {
			return err
		}
	}
	p.setState(phase, condition, reason, message)
	return nil
}

func (p *pass) finalState() (phase v1alpha1.Phase, condition, reason, message string) {
	status, counts, stop := p.status, p.status.Seeds, &p.problem.Spec.Stop
	if p.tooManyFailed(counts.Failed) {
		message = fmt.Sprintf("spec.maxFailedSeeds allows %d, and %s", *p.problem.Spec.MaxFailedSeeds, p.describeFailures())
		return v1alpha1.PhaseFailed, v1alpha1.ConditionStalled, v1alpha1.ReasonSeedsFailed, message
	}
	endedBy := status.Sweep.EndedBy
	if !p.hasResult() && endedBy == v1alpha1.ReasonDeadlineExceeded {
		return v1alpha1.PhaseFailed, v1alpha1.ConditionStalled, endedBy, "spec.sweepDeadline passed before any seed had a schedule; the problem's events say what it waited for"
	}
	if !p.hasResult() {
		return v1alpha1.PhaseFailed, v1alpha1.ConditionStalled, v1alpha1.ReasonSeedsFailed, "no seed gave a result: " + p.describeFailures()
	}

	best := *status.BestValue
	reason = v1alpha1.ReasonBudgetSpent
	message = fmt.Sprintf("%s %s", status.Minimised[0], sweep.Number(best))
	if stop.Target != nil && best <= *stop.Target {
		reason, message = v1alpha1.ReasonTargetReached, message+" reaches the target"
	} else if status.Optimal {
		reason, message = v1alpha1.ReasonOptimal, message+" is optimal"
	}
	if endedBy == v1alpha1.ReasonRestored {
		return v1alpha1.PhaseSucceeded, v1alpha1.ConditionReady, endedBy, message + "; the schedule is from a backup, which lacks the results of the single seeds"
	}
	message += fmt.Sprintf("; %d of %s succeeded", counts.Succeeded, seedsInWords(counts.Total))
	if rounds := status.Rounds; rounds != nil {
		message += fmt.Sprintf(", cooperating up to round %d of %d", rounds.Current, rounds.Total)
	}
	if stopped := counts.Total - counts.Succeeded - counts.Failed; endedBy != "" {
		reason, message = endedBy, message+fmt.Sprintf(", %d stopped at spec.sweepDeadline", stopped)
	} else if stopped > 0 {
		message += fmt.Sprintf(", %d stopped on the first hit", stopped)
	}
	if counts.Failed > 0 {
		message += "; " + p.describeFailures()
	}
	return v1alpha1.PhaseSucceeded, v1alpha1.ConditionReady, reason, message
}

// describeFailures counts the failed seeds by reason, and explains the first.
func (p *pass) describeFailures() string {
	text := seedsInWords(p.status.Seeds.Failed) + " failed"
	if p.records == nil {
		return text + ", see status.runs"
	}
	counts, first := map[string]int{}, ""
	for seed := range p.seeds().all() {
		if e := p.records.bySeed[seed]; e.row.Phase == v1alpha1.PhaseFailed {
			if counts[e.row.Reason]++; first == "" {
				first = fmt.Sprintf("seed %d: %s", seed, e.failure)
			}
		}
	}
	var reasons []string
	for _, reason := range slices.Sorted(maps.Keys(counts))[:min(len(counts), maxReasonsShown)] {
		reasons = append(reasons, fmt.Sprintf("%d %s", counts[reason], reason))
	}
	return fmt.Sprintf("%s (%s); %s", text, strings.Join(reasons, ", "), first)
}
