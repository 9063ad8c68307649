package sweep

import (
	"time"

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
	if len(in.Spec.Objectives) == 0 {
		in.Spec.Objectives, in.Spec.Lexicographic = earlier.Minimised, in.Spec.Lexicographic || earlier.Lexicographic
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
	case !was.Planned() && t.hasEarlierPlan:
		return v1alpha1.StateNew
	}
	return ""
}

// earlierPlanOf returns the earlier plan as far as a replanned result tells it. What had started is where that plan had it.
func earlierPlanOf(result *v1alpha1.ScheduleProblemStatus) []v1alpha1.ScheduledOperation {
	rows := make([]v1alpha1.ScheduledOperation, 0, len(result.Schedule))
	for _, row := range result.Schedule {
		if row.Actual, row.Pinned = nil, nil; row.MovedFrom != nil {
			was := row.MovedFrom
			row.Machine, row.Start, row.End, row.StartTime, row.EndTime = was.Machine, was.Start, was.End, "", ""
			row.Actual = &v1alpha1.Actual{Started: new(false)}
		}
		if row.State != v1alpha1.StateNew {
			rows = append(rows, row)
		}
	}
	return rows
}
