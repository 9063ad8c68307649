package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compare"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

const comparedSeeds = 10

var comparisonFormats = []outputFormat{formatTable, formatCSV, formatJSON, formatHTML}

type compareCommand struct {
	reading    readFlags
	search     searchFlags
	output     outputFlags
	algorithms []string
	threads    int
}

func newCompareCommand() *cobra.Command {
	c := &compareCommand{output: outputFlags{formats: comparisonFormats, fallback: formatTable}}
	cmd := &cobra.Command{
		Use:   "compare FILE... --algorithms a,b",
		Short: "Compare algorithms over many seeds, with rank tests",
		Long: `Run each algorithm on each file with the same seeds and the same budget, and compare them by the
first objective: best, mean and spread, and a rank test for each pair.

Each run has one thread. Ctrl-C ends the runs, and compares the seeds that every algorithm has finished.`,
		Example: `  # A table, every run as CSV, and a page with box plots and convergence curves
  jobshop compare mk*.fjs --algorithms memetic,ega,genace --seeds 20 --time-limit 2s -o runs.csv -o runs.html

  # Does a parameter matter? Equal generations make the runs repeatable
  jobshop compare la21.jsp --algorithms hga,hga:localSearch=false --iterations 100`,
		Args: func(cmd *cobra.Command, args []string) error { return takes("FILE")(cmd, args[:min(1, len(args))]) },
		RunE: func(cmd *cobra.Command, args []string) error { return c.run(cmd.Context(), args) },
	}
	cmd.Flags().StringSliceVar(&c.algorithms, "algorithms", nil, "the `names` to compare, each with any parameters, as in ega:population=100:mutation=0.05")
	cmd.Flags().StringArrayVarP(&c.output.outputs, "output", "o", nil,
		"a `format` to print ("+listed(comparisonFormats)+"), or a file to write, such as runs.csv; may be repeated (default table)")
	cmd.Flags().StringVar(&c.output.page, "report", "", "write the page to this HTML `file`")
	cmd.Flags().IntVar(&c.threads, "threads", min(runtime.GOMAXPROCS(0), maxThreads), "the `number` of runs at a time")

	flags, s := newFlagGroup("Runs (these override a manifest)"), &c.search
	flags.Int32Var(&s.seeds, "seeds", comparedSeeds, "the `number` of runs of each algorithm on each file")
	flags.Int64Var(&s.firstSeed, "first-seed", 1, "the `seed` of the first run")
	flags.Var(&s.timeLimit, "time-limit", fmt.Sprintf("the time for each run (default %v, unless another limit is set)", search.DefaultTimeLimit))
	flags.Int64Var(&s.iterations, "iterations", 0, "the `number` of generations for each run; their cost differs between algorithms")
	flags.Float64Var(&s.target, "target", 0, "end a run once its first objective is at most this `value`")
	flags.StringSliceVar(&s.objectives, "objectives", nil, "`names` of what to minimise; the first is compared (default makespan)")
	flags.addTo(cmd)
	s.flags = flags
	c.reading.register(cmd)
	completes(cmd, "algorithms", algorithms)
	completes(cmd, "objectives", sweep.ObjectiveNames())
	completes(cmd, "output", comparisonFormats)
	return cmd
}

func (c *compareCommand) run(ctx context.Context, paths []string) error {
	if err := cmp.Or(c.checkFlags(paths), onlyOneStdin(paths...), c.output.check(paths...)); err != nil {
		return err
	}
	experiment := &compare.Experiment{Algorithms: c.algorithms, FirstSeed: c.search.firstSeed, Seeds: int(c.search.seeds)}
	for _, path := range paths {
		tasks, err := c.prepare(path)
		if err != nil {
			return err
		}
		experiment.Instances = append(experiment.Instances, compare.Instance{Name: shortestName(path, paths), Tasks: tasks})
	}

	ctx, stop := untilInterrupted(ctx)
	defer stop()
	hide := newProgress(c.reading.quiet).follow(func() (float64, string) {
		finished, total := experiment.Progress()
		return float64(finished) / float64(total), fmt.Sprintf("runs %d/%d", finished, total)
	})
	comparison, err := experiment.Run(ctx, c.threads)
	hide()
	switch {
	case errors.Is(err, compare.ErrNothingFinished):
		return exitError{fmt.Errorf("interrupted: %w", err), exitInterrupted}
	case err != nil:
		return exitError{err, exitWrongResult}
	case ctx.Err() != nil:
		c.reading.note([]string{"interrupted; these are the seeds that every algorithm has finished"})
	}
	return c.write(comparison)
}

func (c *compareCommand) checkFlags(paths []string) error {
	if c.threads < 1 || c.threads > maxThreads {
		return usageError(fmt.Errorf("--threads: %d is not between 1 and %d", c.threads, maxThreads))
	}
	if len(c.algorithms) == 0 {
		return usageError(errors.New("--algorithms: name those to compare, from " + listed(algorithms)))
	}
	for i := range c.algorithms {
		c.algorithms[i] = strings.TrimSpace(c.algorithms[i])
		if slices.Contains(c.algorithms[:i], c.algorithms[i]) {
			return usageError(fmt.Errorf("--algorithms: %s is listed twice", c.algorithms[i]))
		}
	}
	for i, path := range paths {
		if slices.Contains(paths[:i], path) {
			return usageError(fmt.Errorf("%s is listed twice", path))
		}
	}
	return nil
}

// parseAlgorithm reads NAME:PARAMETER=VALUE:... A manifest's parameters play no part, so that a name means the same on every file.
func parseAlgorithm(text string) (v1alpha1.Algorithm, error) {
	parts := strings.Split(text, ":")
	algorithm := v1alpha1.Algorithm{Name: v1alpha1.AlgorithmName(strings.ToLower(parts[0]))}
	if !slices.Contains(algorithms, algorithm.Name) {
		return algorithm, fmt.Errorf("%q is none of %s", parts[0], listed(algorithms))
	}
	for _, parameter := range parts[1:] {
		if err := setParameter(&algorithm, parameter); err != nil {
			return algorithm, fmt.Errorf("%s: %w", text, err)
		}
	}
	if err := sweep.Validate(&v1alpha1.ScheduleProblemSpec{Algorithm: algorithm}); err != nil {
		return algorithm, errors.New(strings.ReplaceAll(err.Error(), "spec.algorithm.", ""))
	}
	return algorithm, nil
}

// prepare returns a file's task for each algorithm, all under one budget.
func (c *compareCommand) prepare(path string) ([]*sweep.Task, error) {
	_, in, err := c.reading.readInput(path)
	if err != nil {
		return nil, err
	}
	spec := &in.Spec
	spec.Algorithm, spec.Rounds = v1alpha1.Algorithm{}, nil
	if err := c.search.apply(spec, path); err != nil {
		return nil, err
	}
	if spec.Stop.TimeLimit == nil && spec.Stop.Iterations == nil {
		spec.Stop.TimeLimit = &metav1.Duration{Duration: search.DefaultTimeLimit}
	}
	tasks := make([]*sweep.Task, len(c.algorithms))
	for i, text := range c.algorithms {
		if spec.Algorithm, err = parseAlgorithm(text); err != nil {
			return nil, usageError(fmt.Errorf("--algorithms: %w", err))
		}
		if tasks[i], err = sweep.Prepare(in, compile.Limits{}); err != nil {
			return nil, badInput(path, err)
		}
	}
	c.reading.note(tasks[0].Notes)
	return tasks, nil
}

// shortestName is a file's name, or its path where another file has that name too.
func shortestName(path string, paths []string) string {
	name := filepath.Base(path)
	switch {
	case path == stdinPath:
		return "standard input"
	case slices.ContainsFunc(paths, func(other string) bool { return other != path && filepath.Base(other) == name }):
		return path
	}
	return name
}

// write goes on after a failure, so that the other destinations still get the comparison.
func (c *compareCommand) write(comparison *compare.Comparison) (err error) {
	writers := map[outputFormat]func(io.Writer) error{
		formatTable: comparison.WriteTable, formatCSV: comparison.WriteCSV, formatJSON: comparison.WriteJSON, formatHTML: comparison.WritePage,
	}
	for _, d := range c.output.destinations {
		err = errors.Join(err, d.write(writers[d.format]))
	}
	return err
}
