package compile_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
)

func TestDatesInOrdinarySpellings(t *testing.T) {
	for want, spellings := range map[string][]string{
		"2027-03-02T00:00:00+01:00": {"2027-03-02", "2027/3/2", "2.3.2027", "02.03.2027", "2 Mar 2027", "March 2, 2027", "2027-03-01 24:00", "24"},
		"2027-03-02T14:30:00+01:00": {
			"2027-03-02T14:30", " 2027-03-02 14:30:00 ", "2027-03-02t13:30:00z", "2027-03-02T08:30-05:00", "2027-03-02 15:30:00 +0200",
			"2027-03-02T14:29:59.999", "2 mar 2027, 2:30 pm", "2027-03-02 13:30 UTC",
		},
		"2027-10-02T06:00:01+02:00": {"2 Oct 2027 6:00:01"},
		// The wall clock skips the first of these, and shows the second twice.
		"2027-03-28T03:30:00+02:00": {"2027-03-28T02:30"},
		"2027-10-31T02:30:00+02:00": {"2027-10-31T02:30"},
		"2027-10-31T02:30:00+01:00": {"2027-10-31T02:30+01:00"},
		"2027-10-31T03:00:00+01:00": {"2027-10-31T03:00"},
		"2026-12-31T23:10:00+01:00": {"2026-12-31T23:10"},
	} {
		for _, spelling := range spellings {
			p := compileFlow(t, inBerlin+jobWith(fmt.Sprintf("release: %q", spelling)))
			if got := p.Date(p.Jobs[0].Release).Format(time.RFC3339); got != want {
				t.Errorf("%q is read as %s, want %s", spelling, got, want)
			}
		}
	}
}

func TestADueDayLastsUntilItsEnd(t *testing.T) {
	p := compileFlow(t, inBerlin+jobWith("due: 2027-03-28"))
	if got := p.When(p.Jobs[0].Due); got != "Mon 2027-03-29 00:00" {
		t.Errorf("the job is due at %s", got)
	}
}

func TestWorkFollowsShiftsOnTheWallClock(t *testing.T) {
	const nights, weekdays = `shifts: [{start: "22:00", end: "06:00"}]`, `shifts: [{days: [Mon-Fri], start: "06:00", end: "14:00"}]`
	for _, test := range []struct{ clock, rules, step, want string }{
		{`start: 2027-03-27T12:00, timeZone: Europe/Berlin`, nights, `durations: {saw: 480}`, "2027-03-28T23:00:00+02:00"},
		{`start: 2027-10-30T12:00, timeZone: Europe/Berlin`, nights, `durations: {saw: 540}`, "2027-10-31T06:00:00+01:00"},
		{`start: 2027-03-05T13:00, unit: Hours`, weekdays, `durations: {saw: 2.5}`, "2027-03-08T07:30:00Z"},
		{`start: "2027-03-01T00:00-05:00", unit: h`, weekdays, `durations: {saw: 1}`, "2027-03-01T07:00:00-05:00"},
		{`start: 2027-03-01, unit: day, timeZone: Asia/Kathmandu`, weekdays, `durations: {saw: 1}`, "2027-03-03T14:00:00+05:45"},
		{`start: 2027-03-01T00:00:07, unit: seconds`, weekdays, `durations: {saw: 1}`, "2027-03-01T06:00:01Z"},
		{`start: 2027-03-01, unit: hour`, weekdays + `, holidays: [2027-03-01], machines: [{name: saw, holidays: [2027-03-02]}]`, `durations: {saw: 1}`, "2027-03-03T07:00:00Z"},
		{`start: 2027-03-01T12:00, unit: hour`, nights + `, holidays: [2027-03-02]`, `durations: {saw: 3}`, "2027-03-03T01:00:00Z"},
		{`start: 2027-03-01, unit: hour`, weekdays + `, machines: [{name: saw, shifts: [{days: [Sun], start: "20:00", end: "20:00"}]}]`, `durations: {saw: 24}, uninterrupted: true`, "2027-03-08T20:00:00Z"},
		{`start: 2027-03-01, unit: hour`, `shifts: [{days: [sat-tue], start: "6:00", end: "14:00"}, {days: [Tuesday], start: "14:00", end: "22:00"}]`, `durations: {saw: 16}, uninterrupted: true`, "2027-03-02T22:00:00Z"},
		// 104,355 weeks of 40 hours are five times 400 years.
		{`start: 2027-03-01, unit: hour, timeZone: America/New_York`, weekdays, `durations: {saw: 4174201}`, "4027-03-01T07:00:00-05:00"},
	} {
		p := compileFlow(t, fmt.Sprintf("clock: {%s}, %s, %s", test.clock, test.rules, stepWith(test.step)))
		if got := p.Date(shoptest.RandomSchedule(p, 1).End[0]).Format(time.RFC3339); got != test.want {
			t.Errorf("%v: the work ends at %s", test, got)
		}
	}
}
