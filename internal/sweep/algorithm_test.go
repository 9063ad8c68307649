package sweep

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"

	"sigs.k8s.io/yaml"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/dispatch"
	"github.com/jobshop-operator/jobshop/internal/search/papers/cga"
)

func algorithmFrom(t *testing.T, text string) (search.Algorithm, error) {
	t.Helper()
	var spec v1alpha1.Algorithm
	if err := yaml.UnmarshalStrict([]byte(text), &spec); err != nil {
		t.Fatal(err)
	}
	return newAlgorithm(spec)
}

func readYAML(t *testing.T, path string, into any) {
	t.Helper()
	data, err := os.ReadFile(path)
	if err == nil {
		err = yaml.Unmarshal(data, into)
	}
	if err != nil {
		t.Fatal(err)
	}
}

func TestAlgorithmSamplesShowTheDefaults(t *testing.T) {
	for _, name := range []v1alpha1.AlgorithmName{"genace", "ega", "moga", "cga", "hga", "dispatch"} {
		var sample v1alpha1.ScheduleProblem
		readYAML(t, fmt.Sprintf("../../config/samples/algorithm-%s.yaml", name), &sample)
		want, _ := newAlgorithm(v1alpha1.Algorithm{Name: name})
		if name == "dispatch" {
			want = dispatch.Algorithm{Rule: dispatch.MWKR}
		}
		if got, err := newAlgorithm(sample.Spec.Algorithm); err != nil || got != want {
			t.Errorf("%s: %+v, want %+v: %v", name, got, want, err)
		}
	}
}

func TestBadAlgorithmsNameTheirField(t *testing.T) {
	for text, field := range map[string]string{
		`{name: annealing}`:                           "spec.algorithm.name:",
		`{ega: {population: 10}}`:                     "spec.algorithm.ega:",
		`{name: hga, memetic: {}}`:                    "spec.algorithm.memetic:",
		`{name: ega, ega: {globalSelection: 0.8}}`:    "spec.algorithm.ega.globalSelection:",
		`{name: hga, hga: {immigrants: 0.95}}`:        "spec.algorithm.hga.elites:",
		`{name: hga, hga: {schedules: semiActive}}`:   "spec.algorithm.hga.schedules:",
		`{name: dispatch, dispatch: {rule: longest}}`: "spec.algorithm.dispatch.rule:",
	} {
		if _, err := algorithmFrom(t, text); err == nil || !strings.HasPrefix(err.Error(), field) {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func TestTheCanonicalBaselineOfCGAStartsAtRandom(t *testing.T) {
	for parameters, want := range map[string]bool{"": true, "beliefs: false": false, "beliefs: false, heuristicStart: true": true} {
		if a, err := algorithmFrom(t, "{name: cga, cga: {"+parameters+"}}"); err != nil || a.(cga.Algorithm).HeuristicStart != want {
			t.Errorf("%q: %+v: %v", parameters, a, err)
		}
	}
}

type parameterSchema struct {
	Type             string
	Minimum, Maximum json.Number
	Enum             []string
	Properties       map[string]parameterSchema
}

// Every parameter of the CRD must reach its algorithm, and have the same limits there.
func TestParametersFollowTheCRD(t *testing.T) {
	var crd struct {
		Spec struct {
			Versions []struct {
				Schema struct{ OpenAPIV3Schema parameterSchema }
			}
		}
	}
	readYAML(t, "../../config/crd/bases/jobshop.dev_scheduleproblems.yaml", &crd)
	algorithms := crd.Spec.Versions[0].Schema.OpenAPIV3Schema.Properties["spec"].Properties["algorithm"].Properties
	for _, name := range algorithms["name"].Enum {
		for field, schema := range algorithms[name].Properties {
			good, bad := schema.Enum, []string{}
			switch schema.Type {
			case "boolean":
				good = []string{"true", "false"}
			case "integer", "number":
				most, _ := schema.Maximum.Int64()
				good, bad = []string{schema.Minimum.String(), schema.Maximum.String()}, []string{"-1", fmt.Sprint(most + 1)}
			}
			rest := map[string]string{
				"globalSelection": "localSelection: 0", "localSelection": "globalSelection: 0", "elites": "immigrants: 0", "immigrants": "elites: 0",
			}[field]
			with := func(value string) (search.Algorithm, error) {
				return algorithmFrom(t, fmt.Sprintf("{name: %s, %s: {%s: %s, %s}}", name, name, field, value, rest))
			}
			seen := map[search.Algorithm]bool{}
			for _, value := range good {
				algorithm, err := with(value)
				if err != nil || seen[algorithm] {
					t.Errorf("%s.%s: %s is refused or changes nothing: %v", name, field, value, err)
				}
				seen[algorithm] = true
			}
			for _, value := range bad {
				if _, err := with(value); err == nil {
					t.Errorf("%s.%s: %s is accepted", name, field, value)
				}
			}
		}
	}
	if len(algorithms["name"].Enum) != 7 {
		t.Errorf("the CRD has the algorithms %v", algorithms["name"].Enum)
	}
}
