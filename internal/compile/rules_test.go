package compile_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

const (
	staff          = `resources: [{name: ana, skills: [weld]}, {name: crew, capacity: 3}], `
	ovenOf2        = `machines: [{name: oven, batchCapacity: 2}], `
	thinAfternoons = `resources: [{name: crew, capacity: 2, shifts: [{start: "01:00", end: "08:00"}, {start: "08:00", end: "16:00", capacity: 1}]}], `
	nightAna       = dayShift + `resources: [{name: ana, shifts: [{start: "20:00", end: "04:00"}]}], `
)

func crewWith(fields string) string {
	return `resources: [{name: crew, capacity: 3, ` + fields + `}], ` + sawJob
}

func sawNeeds(needs string) string { return stepWith(`durations: {saw: 1}, needs: [` + needs + `]`) }

func requireFaults(t *testing.T, faults map[string]string) {
	t.Helper()
	for fields, want := range faults {
		if _, err := compile.Compile(flowInstance(t, fields), compile.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\n got %v\nwant %s", fields, err, want)
		}
	}
}

func TestCompileNamesTheFaultInPeopleToolsAndOvens(t *testing.T) {
	const cut = `(job "a", operation "cut"): `
	requireFaults(t, map[string]string{
		`resources: [{}], ` + sawJob:                                               `resources[0].name: the resource has no name`,
		`resources: [{name: r}, {name: r}], ` + sawJob:                             `resources[1].name: duplicate name "r"`,
		`resources: [{name: r, capacity: 0}], ` + sawJob:                           `resources[0].capacity (resource "r"): 0 is less than 1`,
		crewWith(`kind: robot`):                                                    `"robot" is neither worker nor tool`,
		crewWith(`skills: [""]`):                                                   `resources[0].skills[0] (resource "crew"): the skill has no name`,
		crewWith(`downtime: [{start: 1, end: 2, amount: 0}]`):                      `downtime[0].amount (resource "crew"): 0 is less than 1`,
		crewWith(`shifts: [{start: "8:00", end: "9:00"}]`):                         `resources[0].shifts (resource "crew"): they need the instance's`,
		inBerlin + crewWith(`shifts: [{start: "8:00", end: "9:00", capacity: 4}]`): `shifts[0].capacity (resource "crew"): 4 is not between 0 and`,
		inBerlin + crewWith(`shifts: [{start: "8:00", end: "9:00", capacity: 0}]`): `the resource never works`,
		inBerlin + sawWith(`shifts: [{start: "8:00", end: "9:00", capacity: 1}]`):  `only a resource's shifts have a capacity`,
		inBerlin + crewWith(`shifts: [{start: "8:00", end: "9:00", capacity: 1}], downtime: [{start: 0, end: 1e9, amount: 1}]`): `covers too many of its shifts`,
		sawWith(`overtime: [{start: 1, end: 2, amount: 1}]`):                                                                    `overtime[0].amount (machine "saw"): only a resource's periods`,
		sawWith(`batchCapacity: 0`):                                                                 `machines[0].batchCapacity (machine "saw"): it must be above 0`,
		jobWith(`deadline: soon`):                                                                   `jobs[0].deadline (job "a"): "soon" is not a number`,
		staff + sawNeeds(`{resource: bob}`):                                                         `needs[0].resource ` + cut + `there is no resource "bob"`,
		staff + sawNeeds(`{resource: ana, skill: weld}`):                                            `needs[0] ` + cut + `give exactly one`,
		staff + sawNeeds(`{skill: weld, during: run}`):                                              `needs[0].during ` + cut + `"run" is not setup`,
		staff + sawNeeds(strings.Repeat(`{skill: weld}, `, 33)):                                     `33 needs are more than the limit`,
		stepWith(`modes: [{duration: 1}, {duration: -1}]`):                                          `modes[1].duration ` + cut + `-1 is negative`,
		stepWith(`modes: [{duration: 1}], durations: {saw: 1}`):                                     `not both`,
		stepWith(`modes: [{duration: 1}], pinned: {machine: saw}`):                                  "machine \"saw\" is not in the operation's `modes`",
		stepWith(`durations: {saw: 1}, maxLag: -1`):                                                 `maxLag ` + cut + `-1 is negative`,
		stepWith(`durations: {saw: 1}, size: -1`):                                                   `size ` + cut + `-1 is negative`,
		ovenOf2 + stepWith(`durations: {oven: 1, saw: 1}, setup: 1`):                                `setup ` + cut + `machine "oven" has a`,
		ovenOf2 + staff + stepWith(`modes: [{machine: oven, duration: 1, needs: [{skill: weld}]}]`): `needs ` + cut + `machine "oven" has a`,
	})
}

func TestImpossibleShopsAreRefusedWithTheJobsName(t *testing.T) {
	const never = `(job "a", operation "cut"): it can never run: `
	twoSteps := func(first, second string) string {
		return `jobs: [{name: a, operations: [{name: cut, durations: {saw: 2}, ` + first + `}, {durations: {mill: 1}, ` + second + `}]}]`
	}
	requireFaults(t, map[string]string{
		staff + sawNeeds(`{skill: paint}`):                                                                  never + `it needs skill "paint", which no resource has`,
		staff + sawNeeds(`{resource: crew, amount: 4}`):                                                     never + `it needs 4 of resource "crew", and the capacity is at most 3`,
		staff + sawNeeds(`{skill: weld}, {resource: ana}`):                                                  never + `it needs skill "weld" and resource "ana" at once`,
		ovenOf2 + stepWith(`durations: {oven: 1}, size: 2.5`):                                               never + `its size of 2.5 is above the batchCapacity of 2 of machine "oven"`,
		nightAna + sawNeeds(`{resource: ana}`):                                                              never + `it needs resource "ana" and machine "saw", whose shifts never meet`,
		staff + stepWith(`modes: [{duration: 1, needs: [{skill: a}]}, {duration: 1, needs: [{skill: b}]}]`): `in mode 1, it needs skill "b"`,
		dayShift + `resources: [{name: ana, shifts: [{start: "12:00", end: "20:00"}]}], ` + stepWith(`durations: {saw: 5}, uninterrupted: true, needs: [{resource: ana}]`): `never meet for the 5 that it takes uninterrupted`,
		dayShift + staff + stepWith(`durations: {saw: 1e6}, needs: [{skill: weld}]`):                                                                                       `pause over 10000 times`,
		inBerlin + `resources: [{name: crew, capacity: 3, shifts: [{start: "8:00", end: "9:00", capacity: 1}]}], ` + sawNeeds(`{resource: crew, amount: 2}`):               `there are never that many`,
		inBerlin + thinAfternoons + stepWith(`durations: {saw: 9}, needs: [{resource: crew, amount: 2}]`):                                                                  never + `it needs 2 of resource "crew", and wherever it starts`,
		`jobs: [{name: a, deadline: 4, operations: [{durations: {saw: 3}}]}, {name: b, deadline: 5, operations: [{durations: {saw: 3}}]}]`:                                 `jobs[1].deadline (job "b"): the deadline at 5 cannot hold together with the others`,
		dayShift + jobWith(`deadline: 8.5`):                     `jobs[0].deadline (job "a"): the deadline at Mon 2027-03-01 08:30 cannot hold, and this is proven`,
		twoSteps(`lag: 3, maxLag: 2`, ``):                       `maxLag (job "a", operation "cut"): the maximum wait of 2 cannot hold, and this is proven`,
		twoSteps(`pinned: {start: 0}, maxLag: 2`, `release: 5`): `it ends by 2, and job "a", operation "O2" cannot start before 5`,
		twoSteps(`release: 4, pinned: {start: 3}`, ``):          `the pin at 3 cannot hold: its release is at 4`,
	})
}

func TestWhatCanRunInSomeWayIsNotRefused(t *testing.T) {
	for fields, options := range map[string]int{
		ovenOf2 + stepWith(`durations: {oven: 1, saw: 9}, size: 3`):                                                                  1,
		staff + stepWith(`modes: [{duration: 1, needs: [{skill: paint}]}, {duration: 2, needs: [{skill: weld}]}]`):                   1,
		staff + stepWith(`modes: [{machine: saw, duration: 1}, {duration: 2}, {machine: saw, duration: 3}], pinned: {machine: saw}`): 2,
		ovenOf2 + staff + stepWith(`modes: [{machine: oven, duration: 1}, {duration: 2, needs: [{skill: weld}]}]`):                   2,
		// Without a setup, the need takes nothing.
		nightAna + sawNeeds(`{resource: ana, amount: 2, during: setup}`): 1,
		// Only the night in which the clocks go back is long enough.
		inBerlin + thinAfternoons + stepWith(`durations: {saw: 8}, needs: [{resource: crew, amount: 2}]`): 1,
		// They meet once, in her overtime.
		dayShift + `resources: [{name: ana, shifts: [{start: "20:00", end: "04:00"}], overtime: [{start: "2031-05-05T09:00", end: "2031-05-05T10:00"}]}], ` + sawNeeds(`{resource: ana}`): 1,
		stepWith(`durations: {saw: 1}, lag: 3, maxLag: 2`):      1,
		inBerlin + jobWith(`release: 23, deadline: 2027-03-01`): 1,
	} {
		if op := compileFlow(t, fields).Ops[0]; len(op.Options) != options || op.Needs != nil && len(op.Needs) != options {
			t.Errorf("%s: got %+v", fields, op)
		}
	}
}

func TestHowMuchOfAResourceIsThere(t *testing.T) {
	const shifts = `shifts: [{start: "06:00", end: "14:00"}, {start: "13:00", end: "22:00", capacity: 1}], `
	// The hours are 05:00, 07:00, 13:00, 15:00 and 23:00 on Monday, and 09:00 on the shop's holiday.
	hours := []shop.Time{5, 7, 13, 15, 23, 33}
	for fields, want := range map[string][]int32{
		`kind: worker`:                          {0, 0, 3, 3, 0, 0},
		`kind: tool`:                            {3, 3, 3, 3, 3, 3},
		shifts:                                  {0, 3, 3, 1, 0, 0},
		shifts + `kind: tool, availableFrom: 8`: {0, 0, 3, 1, 0, 3},
		shifts + `downtime: [{start: 13, end: 16, amount: 1}, {start: 0, end: 14, amount: 1}]`:   {0, 2, 1, 0, 0, 0},
		shifts + `overtime: [{start: 13, end: 40, amount: 1}], downtime: [{start: 23, end: 24}]`: {0, 3, 3, 2, 0, 1},
	} {
		crew := &compileFlow(t, dayShift+`holidays: [2027-03-02], `+crewWith(fields)).Resources[0]
		var got []int32
		for _, hour := range hours {
			amount, _ := crew.CapacityAt(hour)
			if got = append(got, amount); (amount > 0) != (crew.Calendar.Stretch(hour).Start == hour) {
				t.Errorf("%s: at %d it has %d, and its calendar disagrees", fields, hour, amount)
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", fields, got, want)
		}
	}
}

func TestARuleWithoutEffectIsNoFeature(t *testing.T) {
	for _, fields := range []string{
		stepWith(`durations: {saw: 1}, lag: 5, maxLag: 9, size: 3, needs: []`),
		ovenOf2 + staff + stepWith(`modes: [{machine: saw, duration: 1}]`),
		sawWith(`overtime: [{start: 1, end: 2}]`),
	} {
		if p := compileFlow(t, fields); p.Features() != 0 {
			t.Errorf("%s has %v", fields, p.Features())
		}
	}
}

func TestEqualRulesShareACalendar(t *testing.T) {
	early := `shifts: [{start: "06:00", end: "14:00"}]`
	p := compileFlow(t, dayShift+fmt.Sprintf(`resources: [{name: a}, {name: b, %s}, {name: c, %s}], `, early, early)+sawJob)
	if p.Resources[0].Calendar != p.Machines[0].Calendar || p.Resources[1].Calendar != p.Resources[2].Calendar {
		t.Error("equal rules have calendars of their own")
	}
}
