package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/report/analysis"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// verdict says how far the makespan could fall, and what holds it up.
func (v *view) verdict() []string {
	makespan := "The makespan is " + v.quantity(objective.Makespan, v.value(objective.Makespan))
	sentences := []string{makespan + ". No schedule is shorter."}
	if bound, _ := v.bound(objective.Makespan); !v.optimal(objective.Makespan) {
		sentences = []string{
			fmt.Sprintf("%s, %s above the lower bound of %s.", makespan, percent(v.gap(objective.Makespan)), v.figure(objective.Makespan, bound)),
			"No schedule beats that bound, and perhaps none reaches it.",
		}
	}
	sentences = append(sentences, v.bottleneckVerdict())
	if first := v.objectives[0]; first != objective.Makespan {
		sentences = append(sentences, v.firstObjectiveVerdict(first))
	}
	return sentences
}

func (v *view) firstObjectiveVerdict(first objective.Objective) string {
	sentence := "The search minimised " + strings.ToLower(first.Label())
	if slices.Contains(v.objectives, objective.Makespan) {
		sentence += " first"
	} else {
		sentence += ", not the makespan"
	}
	sentence += ": it is " + v.quantity(first, v.value(first))
	if v.optimal(first) {
		sentence += ", which is optimal"
	} else if bound, known := v.bound(first); known {
		sentence += ", and its lower bound is " + v.figure(first, bound)
	}
	return sentence + "."
}

// bottleneckVerdict also says what decides the makespan, where the bottleneck has little part in that.
func (v *view) bottleneckVerdict() string {
	b := v.Loads().Bottleneck()
	if b == nil {
		return "There is no bottleneck: " + v.noBottleneck() + "." + v.longestPart()
	}
	sentence := fmt.Sprintf("The bottleneck is %s: it is %s.", v.poolTitle(b.Pool), v.strain(b))
	if critical := v.CriticalTime(b.Pool, v.path); critical > 0 {
		return sentence + " It has " + v.duration(critical) + " of the critical path."
	}
	return sentence + " It is not on the critical path." + v.longestPart()
}

// longestPart is a sentence on the critical path's largest share, with a space before it.
func (v *view) longestPart() string {
	for _, share := range v.Sum(v.path, analysis.ByMachine) {
		if share.Cause == analysis.Release {
			order := v.shortJobName(v.Problem.Ops[v.path[0].Op].Job)
			return " The release of " + order + " is the longest part of the critical path."
		}
		if share.Cause != analysis.OffShift {
			return " The longest part of the critical path is " +
				v.duration(share.Time) + " " + v.shareLabel(share, nil) + "."
		}
	}
	return ""
}

// Advice names the flag that would serve the due dates or weights of a plan whose objectives do not.
func Advice(plan Plan) []string {
	p, objectives := plan.Problem, plan.objectives()
	first := strings.ToLower(objectives[0].Label())
	late := slices.ContainsFunc(indexes(len(p.Jobs)), func(job int32) bool {
		return p.Jobs[job].Tardiness(p.Completion(job, plan.Schedule.End)) > 0
	})
	switch {
	case late && !slices.ContainsFunc(objectives, objective.Objective.UsesDueDates):
		return []string{fmt.Sprintf("this plan puts %s before due dates; --objectives %s puts due dates first", first, objective.WeightedTardiness)}
	case !hasDueDates(p) && !slices.ContainsFunc(objectives, objective.Objective.IsWeighted) &&
		slices.ContainsFunc(p.Jobs, func(job shop.Job) bool { return job.Weight != p.Jobs[0].Weight }):
		return []string{fmt.Sprintf("weights and priorities do not count in %s; --objectives %s puts the weightier orders first", first, objective.WeightedFlowTime)}
	}
	return nil
}

// notes are the status's warnings and the advice, each a sentence.
func (v *view) notes() []string {
	var notes []string
	for _, note := range slices.Concat(v.status.Warnings, Advice(Plan{Problem: v.Problem, Schedule: v.Schedule, Objectives: v.objectives})) {
		notes = append(notes, Printable(capitalised(note)))
	}
	return notes
}

// shareOf returns a part of a whole that may be 0.
func shareOf(part, whole shop.Time) float64 { return float64(part) / float64(max(whole, 1)) }
