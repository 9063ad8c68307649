package controllers

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/store"
	"github.com/jobshop-operator/jobshop/internal/sweep"
	"github.com/jobshop-operator/jobshop/internal/worker"
)

func (w *world) awaitRun(job *batchv1.Job, seed int64, holds func(*v1alpha1.SolverRunStatus) bool) {
	w.Helper()
	w.eventually(func() error {
		if status := w.runOf(job, seed).Status; !holds(&status) {
			return fmt.Errorf("the run is %s in pod %q after %v s", status.Phase, status.Pod, status.Seconds)
		}
		return nil
	})
}

func TestStoppedPodResumesWithTheBudgetThatIsLeft(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := endless(newProblem("evicted", 1))
	w.create(problem)
	job := w.awaitJob(problem, "1")
	if rule := job.Spec.PodFailurePolicy.Rules[0]; rule.Action != batchv1.PodFailurePolicyActionIgnore || rule.OnPodConditions[0].Type != corev1.DisruptionTarget {
		t.Errorf("the first rule is %+v", rule)
	}

	terminate := w.newContainer(job, 0).start(t.Context())
	w.await(problem, func(status *v1alpha1.ScheduleProblemStatus) bool {
		return status.Seeds.Running == 1 && len(status.Schedule) == 30
	})
	if err := terminate(); !errors.Is(err, worker.ErrInterrupted) {
		t.Fatalf("the pod ended with %v", err)
	}
	run := w.runOf(job, 1)
	saved := run.Status
	if saved.Phase != v1alpha1.PhaseSuspended || *saved.Value > *problem.Status.BestMakespan {
		t.Fatalf("it saved %s with %v, after %v", saved.Phase, *saved.Value, *problem.Status.BestMakespan)
	}

	// Had the next pod the whole hour, the test would not end.
	task, err := sweep.Prepare(compile.Input{Spec: problem.Spec}, compile.Limits{})
	w.must(err)
	checkpoint, err := store.Unpack(task, saved.Outcome)
	w.must(err)
	checkpoint.Elapsed = time.Hour - 100*time.Millisecond
	run.Status.Outcome, err = store.Pack(task, checkpoint, 1<<20)
	w.must(err)
	w.must(admin.Status().Update(t.Context(), run))
	w.solve(job)
	w.awaitReason(problem, v1alpha1.ReasonBudgetSpent)
	if row := problem.Status.Runs[0]; *row.Value > *saved.Value || row.Iterations < saved.Iterations || row.Replayable {
		t.Errorf("it ended as %+v, from %v after %d iterations", row, *saved.Value, saved.Iterations)
	}
}

func TestPodThatWasGivenUpOnCannotOverwriteItsSuccessor(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := endless(newProblem("partitioned", 1))
	w.create(problem)
	job := w.awaitJob(problem, "1")
	old, successor := w.newContainer(job, 0), w.newContainer(job, 0)
	terminateOld := old.start(t.Context())
	w.awaitRun(job, 1, func(run *v1alpha1.SolverRunStatus) bool { return run.Value != nil })
	terminate := successor.start(t.Context())
	w.awaitRun(job, 1, func(run *v1alpha1.SolverRunStatus) bool { return run.Pod == successor.config.Pod })

	if err := terminateOld(); err == nil || !strings.Contains(err.Error(), "taken the seed over") {
		t.Errorf("the old pod ended with %v", err)
	}
	if run := w.runOf(job, 1).Status; run.Pod != successor.config.Pod || run.Phase != v1alpha1.PhaseRunning {
		t.Errorf("the run is %s in %s", run.Phase, run.Pod)
	}
	if err := terminate(); !errors.Is(err, worker.ErrInterrupted) {
		t.Error(err)
	}
}

func TestPodSolvesOnWhileTheAPIServerIsAway(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := endless(newProblem("offline", 1))
	problem.Spec.Stop.TimeLimit.Duration = 3 * time.Second
	w.create(problem)
	c := w.newContainer(w.awaitJob(problem, "1"), 0)
	c.afterRequest = func(r *http.Request) { c.offline.Store(strings.Contains(r.URL.Path, "/configmaps/")) }
	terminate := c.start(t.Context())
	// The first is the checkpoint, and the others are the result.
	w.eventually(func() error {
		if refused := c.refused.Load(); refused < 4 {
			return fmt.Errorf("%d requests have failed", refused)
		}
		return nil
	})
	c.offline.Store(false)
	w.awaitReason(problem, v1alpha1.ReasonBudgetSpent)
	w.must(terminate())
}

func TestFailedSeedsLeaveTheResultOfTheOthers(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := newProblem("partial", 3)
	w.create(problem)
	job := w.awaitJob(problem, "1-3")
	pod := w.crash(job, 1)[0]
	w.solve(job, 0)
	w.endIndexes(job, "0", "1")
	w.awaitReason(problem, v1alpha1.ReasonSolving, "1 seed failed (1 OOMKilled)")
	w.awaitEvent(problem, corev1.EventTypeWarning, "SeedFailed")

	// The failure is on record, so cleaning up does not bring the seed back.
	w.delete(pod)
	w.delete(job)
	w.solve(w.awaitJob(problem, "3"))
	w.awaitReady(problem)
	if status := problem.Status; *status.Seeds != (v1alpha1.SeedCounts{Total: 3, Succeeded: 2, Failed: 1}) || status.Runs[1].Reason != "OOMKilled" {
		t.Errorf("the seeds are %+v: %+v", status.Seeds, status.Runs)
	}

	w.patch(problem, `{"spec":{"maxFailedSeeds":0}}`)
	w.awaitReason(problem, v1alpha1.ReasonSeedsFailed, "spec.maxFailedSeeds", "OOMKilled")
	w.patch(problem, `{"spec":{"pod":{"resources":{"limits":{"memory":"1Gi"}}}}}`)
	w.solve(w.awaitJob(problem, "2"))
	w.awaitReady(problem)
	w.checkSameAsLocal(problem)
}

func TestFailsWhenNoSeedGivesAResult(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := newProblem("hopeless", 2)
	w.create(problem)
	w.endIndexes(w.awaitJob(problem, "1-2"), "0-1", "")
	w.awaitReason(problem, v1alpha1.ReasonSeedsFailed, "no seed gave a result", "2 NoResult")
}

func TestTooManyFailuresStopTheSweep(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := newProblem("strict", 3)
	problem.Spec.MaxFailedSeeds = new(int32(0))
	w.create(problem)
	w.endIndexes(w.awaitJob(problem, "1-3"), "0", "")
	w.awaitReason(problem, v1alpha1.ReasonSeedsFailed)
	w.awaitJobCount(problem, 0)
	w.patch(problem, `{"spec":{"maxFailedSeeds":1}}`)
	w.awaitJob(problem, "2-3")
}

func TestForgedResultsCountAsFailedSeeds(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := newProblem("forged", 4)
	w.create(problem)
	job := w.awaitJob(problem, "1-4")
	task, err := sweep.Prepare(compile.Input{Spec: problem.Spec}, compile.Limits{})
	w.must(err)
	outcome := task.NewRun(1, sweep.RunOptions{}).Solve(t.Context())
	clear(outcome.Points[0].Schedules[0].Start)
	overlapping, err := store.Pack(task, &outcome, 1<<20)
	w.must(err)

	api := w.newContainer(job, 0).api
	for i, packed := range [][]byte{overlapping, []byte("garbage"), nil} {
		run := w.runOf(job, int64(i+1))
		run.Status = v1alpha1.SolverRunStatus{Phase: v1alpha1.PhaseSucceeded, Value: new(1.0), Outcome: packed}
		w.must(api.UpdateStatus(t.Context(), run))
	}
	w.solve(job, 3)
	w.awaitReady(problem)
	if status := problem.Status; *status.BestSeed != 4 || status.Statistics.Best == 1 || !strings.Contains(readyCondition(&status).Message, "3 InvalidResult") {
		t.Errorf("the status is %+v", status)
	}
	for seed := range int64(3) {
		if run := w.runOf(job, seed+1).Status; run.Phase != v1alpha1.PhaseFailed || run.Reason != reasonInvalidResult || run.Value != nil {
			t.Errorf("a rejected run shows %s, %s and %v", run.Phase, run.Reason, run.Value)
		}
	}

	honest := w.runOf(job, 4)
	honest.Status = v1alpha1.SolverRunStatus{}
	if err := api.UpdateStatus(t.Context(), honest); !apierrors.IsInvalid(err) {
		t.Errorf("wiping a result gave %v", err)
	}

	w.endIndexes(job, "0-3", "")
	w.patch(problem, `{"metadata":{"annotations":{"jobshop.dev/retry":"1"}}}`)
	w.solve(w.awaitJob(problem, "1-3"))
	w.awaitSucceeded(problem, 4)
	w.checkSameAsLocal(problem)
}

func TestObstaclesShowAndEndWhenMended(t *testing.T) {
	w := newWorld(t)
	stop := w.startManager()
	problem := newProblem("blocked", 1)
	problem.Spec.Pod.NodeSelector = map[string]string{"pool": "none"}
	w.create(problem)
	job := w.awaitJob(problem, "1")
	expect := func(reason, cause string) {
		t.Helper()
		w.awaitReason(problem, reason, cause)
		w.awaitEvent(problem, corev1.EventTypeWarning, reason)
	}

	w.create(&corev1.Event{
		ObjectMeta:     metav1.ObjectMeta{Name: "refusal"},
		InvolvedObject: corev1.ObjectReference{Kind: "Job", Namespace: w.namespace, Name: job.Name, UID: job.UID},
		Reason:         "FailedCreate",
		Message:        `Error creating: pods "blocked-0-abcde" is forbidden: exceeded quota: compute`,
	})
	expect(v1alpha1.ReasonPodRefused, "exceeded quota: compute")

	w.addPod(job, 0, corev1.PodStatus{Phase: corev1.PodPending, Conditions: []corev1.PodCondition{
		{Type: corev1.PodScheduled, Status: corev1.ConditionFalse, Reason: corev1.PodReasonUnschedulable, Message: "0/1 nodes are available"},
	}})
	expect(v1alpha1.ReasonUnschedulable, "0/1 nodes")
	w.patch(problem, `{"spec":{"pod":{"nodeSelector":null}}}`)
	job = w.awaitJob(problem, "1", otherThan(job))

	w.addPod(job, 0, podStatus(corev1.PodPending, corev1.ContainerState{Waiting: &corev1.ContainerStateWaiting{Reason: "ImagePullBackOff", Message: "solver:1 not found"}}))
	expect(v1alpha1.ReasonImagePullFailed, "solver:1 not found")
	stop()
	w.options.SolverImage = "solver:2"
	stop = w.startManager()
	job = w.awaitJob(problem, "1", func(job *batchv1.Job) bool { return job.Spec.Template.Spec.Containers[0].Image == "solver:2" })

	// An upgrade leaves a pod that works alone.
	w.addPod(job, 0, running)
	stop()
	w.options.SolverImage = "solver:3"
	w.startManager()
	w.patch(problem, `{"spec":{"parallelism":1}}`)
	w.awaitReason(problem, v1alpha1.ReasonStarting)
	if jobs := w.jobsOf(problem); len(jobs) != 1 || jobs[0].UID != job.UID {
		t.Errorf("the upgrade replaced a working Job")
	}
}

func TestReplacementWaitsForOldPodsToSave(t *testing.T) {
	w := newWorld(t)
	stop := w.startManager()
	problem := newProblem("handover", 1)
	w.create(problem)
	old := w.awaitJob(problem, "1")
	stop()
	pod := w.addPod(old, 0, running)
	w.startManager()
	w.patch(problem, `{"spec":{"pod":{"labels":{"team":"a"}}}}`)
	w.awaitReason(problem, v1alpha1.ReasonStarting)
	if jobs := w.jobsOf(problem); len(jobs) != 0 {
		t.Errorf("%d Jobs while the old pod runs", len(jobs))
	}
	w.delete(pod)
	w.awaitJob(problem, "1")
}

func TestDeletedChildrenAreMadeAgain(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := newProblem("vandalised", 2)
	w.create(problem)
	job := w.awaitJob(problem, "1-2")
	w.awaitReason(problem, v1alpha1.ReasonStarting)
	w.delete(&corev1.ConfigMap{ObjectMeta: metav1.ObjectMeta{Namespace: w.namespace, Name: problem.Status.Sweep.Input[0]}})
	job = w.awaitJob(problem, "1-2", otherThan(job))
	w.delete(w.runOf(job, 2))
	w.solve(w.awaitJob(problem, "1-2", otherThan(job)))
	w.awaitReady(problem)
	w.checkSameAsLocal(problem)
}

// Each manager dies right after its first write that takes effect, before it learns the answer.
func TestManagerKilledAtEveryWrite(t *testing.T) {
	w := newWorld(t)
	problem := newProblem("crashing", 2)
	problem.Spec.ResultConfigMap = "result"
	w.create(problem)

	var jobsCreated atomic.Int32
	lifetime := func() {
		var mutex sync.Mutex
		var dead atomic.Bool
		w.intercept = func(r *http.Request, next http.RoundTripper) (*http.Response, error) {
			if !isWrite(r) {
				return next.RoundTrip(r)
			}
			mutex.Lock()
			defer mutex.Unlock()
			if !dead.Load() {
				response, err := next.RoundTrip(r)
				if err != nil || response.StatusCode >= http.StatusBadRequest {
					return response, err
				}
				response.Body.Close()
				if r.Method == http.MethodPost && strings.HasSuffix(r.URL.Path, "/jobs") {
					jobsCreated.Add(1)
				}
				dead.Store(true)
			}
			return nil, errors.New("killed")
		}
		defer w.startManager()()
		w.eventually(func() error {
			if !dead.Load() {
				return errors.New("the manager writes nothing")
			}
			return nil
		})
	}

	for len(w.jobsOf(problem)) == 0 {
		lifetime()
	}
	w.solve(w.awaitJob(problem, "1-2"))
	for problem.Status.Phase != v1alpha1.PhaseSucceeded {
		lifetime()
		w.must(admin.Get(t.Context(), w.key(problem.Name), problem))
	}
	w.checkSameAsLocal(problem)
	var configMaps corev1.ConfigMapList
	w.must(admin.List(t.Context(), &configMaps, client.InNamespace(w.namespace)))
	if jobsCreated.Load() != 1 || len(configMaps.Items) != 3 {
		t.Errorf("%d Jobs and %d ConfigMaps were made, want 1 and 3", jobsCreated.Load(), len(configMaps.Items))
	}
}

// heldBody stops a watch's stream while its gate is locked.
type heldBody struct {
	io.ReadCloser
	gate *sync.RWMutex
}

func (b heldBody) Read(data []byte) (int, error) {
	n, err := b.ReadCloser.Read(data)
	b.gate.RLock()
	defer b.gate.RUnlock()
	return n, err
}

func TestStaleCacheRunsNoSeedTwice(t *testing.T) {
	w := newWorld(t)
	var gate sync.RWMutex
	w.intercept = func(r *http.Request, next http.RoundTripper) (*http.Response, error) {
		response, err := next.RoundTrip(r)
		if err == nil && r.URL.Query().Get("watch") == "true" && !strings.HasSuffix(r.URL.Path, "/scheduleproblems") {
			response.Body = heldBody{response.Body, &gate}
		}
		return response, err
	}
	w.startManager()
	w.finish(newProblem("warm-up", 1))
	gate.Lock()
	catchUp := sync.OnceFunc(gate.Unlock)
	defer catchUp()

	// From here on the cache sees none of the children.
	problem := newProblem("stale", 3)
	w.create(problem)
	first := w.awaitJob(problem, "1-3")
	w.patch(problem, `{"spec":{"seeds":4}}`)
	second := w.awaitJob(problem, "4")
	w.solve(first, 0, 2)
	w.delete(first)
	w.patch(problem, `{"spec":{"parallelism":9}}`)
	third := w.awaitJob(problem, "2")

	catchUp()
	w.solve(second)
	w.solve(third)
	w.awaitReady(problem)
	w.checkSameAsLocal(problem)
	created := slices.DeleteFunc(w.takeWrites(), func(write string) bool {
		return !strings.HasPrefix(write, "POST") || !strings.HasSuffix(write, "/jobs")
	})
	if len(created) != 4 {
		t.Errorf("%d Jobs were created, want 3 and the warm-up's", len(created))
	}
}

func TestTwoManagersAtOnce(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	w.startManager()
	problem := newProblem("contested", 5)
	w.finish(problem)
	w.checkSameAsLocal(problem)
	w.awaitJobCount(problem, 1)
}

func TestPanicStopsOnlyItsOwnProblem(t *testing.T) {
	w := newWorld(t)
	w.intercept = func(r *http.Request, next http.RoundTripper) (*http.Response, error) {
		if strings.Contains(r.URL.RawQuery, "cursed-shop") {
			panic("a fault in the manager")
		}
		return next.RoundTrip(r)
	}
	w.options.Workers = 1
	w.startManager()
	cursed := newProblem("cursed", 1)
	fromConfigMap(cursed)
	w.create(cursed)
	w.awaitReason(cursed, v1alpha1.ReasonRetrying, "a fault in the manager")
	w.finish(newProblem("healthy", 1))
}
