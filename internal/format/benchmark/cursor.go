package benchmark

import (
	"maps"
	"slices"
	"strconv"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// cursor is one dialect's pass over the numbers, and the shop that it has found so far.
type cursor struct {
	*numbers
	dialect dialect
	chosen  bool // by --format

	at, line int // the next value, and the index of the line that holds it
	lineEnd  int // where the current job must end, or 0 if it may wrap

	jobs              int // as the header declares them
	machines, workers numbering

	alternatives []alternative
	operationEnd []int32 // into alternatives
	jobEnd       []int32 // into operationEnd
	after        [][]int // for each job, if there are arcs
	setups       []float64
	note         string
}

// numbering is how a file counts its machines or workers: from 0 or from 1, but not both.
type numbering struct {
	count                 int // as the header declares it
	usesZero, usesHighest bool
}

type alternative struct {
	machine, worker int32
	duration        float64
}

// plausibility ranks failed passes, so that the error shown is that of the dialect which the file is meant to be in.
func (c *cursor) plausibility() int {
	const headStart = 8
	rectangular := len(c.lines) > 0 && len(c.row(0)) == 2*c.machines.count
	flexible := c.dialect.format == input.FJS || c.dialect.format == input.FJSW
	if flexible && len(c.header) == 3 || c.dialect.format == input.JSP && len(c.header) == 2 && rectangular {
		return 2*c.at + headStart
	}
	return c.at
}

// readHeader takes the number of jobs, and that of machines from the given place.
func (c *cursor) readHeader(machinesAt int) error {
	var jobsOK, machinesOK bool
	c.jobs, jobsOK = input.AsIndex(c.header[0])
	if machinesAt < len(c.header) {
		c.machines.count, machinesOK = input.AsIndex(c.header[machinesAt])
	}
	if !jobsOK || !machinesOK || c.jobs == 0 || c.machines.count == 0 {
		return input.LineErrorf(c.headerLine, "the header's counts must be whole numbers from 1 to 2147483647")
	}
	return nil
}

// errorf blames the line of the value read last.
func (c *cursor) errorf(format string, args ...any) error {
	line := c.headerLine
	if c.at > 0 && c.atLineStart() {
		line = int(c.lines[c.line-1].number)
	} else if c.at > 0 {
		line = int(c.lines[c.line].number)
	}
	return input.LineErrorf(line, format, args...)
}

func (c *cursor) atLineStart() bool {
	return c.line == len(c.lines) || c.at == int(c.lines[c.line].start)
}

// holdToLine makes it an error to read past the current line.
func (c *cursor) holdToLine() {
	if c.line < len(c.lines) {
		c.lineEnd = int(c.lines[c.line].end)
	}
}

func (c *cursor) next(what string) (float64, error) {
	switch {
	case c.at == len(c.values) && c.strayLine > 0:
		return 0, input.LineErrorf(c.strayLine, "%s is not a number", input.Quote(c.strayWord))
	case c.at == len(c.values):
		return 0, c.errorf("the file ends where %s should follow, and the header announces %s: is it truncated?", what, c.announced())
	case c.at == c.lineEnd && c.at > 0:
		return 0, c.errorf("the line ends where %s should follow", what)
	}
	if c.at++; c.at == int(c.lines[c.line].end) {
		c.line++
	}
	return c.values[c.at-1], nil
}

func (c *cursor) announced() string {
	if c.dialect.format == input.DAG {
		return input.Count(c.jobs, "operation")
	}
	return input.Count(c.jobs, "job")
}

// index reads a whole number from low to high.
func (c *cursor) index(what string, low, high int) (int, error) {
	value, err := c.next(what)
	if err != nil {
		return 0, err
	}
	index, ok := input.AsIndex(value)
	if !ok || index < low || index > high {
		return 0, c.errorf("expected %s from %d to %d, found %s", what, low, high, input.FormatNumber(value))
	}
	return index, nil
}

// member reads the number of a machine or worker.
func (c *cursor) member(what string, of *numbering) (int32, error) {
	low, high := 0, of.count
	if of.usesZero {
		high--
	} else if of.usesHighest {
		low++
	}
	number, err := c.index(what, low, high)
	of.usesZero, of.usesHighest = of.usesZero || number == 0, of.usesHighest || number == of.count
	return int32(number), err
}

func (c *cursor) machine() (int32, error) { return c.member("a machine", &c.machines) }

func (c *cursor) duration() (float64, error) {
	value, err := c.next("a duration")
	if err != nil {
		return 0, err
	}
	if err := input.CheckDuration(value); err != nil {
		return 0, c.errorf("the duration %s %w", input.FormatNumber(value), err)
	}
	return value, nil
}

// pair reads a machine and its duration.
func (c *cursor) pair() error {
	machine, err := c.machine()
	if err != nil {
		return err
	}
	duration, err := c.duration()
	c.alternatives = append(c.alternatives, alternative{machine: machine, duration: duration})
	return err
}

func (c *cursor) endOperation() { c.operationEnd = append(c.operationEnd, int32(len(c.alternatives))) }

func (c *cursor) endJob() { c.jobEnd = append(c.jobEnd, int32(len(c.operationEnd))) }

// span returns where item i starts and ends, given the ends of all items.
func span(ends []int32, i int) (start, end int) {
	if i > 0 {
		start = int(ends[i-1])
	}
	return start, int(ends[i])
}

func (c *cursor) alternativesOf(operation int) []alternative {
	start, end := span(c.operationEnd, operation)
	return c.alternatives[start:end]
}

// buildShop spells out what a pass has found. Operations share one slab, and their names are shared too.
func (r *reader) buildShop(c *cursor) error {
	if err := r.CountOperations(len(c.operationEnd)); err != nil {
		return err
	}
	machines, workers := newNumberedNames("M"), newNumberedNames("W")
	var operationNames []string
	operations := make([]v1alpha1.Operation, len(c.operationEnd))
	instance := r.Shop()
	instance.Jobs = make([]v1alpha1.Job, len(c.jobEnd))
	for j := range instance.Jobs {
		start, end := span(c.jobEnd, j)
		instance.Jobs[j] = v1alpha1.Job{Name: input.JobName(j), Operations: operations[start:end:end]}
		for o := start; o < end; o++ {
			if o-start == len(operationNames) {
				operationNames = append(operationNames, input.OperationName(o-start))
			}
			operations[o].Name = operationNames[o-start]
			if c.dialect.format == input.FJSW {
				operations[o].Modes = r.staffedModes(c.alternativesOf(o), machines, workers)
			} else {
				operations[o].Durations = r.durations(c.alternativesOf(o), machines)
			}
		}
	}
	for j, earlier := range c.after {
		for _, e := range earlier {
			instance.Jobs[j].After = append(instance.Jobs[j].After, input.JobName(e))
		}
	}
	used := machines.used()
	for _, machine := range used {
		instance.Machines = append(instance.Machines, v1alpha1.Machine{Name: machines.of(machine)})
	}
	for _, worker := range workers.used() {
		instance.Resources = append(instance.Resources, v1alpha1.Resource{Name: workers.of(worker)})
	}
	if len(used) < c.machines.count {
		r.Notef("no operation uses %d of the header's %d machines", c.machines.count-len(used), c.machines.count)
	}
	if c.note != "" {
		r.Notef("%s", c.note)
	}
	if c.setups != nil {
		r.addSetupMatrices(c, used)
	}
	return nil
}

func (r *reader) durations(alternatives []alternative, machines numberedNames) map[string]float64 {
	durations := make(map[string]float64, len(alternatives))
	for _, a := range alternatives {
		durations[machines.of(a.machine)] = r.Round(a.duration)
	}
	return durations
}

// numberedNames gives out names such as M3, and remembers which numbers it has seen.
type numberedNames struct {
	prefix string
	names  map[int32]string
}

func newNumberedNames(prefix string) numberedNames {
	return numberedNames{prefix, map[int32]string{}}
}

func (n numberedNames) of(number int32) string {
	name, known := n.names[number]
	if !known {
		name = n.prefix + strconv.Itoa(int(number))
		n.names[number] = name
	}
	return name
}

func (n numberedNames) used() []int32 { return slices.Sorted(maps.Keys(n.names)) }

func (c *cursor) leftOver(job int) error {
	return c.errorf("job %d is complete, but its line goes on for %s", job+1, input.Count(int(c.lines[c.line].end)-c.at, "number"))
}
