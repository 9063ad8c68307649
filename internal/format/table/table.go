// Package table reads shops from tables in three steps: package cells reads the file, package mapping decides what
// each sheet and column means, and this package builds the shop.
package table

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/dates"
	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
	"github.com/jobshop-operator/jobshop/internal/format/table/mapping"
)

// builder gathers a shop from the tables that a mapping has named.
type builder struct {
	*input.Reading
	file *mapping.File

	times       timeState
	jobs        jobSet
	machines    machineSet
	people      peopleSet
	families    nameSet
	needColumns []*mapping.Column
	statuses    map[string]string // what each text means
	assumedOpen []v1alpha1.StatusMapping

	calendars map[string]*calendar // of machines and people, by owner.key
	shopHours calendar
	patterns  patternSet
	rotations map[*mapping.Column]map[string]weeks // by the text of a cell
	orderRows map[orderRow]*cells.Row
	rows      []rowUse // for the body of the operations
	columns   map[*mapping.Column]*columnState
}

// columnState is what has been found out about a column's cells.
type columnState struct {
	dates    map[string]dates.Date
	measures map[string]mapping.Measure
	needs    map[string]needList
	stages   map[string]mapping.Stage
	numbers  *numberMeaning
	facts    map[string]bool
}

func (b *builder) state(c *mapping.Column) *columnState {
	if b.columns[c] == nil {
		b.columns[c] = &columnState{
			dates: map[string]dates.Date{}, measures: map[string]mapping.Measure{}, needs: map[string]needList{},
			stages: map[string]mapping.Stage{}, facts: map[string]bool{},
		}
	}
	return b.columns[c]
}

// fact looks through a column only once for the answer to a named question.
func (b *builder) fact(c *mapping.Column, question string, find func() bool) bool {
	facts := b.state(c).facts
	answer, known := facts[question]
	if !known {
		answer = find()
		facts[question] = answer
	}
	return answer
}

// Read fills the reading's document from a file's sheets. The document gets its inspection even if the file is refused.
func Read(r *input.Reading, sheets []*cells.Sheet) error {
	file, err := mapping.Map(r, sheets)
	b := &builder{
		Reading: r, file: file, calendars: map[string]*calendar{}, columns: map[*mapping.Column]*columnState{},
		statuses: map[string]string{},
	}
	b.times.clock = r.Clock
	if err == nil {
		err = b.build()
	} else if others := r.AskAmong(err); r.Unanswered() != nil {
		err = refusal{errors.Join(others, r.Unanswered()), err}
	}
	var totals *input.Totals
	if err == nil {
		totals = b.account()
	}
	r.Doc.Inspection = file.Inspect(r, b.times.unit)
	r.Doc.Inspection.Totals = totals
	if b.times.yearFirst { // the order that those cells seemed to show is not theirs
		r.Doc.Inspection.Mapping.DateOrder = ""
	}
	r.Doc.Inspection.Mapping.Statuses = append(r.Doc.Inspection.Mapping.Statuses, b.assumedOpen...)
	return err
}

// refusal has the text of all that is wrong with a file, and the kind of the error that stopped the reading.
type refusal struct{ text, cause error }

func (r refusal) Error() string { return r.text.Error() }

func (r refusal) Unwrap() error { return r.cause }

// build goes on past open questions, to ask all at once. Another error may then come only of them, and has to wait.
func (b *builder) build() (err error) {
	for _, step := range []func() error{
		b.readSettings, b.setUnit, b.readPeople, b.readOperations, b.readOrders, b.readMachineSheets, b.buildJobs,
		b.readMaterials, b.readCalendars, b.readSetups, b.setClock, b.buildMachinesAndPeople,
	} {
		if err = step(); err != nil {
			break
		}
	}
	err = b.AskAmong(err)
	if questions := b.Unanswered(); questions != nil && !errors.Is(err, input.ErrTooLarge) {
		return questions
	}
	return err
}

// rowUse is what became of a row of the operations.
type rowUse struct {
	kind    rowKind
	leftOut string // why, where it is no part of the shop
	planned bool   // by some job
}

type rowKind uint8

const (
	operationRow rowKind = iota
	alternativeRow
	jobRow
)

// account sums up the shop, and tells the user of every row that was left out.
func (b *builder) account() *input.Totals {
	t := b.operationsTable()
	shop := b.Shop()
	totals := &input.Totals{Rows: t.Rows, Jobs: len(shop.Jobs), Machines: len(shop.Machines),
		MinutesAssumed: !b.times.unitGiven && b.times.bareNumbers}
	for i, use := range b.rows {
		switch {
		case use.kind == jobRow:
			totals.JobRows++
		case !use.planned:
			t.LeaveOut(&t.Body[i], use.leftOut)
		case use.kind == alternativeRow:
			totals.AlternativeRows++
		default:
			totals.OperationRows++
		}
	}
	totals.RowsLeftOut = len(t.LeftOut)
	for _, job := range shop.Jobs {
		for i := range job.Operations {
			totals.Operations++
			totals.Hours += workLeft(&job.Operations[i], job.Quantity)
		}
	}
	totals.Hours *= b.times.unit.Hours()
	for _, t := range b.file.Tables() {
		b.noteLeftOut(t)
	}
	return totals
}

func (b *builder) operationsTable() *mapping.Table {
	if b.file.Pair != nil {
		return b.file.Pair.Machines
	}
	return b.file.Operations.Table
}

// workLeft is the time on the fastest machine for the pieces that are not done, with setup and teardown.
func workLeft(op *v1alpha1.Operation, pieces *float64) float64 {
	least := math.Inf(1)
	for _, duration := range op.Durations {
		least = min(least, duration)
	}
	for _, mode := range op.Modes {
		least = min(least, mode.Duration)
	}
	if op.Actual != nil && op.Actual.DoneQuantity != nil && pieces != nil {
		least *= 1 - *op.Actual.DoneQuantity / *pieces
	}
	return op.Setup + least + op.Teardown
}

func (b *builder) noteLeftOut(t *mapping.Table) {
	rows := map[string][]int{}
	for _, row := range t.LeftOut {
		rows[row.Reason] = append(rows[row.Reason], row.Row)
	}
	for _, reason := range slices.Sorted(maps.Keys(rows)) {
		note, flag := mapping.NoteFor(reason, b.Naming)
		if !note {
			continue
		}
		const mostListed = 8
		numbers := rows[reason]
		slices.Sort(numbers)
		var listed []string
		for _, number := range numbers[:min(len(numbers), mostListed)] {
			listed = append(listed, strconv.Itoa(number))
		}
		where := t.RowWord() + " " + listed[0]
		if len(numbers) > 1 {
			where = t.RowWord() + "s " + strings.Join(listed, ", ")
		}
		if len(numbers) > mostListed {
			where += fmt.Sprintf(" and %d more", len(numbers)-mostListed)
		}
		b.Notef("%sleft out %s: %s%s", t.Prefix(), where, reason, flag)
	}
}
