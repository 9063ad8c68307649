package cluster

import (
	"context"
	"fmt"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/store"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

// fetchReleased opens a plan whose input no longer gives the task that was solved. It is checked as a result file would
// be. One that does not fit today's reading comes as it was stored, with a warning.
func (c *Client) fetchReleased(
	ctx context.Context, stored *v1alpha1.StoredSchedule, claimed v1alpha1.ScheduleProblemStatus,
) (*sweep.Result, error) {
	input, err := store.ReadInput(ctx, c.api.ConfigMap, stored.Input)
	if err != nil {
		return nil, err
	}
	claimed.Schedule, err = store.ReadRows(ctx, c.api.ConfigMap, stored.ConfigMaps)
	if err != nil {
		return nil, err
	}
	input.Earlier = nil
	withoutHash := claimed
	withoutHash.InstanceHash = ""
	result, misfit := sweep.Check(input, &withoutHash)
	if misfit == nil {
		result.Status.InstanceHash = result.Task.InstanceHash
		return result, nil
	}
	replans := input.Spec.Replan != nil
	input.Spec.Replan = nil
	// The task only lends its hash and labels, so the plan can do without it.
	task, _ := sweep.Prepare(input, compile.Limits{})
	if task != nil && task.InstanceHash == claimed.InstanceHash && !replans {
		// It reads as it did, so the plan is damaged.
		return nil, misfit
	}
	claimed.Warnings = append([]string{fmt.Sprintf("an earlier version made this plan, and read its input otherwise; "+
		"it is given as it was stored, and not verified (%v)", misfit)}, claimed.Warnings...)
	return &sweep.Result{Task: task, Status: claimed}, nil
}
