package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/dates"
	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
	"github.com/jobshop-operator/jobshop/internal/format/table/mapping"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// timeState is what the tables have shown of the shop's clock so far.
type timeState struct {
	clock       v1alpha1.Clock
	unit        time.Duration
	unitChosen  bool // by a flag or the settings
	unitGiven   bool // by those, or by a header
	unitMatters bool // some time was converted
	bareNumbers bool // some length had no unit
	bareColumn  *mapping.Column

	hasCalendar            bool
	earliest, firstRelease *dates.Date
	yearFirst              bool        // in some column of dates
	firstWeek              *dates.Date // a day in the first of the weeks that alternate
	timeWithoutDate        error       // holds only if the plan turns out to have dates
}

func (t *timeState) noteBareNumber(p place, value float64) {
	if p.Role != mapping.Release && p.Role != mapping.Due {
		t.bareNumbers = true
	}
	isWork := p.Role == mapping.Duration || p.Role == mapping.PerPiece || p.Role == mapping.Setup
	if value != 0 && t.bareColumn == nil && isWork && !p.Table.Reads(mapping.From, mapping.To) {
		t.bareColumn = p.Column
	}
}

// seeDate keeps the dates from which the plan may start. Work that has begun is as good as a release.
func (t *timeState) seeDate(date dates.Date, role mapping.Role) {
	if t.earliest == nil || date.Wall.Before(t.earliest.Wall) {
		t.earliest = &date
	}
	starts := role == mapping.Release || role == mapping.ActualStart
	if starts && (t.firstRelease == nil || date.Wall.Before(t.firstRelease.Wall)) {
		t.firstRelease = &date
	}
}

// readSettings takes the clock and the objective from sheets of names and values. Flags outrank them.
func (b *builder) readSettings() error {
	for _, s := range b.file.Settings {
		given := map[string]place{}
		for i := range s.Rows {
			row := &s.Rows[i]
			index := slices.IndexFunc(row.Cells, func(c cells.Cell) bool { return c.Text != "" })
			value := place{Column: &mapping.Column{Table: &mapping.Table{Sheet: s}, Index: index + 1,
				Title: row.Text(index)}, Row: row}
			name, _, _ := strings.Cut(value.Title, "(")
			name = strings.ToLower(withoutGaps(strings.TrimSuffix(name, ":")))
			if value.Text() == "" || name == "setting" {
				continue
			}
			if earlier, twice := given[name]; twice && earlier.Text() != value.Text() {
				return value.Errorf("row %d gives the setting too, as %s", earlier.Row.Number,
					input.Quote(earlier.Text()))
			}
			given[name] = value
			if err := b.readSetting(name, value); err != nil {
				return err
			}
		}
	}
	return nil
}

func (b *builder) readSetting(name string, value place) (err error) {
	clock, spec := &b.times.clock, &b.Doc.Problem.Spec
	switch name {
	case "start", "planstart", "startdate":
		start, err := b.date(value)
		clock.Start = cmp.Or(clock.Start, start.String())
		return err
	case "firstweek", "week1", "weeka":
		day, err := b.date(value)
		b.times.firstWeek = &day
		return err
	case "unit", "timeunit":
		if dates.UnitLength(value.Text()) == 0 {
			return value.Errorf("%s is none of seconds, minutes, hours and days", input.Quote(value.Text()))
		}
		clock.Unit = cmp.Or(clock.Unit, value.Text())
	case "timezone":
		clock.TimeZone = cmp.Or(clock.TimeZone, value.Text())
	case "objective", "objectives":
		spec.Objectives, err = readObjectives(value)
	case "lexicographic":
		spec.Lexicographic, err = flag(value)
	case "justintime":
		spec.JustInTime, err = flag(value)
	default:
		b.Notef("%ssetting not used: %s", value.Table.Prefix(), input.Quote(value.Title))
	}
	return err
}

func readObjectives(value place) (objectives []v1alpha1.Objective, err error) {
	var names []string
	for o := range objective.Count {
		names = append(names, o.String())
	}
	for _, text := range splitList(value.Text(), ",;") {
		at := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, withoutGaps(text)) })
		if at < 0 {
			return nil, value.Errorf("%s is not one of the objectives %s", input.Quote(text), strings.Join(names, ", "))
		}
		objectives = append(objectives, v1alpha1.Objective(names[at]))
	}
	return objectives, nil
}

// setUnit settles the shop's unit: the flag's or the settings', else that of the column of times, else minutes.
func (b *builder) setUnit() error {
	t := &b.times
	if t.unitChosen = t.clock.Unit != ""; t.unitChosen {
		if t.unit = dates.UnitLength(t.clock.Unit); t.unit == 0 {
			return fmt.Errorf("%s: %s is none of second, minute, hour and day", b.Spell(input.UnitOption),
				input.Quote(t.clock.Unit))
		}
	}
	var columns []*mapping.Column
	if b.file.Pair != nil {
		columns = b.file.Pair.TimeColumns
	} else {
		columns = b.file.Operations.TimeColumns()
	}
	for _, c := range columns {
		t.unit = cmp.Or(t.unit, c.Unit, sharedUnit(c))
	}
	t.unit, t.unitGiven = min(max(cmp.Or(t.unit, time.Minute), time.Second), dates.Day), t.unit != 0
	return nil
}

// sharedUnit is the unit that a column of units gives to every row, or minutes if they differ, or 0 without such a
// column.
func sharedUnit(c *mapping.Column) (unit time.Duration) {
	if c.Units == nil {
		return 0
	}
	seen := map[string]bool{}
	for text := range c.Units.Texts {
		if seen[text] {
			continue
		}
		seen[text] = true
		m, _ := mapping.ParseMeasure(text)
		if unit != 0 && m.Unit != unit {
			return time.Minute
		}
		unit = m.Unit
	}
	return unit
}

// setClock gives the instance a clock if it has dates or shifts, or if the user gave a start.
// The start never depends on today's date, so that a file always means the same problem.
func (b *builder) setClock() error {
	t := &b.times
	unit := mapping.UnitName(t.unit)
	dated := t.clock.Start != "" || t.earliest != nil || t.hasCalendar
	switch {
	case !t.unitGiven && t.bareNumbers && (dated || t.unitMatters):
		b.Notef("times without a unit were read as minutes; %s changes that", b.Spell(input.UnitOption))
	case !t.unitChosen && t.unitGiven && t.bareColumn != nil:
		b.Notef("%s has no unit, and was read in %ss like the other times; %s changes that",
			input.Quote(t.bareColumn.Label()), unit, t.bareColumn.Flag(t.bareColumn.Role+":UNIT"))
	case !dated && t.unitMatters:
		b.Notef("times are in %ss", unit)
	}
	if !dated {
		if t.clock.TimeZone != "" {
			b.Notef("the time zone was not used: the table has no dates, and %s gave none", b.Spell(input.StartOption))
		}
		return nil
	}
	start, err := b.planStart()
	if err != nil {
		return err
	}
	t.clock.Start, t.clock.Unit = start.String(), unit
	b.Shop().Clock = &t.clock
	return b.settleCalendars(start)
}

func (b *builder) planStart() (dates.Date, error) {
	switch t := &b.times; {
	case t.timeWithoutDate != nil:
		return dates.Date{}, t.timeWithoutDate
	case t.clock.Start != "":
		start, err := dates.Parse(cells.Tidy(t.clock.Start), dates.Order(b.Choices.DateOrder))
		if errors.Is(err, dates.ErrOrder) {
			return start, fmt.Errorf("%s: %s %w: write the year first, or give %s", b.Spell(input.StartOption),
				input.Quote(t.clock.Start), err, b.Spell(input.DateOrderOption))
		} else if err != nil {
			return start, fmt.Errorf("%s: %s %w", b.Spell(input.StartOption), input.Quote(t.clock.Start), err)
		}
		return start, nil
	case t.firstRelease != nil:
		b.Notef("the plan starts at the earliest release, %s; %s changes that", t.firstRelease,
			b.Spell(input.StartOption))
		return *t.firstRelease, nil
	case t.earliest != nil:
		b.Notef("the file does not say when the plan starts, so it starts on the file's earliest date, %s; give %s",
			t.earliest.Midnight(), b.Spell(input.StartOption))
		return t.earliest.Midnight(), nil
	}
	return dates.Date{}, fmt.Errorf("the workbook has shifts or holidays, but no date on which the plan starts: give "+
		"%s, such as %s", b.Spell(input.StartOption), b.SpellWith(input.StartOption, "2027-03-01"))
}
