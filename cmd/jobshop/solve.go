package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"slices"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/jobshop-operator/jobshop"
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
	// startFrom is the path of a result.
	startFrom string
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

  # The next morning, with what really happened typed into plan.xlsx: move little else
  jobshop solve orders.xlsx --replan plan.xlsx --now 2027-03-02T06:00 --frozen-for 4h --move-cost 30 -o new-plan.xlsx

  # What if there is overtime on Saturday?
  jobshop solve with-overtime.xlsx --start-from plan.json -o what-if.json
  jobshop diff with-overtime.xlsx plan.json what-if.json

  # Twenty repeatable runs of a published algorithm
  jobshop solve mk01.fjs --algorithm ega --param population=100 --seeds 20 --iterations 100 -o json`,
		Args: takes("FILE"),
		RunE: func(cmd *cobra.Command, args []string) error { return c.run(cmd.Context(), args[0]) },
	}
	c.output.register(cmd, formatTable)
	cmd.Flags().IntVar(&c.threads, "threads", min(runtime.GOMAXPROCS(0), maxThreads), "the `number` of cores to use")
	c.search.register(cmd)
	c.replan.register(cmd)
	whatIf := newFlagGroup("What if")
	whatIf.StringVar(&c.startFrom, "start-from", "",
		"a `RESULT` at which the search begins, with no past and no price on moves; while it is valid, "+
			"the search ends no worse")
	whatIf.BoolVar(&c.replan.keepOrder, "keep-order", false,
		"keep the machines and the order of the plan in --replan, as edited by hand, and only work out the times")
	whatIf.addTo(cmd)
	cmd.MarkFlagsMutuallyExclusive("keep-order", "start-from")
	c.reading.register(cmd)
	return cmd
}

func (c *solveCommand) run(ctx context.Context, path string) error {
	if c.threads < 1 || c.threads > maxThreads {
		return usageError(fmt.Errorf("--threads: %d is not between 1 and %d", c.threads, maxThreads))
	}
	if c.replan.keepOrder && c.replan.earlier == "" {
		return usageError(errors.New("--keep-order needs --replan with the plan whose order it keeps"))
	}
	if err := errors.Join(onlyOneStdin(path, c.replan.earlier, c.startFrom), c.output.check(path)); err != nil {
		return err
	}
	name, spec, err := c.reading.readSpec(path)
	if err != nil {
		return err
	}
	if err := c.search.apply(spec, path); err != nil {
		return err
	}
	earlier, err := c.replan.read(spec)
	if err != nil {
		return err
	}
	start, err := c.readStart()
	if err != nil {
		return err
	}
	c.reading.note(objectiveNotes(spec, cmp.Or(earlier, start)))
	if earlier == nil && spec.Replan != nil && c.replan.now == "" && !reportsProgress(&spec.Instance) {
		c.reading.note([]string{"spec.replan has no earlier plan here: --replan gives one"})
	}

	// The parsed file's memory would otherwise stay taken while the instance is compiled.
	debug.FreeOSMemory()
	ctx, stop := untilInterrupted(ctx)
	defer stop()
	bar := newProgress(c.reading.quiet)
	result, err := jobshop.Solve(ctx, spec, jobshop.SolveOptions{
		Threads: c.threads, Earlier: earlier, StartFrom: start, KeepOrder: c.replan.keepOrder,
		Began: began, Formats: c.output.resultFormats(), Progress: c.follower(bar),
	})
	bar.clear()
	switch {
	case errors.Is(err, jobshop.ErrInvalid):
		return badInput(path, err)
	case err != nil && ctx.Err() != nil:
		return exitError{fmt.Errorf("interrupted: %w", err), exitInterrupted}
	case err != nil:
		return exitError{inFile(path, err), exitNoSchedule}
	case ctx.Err() != nil:
		c.reading.note([]string{"interrupted; this is the best schedule so far"})
	}
	result.Name = name
	if err := result.SeedError(); err != nil {
		c.reading.note([]string{err.Error()})
	}
	if !slices.Contains(c.output.resultFormats(), jobshop.Table) {
		// The summary has the advice in it.
		c.reading.note(result.Advice())
	}
	return c.output.writeWith(result.Write)
}

// readStart returns nil without --start-from.
func (c *solveCommand) readStart() (start *v1alpha1.ScheduleProblemStatus, err error) {
	if c.startFrom != "" {
		start, err = readResult(c.startFrom)
	}
	return start, err
}

// readSpec returns the name and the spec of a FILE, with its jobs spelled out.
func (f *readFlags) readSpec(path string) (string, *v1alpha1.ScheduleProblemSpec, error) {
	problem, in, err := f.readInput(path)
	if err != nil {
		return "", nil, err
	}
	spec, notes, err := in.ResolveSpec(compile.Limits{})
	if err != nil {
		return "", nil, badInput(path, err)
	}
	f.note(notes)
	return problem.Name, spec, nil
}

// objectiveNotes say what becomes of the earlier plan's objectives.
func objectiveNotes(spec *v1alpha1.ScheduleProblemSpec, earlier *v1alpha1.ScheduleProblemStatus) []string {
	switch {
	case earlier == nil:
	case len(spec.Objectives) == 0 && len(earlier.Minimised) == 0:
		return []string{
			"the earlier plan does not say what it minimised, so this one minimises makespan; " +
				"--objectives names another",
		}
	case len(spec.Objectives) == 0 && !slices.Equal(earlier.Minimised,
		[]v1alpha1.Objective{v1alpha1.ObjectiveMakespan}):
		return []string{
			fmt.Sprintf("minimising %s, as the earlier plan did; --objectives names another",
				listed(earlier.Minimised)),
		}
	case len(spec.Objectives) > 0 && len(earlier.Minimised) > 0 && !slices.Equal(spec.Objectives, earlier.Minimised):
		return []string{
			fmt.Sprintf("minimising %s, where the earlier plan minimised %s", listed(spec.Objectives),
				listed(earlier.Minimised)),
		}
	}
	return nil
}

func (c *solveCommand) follower(bar *progress) func(jobshop.Progress) {
	searching := false
	return func(p jobshop.Progress) {
		if !searching {
			searching = true
			c.reading.note(p.Notes)
			// The collector would otherwise let the search's garbage grow to twice the size of the parsed instance.
			runtime.GC()
			return
		}
		line := "looking for a first schedule"
		if p.Best != nil {
			line = fmt.Sprintf("%s %s, bound %s", p.Objective, sweep.Number(*p.Best), sweep.Number(p.Bound))
		}
		if p.Rounds > 1 {
			line += fmt.Sprintf(", round %d/%d", p.Round, p.Rounds)
		} else if p.Seeds > 1 {
			line += fmt.Sprintf(", seeds %d/%d", p.SeedsDone, p.Seeds)
		}
		bar.show(p.Share, line)
	}
}

// untilInterrupted ends the context at the first Ctrl-C, and lets a second one end the process.
func untilInterrupted(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	return ctx, stop
}
