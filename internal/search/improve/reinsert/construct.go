package reinsert

import (
	"github.com/jobshop-operator/jobshop/internal/search/decode"
	"github.com/jobshop-operator/jobshop/internal/search/timetable"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// priority weighs what makes an operation go early in a first list.
type priority struct {
	// lead is the time allowed for each unit of the work that follows an operation, in quarters.
	lead int64
	// brevity is the time by which a job is put back for each unit of its work per weight, in quarters.
	brevity int64
}

// priorities range from job by job to operation by operation, and from earliest due date to weighted shortest work.
var priorities = []priority{{4, 0}, {8, 16}, {0, 0}, {16, 64}, {0, 256}, {16, 0}, {8, 1024}, {32, 256}}

const (
	// constructionPlacements bounds the work of the first task, which compares priorities.
	constructionPlacements = 50_000
	// priorityNoise is the most by which a job is put back at random in a later task, in multiples of its work.
	priorityNoise = 2
)

// construct makes a first solution: the best of several priorities for the first task, and a noisy one for the others.
func (a *annealer) construct() {
	t := a.task
	if a.Baseline != nil && t.Index%2 == 0 {
		a.followPlan(unlimited)
		if t.Index > 0 || a.pricesMoves {
			return
		}
	}
	if t.Index > 0 {
		a.tryPriority(priorities[t.RNG.IntN(len(priorities))], priorityNoise, unlimited)
		return
	}
	for i, rule := range priorities {
		if a.best != nil && (t.Expired() || i*len(a.Ops) > constructionPlacements) {
			return
		}
		a.tryPriority(rule, 0, unlimited)
	}
}

func (a *annealer) tryPriority(rule priority, noise int64, limit float64) {
	aim := a.task.Goal.Objective
	var lastDue shop.Time
	for _, due := range a.due {
		if due < shop.Never {
			lastDue = max(lastDue, due)
		}
	}
	for j := range a.Jobs {
		job := &a.Jobs[j]
		work := a.work(job.First) + a.tail[job.First]
		target := a.Ops[job.First].Earliest + a.fullTail[job.First] - a.fullTail[job.Last]
		if aim.UsesDueDates() {
			target = max(target, min(a.due[j], lastDue+work))
		} else if aim.IsMax() {
			target = a.Ops[job.First].Earliest - a.fullTail[job.Last]
		}
		if !aim.IsMax() {
			target += int64(min(float64(shop.MaxTime), float64(work)*float64(rule.brevity*a.meanWeight)/float64(4*max(1, a.weight[j]))))
		}
		if a.deadline[j] < shop.Never {
			// Jobs with hard limits choose their times before all others.
			target = a.deadline[j] - 4*shop.MaxTime
		}
		target += int64(a.task.RNG.Float64() * float64(noise*work))
		for op := job.First; op <= job.Last; op++ {
			a.keys[op] = target - (a.work(op)+a.tail[op])*rule.lead/4
			a.builder.Requests[op] = a.freeRequest()
		}
	}
	a.tryList(a.listByKeys(), limit)
}

func (a *annealer) freeRequest() timetable.Request {
	request := timetable.Any
	if a.keepsOrders {
		request.Insertion = timetable.Last
	}
	return request
}

// followPlan keeps the earlier plan's order, options and resources, and starts nothing earlier than it did. New
// operations come last, and so fill its gaps.
func (a *annealer) followPlan(limit float64) {
	for op := range int32(len(a.Ops)) {
		a.keys[op], a.builder.Requests[op] = shop.Never, a.plannedRequest(op)
		if a.Baseline[op].Planned() {
			a.keys[op] = a.Baseline[op].Start
		}
	}
	a.tryList(a.listByKeys(), limit)
}

func (a *annealer) plannedRequest(op int32) timetable.Request {
	request := timetable.Any
	if request.Option, request.Resources = a.plannedOption(op); request.Option != shop.None {
		request.NotBefore = a.Baseline[op].Start
		// Where it cannot start on time, it has moved anyway and may as well look around.
		request.KeepUntil = max(a.Baseline[op].End, request.NotBefore+a.work(op))
	}
	return request
}

// inherit builds the offspring of two parents, each job from one of them.
func (a *annealer) inherit(x, y *shop.Schedule) {
	for j := range a.Jobs {
		parent := x
		if a.task.RNG.IntN(2) == 0 {
			parent = y
		}
		for op := a.Jobs[j].First; op <= a.Jobs[j].Last; op++ {
			request := a.freeRequest()
			request.Option, request.KeepUntil = parent.Choice[op], parent.End[op]
			if a.pricesMoves && parent.Start[op] == a.Baseline[op].Start {
				request.NotBefore = parent.Start[op]
			}
			a.keys[op], a.builder.Requests[op] = parent.Start[op], request
		}
	}
	a.tryList(a.listByKeys(), unlimited)
}

// listByKeys lists the operations by their keys as far as precedences allow. What a maximum lag ties to an operation
// follows it at once.
func (a *annealer) listByKeys() []int32 {
	list, waiting := a.order[:0], make([]int, len(a.Jobs))
	var eligible decode.Heap[int64]
	admit := func(op int32, tied bool) {
		key := a.keys[op]
		if tied {
			key = -shop.Never
		}
		eligible.Push(decode.Entry[int64]{Key: key, Tie: a.current.position[op], ID: op})
	}
	for j := range a.Jobs {
		if waiting[j] = len(a.Jobs[j].After); waiting[j] == 0 {
			admit(a.Jobs[j].First, false)
		}
	}
	for len(eligible) > 0 {
		op := eligible.Pop().ID
		list = append(list, op)
		job, tied := &a.Jobs[a.Ops[op].Job], a.Ops[op].MaxLag.IsSet()
		if op < job.Last {
			admit(op+1, tied)
			continue
		}
		for _, next := range job.Before {
			if waiting[next]--; waiting[next] == 0 {
				admit(a.Jobs[next].First, tied)
			}
		}
	}
	return list
}
