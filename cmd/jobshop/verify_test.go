package main

import (
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"sigs.k8s.io/yaml"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

const storedResult = "testdata/result-v1.json"

func TestResultOfFormatVersion1Opens(t *testing.T) {
	contains(t, succeed(t, "verify", bakery, storedResult), "valid: 8 operations")
}

func TestVerifyTakesWhatKubectlPrintsAndRowsInAnyOrder(t *testing.T) {
	status := decode(t, load(t, storedResult))
	slices.Reverse(status.Schedule)
	for i := range status.ParetoSet {
		status.ParetoSet[i].Schedule, status.ParetoSet[i].Alternatives = nil, nil
	}
	var problem v1alpha1.ScheduleProblem
	must(t, yaml.Unmarshal([]byte(load(t, bakery)), &problem))
	problem.Status = *status
	asYAML, err := yaml.Marshal(problem)
	must(t, err)
	for _, content := range []string{
		string(asYAML),
		"\ufeff" + strings.ReplaceAll(string(asYAML), "\n", "\r\n"),
		`{"apiVersion": "v1", "kind": "List", "items": [` + encode(t, problem) + `]}`,
	} {
		path := save(t, "problem", content)
		contains(t, succeed(t, "verify", path, path), "valid")
	}
	fail(t, exitUsage, "jobshop get", "report", bakery, save(t, "problem", string(asYAML)), "--point=2")
}

func TestVerifyFindsEveryLie(t *testing.T) {
	type status = v1alpha1.ScheduleProblemStatus
	for message, lie := range map[string]func(*status){
		"is missing":            func(s *status) { s.Schedule = s.Schedule[1:] },
		"listed twice":          func(s *status) { s.Schedule[1] = s.Schedule[0] },
		"has no job":            func(s *status) { s.Schedule[0].Job = "cakes" },
		"cannot run on machine": func(s *status) { s.Schedule[0].Machine = "rack oven" },
		"its duration":          func(s *status) { s.Schedule[7].End, s.Schedule[7].EndTime = s.Schedule[7].End+0.25, "" },
		"too large":             func(s *status) { s.Schedule[7].End = 1e300 },
		"and not 2030":          func(s *status) { s.Schedule[0].StartTime = "2030-01-01T00:00:00Z" },
		"claims makespan 1,":    func(s *status) { s.BestMakespan = new(1.0) },
		"claims maxWorkload 2,": func(s *status) { s.Objectives.MaxWorkload = new(2.0) },
		"lower bound of 9000":   func(s *status) { s.LowerBound = new(9000.0) },
		"another instance":      func(s *status) { s.InstanceHash = "0123" },
		"Pareto point 2: ":      func(s *status) { s.ParetoSet[1].Schedule = s.ParetoSet[0].Schedule },
		"in nothing better":     func(s *status) { s.ParetoSet[1] = s.ParetoSet[0] },
		"claims to be optimal": func(s *status) {
			last := s.ParetoSet[len(s.ParetoSet)-1]
			*s = status{Schedule: last.Schedule, Optimal: true, SolverVersion: sweep.Version()}
		},
	} {
		result := decode(t, load(t, storedResult))
		lie(result)
		fail(t, exitWrongResult, message, "verify", bakery, save(t, "lie.json", encode(t, result)))
	}
	fail(t, exitBadInput, "upgrade jobshop", "verify", bakery, save(t, "new.json", `{"formatVersion": 2}`))
	fail(t, exitBadInput, "line 3", "verify", bakery, save(t, "cut.json", "{\n\"schedule\": [\n{"))
}

func TestReportPicksPointsAndAlternatives(t *testing.T) {
	front := decode(t, load(t, storedResult)).ParetoSet
	i := 1 + slices.IndexFunc(front[1:], func(p v1alpha1.ParetoPoint) bool { return len(p.Alternatives) > 0 })
	point := strconv.Itoa(i + 1)
	for alternative, want := range map[string][]v1alpha1.ScheduledOperation{"0": front[i].Schedule, "1": front[i].Alternatives[0].Schedule} {
		text := succeed(t, "report", bakery, storedResult, "--point", point, "--alternative", alternative, "-o=json")
		got := decode(t, text)
		differs := func(row v1alpha1.ScheduledOperation) bool {
			// The stored result is older than the rows' family.
			row.Family = ""
			return !slices.ContainsFunc(want, func(other v1alpha1.ScheduledOperation) bool { return reflect.DeepEqual(row, other) })
		}
		if slices.ContainsFunc(got.Schedule, differs) || *got.BestMakespan != *front[i].Objectives.Makespan {
			t.Errorf("alternative %s of point %s: got %v, want %v", alternative, point, got.Schedule, want)
		}
		succeed(t, "verify", bakery, save(t, "point.json", text))
	}
	fail(t, exitUsage, "no point 99", "report", bakery, storedResult, "--point=99")
	fail(t, exitUsage, "no alternative 99", "report", bakery, storedResult, "--alternative=99")
}
