package calendar

import "slices"

// Shifts repeat every week but for the clock's changes. So calendars that have not met for three weeks do not meet
// before their next exception, and the same holds after a year for a long stretch, which may need the autumn's extra hour.
const (
	weeksToMeet = 3
	weeksToFit  = 54
)

// MostPauses is how often work may pause where several calendars must meet. Each pause costs a step.
const MostPauses = 10_000

// Joint is the time in which all of some calendars work. Its methods end, also where they never meet.
type Joint []*Calendar

// With adds a calendar, unless it stops nothing. It may write into the joint's spare capacity, as append does.
func (j Joint) With(c *Calendar) Joint {
	if c == nil || slices.Contains(j, c) {
		return j
	}
	return append(j, c)
}

// Stretch returns the rest of the common stretch that holds t, or else the next one. It starts at Never if there is none.
func (j Joint) Stretch(t Time) Span {
	for since := t; t < Never; {
		common := Span{t, Never}
		for _, c := range j {
			own := c.Stretch(t)
			common = Span{max(common.Start, own.Start), min(common.End, own.End)}
		}
		if common.Start < common.End {
			return common
		}
		t, since = j.skipRepeats(common.Start, since, weeksToMeet)
	}
	return Span{Never, Never}
}

// skipRepeats moves a search that has reached t, and has found nothing since an instant, past weeks that would be the same.
func (j Joint) skipRepeats(t, since, weeks Time) (next, nextSince Time) {
	exception, week := Never, Time(0)
	for _, c := range j {
		exception = min(exception, c.nextException(since))
		if c.roster != nil {
			week = c.roster.wall.Week
		}
	}
	switch {
	case exception <= t:
		return t, t
	case week == 0 || t-since <= weeks*week:
		return t, since
	case exception == Never:
		return Never, Never
	}
	// The week before an exception may hold the start of a stretch that it prolongs.
	return max(t, exception-week), exception - 1
}

// Advance returns the earliest instant by which all have worked together for the given time since t.
// It is Never if they never do, or only after more than MostPauses pauses.
func (j Joint) Advance(t, work Time) Time {
	switch {
	case len(j) == 0 || work == 0:
		return t + work
	case len(j) == 1:
		return j[0].Advance(t, work)
	}
	for pauses := 0; pauses <= MostPauses && t < Never; pauses++ {
		span := j.Stretch(t)
		if span.Start+work <= span.End {
			return span.Start + work
		}
		t, work = span.End, work-(span.End-span.Start)
	}
	return Never
}

// Fit returns the earliest instant from t on from which all work for the given time without a pause, or Never.
func (j Joint) Fit(t, work Time) Time {
	if len(j) == 1 {
		return j[0].Fit(t, work)
	}
	return j.FitBefore(t, work, nil, 0)
}

// FitBefore is Fit for work after which some of the calendars go on for a further time, still without a pause.
func (j Joint) FitBefore(t, work Time, some Joint, further Time) Time {
	for since := t; t < Never; {
		next := t
		for _, c := range j {
			if slices.Contains(some, c) {
				next = c.Fit(next, work+further)
			} else {
				next = c.Fit(next, work)
			}
		}
		if next == t {
			return t
		}
		t, since = j.skipRepeats(next, since, weeksToFit)
	}
	return Never
}
