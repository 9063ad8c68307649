package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// fact is a headline figure. The summary, the workbook and the page show the same ones.
type fact struct {
	Label string `json:"label"`
	Value string `json:"value"`
	Note  string `json:"note"`
}

// scheduleFacts describe the schedule on show.
func (v *view) scheduleFacts() []fact {
	var facts []fact
	for _, o := range v.objectives {
		facts = append(facts, v.objectiveFact(o))
	}
	if !slices.Contains(v.objectives, objective.Makespan) {
		facts = append(facts, v.objectiveFact(objective.Makespan))
	}
	if v.gap() > 0 && slices.Contains(v.objectives, objective.Makespan) {
		facts = append(facts, fact{"Lower bound", number(v.lowerBound), "the makespan is " + percent(v.gap()) + " above it"})
	}
	if v.hasDueDates() {
		late, note := v.LateJobs(), "every due date is met"
		if len(late) > 0 {
			note = fmt.Sprintf("worst: %s, by %s", shorten(v.jobName(late[0]), nameWidth), v.duration(v.Tardiness(late[0])))
		}
		facts = append(facts, fact{"Late orders", fmt.Sprintf("%d of %d", len(late), len(v.Problem.Jobs)), note})
	}
	machine, _ := v.Bottleneck(v.path)
	facts = append(facts, fact{"Bottleneck", shorten(v.machineName(machine), nameWidth), "busy " + percent(v.Use(machine).Busy()) + " of its working time"})
	if v.Problem.Baseline != nil {
		facts = append(facts, fact{"Moved operations", strconv.Itoa(v.Problem.Moved(v.Schedule)), "against the earlier plan"})
	} else if moved := v.status.MovedOperations; moved != nil {
		facts = append(facts, fact{"Moved operations", strconv.Itoa(int(*moved)), "in the best schedule, against the earlier plan"})
	}
	return facts
}

func (v *view) objectiveFact(o objective.Objective) fact {
	var notes []string
	if unit := v.unit(); unit != "" {
		notes = append(notes, unit)
	}
	if v.optimal(o) {
		notes = append(notes, "optimal")
	}
	if o == objective.Makespan && v.Problem.Clock != nil {
		notes = append(notes, "ends "+v.Problem.When(v.Makespan()))
	}
	return fact{o.Label(), number(v.value(o)), strings.Join(notes, ", ")}
}

// searchFacts describe the seeds, as far as the status does.
func (v *view) searchFacts() []fact {
	var facts []fact
	status := v.status
	if seeds := status.Seeds; seeds != nil && seeds.Total > 1 {
		var notes []string
		if seeds.Succeeded < seeds.Total {
			notes = append(notes, fmt.Sprintf("%d succeeded", seeds.Succeeded))
		}
		if seeds.Failed > 0 {
			notes = append(notes, fmt.Sprintf("%d failed", seeds.Failed))
		}
		if seeds.Running > 0 {
			notes = append(notes, fmt.Sprintf("%d running", seeds.Running))
		}
		if s := status.Statistics; s != nil && seeds.Succeeded > 1 {
			notes = append(notes, fmt.Sprintf("best %s (%s), mean %s, worst %s", number(s.Best), count(int(s.Hits), "hit"), number(math.Round(s.Mean*100)/100), number(s.Worst)))
		}
		facts = append(facts, fact{"Seeds", strconv.Itoa(int(seeds.Total)), strings.Join(notes, ", ")})
	}
	if status.BestSeed != nil {
		best := fact{Label: "Best seed", Value: strconv.FormatInt(*status.BestSeed, 10)}
		if run := v.bestRun(); run != nil {
			best.Note = fmt.Sprintf("%s in %.1f s", count(int(run.Iterations), "iteration"), run.Seconds)
			if run.Reason != "" {
				best.Note += " (" + Printable(run.Reason) + ")"
			}
		}
		facts = append(facts, best)
	}
	return facts
}
