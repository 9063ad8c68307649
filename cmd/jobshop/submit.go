package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/cluster"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/format"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

type submitCommand struct {
	reading     readFlags
	search      searchFlags
	kube        kubeFlags
	output      outputFlags
	name        string
	parallelism int32
	seedsPerPod int32
	present     presentFlags
	past        pastFlags
	maxAge      durationValue
	force       bool
	// told holds the notes that were shown, which the cluster's warnings repeat.
	told []string
}

func newSubmitCommand() *cobra.Command {
	c := &submitCommand{}
	cmd := &cobra.Command{
		Use:   "submit FILE",
		Short: "Solve a file in a cluster, with its seeds spread over pods",
		Long: `Check a file, and apply it as a ScheduleProblem. A large instance goes into a ConfigMap, which is
deleted with the problem. Submitting under the same name again updates the problem, which keeps
its guard and its history, and its replanning unless a new instance needs a new --now.

--wait, -o and --report wait for the result and write it as solve does.`,
		Example: `  jobshop submit orders.xlsx --seeds 200 --wait
  jobshop submit orders.xlsx --name week-12 -n planning --time-limit 5m --report plan.html

  # Replan from the problem's last result
  jobshop submit orders.xlsx --name week-12 --now 2027-03-02T10:30 --wait

  # Each night: continue from the plan with the floor's actuals, unless the export was cut short
  jobshop submit orders.csv --name plant --replan plan.xlsx --now latest --max-vanished 25% -o new-plan.xlsx`,
		Args: takes("FILE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if cmd.Flags().Changed("parallelism") && c.parallelism < 1 {
				return usageError(fmt.Errorf("--parallelism: %d is less than 1", c.parallelism))
			}
			if cmd.Flags().Changed("seeds-per-pod") && c.seedsPerPod < 1 {
				return usageError(fmt.Errorf("--seeds-per-pod: %d is less than 1", c.seedsPerPod))
			}
			return c.run(cmd.Context(), args[0])
		},
	}
	cmd.Flags().StringVar(&c.name, "name", "", "the problem's `name` (default the manifest's, or else the file's)")
	cmd.Flags().Int32Var(&c.parallelism, "parallelism", 0, "the `number` of pods that may run at once (default all seeds)")
	cmd.Flags().Int32Var(&c.seedsPerPod, "seeds-per-pod", 0, "the `number` of seeds that a pod solves in turn (default 1, or more under a short time limit)")
	cmd.Flags().Var(&c.maxAge, "max-age", "refuse a FILE that was last written longer ago than this, such as 20h")
	cmd.Flags().BoolVar(&c.force, "force-conflicts", false, "take over fields that another tool has set")
	c.output.register(cmd, formatTable)
	c.search.register(cmd)
	c.present.define()
	c.past.register(c.present.flags)
	c.present.addTo(cmd)
	c.reading.register(cmd)
	c.kube.register(cmd)
	return cmd
}

func (c *submitCommand) run(ctx context.Context, path string) error {
	if err := errors.Join(onlyOneStdin(path, c.past.earlier), c.output.check(path)); err != nil {
		return err
	}
	submission, err := c.prepare(path)
	if err != nil {
		return err
	}
	client, err := c.kube.connect(submission.Problem.Namespace)
	if err != nil {
		return err
	}
	problem, err := client.Submit(ctx, submission)
	if err != nil {
		return withExitCode(err)
	}
	if problem.Spec.Replan != nil && submission.Problem.Spec.Replan == nil {
		c.reading.note([]string{problem.Name + " continues its earlier plan, as before; --afresh plans without one"})
	}
	applied := fmt.Sprintf("scheduleproblem.%s/%s submitted", v1alpha1.GroupVersion.Group, problem.Name)
	if !c.fetches() {
		_, err := fmt.Println(applied)
		return err
	}

	if !c.reading.quiet {
		tell(applied)
	}
	if problem, err = c.kube.await(ctx, client, problem, c.reading.quiet); err != nil {
		return err
	}
	result, err := client.Fetch(ctx, problem)
	if err != nil {
		return withExitCode(err)
	}
	told := func(warning string) bool { return slices.Contains(c.told, warning) }
	c.reading.note(slices.DeleteFunc(slices.Clone(result.Status.Warnings), told))
	return c.output.write(problem.Name, result)
}

// checkAge keeps yesterday's export from passing for today's when the ERP has dropped none.
func (c *submitCommand) checkAge(path string) error {
	if c.maxAge <= 0 {
		return nil
	}
	if path == stdinPath {
		return usageError(errors.New("--max-age needs a file, and cannot judge standard input"))
	}
	written, err := lastWritten(path)
	if err != nil {
		return badInput(path, err)
	}
	if age := time.Since(written); age > time.Duration(c.maxAge) {
		return badInput(path, fmt.Errorf("it was last written %v ago, and --max-age is %v",
			age.Round(time.Minute), time.Duration(c.maxAge)))
	}
	return nil
}

// lastWritten goes by a folder's newest table. The folder's own time changes with any file that comes or goes, and
// not when one is overwritten.
func lastWritten(path string) (time.Time, error) {
	info, err := os.Stat(path)
	if err != nil {
		return time.Time{}, withoutPath(err)
	}
	if info.IsDir() {
		return format.LastWritten(os.DirFS(path), format.DefaultMaxBytes)
	}
	return info.ModTime(), nil
}

func (c *submitCommand) prepare(path string) (cluster.Submission, error) {
	if err := c.checkAge(path); err != nil {
		return cluster.Submission{}, err
	}
	file, err := c.reading.read(path)
	if err != nil {
		return cluster.Submission{}, err
	}
	problem, spec := file.problem, &file.problem.Spec
	problem.Name = cmp.Or(c.name, problem.Name)
	if err := c.search.apply(spec, path); err != nil {
		return cluster.Submission{}, err
	}
	if c.parallelism > 0 {
		spec.Parallelism = &c.parallelism
	}
	if c.seedsPerPod > 0 {
		spec.SeedsPerPod = &c.seedsPerPod
	}
	if err := c.present.apply(spec); err != nil {
		return cluster.Submission{}, err
	}
	submission := cluster.Submission{Problem: problem, File: file.entry, Force: c.force}
	// Not even --quiet hides that a plan's past is dropped.
	submission.Warn = func(warning string) { tell("Warning: " + warning) }
	if err := c.past.apply(&submission); err != nil {
		return cluster.Submission{}, err
	}

	if spec.Instance.ConfigMapKeyRef == nil || file.entry != nil {
		if err := c.check(compile.Input{Spec: *spec, File: file.entry}); err != nil {
			return cluster.Submission{}, badInput(path, err)
		}
	}
	if file.selfContained != nil {
		submission.File = file.selfContained
	}
	return submission, nil
}

// check prepares an input as the cluster will. Only the cluster can judge one that continues its last plan, so such a
// one is read for its notes alone.
func (c *submitCommand) check(in compile.Input) error {
	replans := in.Spec.Replan != nil
	in.Spec.Replan = sweep.AtPresent(in.Spec.Replan, time.Now())
	c.reading.note(sweep.StartByNow(&in, compile.Limits{}))
	in.Spec.Replan = nil
	task, err := sweep.Prepare(in, compile.Limits{})
	if err == nil {
		c.reading.note(task.Notes)
		c.told = task.Notes
		if !c.fetches() {
			c.reading.note(task.Warnings)
		}
	}
	if replans {
		return nil
	}
	return err
}

// fetches reports whether the command goes on to the result, which brings the cluster's own warnings.
func (c *submitCommand) fetches() bool {
	return c.kube.waits() || c.output.given()
}
