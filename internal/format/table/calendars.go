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
	weekly      []weeklyHours
	stops       []weeklyHours         // breaks, and downtime that returns
	closed      []int                 // weekdays
	byDate      map[string]datedHours // days whose hours replace the weekly ones
	fromCell    place
	extendsShop bool // its weekly hours begin with the shop's

	// What the instance gets.
	from               *v1alpha1.Instant
	shifts             []v1alpha1.Shift
	weeklyDowntime     []v1alpha1.WeeklyPeriod
	holidays           []string
	downtime, overtime []v1alpha1.Period
}

type weeklyHours struct {
	window
	weekdays []int
	weeks    weeks
	breaks   []window
	capacity *int32
	adds     *bool // to the shop's shifts, where the row says
}

type datedHours struct {
	day      dates.Date
	windows  []window
	amount   *int32
	replaces bool // the weekly hours, as its row says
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

func (b *builder) ownersOfMachine(machine string) (owners []owner) {
	for _, member := range b.machines.members(machine) {
		owners = append(owners, owner{name: member})
	}
	return owners
}

// ownersNamed returns a person, or a machine or the members of a work centre.
func (b *builder) ownersNamed(text string, preferMachine bool) (owners []owner, known bool) {
	machine, isMachine := b.machines.lookUp(text)
	if person, isResource := b.people.find(text); isResource && (!isMachine || !preferMachine) {
		return []owner{{person, true}}, true
	}
	if !isMachine {
		return nil, false
	}
	return b.ownersOfMachine(machine), true
}

// ownersAt returns those whom a cell names, and none where it means all.
func (b *builder) ownersAt(p place) (owners []owner, all bool) {
	find := func(text string) bool {
		named, known := b.ownersNamed(text, p.Mentions("machine"))
		owners = append(owners, named...)
		return known
	}
	if p.Text() != "" && find(p.Text()) {
		return owners, false
	}
	if isAll(p.Text()) {
		return nil, true
	}
	for _, text := range splitList(p.Text(), ",;|") {
		if !find(text) {
			b.Notef("%sno operation uses the machine %s, so its rows were not used", p.Table.Prefix(),
				input.Quote(text))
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

// readRows reads all rows of the sheets that have a role.
func (b *builder) readRows(role mapping.SheetRole, read func(*mapping.Table, *cells.Row) error) error {
	for _, t := range b.file.Others[role] {
		for i := range t.Body {
			if err := read(t, &t.Body[i]); errors.Is(err, errNoPeriod) {
				return t.Errorf(&t.Body[i], "%w", err)
			} else if err != nil {
				return err
			}
		}
	}
	return nil
}

func (b *builder) readCalendars() error {
	b.rotations = map[*mapping.Column]map[string]weeks{}
	for _, step := range []func() error{
		b.readPatterns, b.readReferences,
		func() error { return b.readRows(mapping.ShiftsSheet, b.readShift) },
		b.spreadPatterns,
		func() error { return b.readRows(mapping.BreaksSheet, b.readBreakRow) },
		func() error { return b.readRows(mapping.OvertimeSheet, b.readOvertime) },
		func() error { return b.readRows(mapping.DowntimeSheet, b.readDowntime) },
		func() error { return b.readRows(mapping.HolidaysSheet, b.readHoliday) },
	} {
		if err := step(); err != nil {
			return err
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
		return nil, p.Errorf("only a crew or a tool has a count here: give equal machines theirs on a sheet of "+
			"machines, or give %s", p.Flag(mapping.Ignore))
	}
	count, err := b.count(p, least, mostOfOneResource)
	return new(int32(count)), err
}

func (b *builder) addPeriods(t *mapping.Table, row *cells.Row, overtime bool) error {
	periods, err := b.readPeriods(t, row)
	if err != nil {
		return err
	}
	owners, all := b.ownersOfRow(t, row)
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
	hasDays := !t.At(mapping.Days, row).Blank() || t.Column(mapping.Weekday) != nil
	if hasDays && !mapping.LooksLikeDate(t.At(mapping.Start, row).Text()) || !t.At(mapping.Repeat, row).Blank() {
		entries, err := b.returningEntries(t, row)
		if err != nil || entries != nil {
			return cmp.Or(err, b.addStops(t, row, entries, false))
		}
	}
	return b.addPeriods(t, row, false)
}

// returningEntries reads a row of downtime that has weekdays and no dates, or says that it repeats. It is nil for any
// other.
func (b *builder) returningEntries(t *mapping.Table, row *cells.Row) ([]hours, error) {
	days, err := b.readDays(t, row)
	if mapping.LooksLikeDate(t.At(mapping.Start, row).Text()) && days.dates == nil {
		days.dates = []dates.Date{{}} // only whether it has any matters here
	}
	if err == nil {
		days, err = b.repeated(days, t.At(mapping.Repeat, row))
	}
	namesNoTime := days.weekdays == nil && t.Column(mapping.Weekday) == nil && t.At(mapping.Start, row).Blank()
	if err != nil || !days.returns && days.dates != nil || days.dates == nil && namesNoTime {
		return nil, err
	}
	if t.At(mapping.Start, row).Blank() && t.At(mapping.Hours, row).Blank() && t.Column(mapping.Weekday) == nil {
		days.windows = []window{{0, dates.Day}}
		days.weeks, err = b.weeksAt(t, row, days)
		return []hours{days}, err
	}
	return b.shiftEntries(t, row)
}

// readBreakRow reads a row on a sheet of breaks, which holds for people too.
func (b *builder) readBreakRow(t *mapping.Table, row *cells.Row) error {
	entries, err := b.shiftEntries(t, row)
	if err != nil {
		return err
	}
	return b.addStops(t, row, entries, true)
}

func (b *builder) addStops(t *mapping.Table, row *cells.Row, entries []hours, withWorkers bool) error {
	owners, all := b.ownersOfRow(t, row)
	if all {
		owners = b.everyone(withWorkers)
	}
	if count := t.At(mapping.Count, row); !count.Blank() && count.Text() != "1" {
		return count.Errorf("what returns every week stops all of a crew: give the shift that it leaves a lower count")
	}
	entries = slices.DeleteFunc(entries, func(h hours) bool { return h.closed })
	for i := range entries {
		entries[i].isStop = true
	}
	return b.addHours(entries, owners, false)
}

// readHoliday reads a day or a range of days, which includes its last. With times of day, it is downtime.
func (b *builder) readHoliday(t *mapping.Table, row *cells.Row) error {
	h, err := b.readDays(t, row)
	start, end := t.At(mapping.Start, row), t.At(mapping.End, row)
	if _, isTime := dates.TimeOfDay(start.Text()); isTime && h.dates != nil {
		return b.addPeriods(t, row, false)
	}
	if last := cmp.Or(filled(end), filled(t.At(mapping.LastDate, row))); err == nil && h.dates == nil &&
		!start.Blank() {
		h.dates, err = b.readDates(start, cmp.Or(last, start))
	} else if err == nil && h.dates != nil && !end.Blank() {
		h.dates, err = b.readDates(cmp.Or(filled(t.At(mapping.Date, row)), t.At(mapping.Days, row)), end)
	}
	if err != nil || h.dates == nil {
		return cmp.Or(err, t.Errorf(row, "a holiday needs a date"))
	}
	b.times.hasCalendar = true
	calendars := b.calendarsOf(b.ownersOfRow(t, row))
	for _, c := range calendars {
		for _, day := range h.dates {
			c.holidays = append(c.holidays, day.String())
		}
	}
	return b.CountValues(len(calendars) * len(h.dates))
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
