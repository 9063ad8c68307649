package controllers

import (
	"context"
	"fmt"
	"time"

	"k8s.io/apimachinery/pkg/util/intstr"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

// checkGuard refuses an input that lacks more of the earlier plan's unfinished work than the spec allows.
func (p *pass) checkGuard(ctx context.Context, input compile.Input, task *sweep.Task, seen time.Time) error {
	guard := p.problem.Spec.Guard
	if guard == nil || guard.MaxVanished == nil {
		return nil
	}
	if input.Spec.Replan == nil && p.status.LastSchedule != nil {
		var err error
		if task, err = p.compareWithLastPlan(ctx, input, task, seen); err != nil {
			return err
		}
	}
	vanished, unfinished := task.Vanished()
	allowed, err := intstr.GetScaledValueFromIntOrPercent(guard.MaxVanished, int(unfinished), false)
	if err != nil {
		return invalidError{fmt.Errorf("spec.guard.maxVanished: %w", err)}
	}
	if int(vanished) <= allowed {
		return nil
	}
	return stalledError{v1alpha1.ReasonTooManyVanished, fmt.Errorf(
		"%d of the earlier plan's %d unfinished operations have vanished from the input, and spec.guard.maxVanished "+
			"allows %s, so the earlier plan stands; check that the export is whole, or raise the limit",
		vanished, unfinished, guard.MaxVanished)}
}

// compareWithLastPlan prepares an input that is planned afresh as if it continued the last plan, for the count alone.
func (p *pass) compareWithLastPlan(
	ctx context.Context, input compile.Input, task *sweep.Task, seen time.Time,
) (*sweep.Task, error) {
	last, err := p.readPlan(ctx, p.status.LastSchedule)
	if err != nil {
		return nil, err
	}
	input.Spec.Replan = &v1alpha1.Replan{Unreported: v1alpha1.UnreportedNotStarted}
	if task.Problem.Clock != nil {
		input.Spec.Replan.Now.Date = v1alpha1.NowLatest
	}
	continueFrom(&input, last)
	if task, err = p.prepare(p.atPresent(input, seen)); err != nil {
		return nil, invalidError{fmt.Errorf("spec.guard: the input cannot be compared with the last plan: %w", err)}
	}
	return task, nil
}
