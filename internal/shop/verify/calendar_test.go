package verify

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	halfHour  = 1800
	dayTicks  = calendar.DaySeconds / halfHour
	weekTicks = 7 * dayTicks
)

// halfHourShop has a clock and one machine, and counts in half hours.
func halfHourShop(tb testing.TB, zoneName, start string, hours calendar.Hours) *shop.Problem {
	tb.Helper()
	zone, err := time.LoadLocation(zoneName)
	if err != nil {
		tb.Fatal(err)
	}
	date, err := time.ParseInLocation(time.DateOnly, start, zone)
	if err != nil {
		tb.Fatal(err)
	}
	p := &shop.Problem{Scale: 2, Clock: &calendar.Clock{Start: date, Unit: time.Hour}}
	hours.Wall = p.Clock.Wall(func(seconds int64) shop.Time { return seconds / halfHour })
	p.Machines = []shop.Machine{{Calendar: hours.Calendar()}}
	return p
}

func daily(start, length shop.Time, days int) (shifts []shop.Span) {
	for day := range shop.Time(days) {
		shifts = append(shifts, shop.Span{Start: day*dayTicks + start, End: day*dayTicks + start + length})
	}
	return shifts
}

// worksAt is the definition of working time: it looks at the wall clock for one tick.
func worksAt(p *shop.Problem, hours calendar.Hours, t shop.Time) bool {
	for _, down := range hours.Downtime {
		if down.Start <= t && t < down.End {
			return false
		}
	}
	date := p.Date(t)
	at := shop.Time((int(date.Weekday())+6)%7*dayTicks + date.Hour()*2 + date.Minute()/30)
	inShift := len(hours.Shifts) == 0
	for _, extra := range hours.Overtime {
		inShift = inShift || (extra.Start <= t && t < extra.End)
	}
	for _, shift := range hours.Shifts {
		inShift = inShift || (shift.Start <= at && at < shift.End) || at+weekTicks < shift.End
	}
	return inShift && t >= hours.From
}

func randomHours(rng *rand.Rand, origin, length shop.Time) calendar.Hours {
	hours := calendar.Hours{From: rng.Int64N(100) - 50}
	for range rng.IntN(5) {
		start := origin + rng.Int64N(length)
		hours.Downtime = append(hours.Downtime, shop.Span{Start: start, End: start + rng.Int64N(100)})
	}
	for range rng.IntN(3) {
		start := origin + rng.Int64N(length)
		hours.Overtime = append(hours.Overtime, shop.Span{Start: start, End: start + rng.Int64N(60)})
	}
	if rng.IntN(3) == 0 {
		hours.Shifts = daily(rng.Int64N(dayTicks), 1+rng.Int64N(dayTicks), 7)
	}
	for range rng.IntN(6) {
		// Many shifts begin or end in the small hours of Sunday, when clocks change.
		start := []shop.Time{rng.Int64N(weekTicks), 6*dayTicks + rng.Int64N(8), 6*dayTicks - 4}[rng.IntN(3)]
		hours.Shifts = append(hours.Shifts, shop.Span{Start: start, End: start + 1 + rng.Int64N(1+rng.Int64N(dayTicks))})
	}
	return hours
}

func TestCalendarAgreesWithTheWallClockTickByTick(t *testing.T) {
	const length, yearTicks = 6 * weekTicks, 146097 * dayTicks / 400
	places := []struct{ zone, start string }{
		{"Europe/Berlin", "2027-03-15"}, {"Europe/Berlin", "2027-10-18"}, {"America/New_York", "2027-10-25"},
		{"Australia/Lord_Howe", "2027-03-22"}, {"America/Santiago", "2027-08-25"}, {"Pacific/Apia", "2011-12-18"},
		{"Europe/Dublin", "2040-12-20"}, {"Africa/Casablanca", "2027-01-25"}, {"UTC", "1969-12-20"},
	}
	for seed := range uint64(250) {
		rng := rand.New(rand.NewPCG(seed, 0))
		place := places[rng.IntN(len(places))]
		// The far origins lie past the stretches that are spelled out, at the cycle's end, and many cycles on.
		cycle := halfHourShop(t, place.zone, place.start, calendar.Hours{Shifts: daily(0, 1, 1)}).Machines[0].Calendar.Hours().Wall.Cycle
		origin := []shop.Time{0, 0, 12 * yearTicks, cycle.End - length/2, 2000 * yearTicks}[rng.IntN(5)]
		hours := randomHours(rng, origin, length)
		p := halfHourShop(t, place.zone, place.start, hours)
		c := p.Machines[0].Calendar
		works := make([]bool, length)
		for i := range works {
			works[i] = worksAt(p, hours, origin+shop.Time(i))
		}
		for range 200 {
			from, work := rng.Int64N(length), 1+rng.Int64N(1+rng.Int64N(60))
			check := func(name string, got, want shop.Time) {
				if got != want {
					t.Fatalf("seed %d, %v from %d: %s(%d, %d) = %d, want %d", seed, place, origin, name, from, work, got, want)
				}
			}
			var done, run shop.Time
			fitted := false
			for at := from; at < length && (done < work || !fitted); at++ {
				if !works[at] {
					if run == done && run > 0 {
						check("Stretch.End", c.Stretch(origin+from).End-origin, at)
					}
					run = 0
					continue
				}
				done, run = done+1, run+1
				if done == 1 {
					check("Stretch.Start", c.Stretch(origin+from).Start-origin, at)
				}
				if done == work {
					check("Advance", c.Advance(origin+from, work)-origin, at+1)
					check("Worked", c.Worked(origin+at+1)-c.Worked(origin+from), work)
					check("countWork", (&wallClock{p: p}).count(c, shop.Span{Start: origin + from, End: origin + at + 1}, shop.Never), work)
				}
				if run == work && !fitted {
					check("Fit", c.Fit(origin+from, work)-origin, at+1-work)
					fitted = true
				}
			}
		}
	}
}

func TestCalendarAgreesWithTheVerifierOverMillennia(t *testing.T) {
	p := halfHourShop(t, "Europe/Berlin", "2027-03-01", calendar.Hours{Shifts: daily(44, 16, 6)})
	c := p.Machines[0].Calendar
	const work = 20_000_000
	end := c.Advance(7, work)
	if got := (&wallClock{p: p}).count(c, shop.Span{Start: 7, End: end}, shop.Never); got != work || p.Date(end).Year() < 5000 {
		t.Errorf("the machine works %d until %v, want %d", got, p.Date(end), work)
	}
}

func TestOnlyTheNightOfTheClockChangeHoldsNineHours(t *testing.T) {
	p := halfHourShop(t, "Europe/Berlin", "2027-03-01", calendar.Hours{Shifts: daily(44, 16, 7)})
	c := p.Machines[0].Calendar
	if got := p.When(c.Fit(0, 18)); got != "Sat 2027-10-30 22:00" {
		t.Errorf("nine hours fit at %s", got)
	}
	if got := c.Fit(0, 19); got != shop.Never {
		t.Errorf("nine and a half hours fit at %s", p.When(got))
	}
}

func TestMissingTheLastLongStretchOverflowsNothing(t *testing.T) {
	// Turkey's clocks last went back in 2015.
	p := halfHourShop(t, "Europe/Istanbul", "2015-10-01", calendar.Hours{Shifts: daily(44, 16, 7)})
	for op := range int32(20) {
		p.Jobs = append(p.Jobs, shop.Job{First: op, Last: op, Weight: 1000})
		p.Ops = append(p.Ops, shop.Operation{Job: op, Options: []shop.Option{{Duration: 18}}, Family: shop.None, Pin: shop.Unpinned, Uninterrupted: op%2 == 0})
	}
	s := p.Build(p.JobOrder(), make([]int32, len(p.Ops)))
	if s.End[0] >= shop.Never || s.End[19] < shop.Never || s.End[19] > shop.Never+shop.MaxTime {
		t.Errorf("the ends are %v", s.End)
	}
	if got := objective.Measure(p, s)[objective.WeightedTardiness]; got != shop.Never || Schedule(p, s) == nil {
		t.Errorf("the schedule passes for feasible, with tardiness %d", got)
	}
}

func TestRulesThatNeverStopTheMachineMakeNoCalendar(t *testing.T) {
	hours := calendar.Hours{From: -5, Downtime: []shop.Span{{Start: -9, End: 0}, {Start: 4, End: 4}}, Shifts: daily(12, dayTicks, 7)}
	if c := halfHourShop(t, "Europe/Berlin", "2027-03-01", hours).Machines[0].Calendar; c != nil {
		t.Errorf("got a calendar with %+v", c.Hours())
	}
}

func BenchmarkSlot(b *testing.B) {
	for name, origin := range map[string]shop.Time{"near": 0, "far": 5000 * weekTicks} {
		b.Run(name, func(b *testing.B) {
			p := halfHourShop(b, "Europe/Berlin", "2027-03-01", calendar.Hours{Shifts: daily(12, 32, 5), Downtime: []shop.Span{{Start: 100, End: 130}}})
			p.Machines[0].Setups = shop.NewSetups(1, []shop.Changeover{{Duration: 1}})
			p.Ops = []shop.Operation{{Pin: shop.Unpinned}, {Pin: shop.Unpinned, Uninterrupted: true}}
			b.ReportAllocs()
			var end shop.Time
			for i := int32(0); b.Loop(); i++ {
				_, end = p.Slot(i&1, shop.Option{Duration: shop.Time(3 + i&7)}, origin, 0, origin+end%(8*weekTicks))
				end -= origin
			}
		})
	}
}
