package compile

import (
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// A calendar with shifts spells out its first stretches, and keeps a sum for each change of the clock.
const shiftCells, erasPerCell = 300, 3

// calendarSet makes one calendar for equal rules, so that a search can tell by the pointer who works together.
type calendarSet struct {
	byRules map[string]*calendar.Calendar
	// cells counts towards maxCalendarCells.
	cells int
}

// get returns nil once the set is full.
func (s *calendarSet) get(hours calendar.Hours) *calendar.Calendar {
	key, cells := binary.AppendVarint(nil, max(hours.From, 0)), 0
	for _, spans := range [][]shop.Span{hours.Downtime, hours.Holidays, hours.Overtime, hours.Shifts} {
		key, cells = binary.AppendUvarint(key, uint64(len(spans))), cells+len(spans)
		for _, span := range spans {
			key = binary.AppendVarint(binary.AppendVarint(key, span.Start), span.End)
		}
	}
	made, known := s.byRules[string(key)]
	if known {
		return made
	}
	if hours.Shifts != nil {
		cells += shiftCells + len(hours.Wall.Eras)/erasPerCell
	}
	if s.cells += cells; s.cells <= maxCalendarCells {
		made = hours.Calendar()
		s.byRules[string(key)] = made
	}
	return made
}

func (s *calendarSet) checkSize() error {
	if s.cells > maxCalendarCells {
		return fmt.Errorf("the calendars pass the limit of %d periods, where one with shifts counts %d or more",
			maxCalendarCells, shiftCells)
	}
	return nil
}

// buildCalendars gives each machine the shop's rules and its own, and each resource its staffing.
func (c *compiler) buildCalendars() error {
	c.shopHours.Wall = c.shifts.wall
	shared := c.shopHours.Calendar()
	set := calendarSet{byRules: map[string]*calendar.Calendar{}}
	calendarOf := func(hours calendar.Hours) *calendar.Calendar {
		if hours.From <= 0 && len(hours.Downtime)+len(hours.Overtime) == 0 &&
			slices.Equal(hours.Shifts, c.shopHours.Shifts) && slices.Equal(hours.Holidays, c.shopHours.Holidays) {
			return shared
		}
		return set.get(hours)
	}
	for i := range c.p.Machines {
		machine := &c.p.Machines[i]
		if machine.Calendar = shared; i >= len(c.ownHours) {
			continue
		}
		hours := c.ownHours[i]
		hours.Wall, hours.Holidays = c.shifts.wall, c.withShopHolidays(hours.Holidays)
		if hours.Shifts == nil {
			hours.Shifts = c.shopHours.Shifts
		}
		machine.Calendar = calendarOf(hours)
		if err := set.checkSize(); err != nil {
			return fmt.Errorf("machines[%d] (machine %q): %w", i, machine.Name, err)
		}
	}
	for i, staffing := range c.staffing {
		resource := &c.p.Resources[i]
		if staffing.Wall = c.shifts.wall; !resource.Tool {
			staffing.Holidays = c.withShopHolidays(staffing.Holidays)
		}
		var err error
		if resource.Calendar, resource.Profile, err = staffing.Build(calendarOf); err == nil {
			err = set.checkSize()
		}
		if err != nil {
			return fmt.Errorf("resources[%d] (resource %q): %w", i, resource.Name, err)
		}
	}
	return nil
}

func (c *compiler) withShopHolidays(own []shop.Span) []shop.Span {
	if len(own) == 0 {
		return c.shopHours.Holidays
	}
	return slices.Concat(own, c.shopHours.Holidays)
}
