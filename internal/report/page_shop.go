package report

import (
	"slices"
	"sort"
	"time"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/report/analysis"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	// pageStops is the most breaks between shifts that a page holds, over all machines.
	pageStops = 300_000
	// pageZoneDays is how far from time 0 the page follows the changes of the clock: a century either way.
	pageZoneDays = 36_525
)

// pageShop is what all schedules of a page share. Times are ticks. page/js/types.js mirrors these types.
type pageShop struct {
	Scale int64      `json:"scale"`
	Clock *pageClock `json:"clock"`
	// Now is the present of a replanning.
	Now      shop.Time     `json:"now"`
	Machines []pageMachine `json:"machines"`
	Jobs     []pageJob     `json:"jobs"`
	// Kinds are the distinct pairs of name and family; Operations indexes them, job after job.
	Kinds      []operationKind `json:"kinds"`
	Operations []int           `json:"operations"`
	Search     pageSearch      `json:"search"`
}

type pageClock struct {
	Zone        string  `json:"zone"`
	Origin      int64   `json:"origin"`
	UnitSeconds float64 `json:"unitSeconds"`
	// Offsets spare the browser from knowing the zone, so its dates cannot differ from the result's.
	Offsets []zoneOffset `json:"offsets"`
}

// zoneOffset holds from a Unix time on. Both are in seconds.
type zoneOffset struct {
	From   int64 `json:"from"`
	Offset int   `json:"offset"`
}

type pageMachine struct {
	Name string `json:"name"`
	// Stops and Downtime hold starts and ends in turn.
	Stops        []shop.Time `json:"stops,omitempty"`
	Downtime     []shop.Time `json:"downtime,omitempty"`
	TooManyStops bool        `json:"tooManyStops,omitempty"`
}

type pageJob struct {
	Name    string     `json:"name"`
	Size    int32      `json:"size"`
	Release shop.Time  `json:"release,omitempty"`
	Due     *shop.Time `json:"due,omitempty"`
	Weight  float64    `json:"weight"`
}

type operationKind struct {
	Name   string `json:"name"`
	Family string `json:"family"`
}

// pageSearch has its values in the user's unit.
type pageSearch struct {
	Facts     []fact `json:"facts,omitempty"`
	Objective string `json:"objective"`
	// Bound is a lower bound on Objective, where one is known.
	Bound *float64 `json:"bound"`
	// Axes label the values of Points.
	Axes    []string    `json:"axes"`
	Points  []pagePoint `json:"points"`
	Seconds []float64   `json:"seconds"`
	History []float64   `json:"history"`
	Seeds   []float64   `json:"seeds"`
}

type pagePoint struct {
	Values []float64 `json:"values"`
	Seed   int64     `json:"seed"`
	// Schedule indexes the page's schedules, and is nil for one that the page does not hold.
	Schedule *int `json:"schedule"`
}

func (v *view) pageShop(search pageSearch, horizon shop.Time) pageShop {
	p := v.Problem
	data := pageShop{Scale: p.Scale, Now: p.Now, Search: search, Operations: make([]int, len(p.Ops))}
	for _, machine := range p.Machines {
		stops, complete := analysis.Stops(machine.Calendar, horizon, pageStops/len(p.Machines))
		data.Machines = append(data.Machines, pageMachine{Printable(machine.Name), flatten(stops), flatten(machine.Calendar.Downtime()), !complete})
	}
	earliest, latest := shop.Time(0), horizon
	for _, job := range p.Jobs {
		entry := pageJob{Name: Printable(job.Name), Size: job.Last - job.First + 1, Release: job.Release, Weight: v.weight(&job)}
		if job.Due != shop.Never {
			entry.Due, earliest, latest = &job.Due, min(earliest, job.Due), max(latest, job.Due)
		}
		earliest = min(earliest, job.Release)
		data.Jobs = append(data.Jobs, entry)
	}
	kinds := map[operationKind]int{}
	for op := range p.Ops {
		kind := operationKind{p.Ops[op].Name, v.familyName(p.Ops[op].Family)}
		if _, seen := kinds[kind]; !seen {
			kinds[kind] = len(data.Kinds)
			data.Kinds = append(data.Kinds, operationKind{Printable(kind.Name), Printable(kind.Family)})
		}
		data.Operations[op] = kinds[kind]
	}
	if p.Clock != nil {
		data.Clock = newPageClock(p, shop.Span{Start: earliest, End: latest})
	}
	return data
}

func flatten(spans []shop.Span) []shop.Time {
	var flat []shop.Time
	for _, span := range spans {
		flat = append(flat, span.Start, span.End)
	}
	return flat
}

func newPageClock(p *shop.Problem, span shop.Span) *pageClock {
	start := p.Clock.Start
	clock := &pageClock{Zone: start.Location().String(), Origin: start.Unix(), UnitSeconds: p.Clock.Unit.Seconds()}
	const reach = pageZoneDays * calendar.DaySeconds
	from, to := max(p.Date(span.Start).Unix(), start.Unix()-reach), min(p.Date(span.End).Unix(), start.Unix()+reach)
	offsetAt := func(unix int64) int {
		_, offset := time.Unix(unix, 0).In(start.Location()).Zone()
		return offset
	}
	clock.Offsets = []zoneOffset{{from, offsetAt(from)}}
	for ; from < to; from += calendar.DaySeconds {
		if next := offsetAt(from + calendar.DaySeconds); next != offsetAt(from) {
			change := sort.Search(calendar.DaySeconds, func(second int) bool { return offsetAt(from+int64(second)) == next })
			clock.Offsets = append(clock.Offsets, zoneOffset{from + int64(change), next})
		}
	}
	return clock
}

func (v *view) pageSearch() pageSearch {
	search := pageSearch{
		Facts: v.searchFacts(), Objective: v.objectives[0].Label(),
		Points: []pagePoint{}, Seconds: []float64{}, History: []float64{}, Seeds: []float64{},
	}
	if v.objectives[0] == objective.Makespan {
		search.Bound = &v.lowerBound
	}
	axes := v.paretoObjectives()
	for _, o := range axes {
		search.Axes = append(search.Axes, o.Label())
	}
	for _, point := range v.status.ParetoSet {
		entry := pagePoint{Seed: point.Seed, Values: []float64{}}
		for _, o := range axes {
			entry.Values = append(entry.Values, *valueIn(&point.Objectives, o))
		}
		search.Points = append(search.Points, entry)
	}
	for _, improvement := range v.status.History {
		search.Seconds, search.History = append(search.Seconds, improvement.Seconds), append(search.History, improvement.Value)
	}
	// The curve goes on to the end of the run, to show for how long it found nothing better.
	if run, n := v.bestRun(), len(search.Seconds); run != nil && n > 0 && run.Seconds > search.Seconds[n-1] {
		search.Seconds, search.History = append(search.Seconds, run.Seconds), append(search.History, search.History[n-1])
	}
	for _, run := range v.status.Runs {
		if run.Value != nil && run.Phase != v1alpha1.PhaseFailed {
			search.Seeds = append(search.Seeds, *run.Value)
		}
	}
	slices.Sort(search.Seeds)
	return search
}
