package report

import (
	"github.com/xuri/excelize/v2"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// textColumn holds strings, which a workbook never takes for formulas.
func textColumn(title string, text func(int32) string) column {
	return column{title: title, cell: func(item int32) excelize.Cell {
		if value := text(item); value != "" {
			return excelize.Cell{Value: Printable(value)}
		}
		return excelize.Cell{}
	}}
}

func flagColumn(title string, set func(int32) bool) column {
	return textColumn(title, func(item int32) string {
		if set(item) {
			return "yes"
		}
		return ""
	})
}

func numberColumn(title string, value func(int32) float64) column {
	return column{title: title, width: 9, cell: func(item int32) excelize.Cell { return excelize.Cell{Value: value(item)} }}
}

func (b *book) percentColumn(title string, share func(int32) float64) column {
	percent := b.style(style{format: "0.0%"})
	return column{title: title, width: 9, cell: func(item int32) excelize.Cell { return excelize.Cell{StyleID: percent, Value: share(item)} }}
}

// instantColumn holds dates on the shop's wall clock, or numbers without a clock. Never is left empty.
func (b *book) instantColumn(title string, instant func(int32) shop.Time) column {
	return b.filledInstants(title, "", instant)
}

func (b *book) filledInstants(title, fill string, instant func(int32) shop.Time) column {
	p, width, plain := b.problem, 10.0, 0
	if p.Clock != nil {
		width, plain = float64(len(b.dateFormat()+" CEST")), b.style(style{format: b.dateFormat(), fill: fill})
	}
	return column{title: title, width: width, cell: func(item int32) excelize.Cell {
		t := instant(item)
		if t == shop.Never {
			return excelize.Cell{}
		}
		if p.Clock == nil {
			return excelize.Cell{Value: p.Units(t)}
		}
		date := p.Date(t)
		if shop.InRepeatedHour(date) {
			// The cell stays a date, and its format says which of the two hours it is in.
			return excelize.Cell{StyleID: b.style(style{format: b.dateFormat() + date.Format(`" MST"`), fill: fill}), Value: date}
		}
		return excelize.Cell{StyleID: plain, Value: date}
	}}
}

// limitColumn shows a due date or a deadline that the user gave as a day as that day.
func (b *book) limitColumn(title string, of func(int32) limit) column {
	limits := b.instantColumn(title, func(item int32) shop.Time { return of(item).at })
	instant := limits.cell
	limits.cell = func(item int32) excelize.Cell {
		if l := of(item); l.isDay {
			return excelize.Cell{StyleID: b.style(style{format: dayFormat}), Value: b.dayOf(l)}
		}
		return instant(item)
	}
	return limits
}

// quantityColumn is empty for an order without a quantity.
func (b *book) quantityColumn(jobOf func(int32) int32) column {
	return column{title: "Quantity", width: 9, cell: func(item int32) excelize.Cell {
		if quantity := b.problem.Jobs[jobOf(item)].Quantity; quantity > 0 {
			return excelize.Cell{Value: b.amount(quantity)}
		}
		return excelize.Cell{}
	}}
}

// wrapped breaks a column's text into lines of a width.
func (b *book) wrapped(width float64, c column) column {
	c.width, c.wraps = width, true
	plain, wrap := c.cell, b.style(style{wrap: true})
	c.cell = func(item int32) excelize.Cell { return excelize.Cell{StyleID: wrap, Value: plain(item).Value} }
	return c
}

func (b *book) durationColumn(title string, duration func(int32) shop.Time) column {
	return numberColumn(b.withUnit(title), func(item int32) float64 { return b.problem.Units(duration(item)) })
}

func (b *book) withUnit(title string) string {
	if unit := b.unit(); unit != "" {
		return title + " (" + unit + ")"
	}
	return title
}

func hidden(c column) column {
	c.hidden = true
	return c
}
