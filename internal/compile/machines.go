package compile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

func (c *compiler) indexMachines() error {
	c.machines = make(map[string]int32, len(c.instance.Machines))
	for i := range c.instance.Machines {
		spec := &c.instance.Machines[i]
		if spec.Name == "" {
			return fmt.Errorf("machines[%d].name: the machine has no name", i)
		}
		if other, taken := c.machines[spec.Name]; taken {
			return fmt.Errorf("machines[%d].name: duplicate name %q, which machines[%d] has too", i, spec.Name, other)
		}
		c.machines[spec.Name] = int32(i)
		c.p.Machines = append(c.p.Machines, shop.Machine{Name: spec.Name, InitialFamily: c.family(spec.InitialFamily)})
	}
	return nil
}

// machine returns the index for a name, and adds a machine that is new.
func (c *compiler) machine(name string) (int32, error) {
	if index, known := c.machines[name]; known {
		return index, nil
	}
	index := int32(len(c.p.Machines))
	if index >= maxMachines {
		return shop.None, fmt.Errorf("there are more machines than the limit of %d", maxMachines)
	}
	c.machines[name], c.p.Machines = index, append(c.p.Machines, shop.Machine{Name: name, InitialFamily: shop.None})
	return index, nil
}

// orderMachines undoes the chance order in which maps gave up their machines.
func (c *compiler) orderMachines() {
	machines := c.p.Machines
	slices.SortFunc(machines[len(c.instance.Machines):], func(a, b shop.Machine) int {
		return compareNaturally(a.Name, b.Name)
	})
	renumbered := make([]int32, len(machines))
	for i := range machines {
		name := machines[i].Name
		renumbered[c.machines[name]], c.machines[name] = int32(i), int32(i)
	}
	for op := range c.p.Ops {
		options := c.p.Ops[op].Options
		for i := range options {
			if options[i].Machine != shop.None {
				options[i].Machine = renumbered[options[i].Machine]
			}
		}
		// Without modes, all options have the same needs.
		if len(options) > 1 && !c.p.Ops[op].HasModes {
			slices.SortFunc(options, func(a, b shop.Option) int { return cmp.Compare(a.Machine, b.Machine) })
		}
	}
}

// compareNaturally orders runs of digits by their value, so that M2 comes before M10.
func compareNaturally(a, b string) int {
	const digits = "0123456789"
	for x, y := a, b; x != "" || y != ""; {
		restX, restY := strings.TrimLeft(x, digits), strings.TrimLeft(y, digits)
		var order int
		switch {
		case len(restX) < len(x) && len(restY) < len(y):
			numberX, numberY := strings.TrimLeft(x[:len(x)-len(restX)], "0"),
				strings.TrimLeft(y[:len(y)-len(restY)], "0")
			order, x, y = cmp.Or(cmp.Compare(len(numberX), len(numberY)), cmp.Compare(numberX, numberY)), restX, restY
		case x == "" || y == "":
			order = cmp.Compare(len(x), len(y))
		default:
			order, x, y = cmp.Compare(x[0], y[0]), x[1:], y[1:]
		}
		if order != 0 {
			return order
		}
	}
	return cmp.Compare(a, b)
}

func (c *compiler) readMachines() (err error) {
	c.ownHours = make([]calendar.Hours, len(c.instance.Machines))
	if err := c.readShopHours(); err != nil {
		return err
	}
	setupCells := 0
	for i := range c.instance.Machines {
		spec := &c.instance.Machines[i]
		c.ownHours[i], err = c.readHours(spec)
		if err == nil {
			c.p.Machines[i].Setups, err = c.readSetups(spec.Setups, &setupCells)
		}
		if err == nil {
			c.p.Machines[i].BatchCapacity, err = c.readBatchCapacity(spec.BatchCapacity)
		}
		if err == nil {
			c.p.Machines[i].ChangeoverNeeds, err = c.readChangeoverNeeds(spec.ChangeoverNeeds)
		}
		if err != nil {
			return inNamed(fmt.Sprintf("machines[%d]", i), fmt.Sprintf("machine %q", spec.Name), err)
		}
	}
	return nil
}

func (c *compiler) readBatchCapacity(spec *float64) (int64, error) {
	if spec == nil {
		return 0, nil
	}
	capacity, err := c.sizes.length(*spec)
	if err == nil && capacity == 0 {
		err = errors.New("it must be above 0: leave it out for a machine without batches")
	}
	if err != nil {
		return 0, inField("batchCapacity", err)
	}
	return capacity, nil
}
