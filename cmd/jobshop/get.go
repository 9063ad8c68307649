package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/cluster"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

type getCommand struct {
	kube   kubeFlags
	point  pointFlags
	output outputFlags
	quiet  bool
	// revision is 0 for the present result.
	revision int32
}

func newGetCommand() *cobra.Command {
	c := &getCommand{}
	cmd := &cobra.Command{
		Use:   "get NAME",
		Short: "Fetch a problem's result from a cluster",
		Long: `Fetch a ScheduleProblem's schedule, however large, or any point of its Pareto set, in any format.
While the seeds still run, it is the best so far. After an edit that is refused or held up, it is
the last good plan, and a note says that it is stale.`,
		Example: `  jobshop get week-12
  jobshop get week-12 --wait --report plan.html
  jobshop get week-12 -n planning --point 2 -o csv
  jobshop get week-12 --revision 6 -o monday.xlsx`,
		Args:              takes("NAME"),
		ValidArgsFunction: c.kube.completeName,
		RunE: func(cmd *cobra.Command, args []string) error {
			if cmd.Flags().Changed("revision") && c.revision < 1 {
				return usageError(fmt.Errorf("--revision: %d is less than 1", c.revision))
			}
			return c.run(cmd.Context(), args[0])
		},
	}
	cmd.Flags().Int32Var(&c.revision, "revision", 0, "fetch the plan with this `number`, as history lists it")
	c.output.register(cmd, formatTable)
	c.point.register(cmd)
	registerQuiet(cmd, &c.quiet)
	c.kube.register(cmd)
	return cmd
}

func (c *getCommand) run(ctx context.Context, name string) error {
	if err := c.output.check(); err != nil {
		return err
	}
	client, err := c.kube.connect("")
	if err != nil {
		return err
	}
	problem, err := client.Problem(ctx, withoutKind(name))
	if err == nil && c.kube.waits() {
		problem, err = c.kube.await(ctx, client, problem, c.quiet)
	}
	if err != nil {
		return err
	}
	result, err := c.fetch(ctx, client, problem)
	if err != nil {
		return withExitCode(err)
	}
	(&readFlags{quiet: c.quiet}).note(result.Status.Warnings)
	if err := c.point.apply(result); err != nil {
		return err
	}
	return c.output.write(problem.Name, result)
}

// fetch says where the result is not the finished one for the present spec.
func (c *getCommand) fetch(
	ctx context.Context, client *cluster.Client, problem *v1alpha1.ScheduleProblem,
) (*sweep.Result, error) {
	if c.revision > 0 {
		return client.FetchRevision(ctx, problem, c.revision)
	}
	result, err := client.Fetch(ctx, problem)
	if err != nil {
		return nil, err
	}
	switch state := cluster.StateOf(problem); {
	case cluster.Stale(problem):
		tell(fmt.Sprintf("Note: this plan is stale: it is the last good one, for an earlier spec of %s. The present spec has none (%s: %s)",
			problem.Name, state.Reason, state.Message))
	case c.quiet || state.Ready:
	case state.Status == nil:
		tell(fmt.Sprintf("Note: the spec of %s has changed; this is the result for the earlier one", problem.Name))
	default:
		tell(fmt.Sprintf("Note: %s is not ready (%s: %s); this is the best schedule so far", problem.Name, state.Reason, state.Message))
	}
	return result, nil
}
