package controllers

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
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
	// seeds holds the seed of each index.
	seeds []int64
	// ended marks the indexes for which the Job will start no further pod.
	ended []bool
	pods  []*corev1.Pod
}

func newJob(object *batchv1.Job, pods []corev1.Pod) *job {
	// A Job whose annotation does not parse has no seeds, and is replaced.
	seeds, _ := worker.ParseRanges(object.Annotations[seedsAnnotation])
	j := &job{Job: object, seeds: seeds, ended: slices.Repeat([]bool{endOf(object) != nil}, len(seeds))}
	for _, list := range []string{object.Status.CompletedIndexes, ptr.Deref(object.Status.FailedIndexes, "")} {
		indexes, _ := worker.ParseRanges(list)
		for _, index := range indexes {
			if index < int64(len(seeds)) {
				j.ended[index] = true
			}
		}
	}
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

// queued reports whether Kueue owns the Job's suspend. Kueue itself may have added the label.
func (j *job) queued() bool {
	return j.Labels[queueLabel] != ""
}

func (j *job) suspended() bool {
	return ptr.Deref(j.Spec.Suspend, false)
}

// sortJobs tells the sweep's Jobs that may go on from those to replace.
func (p *pass) sortJobs(c *children, jobs []batchv1.Job) {
	slices.SortFunc(jobs, func(a, b batchv1.Job) int {
		return cmp.Or(a.CreationTimestamp.Compare(b.CreationTimestamp.Time), strings.Compare(a.Name, b.Name))
	})
	taken := map[int64]bool{}
	for i := range jobs {
		object := &jobs[i]
		if !p.owns(object) || !p.inSweep(object) || object.DeletionTimestamp != nil {
			continue
		}
		j := newJob(object, c.pods)
		// A seed may be dropped from the spec, have a new run, or be in an older Job where two managers overlapped.
		strayed := func(seed int64) bool {
			run := c.runs[seed]
			return run == nil || j.CreationTimestamp.Before(&run.CreationTimestamp) || taken[seed] && !p.ledger.isFinished(seed)
		}
		if len(j.seeds) == 0 || slices.ContainsFunc(j.seeds, strayed) || p.outdated(j) {
			c.outdated = append(c.outdated, object)
			continue
		}
		for _, seed := range j.seeds {
			taken[seed] = true
		}
		c.jobs = append(c.jobs, j)
	}
}

// outdated reports whether a Job needs a change that cannot be made in place.
func (p *pass) outdated(j *job) bool {
	switch {
	case j.Annotations[settingsAnnotation] != p.settingsHash():
		return true
	case j.open() == 0:
		return false
	case j.queued() && p.problem.Spec.Suspend:
		return true
	default:
		// A new image or new defaults mend a Job that is stuck, but an upgrade disturbs no pod that works.
		return j.Annotations[defaultsAnnotation] != p.defaultsHash() && !slices.ContainsFunc(j.pods, underWay)
	}
}

func (p *pass) seedsWithoutJob(c *children) []int64 {
	taken := map[int64]bool{}
	for _, j := range c.jobs {
		for _, seed := range j.seeds {
			taken[seed] = true
		}
	}
	var seeds []int64
	for seed := range p.seeds().all() {
		if !taken[seed] && !p.ledger.isFinished(seed) {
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

// steerJobs shares the parallelism among the Jobs, oldest first, and gives what is left to a Job for the other seeds.
func (p *pass) steerJobs(ctx context.Context, c *children) error {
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
	err := p.create(ctx, jobKind, p.buildJob(seeds, min(room, len(seeds))))
	if apierrors.IsInvalid(err) {
		return invalidError{fmt.Errorf("spec.pod: %w", err)}
	}
	return err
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
	if j.podsWanted() != share {
		changed.Spec.Parallelism = new(int32(share))
	}
	if !j.queued() && j.suspended() != p.problem.Spec.Suspend {
		changed.Spec.Suspend = new(p.problem.Spec.Suspend)
	}
	if ptr.Equal(changed.Spec.Parallelism, j.Spec.Parallelism) && ptr.Equal(changed.Spec.Suspend, j.Spec.Suspend) {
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
