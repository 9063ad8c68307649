package mapping

import (
	"math"
	"slices"
	"strings"
	"time"

	"github.com/jobshop-operator/jobshop/internal/dates"
	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
)

// settleUnits finds the unit of each column of times: in its title, in a column of units, or above the header.
func (t *Table) settleUnits(others ...*Column) (doubts []error) {
	times := t.where(func(c *Column) bool { return c.Used && c.Role.isLength() || slices.Contains(others, c) })
	units := t.where(func(c *Column) bool { return !c.empty && c.Role != Ignore && !c.Used && c.holdsUnits() })
	t.pairUnits(units, times)
	above := t.unitAbove()
	for _, c := range times {
		if c.Unit == 0 && c.Units == nil && above.Unit > 0 {
			c.Unit, c.why = above.Unit, "the unit stands above the header"
		}
		if c.Name == "expectedduration" && c.Unit == 0 && c.Units == nil &&
			slices.ContainsFunc(t.Columns, func(other *Column) bool { return other.Name == "manufacturingorder" }) {
			c.Unit, c.why = time.Minute, "Odoo's title, which is in minutes"
		}
		if c.Unit == time.Minute && !c.MinutesSeconds && !c.empty &&
			c.All(func(text string) bool { return strings.Count(text, ":") == 1 }) {
			c.MinutesSeconds = true
			t.notef("the times in %s were read as minutes and seconds; %s reads hours and minutes",
				input.Quote(c.Label()), c.Flag(c.Role+":hour"))
		}
		if c.hasUnknownUnit() && !slices.Contains(others, c) {
			doubts = append(doubts, c.askUnit("has a unit that is not known"))
		}
	}
	return doubts
}

var notUnits = words(`hh mm h m ss hhmm decimal dec optional approx ca brutto netto gross machine plan ist fixed whole`)

func (c *Column) hasUnknownUnit() bool {
	return c.Unit == 0 && c.Units == nil && !c.Chosen() && !c.empty && len(c.remark) == 1 &&
		!qualifiers.has(c.remark[0]) &&
		!notUnits.has(c.remark[0]) && !pieceWords.has(c.remark[0]) &&
		!isDigits(c.remark[0]) &&
		c.Any(LooksLikeNumber)
}

func (c *Column) holdsUnits() bool {
	isUnit := func(text string) bool { _, ok := ParseMeasure(text); return ok }
	if c.Role == Unit && (c.Chosen() || c.Mentions("time", "zeit")) {
		return true
	}
	if c.Role == Unit || c.Mentions("unit", "uom", "einh", "unid", "vge") {
		// M alone is more likely the metres of a quantity.
		return c.Any(func(text string) bool { return isUnit(text) && !strings.EqualFold(text, "m") })
	}
	return c.Role == "" && c.All(func(text string) bool { return len(text) < 20 && isUnit(text) }) &&
		c.Any(func(text string) bool {
			return len(text) > 1 && !doubtfulUnits.has(strings.ToLower(text)) ||
				strings.EqualFold(text, "h") && c.Title == ""
		})
}

// pairUnits gives each column of units to the times that it measures: the one that its title names, else all if it is
// alone, else its neighbour on the left. Where the columns stand in no such order, the cells may show the pairs.
func (t *Table) pairUnits(units, times []*Column) {
	const why = "its cells are units of time"
	pairs := make([][]*Column, len(units))
	for i, c := range units {
		pairs[i] = c.measures(times, len(units))
	}
	unclear := slices.ContainsFunc(pairs, func(targets []*Column) bool { return len(targets) == 0 })
	switch shown := t.pairByCells(units, times); {
	case shown == nil:
	case unclear:
		pairs = shown
		for i, c := range units {
			t.notef("by its cells, column %s was taken to hold the units of %s", cells.Letters(c.Index),
				input.Quote(pairs[i][0].Label()))
		}
	case len(t.Body) > 3 && !slices.Equal(pairs[0], shown[0]) && !slices.Equal(t.values(units[0]), t.values(units[1])):
		t.notef("column %s was read as the units of %s, but its cells fit %s better: check the order of the columns",
			cells.Letters(units[0].Index), input.Quote(pairs[0][0].Label()), input.Quote(shown[0][0].Label()))
	}
	for i, c := range units {
		for _, target := range pairs[i] {
			target.Units = c.use(Unit, why)
		}
	}
}

// measures returns the columns of times whose unit this one gives: the one that its title names, else all if it is
// alone, else the nearest on its left.
func (c *Column) measures(times []*Column, unitColumns int) []*Column {
	for _, target := range times {
		if len(target.words) > 0 && len(c.words) > 1 && target.words[0] != "time" && target.words[0] != "unit" &&
			slices.Contains(c.words, target.words[0]) {
			return []*Column{target}
		}
	}
	if unitColumns == 1 && len(c.words) <= 3 &&
		!slices.ContainsFunc(c.Table.Columns,
			func(other *Column) bool { return other.Index == c.Index-1 && other.namedBy(c) }) {
		return slices.DeleteFunc(slices.Clone(times),
			func(target *Column) bool { return target.Unit > 0 && len(times) > 1 })
	}
	for _, left := range slices.Backward(times) {
		if left.Index == c.Index-1 {
			return []*Column{left}
		}
	}
	return nil
}

// namedBy reports whether a column of units has this column's name in its title.
func (c *Column) namedBy(units *Column) bool {
	return len(c.words) > 0 && len(units.words) > 1 && c.words[0] != "time" && units.words[0] == c.words[0]
}

// pairByCells finds for each time the column of units with which its lengths lie closest together. It returns nil
// unless each has one of its own that does far better than the others, or all hold the same units.
func (t *Table) pairByCells(units, times []*Column) [][]*Column {
	const mostCompared, farBetter = 8, 2
	times = slices.DeleteFunc(slices.Clone(times), func(c *Column) bool { return c.Unit > 0 })
	if len(times) != len(units) || len(units) < 2 || len(units) > mostCompared {
		return nil
	}
	pairs := make([][]*Column, len(units))
	for _, c := range times {
		best, spreads := -1, make([]float64, len(units))
		for i, unit := range units {
			spreads[i] = c.spreadIn(unit)
			if pairs[i] == nil && (best < 0 || spreads[i] < spreads[best]) {
				best = i
			}
		}
		for i, unit := range units {
			if spreads[i] <= farBetter*spreads[best]+1e-9 && !slices.Equal(t.values(unit), t.values(units[best])) {
				return nil
			}
		}
		pairs[best] = []*Column{c}
	}
	return pairs
}

// spreadIn is the variance of the logarithms of the column's times, with the units of another column.
func (c *Column) spreadIn(units *Column) float64 {
	var n, sum, squares float64
	for _, r := range c.Table.Body {
		measure, _ := ParseMeasure(r.Text(units.Index))
		if length := roughNumber(r.Text(c.Index)) * measure.Unit.Seconds(); length > 0 {
			log := math.Log(length)
			n, sum, squares = n+1, sum+log, squares+log*log
		}
	}
	return max(0, squares-sum*sum/max(n, 1)) / max(n, 1)
}

// doubtUnits refuses a column of units that belongs to no time, while some time has no unit.
func (t *Table) doubtUnits(c *Column) error {
	bare := t.where(func(other *Column) bool {
		return other.Used && other.Role.isLength() && other.Unit == 0 && other.Units == nil && !other.empty
	})
	if bare == nil || !c.holdsUnits() {
		return nil
	}
	if len(c.sample()) == 1 {
		return bare[0].askUnit(
			"has no unit, and it is not clear of which time column " + cells.Letters(c.Index) + " gives it",
		)
	}
	return t.Errorf(t.Header,
		"column %s has units, but it is not clear of which time: move it to the right of that, or title it as in %s",
		cells.Letters(c.Index), input.Quote(bare[0].Title+" unit"))
}

func (c *Column) askUnit(doubt string) *input.Question {
	var answers []input.Answer
	for _, unit := range []Role{"second", "minute", "hour", "day"} {
		answers = append(answers, As(c.Role+":"+unit, "if it is in "+string(unit)+"s"))
	}
	q := c.Ask(doubt, answers...)
	q.Answers = answers
	return q
}

// unitAbove finds a unit in the titles above the header, such as "All times in hours", or in the sheet's name.
func (t *Table) unitAbove() Measure {
	texts := []string{t.Name}
	for _, r := range t.above {
		var line []string
		for _, c := range r.Cells {
			line = append(line, c.Text)
		}
		texts = append(texts, strings.Join(line, " "))
	}
	announcers := words(`in en unit units einheit time times duration durations zeit zeiten`)
	for _, text := range texts {
		parts := splitWords(text)
		for i := 1; i < len(parts); i++ {
			isLast := i == len(parts)-1
			unit := dates.UnitLength(parts[i])
			if unit > 0 && announcers.has(parts[i-1]) && (isLast || len(parts[i]) > len("day")) {
				return Measure{Unit: unit}
			}
		}
	}
	return Measure{}
}
