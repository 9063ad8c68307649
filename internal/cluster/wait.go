package cluster

import (
	"context"
	"errors"
	"fmt"
	"time"

	apierrors "k8s.io/apimachinery/pkg/api/errors"
	"k8s.io/apimachinery/pkg/api/meta"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/kube"
)

// Wait reads often at first, since many problems take seconds, and then more and more seldom.
const (
	firstPause   = 200 * time.Millisecond
	longestPause = 2 * time.Second
)

// ReasonSubmitted is the reason of a problem whose spec the operator has not seen yet.
const ReasonSubmitted = "Submitted"

// State is where a problem stands, by the reason and message of its Ready condition.
type State struct {
	Reason, Message string
	Ready, Stalled  bool
	// Status is nil until the operator has seen the current spec.
	Status *v1alpha1.ScheduleProblemStatus
}

// StateOf returns a problem's state under its current spec.
func StateOf(problem *v1alpha1.ScheduleProblem) State {
	status := &problem.Status
	ready := meta.FindStatusCondition(status.Conditions, v1alpha1.ConditionReady)
	if ready == nil || status.ObservedGeneration < problem.Generation {
		return State{Reason: ReasonSubmitted, Message: "waiting for the operator"}
	}
	return State{
		Reason:  ready.Reason,
		Message: ready.Message,
		Ready:   meta.IsStatusConditionTrue(status.Conditions, v1alpha1.ConditionReady),
		Stalled: meta.IsStatusConditionTrue(status.Conditions, v1alpha1.ConditionStalled),
		Status:  status,
	}
}

// IsHoldUp reports whether a reason is other than that of a problem which is simply on its way.
func IsHoldUp(reason string) bool {
	return reason != ReasonSubmitted && reason != v1alpha1.ReasonStarting && reason != v1alpha1.ReasonSolving
}

// StalledError is the state of a problem that will not be solved as it stands.
type StalledError struct {
	Problem string
	State
}

func (e *StalledError) Error() string {
	return fmt.Sprintf("%s has stalled (%s): %s", e.Problem, e.Reason, e.Message)
}

// Wait shows a problem's states until it is ready. It outlasts an API server that is away for a while.
func (c *Client) Wait(ctx context.Context, problem *v1alpha1.ScheduleProblem, show func(State)) (*v1alpha1.ScheduleProblem, error) {
	for pause := firstPause; ; pause = min(pause*11/10, longestPause) {
		current, err := c.Problem(ctx, problem.Name)
		switch {
		case ctx.Err() != nil:
			return nil, context.Cause(ctx)
		case apierrors.IsNotFound(err), err == nil && current.UID != problem.UID:
			return nil, fmt.Errorf("%s was deleted", problem.Name)
		case apierrors.IsForbidden(err), apierrors.IsUnauthorized(err), errors.Is(err, kube.ErrNotInstalled):
			return nil, err
		case err != nil:
			show(State{Reason: "Unreachable", Message: err.Error()})
		default:
			state := StateOf(current)
			if state.Ready {
				return current, nil
			}
			if state.Stalled {
				return nil, &StalledError{problem.Name, state}
			}
			show(state)
		}
		select {
		case <-ctx.Done():
		case <-time.After(pause):
		}
	}
}
