package analysis

import (
	"slices"
	"sort"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

const (
	// FullShare is the share of its capacity from which a pool counts as full.
	FullShare = 0.85
	// easyShare is the share up to which a pool holds nothing up.
	easyShare = 0.5
	// A table of loads has at most so many periods, and fewer where it would pass so many cells.
	mostPeriods   = 180
	mostLoadCells = 200_000
)

// Load is the working time that is taken of a pool, and that it has, in ticks summed over its members.
type Load struct {
	Taken, Capacity float64
}

// Share returns the share of the capacity that is taken.
func (l Load) Share() float64 {
	if l.Capacity == 0 {
		return 0
	}
	return l.Taken / l.Capacity
}

// PoolLoad is a pool with its load in each period, and in all.
type PoolLoad struct {
	Pool
	ByPeriod []Load
	Total    Load
}

// Loads is the load against the capacity of every pool, from the present to the plan's end.
type Loads struct {
	Periods Periods
	Pools   []PoolLoad
}

// Loads returns the table of loads. All that takes a person counts for each of that person's skills.
func (a *Analysis) Loads() *Loads {
	if a.loads != nil {
		return a.loads
	}
	pools := a.pools()
	most := min(mostPeriods, mostLoadCells/max(1, len(pools)))
	periods := periodsOf(a.Problem, shop.Span{Start: a.Problem.Now, End: a.Makespan()}, most)
	a.loads = &Loads{Periods: periods}
	for _, pool := range pools {
		load := PoolLoad{Pool: pool, ByPeriod: make([]Load, periods.Len())}
		for _, machine := range pool.Machines {
			a.addMachine(load.ByPeriod, periods, machine)
		}
		for _, resource := range pool.Resources {
			a.addResource(load.ByPeriod, periods, resource)
		}
		for i := range load.ByPeriod {
			part := &load.ByPeriod[i]
			// Bookings may overlap, and a tool stays taken while a part of it is away.
			part.Taken = min(part.Taken, part.Capacity)
			load.Total = Load{load.Total.Taken + part.Taken, load.Total.Capacity + part.Capacity}
		}
		a.loads.Pools = append(a.loads.Pools, load)
	}
	return a.loads
}

func (a *Analysis) addMachine(loads []Load, periods Periods, machine int32) {
	hours := a.Problem.CalendarOf(machine)
	for i := range loads {
		loads[i].Capacity += float64(a.worked(machine, periods.Span(i)))
	}
	for _, op := range a.Queues[machine] {
		if !a.Leads(op) {
			continue
		}
		if attended, has := a.Attended(op); has {
			for _, stint := range a.Problem.ChangeoverStints(machine, attended) {
				addTaken(loads, periods, hours, stint.Span, 1)
			}
		} else {
			addTaken(loads, periods, hours, a.ChangeoverSpan(op), 1)
		}
		addTaken(loads, periods, hours, shop.Span{Start: a.Held(op).Start, End: a.Freed(op)}, 1)
		for _, pause := range a.Absences(op) {
			addTaken(loads, periods, hours, pause, -1)
		}
	}
}

func (a *Analysis) addResource(loads []Load, periods Periods, resource int32) {
	r := &a.Problem.Resources[resource]
	for i := range loads {
		loads[i].Capacity += presence(r, periods.Span(i))
	}
	for _, hold := range a.Holds[resource] {
		addTaken(loads, periods, r.Calendar, hold.Span, float64(hold.Amount))
	}
}

// addTaken adds an amount for the working time of a span, to the periods in which that lies.
func addTaken(loads []Load, periods Periods, hours *calendar.Calendar, span shop.Span, amount float64) {
	first := sort.Search(len(loads), func(i int) bool { return periods.Bounds[i+1] > span.Start })
	for i := first; i < len(loads) && periods.Bounds[i] < span.End; i++ {
		from, to := max(span.Start, periods.Bounds[i]), min(span.End, periods.Bounds[i+1])
		loads[i].Taken += float64(amount * float64(hours.Worked(to)-hours.Worked(from)))
	}
}

// Bottleneck returns the pool that is nearest to full for longest, or nil where none is ever more than half full.
// A period counts by the square of its load above half, so six full days outweigh a month at 70%.
func (l *Loads) Bottleneck() *PoolLoad {
	var tightest *PoolLoad
	var most float64
	for i := range l.Pools {
		var strain float64
		for period, load := range l.Pools[i].ByPeriod {
			excess, span := max(0, load.Share()-easyShare), l.Periods.Span(period)
			strain += float64(excess * excess * float64(span.End-span.Start))
		}
		if strain > most {
			tightest, most = &l.Pools[i], strain
		}
	}
	return tightest
}

// LongestFull returns the first of the most periods on end in which a pool is full, and their number.
// Those in which it does not work, such as a weekend, neither count nor break the run.
func (l *PoolLoad) LongestFull() (first, length int) {
	var from, run int
	for period, load := range l.ByPeriod {
		switch {
		case load.Capacity == 0:
		case load.Share() < FullShare:
			run = 0
		default:
			if run == 0 {
				from = period
			}
			run++
			if run > length {
				first, length = from, run
			}
		}
	}
	return first, length
}

// CriticalTime returns the working time of a critical path in which a pool works, or is changed over.
func (a *Analysis) CriticalTime(pool Pool, path Chain) shop.Time {
	var time shop.Time
	inPool := func(resource int32) bool { return slices.Contains(pool.Resources, resource) }
	for _, step := range path {
		switch step.Cause {
		case Worker, Tool:
			if inPool(step.Resource) {
				time += step.Own()
			}
		case Work, Queue, Held, Setup:
			if slices.Contains(pool.Machines, step.Machine) {
				time += step.Own() + step.Setup
			} else if step.Cause == Work && slices.ContainsFunc(a.Schedule.ResourcesOf(step.Op), inPool) {
				time += step.Own()
			}
		}
	}
	return time
}
