package compile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/bound"
)

// linkJobs reads every `after`, once all jobs and operations have their names.
func (c *compiler) linkJobs() error {
	if err := c.linkAssemblies(); err != nil {
		return err
	}
	names := stepNames{}
	for op := range int32(len(c.p.Ops)) {
		specs := c.specOf(op).After
		for i := range specs {
			step, err := c.readPredecessor(op, &specs[i], names)
			if absent, ok := errors.AsType[absentError](err); ok && c.forgivesAbsence(c.p.Ops[op].Job, absent.name) {
				continue
			}
			if err != nil {
				return c.operationError(op, inEntry("after", i, err))
			}
			rules := rulesOf(&c.p.Ops[op])
			rules.After = append(rules.After, step)
		}
	}
	if count := c.p.CountLinksBetweenJobs(); count > maxLinks {
		return fmt.Errorf("jobs: `after` ties %d pairs of operations together, and the limit is %d", count, maxLinks)
	}
	c.p.IndexLinks()
	return bound.Cycle(c.p)
}

func (c *compiler) linkAssemblies() error {
	for j := range c.p.Jobs {
		job := &c.p.Jobs[j]
		for i, name := range c.instance.Jobs[j].After {
			other, known := c.jobs[name]
			if !known {
				if c.forgivesAbsence(int32(j), fmt.Sprintf("job %q", name)) {
					continue
				}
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

// absentError says that an `after` names work which the instance does not have.
type absentError struct {
	error
	name string
}

// stepNames has the operations by name, of the jobs that have been asked for.
type stepNames map[int32]map[string]int32

func (names stepNames) find(p *shop.Problem, job int32, name string) (op int32, known bool) {
	if names[job] == nil {
		names[job] = map[string]int32{}
		for op := p.Jobs[job].First; op <= p.Jobs[job].Last; op++ {
			names[job][p.Ops[op].Name] = op
		}
	}
	op, known = names[job][name]
	return op, known
}

func (c *compiler) readPredecessor(op int32, spec *v1alpha1.Predecessor, names stepNames) (shop.StepRef, error) {
	own := c.p.Ops[op].Job
	jobName := cmp.Or(spec.Job, c.p.Jobs[own].Name)
	job, known := c.jobs[jobName]
	step := shop.StepRef{Job: job, Op: shop.None}
	switch {
	case !known:
		err := fmt.Errorf("there is no job %q", jobName)
		return step, inField("job", absentError{err, fmt.Sprintf("job %q", jobName)})
	case spec.Operation == "" && job == own:
		return step, errors.New("an operation cannot follow the whole of its own job: " +
			"name an `operation`, or another `job`")
	case spec.Operation == "":
		return step, nil
	}
	step.Op, known = names.find(c.p, job, spec.Operation)
	if !known {
		err := fmt.Errorf("job %q has no operation %q", jobName, spec.Operation)
		name := fmt.Sprintf("job %q, operation %q", jobName, spec.Operation)
		return step, inField("operation", absentError{err, name})
	}
	return step, nil
}

// indexRoutes sets a job's routes, and those of its operations.
func (c *compiler) indexRoutes(j int) error {
	spec, job := &c.instance.Jobs[j], &c.p.Jobs[j]
	if err := checkRouteNames(spec); err != nil {
		return c.jobError(j, err)
	}
	if len(spec.Routes) > 0 {
		job.Routes = spec.Routes
	}
	job.Parallel = spec.Parallel
	var used shop.RouteSet
	for op := job.First; op <= job.Last; op++ {
		var routes shop.RouteSet
		for i, name := range spec.Operations[op-job.First].Routes {
			route := slices.Index(spec.Routes, name)
			if route < 0 {
				err := fmt.Errorf("the job's `routes` have no route %q", name)
				return c.operationError(op, inEntry("routes", i, err))
			}
			routes |= 1 << route
		}
		if routes != 0 && routes != job.AllRoutes() {
			rulesOf(&c.p.Ops[op]).Routes = routes
		}
		used |= cmp.Or(routes, job.AllRoutes())
	}
	for route, name := range spec.Routes {
		if !used.Has(int32(route)) {
			return c.jobError(j, inEntry("routes", route, fmt.Errorf("route %q has no operation", name)))
		}
	}
	return nil
}

func checkRouteNames(spec *v1alpha1.Job) error {
	switch count := len(spec.Routes); {
	case count > shop.MaxRoutes:
		return inField("routes", fmt.Errorf("%d routes are more than the limit of %d", count, shop.MaxRoutes))
	case count > 0 && spec.Parallel:
		return inField("routes", errors.New("a job with `parallel` has no `routes`"))
	}
	for i, name := range spec.Routes {
		if name == "" {
			return inEntry("routes", i, errors.New("the route has no name"))
		}
		if other := slices.Index(spec.Routes, name); other < i {
			return inEntry("routes", i, fmt.Errorf("duplicate name %q, which routes[%d] has too", name, other))
		}
	}
	return nil
}
