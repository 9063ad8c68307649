package jobshop

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/output"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

const progressInterval = 100 * time.Millisecond

// SolveOptions say how to run a search. The spec says what to search for, and for how long.
type SolveOptions struct {
	// Threads is the number of cores to use. The default is all.
	Threads int
	// Earlier is the result to continue. The spec's replan must give the present.
	Earlier *v1alpha1.ScheduleProblemStatus
	// KeepOrder takes the machines and the order of Earlier's rows, by their starts, and only works out the times.
	// Without the spec's replan, the present is Earlier's own.
	KeepOrder bool
	// StartFrom is a result at which the search begins. It is no past, and moving its operations costs nothing. While
	// it keeps every rule of the spec, the search ends no worse.
	StartFrom *v1alpha1.ScheduleProblemStatus
	// Progress is called as the search begins, and then ten times a second, on the goroutine that called Solve.
	Progress func(Progress)
	// Began is where the time limit counts from. The default is the call of Solve.
	Began time.Time
	// Formats are those in which the result will be written. The time limit leaves room for that.
	Formats []Format
}

// Progress is where a search stands.
type Progress struct {
	// Share is the part of the time or the iterations that is spent, from 0 to 1.
	Share float64
	// Objective is the first one.
	Objective v1alpha1.Objective
	// Best is the least value so far, or nil before the first schedule.
	Best *float64
	// Bound is a value that no schedule can beat.
	Bound float64
	// SeedsDone and Seeds count the runs.
	SeedsDone, Seeds int
	// Round counts from 1 to Rounds, which is 1 for independent seeds.
	Round, Rounds int
	// Notes say what was assumed of the input, and what is probably not as meant. Only the first call has them.
	Notes []string
}

// Solve searches until the spec's stop rule holds, and returns the verified best of all seeds.
// When the context ends, it returns the best so far; only without any schedule is that an error.
func Solve(ctx context.Context, spec *v1alpha1.ScheduleProblemSpec, options SolveOptions) (*Result, error) {
	began := cmp.Or(options.Began, time.Now())
	if options.Threads < 0 {
		return nil, markedError{fmt.Errorf("the number of threads, %d, is negative", options.Threads), ErrInvalid}
	}
	in, notes, err := options.input(spec, began)
	if err != nil {
		return nil, err
	}
	task, err := sweep.Prepare(in, compile.Limits{})
	if err != nil {
		return nil, markedError{err, ErrInvalid}
	}
	local := sweep.NewLocal(task, &in.Spec)
	report := func(notes []string) {
		if options.Progress != nil {
			options.Progress(progressOf(task, local.Progress(), notes))
		}
	}
	report(slices.Concat(notes, task.Warnings))

	var found *sweep.Result
	done, writing := make(chan struct{}), output.Time(task, asOutputs(options.Formats))
	go func() {
		defer close(done)
		found, err = local.Run(ctx, cmp.Or(options.Threads, runtime.GOMAXPROCS(0)), began.Add(-writing))
	}()
	for ticks, running := time.Tick(progressInterval), true; running; {
		select {
		case <-ticks:
			report(nil)
		case <-done:
			running = false
		}
	}
	if err != nil {
		return nil, markedError{markedError{err, ErrNoSchedule}, cmp.Or(context.Cause(ctx), ErrNoSchedule)}
	}
	found.SetMadeAt(began)
	return &Result{result: found, seedFailure: local.Failure()}, nil
}

// input joins a spec and the options' plans, at a present for which `now: latest` stands.
func (o *SolveOptions) input(spec *v1alpha1.ScheduleProblemSpec, present time.Time) (compile.Input, []string, error) {
	in, notes, err := inputOf(spec, o.Earlier)
	if err != nil {
		return in, nil, err
	}
	replan := in.Spec.Replan
	in.KeepsOrder = o.KeepOrder
	switch {
	case o.KeepOrder && (o.Earlier == nil || o.StartFrom != nil):
		err = errors.New("keeping the order needs an earlier result, and no other to start from")
	case o.KeepOrder && replan == nil:
		replan = sweep.PresentOf(o.Earlier)
	case o.Earlier != nil && replan == nil:
		err = errors.New("spec.replan: an earlier result needs `now`, to tell what has started")
	case replan != nil && replan.Now.Date == v1alpha1.NowLatest && in.Spec.Instance.Clock == nil:
		err = errors.New("replan.now: the present is a date, which needs the instance's `clock`, or --start")
	}
	if err != nil {
		return in, nil, markedError{err, ErrInvalid}
	}
	if o.StartFrom != nil {
		sweep.StartFrom(&in, o.StartFrom)
	}
	in.Spec.Replan = sweep.AtPresent(replan, present)
	notes = append(notes, sweep.StartByNow(&in, compile.Limits{})...)
	return in, notes, nil
}

func progressOf(task *sweep.Task, progress sweep.Progress, notes []string) Progress {
	first := task.Objectives[0]
	return Progress{
		Share: progress.Share, Best: progress.Best, SeedsDone: progress.Finished, Seeds: progress.Seeds, Notes: notes,
		Round: progress.Round, Rounds: progress.Rounds,
		Objective: v1alpha1.Objective(first.String()), Bound: first.Units(task.Problem, task.Bounds[first]),
	}
}

func asOutputs(formats []Format) []output.Format {
	outputs := make([]output.Format, len(formats))
	for i, format := range formats {
		outputs[i] = output.Format(format)
	}
	return outputs
}
