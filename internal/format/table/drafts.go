package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
	"github.com/jobshop-operator/jobshop/internal/format/table/mapping"
)

// jobSet holds the jobs in the order in which the file names them.
type jobSet struct {
	nameSet
	drafts map[string]*draftJob
	copies map[string]int // how often a name was taken
}

// draftJob is a job whose rows may still come, in any order and from several sheets.
type draftJob struct {
	name       string
	table      *mapping.Table
	row        *cells.Row
	operations []*draftOperation
	labels     map[string]string
	closed     string    // why it is left out
	route      *draftJob // of which it is a copy
	closedRows []*cells.Row
	copied     bool
	links      []place           // on its own rows, and on sheets of orders
	planned    []*draftOperation // for each operation of the job that was built

	openRoutes []string // that the plan may take, even if it is only one

	// The first cell that gave each.
	chosenRoute                                      place // on a sheet of orders
	release, due, deadline, weight, family, transfer place
	ordered                                          amounts // on a sheet of orders
	quantity                                         place   // its operations' last, as it may shrink along the route
}

// amounts are the cells that say how much is to be made.
type amounts struct{ quantity, done, open, progress place }

type draftOperation struct {
	key, title string // its step or else its name, and its name
	row        *cells.Row
	strand     string          // its routes or its branch
	rows       []int           // indices into the body
	sameStep   *draftOperation // an earlier operation with the same key
	options    []draftOption

	isDone, isOpen bool // by the status of some row
	stage          mapping.Stage
	leftOut        string // why some row was

	amounts
	quantityAbove                                    place // its job's latest
	release, ownRelease, family, maxWait, size, base place
	transfer, overlap, holds, takes, handover        place
	actual                                           actualCells
	links                                            []place
	labels                                           map[string]string
	lag                                              float64
	uninterrupted                                    bool
}

type actualCells struct{ start, end, remaining, machine place }

// deniesStart reports whether the actual start is a word such as "no".
func (a actualCells) deniesStart() bool {
	started, isFlag := mapping.ParseFlag(a.start.Text())
	return a.start.Column != nil && isFlag && !started && a.start.Text() != "0"
}

func (a actualCells) hasStart() bool { return a.start.Column != nil && !a.deniesStart() }

// draftOption is one way to run an operation. Its time is fixed, plus perPiece for each piece.
type draftOption struct {
	machineChoice
	fixed    float64
	perPiece work
	total    bool // fixed is the whole time, and perPiece only shows how it came about
	source   place
	setup    float64
	teardown float64
}

func (b *builder) draft(name string, t *mapping.Table, row *cells.Row) *draftJob {
	if job := b.jobs.drafts[name]; job != nil {
		return job
	}
	name = b.intern(&b.jobs.nameSet, name)
	if b.jobs.drafts == nil {
		b.jobs.drafts = map[string]*draftJob{}
	}
	if b.jobs.drafts[name] == nil {
		b.jobs.drafts[name] = &draftJob{name: name, table: t, row: row}
	}
	return b.jobs.drafts[name]
}

// keep notes where a value stands. It may be repeated or left out on later rows, but not changed.
func (b *builder) keep(first *place, here place, owner func() string) error {
	switch {
	case here.Blank():
		return nil
	case here.Cell().Kind == cells.Broken && here.Role == mapping.Family:
		_, err := here.Value()
		return err
	case first.Column == nil:
		*first = here
		return nil
	}
	if same, err := b.sameValue(*first, here); same || err != nil {
		return err
	}
	return here.Errorf("%s has %s here, but %s at %s; it has one %s (%s leaves the column out)",
		owner(), input.Quote(here.Text()), input.Quote(first.Text()), first.Where(), here.Role,
		here.Flag(mapping.Ignore))
}

func (b *builder) sameValue(first, second place) (bool, error) {
	switch {
	case strings.EqualFold(first.Text(), second.Text()):
		return true, nil
	case second.Role.IsInstant():
		x, firstErr := b.instant(first)
		y, secondErr := b.instant(second)
		return firstErr == nil && secondErr == nil && *x == *y, cmp.Or(firstErr, secondErr)
	case mapping.LooksLikeNumber(first.Text()) && mapping.LooksLikeNumber(second.Text()) &&
		second.Role != mapping.Family:
		x, firstErr := b.amount(first)
		y, secondErr := b.amount(second)
		return x == y, cmp.Or(firstErr, secondErr)
	}
	return false, nil
}

// slot is where the cells of a role are kept.
type slot struct {
	role  mapping.Role
	first *place
}

func (b *builder) keepAll(t *mapping.Table, row *cells.Row, owner func() string, slots ...slot) error {
	for _, s := range slots {
		if err := b.keep(s.first, t.At(s.role, row), owner); err != nil {
			return err
		}
	}
	return nil
}

func (job *draftJob) describe() string { return "job " + input.Quote(job.name) }

func (job *draftJob) slots() []slot {
	return []slot{
		{mapping.Due, &job.due}, {mapping.Deadline, &job.deadline}, {mapping.Weight, &job.weight},
		{mapping.Priority, &job.weight},
	}
}

// withLabels adds a row's labels: those of its job, or those of its operation. The first value of each stands.
func withLabels(labels map[string]string, t *mapping.Table, row *cells.Row, ofJob bool) map[string]string {
	for _, c := range t.Each(mapping.Label) {
		if text := row.Text(c.Index); text != "" && c.OfJob == ofJob {
			if labels == nil {
				labels = map[string]string{}
			}
			labels[c.Label()] = cmp.Or(labels[c.Label()], text)
		}
	}
	return labels
}

// withLinks adds a row's cells that say what it follows or precedes. Copies of a route may share the list.
func withLinks(links []place, t *mapping.Table, row *cells.Row) []place {
	for _, role := range [...]mapping.Role{mapping.After, mapping.Before} {
		for _, c := range t.Each(role) {
			if p := (place{Column: c, Row: row}); !p.Blank() {
				links = append(slices.Clip(links), p)
			}
		}
	}
	return links
}

// readJobCells notes the values that a row gives to its whole job.
func (b *builder) readJobCells(job *draftJob, t *mapping.Table, row *cells.Row) error {
	job.labels = withLabels(job.labels, t, row, true)
	return b.keepAll(t, row, job.describe, job.slots()...)
}

// fillFromClosedRows takes the values that stand only on a row that is left out, as on a first step that is done.
func (job *draftJob) fillFromClosedRows(t *mapping.Table) {
	for _, row := range job.closedRows {
		job.labels = withLabels(job.labels, t, row, true)
		for _, s := range job.slots() {
			*s.first = cmp.Or(*s.first, filled(t.At(s.role, row)))
		}
	}
}

// readOrderCells reads a row that is all about its job.
func (b *builder) readOrderCells(job *draftJob, t *mapping.Table, row *cells.Row) error {
	status, err := b.closureOf(t, row)
	if job.closed = cmp.Or(job.closed, status.reason); err != nil || status.reason != "" {
		return err
	}
	job.links = withLinks(job.links, t, row)
	ordered := &job.ordered
	return cmp.Or(b.readJobCells(job, t, row),
		b.keepAll(t, row, job.describe, slot{mapping.Release, &job.release}, slot{mapping.Family, &job.family},
			slot{mapping.Quantity, &ordered.quantity}, slot{mapping.DoneQuantity, &ordered.done},
			slot{mapping.OpenQuantity, &ordered.open},
			slot{mapping.Progress, &ordered.progress}, slot{mapping.Transfer, &job.transfer}))
}
