package report

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/jedib0t/go-pretty/v6/table"
	"github.com/jedib0t/go-pretty/v6/text"
)

// The most columns that a name and a label take in a table or a sentence.
const (
	nameWidth  = 40
	labelWidth = 20
)

// terminal collects blocks of text with an empty line between them. All that it takes is made printable.
type terminal struct {
	strings.Builder
}

// paragraph starts a block.
func (t *terminal) paragraph(format string, args ...any) {
	if t.Len() > 0 {
		t.WriteByte('\n')
	}
	t.line(format, args...)
}

func (t *terminal) line(format string, args ...any) {
	t.WriteString(Printable(fmt.Sprintf(format, args...)) + "\n")
}

// table adds aligned rows. The header may be nil; numeric lists the columns, from 0, that are aligned to the right.
func (t *terminal) table(header []string, rows [][]string, numeric ...int) {
	out := table.NewWriter()
	style := table.StyleDefault
	style.Options = table.OptionsNoBordersAndSeparators
	style.Box.PaddingLeft, style.Box.PaddingRight = "  ", ""
	out.SetStyle(style)
	out.SuppressTrailingSpaces()
	var columns []table.ColumnConfig
	for _, column := range numeric {
		columns = append(columns, table.ColumnConfig{Number: column + 1, Align: text.AlignRight, AlignHeader: text.AlignRight})
	}
	out.SetColumnConfigs(columns)
	if header != nil {
		out.AppendHeader(printableRow(header))
	}
	for _, row := range rows {
		out.AppendRow(printableRow(row))
	}
	t.WriteString(out.Render() + "\n")
}

// Table returns rows aligned as in a summary. Numeric lists the columns, from 0, that are aligned to the right.
func Table(header []string, rows [][]string, numeric ...int) string {
	var t terminal
	t.table(header, rows, numeric...)
	return t.String()
}

// listColumn is a column of a table with a row for each item. An optional one is left out where it is empty.
type listColumn struct {
	title             string
	numeric, optional bool
	cell              func(item int32) string
}

func (t *terminal) list(items []int32, columns []listColumn) {
	var header []string
	var numeric []int
	rows := make([][]string, len(items))
	for _, column := range columns {
		if column.optional && !slices.ContainsFunc(items, func(item int32) bool { return column.cell(item) != "" }) {
			continue
		}
		if column.numeric {
			numeric = append(numeric, len(header))
		}
		header = append(header, column.title)
		for i, item := range items {
			rows[i] = append(rows[i], column.cell(item))
		}
	}
	t.table(header, rows, numeric...)
}

// more says how many rows a table left out, if any.
func (t *terminal) more(total, shown int, hint string) {
	if total > shown {
		t.line("  and %d more; %s", total-shown, hint)
	}
}

func (t *terminal) writeTo(w io.Writer) error {
	_, err := io.WriteString(w, t.String())
	return err
}

func printableRow(cells []string) table.Row {
	row := make(table.Row, len(cells))
	for i, cell := range cells {
		row[i] = Printable(cell)
	}
	return row
}

// first returns at most n items.
func first[T any](items []T, n int) []T { return items[:min(n, len(items))] }
