package report

import (
	"maps"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/report/analysis"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// pageCauses is how many shares of the critical path the page lists.
const pageCauses = 7

// pageSchedule is one schedule of a page. Times are ticks.
type pageSchedule struct {
	Facts   []fact      `json:"facts"`
	Notes   []string    `json:"notes,omitempty"`
	Verdict []string    `json:"verdict"`
	Causes  []pageCause `json:"causes,omitempty"`
	// Queues are those of the machines, and then the rows of the operations that need none.
	Queues    []pageQueue    `json:"queues"`
	WorkLists []pageWorkList `json:"workLists"`
	// Moved holds for each moved operation its index, and its earlier machine or -1, start and length.
	Moved []int64 `json:"moved,omitempty"`
	// Slipped holds for each operation that has not moved and ends later its index, and its earlier end.
	Slipped []int64     `json:"slipped,omitempty"`
	States  []pageState `json:"states,omitempty"`
	// Handovers holds for each the operation, the instant, and the resources that give and take it.
	Handovers []int64     `json:"handovers,omitempty"`
	Stocks    []pageStock `json:"stocks,omitempty"`
	Load      *pageLoad   `json:"load,omitempty"`
	// Work is nil where it is the shop's.
	Work     *pageWork `json:"work,omitempty"`
	Critical []int32   `json:"critical"`
	// Reasons are by job, one a line, and empty for those on time.
	Reasons []string `json:"reasons"`
}

// pageState lists the operations that a replanning treated alike. Kind is done, running, frozen, new or moved.
type pageState struct {
	Kind       string  `json:"kind"`
	Label      string  `json:"label"`
	Operations []int32 `json:"operations"`
}

// pageCause is a share of the critical path.
type pageCause struct {
	Label string    `json:"label"`
	Time  shop.Time `json:"time"`
}

// pageQueue is one machine's part of a schedule, in flat lists of small numbers.
type pageQueue struct {
	// Turns holds for each operation its index, the time since the previous one's end, and its length.
	Turns []int64 `json:"turns,omitempty"`
	// Pauses holds for each operation that pauses its index, and the time paused.
	Pauses []int64 `json:"pauses,omitempty"`
	// Changeovers holds for each the operation that follows, the start, the length, and the working time.
	Changeovers []int64 `json:"changeovers,omitempty"`
	// Setups holds for each operation with a setup of its own its index, the setup's length, and the working time.
	Setups []int64 `json:"setups,omitempty"`
	// Held holds for each operation that keeps its machine longer than it runs its index, and when it takes the
	// machine, leaves it, and has torn it down.
	Held []int64 `json:"held,omitempty"`
	// Absences are the pauses for a person or a tool, as starts and ends in turn.
	Absences []shop.Time `json:"absences,omitempty"`
	pageUse
}

// pageWorkList is one resource's part of a schedule.
type pageWorkList struct {
	// Holds has for each the operation, the start, the length, the amount and the purpose.
	Holds []int64 `json:"holds,omitempty"`
	// Load has, for a crew, each instant at which its load changes, the amount taken, and the amount there.
	Load []int64 `json:"load,omitempty"`
	pageUse
}

type pageUse struct {
	// Use holds work, setup, idle, downtime, off shift and held time.
	Use  [6]shop.Time `json:"use"`
	Busy float64      `json:"busy"`
}

func newPageUse(use analysis.Use) pageUse {
	return pageUse{[6]shop.Time{use.Work, use.Setup, use.Idle, use.Downtime, use.OffShift, use.Held}, use.Busy()}
}

func (v *view) pageSchedule(layout pageLayout) pageSchedule {
	objectives := v.objectiveFacts()
	data := pageSchedule{
		Facts: slices.Concat(v.lateFacts(), v.replanFacts(), objectives[:1], v.boundFacts(), objectives[1:], []fact{v.bottleneckFact()}),
		Notes: v.notes(), Verdict: v.verdict(), Critical: v.critical, WorkLists: []pageWorkList{},
		States: v.pageStates(), Handovers: v.pageHandovers(layout), Load: v.pageLoad(),
	}
	byJob := v.Sum(v.path, analysis.ByJob)
	rest := v.Makespan()
	for _, share := range first(v.Sum(v.path, analysis.ByMachine), pageCauses) {
		data.Causes, rest = append(data.Causes, pageCause{v.shareLabel(share, byJob), share.Time}), rest-share.Time
	}
	if rest > 0 {
		data.Causes = append(data.Causes, pageCause{"all else", rest})
	}
	rowOf := map[int32]int64{shop.None: -1}
	for row, machine := range layout.machines {
		data.Queues, rowOf[machine] = append(data.Queues, v.pageQueue(v.Queues[machine], v.Use(machine))), int64(row)
	}
	for _, row := range v.machinelessRows() {
		data.Queues = append(data.Queues, v.pageQueue(row, analysis.Use{}))
	}
	for _, resource := range layout.resources {
		data.WorkLists = append(data.WorkLists, v.pageWorkList(resource))
	}
	for _, op := range v.moved() {
		was := &v.Problem.Baseline[op]
		data.Moved = append(data.Moved, int64(op), rowOf[was.Machine], was.Start, max(0, was.End-was.Start))
	}
	for _, op := range v.slipped() {
		data.Slipped = append(data.Slipped, int64(op), v.Problem.Baseline[op].PlannedEnd)
	}
	for _, material := range layout.materials {
		data.Stocks = append(data.Stocks, v.pageStock(material))
	}
	for _, reasons := range v.allReasons() {
		data.Reasons = append(data.Reasons, strings.Join(reasons, "\n"))
	}
	return data
}

func (v *view) pageStates() []pageState {
	var states []pageState
	for op := range int32(len(v.Problem.Baseline)) {
		label := v.state(op)
		if label == "" {
			continue
		}
		i := slices.IndexFunc(states, func(state pageState) bool { return state.Label == label })
		if i < 0 {
			kind := label[strings.LastIndex(label, " ")+1:]
			if v.Problem.Ops[op].Resumed {
				kind = "moved"
			}
			i, states = len(states), append(states, pageState{Kind: kind, Label: label})
		}
		states[i].Operations = append(states[i].Operations, op)
	}
	return states
}

func (v *view) pageHandovers(layout pageLayout) []int64 {
	rowOf := make([]int64, len(layout.resources))
	for row, resource := range layout.resources {
		rowOf[resource] = int64(row)
	}
	var flat []int64
	for _, op := range slices.Sorted(maps.Keys(v.Schedule.Handovers)) {
		for _, h := range v.Handovers(op) {
			flat = append(flat, int64(op), h.At, rowOf[h.From], rowOf[h.To])
		}
	}
	return flat
}

func (v *view) pageQueue(ops []int32, use analysis.Use) pageQueue {
	queue := pageQueue{pageUse: newPageUse(use)}
	var free shop.Time
	for _, op := range ops {
		span := v.Span(op)
		queue.Turns, free = append(queue.Turns, int64(op), span.Start-free, span.End-span.Start), span.End
		setup, work := v.Active(op)
		if pause := span.End - span.Start - setup - work; pause > 0 {
			queue.Pauses = append(queue.Pauses, int64(op), pause)
			queue.Absences = append(queue.Absences, flatten(v.Absences(op))...)
		}
		if setup > 0 {
			queue.Setups = append(queue.Setups, int64(op), v.SetupEnd(op)-span.Start, setup)
		}
		if held, freed := v.Held(op), v.Freed(op); held.Start < span.Start || freed > span.End {
			queue.Held = append(queue.Held, int64(op), held.Start, held.End, freed)
		}
		if work := v.Changeover(op); work > 0 {
			changeover := v.ChangeoverSpan(op)
			queue.Changeovers = append(queue.Changeovers, int64(op), changeover.Start, changeover.End-changeover.Start, work)
		}
	}
	return queue
}

func (v *view) pageWorkList(resource int32) pageWorkList {
	list := pageWorkList{pageUse: newPageUse(v.ResourceUse(resource))}
	for _, bar := range v.resourceBars(resource) {
		list.Holds = append(list.Holds,
			int64(bar.Op), bar.Start, bar.End-bar.Start, int64(bar.Amount), int64(bar.Purpose))
	}
	if v.Problem.Resources[resource].Capacity == 1 {
		return list
	}
	for level := range v.Levels(resource) {
		list.Load = append(list.Load, level.From, int64(level.Taken), int64(level.There))
	}
	return list
}
