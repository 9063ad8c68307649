package table

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
	"github.com/jobshop-operator/jobshop/internal/format/table/mapping"
)

// machineSet holds the machines and work centres that the operations name.
type machineSet struct {
	nameSet
	specs map[string]*machineSpec
	// held are the machines that some step takes besides its own. Each is also a tool, which all who use it need.
	held    map[string]bool
	counted int // by the counts of equal machines

	cells             map[string][]machineChoice // what each text means
	written, declared nameSet                    // the texts among the operations, and on a sheet of machines
	inLists           map[string][]int           // where in lists each name stands
	confirmed         map[string]bool            // by the user
}

// machineSpec is what the sheets say of a machine, or of a work centre and its members.
type machineSpec struct {
	members         []string
	speed           float64
	setups          []v1alpha1.Setup
	changeoverNeeds needList
	alternatives    []string

	count, availableFrom, family, batchCapacity, efficiency, setup, teardown, needs place
}

func newMachineSet() machineSet {
	return machineSet{
		nameSet: nameSet{loose: true}, written: nameSet{loose: true}, declared: nameSet{loose: true},
		specs: map[string]*machineSpec{}, held: map[string]bool{}, cells: map[string][]machineChoice{},
		inLists: map[string][]int{}, confirmed: map[string]bool{},
	}
}

func (set *machineSet) spec(name string) *machineSpec {
	if set.specs[name] == nil {
		set.specs[name] = &machineSpec{}
	}
	return set.specs[name]
}

// members returns the machines of a work centre, or else the machine itself.
func (set *machineSet) members(name string) []string {
	if spec := set.specs[name]; spec != nil && spec.members != nil {
		return spec.members
	}
	return []string{name}
}

func (set *machineSet) speed(machine, group string) float64 {
	for _, name := range [...]string{machine, group} {
		if spec := set.specs[name]; spec != nil && spec.speed > 0 {
			return spec.speed
		}
	}
	return 1
}

// all lists the single machines.
func (set *machineSet) all() []string {
	return slices.DeleteFunc(slices.Clone(set.order), func(name string) bool { return set.spec(name).members != nil })
}

// lookUp finds a machine by the name that another sheet gives it.
func (set *machineSet) lookUp(text string) (string, bool) {
	if name, known := set.find(text); known {
		return name, true
	}
	return set.find(input.MachineName(text))
}

func (b *builder) readMachineSheets() error {
	b.noteMisspellings()
	if err := b.readAlternatives(); err != nil {
		return err
	}
	if err := b.readRows(mapping.MachinesSheet, b.readMachineRow); err != nil {
		return err
	}
	for _, name := range slices.Clone(b.machines.order) {
		if err := b.settleMachine(name); err != nil {
			return err
		}
	}
	return cmp.Or(b.findHeldMachines(), b.applyWorkCentres())
}

func (b *builder) readMachineRow(t *mapping.Table, row *cells.Row) error {
	set, named := &b.machines, t.At(mapping.Machine, row)
	status, err := b.closureOf(t, row)
	if err != nil {
		return err
	}
	if group, known := set.lookUp(t.At(mapping.Group, row).Text()); known && !named.Blank() && status.reason == "" {
		if member := b.intern(&set.nameSet, named.Text()); member != group &&
			!slices.Contains(set.spec(group).members, member) {
			set.spec(group).members = append(set.spec(group).members, member)
		}
	}
	names, all := []string{named.Text()}, isAll(named.Text())
	if _, known := set.lookUp(named.Text()); !known {
		names = splitList(named.Text(), ",;|")
	}
	if all {
		names = set.all()
	}
	for _, text := range names {
		name, known := set.lookUp(text)
		switch {
		case !known:
			t.LeaveOut(row, cmp.Or(status.reason, "no operation uses the machine "+input.Quote(text)))
		case status.reason != "":
			return named.Errorf("the machine is not available, but operations name it: say until when on a sheet of " +
				"downtime, or take it out of their rows")
		default:
			spec := set.spec(name)
			err := b.keepAll(t, row, func() string { return "machine " + input.Quote(name) },
				slot{mapping.Count, &spec.count}, slot{mapping.Start, &spec.availableFrom},
				slot{mapping.Family, &spec.family}, slot{mapping.BatchCapacity, &spec.batchCapacity},
				slot{mapping.Efficiency, &spec.efficiency}, slot{mapping.SetupNeeds, &spec.needs},
				slot{mapping.Setup, &spec.setup}, slot{mapping.Teardown, &spec.teardown})
			if err := cmp.Or(err, b.CountValues(1)); err != nil {
				return err
			}
		}
	}
	return nil
}

// settleMachine makes the equal machines of a work centre, and hands its values on to its members.
func (b *builder) settleMachine(name string) (err error) {
	const mostEqualMachines, mostMachines = 1000, 100_000
	set, spec := &b.machines, b.machines.spec(name)
	if spec.efficiency.Column != nil {
		if spec.speed, err = b.percentage(spec.efficiency); err != nil {
			return err
		}
		if spec.speed != 1 {
			b.Notef("durations were divided by the machines' %s; %s leaves it out",
				input.Quote(spec.efficiency.Label()), spec.efficiency.Flag(mapping.Ignore))
		}
	}
	if spec.count.Column != nil && spec.members == nil {
		count, err := b.count(spec.count, 1, mostEqualMachines)
		if err := cmp.Or(err, b.CountValues(count*input.ValuesPerOperation)); err != nil {
			return err
		}
		set.counted += count
		if set.counted > mostMachines {
			return spec.count.Errorf("%w: with these, the counts pass the limit of %d machines", input.ErrTooLarge,
				mostMachines)
		}
		for number := 1; number <= count && count > 1; number++ {
			spec.members = append(spec.members, set.add(fmt.Sprintf("%s #%d", name, number)))
		}
	}
	for _, member := range spec.members {
		own := set.spec(member)
		own.availableFrom, own.family = cmp.Or(own.availableFrom, spec.availableFrom), cmp.Or(own.family, spec.family)
		own.batchCapacity, own.needs = cmp.Or(own.batchCapacity, spec.batchCapacity), cmp.Or(own.needs, spec.needs)
		// Operations name the work centre, so its machines must agree.
		describe := func() string { return "work centre " + input.Quote(name) }
		err := cmp.Or(b.keep(&spec.setup, own.setup, describe), b.keep(&spec.teardown, own.teardown, describe))
		if err != nil {
			return err
		}
	}
	return nil
}

// flattenGroups lets a work centre's member be several equal machines itself.
func (set *machineSet) flattenGroups() {
	flat := map[string][]string{}
	for name, spec := range set.specs {
		for _, member := range spec.members {
			flat[name] = append(flat[name], set.members(member)...)
		}
	}
	for name, members := range flat {
		set.specs[name].members = members
	}
}

// findHeldMachines looks for the machines that some step takes besides its own.
func (b *builder) findHeldMachines() error {
	b.machines.flattenGroups()
	for _, choices := range b.machines.cells {
		for _, choice := range choices {
			for _, name := range choice.with {
				b.machines.held[name] = true
			}
		}
	}
	columns := slices.Clone(b.needColumns)
	for _, t := range slices.Concat(b.file.Others[mapping.MachinesSheet], b.file.Others[mapping.SetupsSheet]) {
		columns = append(columns, t.Each(mapping.SetupNeeds)...)
	}
	for _, c := range columns {
		for i := range c.Table.Body {
			if _, err := b.needsIn(place{Column: c, Row: &c.Table.Body[i]}); err != nil {
				return err
			}
		}
	}
	return nil
}

func (b *builder) buildMachinesAndPeople() (err error) {
	shop := b.Shop()
	for _, name := range b.machines.all() {
		spec, hours := b.machines.spec(name), b.calendarOf(owner{name: name})
		machine := v1alpha1.Machine{
			Name: name, Setups: spec.setups, InitialFamily: b.intern(&b.families, spec.family.Text()),
			AvailableFrom: hours.from,
			Shifts:        hours.shifts, Holidays: hours.holidays, Downtime: hours.downtime, Overtime: hours.overtime,
			WeeklyDowntime: hours.weeklyDowntime, ChangeoverNeeds: spec.changeoverNeeds,
		}
		if spec.batchCapacity.Column != nil {
			capacity, err := b.amount(spec.batchCapacity)
			if err != nil {
				return err
			}
			if capacity > 0 {
				machine.BatchCapacity = &capacity
			}
		}
		shop.Machines = append(shop.Machines, machine)
	}
	for _, name := range b.people.order {
		resource, hours := *b.people.resources[name], b.calendarOf(owner{name: name, isResource: true})
		resource.AvailableFrom, resource.Shifts, resource.Holidays = hours.from, hours.shifts, hours.holidays
		resource.Downtime, resource.Overtime, resource.WeeklyDowntime = hours.downtime, hours.overtime,
			hours.weeklyDowntime
		shop.Resources = append(shop.Resources, resource)
	}
	for _, name := range slices.Sorted(maps.Keys(b.machines.held)) {
		shop.Resources = append(shop.Resources, b.toolOf(name))
	}
	return nil
}

func heldName(machine string) string { return machine + " (in use)" }

// toolOf stands for a machine that steps on other machines take too, and has its hours.
func (b *builder) toolOf(machine string) v1alpha1.Resource {
	members := b.machines.members(machine)
	hours := b.calendarOf(owner{name: members[0]})
	tool := v1alpha1.Resource{
		Name: heldName(machine), Kind: v1alpha1.ResourceTool, AvailableFrom: hours.from, Shifts: hours.shifts,
		Holidays: slices.Concat(b.Shop().Holidays, hours.holidays), Downtime: hours.downtime, Overtime: hours.overtime,
		WeeklyDowntime: hours.weeklyDowntime,
	}
	if tool.Shifts == nil {
		tool.Shifts = b.Shop().Shifts
	}
	if len(members) > 1 {
		tool.Capacity = new(int32(len(members)))
	}
	return tool
}
