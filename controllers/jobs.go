package controllers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"
	"time"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/api/equality"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/utils/ptr"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/jobshop-operator/jobshop/internal/worker"
)

// maxRangesInJob bounds the list of seeds that each pod carries.
const maxRangesInJob = 200

// job is a Job with what it says of its seeds.
type job struct {
	*batchv1.Job
	// seeds are dealt to the indexes in order, seedsPerPod to each.
	seeds       []int64
	seedsPerPod int
	// ended marks the indexes for which the Job will start no further pod.
	ended []bool
	// failed marks those of them that used up the Job's retries.
	failed []bool
	// superseded is true if something has been mended since the Job was made, so that its failures do not count.
	superseded bool
	pods       []*corev1.Pod
}

func newJob(object *batchv1.Job, pods []corev1.Pod) *job {
	// A Job whose annotation does not parse has no seeds, and is replaced.
	seeds, _ := worker.ParseRanges(object.Annotations[seedsAnnotation])
	seedsPerPod, _ := strconv.Atoi(object.Annotations[seedsPerPodAnnotation])
	j := &job{Job: object, seeds: seeds, seedsPerPod: max(1, min(seedsPerPod, len(seeds)))}
	j.ended = slices.Repeat([]bool{endOf(object) != nil}, ceilDiv(len(seeds), j.seedsPerPod))
	j.failed = make([]bool, len(j.ended))
	mark := func(list string, failed bool) {
		indexes, _ := worker.ParseRanges(list)
		for _, index := range indexes {
			if index < int64(len(j.ended)) {
				j.ended[index], j.failed[index] = true, failed
			}
		}
	}
	mark(object.Status.CompletedIndexes, false)
	mark(ptr.Deref(object.Status.FailedIndexes, ""), true)
	for i := range pods {
		if metav1.IsControlledBy(&pods[i], object) {
			j.pods = append(j.pods, &pods[i])
		}
	}
	return j
}

// endOf returns the condition with which a Job has ended, or nil.
func endOf(job *batchv1.Job) *batchv1.JobCondition {
	for i, condition := range job.Status.Conditions {
		if (condition.Type == batchv1.JobComplete || condition.Type == batchv1.JobFailed) && condition.Status == corev1.ConditionTrue {
			return &job.Status.Conditions[i]
		}
	}
	return nil
}

// indexedSeeds yields each seed with the index that it belongs to.
func (j *job) indexedSeeds() iter.Seq2[int, int64] {
	return func(yield func(int, int64) bool) {
		for i, seed := range j.seeds {
			if !yield(i/j.seedsPerPod, seed) {
				return
			}
		}
	}
}

// open counts the indexes that have not ended.
func (j *job) open() int {
	count := 0
	for _, ended := range j.ended {
		if !ended {
			count++
		}
	}
	return count
}

// podsWanted is how many pods the Job should have now.
func (j *job) podsWanted() int {
	return min(j.open(), int(ptr.Deref(j.Spec.Parallelism, 1)))
}

func (j *job) suspended() bool {
	return ptr.Deref(j.Spec.Suspend, false)
}

// suspendedByOthers reports whether a person or another controller holds the Job back.
func (j *job) suspendedByOthers() bool {
	return j.suspended() && j.Annotations[suspendAnnotation] == "false"
}

// claims returns the seeds that no other Job may take up.
func (j *job) claims() []int64 {
	var seeds []int64
	for index, seed := range j.indexedSeeds() {
		if !j.failed[index] && (!j.ended[index] || !j.superseded) {
			seeds = append(seeds, seed)
		}
	}
	return seeds
}

// sequenceOf is 0 for a Job that an earlier release made.
func sequenceOf(job *batchv1.Job) int {
	sequence, _ := strconv.Atoi(job.Annotations[sequenceAnnotation])
	return sequence
}

// nextSequence puts a new Job behind all others. It must never take pods from them.
func (c *children) nextSequence() int {
	if len(c.jobs) == 0 {
		return 1
	}
	return sequenceOf(c.jobs[len(c.jobs)-1].Job) + 1
}

// sortJobs tells the sweep's Jobs that may go on from those to replace.
func (p *pass) sortJobs(c *children, jobs []batchv1.Job) {
	slices.SortFunc(jobs, func(a, b batchv1.Job) int {
		return cmp.Or(
			cmp.Compare(sequenceOf(&a), sequenceOf(&b)),
			a.CreationTimestamp.Compare(b.CreationTimestamp.Time),
			strings.Compare(a.Name, b.Name),
		)
	})
	taken, attempt := map[int64]bool{}, p.attemptHash()
	for i := range jobs {
		object := &jobs[i]
		if !p.owns(object) || !p.inSweep(object) || object.DeletionTimestamp != nil {
			continue
		}
		j := newJob(object, c.pods)
		j.superseded = j.Annotations[attemptAnnotation] != attempt
		// A seed may be dropped from the spec, have a new run, or be in an older Job where two managers overlapped.
		strayed := func(seed int64) bool {
			run := c.runs[seed]
			return run == nil || j.CreationTimestamp.Before(&run.CreationTimestamp)
		}
		doubled := func(seed int64) bool { return taken[seed] && p.needsPod(seed) }
		claims := j.claims()
		if len(j.seeds) == 0 || slices.ContainsFunc(j.seeds, strayed) || slices.ContainsFunc(claims, doubled) || p.outdated(j) {
			c.outdated = append(c.outdated, object)
			continue
		}
		for _, seed := range claims {
			taken[seed] = true
		}
		c.jobs = append(c.jobs, j)
	}
}

// outdated reports whether a Job needs a change that cannot be made in place.
func (p *pass) outdated(j *job) bool {
	switch {
	case j.Annotations[settingsAnnotation] != p.settingsHash(), j.Annotations[roundAnnotation] != p.roundName():
		return true
	case j.open() == 0:
		return false
	case j.queued() && (p.problem.Spec.Suspend || p.needsOtherQuota(j)):
		return true
	case j.queued() && j.suspended() && j.superseded:
		// A new Job gets a new Workload, which is the way out of one that was deactivated.
		return true
	case !j.queued() && j.suspendedByOthers(), slices.ContainsFunc(j.pods, underWay):
		// Neither an upgrade nor a shorter wait is worth disturbing a pod that works.
		return false
	case j.Annotations[defaultsAnnotation] != p.defaultsHash():
		return true
	default:
		// A new Job has no back-off, but would lose a queued one's place.
		return !j.queued() && slices.ContainsFunc(j.backoffs(), func(wait backoff) bool { return wait.delay > firstJobBackoff && !crashed(wait.pod) })
	}
}

func (p *pass) seedsWithoutJob(c *children) []int64 {
	taken := map[int64]bool{}
	for _, j := range c.jobs {
		for _, seed := range j.claims() {
			taken[seed] = true
		}
	}
	var seeds []int64
	for seed := range p.seeds().all() {
		if !taken[seed] && p.needsPod(seed) {
			seeds = append(seeds, seed)
		}
	}
	return seeds
}

// deleteOutdated comes before a deleted run is made again, since its old Job may count it as done.
func (p *pass) deleteOutdated(ctx context.Context, c *children) error {
	for _, outdated := range c.outdated {
		if err := p.delete(ctx, outdated); err != nil {
			return err
		}
	}
	return nil
}

// syncJobs shares the parallelism among the Jobs, oldest first, and gives what is left to a Job for the other seeds.
func (p *pass) syncJobs(ctx context.Context, c *children) error {
	room := p.parallelism()
	for _, j := range c.jobs {
		share := min(room, j.open())
		room -= share
		if err := p.adjust(ctx, j, share); err != nil {
			return err
		}
	}

	seeds := p.seedsWithoutJob(c)
	if len(seeds) == 0 || room == 0 || p.problem.Spec.Suspend || p.awaitsOldPods(c) {
		return nil
	}
	seeds = firstRanges(seeds, maxRangesInJob)
	seedsPerPod := p.seedsPerPod(len(seeds))
	pods := ceilDiv(len(seeds), seedsPerPod)
	if room < min(pods, p.parallelism()) && slices.ContainsFunc(c.jobs, (*job).queued) {
		// A queued Job could not grow later.
		return nil
	}
	return p.createJob(ctx, p.buildJob(c, seeds, seedsPerPod, min(room, pods)))
}

// createJob tells a Job that is invalid in itself from one that a policy or a quota refuses, which may yet pass.
func (p *pass) createJob(ctx context.Context, object *batchv1.Job) error {
	err := p.create(ctx, jobKind, object)
	refusal, refused := errors.AsType[*apierrors.StatusError](err)
	switch {
	case !refused || !apierrors.IsInvalid(err) && !apierrors.IsForbidden(err) && !apierrors.IsBadRequest(err):
		return err
	case !failsValidation(&refusal.ErrStatus):
		return refusedError{fmt.Errorf("the cluster refuses the solver's Job: %w", refusal)}
	case len(p.SolverTolerations) > 0 && strings.Contains(refusal.Error(), ".tolerations["):
		return invalidError{fmt.Errorf("spec.pod.tolerations, or the administrator's: %w", err)}
	default:
		return invalidError{fmt.Errorf("spec.pod: %w", err)}
	}
}

// failsValidation goes by the fields that the API server's own checks name. Admission policies name none.
func failsValidation(status *metav1.Status) bool {
	return status.Reason == metav1.StatusReasonInvalid && !strings.HasPrefix(status.Message, "admission webhook") && status.Details != nil &&
		slices.ContainsFunc(status.Details.Causes, func(cause metav1.StatusCause) bool { return cause.Field != "" })
}

func (p *pass) parallelism() int {
	if asked := p.problem.Spec.Parallelism; asked != nil {
		return min(int(*asked), p.MaxParallelism)
	}
	return p.MaxParallelism
}

// adjust sets a Job's parallelism and suspend. The Job controller counts no pod that it stops for them as a failure.
func (p *pass) adjust(ctx context.Context, j *job, share int) error {
	if j.open() == 0 {
		return nil
	}
	changed := j.DeepCopy()
	switch suspend := p.problem.Spec.Suspend; {
	case j.queued():
		// Kueue may have put the Job in the namespace's default queue, unasked.
		if j.suspended() {
			p.allowPartialAdmission(changed)
		}
	case j.suspendedByOthers():
	default:
		if j.podsWanted() != share {
			changed.Spec.Parallelism = new(int32(share))
		}
		if j.suspended() != suspend || !suspend && j.Annotations[suspendAnnotation] == "true" {
			changed.Spec.Suspend = new(suspend)
			metav1.SetMetaDataAnnotation(&changed.ObjectMeta, suspendAnnotation, strconv.FormatBool(suspend))
		}
	}
	if equality.Semantic.DeepEqual(changed, j.Job) {
		return nil
	}
	if err := p.client.Patch(ctx, changed, client.MergeFromWithOptions(j.Job, client.MergeFromWithOptimisticLock{})); client.IgnoreNotFound(err) != nil {
		return fmt.Errorf("changing Job %s: %w", j.Name, err)
	}
	return nil
}

// awaitsOldPods reports whether a pod of a Job that is gone may still save a checkpoint. One that outlives its grace
// period is on a lost node.
func (p *pass) awaitsOldPods(c *children) bool {
	for i := range c.pods {
		pod := &c.pods[i]
		if pod.Status.Phase != corev1.PodRunning || slices.ContainsFunc(c.jobs, func(j *job) bool { return metav1.IsControlledBy(pod, j) }) {
			continue
		}
		if pod.DeletionTimestamp == nil {
			return true
		}
		if grace := time.Until(pod.DeletionTimestamp.Time); grace > 0 {
			p.lookAgainIn(grace)
			return true
		}
	}
	return false
}

func firstRanges(seeds []int64, ranges int) []int64 {
	for i := 1; i < len(seeds); i++ {
		if seeds[i] != seeds[i-1]+1 {
			if ranges--; ranges == 0 {
				return seeds[:i]
			}
		}
	}
	return seeds
}
