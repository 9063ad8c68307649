package report

import (
	"bufio"
	"fmt"
	"html"
	"io"
	"strings"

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
.dense{stroke:none}.dense.critical{fill:#1b2430}.setup{fill:#6b5b95}.own-setup{fill:#6b5b95;fill-opacity:.4}.batch{fill:#1f6f5c}.off{fill:#dfe3e8;fill-opacity:.8}.down{fill:url(#hatch)}
.attended{fill:#b0357a}.held{fill:#e9dcae}.teardown{fill:#8a6d3b}.handover{fill:#1b2430}
.stock{fill:#a9b8dc}.buy{fill:#e8705f}
.there{fill:#e3f1ec}.taken{fill:#4fa891}.earlier{fill:#98a2b0}.now{fill:#1f64a8}
.grid{stroke:#dfe3e8}.muted{fill:#566273}
</style>
<defs><pattern id="hatch" width="6" height="6" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><path d="M1 0v6" stroke="#566273" stroke-width="1.5"/></pattern></defs>
<rect width="%[1]d" height="%[2]d" fill="#fff"/>
<text x="20" y="30" font-size="18" font-weight="600">%[3]s</text>
`

// WriteSVG draws a Gantt chart with a row for each machine, resource and material.
func WriteSVG(w io.Writer, plan Plan) error {
	v := newView(plan)
	v.inDays = true
	// The buffer keeps the first error for Flush.
	d := drawing{
		view: v, out: bufio.NewWriter(w), isCritical: v.criticalSet(), horizon: max(v.finish(), 1),
		drawn: map[string]bool{},
	}
	d.colourByOrder = !hasDueDates(v.Problem) && len(v.Problem.Ops) <= svgDetailed
	rows := d.rows()
	bottom := svgTop + svgRow*(len(rows)+len(v.Stocks))
	d.printf(svgHead, svgWidth, bottom+90, escape(shorten(v.name, 100)))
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
	for i, row := range rows {
		d.row(row, svgTop+svgRow*i)
	}
	for i, material := range v.materialOrder() {
		d.stock(material, svgTop+svgRow*(len(rows)+i))
	}
	if now, replanned := v.replannedAt(); replanned && now <= d.horizon {
		d.box("now", shop.Span{Start: now, End: now}, svgTop-4, bottom-svgTop+4, replannedLabel+" "+v.Problem.When(now))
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

// legendColumns is how many entries a line of the legend holds.
const legendColumns = 8

func (d *drawing) legend(top int) {
	drawn := 0
	for _, entry := range []struct{ class, label string }{
		{"work", "Operation"}, {"late", "! Late order"}, {"critical", "Critical path"}, {"setup", "Setup"}, {"own-setup", "Setting up"},
		{"batch", "Batch"}, {"there", "Crew at hand"}, {"taken", "Crew at work"}, {"earlier", "Earlier plan"}, {"now", replannedLabel},
		{"attended", "Attended setup"}, {"held", "Machine held"}, {"teardown", "Teardown"}, {"handover", "Handover"},
		{"stock", "Stock"}, {"buy", "To be bought"}, {"down", "Downtime"}, {"off", "Off shift"},
	} {
		if !d.drawn[entry.class] {
			continue
		}
		x, y := svgLeft+120*(drawn%legendColumns), top+20*(drawn/legendColumns)
		d.printf(`<rect class="%s" fill="none" x="%d" y="%d" width="20" height="12"/><text x="%d" y="%d">%s</text>`+"\n", entry.class, x, y, x+26, y+10, entry.label)
		drawn++
	}
}
