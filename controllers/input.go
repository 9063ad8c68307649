package controllers

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	corev1 "k8s.io/api/core/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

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
	input := compile.Input{Spec: p.problem.Spec}
	specHash, err := sourcePrefix(&input.Spec)
	if err != nil {
		return invalidError{err}
	}
	current := p.status.Sweep
	if input.File, err = p.readInstanceFile(ctx); err != nil {
		// A sweep has its own copy, so it outlives its ConfigMap.
		if errors.As(err, &waitingError{}) && p.status.Seeds != nil && current != nil && strings.HasPrefix(current.SourceHash, specHash) {
			return nil
		}
		return err
	}
	sourceHash := specHash + digest(input.File)
	if current != nil && current.SourceHash == sourceHash {
		return nil
	}

	if err := p.validate(); err != nil {
		return err
	}
	if input.Earlier, err = p.earlierPlan(ctx); err != nil {
		return err
	}
	if input.Earlier != nil {
		input.Machines, input.Zone = p.status.LastSchedule.Machines, p.status.LastSchedule.TimeZone
	}
	task, err := p.prepare(input)
	if err != nil {
		return err
	}
	if err := p.checkJoinFits(task); err != nil {
		return err
	}
	if current != nil && current.WorkHash == task.Hash {
		current.SourceHash = sourceHash
		return nil
	}
	return p.beginSweep(ctx, input, task, sourceHash)
}

// sourcePrefix starts a sweep's sourceHash. The digest of the instance's file follows it.
func sourcePrefix(spec *v1alpha1.ScheduleProblemSpec) (string, error) {
	// OnTrust encodes a replanning as the first release did, so that an upgrade sees no change.
	encoded, err := store.EncodeInput(compile.Input{Spec: *spec, OnTrust: true})
	return digest(encoded) + "-", err
}

// readInstanceFile lists by label, so that the content of an unlabelled ConfigMap never reaches the manager, and the
// message does not tell one from a missing one.
func (p *pass) readInstanceFile(ctx context.Context) ([]byte, error) {
	ref := p.problem.Spec.Instance.ConfigMapKeyRef
	if ref == nil {
		return nil, nil
	}
	var found corev1.ConfigMapList
	err := p.live.List(ctx, &found, client.InNamespace(p.problem.Namespace),
		client.MatchingLabels{v1alpha1.InstanceLabel: "true"}, client.MatchingFields{"metadata.name": ref.Name})
	if err != nil {
		return nil, fmt.Errorf("reading ConfigMap %s: %w", ref.Name, err)
	}
	if len(found.Items) == 0 {
		return nil, waitingError{fmt.Errorf(`waiting for a ConfigMap %q with the label %s: "true"`, ref.Name, v1alpha1.InstanceLabel)}
	}
	if text, ok := found.Items[0].Data[ref.Key]; ok {
		return []byte(text), nil
	}
	if data, ok := found.Items[0].BinaryData[ref.Key]; ok {
		return data, nil
	}
	return nil, waitingError{fmt.Errorf("waiting for the key %q in ConfigMap %q", ref.Key, ref.Name)}
}

// earlierPlan returns the schedule that replanning starts from, which is none before the first result.
func (p *pass) earlierPlan(ctx context.Context) ([]v1alpha1.ScheduledOperation, error) {
	if p.problem.Spec.Replan == nil || p.status.LastSchedule == nil {
		return nil, nil
	}
	if err := p.lockLarge(); err != nil {
		return nil, err
	}
	rows, err := store.ReadRows(ctx, p.configMap, p.status.LastSchedule.ConfigMaps)
	if lost(err) {
		return nil, invalidError{fmt.Errorf("spec.replan: the last schedule is lost (%w); remove spec.replan to plan afresh", err)}
	}
	return rows, err
}

func lost(err error) bool {
	return apierrors.IsNotFound(err) || errors.Is(err, store.ErrReplaced)
}

func (p *pass) prepare(input compile.Input) (*sweep.Task, error) {
	// The size of a compressed file says nothing of its content's.
	if !utf8.Valid(input.File) || len(input.File)+jsonSize(&input.Spec.Instance) > smallInstanceBytes {
		if err := p.lockLarge(); err != nil {
			return nil, err
		}
	}
	task, err := sweep.Prepare(input, p.limits())
	if err != nil {
		return nil, invalidError{errors.New(withoutFlags(err.Error()))}
	}
	return task, nil
}

// beginSweep stores the input and then the status, so that no pod starts for a sweep that the status does not name.
func (p *pass) beginSweep(ctx context.Context, input compile.Input, task *sweep.Task, sourceHash string) error {
	snapshot, err := store.EncodeInput(input)
	if err != nil {
		return err
	}
	sweep := &v1alpha1.SweepStatus{ID: sweepID(p.problem, task.Hash), StartTime: metav1.Now(), SourceHash: sourceHash, WorkHash: task.Hash}
	if sweep.Input, err = p.storeData(ctx, sweep.ID, purposeInput, snapshot); err != nil {
		return err
	}
	if last, old := p.status.LastSchedule, p.status.Sweep; last != nil && old != nil && last.Sweep == old.ID {
		last.Input = old.Input
	}
	p.status.Sweep, p.records = sweep, newRunRecords(sweep.ID, task)
	if err := p.showProgress(ctx, &children{}); err != nil {
		return err
	}
	return p.commit(ctx)
}

// storeData keeps data in immutable ConfigMaps, and returns their names.
func (p *pass) storeData(ctx context.Context, sweep, purpose string, data []byte) ([]string, error) {
	var names []string
	parts := store.Split(sweep+"-"+purpose, data)
	for _, part := range parts {
		names = append(names, part.Name)
	}
	for _, part := range parts {
		part.ObjectMeta = p.childMetadata(part.Name, sweep)
		if len(parts) > 1 {
			part.Annotations[partsAnnotation] = strings.Join(names, ",")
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
		// No pod can start without it, and no result can be verified. The next pass begins another sweep.
		sweep.SourceHash, sweep.WorkHash = "", ""
		return errors.Join(p.commit(ctx), err)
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
	if err == nil {
		p.records = newRunRecords(sweep.ID, task)
	}
	return err
}

func (p *pass) areCached(ctx context.Context, configMaps []string) bool {
	for _, name := range configMaps {
		if p.client.Get(ctx, p.key(name), metadataOf(configMapKind)) != nil {
			return false
		}
	}
	return true
}
