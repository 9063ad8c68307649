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
	return slices.Concat(v.objectiveFacts(), v.boundFacts(), v.lateFacts(), []fact{v.bottleneckFact()}, v.replanFacts())
}

func (v *view) objectiveFacts() []fact {
	var facts []fact
	for _, o := range v.objectives {
		facts = append(facts, v.objectiveFact(o))
	}
	if !slices.Contains(v.objectives, objective.Makespan) {
		facts = append(facts, v.objectiveFact(objective.Makespan))
	}
	return facts
}

func (v *view) objectiveFact(o objective.Objective) fact {
	var notes []string
	value := v.value(o)
	if unit := v.unit(); unit != "" && o.IsTime() && !v.inDays {
		if long := v.inWords(o, value); value*v.Problem.Clock.Unit.Hours() >= longHours && long != number(value)+" d" && long != number(value)+" h" {
			unit += " (" + long + ")"
		}
		notes = append(notes, unit)
	}
	if o == objective.LateJobs && value != float64(len(v.LateJobs())) {
		notes = append(notes, "by weight")
	}
	if v.optimal(o) {
		notes = append(notes, "optimal")
	}
	if o == objective.Makespan && v.Problem.Clock != nil {
		notes = append(notes, "ends "+v.Problem.When(v.Makespan()))
	}
	return fact{o.Label(), v.figure(o, value), strings.Join(notes, ", ")}
}

// longHours is the time from which a figure in the user's unit is also given in days or hours.
const longHours = 48

// boundFacts give the bounds that are not reached: of the first objective, and of the makespan if that was asked for.
func (v *view) boundFacts() []fact {
	var facts []fact
	for i, o := range v.objectives {
		bound, known := v.bound(o)
		if !known || v.optimal(o) {
			continue
		}
		label, name := "Lower bound", strings.ToLower(o.Label())
		if i > 0 {
			label = o.Label() + " bound"
		}
		note := "on " + name
		// A bound on tardiness may be a hundredth of the value, which says little of either.
		if gap := v.gap(o); gap > 0 && (gap <= 1 || o == objective.Makespan) {
			note = "the " + name + " is " + percent(gap) + " above it"
		}
		facts = append(facts, fact{label, v.figure(o, bound), note})
	}
	return facts
}

func (v *view) lateFacts() []fact {
	if !hasDueDates(v.Problem) {
		return nil
	}
	late, note := v.LateJobs(), "every due date is met"
	if len(late) > 0 {
		note = fmt.Sprintf("worst: %s, by %s", shorten(v.jobName(late[0]), nameWidth), v.elapsed(v.Tardiness(late[0])))
	}
	return []fact{{"Late orders", fmt.Sprintf("%d of %d", len(late), len(v.Problem.Jobs)), note}}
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
		if rounds := status.Rounds; rounds != nil {
			notes = append(notes,
				fmt.Sprintf("cooperating, so not independent; round %d of %d", rounds.Current, rounds.Total))
		} else if s := status.Statistics; s != nil && seeds.Succeeded > 1 {
			first := v.objectives[0]
			notes = append(notes, fmt.Sprintf("best %s (%s), mean %s, worst %s",
				v.figure(first, s.Best), count(int(s.Hits), "hit"), v.figure(first, math.Round(s.Mean*100)/100), v.figure(first, s.Worst)))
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
