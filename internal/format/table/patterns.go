package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/dates"
	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
	"github.com/jobshop-operator/jobshop/internal/format/table/mapping"
)

// This file reads named shifts, and gives them to the machines and people whose rows refer to them.

// patternSet holds the hours of the rows that have a name, and no machine or person.
type patternSet struct {
	nameSet
	entries map[string][]hours
	users   map[string][]owner
}

// definesPattern tells a row with a name and hours from one that has an owner, or refers to the name.
func definesPattern(t *mapping.Table, row *cells.Row) bool {
	return !t.At(mapping.Pattern, row).Blank() && isAll(t.At(mapping.Machine, row).Text()) && !refersToPattern(t, row)
}

func refersToPattern(t *mapping.Table, row *cells.Row) bool {
	hasOwner := !t.At(mapping.Machine, row).Blank() ||
		t.Column(mapping.Start) == nil && t.Column(mapping.Weekday) == nil
	hasName := slices.ContainsFunc(t.Each(mapping.Pattern), func(c *mapping.Column) bool {
		return row.Text(c.Index) != ""
	})
	return hasOwner && hasName && t.At(mapping.Start, row).Blank() && t.At(mapping.Hours, row).Blank() &&
		!slices.ContainsFunc(t.Each(mapping.Weekday), func(c *mapping.Column) bool { return row.Text(c.Index) != "" })
}

func (b *builder) isPattern(t *mapping.Table, row *cells.Row) bool {
	return b.patterns.order != nil && definesPattern(t, row)
}

// namePatterns finds none unless some row refers to one: shifts that merely have names are the shop's.
func (b *builder) namePatterns() {
	var set patternSet
	others := b.file.Others
	for _, t := range others[mapping.ShiftsSheet] {
		for i := range t.Body {
			if name := t.At(mapping.Pattern, &t.Body[i]).Text(); definesPattern(t, &t.Body[i]) {
				known, _ := set.find(name)
				set.add(cmp.Or(known, name))
			}
		}
	}
	for _, t := range slices.Concat(others[mapping.MachinesSheet], others[mapping.PeopleSheet],
		others[mapping.ShiftsSheet]) {
		if slices.ContainsFunc(t.Body, func(row cells.Row) bool {
			return refersToPattern(t, &row) ||
				slices.ContainsFunc(t.Each(mapping.Weekday), func(c *mapping.Column) bool {
					return set.isNamedIn(row.Text(c.Index))
				})
		}) {
			b.patterns = set
		}
	}
}

func (b *builder) readPatterns() error {
	b.namePatterns()
	set := &b.patterns
	set.entries, set.users = map[string][]hours{}, map[string][]owner{}
	for _, t := range b.file.Others[mapping.ShiftsSheet] {
		for i := range t.Body {
			row := &t.Body[i]
			if !b.isPattern(t, row) {
				continue
			}
			entries, err := b.shiftEntries(t, row)
			if err != nil {
				return err
			}
			for k := range entries {
				entries[k].count = t.At(mapping.Count, row)
			}
			name, _ := set.find(t.At(mapping.Pattern, row).Text())
			set.entries[name] = append(set.entries[name], entries...)
		}
	}
	return nil
}

// readReferences reads the columns of patterns on the sheets of machines and of people.
func (b *builder) readReferences() error {
	for _, t := range slices.Concat(b.file.Others[mapping.MachinesSheet], b.file.Others[mapping.PeopleSheet]) {
		for i := 0; i < len(t.Body) && t.Column(mapping.Pattern) != nil; i++ {
			row := &t.Body[i]
			owners, _ := b.ownersNamed(t.At(mapping.Machine, row).Text(),
				slices.Contains(b.file.Others[mapping.MachinesSheet], t))
			if err := b.followPatterns(t, row, owners, hours{}); err != nil {
				return err
			}
		}
	}
	return nil
}

// followPatterns gives owners the patterns that a row names, within the row's days and weeks.
func (b *builder) followPatterns(t *mapping.Table, row *cells.Row, owners []owner, within hours) (err error) {
	for _, c := range t.Each(mapping.Pattern) {
		if week, isWeek := mapping.WeekIn(c.Title); isWeek {
			if within.weeks, err = b.weeksOfTitle(c, week); err != nil {
				return err
			}
		}
		if days := c.Weekdays(); days != nil {
			within.weekdays = days
		}
		entries, err := b.patternHours(place{Column: c, Row: row}, within, owners)
		if err != nil {
			return err
		}
		if err := b.addHours(entries, owners, false); err != nil {
			return err
		}
	}
	return nil
}

func (set *patternSet) namedIn(text string) []string {
	if name, known := set.find(text); known {
		return []string{name}
	}
	return splitList(text, ",;|+")
}

// isNamedIn reports whether a cell begins with the name of a pattern.
func (set *patternSet) isNamedIn(text string) bool {
	names := set.namedIn(text)
	if len(names) == 0 {
		return false
	}
	_, known := set.find(names[0])
	return known
}

// patternHours returns the hours of the patterns in a cell, as far as they lie within some days and weeks.
func (b *builder) patternHours(p place, within hours, users []owner) (entries []hours, err error) {
	set := &b.patterns
	for _, text := range set.namedIn(p.Text()) {
		name, known := set.find(text)
		switch {
		case !known && (p.Blank() || mapping.IsClosed(text)):
			if within.dates != nil {
				entries = append(entries, hours{dates: within.dates, closed: true})
			}
			continue
		case !known:
			return nil, p.Errorf("no row of a sheet of shifts gives the hours of %s; there are %s",
				input.Quote(text), input.List(set.order))
		}
		set.users[name] = append(set.users[name], users...)
		for _, entry := range set.entries[name] {
			if entry, some := entry.within(within); some {
				entry.adds = cmp.Or(entry.adds, new(false))
				entries = append(entries, entry)
			}
		}
		if err := b.CountValues(len(set.entries[name]) * (1 + len(within.dates))); err != nil {
			return nil, err
		}
	}
	return entries, nil
}

// within returns the part of the hours that lies on the weekdays, dates and weeks of others, and whether there is any.
func (h hours) within(other hours) (hours, bool) {
	h.weeks, h.count = cmp.Or(other.weeks, h.weeks), cmp.Or(filled(other.count), h.count)
	if other.weekdays != nil {
		h.weekdays = slices.DeleteFunc(slices.Clone(other.weekdays), func(day int) bool { return !h.holdsOn(day) })
		if len(h.weekdays) == 0 {
			return h, false
		}
	}
	if h.dates == nil && other.dates == nil {
		return h, true
	}
	listed := h.dates
	if listed == nil {
		listed = other.dates
	}
	h.dates = slices.DeleteFunc(slices.Clone(listed), func(day dates.Date) bool {
		return !h.holdsOn(weekdayOf(day)) || other.dates != nil && !slices.Contains(other.dates, day)
	})
	return h, len(h.dates) > 0
}

func (h hours) holdsOn(weekday int) bool {
	return h.weekdays == nil || slices.Contains(h.weekdays, weekday)
}

// spreadPatterns gives all patterns to whoever would else have no hours.
func (b *builder) spreadPatterns() error {
	set := &b.patterns
	var all []hours
	for _, name := range set.order {
		all = append(all, set.entries[name]...)
	}
	if all == nil || b.shopHours.weekly != nil {
		return nil
	}
	var names []string
	owners := slices.DeleteFunc(b.everyone(true), func(o owner) bool {
		return b.calendarOf(o).weekly != nil || b.calendarOf(o).byDate != nil
	})
	for _, o := range owners {
		names = append(names, o.name)
	}
	if names != nil {
		b.Notef("these name no shift, and work in all of them: %s", input.List(names))
	}
	for i := range all {
		all[i].count = place{}
	}
	return b.addHours(all, owners, false)
}

// ownersOfRow returns those whom a row of downtime, overtime, breaks or holidays names, by themselves or by their
// pattern.
func (b *builder) ownersOfRow(t *mapping.Table, row *cells.Row) (owners []owner, all bool) {
	owners, all = b.ownersAt(t.At(mapping.Machine, row))
	if name, known := b.patterns.find(t.At(mapping.Pattern, row).Text()); all && known {
		owners = slices.SortedFunc(slices.Values(b.patterns.users[name]), func(x, y owner) int {
			return strings.Compare(x.key(), y.key())
		})
		return slices.Compact(owners), false
	}
	return owners, all
}
