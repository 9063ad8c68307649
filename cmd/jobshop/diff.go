package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/jobshop-operator/jobshop"
)

var diffFormats = []outputFormat{formatTable, formatJSON, formatXLSX, formatHTML}

type diffCommand struct {
	reading readFlags
	output  outputFlags
}

func newDiffCommand() *cobra.Command {
	c := &diffCommand{}
	cmd := &cobra.Command{
		Use:   "diff FILE BEFORE AFTER",
		Short: "Show two plans side by side",
		Long: `Show what differs between two plans: the objectives, each order's end, and what moved.

BEFORE and AFTER are results. They may have been made for different versions of the shop, so neither
is verified. FILE gives the clock, and the due dates and weights by which both are measured.`,
		Example: `  jobshop diff orders.xlsx plan.json what-if.json
  jobshop diff orders.xlsx monday.xlsx tuesday.xlsx -o changes.xlsx -o changes.html`,
		Args: takes("FILE", "BEFORE", "AFTER"),
		RunE: func(_ *cobra.Command, args []string) error { return c.run(args[0], args[1], args[2]) },
	}
	c.output.formats, c.output.fallback = diffFormats, formatTable
	cmd.Flags().StringArrayVarP(&c.output.outputs, "output", "o", nil,
		"a `format` to print ("+listed(diffFormats)+"), or a file to write; may be repeated (default table)")
	completes(cmd, "output", diffFormats)
	c.reading.register(cmd)
	return cmd
}

func (c *diffCommand) run(path, beforePath, afterPath string) error {
	if err := onlyOneStdin(path, beforePath, afterPath); err != nil {
		return err
	}
	if err := c.output.check(path, beforePath, afterPath); err != nil {
		return err
	}
	name, spec, err := c.reading.readSpec(path)
	if err != nil {
		return err
	}
	before, err := readResult(beforePath)
	if err != nil {
		return err
	}
	after, err := readResult(afterPath)
	if err != nil {
		return err
	}
	difference, err := jobshop.Diff(spec, before, after)
	if err != nil {
		return badInput(path, err)
	}
	difference.Name = name
	return c.output.writeWith(func(w io.Writer, format jobshop.Format) error {
		return jobshop.WriteDiff(w, difference, format)
	})
}
