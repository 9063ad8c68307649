package controllers

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/store"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

// smallInstanceBytes is the size of the instances that several workers may parse at once.
const smallInstanceBytes = 64 << 10

// The purposes of stored data, which are part of its ConfigMaps' names.
const (
	purposeInput    = "input"
	purposeSchedule = "schedule"
)

// chooseSweep leaves the sweep that the spec asks for in the status: the present one, or a new one.
func (p *pass) chooseSweep(ctx context.Context) error {
	specHash, err := sourcePrefix(&p.problem.Spec)
	if err != nil {
		return invalidError{err}
	}
	current := p.status.Sweep
	files, err := p.readFiles(ctx)
	missing := errors.As(err, &waitingError{})
	sourceHash, found := specHash+files.digest(), specHash
	if files.instance != nil {
		found += digest(files.instance)
	}
	switch {
	case missing && p.status.Seeds != nil && current != nil && strings.HasPrefix(current.SourceHash, found):
		// A sweep has its own copy, so it outlives its ConfigMap.
	case missing:
		return p.awaitFiles(specHash, err)
	case err != nil:
		return err
	case current == nil || current.SourceHash != sourceHash:
		if err := p.takeInput(ctx, files, sourceHash); err != nil {
			return err
		}
	}
	p.status.PendingInput = nil
	return nil
}

// firstSeen returns when the operator first saw an input that has no sweep. It is kept in the status, or an export that
// the guard refuses would pass once the work that it lacks is in the past.
func (p *pass) firstSeen(sourceHash string) metav1.Time {
	if pending := p.status.PendingInput; pending == nil || pending.SourceHash != sourceHash {
		p.status.PendingInput = &v1alpha1.PendingInput{SourceHash: sourceHash, FirstSeen: metav1.Now().Rfc3339Copy()}
	}
	return p.status.PendingInput.FirstSeen
}

// awaitFiles ends the wait for a ConfigMap at spec.sweepDeadline.
func (p *pass) awaitFiles(specHash string, missing error) error {
	deadline := p.problem.Spec.SweepDeadline
	if deadline == nil || p.problem.Spec.Suspend {
		p.status.PendingInput = nil
		return missing
	}
	wait := specHash + digest([]string{deadline.String(), p.problem.Annotations[v1alpha1.RetryAnnotation]})
	if left := time.Until(p.firstSeen(wait).Add(deadline.Duration)); left > 0 {
		p.lookAgainIn(left)
		return missing
	}
	return stalledError{v1alpha1.ReasonDeadlineExceeded, fmt.Errorf("spec.sweepDeadline passed while %w", missing)}
}

// takeInput begins a sweep for an input, unless it is the present one's work written another way.
func (p *pass) takeInput(ctx context.Context, files files, sourceHash string) error {
	seen := p.firstSeen(sourceHash)
	if err := p.validate(); err != nil {
		return err
	}
	input, err := p.buildInput(ctx, files)
	if err != nil {
		return err
	}
	current, replan := p.status.Sweep, input.Spec.Replan
	if current != nil && current.FirstSeen != nil && replan != nil && replan.Now.Date == v1alpha1.NowLatest {
		// Only other work moves the present on.
		then := p.atPresent(input, current.FirstSeen.Time)
		if task, err := p.prepare(then); err == nil && workHash(task, &then) == current.WorkHash {
			current.SourceHash = sourceHash
			return nil
		}
	}
	input = p.atPresent(input, seen.Time)
	task, err := p.prepare(input)
	if err != nil {
		return err
	}
	if err := p.checkJoinFits(task); err != nil {
		return err
	}
	if current != nil && current.WorkHash == workHash(task, &input) {
		current.SourceHash = sourceHash
		return nil
	}
	if err := p.checkGuard(ctx, input, task, seen.Time); err != nil {
		return err
	}
	return p.beginSweep(ctx, input, task)
}

// buildInput writes a workbook's settings into the spec, so that no snapshot depends on who reads it.
func (p *pass) buildInput(ctx context.Context, files files) (compile.Input, error) {
	input := compile.Input{Spec: p.problem.Spec, File: files.instance}
	if err := p.lockIfLarge(&input); err != nil {
		return input, err
	}
	read, _, err := input.ResolveSpec(p.limits())
	if err != nil && p.status.Sweep != nil {
		if input.Accepted, err = p.hasSameTable(ctx, &input); err != nil {
			return input, err
		}
	}
	if input.Accepted {
		read, _, _ = input.ResolveSpec(p.limits())
	}
	// An input that cannot be read is refused when it is prepared.
	if read != nil {
		spec := &input.Spec
		spec.Objectives, spec.Lexicographic, spec.JustInTime = read.Objectives, read.Lexicographic, read.JustInTime
	}
	earlier, err := p.earlierPlan(ctx, files.earlierPlan)
	continueFrom(&input, earlier)
	return input, err
}

// hasSameTable reports whether the present sweep was made from this very table, so that an edit of the rest of the spec
// does not depend on which version reads it.
func (p *pass) hasSameTable(ctx context.Context, input *compile.Input) (bool, error) {
	if err := p.lockLarge(); err != nil {
		return false, err
	}
	stored, err := store.ReadInput(ctx, p.configMap, p.status.Sweep.Input)
	if lost(err) {
		return false, nil
	}
	was, is := &stored.Spec.Instance, &input.Spec.Instance
	return bytes.Equal(stored.File, input.File) && was.Text == is.Text && reflect.DeepEqual(was.Mapping, is.Mapping), err
}

// atPresent settles all in an input that depends on when it was first seen.
func (p *pass) atPresent(input compile.Input, seen time.Time) compile.Input {
	input.Spec.Replan = sweep.AtPresent(input.Spec.Replan, seen)
	sweep.StartByNow(&input, p.limits())
	return input
}

// workHash counts the earlier plan only where it comes from a ConfigMap. The problem's own results must start no sweep.
func workHash(task *sweep.Task, input *compile.Input) string {
	if input.Spec.EarlierPlan().ConfigMapKeyRef == nil {
		return task.Hash
	}
	return task.Hash + digest(input.Earlier)
}

// sourcePrefix starts a sweep's sourceHash. The digest of its files follows it.
func sourcePrefix(spec *v1alpha1.ScheduleProblemSpec) (string, error) {
	// OnTrust encodes a replanning as the first release did, so that an upgrade sees no change.
	encoded, err := store.EncodeInput(compile.Input{Spec: *spec, OnTrust: true})
	return digest(encoded) + "-", err
}

func lost(err error) bool {
	return apierrors.IsNotFound(err) || errors.Is(err, store.ErrReplaced)
}

func (p *pass) lockIfLarge(input *compile.Input) error {
	// The size of a compressed file says nothing of its content's.
	if !utf8.Valid(input.File) || len(input.File)+jsonSize(&input.Spec.Instance) > smallInstanceBytes {
		return p.lockLarge()
	}
	return nil
}

func (p *pass) prepare(input compile.Input) (*sweep.Task, error) {
	if err := p.lockIfLarge(&input); err != nil {
		return nil, err
	}
	task, err := sweep.Prepare(input, p.limits())
	if err != nil {
		return nil, invalidError{err}
	}
	// Here the reader's notes have no other way to a user.
	task.Warnings = slices.Concat(task.Warnings, task.Notes)
	return task, nil
}

// readTask prepares a stored input.
func (p *pass) readTask(ctx context.Context, configMaps []string) (*sweep.Task, error) {
	if err := p.lockLarge(); err != nil {
		return nil, err
	}
	input, err := store.ReadInput(ctx, p.configMap, configMaps)
	if err != nil {
		return nil, err
	}
	return p.prepare(input)
}

// beginSweep stores the pending input and then the status, so that no pod starts for a sweep that the
// status does not name.
func (p *pass) beginSweep(ctx context.Context, input compile.Input, task *sweep.Task) error {
	snapshot, err := store.EncodeInput(input)
	if err != nil {
		return err
	}
	pending, work := p.status.PendingInput, workHash(task, &input)
	sweep := &v1alpha1.SweepStatus{
		ID: sweepID(p.problem, work), StartTime: metav1.Now(), FirstSeen: &pending.FirstSeen,
		SourceHash: pending.SourceHash, WorkHash: work,
	}
	origin := &v1alpha1.PlanOrigin{Revision: p.revisionOf(sweep.ID), MadeAt: sweep.FirstSeen}
	if sweep.Input, err = p.storeData(ctx, sweep.ID, purposeInput, snapshot, origin); err != nil {
		return err
	}
	if last, old := p.status.LastSchedule, p.status.Sweep; last != nil && old != nil && last.Sweep == old.ID {
		last.Input = old.Input
	}
	p.status.Sweep, p.status.PendingInput, p.records = sweep, nil, newRunRecords(sweep.ID, task)
	if err := p.showProgress(ctx, &children{}); err != nil {
		return err
	}
	return p.commit(ctx)
}

// storeData keeps data in immutable ConfigMaps, and returns their names.
func (p *pass) storeData(
	ctx context.Context, sweep, purpose string, data []byte, origin *v1alpha1.PlanOrigin,
) ([]string, error) {
	encodedOrigin, err := json.Marshal(origin)
	if err != nil {
		return nil, err
	}
	var names []string
	parts := store.Split(sweep+"-"+purpose, data)
	for _, part := range parts {
		names = append(names, part.Name)
	}
	for _, part := range parts {
		part.ObjectMeta = p.childMetadata(part.Name, sweep)
		if origin != nil {
			part.Annotations[originAnnotation] = string(encodedOrigin)
		}
		if len(parts) > 1 {
			part.Annotations[v1alpha1.PartsAnnotation] = strings.Join(names, ",")
		}
		if err := p.create(ctx, configMapKind, part); err != nil {
			return nil, err
		}
	}
	return names, nil
}

// loadRecords gets an unfinished sweep ready to be worked on. Its task comes from the snapshot, as the pods' does.
func (p *pass) loadRecords(ctx context.Context) error {
	if err := p.validate(); err != nil {
		return err
	}
	sweep := p.status.Sweep
	if p.records != nil && p.records.sweep == sweep.ID && p.areCached(ctx, sweep.Input) {
		if p.records.large() {
			return p.lockLarge()
		}
		return nil
	}
	snapshot, err := store.Read(ctx, p.configMap, sweep.Input)
	if lost(err) {
		// No pod can start without it, and no result can be verified.
		return errors.Join(p.abandonSweep(ctx), err)
	}
	if err != nil || p.records != nil && p.records.sweep == sweep.ID {
		return err
	}
	if err := p.lockLarge(); err != nil {
		return err
	}
	input, err := store.DecodeInput(snapshot)
	if err != nil {
		return err
	}
	task, err := p.prepare(input)
	if err != nil {
		return err
	}
	if !strings.HasPrefix(sweep.WorkHash, task.Hash) {
		// An earlier version read the table otherwise, so none of its pods' results would verify.
		return cmp.Or(p.abandonSweep(ctx), errYield)
	}
	p.records = newRunRecords(sweep.ID, task)
	return nil
}

// abandonSweep makes the next pass begin another sweep.
func (p *pass) abandonSweep(ctx context.Context) error {
	p.status.Sweep.SourceHash, p.status.Sweep.WorkHash = "", ""
	return p.commit(ctx)
}

func (p *pass) areCached(ctx context.Context, configMaps []string) bool {
	for _, name := range configMaps {
		if p.client.Get(ctx, p.key(name), metadataOf(configMapKind)) != nil {
			return false
		}
	}
	return true
}
