package table

import (
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
	"github.com/jobshop-operator/jobshop/internal/format/table/mapping"
)

// closure is what a row's statuses say.
type closure struct {
	reason   string        // why it is left out, or nothing
	done     bool          // and not cancelled
	open     bool          // a status says so in words
	stage    mapping.Stage // of open work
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
				c.stage = max(c.stage, b.stageAt(place{Column: column, Row: row}))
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
		if marked || text == "" && !b.holdsOnlyTicks(p.Column) {
			return "", nil
		}
		return reasonInactive, nil
	case p.Blank(), p.Role == mapping.Done && isFlag && !marked:
		return "", nil
	case p.Role == mapping.Done && (marked || mapping.LooksLikeDate(text)):
		if mapping.StatusOf(p.Name) == input.StatusCancelled {
			return input.StatusCancelled, nil
		}
		return input.StatusDone, nil
	}
	if b.statuses[text] == "" {
		b.statuses[text] = mapping.StatusOf(text)
	}
	if b.statuses[text] == "" {
		b.statuses[text] = input.StatusOpen
		b.doubtStatus(p)
	}
	return b.statuses[text], nil
}

// holdsOnlyTicks reports whether a blank means no. Beside a written no, or in an empty column, it says nothing.
func (b *builder) holdsOnlyTicks(c *mapping.Column) bool {
	isNo := func(text string) bool {
		yes, isFlag := mapping.ParseFlag(text)
		return isFlag && !yes
	}
	return b.fact(c, "only ticks", func() bool { return !c.Any(isNo) && c.Any(func(string) bool { return true }) })
}

// doubtStatus asks what an unknown status means, unless nothing in the column speaks of progress.
func (b *builder) doubtStatus(p place) {
	about := input.Subject{Option: input.StatusOption, Name: p.Text()}
	if b.Mapping == nil && b.Choices.Statuses == nil && !mapping.MayHalt(p.Text()) && !b.showsProgress(p.Column) {
		b.Notef("the status %s is unknown, and its rows were planned; %s leaves them out",
			input.Quote(p.Text()), about.Spell(b.Naming, input.StatusDone))
		b.assumedOpen = append(b.assumedOpen, v1alpha1.StatusMapping{Text: p.Text(), Means: input.StatusOpen})
		return
	}
	b.Ask(&input.Question{
		Where: p.Where(), Doubt: "the status " + input.Quote(p.Text()) + " is unknown", About: about,
		Answers: []input.Answer{
			{Value: input.StatusOpen, When: "to plan such rows"},
			{Value: input.StatusDone, When: "if they are finished"},
			{Value: input.StatusCancelled, When: "to leave them out"},
		},
	})
}

// showsProgress reports whether some status says that work has begun or ended, or the column is one of marks.
func (b *builder) showsProgress(c *mapping.Column) bool {
	return c.Role != mapping.Status || b.fact(c, "shows progress", func() bool {
		return c.Any(func(text string) bool {
			means := mapping.StatusOf(text)
			_, isFlag := mapping.ParseFlag(text)
			return isFlag || means != "" && (means != input.StatusOpen || mapping.StageOf(text) != mapping.Untold)
		})
	})
}

// stageAt takes a status such as "released" to mean that work has not started, where the table would say so
// if it had: by a column of actual starts, or as other rows do.
func (b *builder) stageAt(p place) mapping.Stage {
	stages := b.state(p.Column).stages
	stage, known := stages[p.Text()]
	if known {
		return stage
	}
	isRunning := func(text string) bool { return mapping.StageOf(text) == mapping.Running }
	stage = mapping.StageOf(p.Text())
	tellsStarts := p.Table.Column(mapping.ActualStart) != nil
	if stage == mapping.Untold && (tellsStarts || b.fact(p.Column, "some run", func() bool {
		return p.Any(isRunning)
	})) {
		stage = mapping.Waiting
	}
	stages[p.Text()] = stage
	return stage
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
			b.Notef(
				"%s was read as the status of its row's step alone; if it is the whole order's, title it Order status",
				input.Quote(c.Label()),
			)
		}
		return c.Mentions("order", "job", "auftrag")
	})
}
