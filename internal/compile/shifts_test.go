package compile_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

const patterns = `shiftPatterns: [
  {name: early, shifts: [{days: [Mon-Fri], start: "06:00", end: "14:00", breaks: [{start: "09:00", end: "10:00"}]}]},
  {name: night, shifts: [{days: [Sun-Thu], start: "22:00", end: "06:00", breaks: [{start: "02:00", end: "02:30"}]}]}], `

func TestShiftsAsPlantsWriteThem(t *testing.T) {
	const thisWeek, nextWeek = `weeks: {every: 2, including: 2027-03-07}`, `weeks: {every: 2, including: 1969-12-15}`
	const alternating = `shifts: [{pattern: early, ` + thisWeek + `}, {days: [Mon], start: "14:00", end: "22:00", ` + nextWeek + `}]`
	const fridays = `weeklyDowntime: [{days: [Fri], start: "12:00", end: "20:00"}]`
	for _, test := range []struct {
		rules string
		hours float64
		want  string
	}{
		{`shifts: [{pattern: early}]`, 4, "Mon 2027-03-01 11:00"},
		{`shifts: [{pattern: night}]`, 5, "Mon 2027-03-01 05:30"},
		{`shifts: [{pattern: early, days: [Wed-Sun]}]`, 8, "Thu 2027-03-04 07:00"},
		{alternating, 36, "Mon 2027-03-08 15:00"},
		{alternating, 2*43 + 1, "Mon 2027-03-29 07:00"},
		// 20,871 fortnights are twice 400 years.
		{alternating, 20871*43 + 1, "Mon 2827-03-01 07:00"},
		{`shifts: [{pattern: early}], machines: [{name: saw, ` + fridays + `}]`, 34, "Mon 2027-03-08 07:00"},
		{`machines: [{name: saw, weeklyDowntime: [{days: [Sun], start: "23:00", end: "02:00"}]}]`, 1, "Mon 2027-03-01 03:00"},
		{`machines: [{name: saw, weeklyDowntime: [{start: "00:00", end: "24:00", weeks: {every: 3, including: 2027-03-01}}]}]`,
			14*24 + 1, "Mon 2027-03-29 01:00"},
	} {
		// A crew of which some are there takes the verifier's other reading of the hours.
		crew := strings.Replace(test.rules, "machines: [{name: saw,",
			"resources: [{name: crew, capacity: 2, downtime: [{start: 0, end: 1, amount: 1}],", 1)
		for rules, needs := range map[string]string{test.rules: "", crew: "{resource: crew}"} {
			if !strings.Contains(rules, "crew") {
				needs = ""
			}
			step := stepWith(fmt.Sprintf("durations: {saw: %f}, needs: [%s]", test.hours, needs))
			p := compileFlow(t, inBerlin+patterns+rules+", "+step)
			s := shoptest.RandomSchedule(p, 1)
			if got, err := p.When(s.End[0]), verify.Schedule(p, s); got != test.want || err != nil {
				t.Errorf("%s: %v hours end at %s (%v), want %s", rules, test.hours, got, err, test.want)
			}
		}
	}
}

func TestWrongShiftsAreNamed(t *testing.T) {
	const morning = `start: "06:00", end: "12:00"`
	every := func(weeks int) string {
		return fmt.Sprintf("{%s, weeks: {every: %d, including: 2027-03-01}}", morning, weeks)
	}
	for rules, want := range map[string]string{
		`shifts: [{pattern: late}]`:                                                                 `shifts[0].pattern: there is no pattern "late"`,
		`shifts: [{pattern: early, ` + morning + `}]`:                                               "in place of",
		`shifts: [{pattern: early, days: [Sat]}]`:                                                   "no shift on these days",
		`shifts: [{` + morning + `, breaks: [{start: "11:45", end: "12:15"}]}]`:                     "shifts[0].breaks[0]: it does not lie within",
		`shifts: [{` + morning + `, weeks: {every: 2, including: soon}}]`:                           "shifts[0].weeks.including",
		`shifts: [` + every(0) + `]`:                                                                "0 is not from 1 to 60",
		`shifts: [` + every(8) + `, ` + every(9) + `]`:                                              "only after 72 weeks",
		`machines: [{name: saw, shifts: [{` + morning + `}], weeklyDowntime: [{` + morning + `}]}]`: `weeklyDowntime (machine "saw"): it leaves no time`,
	} {
		_, err := compile.Compile(flowInstance(t, inBerlin+patterns+rules+", "+sawJob), compile.Options{})
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s\n got %v\nwant %s", rules, err, want)
		}
	}
}

func TestEachOfTheMostResourcesMayHaveItsOwnCalendar(t *testing.T) {
	instance := flowInstance(t, inBerlin+sawJob)
	for i := range 10_000 {
		shift := v1alpha1.Shift{Days: []string{"Mon-Fri"}, Start: "06:00", End: fmt.Sprintf("%d:%02d:%02d", 14+i/3600, i/60%60, i%60)}
		instance.Resources = append(instance.Resources, v1alpha1.Resource{Name: fmt.Sprint(i), Shifts: []v1alpha1.Shift{shift}})
	}
	if got := mustCompile(t, instance, compile.Options{}).Resources[9999].Calendar.Stretch(0).End; got != 14*3600+9999 {
		t.Errorf("the last one's first shift ends at %d", got)
	}
}

func TestADueDayThatBecameMidnightDrawsAWarning(t *testing.T) {
	for due, want := range map[string]bool{"2027-03-02T00:00:00Z": true, "2027-03-02": false, "2027-03-02T06:00:00Z": false} {
		findings := &compile.Findings{}
		mustCompile(t, flowInstance(t, "clock: {start: 2027-03-01}, "+jobWith(fmt.Sprintf("due: %q", due))), compile.Options{Findings: findings})
		if got := slices.ContainsFunc(findings.Warnings, func(w string) bool { return strings.Contains(w, "whole day") }); got != want {
			t.Errorf("%s: %q", due, findings.Warnings)
		}
	}
}
