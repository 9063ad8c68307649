package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/sweep"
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

// load returns the problem's name and the verified result.
func (f *resultFlags) load(path, resultPath string) (string, *sweep.Result, error) {
	if err := onlyOneStdin(path, resultPath, f.replan.earlier); err != nil {
		return "", nil, err
	}
	problem, in, err := f.reading.readInput(path)
	if err != nil {
		return "", nil, err
	}
	claimed, err := readResult(resultPath)
	if err != nil {
		return "", nil, err
	}
	if claimed.ReplannedAt != nil {
		in.Spec.Replan = &v1alpha1.Replan{Now: *claimed.ReplannedAt}
	}
	if err := f.replan.apply(&in); err != nil {
		return "", nil, err
	}
	result, err := sweep.Check(in, claimed)
	if errors.Is(err, sweep.ErrWrongResult) {
		return "", nil, exitError{inFile(resultPath, err), exitWrongResult}
	}
	if err != nil {
		return "", nil, badInput(path, err)
	}
	f.reading.note(result.Task.Notes)
	return problem.Name, result, nil
}

func newVerifyCommand() *cobra.Command {
	var flags resultFlags
	cmd := &cobra.Command{
		Use:   "verify FILE RESULT",
		Short: "Check a result against its instance",
		Long: `Check that every schedule in a result keeps every rule of the instance, and that the values and
the instance hash it claims are right. Exits with 4 where they are not.

RESULT is JSON or YAML from solve or get, a problem as kubectl prints it, or a schedule in CSV.`,
		Example: `  jobshop verify orders.xlsx plan.json
  jobshop verify orders.xlsx edited-by-hand.csv
  kubectl get scheduleproblem week-12 -o yaml | jobshop verify week-12.yaml -

  # Also check that a new plan kept what had started in the old one
  jobshop verify orders.xlsx new-plan.json --replan plan.json`,
		Args: takes("FILE", "RESULT"),
		RunE: func(_ *cobra.Command, args []string) error {
			_, result, err := flags.load(args[0], args[1])
			if err != nil {
				return err
			}
			_, err = fmt.Println(verdict(result))
			return err
		},
	}
	flags.register(cmd)
	return cmd
}

func verdict(result *sweep.Result) string {
	p := result.Task.Problem
	values := objective.Measure(p, result.Schedule)
	text := fmt.Sprintf("The schedule is valid: %d operations, makespan %s", len(p.Ops), sweep.Number(*result.Status.BestMakespan))
	for _, o := range result.Task.Objectives {
		if o != objective.Makespan {
			text += fmt.Sprintf(", %s %s", o, sweep.Number(o.Units(p, values[o])))
		}
	}
	if started := countStarted(p); started > 0 {
		text += fmt.Sprintf(". It was replanned at %s: the %d operations that had started are taken as they ran", sweep.Number(p.Units(p.Now)), started)
	}
	others := 0
	for _, schedules := range result.Points {
		others += len(schedules)
	}
	if others > 1 {
		return fmt.Sprintf("%s. The %d schedules of the Pareto set are valid too.", text, others)
	}
	return text + "."
}

func countStarted(p *shop.Problem) int {
	started := 0
	for op := range p.Ops {
		if p.Ops[op].Started {
			started++
		}
	}
	return started
}
