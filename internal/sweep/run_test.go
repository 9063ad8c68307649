package sweep

import (
	"testing"

	"sigs.k8s.io/yaml"

	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

func TestAFinishedPlanHasNoNeedlessHandover(t *testing.T) {
	const spec = `instance: {
		resources: [{name: ana, skills: [weld], downtime: [{start: 4, end: 20}]}, {name: ben, skills: [weld]}],
		jobs: [{name: a, operations: [{durations: {bay: 6}, needs: [{skill: weld, handover: true}]}]}]}`
	var in compile.Input
	if err := yaml.UnmarshalStrict([]byte(spec), &in.Spec); err != nil {
		t.Fatal(err)
	}
	task, err := Prepare(in, compile.Limits{})
	if err != nil {
		t.Fatal(err)
	}
	const ana, ben = 0, 1
	found := task.pointOf(&shop.Schedule{
		Order: []int32{0}, Choice: []int32{0}, Start: []shop.Time{0}, End: []shop.Time{6},
		Resources: [][]int32{{ana}}, Handovers: map[int32][]shop.Handover{0: {{At: 4, Resource: ben}}},
	})
	outcome := search.Outcome{Points: task.finalPoints([]search.Point{found})}
	if err := task.Verify(&outcome); err != nil {
		t.Fatal(err)
	}
	if s := outcome.Points[0].Schedules[0]; s.CountHandovers() > 0 || s.Resources[0][0] != ben || s.End[0] != 6 {
		t.Errorf("%v starts and hands over %v, where ben can do it alone", s.Resources[0], s.Handovers)
	}
}
