package controllers

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"time"

	apierrors "k8s.io/apimachinery/pkg/api/errors"
	"k8s.io/apimachinery/pkg/api/meta"
	"sigs.k8s.io/controller-runtime/pkg/log"
	"sigs.k8s.io/controller-runtime/pkg/reconcile"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

const (
	// timeSlice is how long a pass works through a long list before other problems get the worker.
	timeSlice = 2 * time.Second
	// yieldDelay is the pause after a pass that left work over.
	yieldDelay = 100 * time.Millisecond
)

// errYield ends a pass that has more to do, or has to wait its turn. It is no fault.
var errYield = errors.New("more to do")

// invalidError is a fault that only an edit of the problem, or of its ConfigMap, mends.
type invalidError struct{ error }

// stalledError is an input that is held back for another reason than a fault in it.
type stalledError struct {
	reason string
	error
}

// waitingError says which ConfigMap is missing.
type waitingError struct{ error }

// refusedError says why the cluster's policies or quotas refuse a Job.
type refusedError struct{ error }

// pass is one reconcile of one problem.
type pass struct {
	*reconciler
	// problem's status is the one being worked out, and stored the one that the API server has.
	problem *v1alpha1.ScheduleProblem
	status  *v1alpha1.ScheduleProblemStatus
	stored  *v1alpha1.ScheduleProblemStatus
	// records is nil for a problem that is not being solved.
	records *runRecords
	// limitRanges identifies the namespace's LimitRanges.
	limitRanges string

	holdsLarge   bool
	requeueAfter time.Duration
}

// Reconcile works out a problem's status and children from what the API server holds. Every step may be repeated.
func (r *reconciler) Reconcile(ctx context.Context, request reconcile.Request) (reconcile.Result, error) {
	// The status records which sweep is the current one, so it is never read from a cache.
	problem := &v1alpha1.ScheduleProblem{}
	err := r.live.Get(ctx, request.NamespacedName, problem)
	if apierrors.IsNotFound(err) || err == nil && problem.DeletionTimestamp != nil {
		r.states.forget(request.NamespacedName)
		return reconcile.Result{}, nil
	}
	if err != nil {
		return reconcile.Result{}, err
	}

	p := &pass{reconciler: r, problem: problem, status: &problem.Status, stored: problem.Status.DeepCopy(), records: r.states.take(problem)}
	defer func() {
		if p.holdsLarge {
			<-r.largeLock
		}
		if p.finished() && p.stored.Sweep != nil && p.stored.Sweep.FinishedFor != "" {
			p.records = nil
		}
		r.states.keep(request.NamespacedName, p.stored.Phase, p.records)
	}()

	err = p.report(ctx, p.advanceSafely(ctx))
	if err == nil {
		err = p.deleteObsolete(ctx)
	}
	if errors.Is(err, errYield) || apierrors.IsConflict(err) {
		return reconcile.Result{RequeueAfter: yieldDelay}, nil
	}
	if err != nil {
		return reconcile.Result{}, err
	}
	return reconcile.Result{RequeueAfter: p.requeueAfter}, nil
}

// advanceSafely turns a panic into an error, which the problem's status then shows.
func (p *pass) advanceSafely(ctx context.Context) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			p.records, err = nil, fmt.Errorf("internal error, please report it: %v", cause)
			log.FromContext(ctx).Error(err, "Recovered from a panic", "stack", string(debug.Stack()))
		}
	}()
	return p.advance(ctx)
}

// advance takes the problem one step towards its result.
func (p *pass) advance(ctx context.Context) error {
	steps := []func(context.Context) error{
		p.readLimitRanges, p.recoverStatus, p.adoptOrphans, p.trimHistory, p.chooseSweep,
	}
	for _, step := range steps {
		if err := step(ctx); err != nil {
			return err
		}
	}
	if p.finished() {
		return p.conclude(ctx)
	}
	p.reopen()
	if err := p.loadRecords(ctx); err != nil {
		return err
	}
	if err := p.loadRound(ctx); err != nil {
		return err
	}
	children, err := p.observe(ctx)
	if err != nil {
		return err
	}
	if err := children.through(ctx, p.readRuns, p.restoreSchedule, p.releaseStrandedPods, p.recordCrashes, p.failLostSeeds); err != nil {
		return err
	}
	switch {
	case p.sweepIsOver():
		return p.finish(ctx)
	case p.pastDeadline():
		return p.finishAtDeadline(ctx, children)
	case p.seedsLeftInRound() == 0:
		return p.beginRound(ctx, p.status.Sweep.Round+1)
	default:
		return children.through(ctx, p.showProgress, p.deleteOutdated, p.createRunsAndAccess, p.syncJobs)
	}
}

// report stores the status, with what went wrong in it. It returns the errors that another try may mend.
func (p *pass) report(ctx context.Context, err error) error {
	var invalid invalidError
	var stalled stalledError
	var waiting waitingError
	switch {
	case err == nil:
	case errors.As(err, &invalid):
		p.dropResult()
		p.setState(v1alpha1.PhaseFailed, v1alpha1.ConditionStalled, v1alpha1.ReasonInvalidSpec, invalid.Error())
		err = nil
	case errors.As(err, &stalled):
		p.dropResult()
		p.setState(v1alpha1.PhaseFailed, v1alpha1.ConditionStalled, stalled.reason, stalled.Error())
		err = nil
	case errors.As(err, &waiting):
		p.dropResult()
		p.setState(v1alpha1.PhasePending, v1alpha1.ConditionReconciling, v1alpha1.ReasonWaitingForConfigMap, waiting.Error())
		err = nil
	case errors.Is(err, errYield) || apierrors.IsConflict(err) || ctx.Err() != nil:
		return err
	case p.stored.ObservedGeneration == p.problem.Generation && p.finished() &&
		!meta.IsStatusConditionTrue(p.stored.Conditions, v1alpha1.ConditionReconciling):
		// A failed request takes nothing from a result that stands.
		return err
	case errors.As(err, &refusedError{}):
		p.setState(p.workingPhase(), v1alpha1.ConditionReconciling, v1alpha1.ReasonJobRefused, err.Error())
	default:
		p.setState(p.workingPhase(), v1alpha1.ConditionReconciling, v1alpha1.ReasonRetrying, err.Error())
	}
	return errors.Join(err, p.markStale(ctx), p.commit(ctx))
}

// lockLarge lets one pass at a time work on a large instance. That bounds the manager's memory, and leaves the
// other workers to small problems.
func (p *pass) lockLarge() error {
	if p.holdsLarge {
		return nil
	}
	select {
	case p.largeLock <- struct{}{}:
		p.holdsLarge = true
		return nil
	default:
		return errYield
	}
}

func (p *pass) lookAgainIn(delay time.Duration) {
	if delay = max(delay, yieldDelay); p.requeueAfter == 0 || delay < p.requeueAfter {
		p.requeueAfter = delay
	}
}
