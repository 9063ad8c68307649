package controllers

import (
	"context"
	"fmt"
	"slices"

	corev1 "k8s.io/api/core/v1"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

// showProgress fills the status of an unfinished sweep from the finished seeds and the best checkpoint.
func (p *pass) showProgress(ctx context.Context, c *children) error {
	merged, err := p.records.soFar()
	if err != nil {
		return err
	}
	failedPods := map[string]bool{}
	for i := range c.pods {
		failedPods[c.pods[i].Name] = c.pods[i].Status.Phase == corev1.PodFailed
	}
	suspend := p.problem.Spec.Suspend
	busy := slices.ContainsFunc(c.pods, func(pod corev1.Pod) bool { return underWay(&pod) })
	for seed := range p.seeds().all() {
		row := p.records.row(seed)
		if row.Phase == v1alpha1.PhaseRunning && (suspend && !busy || failedPods[p.records.bySeed[seed].pod]) {
			// Its pod was killed before it could say so.
			row.Phase = v1alpha1.PhaseSuspended
		}
		merged.SetRow(row)
	}
	p.setResult(merged)

	counts := p.status.Seeds
	message := fmt.Sprintf("%d of %s finished, %d running", counts.Succeeded+counts.Failed, seedsInWords(counts.Total), counts.Running)
	if rounds := p.status.Rounds; rounds != nil {
		message = fmt.Sprintf("round %d of %d: %d of %s through it, %d running", rounds.Current, rounds.Total,
			int(counts.Total)-p.seedsLeftInRound(), seedsInWords(counts.Total), counts.Running)
	}
	if counts.Failed > 0 {
		message += "; " + p.describeFailures()
	}
	if suspend {
		p.setState(v1alpha1.PhaseSuspended, "", v1alpha1.ReasonSuspended, "spec.suspend is set; "+message)
		return nil
	}
	obstacle, err := p.findObstacle(ctx, c)
	if err != nil {
		return err
	}
	phase, reason := p.workingPhase(), v1alpha1.ReasonSolving
	switch {
	case obstacle.reason != "" && !busy:
		reason, message = obstacle.reason, obstacle.message
	case obstacle.reason == v1alpha1.ReasonBackingOff:
		message += "; " + obstacle.message
	case obstacle.reason != "":
		// A sweep that is wider than the cluster or its quota is no fault.
		message += "; others wait, as " + obstacle.message
	case phase == v1alpha1.PhasePending:
		reason, message = v1alpha1.ReasonStarting, "starting "+seedsInWords(counts.Total)
	}
	p.setState(phase, v1alpha1.ConditionReconciling, reason, message)
	return nil
}

// soFar merges the finished seeds, the best checkpoint, and what the present round began from.
func (r *runRecords) soFar() (*sweep.Sweep, error) {
	merged := r.finished.Clone()
	if best := r.bestCheckpoint; best != nil {
		if err := merged.Add(best.seed, v1alpha1.PhaseRunning, best.outcome); err != nil {
			return nil, err
		}
	}
	if r.joined != nil {
		merged.AddJoined(r.joined)
	}
	return merged, nil
}

func (r *runRecords) row(seed int64) v1alpha1.RunSummary {
	if e, known := r.bySeed[seed]; known {
		return e.row
	}
	return v1alpha1.RunSummary{Seed: seed, Phase: v1alpha1.PhasePending}
}

// workingPhase is Pending until a seed has started.
func (p *pass) workingPhase() v1alpha1.Phase {
	if counts := p.status.Seeds; p.status.BestSeed != nil || counts != nil && counts.Running+counts.Succeeded+counts.Failed > 0 {
		return v1alpha1.PhaseRunning
	}
	return v1alpha1.PhasePending
}

func seedsInWords(count int32) string {
	if count == 1 {
		return "1 seed"
	}
	return fmt.Sprintf("%d seeds", count)
}
