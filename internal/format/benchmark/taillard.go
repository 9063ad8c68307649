package benchmark

// readTaillard reads a block of times and a block of machines, each with a row for each job.
func readTaillard(c *cursor) error {
	if err := c.readHeader(1); err != nil {
		return err
	}
	byLine := len(c.lines) == 2*c.jobs
	for block := range 2 {
		isMachines := block == 0 == c.machinesFirst
		for j := range c.jobs {
			if byLine {
				c.holdToLine()
			}
			if err := c.readTaillardRow(j, isMachines); err != nil {
				return err
			}
			if !c.atLineStart() {
				return c.leftOver(j)
			}
			if block == 0 {
				c.endJob()
			}
		}
	}
	return nil
}

func (c *cursor) readTaillardRow(job int, isMachines bool) (err error) {
	visited := map[int32]bool{}
	for o := range c.machines.count {
		at := job*c.machines.count + o
		if at == len(c.alternatives) {
			c.alternatives = append(c.alternatives, alternative{})
			c.endOperation()
		}
		a := &c.alternatives[at]
		if isMachines {
			a.machine, err = c.machine()
		} else {
			a.duration, err = c.duration()
		}
		if err != nil {
			return err
		}
		// Without headings, only rows that are permutations tell this dialect from others.
		if isMachines && !c.taillardHeadings && !c.chosen {
			if visited[a.machine] {
				return c.errorf("job %d visits machine %d twice", job+1, a.machine)
			}
			visited[a.machine] = true
		}
	}
	return nil
}
