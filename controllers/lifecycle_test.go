package controllers

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/store"
	"github.com/jobshop-operator/jobshop/internal/sweep"
	"github.com/jobshop-operator/jobshop/internal/worker"
)

// finish creates a problem and solves it.
func (w *world) finish(problem *v1alpha1.ScheduleProblem) *batchv1.Job {
	w.Helper()
	w.create(problem)
	first, count := sweep.Seeds(&problem.Spec)
	job := w.awaitJob(problem, worker.FormatRanges(slices.Collect(seedRange{first, int(count)}.all())))
	w.solve(job)
	w.awaitReady(problem)
	return job
}

func (w *world) checkSameAsLocal(problem *v1alpha1.ScheduleProblem) {
	w.Helper()
	got, want := problem.Status, w.solveLocally(problem)
	if len(want.Schedule) == 0 || !reflect.DeepEqual(got.Schedule, want.Schedule) || *got.BestSeed != *want.BestSeed {
		w.Errorf("seed %d gave %v, but locally seed %d gives %v", *got.BestSeed, got.Schedule, *want.BestSeed, want.Schedule)
	}
	if !reflect.DeepEqual(got.ParetoSet, want.ParetoSet) || *got.Statistics != *want.Statistics || *got.Seeds != *want.Seeds {
		w.Errorf("the cluster has %+v, %+v, %+v, but the command %+v, %+v, %+v", got.ParetoSet, got.Statistics, got.Seeds, want.ParetoSet, want.Statistics, want.Seeds)
	}
}

// hasRow goes by an operation's machine and times.
func hasRow(rows []v1alpha1.ScheduledOperation, row v1alpha1.ScheduledOperation) bool {
	return slices.ContainsFunc(rows, func(other v1alpha1.ScheduledOperation) bool {
		return other.Job == row.Job && other.Operation == row.Operation && other.Machine == row.Machine && other.Start == row.Start && other.End == row.End
	})
}

func TestSweepGivesTheResultOfTheCommand(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := newProblem("week-12", 4)
	problem.Spec.FirstSeed, problem.Spec.Parallelism = new(int64(7)), new(int32(2))
	w.create(problem)
	job := w.awaitJob(problem, "7-10")
	if *job.Spec.CompletionMode != batchv1.IndexedCompletion || *job.Spec.Completions != 4 || *job.Spec.Parallelism != 2 {
		t.Errorf("the Job is %+v", job.Spec)
	}
	w.awaitReason(problem, v1alpha1.ReasonStarting)

	w.solve(job, 3)
	w.awaitReason(problem, v1alpha1.ReasonSolving, "1 of 4 seeds")
	if status := problem.Status; status.Phase != v1alpha1.PhaseRunning || *status.BestSeed != 10 || len(status.Schedule) != 30 {
		t.Errorf("after one seed, the status is %+v", status)
	}
	w.solve(job)
	w.awaitReady(problem)
	w.checkSameAsLocal(problem)
	w.awaitEvent(problem, corev1.EventTypeNormal, readyCondition(&problem.Status).Reason)
	for _, row := range problem.Status.Runs {
		if !row.Replayable {
			t.Errorf("%+v is not replayable", row)
		}
	}
}

func TestEveryParetoPointCanBeFetched(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := newProblem("front", 3)
	problem.Spec.Objectives = []v1alpha1.Objective{v1alpha1.ObjectiveMakespan, v1alpha1.ObjectiveTotalWorkload}
	job := w.finish(problem)

	snapshot, err := store.Read(t.Context(), configMapsOf(admin, w.namespace), problem.Status.Sweep.Input)
	w.must(err)
	input, err := store.DecodeInput(snapshot)
	w.must(err)
	task, err := sweep.Prepare(input, compile.Limits{})
	w.must(err)
	if len(problem.Status.ParetoSet) == 0 {
		t.Fatal("no Pareto set")
	}
	for _, point := range problem.Status.ParetoSet {
		outcome, err := store.Unpack(task, w.runOf(job, point.Seed).Status.Outcome)
		w.must(err)
		one := task.NewSweep(sweep.BestScheduleOnly)
		w.must(one.Add(point.Seed, v1alpha1.PhaseSucceeded, outcome))
		same := func(other v1alpha1.ParetoPoint) bool { return reflect.DeepEqual(other.Objectives, point.Objectives) }
		if !slices.ContainsFunc(one.Status(1, mostStatusBytes).ParetoSet, same) {
			t.Errorf("the run of seed %d lacks its point", point.Seed)
		}
	}
}

func TestFinishedProblemOutlivesCleanupAndUpgrade(t *testing.T) {
	w := newWorld(t)
	stop := w.startManager()
	problem := newProblem("done", 2)
	problem.Spec.ResultConfigMap = "result"
	source := fromConfigMap(problem)
	w.create(source)
	job := w.finish(problem)
	result := problem.Status
	stop()

	w.delete(job)
	w.delete(source)
	w.must(admin.DeleteAllOf(t.Context(), &v1alpha1.SolverRun{}, client.InNamespace(w.namespace)))
	w.takeWrites()
	w.options.SolverImage, w.options.MaxSeeds = "solver:2", 1
	w.startManager()
	// An edit that changes no work shows when the new manager has been through the problem.
	w.patch(problem, `{"spec":{"parallelism":1}}`)
	w.awaitReady(problem)

	if writes := w.takeWrites(); len(writes) != 1 || !strings.HasSuffix(writes[0], "/done/status") {
		t.Errorf("the new manager wrote %q, want only the observed generation", writes)
	}
	result.ObservedGeneration, result.Conditions = problem.Generation, problem.Status.Conditions
	if !reflect.DeepEqual(problem.Status, result) {
		t.Errorf("the status became %+v, from %+v", problem.Status, result)
	}
}

func TestChangedWorkStopsOldPodsAndShutsOutTheirResults(t *testing.T) {
	edits := map[string]func(*world, *v1alpha1.ScheduleProblem, *corev1.ConfigMap){
		"spec": func(w *world, problem *v1alpha1.ScheduleProblem, _ *corev1.ConfigMap) {
			w.patch(problem, `{"spec":{"stop":{"iterations":3}}}`)
		},
		"ConfigMap": func(w *world, _ *v1alpha1.ScheduleProblem, source *corev1.ConfigMap) {
			w.patch(source, fmt.Sprintf(`{"data":{"shop":%q}}`, shopText(7, 5)))
		},
	}
	for name, edit := range edits {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			w.startManager()
			problem := newProblem("edited", 2)
			source := fromConfigMap(problem)
			w.create(source)
			w.create(problem)
			old := w.awaitJob(problem, "1-2")
			w.solve(old, 0)
			w.awaitReason(problem, v1alpha1.ReasonSolving)
			late := w.runOf(old, 1).Status

			edit(w, problem, source)
			job := w.awaitJob(problem, "1-2", otherThan(old))
			w.awaitJobCount(problem, 1)
			w.awaitReason(problem, v1alpha1.ReasonStarting)
			if status := problem.Status; status.BestSeed != nil || status.Seeds.Succeeded != 0 {
				t.Errorf("the old result is still there: %+v", status)
			}
			w.eventually(func() error {
				var runs v1alpha1.SolverRunList
				w.must(admin.List(t.Context(), &runs, client.InNamespace(w.namespace)))
				if len(runs.Items) != 2 {
					return fmt.Errorf("%d runs, want only the new two", len(runs.Items))
				}
				return nil
			})

			// Not even an old result that finds its way into a new run counts.
			run := w.runOf(job, 1)
			run.Status = late
			w.must(admin.Status().Update(t.Context(), run))
			w.solve(job, 1)
			w.awaitReady(problem)
			if status := problem.Status; *status.BestSeed != 2 || status.Runs[0].Reason != reasonInvalidResult {
				t.Errorf("the runs are %+v", status.Runs)
			}
		})
	}
}

func TestSameWorkWrittenAnotherWayIsNotSolvedAgain(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := newProblem("moved", 1)
	w.finish(problem)
	sweep := problem.Status.Sweep.ID
	w.create(fromConfigMap(problem))
	problem.Spec.Objectives = []v1alpha1.Objective{v1alpha1.ObjectiveMakespan}
	w.must(admin.Update(t.Context(), problem))
	w.awaitReady(problem)
	if problem.Status.Sweep.ID != sweep {
		t.Error("another sweep began")
	}
}

func TestMoreSeedsRunOnlyTheNewOnes(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := newProblem("growing", 2)
	problem.Spec.Parallelism = new(int32(3))
	w.endIndexes(w.finish(problem), "0-1", "")

	w.patch(problem, `{"spec":{"seeds":4}}`)
	second := w.awaitJob(problem, "3-4")
	w.patch(problem, `{"spec":{"seeds":7}}`)
	if third := w.awaitJob(problem, "5-7"); *third.Spec.Parallelism != 1 {
		t.Errorf("beside two pods, the third Job has a parallelism of %d, want 1", *third.Spec.Parallelism)
	}
	w.solve(second)
	w.endIndexes(second, "0-1", "")
	w.solve(w.awaitJob(problem, "5-7", func(job *batchv1.Job) bool { return *job.Spec.Parallelism == 3 }))
	w.awaitReady(problem)
	w.checkSameAsLocal(problem)

	w.patch(problem, `{"spec":{"firstSeed":2,"seeds":3}}`)
	w.awaitReady(problem)
	w.checkSameAsLocal(problem)

	// Nobody solves from here on, so the dropped seeds must have kept their results.
	w.eventually(func() error {
		if w.runOf(second, 7).Annotations[keptAnnotation] == "" {
			return errors.New("the last run is not settled")
		}
		return nil
	})
	w.patch(problem, `{"spec":{"firstSeed":1,"seeds":7}}`)
	w.awaitReady(problem)
	w.checkSameAsLocal(problem)
}

func TestJobsOfOneSecondKeepTheirOrder(t *testing.T) {
	problem := newProblem("growing", 9)
	problem.Status.Sweep = &v1alpha1.SweepStatus{ID: "growing-1"}
	p := &pass{
		reconciler: &reconciler{}, problem: problem, status: &problem.Status, records: newRunRecords("", taskOf(t, 2, 2)),
	}
	runs := map[int64]*metav1.PartialObjectMetadata{}
	c := &children{runs: runs}
	var made []batchv1.Job
	for seed := range p.seeds().all() {
		runs[seed] = metadataOf(runKind)
		newest := p.buildJob(c, []int64{seed}, 1, 1)
		made = append(made, *newest)
		c = &children{runs: runs}
		p.sortJobs(c, slices.Clone(made))
		if len(c.jobs) != len(made) || c.jobs[len(made)-1].Name != newest.Name {
			t.Fatalf("the Job of seed %d comes before an older one", seed)
		}
	}
}

func TestSuspendAndParallelismChangeTheJobInPlace(t *testing.T) {
	w := newWorld(t)
	w.options.MaxParallelism = 3
	w.startManager()
	problem := newProblem("paused", 4)
	problem.Spec.Suspend = true
	w.create(problem)
	w.awaitReason(problem, v1alpha1.ReasonSuspended)
	w.awaitJobCount(problem, 0)

	w.patch(problem, `{"spec":{"suspend":false}}`)
	first := w.awaitJob(problem, "1-4", func(job *batchv1.Job) bool { return *job.Spec.Parallelism == 3 })
	w.solve(first, 0)
	w.patch(problem, `{"spec":{"suspend":true}}`)
	w.awaitJob(problem, "1-4", func(job *batchv1.Job) bool { return *job.Spec.Suspend })
	w.await(problem, func(status *v1alpha1.ScheduleProblemStatus) bool {
		return status.Phase == v1alpha1.PhaseSuspended && status.BestSeed != nil
	})

	w.patch(problem, `{"spec":{"suspend":false,"parallelism":1}}`)
	job := w.awaitJob(problem, "1-4", func(job *batchv1.Job) bool { return !*job.Spec.Suspend && *job.Spec.Parallelism == 1 })
	if job.UID != first.UID {
		t.Error("the Job was replaced")
	}
}

func TestOddNamesAndNamesUsedAgain(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	long := strings.Repeat("abcdefg.", 31) + "abcd"
	for _, name := range []string{long + "x", long + "y", "plan.v1.2", "plan.v1.2"} {
		problem := newProblem(name, 1)
		problem.Spec.FirstSeed = new(int64(1) << 52)
		w.addPod(w.finish(problem), sweep.MaxSeeds-1, running)
		// Without a garbage collector, its children stay in the next one's way.
		w.delete(problem)
	}
}

func TestWaitsForALabelledConfigMap(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := newProblem("early", 1)
	source := fromConfigMap(problem)
	w.create(problem)
	w.awaitReason(problem, v1alpha1.ReasonWaitingForConfigMap, source.Name, v1alpha1.InstanceLabel)
	missing := readyCondition(&problem.Status).Message

	source.Labels = nil
	w.create(source)
	w.patch(problem, `{"spec":{"parallelism":1}}`)
	w.awaitReason(problem, v1alpha1.ReasonWaitingForConfigMap)
	if unlabelled := readyCondition(&problem.Status).Message; unlabelled != missing {
		t.Errorf("%q reveals an unlabelled ConfigMap", unlabelled)
	}
	w.awaitJobCount(problem, 0)

	w.patch(source, `{"metadata":{"labels":{"jobshop.dev/instance":"true"}}}`)
	w.solve(w.awaitJob(problem, "1"))
	w.awaitReady(problem)
}

func TestFirstHitStopsTheOtherPods(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := newProblem("race", 3)
	problem.Spec.Stop.Target, problem.Spec.Stop.OnFirstHit = new(1e6), true
	w.create(problem)
	w.solve(w.awaitJob(problem, "1-3"), 1)
	w.awaitReason(problem, v1alpha1.ReasonTargetReached, "2 stopped")
	w.awaitJobCount(problem, 0)
	if status := problem.Status; *status.Seeds != (v1alpha1.SeedCounts{Total: 3, Succeeded: 1}) || status.Runs[0].Reason != reasonSweepEnded {
		t.Errorf("the seeds are %+v: %+v", status.Seeds, status.Runs)
	}
}

func TestUndoingARefusedEditSolvesNothingAgain(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := newProblem("typo", 2)
	w.finish(problem)
	text := problem.Spec.Instance.Text
	w.patch(problem, `{"spec":{"instance":{"text":"2 2 1\n1 1 1"}}}`)
	w.awaitReason(problem, v1alpha1.ReasonInvalidSpec, "spec.instance.text")
	if problem.Status.BestMakespan != nil {
		t.Error("a refused spec shows a result")
	}
	w.patch(problem, fmt.Sprintf(`{"spec":{"instance":{"text":%q}}}`, text))
	w.awaitReady(problem)
	w.checkSameAsLocal(problem)
}

func TestReplanningStartsFromTheLastResult(t *testing.T) {
	w := newWorld(t)
	stop := w.startManager()
	problem := newProblem("replanned", 1)
	job := w.finish(problem)
	plan, text := problem.Status.Schedule, problem.Spec.Instance.Text

	// The plan outlives a sweep that never ends, a refused spec and the manager.
	w.patch(problem, `{"spec":{"firstSeed":50,"stop":{"iterations":3}}}`)
	w.awaitJob(problem, "50", otherThan(job))
	w.patch(problem, `{"spec":{"instance":{"text":"nonsense"}}}`)
	w.awaitReason(problem, v1alpha1.ReasonInvalidSpec)
	w.awaitJobCount(problem, 0)
	stop()
	w.startManager()

	const now = 100
	w.patch(problem, fmt.Sprintf(`{"spec":{"instance":{"text":%q},"replan":{"now":%d}}}`, text, now))
	w.solve(w.awaitJob(problem, "50"))
	w.awaitReady(problem)
	started := 0
	for _, row := range problem.Status.Schedule {
		if row.Start < now {
			started++
		}
	}
	for _, row := range plan {
		if row.Start < now {
			if started--; !hasRow(problem.Status.Schedule, row) {
				t.Errorf("%+v had started, and has moved", row)
			}
		}
	}
	if started != 0 || problem.Status.MovedOperations == nil {
		t.Errorf("%d new starts in the past; moved: %v", started, problem.Status.MovedOperations)
	}

	// Its own result is no reason to plan again.
	sweep := problem.Status.Sweep.ID
	w.patch(problem, `{"spec":{"parallelism":1,"objectives":["makespan"]}}`)
	w.awaitReady(problem)
	if problem.Status.Sweep.ID != sweep || problem.Status.LastSchedule.Sweep != sweep {
		t.Errorf("the sweep is %+v, and the last schedule %+v", problem.Status.Sweep, problem.Status.LastSchedule)
	}
}

func TestLargeScheduleIsStoredBesideTheStatus(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := newProblem("large", 1)
	problem.Spec.Instance.Text, problem.Spec.ResultConfigMap = shopText(250, 20), "result"
	problem.Spec.Algorithm = v1alpha1.Algorithm{Name: v1alpha1.AlgorithmDispatch}
	w.finish(problem)
	rows, err := store.ReadRows(t.Context(), configMapsOf(admin, w.namespace), problem.Status.LastSchedule.ConfigMaps)
	w.must(err)
	if len(problem.Status.Schedule) != 0 || len(rows) != 5000 {
		t.Errorf("%d rows in the status and %d beside it, want 0 and 5000", len(problem.Status.Schedule), len(rows))
	}
	var result corev1.ConfigMap
	w.must(admin.Get(t.Context(), w.key("result"), &result))
	if lines := strings.Count(result.Data[csvKey], "\n"); lines != 5001 {
		t.Errorf("the CSV has %d lines", lines)
	}
}
