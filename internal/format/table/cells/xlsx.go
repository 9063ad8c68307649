package cells

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"path"
	"regexp"
	"strconv"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/format/input"
)

const (
	zipMagic = "PK\x03\x04"
	oleMagic = "\xd0\xcf\x11\xe0"
)

// workbook streams the cells of an .xlsx file. excelize has a stream of rows too, but without types, formats or
// formulas. It gives those only once it has built the sheet's whole rectangle, which takes 8 times as long
// (BenchmarkWorkbook) and lets a sparse file of a few kilobytes claim gigabytes.
type workbook struct {
	*input.Reading
	parts    map[string]*zip.File
	from1904 bool
	strings  []string
	styles   []style
	formulas formulas
}

// IsWorkbook tells a workbook, old or new, by its first bytes.
func IsWorkbook(data []byte) bool {
	return bytes.HasPrefix(data, []byte(zipMagic)) || bytes.HasPrefix(data, []byte(oleMagic))
}

// FromXLSX reads a workbook's sheets.
func FromXLSX(r *input.Reading, data []byte) ([]*Sheet, error) {
	if bytes.HasPrefix(data, []byte(oleMagic)) {
		return nil, errors.New("the file is an old .xls workbook or has a password: save it as .xlsx without one")
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, fmt.Errorf("the file is not an .xlsx workbook, or is truncated: %w", err)
	}
	w := workbook{Reading: r, parts: map[string]*zip.File{}}
	for _, part := range archive.File {
		w.parts[strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))] = part
	}
	if w.parts["xl/workbook.xml"] == nil {
		return nil, errors.New("the file is not an .xlsx workbook: save it as .xlsx or CSV")
	}
	return w.readParts()
}

func (w *workbook) readParts() ([]*Sheet, error) {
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
	var sheets []*Sheet
	var parts []string
	err = w.walk("xl/workbook.xml", func(e *element) error {
		switch {
		case e.opens("workbookPr"):
			w.from1904 = e.flag("date1904")
		case e.opens("calcPr"):
			w.formulas.stale = e.flag("fullCalcOnLoad") || e.attr("calcCompleted") == "0"
			w.formulas.manual = e.attr("calcMode") == "manual"
		case e.opens("sheet") && len(sheets) == MaxSheets:
			return fmt.Errorf("%w: the limit is %d sheets", input.ErrTooLarge, MaxSheets)
		case e.opens("sheet"):
			sheets = append(sheets, &Sheet{Name: Tidy(e.attr("name")), From1904: w.from1904,
				Hidden: strings.HasSuffix(e.attr("state"), "idden")})
			parts = append(parts, targets[e.attr("id")])
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return sheets, w.readSheets(sheets, parts)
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
	return Tidy(text)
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
