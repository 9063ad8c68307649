package report

import (
	"bufio"
	"fmt"
	"html"
	"io"
	"math"
	"regexp"
	"strings"

	"github.com/jedib0t/go-pretty/v6/text"

	"github.com/jobshop-operator/jobshop/internal/report/analysis"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// The picture's geometry, in pixels.
const (
	svgWidth     = 1400
	svgLeft      = 170
	svgPlotWidth = svgWidth - svgLeft - 50
	svgTop       = 92
	svgRow       = 28
	svgBar       = 20
	svgLetter    = 6.6
	// svgDetailed is the most operations that get a bar and a tooltip each, however narrow.
	svgDetailed = 10_000
	svgColours  = 8
)

const svgHead = `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="%[2]d" viewBox="0 0 %[1]d %[2]d" role="img" font-family="system-ui, sans-serif" font-size="11" fill="#1b2430">
<title>%[3]s</title>
<style>
.work{fill:#9cc7ea}.late{fill:#f0a04b}.work,.late{stroke:#fff;stroke-width:.5}
.c0{fill:#7ad}.c1{fill:#ed8}.c2{fill:#4b9}.c3{fill:#fab}.c4{fill:#9df}.c5{fill:#bc3}.c6{fill:#e86}.c7{fill:#aa0}
.critical{stroke:#1b2430;stroke-width:1.8}
.dense{stroke:none}.dense.critical{fill:#1b2430}.setup{fill:#6b5b95}.off{fill:#dfe3e8;fill-opacity:.8}.down{fill:url(#hatch)}
.grid{stroke:#dfe3e8}.muted{fill:#566273}
</style>
<defs><pattern id="hatch" width="6" height="6" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><path d="M1 0v6" stroke="#566273" stroke-width="1.5"/></pattern></defs>
<rect width="%[1]d" height="%[2]d" fill="#fff"/>
<text x="20" y="30" font-size="18" font-weight="600">%[3]s</text>
`

// WriteSVG draws a Gantt chart with a row for each machine.
func WriteSVG(w io.Writer, plan Plan) error {
	v := newView(plan)
	// The buffer keeps the first error for Flush.
	d := drawing{view: v, out: bufio.NewWriter(w), isCritical: v.criticalSet(), horizon: max(v.Makespan(), 1), drawn: map[string]bool{}}
	d.colourByOrder = !v.hasDueDates() && len(v.Problem.Ops) <= svgDetailed
	bottom := svgTop + svgRow*len(v.Queues)
	d.printf(svgHead, svgWidth, bottom+50, escape(shorten(v.name, 100)))
	subtitle := v.size()
	for _, f := range first(v.scheduleFacts(), 3) {
		subtitle += " · " + f.Label + " " + f.Value
		if f.Note != "" {
			subtitle += " (" + f.Note + ")"
		}
	}
	d.printf(`<text x="20" y="50" class="muted">%s</text>`+"\n", escape(subtitle))
	for _, tick := range v.axisTicks(d.horizon) {
		d.printf(`<path class="grid" d="M%.1[1]f %[2]dV%[3]d"/><text x="%.1[1]f" y="%[4]d" text-anchor="middle" class="muted">%[5]s</text>`+"\n",
			svgLeft+svgPlotWidth*tick.at, svgTop-4, bottom, svgTop-10, tick.label)
	}
	for machine := range int32(len(v.Queues)) {
		d.row(machine)
	}
	d.legend(bottom + 20)
	d.printf("</svg>\n")
	return d.out.Flush()
}

type drawing struct {
	*view
	out        *bufio.Writer
	isCritical []bool
	horizon    shop.Time
	// colourByOrder is for small shops without due dates.
	colourByOrder bool
	// drawn holds the classes in use, for the legend.
	drawn map[string]bool
}

func escape(s string) string { return html.EscapeString(Printable(s)) }

func (d *drawing) printf(format string, args ...any) { _, _ = fmt.Fprintf(d.out, format, args...) }

func (d *drawing) x(t shop.Time) float64 {
	return svgLeft + svgPlotWidth*shareOf(min(t, d.horizon), d.horizon)
}

func (d *drawing) width(span shop.Span) float64 { return d.x(span.End) - d.x(span.Start) }

func (d *drawing) box(class string, span shop.Span, y, height int, tooltip string) {
	for name := range strings.FieldsSeq(class) {
		d.drawn[name] = true
	}
	d.printf(`<rect class="%s" x="%.2f" y="%d" width="%.2f" height="%d"`, class, d.x(span.Start), y, max(d.width(span), 1), height)
	if tooltip == "" {
		d.printf("/>\n")
	} else {
		d.printf("><title>%s</title></rect>\n", escape(tooltip))
	}
}

func (d *drawing) row(machine int32) {
	top := svgTop + svgRow*int(machine)
	d.printf(`<path class="grid" d="M20 %dH%d"/><text x="20" y="%d">%s</text>`+"\n",
		top+svgRow, svgLeft+svgPlotWidth, top+svgRow/2+4, escape(shorten(d.machineName(machine), 21)))
	if len(d.Problem.Ops) > svgDetailed {
		d.mergedBars(machine, top)
	} else {
		d.bars(machine, top)
	}
	// Stops go over the bars, so that a pause shows within its operation.
	calendar := d.Problem.Machines[machine].Calendar
	stops, _ := analysis.Stops(calendar, d.horizon, svgPlotWidth/2)
	for _, stop := range stops {
		d.box("off", stop, top, svgRow, "")
	}
	for _, down := range calendar.Downtime() {
		if down.Start < d.horizon {
			d.box("down", down, top, svgRow, "Downtime from "+d.Problem.When(down.Start)+" to "+d.Problem.When(down.End))
		}
	}
	for _, op := range d.Queues[machine] {
		d.label(op, top)
	}
}

func (d *drawing) class(op int32) string {
	class, job := "work", d.Problem.Ops[op].Job
	if d.Tardiness(job) > 0 {
		class = "late"
	} else if d.colourByOrder {
		class += fmt.Sprintf(" c%d", job%svgColours)
	}
	if d.isCritical[op] {
		class += " critical"
	}
	return class
}

func (d *drawing) bars(machine int32, top int) {
	for _, op := range d.Queues[machine] {
		if setup := d.Setup(op); setup > 0 {
			d.box("setup", d.SetupSpan(op), top+svgRow/2-4, 8, "Setup of "+d.duration(setup))
		}
		o, span := &d.Problem.Ops[op], d.Span(op)
		tooltip := fmt.Sprintf("%s, %s on %s: %s to %s", d.jobName(o.Job), o.Name, d.machineName(machine), d.Problem.When(span.Start), d.Problem.When(span.End))
		if late := d.Tardiness(o.Job); late > 0 {
			tooltip += "; the order is late by " + d.duration(late)
		}
		d.box(d.class(op), span, top+(svgRow-svgBar)/2, svgBar, tooltip)
	}
}

// mergedBars joins neighbours of one kind that no pixel separates, and skips what would land on a pixel already drawn.
func (d *drawing) mergedBars(machine int32, top int) {
	queue := d.Queues[machine]
	for i := 0; i < len(queue); {
		class, span := d.class(queue[i]), d.Span(queue[i])
		for i++; i < len(queue); i++ {
			next := d.Span(queue[i])
			joins := d.class(queue[i]) == class && d.x(next.Start)-d.x(span.End) < 1
			if !joins && d.x(next.End)-d.x(span.Start) >= 1 {
				break
			}
			span.End = next.End
		}
		d.box("dense "+class, span, top+(svgRow-svgBar)/2, svgBar, "")
	}
}

var trailingNumber = regexp.MustCompile(`\d+$`)

// label gives a bar its order's name, or just the number where that alone fits.
// A late order's also gets a mark, so that colour is not the only sign.
func (d *drawing) label(op int32, top int) {
	job, span := d.Problem.Ops[op].Job, d.Span(op)
	letters := int(math.Floor((d.width(span) - 4) / svgLetter))
	if letters < 1 {
		return
	}
	mark := ""
	if d.Tardiness(job) > 0 {
		mark = "!"
	}
	name := Printable(d.jobName(job))
	for _, label := range []string{mark + name, mark + trailingNumber.FindString(name), mark} {
		if label != "" && text.StringWidth(label) <= letters {
			d.printf(`<text x="%.1f" y="%d" pointer-events="none">%s</text>`+"\n", d.x(span.Start)+3, top+svgRow/2+4, escape(label))
			return
		}
	}
}

func (d *drawing) legend(y int) {
	x := svgLeft
	for _, entry := range []struct{ class, label string }{
		{"work", "Operation"}, {"late", "! Late order"}, {"critical", "Critical path"}, {"setup", "Setup"}, {"down", "Downtime"}, {"off", "Off shift"},
	} {
		if !d.drawn[entry.class] {
			continue
		}
		d.printf(`<rect class="%s" fill="none" x="%d" y="%d" width="20" height="12"/><text x="%d" y="%d">%s</text>`+"\n", entry.class, x, y, x+26, y+10, entry.label)
		x += 120
	}
}
