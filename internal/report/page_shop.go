package report

import (
	"slices"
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
	Materials []pageMaterial `json:"materials,omitempty"`
	Families  []string       `json:"families,omitempty"`
	// Labels are the keys of the jobs' labels, and OperationLabels those of the operations'.
	Labels          []string `json:"labels,omitempty"`
	OperationLabels []string `json:"operationLabels,omitempty"`
	// Folds are the nights and weekends, as starts and ends in turn.
	Folds  []shop.Time `json:"folds,omitempty"`
	Work   pageWork    `json:"work"`
	Search pageSearch  `json:"search"`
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

// pageLayout is the order of the page's machines, resources and materials. Its data index them in that order.
type pageLayout struct {
	machines, resources, materials []int32
}

type pageMaterial struct {
	Name string `json:"name"`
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
	Name        string     `json:"name"`
	Release     shop.Time  `json:"release,omitempty"`
	Due         *shop.Time `json:"due,omitempty"`
	DueDay      string     `json:"dueDay,omitempty"`
	Deadline    *shop.Time `json:"deadline,omitempty"`
	DeadlineDay string     `json:"deadlineDay,omitempty"`
	EarlierEnd  *shop.Time `json:"earlierEnd,omitempty"`
	Quantity    float64    `json:"quantity,omitempty"`
	Weight      float64    `json:"weight"`
	Labels      []string   `json:"labels,omitempty"`
}

func (v *view) pageShop(layout pageLayout, search pageSearch, horizon shop.Time) pageShop {
	p := v.Problem
	data := pageShop{
		Scale: p.Scale, Search: search, Machines: []pageMachine{}, Resources: []pageResource{}, Work: v.pageWork(),
		Labels: printables(v.labelKeys), OperationLabels: printables(v.operationLabelKeys),
		Families: printables(slices.Sorted(slices.Values(p.Families))),
	}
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
	for _, material := range layout.materials {
		data.Materials = append(data.Materials, pageMaterial{Printable(v.materialName(material))})
	}
	shown := data.addJobs(v, horizon)
	if p.Clock != nil {
		data.Clock, data.Folds = newPageClock(p, shown), flatten(nightsAndWeekends(p, horizon))
	}
	return data
}

// addJobs returns the span that holds the horizon and all their dates.
func (data *pageShop) addJobs(v *view, horizon shop.Time) shop.Span {
	shown := shop.Span{End: horizon}
	show := func(t shop.Time) *shop.Time {
		if t == shop.Never {
			return nil
		}
		shown = shop.Span{Start: min(shown.Start, t), End: max(shown.End, t)}
		return &t
	}
	dayOf := func(l limit) string {
		if !l.isDay {
			return ""
		}
		return v.asWritten(l)
	}
	for i := range int32(len(v.Problem.Jobs)) {
		job := &v.Problem.Jobs[i]
		data.Jobs = append(data.Jobs, pageJob{
			Name: Printable(job.Name), Weight: v.weight(job), Quantity: v.amount(job.Quantity),
			Release: *show(job.Release),
			Due:     show(job.Due), DueDay: dayOf(v.dueOf(i)), EarlierEnd: show(v.earlierEnd(i)),
			Deadline: show(job.Deadline.Time()), DeadlineDay: dayOf(v.deadlineOf(i)),
			Labels: labelValues(v.labelKeys, job.Labels),
		})
	}
	return shown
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
