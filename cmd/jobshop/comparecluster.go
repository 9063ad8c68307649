package main

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/util/validation"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/cluster"
	"github.com/jobshop-operator/jobshop/internal/compare"
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

const (
	experimentPods = 20
	// assumedSeedTime stands in for the time of a seed under an iteration limit.
	assumedSeedTime = time.Second
)

// experimentFlags say how compare uses a cluster.
type experimentFlags struct {
	flags       flagGroup
	kube        kubeFlags
	enabled     bool
	name, queue string
	parallelism int
	remove      bool
}

func (f *experimentFlags) register(cmd *cobra.Command) {
	flags := newFlagGroup("In a cluster")
	flags.BoolVar(&f.enabled, "cluster", false, "run the experiment in a cluster")
	flags.StringVar(&f.name, "name", "", "the experiment's `name` (default one that follows from its files, algorithms and budget)")
	flags.IntVar(&f.parallelism, "parallelism", experimentPods, "the `number` of pods that may run at once, in all")
	flags.StringVar(&f.queue, "queue", "", "the `name` of the Kueue queue that admits the pods")
	flags.Var(&f.kube.timeout, "timeout", "wait no longer than this, such as 2h")
	flags.BoolVar(&f.remove, "delete", false, "remove the named experiment from the cluster")
	flags.addTo(cmd)
	// kubectl's flag of that name chooses a cluster of the kubeconfig, which --context does too.
	flags.AddFlagSet(f.kube.registerConnection(cmd, "").FlagSet)
	f.flags = flags
}

func (f *experimentFlags) check() error {
	given := f.flags.firstGiven()
	switch {
	case !f.enabled && given != "" && given != "cluster":
		return usageError(fmt.Errorf("--%s needs --cluster", given))
	case f.parallelism < 1:
		return usageError(fmt.Errorf("--parallelism: %d is less than 1", f.parallelism))
	case f.name != "" && validation.IsDNS1123Label(f.name) != nil:
		return usageError(fmt.Errorf("--name: %q is not up to 63 small letters, digits and dashes", f.name))
	case f.remove && f.name == "":
		return usageError(errors.New("--delete needs the experiment's --name"))
	}
	return nil
}

func (f *experimentFlags) delete(ctx context.Context) error {
	client, err := f.kube.connect("")
	if err != nil {
		return err
	}
	deleted, err := client.DeleteExperiment(ctx, f.name)
	if err != nil {
		return err
	}
	if deleted == 0 {
		return fmt.Errorf("this namespace has no experiment %s", f.name)
	}
	_, err = fmt.Printf("experiment %s deleted; its problems: %d\n", f.name, deleted)
	return err
}

// comparedProblem is one algorithm on one file.
type comparedProblem struct {
	file *problemFile
	spec v1alpha1.ScheduleProblemSpec
	task *sweep.Task
}

// submission names the problem after its work, so that no other experiment of this name overwrites its results.
func (f *experimentFlags) submission(name string, p *comparedProblem) cluster.Submission {
	labels := map[string]string{}
	if queue := cmp.Or(f.queue, p.file.problem.Labels[v1alpha1.QueueLabel]); queue != "" {
		labels[v1alpha1.QueueLabel] = queue
	}
	name = strings.Join([]string{name, nameAfter(p.file.problem.Name), string(p.spec.Algorithm.Name), p.task.Hash[:10]}, "-")
	problem := &v1alpha1.ScheduleProblem{ObjectMeta: metav1.ObjectMeta{Name: name, Labels: labels}, Spec: p.spec}
	submission := cluster.Submission{Problem: problem, File: p.file.entry}
	if p.file.selfContained != nil {
		submission.File = p.file.selfContained
	}
	return submission
}

func (f *experimentFlags) describe(problems []comparedProblem) *cluster.Experiment {
	e := &cluster.Experiment{Name: f.name, Parallelism: f.parallelism}
	if e.Name == "" {
		var work []byte
		for i := range problems {
			work = append(work, problems[i].task.Hash...)
		}
		digest := sha256.Sum256(work)
		e.Name = fmt.Sprintf("compare-%x", digest[:3])
	}
	for i := range problems {
		e.Problems = append(e.Problems, f.submission(e.Name, &problems[i]))
		e.SeedTime = max(e.SeedTime, problems[i].task.Budget().TimeLimit)
	}
	if e.SeedTime == 0 && !f.flags.Changed("parallelism") {
		e.SeedTime = assumedSeedTime
	}
	return e
}

// run solves the problems, which are in the order of the experiment's instances and then of its algorithms.
func (f *experimentFlags) run(ctx context.Context, experiment *compare.Experiment, problems []comparedProblem, quiet bool) (*compare.Comparison, error) {
	client, err := f.kube.connect("")
	if err != nil {
		return nil, err
	}
	e := f.describe(problems)
	tracker := &experimentTracker{
		experiment: experiment, submitted: e.Problems, quiet: quiet, bar: newProgress(quiet), finished: make([]int, len(problems)),
	}
	e.Show, e.Take, e.Done = tracker.show, tracker.take, tracker.done
	if !quiet {
		tell(fmt.Sprintf("Experiment %[1]s has %[2]d runs, in up to %[3]d pods at a time. "+
			"`jobshop compare --cluster --name %[1]s --delete` removes it.", e.Name, len(problems)*experiment.Seeds, e.Parallelism))
	}

	waiting, stop := f.kube.withTimeout(ctx)
	defer stop()
	err = client.RunExperiment(waiting, e)
	tracker.bar.clear()
	const goesOn = "what has been submitted goes on in the cluster, and the same command picks the experiment up again"
	switch {
	case err == nil:
	case ctx.Err() != nil:
		return nil, exitError{errors.New("interrupted; " + goesOn), exitInterrupted}
	case waiting.Err() != nil:
		return nil, errors.New("timed out; " + goesOn)
	default:
		return nil, withExitCode(err)
	}
	comparison, err := experiment.Comparison()
	if err != nil {
		return nil, exitError{err, exitNoSchedule}
	}
	return comparison, nil
}

// experimentTracker takes in what a cluster reports of an experiment, and shows it.
type experimentTracker struct {
	experiment *compare.Experiment
	submitted  []cluster.Submission
	quiet      bool
	bar        *progress

	mutex sync.Mutex
	// finished counts the seeds of each problem, and holdUps are the reasons that have been told.
	finished []int
	holdUps  []string
}

func (t *experimentTracker) show(problem int, state cluster.State) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if state.Status != nil && state.Status.Seeds != nil {
		t.finished[problem] = int(state.Status.Seeds.Succeeded + state.Status.Seeds.Failed)
	}
	if !t.quiet && cluster.IsHoldUp(state.Reason) && !slices.Contains(t.holdUps, state.Reason) {
		t.holdUps = append(t.holdUps, state.Reason)
		t.bar.clear()
		tell(fmt.Sprintf("%s: %s: %s", t.submitted[problem].Problem.Name, state.Reason, state.Message))
	}
	t.bar.show(t.progress())
}

func (t *experimentTracker) progress() (share float64, line string) {
	finished, total := 0, len(t.finished)*t.experiment.Seeds
	for _, seeds := range t.finished {
		finished += seeds
	}
	return shareOf(int64(finished), int64(total)), fmt.Sprintf("runs %d/%d", finished, total)
}

func (t *experimentTracker) take(problem int, task *sweep.Task, seed int64, outcome *search.Outcome) {
	algorithms := len(t.experiment.Algorithms)
	t.experiment.Record(problem/algorithms, problem%algorithms, compare.RunOf(task, seed, outcome))
}

// done tells of lost seeds even when quiet, since they change the tables.
func (t *experimentTracker) done(problem int, lost []cluster.LostSeed) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.finished[problem] = t.experiment.Seeds
	name := t.submitted[problem].Problem.Name
	if len(lost) > 0 {
		t.bar.clear()
		tell(fmt.Sprintf("Note: %s has lost %d of its seeds, which count for no algorithm on that file; seed %d: %s",
			name, len(lost), lost[0].Seed, lost[0].Cause))
	}
	share, line := t.progress()
	if t.bar == nil && !t.quiet {
		tell(line + ": " + name + " has ended")
	}
	t.bar.show(share, line)
}
