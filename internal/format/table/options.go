package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
	"github.com/jobshop-operator/jobshop/internal/format/table/mapping"
)

// way is a machine's cell with its times: a step of a route, or some of a step's alternatives.
type way struct {
	title   string
	options []draftOption
}

// waysIn returns the machines that a row names, with their times.
func (r *rowReader) waysIn(row *cells.Row) (ways []way, err error) {
	switch lead := r.At(mapping.LeadTime, row); {
	case !lead.Blank() && lead.Text() != "0" && r.takesNoWork(row): // it passes outside, for any number at once
		var length float64
		length, err = r.duration(lead)
		ways = []way{{options: []draftOption{{fixed: length, source: lead}}}}
	case r.MachineColumns != nil:
		ways, err = r.waysInColumns(row)
	case r.Routes != nil:
		ways, err = r.waysInRoutes(row)
	default:
		ways, err = r.waysInGroups(row)
	}
	if err != nil {
		return nil, err
	}
	teardown, err := r.duration(r.At(mapping.Teardown, row))
	if err != nil {
		return nil, err
	}
	setup := 0.0
	if len(r.Groups) == 0 || r.Groups[0].Setup == nil {
		setup, err = r.duration(r.At(mapping.Setup, row))
	}
	if err == nil && setup+teardown > 0 && len(ways) > 1 && (r.InOrder || r.Routes != nil) {
		p := cmp.Or(r.At(mapping.Setup, row), r.At(mapping.Teardown, row))
		return nil, r.Errorf(row, "the row has several steps but one %s time, which may be for any of them",
			cmp.Or(roleOf(p), mapping.Teardown))
	}
	for _, w := range ways {
		for i := range w.options {
			w.options[i].setup, w.options[i].teardown = w.options[i].setup+setup, teardown
		}
	}
	return ways, err
}

// takesNoWork reports whether a row of a plain table has no time but 0.
func (r *rowReader) takesNoWork(row *cells.Row) bool {
	isZero := func(c *mapping.Column) bool { return strings.Trim(place{Column: c, Row: row}.Text(), "0.,:-") == "" }
	return len(r.Groups) == 1 && isZero(r.Groups[0].Duration) && isZero(r.Groups[0].PerPiece)
}

func roleOf(p place) mapping.Role {
	if p.Column == nil {
		return ""
	}
	return p.Role
}

func (b *builder) option(choice machineChoice, time place) (draftOption, error) {
	w, err := b.work(time)
	if w.pieces > 0 {
		return draftOption{machineChoice: choice, perPiece: w, source: time}, err
	}
	return draftOption{machineChoice: choice, fixed: w.time, source: time}, err
}

func (r *rowReader) waysInColumns(row *cells.Row) (ways []way, err error) {
	for i, c := range r.MachineColumns {
		if c.Index >= len(row.Cells) {
			break
		}
		if mapping.IsNotEligible(row.Text(c.Index)) {
			continue
		}
		option, err := r.option(machineChoice{name: r.columnMachines[i]}, place{Column: c, Row: row})
		if err != nil {
			return nil, err
		}
		if option.fixed+option.perPiece.time > 0 {
			ways = append(ways, way{option.name, []draftOption{option}})
		}
	}
	return ways, nil
}

func (r *rowReader) waysInRoutes(row *cells.Row) (ways []way, err error) {
	for _, c := range r.Routes {
		route := place{Column: c, Row: row}
		for text := route.Text(); text != "" && !route.Blank(); {
			match := mapping.RouteStep.FindStringSubmatch(text)
			if match == nil {
				return nil, route.Errorf("expected a machine and its time, such as M1[8], found %s", input.Quote(text))
			}
			choices, err := r.machinesIn(withText(route, match[1]))
			if err != nil {
				return nil, err
			}
			var w way
			for _, choice := range choices {
				option, err := r.option(choice, withText(route, strings.TrimSpace(match[2]+match[3])))
				if err := cmp.Or(err, r.CountValues(len(row.Cells))); err != nil {
					return nil, err
				}
				w.options = append(w.options, option)
			}
			ways, text = append(ways, w), text[len(match[0]):]
		}
	}
	return ways, nil
}

func (r *rowReader) waysInGroups(row *cells.Row) (ways []way, err error) {
	for i, g := range r.Groups {
		at := func(c *mapping.Column) place { return place{Column: c, Row: row} }
		machine, fixed, perPiece := at(g.Machine), at(g.Duration), at(g.PerPiece)
		sharesTime := i > 0 && g.Duration == r.Groups[0].Duration && g.PerPiece == r.Groups[0].PerPiece
		noTime := fixed.Blank() && perPiece.Blank() || len(r.Groups) > 1 && fixed.Text() == "0"
		if machine.Blank() && (noTime || sharesTime) ||
			len(r.Groups) > 1 && machine.Text() == "0" && fixed.Text() == "0" {
			continue
		}
		choices, err := r.choicesIn(machine)
		if err != nil {
			return nil, err
		}
		title, err := at(g.Operation).AsName()
		if err != nil {
			return nil, err
		}
		w := way{title: title}
		for k, choice := range choices {
			option, err := r.timedOption(choice, g, row, k, len(choices))
			if err != nil {
				return nil, err
			}
			w.options = append(w.options, option)
		}
		ways = append(ways, w)
		if err := r.CountValues(len(choices) - 1); err != nil {
			return nil, err
		}
	}
	return ways, nil
}

// choicesIn is machinesIn for a row that may be marked as done outside, or say how many equal machines there are.
func (r *rowReader) choicesIn(machine place) ([]machineChoice, error) {
	if saysOutside(r.At(mapping.Outside, machine.Row).Text()) {
		return []machineChoice{{}}, nil
	}
	choices, err := r.machinesIn(machine)
	if count := r.At(mapping.Count, machine.Row); err == nil && len(choices) == 1 && choices[0].name != "" {
		err = r.keep(&r.machines.spec(choices[0].name).count, count, func() string {
			return "machine " + input.Quote(choices[0].name)
		})
	}
	return choices, err
}

var insideWords = strings.Fields(`in inside inhouse internal internally intern interne interno interna make own eigen
	eigenfertigung eigenbearbeitung none n/a na`)

// saysOutside reports whether a mark is yes, or a supplier's name.
func saysOutside(mark string) bool {
	if outside, isFlag := mapping.ParseFlag(mark); isFlag {
		return outside
	}
	parts := splitList(strings.ToLower(mark), " -_.")
	return parts != nil && !slices.Contains(insideWords, parts[0])
}

// timedOption reads the times for one of the machines that a cell lists.
func (r *rowReader) timedOption(choice machineChoice, g mapping.ColumnGroup, row *cells.Row, index, listed int) (draftOption, error) {
	var times [3]place
	for i, c := range [...]*mapping.Column{g.Duration, g.PerPiece, g.Setup} {
		var err error
		if times[i], err = r.timeFor(place{Column: c, Row: row}, index, listed); err != nil {
			return draftOption{}, err
		}
	}
	fixed, perPiece := times[0], times[1]
	setup, err := r.duration(times[2])
	if err != nil {
		return draftOption{}, err
	}
	main := fixed
	if fixed.Column == nil || !perPiece.Blank() {
		main = perPiece
	}
	if main.Blank() && (setup > 0 || strings.Trim(r.At(mapping.Setup, row).Text(), "0-") != "") { // nothing but a setup
		return draftOption{machineChoice: choice, source: main, setup: setup}, nil
	}
	option, err := r.option(choice, main)
	if err == nil && main == perPiece && !fixed.Blank() {
		option.fixed, err = r.duration(fixed)
		option.total = option.fixed > 0 && perPiece.Name != "durationper" // frePPLe adds the two
	}
	option.setup = setup
	return option, err
}

// timeFor picks a machine's own time from a cell that lists one for each, such as "4, 6" beside "M1, M2".
func (r *rowReader) timeFor(p place, index, listed int) (place, error) {
	if listed == 1 || p.Cell().Kind != cells.Text || !strings.ContainsAny(p.Text(), ",;|/ ") {
		return p, nil
	}
	text := strings.Trim(p.Text(), "[]{}")
	parts := splitList(text, ";|/")
	if len(parts) == 1 {
		parts = splitList(text, ",")
	}
	if len(parts) == 1 && every(strings.Fields(text), isDigits) && !mapping.LooksLikeNumber(text) {
		parts = strings.Fields(text)
	}
	if len(parts) == 1 || !every(parts, mapping.LooksLikeTime) || len(parts) != listed && !p.Plural() {
		return p, nil
	}
	if len(parts) != listed {
		return p, p.Errorf("%s are %d times for %d machines", input.Quote(text), len(parts), listed)
	}
	if mapping.LooksLikeNumber(p.Text()) && !p.Plural() { // 4,6
		switch mark := r.file.DecimalMark(p.Column); {
		case mark == ',':
			return p, nil
		case mark == 0 && p.Table.Delimiter != ',':
			r.askDecimalMark(p, input.Quote(text)+" may be one time, or one for each machine", "for a list",
				"for one time")
		}
	}
	return withText(p, parts[index]), nil
}

func (b *builder) readPair(p *mapping.Pair) error {
	b.surveyMachines(p.Steps)
	timeRows := map[string]*cells.Row{}
	for i := range p.Times.Body {
		timeRows[strings.ToLower(place{Column: p.TimeJobs, Row: &p.Times.Body[i]}.Text())] = &p.Times.Body[i]
	}
	for j := range p.Machines.Body {
		machineRow, timeRow := &p.Machines.Body[j], &p.Times.Body[j]
		name := cmp.Or(place{Column: p.MachineJobs, Row: machineRow}.Text(), input.JobName(j))
		if p.MachineJobs != nil && p.TimeJobs != nil {
			if timeRow = timeRows[strings.ToLower(name)]; timeRow == nil {
				return p.Machines.Errorf(machineRow, "job %s is not in sheet %s", input.Quote(name),
					input.Quote(p.Times.Name))
			}
		}
		job := b.draft(name, p.Machines, machineRow)
		if job.row != machineRow {
			return p.Machines.Errorf(machineRow, "job %s is also in row %d", input.Quote(name), job.row.Number)
		}
		err := cmp.Or(b.readOrderCells(job, p.Machines, machineRow), b.readOrderCells(job, p.Times, timeRow))
		for k := 0; k < len(p.Steps) && err == nil; k++ {
			machine := place{Column: p.Steps[k], Row: machineRow}
			err = cmp.Or(b.addPairedStep(job, j, machine, place{Column: p.TimeColumn(k, machine.Text()), Row: timeRow}),
				b.CountValues(1))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (b *builder) addPairedStep(job *draftJob, index int, machine, time place) error {
	name, err := machine.AsName()
	switch {
	case err != nil:
		return err
	case mapping.IsNotEligible(name) && (mapping.IsNotEligible(time.Text()) || time.Text() == "0"):
		return nil // a shorter job
	case time.Column == nil:
		return machine.Errorf("the sheet of times has no column for machine %s", input.Quote(name))
	case name != input.MachineName(name):
		machine = withText(machine, input.MachineName(name))
	}
	choices, err := b.machinesIn(machine)
	op := &draftOperation{row: machine.Row, rows: []int{index}}
	for i := 0; i < len(choices) && err == nil; i++ {
		var option draftOption
		option, err = b.option(choices[i], time)
		op.options = append(op.options, option)
	}
	job.operations = append(job.operations, op)
	return cmp.Or(err, b.CountOperations(1))
}
