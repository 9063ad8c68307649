package store

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"sigs.k8s.io/yaml"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

func randomTask(seed uint64, shape shoptest.Shape, objectives ...objective.Objective) *sweep.Task {
	p := shoptest.Random(seed, shape)
	return &sweep.Task{Problem: p, Objectives: objectives, Front: search.FrontObjectives(objectives), Hash: "test"}
}

// randomOutcome is the archive of some random schedules, which is quicker than a search and has a wider front.
func randomOutcome(task *sweep.Task, schedules int) *search.Outcome {
	run := search.NewRun(search.Config{Problem: task.Problem, Objectives: task.Objectives})
	for i := range schedules {
		run.Offer(shoptest.RandomSchedule(task.Problem, 1<<20+uint64(i)))
	}
	outcome := run.Snapshot()
	outcome.Reason, outcome.Iterations, outcome.Replayable = search.IterationLimit, 1, true
	return &outcome
}

func specOf(t *testing.T, text string) v1alpha1.ScheduleProblemSpec {
	t.Helper()
	var spec v1alpha1.ScheduleProblemSpec
	if err := yaml.UnmarshalStrict([]byte(text), &spec); err != nil {
		t.Fatal(err)
	}
	return spec
}

func taskOf(t testing.TB, in compile.Input) *sweep.Task {
	t.Helper()
	task, err := sweep.Prepare(in, compile.Limits{})
	if err != nil {
		t.Fatal(err)
	}
	return task
}

func packed(t testing.TB, task *sweep.Task, outcome *search.Outcome, maxBytes int) []byte {
	t.Helper()
	data, err := Pack(task, outcome, maxBytes)
	if err != nil || len(data) > maxBytes {
		t.Fatalf("packing into %d bytes gave %d and %v", maxBytes, len(data), err)
	}
	return data
}

func TestPackingLosesNothing(t *testing.T) {
	for seed := range uint64(40) {
		task := randomTask(seed, shoptest.Shape{Jobs: 4, Machines: 3, Ops: 10, Features: []shoptest.Features{shoptest.All, shoptest.Everything}[seed%2]}, objective.TotalFlowTime)
		want := randomOutcome(task, 20)
		got, err := Unpack(task, packed(t, task, want, 1<<20))
		if len(want.Points) == 0 {
			want.Points = nil
		}
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d: got %+v and %v, want %+v", seed, got, err, want)
		}
	}
}

func TestPackingKeepsTimesThatAreNotTheEarliest(t *testing.T) {
	for seed := range uint64(20) {
		shape := shoptest.Shape{Jobs: 4, Machines: 3, Ops: 10, Features: shoptest.Flexible | shoptest.Setups | shoptest.Needs | shoptest.Batches}
		task := randomTask(seed, shape, objective.Makespan)
		late := shoptest.RandomSchedule(task.Problem, seed)
		for op := range late.Start {
			late.Start[op], late.End[op] = late.Start[op]+500, late.End[op]+500
		}
		unplaced := late.Clone()
		last := unplaced.Order[len(unplaced.Order)-1]
		unplaced.Start[last], unplaced.End[last] = shop.Never, shop.Never
		want := &search.Outcome{NearMiss: unplaced, Points: []search.Point{{Values: objective.Measure(task.Problem, late), Schedules: []*shop.Schedule{late}}}}
		if got, err := Unpack(task, packed(t, task, want, 1<<20)); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d: got %+v and %v, want %+v", seed, got, err, want)
		}
	}
}

func TestPackingToFitKeepsTheExtremes(t *testing.T) {
	task := randomTask(1, shoptest.Shape{Jobs: 20, Machines: 6, Ops: 200, Features: shoptest.All &^ shoptest.Pins}, objective.Makespan, objective.WeightedTardiness, objective.TotalFlowTime, objective.TotalSetupTime, objective.TotalWorkload, objective.MaxWorkload)
	full := randomOutcome(task, 300)
	size := len(packed(t, task, full, 1<<20))
	thin, err := Unpack(task, packed(t, task, full, size*2/3))
	if err != nil || len(thin.Points) >= len(full.Points) || !thin.Points[0].Schedules[0].Equal(full.Points[0].Schedules[0]) {
		t.Fatalf("got %+v and %v from %d points", thin, err, len(full.Points))
	}
	if got, want := leastValues(thin.Points), leastValues(full.Points); !slices.Equal(got[:objective.LateJobs], want[:objective.LateJobs]) {
		t.Errorf("the best values are %v, and were %v", got, want)
	}
	if _, err := Pack(task, full, 50); err == nil {
		t.Error("200 operations fit into 50 bytes")
	}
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

func TestPackingDropsAlternativesBeforePoints(t *testing.T) {
	task := randomTask(2, shoptest.Shape{Jobs: 5, Machines: 3, Ops: 8, Features: shoptest.Flexible}, objective.TotalWorkload, objective.MaxWorkload)
	full := randomOutcome(task, 2000)
	less, err := Unpack(task, packed(t, task, full, len(packed(t, task, full, 1<<20))-1))
	if err != nil || len(less.Points) != len(full.Points) || countSchedules(less.Points) >= countSchedules(full.Points) {
		t.Errorf("got %+v and %v from %+v", less, err, full)
	}
}

func TestHundredThousandOperationsPackSmall(t *testing.T) {
	text := []byte("1000 100\n")
	rng := search.NewRNG(1)
	order := make([]int32, 0, 100_000)
	for job := range 1000 {
		for op := range 100 {
			text = fmt.Appendf(text, "%d %d ", (job+op)%100, 1+rng.IntN(999))
			order = append(order, int32(job))
		}
		text = append(text, '\n')
	}
	in := compile.Input{}
	in.Spec.Instance.Text = string(text)
	task := taskOf(t, in)
	search.Shuffle(rng, order)
	next := make([]int32, 1000)
	for i, job := range order {
		order[i] = job*100 + next[job]
		next[job]++
	}
	s := task.Problem.Build(order, make([]int32, len(order)))
	outcome := &search.Outcome{Points: []search.Point{{Values: objective.Measure(task.Problem, s), Schedules: []*shop.Schedule{s}}}}
	if got, err := Unpack(task, packed(t, task, outcome, 200_000)); err != nil || !got.Points[0].Schedules[0].Equal(s) {
		t.Errorf("the schedule came back changed, or with %v", err)
	}
}

func TestUnpackRejectsForgeries(t *testing.T) {
	task := randomTask(3, shoptest.Shape{Jobs: 6, Machines: 3, Ops: 18, Features: shoptest.Flexible}, objective.Makespan)
	for want, forge := range map[string]func(*search.Outcome){
		"claims makespan":   func(o *search.Outcome) { o.Points[0].Values[objective.Makespan]-- },
		"claims to move":    func(o *search.Outcome) { o.Points[0].Moved = 1 },
		"has no schedule":   func(o *search.Outcome) { o.Points[0].Schedules = nil },
		"claimed to be the": func(o *search.Outcome) { slices.Reverse(o.Points) },
		"damaged":           func(o *search.Outcome) { o.Reason = "<b>" },
		"its duration": func(o *search.Outcome) {
			s := o.Points[0].Schedules[0]
			s.End[s.Order[0]]--
		},
	} {
		outcome := randomOutcome(task, 100)
		forge(outcome)
		if _, err := Unpack(task, packed(t, task, outcome, 1<<20)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}

	data := packed(t, task, randomOutcome(task, 10), 1<<20)
	other := *task
	other.Hash = "other"
	if _, err := Unpack(&other, data); !strings.Contains(fmt.Sprint(err), "another instance") {
		t.Errorf("another task got %v", err)
	}
	data[len(outcomeMagic)-1]++
	if _, err := Unpack(task, data); !strings.Contains(fmt.Sprint(err), "upgrade") {
		t.Errorf("a later layout got %v", err)
	}
	if _, err := Unpack(task, asPacked(make([]byte, maxUnpackedBytes(task)+1))); !strings.Contains(fmt.Sprint(err), "unpacks to more") {
		t.Errorf("a bomb got %v", err)
	}
}

func asPacked(plain []byte) []byte {
	out := bytes.NewBufferString(outcomeMagic)
	zipper, _ := gzip.NewWriterLevel(out, gzip.BestSpeed)
	_, _ = zipper.Write(plain)
	_ = zipper.Close()
	return out.Bytes()
}

func FuzzUnpack(f *testing.F) {
	task := randomTask(5, shoptest.Shape{Jobs: 3, Machines: 3, Ops: 7, Features: shoptest.Everything}, objective.WeightedTardiness)
	for _, schedules := range []int{1, 50} {
		e := encoder{problem: task.Problem}
		e.text(task.Hash)
		e.outcome(randomOutcome(task, schedules))
		f.Add(e.data)
		for i := range min(len(e.data), 200) {
			changed := slices.Clone(e.data)
			changed[i] ^= byte(1 + 37*i)
			f.Add(changed)
		}
	}
	f.Fuzz(func(t *testing.T, plain []byte) {
		outcome, err := Unpack(task, asPacked(plain))
		if err != nil {
			return
		}
		merged := task.NewSweep(sweep.EverySchedule)
		if merged.Add(1, "Succeeded", outcome) == nil {
			if err := verify.Schedule(task.Problem, merged.Best()); err != nil {
				t.Fatal(err)
			}
		}
		merged.Status(1, 10_000)
	})
}

// Clusters hold these across upgrades. The outcome opens only while the input's hash stays what it was.
func TestEarlierLayoutsOpen(t *testing.T) {
	read := func(name string) []byte {
		data, err := os.ReadFile("testdata/" + name)
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	for layout, rows := range map[string]int{"1": 4, "2": 10} {
		in, err := DecodeInput(read("input-" + layout + ".bin"))
		if err != nil {
			t.Fatal(err)
		}
		task := taskOf(t, in)
		outcome, err := Unpack(task, read("outcome-"+layout+".bin"))
		if err != nil || len(task.Rows(outcome.Points[0].Schedules[0])) != rows {
			t.Errorf("layout %s: got %+v and %v", layout, outcome, err)
		}
	}
}

func TestSnapshotHoldsTheWorkAlone(t *testing.T) {
	in := compile.Input{Spec: specOf(t, `{instance: {configMapKeyRef: {name: a, key: b}}, replan: {now: 3}, seeds: 7}`), File: []byte("1 1\n0 5\n")}
	in.Earlier = []v1alpha1.ScheduledOperation{{Job: "J1", Operation: "O1", Machine: "M0", End: 5}}
	data, err := EncodeInput(in)
	if err != nil {
		t.Fatal(err)
	}
	in.Spec.Seeds, in.Accepted = nil, true
	if got, err := DecodeInput(data); err != nil || !reflect.DeepEqual(got, in) {
		t.Errorf("got %+v and %v, want %+v", got, err, in)
	}
	for size := range data {
		if _, err := DecodeInput(data[:size]); err == nil {
			t.Errorf("the first %d of %d bytes pass for a snapshot", size, len(data))
		}
	}
}
