package sweep

import (
	"cmp"
	"time"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
)

// Continue makes the input replan from an earlier result. It keeps that result's objectives unless the spec names some.
func Continue(in *compile.Input, earlier *v1alpha1.ScheduleProblemStatus) {
	in.Earlier, in.Machines = earlier.Schedule, nil
	in.EarlierMadeAt, in.Zone = time.Time{}, earlier.TimeZone
	if earlier.MadeAt != nil {
		in.EarlierMadeAt = earlier.MadeAt.Time
	}
	if earlier.Replan != nil {
		in.Machines = earlier.Replan.Machines
	}
	keepObjectives(&in.Spec, earlier)
}

// StartFrom makes the input's search begin at a result. It keeps that result's objectives unless the spec names some.
func StartFrom(in *compile.Input, start *v1alpha1.ScheduleProblemStatus) {
	in.StartFrom, in.Zone = start.Schedule, cmp.Or(in.Zone, start.TimeZone)
	keepObjectives(&in.Spec, start)
}

func keepObjectives(spec *v1alpha1.ScheduleProblemSpec, result *v1alpha1.ScheduleProblemStatus) {
	if len(spec.Objectives) == 0 {
		spec.Objectives, spec.Lexicographic = result.Minimised, spec.Lexicographic || result.Lexicographic
	}
}

// PresentOf returns a replanning at the present of a result, which is time 0 unless that was replanned.
func PresentOf(result *v1alpha1.ScheduleProblemStatus) *v1alpha1.Replan {
	if result.ReplannedAt == nil {
		return &v1alpha1.Replan{}
	}
	return &v1alpha1.Replan{Now: *result.ReplannedAt}
}

// UnreportedValues lists what replan.unreported may be.
func UnreportedValues() []v1alpha1.Unreported {
	return []v1alpha1.Unreported{v1alpha1.UnreportedAsPlanned, v1alpha1.UnreportedNotStarted}
}

// StartByNow moves time 0 to the present day in an input that would start later, on its first due date, and returns a
// note that says so. It changes nothing that the input shares. A fault of the input is left for Prepare to name.
func StartByNow(in *compile.Input, limits compile.Limits) (notes []string) {
	replan, given := in.Spec.Replan, &in.Spec.Instance
	if replan == nil || replan.Now.Date == "" || len(given.Jobs) == 0 && given.Clock != nil && given.Clock.Start != "" {
		return nil
	}
	instance, _, err := in.Resolve(limits)
	if err != nil {
		return nil
	}
	clock := compile.StartBy(instance, replan.Now)
	if clock == nil {
		return nil
	}
	given.Clock = clock
	return []string{
		"the orders have only due dates, so the plan starts on the day of now, " + clock.Start + ", " +
			"and not on the first of them",
	}
}

// SetMadeAt records when a result was made, where some of its waiting work was to start before then.
func (r *Result) SetMadeAt(instant time.Time) {
	p := r.Task.Problem
	if p.Clock == nil {
		return
	}
	for _, op := range r.Schedule.Order {
		if !p.Ops[op].Started && p.Date(r.Schedule.Start[op]).Before(instant) {
			r.Status.MadeAt = new(metav1.NewTime(instant.Truncate(time.Second)))
			return
		}
	}
}

// AtPresent returns the replanning with `now: latest` replaced by the first whole minute from an instant on.
// Any other replanning, and nil, come back as they are.
func AtPresent(replan *v1alpha1.Replan, present time.Time) *v1alpha1.Replan {
	if replan == nil || replan.Now.Date != v1alpha1.NowLatest {
		return replan
	}
	resolved := *replan
	minute := present.Truncate(time.Second).Add(time.Minute - time.Second).Truncate(time.Minute)
	// A Z would draw the warning that is meant for dates which a YAML tool has rewritten.
	resolved.Now = v1alpha1.Instant{Date: minute.UTC().Format("2006-01-02T15:04:05-07:00")}
	return &resolved
}

// Vanished counts the earlier plan's unfinished operations, and those of them that the instance no longer has.
func (t *Task) Vanished() (vanished, unfinished int32) {
	if t.replan == nil {
		return 0, 0
	}
	return t.replan.Vanished, t.replan.Unfinished
}

// describePast sets what the status says of a replanning.
func (t *Task) describePast(in *compile.Input, findings *compile.Findings) {
	p := t.Problem
	if p.Baseline == nil {
		return
	}
	t.replannedAt = &v1alpha1.Instant{Number: p.Units(p.Now)}
	if replan := in.Spec.Replan; replan != nil {
		t.replannedAt, t.hasEarlierPlan = new(replan.Now), len(in.Earlier) > 0
	}
	t.replan = &v1alpha1.ReplanStatus{
		Now: p.Units(p.Now), NowTime: t.date(p.Now), Pinned: findings.PinnedRows, Machines: findings.Machines,
		Unfinished: findings.Unfinished, Vanished: findings.Vanished,
	}
	if replan := in.Spec.Replan; replan != nil {
		t.replan.Unreported = replan.Unreported
	}
	for op := range int32(len(p.Ops)) {
		switch t.state(op) {
		case v1alpha1.StateDone, v1alpha1.StateRunning:
			t.replan.Reported++
		case v1alpha1.StateAssumedDone:
			t.replan.AssumedDone++
		case v1alpha1.StateAssumedRunning:
			t.replan.AssumedRunning++
		}
	}
}

// state says what a replanning made of an operation.
func (t *Task) state(op int32) v1alpha1.OperationState {
	o, was := &t.Problem.Ops[op], &t.Problem.Baseline[op]
	ended := was.End <= t.Problem.Now
	switch {
	case o.Reported && ended:
		return v1alpha1.StateDone
	case o.Reported:
		return v1alpha1.StateRunning
	case o.Started && ended:
		return v1alpha1.StateAssumedDone
	case o.Started:
		return v1alpha1.StateAssumedRunning
	case o.Resumed:
		return v1alpha1.StateResumed
	case !was.Planned() && t.hasEarlierPlan:
		return v1alpha1.StateNew
	}
	return ""
}

// takePresentFrom gives a spec the present at which a result was replanned, and what that assumed, where it has none.
func takePresentFrom(spec *v1alpha1.ScheduleProblemSpec, result *v1alpha1.ScheduleProblemStatus) {
	if spec.Replan == nil {
		return
	}
	spec.Replan = new(*spec.Replan)
	if spec.Replan.Now.Date == v1alpha1.NowLatest && result.ReplannedAt != nil {
		spec.Replan.Now = *result.ReplannedAt
	}
	if result.Replan != nil {
		spec.Replan.Unreported = cmp.Or(spec.Replan.Unreported, result.Replan.Unreported)
	}
}

// startAsResultDid is StartByNow, unless the result was made for the instance as it is.
func startAsResultDid(in *compile.Input, instance *v1alpha1.Instance, result *v1alpha1.ScheduleProblemStatus) {
	if in.Spec.Replan == nil {
		return
	}
	clock := compile.StartBy(instance, in.Spec.Replan.Now)
	if clock == nil {
		return
	}
	if hash, _ := compile.HashInstance(instance); hash != result.InstanceHash {
		instance.Clock = clock
	}
}

// earlierPlanOf returns the earlier plan as far as a replanned result tells it. What had started is where that plan had
// it.
func earlierPlanOf(result *v1alpha1.ScheduleProblemStatus) []v1alpha1.ScheduledOperation {
	rows := make([]v1alpha1.ScheduledOperation, 0, len(result.Schedule))
	for _, row := range result.Schedule {
		row.Actual, row.Pinned, row.Edited = nil, nil, false
		if was := row.MovedFrom; was != nil {
			row.Machine, row.Start, row.End, row.StartTime, row.EndTime = was.Machine, was.Start, was.End, "", ""
			row.Actual = &v1alpha1.Actual{Started: new(false)}
		}
		if row.State != v1alpha1.StateNew {
			rows = append(rows, row)
		}
	}
	return rows
}
