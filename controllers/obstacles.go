package controllers

import (
	"context"
	"fmt"
	"strings"
	"time"

	corev1 "k8s.io/api/core/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// refusalPoll is how often a Job that lacks pods has its events read. No change of an object tells of a refused pod.
const refusalPoll = 5 * time.Second

// obstacle is what keeps pods from running. It ends by itself once its cause is mended.
type obstacle struct {
	reason  string
	message string
}

// refusal is the last look at the events of a Job that lacks pods.
type refusal struct {
	job      string
	nextLook time.Time
	message  string
}

// findObstacle returns the first obstacle, or one without a reason.
func (p *pass) findObstacle(ctx context.Context, c *children) (obstacle, error) {
	var lacking *job
	var found obstacle
	for _, j := range c.jobs {
		if j.queued() && j.suspended() && j.open() > 0 {
			return obstacle{v1alpha1.ReasonQueued, fmt.Sprintf("waiting for the queue %s to admit Job %s", j.Labels[queueLabel], j.Name)}, nil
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
		p.records.refusal = refusal{}
		return found, nil
	}
	return p.findRefusal(ctx, lacking)
}

func (p *pass) backoffObstacle(wait backoff) obstacle {
	p.lookAgainIn(time.Until(wait.until()))
	_, cause := p.causeOfEnd(wait.pod)
	return obstacle{v1alpha1.ReasonBackingOff, fmt.Sprintf("seed %d waits out the Job controller's back-off of %v, until about %s: %s",
		wait.seed, wait.delay, wait.until().UTC().Format(time.RFC3339), cause)}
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

// findRefusal looks for what a quota, Pod Security or a webhook told the Job controller.
func (p *pass) findRefusal(ctx context.Context, j *job) (obstacle, error) {
	last := &p.records.refusal
	if last.job != string(j.UID) {
		// Most Jobs have their pods before the first look.
		*last = refusal{job: string(j.UID), nextLook: time.Now().Add(refusalPoll / 2)}
		if ready := readyCondition(p.stored); ready.Reason == v1alpha1.ReasonPodRefused {
			last.nextLook = time.Now()
		}
	}
	if !time.Now().Before(last.nextLook) {
		var events corev1.EventList
		err := p.live.List(ctx, &events, client.InNamespace(j.Namespace), client.MatchingFields{"involvedObject.uid": string(j.UID), "reason": "FailedCreate"})
		if err != nil {
			return obstacle{}, fmt.Errorf("reading the events of Job %s: %w", j.Name, err)
		}
		last.message, last.nextLook = latestRefusal(events.Items, j.pods), time.Now().Add(refusalPoll)
	}
	p.lookAgainIn(time.Until(last.nextLook))
	if last.message == "" {
		return obstacle{}, nil
	}
	return obstacle{v1alpha1.ReasonPodRefused, "a solver pod is refused: " + last.message}, nil
}

// latestRefusal ignores the events from before the Job last got a pod.
func latestRefusal(events []corev1.Event, pods []*corev1.Pod) (message string) {
	var since time.Time
	for _, pod := range pods {
		if pod.CreationTimestamp.After(since) {
			since = pod.CreationTimestamp.Time
		}
	}
	for i := range events {
		at := events[i].CreationTimestamp.Time
		if events[i].LastTimestamp.After(at) {
			at = events[i].LastTimestamp.Time
		}
		if !at.Before(since) {
			since, message = at, events[i].Message
		}
	}
	// The pod's random name would change the status at each try.
	if _, cause, found := strings.Cut(message, " is forbidden: "); found {
		return cause
	}
	return message
}
