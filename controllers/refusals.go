package controllers

import (
	"context"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"time"

	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/api/resource"
	"sigs.k8s.io/controller-runtime/pkg/client"
)

var (
	// refusalPreamble is what the Job controller and the API server put before a cause.
	refusalPreamble = regexp.MustCompile(`^.*? is (forbidden|invalid): `)
	// solverPodName would change the status at each try.
	solverPodName = regexp.MustCompile(`[-a-z0-9]+-[0-9a-f]{6}-[0-9]+-[a-z0-9]{5}\b`)
)

// causeOfRefusal looks for what a quota, Pod Security or a webhook told the Job controller.
func (p *pass) causeOfRefusal(ctx context.Context, j *job) (string, error) {
	var events corev1.EventList
	ofJob := client.MatchingFields{"involvedObject.uid": string(j.UID), "reason": "FailedCreate"}
	if err := p.live.List(ctx, &events, client.InNamespace(j.Namespace), ofJob); err != nil {
		return "", fmt.Errorf("reading the events of Job %s: %w", j.Name, err)
	}
	if cause := latestRefusal(events.Items, j.pods); cause != "" {
		return cause, nil
	}

	// Before Kubernetes 1.32, a Job that has made 25 pods loses its further events.
	var quotas corev1.ResourceQuotaList
	if err := p.live.List(ctx, &quotas, client.InNamespace(j.Namespace)); err != nil {
		return "", fmt.Errorf("listing ResourceQuotas: %w", err)
	}
	resources, _ := sizePod(&p.problem.Spec.Pod.Resources, &p.SolverResources, p.records.task)
	return exceededQuota(quotas.Items, resources), nil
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
	return solverPodName.ReplaceAllString(refusalPreamble.ReplaceAllString(message, ""), "solver")
}

// exceededQuota names a quota that has no room for one more pod. One with scopes may not count the pod, and is skipped.
func exceededQuota(quotas []corev1.ResourceQuota, pod corev1.ResourceRequirements) string {
	one := resource.MustParse("1")
	needs := corev1.ResourceList{corev1.ResourcePods: one, "count/pods": one}
	for name, amount := range pod.Requests {
		needs[name], needs["requests."+name] = amount, amount
	}
	for name, amount := range pod.Limits {
		needs["limits."+name] = amount
	}
	for i := range quotas {
		quota := &quotas[i]
		if len(quota.Spec.Scopes) > 0 || quota.Spec.ScopeSelector != nil {
			continue
		}
		for _, name := range slices.Sorted(maps.Keys(needs)) {
			hard, limited := quota.Status.Hard[name]
			total := quota.Status.Used[name].DeepCopy()
			total.Add(needs[name])
			if limited && total.Cmp(hard) > 0 {
				return fmt.Sprintf("exceeded quota: %s, limited: %s=%s", quota.Name, name, &hard)
			}
		}
	}
	return ""
}
