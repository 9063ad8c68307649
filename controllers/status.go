package controllers

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"

	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/api/equality"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	"k8s.io/apimachinery/pkg/api/meta"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/types"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/log"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

const (
	// mostStatusBytes leaves room under 256 KiB for conditions and the sweep's names.
	mostStatusBytes  = 240 << 10
	leastStatusBytes = 16 << 10
	// objectBytes leaves the same under etcd's 1.5 MiB, and room for the status's managed fields.
	objectBytes = 1504 << 10

	// progressInterval is the least time between two writes of the status that differ only in progress.
	progressInterval = 2 * time.Second

	// reasonDoubtfulSpec is the reason of the event that tells of status.warnings.
	reasonDoubtfulSpec = "DoubtfulSpec"
)

type byteCounter int

func (c *byteCounter) Write(data []byte) (int, error) {
	*c += byteCounter(len(data))
	return len(data), nil
}

func jsonSize[T any](value *T) int {
	var size byteCounter
	// What came from JSON goes back to it without an error.
	_ = json.NewEncoder(&size).Encode(value)
	return int(size)
}

func (p *pass) sizeWithoutStatus() int {
	return jsonSize(&p.problem.Spec) + jsonSize(&p.problem.ObjectMeta)
}

func (p *pass) statusRoom() int {
	return min(mostStatusBytes, objectBytes-p.sizeWithoutStatus())
}

// setResult replaces the result in the status by that of the merged seeds.
func (p *pass) setResult(merged *sweep.Sweep) {
	merged.SetRound(int(p.status.Sweep.Round))
	p.replaceResult(merged.Status(int32(p.seeds().count), p.statusRoom()-jsonSize(&p.status.Revisions)))
	p.status.BestValue, p.status.MadeAt = sweep.FirstValue(p.status), p.status.Sweep.FirstSeen
	p.status.Warnings = slices.Clone(p.status.Warnings)
	for i, warning := range p.status.Warnings {
		p.status.Warnings[i] = clip(warning, maxMessageBytes)
	}
	p.warnOfStandingPresent()
}

// dropResult clears a result that does not answer the spec. The sweep and its runs stay, so that undoing the edit
// solves nothing again.
func (p *pass) dropResult() {
	p.records = nil
	p.replaceResult(v1alpha1.ScheduleProblemStatus{})
}

func (p *pass) replaceResult(result v1alpha1.ScheduleProblemStatus) {
	old := p.status
	result.ObservedGeneration, result.Phase, result.Conditions = old.ObservedGeneration, old.Phase, old.Conditions
	result.Sweep, result.PendingInput = old.Sweep, old.PendingInput
	result.LastSchedule, result.Revisions = old.LastSchedule, old.Revisions
	*p.status = result
}

// setState makes one condition true, or none. Ready is always there, and tells the reason.
func (p *pass) setState(phase v1alpha1.Phase, holding, reason, message string) {
	p.status.Phase, p.status.ObservedGeneration = phase, p.problem.Generation
	// Starting from the stored conditions keeps the times of transitions that did not happen.
	p.status.Conditions = append([]metav1.Condition(nil), p.stored.Conditions...)
	for _, kind := range []string{v1alpha1.ConditionReady, v1alpha1.ConditionReconciling, v1alpha1.ConditionStalled} {
		condition := metav1.Condition{
			Type: kind, Status: metav1.ConditionFalse, ObservedGeneration: p.problem.Generation,
			Reason: reason, Message: clip(message, maxMessageBytes),
		}
		if kind == holding {
			condition.Status = metav1.ConditionTrue
		} else if kind != v1alpha1.ConditionReady {
			meta.RemoveStatusCondition(&p.status.Conditions, kind)
			continue
		}
		meta.SetStatusCondition(&p.status.Conditions, condition)
	}
}

func readyCondition(status *v1alpha1.ScheduleProblemStatus) metav1.Condition {
	if ready := meta.FindStatusCondition(status.Conditions, v1alpha1.ConditionReady); ready != nil {
		return *ready
	}
	return metav1.Condition{}
}

type patchOperation[T any] struct {
	Op    string `json:"op"`
	Path  string `json:"path"`
	Value T      `json:"value"`
}

// commit stores the status if it has changed, and only if the problem has not changed since it was read.
func (p *pass) commit(ctx context.Context) error {
	if equality.Semantic.DeepEqual(p.status, p.stored) {
		return nil
	}
	if p.records != nil && p.onlyProgress() {
		if wait := progressInterval - time.Since(p.records.lastCommit); wait > 0 {
			p.lookAgainIn(wait)
			return nil
		}
	}

	// A patch, since an update would carry the whole instance there and back.
	lock, err := json.Marshal(patchOperation[string]{"replace", "/metadata/resourceVersion", p.problem.ResourceVersion})
	if err != nil {
		return err
	}
	change, err := json.Marshal(patchOperation[*v1alpha1.ScheduleProblemStatus]{"add", "/status", p.status})
	if err != nil {
		return err
	}
	patched := metadataOf(problemKind)
	patched.Namespace, patched.Name = p.problem.Namespace, p.problem.Name
	err = p.client.Status().Patch(ctx, patched, client.RawPatch(types.JSONPatchType, fmt.Appendf(nil, "[%s,%s]", lock, change)))
	if apierrors.IsNotFound(err) {
		return errYield
	}
	if err != nil {
		return fmt.Errorf("writing the status: %w", err)
	}

	p.problem.ResourceVersion = patched.ResourceVersion
	if p.records != nil {
		p.records.lastCommit = time.Now()
	}
	countProgress(p.stored, p.status)
	p.announce(ctx)
	p.stored = p.status.DeepCopy()
	return nil
}

func (p *pass) onlyProgress() bool {
	return p.status.ObservedGeneration == p.stored.ObservedGeneration && p.status.Phase == p.stored.Phase &&
		readyCondition(p.status).Reason == readyCondition(p.stored).Reason && equality.Semantic.DeepEqual(p.status.Sweep, p.stored.Sweep)
}

// announce emits events for what a stored status has newly said.
func (p *pass) announce(ctx context.Context) {
	emit := func(kind, reason, message string) {
		p.recorder.Eventf(p.problem, nil, kind, reason, "Reconcile", "%s", clip(message, maxMessageBytes))
		log.FromContext(ctx).Info(message, "reason", reason)
	}
	before, after := readyCondition(p.stored), readyCondition(p.status)
	if sameSweep(p.stored, p.status) && p.status.Seeds.Failed > p.stored.Seeds.Failed {
		emit(corev1.EventTypeWarning, "SeedFailed", p.describeFailures())
	}
	if warnings := p.status.Warnings; len(warnings) > 0 && !slices.Equal(warnings, p.stored.Warnings) {
		// The recorder would fold several events of one reason into the first.
		emit(corev1.EventTypeWarning, reasonDoubtfulSpec, strings.Join(warnings, ". "))
	}
	refused := after.Reason == v1alpha1.ReasonInvalidSpec || after.Reason == v1alpha1.ReasonTooManyVanished
	if before.Reason == after.Reason && (!refused || before.Message == after.Message) {
		return
	}
	switch after.Reason {
	case v1alpha1.ReasonStarting, v1alpha1.ReasonSolving, v1alpha1.ReasonQueued, v1alpha1.ReasonSuspended,
		v1alpha1.ReasonBudgetSpent, v1alpha1.ReasonOptimal, v1alpha1.ReasonTargetReached, v1alpha1.ReasonRestored:
		emit(corev1.EventTypeNormal, after.Reason, after.Message)
	default:
		emit(corev1.EventTypeWarning, after.Reason, after.Message)
	}
}
