package formattest

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// Sketch writes jobs in short, as "A due=9: cut(mill=6 saw=4) face(mill=2); B: ...".
func Sketch(instance v1alpha1.Instance) string {
	var jobs []string
	for _, job := range instance.Jobs {
		text := job.Name + instant(" release=", job.Release) + instant(" due=", job.Due) + instant(" deadline=", job.Deadline) + number(" weight=", job.Weight)
		if job.After != nil {
			text += " after=" + strings.Join(job.After, "+")
		}
		if job.Parallel {
			text += " parallel"
		}
		for _, key := range slices.Sorted(maps.Keys(job.Labels)) {
			text += " " + key + "=" + job.Labels[key]
		}
		text += ":"
		for _, op := range job.Operations {
			text += " " + sketchOperation(op)
		}
		jobs = append(jobs, text)
	}
	return strings.Join(jobs, "; ")
}

func sketchOperation(op v1alpha1.Operation) string {
	var ways []string
	for _, machine := range slices.Sorted(maps.Keys(op.Durations)) {
		ways = append(ways, machine+"="+input.FormatNumber(op.Durations[machine]))
	}
	for _, mode := range op.Modes {
		ways = append(ways, mode.Machine+"="+input.FormatNumber(mode.Duration)+needs("+", mode.Needs))
	}
	name := op.Name
	if op.Step != "" {
		name += "#" + op.Step
	}
	rules := number(" setup=", unlessZero(op.Setup)) + number(" lag=", unlessZero(op.Lag)) + number(" maxLag=", op.MaxLag) + number(" size=", op.Size) +
		needs(" needs=", op.Needs) + instant(" release=", op.Release) + number(" teardown=", unlessZero(op.Teardown)) +
		number(" transfer=", op.Transfer) + word(" holds=", string(op.HoldsMachine)) + word(" takes=", string(op.TakesMachine)) +
		materials(" consumes=", op.Consumes) + materials(" produces=", op.Produces) + word(" routes=", strings.Join(op.Routes, "+"))
	for _, earlier := range op.After {
		rules += " after=" + strings.Trim(earlier.Job+"."+earlier.Operation, ".")
	}
	if actual := op.Actual; actual != nil && actual.Started != nil {
		rules += " actual=no"
	} else if actual != nil {
		rules += " actual=" + actual.Machine + instant("@", actual.Start) + instant("-", actual.End) + number("+", actual.Remaining) +
			number("*", actual.DoneQuantity)
	}
	return name + "(" + strings.Join(ways, " ") + rules + ")" + op.Family
}

func needs(prefix string, list []v1alpha1.Need) (text string) {
	for _, need := range list {
		if text += prefix + need.Resource; need.Skill != "" {
			text += "?" + need.Skill
		}
		if need.Handover {
			text += "~"
		}
		if need.Amount != nil {
			text += fmt.Sprint("*", *need.Amount)
		}
		if prefix = "+"; need.During != "" {
			text += "/" + string(need.During)
		}
	}
	return text
}

func materials(prefix string, list []v1alpha1.MaterialAmount) (text string) {
	for _, entry := range list {
		text += prefix + entry.Material + "*" + input.FormatNumber(entry.Amount)
	}
	return text
}

func word(prefix, text string) string {
	if text == "" {
		return ""
	}
	return prefix + text
}

func instant(prefix string, i *v1alpha1.Instant) string {
	if i == nil {
		return ""
	}
	return prefix + cmp.Or(i.Date, fmt.Sprint(i.Number))
}

func number(prefix string, value *float64) string {
	if value == nil {
		return ""
	}
	return prefix + input.FormatNumber(*value)
}

func unlessZero(value float64) *float64 {
	if value == 0 {
		return nil
	}
	return &value
}
