package reinsert

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/decode"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// The parameters of a priority rule.
const (
	// span is the time in which the shop is expected to do all orders, as a share of the last schedule's makespan.
	span = iota
	// lookAhead is the slack, as a share of that time, that divides an order's urgency by e.
	lookAhead
	// leadTime is the time that an order is expected to take, for each unit of its longest chain of work.
	leadTime
	// lead is how far ahead of its order's turn an operation is listed, for each unit of the work that follows it.
	lead
	// scarcity is how much more the time of a busier machine or resource counts: the power of its utilisation.
	scarcity
	// workPrice is Timetable.WorkWeight.
	workPrice
	parameters
)

// priorityRule gives each order a turn by its apparent tardiness cost (Vepsäläinen and Morton, 1987), in a shop that
// works off its orders one by one at a steady pace. An order is a job with all its parts.
type priorityRule struct {
	values [parameters]float64
	// biases are added to the logarithms of the orders' costs, by job. They decide which orders are given up.
	biases []float64
}

var firstValues = [parameters]float64{span: 0.65, lookAhead: 0.06, leadTime: 1.2, lead: 1, scarcity: 2, workPrice: 3}

const (
	// mostChange is the factor by which a mutation changes a parameter, at most, and changeShare how many it changes.
	mostChange, changeShare = 3, 0.4
	// A mutation of biases changes up to mostRebiased of them, by up to mostBias.
	mostRebiased, mostBias = 3, 3
	mostScarcity           = 12
	// parameterRange is the factor by which a parameter may differ from that of the first rule.
	parameterRange = 64
)

func (r priorityRule) mutated(rng *search.RNG) priorityRule {
	surely := rng.IntN(parameters)
	for i := range r.values {
		if i == surely || rng.Chance(changeShare) {
			factor := 1 + float64((mostChange-1)*float64(rng.Float64()*rng.Float64()))
			if rng.IntN(2) == 0 {
				factor = 1 / factor
			}
			r.values[i] = min(max(r.values[i]*factor, firstValues[i]/parameterRange), firstValues[i]*parameterRange)
		}
	}
	return r
}

// rebiased changes the biases of a few jobs.
func (r priorityRule) rebiased(rng *search.RNG, jobs int) priorityRule {
	r.biases = append(make([]float64, 0, jobs), r.biases...)[:jobs]
	for range 1 + rng.IntN(mostRebiased) {
		job := rng.IntN(jobs)
		r.biases[job] = float64(r.biases[job]/2) + float64(mostBias*(rng.Float64()-rng.Float64()))
	}
	return r
}

// order is a job that no other waits for, with its parts.
type order struct {
	job int32
	// urgentFrom is when it has to start, and release when it can.
	urgentFrom, release shop.Time
	work, cost          float64
}

// setKeys gives every operation its key by a rule. The current solution, if there is one, tells what is scarce.
func (a *annealer) setKeys(rule *priorityRule) {
	orders, work := a.orders(rule), 0.0
	for _, o := range orders {
		work += o.work
	}
	horizon := float64(a.meanWork) * float64(len(a.Ops)) / float64(max(1, len(a.Machines)))
	if a.best != nil && a.current.Violation < shop.MaxTime {
		horizon = float64(slices.Max(a.current.end) - a.Now)
	}
	horizon = max(1, float64(horizon*rule.values[span]))
	turns := a.terms
	for j := range turns {
		turns[j] = shop.Never
	}
	if a.task.Goal.Objective.IsMax() {
		for _, o := range orders {
			turns[o.job] = o.urgentFrom
		}
	} else {
		a.takeTurns(orders, horizon/max(1, work), float64(horizon*rule.values[lookAhead]), turns)
	}
	for _, j := range slices.Backward(a.jobOrder) {
		job := &a.Jobs[j]
		for _, next := range job.Before {
			turns[j] = min(turns[j], a.keys[a.Jobs[next].First])
		}
		if a.deadline[j] < shop.Never {
			// Jobs with hard limits choose their times before all others.
			turns[j] = min(turns[j], a.deadline[j]-4*shop.MaxTime)
		}
		for op := job.First; op <= job.Last; op++ {
			a.keys[op] = turns[j] - shop.Time(float64(a.work(op)+a.tail[op])*rule.values[lead])
		}
	}
}

func (a *annealer) orders(rule *priorityRule) []order {
	aim, prices := a.task.Goal.Objective, a.prices(min(int(rule.values[scarcity]), mostScarcity))
	work, chain, release := make([]float64, len(a.Jobs)), make([]shop.Time, len(a.Jobs)), make([]shop.Time, len(a.Jobs))
	var orders []order
	for _, j := range a.jobOrder {
		job := &a.Jobs[j]
		for op := job.First; op <= job.Last; op++ {
			work[j] += a.pricedWork(op, prices)
		}
		release[j] = a.Ops[job.First].Earliest
		for _, part := range job.After {
			work[j] += work[part] / float64(len(a.Jobs[part].Before))
			chain[j], release[j] = max(chain[j], chain[part]), max(release[j], release[part])
		}
		if chain[j] += a.work(job.First) + a.tail[job.First]; len(job.Before) > 0 && (job.Due == shop.Never || !aim.UsesDueDates()) {
			continue
		}
		o := order{job: j, release: release[j], work: work[j], cost: search.Log(work[j] + 1)}
		if aim.IsWeighted() {
			o.cost -= search.Log(max(float64(job.Weight), leastWeight*float64(a.meanWeight)))
		}
		if rule.biases != nil {
			o.cost += rule.biases[j]
		}
		if aim.UsesDueDates() {
			o.urgentFrom = min(job.Due, shop.MaxTime) - shop.Time(float64(chain[j])*rule.values[leadTime])
		}
		orders = append(orders, o)
	}
	return orders
}

// leastWeight stands in for a weight of 0, as a share of the mean.
const leastWeight = 1e-6

// takeTurns sets each order's turn: the time at which it is the most urgent of those that are left.
func (a *annealer) takeTurns(orders []order, timePerWork, lookAhead float64, turns []shop.Time) {
	slices.SortStableFunc(orders, func(x, y order) int { return cmp.Compare(x.release, y.release) })
	// Orders with slack are keyed by their cost at time 0.
	var urgent, slack decode.Heap[float64]
	now := float64(a.Now)
	for released := 0; released < len(orders) || len(urgent)+len(slack) > 0; {
		if len(urgent)+len(slack) == 0 {
			now = max(now, float64(orders[released].release))
		}
		for ; released < len(orders) && float64(orders[released].release) <= now; released++ {
			o := &orders[released]
			slack.Push(decode.Entry[float64]{Key: o.cost + float64(o.urgentFrom)/lookAhead, Tie: o.job, ID: int32(released)})
		}
		for len(slack) > 0 && float64(orders[slack[0].ID].urgentFrom) <= now {
			top := slack.Pop()
			urgent.Push(decode.Entry[float64]{Key: orders[top.ID].cost, Tie: top.Tie, ID: top.ID})
		}
		from := &urgent
		if len(urgent) == 0 || len(slack) > 0 && slack[0].Key-now/lookAhead < urgent[0].Key {
			from = &slack
		}
		next := &orders[from.Pop().ID]
		turns[next.job] = shop.Time(now)
		now += float64(next.work * timePerWork)
	}
}

// prices returns what a tick of each machine, and then of each resource, is worth: a power of its utilisation in the
// current solution. Without one, it is nil.
func (a *annealer) prices(power int) []float64 {
	if a.best == nil || a.current.Violation >= shop.MaxTime {
		return nil
	}
	// The spare entry is for a shop of outside work alone.
	use := make([]float64, len(a.Machines)+len(a.Resources)+1)
	for op := range int32(len(a.Ops)) {
		a.eachUse(op, func(server int, time float64) { use[server] += time })
	}
	end := slices.Max(a.current.end)
	for m := range a.Machines {
		use[m] /= float64(max(1, a.Machines[m].Calendar.Worked(end)))
	}
	for r, resource := range a.Resources {
		use[len(a.Machines)+r] /= float64(max(1, resource.Calendar.Worked(end))) * float64(max(1, resource.Most()))
	}
	prices, most := slices.Repeat([]float64{1}, len(use)), max(slices.Max(use), leastWeight)
	for server := range prices {
		for range power {
			prices[server] *= use[server] / most
		}
	}
	return prices
}

// eachUse yields the time for which the current solution has an operation take each machine and resource.
func (a *annealer) eachUse(op int32, use func(server int, time float64)) {
	o, request := &a.Ops[op], &a.current.requests[op]
	option := o.Options[request.Option]
	if option.Machine != shop.None {
		share := 1.0
		if capacity := a.Machines[option.Machine].BatchCapacity; capacity > 0 {
			share = float64(o.Size) / float64(capacity)
		}
		use(int(option.Machine), float64(float64(o.Setup+option.Duration)*share))
	}
	for k, need := range o.NeedsOf(request.Option) {
		use(len(a.Machines)+int(request.Resources[k]), float64(float64(need.Amount)*float64(need.Held(o.Setup, option.Duration))))
	}
}

func (a *annealer) pricedWork(op int32, prices []float64) float64 {
	if prices == nil {
		return float64(a.work(op))
	}
	var work float64
	a.eachUse(op, func(server int, time float64) { work += float64(prices[server] * time) })
	return work
}
