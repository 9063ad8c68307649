package controllers

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/store"
	"github.com/jobshop-operator/jobshop/internal/sweep"
	"github.com/jobshop-operator/jobshop/internal/worker"
)

// storedData is an input or a schedule that was found in orphaned ConfigMaps.
type storedData struct {
	sweep string
	names []string
	// origin is empty for what a release without a history stored.
	origin v1alpha1.PlanOrigin
}

// recoverStatus finds the sweep and the plans of a problem that was restored without its status. It does not
// look at the spec: one that has changed since starts another sweep as ever, and replans from the last plan.
// The ConfigMaps may come in any order, and after the problem.
func (p *pass) recoverStatus(ctx context.Context) error {
	// A cache that lags must not cost a new problem its plan.
	var reader client.Reader = p.client
	if p.status.Sweep == nil {
		reader = p.live
	}
	orphans, err := p.list(ctx, reader, configMapKind, p.isOrphan)
	if err != nil || len(orphans) == 0 {
		return err
	}
	slices.SortFunc(orphans, func(a, b *metav1.PartialObjectMetadata) int {
		return cmp.Or(b.CreationTimestamp.Compare(a.CreationTimestamp.Time), strings.Compare(a.Name, b.Name))
	})
	newLast := false
	for _, schedule := range findStored(orphans, purposeSchedule) {
		added, err := p.recoverPlan(ctx, schedule)
		if err != nil {
			return err
		}
		newLast = newLast || added && p.status.LastSchedule.Sweep == schedule.sweep
	}
	inputs := findStored(orphans, purposeInput)
	if newLast || p.status.Sweep == nil {
		if err := p.recoverSweep(ctx, inputs); err != nil {
			return err
		}
	}
	p.recoverInputs(inputs)
	return p.commit(ctx)
}

// findStored returns the data of one purpose whose parts are all there, the latest revision first.
func findStored(orphans []*metav1.PartialObjectMetadata, purpose string) []storedData {
	var found []storedData
	for _, orphan := range orphans {
		data := storedData{
			sweep: orphan.Labels[v1alpha1.SweepLabel],
			names: strings.Split(cmp.Or(orphan.Annotations[v1alpha1.PartsAnnotation], orphan.Name), ","),
		}
		foreign := func(name string) bool {
			named := func(other *metav1.PartialObjectMetadata) bool { return other.Name == name }
			return !strings.HasPrefix(name, data.sweep+"-"+purpose+"-") || !slices.ContainsFunc(orphans, named)
		}
		if json.Unmarshal([]byte(orphan.Annotations[originAnnotation]), &data.origin) != nil {
			data.origin = v1alpha1.PlanOrigin{}
		}
		if data.names[0] == orphan.Name && !slices.ContainsFunc(data.names, foreign) {
			found = append(found, data)
		}
	}
	slices.SortStableFunc(found, func(a, b storedData) int { return cmp.Compare(b.origin.Revision, a.origin.Revision) })
	return found
}

// recoverPlan adds a schedule that the status lacks, if it is sound. An old backup never replaces a later plan.
func (p *pass) recoverPlan(ctx context.Context, schedule storedData) (added bool, err error) {
	revision := max(schedule.origin.Revision, 1)
	plans := p.status.Plans()
	known := func(plan v1alpha1.StoredSchedule) bool {
		return plan.Sweep == schedule.sweep || plan.Revision == revision
	}
	if slices.ContainsFunc(plans, known) ||
		len(plans) > 0 && revision > plans[0].Revision && schedule.origin.SolvedAt.Before(plans[0].SolvedAt) {
		return false, nil
	}
	if err := p.lockLarge(); err != nil {
		return false, err
	}
	data, err := store.Read(ctx, p.configMap, schedule.names)
	if lost(err) || err == nil && !store.HoldsRows(data) {
		return false, nil
	}
	if err != nil {
		return false, err
	}
	p.addPlan(v1alpha1.StoredSchedule{PlanOrigin: schedule.origin, Sweep: schedule.sweep, ConfigMaps: schedule.names})
	return true, nil
}

// recoverInputs tells the plans of earlier sweeps where their inputs are.
func (p *pass) recoverInputs(inputs []storedData) {
	for _, input := range inputs {
		if current := p.status.Sweep; current != nil && current.ID == input.sweep {
			continue
		}
		for _, plan := range p.status.Plans() {
			if plan.Sweep == input.sweep && len(plan.Input) == 0 {
				plan.Input = input.names
				p.addPlan(plan)
			}
		}
	}
}

// latestInputs returns the inputs that came after the last plan, and then that plan's own.
func (p *pass) latestInputs(inputs []storedData) []storedData {
	plans := p.status.Plans()
	var later, own []storedData
	for _, input := range inputs {
		// Without a history, a sweep that had no plan could only be the second.
		revision := cmp.Or(input.origin.Revision, 2)
		switch {
		case len(plans) > 0 && input.sweep == plans[0].Sweep:
			own = append(own, input)
		case len(plans) == 0 || revision > plans[0].Revision:
			later = append(later, input)
		}
	}
	return append(later, own...)
}

// recoverSweep takes up the sweep of the latest input that is sound.
func (p *pass) recoverSweep(ctx context.Context, inputs []storedData) error {
	last := p.status.LastSchedule
	for _, stored := range p.latestInputs(inputs) {
		if err := p.lockLarge(); err != nil {
			return err
		}
		data, err := store.Read(ctx, p.configMap, stored.names)
		if err != nil && !lost(err) {
			return err
		}
		input, err := store.DecodeInput(data)
		if err != nil {
			continue
		}
		task, err := p.prepare(input)
		if err != nil {
			continue
		}
		specHash, err := sourcePrefix(&input.Spec)
		if err != nil {
			return err
		}
		if len(input.File) == 0 {
			input.File = nil
		}
		p.dropResult()
		p.status.Sweep = &v1alpha1.SweepStatus{
			ID: stored.sweep, StartTime: metav1.Now(), FirstSeen: stored.origin.MadeAt, Input: stored.names,
			SourceHash: specHash + files{instance: input.File}.digest(), WorkHash: workHash(task, &input),
		}
		if last != nil && last.Sweep == stored.sweep {
			p.status.Sweep.EndedBy, last.Machines = v1alpha1.ReasonRestored, machineStatesOf(task)
		}
		return nil
	}
	// The schedule has come after its input did.
	switch current := p.status.Sweep; {
	case current == nil || last == nil:
	case current.ID == last.Sweep:
		current.EndedBy = v1alpha1.ReasonRestored
	case p.problem.Spec.Replan != nil:
		current.SourceHash, current.WorkHash = "", ""
	}
	return nil
}

// restoreSchedule makes the stored schedule the result of a sweep whose runs have lost theirs. Solving again could give
// another plan than the one that the shop is working to.
func (p *pass) restoreSchedule(ctx context.Context, c *children) error {
	current := p.status.Sweep
	if current.EndedBy != v1alpha1.ReasonRestored {
		return nil
	}
	if succeeded, _ := p.records.countFinished(); succeeded > 0 {
		current.EndedBy = ""
		return nil
	}
	if p.records.bestCheckpoint != nil {
		return nil
	}
	packed, err := p.packLastSchedule(ctx)
	if errors.Is(err, sweep.ErrWrongResult) && p.status.LastSchedule.IsFromEarlierRelease() {
		// That version may have read the input otherwise. Another sweep leaves its plan in the history.
		return cmp.Or(p.abandonSweep(ctx), errYield)
	}
	if errors.Is(err, sweep.ErrWrongResult) || lost(err) {
		current.EndedBy = ""
		return nil
	}
	if err != nil {
		return err
	}
	seed := p.seeds().first
	if c.runs[seed] == nil {
		return cmp.Or(p.create(ctx, runKind, p.buildRun(seed)), errYield)
	}
	run, err := p.readRun(ctx, seed)
	if err != nil {
		return err
	}
	if run.Status.Finished() {
		current.EndedBy = ""
		return nil
	}
	run.Status = v1alpha1.SolverRunStatus{Phase: v1alpha1.PhaseSuspended, Reason: v1alpha1.ReasonRestored, Outcome: packed}
	if err := p.client.Status().Update(ctx, run); err != nil {
		return fmt.Errorf("restoring the schedule: %w", err)
	}
	if p.records.record(seed, run); p.records.bestCheckpoint == nil {
		current.EndedBy = ""
	}
	return nil
}

// packLastSchedule returns the stored rows as a checkpoint, once they are verified against the sweep's input.
func (p *pass) packLastSchedule(ctx context.Context) ([]byte, error) {
	if err := p.lockLarge(); err != nil {
		return nil, err
	}
	rows, err := store.ReadRows(ctx, p.configMap, p.status.LastSchedule.ConfigMaps)
	if err != nil {
		return nil, err
	}
	outcome, err := store.OutcomeOfRows(p.records.task, rows)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", sweep.ErrWrongResult, err)
	}
	return store.Pack(p.records.task, outcome, worker.MaxOutcomeBytes)
}
