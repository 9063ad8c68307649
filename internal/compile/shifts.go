package compile

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/dates"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// This file lowers shifts, with their patterns, breaks, weeks and weekly downtime, to the spans of one rotation.

// maxRotation is the most weeks after which all of a shop's shifts must repeat.
const maxRotation = 60

var errNoClock = errors.New("they need the instance's `clock`")

// rotationOf returns the number of weeks after which all shifts and weekly downtime repeat.
func rotationOf(instance *v1alpha1.Instance) (int64, error) {
	rotation := int64(1)
	join := func(weeks *v1alpha1.Weeks) {
		if weeks != nil && 1 < weeks.Every && weeks.Every <= maxRotation && rotation <= maxRotation {
			rotation *= int64(weeks.Every) / shop.GCD(rotation, int64(weeks.Every))
		}
	}
	joinAll := func(shifts []v1alpha1.Shift, downtime []v1alpha1.WeeklyPeriod) {
		for i := range shifts {
			join(shifts[i].Weeks)
		}
		for i := range downtime {
			join(downtime[i].Weeks)
		}
	}
	joinAll(instance.Shifts, nil)
	for i := range instance.ShiftPatterns {
		joinAll(instance.ShiftPatterns[i].Shifts, nil)
	}
	for i := range instance.Machines {
		joinAll(instance.Machines[i].Shifts, instance.Machines[i].WeeklyDowntime)
	}
	for i := range instance.Resources {
		joinAll(instance.Resources[i].Shifts, instance.Resources[i].WeeklyDowntime)
	}
	if rotation > maxRotation {
		return 0, fmt.Errorf("shifts: with their `weeks.every`, the shop's shifts and weekly downtime repeat "+
			"together only after %d weeks or more, and the limit is %d", rotation, maxRotation)
	}
	return rotation, nil
}

// shiftReader holds what has been read of the shifts on the current grid.
type shiftReader struct {
	*compiler
	// wall is nil until some shift needs it.
	wall     *calendar.Wall
	patterns map[string][]v1alpha1.Shift
	// known has the spans of each weeklyRules, by its JSON, as many machines and people have the same.
	known map[string]loweredShifts
	spans int
}

// weeklyRules are all that decides one owner's working time in a rotation.
type weeklyRules struct {
	Shifts   []v1alpha1.Shift
	Downtime []v1alpha1.WeeklyPeriod
	// Capacity is a resource's, and 0 for a machine and the shop.
	Capacity int32
	// Inherits gives the shop's shifts to an owner without any.
	Inherits bool
}

// loweredShifts are nil for an owner that works around the clock. Equal rules share them.
type loweredShifts struct {
	shares []calendar.Share
	spans  []shop.Span // of those shares
}

func (c *compiler) newShiftReader() (*shiftReader, error) {
	r := &shiftReader{compiler: c, patterns: map[string][]v1alpha1.Shift{}, known: map[string]loweredShifts{}}
	for i, pattern := range c.instance.ShiftPatterns {
		_, err := r.read(weeklyRules{Shifts: pattern.Shifts})
		switch {
		case pattern.Name == "" || r.patterns[pattern.Name] != nil:
			err = inField("name", errors.New("each pattern needs a name of its own"))
		case len(pattern.Shifts) == 0:
			err = inField("shifts", errors.New("the pattern has none"))
		case slices.ContainsFunc(pattern.Shifts, func(shift v1alpha1.Shift) bool { return shift.Pattern != "" }):
			err = inField("shifts", errors.New("a pattern cannot refer to another"))
		}
		if err != nil {
			return nil, inNamed(fmt.Sprintf("shiftPatterns[%d]", i), fmt.Sprintf("pattern %q", pattern.Name), err)
		}
		r.patterns[pattern.Name] = pattern.Shifts
	}
	return r, nil
}

func (r *shiftReader) read(rules weeklyRules) (shifts loweredShifts, err error) {
	field := "shifts"
	if len(rules.Shifts) == 0 {
		field = "weeklyDowntime"
	}
	if len(rules.Shifts) == 0 && len(rules.Downtime) == 0 && (!rules.Inherits || len(r.instance.Shifts) == 0) {
		return shifts, nil
	}
	switch most := max(len(rules.Shifts), len(rules.Downtime)); {
	case r.p.Clock == nil:
		return shifts, inField(field, errNoClock)
	case most > maxShifts:
		return shifts, inField(field, fmt.Errorf("%d shifts are more than the limit of %d", most, maxShifts))
	case r.wall == nil:
		r.wall = r.p.Clock.Wall(r.times.seconds)
	}
	key, err := json.Marshal(rules)
	shifts, known := r.known[string(key)]
	if known || err != nil {
		return shifts, err
	}
	if shifts.shares, err = r.lower(rules); err != nil {
		return shifts, err
	}
	for _, share := range shifts.shares {
		shifts.spans = append(shifts.spans, share.Span)
	}
	r.known[string(key)] = shifts
	return shifts, nil
}

func (r *shiftReader) lower(rules weeklyRules) (shares []calendar.Share, err error) {
	rotation, all := r.p.Clock.RotationSeconds(), max(rules.Capacity, 1)
	if len(rules.Shifts) == 0 && rules.Inherits {
		rules.Shifts = r.instance.Shifts
	}
	for i := range rules.Shifts {
		amount, err := shiftAmount(rules.Shifts[i].Capacity, rules.Capacity)
		if err != nil {
			return nil, inEntry("shifts", i, inField("capacity", err))
		}
		spans, err := r.shiftOrPattern(&rules.Shifts[i])
		if err != nil {
			return nil, inEntry("shifts", i, err)
		}
		if amount > 0 {
			shares = appendShares(shares, spans, amount)
		}
	}
	if len(rules.Shifts) == 0 {
		shares = []calendar.Share{{Span: shop.Span{End: rotation}, Amount: all}}
	}
	if shares == nil {
		return nil, inField("shifts", errors.New("every shift has the capacity 0, so the resource never works"))
	}
	var downtime []shop.Span
	for i, period := range rules.Downtime {
		asShift := v1alpha1.Shift{Days: period.Days, Start: period.Start, End: period.End, Weeks: period.Weeks}
		spans, err := r.shift(&asShift)
		if err != nil {
			return nil, inEntry("weeklyDowntime", i, err)
		}
		downtime = append(downtime, spans...)
	}
	if downtime != nil {
		shares = calendar.WithoutDowntime(shares, downtime, rotation)
	}
	if shares == nil {
		return nil, inField("weeklyDowntime", errors.New("it leaves no time to work"))
	}
	for i := range shares {
		shares[i].Span = shop.Span{Start: r.times.seconds(shares[i].Start), End: r.times.seconds(shares[i].End)}
	}
	return shares, nil
}

func shiftAmount(spec *int32, capacity int32) (int32, error) {
	switch {
	case spec == nil:
		return max(capacity, 1), nil
	case capacity == 0:
		return 0, errors.New("only a resource's shifts have a capacity")
	case *spec < 0 || *spec > capacity:
		return 0, fmt.Errorf("%d is not between 0 and the resource's `capacity` of %d", *spec, capacity)
	}
	return *spec, nil
}

func (r *shiftReader) shiftOrPattern(spec *v1alpha1.Shift) (spans []shop.Span, err error) {
	if spec.Pattern == "" {
		return r.shift(spec)
	}
	pattern := r.patterns[spec.Pattern]
	switch {
	case pattern == nil:
		return nil, inField("pattern", fmt.Errorf("there is no pattern %q in the instance's `shiftPatterns`",
			spec.Pattern))
	case spec.Start != "" || spec.End != "" || len(spec.Breaks) > 0:
		return nil, inField("pattern", errors.New("it stands in place of `start`, `end` and `breaks`"))
	}
	for i := range pattern {
		own, err := r.shift(&pattern[i], spec)
		if err != nil {
			return nil, err
		}
		spans = append(spans, own...)
	}
	if spans == nil {
		return nil, inField("pattern", fmt.Errorf("%q has no shift on these days and weeks", spec.Pattern))
	}
	return spans, nil
}

// shift returns a shift's spans in seconds, on the days that it has in common with the entries that refer to it.
func (r *shiftReader) shift(spec *v1alpha1.Shift, referring ...*v1alpha1.Shift) (spans []shop.Span, err error) {
	parts, err := workedParts(spec)
	if err != nil {
		return nil, err
	}
	rotation := r.p.Clock.RotationSeconds()
	leftOut := make([]bool, rotation/calendar.DaySeconds)
	for _, entry := range append(referring, spec) {
		if err := leaveOutOtherDays(leftOut, entry); err != nil {
			return nil, err
		}
	}
	if r.spans += len(parts) * len(leftOut); r.spans > maxCalendarCells {
		return nil, fmt.Errorf("the calendars pass the limit of %d periods", maxCalendarCells)
	}
	for day := range leftOut {
		for i := 0; i < len(parts) && !leftOut[day]; i++ {
			from := (int64(day)*calendar.DaySeconds + parts[i].Start) % rotation
			spans = append(spans, shop.Span{Start: from, End: from + parts[i].End - parts[i].Start})
		}
	}
	return spans, nil
}

// workedParts returns a shift without its breaks, in seconds from the midnight before it.
func workedParts(spec *v1alpha1.Shift) ([]shop.Span, error) {
	whole, err := spanOfDay(spec.Start, spec.End)
	if err != nil {
		return nil, err
	}
	var breaks []shop.Span
	for i, pause := range spec.Breaks {
		span, err := spanOfDay(pause.Start, pause.End)
		if span.Start < whole.Start {
			span = shop.Span{Start: span.Start + calendar.DaySeconds, End: span.End + calendar.DaySeconds}
		}
		if err == nil && span.End > whole.End {
			err = fmt.Errorf("it does not lie within the shift from %s to %s", spec.Start, spec.End)
		}
		if err != nil {
			return nil, inEntry("breaks", i, err)
		}
		breaks = append(breaks, span)
	}
	parts := whole.Without(breaks)
	if parts == nil {
		return nil, inField("breaks", errors.New("they leave no time to work"))
	}
	return parts, nil
}

func spanOfDay(start, end string) (span shop.Span, err error) {
	if span.Start, err = parseTimeOfDay(start); err != nil {
		return span, inField("start", err)
	}
	if span.End, err = parseTimeOfDay(end); err != nil {
		return span, inField("end", err)
	}
	if span.End <= span.Start {
		span.End += calendar.DaySeconds
	}
	return span, nil
}

// leaveOutOtherDays marks the days of the rotation that are not among a shift's days and weeks.
func leaveOutOtherDays(leftOut []bool, spec *v1alpha1.Shift) error {
	var weekdays [7]bool
	for i, text := range spec.Days {
		listed, ok := dates.Weekdays(text)
		if !ok {
			return inEntry("days", i, fmt.Errorf("%q is not a weekday such as Mon, or a range such as Mon-Fri", text))
		}
		for _, day := range listed {
			weekdays[day] = true
		}
	}
	weeks := cmp.Or(spec.Weeks, &v1alpha1.Weeks{Every: 1, Including: "1970-01-01"})
	if weeks.Every < 1 || weeks.Every > maxRotation {
		return inField("weeks.every", fmt.Errorf("%d is not from 1 to %d", weeks.Every, maxRotation))
	}
	included, err := parseDate(weeks.Including)
	if err != nil {
		return inField("weeks.including", err)
	}
	first := calendar.WeekOf(included.Midnight().Wall.Unix())
	for day := range leftOut {
		otherWeek := (int64(day/7)-first)%int64(weeks.Every) != 0
		leftOut[day] = leftOut[day] || otherWeek || len(spec.Days) > 0 && !weekdays[day%7]
	}
	return nil
}

func appendShares(shares []calendar.Share, spans []shop.Span, amount int32) []calendar.Share {
	for _, span := range spans {
		shares = append(shares, calendar.Share{Span: span, Amount: amount})
	}
	return shares
}
