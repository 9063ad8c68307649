package bound

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	// visitsToQueue is the effort for each objective, in visits times the machines that they share.
	visitsToQueue = 400_000
	// mostWeightLevels is how many distinct weights count; the others are rounded down to them.
	mostWeightLevels = 8
	// mostInGroup keeps a group's summed working time from overflowing.
	mostInGroup = int(shop.Never / shop.MaxTime / 2)
)

// visit is all that a job must do on a group of machines. Its tail runs to the job's own end.
type visit struct {
	task
	job int32
}

// queue is jobs that wait for one thing. Whatever the order, the k-th job leaves no sooner than with the shortest
// remaining work first (Chu 1992), and it is best to give the k-th departure to the k-th due date.
type queue struct {
	p *shop.Problem
	// earliestEnd is by operation.
	earliestEnd []shop.Time
	visits      []visit
	// depart serves some of the visits, always the waiting one with the highest priority.
	depart func(visits []visit, priority func(visit) shop.Time) []departure
}

// queues bounds objectives of job completions by the waiting on one machine, or on a group that shares work and
// counts as one faster machine.
type queues struct {
	setBounds
	groups [][]int32
	visits [][]visit
	// earliestEnd is by operation.
	earliestEnd []shop.Time
}

// newQueues takes the problem's relaxation, and a restatement of it on machines.
func newQueues(r, exclusive *relaxation, earliestEnd []shop.Time) *queues {
	p := exclusive.p
	q := &queues{setBounds: setBounds{relaxation: exclusive}, earliestEnd: earliestEnd}
	for machine := range int32(len(p.Machines)) {
		q.groups = append(q.groups, []int32{machine})
	}
	groupOf := slices.Repeat([]int{-1}, len(p.Machines))
	for _, group := range machineGroups(p) {
		if len(group) > 1 && len(group) <= mostInGroup {
			for _, machine := range group {
				groupOf[machine] = len(q.groups)
			}
			q.groups = append(q.groups, group)
		}
	}
	q.visits = make([][]visit, len(q.groups))
	for op := range p.Ops {
		o := &p.Ops[op]
		if o.Started || exclusive.work[op] == 0 {
			continue
		}
		machine, step := o.Options[0].Machine, visit{task{r.head[op], exclusive.work[op], r.ownTail[op]}, o.Job}
		if len(o.Options) == 1 {
			q.visits[machine] = addVisit(q.visits[machine], step)
		}
		if group := groupOf[machine]; group >= 0 {
			q.visits[group] = addVisit(q.visits[group], step)
		}
	}
	return q
}

// addVisit takes a job's operations one after another, and makes one visit of them.
func addVisit(visits []visit, step visit) []visit {
	if len(visits) == 0 || visits[len(visits)-1].job != step.job {
		return append(visits, step)
	}
	last := &visits[len(visits)-1]
	last.task = task{min(last.head, step.head), last.work + step.work, min(last.tail, step.tail)}
	return visits
}

func (q *queues) at(group int32) queue {
	depart := func(visits []visit, priority func(visit) shop.Time) []departure {
		return q.depart(q.groups[group], visits, priority)
	}
	return queue{p: q.p, earliestEnd: q.earliestEnd, visits: q.visits[group], depart: depart}
}

// queuedObjectives are those whose terms the queues understand.
var queuedObjectives = []objective.Objective{
	objective.WeightedTardiness, objective.TotalFlowTime, objective.WeightedFlowTime, objective.LateJobs,
	objective.MaxTardiness,
}

// raise returns a bound on an objective, given its value with every job at its earliest end. The busiest groups go
// first.
func (q *queues) raise(o objective.Objective, alone int64) int64 {
	loads := make([]shop.Time, len(q.groups))
	for group, visits := range q.visits {
		for _, v := range visits {
			loads[group] += v.work
		}
		loads[group] /= shop.Time(len(q.groups[group]))
	}
	bound := alone
	q.sorted = 0
	for _, group := range descending(loads) {
		if q.sorted > visitsToQueue {
			break
		}
		bound = max(bound, q.at(group).bound(o, alone))
	}
	return bound
}

// bound is as raise, for one queue.
func (q queue) bound(o objective.Objective, alone int64) int64 {
	visits := slices.DeleteFunc(slices.Clone(q.visits), func(v visit) bool {
		due := q.p.Jobs[v.job].Due
		return o.UsesDueDates() && due == shop.Never ||
			o == objective.LateJobs && q.p.Completion(v.job, q.earliestEnd) > due
	})
	if o == objective.MaxTardiness {
		lateness, _ := q.greatestLateness(visits, func(job *shop.Job) shop.Time { return job.Due })
		return lateness
	}
	return o.Add(alone, q.byWeights(o, visits))
}

// byWeights splits a weighted sum into unweighted ones: for each level, that over the jobs of at least that weight.
func (q queue) byWeights(o objective.Objective, visits []visit) (total int64) {
	if !o.IsWeighted() {
		return q.excess(o, visits)
	}
	weight := func(v visit) int64 { return q.p.Jobs[v.job].Weight }
	slices.SortStableFunc(visits, func(a, b visit) int { return cmp.Compare(weight(a), weight(b)) })
	var below int64
	for level := range mostWeightLevels {
		first := level * len(visits) / mostWeightLevels
		if first == len(visits) || weight(visits[first]) == below {
			continue
		}
		for first > 0 && weight(visits[first-1]) == weight(visits[first]) {
			first--
		}
		step := shop.Job{Weight: weight(visits[first]) - below}
		total, below = o.Add(total, step.Weighted(q.excess(o, visits[first:]))), weight(visits[first])
	}
	return total
}

// excess returns what the queue adds, unweighted, to the jobs' terms at their earliest ends.
func (q queue) excess(o objective.Objective, visits []visit) (excess int64) {
	// A job that leaves by its limit costs no more than at its earliest end.
	limits := make([]shop.Time, len(visits))
	for i, v := range visits {
		job := &q.p.Jobs[v.job]
		free := job.Release
		if o.UsesDueDates() {
			free = job.Due
		}
		limits[i] = max(free, q.p.Completion(v.job, q.earliestEnd)) - v.tail
	}
	slices.Sort(limits)
	departures := q.depart(visits, func(v visit) shop.Time { return -v.work })
	for k, limit := range limits {
		if o != objective.LateJobs {
			excess = o.Add(excess, max(0, departures[k].at-limit))
		} else if departures[k-int(excess)].at > limit {
			excess++
		}
	}
	return excess
}

// greatestLateness is least with the earliest due date first (Horn 1974). It returns the job that is then latest.
func (q queue) greatestLateness(visits []visit, due func(*shop.Job) shop.Time) (lateness shop.Time, job int32) {
	urgency := func(v visit) shop.Time { return v.tail - due(&q.p.Jobs[v.job]) }
	for _, d := range q.depart(visits, urgency) {
		if late := d.at + urgency(d.visit); late > lateness {
			lateness, job = late, d.job
		}
	}
	return lateness, job
}

type departure struct {
	visit
	at shop.Time
}

// depart works through the visits on a group, always on the waiting one with the highest priority, which may depend
// on its remaining work. It counts in the group's summed working time.
func (q *queues) depart(group []int32, visits []visit, priority func(visit) shop.Time) []departure {
	q.sorted += len(visits) * len(group)
	visits = slices.SortedFunc(slices.Values(visits), func(a, b visit) int {
		return cmp.Or(cmp.Compare(a.head, b.head), cmp.Compare(a.job, b.job))
	})
	departures := make([]departure, 0, len(visits))
	// In the heap, head is the visit's index and tail its priority.
	var waiting taskHeap
	var worked shop.Time
	for i := 0; i <= len(visits); i++ {
		arrival := shop.Never
		if i < len(visits) {
			arrival = 0
			for _, machine := range group {
				arrival += q.p.Machines[machine].Calendar.Worked(visits[i].head)
			}
		}
		for len(waiting) > 0 && worked+waiting[0].work <= arrival {
			done := waiting.pop()
			worked += done.work
			departures = append(departures, departure{visits[done.head], q.capacityEnd(group, 0, worked)})
		}
		if len(waiting) > 0 {
			// Less work never lowers a priority, so the heap stays in order.
			running := visits[waiting[0].head]
			running.work = waiting[0].work - (arrival - worked)
			waiting[0].work, waiting[0].tail = running.work, priority(running)
		}
		worked = arrival
		if i < len(visits) {
			waiting.push(task{shop.Time(i), visits[i].work, priority(visits[i])})
		}
	}
	return departures
}
