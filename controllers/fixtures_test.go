package controllers

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	authenticationv1 "k8s.io/api/authentication/v1"
	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/apimachinery/pkg/watch"
	"k8s.io/client-go/rest"
	"k8s.io/client-go/util/retry"
	kstatus "sigs.k8s.io/cli-utils/pkg/kstatus/status"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/cluster"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/kube"
	"github.com/jobshop-operator/jobshop/internal/sweep"
	"github.com/jobshop-operator/jobshop/internal/worker"
)

// shopText returns a random flexible shop in the .fjs format, with a choice of two machines for each operation.
func shopText(jobs, machines int) string {
	random := rand.New(rand.NewPCG(uint64(jobs), uint64(machines)))
	var text strings.Builder
	fmt.Fprintf(&text, "%d %d 2\n", jobs, machines)
	for range jobs {
		fmt.Fprint(&text, machines)
		for _, machine := range random.Perm(machines) {
			fmt.Fprintf(&text, " 2 %d %d %d %d", machine+1, 1+random.IntN(90), (machine+1)%machines+1, 1+random.IntN(90))
		}
		text.WriteByte('\n')
	}
	return text.String()
}

// newProblem returns a problem that is solved at once.
func newProblem(name string, seeds int32) *v1alpha1.ScheduleProblem {
	return &v1alpha1.ScheduleProblem{
		ObjectMeta: metav1.ObjectMeta{Name: name},
		Spec: v1alpha1.ScheduleProblemSpec{
			Instance:  v1alpha1.Instance{Text: shopText(6, 5)},
			Algorithm: v1alpha1.Algorithm{Memetic: &v1alpha1.MemeticParameters{Population: 2, TabuMoves: 20}},
			Seeds:     new(seeds),
			Stop:      v1alpha1.Stop{Iterations: new(int64(2))},
		},
	}
}

// endless makes a problem run until its pods are stopped: with two objectives, no bound ends it.
func endless(problem *v1alpha1.ScheduleProblem) *v1alpha1.ScheduleProblem {
	problem.Spec.Objectives = []v1alpha1.Objective{v1alpha1.ObjectiveMakespan, v1alpha1.ObjectiveTotalWorkload}
	problem.Spec.Stop = v1alpha1.Stop{TimeLimit: &metav1.Duration{Duration: time.Hour}}
	return problem
}

// fromConfigMap moves a problem's instance into the ConfigMap that it returns.
func fromConfigMap(problem *v1alpha1.ScheduleProblem) *corev1.ConfigMap {
	configMap := &corev1.ConfigMap{
		ObjectMeta: metav1.ObjectMeta{Name: problem.Name + "-shop", Labels: map[string]string{v1alpha1.InstanceLabel: "true"}},
		Data:       map[string]string{"shop": problem.Spec.Instance.Text},
	}
	problem.Spec.Instance = v1alpha1.Instance{ConfigMapKeyRef: &v1alpha1.ConfigMapKeyRef{Name: configMap.Name, Key: "shop"}}
	return configMap
}

// await reads the problem until its status is up to date and holds.
func (w *world) await(problem *v1alpha1.ScheduleProblem, holds func(*v1alpha1.ScheduleProblemStatus) bool) {
	w.Helper()
	w.eventually(func() error {
		latest := &v1alpha1.ScheduleProblem{}
		w.must(admin.Get(w.Context(), w.key(problem.Name), latest))
		*problem = *latest
		if status := &problem.Status; status.ObservedGeneration != problem.Generation || !holds(status) {
			return fmt.Errorf("generation %d has the status %d, %s, %+v, %+v", problem.Generation, status.ObservedGeneration, status.Phase, status.Seeds, status.Conditions)
		}
		return nil
	})
}

func (w *world) awaitReason(problem *v1alpha1.ScheduleProblem, reason string, inMessage ...string) {
	w.Helper()
	w.await(problem, func(status *v1alpha1.ScheduleProblemStatus) bool {
		ready := readyCondition(status)
		return ready.Reason == reason && !slices.ContainsFunc(inMessage, func(part string) bool { return !strings.Contains(ready.Message, part) })
	})
}

func (w *world) awaitReady(problem *v1alpha1.ScheduleProblem) {
	w.Helper()
	w.await(problem, func(status *v1alpha1.ScheduleProblemStatus) bool {
		return readyCondition(status).Status == metav1.ConditionTrue
	})
}

func (w *world) awaitSucceeded(problem *v1alpha1.ScheduleProblem, seeds int32) {
	w.Helper()
	w.await(problem, func(status *v1alpha1.ScheduleProblemStatus) bool {
		return status.Phase == v1alpha1.PhaseSucceeded && status.Seeds.Succeeded == seeds
	})
}

func (w *world) awaitEvent(problem *v1alpha1.ScheduleProblem, kind, reason string) {
	w.Helper()
	w.eventually(func() error {
		var events corev1.EventList
		w.must(admin.List(w.Context(), &events, client.InNamespace(w.namespace),
			client.MatchingFields{"involvedObject.uid": string(problem.UID), "type": kind, "reason": reason}))
		if len(events.Items) == 0 {
			return fmt.Errorf("no %s event %s", kind, reason)
		}
		return nil
	})
}

func (w *world) jobsOf(problem *v1alpha1.ScheduleProblem) []batchv1.Job {
	var jobs batchv1.JobList
	w.must(admin.List(w.Context(), &jobs, client.InNamespace(w.namespace), client.MatchingLabels{v1alpha1.ProblemLabel: problemLabelValue(problem.Name)}))
	return slices.DeleteFunc(jobs.Items, func(job batchv1.Job) bool { return !metav1.IsControlledBy(&job, problem) })
}

// awaitJob returns the problem's Job for these seeds, once it holds whatever else is asked.
func (w *world) awaitJob(problem *v1alpha1.ScheduleProblem, seeds string, also ...func(*batchv1.Job) bool) (found *batchv1.Job) {
	w.Helper()
	w.eventually(func() error {
		var seen []string
		for _, job := range w.jobsOf(problem) {
			seen = append(seen, job.Annotations[seedsAnnotation])
			if job.Annotations[seedsAnnotation] == seeds && !slices.ContainsFunc(also, func(holds func(*batchv1.Job) bool) bool { return !holds(&job) }) {
				found = &job
				return nil
			}
		}
		return fmt.Errorf("no fitting Job for seeds %s among those for %q", seeds, seen)
	})
	return found
}

func otherThan(old *batchv1.Job) func(*batchv1.Job) bool {
	return func(job *batchv1.Job) bool { return job.UID != old.UID }
}

func (w *world) awaitJobCount(problem *v1alpha1.ScheduleProblem, count int) {
	w.Helper()
	w.eventually(func() error {
		if jobs := w.jobsOf(problem); len(jobs) != count {
			return fmt.Errorf("%d Jobs, want %d", len(jobs), count)
		}
		return nil
	})
}

func (w *world) runOf(job *batchv1.Job, seed int64) *v1alpha1.SolverRun {
	w.Helper()
	sweep, run := v1alpha1.SweepStatus{ID: job.Labels[v1alpha1.SweepLabel]}, &v1alpha1.SolverRun{}
	w.must(admin.Get(w.Context(), w.key(sweep.RunName(seed)), run))
	return run
}

// podCluster returns the access that a Job's pods have: a real token of their ServiceAccount.
func (w *world) podCluster(job *batchv1.Job) *rest.Config {
	w.Helper()
	account := &corev1.ServiceAccount{ObjectMeta: metav1.ObjectMeta{Namespace: w.namespace, Name: job.Spec.Template.Spec.ServiceAccountName}}
	request := &authenticationv1.TokenRequest{}
	w.must(admin.SubResource("token").Create(w.Context(), account, request))
	cluster := rest.AnonymousClientConfig(controlPlane.Config)
	cluster.BearerToken = request.Status.Token
	return cluster
}

// container is the solver program of one pod.
type container struct {
	api    *kube.Client
	config worker.Config
	// offline makes its requests fail, and refused counts them.
	offline atomic.Bool
	refused atomic.Int32
	// afterRequest sees each request that went out.
	afterRequest func(*http.Request)
}

var containerCount atomic.Int32

func (w *world) newContainer(job *batchv1.Job, index int) *container {
	w.Helper()
	c := &container{}
	cluster := w.podCluster(job)
	cluster.Wrap(func(next http.RoundTripper) http.RoundTripper {
		return roundTripper(func(r *http.Request) (*http.Response, error) {
			if c.offline.Load() {
				c.refused.Add(1)
				return nil, errors.New("the API server is away")
			}
			if c.afterRequest != nil {
				defer c.afterRequest(r)
			}
			return next.RoundTrip(r)
		})
	})
	var err error
	c.api, err = worker.NewClient(cluster, w.namespace)
	w.must(err)
	env := map[string]string{
		worker.EnvNamespace: w.namespace,
		worker.EnvPod:       fmt.Sprintf("%s-%d-%d", job.Name, index, containerCount.Add(1)),
		worker.EnvIndex:     strconv.Itoa(index),
	}
	c.config, err = worker.ParseConfig(job.Spec.Template.Spec.Containers[0].Args, func(name string) string { return env[name] })
	w.must(err)
	return c
}

// start runs the container until it ends or terminate is called, which returns its error.
func (c *container) start(ctx context.Context) (terminate func() error) {
	ctx, cancel := context.WithCancel(ctx)
	ended := make(chan error, 1)
	go func() { ended <- worker.Run(ctx, c.api, c.config) }()
	return func() error {
		cancel()
		return <-ended
	}
}

// solve runs the given indexes of a Job to their end, or all.
func (w *world) solve(job *batchv1.Job, indexes ...int) {
	w.Helper()
	for index := range int(*job.Spec.Completions) {
		if len(indexes) == 0 || slices.Contains(indexes, index) {
			c := w.newContainer(job, index)
			w.must(worker.Run(w.Context(), c.api, c.config))
		}
	}
}

// endIndexes does the Job controller's bookkeeping.
func (w *world) endIndexes(job *batchv1.Job, completed, failed string) {
	w.Helper()
	w.must(retry.RetryOnConflict(retry.DefaultBackoff, func() error {
		w.must(admin.Get(w.Context(), w.key(job.Name), job))
		job.Status.CompletedIndexes, job.Status.FailedIndexes = completed, &failed
		return admin.Status().Update(w.Context(), job)
	}))
}

// crash has the indexes use up their tries, as the Job controller would let them.
func (w *world) crash(job *batchv1.Job, indexes ...int) (pods []*corev1.Pod) {
	w.Helper()
	for _, index := range indexes {
		for range retriesEachSeed + 1 {
			pods = append(pods, w.addPod(job, index, outOfMemory))
		}
		sweep := v1alpha1.SweepStatus{ID: job.Labels[v1alpha1.SweepLabel]}
		seeds, err := worker.ParseRanges(job.Annotations[seedsAnnotation])
		w.must(err)
		w.eventually(func() error {
			var run v1alpha1.SolverRun
			if err := admin.Get(w.Context(), w.key(sweep.RunName(seeds[index])), &run); err != nil || len(run.Status.CrashedPods) <= retriesEachSeed {
				return fmt.Errorf("the crashes on record are %v (%w)", run.Status.CrashedPods, err)
			}
			return nil
		})
	}
	return pods
}

// awaitGone waits for the deletion of these very objects.
func (w *world) awaitGone(objects ...client.Object) {
	w.Helper()
	for _, object := range objects {
		w.eventually(func() error {
			if w.exists(object) {
				return fmt.Errorf("%s is still there", object.GetName())
			}
			return nil
		})
	}
}

func (w *world) exists(object client.Object) bool {
	w.Helper()
	latest := object.DeepCopyObject().(client.Object)
	err := admin.Get(w.Context(), w.key(object.GetName()), latest)
	w.must(client.IgnoreNotFound(err))
	return err == nil && latest.GetUID() == object.GetUID()
}

// client returns what `jobshop get` uses.
func (w *world) client() *cluster.Client {
	c, err := cluster.New(controlPlane.Config, w.namespace)
	w.must(err)
	return c
}

func (w *world) fetchRows(problem *v1alpha1.ScheduleProblem) []v1alpha1.ScheduledOperation {
	w.Helper()
	result, err := w.client().Fetch(w.Context(), problem)
	w.must(err)
	return result.Task.Rows(result.Schedule)
}

// addPod creates a Job's pod from its template, which Pod Security thereby checks.
func (w *world) addPod(job *batchv1.Job, index int, status corev1.PodStatus, edits ...func(*corev1.Pod)) *corev1.Pod {
	w.Helper()
	template := job.Spec.Template.DeepCopy()
	pod := &corev1.Pod{ObjectMeta: template.ObjectMeta, Spec: template.Spec}
	pod.GenerateName, pod.Spec.Hostname = job.Name+"-", job.Name+"-"+strconv.Itoa(index)
	pod.Annotations[batchv1.JobCompletionIndexAnnotation] = strconv.Itoa(index)
	pod.OwnerReferences = []metav1.OwnerReference{*metav1.NewControllerRef(job, jobKind)}
	for _, edit := range edits {
		edit(pod)
	}
	w.create(pod)
	w.setPodStatus(pod, status)
	return pod
}

func (w *world) setPodStatus(pod *corev1.Pod, status corev1.PodStatus) {
	w.Helper()
	status = *status.DeepCopy()
	for _, container := range status.ContainerStatuses {
		if end := container.State.Terminated; end != nil && end.FinishedAt.IsZero() {
			end.FinishedAt = metav1.Now()
		}
	}
	status.QOSClass = pod.Status.QOSClass
	pod.Status = status
	w.must(admin.Status().Update(w.Context(), pod))
}

func podStatus(phase corev1.PodPhase, state corev1.ContainerState) corev1.PodStatus {
	return corev1.PodStatus{Phase: phase, ContainerStatuses: []corev1.ContainerStatus{{Name: solverContainer, State: state}}}
}

var (
	running     = podStatus(corev1.PodRunning, corev1.ContainerState{Running: &corev1.ContainerStateRunning{}})
	outOfMemory = podStatus(corev1.PodFailed, corev1.ContainerState{Terminated: &corev1.ContainerStateTerminated{Reason: "OOMKilled", ExitCode: 137}})
)

// solveLocally returns the status that the command would print for an inline instance.
func (w *world) solveLocally(problem *v1alpha1.ScheduleProblem) v1alpha1.ScheduleProblemStatus {
	w.Helper()
	task, err := sweep.Prepare(compile.Input{Spec: problem.Spec}, compile.Limits{})
	w.must(err)
	first, count := sweep.Seeds(&problem.Spec)
	merged := task.NewSweep(sweep.BestScheduleOnly)
	for seed := first; seed < first+int64(count); seed++ {
		outcome := task.NewRun(seed, sweep.RunOptions{}).Solve(w.Context())
		w.must(merged.Add(seed, v1alpha1.PhaseSucceeded, &outcome))
	}
	return merged.Status(count, mostStatusBytes)
}

// checkEveryStatus holds each version of each problem in the namespace against kstatus, until the test ends.
func (w *world) checkEveryStatus() {
	list := &unstructured.UnstructuredList{}
	list.SetGroupVersionKind(problemKind)
	watcher, err := admin.Watch(w.Context(), list, client.InNamespace(w.namespace), &client.ListOptions{Raw: &metav1.ListOptions{ResourceVersion: "0"}})
	w.must(err)
	ended := make(chan struct{})
	w.Cleanup(func() { <-ended })
	go func() {
		defer close(ended)
		for event := range watcher.ResultChan() {
			if object, ok := event.Object.(*unstructured.Unstructured); ok && event.Type != watch.Error {
				w.checkStatus(object)
			}
		}
	}()
}

func (w *world) checkStatus(object *unstructured.Unstructured) {
	var problem v1alpha1.ScheduleProblem
	if err := runtime.DefaultUnstructuredConverter.FromUnstructured(object.Object, &problem); err != nil {
		w.Errorf("the API server took a problem that cannot be decoded: %v", err)
		return
	}
	status := &problem.Status
	want := kstatus.InProgressStatus
	switch {
	case status.ObservedGeneration != problem.Generation:
	case status.Phase == v1alpha1.PhaseFailed || readyCondition(status).Reason == v1alpha1.ReasonResultNotWritten:
		want = kstatus.FailedStatus
	case status.Phase == v1alpha1.PhaseSucceeded:
		want = kstatus.CurrentStatus
	}
	if got, err := kstatus.Compute(object); err != nil || got.Status != want {
		w.Errorf("kstatus says %+v (%v) of phase %q with %+v, want %s", got, err, status.Phase, status.Conditions, want)
	}
	holding := 0
	for _, condition := range status.Conditions {
		if condition.Status == metav1.ConditionTrue {
			holding++
		}
	}
	if holding > 1 {
		w.Errorf("conditions hold together: %+v", status.Conditions)
	}
	if size := jsonSize(status); size > 256<<10 {
		w.Errorf("the status takes %d bytes", size)
	}
}
