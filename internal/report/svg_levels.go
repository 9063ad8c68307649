package report

import (
	"fmt"
	"math"

	"github.com/jobshop-operator/jobshop/internal/report/analysis"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// load draws how much of a crew is there, and how much is taken. A pixel shows its greatest load.
func (d *drawing) load(resource int32, top int) {
	const height = svgRow - 4
	capacity := float64(d.Problem.Resources[resource].Capacity)
	var open analysis.Level
	draw := func(until shop.Time) {
		span := shop.Span{Start: open.From, End: until}
		tooltip := fmt.Sprintf("%s: %d of %d taken from %s",
			d.resourceName(resource), open.Taken, open.There, d.Problem.When(open.From))
		for i, amount := range [2]int32{open.There, open.Taken} {
			if pixels := int(math.Ceil(height * float64(amount) / capacity)); pixels > 0 {
				d.box([2]string{"there", "taken"}[i], span, top+2+height-pixels, pixels, tooltip)
			}
		}
	}
	for level := range d.Levels(resource) {
		if level.From > 0 && d.x(level.From)-d.x(open.From) < 1 {
			open.Taken, open.There = max(open.Taken, level.Taken), max(open.There, level.There)
			continue
		}
		draw(level.From)
		open = level
	}
	draw(d.horizon)
}

// stock draws a material's stock above a line at 0, and below it what has to be bought.
func (d *drawing) stock(material int32, top int) {
	const height = svgRow - 4
	stock := &d.Stocks[material]
	d.rowName(d.materialName(material), top)
	pixels := func(amount int64) int {
		return int(math.Ceil(height * float64(amount) / float64(max(1, stock.Highest-min(0, stock.Lowest)))))
	}
	zero, since, level := top+2+pixels(stock.Highest), shop.Time(0), stock.Opening
	draw := func(until shop.Time) {
		span, from := shop.Span{Start: since, End: until}, " from "+d.Problem.When(since)
		if level > 0 {
			d.box("stock", span, zero-pixels(level), pixels(level), d.Problem.Quantity(level)+" in stock"+from)
		} else if level < 0 {
			d.box("buy", span, zero, pixels(-level), d.Problem.Quantity(-level)+" to be bought"+from)
		}
	}
	for _, change := range stock.Changes {
		if d.x(change.At)-d.x(since) >= 1 {
			draw(change.At)
			since = change.At
		}
		level = change.Level
	}
	if since < d.horizon {
		draw(d.horizon)
	}
}
