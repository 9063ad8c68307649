package priority

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

const (
	// targetWeight is the weight of a job's target time in a score, against which a rule's weights count.
	targetWeight = -64
	// TargetScale is the TargetLead of one job's mean work, and the TargetPace of a shop that never idles.
	TargetScale = 64
	// rankingRounds bounds the passes over the jobs that it takes to rank them.
	rankingRounds = 64
)

// AimAt makes dispatching minimise a weighted tardiness. Each job then has a target time: its due date, or if later its
// place in a queue of all jobs, scaled by the rule's TargetPace and put off by its TargetLead.
//
// The queue is built from its end, as if the shop were one machine: last goes the job that loses least for its work.
func (r *Routing) AimAt(dues []improve.DueDate) {
	if r.dues = dues; dues == nil {
		return
	}
	work, jobs := make([]shop.Time, len(dues)), make([]int32, len(dues))
	var left shop.Time
	for _, s := range r.Steps {
		work[s.Job], jobs[s.Job], left = work[s.Job]+s.Duration, s.Job, left+s.Duration
	}
	r.meanWork, r.place = left/int64(len(jobs)), make([]shop.Time, len(dues))
	timeForWork, loss := float64(slices.Max(r.Load))/float64(max(1, left)), make([]float64, len(dues))
	for batch := 1 + len(jobs)/rankingRounds; len(jobs) > 0; jobs = jobs[min(batch, len(jobs)):] {
		for _, j := range jobs {
			loss[j] = float64(dues[j].Cost(shop.Time(float64(left)*timeForWork)+2*r.meanWork)) / float64(1+work[j])
		}
		slices.SortFunc(jobs, func(a, b int32) int {
			return cmp.Or(cmp.Compare(loss[a], loss[b]), cmp.Compare(dues[b].Time, dues[a].Time), cmp.Compare(a, b))
		})
		for _, j := range jobs[:min(batch, len(jobs))] {
			r.place[j] = shop.Time(float64(left) * timeForWork)
			left -= work[j]
		}
	}
	r.latest = 2 * (slices.Max(r.Load) + slices.Max(work))
	for j := range r.Problem.Jobs {
		r.latest = max(r.latest, 2*r.Problem.Ops[r.Problem.Jobs[j].First].Earliest)
	}
}

// targetOf returns a job's target time under a rule, or 0 for the makespan.
func (r *Routing) targetOf(job int, rule *Rule) shop.Time {
	switch {
	case r.dues == nil:
		return 0
	case r.dues[job].Weight == 0:
		return r.latest
	}
	queued := (rule.Weights[TargetLead]*r.meanWork + rule.Weights[TargetPace]*r.place[job]) / TargetScale
	return min(max(r.dues[job].Time, queued), r.latest)
}
