package benchmark

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// readDAG reads the assembly shops of Birgin and others: a header of operations, arcs and machines, then an arc a line,
// then an operation a line. Each chain without a branch becomes a job.
func readDAG(c *cursor) error {
	if err := c.readHeader(2); err != nil {
		return err
	}
	operations := c.jobs
	arcs, ok := input.AsIndex(c.header[1])
	if !ok || operations+arcs != len(c.lines) {
		return c.errorf("the header announces %s and %s arcs, but %s follow",
			input.Count(operations, "operation"), input.FormatNumber(c.header[1]), input.Count(len(c.lines), "line"))
	}
	before, after := make([][]int, operations), make([][]int, operations)
	for line := range c.lines {
		c.holdToLine()
		var err error
		if line < arcs {
			err = c.readArc(before, after)
		} else {
			err = c.flexibleOperation()
		}
		if err != nil {
			return err
		}
		if !c.atLineStart() {
			return c.errorf("the line has too many numbers")
		}
	}
	return c.splitIntoChains(before, after)
}

func (c *cursor) readArc(before, after [][]int) error {
	from, err := c.index("an operation", 0, len(before)-1)
	if err != nil {
		return err
	}
	to, err := c.index("an operation", 0, len(before)-1)
	before[to], after[from] = append(before[to], from), append(after[from], to)
	return err
}

func (c *cursor) splitIntoChains(before, after [][]int) error {
	continues := func(o int) bool { return len(before[o]) == 1 && len(after[before[o][0]]) == 1 }
	unordered := *c
	c.alternatives, c.operationEnd = nil, nil
	jobOf := make([]int, len(before))
	var heads []int
	for head := range before {
		if continues(head) {
			continue
		}
		for o := head; ; o = after[o][0] {
			jobOf[o] = len(heads)
			c.alternatives = append(c.alternatives, unordered.alternativesOf(o)...)
			c.endOperation()
			if len(after[o]) != 1 || !continues(after[o][0]) {
				break
			}
		}
		c.endJob()
		heads = append(heads, head)
	}
	if len(c.operationEnd) < len(before) {
		return input.LineErrorf(c.headerLine, "the arcs form a cycle")
	}
	c.after = make([][]int, len(heads))
	for j, head := range heads {
		for _, o := range before[head] {
			c.after[j] = append(c.after[j], jobOf[o])
		}
		slices.Sort(c.after[j])
		c.after[j] = slices.Compact(c.after[j])
	}
	return nil
}
