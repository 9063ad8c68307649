package table

import (
	"encoding/csv"
	"errors"
	"io"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// delimiters are in the order of preference: a file with semicolons may have a decimal comma in every row.
const delimiters = "\t;|,"

// findDelimiter takes the one that splits most lines.
func findDelimiter(text string) rune {
	const linesToJudge = 100
	var split, fields [len(delimiters)]int
	var seen [len(delimiters)]bool
	quoted, lines := false, 0
	for i := 0; i < len(text) && lines < linesToJudge; i++ {
		switch d := strings.IndexByte(delimiters, text[i]); {
		case text[i] == '"':
			quoted = !quoted
		case text[i] == '\n':
			lines, quoted, seen = lines+1, false, [len(delimiters)]bool{}
		case d >= 0 && !quoted:
			if fields[d]++; !seen[d] {
				split[d], seen[d] = split[d]+1, true
			}
		}
	}
	best := len(delimiters) - 1
	for d := best - 1; d >= 0; d-- {
		if split[d] > 0 && split[d]+fields[d]/2 >= split[best]+fields[best]/2 {
			best = d
		}
	}
	return rune(delimiters[best])
}

func (r *reader) readCSV(text string) error {
	r.Doc.Format = input.CSV
	s := &sheet{}
	// Excel's own hint. Its line stays, empty, so that the others keep their numbers.
	if first, _, _ := strings.Cut(text, "\n"); len(first) == len("sep=;") && strings.EqualFold(first[:4], "sep=") && strings.Contains(delimiters, first[4:]) {
		s.delimiter, text = rune(first[4]), text[len(first):]
	} else {
		s.delimiter = findDelimiter(text)
	}
	if err := r.CountValues(strings.Count(text, string(s.delimiter)) + (1+valuesPerRow)*strings.Count(text, "\n")); err != nil {
		return err
	}
	err := s.parseCSV(text, false)
	if errors.Is(err, csv.ErrBareQuote) || errors.Is(err, csv.ErrQuote) {
		err = s.parseCSV(text, true)
	}
	if err != nil {
		return err
	}
	return r.readSheets([]*sheet{s})
}

// parseCSV fills the sheet. Leniency allows a name such as 5" pipe, but then no line break within a field,
// since a quote that is never closed would swallow the rows after it.
func (s *sheet) parseCSV(text string, lenient bool) error {
	parser := csv.NewReader(strings.NewReader(text))
	parser.Comma, parser.FieldsPerRecord, parser.ReuseRecord = s.delimiter, -1, true
	parser.LazyQuotes, parser.TrimLeadingSpace = lenient, s.delimiter != '\t'
	s.rows = nil
	for {
		record, err := parser.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		line, _ := parser.FieldPos(0)
		if len(record) > maxColumns {
			return input.LineErrorf(line, "%w: the limit is %d columns", input.ErrTooLarge, maxColumns)
		}
		r := row{number: line, cells: make([]cell, len(record))}
		for i, field := range record {
			if lenient && strings.Contains(field, "\n") {
				return input.LineErrorf(line, "a quote is not closed, or has text after it")
			}
			r.cells[i].text = tidy(field)
		}
		if r.filled() > 0 {
			s.rows = append(s.rows, r)
		}
	}
}

// checkFieldCounts catches a delimiter within a value, which shifts the cells after it, and a last line that was cut off.
func (t *table) checkFieldCounts(wide bool) error {
	if t.delimiter == 0 {
		return nil
	}
	want, short := len(t.header.cells), 0
	for i := range t.body {
		r := &t.body[i]
		if r.text(want) != "" {
			return t.errorf(r, "the line has %d fields, but the header has %d: put a value that contains %q in quotes", len(r.cells), want, t.delimiter)
		}
		if len(r.cells) < want {
			short++
		}
	}
	if last := len(t.body) - 1; short == 1 && last > 2 && len(t.body[last].cells) < len(t.columns) && wide {
		return t.errorf(&t.body[last], "the line has %d fields, and all others %d: is the file truncated?", len(t.body[last].cells), want)
	}
	return nil
}
