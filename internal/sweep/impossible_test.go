package sweep

import (
	"fmt"
	"strings"
	"testing"

	"sigs.k8s.io/yaml"

	"github.com/jobshop-operator/jobshop/internal/compile"
)

// TestASearchWithoutAWayEndsAndNamesTheJob has shops that no check before the search refuses.
func TestASearchWithoutAWayEndsAndNamesTheJob(t *testing.T) {
	const (
		evenings = `{name: saw, shifts: [{start: "15:00", end: "20:00"}], downtime: [{start: 1e9, end: 1000000001}]}`
		crew     = `resources: [{name: crew, capacity: 2, shifts: [{start: "06:00", end: "14:00"}, {start: "14:00", end: "22:00", capacity: 1}]}]`
		pinned   = `{name: %s, operations: [{durations: {%[1]s: 3}, needs: [{resource: ana}], pinned: {start: %d}}]}`
	)
	for _, instance := range []string{
		crew + `, machines: [` + evenings + `], jobs: [{name: a, operations: [{durations: {saw: 1}, needs: [{resource: crew, amount: 2}]}]}]`,
		`machines: [` + evenings + `, {name: mill, shifts: [{start: "05:00", end: "10:00"}]}],
			jobs: [{name: a, operations: [{durations: {saw: 1}, maxLag: 0}, {durations: {mill: 1}}]}]`,
		`resources: [{name: ana}], jobs: [` + fmt.Sprintf(pinned, "b", 1) + `, ` + fmt.Sprintf(pinned, "a", 2) + `]`,
	} {
		for _, algorithm := range []string{"memetic", "dispatch"} {
			var in compile.Input
			text := fmt.Sprintf(`{algorithm: {name: %s}, stop: {iterations: 1}, instance: {clock: {start: 2027-03-01, unit: hour}, %s}}`, algorithm, instance)
			if err := yaml.UnmarshalStrict([]byte(text), &in.Spec); err != nil {
				t.Fatal(err)
			}
			task, err := Prepare(in, compile.Limits{})
			if err != nil {
				t.Fatal(err)
			}
			outcome := task.NewRun(1, RunOptions{}).Solve(t.Context())
			if got := fmt.Sprint(task.NoSchedule(&outcome)); !strings.HasPrefix(got, `job "`) || !strings.Contains(got, "no proof") {
				t.Errorf("%s: got %s", text, got)
			}
		}
	}
}
