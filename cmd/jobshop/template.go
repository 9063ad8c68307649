package main

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/jobshop-operator/jobshop/internal/format"
)

const defaultTemplate = "orders.xlsx"

func newTemplateCommand() *cobra.Command {
	var output string
	cmd := &cobra.Command{
		Use:   "template [FILE]",
		Short: "Write a workbook to fill in with orders",
		Long: `Write an Excel workbook with example orders, shifts, downtime and setups, to fill in and solve.
Without FILE it goes to standard output, or on a terminal to ` + defaultTemplate + `. It never replaces a file.`,
		Example: `  jobshop template orders.xlsx
  jobshop solve orders.xlsx --report plan.html`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) > 0 {
				output = args[0]
			} else if output == "" && term.IsTerminal(int(os.Stdout.Fd())) {
				output = defaultTemplate
			}
			return writeTemplate(output, cmd.Root().DisplayName())
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "the `file` to write, as FILE does")
	return cmd
}

func writeTemplate(path, program string) error {
	to := destination{format: formatXLSX}
	if path != stdinPath && path != string(formatXLSX) {
		to.path = path
	}
	if info, err := os.Stat(to.path); err == nil && info.Mode().IsRegular() && info.Size() > 0 {
		return fmt.Errorf("%s exists, and may hold your orders: name another file", path)
	}
	if err := to.check(); err != nil {
		return err
	}
	if err := to.write(format.WriteTemplate); err != nil {
		return err
	}
	if to.path != "" {
		tell(fmt.Sprintf("Wrote %s. Fill it in, then run: %s solve %[1]q --report plan.html", path, program))
	}
	return nil
}
