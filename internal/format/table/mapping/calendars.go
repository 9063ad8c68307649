package mapping

import (
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/jobshop-operator/jobshop/internal/dates"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
)

func (m *mapper) askKind(t *Table) error {
	m.assign(t.Sheet, IgnoredSheet, inDoubt)
	return t.AskSheet("the sheet looks like a calendar, but its name does not say of what kind",
		As(DowntimeSheet, "if work stops at these times"), As(ShiftsSheet, "if they are the working hours"),
		As(OvertimeSheet, "if they come on top of the shifts"), As(BreaksSheet, "if machines and people pause"))
}

// allShort reports whether no row lasts long enough for a shift, as on a sheet of weekly cleaning.
func (t *Table) allShort() bool {
	return !slices.ContainsFunc(t.Body, func(r cells.Row) bool {
		_, length, ok := t.hoursOf(&r)
		return !ok || length >= 2*LongestBreak
	})
}

// calendarKind judges a sheet that is only called a calendar. Its dated rows are working hours unless its name or a
// column says otherwise: then it is of the kind that all rows name, or nil.
func (t *Table) calendarKind() *sheetKind {
	dated := slices.ContainsFunc(t.Columns, func(c *Column) bool { return c.Role.IsInstant() && c.Any(LooksLikeDate) })
	for _, c := range t.where(func(c *Column) bool {
		return dated && !c.empty && (c.Role == "" || c.Role == Status) && !c.most(LooksLikeTime)
	}) {
		kinds := map[SheetRole]bool{}
		for text := range c.Texts {
			kinds[roleByName(&cells.Sheet{Name: text})] = true
		}
		switch {
		case len(kinds) == 1 && kinds[DowntimeSheet]:
			c.drop("it says that the rows are downtime")
			return kindOf(DowntimeSheet)
		case len(kinds) == 1 && kinds[HolidaysSheet] && !t.has(Start):
			c.drop("it says that the rows are holidays")
			return kindOf(HolidaysSheet)
		case kinds[DowntimeSheet], kinds[OvertimeSheet],
			c.Mentions("reason", "cause", "grund") && t.has(Start) && !t.hasAny(Active, Done):
			return nil
		}
	}
	qualified := slices.ContainsFunc(splitWords(t.Name), func(word string) bool {
		return !isDigits(word) && !workingTimeWords.occursIn(word)
	})
	if dated && qualified && t.has(Start) {
		return nil
	}
	return kindOf(ShiftsSheet)
}

var workingTimeWords = words(`alend work shift production machine resource plant factory shop operating opening capacity
	arbeit schicht betrieb fabrik`)

// withHeader puts a title over a bare list of dates.
func withHeader(s *cells.Sheet) *cells.Sheet {
	first := s.Rows[0].Cells
	if at := slices.IndexFunc(first, func(c cells.Cell) bool {
		return LooksLikeDate(c.Text) || c.Kind == cells.Number
	}); at >= 0 && roleByName(s) == HolidaysSheet && LooksLikeDate(s.Rows[min(1, len(s.Rows)-1)].Text(at)) {
		header := cells.Row{Cells: make([]cells.Cell, at+1)}
		header.Cells[at].Text = string(Date)
		s.Rows = slices.Insert(s.Rows, 0, header)
	}
	return s
}

func (t *Table) weekdayColumns() []*Column {
	return t.where(func(c *Column) bool {
		_, ok := dates.Weekdays(unitInTitle.ReplaceAllString(c.Title, ""))
		return ok && !c.Chosen()
	})
}

// Weekdays returns the days, from Monday, in the title of a column whose role is Weekday.
func (c *Column) Weekdays() []int {
	days, _ := dates.Weekdays(unitInTitle.ReplaceAllString(c.Title, ""))
	return days
}

// settleDays finds the columns of dates and of weekdays by their cells.
func (t *Table) settleDays() {
	for _, pair := range [][2]Role{{Start, Date}, {End, LastDate}} { // From and To beside Start and End
		if columns := t.filled(pair[0]); len(columns) > 1 && !t.has(pair[1]) {
			if at := slices.IndexFunc(columns, func(c *Column) bool { return c.All(LooksLikeDate) }); at >= 0 {
				columns[at].Role, columns[at].why = pair[1], "dates, beside times of day"
			}
		}
	}
	if dated := t.where(func(c *Column) bool {
		return c.Role == "" && !c.empty && c.All(LooksLikeDate)
	}); len(dated) == 1 && !t.hasAny(Date, Start) {
		dated[0].Role, dated[0].why = Date, "the only dates"
	}
	for _, c := range t.where(func(c *Column) bool {
		return c.Role == "" && !c.empty && !t.has(Days) && c.All(isWeekdays)
	}) {
		c.Role, c.why = Days, "its cells are weekdays"
	}
}

// takeCalendar takes periods in any mix of dates, weekdays and times of day.
func (m *mapper) takeCalendar(t *Table, role SheetRole) (lacks string) {
	t.settleDays()
	if weekdays := t.weekdayColumns(); len(weekdays) > 1 && role != HolidaysSheet {
		for _, c := range weekdays {
			c.use(Weekday, "")
		}
	}
	if role != HolidaysSheet {
		t.takeWeeks()
	}
	if role == ShiftsSheet || role == OvertimeSheet {
		t.takeSplitHours()
		m.takeBreaks(t)
	}
	m.findOwners(t)
	if status := t.best(Status); status != nil && !status.Chosen() && (role != ShiftsSheet || !status.Any(IsClosed)) &&
		status.Name != "status" {
		status.drop("it closes no day")
	}
	t.take(Machine, Days, Date, LastDate, Start, End, Hours, Active, Done, Status, Adds, Count, Pattern, Repeat)
	switch hasDay, hasHours := t.hasAny(Days, Date), t.has(Start) && t.hasAny(End, Hours); {
	case role == HolidaysSheet && !hasDay && !t.has(Start):
		return "a column of dates"
	case role == HolidaysSheet, hasHours, role == DowntimeSheet && hasDay, t.has(Weekday),
		hasDay && t.hasAny(Hours, Active, Done, Status):
		return ""
	case role == ShiftsSheet && t.has(Machine) && slices.ContainsFunc(t.Columns, namesShifts):
		return ""
	}
	return "the columns start and end"
}

// takeSplitHours reads several starts and ends in a row, as for morning and afternoon, where each follows the last.
func (t *Table) takeSplitHours() {
	columns := t.where(func(c *Column) bool {
		isOpen := c.Role == "" || (c.Role == Start || c.Role == End) && !c.Chosen()
		isWork := !breakStems.occursIn(c.full) && roleByName(&cells.Sheet{Name: c.Title}) != OvertimeSheet
		return isOpen && isWork && !c.empty && c.holds(isTimeOfDay)
	})
	if len(columns) < 4 || len(columns)%2 != 0 {
		return
	}
	roles := [...]Role{Start, End}
	for i, c := range columns {
		if c.boundInTitle() != roles[i%2] {
			return
		}
	}
	for i := range t.Body {
		if !ascend(columns, &t.Body[i]) {
			return
		}
	}
	for i, c := range columns {
		c.use(roles[i%2], "one of several stretches of work in a day")
	}
}

func isTimeOfDay(text string) bool {
	_, ok := dates.TimeOfDay(text)
	return ok && strings.ContainsAny(text, ":h")
}

// boundInTitle returns Start or End if a word of the title is one.
func (c *Column) boundInTitle() Role {
	for _, word := range c.words {
		word = strings.TrimRight(word, "0123456789")
		switch role, _, _ := calendarWords.lookUp(word); {
		case role == Start, startStems.occursIn(word):
			return Start
		case role == End, strings.HasSuffix(word, "ende"):
			return End
		}
	}
	return ""
}

// ascend reports whether no time of day in a row lies before the one to its left.
func ascend(columns []*Column, row *cells.Row) bool {
	var latest time.Duration
	for _, c := range columns {
		since, ok := dates.TimeOfDay(row.Text(c.Index))
		if ok && since < latest {
			return false
		}
		latest = max(latest, since)
	}
	return true
}

// namesShifts reports whether a roster's column may hold the names of shifts, which linkPatterns settles.
func namesShifts(c *Column) bool {
	_, isWeek := WeekIn(c.Title)
	return c.Role == Pattern || isWeek
}

// findOwners takes a column of machines or people by its cells, where no title gives one.
func (m *mapper) findOwners(t *Table) {
	people := knownNames{}
	for _, s := range m.sheets {
		if m.roles[s].role == PeopleSheet {
			if name := m.findTable(s, peopleWords).best(Machine); name != nil {
				maps.Copy(people, namesIn(name))
			}
		}
	}
	for _, c := range t.naming() {
		if !t.has(Machine) && c.most(func(text string) bool {
			return people.lists(text) || m.machineNames().lists(text)
		}) {
			c.use(Machine, "its cells are machines or people")
		}
	}
}

func isWeekdays(text string) bool { days, ok := ReadWeekdays(text); return ok && days != nil }

var closedWords = words(`closed off free holiday none rest weekend nonworking shutdown geschlossen frei feiertag fermé
	cerrado chiuso`)

// IsClosed tells a word for a day without work.
func IsClosed(text string) bool {
	return closedWords.hasAny(splitWords(strings.ReplaceAll(text, "-", "")))
}

var weekdayPhrases = strings.NewReplacer(
	" - ", "-", " – ", "-", "–", "-", " to ", "-", " bis ", "-", " and ", ",", "weekdays", "mon-fri", "workdays",
	"mon-fri", "weekends", "sat-sun",
	"weekend", "sat-sun", "every day", "mon-sun", "daily", "mon-sun", "täglich", "mon-sun", "all", "mon-sun",
	" a ", "-", " à ", "-", " au ", "-", "l-j", "mon-thu", "l-v", "mon-fri", "l-s", "mon-sat", "l-d", "mon-sun",
)

// ReadWeekdays spells out a list of days and ranges, such as "Mon-Thu, Sat".
func ReadWeekdays(text string) (days []int, ok bool) {
	for _, part := range strings.FieldsFunc(weekdayPhrases.Replace(strings.ToLower(text)), func(c rune) bool {
		return strings.ContainsRune(",;|/ ", c)
	}) {
		listed, ok := dates.Weekdays(part)
		if !ok {
			return nil, false
		}
		for _, day := range listed {
			if !slices.Contains(days, day) {
				days = append(days, day)
			}
		}
	}
	return days, true
}
