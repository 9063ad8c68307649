package benchmark

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/format/input"
)

var (
	projectCount = regexp.MustCompile(`(?i)^(projects|jobs\s*\(incl[^:]*|-\s*renewable|-\s*non-?renewable|-\s*doubly constrained)\s*:\s*(\S*)`)
	projectMark  = regexp.MustCompile(`(?im)^[ \t]*jobs\s*\(incl\.? *supersource`)
	// manifestMark tells a manifest that holds a project as its text.
	manifestMark = regexp.MustCompile(`(?m)^\s*(-\s+)?text:\s*[|>]`)
)

// IsProject reports whether text is a project in the layout of PSPLIB.
func IsProject(text string) bool {
	const bytesToJudge = 1 << 12
	head := text[:min(len(text), bytesToJudge)]
	return projectMark.MatchString(head) && !manifestMark.MatchString(head)
}

// projectFile is the counts and tables of a PSPLIB file.
type projectFile struct {
	projects, jobs, renewable, nonrenewable, doublyConstrained int

	information, precedences, requests, availabilities projectTable
	// openEnded is set where nothing follows the last number, not even a line end.
	openEnded bool
}

type projectTable struct {
	title string
	line  int // of the title, or 0 where the file has none
	rows  []projectRow
}

type projectRow struct {
	line   int
	values []float64
}

func (r *reader) scanProject(text string) (*projectFile, error) {
	f := &projectFile{projects: 1}
	f.information.title, f.precedences.title = "PROJECT INFORMATION", "PRECEDENCE RELATIONS"
	f.requests.title, f.availabilities.title = "REQUESTS/DURATIONS", "RESOURCEAVAILABILITIES"
	var table *projectTable
	number := 0
	for raw := range strings.Lines(text) {
		number++
		line := strings.TrimSpace(raw)
		if table != nil && len(table.rows) > 0 && strings.HasPrefix(line, "**") {
			table = nil
		}
		if isComment(line) {
			continue
		}
		values, word := appendNumbers(nil, line, r.Limits.Values())
		if err := r.CountValues(len(values)); err != nil {
			return nil, err
		}
		switch titled := f.tableTitled(line); {
		case titled != nil && titled.line > 0:
			return nil, input.LineErrorf(number, "%s comes a second time: a file holds one project", titled.title)
		case titled != nil:
			table, titled.line = titled, number
		case table == nil:
			if err := f.readCount(line, number); err != nil {
				return nil, err
			}
		case len(values) > 0:
			table.rows, f.openEnded = append(table.rows, projectRow{number, values}), !strings.HasSuffix(raw, "\n")
		case word != "" && (len(table.rows) > 0 || startsWithDigit(line)):
			return nil, input.LineErrorf(number, "%s is not a number", input.Quote(word))
		}
	}
	return f, f.checkComplete()
}

func (f *projectFile) tableTitled(line string) *projectTable {
	if startsWithDigit(line) {
		return nil
	}
	squeeze := func(title string) string { return strings.Join(strings.Fields(strings.TrimRight(title, ": \t")), "") }
	for _, table := range []*projectTable{&f.information, &f.precedences, &f.requests, &f.availabilities} {
		if strings.EqualFold(squeeze(line), squeeze(table.title)) {
			return table
		}
	}
	return nil
}

// readCount takes a line such as "projects : 1". Other lines of the preamble say how the instance was generated.
func (f *projectFile) readCount(line string, number int) error {
	match := projectCount.FindStringSubmatch(line)
	if match == nil {
		return nil
	}
	value, isNumber := input.ParseNumber(strings.TrimRight(match[2], "RND"))
	count, isCount := input.AsIndex(value)
	if !isNumber || !isCount {
		return input.LineErrorf(number, "expected a count after the colon, found %s", input.Quote(match[2]))
	}
	switch name := strings.ToLower(strings.TrimLeft(match[1], "- \t")); {
	case name == "projects":
		f.projects = count
	case name == "renewable":
		f.renewable = count
	case strings.HasPrefix(name, "jobs"):
		f.jobs = count
	case strings.HasPrefix(name, "non"):
		f.nonrenewable = count
	default:
		f.doublyConstrained = count
	}
	return nil
}

func (f *projectFile) resources() int { return f.renewable + f.nonrenewable + f.doublyConstrained }

func (f *projectFile) checkComplete() error {
	switch {
	case f.jobs == 0:
		return fmt.Errorf("a PSPLIB file counts its jobs in a line such as %q", "jobs (incl. supersource/sink ): 32")
	case f.projects != 1:
		return fmt.Errorf("the file holds %s, and only one can be read", input.Count(f.projects, "project"))
	}
	needed := []*projectTable{&f.precedences, &f.requests}
	if f.resources() > 0 {
		needed = append(needed, &f.availabilities)
	}
	for _, table := range needed {
		if len(table.rows) == 0 {
			return fmt.Errorf("the file has no numbers under %s: is it truncated?", table.title)
		}
	}
	if rows := f.precedences.rows; len(rows) != f.jobs {
		return input.LineErrorf(f.precedences.line, "%s has %s, but the header announces %s",
			f.precedences.title, input.Count(len(rows), "row"), input.Count(f.jobs, "job"))
	}
	return nil
}

// wholeNumbers returns a row's values from a place on, which must be counts or indexes.
func (row projectRow) wholeNumbers(from int) ([]int, error) {
	numbers := make([]int, len(row.values)-from)
	for i, value := range row.values[from:] {
		var ok bool
		if numbers[i], ok = input.AsIndex(value); !ok {
			return nil, input.LineErrorf(row.line, "expected a whole number from 0 to 2147483647, found %s", input.FormatNumber(value))
		}
	}
	return numbers, nil
}
