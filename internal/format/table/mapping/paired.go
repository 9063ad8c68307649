package mapping

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
)

// Pair is two sheets with a row for each job: one has a column of machines for each step, the other their times.
type Pair struct {
	Machines, Times *Table
	// MachineJobs and TimeJobs name the rows. Either may be nil.
	MachineJobs, TimeJobs *Column
	Steps, TimeColumns    []*Column
	// byMachine is nil where the times are listed by step.
	byMachine map[string]*Column
}

// TimeColumn returns where the time of a step on a machine stands, or nil.
func (p *Pair) TimeColumn(step int, machine string) *Column {
	if p.byMachine == nil {
		return p.TimeColumns[step]
	}
	return cmp.Or(p.byMachine[strings.ToLower(machine)], p.byMachine[machineDigits(machine)])
}

func machineDigits(name string) string {
	if step, ok := ParseStep(name); ok && step.Rest == "" {
		return input.FormatNumber(step.Number)
	}
	return ""
}

var (
	timeSheetNames    = words(`time duration zeit dauer temps tiempo tempi 时间`)
	machineSheetNames = words(`machine sequence rout maschine folge 机器`)
	// otherMatrixNames hold something else for each job or machine.
	otherMatrixNames = words(`setup changeover rüst down transport travel transfer release due arrival wait lag cost
		energy power`)
)

// findPair tries each sheet that is named for machines with each that is named for times, and keeps the pairs whose
// shapes fit.
func (m *mapper) findPair() (*Pair, error) {
	var machineTables, timeTables []*Table
	for _, s := range m.sheets {
		name, role := sheetKey(s), m.roles[s]
		free := !role.chosen && !s.Hidden && !otherMatrixNames.occursIn(name) && !isOutdated(s)
		if role.role == TimesSheet || free && timeSheetNames.occursIn(name) && !m.hasSheet(TimesSheet) {
			timeTables = append(timeTables, m.findTable(s, operationWords))
		} else if role.role == OperationsSheet ||
			free && machineSheetNames.occursIn(name) && !m.hasSheet(OperationsSheet) {
			machineTables = append(machineTables, m.findTable(s, operationWords))
		}
	}
	var pairs []*Pair
	const mostTried = 8
	for _, machines := range machineTables[:min(len(machineTables), mostTried)] {
		for _, times := range timeTables[:min(len(timeTables), mostTried)] {
			if p := fitPair(machines, times); p != nil {
				pairs = append(pairs, p)
			}
		}
	}
	for _, sign := range []func(*Pair) bool{
		(*Pair).haveSameJobs,
		func(p *Pair) bool {
			return !slices.EqualFunc(p.Steps, p.Machines.Body, func(c *Column, r cells.Row) bool {
				return c.Title == r.Text(0)
			})
		}, // not job by job
		func(p *Pair) bool { return words(`sequence rout order folge`).occursIn(sheetKey(p.Machines.Sheet)) },
		func(p *Pair) bool { return words(`machine machines`).has(sheetKey(p.Machines.Sheet)) },
		func(p *Pair) bool {
			return words(`process operation`).occursIn(sheetKey(p.Times.Sheet)) ||
				timeSheetNames.has(strings.TrimSuffix(sheetKey(p.Times.Sheet), "s"))
		},
	} {
		if slices.ContainsFunc(pairs, sign) {
			pairs = slices.DeleteFunc(pairs, func(p *Pair) bool { return !sign(p) })
		}
	}
	switch len(pairs) {
	case 0:
		return nil, nil
	case 1:
		return pairs[0], nil
	}
	return nil, fmt.Errorf("several sheets may hold the steps' machines and times: choose with %s and %s",
		m.SpellWith(input.MainSheetOption, pairs[0].Machines.Name),
		m.SpellWith(input.SheetOption, "times="+pairs[0].Times.Name))
}

func (p *Pair) haveSameJobs() bool {
	return slices.Equal(slices.Sorted(slices.Values(p.Machines.values(p.MachineJobs))),
		slices.Sorted(slices.Values(p.Times.values(p.TimeJobs))))
}

// titledByMachines reports whether the times stand under the names of the steps' machines. 1, 2, 3 count steps.
func (p *Pair) titledByMachines() bool {
	titles := map[string]bool{}
	for _, c := range p.TimeColumns {
		titles[strings.ToLower(c.MachineName())] = true
	}
	countsSteps := titles["1"] && (titles["0"] || titles["2"])
	return !countsSteps && slices.ContainsFunc(p.Steps, func(step *Column) bool {
		return step.Any(func(machine string) bool { return titles[strings.ToLower(machine)] })
	})
}

func fitPair(machines, times *Table) *Pair {
	p := &Pair{Machines: machines, Times: times, MachineJobs: labelColumn(machines), TimeJobs: labelColumn(times)}
	p.Steps, p.TimeColumns = stepColumns(machines), stepColumns(times)
	if len(p.Steps) < 2 || len(p.TimeColumns) < 2 || !titlesAreNames(p.TimeColumns) && !p.titledByMachines() ||
		times.hasAny(Operation, Step) {
		return nil
	}
	// Times by machine need a sheet of steps: a mere list of machines belongs to a table with a column for each.
	_, numbered := ParseStep(p.Steps[0].Title)
	listsSteps := operationCode.MatchString(p.Steps[0].core) || LooksLikeTime(p.Steps[0].Title) ||
		numbered && !namesMachines(p.Steps)
	if !listsSteps && (len(p.Steps) != len(p.TimeColumns) || len(machines.Body) != len(times.Body)) {
		return nil
	}
	return p
}

// labelColumn names the jobs: the first column, unless that is a step itself.
func labelColumn(t *Table) *Column {
	if first := t.Columns[0]; !operationCode.MatchString(first.core) && !machineCode.MatchString(first.core) &&
		!LooksLikeTime(first.Title) {
		return first
	}
	return t.best(Job)
}

// stepColumns are O1, O2 and so on in the order of their numbers, or else all columns without another meaning.
func stepColumns(t *Table) []*Column {
	label := labelColumn(t)
	columns := t.where(func(c *Column) bool {
		return c != label && (c.Role == "" || c.namesProcess(false)) && c.Title != "" && !totalWords.has(c.core)
	})
	numbered := slices.DeleteFunc(slices.Clone(columns), func(c *Column) bool {
		return !operationCode.MatchString(c.core) && !machineCode.MatchString(c.core) && !isDigits(c.core)
	})
	if 2*len(numbered) > len(columns) {
		slices.SortStableFunc(numbered, func(a, b *Column) int { return compareSteps(a.core, b.core) })
		return numbered
	}
	return columns
}

func namesMachines(columns []*Column) bool {
	return len(columns) > 0 && !slices.ContainsFunc(columns, func(c *Column) bool {
		return !machineCode.MatchString(c.core)
	})
}

// settle decides whether the times are listed by step or by machine, and gives the columns their roles.
func (p *Pair) settle() error {
	if len(p.Machines.Body) != len(p.Times.Body) || len(p.Times.Body) == 0 {
		return p.Times.Errorf(p.Times.Header, "the sheet has %s, and sheet %s has %d",
			input.Count(len(p.Times.Body), "job"), input.Quote(p.Machines.Name), len(p.Machines.Body))
	}
	byName := map[string]*Column{}
	for _, c := range p.TimeColumns {
		byName[strings.ToLower(c.MachineName())] = c
		if machineCode.MatchString(c.core) {
			byName[machineDigits(c.core)] = c
		}
	}
	sameTitles := slices.EqualFunc(p.Steps, p.TimeColumns, func(a, b *Column) bool { return a.core == b.core })
	why := "the time of a step"
	switch {
	case !sameTitles && (p.titledByMachines() || namesMachines(p.TimeColumns)):
		p.byMachine, why = byName, "the time on the machine in its title"
	case len(p.Steps) != len(p.TimeColumns):
		return p.Times.Errorf(p.Times.Header, "the sheet has %s, and sheet %s has %d",
			input.Count(len(p.TimeColumns), "step"), input.Quote(p.Machines.Name), len(p.Steps))
	case !sameTitles && machineDigits(p.TimeColumns[0].core) == "":
		return p.Times.Errorf(p.Times.Header, "%s is neither a step nor a machine of sheet %s",
			input.Quote(p.TimeColumns[0].Title), input.Quote(p.Machines.Name))
	}
	for _, c := range p.Steps {
		c.use(Machine, "the machine of a step")
	}
	for _, c := range p.TimeColumns {
		c.use(Duration, why)
		c.Unit = cmp.Or(c.Unit, p.Times.Columns[0].Unit)
	}
	for _, c := range []*Column{p.MachineJobs, p.TimeJobs} {
		if c != nil {
			c.use(Job, "the first column")
		}
	}
	return nil
}

// jobNames returns the name of each row's job.
func (p *Pair) jobNames() []string {
	names := p.Machines.values(p.MachineJobs)
	for j := range names {
		names[j] = cmp.Or(names[j], input.JobName(j))
	}
	return names
}

func sheetKey(s *cells.Sheet) string { return strings.Join(splitWords(s.Name), "") }
