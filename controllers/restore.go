package controllers

import (
	"cmp"
	"context"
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
	data  []byte
}

// recoverStatus finds the sweep and the last schedule of a problem that was restored without its status. It does not
// look at the spec: one that has changed since starts another sweep as ever, and replans from that schedule.
func (p *pass) recoverStatus(ctx context.Context) error {
	if p.status.LastSchedule != nil {
		return nil
	}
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
	schedules, err := p.readOrphans(ctx, orphans, purposeSchedule)
	if err != nil || len(schedules) == 0 && p.status.Sweep != nil {
		return err
	}
	inputs, err := p.readOrphans(ctx, orphans, purposeInput)
	if err != nil {
		return err
	}

	var last *v1alpha1.StoredSchedule
	if len(schedules) > 0 {
		last = &v1alpha1.StoredSchedule{Sweep: schedules[0].sweep, ConfigMaps: schedules[0].names}
		// The input of another sweep than the last schedule's is the later one.
		if i := slices.IndexFunc(inputs, func(input storedData) bool { return input.sweep == last.Sweep }); i >= 0 && len(inputs) > 1 {
			last.Input = inputs[i].names
			inputs = slices.Delete(inputs, i, i+1)
		}
	}
	if err := p.recoverSweep(inputs, last); err != nil {
		return err
	}
	p.status.LastSchedule = last
	return p.commit(ctx)
}

// readOrphans returns the data of one purpose that is whole and matches its digests.
func (p *pass) readOrphans(ctx context.Context, orphans []*metav1.PartialObjectMetadata, purpose string) ([]storedData, error) {
	var found []storedData
	for _, orphan := range orphans {
		id := orphan.Labels[v1alpha1.SweepLabel]
		names := strings.Split(cmp.Or(orphan.Annotations[partsAnnotation], orphan.Name), ",")
		foreign := func(name string) bool {
			return !strings.HasPrefix(name, id+"-"+purpose+"-") || !slices.ContainsFunc(orphans, func(o *metav1.PartialObjectMetadata) bool { return o.Name == name })
		}
		if names[0] != orphan.Name || slices.ContainsFunc(names, foreign) {
			continue
		}
		if err := p.lockLarge(); err != nil {
			return nil, err
		}
		data, err := store.Read(ctx, p.configMap, names)
		if err != nil && !lost(err) {
			return nil, err
		}
		if err == nil && (purpose != purposeSchedule || store.HoldsRows(data)) {
			found = append(found, storedData{id, names, data})
		}
	}
	return found, nil
}

// recoverSweep takes up the sweep of the first input that is sound.
func (p *pass) recoverSweep(inputs []storedData, last *v1alpha1.StoredSchedule) error {
	for _, stored := range inputs {
		input, err := store.DecodeInput(stored.data)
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
			ID: stored.sweep, StartTime: metav1.Now(), Input: stored.names,
			SourceHash: specHash + digest(input.File), WorkHash: task.Hash,
		}
		if last != nil && last.Sweep == stored.sweep {
			p.status.Sweep.EndedBy = v1alpha1.ReasonRestored
			last.Machines = machineStates(task.NewSweep(sweep.BestScheduleOnly).Status(0, mostStatusBytes).Replan)
		}
		return nil
	}
	// The schedule has come after the problem did.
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
