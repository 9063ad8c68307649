package reinsert

import (
	"slices"

	timetable "github.com/jobshop-operator/jobshop/internal/search/serial"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// facts is a problem, with what all threads derive from it.
type facts struct {
	*shop.Problem
	features  shop.Features
	mostNeeds int
	// tail is, by operation, the least time from its end to its job's; fullTail goes on through assemblies.
	tail, fullTail []shop.Time
	// deadline is, by job, the earliest end that its own deadline, its pins and its assemblies demand.
	deadline             []shop.Time
	jobOrder             []int32
	meanWork, meanWeight int64
	// flexible says that some operation has a choice of option or resource.
	flexible, allTakeTime bool
}

func newFacts(p *shop.Problem) *facts {
	f := &facts{
		Problem: p, allTakeTime: true, features: p.Features(), mostNeeds: timetable.MostNeeds(p),
		tail: make([]shop.Time, len(p.Ops)), fullTail: make([]shop.Time, len(p.Ops)),
		deadline: make([]shop.Time, len(p.Jobs)), jobOrder: p.JobOrder(),
	}
	for _, j := range slices.Backward(f.jobOrder) {
		job := &p.Jobs[j]
		f.deadline[j] = job.Deadline.Time()
		var beyond shop.Time
		for _, next := range job.Before {
			first := p.Jobs[next].First
			ahead := p.Delay(job.Last) + f.work(first)
			beyond = max(beyond, ahead+f.fullTail[first])
			f.deadline[j] = min(f.deadline[j], before(f.deadline[next], ahead+f.tail[first]))
		}
		for op := job.Last; op >= job.First; op-- {
			if op < job.Last {
				f.tail[op] = p.Delay(op) + f.work(op+1) + f.tail[op+1]
			}
			f.fullTail[op] = f.tail[op] + beyond
			f.meanWork += f.work(op)
			f.flexible, f.allTakeTime = f.flexible || f.hasChoice(op), f.allTakeTime && (f.work(op) > 0 || p.Ops[op].Started)
			if pin := p.Ops[op].Pin; pin != shop.Unpinned && !p.Ops[op].Started {
				f.deadline[j] = min(f.deadline[j], pin+f.work(op)+f.tail[op])
			}
		}
		f.meanWeight += job.Weight
	}
	f.meanWork, f.meanWeight = max(1, f.meanWork/int64(len(p.Ops))), max(1, f.meanWeight/int64(len(p.Jobs)))
	return f
}

func before(limit, lead shop.Time) shop.Time {
	if limit == shop.Never {
		return limit
	}
	return limit - lead
}

func (f *facts) work(op int32) shop.Time {
	return f.Ops[op].Setup + f.Ops[op].Shortest()
}

func (f *facts) hasChoice(op int32) bool {
	o := &f.Ops[op]
	return len(o.Options) > 1 || slices.ContainsFunc(o.NeedsOf(0), func(need shop.Need) bool { return len(need.Candidates) > 1 })
}

// waitsLimited reports whether a maximum lag ties an operation to the next of its job.
func (f *facts) waitsLimited(op int32) bool {
	return f.Ops[op].MaxLag.IsSet() && op < f.Jobs[f.Ops[op].Job].Last
}
