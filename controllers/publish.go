package controllers

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"

	corev1 "k8s.io/api/core/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	resultfile "github.com/jobshop-operator/jobshop/internal/format/result"
	"github.com/jobshop-operator/jobshop/internal/store"
)

const (
	csvKey       = "schedule.csv"
	zippedCSVKey = csvKey + ".gz"
	jsonKey      = "result.json"
	originKey    = "origin.json"
	// staleKey repeats v1alpha1.StaleAnnotation, for those who mount the ConfigMap.
	staleKey = "stale"
)

var errResultTooLarge = errors.New("the schedule does not fit into a ConfigMap, even gzipped; fetch it with `jobshop get`")

// publishResult writes spec.resultConfigMap. It goes by the status and the stored plan, and so needs no run.
func (p *pass) publishResult(ctx context.Context) error {
	name := p.problem.Spec.ResultConfigMap
	// Only the metadata is read of a ConfigMap that may be another's.
	existing := metadataOf(configMapKind)
	err := p.live.Get(ctx, p.key(name), existing)
	exists := err == nil
	if !exists && !apierrors.IsNotFound(err) {
		return fmt.Errorf("reading ConfigMap %s: %w", name, err)
	}
	if exists && !p.owns(existing) {
		if owner := metav1.GetControllerOf(existing); owner != nil && owner.Kind == problemKind.Kind && owner.Name == p.problem.Name {
			return fmt.Errorf("waiting for ConfigMap %s of an earlier problem of this name to be deleted", name)
		}
		existing.SetGroupVersionKind(configMapKind)
		return fmt.Errorf("ConfigMap %s: %w", name, cmp.Or(p.adopt(ctx, existing), errYield))
	}

	if exists {
		return p.updateResult(ctx, name)
	}
	wanted, err := p.buildResult(ctx, name)
	if err != nil {
		return err
	}
	wanted.Annotations[contentAnnotation] = p.contentDigest(wanted)
	return p.create(ctx, configMapKind, wanted)
}

func (p *pass) updateResult(ctx context.Context, name string) error {
	current, err := p.configMap(ctx, name)
	if apierrors.IsNotFound(err) || err == nil && !p.owns(current) {
		return errYield
	}
	if err != nil {
		return fmt.Errorf("reading ConfigMap %s: %w", name, err)
	}
	_, stale := current.Annotations[v1alpha1.StaleAnnotation]
	fresh := !stale && p.inSweep(current)
	// Building it again would mean reading the whole instance.
	if fresh && current.Annotations[contentAnnotation] == p.contentDigest(current) {
		return nil
	}
	wanted, err := p.buildResult(ctx, name)
	if err != nil || fresh && p.contentDigest(current) == p.contentDigest(wanted) {
		return err
	}
	metav1.SetMetaDataLabel(&current.ObjectMeta, v1alpha1.SweepLabel, p.status.Sweep.ID)
	metav1.SetMetaDataAnnotation(&current.ObjectMeta, contentAnnotation, p.contentDigest(wanted))
	delete(current.Annotations, v1alpha1.StaleAnnotation)
	current.Data, current.BinaryData = wanted.Data, wanted.BinaryData
	if err := p.client.Update(ctx, current); err != nil {
		return fmt.Errorf("updating ConfigMap %s: %w", name, err)
	}
	return nil
}

func (p *pass) contentDigest(configMap *corev1.ConfigMap) string {
	return digest([]string{
		digest(p.publishedStatus()), digest(p.status.LastSchedule),
		digest(configMap.Data), digest(configMap.BinaryData),
	})
}

// publishedStatus is the status as the command would print it.
func (p *pass) publishedStatus() v1alpha1.ScheduleProblemStatus {
	result := *p.status
	result.ObservedGeneration, result.Phase, result.Conditions, result.BestValue = 0, v1alpha1.PhaseSucceeded, nil, nil
	result.Sweep, result.LastSchedule, result.Revisions = nil, nil, nil
	return result
}

// markStale says in the result ConfigMap that its plan does not answer the spec, unless a new one is simply on its way.
func (p *pass) markStale(ctx context.Context) error {
	name, ready := p.problem.Spec.ResultConfigMap, readyCondition(p.status)
	onItsWay := []string{v1alpha1.ReasonStarting, v1alpha1.ReasonSolving, v1alpha1.ReasonRetrying}
	if name == "" || ready.Status == metav1.ConditionTrue || slices.Contains(onItsWay, ready.Reason) {
		return nil
	}
	published := metadataOf(configMapKind)
	if err := p.client.Get(ctx, p.key(name), published); err != nil {
		return client.IgnoreNotFound(err)
	}
	cause := clip(ready.Reason+": "+ready.Message, maxMessageBytes)
	answersSpec := p.inSweep(published) && p.status.Seeds != nil
	if !p.owns(published) || answersSpec || published.Annotations[v1alpha1.StaleAnnotation] == cause {
		return nil
	}
	before := &corev1.ConfigMap{ObjectMeta: published.ObjectMeta}
	marked := before.DeepCopy()
	metav1.SetMetaDataAnnotation(&marked.ObjectMeta, v1alpha1.StaleAnnotation, cause)
	marked.Data = map[string]string{staleKey: cause}
	err := p.client.Patch(ctx, marked, client.MergeFromWithOptions(before, client.MergeFromWithOptimisticLock{}))
	if client.IgnoreNotFound(err) != nil {
		return fmt.Errorf("marking ConfigMap %s as stale: %w", name, err)
	}
	return nil
}

// holdsOnlyAResult reports whether nothing would be lost by overwriting a ConfigMap.
func holdsOnlyAResult(configMap *corev1.ConfigMap) bool {
	keys := slices.AppendSeq(slices.Collect(maps.Keys(configMap.Data)), maps.Keys(configMap.BinaryData))
	besideRows := func(key string) bool { return key == jsonKey || key == originKey || key == staleKey }
	keys = slices.DeleteFunc(keys, besideRows)
	var result v1alpha1.ScheduleProblemStatus
	return len(keys) == 1 && (keys[0] == csvKey || keys[0] == zippedCSVKey) &&
		json.Unmarshal([]byte(configMap.Data[jsonKey]), &result) == nil && result.InstanceHash != ""
}

// labelsOfPlan returns none for an input that the administrator's caps have come to refuse: its plan still stands.
func (p *pass) labelsOfPlan(ctx context.Context) (resultfile.Labels, error) {
	if p.records != nil && p.records.sweep == p.status.Sweep.ID {
		return resultfile.LabelsOf(p.records.task.Problem), nil
	}
	task, err := p.readTask(ctx, p.status.Sweep.Input)
	if errors.As(err, &invalidError{}) || lost(err) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	return resultfile.LabelsOf(task.Problem), nil
}

// buildResult holds as much as a ConfigMap has room for. First the JSON loses the rows, and then the CSV is gzipped.
func (p *pass) buildResult(ctx context.Context, name string) (_ *corev1.ConfigMap, err error) {
	result, last := p.publishedStatus(), p.status.LastSchedule
	if len(result.Schedule) == 0 {
		if err := p.lockLarge(); err != nil {
			return nil, err
		}
		if result.Schedule, err = store.ReadRows(ctx, p.configMap, last.ConfigMaps); err != nil {
			return nil, err
		}
	}
	configMap := &corev1.ConfigMap{ObjectMeta: p.childMetadata(name, p.status.Sweep.ID), Data: map[string]string{}}
	var labels resultfile.Labels
	// The plan of a release without a history stays as that published it.
	if !last.IsFromEarlierRelease() {
		origin, err := json.Marshal(&last.PlanOrigin)
		if err != nil {
			return nil, err
		}
		configMap.Data[originKey] = string(origin)
		if labels, err = p.labelsOfPlan(ctx); err != nil {
			return nil, err
		}
	}
	room := corev1.MaxSecretSize - len(configMap.Data[originKey]) - maxMessageBytes

	var csv bytes.Buffer
	if err := resultfile.WriteCSV(&csv, result.Schedule, labels); err != nil {
		return nil, err
	}
	if csv.Len() > room || csv.Len()+jsonSize(&result) > room {
		result.Schedule = nil
	}
	text, err := json.Marshal(&result)
	if err != nil {
		return nil, err
	}
	configMap.Data[jsonKey] = string(text)
	room -= len(text)
	if csv.Len() <= room {
		configMap.Data[csvKey] = csv.String()
		return configMap, nil
	}
	var zipped bytes.Buffer
	zipper := gzip.NewWriter(&zipped)
	_, err = csv.WriteTo(zipper)
	if err := errors.Join(err, zipper.Close()); err != nil {
		return nil, err
	}
	if zipped.Len() > room {
		return nil, errResultTooLarge
	}
	configMap.BinaryData = map[string][]byte{zippedCSVKey: zipped.Bytes()}
	return configMap, nil
}
