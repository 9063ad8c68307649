package table

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// rowReader reads the rows of a table of operations.
type rowReader struct {
	*shopReader
	*layout
	attributes                 jobColumns
	family, lag, uninterrupted *column
	otherJobColumns            []*column // such as "Part" beside "Order"
	soleMachines               map[string]bool
	columnMachines             []string
	numberedSteps              bool

	current *draftJob
	steps   map[stepKey]*draftOperation
}

type stepKey struct {
	job *draftJob
	key string
}

func (s *shopReader) readOperations(l *layout) error {
	if err := l.checkFieldCounts(l.machineColumns != nil); err != nil {
		return err
	}
	r := rowReader{
		shopReader: s, layout: l, attributes: s.jobColumnsOf(l.table), steps: make(map[stepKey]*draftOperation, min(len(l.body), s.Limits.Operations)),
		family: l.column(roleFamily), lag: l.column(roleLag), uninterrupted: l.column(roleUninterrupted),
	}
	for _, c := range l.columns {
		if c.role == roleJob && !c.used && l.job != nil && l.job.rank != chosenRank {
			r.otherJobColumns = append(r.otherJobColumns, c)
		}
	}
	if l.step != nil && l.step.empty {
		l.step = nil
	}
	if steps := cmp.Or(l.step, l.operation); steps != nil && l.labels == nil {
		r.numberedSteps = steps.isNumbered()
	}
	if err := r.nameMachineColumns(); err != nil {
		return err
	}
	for i := range l.body {
		if err := r.readRow(i); err != nil {
			return err
		}
	}
	if l.job != nil {
		s.jobTitle = l.job.full
	}
	return s.finishTable(l.table)
}

func (r *rowReader) nameMachineColumns() error {
	coded := true
	for _, c := range r.machineColumns {
		name := c.label()
		if short := unitInTitle.ReplaceAllString(name, ""); short != "" && short != name && (c.unit > 0 || c.perPiece) {
			name = short
		}
		if _, twice := r.machineNames.find(name); twice {
			return r.errorf(r.header, "two columns name the machine %s", input.Quote(name))
		}
		r.columnMachines = append(r.columnMachines, r.intern(&r.machineNames, name))
		coded = coded && machineCode.MatchString(c.core)
	}
	if !coded && !r.has(roleMachine) {
		r.Notef("%sread as machines: %s; --column ignore=HEADER leaves one out", r.prefix(), input.List(r.columnMachines))
	}
	return nil
}

func (r *rowReader) readRow(index int) error {
	row := &r.body[index]
	step := place{cmp.Or(r.step, r.operation), row}
	name, nameErr := place{r.job, row}.name()
	key, keyErr := step.name()
	title, titleErr := place{r.operation, row}.name()
	if err := cmp.Or(nameErr, keyErr, titleErr); err != nil {
		return err
	}
	if r.labels != nil {
		name, key = r.labels[index].job, r.labels[index].step
	}
	previous := r.current
	if name != "" && name != `"` {
		r.current = r.draft(name, r.sheet, row)
	} else if r.current == nil {
		return place{r.job, row}.errorf("the job's name is missing")
	}
	if err := r.readJobAttributes(r.current, r.attributes, row); err != nil {
		return err
	}
	if r.route != nil {
		return r.readRoute(place{r.route, row})
	}
	options, err := r.options(row)
	if err != nil {
		return err
	}
	if options == nil {
		if key == "" && title == "" && name != "" && r.current.operations == nil {
			return nil // the job's name and dates on a row of their own
		}
		return r.errorf(row, "the operation has no machine")
	}
	// A slip in a number would put an operation in the wrong place, or make an alternative a step of its own.
	if r.numberedSteps && (key != "" && !input.IsDigit(key[0]) || key == "" && r.current.operations == nil) {
		return step.errorf("expected the number of the step, found %s", input.Quote(key))
	}
	op, err := r.operationFor(row, key, title, options, previous == r.current)
	if err != nil {
		return err
	}
	if err := r.addOptions(op, options, row); err != nil {
		return err
	}
	return r.readOperationAttributes(op, row)
}

// options returns the machines that a row offers, with their times.
func (r *rowReader) options(row *row) ([]draftOption, error) {
	if r.machineColumns != nil {
		return r.wideOptions(row)
	}
	machine, time := place{r.layout.machine, row}, place{r.layout.duration, row}
	if perPiece := (place{r.perPiece, row}); time.column == nil || time.text() == "" && perPiece.text() != "" {
		time = perPiece
	}
	names, err := machine.name()
	switch {
	case err != nil, names == "" && time.text() == "":
		return nil, err
	case names == "":
		return nil, machine.errorf("the machine is missing")
	}
	value, err := r.shopReader.duration(time)
	if err != nil {
		return nil, err
	}
	var options []draftOption
	for _, name := range r.splitMachines(names) {
		options = append(options, draftOption{r.intern(&r.machineNames, name), value, time})
	}
	return options, r.CountValues(len(options) - 1)
}

func (r *rowReader) wideOptions(row *row) ([]draftOption, error) {
	var options []draftOption
	for i, c := range r.machineColumns {
		time := place{c, row}
		if c.index >= len(row.cells) {
			break
		}
		if isNotEligible(time.text()) {
			continue
		}
		value, err := r.shopReader.duration(time)
		if err != nil {
			return nil, err
		}
		if value > 0 {
			options = append(options, draftOption{r.columnMachines[i], value, time})
		}
	}
	return options, nil
}

var shortCode = regexp.MustCompile(`^\pL+[-_ ]?\d+$`)

// splitMachines reads a cell that lists alternatives. A comma or a slash may also belong to a name, so they split only
// under a title in the plural, or between codes such as M1 and names that stand alone elsewhere.
func (r *rowReader) splitMachines(text string) []string {
	if !strings.ContainsAny(text, ",;|/") {
		return []string{text}
	}
	if r.soleMachines == nil {
		r.soleMachines = map[string]bool{}
		for name := range r.layout.machine.texts {
			r.soleMachines[strings.ToLower(name)] = true
		}
	}
	parts := splitList(strings.Trim(text, "[]{}"), ",;|/")
	unknown := func(part string) bool { return !r.soleMachines[strings.ToLower(part)] && !shortCode.MatchString(part) }
	if !strings.HasSuffix(r.layout.machine.core, "s") && slices.ContainsFunc(parts, unknown) {
		parts = splitList(text, ";|")
	}
	if len(parts) == 0 {
		return []string{text}
	}
	return parts
}

// operationFor finds the operation to which a row adds alternatives, or starts a new one.
func (r *rowReader) operationFor(row *row, key, title string, options []draftOption, sameJobAbove bool) (*draftOperation, error) {
	job := r.current
	var last *draftOperation
	if len(job.operations) > 0 {
		last = job.operations[len(job.operations)-1]
	}
	_, number, numbered := stepNumber(key)
	lookUp := stepKey{job, strings.ToLower(strings.TrimLeft(key, "0"))}
	known, long := r.steps[lookUp], r.machineColumns == nil
	switch {
	case key == "" && title == "" && long && last != nil && last.key != "":
		r.Notef("%srows without an operation were read as alternatives to the row above", r.prefix())
		return last, nil
	case known == nil || key == "":
	case long && (numbered || known == last):
		return known, r.checkSameJob(known, row)
	case numbered:
		return nil, r.errorf(row, "job %s has operation %s twice, first at %s", input.Quote(job.name), input.Quote(key), r.where(known.row))
	case long && !sameJobAbove && !known.offers(options[0].machine):
		return nil, r.errorf(row, "operation %s of job %s is also at %s, so this row may be an alternative or a later step: "+
			"put alternatives in adjacent rows, or number the steps in a column (--column step=HEADER)", input.Quote(key), input.Quote(job.name), r.where(known.row))
	default:
		r.Notef("%sa name that returns within a job was read as a later operation, such as %s", r.prefix(), input.Quote(key))
	}
	op := &draftOperation{key: key, row: row, quantity: job.quantity}
	if op.Name = cmp.Or(title, key); r.labels != nil && title == "" {
		op.Name = "O" + input.FormatNumber(number)
	}
	if key != "" {
		r.steps[lookUp] = op
	}
	job.operations = append(job.operations, op)
	return op, r.CountOperations(1)
}

// checkSameJob keeps the parts of one order, each with its own steps, from being read as alternatives.
func (r *rowReader) checkSameJob(op *draftOperation, row *row) error {
	for _, c := range r.otherJobColumns {
		if here, there := row.text(c.index), op.row.text(c.index); here != "" && there != "" && !strings.EqualFold(here, there) {
			return place{c, row}.errorf("job %s has operation %s for both %s and %s: give each its own job name, or choose with --column job=HEADER",
				input.Quote(r.current.name), input.Quote(op.key), input.Quote(there), input.Quote(here))
		}
	}
	return nil
}

func (r *rowReader) addOptions(op *draftOperation, options []draftOption, row *row) error {
	for _, option := range options {
		if op.offers(option.machine) {
			return r.errorf(row, "duplicate row: operation %s of job %s has machine %s already, from %s",
				input.Quote(op.Name), input.Quote(r.current.name), input.Quote(option.machine), r.where(op.row))
		}
		op.add(option)
	}
	r.timesPerPiece = r.timesPerPiece || op.perPiece != nil
	return nil
}

func (r *rowReader) readOperationAttributes(op *draftOperation, row *row) error {
	if family := r.intern(&r.families, place{r.family, row}.text()); family != "" {
		if op.Family != "" && op.Family != family {
			return place{r.family, row}.errorf("the operation has the family %s already, from %s", input.Quote(op.Family), r.where(op.row))
		}
		op.Family = family
	}
	if at := (place{r.lag, row}); at.text() != "" {
		lag, err := r.shopReader.duration(at)
		if err != nil {
			return err
		}
		if lag = r.Round(lag); op.Lag != 0 && op.Lag != lag {
			return at.errorf("the operation has the lag %s already, from %s", input.FormatNumber(op.Lag), r.where(op.row))
		}
		op.Lag = lag
	}
	uninterrupted, err := place{r.uninterrupted, row}.flag()
	op.Uninterrupted = op.Uninterrupted || uninterrupted
	return err
}

func (r *rowReader) readRoute(route place) error {
	for text := route.text(); text != ""; {
		match := routeStep.FindStringSubmatch(text)
		if match == nil {
			return route.errorf("expected a machine and its time, such as M1[8], found %s", input.Quote(text))
		}
		cells := make([]cell, route.index+1)
		cells[route.index].text = strings.TrimSpace(match[2])
		value, err := r.shopReader.duration(place{route.column, &row{number: route.row.number, cells: cells}})
		if err != nil {
			return err
		}
		op := &draftOperation{row: route.row}
		op.add(draftOption{r.intern(&r.machineNames, match[1]), value, route})
		r.current.operations, text = append(r.current.operations, op), text[len(match[0]):]
		if err := cmp.Or(r.CountOperations(1), r.CountValues(len(cells)), r.readOperationAttributes(op, route.row)); err != nil {
			return err
		}
	}
	return nil
}
