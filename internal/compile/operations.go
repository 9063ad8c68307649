package compile

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

func (c *compiler) readOperation(spec *v1alpha1.Operation, op *shop.Operation) (err error) {
	if err := c.readTimes(spec, op); err != nil {
		return err
	}
	op.Size = c.sizes.scale
	if spec.Size != nil {
		op.Size, err = c.sizes.length(*spec.Size)
		if err != nil {
			return inField("size", err)
		}
	}
	if err := c.readOptions(spec, op); err != nil {
		return err
	}
	if err := c.readFlows(spec, op); err != nil {
		return err
	}
	if err := c.readMachineRules(spec, op); err != nil {
		return err
	}
	op.Pin = shop.Unpinned
	if spec.Pinned != nil {
		if err := c.readPin(spec, op); err != nil {
			return inField("pinned", err)
		}
	}
	return nil
}

// rulesOf returns the rules of an operation that is being compiled, and gives it some if it has none.
func rulesOf(op *shop.Operation) *shop.OperationRules {
	if op.Rules == nil {
		op.Rules = &shop.OperationRules{}
	}
	return op.Rules
}

var holds = map[v1alpha1.MachineHold]shop.Hold{
	"":                          shop.HoldNone,
	v1alpha1.HoldUntilNextStart: shop.HoldUntilNextStart,
	v1alpha1.HoldUntilNextEnd:   shop.HoldUntilNextEnd,
}

// readMachineRules reads how the lot leaves its machine, and for how long it has it. It follows readOptions.
func (c *compiler) readMachineRules(spec *v1alpha1.Operation, op *shop.Operation) (err error) {
	var field string
	switch {
	case spec.Transfer != nil:
		field = "transfer"
	case spec.Teardown != 0:
		field = "teardown"
	case spec.HoldsMachine != "":
		field = "holdsMachine"
	case spec.TakesMachine != "":
		field = "takesMachine"
	default:
		return nil
	}
	if oven := c.firstOven(op, func(int32) bool { return true }); oven != "" {
		return inField(field, fmt.Errorf("machine %q has a `batchCapacity`, and an operation that can go there has no "+
			"`transfer`, `teardown`, `holdsMachine` or `takesMachine`", oven))
	}
	hold, known := holds[spec.HoldsMachine]
	if !known {
		return inField("holdsMachine", fmt.Errorf("%q is neither untilNextStart nor untilNextEnd", spec.HoldsMachine))
	}
	if spec.TakesMachine != "" && spec.TakesMachine != v1alpha1.TakeAtPreviousStart {
		return inField("takesMachine", fmt.Errorf("%q is not atPreviousStart", spec.TakesMachine))
	}
	rules := rulesOf(op)
	rules.HoldsMachine, rules.TakesMachine = hold, spec.TakesMachine != ""
	rules.Teardown, err = c.times.length(spec.Teardown)
	if err != nil {
		return inField("teardown", err)
	}
	if spec.Transfer != nil {
		rules.Transfer, err = c.readTransfer(*spec.Transfer, op.Job)
		if err != nil {
			return inField("transfer", err)
		}
	}
	return nil
}

func (c *compiler) readTransfer(size float64, job int32) (int64, error) {
	quantity := c.instance.Jobs[job].Quantity
	switch {
	case quantity == nil:
		return 0, errors.New("a transfer batch is a part of the job's `quantity`, and the job has none")
	case size > 0 && *quantity/size > maxTransferBatches:
		return 0, fmt.Errorf("%v at a time makes more than the limit of %d transfer batches", size, maxTransferBatches)
	}
	return c.pieces(size)
}

// pieces converts a number of pieces. It rounds to six decimals, since tables work quantities out.
func (c *compiler) pieces(count float64) (int64, error) {
	if count <= 0 {
		return 0, fmt.Errorf("%v is not above 0", count)
	}
	if count != math.Trunc(count) {
		count = max(1, math.Round(count*1e6)) / 1e6
	}
	return c.amounts.ticks(count)
}

func (c *compiler) readTimes(spec *v1alpha1.Operation, op *shop.Operation) (err error) {
	op.Setup, err = c.times.length(spec.Setup)
	if err != nil {
		return inField("setup", err)
	}
	op.Lag, err = c.times.length(spec.Lag)
	if err != nil {
		return inField("lag", err)
	}
	if spec.MaxLag != nil {
		most, err := c.times.length(*spec.MaxLag)
		if err != nil {
			return inField("maxLag", err)
		}
		op.MaxLag = shop.AtMost(most)
	}
	release, err := c.instant(spec.Release, startOfDay)
	if err != nil {
		return inField("release", err)
	}
	op.Earliest = max(op.Earliest, release)
	return nil
}

// readOptions fills the options, for which there is room, and their needs.
func (c *compiler) readOptions(spec *v1alpha1.Operation, op *shop.Operation) error {
	op.HasModes, op.Needs = len(spec.Modes) > 0, nil
	if op.HasModes && len(spec.Durations) > 0 {
		return inField("modes", errors.New("give `durations` or `modes`, not both"))
	}
	if !op.HasModes {
		if err := c.readDurations(spec.Durations, op.Options); err != nil {
			return inField("durations", err)
		}
	}
	if len(spec.Needs) > 0 {
		needs, err := c.appendNeeds(nil, spec.Needs)
		if err != nil {
			return err
		}
		op.Needs = slices.Repeat([][]shop.Need{slices.Clip(needs)}, len(op.Options))
	}
	for i := range spec.Modes {
		if err := c.readMode(&spec.Modes[i], op, int32(i)); err != nil {
			return inEntry("modes", i, err)
		}
	}
	return c.checkBatchOptions(op)
}

func (c *compiler) readMode(spec *v1alpha1.Mode, op *shop.Operation, index int32) (err error) {
	option := &op.Options[index]
	option.Machine, option.Mode = shop.None, index
	option.Duration, err = c.times.length(spec.Duration)
	if err != nil {
		return inField("duration", err)
	}
	if spec.Machine != "" {
		option.Machine, err = c.machine(spec.Machine)
		if err != nil {
			return inField("machine", err)
		}
	}
	if len(spec.Needs) == 0 {
		return nil
	}
	if op.Needs == nil {
		op.Needs = make([][]shop.Need, len(op.Options))
	}
	op.Needs[index], err = c.appendNeeds(op.Needs[index], spec.Needs)
	return err
}

// checkBatchOptions refuses what a batch cannot have.
func (c *compiler) checkBatchOptions(op *shop.Operation) error {
	if op.Setup == 0 && op.Needs == nil {
		return nil
	}
	field := "needs"
	if op.Setup > 0 {
		field = "setup"
	}
	oven := c.firstOven(op, func(option int32) bool { return op.Setup > 0 || len(op.NeedsOf(option)) > 0 })
	if oven == "" {
		return nil
	}
	return inField(field, fmt.Errorf("machine %q has a `batchCapacity`, and an operation that can go there has no "+
		"`needs` and no `setup`: make loading it an operation of its own", oven))
}

// firstOven names a machine with batches among some of the options, or is empty. The options may still be in a map's
// order, so it takes the first by name.
func (c *compiler) firstOven(op *shop.Operation, counts func(option int32) bool) (name string) {
	for i, option := range op.Options {
		if option.Machine == shop.None || int(option.Machine) >= len(c.instance.Machines) {
			continue
		}
		spec := &c.instance.Machines[option.Machine]
		if spec.BatchCapacity != nil && (name == "" || spec.Name < name) && counts(int32(i)) {
			name = spec.Name
		}
	}
	return name
}

func (c *compiler) readDurations(durations map[string]float64, options []shop.Option) error {
	if len(durations) == 0 {
		return errors.New("the operation has no machine: give `durations` or `modes`")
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
		i++
		if i == len(options) {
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
		machine, known := c.machines[pin.Machine]
		if !known || op.OptionOn(machine) == shop.None {
			listed := "durations"
			if op.HasModes {
				listed = "modes"
			}
			return inField("machine", fmt.Errorf("the pin cannot hold: machine %q is not in the operation's `%s`",
				pin.Machine, listed))
		}
		op.KeepOptions(func(option int32) bool { return op.Options[option].Machine == machine })
	}
	if pin.Start == nil {
		return nil
	}
	op.Pin, err = c.instant(pin.Start, startOfDay)
	if err != nil {
		return inField("start", err)
	}
	if op.Pin < 0 {
		return inField("start", errors.New("the pin cannot hold: it lies before time 0"))
	}
	return nil
}
