// Command jobshop schedules job shops on this machine or in a cluster. Named kubectl-jobshop, it is a kubectl plugin.
package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"
	_ "time/tzdata" // Shifts must come out right on a machine without zone files.

	"github.com/spf13/cobra"

	"github.com/jobshop-operator/jobshop/internal/report"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

// The exit codes.
const (
	exitFailure     = 1
	exitUsage       = 2
	exitBadInput    = 3
	exitWrongResult = 4
	exitNoSchedule  = 5
	exitInterrupted = 130
)

// exitError is an error with an exit code other than exitFailure.
type exitError struct {
	error
	code int
}

func (e exitError) Unwrap() error { return e.error }

// began is where the time limit counts from.
var began = time.Now()

func main() {
	name, arguments := invocation(os.Args)
	root := newRootCommand(name)
	root.SetArgs(arguments)

	// Whatever fails before a command runs is a fault of the command line.
	code := exitUsage
	root.PersistentPreRun = func(*cobra.Command, []string) { code = exitFailure }
	cmd, err := root.ExecuteC()
	if err == nil {
		return
	}
	if coded, ok := errors.AsType[exitError](err); ok {
		code = coded.code
	}
	tell("Error: " + err.Error())
	if code == exitUsage {
		tell(fmt.Sprintf("Run '%s --help' for usage.", cmd.CommandPath()))
	}
	os.Exit(code)
}

// invocation returns what the user calls the program, and its arguments. kubectl completes a plugin's arguments
// by running kubectl_complete-PLUGIN.
func invocation(argv []string) (name string, arguments []string) {
	switch program := filepath.Base(argv[0]); {
	case strings.HasPrefix(program, "kubectl_complete-"):
		return "kubectl jobshop", append([]string{cobra.ShellCompRequestCmd}, argv[1:]...)
	case strings.HasPrefix(program, "kubectl-"):
		return "kubectl jobshop", argv[1:]
	default:
		return "jobshop", argv[1:]
	}
}

func newRootCommand(name string) *cobra.Command {
	root := &cobra.Command{
		Use:   "jobshop",
		Short: "Schedule job shops, on this machine or in a cluster",
		Long: `Schedule job shops and flexible job shops, on this machine or in a Kubernetes cluster.

FILE is a ScheduleProblem manifest, a workbook or CSV of orders, or a benchmark file. RESULT is
what solve or get wrote as JSON, YAML, CSV or a workbook. Either may be - for standard input.

Exit codes: 0 done, 1 failure, 2 wrong usage, 3 bad or impossible input, 4 wrong result,
5 no schedule found, 130 interrupted without a result.`,
		Example: `  jobshop template orders.xlsx
  jobshop solve orders.xlsx --report plan.html
  jobshop submit orders.xlsx --seeds 200 --wait`,
		Version:       sweep.Version(),
		Annotations:   map[string]string{cobra.CommandDisplayNameAnnotation: name},
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	cobra.EnableCommandSorting = false
	groupFlagsInHelp(root)
	root.AddCommand(
		newSolveCommand(), newVerifyCommand(), newExplainCommand(), newDiffCommand(), newReportCommand(),
		newInspectCommand(), newConvertCommand(), newTemplateCommand(), newCompareCommand(),
		newSubmitCommand(), newGetCommand(), newHistoryCommand(), newVersionCommand(),
	)
	for _, cmd := range append(root.Commands(), root) {
		cmd.Example = strings.ReplaceAll(cmd.Example, "  jobshop ", "  "+name+" ")
	}
	return root
}

func newVersionCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "version",
		Short:   "Print the version",
		Example: "  jobshop version",
		Args:    takes(),
		RunE: func(*cobra.Command, []string) error {
			_, err := fmt.Println("jobshop version", sweep.Version())
			return err
		},
	}
}

// takes accepts exactly the named arguments.
func takes(names ...string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return fmt.Errorf("missing %s", strings.Join(names[len(args):], " and "))
		case len(args) > len(names):
			return fmt.Errorf("unexpected argument %q", args[len(names)])
		}
		return nil
	}
}

// completes offers fixed values for a flag.
func completes[S ~string](cmd *cobra.Command, flag string, values []S) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(asStrings(values), cobra.ShellCompDirectiveNoFileComp)))
}

func asStrings[S ~string](values []S) []string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = string(value)
	}
	return texts
}

func listed[S ~string](values []S) string {
	return strings.Join(asStrings(values), ", ")
}

func usageError(err error) error {
	return exitError{err, exitUsage}
}

// tell writes to standard error. The message may quote a file, whose control characters must not reach a terminal.
func tell(message string) {
	for line := range strings.SplitSeq(strings.TrimRight(message, "\n"), "\n") {
		fmt.Fprintln(os.Stderr, report.Printable(strings.ReplaceAll(line, "\t", "  ")))
	}
}
