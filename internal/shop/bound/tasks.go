package bound

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// task is an operation as one machine sees it: it arrives at head, and tail must pass after its work.
type task struct {
	head, work, tail shop.Time
}

func sortByHead(tasks []task) {
	slices.SortFunc(tasks, func(a, b task) int { return cmp.Compare(a.head, b.head) })
}

// preemptiveBound is the best makespan of one machine that may interrupt a task for another (Jackson 1955): it always
// works on the waiting task with the longest tail. Counting in working time makes that hold under a calendar too.
func preemptiveBound(tasks []task, hours *calendar.Calendar) shop.Time {
	sortByHead(tasks)
	var bound, worked shop.Time
	var waiting taskHeap
	for i := 0; i <= len(tasks); i++ {
		arrival := shop.Never
		if i < len(tasks) {
			arrival = hours.Worked(tasks[i].head)
		}
		for len(waiting) > 0 && worked+waiting[0].work <= arrival {
			worked += waiting[0].work
			bound = max(bound, hours.Advance(0, worked)+waiting.pop().tail)
		}
		if len(waiting) > 0 {
			waiting[0].work -= arrival - worked
		}
		worked = arrival
		if i < len(tasks) {
			waiting.push(tasks[i])
		}
	}
	return bound
}

// parallelBound is Carlier's (1987) for identical machines: each begins with one task's head and ends with one's tail,
// and they share the work. It tries the tasks from each head on, and then those from each tail on.
func parallelBound(tasks []task, machines int) shop.Time {
	// More heads and tails than this could overflow their sum.
	const mostMachines = int(shop.Never / shop.MaxTime / 2)
	if machines > mostMachines {
		return 0
	}
	var bound shop.Time
	for range 2 {
		sortByHead(tasks)
		var total shop.Time
		var shortestTails taskHeap
		for i, t := range slices.Backward(tasks) {
			total += t.head + t.work + t.tail
			shortestTails.push(t)
			if len(shortestTails) > machines {
				total -= tasks[i+machines].head + shortestTails.pop().tail
			}
			bound = max(bound, ceilDiv(total, int64(machines)))
		}
		for i, t := range tasks {
			tasks[i].head, tasks[i].tail = t.tail, t.head
		}
	}
	return bound
}

// taskHeap has the task with the longest tail first. container/heap would allocate for each.
type taskHeap []task

func (h *taskHeap) push(t task) {
	heap := append(*h, t)
	i := len(heap) - 1
	for ; i > 0 && heap[(i-1)/2].tail < t.tail; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i], *h = t, heap
}

func (h *taskHeap) pop() task {
	heap, size := *h, len(*h)-1
	top, last, i := heap[0], heap[size], 0
	for child := 1; child < size; child = 2*i + 1 {
		if child+1 < size && heap[child+1].tail > heap[child].tail {
			child++
		}
		if heap[child].tail <= last.tail {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i], *h = last, heap[:size]
	return top
}
