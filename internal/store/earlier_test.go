package store

import (
	"reflect"
	"strings"
	"testing"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

func TestEarlierPlanComesBackWholeOrIsRefused(t *testing.T) {
	encode := func(plan *v1alpha1.ScheduleProblemStatus) []byte {
		data, err := EncodeEarlier(plan)
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	plan := &v1alpha1.ScheduleProblemStatus{
		Replan: &v1alpha1.ReplanStatus{Machines: []v1alpha1.MachineState{{Name: "saw", Family: "steel"}}},
		Schedule: []v1alpha1.ScheduledOperation{
			{Job: "a", End: 2, Actual: &v1alpha1.Actual{Started: new(false)}},
			{Job: "b", End: 3, Pinned: &v1alpha1.Pin{Machine: "saw"}},
		},
	}
	data := encode(plan)
	if got, err := DecodeEarlier(data, 2); err != nil || !reflect.DeepEqual(got, plan) {
		t.Errorf("got %+v (%v)", got, err)
	}
	longRow := &v1alpha1.ScheduleProblemStatus{Schedule: []v1alpha1.ScheduledOperation{{Job: strings.Repeat("a", 2*partBytes)}}}
	for name, c := range map[string]struct {
		data    []byte
		maxRows int
		want    string
	}{
		"too many rows": {data, 1, "too large"},
		"too long":      {encode(longRow), 2, "too large"},
		"cut short":     {data[:len(data)-4], 2, "damaged"},
		"no rows":       {encode(&v1alpha1.ScheduleProblemStatus{}), 2, "damaged"},
		"another file":  {[]byte("job,start\n"), 2, "damaged"},
	} {
		if _, err := DecodeEarlier(c.data, c.maxRows); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s gave %v", name, err)
		}
	}
}
