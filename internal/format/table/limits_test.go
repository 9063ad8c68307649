package table_test

import (
	"bytes"
	"errors"
	"fmt"
	"html"
	"slices"
	"strings"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/format"
	"github.com/jobshop-operator/jobshop/internal/format/formattest"
	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
)

func TestLimits(t *testing.T) {
	laughs := "kind: ScheduleProblem\na0: &a0 [x, x]\n"
	for i := 1; i < 60; i++ {
		laughs += fmt.Sprintf("a%d: &a%[1]d [*a%d, *a%[2]d]\n", i, i-1)
	}
	for name, file := range map[string]string{
		"plain bytes":            strings.Repeat(" ", 1<<20+1),
		"gzip bomb":              formattest.Gzipped(t, strings.Repeat(" ", 2<<20)),
		"zip bomb":               rawBook(t, "", strings.Repeat(" ", 2<<20)),
		"sparse sheet":           rawBook(t, "", strings.Repeat(`<row><c r="XFD1"><v>1</v></c></row>`, 1000)),
		"wide header over rows":  strings.Repeat("a,", 5000) + strings.Repeat("\nb", 5000),
		"merged over everything": rawBook(t, "", strings.Repeat(`<row><c><v>1</v></c></row>`, 1000)+`<mergeCell ref="A1:XFD1048576"/>`),
		"aliases":                laughs,
		"aliases of long text":   "kind: &a " + strings.Repeat("x", 100_000) + "\nb: [" + strings.Repeat("*a,", 100) + "]",
		"nested JSON":            strings.Repeat("[", 100) + strings.Repeat("]", 100),
		"nested YAML":            "jobs: " + strings.Repeat("[", 100) + strings.Repeat("]", 100),
		"values in JSON":         "[" + strings.Repeat("0,", 200_000) + "0]",
		"values in YAML":         "jobs: [" + strings.Repeat("0,", 200_000) + "0]",
		"values in text":         "1 1\n" + strings.Repeat("0 ", 200_000),
		"operations in text":     "1 1\n" + strings.Repeat("0 5 ", 1001),
		"operations in a table":  "job,machine,time\n" + strings.Repeat("A,saw,1\n", 1001),
		"operations in YAML":     "jobs: [{name: a, operations: [" + strings.Repeat("{durations: {m: 1}},", 1001) + "]}]",
	} {
		if _, err := format.Read([]byte(file), formattest.Tight); !errors.Is(err, format.ErrTooLarge) {
			t.Errorf("%s: error = %v, want a refusal by size", name, err)
		}
	}
}

func FuzzTables(f *testing.F) { formattest.FuzzFrom(f, slices.Concat(csvCases, shapeCases)) }

func FuzzSheetXML(f *testing.F) {
	f.Add(rawSheet)
	f.Fuzz(func(t *testing.T, sheet string) { formattest.ReadAnything(t, []byte(rawBook(t, "", sheet))) })
}

func FuzzFormulas(f *testing.F) {
	f.Add("ROUND(D2*2,0)", "SUM(E1:E3)")
	f.Add("IF(D2>1,VLOOKUP(A2,A:D,4,FALSE),$D$2)", "S!C2")
	f.Fuzz(func(t *testing.T, first, second string) {
		formula := func(text string) string { return "<c><f>" + html.EscapeString(text) + "</f></c>" }
		sheet := `<sheet><row>` + inlineCells("job", "machine", "minutes", "due") + `</row><row>` + inlineCells("A", "saw") + formula(first) + formula(second) + `</row></sheet>`
		formattest.ReadAnything(t, []byte(rawBook(t, "", sheet)))
	})
}

// FuzzSheets reaches the readers of several sheets without the cost of a zip archive. A form feed starts a sheet.
func FuzzSheets(f *testing.F) {
	var workbook bytes.Buffer
	if err := format.WriteTemplate(&workbook); err != nil {
		f.Fatal(err)
	}
	for _, c := range append(sheetCases(f), formattest.Case{File: workbook.String()}) {
		r, _ := input.NewReading(input.Options{})
		sheets, _ := cells.FromXLSX(r, []byte(c.File))
		text := ""
		for _, s := range sheets {
			text += "\f" + s.Name
			for _, row := range s.Rows {
				text += "\n"
				for _, cell := range row.Cells {
					text += cell.Text + "|"
				}
			}
		}
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		options := formattest.Tight
		options.Clock = march.Clock
		r, _ := input.NewReading(options)
		var sheets []*cells.Sheet
		for part := range strings.SplitSeq(text, "\f") {
			name, lines, _ := strings.Cut(part, "\n")
			if s, err := cells.FromCSV(r, "sep=|\n"+lines); err == nil {
				s.Name, s.Delimiter, sheets = name, 0, append(sheets, s)
			}
		}
		if table.Read(r, sheets) != nil {
			return
		}
		if totals := r.Doc.Inspection.Totals; totals.Jobs == 0 || totals.OperationRows+totals.AlternativeRows+totals.JobRows+totals.RowsLeftOut != totals.Rows {
			t.Fatalf("totals = %+v", totals)
		}
	})
}
