package input

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// The values of options that have few.
const (
	LayoutRoute        = "route"
	LayoutAlternatives = "alternatives"
	LowestFirst        = "lowest"
	HighestFirst       = "highest"
	DecimalPoint       = "point"
	DecimalComma       = "comma"
	SkipHidden         = "skip"
	ReadHidden         = "read"
	StatusOpen         = "open"
	StatusDone         = "done"
	StatusCancelled    = "cancelled"
	// Outside stands in --machine for no machine.
	Outside = "outside"
)

// choices lays the flags over the saved mapping. In a list, a later entry outranks an earlier one.
func (o Options) choices() (v1alpha1.Mapping, error) {
	var m v1alpha1.Mapping
	if o.Mapping != nil {
		o.Mapping.DeepCopyInto(&m)
		dropOpenLines(&m)
		spellOutAnswers(&m)
	}
	var errs []error
	pick := func(target *string, option Option, value string, allowed ...string) {
		*target = strings.ToLower(cmp.Or(value, *target))
		errs = append(errs, OneOf(o.Spell(option), *target, allowed...))
	}
	pick(&m.Format, FormatOption, string(o.Format), Formats()...)
	pick(&m.DateOrder, DateOrderOption, o.DateOrder, "dmy", "mdy")
	pick(&m.Decimal, DecimalOption, o.Decimal, DecimalPoint, DecimalComma)
	pick(&m.Layout, LayoutOption, o.Layout, LayoutRoute, LayoutAlternatives)
	pick(&m.MostUrgent, MostUrgentOption, o.MostUrgent, LowestFirst, HighestFirst)
	pick(&m.HiddenRows, HiddenRowsOption, o.HiddenRows, SkipHidden, ReadHidden)
	m.Instance, m.Encoding = cmp.Or(o.Instance, m.Instance), cmp.Or(o.Encoding, m.Encoding)
	m.Unit, m.TimeZone = cmp.Or(o.Clock.Unit, m.Unit), cmp.Or(o.Clock.TimeZone, m.TimeZone)

	each := func(option Option, form string, values []string, add func(left, right string)) {
		for _, value := range values {
			if left, right, _ := strings.Cut(value, "="); strings.TrimSpace(right) != "" {
				add(strings.TrimSpace(left), strings.TrimSpace(right))
			} else {
				errs = append(errs, fmt.Errorf("%s: %s is not %s", option, Quote(value), form))
			}
		}
	}
	each(ColumnOption, "ROLE=HEADER", o.Columns, func(role, header string) {
		Subject{Option: ColumnOption, Name: header}.Settle(&m, strings.ToLower(role))
	})
	each(SheetOption, "ROLE=NAME", o.SheetRoles, func(role, name string) {
		Subject{Option: SheetOption, Name: name}.Settle(&m, strings.ToLower(role))
	})
	each(StatusOption, "MEANING=TEXT", o.Statuses, func(means, text string) {
		Subject{Option: StatusOption, Name: text}.Settle(&m, strings.ToLower(means))
	})
	each(MachineOption, "TEXT=MACHINES", o.Machines, func(text, means string) {
		Subject{Option: MachineOption, Name: text}.Settle(&m, means)
	})
	for _, status := range m.Statuses {
		means := cmp.Or(status.Means, "=")
		errs = append(errs, OneOf(o.Spell(StatusOption), means, StatusOpen, StatusDone, StatusCancelled))
	}
	return m, errors.Join(errs...)
}

// OneOf refuses an option's value that is neither empty nor allowed.
func OneOf(flag, value string, allowed ...string) error {
	if value == "" || slices.Contains(allowed, value) {
		return nil
	}
	return fmt.Errorf("%s: %s is not one of %s", flag, Quote(value), strings.Join(allowed, ", "))
}

// tableOptions names the options in use that only a table has a use for.
func (r *Reading) tableOptions() (names []string) {
	c := &r.Choices
	for option, given := range map[Option]bool{
		ColumnOption: c.Columns != nil, MainSheetOption: r.Sheet != "", SheetOption: c.Sheets != nil,
		StatusOption: c.Statuses != nil, MachineOption: c.Machines != nil, DateOrderOption: c.DateOrder != "",
		DecimalOption: c.Decimal != "", LayoutOption: c.Layout != "", MostUrgentOption: c.MostUrgent != "",
		HiddenRowsOption: c.HiddenRows != "", StartOption: r.Clock.Start != "", UnitOption: c.Unit != "",
		TimeZoneOption: c.TimeZone != "",
	} {
		if given {
			names = append(names, r.Spell(option))
		}
	}
	slices.Sort(names)
	return names
}
