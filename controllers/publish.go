package controllers

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"encoding/json"
	"errors"
	"fmt"

	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/api/equality"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	resultfile "github.com/jobshop-operator/jobshop/internal/format/result"
	"github.com/jobshop-operator/jobshop/internal/store"
)

const (
	csvKey       = "schedule.csv"
	zippedCSVKey = csvKey + ".gz"
	jsonKey      = "result.json"
)

var errResultTooLarge = errors.New("the schedule does not fit into a ConfigMap, even gzipped; fetch it with `jobshop get`")

// publishResult writes spec.resultConfigMap. It goes by the status and the stored schedule, and so needs no run.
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

	wanted, err := p.buildResult(ctx, name)
	if err != nil {
		return err
	}
	if !exists {
		return p.create(ctx, configMapKind, wanted)
	}
	current := &corev1.ConfigMap{}
	if err := p.live.Get(ctx, p.key(name), current); apierrors.IsNotFound(err) || err == nil && !p.owns(current) {
		return errYield
	} else if err != nil {
		return fmt.Errorf("reading ConfigMap %s: %w", name, err)
	}
	if p.inSweep(current) && equality.Semantic.DeepEqual(current.Data, wanted.Data) && equality.Semantic.DeepEqual(current.BinaryData, wanted.BinaryData) {
		return nil
	}
	metav1.SetMetaDataLabel(&current.ObjectMeta, v1alpha1.SweepLabel, p.status.Sweep.ID)
	current.Data, current.BinaryData = wanted.Data, wanted.BinaryData
	if err := p.client.Update(ctx, current); err != nil {
		return fmt.Errorf("updating ConfigMap %s: %w", name, err)
	}
	return nil
}

// buildResult holds as much as a ConfigMap has room for. First the JSON loses the rows, and then the CSV is gzipped.
func (p *pass) buildResult(ctx context.Context, name string) (*corev1.ConfigMap, error) {
	result := *p.status
	result.ObservedGeneration, result.Phase, result.Conditions, result.Sweep, result.LastSchedule = 0, v1alpha1.PhaseSucceeded, nil, nil, nil
	result.BestValue = nil
	if len(result.Schedule) == 0 {
		if err := p.lockLarge(); err != nil {
			return nil, err
		}
		var err error
		if result.Schedule, err = store.ReadRows(ctx, p.configMap, p.status.LastSchedule.ConfigMaps); err != nil {
			return nil, err
		}
	}
	var csv bytes.Buffer
	if err := resultfile.WriteCSV(&csv, result.Schedule, nil); err != nil {
		return nil, err
	}
	if csv.Len() > corev1.MaxSecretSize || csv.Len()+jsonSize(&result) > corev1.MaxSecretSize {
		result.Schedule = nil
	}
	text, err := json.Marshal(&result)
	if err != nil {
		return nil, err
	}

	configMap := &corev1.ConfigMap{ObjectMeta: p.childMetadata(name, p.status.Sweep.ID), Data: map[string]string{jsonKey: string(text)}}
	room := corev1.MaxSecretSize - len(text)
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
