package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
	"github.com/jobshop-operator/jobshop/internal/format/table/mapping"
)

// closure is what a row's statuses say.
type closure struct {
	reason   string // why it is left out, or nothing
	done     bool   // and not cancelled
	open     bool   // a status says so in words
	wholeJob bool
}

// closureOf reads all columns of statuses, and of marks such as "Done".
func (b *builder) closureOf(t *mapping.Table, row *cells.Row) (c closure, err error) {
	for _, role := range [...]mapping.Role{mapping.Status, mapping.Done, mapping.Active} {
		for _, column := range t.Each(role) {
			means, err := b.statusAt(place{Column: column, Row: row})
			if err != nil {
				return c, err
			}
			if means == input.StatusOpen {
				c.open = c.open || role == mapping.Status
			} else if means != "" {
				return closure{reason: means, done: means == input.StatusDone, wholeJob: b.speaksOfJobs(column)}, nil
			}
		}
	}
	return c, nil
}

const reasonInactive = "not active"

func (b *builder) statusAt(p place) (string, error) {
	text, err := p.Value()
	for _, given := range slices.Backward(b.Choices.Statuses) {
		if strings.EqualFold(cells.Tidy(given.Text), text) {
			return given.Means, nil
		}
	}
	marked, isFlag := mapping.ParseFlag(text)
	switch {
	case err != nil:
		return "", err
	case p.Role == mapping.Active && isFlag:
		// Among ticks a blank is no; beside a written no it says nothing.
		hasNo := func() bool {
			return p.Any(func(text string) bool { yes, ok := mapping.ParseFlag(text); return ok && !yes })
		}
		if marked || text == "" && (b.fact(p.Column, "has no", hasNo) || b.fact(p.Column, "empty", func() bool { return p.All(func(string) bool { return false }) })) {
			return "", nil
		}
		return reasonInactive, nil
	case p.Blank(), p.Role == mapping.Done && isFlag && !marked:
		return "", nil
	case p.Role == mapping.Done && (marked || mapping.LooksLikeDate(text)):
		return cmp.Or(mapping.StatusOf(p.Name), input.StatusDone), nil
	}
	if b.statuses[text] == "" {
		b.statuses[text] = mapping.StatusOf(text)
	}
	if means := b.statuses[text]; means != "" {
		return means, nil
	}
	return "", p.Errorf("the status %s is unknown: give %s to plan such rows, or %s or %s to leave them out", input.Quote(text),
		mapping.Flag("--status", "open="+text), mapping.Flag("--status", "done="+text), mapping.Flag("--status", input.StatusCancelled+"="+text))
}

// speaksOfJobs reports whether a column is titled as the order's, and has values only on each order's first row.
func (b *builder) speaksOfJobs(c *mapping.Column) bool {
	l := b.file.Operations
	if l == nil || c.Table != l.Table || l.Job == nil {
		return true
	}
	return b.fact(c, "speaks of jobs", func() bool {
		hasBlanks := false
		for i := 1; i < len(l.Body); i++ {
			continues := l.Keys[i].Job == l.Keys[i-1].Job
			if hasBlanks = hasBlanks || continues; continues && l.Body[i].Text(c.Index) != "" {
				return false
			}
		}
		if !c.Mentions("order", "job", "auftrag") && c.Role == mapping.Status && hasBlanks {
			b.Notef("%s was read as the status of its row's step alone; if it is the whole order's, title it Order status", input.Quote(c.Label()))
		}
		return c.Mentions("order", "job", "auftrag")
	})
}
