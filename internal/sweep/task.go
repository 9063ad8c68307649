// Package sweep is the one path from a spec to a status, for the command, the solver pods and the controller.
// Prepare turns an Input into a Task, a Run searches one seed of it, and a Sweep merges the runs.
package sweep

import (
	"cmp"
	"fmt"
	"math"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/bound"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// Task is a spec that is ready to solve. It is read-only, so runs share it.
type Task struct {
	Problem *shop.Problem
	// Objectives are the requested ones. There is at least one.
	Objectives []objective.Objective
	Bounds     objective.Values
	// InstanceHash identifies the instance, whatever format it was written in.
	InstanceHash string
	// Hash identifies the work of each seed: the instance, algorithm, objectives, stop rule and the present of a replanning.
	Hash string
	// Notes say what the reader of a text or file assumed or left out.
	Notes []string
	// Warnings name what is probably not as its author meant. The status has them too.
	Warnings []string
	// Lexicographic minimises the objectives in their order, in place of a Pareto set.
	Lexicographic bool
	// Front holds the objectives of the Pareto set.
	Front []objective.Objective

	algorithm     search.Algorithm
	algorithmName v1alpha1.AlgorithmName
	stop          search.Stop
	justInTime    bool
	cooperation   cooperation
	// replan and replannedAt are nil for a problem without a past.
	replan         *v1alpha1.ReplanStatus
	replannedAt    *v1alpha1.Instant
	hasEarlierPlan bool
	// claimedPast is what a result says of its replanning, where it is verified without the earlier plan.
	claimedPast *v1alpha1.ReplanStatus
	// With a frozen window, frozenBounds are those at which a search may stop, and firstSchedule keeps its pins.
	frozenBounds  *objective.Values
	firstSchedule *shop.Schedule
	given         givenPlans
}

// Prepare validates the input, compiles it and bounds its objectives. Every error is a fault of the input, and names
// its place. The task keeps no reference to the instance, which takes several times the memory of the problem.
func Prepare(in compile.Input, limits compile.Limits) (*Task, error) {
	t, err := newTask(&in.Spec)
	if err != nil {
		return nil, err
	}
	instance, notes, err := in.Resolve(limits)
	if err != nil {
		return nil, err
	}
	t.Notes = notes
	if err := t.compile(instance, &in, nil); err != nil {
		return nil, err
	}
	if in.KeepsOrder {
		if err := t.keepOrder(); err != nil {
			return nil, err
		}
		return t, nil
	}
	t.freeze(in.Spec.Replan)
	t.chooseStarts()
	if restricted, ok := t.algorithm.(search.Restricted); ok {
		if err := restricted.Supports().Check(t.Problem, t.Objectives); err != nil {
			return nil, fmt.Errorf("the algorithm %s %w; choose %s, the default", t.algorithmName, err, v1alpha1.AlgorithmMemetic)
		}
	}
	return t, nil
}

// compile completes a new task. The instants are further times that its ticks must hold.
func (t *Task) compile(instance *v1alpha1.Instance, in *compile.Input, instants []float64) (err error) {
	options := compile.Options{Instants: instants, Zone: in.Zone, StartFrom: in.StartFrom, Findings: &compile.Findings{}}
	if replan := in.Spec.Replan; replan != nil {
		options.Replan = &compile.Replan{
			Rows: in.Earlier, Machines: in.Machines, OnTrust: in.OnTrust,
			MadeAt: in.EarlierMadeAt, Unreported: replan.Unreported, KeepsOrder: in.KeepsOrder,
			Now: replan.Now, FrozenFor: replan.FrozenFor, MoveCost: replan.MoveCost, Objective: t.Objectives[0],
		}
	}
	if t.Problem, err = compile.Compile(instance, options); err != nil {
		return err
	}
	t.Warnings = options.Findings.Warnings
	t.describePast(in, options.Findings)
	t.given = givenPlans{earlier: options.Findings.Earlier, start: options.Findings.Start}
	t.liftLapsedWaits()
	if t.InstanceHash, err = compile.HashInstance(compile.WithPiecesLeft(instance)); err != nil {
		return fmt.Errorf("spec.instance: %w", err)
	}
	if t.Hash, err = t.hashWork(instance, &in.Spec); err != nil {
		return fmt.Errorf("spec: %w", err)
	}
	if target := in.Spec.Stop.Target; target != nil {
		t.stop.Target = new(t.ticksWithin(*target))
	}
	t.Bounds = bound.Lower(t.Problem, t.Objectives...)
	return nil
}

// Validate checks all of a spec but its instance, by the rules that the API server applies in a cluster.
func Validate(spec *v1alpha1.ScheduleProblemSpec) error {
	_, err := newTask(spec)
	return err
}

func newTask(spec *v1alpha1.ScheduleProblemSpec) (*Task, error) {
	if err := cmp.Or(validateSweep(spec), validateRounds(spec)); err != nil {
		return nil, err
	}
	t := &Task{algorithmName: cmp.Or(spec.Algorithm.Name, v1alpha1.AlgorithmMemetic), justInTime: spec.JustInTime}
	t.cooperation = cooperationOf(spec)
	var err error
	if t.Objectives, err = parseObjectives(spec.Objectives); err != nil {
		return nil, err
	}
	t.Front, t.Lexicographic = search.FrontObjectives(t.Objectives), spec.Lexicographic
	if t.algorithm, err = newAlgorithm(spec.Algorithm); err != nil {
		return nil, err
	}
	if limit := spec.Stop.TimeLimit; limit != nil {
		t.stop.TimeLimit = limit.Duration
	}
	if limit := spec.Stop.Iterations; limit != nil {
		t.stop.Iterations = *limit
	}
	return t, nil
}

// Ranking returns the order of preference among the task's schedules.
func (t *Task) Ranking() *search.Ranking {
	return new(search.NewRanking(t.Problem, t.Objectives, t.Lexicographic))
}

// ticksWithin returns the greatest value of the first objective that is at most the given number of units.
func (t *Task) ticksWithin(units float64) int64 {
	ticks := int64(min(math.Round(units*float64(t.Objectives[0].Scale(t.Problem))), float64(shop.Never)))
	if t.units(ticks) > units {
		ticks--
	}
	return ticks
}

// units converts a value of the first objective to the user's unit.
func (t *Task) units(value int64) float64 {
	return t.Objectives[0].Units(t.Problem, value)
}

func (t *Task) objectiveNames() []v1alpha1.Objective {
	names := make([]v1alpha1.Objective, len(t.Objectives))
	for i, o := range t.Objectives {
		names[i] = v1alpha1.Objective(o.String())
	}
	return names
}
