package compile

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// indexJobs sets everything about jobs and operations that is no number.
func (c *compiler) indexJobs() error {
	specs := c.instance.Jobs
	c.jobs = make(map[string]int32, len(specs))
	first, names := int32(0), map[string]int{}
	for j := range specs {
		spec := &specs[j]
		if spec.Name == "" {
			return fmt.Errorf("jobs[%d].name: the job has no name", j)
		}
		if other, taken := c.jobs[spec.Name]; taken {
			return fmt.Errorf("jobs[%d].name: duplicate name %q, which jobs[%d] has too", j, spec.Name, other)
		}
		if len(spec.Operations) == 0 {
			return c.jobError(j, inField("operations", errors.New("the job has no operation")))
		}
		c.jobs[spec.Name] = int32(j)
		c.p.Jobs[j] = shop.Job{Name: spec.Name, First: first, Last: first + int32(len(spec.Operations)) - 1}
		first = c.p.Jobs[j].Last + 1
		if err := c.indexOperations(j, names); err != nil {
			return err
		}
	}
	return c.linkAssemblies()
}

// indexOperations takes a map to reuse.
func (c *compiler) indexOperations(j int, names map[string]int) error {
	specs, job := c.instance.Jobs[j].Operations, &c.p.Jobs[j]
	for len(c.defaultNames) < len(specs) {
		c.defaultNames = append(c.defaultNames, "O"+strconv.Itoa(len(c.defaultNames)+1))
	}
	ops, allDefault := c.p.Ops[job.First:job.Last+1], true
	for i := range specs {
		spec := &specs[i]
		ops[i] = shop.Operation{
			Name: cmp.Or(spec.Name, c.defaultNames[i]), Job: int32(j), Family: c.family(spec.Family), Uninterrupted: spec.Uninterrupted,
		}
		allDefault = allDefault && ops[i].Name == c.defaultNames[i]
	}
	if allDefault {
		return nil
	}
	for i := range ops {
		// Entries of earlier jobs stay in the map, and are told apart by their index.
		op := int(job.First) + i
		if other, taken := names[ops[i].Name]; taken && other >= int(job.First) {
			return c.jobError(j, inEntry("operations", i, inField("name",
				fmt.Errorf("duplicate name %q, which operations[%d] has too", ops[i].Name, other-int(job.First)))))
		}
		names[ops[i].Name] = op
	}
	return nil
}

func (c *compiler) family(name string) int32 {
	if name == "" {
		return shop.None
	}
	index, known := c.families[name]
	if !known {
		index = int32(len(c.p.Families))
		c.families[name], c.p.Families = index, append(c.p.Families, name)
	}
	return index
}

func (c *compiler) linkAssemblies() error {
	for j := range c.p.Jobs {
		job := &c.p.Jobs[j]
		for i, name := range c.instance.Jobs[j].After {
			other, known := c.jobs[name]
			if !known {
				return c.jobError(j, inEntry("after", i, fmt.Errorf("there is no job %q", name)))
			}
			job.After = append(job.After, other)
		}
		slices.Sort(job.After)
		job.After = slices.Compact(job.After)
		for _, other := range job.After {
			c.p.Jobs[other].Before = append(c.p.Jobs[other].Before, int32(j))
		}
	}
	return nil
}

func (c *compiler) jobError(j int, err error) error {
	return inNamed(fmt.Sprintf("jobs[%d]", j), fmt.Sprintf("job %q", c.instance.Jobs[j].Name), err)
}

func (c *compiler) readJobs() error {
	free := c.optionSlab
	for j := range c.instance.Jobs {
		spec, job := &c.instance.Jobs[j], &c.p.Jobs[j]
		if err := c.readJob(spec, job); err != nil {
			return c.jobError(j, err)
		}
		for i := range spec.Operations {
			index, count := job.First+int32(i), len(spec.Operations[i].Durations)
			op := &c.p.Ops[index]
			op.Earliest, op.Options, free = max(job.Release, 0), free[:count:count], free[count:]
			if err := c.readOperation(&spec.Operations[i], op); err != nil {
				return inNamed(c.p.Field(index), c.p.Label(index), err)
			}
		}
	}
	c.orderMachines()
	return nil
}

func (c *compiler) readJob(spec *v1alpha1.Job, job *shop.Job) (err error) {
	if job.Release, err = c.instant(spec.Release, startOfDay); err != nil {
		return inField("release", err)
	}
	job.Due, job.Weight = shop.Never, c.weights.scale
	if spec.Due != nil {
		if job.Due, err = c.instant(spec.Due, endOfDay); err != nil {
			return inField("due", err)
		}
		dayStart, _ := c.instant(spec.Due, startOfDay)
		job.DueIsDay = dayStart != job.Due
	}
	if spec.Weight != nil {
		if job.Weight, err = c.weights.length(*spec.Weight); err != nil {
			return inField("weight", err)
		}
	}
	return nil
}

func (c *compiler) readOperation(spec *v1alpha1.Operation, op *shop.Operation) (err error) {
	if err := c.readDurations(spec.Durations, op.Options); err != nil {
		return inField("durations", err)
	}
	if op.Lag, err = c.times.length(spec.Lag); err != nil {
		return inField("lag", err)
	}
	op.Pin = shop.Unpinned
	if spec.Pinned != nil {
		if err := c.readPin(spec, op); err != nil {
			return inField("pinned", err)
		}
	}
	return nil
}

func (c *compiler) readDurations(durations map[string]float64, options []shop.Option) error {
	if len(durations) == 0 {
		return errors.New("the operation has no machine")
	}
	i := 0
	for name, duration := range durations {
		ticks, err := c.times.length(duration)
		if err != nil || name == "" {
			return c.firstBadDuration(durations)
		}
		machine, err := c.machine(name)
		if err != nil {
			return err
		}
		options[i] = shop.Option{Machine: machine, Duration: ticks}
		if i++; i == len(options) {
			// Leaving early spares the search for the map's end.
			break
		}
	}
	return nil
}

// firstBadDuration goes by name, so that the message does not depend on the map's order.
func (c *compiler) firstBadDuration(durations map[string]float64) error {
	for _, name := range slices.Sorted(maps.Keys(durations)) {
		if _, err := c.times.length(durations[name]); err != nil {
			return fmt.Errorf("on machine %q, the duration %w", name, err)
		}
	}
	return errors.New("a machine has no name")
}

func (c *compiler) readPin(spec *v1alpha1.Operation, op *shop.Operation) (err error) {
	pin := spec.Pinned
	if pin.Machine != "" {
		if _, eligible := spec.Durations[pin.Machine]; !eligible {
			return inField("machine", fmt.Errorf("the pin cannot hold: machine %q is not in the operation's `durations`", pin.Machine))
		}
		op.Options[0] = op.Options[op.OptionOn(c.machines[pin.Machine])]
		op.Options = op.Options[:1:1]
	}
	if pin.Start == nil {
		return nil
	}
	if op.Pin, err = c.instant(pin.Start, startOfDay); err != nil {
		return inField("start", err)
	}
	if op.Pin < 0 {
		return inField("start", errors.New("the pin cannot hold: it lies before time 0"))
	}
	return nil
}
