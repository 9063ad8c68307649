package controllers

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/go-logr/logr"
	"github.com/go-logr/logr/funcr"
	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/sweep"
	"github.com/jobshop-operator/jobshop/internal/worker"
)

// cooperating returns a problem that no round solves to its bound, with a pod for each seed.
func cooperating(name string, seeds, rounds int32) *v1alpha1.ScheduleProblem {
	problem := newProblem(name, seeds)
	spec := &problem.Spec
	spec.Instance.Text = shopText(10, 6)
	spec.Objectives = []v1alpha1.Objective{v1alpha1.ObjectiveTotalFlowTime, v1alpha1.ObjectiveTotalWorkload}
	spec.Rounds, spec.SeedsPerPod, spec.Stop.Iterations = &rounds, new(int32(1)), new(int64(2*rounds))
	return problem
}

func ofRound(round int) func(*batchv1.Job) bool {
	return func(job *batchv1.Job) bool {
		return strings.HasPrefix(job.Annotations[roundAnnotation], strconv.Itoa(round)+"-")
	}
}

// checkReplay holds both the status and what `jobshop get` fetches against the command's own result.
func (w *world) checkReplay(problem *v1alpha1.ScheduleProblem) {
	w.Helper()
	task, err := sweep.Prepare(compile.Input{Spec: problem.Spec}, compile.Limits{})
	w.must(err)
	local, err := sweep.NewLocal(task, &problem.Spec).Run(w.Context(), 1, time.Now())
	w.must(err)
	got, want := problem.Status, local.Status
	rows := task.Rows(local.Schedule)
	if got.Schedule != nil && !reflect.DeepEqual(got.Schedule, rows) || !reflect.DeepEqual(w.fetchRows(problem), rows) {
		w.Errorf("the cluster has a schedule of %v, but the command another of %v", *got.BestValue, *sweep.FirstValue(&want))
	}
	if !reflect.DeepEqual(got.ParetoSet, want.ParetoSet) || *got.Seeds != *want.Seeds || *got.Rounds != *want.Rounds {
		w.Errorf("the cluster has %+v, %+v, %+v, but the command %+v, %+v, %+v", got.ParetoSet, got.Seeds, got.Rounds, want.ParetoSet, want.Seeds, want.Rounds)
	}
	if slices.ContainsFunc(got.Runs, func(run v1alpha1.RunSummary) bool { return !run.Replayable }) {
		w.Errorf("the runs are %+v", got.Runs)
	}
}

func TestRoundsReplayDespiteAnEvictionAndARestart(t *testing.T) {
	w := newWorld(t)
	stop := w.startManager()
	problem := cooperating("islands", 3, 3)
	// The rounds are long enough to be interrupted.
	problem.Spec.Parallelism, problem.Spec.Algorithm.Memetic.TabuMoves = new(int32(1)), 2000
	w.create(problem)
	first := w.awaitJob(problem, "1-3", ofRound(1))
	w.solve(first, 2, 0)
	w.awaitReason(problem, v1alpha1.ReasonSolving, "round 1 of 3: 2 of 3 seeds")
	w.solve(first, 1)

	second := w.awaitJob(problem, "1-3", ofRound(2))
	w.awaitGone(first)
	w.await(problem, func(status *v1alpha1.ScheduleProblemStatus) bool { return status.Rounds.Current == 2 })
	if status := &problem.Status; !status.Seeds.Cooperating || !reflect.DeepEqual(w.fetchRows(problem), status.Schedule) {
		t.Errorf("between rounds, the best so far is not what the status has: %+v", status)
	}
	w.evictWhileSolving(second, 1)
	joined := &corev1.ConfigMap{}
	w.must(admin.Get(t.Context(), w.key(problem.Status.Sweep.Joined[0]), joined))
	stop()
	w.solve(second)
	w.startManager()

	w.solve(w.awaitJob(problem, "1-3", ofRound(3)))
	w.awaitSucceeded(problem, 3)
	w.checkReplay(problem)
	w.awaitGone(joined)
}

// evictWhileSolving ends a pod as its search begins.
func (w *world) evictWhileSolving(job *batchv1.Job, index int) {
	w.Helper()
	ctx, evict := context.WithCancel(w.Context())
	defer evict()
	c := w.newContainer(job, index)
	log := funcr.New(func(_, line string) {
		if strings.Contains(line, "Solving") {
			evict()
		}
	}, funcr.Options{})
	// On a busy machine the round may be over before the search notices.
	if err := worker.Run(logr.NewContext(ctx, log), c.api, c.config); err != nil && !errors.Is(err, worker.ErrInterrupted) {
		w.Error(err)
	}
}

func TestFailedSeedHoldsUpNoRound(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := cooperating("lame", 3, 2)
	w.create(problem)
	first := w.awaitJob(problem, "1-3", ofRound(1))
	w.crash(first, 1)
	w.solve(first, 0, 2)
	w.endIndexes(first, "0,2", "1")
	w.solve(w.awaitJob(problem, "1,3", ofRound(2)))
	w.awaitSucceeded(problem, 2)
	if status := problem.Status; status.Seeds.Failed != 1 || status.Runs[0].Replayable || status.Runs[0].Iterations != 4 {
		t.Errorf("the runs are %+v", status.Runs)
	}
}

func TestRoundOutlivesTheLossOfItsStart(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := cooperating("bereft", 2, 2)
	w.create(problem)
	w.solve(w.awaitJob(problem, "1-2", ofRound(1)))
	second := w.awaitJob(problem, "1-2", ofRound(2))
	w.await(problem, func(status *v1alpha1.ScheduleProblemStatus) bool { return len(status.Sweep.Joined) > 0 })
	w.delete(&corev1.ConfigMap{ObjectMeta: metav1.ObjectMeta{Namespace: w.namespace, Name: problem.Status.Sweep.Joined[0]}})
	w.solve(w.awaitJob(problem, "1-2", ofRound(2), otherThan(second)))
	w.awaitSucceeded(problem, 2)
}

func TestDeadlineEndsRoundsWithTheJoinSoFar(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := cooperating("cut", 2, 3)
	w.create(problem)
	w.solve(w.awaitJob(problem, "1-2", ofRound(1)))
	w.awaitJob(problem, "1-2", ofRound(2))
	w.patch(problem, `{"spec":{"sweepDeadline":"1ms"}}`)
	w.awaitReady(problem)
	if status := &problem.Status; status.Rounds.Current != 2 || !reflect.DeepEqual(w.fetchRows(problem), status.Schedule) {
		t.Errorf("the status is %+v", status)
	}
}

func TestSeedsOfOnePodKeepTheirOwnTries(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := newProblem("shared", 5)
	problem.Spec.SeedsPerPod = new(int32(3))
	w.create(problem)
	job := w.awaitJob(problem, "1-5")
	if *job.Spec.Completions != 2 {
		t.Fatalf("five seeds have %d pods", *job.Spec.Completions)
	}
	w.solve(job, 1)
	// The first pod crashes at seed 1. The next gets through it, and it and its successors crash at seed 2.
	w.addPod(job, 0, outOfMemory)
	w.eventually(func() error {
		if len(w.runOf(job, 1).Status.CrashedPods) == 0 {
			return errors.New("the crash is not on record")
		}
		return nil
	})
	c := w.newContainer(job, 0)
	c.config.Own = c.config.Own[:1]
	w.must(worker.Run(t.Context(), c.api, c.config))
	for range retriesEachSeed + 1 {
		w.addPod(job, 0, outOfMemory)
	}
	w.endIndexes(job, "1", "0")

	w.solve(w.awaitJob(problem, "3"))
	w.awaitSucceeded(problem, 4)
	for seed, want := range []int{1, retriesEachSeed + 1, 0} {
		if crashes := w.runOf(job, int64(seed+1)).Status.CrashedPods; len(crashes) != want {
			t.Errorf("seed %d has the crashes %v", seed+1, crashes)
		}
	}
}

func TestWhichSeedsShareAPod(t *testing.T) {
	for _, c := range []struct {
		seeds, parallelism, rounds int32
		limit                      time.Duration
		want                       int
	}{
		{seeds: 40, limit: 100 * time.Millisecond, want: 40},
		{seeds: 25, limit: time.Second, want: 9},
		{seeds: 20, limit: 3 * time.Second, want: 1},
		{seeds: 8, parallelism: 8, limit: time.Second, want: 1},
		{seeds: 8, parallelism: 2, limit: 10 * time.Second, want: 4},
		{seeds: 8, parallelism: 2, limit: 5 * time.Minute, want: 1},
		{seeds: 8, rounds: 4, limit: 4 * time.Second, want: 3},
		{seeds: 8, parallelism: 2, want: 1},
	} {
		problem := newProblem("short", c.seeds)
		if c.limit > 0 {
			problem.Spec.Stop = v1alpha1.Stop{TimeLimit: &metav1.Duration{Duration: c.limit}}
		}
		if c.parallelism > 0 {
			problem.Spec.Parallelism = &c.parallelism
		}
		problem.Spec.Rounds = new(max(1, c.rounds))
		task, err := sweep.Prepare(compile.Input{Spec: problem.Spec}, compile.Limits{})
		if err != nil {
			t.Fatal(err)
		}
		p := &pass{reconciler: &reconciler{Options: DefaultOptions()}, problem: problem, records: newRunRecords("short", task)}
		if got := p.seedsPerPod(int(c.seeds)); got != c.want {
			t.Errorf("%+v gives %d seeds a pod", c, got)
		}
	}
}

func TestRoundsReplayWhereSeedsImproveStretchesOfALargeShop(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := cooperating("stretches", 3, 2)
	spec := &problem.Spec
	spec.Instance.Text, spec.Algorithm = shopText(130, 20), v1alpha1.Algorithm{}
	spec.Objectives, spec.Stop.Iterations = []v1alpha1.Objective{v1alpha1.ObjectiveTotalFlowTime}, new(int64(4))
	w.create(problem)
	w.solve(w.awaitJob(problem, "1-3", ofRound(1)))
	w.solve(w.awaitJob(problem, "1-3", ofRound(2)))
	w.awaitSucceeded(problem, 3)
	w.checkReplay(problem)
}
