package flowline

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	// mostChangeovers bounds the table of changeovers.
	mostChangeovers = 1 << 21
	// nearJobs is the number of successors with the shortest changeovers that each kind of job lists.
	nearJobs = 10
)

// step is a job's time at one stage, and the lag before it.
type step struct {
	wait, work shop.Time
}

// job is a shop.Job whose cost is weight times the time past due.
type job struct {
	release, due shop.Time
	weight       int64
	// kind is shared by the jobs whose operations have the same families.
	kind  int
	steps []step
}

// line is a shop whose jobs pass the same machines in the same order. It is read-only.
type line struct {
	stages int
	// jobs ends with one that stands for the line's start.
	jobs  []job
	start int32
	kinds int
	// changeovers is indexed by the two kinds and the stage, and totals holds its sums over the stages.
	changeovers, totals []shop.Time
	// near lists, by kind, the jobs that can follow with the shortest changeovers. It is nil without changeovers.
	near [][]int32
	// meanWork is that of an operation, and meanChangeover that of the pairs of kinds at one stage.
	meanWork, meanChangeover float64
}

// sharesRoute reports whether all jobs have one route, with one machine at each stage and each machine once, and no
// operation has a release of its own.
func sharesRoute(p *shop.Problem) bool {
	route, visited := p.Ops[:p.Jobs[0].Last+1], map[int32]bool{}
	for i := range route {
		visited[route[i].Options[0].Machine] = true
	}
	for j := range p.Jobs {
		ops := p.Ops[p.Jobs[j].First : p.Jobs[j].Last+1]
		if len(ops) != len(visited) || len(ops) != len(route) {
			return false
		}
		for i := range ops {
			if o := &ops[i]; len(o.Options) > 1 || o.Options[0].Machine != route[i].Options[0].Machine || o.Earliest > ops[0].Earliest {
				return false
			}
		}
	}
	return true
}

// kindsOf returns each job's kind, and the first operation of one job of each kind.
func kindsOf(p *shop.Problem) (kinds []int, examples []int32) {
	known := map[string]int{}
	var key []byte
	for j := range p.Jobs {
		key = key[:0]
		for op := p.Jobs[j].First; op <= p.Jobs[j].Last; op++ {
			if o := &p.Ops[op]; p.Machines[o.Options[0].Machine].Setups != nil {
				key = binary.AppendVarint(key, int64(o.Family))
			}
		}
		kind, seen := known[string(key)]
		if !seen {
			kind, examples = len(examples), append(examples, p.Jobs[j].First)
			known[string(key)] = kind
		}
		kinds = append(kinds, kind)
	}
	return kinds, examples
}

func newLine(p *shop.Problem, o objective.Objective, rng *search.RNG) *line {
	kinds, examples := kindsOf(p)
	l := &line{stages: len(p.Ops) / len(p.Jobs), start: int32(len(p.Jobs)), kinds: len(examples)}
	steps := make([]step, len(p.Ops))
	var work shop.Time
	for j := range p.Jobs {
		given := &p.Jobs[j]
		for op := given.First; op <= given.Last; op++ {
			steps[op].work = p.Ops[op].Setup + p.Ops[op].Options[0].Duration
			if work += steps[op].work; op > given.First {
				steps[op].wait = p.Delay(op - 1)
			}
		}
		made := job{release: p.Ops[given.First].Earliest, due: given.Release, weight: 1, kind: kinds[j], steps: steps[given.First : given.Last+1]}
		if o.UsesDueDates() {
			made.due = given.Due
		}
		if o.IsWeighted() {
			made.weight = given.Weight
		}
		l.jobs = append(l.jobs, made)
	}
	l.jobs, l.meanWork = append(l.jobs, job{kind: l.kinds}), max(1, float64(work)/float64(len(p.Ops)))
	l.tabulate(p, examples)
	if l.meanChangeover > 0 {
		l.listNear(rng)
	}
	return l
}

func (l *line) tabulate(p *shop.Problem, examples []int32) {
	var sum shop.Time
	for from := range l.kinds + 1 {
		for _, to := range examples {
			var total shop.Time
			for stage := range int32(l.stages) {
				prev := shop.None
				if from < l.kinds {
					prev = examples[from] + stage
				}
				changeover := p.Setup(p.Ops[stage].Options[0].Machine, prev, to+stage)
				l.changeovers, total = append(l.changeovers, changeover), total+changeover
			}
			l.totals, sum = append(l.totals, total), sum+total
		}
	}
	l.meanChangeover = float64(sum) / float64(len(l.changeovers))
}

// listNear keeps all jobs that tie with the last of a list, since a family may have many.
func (l *line) listNear(rng *search.RNG) {
	jobs := make([]int32, l.start)
	for j := range jobs {
		jobs[j] = int32(j)
	}
	search.Shuffle(rng, jobs)
	for kind := range l.kinds + 1 {
		total := func(j int32) shop.Time { return l.totals[kind*l.kinds+l.jobs[j].kind] }
		slices.SortStableFunc(jobs, func(a, b int32) int { return cmp.Compare(total(a), total(b)) })
		size := min(nearJobs, len(jobs))
		for size < len(jobs) && total(jobs[size]) == total(jobs[size-1]) {
			size++
		}
		l.near = append(l.near, slices.Clone(jobs[:size]))
	}
}

// changeoverShare compares the changeovers with the work, from 0 to 1.
func (l *line) changeoverShare() float64 {
	return min(1, l.meanChangeover/l.meanWork)
}

// between returns the changeovers between two jobs, by stage.
func (l *line) between(from, to int32) []shop.Time {
	at := (l.jobs[from].kind*l.kinds + l.jobs[to].kind) * l.stages
	return l.changeovers[at : at+l.stages]
}

// total sums the changeovers between two jobs.
func (l *line) total(from, to int32) shop.Time {
	return l.totals[l.jobs[from].kind*l.kinds+l.jobs[to].kind]
}

// follow sets the ends of a job at each stage, behind another with the given ends, and returns the last. The two rows
// may be one. This is Problem.Slot for a whole job: TestSearchesAgreeWithBuild holds the two equal.
func (l *line) follow(ends, before []shop.Time, prev, j int32) shop.Time {
	steps, t := l.jobs[j].steps, l.jobs[j].release
	changeovers, ends, before := l.between(prev, j)[:len(steps)], ends[:len(steps)], before[:len(steps)]
	for stage, s := range steps {
		t = max(t+s.wait, before[stage]+changeovers[stage]) + s.work
		ends[stage] = t
	}
	return t
}

// sequence is an order of the jobs with its times. Position 0 holds the line's start.
type sequence struct {
	*line
	order []int32
	// heads holds each position's ends at the stages.
	heads []shop.Time
}

func newSequence(l *line) sequence {
	return sequence{line: l, order: make([]int32, len(l.jobs)), heads: make([]shop.Time, len(l.jobs)*l.stages)}
}

func (s *sequence) row(table []shop.Time, position int) []shop.Time {
	return table[position*s.stages : (position+1)*s.stages]
}

func (s *sequence) setOrder(order []int32) {
	s.order[0] = s.start
	copy(s.order[1:], order)
}

func (s *sequence) jobOrder() []int32 {
	return s.order[1:]
}
