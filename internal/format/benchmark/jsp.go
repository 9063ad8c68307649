package benchmark

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// endOfJob, written twice, ends a job in files whose jobs differ in length.
const endOfJob = -1

// readJSP reads pairs of machine and duration. A job ends at -1 -1, with its line, or after a pair for each machine.
func readJSP(c *cursor) error {
	if err := c.readHeader(1); err != nil {
		return err
	}
	if len(c.header) > 2 && c.header[2] != float64(int64(c.header[2])) && !c.chosen {
		return c.errorf("a decimal in the header belongs to a flexible job shop")
	}
	marked := c.marksJobEnds()
	// A line is a job if the counts agree, unless a third number in the header hints at a flexible shop.
	byLine := len(c.lines) == c.jobs && (len(c.header) == 2 || c.chosen) || c.chosen && c.hasLongerLines()
	for j := range c.jobs {
		if j == 1 { // the first job was no accident, so the memory will be needed
			c.alternatives, c.operationEnd = slices.Grow(c.alternatives, len(c.values)/2), slices.Grow(c.operationEnd, len(c.values)/2)
		}
		if byLine {
			c.holdToLine()
		}
		for o := 0; o == 0 || !c.jobIsOver(marked, byLine, o); o++ {
			if err := c.pair(); err != nil {
				return err
			}
			c.endOperation()
		}
		c.endJob()
		if !c.atLineStart() && (byLine || len(c.lines) >= c.jobs) {
			return c.leftOver(j)
		}
	}
	if !c.atLineStart() {
		return c.leftOver(c.jobs - 1)
	}
	if byLine && !marked {
		return c.checkJobLengths()
	}
	return nil
}

func (c *cursor) hasLongerLines() bool { return len(c.lines) > 0 && len(c.row(0)) > 2*c.machines.count }

func (c *cursor) marksJobEnds() bool {
	at := slices.Index(c.values, endOfJob)
	return at >= 0 && at+1 < len(c.values) && c.values[at+1] == endOfJob
}

// jobIsOver also steps over the end mark, and over more of them where they pad the line.
func (c *cursor) jobIsOver(marked, byLine bool, operations int) bool {
	switch {
	case marked:
		over := false
		for c.at+1 < len(c.values) && c.values[c.at] == endOfJob && c.values[c.at+1] == endOfJob {
			over = true
			for c.at += 2; c.line < len(c.lines) && c.at >= int(c.lines[c.line].end); {
				c.line++
			}
		}
		// A job that visits every machine needs no padding.
		return over || byLine && operations == c.machines.count && c.at == c.lineEnd
	case byLine:
		return c.at == c.lineEnd
	default:
		return operations == c.machines.count
	}
}

// checkJobLengths catches a file that was cut between two pairs of its last line.
func (c *cursor) checkJobLengths() error {
	odd, firstOdd := 0, 0
	for j := range c.jobs {
		if len(c.row(j)) != 2*c.machines.count {
			if odd++; odd == 1 {
				firstOdd = j
			}
		}
	}
	const fewJobs = 4 // among so few, one short job is no sign of damage
	last := len(c.row(c.jobs-1)) / 2
	if odd == 1 && last < c.machines.count && c.jobs > 1 && (c.openEnded || c.jobs > fewJobs) {
		return c.errorf("the last job has %s, and all others %d: is the file truncated? If not, end the line with -1 -1",
			input.Count(last, "operation"), c.machines.count)
	}
	if odd > 0 && 2*odd < c.jobs {
		c.note = fmt.Sprintf("in %s, first on line %d, operations and machines differ in number", input.Count(odd, "job"), c.lines[firstOdd].number)
	}
	return nil
}

// visitsEachMachineOnce reports whether the shop is a classic one.
func (c *cursor) visitsEachMachineOnce() bool {
	for j := range c.jobEnd {
		start, end := span(c.jobEnd, j)
		visited := map[int32]bool{}
		for _, a := range c.alternatives[start:end] {
			visited[a.machine] = true
		}
		if len(visited) != c.machines.count || end-start != c.machines.count {
			return false
		}
	}
	return true
}

var declaredCounts = regexp.MustCompile(`(?i)num of jobs:\s*(\d+)\s*#\s*num of machines:\s*(\d+)`)

// dropRowNumbers turns D-Wave's table, whose comments hold the counts and whose rows are numbered, into standard form.
func (n *numbers) dropRowNumbers(text string) error {
	match := declaredCounts.FindStringSubmatch(text)
	if match == nil {
		return errUnknownFormat
	}
	jobs, _ := input.ParseNumber(match[1])
	machines, _ := input.ParseNumber(match[2])
	n.header, n.headerLine = []float64{jobs, machines}, 1
	var values []float64
	for i, line := range n.lines {
		if len(n.row(i)) < 2 {
			return input.LineErrorf(int(line.number), "the job has no operation")
		}
		start := len(values)
		values = append(values, n.row(i)[1:]...)
		n.lines[i] = numberLine{line.number, int32(start), int32(len(values))}
	}
	n.values = values
	return nil
}
