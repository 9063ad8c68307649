package report

import (
	"archive/zip"
	"cmp"
	"compress/flate"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/jedib0t/go-pretty/v6/text"
	"github.com/xuri/excelize/v2"
)

// sheet is a table with a row for each item: an operation, a job or a machine.
type sheet struct {
	name    string
	items   []int32
	columns []column
	// wide is for a sheet that prints across several pages, each of which repeats the columns that name a row.
	wide bool
}

type column struct {
	title string
	width float64
	// cell is nil for a column that is left empty.
	cell func(item int32) excelize.Cell
	// input marks a column for the planner to type into, with the style of its cells.
	input  int
	hidden bool
	// wraps breaks text into lines at the width. Other text gets the width that it needs.
	wraps bool
}

// book streams sheets into a workbook.
type book struct {
	wording
	file     *excelize.File
	rowLimit int
	// taken holds the sheet names in use, in upper case as Excel compares them.
	taken  map[string]bool
	sheets int
	styles map[style]int
	// err is the first failure to make a style.
	err error
}

type style struct {
	format       string
	fill         string
	header, wrap bool
}

// The fills.
const (
	headerFill      = "1F3A5F"
	inputHeaderFill = "8A5A00"
	inputFill       = "FFF8EA"
	shareFill       = "EAF2FA"
	fullFill        = "F5B977"
)

const (
	// wideColumns is about how many columns of a wide sheet a page takes.
	wideColumns = 16
	// measuredRows is how many rows decide the width of a column of text.
	measuredRows = 1000
	// wrapLoss is about how many letters of a line stay empty, as it breaks between words.
	wrapLoss = 6
)

const dayFormat = "ddd yyyy-mm-dd"

func newBook(w wording, rowLimit int) *book {
	// Excel keeps the name History for itself.
	b := &book{wording: w, file: excelize.NewFile(), rowLimit: rowLimit, taken: map[string]bool{"HISTORY": true}, styles: map[style]int{}}
	b.file.SetZipWriter(fastZip)
	return b
}

// fastZip compresses in a third of the default level's time, for a slightly larger file.
func fastZip(w io.Writer) excelize.ZipWriter {
	archive := zip.NewWriter(w)
	var compressor *flate.Writer
	archive.RegisterCompressor(zip.Deflate, func(out io.Writer) (_ io.WriteCloser, err error) {
		if compressor == nil {
			compressor, err = flate.NewWriter(out, flate.BestSpeed)
		} else {
			compressor.Reset(out)
		}
		return compressor, err
	})
	return archive
}

// style returns the number of a style, which it makes when first asked.
func (b *book) style(s style) int {
	if id, made := b.styles[s]; made {
		return id
	}
	var wanted excelize.Style
	if s.format != "" {
		wanted.CustomNumFmt = new(s.format)
	}
	if s.fill != "" {
		wanted.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{s.fill}}
	}
	if s.header {
		wanted.Font = &excelize.Font{Bold: true, Color: "FFFFFF"}
	}
	if s.wrap {
		wanted.Alignment = &excelize.Alignment{WrapText: true}
	}
	id, err := b.file.NewStyle(&wanted)
	b.styles[s], b.err = id, cmp.Or(b.err, err)
	return id
}

func (b *book) dateFormat() string {
	if b.unit() == "seconds" {
		return dayFormat + " hh:mm:ss"
	}
	return dayFormat + " hh:mm"
}

// add writes a sheet, and continues it on further ones where it has more rows than a sheet holds.
func (b *book) add(s sheet) error {
	for rest := s.items; ; {
		part := sheet{b.claimName(s.name), first(rest, b.rowLimit-1), s.columns, s.wide}
		if err := b.write(part); err != nil {
			return fmt.Errorf("sheet %q: %w", part.name, err)
		}
		rest = rest[len(part.items):]
		if len(rest) == 0 {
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
	if err := b.writeHeader(stream, s); err != nil {
		return err
	}
	row := make([]any, len(s.columns))
	cells := make([]excelize.Cell, len(s.columns))
	for r, item := range s.items {
		lines := 1
		for i, column := range s.columns {
			row[i] = nil
			if column.cell == nil {
				continue
			}
			cells[i] = column.cell(item)
			if cells[i].Value != nil {
				row[i] = &cells[i]
			}
			if words, isText := cells[i].Value.(string); isText && column.wraps {
				lines = max(lines, 1+text.StringWidth(words)/int(column.width-wrapLoss))
			}
		}
		if err := stream.SetRow("A"+strconv.Itoa(r+2), row, rowOf(lines)...); err != nil {
			return err
		}
	}
	return stream.Flush()
}

func (b *book) writeHeader(stream *excelize.StreamWriter, s sheet) (err error) {
	row := make([]any, len(s.columns))
	for i, column := range s.columns {
		header := style{fill: headerFill, header: true, wrap: true}
		err = errors.Join(err, stream.SetColWidth(i+1, i+1, column.fittedWidth(first(s.items, measuredRows))))
		if column.input != 0 {
			header.fill, err = inputHeaderFill, errors.Join(err, stream.SetColStyle(i+1, i+1, column.input))
		}
		if column.hidden {
			err = errors.Join(err, stream.SetColVisible(i+1, i+1, false))
		}
		row[i] = excelize.Cell{StyleID: b.style(header), Value: Printable(column.title)}
	}
	frozen := &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}
	if s.wide {
		frozen = &excelize.Panes{Freeze: true, XSplit: 3, YSplit: 1, TopLeftCell: "D2", ActivePane: "bottomRight"}
	}
	return errors.Join(err, stream.SetPanes(frozen), stream.SetRow("A1", row, rowOf(2)...))
}

// fittedWidth has room for the title on two lines, and for the text of some items. A sheet prints one page wide, so
// spare width makes its type small.
func (c column) fittedWidth(items []int32) float64 {
	const padding, widest = 2, 60
	title := text.StringWidth(c.title)
	for i, letter := range c.title {
		if letter == ' ' {
			title = min(title, max(text.StringWidth(c.title[:i]), text.StringWidth(c.title[i+1:])))
		}
	}
	longest := 0
	for _, item := range items {
		if c.cell == nil || c.wraps {
			break
		}
		if words, isText := c.cell(item).Value.(string); isText {
			longest = max(longest, text.StringWidth(words))
		}
	}
	return max(c.width, float64(min(max(title+1, longest), widest)+padding))
}

// rowOf states the height of a row of several lines, since not every program works that out.
func rowOf(lines int) []excelize.RowOpts {
	const linePoints = 15
	if lines == 1 {
		return nil
	}
	return []excelize.RowOpts{{Height: min(float64(lines*linePoints), excelize.MaxRowHeight)}}
}

// create adds an empty sheet that prints under its name, with its headings on every page.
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
	quoted := "'" + strings.ReplaceAll(name, "'", "''") + "'"
	titles, pagesWide := quoted+"!$1:$1", 1
	if s.wide {
		titles, pagesWide = quoted+"!$A:$C,"+titles, 1+len(s.columns)/wideColumns
	}
	return errors.Join(err,
		b.file.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Titles", RefersTo: titles, Scope: name}),
		b.file.SetSheetDimension(name, "A1:"+corner),
		b.file.SetSheetProps(name, &excelize.SheetPropsOptions{FitToPage: new(true)}),
		b.file.SetPageLayout(name, &excelize.PageLayoutOptions{
			Orientation: new("landscape"), FitToWidth: &pagesWide, FitToHeight: new(0),
		}),
		b.file.SetHeaderFooter(name, &excelize.HeaderFooterOptions{OddHeader: "&A", OddFooter: "&P / &N"}))
}

var barredInSheetNames = regexp.MustCompile(`[\[\]:*?/\\]`)

// claimName returns the nearest name that Excel accepts and that no sheet has yet.
func (b *book) claimName(wanted string) string {
	if utf8.RuneCountInString(Printable(wanted)) > excelize.MaxSheetNameLength {
		wanted = shorten(wanted, excelize.MaxSheetNameLength)
	}
	base := first([]rune(barredInSheetNames.ReplaceAllString(Printable(wanted), "_")), excelize.MaxSheetNameLength)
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
