package mapping

import (
	"slices"
	"strings"
	"time"

	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
)

// takeMachines finds the column that names the operations' machines. If it repeats, it names groups of the sheet's
// machines.
func (m *mapper) takeMachines(t *Table) (lacks string) {
	t.settleMachineCount()
	m.takeAlternativeMachines(t)
	name := t.best(Machine)
	if name == nil {
		name = t.Columns[0]
	}
	most, key := m.knownMachines(name), name
	for _, c := range slices.Concat(t.filled(Machine), t.filled(Group)) {
		if known := m.knownMachines(c); known > most && (most == 0 || c.repeats()) {
			most, key = known, c
		}
	}
	if key != name && key.repeats() {
		key.use(Group, "the operations name it")
		key = name
	} else if own := t.where(func(c *Column) bool {
		return c.Role == Machine && c != key && !c.repeats()
	}); key.repeats() && len(own) > 0 {
		key.use(Group, "the operations name it")
		key = own[0]
	}
	for _, c := range slices.Concat(t.filled(Machine), t.filled(Group)) {
		if c != key && !c.Used && !c.Chosen() {
			c.drop("no operation names it")
		}
	}
	key.use(Machine, key.why)
	t.dropHoursAvailable()
	if setup := t.best(Setup); setup != nil && !setup.Chosen() && !setup.empty && !setup.Any(LooksLikeTime) {
		setup.Role, setup.why = Family, "names, and no times"
	}
	t.take(Start, Family, Count, BatchCapacity, Efficiency, Group, Setup, Teardown, SetupNeeds)
	m.doubtMachineColumns(t, key)
	return ""
}

// doubtMachineColumns asks about times that an operation may take there, and about the names of other machines.
func (m *mapper) doubtMachineColumns(t *Table, key *Column) {
	for _, c := range t.where(func(c *Column) bool { return c.isFree() && c.why == "" && c.most(LooksLikeTime) }) {
		isShort := c.Unit > 0 && c.Unit <= time.Minute && c.Pieces == 0 &&
			!c.Mentions("per", "pro", "avail", "capac", "kapaz")
		if (isShort || cleaningStems.occursIn(c.full) || c.Mentions("vorbereit")) && !c.isHarmless() &&
			!c.All(isNothing) {
			m.Ask(c.Ask("has a time for each machine", As(Setup, "if each operation takes it first"),
				As(Teardown, "if the machine takes it after each operation")))
			c.drop(inDoubt)
		}
	}
	own := namesIn(key)
	for _, c := range t.where(func(c *Column) bool { return c.mayName() && c.why == "" && c.All(own.lists) }) {
		if slices.ContainsFunc(t.Body, func(r cells.Row) bool {
			return r.Text(c.Index) != "" && r.Text(c.Index) != r.Text(key.Index)
		}) {
			m.Ask(c.Ask("names other machines", As(Alternative, "if they can do the work of the row's machine")))
			c.drop(inDoubt)
		}
	}
}

// takeAlternativeMachines takes the columns that speak of alternatives, and hold machines.
func (m *mapper) takeAlternativeMachines(t *Table) {
	isTitled := func(c *Column) bool { return !c.Chosen() && !c.empty && alternativeStems.occursIn(c.full) }
	listed := namesIn(slices.DeleteFunc(t.naming(Machine), isTitled)...)
	for _, c := range t.where(isTitled) {
		titledAsMachine := slices.ContainsFunc(machineNames, func(name string) bool {
			return len(name) > 3 && strings.Contains(c.full, name)
		})
		if !c.All(isFlag) && (titledAsMachine || len(c.words) == 1 || c.Any(listed.lists) || m.knownMachines(c) > 0) {
			c.use(Alternative, "")
		}
	}
	t.takeEvery(Alternative)
}

// settleMachineCount finds a column such as "Machines" or "Number of stations" that counts the machines of another.
func (t *Table) settleMachineCount() {
	names := t.where(func(c *Column) bool { return c.Role == Machine && !c.empty && !c.Plural() })
	for _, c := range t.where(func(c *Column) bool { return names != nil && !c.Chosen() && !c.empty && c.Unit == 0 }) {
		counts := c.Role == Machine && c.Plural() || c.Role == "" && len(c.words) > 2 && c.words[1] == "of" &&
			numberSuffixes.has(c.words[0]) && !t.hasAny(Job, Part)
		if counts && c.All(func(text string) bool { return isDigits(text) && len(text) <= 2 }) &&
			determines(t.values(names[0]), t.values(c)) {
			c.Role, c.why = Count, "one small number for each "+input.Quote(names[0].Title)
		}
	}
}

// dropHoursAvailable tells the hours that a machine has in some period from the instant at which it is free, and from a
// count.
func (t *Table) dropHoursAvailable() {
	const mostMachines = 20 // under the title "Capacity"; more are pieces or hours, as 8 and 16 may be
	for _, c := range slices.Concat(t.filled(Start), t.filled(Count)) {
		vague := strings.HasPrefix(c.Name, "availab") && c.Name != "availablefrom" || c.Name == "capacity" ||
			c.Name == "kapazität" || c.Name == "maximum"
		switch {
		case c.Chosen() || !vague && c.Unit == 0 || c.Role == Start && (!vague || c.Any(LooksLikeDate)):
		case c.Role == Start && c.All(isFlag) && !c.All(LooksLikeNumber):
			c.use(Active, "yes and no")
		case c.Role == Start || c.Unit > 0 || c.remark != nil:
			t.notef("%s was not used: it says how much a machine can work, but not when; a sheet of shifts does",
				input.Quote(c.Title))
			c.drop("an amount for some period")
		case c.Any(func(text string) bool {
			return !isDigits(text) || roughNumber(text) > mostMachines || text == "8" || text == "16"
		}):
			c.Role = ""
		case c.Any(func(text string) bool { return text != "1" }):
			t.notef("%s was read as the number of equal machines; %s reads the room in an oven", input.Quote(c.Title),
				c.Flag(BatchCapacity))
		}
	}
}

// machineNames are those of the operations.
func (m *mapper) machineNames() knownNames {
	if m.machines == nil {
		m.machines = map[string]bool{}
		for _, t := range m.operationTables() {
			for _, machine := range t.where(func(c *Column) bool { return c.Used && c.Role == Machine }) {
				m.machines[JoinKey(machine.MachineName())] = true
				for name := range machine.Texts {
					m.machines[JoinKey(name)] = true
				}
			}
		}
	}
	return m.machines
}

// knownMachines counts the cells that name a machine of the operations.
func (m *mapper) knownMachines(c *Column) (n int) {
	for name := range c.Texts {
		if m.machineNames().has(name) {
			n++
		}
	}
	return n
}
