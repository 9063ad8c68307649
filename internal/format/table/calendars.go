package table

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/dates"
	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
	"github.com/jobshop-operator/jobshop/internal/format/table/mapping"
)

// owner is a machine, or a person or tool, that has a calendar.
type owner struct {
	name       string
	isResource bool
}

// calendar gathers the working time of the shop or of one owner.
type calendar struct {
	weekly   []weeklyHours
	closed   []int                 // weekdays
	byDate   map[string]datedHours // days whose hours replace the weekly ones
	fromCell place

	// What the instance gets.
	from               *v1alpha1.Instant
	shifts             []v1alpha1.Shift
	holidays           []string
	downtime, overtime []v1alpha1.Period
}

type weeklyHours struct {
	window
	weekdays []int
	capacity *int32
	adds     *bool // to the shop's shifts, where the row says
}

type datedHours struct {
	day     dates.Date
	windows []window
	amount  *int32
}

func (o owner) key() string { return fmt.Sprint(o.isResource, o.name) }

func (b *builder) calendarOf(o owner) *calendar {
	if b.calendars[o.key()] == nil {
		b.calendars[o.key()] = &calendar{}
	}
	return b.calendars[o.key()]
}

func isAll(text string) bool {
	return slices.Contains([]string{"", "*", "all", "all machines", "any", "alle", "everyone"}, strings.ToLower(text))
}

// ownersAt returns those whom a cell names, and none where it means all.
func (b *builder) ownersAt(p place) (owners []owner, all bool) {
	find := func(text string) bool {
		machine, isMachine := b.machines.lookUp(text)
		if person, isResource := b.people.find(text); isResource && (!isMachine || !p.Mentions("machine")) {
			owners = append(owners, owner{person, true})
			return true
		}
		for i := 0; isMachine && i < len(b.machines.members(machine)); i++ {
			owners = append(owners, owner{name: b.machines.members(machine)[i]})
		}
		return isMachine
	}
	if p.Text() != "" && find(p.Text()) {
		return owners, false
	}
	if isAll(p.Text()) {
		return nil, true
	}
	for _, text := range splitList(p.Text(), ",;|") {
		if !find(text) {
			b.Notef("%sno operation uses the machine %s, so its rows were not used", p.Table.Prefix(), input.Quote(text))
		}
	}
	if owners == nil {
		p.Table.LeaveOut(p.Row, mapping.ReasonUnknownMachine)
	}
	return owners, false
}

// everyone lists the machines, and the workers if they count.
func (b *builder) everyone(withWorkers bool) (owners []owner) {
	for _, name := range b.machines.all() {
		owners = append(owners, owner{name: name})
	}
	for _, name := range b.people.order {
		if withWorkers && b.people.resources[name].Kind != v1alpha1.ResourceTool {
			owners = append(owners, owner{name, true})
		}
	}
	return owners
}

func (b *builder) readCalendars() error {
	for _, kind := range []struct {
		role    mapping.SheetRole
		readRow func(*mapping.Table, *cells.Row) error
	}{
		{mapping.ShiftsSheet, func(t *mapping.Table, row *cells.Row) error { return b.readShift(t, row, false) }},
		{mapping.OvertimeSheet, func(t *mapping.Table, row *cells.Row) error { return b.readShift(t, row, true) }},
		{mapping.DowntimeSheet, b.readDowntime},
		{mapping.HolidaysSheet, b.readHoliday},
	} {
		for _, t := range b.file.Others[kind.role] {
			for i := range t.Body {
				if err := kind.readRow(t, &t.Body[i]); errors.Is(err, errNoPeriod) {
					return t.Errorf(&t.Body[i], "%w", err)
				} else if err != nil {
					return err
				}
			}
		}
	}
	for _, o := range b.everyone(false) {
		b.calendarOf(o).fromCell = b.machines.spec(o.name).availableFrom
	}
	for _, key := range slices.Sorted(maps.Keys(b.calendars)) {
		var err error
		if b.calendars[key].from, err = b.instant(b.calendars[key].fromCell); err != nil {
			return err
		}
	}
	return nil
}

// amountAt reads how many of a crew a row is about. A machine is there or not.
func (b *builder) amountAt(p place, owners []owner, least int) (*int32, error) {
	forCrews := owners != nil && !slices.ContainsFunc(owners, func(o owner) bool { return !o.isResource })
	if p.Blank() || !forCrews && p.Text() == "1" {
		return nil, nil
	}
	if !forCrews {
		return nil, p.Errorf("only a crew or a tool has a count here: give equal machines theirs on a sheet of machines, or give %s", p.Flag(mapping.Ignore))
	}
	count, err := b.count(p, least, mostOfOneResource)
	return new(int32(count)), err
}

func (b *builder) addPeriods(t *mapping.Table, row *cells.Row, overtime bool) error {
	periods, err := b.readPeriods(t, row)
	if err != nil {
		return err
	}
	owners, all := b.ownersAt(t.At(mapping.Machine, row))
	amount, err := b.amountAt(t.At(mapping.Count, row), owners, 1)
	if all {
		owners = b.everyone(overtime)
	}
	for _, o := range owners {
		list := &b.calendarOf(o).downtime
		if overtime {
			list = &b.calendarOf(o).overtime
		}
		for _, period := range periods {
			period.Amount = amount
			*list = append(*list, period)
		}
	}
	return cmp.Or(err, b.CountValues(2*len(owners)*len(periods)))
}

func (b *builder) readDowntime(t *mapping.Table, row *cells.Row) error {
	status := mapping.StatusOf(t.At(mapping.Status, row).Text())
	if status == input.StatusCancelled {
		t.LeaveOut(row, status)
		return nil
	}
	return b.addPeriods(t, row, false)
}

// readHoliday reads a day or a range of days, which includes its last. With times of day, it is downtime.
func (b *builder) readHoliday(t *mapping.Table, row *cells.Row) error {
	h, err := b.readDays(t, row)
	start, end := t.At(mapping.Start, row), t.At(mapping.End, row)
	if _, isTime := dates.TimeOfDay(start.Text()); isTime && h.dates != nil {
		return b.addPeriods(t, row, false)
	}
	if last := cmp.Or(filled(end), filled(t.At(mapping.LastDate, row))); err == nil && h.dates == nil && !start.Blank() {
		h.dates, err = b.readDates(start, cmp.Or(last, start))
	} else if err == nil && h.dates != nil && !end.Blank() {
		h.dates, err = b.readDates(cmp.Or(filled(t.At(mapping.Date, row)), t.At(mapping.Days, row)), end)
	}
	if err != nil || h.dates == nil {
		return cmp.Or(err, t.Errorf(row, "a holiday needs a date"))
	}
	b.times.hasCalendar = true
	calendars := b.calendarsAt(t.At(mapping.Machine, row))
	for _, c := range calendars {
		for _, day := range h.dates {
			c.holidays = append(c.holidays, day.String())
		}
	}
	return b.CountValues(len(calendars) * len(h.dates))
}

func (b *builder) calendarsAt(p place) []*calendar {
	owners, all := b.ownersAt(p)
	return b.calendarsOf(owners, all)
}

func (b *builder) calendarsOf(owners []owner, all bool) (calendars []*calendar) {
	if all {
		return []*calendar{&b.shopHours}
	}
	for _, o := range owners {
		calendars = append(calendars, b.calendarOf(o))
	}
	return calendars
}

// readShift reads hours by weekday or by date. Overtime adds to the hours that there are; others take their place.
func (b *builder) readShift(t *mapping.Table, row *cells.Row, overtime bool) error {
	var adds *bool
	if mark := t.At(mapping.Adds, row); overtime || mark.Text() != "" {
		marked, err := flag(mark)
		if adds = new(marked || overtime); err != nil {
			return err
		}
	}
	start := t.At(mapping.Start, row)
	_, isTime := dates.TimeOfDay(start.Text())
	hasDays := !t.At(mapping.Days, row).Blank() || !t.At(mapping.Date, row).Blank() || t.Column(mapping.Weekday) != nil
	if overtime && (!hasDays && (!isTime || !strings.Contains(start.Text(), ":")) || mapping.LooksLikeDate(start.Text())) {
		return b.addPeriods(t, row, true)
	}
	entries, err := b.shiftEntries(t, row)
	if err != nil {
		return err
	}
	b.times.hasCalendar = true
	owners, all := b.ownersAt(t.At(mapping.Machine, row))
	capacity, err := b.amountAt(t.At(mapping.Count, row), owners, 0)
	for _, h := range entries {
		if all && h.dates != nil && adds != nil && *adds {
			owners, all = b.everyone(true), false
		}
		if h.dates != nil && !h.closed {
			b.times.seeDate(h.dates[0], mapping.Date)
		}
		for _, c := range b.calendarsOf(owners, all) {
			c.add(h, capacity, adds)
			err = cmp.Or(err, b.CountValues((1+len(h.dates))*(1+len(h.windows))))
		}
	}
	return err
}

// shiftEntries is readHours, and also takes a start and an end that each have their date.
func (b *builder) shiftEntries(t *mapping.Table, row *cells.Row) ([]hours, error) {
	start, end := t.At(mapping.Start, row), t.At(mapping.End, row)
	if !mapping.LooksLikeDate(start.Text()) || end.Blank() {
		entries, err := b.readHours(t, row)
		if err == nil && (entries == nil || entries[0].closed && entries[0].dates == nil && entries[0].weekdays == nil) {
			err = t.Errorf(row, "the row has no working hours")
		}
		return entries, err
	}
	from, fromErr := b.date(start)
	to, toErr := b.date(end)
	if err := cmp.Or(fromErr, toErr); err != nil {
		return nil, err
	}
	if length := to.Wall.Sub(from.Wall); !from.HasTime || length <= 0 || length > dates.Day || from.HasOffset {
		return nil, start.Errorf("a shift with dates needs local times too, and lasts a day at most")
	}
	day := from.Midnight()
	return []hours{{dates: []dates.Date{day}, windows: []window{{from.Wall.Sub(day.Wall), to.Wall.Sub(to.Midnight().Wall)}}}}, nil
}

func (c *calendar) add(h hours, capacity *int32, adds *bool) {
	for _, day := range h.dates {
		if adds != nil && *adds {
			for _, w := range h.windows {
				period := w.on(day)
				period.Amount = capacity
				c.overtime = append(c.overtime, period)
			}
			continue
		}
		if c.byDate == nil {
			c.byDate = map[string]datedHours{}
		}
		windows := slices.DeleteFunc(slices.Clone(h.windows), func(w window) bool { return w == window{} || capacity != nil && *capacity == 0 })
		c.byDate[day.String()] = datedHours{day, append(c.byDate[day.String()].windows, windows...), capacity}
	}
	if h.dates != nil {
		return
	}
	if h.closed {
		c.closed = append(c.closed, h.weekdays...)
	}
	for _, w := range h.windows {
		c.weekly = append(c.weekly, weeklyHours{w, h.weekdays, capacity, adds})
	}
}
