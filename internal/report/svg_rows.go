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
	// changeover marks a resource's bar for the changeover before the operation.
	changeover bool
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
				row.bars = append(row.bars, bar{hold.Span, []int32{hold.Op}, hold.Purpose == analysis.ForChangeover})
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
			bars = append(bars, bar{Span: d.Span(op), ops: d.Batch(op)})
		}
	}
	return bars
}

func (d *drawing) rowName(name string, top int) {
	d.printf(`<path class="grid" d="M20 %dH%d"/><text x="20" y="%d">%s</text>`+"\n",
		top+svgRow, svgLeft+svgPlotWidth, top+svgRow/2+4, escape(shorten(name, 21)))
}

func (d *drawing) row(row chartRow, top int) {
	d.rowName(row.name, top)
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
	if b.changeover {
		d.thinBox("attended", b.Span, top, "Changeover of "+d.machineName(d.Machine(op)))
		return
	}
	if onMachine {
		d.around(op, top)
	}
	tooltip := d.tooltip(b)
	d.box(d.class(b), b.Span, y, svgBar, tooltip)
	if setupEnd := d.SetupEnd(op); setupEnd > b.Start {
		d.box("own-setup", shop.Span{Start: b.Start, End: min(b.End, setupEnd)}, y, svgBar, "Setting up "+tooltip)
	}
	if len(b.ops) > 1 {
		d.box("batch", b.Span, y, 3, "")
	}
	if onMachine {
		for _, pause := range d.Absences(op) {
			d.box("off", pause, y, svgBar, "")
		}
		for _, h := range d.Handovers(op) {
			d.box("handover", shop.Span{Start: h.At, End: h.At}, top+1, svgRow/3, d.resourceName(h.To)+" takes over")
		}
	}
}

// around draws what else an operation takes of its machine: the changeover, held time and the teardown.
func (d *drawing) around(op int32, top int) {
	if changeover := d.Changeover(op); changeover > 0 {
		class, tooltip := "setup", "Setup of "+d.duration(changeover)
		if attended, has := d.Attended(op); has {
			class, tooltip = "attended", tooltip+" with "+d.resourceNames(attended.Resources, ", ")
		}
		d.thinBox(class, d.ChangeoverSpan(op), top, tooltip)
	}
	held := d.Held(op)
	if held != d.Span(op) {
		d.box("held", held, top+(svgRow-svgBar)/2, svgBar, fmt.Sprintf("Held by %s from %s to %s",
			d.jobName(d.Problem.Ops[op].Job), d.Problem.When(held.Start), d.Problem.When(held.End)))
	}
	if freed := d.Freed(op); freed > held.End {
		d.thinBox("teardown", shop.Span{Start: held.End, End: freed}, top, "Teardown until "+d.Problem.When(freed))
	}
}

func (d *drawing) thinBox(class string, span shop.Span, top int, tooltip string) {
	d.box(class, span, top+svgRow/2-4, 8, tooltip)
}

func (d *drawing) tooltip(b bar) string {
	var members []string
	late := ""
	for _, op := range b.ops {
		o := &d.Problem.Ops[op]
		members = append(members, d.jobName(o.Job)+", "+o.Name+d.particulars(op))
		if by := d.Tardiness(o.Job); by > 0 && len(b.ops) == 1 {
			late = "; the order is late by " + d.elapsed(by)
		} else if by > 0 {
			late += "; " + d.jobName(o.Job) + " is late by " + d.elapsed(by)
		}
	}
	return fmt.Sprintf("%s on %s%s: %s to %s%s", strings.Join(members, " + "), cmp.Or(d.machineName(d.Machine(b.ops[0])), "no machine"),
		d.company(b.ops[0]), d.Problem.When(b.Start), d.Problem.When(b.End), late)
}

// particulars gives an operation's route and labels in brackets, if it has any.
func (d *drawing) particulars(op int32) string {
	o := &d.Problem.Ops[op]
	var parts []string
	if route := d.route(o.Job); route != "" {
		parts = append(parts, "route "+route)
	}
	for _, key := range d.operationLabelKeys {
		if value := o.Labels()[key]; value != "" {
			parts = append(parts, key+": "+value)
		}
	}
	if parts == nil {
		return ""
	}
	return " (" + strings.Join(parts, ", ") + ")"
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
	if letters < 1 || b.changeover {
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
