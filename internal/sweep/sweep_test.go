package sweep

import (
	"encoding/json"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

func randomTask(seed uint64, shape shoptest.Shape, objectives ...objective.Objective) *Task {
	p := shoptest.Random(seed, shape)
	return &Task{Problem: p, Objectives: objectives, Front: search.FrontObjectives(objectives), Hash: "test"}
}

// randomOutcome is the archive of some random schedules, which is quicker than a search and has a wider front.
func randomOutcome(task *Task, seed int64, schedules int) *search.Outcome {
	run := search.NewRun(search.Config{Problem: task.Problem, Objectives: task.Objectives})
	for i := range schedules {
		run.Offer(shoptest.RandomSchedule(task.Problem, uint64(seed)<<20+uint64(i)))
	}
	outcome := run.Snapshot()
	outcome.Reason, outcome.Iterations, outcome.Replayable = search.IterationLimit, seed, true
	return &outcome
}

func leastValues(points []search.Point) objective.Values {
	least := points[0].Values
	for _, point := range points {
		for o, value := range point.Values {
			least[o] = min(least[o], value)
		}
	}
	return least
}

func merged(t *testing.T, task *Task, keep Keep, outcomes []*search.Outcome, seeds []int) *Sweep {
	t.Helper()
	sweep := task.NewSweep(keep)
	for _, seed := range seeds {
		if err := sweep.Add(int64(seed), v1alpha1.PhaseSucceeded, outcomes[seed]); err != nil {
			t.Fatal(err)
		}
	}
	return sweep
}

func randomOutcomes(task *Task, seeds, schedules int) (outcomes []*search.Outcome, order []int) {
	for seed := range seeds {
		outcomes, order = append(outcomes, randomOutcome(task, int64(seed), schedules)), append(order, seed)
	}
	return outcomes, order
}

func TestMergeIsExactInAnyOrder(t *testing.T) {
	for seed := range uint64(20) {
		objectives := [][]objective.Objective{{objective.TotalFlowTime}, {objective.MaxWorkload, objective.TotalWorkload}}[seed%2]
		task := randomTask(seed, shoptest.Shape{Jobs: 3, Machines: 3, Ops: 6, Features: shoptest.Flexible | shoptest.Setups}, objectives...)
		outcomes, order := randomOutcomes(task, 8, 40)
		want := merged(t, task, EverySchedule, outcomes, order).Result(8)
		search.Shuffle(search.NewRNG(seed), order)
		if got := merged(t, task, EverySchedule, outcomes, order).Result(8); !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d: the order %v changes the result", seed, order)
		}
		status := merged(t, task, BestScheduleOnly, outcomes, order).Status(8, 1<<20)
		if !reflect.DeepEqual(status.ParetoSet, want.Status.ParetoSet) || !reflect.DeepEqual(status.Schedule, task.Rows(want.Schedule)) {
			t.Fatalf("seed %d: the cluster's status differs from the command's", seed)
		}

		// One archive that is shown every point is the reference.
		archive := search.NewArchive(task.Problem, objectives)
		for _, outcome := range outcomes {
			for _, point := range outcome.Points {
				archive.Add(point)
			}
		}
		same := func(got v1alpha1.ParetoPoint, want search.Point) bool {
			return task.checkValues(&got.Objectives, &want.Values, task.Front) == nil && int(got.DistinctSchedules) == len(want.Fingerprints)
		}
		if !slices.EqualFunc(status.ParetoSet, archive.Points(), same) {
			t.Fatalf("seed %d: got %+v, want %+v", seed, status.ParetoSet, archive.Points())
		}
	}
}

func TestCloneLeavesItsSourceAlone(t *testing.T) {
	task := randomTask(1, shoptest.Shape{Jobs: 3, Machines: 3, Ops: 6, Features: shoptest.Flexible}, objective.Makespan)
	outcomes, _ := randomOutcomes(task, 6, 20)
	sweep := merged(t, task, BestScheduleOnly, outcomes, []int{5})
	before, clone := sweep.Status(6, 1<<20), sweep.Clone()
	for seed := range 5 {
		if err := clone.Add(int64(seed), v1alpha1.PhaseRunning, outcomes[seed]); err != nil {
			t.Fatal(err)
		}
	}
	if !reflect.DeepEqual(sweep.Status(6, 1<<20), before) {
		t.Error("adding to a clone changed its source")
	}
	if got := clone.Status(6, 1<<20); *got.Seeds != (v1alpha1.SeedCounts{Total: 6, Running: 5, Succeeded: 1}) || got.Statistics.Hits != 1 {
		t.Errorf("checkpoints count as finished: %+v, %+v", got.Seeds, got.Statistics)
	}
}

func TestWrongOrEmptyOutcomeIsAFailedSeed(t *testing.T) {
	task := randomTask(1, shoptest.Shape{Jobs: 3, Machines: 3, Ops: 6}, objective.Makespan)
	wrong := randomOutcome(task, 1, 5)
	wrong.Points[0].Values[objective.Makespan] = 0
	sweep := task.NewSweep(BestScheduleOnly)
	if sweep.Add(1, v1alpha1.PhaseSucceeded, wrong) == nil || sweep.Add(2, v1alpha1.PhaseSucceeded, &search.Outcome{}) == nil {
		t.Error("no error")
	}
	if got := sweep.Status(2, 1<<20); got.Seeds.Failed != 2 || got.BestSeed != nil || got.Optimal || got.Runs[0].Value != nil {
		t.Errorf("got %+v", got)
	}
}

func TestOptimalSpeaksOfTheFirstObjective(t *testing.T) {
	task := randomTask(1, shoptest.Shape{Jobs: 3, Machines: 3, Ops: 6}, objective.TotalFlowTime)
	outcomes, order := randomOutcomes(task, 1, 5)
	task.Bounds = outcomes[0].Points[0].Values
	if !merged(t, task, BestScheduleOnly, outcomes, order).Status(1, 1<<20).Optimal {
		t.Error("not optimal at the bound")
	}
	task.Bounds[objective.TotalFlowTime]--
	if merged(t, task, BestScheduleOnly, outcomes, order).Status(1, 1<<20).Optimal {
		t.Error("optimal above the bound")
	}
}

func TestStatusFitsItsBudget(t *testing.T) {
	task := randomTask(1, shoptest.Shape{Jobs: 20, Machines: 6, Ops: 200, Features: shoptest.All &^ shoptest.Pins}, allObjectives...)
	outcomes, order := randomOutcomes(task, 300, 3)
	sweep := merged(t, task, BestScheduleOnly, outcomes, order)
	sweep.SetRow(v1alpha1.RunSummary{Seed: 300, Phase: v1alpha1.PhaseFailed, Reason: "OOMKilled"})
	var all []search.Point
	for _, outcome := range outcomes {
		all = append(all, outcome.Points...)
	}
	least := leastValues(all)

	for budget, hasSchedule := range map[int]bool{8_000: false, 60_000: true, 256_000: true} {
		status := sweep.Status(301, budget)
		if size := jsonSize(json.Marshal(status)); size > budget || (status.Schedule != nil) != hasSchedule {
			t.Errorf("within %d bytes: %d bytes and %d rows", budget, size, len(status.Schedule))
		}
		if status.Seeds.Succeeded != 300 || status.Runs[len(status.Runs)-1].Reason != "OOMKilled" {
			t.Errorf("within %d bytes: the counts or the failed run are lost", budget)
		}
		for _, o := range allObjectives {
			isLeast := func(p v1alpha1.ParetoPoint) bool {
				return task.checkValues(&p.Objectives, &least, []objective.Objective{o}) == nil
			}
			if !slices.ContainsFunc(status.ParetoSet, isLeast) {
				t.Errorf("within %d bytes: the best point in %s is lost", budget, o)
			}
		}
	}
}

func TestStatistics(t *testing.T) {
	want := v1alpha1.Statistics{Best: 40, Mean: 42, Median: 41, Worst: 46, StandardDeviation: math.Sqrt(8), Hits: 2}
	if got := Statistics([]float64{46, 40, 42, 40}); *got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if got := Statistics([]float64{0.1, 0.1, 0.1}); got.Mean != 0.1 || got.StandardDeviation != 0 {
		t.Errorf("equal values give %+v", got)
	}
}

func TestRowsComeBackAsTheSameSchedule(t *testing.T) {
	for seed := range uint64(300) {
		features := shoptest.All &^ shoptest.Pins
		if seed%2 == 1 {
			// Only the order of its rows says in which turn a machine set up for operations that take no time.
			features &^= shoptest.Setups
		}
		task := randomTask(seed, shoptest.Shape{Jobs: 4, Machines: 2, Ops: 12, Features: features}, objective.Makespan)
		want := shoptest.RandomSchedule(task.Problem, seed)
		rows := task.Rows(want)
		if seed%2 == 1 {
			search.Shuffle(search.NewRNG(seed), rows)
		}
		got, err := newRowReader(task.Problem).schedule(rows)
		if err == nil {
			err = verify.Schedule(task.Problem, got)
		}
		if err != nil || !got.Equal(want) || objective.Measure(task.Problem, got) != objective.Measure(task.Problem, want) {
			t.Fatalf("seed %d: %v: %+v", seed, err, rows)
		}
	}
}
