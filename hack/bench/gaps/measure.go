package main

import (
	"context"
	"os"
	"time"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/hack/bench/internal/harness"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/format"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

// measurement is what one run achieved and cost. Its times count from before the file is read.
type measurement struct {
	// Value and LowerBound are those of the first objective.
	Objective         string
	Value, LowerBound float64
	Seconds, MiB      float64
	Moves             int64
	History           []v1alpha1.Improvement
}

// measure reads, solves and verifies a file, as the command does.
func measure(file string) (measurement, error) {
	began := time.Now()
	task, err := prepare(file)
	if err != nil {
		return measurement{}, err
	}
	reading := time.Since(began)
	outcome := task.NewRun(*seed, sweep.RunOptions{Threads: *threads, Spent: reading}).Solve(context.Background())
	merged := task.NewSweep(sweep.BestScheduleOnly)
	if err := merged.Add(*seed, v1alpha1.PhaseSucceeded, &outcome); err != nil {
		return measurement{}, err
	}
	status := merged.Result(1).Status
	for i := range status.History {
		status.History[i].Seconds += reading.Seconds()
	}
	memory, err := harness.PeakMiB()
	first := task.Objectives[0]
	return measurement{
		Objective: first.String(), Value: status.Statistics.Best, LowerBound: first.Units(task.Problem, task.Bounds[first]),
		Seconds: time.Since(began).Seconds(), MiB: memory, Moves: outcome.Moves, History: status.History,
	}, err
}

func prepare(file string) (*sweep.Task, error) {
	data, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	document, err := format.Read(data, format.Options{})
	if err != nil {
		return nil, err
	}
	spec := document.Problem.Spec
	spec.Stop = v1alpha1.Stop{TimeLimit: &metav1.Duration{Duration: *limit}}
	if *objective != "" {
		spec.Objectives = []v1alpha1.Objective{v1alpha1.Objective(*objective)}
	}
	return sweep.Prepare(compile.Input{Spec: spec}, compile.Limits{})
}
