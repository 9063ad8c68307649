package controllers

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	apierrors "k8s.io/apimachinery/pkg/api/errors"
	"k8s.io/utils/ptr"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/store"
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
	return digest(rules)
}

func (p *pass) tooManyFailed(failed int32) bool {
	allowed := p.problem.Spec.MaxFailedSeeds
	return allowed != nil && failed > *allowed
}

func (l *ledger) countFinished() (succeeded, failed int32) {
	for _, e := range l.entries {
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
	succeeded, failed := p.ledger.countFinished()
	return int(succeeded+failed) == p.seeds().count || p.tooManyFailed(failed) ||
		p.problem.Spec.Stop.OnFirstHit && succeeded > 0 && p.ledger.finished.TargetReached()
}

// finish puts the final result in the status. It takes in no checkpoint of a seed that is being stopped: that run may
// yet change, and `jobshop get` must find each schedule that the status names.
func (p *pass) finish(ctx context.Context) error {
	merged := p.ledger.finished.Clone()
	for seed := range p.seeds().all() {
		if p.ledger.isFinished(seed) {
			merged.SetRow(p.ledger.row(seed))
		} else {
			merged.SetRow(v1alpha1.RunSummary{Seed: seed, Phase: v1alpha1.PhaseSuspended, Reason: reasonSweepEnded})
		}
	}
	if succeeded, failed := p.ledger.countFinished(); succeeded > 0 && !p.tooManyFailed(failed) {
		data, err := store.EncodeRows(p.ledger.task.Rows(merged.Best()))
		if err != nil {
			return err
		}
		names, err := p.storeData(ctx, p.status.Sweep.ID, "schedule", data)
		if err != nil {
			return err
		}
		p.status.LastSchedule = &v1alpha1.StoredSchedule{Sweep: p.status.Sweep.ID, ConfigMaps: names}
	}
	p.setResult(merged)
	p.status.Sweep.FinishedFor = p.rulesHash()
	return p.conclude(ctx)
}

// conclude sets the conditions of a finished sweep from its result, and publishes that.
func (p *pass) conclude(ctx context.Context) error {
	phase, condition, reason, message := p.verdict()
	// Only a ledger knows the details of failures, and an upgrade is no reason to write.
	if ready := readyCondition(p.stored); p.ledger == nil && ready.Reason == reason {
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

func (p *pass) verdict() (phase v1alpha1.Phase, condition, reason, message string) {
	status, counts, stop := p.status, p.status.Seeds, &p.problem.Spec.Stop
	if p.tooManyFailed(counts.Failed) {
		message = fmt.Sprintf("spec.maxFailedSeeds allows %d, and %s", *p.problem.Spec.MaxFailedSeeds, p.describeFailures())
		return v1alpha1.PhaseFailed, v1alpha1.ConditionStalled, v1alpha1.ReasonSeedsFailed, message
	}
	if counts.Succeeded == 0 {
		return v1alpha1.PhaseFailed, v1alpha1.ConditionStalled, v1alpha1.ReasonSeedsFailed, "no seed gave a result: " + p.describeFailures()
	}

	best := firstObjective(status)
	reason = v1alpha1.ReasonBudgetSpent
	message = fmt.Sprintf("%s %s", status.Minimised[0], sweep.Number(best))
	if stop.Target != nil && best <= *stop.Target {
		reason, message = v1alpha1.ReasonTargetReached, message+" reaches the target"
	} else if status.Optimal {
		reason, message = v1alpha1.ReasonOptimal, message+" is optimal"
	}
	message += fmt.Sprintf("; %d of %s succeeded", counts.Succeeded, seedsInWords(counts.Total))
	if stopped := counts.Total - counts.Succeeded - counts.Failed; stopped > 0 {
		message += fmt.Sprintf(", %d stopped on the first hit", stopped)
	}
	if counts.Failed > 0 {
		message += "; " + p.describeFailures()
	}
	return v1alpha1.PhaseSucceeded, v1alpha1.ConditionReady, reason, message
}

// firstObjective is the value of the status's schedule, which a failed seed's checkpoint may have supplied.
func firstObjective(status *v1alpha1.ScheduleProblemStatus) float64 {
	values := status.Objectives
	return *map[v1alpha1.Objective]*float64{
		v1alpha1.ObjectiveMakespan:          values.Makespan,
		v1alpha1.ObjectiveWeightedTardiness: values.WeightedTardiness,
		v1alpha1.ObjectiveTotalFlowTime:     values.TotalFlowTime,
		v1alpha1.ObjectiveTotalSetupTime:    values.TotalSetupTime,
		v1alpha1.ObjectiveTotalWorkload:     values.TotalWorkload,
		v1alpha1.ObjectiveMaxWorkload:       values.MaxWorkload,
	}[status.Minimised[0]]
}

// describeFailures counts the failed seeds by reason, and explains the first.
func (p *pass) describeFailures() string {
	text := seedsInWords(p.status.Seeds.Failed) + " failed"
	if p.ledger == nil {
		return text + ", see status.runs"
	}
	counts, first := map[string]int{}, ""
	for seed := range p.seeds().all() {
		if e := p.ledger.entries[seed]; e.row.Phase == v1alpha1.PhaseFailed {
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
