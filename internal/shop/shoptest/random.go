// Package shoptest draws seeded problems and solves tiny ones exhaustively, for tests.
package shoptest

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"sync"
	"time"
	_ "time/tzdata" // The shifts cross a daylight-saving change, also on a machine without zone files.

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// Features are the constraints that a drawn problem may have, beyond those of a classic job shop.
type Features uint

// The features.
const (
	Flexible Features = 1 << iota
	Releases
	DueDates
	ZeroDurations
	Downtime
	Shifts
	Uninterrupted
	Setups
	Lags
	Assemblies
	Pins
	Overtime
	OperationReleases
	OperationSetups
	// Modes include some without a machine.
	Modes
	Needs
	// Batches make the last machine an oven.
	Batches
	MaxLags
	Deadlines

	// All are those of a shop of machines alone, whose schedules are orders on machines.
	All = Pins<<1 - 1
	// Everything adds people, tools, ovens and hard limits.
	Everything = Deadlines<<1 - 1
)

// Shape is the size and kind of a problem. Ops counts all operations; each job gets one at least.
type Shape struct {
	Jobs, Machines, Ops int
	Features            Features
	// Longest is the longest duration, at most and by default 9.
	Longest shop.Time
}

// Tiny returns a shape that EachTiming can exhaust. Its size and its mix of features vary with the seed.
func Tiny(seed uint64) Shape {
	shape := Shape{Jobs: 2 + int(seed%2), Machines: 1 + int(seed/2%3), Ops: 3 + int(seed/6%4/3), Features: Everything, Longest: 3}
	if seed%5 > 0 {
		shape.Features &= Features(seed*0x9e3779b97f4a7c15>>40) | Needs
	}
	return shape
}

const longestDuration = 9

type generator struct {
	Shape
	rng *rand.Rand
	p   *shop.Problem
	// span is about as long as a schedule, so that dates drawn from it matter.
	span shop.Time
}

// Random draws a problem that has a feasible schedule.
func Random(seed uint64, shape Shape) *shop.Problem {
	p, _ := draw(seed, shape)
	return p
}

// Solved returns Random's problem, and a schedule that keeps every rule.
func Solved(seed uint64, shape Shape) (*shop.Problem, *shop.Schedule) {
	p, s := draw(seed, shape)
	if s == nil {
		s = RandomSchedule(p, seed)
	}
	return p, s
}

// draw returns a schedule only where the problem needed one.
func draw(seed uint64, shape Shape) (*shop.Problem, *shop.Schedule) {
	shape.Ops, shape.Longest = max(shape.Ops, shape.Jobs), cmp.Or(shape.Longest, longestDuration)
	g := generator{Shape: shape, rng: rand.New(rand.NewPCG(seed, 1)), p: &shop.Problem{Scale: 1, WeightScale: 1, SizeScale: 1}}
	g.span = shape.Longest * shop.Time(shape.Ops/min(shape.Machines, shape.Jobs)+1)
	if shape.Features&Setups != 0 {
		g.p.Families = []string{"red", "green", "blue"}
	}
	if shape.Features&Shifts != 0 {
		g.p.Clock, _ = autumnClock()
	}
	for i := range shape.Machines {
		g.addMachine(i)
	}
	lengths := make([]int, shape.Jobs)
	for range shape.Ops - shape.Jobs {
		lengths[g.rng.IntN(shape.Jobs)]++
	}
	for _, length := range lengths {
		g.addJob(length + 1)
	}
	if shape.Features&^All != 0 {
		g.addRules()
	}
	if shape.Features&(Pins|MaxLags|Deadlines) == 0 {
		return g.p, nil
	}
	s := RandomSchedule(g.p, seed)
	g.pin(s)
	g.limit(s)
	return g.p, s
}

// autumnClock counts hours from the Saturday before a night that has one more.
var autumnClock = sync.OnceValues(func() (*calendar.Clock, *calendar.Wall) {
	zone, err := time.LoadLocation("Europe/Berlin")
	if err != nil {
		panic(err)
	}
	clock := &calendar.Clock{Start: time.Date(2027, time.October, 30, 12, 0, 0, 0, zone), Unit: time.Hour}
	return clock, clock.Wall(func(seconds int64) shop.Time { return seconds / 3600 })
})

// sometimes reports true once in so many calls, if the shape has the feature.
func (g *generator) sometimes(feature Features, onceIn int) bool {
	return g.Features&feature != 0 && g.rng.IntN(onceIn) == 0
}

func (g *generator) family() int32 {
	if len(g.p.Families) == 0 || g.rng.IntN(5) == 0 {
		return shop.None
	}
	return g.rng.Int32N(int32(len(g.p.Families)))
}

func (g *generator) addMachine(index int) {
	machine := shop.Machine{Name: fmt.Sprint("M", index+1), InitialFamily: g.family()}
	var hours calendar.Hours
	if g.sometimes(Downtime, 3) {
		hours.From = g.rng.Int64N(g.Longest)
	}
	for range 3 {
		if g.sometimes(Downtime, 2) {
			start := g.rng.Int64N(g.span)
			hours.Downtime = append(hours.Downtime, shop.Span{Start: start, End: start + 1 + g.rng.Int64N(5)})
		}
	}
	if g.sometimes(Shifts, 2) {
		_, hours.Wall = autumnClock()
		start, length := g.rng.Int64N(24), longestDuration+g.rng.Int64N(12)
		for day := range shop.Time(7) {
			hours.Shifts = append(hours.Shifts, shop.Span{Start: 24*day + start, End: 24*day + start + length})
		}
	}
	if g.sometimes(Overtime, 2) {
		start := g.rng.Int64N(g.span)
		hours.Overtime = []shop.Span{{Start: start, End: start + 1 + g.rng.Int64N(12)}}
	}
	machine.Calendar = hours.Calendar()
	if families := int32(len(g.p.Families)); families > 0 && g.rng.IntN(4) > 0 {
		var changeovers []shop.Changeover
		for pair := range families * families {
			if from, to := pair/families, pair%families; from != to || g.rng.IntN(4) == 0 {
				changeovers = append(changeovers, shop.Changeover{From: from, To: to, Duration: g.rng.Int64N(g.Longest*2/3 + 1)})
			}
		}
		machine.Setups = shop.NewSetups(int(families), changeovers)
	}
	g.p.Machines = append(g.p.Machines, machine)
}

func (g *generator) addJob(length int) {
	index, first := int32(len(g.p.Jobs)), int32(len(g.p.Ops))
	job := shop.Job{Name: fmt.Sprint("J", index+1), First: first, Last: first + int32(length) - 1, Due: shop.Never, Weight: 1}
	if g.sometimes(Releases, 2) {
		job.Release = g.rng.Int64N(g.span / 2)
	}
	if g.Features&DueDates != 0 && g.rng.IntN(5) > 0 {
		job.Due, job.Weight = g.rng.Int64N(g.span)-3, g.rng.Int64N(5)
	}
	for other := max(0, index-2); other < index; other++ {
		if g.sometimes(Assemblies, 4) {
			job.After = append(job.After, other)
			g.p.Jobs[other].Before = append(g.p.Jobs[other].Before, index)
		}
	}
	g.p.Jobs = append(g.p.Jobs, job)
	for i := range length {
		op := shop.Operation{
			Name: fmt.Sprint("O", i+1), Job: index, Options: g.options(), Family: g.family(),
			Earliest: job.Release, Pin: shop.Unpinned, Uninterrupted: g.sometimes(Uninterrupted, 3),
		}
		if g.sometimes(Lags, 3) {
			op.Lag = 1 + g.rng.Int64N(4)
		}
		g.p.Ops = append(g.p.Ops, op)
	}
}

func (g *generator) options() []shop.Option {
	var options []shop.Option
	sure := g.rng.IntN(g.Machines)
	for machine := range g.Machines {
		if machine != sure && !g.sometimes(Flexible, max(3, g.Machines/2)) {
			continue
		}
		option := shop.Option{Machine: int32(machine), Duration: 1 + g.rng.Int64N(g.Longest)}
		if g.sometimes(ZeroDurations, 6) {
			option.Duration = 0
		}
		options = append(options, option)
	}
	return options
}

// pin holds a few operations to their starts in a schedule, which so stays feasible.
func (g *generator) pin(s *shop.Schedule) {
	for i := range g.p.Ops {
		if op := &g.p.Ops[i]; g.sometimes(Pins, max(7, g.Ops/4)) {
			op.Pin = s.Start[i]
			if g.rng.IntN(2) == 0 {
				op.KeepOptions(func(option int32) bool { return option == s.Choice[i] })
				s.Choice[i] = 0
			}
		}
	}
}

// RandomSchedule times a random order on random machines. It obeys every constraint but pins, maximum lags and deadlines.
func RandomSchedule(p *shop.Problem, seed uint64) *shop.Schedule {
	rng := rand.New(rand.NewPCG(seed, 2))
	order, choice, waiting := make([]int32, 0, len(p.Ops)), make([]int32, len(p.Ops)), make([]int, len(p.Jobs))
	var ready []int32
	for j := range p.Jobs {
		if waiting[j] = len(p.Jobs[j].After); waiting[j] == 0 {
			ready = append(ready, p.Jobs[j].First)
		}
	}
	for len(ready) > 0 {
		i := rng.IntN(len(ready))
		op := ready[i]
		order, choice[op] = append(order, op), rng.Int32N(int32(len(p.Ops[op].Options)))
		job := &p.Jobs[p.Ops[op].Job]
		if op != job.Last {
			ready[i]++
			continue
		}
		ready[i] = ready[len(ready)-1]
		ready = ready[:len(ready)-1]
		for _, next := range job.Before {
			if waiting[next]--; waiting[next] == 0 {
				ready = append(ready, p.Jobs[next].First)
			}
		}
	}
	if p.Features().Has(shop.ResourceNeeds | shop.Batches) {
		return buildSerially(p, order, choice, rng)
	}
	return p.Build(order, choice)
}
