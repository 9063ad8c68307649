// Package store packs inputs and outcomes, and keeps data of any size in immutable ConfigMaps.
// Each ConfigMap's name ends in a digest of its content, so whoever trusts the names can trust the data.
package store

import (
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

const (
	key = "data"
	// partBytes is a little under the 1 MiB that a ConfigMap holds.
	partBytes = 1_000_000
)

// ErrReplaced means that a ConfigMap no longer holds what was stored in it.
var ErrReplaced = errors.New("its content was replaced")

// Source reads a ConfigMap of one namespace.
type Source func(ctx context.Context, name string) (*corev1.ConfigMap, error)

// Split returns the ConfigMaps that hold the data. Their names start with the prefix.
func Split(prefix string, data []byte) []*corev1.ConfigMap {
	var parts []*corev1.ConfigMap
	for part := range slices.Chunk(data, partBytes) {
		parts = append(parts, &corev1.ConfigMap{
			ObjectMeta: metav1.ObjectMeta{Name: prefix + suffix(part)},
			Immutable:  new(true),
			BinaryData: map[string][]byte{key: part},
		})
	}
	return parts
}

func suffix(part []byte) string {
	digest := sha256.Sum256(part)
	return "-" + hex.EncodeToString(digest[:10])
}

// Read joins the data of the named ConfigMaps.
func Read(ctx context.Context, source Source, names []string) ([]byte, error) {
	var data []byte
	for _, name := range names {
		part, err := source(ctx, name)
		if err != nil {
			return nil, fmt.Errorf("reading ConfigMap %s: %w", name, err)
		}
		if !strings.HasSuffix(name, suffix(part.BinaryData[key])) {
			return nil, fmt.Errorf("reading ConfigMap %s: %w", name, ErrReplaced)
		}
		data = append(data, part.BinaryData[key]...)
	}
	return data, nil
}

// EncodeRows returns a schedule's rows as gzipped JSON, one object a line.
func EncodeRows(rows []v1alpha1.ScheduledOperation) ([]byte, error) {
	var data bytes.Buffer
	zipper := gzip.NewWriter(&data)
	encoder := json.NewEncoder(zipper)
	for i := range rows {
		if err := encoder.Encode(&rows[i]); err != nil {
			return nil, err
		}
	}
	err := zipper.Close()
	return data.Bytes(), err
}

// ReadRows reads what EncodeRows wrote from the named ConfigMaps.
func ReadRows(ctx context.Context, source Source, names []string) ([]v1alpha1.ScheduledOperation, error) {
	data, err := Read(ctx, source, names)
	if err != nil {
		return nil, err
	}
	return decodeRows(data)
}

// HoldsRows reports whether data is all that EncodeRows wrote.
func HoldsRows(data []byte) bool {
	rows, err := decodeRows(data)
	return err == nil && len(rows) > 0
}

func decodeRows(data []byte) ([]v1alpha1.ScheduledOperation, error) {
	text, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf("reading the stored schedule: %w", err)
	}
	var rows []v1alpha1.ScheduledOperation
	for decoder := json.NewDecoder(text); ; {
		var row v1alpha1.ScheduledOperation
		if err := decoder.Decode(&row); errors.Is(err, io.EOF) {
			return rows, nil
		} else if err != nil {
			return nil, fmt.Errorf("reading the stored schedule: %w", err)
		}
		rows = append(rows, row)
	}
}
