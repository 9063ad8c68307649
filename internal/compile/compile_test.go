package compile_test

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"sigs.k8s.io/yaml"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/factory"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/bound"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

// flowInstance reads the fields of an instance in YAML's flow style.
func flowInstance(tb testing.TB, fields string) *v1alpha1.Instance {
	tb.Helper()
	var instance v1alpha1.Instance
	if err := yaml.UnmarshalStrict([]byte("{"+fields+"}"), &instance); err != nil {
		tb.Fatalf("%s: %v", fields, err)
	}
	return &instance
}

func mustCompile(tb testing.TB, instance *v1alpha1.Instance, opts compile.Options) *shop.Problem {
	tb.Helper()
	p, err := compile.Compile(instance, opts)
	if err != nil {
		tb.Fatal(err)
	}
	return p
}

func compileFlow(tb testing.TB, fields string) *shop.Problem {
	tb.Helper()
	return mustCompile(tb, flowInstance(tb, fields), compile.Options{})
}

const (
	sawJob   = `jobs: [{name: a, operations: [{durations: {saw: 1}}]}]`
	inBerlin = `clock: {start: 2027-03-01, unit: hour, timeZone: Europe/Berlin}, `
	dayShift = inBerlin + `shifts: [{start: "08:00", end: "16:00"}], `
)

func jobWith(fields string) string {
	return `jobs: [{name: a, ` + fields + `, operations: [{durations: {saw: 1}}]}]`
}

func stepWith(fields string) string {
	return `jobs: [{name: a, operations: [{name: cut, ` + fields + `}]}]`
}

func sawWith(fields string) string { return `machines: [{name: saw, ` + fields + `}], ` + sawJob }

func TestCompileNamesTheFault(t *testing.T) {
	const cut = `(job "a", operation "cut"): `
	for fields, want := range map[string]string{
		``: `jobs: there is no job`,
		`jobs: [{operations: [{durations: {saw: 1}}]}]`:                              `jobs[0].name: the job has no name`,
		`jobs: [{name: a}]`:                                                          `jobs[0].operations (job "a"): the job has no operation`,
		`jobs: [{name: a, operations: [{durations: {saw: 1}}]}, {name: a}]`:          `jobs[1].name: duplicate name "a", which jobs[0] has too`,
		`jobs: [{name: a, operations: [{name: O2}, {}]}]`:                            `jobs[0].operations[1].name (job "a"): duplicate name "O2"`,
		`machines: [{name: saw}, {name: saw}], ` + sawJob:                            `machines[1].name: duplicate name "saw"`,
		`machines: [{}], ` + sawJob:                                                  `machines[0].name: the machine has no name`,
		jobWith(`after: [b]`):                                                        `jobs[0].after[0] (job "a"): there is no job "b"`,
		jobWith(`weight: -1`):                                                        `jobs[0].weight (job "a"): -1 is negative`,
		jobWith(`due: 2027-03-01`):                                                   "jobs[0].due (job \"a\"): \"2027-03-01\" is a date, which needs the instance's `clock`",
		jobWith(`due: soon`):                                                         `jobs[0].due (job "a"): "soon" is not a number`,
		jobWith(`release: NaN`):                                                      `jobs[0].release (job "a"): NaN is not a number`,
		jobWith(`release: -1e300`):                                                   `jobs[0].release (job "a"): -1e+300 is too large`,
		jobWith(`release: 1e15`):                                                     `jobs: the times are too large`,
		jobWith(`due: -1e9, weight: 1e12`):                                           `jobs: the times are too large`,
		inBerlin + jobWith(`release: 1e11`):                                          `jobs: the times are too large`,
		inBerlin + jobWith(`due: 03/04/2027`):                                        `jobs[0].due (job "a"): "03/04/2027" is not a date such as`,
		inBerlin + jobWith(`due: 2027-02-30`):                                        `jobs[0].due (job "a"): "2027-02-30" is not a date`,
		inBerlin + jobWith(`due: [1]`):                                               `jobs[0].due (job "a"): "[1]" is not a date`,
		stepWith(`durations: {}`):                                                    `jobs[0].operations[0].durations ` + cut + `the operation has no machine`,
		stepWith(`durations: {"": 1}`):                                               `durations ` + cut + `a machine has no name`,
		stepWith(`durations: {c: -3, b: -2, a: 1}`):                                  `durations ` + cut + `on machine "b", the duration -2 is negative`,
		stepWith(`durations: {saw: 1e19}`):                                           `durations ` + cut + `on machine "saw", the duration 1e+19 is too large`,
		stepWith(`durations: {saw: 1e12}, lag: 0.000001`):                            `the duration 1e+12 is too large: with values as fine as 1/1000000`,
		stepWith(`durations: {saw: 0.1234567}`):                                      `0.1234567 has more than 6 decimals`,
		stepWith(`durations: {saw: 1}, lag: -1`):                                     `operations[0].lag ` + cut + `-1 is negative`,
		stepWith(`durations: {saw: 1}, pinned: {machine: mill}`):                     `pinned.machine ` + cut + `the pin cannot hold: machine "mill" is not in`,
		stepWith(`durations: {saw: 1}, pinned: {start: -1}`):                         `pinned.start ` + cut + `the pin cannot hold: it lies before time 0`,
		sawWith(`downtime: [{start: 5, end: 4.5}]`):                                  `machines[0].downtime[0].end (machine "saw"): it lies before the start`,
		inBerlin + sawWith(`downtime: [{start: 2027-03-02, end: 2027-03-02}]`):       `this period is empty`,
		sawWith(`setups: [{from: a, to: b, duration: -1}]`):                          `machines[0].setups[0].duration (machine "saw"): -1 is negative`,
		sawWith(`setups: [{from: a, to: b, duration: 1}, {from: a, to: b}]`):         `machines[0].setups[1] (machine "saw"): duplicate setup from "a" to "b"`,
		sawWith(`shifts: [{start: "8:00", end: "9:00"}]`):                            `machines[0].shifts (machine "saw"): they need the instance's`,
		`holidays: [2027-03-02], ` + sawJob:                                          `holidays: they need the instance's`,
		inBerlin + `holidays: ["2027-03-02 12:00"], ` + sawJob:                       `holidays[0]: "2027-03-02 12:00" has a time of day`,
		inBerlin + `shifts: [{start: "25:00", end: "9:00"}], ` + sawJob:              `shifts[0].start: "25:00" is not a time of day`,
		inBerlin + sawWith(`shifts: [{days: [Mon, T], start: "8:00", end: "9:00"}]`): `machines[0].shifts[0].days[1] (machine "saw"): "T" is not a weekday`,
		`clock: {start: today}, ` + sawJob:                                           `clock.start: "today" is not a date`,
		`clock: {start: 0001-01-01}, ` + sawJob:                                      `clock.start: "0001-01-01" is before the year 1900`,
		`clock: {start: 2027-03-01, unit: ms}, ` + sawJob:                            `clock.unit: "ms" is none of`,
		`clock: {start: 2027-03-01, timeZone: Mars/Olympus}, ` + sawJob:              `clock.timeZone: "Mars/Olympus" is not a time zone`,
		`clock: {start: 2027-03-01, timeZone: Local}, ` + sawJob:                     `clock.timeZone: "Local" is not a time zone`,
	} {
		if _, err := compile.Compile(flowInstance(t, fields), compile.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\n got %v\nwant %s", fields, err, want)
		}
	}
}

func TestCompileSaysWhyAProblemIsImpossible(t *testing.T) {
	const step = `operations: [{durations: {saw: 1}}]`
	pinned := func(job, durations string, start int) string {
		return fmt.Sprintf(`{name: %s, operations: [{name: cut, durations: {%s}, pinned: {start: %d}}]}`, job, durations, start)
	}
	for fields, want := range map[string]string{
		`machines: [{name: saw, initialFamily: f, setups: [{from: f, to: g, duration: 3}]}], ` + stepWith(`durations: {saw: 1}, family: g, pinned: {start: 2}`): `the pin at 2 cannot hold: its setup on machine "saw" takes 3, and the machine has only 2 for it from 0 on`,
		jobWith(`after: [a]`): `jobs[0].after: a cycle, so none of these jobs can start: "a" after "a"`,
		`jobs: [{name: a, after: [b], ` + step + `}, {name: b, after: [c], ` + step + `}, {name: c, after: [b], ` + step + `}]`:           `jobs[1].after: a cycle, so none of these jobs can start: "b" after "c" after "b"`,
		`jobs: [` + pinned("a", "saw: 5", 0) + `, ` + pinned("b", "saw: 0", 4) + `]`:                                                      `jobs[1].operations[0].pinned (job "b", operation "cut"): the pin at 4 cannot hold: it overlaps job "a", operation "cut", which is pinned on machine "saw" from 0 to 5`,
		`machines: [{name: mill, availableFrom: 9}], jobs: [` + pinned("a", "saw: 5", 0) + `, ` + pinned("b", "saw: 1, mill: 1", 4) + `]`: `machine "mill" does not work until 9; it overlaps job "a"`,
		`jobs: [{name: a, release: 3, operations: [{durations: {saw: 1}, pinned: {start: 2}}]}]`:                                          `the pin at 2 cannot hold: the job's release is at 3`,
		`jobs: [{name: a, operations: [{durations: {saw: 4}, lag: 1.5}, {durations: {mill: 1}, pinned: {start: 5}}]}]`:                    `it follows job "a", operation "O1", so it cannot start before 5.5`,
		dayShift + stepWith(`durations: {saw: 1}, pinned: {start: 2027-03-01T17:00}`):                                                     `the pin at Mon 2027-03-01 17:00 cannot hold: machine "saw" does not work until Tue 2027-03-02 08:00`,
		dayShift + stepWith(`durations: {saw: 3}, uninterrupted: true, pinned: {start: 14}`):                                              `it is uninterrupted, and machine "saw" stops at Mon 2027-03-01 16:00`,
		dayShift + stepWith(`durations: {saw: 8.5, mill: 9}, uninterrupted: true`):                                                        `jobs[0].operations[0].uninterrupted (job "a", operation "cut"): it is longer than any working stretch`,
	} {
		if _, err := compile.Compile(flowInstance(t, fields), compile.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\n got %v\nwant %s", fields, err, want)
		}
	}
}

func TestCompileTakesTheCoarsestExactTicks(t *testing.T) {
	tenth := 0.1
	for _, test := range []struct {
		durations []float64
		scale     int64
		ticks     []shop.Time
	}{
		{[]float64{4, 0}, 1, []shop.Time{4, 0}},
		{[]float64{4, 9.5, 0.25}, 4, []shop.Time{16, 38, 1}},
		{[]float64{tenth + 0.2, 2.9999999999999996}, 10, []shop.Time{3, 30}},
		{[]float64{1, 0.000001}, 1e6, []shop.Time{1e6, 1}},
		{[]float64{0.116666666666667, 1.0 / 3}, 60, []shop.Time{7, 20}},
		{[]float64{123456789012.1}, 10, []shop.Time{1234567890121}},
		{[]float64{123456789.123457}, 1e6, []shop.Time{123456789123457}},
	} {
		job := v1alpha1.Job{Name: "a"}
		for _, duration := range test.durations {
			job.Operations = append(job.Operations, v1alpha1.Operation{Durations: map[string]float64{"saw": duration}})
		}
		p := mustCompile(t, &v1alpha1.Instance{Jobs: []v1alpha1.Job{job}}, compile.Options{})
		var ticks []shop.Time
		for i := range p.Ops {
			ticks = append(ticks, p.Ops[i].Shortest())
		}
		if p.Scale != test.scale || !slices.Equal(ticks, test.ticks) {
			t.Errorf("%v: got %v at scale %d, want %v at %d", test.durations, ticks, p.Scale, test.ticks, test.scale)
		}
	}
}

func TestCompileHoldsFurtherInstantsAndWeights(t *testing.T) {
	p := mustCompile(t, flowInstance(t, `jobs: [{name: a, operations: [{durations: {saw: 1}}]}, {name: b, weight: 0.25, operations: [{durations: {saw: 1}}]}]`),
		compile.Options{Instants: []float64{0.2, math.NaN(), 1e300, 0.1234567}})
	if p.Scale != 5 || p.WeightScale != 4 || p.Jobs[0].Weight != 4 || p.Jobs[1].Weight != 1 {
		t.Errorf("got scales %d and %d, and jobs %+v", p.Scale, p.WeightScale, p.Jobs)
	}
	for units, want := range map[float64]bool{0.2: true, 0.3: false, 1e300: false, math.NaN(): false} {
		if _, ok := p.Ticks(units); ok != want {
			t.Errorf("Ticks(%v) reports %v", units, ok)
		}
	}
}

func TestCompileOrdersMachinesWhateverTheMapsDo(t *testing.T) {
	const fields = `machines: [{name: z}], jobs: [{name: a, operations: [{durations: {M10: 4, M2: 3, M02: 2, z: 0, M: 1, M10b: 5}},
		{durations: {M2: 1, z: 7}, pinned: {machine: M2}}]}]`
	for range 20 {
		p := compileFlow(t, fields)
		var got []string
		for _, op := range p.Ops {
			for _, option := range op.Options {
				got = append(got, fmt.Sprint(option.Machine, p.Machines[option.Machine].Name, "=", option.Duration))
			}
		}
		if want := []string{"0z=0", "1M=1", "2M02=2", "3M2=3", "4M10=4", "5M10b=5", "3M2=1"}; !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
	if first := mustCompile(t, factory.New(1, 1), compile.Options{}); !reflect.DeepEqual(first.Ops, mustCompile(t, factory.New(1, 1), compile.Options{}).Ops) {
		t.Error("the factory compiles in two ways")
	}
}

func TestRulesWithoutEffectLeaveAProblemPlain(t *testing.T) {
	p := compileFlow(t, inBerlin+`shifts: [{start: "6:00", end: "18:00"}, {start: "18:00", end: "6:00"}], holidays: [2026-12-24],
		machines: [{name: saw, availableFrom: -2, downtime: [{start: -9, end: 0}],
			setups: [{from: steel, to: steel, duration: 0}, {from: steel, to: gold, duration: 3}]}],
		jobs: [{name: a, release: 2, due: 1, operations: [{durations: {saw: 1}, family: steel, uninterrupted: true, pinned: {machine: saw}}]}]`)
	if p.Features() != 0 {
		t.Errorf("the problem is not plain: %+v", p.Machines)
	}
}

func TestCompileDropsAMachineWithoutALongEnoughStretch(t *testing.T) {
	p := compileFlow(t, dayShift+`machines: [{name: oven, shifts: [{days: [Sat], start: "0:00", end: "24:00"}]}], `+
		stepWith(`durations: {saw: 9, oven: 12}, uninterrupted: true`))
	if s := shoptest.RandomSchedule(p, 1); len(p.Ops[0].Options) != 1 || p.When(s.End[0]) != "Sat 2027-03-06 12:00" {
		t.Errorf("the options are %v, and the end %s", p.Ops[0].Options, p.When(s.End[0]))
	}
}

func TestCompileRefusesWhatPassesALimit(t *testing.T) {
	manyMachines, manyFamilies := flowInstance(t, sawJob), flowInstance(t, sawWith(`initialFamily: f0`))
	for i := range 100_000 {
		manyMachines.Jobs[0].Operations[0].Durations[fmt.Sprint("m", i)] = 1
	}
	for i := range 4100 {
		from, to := fmt.Sprint("f", i), fmt.Sprint("f", i+1)
		manyFamilies.Jobs[0].Operations = append(manyFamilies.Jobs[0].Operations, v1alpha1.Operation{Family: to, Durations: map[string]float64{"saw": 1}})
		manyFamilies.Machines[0].Setups = append(manyFamilies.Machines[0].Setups, v1alpha1.Setup{From: from, To: to, Duration: 1})
	}
	manyOperations := &v1alpha1.Instance{Jobs: slices.Repeat([]v1alpha1.Job{{Operations: make([]v1alpha1.Operation, 2001)}}, 2000)}
	manyCalendars := flowInstance(t, dayShift+sawJob)
	for i := range 17_000 {
		manyCalendars.Machines = append(manyCalendars.Machines, v1alpha1.Machine{Name: fmt.Sprint(i), AvailableFrom: &v1alpha1.Instant{Number: float64(1 + i)}})
	}
	for want, instance := range map[string]*v1alpha1.Instance{
		"more machines than the limit": manyMachines, "setup tables pass the limit": manyFamilies,
		"operations are more than the limit": manyOperations, "calendars pass the limit": manyCalendars,
	} {
		if _, err := compile.Compile(instance, compile.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// FuzzCompile checks that whatever compiles can be scheduled, verified and bounded without overflow.
func FuzzCompile(f *testing.F) {
	f.Add(4.0, 0.5, 2.0, -3.0, 1.5, "2027-03-02T06:00", "22:00", uint8(0))
	f.Add(1e9, 1e-6, 1e14, 1e3, 1e9, "2.3.2900", "0:00", uint8(7))
	f.Add(5e7, 0.0, 0.0, -1e5, 1e4, "9999-12-31", "6:00:01", uint8(2))
	f.Fuzz(func(t *testing.T, duration, lag, setup, due, weight float64, date, shiftEnd string, mode uint8) {
		step := v1alpha1.Operation{Durations: map[string]float64{"saw": duration, "mill": lag}, Lag: lag, Family: "f", Uninterrupted: mode&4 != 0}
		instance := &v1alpha1.Instance{
			Clock: &v1alpha1.Clock{Start: "2027-03-01", TimeZone: "Europe/Berlin", Unit: []string{"second", "minute", "hour", "day"}[mode&3]},
			Machines: []v1alpha1.Machine{{
				Name: "saw", Shifts: []v1alpha1.Shift{{Start: "6:00", End: shiftEnd}}, AvailableFrom: &v1alpha1.Instant{Date: date},
				Setups: []v1alpha1.Setup{{From: "f", To: "f", Duration: setup}},
			}},
			Jobs: []v1alpha1.Job{{Name: "a", Due: &v1alpha1.Instant{Number: due}, Weight: &weight, Operations: []v1alpha1.Operation{step, step, step}}},
		}
		p, err := compile.Compile(instance, compile.Options{})
		if err != nil {
			return
		}
		s := shoptest.RandomSchedule(p, uint64(mode))
		if err := verify.Schedule(p, s); err != nil {
			t.Fatal(err)
		}
		values := objective.Measure(p, s)
		for o, bound := range bound.Lower(p) {
			if bound < 0 || bound > values[o] || values[o] >= shop.Never {
				t.Errorf("%v is %d, with the bound %d", objective.Objective(o), values[o], bound)
			}
		}
	})
}

func BenchmarkCompileAMillionOperations(b *testing.B) {
	instance := &v1alpha1.Instance{}
	for j := range 1000 {
		job := v1alpha1.Job{Name: fmt.Sprint("J", j)}
		for i := range 1000 {
			job.Operations = append(job.Operations, v1alpha1.Operation{Durations: map[string]float64{fmt.Sprint("M", (i*7+j)%1000): float64(i)}})
		}
		instance.Jobs = append(instance.Jobs, job)
	}
	b.ReportAllocs()
	for b.Loop() {
		mustCompile(b, instance, compile.Options{})
	}
}
