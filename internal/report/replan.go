package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// progress is what a replanning took an operation for.
type progress int

const (
	notStarted progress = iota
	assumedDone
	assumedRunning
	reportedDone
	reportedRunning
	progressCount
)

var progressLabels = [progressCount]string{
	assumedDone: "assumed done", assumedRunning: "assumed running", reportedDone: "reported done", reportedRunning: "reported running",
}

func (v *view) progress(op int32) progress {
	o, running := &v.Problem.Ops[op], v.Schedule.End[op] > v.Problem.Now
	switch {
	case !o.Started:
		return notStarted
	case o.Reported && running:
		return reportedRunning
	case o.Reported:
		return reportedDone
	case running:
		return assumedRunning
	}
	return assumedDone
}

// hasEarlierPlan is false for a plan that continues from reported work alone.
func (v *view) hasEarlierPlan() bool {
	for op := range v.Problem.Baseline {
		if v.Problem.Baseline[op].Planned() && !v.Problem.Ops[op].Reported {
			return true
		}
	}
	return v.Problem.Baseline != nil && v.status.MovedOperations != nil
}

// moved returns the operations that the earlier plan had elsewhere, by their start.
func (v *view) moved() []int32 {
	if v.Problem.Baseline == nil {
		return nil
	}
	return slices.DeleteFunc(v.Schedule.ByStart(), func(op int32) bool { return !v.Problem.IsMoved(v.Schedule, op) })
}

// slipped returns the operations that have not moved, and yet end later than the earlier plan said, by their start.
func (v *view) slipped() []int32 {
	if v.Problem.Baseline == nil {
		return nil
	}
	return slices.DeleteFunc(v.Schedule.ByStart(), func(op int32) bool {
		planned := v.Problem.Baseline[op].PlannedEnd
		return planned == 0 || planned >= v.Schedule.End[op] || v.Problem.IsMoved(v.Schedule, op)
	})
}

// earlierEnd returns when the earlier plan had a job end, or Never.
func (v *view) earlierEnd(job int32) shop.Time {
	var end shop.Time
	for op := v.whole.Jobs[job].First; v.replansEarlier && op <= v.whole.Jobs[job].Last; op++ {
		end = max(end, v.whole.Baseline[op].PlannedEnd)
	}
	return cmp.Or(end, shop.Never)
}

// state says in a word or two what a replanning did with an operation, unless it left it as it was.
func (v *view) state(op int32) string {
	switch p := v.Problem; {
	case p.Ops[op].Started:
		return progressLabels[v.progress(op)]
	case p.Ops[op].Resumed:
		return "resumed"
	case !v.replansEarlier:
		return ""
	case !p.Baseline[op].Planned():
		return "new"
	case p.IsMoved(v.Schedule, op):
		return "moved"
	case p.Ops[op].Frozen:
		return "frozen"
	}
	return ""
}

// replannedAt returns the present of a replanning.
func (v *view) replannedAt() (shop.Time, bool) {
	if v.Problem.Baseline == nil && v.status.Replan != nil {
		return v.Problem.Ticks(v.status.Replan.Now)
	}
	return v.Problem.Now, v.Problem.Baseline != nil
}

const replannedLabel = "Replanned at"

func (v *view) replanFacts() []fact {
	var facts []fact
	if now, replanned := v.replannedAt(); replanned {
		facts = append(facts, fact{replannedLabel, v.Problem.When(now), ""})
	}
	if v.Problem.Baseline != nil {
		facts = append(facts, v.startedFact())
	}
	if v.replansEarlier {
		note := "against the earlier plan"
		if replan := v.status.Replan; replan != nil && replan.Frozen > 0 {
			note += fmt.Sprintf("; %d frozen", replan.Frozen)
		}
		if slipped := len(v.slipped()); slipped > 0 {
			note += fmt.Sprintf("; %d more in place but ending later", slipped)
		}
		facts = append(facts, fact{"Moved operations", strconv.Itoa(v.movedCount), note})
	} else if moved := v.status.MovedOperations; moved != nil {
		facts = append(facts, fact{"Moved operations", strconv.Itoa(int(*moved)), "in the best schedule, against the earlier plan"})
	}
	return facts
}

func (v *view) startedFact() fact {
	var counts [progressCount]int
	for op := range int32(len(v.Problem.Ops)) {
		counts[v.progress(op)]++
	}
	var notes []string
	for kind := assumedDone; kind < progressCount; kind++ {
		if counts[kind] > 0 {
			notes = append(notes, fmt.Sprintf("%d %s", counts[kind], progressLabels[kind]))
		}
	}
	if notes == nil {
		notes = []string{"nothing is assumed done"}
	}
	return fact{"Already started", strconv.Itoa(len(v.Problem.Ops) - counts[notStarted]), strings.Join(notes, ", ")}
}

// place words a machine and a start.
func (w wording) place(machine int32, start shop.Time) string {
	if machine == shop.None {
		return w.problem.When(start)
	}
	return shorten(w.machineName(machine), nameWidth) + " at " + w.problem.When(start)
}
