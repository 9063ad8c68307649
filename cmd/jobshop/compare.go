package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compare"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/format/result"
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

const comparedSeeds = 10

var comparisonFormats = []outputFormat{formatTable, formatCSV, formatJSON, formatHTML}

type compareCommand struct {
	reading    readFlags
	search     searchFlags
	output     outputFlags
	cluster    experimentFlags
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

Each run has one thread. Ctrl-C ends the runs, and compares the seeds that every algorithm has finished.

With --cluster, pods make the runs, and after Ctrl-C the same command picks up again.

Without --algorithms, the files are results or comparisons in JSON, and nothing is run. Write
LABEL=FILE to tell apart the results of one algorithm.`,
		Example: `  # A table, every run as CSV, and a page with box plots and convergence curves
  jobshop compare mk*.fjs --algorithms memetic,ega,genace --seeds 20 --time-limit 2s -o runs.csv -o runs.html

  # Does a parameter matter? Equal generations make the runs repeatable
  jobshop compare la21.jsp --algorithms hga,hga:localSearch=false --iterations 100

  # In a cluster, 50 pods at a time; and then remove it all
  jobshop compare mk*.fjs --algorithms memetic,ega --cluster --name trial --parallelism 50 -o runs.json
  jobshop compare --cluster --name trial --delete

  # Results that solve or get has stored
  jobshop compare mk01-memetic.json small=mk01-ega-50.json large=mk01-ega-500.json`,
		Args: func(cmd *cobra.Command, args []string) error {
			if c.cluster.remove {
				return takes()(cmd, args)
			}
			return takes("FILE")(cmd, args[:min(1, len(args))])
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			if c.cluster.enabled && cmd.Flags().Changed("threads") {
				return usageError(errors.New("--threads is for this machine; in a cluster, --parallelism limits the pods"))
			}
			return c.run(cmd.Context(), args)
		},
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
	c.cluster.register(cmd)
	completes(cmd, "algorithms", algorithms)
	completes(cmd, "objectives", sweep.ObjectiveNames())
	completes(cmd, "output", comparisonFormats)
	return cmd
}

func (c *compareCommand) run(ctx context.Context, paths []string) error {
	if err := c.cluster.check(); err != nil {
		return err
	}
	if c.cluster.remove {
		return c.cluster.delete(ctx)
	}
	if len(c.algorithms) == 0 {
		return c.compareStored(paths)
	}
	if err := cmp.Or(c.checkFlags(paths), onlyOneStdin(paths...), c.output.check(paths...)); err != nil {
		return err
	}
	experiment := &compare.Experiment{Algorithms: c.algorithms, FirstSeed: c.search.firstSeed, Seeds: int(c.search.seeds)}
	var problems []comparedProblem
	for _, path := range paths {
		ofFile, err := c.prepare(path)
		if err != nil {
			return err
		}
		instance := compare.Instance{Name: shortestName(path, paths)}
		for i := range ofFile {
			instance.Tasks = append(instance.Tasks, ofFile[i].task)
		}
		experiment.Instances = append(experiment.Instances, instance)
		if c.cluster.enabled {
			problems = append(problems, ofFile...)
		}
	}

	ctx, stop := untilInterrupted(ctx)
	defer stop()
	var comparison *compare.Comparison
	var err error
	if c.cluster.enabled {
		comparison, err = c.cluster.run(ctx, experiment, problems, c.reading.quiet)
	} else {
		comparison, err = c.runHere(ctx, experiment)
	}
	if err != nil {
		return err
	}
	return c.write(comparison)
}

func (c *compareCommand) runHere(ctx context.Context, experiment *compare.Experiment) (*compare.Comparison, error) {
	hide := newProgress(c.reading.quiet).follow(func() (float64, string) {
		finished, total := experiment.Progress()
		return float64(finished) / float64(total), fmt.Sprintf("runs %d/%d", finished, total)
	})
	comparison, err := experiment.Run(ctx, c.threads)
	hide()
	switch {
	case errors.Is(err, compare.ErrNothingFinished):
		return nil, exitError{fmt.Errorf("interrupted: %w", err), exitInterrupted}
	case err != nil:
		return nil, exitError{err, exitWrongResult}
	case ctx.Err() != nil:
		c.reading.note([]string{"interrupted; these are the seeds that every algorithm has finished"})
	}
	return comparison, nil
}

// compareStored runs nothing. Its arguments are results, each with a label if it needs one, and comparisons.
func (c *compareCommand) compareStored(arguments []string) error {
	noAlgorithms := usageError(fmt.Errorf("--algorithms: name those to compare, from %s; or give stored results", listed(algorithms)))
	if c.cluster.enabled || c.search.flags.firstGiven() != "" {
		return noAlgorithms
	}
	labels, paths := make([]string, len(arguments)), make([]string, len(arguments))
	for i, argument := range arguments {
		labels[i], paths[i] = cutLabel(argument)
	}
	if err := cmp.Or(onlyOneStdin(paths...), c.output.check(paths...)); err != nil {
		return err
	}
	files := make([]*compare.Stored, len(paths))
	for i, path := range paths {
		data, err := readFile(path, result.MaxBytes)
		if err != nil {
			return err
		}
		files[i], err = compare.ReadStored(path, labels[i], data)
		if i == 0 && errors.Is(err, compare.ErrNotStored) {
			return usageError(fmt.Errorf("%w\n%s: %w", noAlgorithms, path, err))
		}
		if err != nil {
			return badInput(path, err)
		}
	}
	comparison, err := compare.Merge(files)
	if err != nil {
		return exitError{err, exitBadInput}
	}
	return c.write(comparison)
}

// cutLabel reads LABEL=FILE, unless a file has that whole name. A label may hold further signs, as in ega:population=50.
func cutLabel(argument string) (label, path string) {
	at := strings.LastIndex(argument, "=")
	if _, err := os.Stat(argument); err == nil || at < 1 {
		return "", argument
	}
	return argument[:at], argument[at+1:]
}

func (c *compareCommand) checkFlags(paths []string) error {
	if c.threads < 1 || c.threads > maxThreads {
		return usageError(fmt.Errorf("--threads: %d is not between 1 and %d", c.threads, maxThreads))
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

// prepare returns a file's problem for each algorithm, all under one budget.
func (c *compareCommand) prepare(path string) ([]comparedProblem, error) {
	file, err := c.reading.readWhole(path)
	if err != nil {
		return nil, err
	}
	// All that could cut seeds short, or tie them to each other, stays behind.
	given := &file.problem.Spec
	spec := v1alpha1.ScheduleProblemSpec{
		Instance: given.Instance, Objectives: given.Objectives, Lexicographic: given.Lexicographic, JustInTime: given.JustInTime,
		Stop: given.Stop, Replan: given.Replan, Pod: given.Pod, Job: given.Job,
	}
	spec.Stop.OnFirstHit = false
	if err := c.search.apply(&spec, path); err != nil {
		return nil, err
	}
	spec.Seeds, spec.FirstSeed = &c.search.seeds, &c.search.firstSeed
	if spec.Stop.TimeLimit == nil && spec.Stop.Iterations == nil {
		spec.Stop.TimeLimit = &metav1.Duration{Duration: search.DefaultTimeLimit}
	}
	problems := make([]comparedProblem, len(c.algorithms))
	for i, text := range c.algorithms {
		if spec.Algorithm, err = parseAlgorithm(text); err != nil {
			return nil, usageError(fmt.Errorf("--algorithms: %w", err))
		}
		task, err := sweep.Prepare(compile.Input{Spec: spec, File: file.entry}, compile.Limits{})
		if err != nil {
			return nil, badInput(path, err)
		}
		problems[i] = comparedProblem{file, spec, task}
	}
	c.reading.note(problems[0].task.Notes)
	return problems, nil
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
