package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// pair is two sheets with a row for each job and a column for each step: one of machines, one of times.
type pair struct{ machines, times *table }

func (s *shopReader) findPair() *source {
	var p pair
	for _, sh := range s.unread {
		times := sh.isNamed("time", "duration", "zeit", "时间") && !sh.isNamed("setup", "down", "transport", "release", "due")
		switch {
		case sh.hidden:
		case times && (p.times == nil || sh.isNamed("process") && !p.times.isNamed("process")):
			p.times = s.operationTable(sh)
		case !times && sh.isNamed("machine", "sequence", "rout", "maschine", "机器") && (p.machines == nil || sh.isNamed("sequence")):
			p.machines = s.operationTable(sh)
		}
	}
	if p.machines == nil || p.times == nil {
		return nil
	}
	machines, times := stepColumns(p.machines), stepColumns(p.times)
	// Times by machine need a sheet of steps: a mere list of machines belongs to a table with a column for each.
	listsSteps := len(machines) > 1 && (operationCode.MatchString(machines[0].core) || looksLikeTime(machines[0].title))
	if len(machines) < 2 || !listsSteps && (len(machines) != len(times) || len(p.machines.body) != len(p.times.body)) || len(times) < 2 || !titlesAreNames(times) || p.times.has(roleOperation) || p.times.has(roleStep) {
		return nil
	}
	return &source{sheets: []*sheet{p.machines.sheet, p.times.sheet}, times: p.times.columns, read: func() error { return s.readPair(p) }}
}

// labelColumn names the jobs: the first column, unless that is a step itself.
func labelColumn(t *table) *column {
	if first := t.columns[0]; !operationCode.MatchString(first.core) && !machineCode.MatchString(first.core) && !looksLikeTime(first.title) {
		return first
	}
	return t.peek(roleJob)
}

// stepColumns are O1, O2 and so on in the order of their numbers, or else all columns without another meaning.
func stepColumns(t *table) []*column {
	label := labelColumn(t)
	columns := slices.DeleteFunc(slices.Clone(t.columns), func(c *column) bool {
		return c == label || c.role != "" || c.title == "" || slices.Contains(totalWords, c.core)
	})
	number := func(c *column) float64 {
		if _, number, ok := stepNumber(c.core); ok {
			return number
		}
		return -1
	}
	if numbered := slices.DeleteFunc(slices.Clone(columns), func(c *column) bool { return number(c) < 0 }); 2*len(numbered) > len(columns) {
		slices.SortStableFunc(numbered, func(a, b *column) int { return cmp.Compare(number(a), number(b)) })
		return numbered
	}
	return columns
}

func namesMachines(columns []*column) bool {
	return len(columns) > 0 && !slices.ContainsFunc(columns, func(c *column) bool { return !machineCode.MatchString(c.core) })
}

func (s *shopReader) readPair(p pair) error {
	if len(p.machines.body) != len(p.times.body) || len(p.times.body) == 0 {
		return p.times.errorf(p.times.header, "the sheet has %s, and sheet %s has %d",
			input.Count(len(p.times.body), "job"), input.Quote(p.machines.name), len(p.machines.body))
	}
	steps, times := stepColumns(p.machines), stepColumns(p.times)
	if len(steps) != len(times) && !namesMachines(times) {
		return p.times.errorf(p.times.header, "the sheet has %s, and sheet %s has %d", input.Count(len(times), "step"), input.Quote(p.machines.name), len(steps))
	}
	machineLabel, timeLabel := labelColumn(p.machines), labelColumn(p.times)
	for _, c := range slices.Concat(steps, times, []*column{machineLabel, timeLabel}) {
		if c != nil {
			c.used = true
		}
	}
	// Times are listed by step, unless their columns alone are named after machines.
	byMachine := map[string]*column{}
	listedByMachine := namesMachines(times) && (!namesMachines(steps) || len(steps) != len(times))
	for _, c := range times {
		if c.unit = cmp.Or(c.unit, p.times.columns[0].unit); listedByMachine {
			byMachine[machineDigits(c.core)] = c
		}
	}
	timeRows := map[string]*row{}
	for i := range p.times.body {
		timeRows[strings.ToLower(place{timeLabel, &p.times.body[i]}.text())] = &p.times.body[i]
	}
	machineAttributes, timeAttributes := s.jobColumnsOf(p.machines), s.jobColumnsOf(p.times)
	for j := range p.machines.body {
		machineRow, timeRow := &p.machines.body[j], &p.times.body[j]
		name := cmp.Or(place{machineLabel, machineRow}.text(), input.JobName(j))
		if machineLabel != nil && timeLabel != nil {
			if timeRow = timeRows[strings.ToLower(name)]; timeRow == nil {
				return p.machines.errorf(machineRow, "job %s is not in sheet %s", input.Quote(name), input.Quote(p.times.name))
			}
		}
		job := s.draft(name, p.machines.sheet, machineRow)
		if job.row != machineRow {
			return p.machines.errorf(machineRow, "job %s is also in row %d", input.Quote(name), job.row.number)
		}
		err := cmp.Or(s.readJobAttributes(job, machineAttributes, machineRow), s.readJobAttributes(job, timeAttributes, timeRow))
		for k := 0; k < len(steps) && err == nil; k++ {
			machine, time := place{steps[k], machineRow}, place{byMachine[machineDigits(machineRow.text(steps[k].index))], timeRow}
			if len(byMachine) == 0 {
				time.column = times[k]
			}
			err = cmp.Or(s.addPairedStep(job, machine, time), s.CountValues(1))
		}
		if err != nil {
			return err
		}
	}
	return cmp.Or(s.finishTable(p.machines), s.finishTable(p.times))
}

func machineDigits(name string) string {
	if _, number, ok := stepNumber(name); ok {
		return input.FormatNumber(number)
	}
	return name
}

func (s *shopReader) addPairedStep(job *draftJob, machine, time place) error {
	name, err := machine.name()
	switch {
	case err != nil:
		return err
	case isNotEligible(name) && (isNotEligible(time.text()) || time.text() == "0"):
		return nil // a shorter job
	case isNotEligible(name):
		return machine.errorf("the machine is missing")
	case time.column == nil:
		return machine.errorf("the sheet of times has no column for machine %s", input.Quote(name))
	}
	value, err := s.duration(time)
	if err != nil {
		return err
	}
	op := &draftOperation{row: machine.row}
	op.add(draftOption{s.intern(&s.machineNames, input.MachineName(name)), value, time})
	job.operations = append(job.operations, op)
	return s.CountOperations(1)
}
