package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/jobshop-operator/jobshop/internal/format"
	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/report"
)

var inspectFormats = []outputFormat{formatTable, formatJSON}

type inspectCommand struct {
	reading     readFlags
	output      string
	mappingPath string
	ask         bool
}

func newInspectCommand() *cobra.Command {
	c := &inspectCommand{}
	cmd := &cobra.Command{
		Use:   "inspect FILE",
		Short: "Show how a table is read",
		Long: `Show each sheet and column of a table with its role, unit and a sample value, the rows that are left
out, and the totals. A file that is refused is shown as far as it was understood. --save-mapping keeps the flags for
the next file of the same shape, with an open line for each question that the file raises. --ask walks through those
questions and saves the answers.`,
		Example: `  jobshop inspect export.xlsx
  jobshop inspect export.xlsx --ask --save-mapping erp.yaml
  jobshop inspect export.xlsx --column 'time-per-piece=Run time' --save-mapping erp.yaml
  jobshop solve next-export.xlsx --mapping erp.yaml`,
		Args: takes("FILE"),
		RunE: func(_ *cobra.Command, args []string) error { return c.run(args[0]) },
	}
	registerOutput(cmd, &c.output, inspectFormats)
	cmd.Flags().StringVar(&c.mappingPath, "save-mapping", "",
		"write the mapping to a YAML `file`, for --mapping or spec.instance.mapping")
	cmd.Flags().BoolVar(&c.ask, "ask", false,
		"ask the file's questions one by one, and save the answers: to --save-mapping, --mapping or FILE's name with "+
			".mapping.yaml")
	c.reading.register(cmd)
	return cmd
}

func (c *inspectCommand) run(path string) error {
	to, err := checkedDestination(c.output, inspectFormats, path)
	if err != nil {
		return err
	}
	if err := c.chooseMappingPath(path); err != nil {
		return err
	}
	mappingFile := destination{format: formatYAML, path: c.mappingPath}
	if err := mappingFile.check(path); err != nil {
		return err
	}
	data, options, err := c.reading.load(path)
	if err != nil {
		return err
	}
	document, refusal := format.Inspect(data, options)
	if c.ask {
		document, refusal = newInterview(os.Stdin, data, options).run(document, refusal)
	}
	if document.Inspection == nil && refusal != nil {
		return badInput(path, refusal)
	}
	inspection := cmp.Or(document.Inspection, &format.Inspection{})
	err = to.write(func(w io.Writer) error {
		if to.format == formatJSON {
			encoder := json.NewEncoder(w)
			encoder.SetIndent("", "  ")
			return encoder.Encode(inspected{document.Format, inspection, document.Questions, document.Notes})
		}
		_, err := io.WriteString(w, describeReading(document))
		return err
	})
	if to.format != formatJSON {
		c.reading.note(document.Notes)
	}
	// Answers are kept even if the file is then refused for something else.
	if err == nil && c.mappingPath != "" && (refusal == nil || c.ask || len(document.Questions) > 0) {
		err = c.save(mappingFile, inspection, document.Questions)
	}
	if err == nil && refusal != nil {
		return badInput(path, refusal)
	}
	return err
}

// chooseMappingPath finds a place for the answers of --ask, which replaces no file that the user has not named.
func (c *inspectCommand) chooseMappingPath(path string) error {
	switch {
	case !c.ask:
	case path == stdinPath || c.reading.mapping == stdinPath:
		return usageError(errors.New("--ask reads the answers from standard input, so no file can be read from there"))
	case c.mappingPath != "" || c.reading.mapping != "":
		c.mappingPath = cmp.Or(c.mappingPath, c.reading.mapping)
	default:
		c.mappingPath = nameAfter(path) + ".mapping.yaml"
		if _, err := os.Stat(c.mappingPath); err == nil {
			return usageError(
				fmt.Errorf("%[1]s exists: add to it with --mapping %[1]s, or give --save-mapping", c.mappingPath),
			)
		}
	}
	return nil
}

func (c *inspectCommand) save(to destination, inspection *format.Inspection, open []*input.Question) error {
	err := to.write(func(w io.Writer) error { return input.WriteMapping(w, inspection.Mapping, open) })
	switch {
	case err != nil:
	case len(open) > 0:
		tell(
			fmt.Sprintf("Saved %[1]s with %[2]s to fill in; then give --mapping %[1]s", to.path,
				input.Count(len(open), "open line")),
		)
	case c.ask:
		tell(fmt.Sprintf("Saved %[1]s; give --mapping %[1]s with this file and the next", to.path))
	}
	return err
}

// inspected is the JSON output.
type inspected struct {
	Format format.Format `json:"format"`
	*format.Inspection
	Questions []*input.Question `json:"questions,omitempty"`
	Notes     []string          `json:"notes,omitempty"`
}

func describeReading(document *format.Document) string {
	if document.Inspection == nil {
		jobs, operations := document.Problem.Spec.Instance.Jobs, 0
		for _, job := range jobs {
			operations += len(job.Operations)
		}
		return fmt.Sprintf("The file is no table, and was read as %s: %s, %s spelled out.\n", document.Format,
			input.Count(len(jobs), "order"), input.Count(operations, "operation"))
	}
	var text strings.Builder
	for _, sheet := range document.Inspection.Sheets {
		describeSheet(&text, sheet)
	}
	if totals := document.Inspection.Totals; totals != nil {
		fmt.Fprintf(
			&text,
			"%s\n  Rows that begin an operation or a route: %d; that add an alternative: %d; that only name an "+
				"order: %d; left out: %d\n",
			totals,
			totals.OperationRows,
			totals.AlternativeRows,
			totals.JobRows,
			totals.RowsLeftOut,
		)
	}
	return text.String()
}

func describeSheet(text *strings.Builder, sheet input.SheetInspection) {
	name := "Table"
	if sheet.Name != "" {
		name = "Sheet " + input.Quote(sheet.Name)
	}
	fmt.Fprintf(text, "%s: %s (%s)\n", name, sheet.Role, sheet.Why)
	var columns [][]string
	for _, c := range sheet.Columns {
		columns = append(columns, []string{c.Letter, shortened(c.Header), c.Role, c.Unit, shortened(c.Sample), c.Why})
	}
	if columns != nil {
		text.WriteString(report.Table([]string{"", "Header", "Role", "Unit", "Sample", "Why"}, columns))
	}
	var reasons []string
	rows := map[string][]int{}
	for _, row := range sheet.LeftOut {
		if rows[row.Reason] == nil {
			reasons = append(reasons, row.Reason)
		}
		rows[row.Reason] = append(rows[row.Reason], row.Row)
	}
	for _, reason := range reasons {
		fmt.Fprintf(text, "  Rows left out (%s): %s\n", reason, rowRanges(rows[reason]))
	}
	text.WriteString("\n")
}

func shortened(text string) string {
	const longest = 32
	if letters := []rune(text); len(letters) > longest {
		return string(letters[:longest-1]) + "…"
	}
	return text
}

// rowRanges writes ascending numbers as "2-5, 9".
func rowRanges(numbers []int) string {
	const mostRanges = 40
	var ranges []string
	for first := 0; first < len(numbers); {
		if len(ranges) == mostRanges {
			return fmt.Sprintf("%s and %d more, which -o json lists", strings.Join(ranges, ", "), len(numbers)-first)
		}
		last := first
		for last+1 < len(numbers) && numbers[last+1] <= numbers[last]+1 {
			last++
		}
		text := strconv.Itoa(numbers[first])
		if numbers[last] > numbers[first] {
			text += "-" + strconv.Itoa(numbers[last])
		}
		ranges, first = append(ranges, text), last+1
	}
	return strings.Join(ranges, ", ")
}
