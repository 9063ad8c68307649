package benchmark

import (
	"math"
	"slices"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// readFJS reads for each job its number of operations, and for each of those a counted list of machines and durations.
func readFJS(c *cursor) error {
	if err := c.readHeader(1); err != nil {
		return err
	}
	if err := c.flexibleJobs(c.flexibleOperation); err != nil || c.at == len(c.values) {
		return err
	}
	return c.readSetupMatrices()
}

func (c *cursor) flexibleJobs(readOperation func() error) error {
	byLine := len(c.lines) == c.jobs
	var misaligned error
	for j := range c.jobs {
		if byLine {
			c.holdToLine()
		}
		operations, err := c.index("a number of operations", 1, math.MaxInt32)
		for o := 0; o < operations && err == nil; o++ {
			err = readOperation()
		}
		if err != nil {
			return err
		}
		c.endJob()
		if misaligned == nil && !c.atLineStart() {
			if misaligned = c.leftOver(j); byLine {
				return misaligned
			}
		}
	}
	// Lines may be wrapped anywhere, but only an exact fit shows that no number is missing.
	if c.at == len(c.values) {
		return nil
	}
	return misaligned
}

func (c *cursor) flexibleOperation() error {
	eligible, err := c.index("an operation's number of machines", 1, c.machines.count)
	start := len(c.alternatives)
	for k := 0; k < eligible && err == nil; k++ {
		err = c.pair()
	}
	if err != nil {
		return err
	}
	c.endOperation()
	alternatives := c.alternatives[start:]
	slices.SortFunc(alternatives, func(a, b alternative) int { return int(a.machine - b.machine) })
	for k := 1; k < len(alternatives); k++ {
		if alternatives[k].machine == alternatives[k-1].machine && alternatives[k].duration != alternatives[k-1].duration {
			return c.errorf("an operation lists machine %d twice, with different durations", alternatives[k].machine)
		}
	}
	return nil
}

// readSetupMatrices reads one for each machine, with a row and a column for each operation.
// Numbers of any other shape are left as trailing data.
func (c *cursor) readSetupMatrices() error {
	side, start := len(c.operationEnd), c.at
	exact := float64(len(c.values)-start) == float64(c.machines.count)*float64(side)*float64(side)
	square := c.line+1 < len(c.lines) && len(c.row(c.line)) == side && len(c.row(c.line+1)) == side
	if !exact && !square {
		return nil
	}
	for range c.machines.count {
		for range side * side {
			if c.at == len(c.values) && c.strayLine == 0 {
				return c.errorf("the file ends within the setup matrices, which need %d rows of %d numbers for each machine: is it truncated?", side, side)
			}
			if _, err := c.duration(); err != nil {
				return err
			}
		}
	}
	if !c.atLineStart() {
		return c.errorf("the setup matrices are complete, but the line goes on")
	}
	c.setups = c.values[start:c.at]
	return nil
}

// addSetupMatrices makes each operation a family, and keeps the changeovers that can occur.
// used holds the numbers of the instance's machines.
func (r *reader) addSetupMatrices(c *cursor, used []int32) {
	instance := r.Shop()
	var families []string
	eligible := map[int32][]int{}
	for _, job := range instance.Jobs {
		for o := range job.Operations {
			for _, a := range slices.Compact(slices.Clone(c.alternativesOf(len(families)))) {
				eligible[a.machine] = append(eligible[a.machine], len(families))
			}
			job.Operations[o].Family = job.Name + "-" + job.Operations[o].Name
			families = append(families, job.Operations[o].Family)
		}
	}
	first, side := 1, len(families)
	if c.machines.usesZero {
		first = 0
	}
	for i, number := range used {
		machine, matrix := &instance.Machines[i], c.setups[(int(number)-first)*side*side:]
		for _, from := range eligible[number] {
			for _, to := range eligible[number] {
				if duration := matrix[from*side+to]; from != to && duration > 0 {
					machine.Setups = append(machine.Setups, v1alpha1.Setup{From: families[from], To: families[to], Duration: r.Round(duration)})
				}
			}
		}
	}
}
