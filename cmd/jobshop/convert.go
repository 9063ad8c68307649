package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/format"
)

var manifestFormats = []outputFormat{formatYAML, formatJSON}

type convertCommand struct {
	reading readFlags
	search  searchFlags
	output  string
}

func newConvertCommand() *cobra.Command {
	c := &convertCommand{}
	cmd := &cobra.Command{
		Use:   "convert FILE",
		Short: "Print the manifest for any file that jobshop reads",
		Long:  "Check a file, and print it as a ScheduleProblem manifest with its jobs spelled out.",
		Example: `  jobshop convert orders.xlsx -o orders.yaml
  jobshop convert mk01.fjs --seeds 8 --time-limit 30s | kubectl apply --server-side -f -`,
		Args: takes("FILE"),
		RunE: func(_ *cobra.Command, args []string) error { return c.run(args[0]) },
	}
	registerOutput(cmd, &c.output, manifestFormats)
	c.search.register(cmd)
	c.reading.register(cmd)
	return cmd
}

func (c *convertCommand) run(path string) error {
	to, err := checkedDestination(c.output, manifestFormats, path)
	if err != nil {
		return err
	}
	problem, in, err := c.reading.readInput(path)
	if err != nil {
		return err
	}
	if err := c.search.apply(&problem.Spec, path); err != nil {
		return err
	}
	instance, notes, err := in.Resolve(compile.Limits{})
	if err != nil {
		return badInput(path, err)
	}
	c.reading.note(notes)
	if _, err := compile.Compile(instance, compile.Options{}); err != nil {
		return badInput(path, err)
	}
	problem.Spec.Instance = *instance
	return to.write(func(w io.Writer) error {
		if to.format == formatJSON {
			return format.WriteJSON(w, problem)
		}
		return format.WriteYAML(w, problem)
	})
}
