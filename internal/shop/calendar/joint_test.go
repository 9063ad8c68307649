package calendar

import (
	"math/rand/v2"
	"testing"
)

const testWeek = 14

// testWall has a short week and no change of the clock.
var testWall = &Wall{Week: testWeek, Eras: []Era{{}}, Cycle: Span{0, 1000 * testWeek}}

func randomSpans(rng *rand.Rand, count int, within, longest Time) (spans []Span) {
	for range count {
		start := rng.Int64N(within)
		spans = append(spans, Span{start, start + 1 + rng.Int64N(longest)})
	}
	return spans
}

func holds(spans []Span, t Time) bool {
	for _, span := range spans {
		if span.Start <= t && t < span.End {
			return true
		}
	}
	return false
}

func (h *Hours) worksAt(t Time) bool {
	inShift := h.Shifts == nil || holds(h.Shifts, t%testWeek) || holds(h.Shifts, t%testWeek+testWeek)
	return t >= h.From && !holds(h.Downtime, t) && (holds(h.Overtime, t) || inShift && !holds(h.Holidays, t))
}

// TestJointAgreesWithItsRulesTickByTick has exceptions so far apart that the searches skip the weeks between them.
func TestJointAgreesWithItsRulesTickByTick(t *testing.T) {
	const exceptions, length = 200 * testWeek, 220 * testWeek
	nevers := 0
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 0))
		var joint Joint
		stopped := make([]bool, length)
		for range 1 + rng.IntN(3) {
			hours := Hours{
				From: rng.Int64N(9), Wall: testWall, Shifts: randomSpans(rng, rng.IntN(3), testWeek, 7),
				Downtime: randomSpans(rng, rng.IntN(2), exceptions, 40), Holidays: randomSpans(rng, rng.IntN(2), exceptions, 40),
				Overtime: randomSpans(rng, rng.IntN(3), exceptions, 20),
			}
			joint = joint.With(hours.Calendar())
			for at := range Time(length) {
				stopped[at] = stopped[at] || !hours.worksAt(at)
			}
		}
		for range 10 {
			from, work := rng.Int64N(exceptions), 1+rng.Int64N(10)
			start, end, fit := Never, Never, Never
			for at, done, run := from, Time(0), Time(0); at < length; at++ {
				if run++; stopped[at] {
					run = 0
					continue
				}
				if start, done = min(start, at), done+1; done == work {
					end = at + 1
				}
				if run == work {
					fit = min(fit, at+1-work)
				}
			}
			got := [...]Time{joint.Stretch(from).Start, joint.Advance(from, work), joint.Fit(from, work)}
			if want := [...]Time{start, end, fit}; got != want {
				t.Fatalf("seed %d: from %d, work of %d starts, ends and fits at %v, want %v", seed, from, work, got, want)
			}
			if start == Never {
				nevers++
			}
		}
	}
	if nevers < 100 {
		t.Errorf("only %d searches found calendars that never meet", nevers)
	}
}

func TestCalendarsThatNeverMeetAreQuickToTellAcrossAnyGap(t *testing.T) {
	day := Hours{Wall: testWall, Shifts: []Span{{0, 7}}, Overtime: []Span{{1e14*testWeek/100 + 7, 1e14*testWeek/100 + 9}}}
	night := Hours{Wall: testWall, Shifts: []Span{{7, 14}}}
	joint := Joint{day.Calendar(), night.Calendar()}
	if got := joint.Stretch(0); got != day.Overtime[0] || joint.Advance(0, 3) != Never || joint.Fit(0, 3) != Never {
		t.Errorf("they meet at %v", got)
	}
}
