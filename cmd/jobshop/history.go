package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/report"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

// shownHashLength is enough of an instance's hash to tell one export from the next.
const shownHashLength = 12

var historyFormats = []outputFormat{formatTable, formatJSON}

type historyCommand struct {
	kube   kubeFlags
	output string
}

func newHistoryCommand() *cobra.Command {
	c := &historyCommand{}
	cmd := &cobra.Command{
		Use:   "history NAME",
		Short: "List the plans that a cluster keeps for a problem",
		Long: `List a ScheduleProblem's last plan and those before it, as far as spec.historyLimit keeps them.
get --revision fetches one, and submit --replan revision:N continues from it.`,
		Example: `  jobshop history plant
  jobshop get plant --revision 6 -o monday.xlsx
  jobshop submit orders.csv --name plant --replan revision:6 --now latest`,
		Args:              takes("NAME"),
		ValidArgsFunction: c.kube.completeName,
		RunE:              func(cmd *cobra.Command, args []string) error { return c.run(cmd.Context(), args[0]) },
	}
	registerOutput(cmd, &c.output, historyFormats)
	c.kube.registerCluster(cmd)
	return cmd
}

func (c *historyCommand) run(ctx context.Context, name string) error {
	to, err := checkedDestination(c.output, historyFormats)
	if err != nil {
		return err
	}
	client, err := c.kube.connect("")
	if err != nil {
		return err
	}
	problem, err := client.Problem(ctx, withoutKind(name))
	if err != nil {
		return err
	}
	origins := []v1alpha1.PlanOrigin{}
	for _, plan := range problem.Status.Plans() {
		origins = append(origins, plan.PlanOrigin)
	}
	if len(origins) == 0 {
		tell(fmt.Sprintf("Note: %s has no plan yet", problem.Name))
	}
	return to.write(func(w io.Writer) error {
		if to.format == formatTable {
			return writeHistory(w, origins)
		}
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(origins)
	})
}

func writeHistory(w io.Writer, origins []v1alpha1.PlanOrigin) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "REVISION\tSOLVED\tNOW\tOPERATIONS\tOBJECTIVE\tINSTANCE")
	for _, origin := range origins {
		if origin.SolvedAt == nil || origin.Value == nil {
			// A release without a history recorded none of this.
			fmt.Fprintf(table, "%d\t-\t-\t-\t-\t-\n", origin.Revision)
			continue
		}
		fmt.Fprintf(table, "%d\t%s\t%s\t%d\t%s %s\t%.*s\n",
			origin.Revision, origin.SolvedAt.Local().Format(time.RFC3339), report.Printable(cmp.Or(origin.Now, "-")),
			origin.Operations, origin.Objective, sweep.Number(*origin.Value),
			shownHashLength, report.Printable(origin.InstanceHash))
	}
	return table.Flush()
}
