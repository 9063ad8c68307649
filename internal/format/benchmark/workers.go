package benchmark

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// readFJSW reads a flexible job shop with workers. It is laid out as readFJS describes, but each machine has a counted
// list of workers and durations in place of its duration.
func readFJSW(c *cursor) error {
	if err := c.readHeader(1); err != nil {
		return err
	}
	if len(c.header) > 2 {
		c.workers.count, _ = input.AsIndex(c.header[2])
	}
	if c.workers.count == 0 {
		return input.LineErrorf(c.headerLine, "the header needs a third count, that of the workers")
	}
	return c.flexibleJobs(c.staffedOperation)
}

func (c *cursor) staffedOperation() error {
	machines, err := c.index("an operation's number of machines", 1, c.machines.count)
	start := len(c.alternatives)
	for k := 0; k < machines && err == nil; k++ {
		err = c.staffedMachine()
	}
	if err != nil {
		return err
	}
	c.endOperation()
	// The file's order stays, since a result names a mode by its place.
	sorted := slices.SortedFunc(slices.Values(c.alternatives[start:]), func(a, b alternative) int {
		return cmp.Or(cmp.Compare(a.machine, b.machine), cmp.Compare(a.worker, b.worker))
	})
	for k := 1; k < len(sorted); k++ {
		if a, b := sorted[k-1], sorted[k]; a.machine == b.machine && a.worker == b.worker && a.duration != b.duration {
			return c.errorf("an operation lists worker %d twice on machine %d, with different durations", a.worker, a.machine)
		}
	}
	return nil
}

func (c *cursor) staffedMachine() error {
	machine, err := c.member("a machine", &c.machines)
	if err != nil {
		return err
	}
	workers, err := c.index("a machine's number of workers", 1, c.workers.count)
	if err != nil {
		return err
	}
	for range workers {
		worker, err := c.member("a worker", &c.workers)
		if err != nil {
			return err
		}
		duration, err := c.duration()
		if err != nil {
			return err
		}
		c.alternatives = append(c.alternatives, alternative{machine, worker, duration})
	}
	return nil
}

// staffedModes gives an operation a mode for each pair of a machine and a worker.
func (r *reader) staffedModes(alternatives []alternative, machines, workers numberedNames) []v1alpha1.Mode {
	modes := make([]v1alpha1.Mode, len(alternatives))
	for i, a := range alternatives {
		modes[i] = v1alpha1.Mode{
			Machine: machines.of(a.machine), Duration: r.Round(a.duration), Needs: []v1alpha1.Need{{Resource: workers.of(a.worker)}},
		}
	}
	return modes
}
