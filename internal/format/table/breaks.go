package table

import (
	"slices"
	"time"

	"github.com/jobshop-operator/jobshop/internal/dates"
	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
	"github.com/jobshop-operator/jobshop/internal/format/table/mapping"
)

// A break is a row of its own, or stands in its shift's row: as a range, as a start and an end, or as a length.

func (w window) length() time.Duration {
	if w.end <= w.start {
		return w.end + dates.Day - w.start
	}
	return w.end - w.start
}

// holds reports whether another window lies within this one, perhaps after midnight.
func (w window) holds(other window) bool {
	return (other.start-w.start+dates.Day)%dates.Day+other.length() <= w.length()
}

// shortWindow returns a row's start and end, and whether they are as close as a break's.
func shortWindow(t *mapping.Table, row *cells.Row) (window, bool) {
	from, to := t.At(mapping.Start, row), t.At(mapping.End, row)
	if from.Blank() || to.Blank() {
		return window{}, false
	}
	start, startErr := timeOfDay(from)
	end, endErr := timeOfDay(to)
	w := window{start, end}
	return w, startErr == nil && endErr == nil && w.length() <= mapping.LongestBreak
}

// isBreakRow reports whether a row's name or mark says that it is no working time.
func (b *builder) isBreakRow(t *mapping.Table, row *cells.Row, windows []window) bool {
	short := !slices.ContainsFunc(windows, func(w window) bool { return w.length() > mapping.LongestBreak })
	names := slices.Concat(t.Each(mapping.Period), t.Each(mapping.Pattern))
	return slices.ContainsFunc(names, func(c *mapping.Column) bool {
		text := row.Text(c.Index)
		if means := mapping.StatusGiven(b.Reading, text); means != "" {
			return means != input.StatusOpen
		}
		marked, _ := mapping.ParseFlag(text)
		return short && (mapping.IsBreak(text) || marked && mapping.IsBreak(c.Title))
	})
}

// readBreaks returns the breaks that a shift's own row gives it.
func (b *builder) readBreaks(t *mapping.Table, row *cells.Row, shifts []window) (breaks []window, err error) {
	breaks, err = readPairs(t, row, mapping.BreakStart, mapping.BreakEnd)
	if err != nil {
		return nil, err
	}
	var unplaced time.Duration
	for _, c := range t.Each(mapping.Break) {
		own, length, err := b.readBreakCell(place{Column: c, Row: row})
		if err != nil {
			return nil, err
		}
		breaks, unplaced = append(breaks, own...), unplaced+length
	}
	if unplaced > 0 && breaks == nil {
		if len(shifts) > 1 || unplaced >= shifts[0].length() {
			return nil, t.Errorf(row, "the break does not fit the row's hours: write it as a range, such as "+
				"12:00-12:30")
		}
		half := func(length time.Duration) time.Duration { return (length / 2).Truncate(time.Minute) }
		start := (shifts[0].start + half(shifts[0].length()) - half(unplaced)) % dates.Day
		breaks = []window{{start, (start + unplaced) % dates.Day}}
		b.Notef("%sa break that has only a length was put in the middle of its shift; write a range, such as "+
			"12:00-12:30, to place it", t.Prefix())
	}
	for _, pause := range breaks {
		if !slices.ContainsFunc(shifts, func(shift window) bool { return shift.holds(pause) }) {
			return nil, t.Errorf(row, "the break from %s to %s does not lie within the shift",
				spellTime(pause.start), spellTime(pause.end))
		}
	}
	return breaks, nil
}

// readBreakCell returns ranges or a length. Without a unit, a number up to 2 is hours and a larger one minutes.
func (b *builder) readBreakCell(p place) (ranges []window, length time.Duration, err error) {
	if p.Blank() || isMark(noTimeMarks, p.Text()) {
		return nil, 0, nil
	}
	if timeRange.MatchString(p.Text()) {
		ranges, err = readRanges(p)
		return ranges, 0, err
	}
	if since, isTime := dates.TimeOfDay(p.Text()); isTime && since == 0 {
		return nil, 0, nil
	}
	length, ok, err := b.lengthInHours(p)
	if p.Unit == 0 && mapping.LooksLikeNumber(p.Text()) && length > mapping.LongestBreak {
		length /= 60
	}
	if err == nil && (!ok || length > mapping.LongestBreak) {
		err = p.Errorf("%s is neither the length of a break nor a range such as 12:00-12:30", input.Quote(p.Text()))
	}
	return nil, length, err
}
