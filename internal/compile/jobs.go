package compile

import (
	"cmp"
	"errors"
	"fmt"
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
		c.p.Jobs[j] = shop.Job{
			Name: spec.Name, Labels: spec.Labels, First: first, Last: first + int32(len(spec.Operations)) - 1,
		}
		first = c.p.Jobs[j].Last + 1
		if err := c.indexOperations(j, names); err != nil {
			return err
		}
		if err := c.indexRoutes(j); err != nil {
			return err
		}
	}
	return c.linkJobs()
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
			Name: cmp.Or(spec.Name, c.defaultNames[i]), Step: spec.Step, Job: int32(j), Family: c.family(spec.Family),
			Uninterrupted: spec.Uninterrupted,
		}
		if len(spec.Labels) > 0 {
			rulesOf(&ops[i]).Labels = spec.Labels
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
			index, count := job.First+int32(i), len(spec.Operations[i].Durations)+len(spec.Operations[i].Modes)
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
	job.Release, err = c.instant(spec.Release, startOfDay)
	if err != nil {
		return inField("release", err)
	}
	job.Due, job.Weight = shop.Never, c.weights.scale
	if spec.Due != nil {
		job.Due, err = c.instant(spec.Due, endOfDay)
		if err != nil {
			return inField("due", err)
		}
		dayStart, _ := c.instant(spec.Due, startOfDay)
		job.DueIsDay = dayStart != job.Due
	}
	if spec.Deadline != nil {
		deadline, err := c.instant(spec.Deadline, endOfDay)
		if err != nil {
			return inField("deadline", err)
		}
		dayStart, _ := c.instant(spec.Deadline, startOfDay)
		job.Deadline, job.DeadlineIsDay = shop.AtMost(deadline), dayStart != deadline
	}
	if spec.Weight != nil {
		job.Weight, err = c.weights.length(*spec.Weight)
		if err != nil {
			return inField("weight", err)
		}
	}
	if spec.Quantity != nil {
		job.Quantity, err = c.pieces(*spec.Quantity)
		if err != nil {
			return inField("quantity", err)
		}
	}
	return nil
}
