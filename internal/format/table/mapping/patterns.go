package mapping

import (
	"slices"
	"time"

	"github.com/jobshop-operator/jobshop/internal/dates"
	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
)

// This file finds what plants add to plain shifts: named patterns, breaks, and weeks that alternate.

// linkPatterns finds the columns that name shifts, by the columns of machines, people and rosters that refer to them.
func (m *mapper) linkPatterns() {
	others := m.file.Others
	referring := slices.Concat(others[MachinesSheet], others[PeopleSheet], others[ShiftsSheet])
	owners := m.ownerNames()
	for _, t := range others[ShiftsSheet] {
		if !t.has(Start) && !t.has(Hours) && !t.has(Weekday) {
			continue
		}
		for _, c := range t.naming(Pattern, Machine) {
			if c.Role == Machine && (c.Chosen() || owners.count(c) > 0) {
				continue
			}
			if columns := c.referredToIn(referring); columns != nil {
				c.becomePattern(columns)
				break
			}
		}
		m.doubtWeeks(t)
	}
	for _, t := range slices.Concat(others[MachinesSheet], others[PeopleSheet]) {
		for _, c := range t.filled(Pattern) {
			if c.Used = c.Used || c.Chosen(); !c.Used {
				m.Ask(c.Ask("names shifts that no sheet of shifts has"))
				c.drop(inDoubt)
			}
		}
	}
}

func (m *mapper) ownerNames() knownNames {
	var columns []*Column
	for _, t := range slices.Concat(m.file.Others[MachinesSheet], m.file.Others[PeopleSheet]) {
		columns = append(columns, t.where(func(c *Column) bool {
			return c.Used && (c.Role == Machine || c.Role == Group)
		})...)
	}
	known := namesIn(columns...)
	for name := range m.machineNames() {
		known[name] = true
	}
	return known
}

// referredToIn returns the columns of other tables that hold this one's names.
func (c *Column) referredToIn(tables []*Table) (referring []*Column) {
	patterns := namesIn(c)
	for _, t := range tables {
		isRoster := t.has(Weekday) || !t.has(End)
		referring = append(referring, t.where(func(other *Column) bool {
			_, isWeek := WeekIn(other.Title)
			mayRefer := other.Role == Pattern || other.Role == Weekday && !other.most(LooksLikeNumber) ||
				!other.Used && (other.mayName(Machine) || isWeek)
			return t != c.Table && isRoster && mayRefer && other.Any(patterns.lists)
		})...)
	}
	return referring
}

func (c *Column) becomePattern(referring []*Column) {
	for _, rival := range c.Table.filled(Pattern) {
		rival.use(Period, "it names the rows")
	}
	c.use(Pattern, "other sheets refer to its names")
	for _, reference := range referring {
		if reference.Role != Weekday {
			reference.use(Pattern, "its cells name shifts")
		}
	}
}

// IsBreak tells a row's name for a pause.
func IsBreak(text string) bool {
	const mostWords = 3
	parts := splitWords(text)
	isPause := func(word string) bool {
		return breakStems.occursIn(word) && word != "vormittag" && word != "nachmittag"
	}
	return len(parts) <= mostWords && slices.ContainsFunc(parts, isPause) && !besideBreak.hasAny(parts)
}

// LongestBreak is what a row may last that is a break by its name alone.
const LongestBreak = 2 * time.Hour

// takeBreaks finds the columns of a shift's breaks, and the one that names rows as breaks.
func (m *mapper) takeBreaks(t *Table) {
	var halves []*Column
	for _, c := range t.where(func(c *Column) bool {
		return !c.empty && (c.Role == "" || c.Role == Status && !c.Chosen())
	}) {
		switch {
		case breakStems.occursIn(c.full) && c.boundInTitle() != "":
			halves = append(halves, c)
		case breakStems.occursIn(c.full) && (!c.All(isFlag) || c.Unit > 0):
			c.use(Break, "")
		case c.Any(IsBreak):
			c.use(Period, "it names breaks")
		case breakStems.occursIn(c.full):
			c.use(Period, "it marks breaks")
		case c.mayName():
			m.doubtShortRows(c)
		}
	}
	for i := 0; i+1 < len(halves); i += 2 {
		halves[i].use(BreakStart, "")
		halves[i+1].use(BreakEnd, "")
	}
	for _, c := range t.filled(Pattern) {
		m.doubtShortRows(c)
	}
	t.takeEvery(Break, BreakStart, BreakEnd, Period)
}

// hoursOf returns when a row of a calendar begins and how long it lasts, where its cells plainly say so.
func (t *Table) hoursOf(row *cells.Row) (start, length time.Duration, ok bool) {
	start, startOK := dates.TimeOfDay(Place{t.best(Start), row}.Text())
	end, endOK := dates.TimeOfDay(Place{t.best(End), row}.Text())
	if end <= start {
		end += dates.Day
	}
	return start, end - start, startOK && endOK
}

// doubtShortRows asks about a name that only short rows have, which begin within a longer row or at its end.
func (m *mapper) doubtShortRows(c *Column) {
	const mostCompared = 200
	t := c.Table
	rows := t.Body[:min(len(t.Body), mostCompared)]
	for i := range rows {
		name := rows[i].Text(c.Index)
		start, length, ok := t.hoursOf(&rows[i])
		if !ok || length > time.Hour || name == "" || IsBreak(name) {
			continue
		}
		amidWork, alsoLong := false, false
		for k := range rows {
			if from, long, ok := t.hoursOf(&rows[k]); ok && long > LongestBreak {
				amidWork = amidWork || from < start && start <= from+long
				alsoLong = alsoLong || rows[k].Text(c.Index) == name
			}
		}
		if !amidWork || alsoLong {
			continue
		}
		if c.Role != Pattern {
			c.use(Period, "it may name breaks")
		}
		if StatusGiven(m.Reading, name) == "" {
			m.Ask(&input.Question{
				Where: t.Where(&rows[i]), Doubt: "the short row " + input.Quote(name) + " may be a break",
				About: input.Subject{Option: input.StatusOption, Name: name},
				Answers: []input.Answer{
					{Value: input.StatusCancelled, When: "if it is a break"},
					{Value: input.StatusOpen, When: "if it is worked"},
				},
			})
		}
	}
}

// StatusGiven returns what the user says that a text means, or nothing.
func StatusGiven(r *input.Reading, text string) string {
	for _, given := range slices.Backward(r.Choices.Statuses) {
		if JoinKey(cells.Tidy(given.Text)) == JoinKey(text) {
			return given.Means
		}
	}
	return ""
}

// WeekName is one of the weeks that alternate.
type WeekName struct {
	// Number is as written, with 1 for A, for first and for odd.
	Number int
	// ByParity says that the week is an odd or an even one of the year.
	ByParity bool
}

var (
	ordinalWeeks = []wordList{
		words(`a first 1st erste première primera prima`),
		words(`b second 2nd zweite deuxième seconde segunda seconda`),
		words(`c third 3rd dritte troisième tercera terza`),
		words(`d fourth 4th vierte quatrième cuarta quarta`),
	}
	parityWeeks = []wordList{
		words(`odd ungerade impair impaire impaires impar impares dispari oneven`),
		words(`even gerade pair paire paires par pares pari`),
	}
)

// WeekIn reads a title such as "Week 2" or "Odd weeks", which must have the word for a week.
func WeekIn(title string) (WeekName, bool) {
	week, ok := ReadWeek(title)
	return week, ok && slices.ContainsFunc(splitWords(title), isWordForWeek)
}

func isWordForWeek(word string) bool {
	return UnitLength(word) == 7*dates.Day || word == "semana" || word == "settimana"
}

// ReadWeek reads 2, B, second or even, with or without the word for a week.
func ReadWeek(text string) (WeekName, bool) {
	parts := slices.DeleteFunc(splitWords(text), isWordForWeek)
	if len(parts) != 1 {
		return WeekName{}, false
	}
	isAmong := func(list wordList) bool { return list.has(parts[0]) }
	if at := slices.IndexFunc(parityWeeks, isAmong); at >= 0 {
		return WeekName{at + 1, true}, true
	}
	if at := slices.IndexFunc(ordinalWeeks, isAmong); at >= 0 {
		return WeekName{Number: at + 1}, true
	}
	if parts[0][0] == 'w' {
		parts[0] = parts[0][1:]
	}
	number, ok := input.ParseNumber(parts[0])
	return WeekName{Number: int(number)}, ok && len(parts[0]) <= 2
}

func mayBeWeek(text string) bool {
	week, ok := ReadWeek(text)
	return ok && week.Number <= len(ordinalWeeks)
}

// doubtWeeks asks about a column that tells apart the rows of one weekday by a few ordinals, and is not about shifts.
func (m *mapper) doubtWeeks(t *Table) {
	for _, c := range t.where(func(c *Column) bool { return c.isFree() && c.why == "" && c.All(mayBeWeek) }) {
		isOfShifts := c.Mentions("shift", "schicht", "turn", "équipe", "poste", "team", "crew") ||
			c.isTitledAsCode() && !c.repeats()
		if !isOfShifts && len(namesIn(c)) > 1 && t.has(Days) && !t.hasAny(Week, Date) &&
			!determines(t.values(t.best(Days)), t.values(c)) {
			m.Ask(c.Ask("may name weeks that alternate", WeekAnswers()...))
			c.drop(inDoubt)
		}
	}
}

// WeekAnswers say which of the weeks that alternate a plan starts in.
func WeekAnswers() []input.Answer {
	return []input.Answer{
		As(Week, "if the plan starts in the first of these weeks"),
		As(WeekFromNext, "if the first comes a week later"),
		As(Ignore, "if all rows hold in every week"),
	}
}

// takeWeeks finds the column of weeks that alternate by its cells, where they are odd and even or have the word for a
// week.
func (t *Table) takeWeeks() {
	namesWeek := func(text string) bool {
		week, ok := ReadWeek(text)
		_, withWord := WeekIn(text)
		return ok && (week.ByParity || withWord)
	}
	for _, c := range t.where(func(c *Column) bool { return c.isFree() || c.Role == Status && !c.Chosen() }) {
		if c.Any(namesWeek) || c.Mentions("week", "woche", "semaine", "semana", "settiman") && c.All(mayBeWeek) {
			c.use(Week, "its cells name weeks")
		}
	}
	if week := t.best(Week); week != nil && !week.Chosen() && !week.empty && week.All(isWeekdays) {
		week.Role = Days
	}
	t.take(Week, WeekFromNext)
}
