package controllers

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/types"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// causePoll is how often the cause is looked for when a Job lacks pods. No object that is watched tells of it.
const causePoll = 5 * time.Second

// obstacle is what keeps pods from running. It ends by itself once its cause is mended.
type obstacle struct {
	reason  string
	message string
}

// polledCause is the last look at why a Job lacks pods.
type polledCause struct {
	job      types.UID
	reason   string
	nextLook time.Time
	cause    string
}

// findObstacle returns the first obstacle, or one without a reason.
func (p *pass) findObstacle(ctx context.Context, c *children) (obstacle, error) {
	var lacking *job
	var found obstacle
	for _, j := range c.jobs {
		if j.queued() && j.suspended() && j.open() > 0 {
			return p.queueObstacle(ctx, j)
		}
		if j.suspendedByOthers() && j.open() > 0 {
			return obstacle{v1alpha1.ReasonJobSuspended, fmt.Sprintf("Job %s was suspended from outside, and waits for whoever did it", j.Name)}, nil
		}
		alive := 0
		for _, pod := range j.pods {
			if ended(pod) {
				continue
			}
			alive++
			// The least message, since pods are listed in no order and the status should not change with it.
			if o := podObstacle(pod); o.reason != "" && (found.reason == "" || o.message < found.message) {
				found = o
			}
		}
		waits := j.backoffs()
		if len(waits) > 0 && found.reason == "" {
			found = p.backoffObstacle(waits[0])
		}
		if lacking == nil && alive+len(waits) < j.podsWanted() {
			lacking = j
		}
	}
	if found.reason != "" || lacking == nil {
		p.records.polled = polledCause{}
		return found, nil
	}
	cause, err := p.pollCause(ctx, lacking, v1alpha1.ReasonPodRefused, p.causeOfRefusal)
	if cause == "" {
		return obstacle{}, err
	}
	return obstacle{v1alpha1.ReasonPodRefused, "a solver pod is refused: " + cause}, err
}

func (p *pass) backoffObstacle(wait backoff) obstacle {
	p.lookAgainIn(time.Until(wait.until()))
	_, cause := p.causeOfEnd(wait.pod)
	seed := wait.seeds[max(0, slices.IndexFunc(wait.seeds, p.needsPod))]
	return obstacle{v1alpha1.ReasonBackingOff, fmt.Sprintf("seed %d waits out the Job controller's back-off of %v, until about %s: %s",
		seed, wait.delay, wait.until().UTC().Format(time.RFC3339), cause)}
}

func podObstacle(pod *corev1.Pod) obstacle {
	for _, container := range pod.Status.ContainerStatuses {
		switch waiting := container.State.Waiting; {
		case waiting == nil || waiting.Reason == "" || waiting.Reason == "ContainerCreating" || waiting.Reason == "PodInitializing":
		case strings.Contains(waiting.Reason, "Image") || waiting.Reason == "RegistryUnavailable":
			return obstacle{v1alpha1.ReasonImagePullFailed, fmt.Sprintf("the solver image cannot be pulled: %s: %s", waiting.Reason, waiting.Message)}
		default:
			return obstacle{v1alpha1.ReasonContainerFailed, fmt.Sprintf("a solver container cannot start: %s: %s", waiting.Reason, waiting.Message)}
		}
	}
	for _, condition := range pod.Status.Conditions {
		if condition.Type == corev1.PodScheduled && condition.Reason == corev1.PodReasonUnschedulable {
			return obstacle{v1alpha1.ReasonUnschedulable, "no node fits a solver pod: " + condition.Message}
		}
	}
	return obstacle{}
}

// underWay reports whether a pod runs or is about to.
func underWay(pod *corev1.Pod) bool {
	return pod.Status.Phase == corev1.PodRunning ||
		pod.Status.Phase == corev1.PodPending && pod.Spec.NodeName != "" && podObstacle(pod).reason == ""
}

// pollCause returns what find last said of a Job, and asks again when that is due.
func (p *pass) pollCause(
	ctx context.Context, j *job, reason string, find func(context.Context, *job) (string, error),
) (string, error) {
	last := &p.records.polled
	if last.job != j.UID || last.reason != reason {
		// Most Jobs have their pods before the first look.
		*last = polledCause{job: j.UID, reason: reason, nextLook: time.Now().Add(causePoll / 2)}
		if readyCondition(p.stored).Reason == reason {
			last.nextLook = time.Now()
		}
	}
	if !time.Now().Before(last.nextLook) {
		cause, err := find(ctx, j)
		if err != nil {
			return "", err
		}
		last.cause, last.nextLook = cause, time.Now().Add(causePoll)
	}
	p.lookAgainIn(time.Until(last.nextLook))
	return last.cause, nil
}
