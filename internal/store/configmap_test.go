package store

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"testing"

	corev1 "k8s.io/api/core/v1"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

type shelf struct {
	parts []*corev1.ConfigMap
}

func (s shelf) get(_ context.Context, name string) (*corev1.ConfigMap, error) {
	at := slices.IndexFunc(s.parts, func(part *corev1.ConfigMap) bool { return part.Name == name })
	return s.parts[at], nil
}

func TestRowsSpanConfigMapsAndReplacementIsNoticed(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	rows := make([]v1alpha1.ScheduledOperation, 50_000)
	for i := range rows {
		rows[i] = v1alpha1.ScheduledOperation{Job: strconv.Itoa(random.Int()), Machine: "saw", Start: random.Float64(), End: random.Float64()}
	}
	data, err := EncodeRows(rows)
	if err != nil {
		t.Fatal(err)
	}
	stored := shelf{parts: Split("plan", data)}
	var names []string
	for _, part := range stored.parts {
		names = append(names, part.Name)
	}
	got, err := ReadRows(t.Context(), stored.get, names)
	if err != nil || len(names) < 2 || !reflect.DeepEqual(got, rows) {
		t.Fatalf("%d rows came back from %d ConfigMaps (%v)", len(got), len(names), err)
	}
	stored.parts[1].BinaryData[key][0]++
	if _, err := Read(t.Context(), stored.get, names); !errors.Is(err, ErrReplaced) {
		t.Errorf("got %v", err)
	}
}
