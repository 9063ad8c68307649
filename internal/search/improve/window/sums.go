package window

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/improve/tabu"
)

// aim carries the target times over to a sweep, and sets the length of the longest path to the horizon.
func (w *sweeper) aim() {
	p, s := w.problem, w.schedule
	if w.dues == nil {
		w.makespan = slices.Max(s.End)
		return
	}
	fresh := tabu.NewSum(p, w.dues, s)
	if w.sum != nil {
		for j := range fresh.Targets {
			fresh.Targets[j].At = w.sum.Targets[j].At
		}
	}
	w.sum, w.makespan = fresh, 0
	w.sum.FirstStep, w.sum.LastStep, w.sum.KeepLast = w.step, w.step, w.lineage
	w.late = w.late[:0]
	for j, tail := range w.lastBorder().Job {
		end := s.End[p.Jobs[j].Last]
		w.makespan, w.late = max(w.makespan, end+tail), append(w.late, w.dues[j].Cost(end) > 0)
	}
}

// lastBorder returns what follows the whole schedule: the paths from the jobs' ends to the horizon.
func (w *sweeper) lastBorder() tabu.Border {
	border := w.newBorder()
	if w.sum != nil {
		for j := range border.Job {
			border.Job[j] = w.sum.Targets[j].Tail(w.sum.Horizon)
		}
	}
	return border
}

// remainder keeps track of the jobs that end after a stretch's window.
type remainder struct {
	*sweeper
	own tabu.Sum
	// lateWeight sums the weights of the late ones among them, and heaviest is the most that any job weighs.
	lateWeight, heaviest int64
}

func (w *sweeper) weightsAfter(part *stretch) *remainder {
	r := &remainder{sweeper: w}
	if w.sum == nil {
		return r
	}
	r.own = *w.sum
	for _, op := range slices.Concat(part.order, part.following) {
		if job := w.problem.Ops[op].Job; op == w.problem.Jobs[job].Last {
			if r.heaviest = max(r.heaviest, w.dues[job].Weight); w.late[job] {
				r.lateWeight += w.dues[job].Weight
			}
		}
	}
	return r
}

// admit notes that an operation has entered the window. A job that ends with it takes on how far the rest's target has moved.
func (r *remainder) admit(op int32) {
	job := r.problem.Ops[op].Job
	if r.own.Targets == nil || op != r.problem.Jobs[job].Last {
		return
	}
	target := &r.own.Targets[job]
	target.At = max(float64(target.Time), target.At+r.own.Rest.At)
	if r.late[job] {
		r.lateWeight -= target.Weight
	}
}

// sum returns what the next window minimises. Jobs on time gain nothing from ending sooner.
func (r *remainder) sum() *tabu.Sum {
	r.own.Rest.DueDate = improve.DueDate{Time: 0, Weight: max(1, r.heaviest)}
	if r.lateWeight > 0 {
		r.own.Rest.DueDate = improve.DueDate{Time: -r.own.Horizon, Weight: r.lateWeight}
	}
	return &r.own
}

// carryGains moves the targets of each stretch by what the stretches before it gained. Each began by taking in the
// greatest lateness, which counts only once.
func (w *sweeper) carryGains(parts []stretch) {
	if w.sum == nil {
		return
	}
	var gain float64
	for i := 1; i < len(parts); i++ {
		gain += parts[i-1].gain - float64(w.makespan-w.sum.Horizon)
		for _, op := range parts[i].order {
			if job := w.problem.Ops[op].Job; op == w.problem.Jobs[job].Last {
				target := &w.sum.Targets[job]
				target.At = max(float64(target.Time), target.At+gain)
			}
		}
	}
}
