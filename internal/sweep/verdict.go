package sweep

import (
	"fmt"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// Verdict says what holds of a verified result, and how much of it was taken on trust.
func (r *Result) Verdict() string {
	t, p := r.Task, r.Task.Problem
	values := objective.Measure(p, r.Schedule)
	var text strings.Builder
	fmt.Fprintf(&text, "The schedule is valid: %s, makespan %s", counted(len(r.Schedule.Order), "operation"), Number(p.Units(values[objective.Makespan])))
	for _, o := range t.Objectives {
		if o != objective.Makespan {
			fmt.Fprintf(&text, ", %s %s", o, Number(o.Units(p, values[o])))
		}
	}
	text.WriteString(".")
	if past := t.replan; past != nil {
		started := int(past.Reported + past.AssumedDone + past.AssumedRunning)
		fmt.Fprintf(&text, " It was replanned at %s", p.Amount(p.Now))
		if p.Clock != nil {
			fmt.Fprintf(&text, ", %s", p.When(p.Now))
		}
		fmt.Fprintf(&text, ": %s that had started", counted(started, "operation"))
		if started == 1 {
			text.WriteString(" is taken on trust, as it ran")
		} else {
			text.WriteString(" are taken on trust, as they ran")
		}
		fmt.Fprintf(&text, " (%d reported, %d assumed).", past.Reported, past.AssumedDone+past.AssumedRunning)
	}
	others := 0
	for _, schedules := range r.Points {
		others += len(schedules)
	}
	if others > 1 {
		fmt.Fprintf(&text, " The %d schedules of the Pareto set are valid too.", others)
	}
	return text.String()
}

func counted(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", count, noun)
}
