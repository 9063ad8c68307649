package controllers

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/store"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

// Each round of cooperating seeds has Jobs of its own, so that no pod holds a place while it waits for another.

const (
	purposeJoined = "joined"
	// maxJoinedBytes is far more than the largest Pareto set takes, so that a replay thins nothing that a cluster keeps.
	maxJoinedBytes = 32 << 20
	// joinedShops is how many shops of the largest size a join may hold at once.
	joinedShops = 10
	// largeJoinOperations is the size from which joins take turns.
	largeJoinOperations = 100_000
)

// checkJoinFits refuses a sweep whose join, which holds a schedule of each seed, could exhaust the manager's memory.
func (p *pass) checkJoinFits(task *sweep.Task) error {
	operations := len(task.Problem.Ops)
	most := joinedShops * p.MaxOperations / operations
	if !task.Cooperates() || p.seeds().count <= most {
		return nil
	}
	return invalidError{fmt.Errorf("spec.seeds: this cluster lets %d seeds cooperate on %d operations; "+
		"give fewer seeds more CPUs each, or remove spec.rounds", most, operations)}
}

// roundName identifies the present round and what it begins from. It is empty for independent seeds.
func (p *pass) roundName() string {
	current := p.status.Sweep
	if current.Round == 0 {
		return ""
	}
	return strconv.Itoa(int(current.Round)) + "-" + digest(current.Joined)
}

func (p *pass) markRound(metadata *metav1.ObjectMeta) {
	if round := p.roundName(); round != "" {
		metadata.Annotations[roundAnnotation] = round
	}
}

// needsPod reports whether a seed has work left in the present round.
func (p *pass) needsPod(seed int64) bool {
	return !p.records.isFinished(seed) && !p.awaitsNextRound(p.records.bySeed[seed].finishedRound)
}

// runNeedsPod is needsPod for a run that may be newer than its record.
func (p *pass) runNeedsPod(run *v1alpha1.SolverRun) bool {
	return !run.Status.Finished() && !p.awaitsNextRound(run.Status.FinishedRound)
}

func (p *pass) awaitsNextRound(finishedRound int32) bool {
	round := p.status.Sweep.Round
	return round > 0 && finishedRound >= round && int(round) < p.records.task.Rounds()
}

func (p *pass) seedsLeftInRound() (count int) {
	for seed := range p.seeds().all() {
		if p.needsPod(seed) {
			count++
		}
	}
	return count
}

// loadRound gives the records what the present round began from.
func (p *pass) loadRound(ctx context.Context) error {
	r, current := p.records, p.status.Sweep
	if !r.task.Cooperates() {
		return nil
	}
	current.Round = max(1, current.Round)
	if slices.Equal(r.joinedFrom, current.Joined) && p.areCached(ctx, current.Joined) {
		return nil
	}
	r.joined, r.joinedFrom = nil, nil
	if len(current.Joined) == 0 {
		return nil
	}
	data, err := store.Read(ctx, p.configMap, current.Joined)
	if lost(err) {
		// No pod can start without it, and the runs hold nearly all that it did.
		return p.beginRound(ctx, current.Round)
	}
	if err != nil {
		return err
	}
	if r.joined, err = store.Unpack(r.task, data); err != nil {
		return fmt.Errorf("round %d: %w", current.Round, err)
	}
	r.joinedFrom = current.Joined
	return nil
}

// beginRound stores the join of the runs and then the status, so that no pod starts for a round that it does not name.
func (p *pass) beginRound(ctx context.Context, round int32) error {
	r, current := p.records, p.status.Sweep
	join, err := p.joinRuns(ctx)
	if err != nil {
		return err
	}
	joined := join.Next()
	if round == current.Round {
		joined.Replayable = false
	}
	data, err := store.Pack(r.task, joined, maxJoinedBytes)
	if err != nil {
		return err
	}
	names, err := p.storeData(ctx, current.ID, purposeJoined, data, nil)
	if err != nil {
		return err
	}
	current.Round, current.Joined = round, names
	r.joined, r.joinedFrom = joined, names
	if err := p.showProgress(ctx, &children{}); err != nil {
		return err
	}
	if err := p.commit(ctx); err != nil {
		return err
	}
	return errYield
}

// joinRuns reads the runs again, since the records keep no schedule of each. It leaves out those that failed, and
// those whose outcome does not verify.
func (p *pass) joinRuns(ctx context.Context) (*sweep.Join, error) {
	r := p.records
	if p.seeds().count*len(r.task.Problem.Ops) > largeJoinOperations {
		if err := p.lockLarge(); err != nil {
			return nil, err
		}
	}
	join := r.task.NewJoin(int(p.status.Sweep.Round), r.joined)
	for seed := range p.seeds().all() {
		run := &v1alpha1.SolverRun{}
		err := p.live.Get(ctx, p.key(p.status.Sweep.RunName(seed)), run)
		if apierrors.IsNotFound(err) || run.Status.Phase == v1alpha1.PhaseFailed {
			continue
		}
		if err != nil {
			return nil, fmt.Errorf("reading the run of seed %d: %w", seed, err)
		}
		if outcome, err := store.Unpack(r.task, run.Status.Outcome); err == nil {
			// Unpack has verified it, which is all that Add could object to.
			_ = join.Add(seed, outcome)
		}
	}
	return join, nil
}

// addLastJoin completes the result of cooperating seeds. A restored plan stays as the shop knows it.
func (p *pass) addLastJoin(ctx context.Context, merged *sweep.Sweep) error {
	if !p.records.task.Cooperates() || p.status.Sweep.EndedBy == v1alpha1.ReasonRestored {
		return nil
	}
	join, err := p.joinRuns(ctx)
	if err != nil {
		return err
	}
	merged.AddJoined(join.Last())
	return nil
}
