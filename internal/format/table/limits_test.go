package table_test

import (
	"errors"
	"fmt"
	"html"
	"slices"
	"strings"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/format"
	"github.com/jobshop-operator/jobshop/internal/format/formattest"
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
