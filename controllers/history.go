package controllers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/utils/ptr"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/store"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

const defaultHistoryLimit = 3

// revisionOf returns the number that a sweep's plan has, or will have.
func (p *pass) revisionOf(sweepID string) int32 {
	switch plans := p.status.Plans(); {
	case len(plans) == 0:
		return 1
	case plans[0].Sweep == sweepID:
		return plans[0].Revision
	default:
		return plans[0].Revision + 1
	}
}

// storePlan makes the result in the status the last plan.
func (p *pass) storePlan(ctx context.Context, rows []v1alpha1.ScheduledOperation) error {
	data, err := store.EncodeRows(rows)
	if err != nil {
		return err
	}
	status := p.status
	plan := v1alpha1.StoredSchedule{
		Sweep:    status.Sweep.ID,
		Machines: machineStates(status.Replan),
		TimeZone: status.TimeZone,
		PlanOrigin: v1alpha1.PlanOrigin{
			Revision:     p.revisionOf(status.Sweep.ID),
			MadeAt:       status.MadeAt,
			SolvedAt:     new(metav1.Now().Rfc3339Copy()),
			Generation:   p.problem.Generation,
			InstanceHash: status.InstanceHash,
			Now:          presentOf(status.Replan),
			Operations:   int32(len(rows)),
			Objective:    status.Minimised[0],
			Value:        status.BestValue,
		},
	}
	if ref := p.problem.Spec.Instance.ConfigMapKeyRef; ref != nil {
		plan.Source = ref.Name + "/" + ref.Key
	}
	if plan.ConfigMaps, err = p.storeData(ctx, plan.Sweep, purposeSchedule, data, &plan.PlanOrigin); err != nil {
		return err
	}
	if last := status.LastSchedule; last != nil && slices.Equal(last.ConfigMaps, plan.ConfigMaps) {
		// The sweep has ended once more, with the same plan.
		plan.PlanOrigin = last.PlanOrigin
	}
	p.addPlan(plan)
	return p.trimHistory(ctx)
}

// addPlan puts a plan in its place by its revision, and drops any other of its sweep.
func (p *pass) addPlan(plan v1alpha1.StoredSchedule) {
	replaced := func(other v1alpha1.StoredSchedule) bool { return other.Sweep == plan.Sweep }
	plans := append(slices.DeleteFunc(p.status.Plans(), replaced), plan)
	slices.SortStableFunc(plans, func(a, b v1alpha1.StoredSchedule) int {
		return cmp.Compare(max(b.Revision, 1), max(a.Revision, 1))
	})
	p.status.LastSchedule, p.status.Revisions = &plans[0], plans[1:]
	for i := range p.status.Revisions {
		// They would fill the status, and follow from the plan's input.
		p.status.Revisions[i].Machines = nil
	}
}

// trimHistory forgets the plans past spec.historyLimit, but for the one that the spec continues.
func (p *pass) trimHistory(context.Context) error {
	limit := int(ptr.Deref(p.problem.Spec.HistoryLimit, defaultHistoryLimit))
	var kept []v1alpha1.StoredSchedule
	for i, plan := range p.status.Revisions {
		if i < limit || plan.Revision == p.problem.Spec.EarlierPlan().Revision {
			kept = append(kept, plan)
		}
	}
	p.status.Revisions = kept
	return nil
}

func machineStates(replan *v1alpha1.ReplanStatus) []v1alpha1.MachineState {
	if replan == nil {
		return nil
	}
	return replan.Machines
}

func machineStatesOf(task *sweep.Task) []v1alpha1.MachineState {
	return machineStates(task.NewSweep(sweep.BestScheduleOnly).Status(0, mostStatusBytes).Replan)
}

func presentOf(replan *v1alpha1.ReplanStatus) string {
	if replan == nil {
		return ""
	}
	return cmp.Or(replan.NowTime, sweep.Number(replan.Now))
}

// earlierPlan returns the plan that a replanning continues, which is none before the first result.
func (p *pass) earlierPlan(ctx context.Context, file []byte) (*v1alpha1.ScheduleProblemStatus, error) {
	spec := &p.problem.Spec
	switch from := spec.EarlierPlan(); {
	case from.ConfigMapKeyRef != nil:
		if err := p.lockLarge(); err != nil {
			return nil, err
		}
		plan, err := store.DecodeEarlier(file, p.MaxOperations)
		if err != nil {
			return nil, invalidError{fmt.Errorf("spec.replan.from: %w; `jobshop submit --replan` stores a plan", err)}
		}
		return plan, nil
	case from.Revision > 0:
		return p.readRevision(ctx, from.Revision)
	case spec.Replan != nil && p.status.LastSchedule != nil:
		return p.readPlan(ctx, p.status.LastSchedule)
	default:
		return nil, nil
	}
}

func (p *pass) readRevision(ctx context.Context, revision int32) (*v1alpha1.ScheduleProblemStatus, error) {
	stored := p.status.Plan(revision)
	if stored == nil {
		return nil, invalidError{fmt.Errorf(
			"spec.replan.from.revision: revision %d is not kept; `jobshop history` lists those that are", revision)}
	}
	if stored.Sweep != p.status.LastSchedule.Sweep && len(stored.Input) > 0 {
		switch task, err := p.readTask(ctx, stored.Input); {
		case lost(err):
			return nil, invalidError{fmt.Errorf("spec.replan.from.revision: revision %d is lost (%w)", revision, err)}
		case errors.As(err, &invalidError{}):
			// This version, or today's caps, refuse that input. Its plan still stands.
		case err != nil:
			return nil, err
		default:
			stored.Machines = machineStatesOf(task)
		}
	}
	return p.readPlan(ctx, stored)
}

func (p *pass) readPlan(ctx context.Context, stored *v1alpha1.StoredSchedule) (*v1alpha1.ScheduleProblemStatus, error) {
	if err := p.lockLarge(); err != nil {
		return nil, err
	}
	rows, err := store.ReadRows(ctx, p.configMap, stored.ConfigMaps)
	if lost(err) {
		return nil, invalidError{fmt.Errorf(
			"the earlier plan is lost (%w); name another in spec.replan.from, or remove spec.replan and spec.guard",
			err)}
	}
	replan := &v1alpha1.ReplanStatus{Machines: stored.Machines}
	return &v1alpha1.ScheduleProblemStatus{
		Schedule: rows, MadeAt: stored.MadeAt, TimeZone: stored.TimeZone, Replan: replan,
	}, err
}

// continueFrom leaves the objectives alone, since none of the plans read here names any.
func continueFrom(input *compile.Input, earlier *v1alpha1.ScheduleProblemStatus) {
	if earlier != nil {
		sweep.Continue(input, earlier)
	}
}

// warnOfStandingPresent tells of a new instance that is planned at the present of the plan before it.
func (p *pass) warnOfStandingPresent() {
	replan, status := p.problem.Spec.Replan, p.status
	if replan == nil || replan.Now.Date == v1alpha1.NowLatest {
		return
	}
	plans := status.Plans()
	i := slices.IndexFunc(plans, func(plan v1alpha1.StoredSchedule) bool { return plan.Sweep != status.Sweep.ID })
	if now := presentOf(status.Replan); i >= 0 && plans[i].Now == now && plans[i].InstanceHash != status.InstanceHash {
		status.Warnings = append(status.Warnings, fmt.Sprintf("the instance has changed since revision %d, and "+
			"spec.replan.now is still %s: if time has passed, move it on, or set it to latest", plans[i].Revision, now))
	}
}
