package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

const maxThreads = 1024

type solveCommand struct {
	reading readFlags
	search  searchFlags
	replan  replanFlags
	output  outputFlags
	threads int
}

func newSolveCommand() *cobra.Command {
	c := &solveCommand{}
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Find a schedule on this machine",
		Long: `Find a schedule for a manifest, a workbook or CSV of orders, or a benchmark file.

Seeds run side by side on the threads. Ctrl-C ends the search and prints the best schedule so far.`,
		Example: `  # A plan in ten seconds, with a Gantt chart
  jobshop solve orders.xlsx --report plan.html

  # As little lateness as a minute can find, kept for later and as work lists
  jobshop solve orders.xlsx --objectives weightedTardiness --time-limit 1m -o plan.json -o plan.xlsx

  # A machine broke: keep what has started, and move little else
  jobshop solve orders.xlsx --replan plan.json --now 2027-03-02T10:30 -o new-plan.json

  # Twenty repeatable runs of a published algorithm
  jobshop solve mk01.fjs --algorithm ega --param population=100 --seeds 20 --iterations 100 -o json`,
		Args: takes("FILE"),
		RunE: func(cmd *cobra.Command, args []string) error { return c.run(cmd.Context(), args[0]) },
	}
	c.output.register(cmd, formatTable)
	cmd.Flags().IntVar(&c.threads, "threads", min(runtime.GOMAXPROCS(0), maxThreads), "the `number` of cores to use")
	c.search.register(cmd)
	c.replan.register(cmd)
	c.reading.register(cmd)
	return cmd
}

func (c *solveCommand) run(ctx context.Context, path string) error {
	if c.threads < 1 || c.threads > maxThreads {
		return usageError(fmt.Errorf("--threads: %d is not between 1 and %d", c.threads, maxThreads))
	}
	if err := errors.Join(onlyOneStdin(path, c.replan.earlier), c.output.check(path)); err != nil {
		return err
	}
	name, local, err := c.prepare(path)
	if err != nil {
		return err
	}

	ctx, stop := untilInterrupted(ctx)
	defer stop()
	bar := newProgress(c.reading.quiet)
	hide := bar.follow(local.progress)
	result, err := local.run(ctx, c.threads)
	hide()
	switch {
	case err != nil && ctx.Err() != nil:
		return exitError{fmt.Errorf("interrupted: %w", err), exitInterrupted}
	case err != nil:
		return exitError{inFile(path, err), exitNoSchedule}
	case ctx.Err() != nil:
		c.reading.note([]string{"interrupted; this is the best schedule so far"})
	}
	if failed := result.Status.Seeds.Failed; failed > 0 {
		c.reading.note([]string{fmt.Sprintf("%d of %d seeds gave no schedule: %v", failed, result.Status.Seeds.Total, local.failure)})
	}
	return c.output.write(name, result)
}

// prepare keeps the parsed instance to itself, so that the search does not hold on to it.
func (c *solveCommand) prepare(path string) (name string, local *localSweep, err error) {
	problem, in, err := c.reading.readInput(path)
	if err != nil {
		return "", nil, err
	}
	if err := c.search.apply(&in.Spec, path); err != nil {
		return "", nil, err
	}
	if err := c.replan.apply(&in); err != nil {
		return "", nil, err
	}
	if in.Spec.Replan != nil && in.Earlier == nil {
		c.reading.note([]string{"spec.replan has no earlier plan here, so all is planned from its `now`: --replan gives one"})
	}
	name, spec := problem.Name, in.Spec
	spec.Instance = v1alpha1.Instance{}
	task, err := sweep.Prepare(in, compile.Limits{})
	if err != nil {
		return "", nil, badInput(path, err)
	}
	c.reading.note(task.Notes)
	// The collector would otherwise let the search's garbage grow to twice the size of the parsed instance.
	runtime.GC()
	return name, newLocalSweep(task, &spec, c.output.writingTime(task)), nil
}

// untilInterrupted ends the context at the first Ctrl-C, and lets a second one end the process.
func untilInterrupted(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	return ctx, stop
}
