package mapping

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/dates"
	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
)

// Bill is a bill of materials. Its column of parts or jobs has the names that a column of the operations or orders has.
type Bill struct {
	*Table
	Parent, InJobs *Column
	// Parts is the column of the operations or orders that names components which orders make, or nil.
	Parts *Column
}

// nameMaterialSheets finds the bill of materials, and then stock and receipts by the components that they name. Without
// a bill they cannot matter, and a sheet of deliveries or purchase orders may well hold the customers' orders.
func (m *mapper) nameMaterialSheets() {
	if len(m.sheets) < 2 {
		return
	}
	made, stocked, bought := namesIn(m.jobColumns(Job, Part)...), m.stockedNames(), knownNames{}
	for _, s := range m.sheets {
		if m.roles[s].role == "" && m.isBill(s, made, stocked) {
			m.assign(s, BillSheet, "its parts and their components")
		}
		if m.roles[s].role != BillSheet {
			continue
		}
		items := m.findTable(s, billWords).where(func(c *Column) bool {
			return c.mayName(Component, Part) && (c.Role != "" || c.isTitledAsCode() || !c.isHarmless())
		})
		for name := range namesIn(items...) {
			bought[name] = !made[name]
		}
	}
	for _, s := range m.sheets {
		if m.roles[s].role == "" && len(bought) > 0 {
			m.nameSupply(s, made, bought)
		}
	}
}

// stockedNames are those on the sheets that may list stock, by their name or by their titles.
func (m *mapper) stockedNames() knownNames {
	var columns []*Column
	for _, s := range m.sheets {
		if role := m.roles[s].role; role != "" && role != StockSheet {
			continue
		}
		t := m.findTable(s, stockWords)
		isItemList := t.has(Quantity) && len(t.filled(Component)) == 1 && len(t.naming(Component)) == 1
		if isItemList || t.has(OnHand) || stockSheetNames.occursIn(sheetKey(s)) {
			columns = append(columns, t.naming(Component)...)
		}
	}
	return namesIn(columns...)
}

func (m *mapper) isBill(s *cells.Sheet, made, stocked knownNames) bool {
	t := m.findTable(s, billWords)
	naming := t.naming(Component, Part, Job)
	switch {
	case len(naming) < 2:
		return false
	case billSheetNames.occursIn(sheetKey(s)) && !orderSheetNames.occursIn(sheetKey(s)),
		words("bom boms").hasAny(splitWords(s.Name)):
		return true
	case len(t.amounts()) == 0, stockSheetNames.occursIn(sheetKey(s)),
		orderSheetNames.occursIn(sheetKey(s)) && !t.has(Component):
		return false
	case t.has(Component) && t.hasAny(Part, Job):
		return !t.best(Component).most(made.has) || !t.has(Job)
	}
	// Under other titles, it pairs what is made with what a sheet of stock has.
	parent, _ := made.bestAmong(naming)
	ofOrders := parent != nil && parent.Role == Job && !materialSheetNames.occursIn(sheetKey(s))
	if ofOrders || slices.ContainsFunc(t.Columns, func(c *Column) bool { return c.most(LooksLikeDate) }) {
		return false // orders for finished goods, of which there is a stock too
	}
	isBought := func(text string) bool { return stocked.has(text) && !made.has(text) }
	return parent != nil && !m.findTable(s, stockWords).has(OnHand) &&
		slices.ContainsFunc(naming, func(c *Column) bool { return c.most(isBought) })
}

// amounts are the columns that may be a table's quantity.
func (t *Table) amounts() []*Column {
	return t.where(func(c *Column) bool {
		mayCount := c.isFree() && c.Unit == 0 && !c.isHarmless() && !c.isTitledAsCode() && !c.isShare()
		return (c.Role == Quantity || mayCount) && c.most(LooksLikeNumber)
	})
}

func (m *mapper) nameSupply(s *cells.Sheet, made, bought knownNames) {
	t, name := m.findTable(s, stockWords), sheetKey(s)
	item, _ := bought.bestAmong(t.naming(Component))
	dated := slices.ContainsFunc(t.Columns, func(c *Column) bool { return c.most(LooksLikeDate) })
	switch {
	case item == nil && stockSheetNames.occursIn(name) && t.has(OnHand):
		m.assign(s, StockSheet, "its name")
	case item == nil:
	case receiptSheetNames.occursIn(name) && (dated || t.has(Date)) && !t.has(OnHand):
		m.assign(s, ReceiptsSheet, "its name, and its components")
	case orderSheetNames.occursIn(name) && item.Any(made.has):
	case t.hasAny(OnHand, LeadTime) && !dated, t.has(OnHand), stockSheetNames.occursIn(name):
		m.assign(s, StockSheet, "its components, and how many there are")
	case slices.ContainsFunc(t.naming(Component), func(c *Column) bool { return c.most(made.has) }): // orders
	case dated && t.hasAny(Quantity, OpenQuantity):
		m.assign(s, ReceiptsSheet, "its components, with dates and quantities")
	case t.has(Quantity) && !m.hasSheet(StockSheet) && !priceSheetNames.occursIn(name):
		m.assign(s, StockSheet, "its components, with quantities")
		m.Notef("sheet %s was read as the stock on hand", input.Quote(s.Name))
	case len(t.amounts()) > 0 && !priceSheetNames.occursIn(name) && (dated || !m.hasSheet(StockSheet)):
		m.assign(s, IgnoredSheet, inDoubt)
		answer := As(StockSheet, "if it says how many there are")
		if dated {
			answer = As(ReceiptsSheet, "if it lists deliveries that are yet to come")
		}
		m.Ask(t.AskSheet("the sheet has numbers for the components in the bill of materials", answer))
	}
}

// findParent joins a bill to the jobs by a column of orders, or else of parts.
func (m *mapper) findParent(t *Table) *Bill {
	bill, most := &Bill{Table: t}, 0
	inJobs := m.jobColumns(Job, Part, Label)
	for _, c := range t.naming(Part, Job) {
		named, n := namesIn(c).bestAmong(inJobs)
		if n > most && (bill.Parent == nil || bill.Parent.Role == "") || n > 0 && c.Role == Job {
			bill.Parent, bill.InJobs, most = c, named, n
		}
	}
	return bill
}

func (m *mapper) takeBill(t *Table) (lacks string) {
	bill := m.findParent(t)
	others := slices.DeleteFunc(t.naming(Part, Job), func(c *Column) bool { return c == bill.Parent || c.Role == Job })
	supplied, _ := m.cellsOfSheets(StockSheet, ReceiptsSheet).bestAmong(others)
	component := cmp.Or(t.best(Component), supplied)
	if component == nil && len(others) > 0 {
		component = others[0]
	}
	if component != nil {
		parts := slices.DeleteFunc(m.jobColumns(Job, Part, Label), func(c *Column) bool {
			titled, _, _ := billWords.match(new(c.heading))
			isMade := titled == Part && !materialNames.has(c.Name) && bill.Parent != nil && bill.Parent.Role == Job
			return c != bill.InJobs && !isMade
		})
		bill.Parts, _ = namesIn(component).bestAmong(parts)
	}
	hasSupply := m.hasSheet(StockSheet) || m.hasSheet(ReceiptsSheet)
	switch {
	case !hasSupply && (bill.Parent == nil || bill.Parts == nil):
		m.assign(t.Sheet, IgnoredSheet, "no sheet lists stock")
		m.Notef("sheet %s was not used, as no sheet lists the stock of its components", input.Quote(t.Name))
		return ""
	case bill.Parent == nil || component == nil:
		return "a column of the orders or of their parts, and one of components"
	}
	role := Part
	hasParts := slices.ContainsFunc(m.jobTables(), func(jobs *Table) bool { return jobs.has(Part) })
	if bill.Parent.Role == Job || bill.Parent.Role == "" && bill.InJobs.Role == Job && hasParts {
		role = Job
	}
	bill.Parent.use(role, "its values are in "+input.Quote(bill.InJobs.Label()))
	component.use(Component, component.why)
	t.take(Step, BaseQuantity, Active)
	m.doubtVersions(bill)
	m.file.Bills = append(m.file.Bills, bill)
	return t.takeAmount(Quantity)
}

// doubtVersions asks about a bill that has several versions for one part, as their rows would add up.
func (m *mapper) doubtVersions(bill *Bill) {
	for _, c := range bill.where((*Column).isFree) {
		versions := bill.values(c)
		for i := range versions {
			active, _ := ParseFlag(Place{bill.best(Active), &bill.Body[i]}.Text())
			if !active && len(bill.filled(Active)) > 0 {
				versions[i] = ""
			}
		}
		isTitled := c.Mentions("version", "altern", "variant") && !c.All(isFlag)
		if isTitled && !determines(bill.Parent.filledDown(), versions) {
			m.Ask(c.Ask("has several values for one bill: keep the rows of one, or mark those in a column Active",
				As(Ignore, "if all rows count together")))
			c.drop(inDoubt)
		}
	}
}

// takeAmount takes the column of a role, or else the only one of numbers.
func (t *Table) takeAmount(role Role) (lacks string) {
	if amounts := t.amounts(); !t.has(role) && len(amounts) == 1 {
		amounts[0].use(role, "the only numbers")
	}
	if t.take(role) == nil {
		return "a column of quantities, which " +
			t.Naming.SpellWith(input.ColumnOption, string(role)+"="+t.Name+"!HEADER") + " names"
	}
	return ""
}

// takeSupply takes a sheet of stock or of receipts. One of stock may also say what is on order, and when that comes.
func (m *mapper) takeSupply(t *Table, role SheetRole) (lacks string) {
	if len(m.file.Bills) == 0 {
		m.assign(t.Sheet, IgnoredSheet, "no bill of materials is read")
		m.Notef("sheet %s was not used, as no bill of materials says what the orders take", input.Quote(t.Name))
		return ""
	}
	var components []*Column
	for _, bill := range m.file.Bills {
		components = append(components, bill.best(Component))
	}
	item, _ := namesIn(components...).bestAmong(t.naming(Component))
	if item == nil || t.best(Component).Chosen() {
		item = t.best(Component)
	}
	if item == nil {
		return "a column of the components"
	}
	item.use(Component, item.why)
	dated := t.where(func(c *Column) bool { return c.mayBeDate() })
	if len(dated) == 1 && !t.has(Date) {
		dated[0].use(Date, "the only dates").Used = false
	}
	if role == ReceiptsSheet {
		return t.takeReceipts()
	}
	if t.has(Status) && t.best(Status).Any(IsHeldBack) {
		t.take(Status)
	}
	if t.has(Date) && t.has(OpenQuantity) {
		t.take(Date, OpenQuantity)
	} else if t.has(Date) {
		t.best(Date).drop("no column says what is on order")
	}
	times := t.where(func(c *Column) bool { return c.isFree() && c.Unit >= dates.Day })
	if len(times) == 1 && !t.has(LeadTime) && leadTimeStems.occursIn(times[0].full) {
		times[0].use(LeadTime, "the only times for the components")
	} else if len(times) == 1 && !t.has(LeadTime) {
		m.Ask(times[0].Ask("has times for the components", As(LeadTime, "if any amount can be had after that time")))
		times[0].drop(inDoubt)
	}
	if t.take(LeadTime) != nil && !t.has(OnHand) && len(t.amounts()) == 0 {
		return ""
	}
	if quantity := t.best(Quantity); quantity != nil && !t.has(OnHand) {
		quantity.Role = OnHand
	}
	return t.takeAmount(OnHand)
}

// mayBeDate reports whether a column of dates has no role, or that of a lead time: "Délai" is both.
func (c *Column) mayBeDate() bool {
	return (c.Role == "" || c.Role == LeadTime) && c.most(LooksLikeDate)
}

func (t *Table) takeReceipts() (lacks string) {
	if t.take(Date, Status) == nil {
		return "a column of the dates of delivery, which " +
			t.Naming.SpellWith(input.ColumnOption, "date="+t.Name+"!HEADER") + " names"
	}
	if t.take(OpenQuantity) != nil {
		return ""
	}
	t.take(DoneQuantity)
	return t.takeAmount(Quantity)
}
