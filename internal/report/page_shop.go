package report

import (
	"sort"
	"strings"
	"time"

	"github.com/jobshop-operator/jobshop/internal/report/analysis"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

const (
	// pageStops is the most breaks between shifts that a page holds, over all machines and resources.
	pageStops = 300_000
	// pageZoneDays is how far from time 0 the page follows the changes of the clock: a century either way.
	pageZoneDays = 36_525
)

// pageShop is what all schedules of a page share. Times are ticks. page/js/types.js mirrors these types.
type pageShop struct {
	Scale int64      `json:"scale"`
	Clock *pageClock `json:"clock"`
	// Now is the present of a replanning.
	Now       shop.Time      `json:"now"`
	Machines  []pageMachine  `json:"machines"`
	Resources []pageResource `json:"resources"`
	Jobs      []pageJob      `json:"jobs"`
	// Labels are the keys of the jobs' labels.
	Labels []string `json:"labels,omitempty"`
	// Folds are the nights and weekends, as starts and ends in turn.
	Folds   []shop.Time    `json:"folds,omitempty"`
	Started []pageProgress `json:"started,omitempty"`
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
	From   int64  `json:"from"`
	Offset int    `json:"offset"`
	Name   string `json:"name"`
}

// pageLayout is the order of the page's machines and resources. Its data index them in that order.
type pageLayout struct {
	machines, resources []int32
}

// pageProgress lists the operations that a replanning took for the same.
type pageProgress struct {
	Label      string  `json:"label"`
	Operations []int32 `json:"operations"`
}

type pageMachine struct {
	pageCalendar
	Batches bool `json:"batches,omitempty"`
}

type pageResource struct {
	pageCalendar
	Capacity int32  `json:"capacity"`
	Tool     bool   `json:"tool,omitempty"`
	Skills   string `json:"skills,omitempty"`
}

type pageCalendar struct {
	Name string `json:"name"`
	// Stops and Downtime hold starts and ends in turn.
	Stops        []shop.Time `json:"stops,omitempty"`
	Downtime     []shop.Time `json:"downtime,omitempty"`
	TooManyStops bool        `json:"tooManyStops,omitempty"`
}

type pageJob struct {
	Name     string     `json:"name"`
	Size     int32      `json:"size"`
	Release  shop.Time  `json:"release,omitempty"`
	Due      *shop.Time `json:"due,omitempty"`
	DueDay   string     `json:"dueDay,omitempty"`
	Deadline *shop.Time `json:"deadline,omitempty"`
	Weight   float64    `json:"weight"`
	Labels   []string   `json:"labels,omitempty"`
}

type operationKind struct {
	Name   string `json:"name"`
	Family string `json:"family"`
}

func (v *view) pageShop(layout pageLayout, search pageSearch, horizon shop.Time) pageShop {
	p := v.Problem
	data := pageShop{Scale: p.Scale, Search: search, Machines: []pageMachine{}, Resources: []pageResource{}, Started: v.pageProgress()}
	data.Now, _ = v.replannedAt()
	for op := range p.Baseline {
		horizon = max(horizon, p.Baseline[op].End)
	}
	hours := func(name string, c *calendar.Calendar) pageCalendar {
		stops, complete := analysis.Stops(c, horizon, pageStops/(len(p.Machines)+len(p.Resources)))
		return pageCalendar{Printable(name), flatten(stops), flatten(c.Downtime()), !complete}
	}
	for _, machine := range layout.machines {
		m := &p.Machines[machine]
		data.Machines = append(data.Machines, pageMachine{hours(m.Name, m.Calendar), m.BatchCapacity > 0})
	}
	for _, resource := range layout.resources {
		r := &p.Resources[resource]
		data.Resources = append(data.Resources, pageResource{hours(r.Name, r.Calendar), r.Capacity, r.Tool, Printable(strings.Join(r.Skills, ", "))})
	}
	shown := data.addJobs(v.wording, horizon)
	data.addOperations(v.wording)
	if p.Clock != nil {
		data.Clock, data.Folds = newPageClock(p, shown), flatten(nightsAndWeekends(p, horizon))
	}
	return data
}

func (v *view) pageProgress() []pageProgress {
	var ops [progressCount][]int32
	for op := range int32(len(v.Problem.Baseline)) {
		ops[v.progress(op)] = append(ops[v.progress(op)], op)
	}
	var started []pageProgress
	for kind := assumedDone; kind < progressCount; kind++ {
		if ops[kind] != nil {
			started = append(started, pageProgress{progressLabels[kind], ops[kind]})
		}
	}
	return started
}

// addJobs returns the span that holds the horizon and all their dates.
func (data *pageShop) addJobs(w wording, horizon shop.Time) shop.Span {
	keys, shown := w.labelKeys(), shop.Span{End: horizon}
	for _, key := range keys {
		data.Labels = append(data.Labels, Printable(key))
	}
	show := func(t shop.Time) *shop.Time {
		if t == shop.Never {
			return nil
		}
		shown = shop.Span{Start: min(shown.Start, t), End: max(shown.End, t)}
		return &t
	}
	for i := range w.problem.Jobs {
		job := &w.problem.Jobs[i]
		entry := pageJob{
			Name: Printable(job.Name), Size: job.Last - job.First + 1, Weight: w.weight(job),
			Release: *show(job.Release), Due: show(job.Due), Deadline: show(job.Deadline.Time()),
		}
		if job.DueIsDay {
			entry.DueDay = w.due(int32(i))
		}
		for _, key := range keys {
			entry.Labels = append(entry.Labels, Printable(job.Labels[key]))
		}
		data.Jobs = append(data.Jobs, entry)
	}
	return shown
}

func (data *pageShop) addOperations(w wording) {
	p := w.problem
	data.Operations = make([]int, len(p.Ops))
	kinds := map[operationKind]int{}
	for op := range p.Ops {
		kind := operationKind{p.Ops[op].Name, w.familyName(p.Ops[op].Family)}
		if _, seen := kinds[kind]; !seen {
			kinds[kind] = len(data.Kinds)
			data.Kinds = append(data.Kinds, operationKind{Printable(kind.Name), Printable(kind.Family)})
		}
		data.Operations[op] = kinds[kind]
	}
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
	// A day more on either side shows whether the first or the last hour repeats.
	from := max(p.Date(span.Start).Unix(), start.Unix()-reach) - calendar.DaySeconds
	to := min(p.Date(span.End).Unix(), start.Unix()+reach) + calendar.DaySeconds
	offsetAt := func(unix int64) int {
		_, offset := time.Unix(unix, 0).In(start.Location()).Zone()
		return offset
	}
	era := func(from int64) zoneOffset {
		name, offset := time.Unix(from, 0).In(start.Location()).Zone()
		return zoneOffset{from, offset, name}
	}
	clock.Offsets = []zoneOffset{era(from)}
	for ; from < to; from += calendar.DaySeconds {
		if next := offsetAt(from + calendar.DaySeconds); next != offsetAt(from) {
			change := sort.Search(calendar.DaySeconds, func(second int) bool { return offsetAt(from+int64(second)) == next })
			clock.Offsets = append(clock.Offsets, era(from+int64(change)))
		}
	}
	return clock
}
