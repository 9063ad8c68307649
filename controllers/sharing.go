package controllers

import "time"

const (
	// podStart is about what it takes to start a pod. Shorter seeds share one, even at the price of fewer pods at a time.
	podStart = 2 * time.Second
	// shortPod is the work that such a pod is given.
	shortPod = 10 * time.Second
	// shortPodOfRound is less, since every round waits for its last pod.
	shortPodOfRound = 3 * time.Second
	// longPod is the work that a pod is given where its seeds would otherwise wait for each other's pods.
	longPod = time.Minute
)

// seedsPerPod says how many of a new Job's seeds each pod solves.
func (p *pass) seedsPerPod(seeds int) int {
	spec := &p.problem.Spec
	if p.records.anyCrashed() {
		// A seed that crashes would make the others of its pod wait again.
		return 1
	}
	if spec.SeedsPerPod != nil {
		return min(seeds, int(*spec.SeedsPerPod))
	}
	each := p.records.timeInPod()
	if each == 0 {
		return 1
	}
	inTurn := ceilDiv(seeds, p.parallelism())
	most, work := seeds, shortPod
	switch {
	case spec.Parallelism != nil || inTurn > 1:
		most, work = inTurn, longPod
	case each >= podStart:
		return 1
	case p.records.task.Cooperates():
		work = shortPodOfRound
	}
	pods := ceilDiv(seeds, max(1, min(most, int(work/each))))
	return ceilDiv(seeds, pods)
}

func ceilDiv(a, b int) int {
	return (a + b - 1) / b
}

func (r *runRecords) anyCrashed() bool {
	for _, e := range r.bySeed {
		if len(e.crashedPods) > 0 {
			return true
		}
	}
	return false
}

// timeInPod is how long a pod works on one seed: by the time limit, or else by the rounds so far. It is 0 if unknown.
func (r *runRecords) timeInPod() time.Duration {
	if limit := r.task.Budget().TimeLimit; limit > 0 {
		return max(1, limit/time.Duration(r.task.Rounds()))
	}
	var longest time.Duration
	for _, e := range r.bySeed {
		if e.finishedRound > 0 {
			each := time.Duration(e.row.Seconds / float64(e.finishedRound) * float64(time.Second))
			longest = max(longest, each, time.Millisecond)
		}
	}
	return longest
}
