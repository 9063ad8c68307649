// Package store keeps data of any size in immutable ConfigMaps: a sweep's input, and a problem's last schedule.
package store

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"

	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

const (
	key = "data"
	// partBytes is a little under the 1 MiB that a ConfigMap holds.
	partBytes = 1_000_000
	// maxRowsBytes bounds decompressed rows, since anyone who edits ConfigMaps can replace them.
	maxRowsBytes = 96 << 20
)

// Split returns the ConfigMaps that hold the data, named prefix-0, prefix-1 and so on.
func Split(prefix string, data []byte) []*corev1.ConfigMap {
	var parts []*corev1.ConfigMap
	for part := range slices.Chunk(data, partBytes) {
		parts = append(parts, &corev1.ConfigMap{
			ObjectMeta: metav1.ObjectMeta{Name: prefix + "-" + strconv.Itoa(len(parts))},
			Immutable:  new(true),
			BinaryData: map[string][]byte{key: part},
		})
	}
	return parts
}

// Read joins the data of the named ConfigMaps.
func Read(ctx context.Context, reader client.Reader, namespace string, names []string) ([]byte, error) {
	var data []byte
	for _, name := range names {
		var part corev1.ConfigMap
		if err := reader.Get(ctx, client.ObjectKey{Namespace: namespace, Name: name}, &part); err != nil {
			return nil, fmt.Errorf("reading ConfigMap %s: %w", name, err)
		}
		data = append(data, part.BinaryData[key]...)
	}
	return data, nil
}

// EncodeRows returns a schedule's rows as gzipped JSON.
func EncodeRows(rows []v1alpha1.ScheduledOperation) ([]byte, error) {
	var data bytes.Buffer
	zipper := gzip.NewWriter(&data)
	if err := json.NewEncoder(zipper).Encode(rows); err != nil {
		return nil, err
	}
	err := zipper.Close()
	return data.Bytes(), err
}

// ReadRows reads what EncodeRows wrote from the named ConfigMaps.
func ReadRows(ctx context.Context, reader client.Reader, namespace string, names []string) ([]v1alpha1.ScheduledOperation, error) {
	data, err := Read(ctx, reader, namespace, names)
	if err != nil {
		return nil, err
	}
	rows, err := decodeRows(data)
	if err != nil {
		return nil, fmt.Errorf("the schedule in ConfigMaps %v is damaged: %w", names, err)
	}
	return rows, nil
}

// decodeRows goes row by row, so that neither the text nor a flood of empty rows is held in memory.
func decodeRows(data []byte) ([]v1alpha1.ScheduledOperation, error) {
	text, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	decoder := json.NewDecoder(io.LimitReader(text, maxRowsBytes))
	if _, err := decoder.Token(); err != nil {
		return nil, err
	}
	var rows []v1alpha1.ScheduledOperation
	for decoder.More() {
		var row v1alpha1.ScheduledOperation
		if err := decoder.Decode(&row); err != nil {
			return nil, err
		}
		if row.Job == "" || row.Machine == "" {
			return nil, fmt.Errorf("row %d lacks a job or a machine", len(rows)+1)
		}
		rows = append(rows, row)
	}
	_, err = decoder.Token()
	return rows, err
}
