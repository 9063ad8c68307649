package main

import "github.com/spf13/cobra"

func newReportCommand() *cobra.Command {
	var (
		flags  resultFlags
		point  pointFlags
		output outputFlags
	)
	cmd := &cobra.Command{
		Use:   "report FILE RESULT",
		Short: "Turn a result into a Gantt chart, or any other format",
		Long: `Verify a result and write it as one self-contained HTML page, or in any other format.
--point and --alternative pick another schedule from its Pareto set.`,
		Example: `  jobshop report orders.xlsx plan.json -o plan.html

  # List the Pareto set, then take its third point as work lists
  jobshop report orders.xlsx plan.json -o table
  jobshop report orders.xlsx plan.json --point 3 -o work-lists.xlsx

  # Another schedule with the same values
  jobshop report orders.xlsx plan.json --point 3 --alternative 1 -o csv`,
		Args: takes("FILE", "RESULT"),
		RunE: func(_ *cobra.Command, args []string) error {
			if err := output.check(args...); err != nil {
				return err
			}
			result, err := flags.load(args[0], args[1])
			if err != nil {
				return err
			}
			if result, err = point.selectFrom(result); err != nil {
				return err
			}
			return output.writeWith(result.Write)
		},
	}
	output.register(cmd, formatHTML)
	point.register(cmd)
	flags.register(cmd)
	return cmd
}
