package compile

import (
	"fmt"
	"slices"
	"time"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// Zone data differs between machines and changes with the law, so a result records the offsets that it was made with.

// maxRecordedOffsets are those of fifty years with summer time.
const maxRecordedOffsets = 100

// RecordZone returns the offsets of the problem's zone from a year before time 0, for what is overdue, until
// shortly after an instant.
// It is nil without a clock, and for a zone that needs no zone data.
func RecordZone(p *shop.Problem, last shop.Time) *v1alpha1.ZoneOffsets {
	if p.Clock == nil {
		return nil
	}
	zone := p.Clock.Start.Location()
	if name := zone.String(); name == "UTC" || name[0] == '+' || name[0] == '-' {
		return nil
	}
	// A date is placed by the offsets of the days around it. The record ends on a Sunday, as other data may take over
	// there.
	const margin, sunday = 2 * calendar.DaySeconds, 3 * calendar.DaySeconds
	const longest = maxRecordedOffsets / 2 * 365 * calendar.DaySeconds
	from := p.Clock.Start.AddDate(-1, 0, 0).Unix() / calendar.DaySeconds * calendar.DaySeconds
	until := min(p.Date(last).Unix()+margin, from+longest)
	until = (until-sunday)/calendar.WeekSeconds*calendar.WeekSeconds + calendar.WeekSeconds + sunday
	offsets := calendar.Offsets(zone, from, until)
	if len(offsets) > maxRecordedOffsets {
		offsets, until = offsets[:maxRecordedOffsets], offsets[maxRecordedOffsets].From
	}
	record := &v1alpha1.ZoneOffsets{Name: zone.String(), Until: time.Unix(until, 0).UTC().Format(time.RFC3339)}
	for _, offset := range offsets {
		if offset.Seconds%60 != 0 { // local mean time, which RFC 3339 cannot write
			return nil
		}
		record.From = append(record.From, time.Unix(offset.From, 0).In(zone).Format(time.RFC3339))
	}
	return record
}

// recordedZone returns the zone with the offsets that a result recorded for it, and the zone itself where they agree.
func recordedZone(zone *time.Location, record *v1alpha1.ZoneOffsets) (*time.Location, error) {
	if record == nil || record.Name != zone.String() {
		return zone, nil
	}
	if len(record.From) == 0 || len(record.From) > maxRecordedOffsets {
		return nil, fmt.Errorf("it needs 1 to %d offsets", maxRecordedOffsets)
	}
	var offsets []calendar.Offset
	for i, text := range append(slices.Clone(record.From), record.Until) {
		instant, err := time.Parse(time.RFC3339, text)
		if err != nil || i > 0 && instant.Unix() <= offsets[i-1].From {
			return nil, fmt.Errorf("%q is not a date with an offset that follows the one before it", text)
		}
		_, seconds := instant.Zone()
		offsets = append(offsets, calendar.Offset{From: instant.Unix(), Seconds: seconds})
	}
	offsets, until := offsets[:len(record.From)], offsets[len(record.From)].From
	if slices.Equal(offsets, calendar.Offsets(zone, offsets[0].From, until)) {
		return zone, nil
	}
	return calendar.ZoneWith(zone, offsets, until)
}

// followRecordedZone moves the clock to the offsets of the result that is verified or continued.
func (c *compiler) followRecordedZone() error {
	clock, record := c.p.Clock, c.opts.Zone
	zone, err := recordedZone(clock.Start.Location(), record)
	if err != nil {
		return fmt.Errorf("the plan's timeZone: %w", err)
	}
	if zone == clock.Start.Location() {
		return nil
	}
	start, err := parseDate(c.instance.Clock.Start)
	local := clock.Start.Location()
	clock.Start = start.In(zone)
	from, until := clock.Start.Unix(), clock.Start.AddDate(maxRecordedOffsets/2, 0, 0).Unix()
	if slices.Equal(calendar.Offsets(zone, from, until), calendar.Offsets(local, from, until)) {
		return err // they differ only in the past
	}
	c.warnf("the zone data here gives %s other offsets than the plan was made with; the plan's are kept until %s. "+
		"If they are out of date, solve without the earlier plan", record.Name, record.Until)
	return err
}
