package search_test

import (
	"context"
	"slices"
	"testing"
	"time"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
)

var makespanOnly = []objective.Objective{objective.Makespan}

// sampler offers one random schedule a generation, and calls each after it.
type sampler struct {
	each    func(run *search.Run) bool
	run     *search.Run
	offered []objective.Values
}

func (s *sampler) DefaultStop() search.Stop { return search.Stop{Iterations: 7} }

func (s *sampler) Start(run *search.Run) search.Population {
	s.run = run
	s.offer()
	return s
}

func (s *sampler) offer() {
	values, _ := s.run.Offer(shoptest.RandomSchedule(s.run.Problem, s.run.RNG.Uint64()))
	s.offered = append(s.offered, values)
}

func (s *sampler) Evolve() bool {
	s.offer()
	return s.each == nil || s.each(s.run)
}

func flexibleShop() *shop.Problem {
	return shoptest.Random(3, shoptest.Shape{Jobs: 4, Machines: 3, Ops: 12, Features: shoptest.Flexible})
}

func TestStopRules(t *testing.T) {
	generous := int64(1_000_000)
	awaitExpiry := func(run *search.Run) bool {
		for !run.Expired() {
			time.Sleep(time.Millisecond)
		}
		return true
	}
	for _, c := range []struct {
		name       string
		config     search.Config
		each       func(*search.Run) bool
		interrupt  bool
		reason     search.Reason
		iterations int64
		replayable bool
	}{
		{name: "the algorithm's own limit", reason: search.IterationLimit, iterations: 7, replayable: true},
		{
			name: "a given limit replaces it", config: search.Config{Stop: search.Stop{Iterations: 20}},
			reason: search.IterationLimit, iterations: 20, replayable: true,
		},
		{name: "target", config: search.Config{Stop: search.Stop{Target: &generous}}, reason: search.TargetReached, replayable: true},
		{name: "bound", config: search.Config{Bounds: objective.Values{generous}}, reason: search.BoundReached, replayable: true},
		{name: "nothing more to try", each: func(*search.Run) bool { return false }, reason: search.Completed, iterations: 1, replayable: true},
		{name: "time", config: search.Config{Stop: search.Stop{TimeLimit: time.Millisecond}}, each: awaitExpiry, reason: search.TimeLimit},
		{name: "interruption", interrupt: true, each: awaitExpiry, reason: search.Interrupted},
		{
			name: "pacing by the clock", config: search.Config{Stop: search.Stop{TimeLimit: time.Hour}},
			each: func(run *search.Run) bool { return run.Progress() > 0.5 }, reason: search.Completed, iterations: 1,
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			if c.interrupt {
				cancel()
			}
			c.config.Problem, c.config.Objectives = flexibleShop(), makespanOnly
			got := search.NewRun(c.config).Solve(ctx, &sampler{each: c.each})
			if got.Reason != c.reason || got.Iterations != c.iterations || got.Replayable != c.replayable || len(got.Points) == 0 {
				t.Errorf("got %s after %d iterations, replayable %v, %d points; want %s, %d, %v",
					got.Reason, got.Iterations, got.Replayable, len(got.Points), c.reason, c.iterations, c.replayable)
			}
		})
	}
}

func TestTheClockSetsThePaceOnlyOnceItIsWellAhead(t *testing.T) {
	for elapsed, want := range map[time.Duration]float64{time.Minute: 0.01, 30 * time.Minute: 0.5} {
		run := search.NewRun(search.Config{
			Problem: flexibleShop(), Objectives: makespanOnly, Stop: search.Stop{TimeLimit: time.Hour, Iterations: 100},
			Resume: &search.Outcome{Elapsed: elapsed, Iterations: 1},
		})
		if got := run.Progress(); got < want || got > want*1.1 || run.ByClock() != (want == 0.5) {
			t.Errorf("progress after one of 100 iterations and %s of an hour is %v, want %v", elapsed, got, want)
		}
	}
}

func TestResumeKeepsTheBestAndSpendsOnlyTheRest(t *testing.T) {
	config := search.Config{Problem: flexibleShop(), Objectives: makespanOnly, Stop: search.Stop{Iterations: 200}}
	checkpoint := search.NewRun(config).Solve(t.Context(), &sampler{})
	config.Resume, config.Stop.Iterations = &checkpoint, 203
	s := &sampler{}
	got := search.NewRun(config).Solve(t.Context(), s)
	if len(s.offered) != 4 || got.Iterations != 203 || got.Replayable {
		t.Errorf("offered %d schedules, ended at iteration %d, replayable %v", len(s.offered), got.Iterations, got.Replayable)
	}
	if now, was := got.Points[0].Values[objective.Makespan], checkpoint.Points[0].Values[objective.Makespan]; now > was {
		t.Errorf("makespan rose from %d to %d", was, now)
	}
}

func TestArchiveHoldsExactlyTheNonDominated(t *testing.T) {
	s := &sampler{}
	config := search.Config{Problem: flexibleShop(), Objectives: makespanOnly, Stop: search.Stop{Iterations: 500}}
	outcome := search.NewRun(config).Solve(t.Context(), s)
	triple := func(v objective.Values) []int64 {
		return []int64{v[objective.Makespan], v[objective.TotalWorkload], v[objective.MaxWorkload]}
	}
	var want, got [][]int64
	for _, values := range s.offered {
		v := triple(values)
		if !slices.ContainsFunc(s.offered, func(other objective.Values) bool {
			w := triple(other)
			return w[0] <= v[0] && w[1] <= v[1] && w[2] <= v[2] && !slices.Equal(v, w)
		}) {
			want = append(want, v)
		}
	}
	slices.SortFunc(want, slices.Compare)
	want = slices.CompactFunc(want, slices.Equal)
	for _, point := range outcome.Points {
		got = append(got, triple(point.Values))
	}
	if len(want) < 2 || !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("archive %v, want %v", got, want)
	}
}

func point(makespan, workload int64, moved int, start shop.Time) search.Point {
	s := &shop.Schedule{Start: []shop.Time{start}, Choice: []int32{0}}
	return search.Point{
		Values: objective.Values{objective.Makespan: makespan, objective.TotalWorkload: workload}, Moved: moved,
		Schedules: []*shop.Schedule{s}, Fingerprints: []uint64{s.Fingerprint()},
	}
}

func TestArchiveCountsEachScheduleOnce(t *testing.T) {
	a := search.NewArchive(flexibleShop(), makespanOnly)
	for _, start := range []shop.Time{1, 2, 1, 3, 2} {
		a.Add(point(9, 9, 0, start))
	}
	if p := a.Points()[0]; len(p.Fingerprints) != 3 || len(p.Schedules) != 3 {
		t.Errorf("%d fingerprints and %d schedules, want 3 of each", len(p.Fingerprints), len(p.Schedules))
	}
}

func TestArchivePrefersFewMovesToUnrequestedObjectives(t *testing.T) {
	a := search.NewArchive(flexibleShop(), makespanOnly)
	for _, p := range []search.Point{point(9, 5, 7, 1), point(9, 8, 3, 2), point(9, 8, 2, 3), point(10, 9, 0, 4)} {
		a.Add(p)
	}
	if best := a.Points()[0]; best.Moved != 2 || best.Schedules[0].Start[0] != 3 {
		t.Errorf("best is %+v, want the schedule that moves 2", best)
	}
}

func TestThinKeepsTheExtremes(t *testing.T) {
	var points []search.Point
	for _, makespan := range []int64{0, 1, 2, 3, 50, 97, 98, 99, 100} {
		points = append(points, point(makespan, 100-makespan, 0, 0))
	}
	var got []int64
	for _, p := range search.Thin(points, []objective.Objective{objective.Makespan, objective.TotalWorkload}, 3) {
		got = append(got, p.Values[objective.Makespan])
	}
	if want := []int64{0, 50, 100}; !slices.Equal(got, want) {
		t.Errorf("kept %v, want %v", got, want)
	}
}

// Replaying a stored seed depends on this stream.
func TestRNGIsSplitMix64(t *testing.T) {
	var zero search.RNG
	if got := zero.Uint64(); got != 0xe220a8397b1dcdaf {
		t.Errorf("first value from state 0 is %#x", got)
	}
}
