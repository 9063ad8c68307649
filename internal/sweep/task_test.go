package sweep

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"sigs.k8s.io/yaml"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/format"
)

const smallSpec = `
instance:
  machines: [{name: mill, downtime: [{start: 5, end: 7}], setups: [{from: a, to: b, duration: 1}]}]
  jobs:
    - {name: frame, due: 9, operations: [{durations: {saw: 4, mill: 3}, family: a}, {durations: {mill: 2.5, saw: 6}, family: b}]}
    - {name: door, release: 1, operations: [{durations: {saw: 2, mill: 5}, lag: 1}, {name: fit, durations: {mill: 2, saw: 3}}]}
objectives: [makespan, totalWorkload]
stop: {iterations: 2}
`

func specOf(t *testing.T, text string) v1alpha1.ScheduleProblemSpec {
	t.Helper()
	var spec v1alpha1.ScheduleProblemSpec
	if err := yaml.UnmarshalStrict([]byte(text), &spec); err != nil {
		t.Fatal(err)
	}
	return spec
}

func taskOf(t testing.TB, in compile.Input) *Task {
	t.Helper()
	task, err := Prepare(in, compile.Limits{})
	if err != nil {
		t.Fatal(err)
	}
	return task
}

func TestHashesFollowWhatDefinesTheWork(t *testing.T) {
	base := taskOf(t, compile.Input{Spec: specOf(t, smallSpec)})
	type spec = v1alpha1.ScheduleProblemSpec
	for name, c := range map[string]struct {
		change                 func(*spec)
		sameInstance, sameWork bool
	}{
		"seeds and pods": {func(s *spec) {
			s.Seeds, s.FirstSeed, s.Parallelism, s.Suspend, s.Pod.PriorityClassName = new(int32(9)), new(int64(4)), new(int32(2)), true, "low"
		}, true, true},
		"defaults spelled out": {func(s *spec) {
			job := &s.Instance.Jobs[0]
			s.Algorithm.Name, job.Weight, job.Release, job.Operations[1].Name = "memetic", new(1.0), &v1alpha1.Instant{}, "O2"
		}, true, true},
		"order of machines": {func(s *spec) {
			s.Instance.Machines = append([]v1alpha1.Machine{{Name: "saw"}}, s.Instance.Machines...)
		}, true, false},
		"algorithm":  {func(s *spec) { s.Algorithm.Name = "ega" }, true, false},
		"parameter":  {func(s *spec) { s.Algorithm.Memetic = &v1alpha1.MemeticParameters{Population: 3} }, true, false},
		"objectives": {func(s *spec) { s.Objectives = nil }, true, false},
		"time limit": {func(s *spec) { s.Stop.TimeLimit = &metav1.Duration{Duration: time.Second} }, true, false},
		"replanning": {func(s *spec) { s.Replan = &v1alpha1.Replan{} }, true, false},
		"duration":   {func(s *spec) { s.Instance.Jobs[1].Operations[1].Durations["saw"] = 4 }, false, false},
		"name":       {func(s *spec) { s.Instance.Jobs[1].Operations[1].Name = "" }, false, false},
		"lag":        {func(s *spec) { s.Instance.Jobs[1].Operations[0].Lag = 2 }, false, false},
		"due date":   {func(s *spec) { s.Instance.Jobs[0].Due = nil }, false, false},
		"downtime":   {func(s *spec) { s.Instance.Machines[0].Downtime = nil }, false, false},
	} {
		changed := specOf(t, smallSpec)
		c.change(&changed)
		task := taskOf(t, compile.Input{Spec: changed})
		if instance, work := task.InstanceHash == base.InstanceHash, task.Hash == base.Hash; instance != c.sameInstance || work != c.sameWork {
			t.Errorf("%s: same instance %t, same work %t", name, instance, work)
		}
	}
}

func TestManifestAddsToTheInstanceItRefersTo(t *testing.T) {
	task := taskOf(t, compile.Input{
		Spec: specOf(t, `instance: {configMapKeyRef: {name: a, key: b}, machines: [{name: mill, availableFrom: 10}]}`),
		File: []byte(`{machines: [{name: mill, downtime: [{start: 11, end: 20}]}], jobs: [{name: j, operations: [{durations: {mill: 2}}]}]}`),
	})
	if end := task.Problem.Machines[0].Calendar.Advance(0, 2); end != 21 {
		t.Errorf("the work ends at %d, want 21", end)
	}
}

func TestPrepareRefusesWhatItCannotResolve(t *testing.T) {
	for text, want := range map[string]string{
		`instance: {}`: "exactly one of",
		`instance: {text: "1 1\n0 5", configMapKeyRef: {name: a, key: b}}`: "exactly one of",
		`instance: {text: "2 2\n0 5 1"}`:                                   "spec.instance.text: ",
		`instance: {text: "instance: {text: x}"}`:                          "must spell out its jobs",
		`instance: {configMapKeyRef: {name: a, key: b}}`:                   `key "b" of ConfigMap "a"`,
		`{instance: {text: "1 1\n0 5"}, objectives: [makespan, makespan]}`: "listed twice",
		`{instance: {text: "1 1\n0 5"}, stop: {onFirstHit: true}}`:         "needs a target",
	} {
		if _, err := Prepare(compile.Input{Spec: specOf(t, text)}, compile.Limits{}); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
	for _, text := range []string{smallSpec, `instance: {text: "2 2\n0 5 1 5\n1 5 0 5"}`} {
		if _, err := Prepare(compile.Input{Spec: specOf(t, text)}, compile.Limits{MaxOperations: 3}); !errors.Is(err, format.ErrTooLarge) {
			t.Errorf("%s: got %v, want a refusal for its size", text, err)
		}
	}
}

func TestTargetIsNeverRoundedUp(t *testing.T) {
	task := taskOf(t, compile.Input{Spec: specOf(t, `instance: {jobs: [{name: j, operations: [{durations: {m: 0.01}}]}]}`)})
	for target, want := range map[float64]int64{0.29: 29, 0.289: 28, 0.57: 57, 0: 0} {
		if got := task.ticksWithin(target); got != want {
			t.Errorf("a target of %v is %d ticks of 1/%d, want %d", target, got, task.Problem.Scale, want)
		}
	}
}

func TestPublishedAlgorithmsNameTheRuleThatTheyCannotKeep(t *testing.T) {
	for job, rule := range map[string]string{
		`deadline: 90, operations: [{durations: {m: 1}}]`:                   "deadlines",
		`operations: [{durations: {m: 1}, maxLag: 0}, {durations: {m: 1}}]`: "maxLag",
		`operations: [{durations: {m: 1}, needs: [{resource: ana}]}]`:       "needs",
		`operations: [{durations: {m: 1}, setup: 2}]`:                       "setup",
		`operations: [{durations: {oven: 1}}]`:                              "batchCapacity",
		`operations: [{modes: [{duration: 1}]}]`:                            "without a machine",
		`operations: [{durations: {m: 1}, lag: 2}, {durations: {m: 1}}]`:    "",
	} {
		for _, name := range []string{"genace", "ega", "moga", "cga", "hga"} {
			spec := specOf(t, fmt.Sprintf(`{algorithm: {name: %s}, instance: {resources: [{name: ana}],
  machines: [{name: m}, {name: oven, batchCapacity: 2}], jobs: [{name: a, %s}, {name: b, %[2]s}]}}`, name, job))
			_, err := Prepare(compile.Input{Spec: spec}, compile.Limits{})
			if refused := err != nil; refused != (rule != "") || refused && (!strings.Contains(err.Error(), name) || !strings.Contains(err.Error(), rule)) {
				t.Errorf("%s on %s: %v", name, job, err)
			}
		}
	}
}
