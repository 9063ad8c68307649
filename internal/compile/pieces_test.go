package compile_test

import (
	"reflect"
	"testing"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
)

func TestWithoutAPresentOnlyThePiecesLeftArePlanned(t *testing.T) {
	step := func(duration float64, actual *v1alpha1.Actual) v1alpha1.Operation {
		return v1alpha1.Operation{Setup: 5, Durations: map[string]float64{"saw": duration}, Actual: actual}
	}
	shop := func(steps ...v1alpha1.Operation) *v1alpha1.Instance {
		return &v1alpha1.Instance{Jobs: []v1alpha1.Job{{Name: "A", Quantity: new(30.0), Operations: steps}}}
	}
	running := &v1alpha1.Actual{Start: &v1alpha1.Instant{}, DoneQuantity: new(10.0)}
	given := shop(
		step(60, running), step(60, &v1alpha1.Actual{DoneQuantity: new(10.0)}), step(60, &v1alpha1.Actual{DoneQuantity: new(0.0)}),
	)
	before := given.DeepCopy()
	got, want := compile.WithPiecesLeft(given), shop(step(60, running), step(40, nil), step(60, nil))
	if !reflect.DeepEqual(got, want) || !reflect.DeepEqual(given, before) {
		t.Errorf("got %+v, and the given instance is now %+v", got.Jobs, given.Jobs)
	}
}
