package compare

import (
	"cmp"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	resultfile "github.com/jobshop-operator/jobshop/internal/format/result"
	"github.com/jobshop-operator/jobshop/internal/report"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

// section is what the terminal and the page both show of an instance, or of all instances together.
type section struct {
	Title, Method string
	Tables        []table
	// Instance is nil in the section for all instances.
	Instance *InstanceResult
}

// table has words in its first Words columns, and numbers in the rest.
type table struct {
	Header []string
	Rows   [][]string
	Words  int
}

func (c *Comparison) sections() []section {
	var sections []section
	for i := range c.Instances {
		in := &c.Instances[i]
		sections = append(sections, section{
			Title: report.Printable(in.Name), Instance: in,
			Method: fmt.Sprintf("%s, %s. Lower bound %s.", in.objectiveLabel, in.effort(), figure(in.LowerBound)),
			Tables: append([]table{in.samplesTable()}, testsTable("Mann-Whitney test", in.Tests)...),
		})
	}
	if c.Standings == nil {
		return sections
	}
	standings := table{Header: []string{"Algorithm", "Mean rank", "First on"}, Words: 1}
	for _, s := range c.Standings {
		standings.Rows = append(standings.Rows, []string{s.Algorithm, fmt.Sprintf("%.2f", s.MeanRank), strconv.Itoa(s.Firsts)})
	}
	return append(sections, section{
		Title: "All " + count(len(c.Instances), "instance"), Method: "By the mean value on each.",
		Tables: append([]table{standings}, testsTable("Wilcoxon signed-rank test", c.Tests)...),
	})
}

// effort says how many runs each algorithm had, and of what budget.
func (in *InstanceResult) effort() string {
	fewest, most := math.MaxInt, 0
	for _, sample := range in.Samples {
		fewest, most = min(fewest, len(sample.Runs)), max(most, len(sample.Runs))
	}
	seeds := count(most, "seed")
	if fewest < most {
		seeds = fmt.Sprint(fewest, " to ", seeds)
	}
	if in.budget() == "" {
		return seeds + " each, under budgets that the results do not record"
	}
	return seeds + " of " + in.budget() + " each"
}

// budget is empty where it is not known.
func (in *InstanceResult) budget() string {
	var limits []string
	if in.Seconds > 0 {
		limits = append(limits, sweep.Number(in.Seconds)+" s")
	}
	if in.Iterations > 0 {
		limits = append(limits, count(int(in.Iterations), "generation"))
	}
	return strings.Join(limits, " or ")
}

func (in *InstanceResult) samplesTable() table {
	t := table{Header: []string{"Algorithm", "Best", "Mean", "Std. dev.", "Median", "Worst", "Seconds"}, Words: 1}
	anyFailed := slices.ContainsFunc(in.Samples, func(s Sample) bool { return len(s.found()) < len(s.Runs) })
	if anyFailed {
		t.Header = append(t.Header, "No schedule")
	}
	for _, sample := range in.Samples {
		row := []string{sample.Algorithm, "-", "-", "-", "-", "-"}
		if s := sample.Statistics; s != nil {
			row = append(row[:1], figure(s.Best), fmt.Sprintf("%.2f", s.Mean), fmt.Sprintf("%.2f", s.StandardDeviation), figure(s.Median), figure(s.Worst))
		}
		var seconds float64
		for _, run := range sample.Runs {
			seconds += run.Seconds
		}
		if row = append(row, fmt.Sprintf("%.2f", seconds/float64(len(sample.Runs)))); anyFailed {
			row = append(row, strconv.Itoa(len(sample.Runs)-len(sample.found())))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

// testsTable returns no table for one algorithm, and no adjusted p-values for two.
func testsTable(name string, tests []Test) []table {
	if len(tests) == 0 {
		return nil
	}
	t := table{Header: []string{name, fmt.Sprintf("Better at %g%%", 100*significance), "First wins", "p-value"}, Words: 2}
	if len(tests) > 1 {
		t.Header = append(t.Header, "Holm's p")
	}
	for _, test := range tests {
		row := []string{
			test.First + " vs " + test.Second, cmp.Or(test.Better, "undecided"), fmt.Sprintf("%.0f%%", 100*test.Wins),
			fmt.Sprintf("%.3g", test.P), fmt.Sprintf("%.3g", test.AdjustedP),
		}
		t.Rows = append(t.Rows, row[:len(t.Header)])
	}
	return []table{t}
}

// figure writes a value with the six decimals that a time may have, at most.
func figure(value float64) string {
	const millionths = 1e6
	whole, fraction := math.Modf(value)
	return sweep.Number(whole + math.Round(fraction*millionths)/millionths)
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// WriteTable writes the statistics and tests for a terminal.
func (c *Comparison) WriteTable(w io.Writer) error {
	var blocks []string
	for _, s := range c.sections() {
		blocks = append(blocks, s.Title+": "+s.Method+"\n")
		for _, t := range s.Tables {
			var numeric []int
			for column := t.Words; column < len(t.Header); column++ {
				numeric = append(numeric, column)
			}
			blocks = append(blocks, report.Table(t.Header, t.Rows, numeric...))
		}
	}
	_, err := io.WriteString(w, strings.Join(blocks, "\n"))
	return err
}

// WriteCSV writes a row for each run.
func (c *Comparison) WriteCSV(w io.Writer) error {
	rows := [][]string{{"instance", "algorithm", "seed", "objective", "value", "seconds", "iterations", "reason"}}
	for _, in := range c.Instances {
		for _, sample := range in.Samples {
			for _, run := range sample.Runs {
				value := ""
				if run.Value != nil {
					value = sweep.Number(*run.Value)
				}
				rows = append(rows, []string{
					resultfile.Guard(in.Name), resultfile.Guard(sample.Algorithm), strconv.FormatInt(run.Seed, 10), in.Objective,
					value, sweep.Number(run.Seconds), strconv.FormatInt(run.Iterations, 10), run.Reason,
				})
			}
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// WriteJSON writes everything, with each run's history.
func (c *Comparison) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(c)
}
