package sweep

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

// MaxPoints bounds the Pareto set of a result or an outcome that is read.
const MaxPoints = 1000

// ErrWrongResult marks a result that breaks a rule of its instance, or claims what its schedules do not bear out.
var ErrWrongResult = errors.New("the result is wrong")

// maxFaults is how many broken rules of a schedule are listed.
const maxFaults = 20

// Check verifies all that a result claims against the input, and returns it with its schedules.
// The claimed status may be rows alone.
func Check(in compile.Input, claimed *v1alpha1.ScheduleProblemStatus) (*Result, error) {
	if len(claimed.Minimised) > 0 {
		in.Spec.Objectives, in.Spec.Lexicographic = claimed.Minimised, claimed.Lexicographic
	}
	if claimed.TimeZone != nil {
		in.Zone = claimed.TimeZone
	}
	knowsEarlier := len(in.Earlier) > 0
	switch {
	case claimed.ReplannedAt != nil && (in.Spec.Replan == nil || !knowsEarlier):
		in.Spec.Replan = &v1alpha1.Replan{Now: *claimed.ReplannedAt}
	case claimed.FormatVersion > 0 && !knowsEarlier:
		in.Spec.Replan = nil
	}
	takePresentFrom(&in.Spec, claimed)
	task, err := newTask(&in.Spec)
	if err != nil {
		return nil, err
	}
	instance, notes, err := in.Resolve(compile.Limits{})
	if err != nil {
		return nil, err
	}
	startAsResultDid(&in, instance, claimed)
	claimed = new(*claimed)
	claimed.Schedule, task.Notes = compile.RestoreRows(instance, claimed.Schedule), notes
	// A replanned result without `replan` was made by the rules of the first release.
	in.OnTrust = in.OnTrust || !knowsEarlier || claimed.FormatVersion > 0 && claimed.Replan == nil
	if !knowsEarlier && in.Spec.Replan != nil {
		if in.Earlier = earlierPlanOf(claimed); claimed.Replan != nil {
			in.Machines, task.claimedPast = claimed.Replan.Machines, claimed.Replan
		}
	}
	if in.Spec.Replan != nil && in.OnTrust {
		instance = compile.WithPiecesAsPlanned(instance, claimed.Schedule)
	}
	if err := task.compile(instance, &in, instantsOf(claimed)); err != nil {
		return nil, err
	}

	result, err := task.check(claimed, knowsEarlier)
	if err == nil && knowsEarlier {
		err = task.checkFrozen(in.Spec.Replan, result.Schedule)
	}
	if claimed.InstanceHash != "" && claimed.InstanceHash != task.InstanceHash {
		other := fmt.Sprintf("it was made for another instance (hash %.12s, and this one has %.12s)", claimed.InstanceHash, task.InstanceHash)
		if err == nil {
			err = fmt.Errorf("%s, though its schedule fits this one", other)
		} else {
			err = fmt.Errorf("%s: %w", other, err)
		}
	}
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrWrongResult, err)
	}
	return result, nil
}

// instantsOf returns the times of a result that are not whole, for which the problem's ticks must be fine enough.
func instantsOf(status *v1alpha1.ScheduleProblemStatus) []float64 {
	var instants []float64
	note := func(times ...float64) {
		for _, instant := range times {
			if instant != math.Trunc(instant) {
				instants = append(instants, instant)
			}
		}
	}
	add := func(rows []v1alpha1.ScheduledOperation) {
		for i := range rows {
			note(rows[i].Start, rows[i].End)
			for _, handover := range rows[i].Handovers {
				note(handover.At)
			}
			if changeover := rows[i].Changeover; changeover != nil {
				note(changeover.Start, changeover.End)
			}
		}
	}
	add(status.Schedule)
	for i := range status.ParetoSet {
		for _, rows := range schedulesOf(&status.ParetoSet[i]) {
			add(rows)
		}
	}
	return instants
}

func schedulesOf(point *v1alpha1.ParetoPoint) [][]v1alpha1.ScheduledOperation {
	var all [][]v1alpha1.ScheduledOperation
	if len(point.Schedule) > 0 {
		all = append(all, point.Schedule)
	}
	for _, alternative := range point.Alternatives {
		all = append(all, alternative.Schedule)
	}
	return all
}

var allObjectives = []objective.Objective{
	objective.Makespan, objective.WeightedTardiness, objective.TotalFlowTime, objective.TotalSetupTime, objective.TotalWorkload, objective.MaxWorkload,
}

func (t *Task) check(claimed *v1alpha1.ScheduleProblemStatus, knowsEarlier bool) (*Result, error) {
	reader := newRowReader(t.Problem)
	read := func(rows []v1alpha1.ScheduledOperation, claims *v1alpha1.ObjectiveValues, in []objective.Objective) (*shop.Schedule, error) {
		s, err := reader.schedule(rows)
		if err != nil {
			return nil, err
		}
		if err := listFaults(verify.Check(t.Problem, s, maxFaults)); err != nil {
			return nil, err
		}
		values := objective.Measure(t.Problem, s)
		return s, t.checkValues(claims, &values, in)
	}

	r := &Result{Task: t, Status: *claimed}
	r.Status.Schedule, r.Status.ParetoSet = nil, slices.Clone(claimed.ParetoSet)
	var err error
	if r.Schedule, err = read(claimed.Schedule, claimed.Objectives, allObjectives); err != nil {
		return nil, err
	}
	if err := t.checkClaims(claimed, r.Schedule, knowsEarlier); err != nil {
		return nil, err
	}
	t.describe(&r.Status, r.Schedule)
	if !knowsEarlier {
		r.Status.MovedOperations = claimed.MovedOperations
	}
	if claimed.FormatVersion == 0 {
		r.Status.ReplannedAt, r.Status.Replan, r.Status.Warnings = t.replannedAt, t.replan, t.Warnings
	}

	r.Points = make([][]*shop.Schedule, len(claimed.ParetoSet))
	for i := range r.Status.ParetoSet {
		point := &r.Status.ParetoSet[i]
		for k, rows := range schedulesOf(point) {
			objectives, place := allObjectives, fmt.Sprintf("Pareto point %d", i+1)
			if k > 0 {
				objectives, place = t.Front, fmt.Sprintf("alternative %d of %s", k, place)
			}
			s, err := read(rows, &point.Objectives, objectives)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", place, err)
			}
			r.Points[i] = append(r.Points[i], s)
		}
		point.Schedule, point.Alternatives = nil, nil
	}
	return r, checkFront(claimed.ParetoSet)
}

// listFaults returns one error for all the broken rules, or nil.
func listFaults(report verify.Report) error {
	if len(report.Faults) <= 1 {
		return errors.Join(report.Faults...)
	}
	count := strconv.Itoa(len(report.Faults))
	if report.More {
		count = "more than " + count
	}
	var list strings.Builder
	for _, fault := range report.Faults {
		list.WriteString("\n  " + fault.Error())
	}
	return fmt.Errorf("it breaks %s rules:%s", count, &list)
}

// checkValues compares the values that are claimed in some objectives with a schedule's.
func (t *Task) checkValues(claimed *v1alpha1.ObjectiveValues, values *objective.Values, objectives []objective.Objective) error {
	if claimed == nil {
		return nil
	}
	for _, o := range objectives {
		if claim := claimed.Of(v1alpha1.Objective(o.String())); claim != nil && !sameValue(*claim, o.Units(t.Problem, values[o])) {
			return t.wrongValue(o, *claim, values[o])
		}
	}
	return nil
}

// sameValue forgives the rounding of a result that another program has summed in floats.
func sameValue(a, b float64) bool {
	return math.Abs(a-b) <= 1e-14*math.Abs(b)
}

func (t *Task) checkClaims(claimed *v1alpha1.ScheduleProblemStatus, s *shop.Schedule, knowsEarlier bool) error {
	p, first := t.Problem, t.Objectives[0]
	values := objective.Measure(p, s)
	if err := t.checkValues(&v1alpha1.ObjectiveValues{Makespan: claimed.BestMakespan}, &values, allObjectives); err != nil {
		return err
	}
	if makespan := p.Units(values[objective.Makespan]); claimed.LowerBound != nil && *claimed.LowerBound > makespan {
		return fmt.Errorf("claims a lower bound of %s, but the schedule has makespan %s", Number(*claimed.LowerBound), Number(makespan))
	}
	if bound := claimed.ObjectiveBound; bound != nil && *bound > t.units(values[first]) {
		return fmt.Errorf("claims a bound of %s, but the schedule has %s %s", Number(*bound), first, Number(t.units(values[first])))
	}
	// Another version may know a proof that this one lacks, and so may a run that had the earlier plan.
	sameProofs := claimed.SolverVersion == Version() && (knowsEarlier || !t.mayHideLimits(claimed.Replan))
	if claimed.Optimal && values[first] > t.Bounds[first] && sameProofs {
		return fmt.Errorf("claims to be optimal, but %s %s is above the lower bound of %s",
			first, Number(t.units(values[first])), Number(t.units(t.Bounds[first])))
	}
	if claimed.MovedOperations == nil || !knowsEarlier && claimed.Replan == nil {
		return nil
	}
	// A result does not show the operations that a change of route took out of the earlier plan.
	claim, moved, mayHide := int(*claimed.MovedOperations), p.Moved(s), !knowsEarlier && s.Routes != nil
	if claim < moved || claim > moved && !mayHide {
		return fmt.Errorf("claims to move %d operations, but moves %d", claim, moved)
	}
	return nil
}

// mayHideLimits reports whether a replanning, which may be nil, can have had limits that its rows do not show.
func (t *Task) mayHideLimits(replan *v1alpha1.ReplanStatus) bool {
	if replan == nil {
		return false
	}
	// Pieces done hold back a transfer, and rule out routes.
	countsPieces := replan.Reported > 0 && t.Problem.Features().Has(shop.Transfers|shop.Routes)
	return countsPieces || replan.Pinned > 0 || replan.LiftedWaits > 0 || len(replan.Machines) > 0
}

func checkFront(points []v1alpha1.ParetoPoint) error {
	if len(points) > MaxPoints {
		return fmt.Errorf("its Pareto set has %d points, and the limit is %d", len(points), MaxPoints)
	}
	for i := range points {
		for k := range points {
			if i != k && claimsNoWorse(&points[i].Objectives, &points[k].Objectives) {
				return fmt.Errorf("point %d of its Pareto set is in nothing better than point %d", k+1, i+1)
			}
		}
	}
	return nil
}

func claimsNoWorse(v, w *v1alpha1.ObjectiveValues) bool {
	for o := range objective.Count {
		name := v1alpha1.Objective(o.String())
		if a, b := v.Of(name), w.Of(name); a != nil && b != nil && *a > *b {
			return false
		}
	}
	return true
}
