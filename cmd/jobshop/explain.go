package main

import (
	"encoding/json"
	"io"

	"github.com/spf13/cobra"
	"sigs.k8s.io/yaml"

	"github.com/jobshop-operator/jobshop"
)

var explanationFormats = []outputFormat{formatTable, formatJSON, formatYAML}

type explainCommand struct {
	result resultFlags
	point  pointFlags
	jobs   []string
	output string
}

func newExplainCommand() *cobra.Command {
	c := &explainCommand{}
	cmd := &cobra.Command{
		Use:   "explain FILE RESULT [JOB...]",
		Short: "Say why an order is late, and why the makespan is no shorter",
		Long: `Follow the chain of waits behind the makespan, sum it by cause, and name the bottleneck. Time each
late order again, alone and without each of its waits, and name those that make it end later.
Given the names of jobs, explain those, late or not.`,
		Example: `  jobshop explain orders.xlsx plan.json
  jobshop explain orders.xlsx plan.json --job "Order 1042"`,
		Args: func(cmd *cobra.Command, args []string) error {
			return takes("FILE", "RESULT")(cmd, args[:min(2, len(args))])
		},
		RunE: func(_ *cobra.Command, args []string) error {
			return c.run(args[0], args[1], append(args[2:], c.jobs...))
		},
	}
	cmd.Flags().StringArrayVar(&c.jobs, "job", nil, "the `name` of a job to explain; may be repeated")
	registerOutput(cmd, &c.output, explanationFormats)
	c.point.register(cmd)
	c.result.register(cmd)
	return cmd
}

func (c *explainCommand) run(path, resultPath string, jobs []string) error {
	to, err := checkedDestination(c.output, explanationFormats, path, resultPath)
	if err != nil {
		return err
	}
	result, err := c.result.load(path, resultPath)
	if err != nil {
		return err
	}
	if result, err = c.point.selectFrom(result); err != nil {
		return err
	}
	explanation, err := jobshop.Explain(result, jobs...)
	if err != nil {
		return usageError(err)
	}
	return to.write(func(w io.Writer) error {
		if to.format == formatTable {
			return jobshop.WriteExplanation(w, result, jobs...)
		}
		data, err := json.MarshalIndent(explanation, "", "  ")
		if data = append(data, '\n'); err == nil && to.format == formatYAML {
			data, err = yaml.JSONToYAML(data)
		}
		if err == nil {
			_, err = w.Write(data)
		}
		return err
	})
}
