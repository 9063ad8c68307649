package table

import (
	"math"
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// value returns a cell's text for reading as a number or a date.
func (p place) value() (string, error) {
	text := p.text()
	if text != "" && p.row.cells[p.index].kind == brokenCell {
		return "", p.errorf("%s is an error or a formula without a saved result: open the workbook, mend it and save it", input.Quote(text))
	}
	return text, nil
}

// plainDigits spells full-width digits and the typographic minus in ASCII.
func plainDigits(text string) string {
	return strings.ReplaceAll(norm.NFKC.String(text), "−", "-")
}

var (
	spacedThousands = regexp.MustCompile(`^[-+]?\d{1,3}([ '’]\d{3})+([.,]\d+)?$`)
	pointGroups     = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$`)
	commaGroups     = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$`)
)

// readNumber reads text under the assumption that mark is the decimal mark.
func readNumber(text string, mark byte) (float64, bool) {
	groups, thousands := commaGroups, ","
	if mark == ',' {
		groups, thousands = pointGroups, "."
	}
	if strings.ContainsAny(text, " '’") && spacedThousands.MatchString(text) {
		text = strings.NewReplacer(" ", "", "'", "", "’", "").Replace(text)
	}
	if strings.Contains(text, thousands) {
		if !groups.MatchString(text) {
			return 0, false
		}
		text = strings.ReplaceAll(text, thousands, "")
	}
	return input.ParseNumber(strings.Replace(text, ",", ".", 1))
}

// number reads text, which is the cell or a part of it. It reports false for what is no number.
func (r *reader) number(p place, text string) (float64, bool, error) {
	if p.row.cells[p.index].kind == numberCell || !strings.ContainsAny(text, ".,") {
		value, ok := readNumber(text, '.')
		return value, ok, nil
	}
	asPoint, pointOK := readNumber(text, '.')
	asComma, commaOK := readNumber(text, ',')
	switch {
	case r.Decimal == "point" && !pointOK && commaOK, r.Decimal == "comma" && pointOK && !commaOK:
		return 0, false, p.errorf("%s does not fit --decimal %s", input.Quote(text), r.Decimal)
	case r.Decimal == "point", !commaOK:
		return asPoint, pointOK, nil
	case r.Decimal == "comma", !pointOK:
		return asComma, true, nil
	}
	switch mark, delimiter := p.inferDecimalMark(), p.table.delimiter; {
	case mark == '.', mark == '?' && delimiter != ';' && strings.Contains(text, "."):
		return asPoint, true, nil
	case mark == ',', delimiter == ';' && strings.Contains(text, ","):
		return asComma, true, nil
	}
	return 0, false, p.errorf("%s may be %s or %s: give --decimal point or --decimal comma", input.Quote(text), input.FormatNumber(asPoint), input.FormatNumber(asComma))
}

// inferDecimalMark looks for a cell that only one mark explains, and returns ? if there is none.
func (c *column) inferDecimalMark() byte {
	for i := 0; c.decimalMark == 0; i++ {
		if i == len(c.table.body) {
			c.decimalMark = '?'
		} else if r := &c.table.body[i]; strings.ContainsAny(r.text(c.index), ".,") && r.cells[c.index].kind == textCell {
			_, point := readNumber(r.text(c.index), '.')
			if _, comma := readNumber(r.text(c.index), ','); point && !comma {
				c.decimalMark = '.'
			} else if comma && !point {
				c.decimalMark = ','
			}
		}
	}
	return c.decimalMark
}

// amount reads a quantity or a weight.
func (r *reader) amount(p place) (float64, error) {
	text, err := p.value()
	if err != nil {
		return 0, err
	}
	value, ok, err := r.number(p, plainDigits(strings.TrimSuffix(text, " pcs")))
	if err != nil {
		return 0, err
	}
	if !ok {
		return 0, p.errorf("%s is not a number", input.Quote(text))
	}
	if err := input.CheckDuration(value); err != nil {
		return 0, p.errorf("%s %w", input.Quote(text), err)
	}
	return value, nil
}

var (
	hoursAndMinutes = regexp.MustCompile(`^(\d+)(?::|h ?)([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?(?: ?h)?$`)
	numberWithUnit  = regexp.MustCompile(`^(-?[\d.,]+) ?(\pL+)\.? ?`)
)

// looksLikeTime is a quick guess for telling columns of times from others.
func looksLikeTime(text string) bool {
	if _, ok := input.ParseNumber(text); ok {
		return true
	}
	text = strings.ToLower(plainDigits(text))
	_, point := readNumber(text, '.')
	_, comma := readNumber(text, ',')
	match := numberWithUnit.FindStringSubmatch(text)
	return point || comma || hoursAndMinutes.MatchString(text) || match != nil && cellUnit(match[2]) > 0
}

func cellUnit(word string) float64 {
	if word == "m" {
		return minute
	}
	return unitSeconds(word)
}

// length reads a stretch of time, such as 90, 1:30 or 1.5 h, in the shop's unit. It reports false for anything else.
func (s *shopReader) length(p place) (float64, bool, error) {
	text, err := p.value()
	if err != nil {
		return 0, false, err
	}
	text = plainDigits(text)
	if value, ok, err := s.number(p, text); ok || err != nil {
		if p.unit > 0 {
			return s.fromSeconds(value, p.unit), ok, err
		}
		s.bareNumbers = s.bareNumbers || p.role != roleRelease && p.role != roleDue
		return value, ok, err
	}
	text = strings.ToLower(text)
	if match := hoursAndMinutes.FindStringSubmatch(text); match != nil {
		hours, _ := input.ParseNumber(match[1])
		minutes, _ := input.ParseNumber(match[2])
		seconds, _ := input.ParseNumber(match[3])
		if match[3] == "" && strings.HasSuffix(p.full, "mmss") && !strings.HasSuffix(p.full, "hmmss") {
			hours, minutes, seconds = 0, hours, minutes
		}
		return s.fromSeconds(float64(hours*hour)+float64(minutes*minute)+seconds, 1), true, nil
	}
	total := 0.0
	for text != "" {
		match := numberWithUnit.FindStringSubmatch(text)
		if match == nil || cellUnit(match[2]) == 0 {
			return 0, false, nil
		}
		value, ok, err := s.number(p, match[1])
		if !ok {
			return 0, false, err
		}
		total, text = total+s.fromSeconds(value, cellUnit(match[2])), text[len(match[0]):]
	}
	return total, true, nil
}

// fromSeconds converts a value whose unit has the given length.
func (s *shopReader) fromSeconds(value, unit float64) float64 {
	if unit == s.unit {
		s.unitMatters = s.unitMatters || !s.unitGiven
		return value
	}
	s.unitMatters = true
	return value * unit / s.unit
}

// duration reads a length that must be there. It is not rounded yet, as a quantity may multiply it.
func (s *shopReader) duration(p place) (float64, error) {
	if p.text() == "" {
		return 0, p.errorf("the time is missing")
	}
	value, ok, err := s.length(p)
	if err != nil {
		return 0, err
	}
	if !ok {
		return 0, p.errorf("%s is not a time such as 90, 1.5 h or 1:30", input.Quote(p.text()))
	}
	if err := input.CheckDuration(value); err != nil {
		return 0, p.errorf("%s %w", input.Quote(p.text()), err)
	}
	return math.Abs(value), nil // -0 is 0
}

func (p place) flag() (bool, error) {
	switch text := strings.ToLower(p.text()); text {
	case "", "0", "-", "f", "nein":
		return false, nil
	case "1", "x", "t", "ja":
		return true, nil
	default:
		value, ok := input.ParseBool(text)
		if !ok {
			return false, p.errorf("%s is neither yes nor no", input.Quote(p.text()))
		}
		return value, nil
	}
}

// splitList cuts "a, b; c | d" into its parts.
func splitList(text, separators string) []string {
	var parts []string
	for part := range strings.FieldsFuncSeq(text, func(c rune) bool { return strings.ContainsRune(separators, c) }) {
		if part = strings.TrimSpace(part); part != "" {
			parts = append(parts, part)
		}
	}
	return parts
}

// nameSet gives one spelling to names that differ only in letter case, as a spreadsheet's look-ups do.
type nameSet struct {
	byKey map[string]string
	order []string
}

func (n *nameSet) find(name string) (string, bool) {
	if known, ok := n.byKey[name]; ok {
		return known, true
	}
	known, ok := n.byKey[strings.ToLower(name)]
	return known, ok
}

func (r *reader) intern(n *nameSet, name string) string {
	known, ok := n.find(name)
	switch {
	case name == "":
	case !ok:
		if n.byKey == nil {
			n.byKey = map[string]string{}
		}
		n.byKey[name], n.byKey[strings.ToLower(name)], n.order = name, name, append(n.order, name)
	case known != name:
		r.Notef("%s was read as %s", input.Quote(name), input.Quote(known))
		return known
	}
	return name
}
