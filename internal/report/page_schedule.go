package report

import (
	"strings"

	"github.com/jobshop-operator/jobshop/internal/report/analysis"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// pageCauses is how many shares of the critical path the page lists.
const pageCauses = 7

// pageSchedule is one schedule of a page. Times are ticks.
type pageSchedule struct {
	Facts    []fact      `json:"facts"`
	Verdict  []string    `json:"verdict"`
	Causes   []pageCause `json:"causes,omitempty"`
	Queues   []pageQueue `json:"queues"`
	Critical []int32     `json:"critical"`
	// Reasons are by job, one a line, and empty for those on time.
	Reasons []string `json:"reasons"`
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
	// Setups holds for each setup the operation that follows, the start, the length, and the working time.
	Setups []int64 `json:"setups,omitempty"`
	// Use holds work, setup, idle, downtime and off shift.
	Use  [5]shop.Time `json:"use"`
	Busy float64      `json:"busy"`
}

func (v *view) pageSchedule() pageSchedule {
	data := pageSchedule{Facts: v.scheduleFacts(), Verdict: v.verdict(), Critical: v.critical}
	byJob := v.Sum(v.path, analysis.ByJob)
	rest := v.Makespan()
	for _, share := range first(v.Sum(v.path, analysis.ByMachine), pageCauses) {
		data.Causes, rest = append(data.Causes, pageCause{v.shareLabel(share, byJob), share.Time}), rest-share.Time
	}
	if rest > 0 {
		data.Causes = append(data.Causes, pageCause{"all else", rest})
	}
	for machine := range int32(len(v.Queues)) {
		data.Queues = append(data.Queues, v.pageQueue(machine))
	}
	for job := range int32(len(v.Problem.Jobs)) {
		data.Reasons = append(data.Reasons, strings.Join(v.reasons(job), "\n"))
	}
	return data
}

func (v *view) pageQueue(machine int32) pageQueue {
	use := v.Use(machine)
	queue := pageQueue{Use: [5]shop.Time{use.Work, use.Setup, use.Idle, use.Downtime, use.OffShift}, Busy: use.Busy()}
	var free shop.Time
	for _, op := range v.Queues[machine] {
		span := v.Span(op)
		queue.Turns, free = append(queue.Turns, int64(op), span.Start-free, span.End-span.Start), span.End
		if pause := span.End - span.Start - v.Work(op); pause > 0 {
			queue.Pauses = append(queue.Pauses, int64(op), pause)
		}
		if work := v.Setup(op); work > 0 {
			setup := v.SetupSpan(op)
			queue.Setups = append(queue.Setups, int64(op), setup.Start, setup.End-setup.Start, work)
		}
	}
	return queue
}
