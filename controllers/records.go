package controllers

import (
	"context"
	"fmt"
	"iter"
	"time"

	apierrors "k8s.io/apimachinery/pkg/api/errors"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/store"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

const (
	reasonInvalidResult = "InvalidResult"
	// largeRecordsBytes is the size of records from which their passes take turns.
	largeRecordsBytes = 4 << 20
)

// seedRange holds the seeds that the spec asks for.
type seedRange struct {
	first int64
	count int
}

func (p *pass) seeds() seedRange {
	first, count := sweep.Seeds(&p.problem.Spec)
	return seedRange{first, int(count)}
}

func (r seedRange) has(seed int64) bool {
	return seed >= r.first && seed-r.first < int64(r.count)
}

func (r seedRange) all() iter.Seq[int64] {
	return func(yield func(int64) bool) {
		for seed := r.first; r.has(seed) && yield(seed); seed++ {
		}
	}
}

// runRecords holds what a sweep's runs have reported, once verified, so that each report is read once. It keeps a row
// for each seed but the schedules of only two: the best finished one, and the best checkpoint.
type runRecords struct {
	sweep          string
	task           *sweep.Task
	bySeed         map[int64]runRecord
	finished       *sweep.Sweep
	bestCheckpoint *checkpoint
	// joined is what the present round began from, as read from the ConfigMaps joinedFrom.
	joined     *search.Outcome
	joinedFrom []string

	// lastCommit paces the status, and polled the search for causes.
	lastCommit time.Time
	polled     polledCause
}

type runRecord struct {
	// version is the resourceVersion of the SolverRun that the record was made from.
	version string
	row     v1alpha1.RunSummary
	// failure explains a failed row, and failedWith is the run's status.failedWith.
	failure       string
	failedWith    string
	pod           string
	crashedPods   []string
	finishedRound int32
}

type checkpoint struct {
	seed    int64
	value   float64
	outcome *search.Outcome
}

func newRunRecords(sweep string, task *sweep.Task) *runRecords {
	r := &runRecords{sweep: sweep, task: task}
	r.clear()
	return r
}

func (r *runRecords) clear() {
	r.bySeed, r.finished, r.bestCheckpoint = map[int64]runRecord{}, r.task.NewSweep(sweep.BestScheduleOnly), nil
}

// bytes estimates the records' memory.
func (r *runRecords) bytes() int {
	operations, options := taskSize(r.task)
	bytes := 16<<10 + 300*operations + 24*options + 400*len(r.bySeed)
	if r.joined != nil {
		bytes += 64 * operations * len(r.joined.Points)
	}
	return bytes
}

func (r *runRecords) large() bool {
	return r.bytes() > largeRecordsBytes
}

func taskSize(task *sweep.Task) (operations, options int) {
	for i := range task.Problem.Ops {
		options += len(task.Problem.Ops[i].Options)
	}
	return len(task.Problem.Ops), options
}

func (r *runRecords) isFinished(seed int64) bool {
	phase := r.bySeed[seed].row.Phase
	return phase == v1alpha1.PhaseSucceeded || phase == v1alpha1.PhaseFailed
}

// record takes in a run. It believes the run's phase and its reason for failing; all else comes from verified schedules.
func (r *runRecords) record(seed int64, run *v1alpha1.SolverRun) {
	status := &run.Status
	e := runRecord{version: run.ResourceVersion, pod: status.Pod, crashedPods: status.CrashedPods, row: v1alpha1.RunSummary{Seed: seed, Phase: status.Phase}}
	e.finishedRound = status.FinishedRound
	if status.Phase == "" {
		e.row.Phase = v1alpha1.PhasePending
	}
	outcome, err := store.Unpack(r.task, status.Outcome)
	if err == nil {
		e.row = r.task.Summary(seed, e.row.Phase, outcome)
	}
	if status.Reason == v1alpha1.ReasonRoundFinished {
		e.row.Reason = status.Reason
	}
	fail := func(reason, failure string) {
		e.row.Phase, e.row.Reason, e.row.Replayable, e.failure = v1alpha1.PhaseFailed, reason, false, clip(failure, maxFailureBytes)
	}

	switch {
	case !status.Finished():
		// A checkpoint that does not verify is ignored, as the next pod will ignore it.
		if value := e.row.Value; value != nil && (r.bestCheckpoint == nil || *value <= r.bestCheckpoint.value) {
			r.bestCheckpoint = &checkpoint{seed, *value, bestOnly(outcome)}
		}
		r.bySeed[seed] = e
		return
	case status.Phase == v1alpha1.PhaseFailed:
		if err == nil {
			// Its checkpoint still counts. Unpack has verified it, which is all that Add could object to.
			_ = r.finished.Add(seed, v1alpha1.PhaseFailed, outcome)
		}
		fail(status.Reason, status.Message)
		e.failedWith = status.FailedWith
	case err != nil:
		fail(reasonInvalidResult, err.Error())
	default:
		if err := r.finished.Add(seed, v1alpha1.PhaseSucceeded, outcome); err != nil {
			fail(v1alpha1.ReasonNoSchedule, err.Error())
		}
	}
	if r.bestCheckpoint != nil && r.bestCheckpoint.seed == seed {
		r.bestCheckpoint = nil
	}
	r.bySeed[seed] = e
}

// bestOnly drops the schedules that a status of an unfinished sweep has no use for.
func bestOnly(outcome *search.Outcome) *search.Outcome {
	best := outcome.Points[0]
	best.Schedules = append(best.Schedules[:0:0], best.Schedules[0])
	slim := *outcome
	slim.Points = []search.Point{best}
	return &slim
}

// readRuns brings the records up to date with the runs that exist.
func (p *pass) readRuns(ctx context.Context, children *children) error {
	r, attempt := p.records, p.attemptHash()
	for seed, e := range r.bySeed {
		_, exists := children.runs[seed]
		if !exists || e.failedWith != "" && e.failedWith != attempt {
			// What was merged cannot be taken out again.
			r.clear()
			break
		}
	}

	deadline := time.Now().Add(timeSlice)
	for seed := range p.seeds().all() {
		listed, exists := children.runs[seed]
		e, known := r.bySeed[seed]
		if !exists || e.version == listed.ResourceVersion {
			continue
		}
		// Only new records count against the slice, or busy pods could keep a pass from ever ending.
		if !known && time.Now().After(deadline) {
			return errYield
		}
		run, err := p.readRun(ctx, seed)
		if err != nil {
			return err
		}
		if run.ResourceVersion == e.version {
			continue
		}
		if r.isFinished(seed) {
			r.clear()
			return errYield
		}
		if err := p.retryIfMended(ctx, run, attempt); err != nil {
			return err
		}
		if err := p.record(ctx, seed, run); err != nil {
			return err
		}
	}
	return nil
}

// record takes in a run, and marks it as failed if it claims a success that does not verify.
func (p *pass) record(ctx context.Context, seed int64, run *v1alpha1.SolverRun) error {
	r := p.records
	r.record(seed, run)
	e := r.bySeed[seed]
	if run.Status.Phase != v1alpha1.PhaseSucceeded || e.row.Phase != v1alpha1.PhaseFailed {
		return nil
	}
	delete(r.bySeed, seed)
	if err := p.setRejected(ctx, run, true); err != nil {
		return err
	}
	run.Status.Value = nil
	return p.failRun(ctx, seed, run, e.row.Reason, e.failure)
}

func (p *pass) readRun(ctx context.Context, seed int64) (*v1alpha1.SolverRun, error) {
	run := &v1alpha1.SolverRun{}
	err := p.live.Get(ctx, p.key(p.status.Sweep.RunName(seed)), run)
	if apierrors.IsNotFound(err) {
		// The cache will tell of its deletion.
		return nil, errYield
	}
	if err != nil {
		return nil, fmt.Errorf("reading the run of seed %d: %w", seed, err)
	}
	return run, nil
}
