package sweep

import (
	"context"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/search"
)

// cooperatingSpec is a flexible shop that a few weak generations come nowhere near solving.
func cooperatingSpec(seeds, rounds int32, objectives ...v1alpha1.Objective) v1alpha1.ScheduleProblemSpec {
	const jobs, machines = 12, 6
	random := rand.New(rand.NewPCG(1, 2))
	var text strings.Builder
	fmt.Fprintf(&text, "%d %d 2\n", jobs, machines)
	for range jobs {
		fmt.Fprint(&text, machines)
		for _, m := range random.Perm(machines) {
			fmt.Fprintf(&text, " 2 %d %d %d %d", m+1, 1+random.IntN(90), (m+1)%machines+1, 1+random.IntN(90))
		}
		text.WriteByte('\n')
	}
	return v1alpha1.ScheduleProblemSpec{
		Instance:  v1alpha1.Instance{Text: text.String()},
		Algorithm: v1alpha1.Algorithm{Memetic: &v1alpha1.MemeticParameters{Population: 2, TabuMoves: 20}},
		Seeds:     &seeds, Rounds: &rounds, Objectives: objectives, Stop: v1alpha1.Stop{Iterations: new(int64(4))},
	}
}

func solveLocally(ctx context.Context, t *testing.T, spec v1alpha1.ScheduleProblemSpec, threads int) *Result {
	t.Helper()
	result, err := NewLocal(taskOf(t, compile.Input{Spec: spec}), &spec).Run(ctx, threads, time.Now())
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestRoundsReplayOnAnyNumberOfThreads(t *testing.T) {
	spec := cooperatingSpec(3, 3)
	one, many := solveLocally(t.Context(), t, spec, 1), solveLocally(t.Context(), t, spec, 4)
	if !one.Schedule.Equal(many.Schedule) || !reflect.DeepEqual(one.Status.ParetoSet, many.Status.ParetoSet) {
		t.Errorf("one thread gives %+v, and four give %+v", one.Status.ParetoSet, many.Status.ParetoSet)
	}
	status := one.Status
	if *status.Rounds != (v1alpha1.RoundCounts{Current: 3, Total: 3}) || !status.Seeds.Cooperating || status.Seeds.Succeeded != 3 {
		t.Errorf("the status has the rounds %+v and the seeds %+v", status.Rounds, status.Seeds)
	}
	for _, run := range status.Runs {
		if run.Iterations != 4 || !run.Replayable {
			t.Errorf("a seed's rounds add up to %+v", run)
		}
	}
	falls := slices.IsSortedFunc(status.History, func(a, b v1alpha1.Improvement) int { return int(b.Value - a.Value) })
	if !falls || status.History[len(status.History)-1].Value != *status.BestMakespan {
		t.Errorf("the history is %v, and the best is %v", status.History, *status.BestMakespan)
	}
}

func TestEverySeedBeginsWithAllThatTheRoundBeforeFound(t *testing.T) {
	spec := cooperatingSpec(3, 4, v1alpha1.ObjectiveTotalFlowTime, v1alpha1.ObjectiveTotalWorkload)
	task := taskOf(t, compile.Input{Spec: spec})
	var outcomes []search.Outcome
	for seed := range int64(3) {
		outcomes = append(outcomes, task.NewRun(seed+1, RunOptions{Round: 1}).Solve(t.Context()))
	}
	joinOf := func(members ...int) *search.Outcome {
		join := task.NewJoin(1, nil)
		for _, member := range members {
			if err := join.Add(int64(member+1), &outcomes[member]); err != nil {
				t.Fatal(err)
			}
		}
		return join.Next()
	}
	joined := joinOf(0, 1, 2)
	if err := task.Verify(joined); err != nil || !joined.Replayable || !reflect.DeepEqual(joined, joinOf(2, 0, 1)) {
		t.Errorf("the join is unsound, or depends on the order of the seeds (%v)", err)
	}
	if joinOf(0, 2).Replayable {
		t.Error("a round that lost a seed claims to replay")
	}

	begun := task.NewRun(1, RunOptions{Round: 2, Joined: joined, Resume: &outcomes[0]}).Snapshot()
	for member := range outcomes {
		for _, found := range outcomes[member].Points {
			covers := func(p search.Point) bool { return search.Covers(task.Front, &p.Values, &found.Values) }
			if !slices.ContainsFunc(begun.Points, covers) {
				t.Errorf("seed 1 begins without the point %v of seed %d", found.Values, member+1)
			}
		}
	}
}

func TestRoundsShareTheTimeLimit(t *testing.T) {
	spec := cooperatingSpec(2, 4)
	spec.Stop = v1alpha1.Stop{TimeLimit: &metav1.Duration{Duration: 42 * time.Second}}
	task := taskOf(t, compile.Input{Spec: spec})
	// The seed was on time, was interrupted within the round, or missed a round.
	for used, want := range map[int]int{20: 10, 26: 4, 5: 10} {
		options := RunOptions{Round: 3, Spent: 2 * time.Second, Resume: &search.Outcome{Elapsed: time.Duration(used) * time.Second}}
		if got := task.roundBudget(&options).TimeLimit; got != time.Duration(want)*time.Second {
			t.Errorf("after %d s, the third round gets %v", used, got)
		}
	}
}

func TestRoundsEndEarly(t *testing.T) {
	spec := cooperatingSpec(3, 4)
	spec.Stop.Target = new(1e6)
	if status := solveLocally(t.Context(), t, spec, 1).Status; status.Rounds.Current != 1 || status.Seeds.Succeeded != 3 {
		t.Errorf("with the target met, the rounds are %+v and the seeds %+v", status.Rounds, status.Seeds)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if result := solveLocally(ctx, t, cooperatingSpec(3, 4), 1); result.Status.Rounds.Current != 1 || result.Schedule == nil {
		t.Errorf("an interrupted sweep ends in round %d", result.Status.Rounds.Current)
	}
}

func TestSeedsAreWorkOnlyWhereTheyCooperate(t *testing.T) {
	hashOf := func(spec v1alpha1.ScheduleProblemSpec) string { return taskOf(t, compile.Input{Spec: spec}).Hash }
	plain := cooperatingSpec(5, 1)
	plain.Rounds = nil
	if hashOf(cooperatingSpec(2, 1)) != hashOf(plain) {
		t.Error("one round is other work than none")
	}
	if two := hashOf(cooperatingSpec(2, 2)); two == hashOf(cooperatingSpec(3, 2)) || two == hashOf(cooperatingSpec(2, 3)) {
		t.Error("other seeds or rounds are the same work")
	}
}

func TestRoundsThatAreRefused(t *testing.T) {
	published := cooperatingSpec(2, 2)
	published.Algorithm = v1alpha1.Algorithm{Name: v1alpha1.AlgorithmEGA}
	for want, spec := range map[string]v1alpha1.ScheduleProblemSpec{
		"0 is not between":        cooperatingSpec(2, 0),
		"need as many iterations": cooperatingSpec(2, 5),
		"up to 1000 seeds":        cooperatingSpec(1001, 2),
		"published method":        published,
	} {
		if err := Validate(&spec); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestJoinedPlanThatBeatsEverySeedIsTheResult(t *testing.T) {
	task := taskOf(t, compile.Input{Spec: cooperatingSpec(2, 2)})
	weak, merged := randomOutcome(task, 2, 3), task.NewSweep(EverySchedule)
	if err := merged.Add(2, v1alpha1.PhaseSucceeded, weak); err != nil {
		t.Fatal(err)
	}
	strong := task.NewRun(1, RunOptions{}).Solve(t.Context())
	merged.AddJoined(&search.Outcome{Points: strong.Points[:1]})
	result := merged.Result(2)
	status, best := result.Status, *result.Status.BestMakespan
	if !result.Schedule.Equal(strong.Points[0].Schedules[0]) || *status.BestSeed != 2 || *status.Runs[0].Value <= best ||
		*status.ParetoSet[0].Objectives.Makespan != best || status.History[len(status.History)-1].Value != best {
		t.Errorf("the status is %+v", status)
	}
}
