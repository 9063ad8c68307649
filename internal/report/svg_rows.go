package report

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strings"

	"github.com/jedib0t/go-pretty/v6/text"

	"github.com/jobshop-operator/jobshop/internal/report/analysis"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// noMachine names the rows and lists of the operations that need none.
const noMachine = "No machine"

// chartRow is a machine, a row of operations without one, or a resource.
type chartRow struct {
	name     string
	calendar *calendar.Calendar
	// resource is None in the other rows.
	resource int32
	bars     []bar
	// earlier is where the earlier plan had operations that have moved.
	earlier []shop.Span
}

// bar is one operation, or a batch.
type bar struct {
	shop.Span
	ops []int32
}

func (d *drawing) rows() []chartRow {
	p := d.Problem
	earlier := map[int32][]shop.Span{}
	for _, op := range d.moved() {
		was := &p.Baseline[op]
		earlier[was.Machine] = append(earlier[was.Machine], shop.Span{Start: was.Start, End: was.End})
	}
	var rows []chartRow
	for _, machine := range d.machineOrder() {
		rows = append(rows, chartRow{d.machineName(machine), p.CalendarOf(machine), shop.None, d.barsOf(d.Queues[machine]), earlier[machine]})
	}
	for _, resource := range d.resourceOrder() {
		r := &p.Resources[resource]
		row := chartRow{name: r.Name, calendar: r.Calendar, resource: resource}
		if r.Capacity > 1 {
			row.name += fmt.Sprintf(" (%d)", r.Capacity)
		} else {
			for _, hold := range d.resourceBars(resource) {
				row.bars = append(row.bars, bar{hold.Span, []int32{hold.Op}})
			}
		}
		rows = append(rows, row)
	}
	for _, ops := range d.machinelessRows() {
		rows = append(rows, chartRow{name: noMachine, resource: shop.None, bars: d.barsOf(ops), earlier: earlier[shop.None]})
		earlier[shop.None] = nil
	}
	return rows
}

func (d *drawing) barsOf(ops []int32) []bar {
	bars := make([]bar, 0, len(ops))
	for _, op := range ops {
		if d.Leads(op) {
			bars = append(bars, bar{d.Span(op), d.Batch(op)})
		}
	}
	return bars
}

func (d *drawing) row(row chartRow, top int) {
	d.printf(`<path class="grid" d="M20 %dH%d"/><text x="20" y="%d">%s</text>`+"\n",
		top+svgRow, svgLeft+svgPlotWidth, top+svgRow/2+4, escape(shorten(row.name, 21)))
	switch {
	case row.resource != shop.None && d.Problem.Resources[row.resource].Capacity > 1:
		d.load(row.resource, top)
	case len(d.Problem.Ops) > svgDetailed:
		d.mergedBars(row.bars, top)
	default:
		for _, span := range row.earlier {
			if span.Start < d.horizon {
				d.box("earlier", span, top+svgRow/2, svgRow/2-1, "")
			}
		}
		for _, bar := range row.bars {
			d.bar(bar, top, row.resource == shop.None)
		}
	}
	// Stops go over the bars, so that a pause shows within its operation.
	stops, _ := analysis.Stops(row.calendar, d.horizon, svgPlotWidth/2)
	for _, stop := range stops {
		d.box("off", stop, top, svgRow, "")
	}
	for _, down := range row.calendar.Downtime() {
		if down.Start < d.horizon {
			d.box("down", down, top, svgRow, "Downtime from "+d.Problem.When(down.Start)+" to "+d.Problem.When(down.End))
		}
	}
	for _, bar := range row.bars {
		d.label(bar, top)
	}
}

// load draws how much of a crew is there, and how much is taken. A pixel shows its greatest load.
func (d *drawing) load(resource int32, top int) {
	const height = svgRow - 4
	capacity := float64(d.Problem.Resources[resource].Capacity)
	var open analysis.Level
	draw := func(until shop.Time) {
		span := shop.Span{Start: open.From, End: until}
		tooltip := fmt.Sprintf("%s: %d of %d taken from %s", d.resourceName(resource), open.Taken, open.There, d.Problem.When(open.From))
		for i, amount := range [2]int32{open.There, open.Taken} {
			if pixels := int(math.Ceil(height * float64(amount) / capacity)); pixels > 0 {
				d.box([2]string{"there", "taken"}[i], span, top+2+height-pixels, pixels, tooltip)
			}
		}
	}
	for level := range d.Load(resource) {
		if level.From > 0 && d.x(level.From)-d.x(open.From) < 1 {
			open.Taken, open.There = max(open.Taken, level.Taken), max(open.There, level.There)
			continue
		}
		draw(level.From)
		open = level
	}
	draw(d.horizon)
}

// class is that of a late order, or of the critical path, if any of the bar's operations is.
func (d *drawing) class(b bar) string {
	late, critical := false, false
	for _, op := range b.ops {
		late, critical = late || d.Tardiness(d.Problem.Ops[op].Job) > 0, critical || d.isCritical[op]
	}
	class := "work"
	if late {
		class = "late"
	} else if d.colourByOrder {
		class += fmt.Sprintf(" c%d", d.Problem.Ops[b.ops[0]].Job%svgColours)
	}
	if critical {
		class += " critical"
	}
	return class
}

func (d *drawing) bar(b bar, top int, onMachine bool) {
	op, y := b.ops[0], top+(svgRow-svgBar)/2
	if changeover := d.Changeover(op); changeover > 0 && onMachine {
		d.box("setup", d.ChangeoverSpan(op), top+svgRow/2-4, 8, "Setup of "+d.duration(changeover))
	}
	tooltip := d.tooltip(b)
	d.box(d.class(b), b.Span, y, svgBar, tooltip)
	if setupEnd := d.Timing(op).SetupEnd; setupEnd > b.Start {
		d.box("own-setup", shop.Span{Start: b.Start, End: min(b.End, setupEnd)}, y, svgBar, "Setting up "+tooltip)
	}
	if len(b.ops) > 1 {
		d.box("batch", b.Span, y, 3, "")
	}
	if onMachine {
		for _, pause := range d.Absences(op) {
			d.box("off", pause, y, svgBar, "")
		}
	}
}

func (d *drawing) tooltip(b bar) string {
	var members []string
	late := ""
	for _, op := range b.ops {
		o := &d.Problem.Ops[op]
		members = append(members, d.jobName(o.Job)+", "+o.Name)
		if by := d.Tardiness(o.Job); by > 0 && len(b.ops) == 1 {
			late = "; the order is late by " + d.elapsed(by)
		} else if by > 0 {
			late += "; " + d.jobName(o.Job) + " is late by " + d.elapsed(by)
		}
	}
	return fmt.Sprintf("%s on %s%s: %s to %s%s", strings.Join(members, " + "), cmp.Or(d.machineName(d.Machine(b.ops[0])), "no machine"),
		d.company(b.ops[0]), d.Problem.When(b.Start), d.Problem.When(b.End), late)
}

// mergedBars joins neighbours of one kind that no pixel separates, and skips what would land on a pixel already drawn.
func (d *drawing) mergedBars(bars []bar, top int) {
	for i := 0; i < len(bars); {
		class, span := d.class(bars[i]), bars[i].Span
		for i++; i < len(bars); i++ {
			next := bars[i]
			joins := d.class(next) == class && d.x(next.Start)-d.x(span.End) < 1
			if !joins && d.x(next.End)-d.x(span.Start) >= 1 {
				break
			}
			span.End = next.End
		}
		d.box("dense "+class, span, top+(svgRow-svgBar)/2, svgBar, "")
	}
}

var trailingNumber = regexp.MustCompile(`\d+$`)

// label gives a bar its orders' names, or just their numbers where those alone fit.
// A late order's also gets a mark, so that colour is not the only sign.
func (d *drawing) label(b bar, top int) {
	letters := int(math.Floor((d.width(b.Span) - 4) / svgLetter))
	if letters < 1 {
		return
	}
	var names, numbers []string
	mark, size := "", ""
	for _, op := range b.ops {
		job := d.Problem.Ops[op].Job
		if d.Tardiness(job) > 0 {
			mark = "!"
		}
		names = append(names, Printable(d.jobName(job)))
		if number := trailingNumber.FindString(d.jobName(job)); number != "" {
			numbers = append(numbers, number)
		}
	}
	if len(b.ops) > 1 {
		size = fmt.Sprintf("%d×", len(b.ops))
	}
	labels := []string{strings.Join(names, " + "), size, ""}
	if len(numbers) == len(names) {
		labels = []string{labels[0], strings.Join(numbers, "+"), size, ""}
	}
	for _, label := range labels {
		if label = mark + label; label != "" && text.StringWidth(label) <= letters {
			d.printf(`<text x="%.1f" y="%d" pointer-events="none">%s</text>`+"\n", d.x(b.Start)+3, top+svgRow/2+4, escape(label))
			return
		}
	}
}
