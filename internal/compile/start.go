package compile

import (
	"slices"
	"time"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// StartBy returns the clock that lets an instance work from the present on, or nil where its own does. A table with
// only due dates starts on the first of them for want of a better day, and the present is one.
func StartBy(instance *v1alpha1.Instance, now v1alpha1.Instant) *v1alpha1.Clock {
	clock, err := readClock(instance.Clock)
	if clock == nil || err != nil {
		return nil
	}
	present, err := parseDate(now.Date)
	zone := clock.Start.Location()
	if err != nil || !present.In(zone).Before(clock.Start) {
		return nil
	}
	isFirstDay := func(instant *v1alpha1.Instant) bool {
		if instant == nil {
			return false
		}
		date, err := parseDate(instant.Date)
		return err == nil && date.Midnight().In(zone).Equal(clock.Start)
	}
	released := func(job v1alpha1.Job) bool { return job.Release != nil }
	dueAtStart := func(job v1alpha1.Job) bool { return isFirstDay(job.Due) || isFirstDay(job.Deadline) }
	if slices.ContainsFunc(instance.Jobs, released) || !slices.ContainsFunc(instance.Jobs, dueAtStart) {
		return nil
	}
	earlier := *instance.Clock
	earlier.Start = present.In(zone).In(zone).Format(time.DateOnly)
	return &earlier
}
