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
	if means := mapping.StatusOf(text); means != "" {
		return means, nil
	}
	return "", p.Errorf("the status %s is unknown: give %s to plan such rows, or %s or %s to leave them out", input.Quote(text),
		mapping.Flag("--status", "open="+text), mapping.Flag("--status", "done="+text), mapping.Flag("--status", input.StatusCancelled+"="+text))
}

// speaksOfJobs reports whether a column has values only on jobs' first rows, and is titled or laid out as the job's own.
func (b *builder) speaksOfJobs(c *mapping.Column) bool {
	l := b.file.Operations
	if l == nil || c.Table != l.Table || l.Job == nil {
		return true
	}
	return b.fact(c, "speaks of jobs", func() bool {
		laidOut := c.Role == mapping.Status
		for i := range l.Body {
			first, filled := i == 0 || l.Keys[i].Job != l.Keys[i-1].Job, l.Body[i].Text(c.Index) != ""
			if filled && !first {
				return false
			}
			laidOut = laidOut && first == filled
		}
		return laidOut && len(l.Body) > 0 && l.Keys[0].Job != l.Keys[len(l.Keys)-1].Job || c.Mentions("order", "job", "auftrag")
	})
}
