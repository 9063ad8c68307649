// Package benchmark reads the text formats of published benchmark instances.
package benchmark

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strings"
	"unicode"

	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// reader adds this package's steps to a reading.
type reader struct{ *input.Reading }

// Read fills the reading's document from benchmark text.
func Read(reading *input.Reading, text string) error {
	r := &reader{reading}
	if r.Format == input.PSPLIB || r.Format == "" && IsProject(text) {
		return r.readProject(text)
	}
	return r.readBenchmark(text)
}

// IsLineOfNumbers reports whether a line holds several numbers and nothing else.
func IsLineOfNumbers(line string) bool {
	const enough = 1 << 14
	values, word := appendNumbers(nil, line, enough)
	return word == "" && len(values) > 1
}

// section is one instance's part of a benchmark file.
type section struct {
	name      string
	firstLine int
	text      string
}

var (
	instanceMarker = regexp.MustCompile(`(?i)^[#\s]*instance:?\s+(\S+)\s*$`)
	taillardMarker = regexp.MustCompile(`(?i)^[#\s]*(nb|number) of jobs\W+(nb|number) of machines`)
)

// splitBundle cuts a file at OR-Library's "instance NAME" lines or at Taillard's headings.
// What comes before the first of them is a preface.
func splitBundle(text string) []section {
	var sections []section
	start, offset, number := 0, 0, 0
	hasNumbers := false
	for line := range strings.Lines(text) {
		number++
		if startsWithDigit(line) {
			hasNumbers = true
		} else if name, ok := sectionStart(line); ok && (hasNumbers || sections == nil) {
			if sections != nil {
				sections[len(sections)-1].text = text[start:offset]
			}
			sections = append(sections, section{name: name, firstLine: number, text: text[offset:]})
			start, hasNumbers = offset, false
		}
		offset += len(line)
	}
	if sections != nil && !hasNumbers {
		sections = sections[:len(sections)-1]
	}
	if len(sections) == 0 {
		return []section{{firstLine: 1, text: text}}
	}
	return sections
}

func sectionStart(line string) (name string, ok bool) {
	if line = strings.TrimLeft(line, "# \t"); line == "" || !strings.ContainsAny(line[:1], "iInN") {
		return "", false
	}
	if match := instanceMarker.FindStringSubmatch(line); match != nil {
		return match[1], true
	}
	return "", taillardMarker.MatchString(line)
}

func startsWithDigit(line string) bool {
	line = strings.TrimSpace(line)
	return line != "" && input.IsDigit(line[0])
}

// numbers is the numeric body of a section. Dialects read it by line or as one stream.
type numbers struct {
	header     []float64
	headerLine int
	values     []float64
	lines      []numberLine

	taillardHeadings bool   // it has "Times" and "Machines"
	numberedRows     bool   // each row starts with the job's number, under a "job id" heading
	machinesFirst    bool   // "Machines" comes before "Times"
	strayLine        int    // the line at which words ended the numbers
	strayWord        string // the first of them
	lastLine         int    // the last line that is not a comment
	openEnded        bool   // no line end follows the last number
}

type numberLine struct{ number, start, end int32 }

func (n *numbers) row(i int) []float64 { return n.values[n.lines[i].start:n.lines[i].end] }

// isComment tells a comment, or a rule such as ++++ EOF ++++.
func isComment(line string) bool {
	for _, prefix := range []string{"#", "//", "/*", "%", "++", "--", "==", "**"} {
		if strings.HasPrefix(line, prefix) {
			return true
		}
	}
	return line == ""
}

func isSeparator(c rune) bool { return c == ',' || c == ';' || unicode.IsSpace(c) }

// appendNumbers adds the numbers of a line, at most limit of them, or else returns the first word that is none.
func appendNumbers(values []float64, line string, limit int) (_ []float64, word string) {
	if comment := strings.IndexByte(line, '#'); comment >= 0 {
		line = line[:comment]
	}
	before := len(values)
	values, line = appendWholeNumbers(values, line, limit)
	for field := range strings.FieldsFuncSeq(line, isSeparator) {
		value, ok := input.ParseNumber(field)
		if !ok {
			return values[:before], field
		}
		if values = append(values, value); len(values)-before > limit {
			break
		}
	}
	return values, ""
}

// appendWholeNumbers is the fast way through digits and spaces. It returns the rest of the line.
func appendWholeNumbers(values []float64, line string, limit int) ([]float64, string) {
	start, whole := 0, 0
	for i := 0; i < len(line) && limit > 0; i++ {
		switch c := line[i]; {
		case input.IsDigit(c) && i-start < input.ExactDigits:
			whole = whole*10 + int(c-'0')
		case c != ' ' && c != '\t':
			return values, line[start:]
		case i == start:
			start++
		default:
			values, start, whole, limit = append(values, float64(whole)), i+1, 0, limit-1
		}
	}
	return values, line[start:]
}

var (
	decimalCommaHeader = regexp.MustCompile(`^(\d+\s+\d+\s+\d+),(\d+)$`)
	commaAmongSpaces   = regexp.MustCompile(`\d\s+\d+,\d|\d,\d+\s+\d`)
)

func (r *reader) scanNumbers(s section) (*numbers, error) {
	n := &numbers{values: make([]float64, 0, min(strings.Count(s.text, " ")+strings.Count(s.text, "\n")+1, r.Limits.Values()))}
	number := s.firstLine - 1
	for raw := range strings.Lines(s.text) {
		number++
		line := strings.TrimSpace(raw)
		if isComment(line) {
			continue
		}
		if n.lastLine = number; n.strayLine > 0 {
			continue
		}
		if n.header == nil {
			line = decimalCommaHeader.ReplaceAllString(line, "$1.$2")
		}
		start := len(n.values)
		var word string
		if n.values, word = appendNumbers(n.values, line, r.Limits.Values()); word != "" {
			n.heading(line, word, number)
			continue
		}
		if err := r.CountValues(len(n.values) - start); err != nil {
			return nil, err
		}
		switch {
		case strings.Contains(line, ",") && commaAmongSpaces.MatchString(line):
			return nil, input.LineErrorf(number, "a comma stands inside a number: write decimals with a point, and thousands without a mark")
		case len(n.values) == start:
		case len(n.header) < 2 && !n.numberedRows:
			n.header, n.values, n.headerLine = append(n.header, n.values...), n.values[:0], number
		default:
			n.lines = append(n.lines, numberLine{int32(number), int32(start), int32(len(n.values))})
			n.openEnded = !strings.HasSuffix(raw, "\n")
		}
	}
	return n, nil
}

// heading takes a line of words: a banner before the header, a known heading, or else the end of the numbers.
func (n *numbers) heading(line, word string, number int) {
	switch title := strings.ToLower(strings.TrimRight(line, ":. \t")); {
	case n.header == nil && n.lines == nil:
		n.numberedRows = n.numberedRows || strings.HasPrefix(title, "job id") && strings.Contains(title, "machine")
	case title == "times" || title == "processing times":
		n.taillardHeadings = true
	case title == "machines":
		n.taillardHeadings, n.machinesFirst = true, n.lines == nil
	default:
		n.strayLine, n.strayWord = number, word
	}
}

// dialect is one way to read the numbers of a benchmark file.
type dialect struct {
	format input.Format
	title  string
	read   func(*cursor) error
}

var dialects = []dialect{
	{input.JSP, "a standard job shop", readJSP},
	{input.FJS, "a flexible job shop", readFJS},
	{input.FJSW, "a flexible job shop with workers", readFJSW},
	{input.Taillard, "Taillard's times and machines", readTaillard},
	{input.DAG, "an assembly graph", readDAG},
}

const benchmarkLayout = `a benchmark file starts with the numbers of jobs and machines, such as "10 6"; ` +
	`a table starts with column names, such as "job,operation,machine,duration"`

var errUnknownFormat = errors.New("the file is in no known format: " + benchmarkLayout)

func (r *reader) readBenchmark(text string) error {
	sections := splitBundle(text)
	names := make([]string, len(sections))
	for i, s := range sections {
		names[i] = s.name
	}
	chosen, err := r.Choose(names)
	if err != nil {
		return err
	}
	n, err := r.scanNumbers(sections[chosen])
	if err != nil {
		return err
	}
	if n.numberedRows {
		if err := n.dropRowNumbers(sections[chosen].text); err != nil {
			return err
		}
	}
	const longestHeader = 6 // Taillard's, with seeds and bounds
	switch {
	case n.header == nil:
		return errUnknownFormat
	case len(n.header) < 2 || len(n.header) > longestHeader:
		return input.LineErrorf(n.headerLine, "found %s, but %s", input.Count(len(n.header), "number"), benchmarkLayout)
	}
	c, err := r.readDialects(n)
	if err != nil {
		return err
	}
	r.Doc.Format = c.dialect.format
	if c.line < len(n.lines) {
		r.Notef("lines %d to %d follow the last job and were not used", n.lines[c.line].number, n.lastLine)
	} else if n.strayLine > 0 {
		r.Notef("lines %d to %d follow the last job and were not used", n.strayLine, n.lastLine)
	}
	return r.buildShop(c)
}

// readDialects tries every dialect that the file may be in. One that reads all numbers beats one that leaves some.
func (r *reader) readDialects(n *numbers) (*cursor, error) {
	var whole, partial []*cursor
	var furthest *cursor
	var failure error
	for _, d := range dialects {
		if r.Format != "" && r.Format != d.format || r.Format == "" && !n.mayBe(d.format) {
			continue
		}
		c := &cursor{numbers: n, dialect: d, chosen: r.Format != ""}
		switch err := d.read(c); {
		case err == nil && c.at == len(n.values):
			whole = append(whole, c)
		case err == nil:
			partial = append(partial, c)
		case furthest == nil || c.plausibility() > furthest.plausibility():
			furthest, failure = c, err
		}
	}
	if whole == nil && (furthest == nil || partial != nil && partial[0].at >= furthest.at) {
		whole = partial
	}
	if len(whole) > 1 && whole[len(whole)-1].dialect.format == input.FJSW {
		r.Notef("the numbers would also fit a flexible job shop with workers, which %s reads",
			r.SpellWith(input.FormatOption, "fjsw"))
		whole = whole[:len(whole)-1]
	}
	switch {
	case whole == nil:
		return nil, fmt.Errorf("%w (read as %s; %s chooses another dialect)", failure, furthest.dialect.title,
			r.Spell(input.FormatOption))
	case len(whole) == 1:
		return whole[0], nil
	case whole[1].dialect.format == input.FJS && (len(n.header) == 3 || !whole[0].visitsEachMachineOnce()):
		r.Notef("read as a flexible job shop; the numbers would also fit an unusual standard job shop, which %s reads",
			r.SpellWith(input.FormatOption, "jsp"))
		return whole[1], nil
	}
	a, b := whole[0].dialect, whole[1].dialect
	return nil, fmt.Errorf("the numbers fit both %s and %s: give %s or %s", a.title, b.title,
		r.SpellWith(input.FormatOption, string(a.format)), r.SpellWith(input.FormatOption, string(b.format)))
}

func (n *numbers) mayBe(format input.Format) bool {
	switch {
	case n.taillardHeadings:
		return format == input.Taillard
	case n.numberedRows:
		return format == input.JSP
	case format == input.Taillard:
		return float64(len(n.lines)) == 2*n.header[0] && len(n.lines) > 0 && float64(len(n.row(0))) == n.header[1]
	case format == input.FJSW:
		return len(n.header) == 3 && n.header[2] >= 1 && n.header[2] == math.Trunc(n.header[2])
	case format == input.DAG:
		return len(n.header) == 3 && len(n.lines) > 0 && len(n.row(0)) == 2
	}
	return true
}
