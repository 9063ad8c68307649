package shoptest

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Planted draws a shop with a random mix of all rules, and a schedule of so many operations that keeps them. It draws
// the schedule first and fits the rules around it, often with nothing to spare. Nothing has started.
func Planted(seed uint64, size int) (*shop.Problem, *shop.Schedule) {
	rng := rand.New(rand.NewPCG(seed, 3))
	features := Everything & Features(rng.Uint64()|rng.Uint64()&rng.Uint64())
	shape := Shape{
		Jobs: max(2, size/4), Machines: min(2+size/10, 12), Ops: size, Features: features, Longest: longestDuration,
	}
	unlimited := shape
	unlimited.Features &^= MaxLags | Deadlines
	p, s := Solved(seed, unlimited)
	p.AmountScale = 1
	g := planter{generator{Shape: shape, rng: rng, p: p, span: slices.Max(s.End) + 1}, s}
	// Each rule is fitted to those before it.
	for _, plant := range []func(){
		g.mergeJobs, g.linkSteps, g.addTransfers, g.addHolds, g.addTeardowns, g.forbidChangeovers, g.attendChangeovers,
		g.addHandovers, g.addMaterials,
	} {
		if rng.IntN(2) == 0 {
			plant()
			p.IndexLinks()
		}
	}
	g.limit(s)
	if rng.IntN(2) == 0 {
		g.addRoutes()
	}
	return p, s
}

// planter adds rules that a schedule keeps.
type planter struct {
	generator
	s *shop.Schedule
}

func (g *planter) onceIn(n int) bool { return g.rng.IntN(n) == 0 }

// turns returns each operation's place in the schedule's order.
func (g *planter) turns() []int {
	turns := make([]int, len(g.p.Ops))
	for turn, op := range g.s.Order {
		turns[op] = turn
	}
	return turns
}

func (g *planter) mayBake(op int32) bool {
	return slices.ContainsFunc(g.p.Ops[op].Options, func(option shop.Option) bool {
		return option.Machine != shop.None && g.p.Machines[option.Machine].BatchCapacity > 0
	})
}

func (g *planter) follow(op int32, step shop.StepRef) {
	rules := g.p.Ops[op].EditRules()
	rules.After = append(slices.Clip(rules.After), step)
}

// mergeJobs makes parallel jobs out of pairs of neighbours, whose chains become links between steps.
func (g *planter) mergeJobs() {
	p := g.p
	var jobs []shop.Job
	index := make([]int32, len(p.Jobs))
	alone := func(job *shop.Job) bool { return len(job.After)+len(job.Before) == 0 && !job.Parallel }
	for j, job := range p.Jobs {
		if n := len(jobs); n > 0 && alone(&jobs[n-1]) && alone(&job) && g.onceIn(2) {
			merged := &jobs[n-1]
			merged.Parallel, merged.Last, merged.Release = true, job.Last, min(merged.Release, job.Release)
			for op := merged.First + 1; op <= merged.Last; op++ {
				p.Ops[op].Name = fmt.Sprint("O", op-merged.First+1)
				if op != job.First {
					g.follow(op, shop.StepRef{Job: int32(n - 1), Op: op - 1})
				}
			}
		} else {
			jobs = append(jobs, job)
		}
		index[j] = int32(len(jobs) - 1)
	}
	p.Jobs = jobs
	for op := range p.Ops {
		p.Ops[op].Job = index[p.Ops[op].Job]
	}
	for j := range jobs {
		for _, list := range [][]int32{jobs[j].After, jobs[j].Before} {
			for i := range list {
				list[i] = index[list[i]]
			}
		}
	}
}

// linkSteps lets operations follow earlier ones, or whole jobs, that have ended in time.
func (g *planter) linkSteps() {
	p, s, turns := g.p, g.s, g.turns()
	for turn, op := range s.Order {
		if turn == 0 || !g.onceIn(3) {
			continue
		}
		endsLate := func(before int32) bool {
			return turns[before] >= turn || s.End[before]+p.Ops[before].Lag > s.Start[op]
		}
		before := s.Order[turn-1-g.rng.IntN(min(turn, 3*g.Machines))]
		step := shop.StepRef{Job: p.Ops[before].Job, Op: before}
		whole := true
		for other := p.Jobs[step.Job].First; other <= p.Jobs[step.Job].Last; other++ {
			whole = whole && !endsLate(other)
		}
		if whole {
			step.Op = shop.None
		}
		if !endsLate(before) {
			g.follow(op, step)
		}
	}
}

// addTransfers gives lots transfer batches. Steps of parallel jobs that overlap are linked where the batches allow it,
// and some lags grow beyond what the whole lot could keep.
func (g *planter) addTransfers() {
	p, turns := g.p, g.turns()
	for j := range p.Jobs {
		p.Jobs[j].Quantity = 2 + g.rng.Int64N(20)
	}
	for op := range int32(len(p.Ops)) {
		o := &p.Ops[op]
		job := &p.Jobs[o.Job]
		if g.mayBake(op) || g.onceIn(3) {
			continue
		}
		o.EditRules().Transfer = 1 + g.rng.Int64N(job.Quantity/2)
		longestLag := shop.Never
		for next := range p.Successors(op) {
			longestLag = min(longestLag, g.longestLag(op, next))
		}
		if longestLag < shop.Never && g.onceIn(3) {
			o.Lag = longestLag
		}
		for next := job.First; next <= job.Last && job.Parallel; next++ {
			if turns[next] > turns[op] && g.s.Start[next] < g.s.End[op] && g.longestLag(op, next) >= o.Lag {
				g.follow(next, shop.StepRef{Job: o.Job, Op: op})
			}
		}
	}
}

// longestLag returns the lag between two operations that the schedule just keeps.
func (g *planter) longestLag(op, next int32) shop.Time {
	size, quantity := g.p.TransferSize(op, next), g.p.Jobs[g.p.Ops[op].Job].Quantity
	if size == 0 {
		return g.s.Start[next] - g.s.End[op]
	}
	giving, taking, longest := g.runningTicks(op), g.runningTicks(next), shop.Never
	for first := int64(0); first < quantity; first += size {
		finished, begun := g.s.End[op], g.s.Start[next]
		if n := int64(len(giving)); n > 0 {
			finished = giving[(n*min(first+size, quantity)+quantity-1)/quantity-1] + 1
		}
		if n := int64(len(taking)); n > 0 && first > 0 {
			begun = taking[n*first/quantity]
		}
		longest = min(longest, begun-finished)
	}
	return longest
}

// runningTicks lists the instants in which an operation runs, and none where it takes and gives the lot whole.
func (g *planter) runningTicks(op int32) (ticks []shop.Time) {
	if machine := g.p.Option(g.s, op).Machine; machine == shop.None || g.p.Machines[machine].BatchCapacity > 0 {
		return nil
	}
	for _, stint := range g.p.Stints(g.s, op) {
		for t := stint.Start; t < stint.End && !stint.Setup; t++ {
			ticks = append(ticks, t)
		}
	}
	return ticks
}

// addMaterials adds parts that are bought, parts that are made, and floor space, with just enough of each.
func (g *planter) addMaterials() {
	const bought, made, floor = 0, 1, 2
	p := g.p
	p.Materials = []shop.Material{{Name: "motor"}, {Name: "frame"}, {Name: "floor"}}
	if g.onceIn(2) {
		p.Materials[bought].LeadTime = shop.AtMost(g.rng.Int64N(g.span))
	}
	flow := func(material int32) shop.Flow { return shop.Flow{Material: material, Amount: 1 + g.rng.Int64N(3)} }
	for op := range int32(len(p.Ops)) {
		job, rules := &p.Jobs[p.Ops[op].Job], p.Ops[op].EditRules()
		for _, material := range []int32{bought, made} {
			if g.onceIn(4) {
				rules.Consumes = append(rules.Consumes, flow(material))
			}
		}
		if g.onceIn(4) {
			rules.Produces = append(rules.Produces, flow(made))
		}
		space := shop.Flow{Material: floor, Amount: int64(p.Ops[op].Job % 3)}
		if op == job.First && space.Amount > 0 {
			rules.Consumes = append(rules.Consumes, space)
		}
		if op == job.Last && space.Amount > 0 {
			rules.Produces = append(rules.Produces, space)
		}
	}
	for m := range int32(len(p.Materials)) {
		g.supply(m, m == bought)
	}
}

// supply covers each shortage of a material by a receipt, or else by more stock.
func (g *planter) supply(index int32, byReceipts bool) {
	changes, material := make([]int64, g.span), &g.p.Materials[index]
	add := func(flows []shop.Flow, t shop.Time, sign int64) {
		for _, flow := range flows {
			if flow.Material == index {
				changes[t] += sign * flow.Amount
			}
		}
	}
	for op := range g.p.Ops {
		add(g.p.Ops[op].Consumes(), g.s.Start[op], -1)
		add(g.p.Ops[op].Produces(), g.s.End[op], 1)
	}
	var level int64
	for t := range min(g.span, material.LeadTime.Time()) {
		level += changes[t]
		switch {
		case level >= 0:
		case byReceipts:
			spare := g.rng.Int64N(4)
			material.Receipts, level = append(material.Receipts, shop.Receipt{At: t, Amount: spare - level}), spare
		default:
			material.Stock, level = material.Stock-level, 0
		}
	}
}
