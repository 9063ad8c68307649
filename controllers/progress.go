package controllers

import (
	"context"
	"fmt"
	"slices"

	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// showProgress fills the status of an unfinished sweep from the finished seeds and the best checkpoint.
func (p *pass) showProgress(ctx context.Context, c *children) error {
	if sweep := p.status.Sweep; sweep.FinishedFor != "" {
		sweep.FinishedFor, sweep.StartTime = "", metav1.Now()
	}
	merged := p.ledger.finished.Clone()
	if leader := p.ledger.leader; leader != nil {
		if err := merged.Add(leader.seed, v1alpha1.PhaseRunning, leader.outcome); err != nil {
			return err
		}
	}
	suspend := p.problem.Spec.Suspend
	busy := slices.ContainsFunc(c.pods, func(pod corev1.Pod) bool { return underWay(&pod) })
	for seed := range p.seeds().all() {
		row := p.ledger.row(seed)
		if suspend && !busy && row.Phase == v1alpha1.PhaseRunning {
			// Its pod was killed before it could say so.
			row.Phase = v1alpha1.PhaseSuspended
		}
		merged.SetRow(row)
	}
	p.setResult(merged)

	counts := p.status.Seeds
	message := fmt.Sprintf("%d of %s finished, %d running", counts.Succeeded+counts.Failed, seedsInWords(counts.Total), counts.Running)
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
	case obstacle.reason != "":
		// A sweep that is wider than the cluster or its quota is no fault.
		message += "; others wait, as " + obstacle.message
	case phase == v1alpha1.PhasePending:
		reason, message = v1alpha1.ReasonStarting, "starting "+seedsInWords(counts.Total)
	}
	p.setState(phase, v1alpha1.ConditionReconciling, reason, message)
	return nil
}

func (l *ledger) row(seed int64) v1alpha1.RunSummary {
	if e, known := l.entries[seed]; known {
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
