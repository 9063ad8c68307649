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
	// heavyBytes is the size of a ledger from which its passes take turns.
	heavyBytes = 4 << 20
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

// ledger holds what a sweep's runs have reported, once verified, so that each report is read once. It keeps a row
// for each seed but the schedules of only two: the best finished one, and the best checkpoint.
type ledger struct {
	sweep    string
	task     *sweep.Task
	entries  map[int64]entry
	finished *sweep.Sweep
	leader   *checkpoint

	// lastCommit paces the status, and refusal the search for events.
	lastCommit time.Time
	refusal    refusal
}

type entry struct {
	// version is the resourceVersion of the SolverRun that the entry was made from.
	version string
	row     v1alpha1.RunSummary
	// failure explains a failed row, and failedWith is the run's status.failedWith.
	failure    string
	failedWith string
}

type checkpoint struct {
	seed    int64
	value   float64
	outcome *search.Outcome
}

func newLedger(sweep string, task *sweep.Task) *ledger {
	l := &ledger{sweep: sweep, task: task}
	l.clear()
	return l
}

func (l *ledger) clear() {
	l.entries, l.finished, l.leader = map[int64]entry{}, l.task.NewSweep(sweep.BestScheduleOnly), nil
}

// bytes estimates the ledger's memory.
func (l *ledger) bytes() int {
	operations, options := taskSize(l.task)
	return 16<<10 + 200*operations + 16*options + 400*len(l.entries)
}

func (l *ledger) heavy() bool {
	return l.bytes() > heavyBytes
}

func taskSize(task *sweep.Task) (operations, options int) {
	for i := range task.Problem.Ops {
		options += len(task.Problem.Ops[i].Options)
	}
	return len(task.Problem.Ops), options
}

func (l *ledger) isFinished(seed int64) bool {
	phase := l.entries[seed].row.Phase
	return phase == v1alpha1.PhaseSucceeded || phase == v1alpha1.PhaseFailed
}

// enter records a run. It believes the run's phase and its reason for failing; all else comes from verified schedules.
func (l *ledger) enter(seed int64, run *v1alpha1.SolverRun) {
	status := &run.Status
	e := entry{version: run.ResourceVersion, row: v1alpha1.RunSummary{Seed: seed, Phase: status.Phase}}
	if status.Phase == "" {
		e.row.Phase = v1alpha1.PhasePending
	}
	outcome, err := store.Unpack(l.task, status.Outcome)
	if err == nil {
		e.row = l.task.Summary(seed, e.row.Phase, outcome)
	}
	fail := func(reason, failure string) {
		e.row.Phase, e.row.Reason, e.row.Replayable, e.failure = v1alpha1.PhaseFailed, reason, false, clip(failure, maxFailureBytes)
	}

	switch {
	case !status.Finished():
		// A checkpoint that does not verify is ignored, as the next pod will ignore it.
		if value := e.row.Value; value != nil && (l.leader == nil || *value <= l.leader.value) {
			l.leader = &checkpoint{seed, *value, bestOnly(outcome)}
		}
		l.entries[seed] = e
		return
	case status.Phase == v1alpha1.PhaseFailed:
		if err == nil {
			// Its checkpoint still counts. Unpack has verified it, which is all that Add could object to.
			_ = l.finished.Add(seed, v1alpha1.PhaseFailed, outcome)
		}
		fail(status.Reason, status.Message)
		e.failedWith = status.FailedWith
	case err != nil:
		fail(reasonInvalidResult, err.Error())
	default:
		if err := l.finished.Add(seed, v1alpha1.PhaseSucceeded, outcome); err != nil {
			fail("NoSchedule", err.Error())
		}
	}
	if l.leader != nil && l.leader.seed == seed {
		l.leader = nil
	}
	l.entries[seed] = e
}

// bestOnly drops the schedules that a status of an unfinished sweep has no use for.
func bestOnly(outcome *search.Outcome) *search.Outcome {
	best := outcome.Points[0]
	best.Schedules = append(best.Schedules[:0:0], best.Schedules[0])
	slim := *outcome
	slim.Points = []search.Point{best}
	return &slim
}

// readRuns brings the ledger up to date with the runs that exist.
func (p *pass) readRuns(ctx context.Context, children *children) error {
	l, settings := p.ledger, p.settingsHash()
	for seed, e := range l.entries {
		_, exists := children.runs[seed]
		if !exists || e.failedWith != "" && e.failedWith != settings {
			// What was merged cannot be taken out again.
			l.clear()
			break
		}
	}

	deadline := time.Now().Add(timeSlice)
	for seed := range p.seeds().all() {
		listed, exists := children.runs[seed]
		e, known := l.entries[seed]
		if !exists || e.version == listed.ResourceVersion {
			continue
		}
		// Only new entries count against the slice, or busy pods could keep a pass from ever ending.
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
		if l.isFinished(seed) {
			l.clear()
			return errYield
		}
		if err := p.retryIfSettingsChanged(ctx, run, settings); err != nil {
			return err
		}
		l.enter(seed, run)
	}
	return nil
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
