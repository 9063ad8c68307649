package cells

import (
	"encoding/csv"
	"errors"
	"io"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// Delimiters are in the order of preference: a file with semicolons may have a decimal comma in every row.
const Delimiters = "\t;|,"

// findDelimiter takes the one that splits most lines.
func findDelimiter(text string) rune {
	const linesToJudge = 100
	var split, fields [len(Delimiters)]int
	var seen [len(Delimiters)]bool
	quoted, lines := false, 0
	for i := 0; i < len(text) && lines < linesToJudge; i++ {
		switch d := strings.IndexByte(Delimiters, text[i]); {
		case text[i] == '"':
			quoted = !quoted
		case text[i] == '\n':
			lines, quoted, seen = lines+1, false, [len(Delimiters)]bool{}
		case d >= 0 && !quoted:
			if fields[d]++; !seen[d] {
				split[d], seen[d] = split[d]+1, true
			}
		}
	}
	best := len(Delimiters) - 1
	for d := best - 1; d >= 0; d-- {
		if split[d] > 0 && split[d]+fields[d]/2 >= split[best]+fields[best]/2 {
			best = d
		}
	}
	return rune(Delimiters[best])
}

// FromCSV reads a table in text.
func FromCSV(r *input.Reading, text string) (*Sheet, error) {
	s := &Sheet{}
	// Excel's own hint. Its line stays, empty, so that the others keep their numbers.
	if first, _, _ := strings.Cut(text, "\n"); len(first) == len("sep=;") && strings.EqualFold(first[:4], "sep=") &&
		strings.Contains(Delimiters, first[4:]) {
		s.Delimiter, text = rune(first[4]), text[len(first):]
	} else {
		s.Delimiter = findDelimiter(text)
	}
	if err := r.CountValues(strings.Count(text, string(s.Delimiter)) +
		(1+valuesPerRow)*strings.Count(text, "\n")); err != nil {
		return nil, err
	}
	err := s.parseCSV(text, false)
	if errors.Is(err, csv.ErrBareQuote) || errors.Is(err, csv.ErrQuote) {
		err = s.parseCSV(text, true)
	}
	return s, err
}

// parseCSV fills the sheet. Leniency allows a name such as 5" pipe, but then no line break within a field,
// since a quote that is never closed would swallow the rows after it.
func (s *Sheet) parseCSV(text string, lenient bool) error {
	parser := csv.NewReader(strings.NewReader(text))
	parser.Comma, parser.FieldsPerRecord, parser.ReuseRecord = s.Delimiter, -1, true
	parser.LazyQuotes, parser.TrimLeadingSpace = lenient, s.Delimiter != '\t'
	s.Rows = nil
	for {
		record, err := parser.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		line, _ := parser.FieldPos(0)
		if len(record) > MaxColumns {
			return input.LineErrorf(line, "%w: the limit is %d columns", input.ErrTooLarge, MaxColumns)
		}
		r := Row{Number: line, Cells: make([]Cell, len(record))}
		for i, field := range record {
			if lenient && strings.Contains(field, "\n") {
				return input.LineErrorf(line, "a quote is not closed, or has text after it")
			}
			r.Cells[i].Text = Tidy(field)
		}
		if r.Filled() > 0 {
			s.Rows = append(s.Rows, r)
		}
	}
}
