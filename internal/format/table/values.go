package table

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/jobshop-operator/jobshop/internal/dates"
	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
	"github.com/jobshop-operator/jobshop/internal/format/table/mapping"
)

type place = mapping.Place

// number reads text, which is the cell or a part of it. It reports false for what is no number.
func (b *builder) number(p place, text string) (float64, bool, error) {
	if p.Cell().Kind == cells.Number || !strings.ContainsAny(text, ".,") {
		value, ok := mapping.ReadNumber(text, '.')
		return value, ok, nil
	}
	asPoint, pointOK := mapping.ReadNumber(text, '.')
	asComma, commaOK := mapping.ReadNumber(text, ',')
	if given := b.Choices.Decimal; given == input.DecimalPoint && !pointOK && commaOK ||
		given == input.DecimalComma && pointOK && !commaOK {
		return 0, false, p.Errorf("%s does not fit %s", input.Quote(text), b.SpellWith(input.DecimalOption, given))
	}
	if !commaOK {
		return asPoint, pointOK, nil
	}
	switch mark := cmp.Or(b.file.DecimalMark(p.Column), b.usualMark(p, text)); {
	case !pointOK, mark == ',':
		return asComma, true, nil
	case mark == '.':
		return asPoint, true, nil
	}
	b.askDecimalMark(p, input.Quote(text)+" may be "+input.FormatNumber(asPoint)+" or "+input.FormatNumber(asComma),
		"for "+input.FormatNumber(asPoint), "for "+input.FormatNumber(asComma))
	return asPoint, true, nil
}

func (b *builder) askDecimalMark(p place, doubt, whenPoint, whenComma string) {
	b.Ask(&input.Question{
		Where: p.Where(), Doubt: doubt, About: input.Subject{Option: input.DecimalOption},
		Answers: []input.Answer{{Value: input.DecimalPoint, When: whenPoint},
			{Value: input.DecimalComma, When: whenComma}},
	})
}

// usualMark goes by the delimiter where no cell of the file shows the decimal mark. A quantity of 1.500 is seldom a
// fraction.
func (b *builder) usualMark(p place, text string) byte {
	countsPieces := p.Role == mapping.Quantity || p.Role == mapping.BaseQuantity || p.Role == mapping.DoneQuantity ||
		p.Role == mapping.OpenQuantity
	switch delimiter := p.Table.Delimiter; {
	case b.file.MarksDisagree(), countsPieces && (delimiter != ',' || strings.HasSuffix(text, "0")):
	case delimiter != ';' && strings.Contains(text, "."):
		return '.'
	case delimiter == ';' && strings.Contains(text, ","):
		return ','
	}
	return 0
}

var piecesSuffix = regexp.MustCompile(`(?i) ?(pcs?|pieces?|ea|stk|st|stück|units?|%)\.?$`)

// amount reads a quantity, a weight or a percentage.
func (b *builder) amount(p place) (float64, error) {
	text, err := p.Value()
	if err != nil {
		return 0, err
	}
	if p.Role == mapping.Weight && p.Cell().Kind == cells.Number && p.Cell().Number() >= 0 &&
		strings.HasSuffix(text, "%") {
		return p.Cell().Number(), nil
	}
	digits := text
	if digits != "" && !input.IsDigit(digits[len(digits)-1]) {
		digits = piecesSuffix.ReplaceAllString(digits, "")
	}
	value, ok, err := b.number(p, mapping.PlainDigits(digits))
	if err != nil {
		return 0, err
	}
	if !ok {
		return 0, p.Errorf("%s is not a number", input.Quote(text))
	}
	if err := input.CheckDuration(value); err != nil {
		return 0, p.Errorf("%s %w", input.Quote(text), err)
	}
	return value, nil
}

// count reads a whole number from least to most.
func (b *builder) count(p place, least, most int) (int, error) {
	value, err := b.amount(p)
	if whole, ok := input.AsIndex(value); err != nil || ok && least <= whole && whole <= most {
		return whole, err
	}
	return 0, p.Errorf("%s is not a whole number from %d to %d", input.Quote(p.Text()), least, most)
}

func flag(p place) (bool, error) {
	value, ok := mapping.ParseFlag(p.Text())
	if !ok {
		return false, p.Errorf("%s is neither yes nor no", input.Quote(p.Text()))
	}
	return value, nil
}

// measure is what the cell's format, its row's unit and its column's title say about it, in that order.
func (b *builder) measure(p place) (mapping.Measure, error) {
	m := p.Measure
	if unit := (place{Column: p.Units, Row: p.Row}); !unit.Blank() {
		known := b.state(p.Units).measures
		own, ok := known[unit.Text()]
		if !ok {
			if own, ok = mapping.ParseMeasure(unit.Text()); !ok {
				return m, unit.Errorf("%s is no unit of time, such as min or h", input.Quote(unit.Text()))
			}
			known[unit.Text()] = own
		}
		if m.Unit > 0 && m.Unit != own.Unit {
			return m, unit.Errorf("%s is not the unit in the title %s: mend one, or give %s", input.Quote(unit.Text()),
				input.Quote(p.Title), unit.Flag(mapping.Ignore))
		}
		if m.Unit = own.Unit; p.Role != mapping.Setup && own.Pieces > 0 {
			m.Pieces, m.IsRate = own.Pieces, own.IsRate
		}
	} else if p.Units != nil && m.Unit == 0 && !b.times.unitChosen && mapping.LooksLikeNumber(p.Text()) &&
		strings.Trim(p.Text(), "0.,") != "" {
		return m, unit.Errorf("the unit is missing: fill it in, or give %s", b.Spell(input.UnitOption))
	}
	m.Unit = cmp.Or(p.Cell().ShownUnit(), m.Unit)
	return m, nil
}

// length reads a stretch of time, such as 90, 1:30 or 1.5 h, in the shop's unit. It reports false for anything else.
func (b *builder) length(p place, m mapping.Measure) (float64, bool, error) {
	text, err := p.Value()
	if err != nil {
		return 0, false, err
	}
	text = mapping.PlainDigits(text)
	if value, ok, err := b.number(p, text); ok || err != nil {
		if m.IsRate && value == 0 && err == nil {
			return 0, false, p.Errorf("at a rate of 0 the work would never end")
		}
		if m.IsRate {
			value = 1 / value
		}
		if m.Unit > 0 {
			return b.convert(value, m.Unit), ok, err
		}
		b.times.noteBareNumber(p, value)
		return value, ok, err
	}
	text = strings.ToLower(text)
	if seconds, ok := b.clockSeconds(p, m, text); ok {
		return b.convert(seconds, time.Second), true, nil
	}
	total := 0.0
	for text != "" {
		match := mapping.NumberWithUnit.FindStringSubmatch(text)
		if match == nil || mapping.UnitLength(match[2]) == 0 {
			return 0, false, nil
		}
		value, ok, err := b.number(p, match[1])
		if !ok {
			return 0, false, err
		}
		total, text = total+b.convert(value, mapping.UnitLength(match[2])), text[len(match[0]):]
	}
	return total, true, nil
}

var daysAndClock = regexp.MustCompile(`^(\d+) (?:days?,? )?(\d\d?:\d\d:\d\d(?:\.\d+)?)$`) // as Python and frePPLe write them

// clockSeconds reads 1:30, 1:30:15 and "2 days 01:30:00".
func (b *builder) clockSeconds(p place, m mapping.Measure, text string) (float64, bool) {
	days := 0.0
	if !strings.ContainsAny(text, ":h") {
		return 0, false
	}
	if match := daysAndClock.FindStringSubmatch(text); match != nil {
		days, _ = input.ParseNumber(match[1])
		text = match[2]
	}
	match := mapping.ClockLength.FindStringSubmatch(text)
	if match == nil {
		return 0, false
	}
	hours, _ := input.ParseNumber(match[1])
	minutes, _ := input.ParseNumber(match[2])
	seconds, _ := input.ParseNumber(match[3])
	// A spreadsheet takes a typed 12:45 for hours and minutes, whatever the title says.
	if m.MinutesSeconds && (match[3] == "" && !strings.Contains(text, "h") ||
		p.Cell().Kind == cells.Time && b.fact(p.Column, "typed as hours", func() bool {
			return p.All(func(text string) bool { return strings.HasSuffix(text, ":00") }) &&
				p.Any(func(text string) bool { return !strings.HasPrefix(text, "0:") })
		})) {
		hours, minutes, seconds = 0, hours, minutes
	}
	return float64(days*dates.Day.Seconds()) + float64(hours*time.Hour.Seconds()) +
		float64(minutes*time.Minute.Seconds()) + seconds, true
}

// convert turns a value in some unit into the shop's.
func (b *builder) convert(value float64, unit time.Duration) float64 {
	t := &b.times
	if unit == t.unit {
		t.unitMatters = t.unitMatters || !t.unitGiven
		return value
	}
	t.unitMatters = true
	return value * unit.Seconds() / t.unit.Seconds()
}

// work is a length of time for a number of pieces, or with 0 pieces for the whole order. It is not rounded yet.
type work struct{ time, pieces float64 }

// work reads a length that must be there.
func (b *builder) work(p place) (work, error) {
	if p.Text() == "" {
		return work{}, p.Errorf("the time is missing")
	}
	m, err := b.measure(p)
	if err != nil {
		return work{}, err
	}
	if number, per, found := strings.Cut(p.Text(), "/"); found { // 2 min/pc
		if own, ok := mapping.ParseMeasure("min/" + per); ok && own.Pieces > 0 {
			p, m.Pieces = withText(p, strings.TrimSpace(number)), own.Pieces
		}
	}
	value, ok, err := b.length(p, m)
	if err != nil {
		return work{}, err
	}
	if !ok {
		return work{}, p.Errorf("%s is not a time such as 90, 1.5 h or 1:30", input.Quote(p.Text()))
	}
	if err := input.CheckDuration(value); err != nil {
		return work{}, p.Errorf("%s %w", input.Quote(p.Text()), err)
	}
	return work{math.Abs(value), m.Pieces}, nil // -0 is 0
}

// duration reads a length that may be left blank, and does not depend on a quantity.
func (b *builder) duration(p place) (float64, error) {
	if p.Blank() {
		return 0, nil
	}
	w, err := b.work(p)
	if err == nil && w.pieces > 0 && p.Pieces > 0 {
		return 0, p.Errorf("the %s cannot be per piece: give it for the whole order", p.Role)
	}
	return w.time, err
}

// withText is the place with a part of its text, for a cell that holds several values.
func withText(p place, text string) place {
	row := &cells.Row{Number: p.Row.Number, Cells: slices.Clone(p.Row.Cells)}
	row.Cells[p.Index] = cells.Cell{Text: text}
	return place{Column: p.Column, Row: row}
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
	// loose also overlooks spaces and dashes.
	loose bool
}

func (n *nameSet) key(name string) string {
	if n.loose {
		name = withoutGaps(name)
	}
	return "\x00" + strings.ToLower(name)
}

func (n *nameSet) find(name string) (string, bool) {
	if known, ok := n.byKey[name]; ok {
		return known, true
	}
	known, ok := n.byKey[n.key(name)]
	return known, ok
}

// add keeps a name as it is, even beside one that it would pass for.
func (n *nameSet) add(name string) string {
	if n.byKey == nil {
		n.byKey = map[string]string{}
	}
	if n.byKey[name] != name {
		n.byKey[name], n.order = name, append(n.order, name)
		key := n.key(name)
		n.byKey[key] = cmp.Or(n.byKey[key], name)
	}
	return name
}

func (b *builder) intern(n *nameSet, name string) string {
	known, ok := n.find(name)
	switch {
	case name == "":
		return ""
	case !ok:
		return n.add(name)
	case known != name && strings.EqualFold(known, name):
		b.Notef("%s was read as %s", input.Quote(name), input.Quote(known))
	case known != name:
		b.Notef("%s looks like the same machine as %s, and was read so; %s keeps them apart", input.Quote(name),
			input.Quote(known), b.SpellWith(input.MachineOption, name+"="+name))
	}
	return known
}

// withoutGaps makes one of "Mill 1", "Mill-1" and "Mill1", but not of "M1-1" and "M11".
func withoutGaps(name string) string {
	var out []byte
	gap := false
	for i := range len(name) {
		c := name[i]
		if strings.IndexByte(" -_.#", c) >= 0 {
			gap = true
			continue
		}
		if gap && input.IsDigit(c) && len(out) > 0 && input.IsDigit(out[len(out)-1]) {
			out = append(out, name[i-1])
		}
		out, gap = append(out, c), false
	}
	return string(out)
}
