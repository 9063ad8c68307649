package jobshop_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/jobshop-operator/jobshop"
	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

type (
	spec   = v1alpha1.ScheduleProblemSpec
	status = v1alpha1.ScheduleProblemStatus
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func load(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return string(data)
}

// read returns a spec that solves quickly and repeatably.
func read(t *testing.T, text string) *spec {
	t.Helper()
	file, err := jobshop.Read([]byte(text), jobshop.ReadOptions{})
	must(t, err)
	file.Problem.Spec.Stop, file.Problem.Spec.Seeds = v1alpha1.Stop{Iterations: new(int64(2))}, nil
	return &file.Problem.Spec
}

func readResult(t *testing.T, text string) *status {
	t.Helper()
	result, err := jobshop.ReadResult([]byte(text))
	must(t, err)
	return result
}

func written(t *testing.T, result *jobshop.Result, format jobshop.Format) string {
	t.Helper()
	var out bytes.Buffer
	must(t, result.Write(&out, format))
	return out.String()
}

// solve also holds the result to what all share: its file has its status, and verifies with and without the earlier plan.
func solve(t *testing.T, s *spec, earlier *status) *jobshop.Result {
	t.Helper()
	result, err := jobshop.Solve(t.Context(), s, jobshop.SolveOptions{Earlier: earlier, Threads: 1})
	must(t, err)
	stored := readResult(t, written(t, result, jobshop.JSON))
	if want := result.Status(); !reflect.DeepEqual(stored.Schedule, want.Schedule) || !reflect.DeepEqual(stored.Replan, want.Replan) {
		t.Errorf("the JSON has\n%+v\nand the status\n%+v", stored, want)
	}
	for _, known := range slices.Compact([]*status{nil, earlier}) {
		if _, err := jobshop.Verify(s, stored, jobshop.VerifyOptions{Earlier: known}); err != nil {
			t.Errorf("verifying, with the earlier plan %t: %v", known != nil, err)
		}
	}
	return result
}

// rows words a schedule by job and start.
func rows(result *jobshop.Result) string {
	schedule := result.Status().Schedule
	slices.SortStableFunc(schedule, func(a, b v1alpha1.ScheduledOperation) int { return strings.Compare(a.Job, b.Job) })
	var texts []string
	for _, row := range schedule {
		texts = append(texts, strings.Join(strings.Fields(fmt.Sprintf("%s %s %v-%v %s", row.Job, row.Machine, row.Start, row.End, strings.Join(row.Resources, "+"))), " "))
	}
	return strings.Join(texts, ", ")
}

func TestAModuleOutsideTheCheckoutUsesTheAPI(t *testing.T) {
	checkout, err := os.Getwd()
	must(t, err)
	const module = "github.com/jobshop-operator/jobshop"
	// The checkout's own requirements and sums spare the network.
	requirements := strings.Replace(load(t, "go.mod"), "module "+module, "module example.com/outside", 1)
	directory := t.TempDir()
	for name, content := range map[string]string{
		"go.mod": fmt.Sprintf("%s\nrequire %s v0.0.0\n\nreplace %[2]s => %q\n", requirements, module, checkout),
		"go.sum": load(t, "go.sum"), "main.go": load(t, "testdata/outside/main.go"),
	} {
		must(t, os.WriteFile(filepath.Join(directory, name), []byte(content), 0o600))
	}
	run := exec.CommandContext(t.Context(), "go", "run", ".")
	run.Dir, run.Env = directory, append(os.Environ(), "GOWORK=off")
	if out, err := run.CombinedOutput(); err != nil || string(out) != "A is late by 20\n" {
		t.Errorf("got %v: %s", err, out)
	}
}

func TestErrorsSayOfWhichKindTheyAre(t *testing.T) {
	_, unreadable := jobshop.Read([]byte("jobs: ["), jobshop.ReadOptions{})
	_, elsewhere := jobshop.Read([]byte("instance: {configMapKeyRef: {name: a, key: b}}"), jobshop.ReadOptions{})
	_, empty := jobshop.Solve(t.Context(), &spec{}, jobshop.SolveOptions{})
	_, noPresent := jobshop.Solve(t.Context(), read(t, orders), jobshop.SolveOptions{Earlier: &status{}})
	_, noResult := jobshop.ReadResult([]byte("{}"))
	for i, err := range []error{unreadable, elsewhere, empty, noPresent, noResult} {
		if !errors.Is(err, jobshop.ErrInvalid) || errors.Is(err, jobshop.ErrNoSchedule) {
			t.Errorf("error %d is %v", i, err)
		}
	}
}

func TestAnEndedContextStillGivesAScheduleAndTheSpecStays(t *testing.T) {
	s := read(t, load(t, "config/samples/factory-machines.yaml"))
	s.Stop = v1alpha1.Stop{Iterations: new(int64(1_000_000))}
	before, calls := s.DeepCopy(), 0
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result, err := jobshop.Solve(ctx, s, jobshop.SolveOptions{Progress: func(p jobshop.Progress) {
		if calls++; p.Best != nil {
			cancel()
		}
	}})
	must(t, err)
	if reason := result.Status().Runs[0].Reason; reason != "Interrupted" || calls < 2 || !reflect.DeepEqual(s, before) {
		t.Errorf("the run ended for %s after %d calls, or the spec has changed", reason, calls)
	}
}

func TestVerifyListsTheBrokenRulesUpToALimit(t *testing.T) {
	jobs, plan := "order,machine,duration\n", "job,operation,machine,start,end\n"
	for i := range 30 {
		jobs, plan = jobs+fmt.Sprintf("J%d,M%d,5\n", i, i), plan+fmt.Sprintf("J%d,O1,M%d,0,4\n", i, i)
		_, err := jobshop.Verify(read(t, jobs), readResult(t, plan), jobshop.VerifyOptions{})
		if got := strings.Count(fmt.Sprint(err), "duration"); got != min(i+1, 20) || strings.Contains(fmt.Sprint(err), "more than") != (i >= 20) {
			t.Fatalf("%d faults give: %v", i+1, err)
		}
	}
}

func TestResultsOfTheFirstReleaseVerifyAndReplan(t *testing.T) {
	file := func(name string) string { return load(t, "testdata/released/"+name) }
	monday, tuesday := read(t, file("monday.yaml")), read(t, file("tuesday.yaml"))

	_, err := jobshop.Verify(read(t, file("table.csv")), readResult(t, file("table.json")), jobshop.VerifyOptions{})
	must(t, err)

	// It has work done on a machine that was down, and a changeover in the past.
	for _, earlier := range []*status{nil, readResult(t, file("monday.json"))} {
		_, err := jobshop.Verify(tuesday, readResult(t, file("tuesday.json")), jobshop.VerifyOptions{Earlier: earlier})
		must(t, err)
	}
	tuesday.Replan, tuesday.Objectives = &v1alpha1.Replan{Now: v1alpha1.Instant{Number: 120}}, nil
	for _, name := range []string{"monday.json", "monday.csv", "monday.xlsx"} {
		earlier := readResult(t, file(name))
		_, err := jobshop.Verify(monday, earlier, jobshop.VerifyOptions{})
		must(t, err)
		result := solve(t, tuesday, earlier)
		if got, want := rows(result), "banner press 165-185, flyer plotter 150-200, flyer folder 200-400, poster press 0-40, poster cutter 40-55"; got != want {
			t.Errorf("from %s:\ngot  %s\nwant %s", name, got, want)
		}
		if got := result.Status().Minimised[0]; (got == v1alpha1.ObjectiveWeightedTardiness) == (name == "monday.csv") {
			t.Errorf("from %s, the objective is %s", name, got)
		}
	}
}

func TestJustInTimeStartsAsLateAsDueDatesAllow(t *testing.T) {
	s := read(t, `
instance:
  resources: [{name: eva}]
  jobs:
    - {name: a, due: 100, operations: [{durations: {saw: 10}, maxLag: 5}, {durations: {mill: 20}, needs: [{resource: eva}]}]}
    - {name: b, due: 95, release: 40, operations: [{durations: {drill: 10}, needs: [{resource: eva}]}]}
    - {name: late, due: 1, operations: [{durations: {oven: 7}}]}
justInTime: true`)
	if got, want := rows(solve(t, s, nil)), "a saw 55-65, a mill 65-85 eva, b drill 85-95 eva, late oven 0-7"; got != want &&
		got != "a saw 70-80, a mill 80-100 eva, b drill 70-80 eva, late oven 0-7" {
		t.Errorf("got %s", got)
	}
}
