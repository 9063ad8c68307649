// Package compile turns a spec into a shop.Problem: it resolves the instance, checks it, and converts it to integers.
package compile

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/bound"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// The largest instance that Compile takes. docs/modelling.md states these limits.
const (
	maxOperations = 4_000_000
	maxOptions    = 16_000_000
	maxMachines   = 100_000
	maxResources  = 10_000
	// maxNeeds counts those of one operation in one mode.
	maxNeeds = 32
	// maxSetupCells counts, over all machines, the square of the families in a machine's setups and the shop's families.
	maxSetupCells = 16_000_000
	// maxCalendarCells counts the periods of all distinct calendars, and what each one with shifts holds besides.
	maxCalendarCells = 10_000_000
	maxShifts        = 1_000
	maxMaterials     = 1_000_000
	// maxLinks counts the pairs of operations that `after` ties together across jobs.
	maxLinks = 16_000_000
	// maxTransferBatches counts those of one operation.
	maxTransferBatches = 1_000_000
)

// Options are what Compile needs beside the instance.
type Options struct {
	// Instants are further times that must fall on a tick, such as those of a result to verify.
	// One that no tick can hold is ignored, and shop.Problem.Ticks then reports it.
	Instants []float64
	// Replan, if set, continues an earlier plan.
	Replan *Replan
	// Zone, if set, has the offsets of the result that is verified or continued.
	Zone *v1alpha1.ZoneOffsets
	// StartFrom holds the rows of a plan at which the search begins. They are no past.
	StartFrom []v1alpha1.ScheduledOperation
	// Findings, if set, receives the warnings and what else was learnt.
	Findings *Findings
}

// Compile checks an instance whose jobs are spelled out, and turns it into integers. It refuses one that is proven
// to have no schedule. An error starts with the path of the field at fault, within the instance.
//
// Machines come in the order listed, and then those that only `durations` names, in natural order.
func Compile(instance *v1alpha1.Instance, opts Options) (*shop.Problem, error) {
	c, err := newCompiler(instance, opts)
	if err != nil {
		return nil, err
	}
	// A value between two ticks refines the grid, which makes everything read so far stale.
	for stale := true; stale; {
		grids := [...]grid{c.times, c.weights, c.sizes, c.amounts}
		err = c.read()
		stale = grids != [...]grid{c.times, c.weights, c.sizes, c.amounts}
	}
	if err != nil {
		return nil, err
	}
	return c.finish()
}

// compiler holds a problem while it is being read.
type compiler struct {
	// instance is the given one, or WithPiecesLeft of it where there is no present.
	instance, given *v1alpha1.Instance
	opts            Options
	p               *shop.Problem
	findings        *Findings
	// past is nil without an earlier plan, a present and actuals.
	past *replanning
	// startRows are Options.StartFrom on the grid.
	startRows []plannedRow

	times, weights, sizes, amounts grid
	// optionSlab is the one array that holds every operation's options.
	optionSlab []shop.Option
	// These give a name's index.
	machines, resources, materials, jobs, families map[string]int32
	// skilled lists the resources that have a skill, and alone holds each one's index. Needs share both as their candidates.
	skilled map[string][]int32
	alone   []int32
	// toolWith names a tool that has a skill.
	toolWith map[string]string
	// defaultNames are O1, O2 and so on.
	defaultNames []string

	// shopHours holds the shop's shifts and holidays, and ownHours those that listed machines have beside them.
	shopHours calendar.Hours
	ownHours  []calendar.Hours
	staffing  []calendar.Staffing
	shifts    *shiftReader
}

func newCompiler(given *v1alpha1.Instance, opts Options) (*compiler, error) {
	instance := given
	if opts.Replan == nil {
		instance = WithPiecesLeft(given)
	}
	operations, options := 0, 0
	for j := range instance.Jobs {
		steps := instance.Jobs[j].Operations
		operations += len(steps)
		for i := range steps {
			options += len(steps[i].Durations) + len(steps[i].Modes)
		}
	}
	switch {
	case len(instance.Jobs) == 0:
		return nil, errors.New("jobs: there is no job to schedule")
	case operations > maxOperations:
		return nil, fmt.Errorf("jobs: %d operations are more than the limit of %d", operations, maxOperations)
	case options > maxOptions:
		return nil, fmt.Errorf("jobs: %d entries in `durations` and `modes` are more than the limit of %d", options, maxOptions)
	case len(instance.Machines) > maxMachines:
		return nil, fmt.Errorf("machines: %d machines are more than the limit of %d", len(instance.Machines), maxMachines)
	}
	clock, err := readClock(instance.Clock)
	if err != nil {
		return nil, err
	}
	c := &compiler{
		instance: instance, given: given, opts: opts,
		times: newGrid(clock), weights: newGrid(nil), sizes: newGrid(nil), amounts: newGrid(nil),
		p:          &shop.Problem{Clock: clock, Jobs: make([]shop.Job, len(instance.Jobs)), Ops: make([]shop.Operation, operations)},
		optionSlab: make([]shop.Option, options),
		families:   map[string]int32{},
		findings:   cmp.Or(opts.Findings, &Findings{}), past: newReplanning(instance, opts.Replan),
	}
	if clock != nil {
		if err := c.completeClock(); err != nil {
			return nil, err
		}
	}
	if err := c.indexMachines(); err != nil {
		return nil, err
	}
	if err := c.indexResources(); err != nil {
		return nil, err
	}
	if err := c.indexMaterials(); err != nil {
		return nil, err
	}
	return c, c.indexJobs()
}

// read converts every number on the current grids. It may run again.
func (c *compiler) read() error {
	for _, instant := range c.opts.Instants {
		_, _ = c.times.ticks(instant)
	}
	if err := c.readJobs(); err != nil {
		return err
	}
	if err := c.readMachines(); err != nil {
		return err
	}
	if err := c.readResources(); err != nil {
		return err
	}
	if err := c.readMaterials(); err != nil {
		return err
	}
	return c.readPast()
}

// finish does what needs the final grid.
func (c *compiler) finish() (*shop.Problem, error) {
	p := c.p
	p.Scale, p.WeightScale, p.SizeScale = c.times.scale, c.weights.scale, c.sizes.scale
	p.AmountScale = c.amounts.scale
	if err := c.checkMaterialTotals(); err != nil {
		return nil, err
	}
	if err := c.buildCalendars(); err != nil {
		return nil, err
	}
	c.keepBegunRoutes()
	if err := c.continuePlan(); err != nil {
		return nil, err
	}
	c.warnOf(c.findings.offRoute,
		"has started, though its job has begun on a route without it; the job stays on that route")
	if err := c.checkHorizon(); err != nil {
		return nil, err
	}
	defer c.setAsideWaits()()
	if err := bound.Diagnose(p); err != nil {
		return nil, err
	}
	c.warnOf(bound.DropDeadOptions(p), "can never run, so its job takes a route without it")
	c.warnOfBridges()
	c.warnOfUnstaffedOvertime()
	c.findPlans()
	return p, nil
}

func (c *compiler) checkHorizon() error {
	p := c.p
	if last := p.LastInstant(); p.Horizon() > last {
		return fmt.Errorf("jobs: the times are too large: one after another, the operations could end past %.4g, where the "+
			"objectives would overflow; use a larger unit, fewer decimals or smaller weights", p.Units(max(last, 0)))
	}
	return nil
}

// fieldError is a fault within a list's entry. Its path grows as it passes outwards, so a sound entry costs no text.
type fieldError struct {
	path string
	err  error
}

func (e *fieldError) Error() string { return e.path + ": " + e.err.Error() }

func (e *fieldError) Unwrap() error { return e.err }

// inField puts an error under a field.
func inField(field string, err error) error {
	if inner, ok := errors.AsType[*fieldError](err); ok {
		return &fieldError{field + "." + inner.path, inner.err}
	}
	return &fieldError{field, err}
}

// inEntry puts an error under an entry of a list.
func inEntry(list string, index int, err error) error {
	return inField(fmt.Sprintf("%s[%d]", list, index), err)
}

// inNamed puts an error under a field of the instance, and adds the user's name for that place.
func inNamed(field, name string, err error) error {
	inner, _ := errors.AsType[*fieldError](inField(field, err))
	return fmt.Errorf("%s (%s): %w", inner.path, name, inner.err)
}
