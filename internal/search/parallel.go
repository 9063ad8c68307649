package search

import (
	"sync"
	"sync/atomic"
)

// Parallel calls do for each task from 0 to tasks-1, on up to threads workers numbered from 0.
//
// A result stays the same for any number of threads if each task has its own RNG, depends on nothing that its
// worker did before, and is offered only afterwards, in the order of the tasks.
func Parallel(threads, tasks int, do func(worker, task int)) {
	var next atomic.Int64
	work := func(worker int) {
		for task := int(next.Add(1)) - 1; task < tasks; task = int(next.Add(1)) - 1 {
			do(worker, task)
		}
	}
	var others sync.WaitGroup
	for worker := 1; worker < min(threads, tasks); worker++ {
		others.Go(func() { work(worker) })
	}
	work(0)
	others.Wait()
}
