// Package genetic holds what the published algorithms share: scoring, evaluation on several threads, and the
// operators on strings of jobs that more than one paper uses.
package genetic

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// A batch is the tasks between two looks at the goal. Its size does not depend on the threads, so neither does a result.
const (
	maxBatch        = 256
	batchOperations = 200_000
)

// Evaluator runs the tasks of a generation on the run's threads, each of which has its own tools of type T.
type Evaluator[T any] struct {
	Judge
	// Keep, where set, takes the schedules that the archive admits, in place of Run.Offer.
	Keep func(s *shop.Schedule, score *search.Score)

	newTools func() T
	workers  []*Worker[T]
	// found holds, for each task of the batch, the schedules to offer.
	found [][]finding
	begun bool
}

type finding struct {
	schedule *shop.Schedule
	score    search.Score
}

// Worker is one thread's state.
type Worker[T any] struct {
	Tools T
	// RNG belongs to the task at hand.
	RNG *search.RNG

	evaluator *Evaluator[T]
	found     *[]finding
}

// NewEvaluator returns an evaluator that calls newTools once for each thread that it uses.
func NewEvaluator[T any](run *search.Run, newTools func() T) *Evaluator[T] {
	return &Evaluator[T]{
		Judge:    NewJudge(run),
		newTools: newTools,
		workers:  make([]*Worker[T], run.Threads),
		found:    make([][]finding, min(maxBatch, max(2, batchOperations/len(run.Problem.Ops)))),
	}
}

// Each calls do for the tasks 0 to count-1, and reports false where the run stopped before all were done.
// The run's very first task is done alone, and whatever the clock says, so that there is a schedule soon.
func (e *Evaluator[T]) Each(count int, do func(w *Worker[T], task int)) bool {
	seed := e.run.RNG.Uint64()
	for first := 0; first < count; {
		size := min(len(e.found), count-first)
		if !e.begun {
			size = 1
		}
		search.Parallel(e.run.Threads, size, func(worker, i int) {
			if e.begun && e.run.Expired() {
				return
			}
			w := e.worker(worker)
			*w.RNG, w.found = *search.NewRNG(seed + uint64(first+i)), &e.found[i]
			do(w, first+i)
		})
		e.begun, first = true, first+size
		if e.offerFound(); e.run.Stopped() {
			return false
		}
	}
	return true
}

func (e *Evaluator[T]) worker(number int) *Worker[T] {
	if e.workers[number] == nil {
		e.workers[number] = &Worker[T]{Tools: e.newTools(), RNG: search.NewRNG(0), evaluator: e}
	}
	return e.workers[number]
}

func (e *Evaluator[T]) offerFound() {
	for task, found := range e.found {
		for i := range found {
			if e.Keep != nil {
				e.Keep(found[i].schedule, &found[i].score)
			} else {
				e.run.Offer(found[i].schedule)
			}
		}
		clear(found)
		e.found[task] = found[:0]
	}
}

// Submit scores a schedule, and has it offered to the run where that would add something.
func (w *Worker[T]) Submit(s *shop.Schedule) search.Score {
	score := w.evaluator.Measure(s)
	if w.evaluator.wants(s, &score) {
		*w.found = append(*w.found, finding{s.Clone(), score})
	}
	return score
}

// wants spares the archive the copies of its own schedules that fill a converged population.
func (e *Evaluator[T]) wants(s *shop.Schedule, score *search.Score) bool {
	archive := e.run.Archive()
	if score.Violation > 0 {
		return len(archive.Points()) == 0
	}
	if !archive.Admits(&score.Values, score.Moved) {
		return false
	}
	points := archive.Points()
	for i := range points {
		point := &points[i]
		if !e.ranking.SamePoint(&point.Values, &score.Values) {
			continue
		}
		if e.ranking.Compare(score, point.Score()) < 0 {
			return true
		}
		_, known := slices.BinarySearch(point.Fingerprints, s.Fingerprint())
		return !known && (e.Keep != nil || len(point.Fingerprints) < search.MaxDistinct)
	}
	return true
}
