package diff

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/jobshop-operator/jobshop/internal/report"
)

// The least and the greatest width of a column, in characters.
const leastWidth, mostWidth = 10, 60

// WriteWorkbook writes a sheet for each table, with numbers and dates as such.
func WriteWorkbook(w io.Writer, d *Difference) (err error) {
	b := workbook{file: excelize.NewFile()}
	defer func() { err = errors.Join(err, b.file.Close()) }()
	if b.bold, err = b.file.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}}); err != nil {
		return err
	}
	if b.date, err = b.file.NewStyle(&excelize.Style{CustomNumFmt: new("ddd yyyy-mm-dd hh:mm")}); err != nil {
		return err
	}
	tables := d.tables()
	if err := b.file.SetSheetName(b.file.GetSheetName(0), tables[0].Title); err != nil {
		return err
	}
	remarks := slices.Concat([]string{d.title(), d.headline()}, d.Notes)
	if unit := report.Unit(d.problem); unit != "" {
		remarks = append(remarks, "Lengths of time are in "+unit+".")
	}
	for _, t := range tables {
		if err := b.add(t, remarks); err != nil {
			return fmt.Errorf("sheet %q: %w", t.Title, err)
		}
		remarks = nil
	}
	return b.file.Write(w)
}

type workbook struct {
	file *excelize.File
	// bold and date are styles.
	bold, date int
}

// add writes a table's sheet, with the remarks below it.
func (b *workbook) add(t table, remarks []string) error {
	if _, err := b.file.NewSheet(t.Title); err != nil {
		return err
	}
	if err := b.preparePrinting(t.Title); err != nil {
		return err
	}
	sheet, err := b.file.NewStreamWriter(t.Title)
	if err != nil {
		return err
	}
	err = sheet.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"})
	var header []any
	for i, title := range t.Header {
		header = append(header, excelize.Cell{StyleID: b.bold, Value: title})
		err = errors.Join(err, sheet.SetColWidth(i+1, i+1, t.width(i)))
	}
	err = errors.Join(err, sheet.SetRow("A1", header))
	for i := 0; i < len(t.Rows) && err == nil; i++ {
		err = sheet.SetRow(fmt.Sprintf("A%d", i+2), b.values(t.Rows[i]))
	}
	for i, remark := range remarks {
		err = errors.Join(err, sheet.SetRow(fmt.Sprintf("A%d", len(t.Rows)+i+3), []any{report.Printable(remark)}))
	}
	return errors.Join(err, sheet.Flush())
}

// preparePrinting makes a sheet one page wide, with its header on every page.
func (b *workbook) preparePrinting(sheet string) error {
	return errors.Join(
		b.file.SetSheetProps(sheet, &excelize.SheetPropsOptions{FitToPage: new(true)}),
		b.file.SetPageLayout(sheet, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToHeight: new(0)}),
		b.file.SetDefinedName(&excelize.DefinedName{
			Name: "_xlnm.Print_Titles", RefersTo: "'" + sheet + "'!$1:$1", Scope: sheet,
		}),
	)
}

func (t table) width(column int) float64 {
	width := max(leastWidth, len(t.Header[column]))
	for _, cells := range t.Rows {
		width = max(width, utf8.RuneCountInString(cells[column].Text))
	}
	return float64(min(width+2, mostWidth))
}

// values holds texts as strings, which a workbook never takes for formulas.
func (b *workbook) values(cells []cell) []any {
	values := make([]any, len(cells))
	for i, c := range cells {
		switch {
		case c.number != nil:
			values[i] = *c.number
		case !c.date.IsZero():
			values[i] = excelize.Cell{StyleID: b.date, Value: c.date}
		case c.Text != "":
			values[i] = c.Text
		}
	}
	return values
}
