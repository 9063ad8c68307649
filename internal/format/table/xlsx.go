package table

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/jobshop-operator/jobshop/internal/format/input"
)

const (
	zipMagic  = "PK\x03\x04"
	oleMagic  = "\xd0\xcf\x11\xe0"
	maxSheets = 100
)

// workbook streams the cells of an .xlsx file. excelize tells a cell's format and merges only after it has built
// the sheet's full rectangle, which a small sparse file can make gigabytes large, and it passes over damaged XML.
type workbook struct {
	*reader
	parts     map[string]*zip.File
	bytesLeft int64
	from1904  bool
	strings   []string
	styles    []numberStyle
}

type numberStyle struct{ date, time bool }

func (r *reader) readXLSX(data []byte) error {
	if hasPrefix(data, oleMagic) {
		return errors.New("the file is an old .xls workbook or has a password: save it as .xlsx without one")
	}
	if r.Format != "" && r.Format != input.XLSX {
		return fmt.Errorf("the file is a workbook or another zip archive, which does not fit --format %s", r.Format)
	}
	r.Doc.Format = input.XLSX
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return fmt.Errorf("the file is not an .xlsx workbook, or is truncated: %w", err)
	}
	w := workbook{reader: r, parts: map[string]*zip.File{}, bytesLeft: r.Limits.Bytes}
	for _, part := range archive.File {
		w.parts[strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))] = part
	}
	if w.parts["xl/workbook.xml"] == nil {
		return errors.New("the file is a zip archive but not an .xlsx workbook: unpack it, or save it as .xlsx or CSV")
	}
	sheets, err := w.readParts()
	if err != nil {
		return err
	}
	return r.readSheets(sheets)
}

// element is what a part's visitor sees: a start tag, or an end tag with the text before it.
type element struct {
	name  string
	start bool
	attrs []xml.Attr
	text  []byte
}

func (e *element) attr(name string) string {
	for _, a := range e.attrs {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (e *element) opens(name string) bool { return e.start && e.name == name }

func (e *element) closes(name string) bool { return !e.start && e.name == name }

// walk visits a part's tags. archive/zip fails a part that is longer than it declares.
func (w *workbook) walk(name string, visit func(*element) error) error {
	part := w.parts[strings.ToLower(name)]
	if part == nil {
		return fmt.Errorf("the workbook is damaged: it lacks %s", input.Quote(name))
	}
	if part.UncompressedSize64 > uint64(w.bytesLeft) {
		return w.Limits.TooManyBytes()
	}
	w.bytesLeft -= int64(part.UncompressedSize64)
	stream, err := part.Open()
	if err != nil {
		return fmt.Errorf("the workbook is damaged: %w", err)
	}
	defer stream.Close()
	decoder, e, depth := xml.NewDecoder(stream), &element{}, 0
	for {
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) && depth == 0 {
			return nil
		}
		if err != nil {
			return fmt.Errorf("the workbook is damaged in %s: %w", input.Quote(name), err)
		}
		switch token := token.(type) {
		case xml.CharData:
			e.text = append(e.text, token...)
		case xml.StartElement:
			depth++
			*e = element{name: token.Name.Local, start: true, attrs: token.Attr, text: e.text[:0]}
			err = visit(e)
		case xml.EndElement:
			depth--
			e.name, e.start = token.Name.Local, false
			err = visit(e)
			e.text = e.text[:0]
		}
		if err != nil {
			return err
		}
	}
}

func (w *workbook) readParts() ([]*sheet, error) {
	targets, byType := map[string]string{}, map[string]string{}
	err := w.walk("xl/_rels/workbook.xml.rels", func(e *element) error {
		if !e.opens("Relationship") {
			return nil
		}
		target, absolute := strings.CutPrefix(e.attr("Target"), "/")
		if !absolute {
			target = path.Join("xl", target)
		}
		targets[e.attr("Id")], byType[path.Base(e.attr("Type"))] = target, target
		return w.CountValues(1)
	})
	if err == nil && byType["sharedStrings"] != "" {
		err = w.readSharedStrings(byType["sharedStrings"])
	}
	if err == nil && byType["styles"] != "" {
		err = w.readStyles(byType["styles"])
	}
	if err != nil {
		return nil, err
	}
	var sheets []*sheet
	var parts []string
	err = w.walk("xl/workbook.xml", func(e *element) error {
		switch {
		case e.opens("workbookPr"):
			w.from1904, _ = strconv.ParseBool(e.attr("date1904"))
		case e.opens("sheet") && len(sheets) == maxSheets:
			return fmt.Errorf("%w: the limit is %d sheets", input.ErrTooLarge, maxSheets)
		case e.opens("sheet"):
			sheets = append(sheets, &sheet{name: tidy(e.attr("name")), hidden: strings.HasSuffix(e.attr("state"), "idden")})
			parts = append(parts, targets[e.attr("id")])
		}
		return nil
	})
	for i := 0; i < len(sheets) && err == nil; i++ {
		err = w.readSheet(sheets[i], parts[i])
	}
	return sheets, err
}

var escapedCharacter = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// richText gathers the runs of a string, without its phonetic guide.
type richText struct {
	text     []byte
	phonetic bool
}

func (t *richText) visit(e *element) {
	if e.name == "rPh" {
		t.phonetic = e.start
	} else if e.closes("t") && !t.phonetic {
		t.text = append(t.text, e.text...)
	}
}

func (t *richText) take() string {
	text := string(t.text)
	t.text = t.text[:0]
	if strings.Contains(text, "_x") {
		text = escapedCharacter.ReplaceAllStringFunc(text, func(escape string) string {
			code, _ := strconv.ParseUint(escape[2:6], 16, 16)
			return string(rune(code))
		})
	}
	return tidy(text)
}

func (w *workbook) readSharedStrings(part string) error {
	var text richText
	return w.walk(part, func(e *element) error {
		if text.visit(e); !e.closes("si") {
			return nil
		}
		w.strings = append(w.strings, text.take())
		return w.CountValues(1)
	})
}

func (w *workbook) readStyles(part string) error {
	custom, inCellStyles := map[string]numberStyle{}, false
	return w.walk(part, func(e *element) error {
		switch {
		case e.name == "cellXfs":
			inCellStyles = e.start
		case e.opens("numFmt"):
			custom[e.attr("numFmtId")] = styleOfCode(e.attr("formatCode"))
			return w.CountValues(1)
		case e.opens("xf") && inCellStyles:
			style, ok := custom[e.attr("numFmtId")]
			if !ok {
				style = builtInStyle(atoi(e.attr("numFmtId")))
			}
			w.styles = append(w.styles, style)
		}
		return nil
	})
}

// builtInStyle knows the number formats that ECMA-376 defines, the East Asian ones included.
func builtInStyle(id int) numberStyle {
	return numberStyle{
		date: 14 <= id && id <= 17 || id == 22 || 27 <= id && id <= 31 || id == 36 || 50 <= id && id <= 58,
		time: 18 <= id && id <= 22 || 32 <= id && id <= 35 || 45 <= id && id <= 47,
	}
}

// formatLiteral matches the parts of a number format that are shown as they are, and colours and locales.
var formatLiteral = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]hms][^\]]*\]|\[magenta\]|general|am/pm`)

func styleOfCode(code string) numberStyle {
	code = formatLiteral.ReplaceAllString(strings.ToLower(code), "")
	if strings.Contains(code, "#") || strings.HasPrefix(code, "0") {
		return numberStyle{}
	}
	return numberStyle{date: strings.ContainsAny(code, "dy"), time: strings.ContainsAny(code, "hs") || strings.Contains(code, "[m")}
}

// sheetParser is the state of the walk through one sheet.
type sheetParser struct {
	*workbook
	sheet           *sheet
	row, column     int // from 1
	cellType, style string
	value, formula  string
	inline          richText
}

func (w *workbook) readSheet(s *sheet, part string) error {
	p := sheetParser{workbook: w, sheet: s}
	return w.walk(part, func(e *element) (err error) {
		switch p.inline.visit(e); {
		case e.opens("row"):
			p.row, p.column = max(atoi(e.attr("r")), p.row+1), 0
		case e.opens("c"):
			p.column, p.cellType, p.style, p.value, p.formula = p.column+1, e.attr("t"), e.attr("s"), "", ""
			if name := e.attr("r"); name != "" {
				p.column, _, err = excelize.CellNameToCoordinates(name)
			}
			if err != nil || p.column > maxColumns {
				return fmt.Errorf("sheet %s is damaged: %s is no cell", input.Quote(s.name), input.Quote(e.attr("r")))
			}
		case e.closes("v"):
			p.value = string(e.text)
			if p.cellType == "str" {
				p.formula = "" // its result is saved, even if empty
			}
		case e.closes("f"):
			p.formula = "=" + string(e.text)
		case e.closes("c") && p.column > 0:
			return p.store(p.cell())
		case e.opens("mergeCell"):
			return p.merge(e.attr("ref"))
		}
		return nil
	})
}

func (p *sheetParser) cell() cell {
	switch p.cellType {
	case "s":
		if index, err := strconv.Atoi(strings.TrimSpace(p.value)); err == nil && 0 <= index && index < len(p.strings) {
			return cell{text: p.strings[index]}
		}
		return cell{p.value, brokenCell}
	case "inlineStr":
		return cell{text: p.inline.take()}
	case "str", "d":
		if p.formula != "" && p.value == "" {
			return cell{tidy(p.formula), brokenCell}
		}
		return cell{text: tidy(p.value)}
	case "b":
		return cell{text: strconv.FormatBool(p.value == "1")}
	case "e":
		return cell{p.value, brokenCell}
	}
	number, ok := input.ParseNumber(strings.TrimSpace(p.value))
	if !ok {
		return cell{tidy(p.formula + p.value), brokenCell}
	}
	var style numberStyle
	if index := atoi(p.style); 0 <= index && index < len(p.styles) {
		style = p.styles[index]
	}
	if style.date && number >= 1 {
		if d, ok := serialDate(number, style.time, p.from1904); ok {
			return cell{text: d.text}
		}
	}
	if style.time && number >= 0 && number < input.MaxTime/day {
		milliseconds := int64(math.Round(number * day * 1000))
		seconds := milliseconds / 1000
		text := fmt.Sprintf("%d:%02d:%02d.%03d", seconds/hour, seconds/minute%60, seconds%minute, milliseconds%1000)
		return cell{text: strings.TrimSuffix(text, ".000")}
	}
	return cell{input.FormatNumber(number), numberCell}
}

func (p *sheetParser) store(c cell) error {
	if c.text == "" {
		return nil
	}
	if last := len(p.sheet.rows) - 1; last < 0 || p.sheet.rows[last].number != p.row {
		p.sheet.rows = append(p.sheet.rows, row{number: p.row})
		if err := p.CountValues(valuesPerRow); err != nil {
			return err
		}
	}
	return p.set(&p.sheet.rows[len(p.sheet.rows)-1], p.column-1, c)
}

// set counts the empty cells before c against the limit too, and the text that shared strings and merges repeat.
func (p *sheetParser) set(r *row, index int, c cell) error {
	missing := max(0, index+1-len(r.cells))
	const bytesPerValue = 64
	if err := p.CountValues(max(missing, 1) + len(c.text)/bytesPerValue); err != nil {
		return err
	}
	r.cells = append(r.cells, make([]cell, missing)...)
	r.cells[index] = c
	return nil
}

// merge repeats a merged cell down the rows that hold something. Only a number also spreads sideways:
// text that does is a title.
func (p *sheetParser) merge(area string) error {
	from, to, _ := strings.Cut(area, ":")
	left, top, fromErr := excelize.CellNameToCoordinates(from)
	right, bottom, toErr := excelize.CellNameToCoordinates(to)
	at, found := slices.BinarySearchFunc(p.sheet.rows, top, func(r row, number int) int { return r.number - number })
	if valid := fromErr == nil && toErr == nil && found; !valid || p.sheet.rows[at].text(left-1) == "" {
		return nil
	}
	value := p.sheet.rows[at].cells[left-1]
	if right = max(left, right); value.kind != numberCell {
		right = left
	}
	for ; at < len(p.sheet.rows) && p.sheet.rows[at].number <= bottom; at++ {
		for column := left; column <= right; column++ {
			if err := p.set(&p.sheet.rows[at], column-1, value); err != nil {
				return err
			}
		}
	}
	return nil
}
