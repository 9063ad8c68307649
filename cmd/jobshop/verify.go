package main

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/jobshop-operator/jobshop"
	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// resultFlags read the arguments FILE and RESULT.
type resultFlags struct {
	reading readFlags
	replan  replanFlags
}

func (f *resultFlags) register(cmd *cobra.Command) {
	f.replan.register(cmd)
	f.reading.register(cmd)
}

// load returns the verified result.
func (f *resultFlags) load(path, resultPath string) (*jobshop.Result, error) {
	if err := onlyOneStdin(path, resultPath, f.replan.earlier); err != nil {
		return nil, err
	}
	name, spec, err := f.reading.readSpec(path)
	if err != nil {
		return nil, err
	}
	claimed, err := readResult(resultPath)
	if err != nil {
		return nil, err
	}
	if claimed.ReplannedAt != nil {
		spec.Replan = cmp.Or(spec.Replan, &v1alpha1.Replan{})
		spec.Replan.Now = *claimed.ReplannedAt
	}
	earlier, err := f.replan.read(spec)
	if err != nil {
		return nil, err
	}
	result, err := jobshop.Verify(spec, claimed, jobshop.VerifyOptions{Earlier: earlier})
	if errors.Is(err, jobshop.ErrWrongResult) {
		return nil, exitError{inFile(resultPath, err), exitWrongResult}
	}
	if err != nil {
		return nil, badInput(path, err)
	}
	result.Name = name
	return result, nil
}

func newVerifyCommand() *cobra.Command {
	var flags resultFlags
	cmd := &cobra.Command{
		Use:   "verify FILE RESULT",
		Short: "Check a result against its instance",
		Long: `Check that every schedule in a result keeps every rule of the instance, and that the values and
the instance hash it claims are right. Lists the broken rules and exits with 4 where they are not.

RESULT is JSON or YAML from solve or get, a problem as kubectl prints it, or a plan's workbook or CSV.`,
		Example: `  jobshop verify orders.xlsx plan.json
  jobshop verify orders.xlsx edited-by-hand.csv
  kubectl get scheduleproblem week-12 -o yaml | jobshop verify week-12.yaml -

  # Also check that a new plan kept what had started in the old one
  jobshop verify orders.xlsx new-plan.json --replan plan.json`,
		Args: takes("FILE", "RESULT"),
		RunE: func(_ *cobra.Command, args []string) error {
			result, err := flags.load(args[0], args[1])
			if err != nil {
				return err
			}
			_, err = fmt.Println(result)
			return err
		},
	}
	flags.register(cmd)
	return cmd
}
