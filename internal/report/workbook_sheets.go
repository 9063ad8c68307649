package report

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// sheet is a table with a row for each item: an operation, a job or a machine.
type sheet struct {
	name    string
	items   []int32
	columns []column
}

type column struct {
	title string
	width float64
	cell  func(item int32) excelize.Cell
}

// book streams sheets into a workbook.
type book struct {
	wording
	file     *excelize.File
	rowLimit int
	// taken holds the sheet names in use, in upper case as Excel compares them.
	taken                                map[string]bool
	sheets                               int
	headerStyle, dateStyle, percentStyle int
}

func newBook(w wording, rowLimit int) (*book, error) {
	// Excel keeps the name History for itself.
	b := &book{wording: w, file: excelize.NewFile(), rowLimit: rowLimit, taken: map[string]bool{"HISTORY": true}}
	var errs [3]error
	b.headerStyle, errs[0] = b.file.NewStyle(&excelize.Style{
		Font: &excelize.Font{Bold: true, Color: "FFFFFF"},
		Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"1F3A5F"}},
	})
	b.dateStyle, errs[1] = b.file.NewStyle(&excelize.Style{CustomNumFmt: new(b.dateFormat())})
	b.percentStyle, errs[2] = b.file.NewStyle(&excelize.Style{CustomNumFmt: new("0.0%")})
	return b, errors.Join(errs[:]...)
}

func (b *book) dateFormat() string {
	if b.unit() == "seconds" {
		return "ddd yyyy-mm-dd hh:mm:ss"
	}
	return "ddd yyyy-mm-dd hh:mm"
}

// add writes a sheet, and continues it on further ones where it has more rows than a sheet holds.
func (b *book) add(s sheet) error {
	for rest := s.items; ; {
		items := first(rest, b.rowLimit-1)
		name := b.claimName(s.name)
		if err := b.write(sheet{name, items, s.columns}); err != nil {
			return fmt.Errorf("sheet %q: %w", name, err)
		}
		if rest = rest[len(items):]; len(rest) == 0 {
			return nil
		}
	}
}

func (b *book) write(s sheet) error {
	if err := b.create(s); err != nil {
		return err
	}
	stream, err := b.file.NewStreamWriter(s.name)
	if err != nil {
		return err
	}
	row := make([]any, len(s.columns))
	for i, column := range s.columns {
		row[i] = excelize.Cell{StyleID: b.headerStyle, Value: column.title}
		if err := stream.SetColWidth(i+1, i+1, max(column.width, float64(len(column.title)+2))); err != nil {
			return err
		}
	}
	frozenHeader := &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}
	if err := errors.Join(stream.SetPanes(frozenHeader), stream.SetRow("A1", row)); err != nil {
		return err
	}
	for r, item := range s.items {
		for i, column := range s.columns {
			row[i] = column.cell(item)
		}
		if err := stream.SetRow(fmt.Sprintf("A%d", r+2), row); err != nil {
			return err
		}
	}
	return stream.Flush()
}

// create adds an empty sheet that prints one page wide, under its name.
// It states its extent, since some readers stop there.
func (b *book) create(s sheet) error {
	name := s.name
	corner, err := excelize.CoordinatesToCellName(len(s.columns), len(s.items)+1)
	if err != nil {
		return err
	}
	if b.sheets++; b.sheets == 1 {
		err = b.file.SetSheetName(b.file.GetSheetName(0), name)
	} else {
		_, err = b.file.NewSheet(name)
	}
	return errors.Join(err,
		b.file.SetSheetDimension(name, "A1:"+corner),
		b.file.SetSheetProps(name, &excelize.SheetPropsOptions{FitToPage: new(true)}),
		b.file.SetPageLayout(name, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(0)}),
		b.file.SetHeaderFooter(name, &excelize.HeaderFooterOptions{OddHeader: "&A", OddFooter: "&P / &N"}))
}

var barredInSheetNames = regexp.MustCompile(`[\[\]:*?/\\]`)

// claimName returns the nearest name that Excel accepts and that no sheet has yet.
func (b *book) claimName(wanted string) string {
	base := []rune(barredInSheetNames.ReplaceAllString(Printable(wanted), "_"))
	base = first(base, excelize.MaxSheetNameLength)
	for n, suffix := 2, ""; ; n, suffix = n+1, fmt.Sprintf(" (%d)", n) {
		for len(utf16.Encode(base))+len(suffix) > excelize.MaxSheetNameLength {
			base = base[:len(base)-1]
		}
		name := strings.Trim(string(base), "' ")
		if name == "" {
			name = "Machine"
		}
		if name += suffix; !b.taken[strings.ToUpper(name)] {
			b.taken[strings.ToUpper(name)] = true
			return name
		}
	}
}

// textColumn holds strings, which a workbook never takes for formulas.
func textColumn(title string, width float64, text func(int32) string) column {
	return column{title, width, func(item int32) excelize.Cell {
		if value := text(item); value != "" {
			return excelize.Cell{Value: Printable(value)}
		}
		return excelize.Cell{}
	}}
}

func flagColumn(title string, set func(int32) bool) column {
	return textColumn(title, 0, func(item int32) string {
		if set(item) {
			return "yes"
		}
		return ""
	})
}

// instantColumn holds dates on the shop's wall clock, or numbers without a clock. Never is left empty.
func (b *book) instantColumn(title string, instant func(int32) shop.Time) column {
	width := 10.0
	if b.problem.Clock != nil {
		width = float64(len(b.dateFormat()) + 2)
	}
	return column{title, width, func(item int32) excelize.Cell {
		switch t := instant(item); {
		case t == shop.Never:
			return excelize.Cell{}
		case b.problem.Clock == nil:
			return excelize.Cell{Value: b.problem.Units(t)}
		default:
			return excelize.Cell{StyleID: b.dateStyle, Value: b.problem.Date(t)}
		}
	}}
}

func (b *book) durationColumn(title string, duration func(int32) shop.Time) column {
	if unit := b.unit(); unit != "" {
		title += " (" + unit + ")"
	}
	return column{title, 10, func(item int32) excelize.Cell { return excelize.Cell{Value: b.problem.Units(duration(item))} }}
}
