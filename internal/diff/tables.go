package diff

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/jobshop-operator/jobshop/internal/report"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// table is a part of a difference as people read it, in any format.
type table struct {
	Title  string
	Header []string
	Rows   [][]cell
}

// cell is a text, and the number or the date that a workbook holds in its place.
type cell struct {
	Text string
	// Trend is "better", "worse" or empty.
	Trend  string
	number *float64
	date   time.Time
}

// IsFigure reports whether the cell is aligned to the right.
func (c cell) IsFigure() bool { return c.number != nil || !c.date.IsZero() }

func text(s string) cell { return cell{Text: report.Printable(s)} }

func number(value float64) cell {
	return cell{Text: strconv.FormatFloat(value, 'f', -1, 64), number: &value}
}

// signed marks the cell of a change, in which less is better.
func signed(c cell) cell {
	switch {
	case *c.number > 0:
		c.Text, c.Trend = "+"+c.Text, "worse"
	case *c.number < 0:
		c.Trend = "better"
	}
	return c
}

func (d *Difference) instant(t shop.Time) cell {
	if d.problem.Clock == nil {
		return number(d.problem.Units(t))
	}
	return cell{Text: d.problem.When(t), date: d.problem.Date(t)}
}

func (d *Difference) duration(t shop.Time) cell {
	c := cell{Text: report.Duration(d.problem, max(t, -t)), number: new(d.problem.Units(t))}
	if t < 0 {
		c.Text = "-" + c.Text
	}
	return c
}

// due shows a day as the user wrote it, and not as the midnight that ends it.
func (d *Difference) due(job int32) cell {
	if j := &d.problem.Jobs[job]; !j.DueIsDay {
		return d.instant(j.Due)
	}
	return text(report.Due(d.problem, job))
}

func (d *Difference) title() string { return report.Printable(cmp.Or(d.Name, "Plan")) }

// headline counts the orders by their outcome, and the operations that moved.
func (d *Difference) headline() string {
	var counts [outcomeCount]int
	for i := range d.Orders {
		counts[d.Orders[i].outcome()]++
	}
	var parts []string
	for kind, word := range [outcomeCount]string{
		endsLater: "later", isNew: "new", endsSooner: "sooner", isGone: "gone", unchanged: "unchanged",
	} {
		if counts[kind] > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", counts[kind], word))
		}
	}
	return fmt.Sprintf("Orders: %s. Operations: %d moved, %d added, %d removed.",
		strings.Join(parts, ", "), len(d.Moved), len(d.Added), len(d.Removed))
}

func (d *Difference) objectivesTable() table {
	t := table{Title: "Objectives", Header: []string{"Objective", "Before", "After", "Change"}}
	for _, o := range d.Objectives {
		label := o.objective.Label()
		if unit := report.Unit(d.problem); unit != "" && o.objective.IsTime() {
			label += " (" + unit + ")"
		}
		t.Rows = append(t.Rows, []cell{text(label), number(o.Before), number(o.After), signed(number(o.Change))})
	}
	return t
}

func (d *Difference) ordersTable(orders []Order) table {
	t := table{Title: "Orders", Header: []string{"Order", "Change", "Old end", "New end"}}
	hasDueDates := slices.ContainsFunc(orders, func(order Order) bool { return order.Due != nil })
	if hasDueDates {
		t.Header = append(t.Header, "Due", "Was late by", "Late by")
	}
	for i := range orders {
		order := &orders[i]
		cells := make([]cell, len(t.Header))
		cells[0], cells[1] = text(order.Job), signed(d.duration(order.change))
		if word, special := map[outcome]string{isNew: "new", isGone: "gone"}[order.outcome()]; special {
			cells[1] = text(word)
		}
		for side, end := range [2]*End{order.Before, order.After} {
			if end != nil {
				cells[2+side] = d.instant(end.end)
			}
			if end != nil && end.lateBy > 0 {
				cells[5+side] = d.duration(end.lateBy)
			}
		}
		if order.Due != nil {
			cells[4] = d.due(order.job)
		}
		t.Rows = append(t.Rows, cells)
	}
	return t
}

func (d *Difference) operationsTable(title string, operations []Operation) table {
	t := table{Title: title, Header: []string{"Order", "Operation", "From", "Old start", "To", "New start", "Change"}}
	for i := range operations {
		op := &operations[i]
		cells := make([]cell, len(t.Header))
		cells[0], cells[1] = text(op.Job), text(op.Operation)
		for side, r := range [2]*row{op.before, op.after} {
			if r != nil {
				cells[2+2*side], cells[3+2*side] = text(r.Machine), d.instant(r.start)
			}
		}
		switch {
		case op.before == nil:
			cells[6] = text("added")
		case op.after == nil:
			cells[6] = text("removed")
		default:
			cells[6] = signed(d.duration(op.after.start - op.before.start))
			cells[6].Trend = ""
		}
		t.Rows = append(t.Rows, cells)
	}
	return t
}

// tables returns the whole difference, without the tables that would be empty.
func (d *Difference) tables() []table {
	all := []table{
		d.objectivesTable(), d.ordersTable(d.Orders), d.operationsTable("Moved", d.Moved),
		d.operationsTable("Added and removed", slices.Concat(d.Added, d.Removed)),
	}
	return slices.DeleteFunc(all, func(t table) bool { return len(t.Rows) == 0 })
}

// Figures reports, for each column, whether it holds numbers or dates.
func (t table) Figures() []bool {
	figures := make([]bool, len(t.Header))
	for _, cells := range t.Rows {
		for i, c := range cells {
			figures[i] = figures[i] || c.IsFigure()
		}
	}
	return figures
}
