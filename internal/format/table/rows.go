package table

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
	"github.com/jobshop-operator/jobshop/internal/format/table/mapping"
)

// rowReader reads the rows of a table of operations.
type rowReader struct {
	*builder
	*mapping.Layout
	columnMachines []string
	numberedSteps  bool

	current *draftJob
	strand  string // of the current row
	steps   map[stepKey]*draftOperation
}

type stepKey struct {
	job         *draftJob
	key, strand string
}

func (b *builder) readOperations() error {
	b.machines = newMachineSet()
	b.rows = make([]rowUse, len(b.operationsTable().Body))
	if b.file.Pair != nil {
		return b.readPair(b.file.Pair)
	}
	l := b.file.Operations
	b.needColumns = slices.Concat(l.Each(mapping.Needs), l.Each(mapping.SetupNeeds), l.Each(mapping.Tool))
	r := rowReader{builder: b, Layout: l,
		steps: make(map[stepKey]*draftOperation, min(len(l.Body), b.Limits.Operations))}
	var machineColumns []*mapping.Column
	for _, g := range l.Groups {
		machineColumns = append(machineColumns, g.Machine)
	}
	b.surveyMachines(machineColumns)
	if steps := cmp.Or(l.Step, l.Operation); steps != nil && l.Job != nil {
		r.numberedSteps = isNumbered(steps)
	}
	for _, c := range l.MachineColumns {
		if _, twice := b.machines.find(c.MachineName()); twice {
			return l.Errorf(l.Header, "two columns name the machine %s", input.Quote(c.MachineName()))
		}
		r.columnMachines = append(r.columnMachines, b.machines.add(c.MachineName()))
	}
	for i := range l.Body {
		if err := r.readRow(i); err != nil {
			return err
		}
	}
	for _, job := range b.jobs.drafts {
		job.fillFromClosedRows(l.Table)
	}
	return nil
}

// isNumbered reports whether nearly all cells are numbers, so that any other is a slip.
func isNumbered(c *mapping.Column) bool {
	numbers, others := 0, 0
	for text := range c.Texts {
		if input.IsDigit(text[0]) {
			numbers++
		} else {
			others++
		}
	}
	return numbers > 4*others
}

func (r *rowReader) readRow(index int) error {
	row, key := &r.Body[index], r.Keys[index]
	name, nameErr := place{Column: r.Job, Row: row}.Value()
	_, stepErr := place{Column: r.Step, Row: row}.Value()
	title, titleErr := place{Column: r.Operation, Row: row}.AsName()
	status, statusErr := r.closureOf(r.Table, row)
	if err := cmp.Or(nameErr, stepErr, titleErr, statusErr); err != nil {
		return err
	}
	if key.Job == "" {
		return place{Column: r.Job, Row: row}.Errorf("the job's name is missing")
	}
	previous := r.current
	r.current = r.draft(key.Job, r.Table, row)
	job := r.current
	if r.Strand != nil {
		r.strand = r.Strands[index]
	}
	if key.Step == "" && title == "" && name != "" && job.operations == nil && r.holdsNoWork(row) {
		r.rows[index].kind = jobRow
		return r.readOrderCells(job, r.Table, row)
	}
	if status.done && !r.At(mapping.ActualStart, row).Blank() && !r.At(mapping.ActualEnd, row).Blank() {
		status = closure{} // it stays, as what really happened
	}
	if status.wholeJob {
		job.closed = status.reason
	}
	if status.reason = cmp.Or(status.reason, job.closed); status.reason != "" {
		job.closedRows = append(job.closedRows, row)
	} else if err := r.readJobCells(job, r.Table, row); err != nil {
		return err
	}
	if quantity := r.At(mapping.Quantity, row); !quantity.Blank() {
		job.quantity = quantity
	}
	r.rows[index].leftOut = status.reason
	if r.InOrder || r.Routes != nil {
		return r.readRoute(index, status)
	}
	return r.readStep(index, title, status, previous == job)
}

func (r *rowReader) holdsNoWork(row *cells.Row) bool {
	filled := func(c *mapping.Column) bool { return c != nil && row.Text(c.Index) != "" }
	return !slices.ContainsFunc(r.MachineColumns, filled) && !slices.ContainsFunc(r.Routes, filled) &&
		!slices.ContainsFunc(r.Groups, func(g mapping.ColumnGroup) bool {
			return filled(g.Machine) || filled(g.Duration) || filled(g.PerPiece)
		})
}

// readStep reads a row that is one operation, or an alternative for one. A row that is left out keeps its place in the
// route, so that names which go by position stay as they were.
func (r *rowReader) readStep(index int, title string, status closure, sameJobAbove bool) error {
	row, key := &r.Body[index], r.Keys[index].Step
	var options []draftOption
	if status.reason == "" {
		ways, err := r.waysIn(row)
		if err != nil {
			return err
		}
		for _, way := range ways {
			options = append(options, way.options...)
		}
		if options == nil {
			return r.Errorf(row, "the operation has no machine")
		}
		// A slip in a number would put an operation in the wrong place, or make an alternative a step of its own.
		if r.numberedSteps && (key != "" && !input.IsDigit(key[0]) ||
			key == "" && (r.current.operations == nil || r.MachineColumns != nil)) {
			step := place{Column: cmp.Or(r.Step, r.Operation), Row: row}
			return step.Errorf("expected the number of the step, found %s", input.Quote(key))
		}
	}
	op, err := r.knownOperation(row, key, title, options, sameJobAbove)
	if err != nil {
		return err
	}
	if op != nil {
		r.rows[index].kind = alternativeRow
	} else if op, err = r.newOperation(row, key, title); err != nil {
		return err
	}
	return r.addRow(op, index, options, status)
}

// readRoute reads a row that holds several steps.
func (r *rowReader) readRoute(index int, status closure) error {
	row := &r.Body[index]
	if status.reason != "" {
		r.current.operations = append(r.current.operations,
			&draftOperation{row: row, rows: []int{index}, leftOut: status.reason})
		return nil
	}
	ways, err := r.waysIn(row)
	if err == nil && ways == nil {
		err = r.Errorf(row, "the route has no step")
	}
	for i := 0; i < len(ways) && err == nil; i++ {
		var op *draftOperation
		if op, err = r.newOperation(row, "", ways[i].title); err == nil {
			err = r.addRow(op, index, ways[i].options, status)
		}
	}
	return err
}

// knownOperation returns the operation to which a row adds alternatives: one of the same job, step and name.
func (r *rowReader) knownOperation(row *cells.Row, key, title string, options []draftOption, sameJobAbove bool) (*draftOperation, error) {
	job, long := r.current, r.MachineColumns == nil
	if len(job.operations) == 0 {
		return nil, nil
	}
	last := job.operations[len(job.operations)-1]
	if key == "" {
		if title != "" || !long || last.key == "" {
			return nil, nil
		}
		r.Notef("%srows without an operation were read as alternatives to the row above", r.Prefix())
		return last, nil
	}
	known := r.withTitle(r.steps[stepKey{job, mapping.StepKey(key), r.strand}], title, options)
	number, numbered := mapping.ParseStep(key)
	numbered = numbered && (number.IsCode() || number.Prefix == "")
	switch {
	case known == nil:
		return nil, nil
	case long && (numbered || known == last), options == nil, known.options == nil && numbered:
		return known, nil
	case numbered:
		return nil, r.Errorf(row, "job %s has operation %s twice, first at %s", input.Quote(job.name), input.Quote(key),
			r.Where(known.row))
	case long && !sameJobAbove && known.options != nil && !known.offers(options[0].name):
		return nil, r.Errorf(row, "operation %s of job %s is also at %s, so this row may be an alternative or a "+
			"later step: put alternatives in adjacent rows, or number the steps in a column (%s)", input.Quote(key),
			input.Quote(job.name), r.Where(known.row), r.SpellWith(input.ColumnOption, "step=HEADER"))
	}
	r.Notef("%sa name that returns within a job was read as a later operation, such as %s", r.Prefix(),
		input.Quote(key))
	return nil, nil
}

// withTitle looks among the operations that share a step for the one with a name, or for which this is another way.
func (r *rowReader) withTitle(latest *draftOperation, title string, options []draftOption) *draftOperation {
	const mostCompared = 100
	for op, n := latest, 0; op != nil && n < mostCompared; op, n = op.sameStep, n+1 {
		if r.Step == nil || title == "" || op.title == "" || mapping.StepKey(op.title) == mapping.StepKey(title) {
			return op
		}
	}
	if latest == nil || isDigits(title) {
		return nil
	}
	share := fmt.Sprintf("%s%s and %s share step %s of job %s", r.Prefix(), input.Quote(latest.title),
		input.Quote(title),
		input.Quote(latest.key), input.Quote(r.current.name))
	if !r.Operation.Chosen() && latest.isLike(title, options) {
		r.Notef("%s, and were read as alternatives; if such rows are done one after the other, give %s",
			share, r.Operation.Flag(mapping.Operation))
		return latest
	}
	r.Notef("%s, and were read as operations one after the other; if such rows are alternatives, give %s",
		share, r.Operation.Flag(mapping.Ignore))
	return nil
}

// isLike reports whether a row is the same work on another machine, by the likeness of the names or of the machines.
func (op *draftOperation) isLike(title string, options []draftOption) bool {
	if op.options == nil || options == nil || op.offers(options[0].name) {
		return false
	}
	return mapping.AreSisters(op.options[0].name, options[0].name) ||
		mapping.NameOneWork(op.title, op.options[0].name, title, options[0].name)
}

func (op *draftOperation) offers(machine string) bool {
	return slices.ContainsFunc(op.options, func(option draftOption) bool { return option.name == machine })
}

func (r *rowReader) newOperation(row *cells.Row, key, title string) (*draftOperation, error) {
	job := r.current
	op := &draftOperation{key: key, title: title, row: row, strand: r.strand}
	if r.Job == nil && title == "" {
		number, _ := mapping.ParseStep(key)
		op.title = "O" + input.FormatNumber(number.Number)
	}
	if key != "" {
		lookUp := stepKey{job, mapping.StepKey(key), r.strand}
		op.sameStep, r.steps[lookUp] = r.steps[lookUp], op
	}
	job.operations = append(job.operations, op)
	return op, r.CountOperations(1)
}

func (r *rowReader) addRow(op *draftOperation, index int, options []draftOption, status closure) error {
	row, job := &r.Body[index], r.current
	op.rows, op.isDone, op.isOpen = append(op.rows, index), op.isDone || status.done, op.isOpen || status.open
	op.links, op.stage = withLinks(op.links, r.Table, row), max(op.stage, status.stage)
	if op.leftOut = cmp.Or(op.leftOut, status.reason); status.reason != "" {
		if op == job.operations[0] && op.release.Column == nil { // it may be the job's
			op.release = filled(r.At(mapping.Release, row))
		}
		return nil
	}
	if err := r.CountValues(len(op.options) * len(options) / 100); err != nil { // the comparisons below
		return err
	}
	for _, option := range options {
		at := slices.IndexFunc(op.options, func(other draftOption) bool {
			return other.name == option.name && r.sameNeeds(other, option)
		})
		if at >= 0 && op.options[at].source == option.source && len(r.Groups) > 1 {
			continue // the main machine, among its alternatives
		}
		if at >= 0 {
			return r.Errorf(row, "duplicate row: operation %s of job %s has machine %s already, from %s",
				input.Quote(cmp.Or(op.title, op.key)), input.Quote(job.name), input.Quote(option.name), r.Where(op.row))
		}
		op.options = append(op.options, option)
	}
	return r.readOperationCells(op, row)
}

func (r *rowReader) sameNeeds(a, b draftOption) bool {
	return slices.Equal(a.with, b.with) && !slices.ContainsFunc(r.needColumns, func(c *mapping.Column) bool {
		return a.source.Row.Text(c.Index) != b.source.Row.Text(c.Index)
	})
}

func (r *rowReader) readOperationCells(op *draftOperation, row *cells.Row) error {
	describe := func() string { return "the operation" }
	err := r.keepAll(r.Table, row, describe, slot{mapping.Release, &op.release},
		slot{mapping.OperationRelease, &op.ownRelease}, slot{mapping.Family, &op.family},
		slot{mapping.Quantity, &op.quantity}, slot{mapping.DoneQuantity, &op.done},
		slot{mapping.OpenQuantity, &op.open},
		slot{mapping.Progress, &op.progress}, slot{mapping.BaseQuantity, &op.base}, slot{mapping.MaxWait, &op.maxWait},
		slot{mapping.Size, &op.size},
		slot{mapping.ActualStart, &op.actual.start}, slot{mapping.ActualEnd, &op.actual.end},
		slot{mapping.Remaining, &op.actual.remaining}, slot{mapping.ActualMachine, &op.actual.machine},
		slot{mapping.Transfer, &op.transfer}, slot{mapping.Overlap, &op.overlap}, slot{mapping.HoldsMachine, &op.holds},
		slot{mapping.TakesMachine, &op.takes}, slot{mapping.Handover, &op.handover})
	if err != nil {
		return err
	}
	op.quantityAbove, op.labels = r.current.quantity, withLabels(op.labels, r.Table, row, false)
	lag, waits := 0.0, r.Each(mapping.Lag)
	if lead := r.Each(mapping.LeadTime); lead != nil && !r.takesNoWork(row) {
		waits = slices.Concat(waits, lead)
	}
	for _, c := range waits { // such as a wait and a move
		part, err := r.duration(place{Column: c, Row: row})
		if err != nil {
			return err
		}
		lag += part
	}
	if lag = r.Round(lag); op.lag != 0 && lag != 0 && op.lag != lag {
		return place{Column: waits[0], Row: row}.Errorf("the operation has the lag %s already, from %s",
			input.FormatNumber(op.lag), r.Where(op.row))
	}
	uninterrupted, err := flag(r.At(mapping.Uninterrupted, row))
	op.lag, op.uninterrupted = max(op.lag, lag), op.uninterrupted || uninterrupted
	return err
}
