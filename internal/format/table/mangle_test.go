package table_test

import (
	"bytes"
	"encoding/json"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/format"
	"github.com/jobshop-operator/jobshop/internal/format/formattest"
	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
)

// sheetTexts has every case as text, in which a form feed starts a sheet. That reaches the readers of several sheets
// without the cost of a zip archive.
func sheetTexts(tb testing.TB) (texts []string) {
	var workbook bytes.Buffer
	if err := format.WriteTemplate(&workbook); err != nil {
		tb.Fatal(err)
	}
	for _, c := range slices.Concat(csvCases, shapeCases, sheetCases(tb), []formattest.Case{{File: workbook.String()}}) {
		r, _ := input.NewReading(input.Options{})
		sheets, err := cells.FromXLSX(r, []byte(c.File))
		if sheet, notCSV := cells.FromCSV(r, c.File); err != nil && notCSV == nil {
			sheets = []*cells.Sheet{sheet}
		}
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
		texts = append(texts, text)
	}
	return texts
}

// readSheets holds for any sheets: no panic, and a shop that is read has jobs and accounts for its rows.
func readSheets(t *testing.T, text string, options format.Options) {
	options.Limits = formattest.Tight.Limits
	r, _ := input.NewReading(options)
	var sheets []*cells.Sheet
	for part := range strings.SplitSeq(text, "\f") {
		name, lines, _ := strings.Cut(part, "\n")
		if s, err := cells.FromCSV(r, "sep=|\n"+lines); err == nil {
			s.Name, s.Delimiter, sheets = name, 0, append(sheets, s)
		}
	}
	defer func() {
		if cause := recover(); cause != nil {
			t.Errorf("%v in %q with %+v\n%s", cause, text, options, debug.Stack())
		}
	}()
	if table.Read(r, sheets) != nil {
		return
	}
	if totals := r.Doc.Inspection.Totals; totals.Jobs == 0 || totals.OperationRows+totals.AlternativeRows+totals.JobRows+totals.RowsLeftOut != totals.Rows {
		t.Errorf("totals = %+v in %q", totals, text)
	}
	if _, err := json.Marshal(r.Doc.Problem); err != nil { // such as a time that is no number
		t.Errorf("%v in %q", err, text)
	}
}

func FuzzSheets(f *testing.F) {
	for _, text := range sheetTexts(f) {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) { readSheets(t, text, march) })
}

// TestMangledTables swaps whole cells, titles and roles between the cases, which a fuzzer's changes of bytes seldom do.
func TestMangledTables(t *testing.T) {
	texts := sheetTexts(t)
	var all, titles []string
	for _, text := range texts {
		for sheet := range strings.SplitSeq(text, "\f") {
			if lines := strings.SplitN(sheet, "\n", 3); len(lines) == 3 {
				titles, all = append(titles, strings.Split(lines[1], "|")...), append(all, strings.Split(strings.ReplaceAll(lines[2], "\n", ""), "|")...)
			}
		}
	}
	for seed := range uint64(2000) {
		rng := rand.New(rand.NewPCG(seed, 2))
		lines := strings.Split(pick(rng, texts...), "\n")
		for range 1 + rng.IntN(3) {
			at := rng.IntN(len(lines))
			row, pool := strings.Split(lines[at], "|"), all
			if at > 0 && strings.Contains(lines[at-1], "\f") {
				pool = titles
			}
			if len(row) > 1 {
				row[rng.IntN(len(row)-1)] = pick(rng, "", pick(rng, pool...), pick(rng, pool...))
			}
			lines[at] = strings.Join(row, "|")
		}
		options := format.Options{Clock: march.Clock, Layout: pick(rng, "", "", "", "route", "alternatives")}
		if rng.IntN(3) == 0 {
			options.Columns = []string{pick(rng, format.ColumnRoles()...) + "=" + cells.Letters(rng.IntN(5))}
		}
		readSheets(t, strings.Join(lines, "\n"), options)
	}
}
