package mapping

import (
	"cmp"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
)

// Orders is a sheet with a row for each order, or with more to say about the jobs.
type Orders struct {
	*Table
	// Key names a job or a route among the operations, or an order of an earlier sheet.
	Key *Column
	// OfParts says that each row is an order for a copy of the route that Key names. Routes without an order are left
	// out.
	OfParts bool
	// Order names those orders. It may be nil.
	Order *Column
}

var (
	orderSheetNames = words(`order job demand backlog auftr command pedido orden ordin 订单`)
	// unorderedSheetNames list parts with quantities that nobody has ordered.
	unorderedSheetNames = slices.Concat(priceSheetNames, words(`stock inventory bom billofmaterial bestand lager
		stückliste`))
	priceSheetNames = words(`price cost preis`)
	jobAttributes   = []Role{Release, Due, Deadline, Weight, Priority, Quantity, OpenQuantity, DoneQuantity, Family,
		After, Status, Done}
)

// JoinKey is the same for the names that one export writes as 000123 and another as 123.
func JoinKey(name string) string {
	if name = asName(name); isDigits(name) {
		return StepKey(name)
	}
	return strings.ToLower(name)
}

// findOrders looks for the sheets that are joined to the operations by a column's values, those that make orders first.
func (m *mapper) findOrders(jobs []string, jobColumn *Column) (doubts []error) {
	var tables []*Table
	for _, s := range m.sheets {
		role := m.roles[s]
		if role.role != OrdersSheet && (role.role != "" || unorderedSheetNames.occursIn(sheetKey(s))) {
			continue
		}
		t := m.findTable(s, operationWords)
		describesJobs := t.hasAny(jobAttributes...) || t.has(Job) && t.has(Part) ||
			orderSheetNames.occursIn(sheetKey(s)) && t.hasAny(Job, Part)
		if len(t.Body) > 0 && (role.chosen || describesJobs && !t.hasAny(Machine, Step, Operation)) {
			tables = append(tables, t)
		}
	}
	if tables == nil {
		return nil
	}
	slices.SortStableFunc(tables, func(a, b *Table) int { return b.orderLikeness() - a.orderLikeness() })
	known := map[string]bool{}
	for _, name := range jobs {
		order, _, _ := strings.Cut(name, PartMark)
		known[JoinKey(name)], known[JoinKey(order)] = true, true
	}
	for _, t := range tables {
		if orders := m.joinOrders(t, known, jobColumn); orders != nil {
			m.file.Orders = append(m.file.Orders, orders)
			m.assign(t.Sheet, OrdersSheet, "its column "+input.Quote(orders.Key.Label())+" names jobs or routes")
		} else if m.roles[t.Sheet].chosen || t.looksLikeOrders() {
			doubts = append(doubts, t.Errorf(t.Header,
				"the sheet looks like orders, but no column names a job or a part "+
					"that has operations: mend the names, or give %s", m.SpellWith(input.SheetOption, "ignore="+t.Name)))
		}
	}
	return doubts
}

// looksLikeOrders is false for what is bought, which may well be of no use to today's orders.
func (t *Table) looksLikeOrders() bool {
	return t.hasAny(jobAttributes...) && t.hasAny(Job, Part) && !receiptSheetNames.occursIn(sheetKey(t.Sheet))
}

func (t *Table) orderLikeness() (score int) {
	for _, sign := range []bool{t.has(Job) && t.has(Part), t.hasAny(Quantity, OpenQuantity), t.hasAny(Due, Release),
		orderSheetNames.occursIn(sheetKey(t.Sheet))} {
		if sign {
			score++
		}
	}
	return score
}

func (m *mapper) joinOrders(t *Table, known map[string]bool, jobColumn *Column) *Orders {
	key := t.joinColumn(known, jobColumn)
	if key == nil {
		return nil
	}
	o := &Orders{Table: t, Key: key}
	others := t.where(func(c *Column) bool {
		return c != key && !c.empty && (c.Role == Job && c.Name != key.Name ||
			c.Role == "" && anonymousKeys.has(c.core) && !c.repeats())
	})
	slices.SortStableFunc(others, func(a, b *Column) int {
		return cmp.Or(strings.Compare(string(b.Role), string(a.Role)), a.rank-b.rank)
	})
	byPart := key.Role == Part || jobColumn != nil && jobColumn.Role == Part
	named := len(others) > 0 && others[0].Role == Job
	first := !slices.ContainsFunc(m.file.Orders, func(earlier *Orders) bool { return earlier.OfParts })
	listsOrders := named || o.ListsOrders() || m.roles[t.Sheet].chosen
	if o.OfParts = first && (byPart && listsOrders || named && key.repeats()); o.OfParts && len(others) > 0 {
		o.Order = others[0].use(Job, others[0].why)
		for name := range o.Order.Texts {
			known[JoinKey(name)] = true
		}
	}
	if key.Role == Part && !listsOrders {
		t.dropMass()
	}
	key.use(Job, "its values are among the operations")
	if o.OfParts {
		key.Role = Part
	}
	m.takeJobAttributes(t)
	return o
}

// dropMass takes the role from the weight on a list of items, which says nothing of their urgency.
func (t *Table) dropMass() {
	if weight := t.best(Weight); weight != nil && weight.Name == "weight" && !weight.Chosen() && !t.has(Due) {
		weight.Role = ""
	}
}

// takeRoute has the column read in which an order names one of its part's routes.
func (o *Orders) takeRoute(l *Layout) {
	if l == nil || l.Strand == nil || l.Strand.Role != Route {
		return
	}
	routes := namesIn(l.Strand)
	for _, c := range o.where(func(c *Column) bool { return !c.Used && !c.empty && c.Role != Ignore }) {
		if c.Role == Route || (c.proposed == Route || c.full == l.Strand.full) && c.most(routes.has) {
			c.use(Route, "it names the route that the order takes")
			return
		}
	}
}

// joinColumn is the one with most known names, and among equals the one that is titled as in the operations.
func (t *Table) joinColumn(known map[string]bool, jobColumn *Column) *Column {
	var best *Column
	most := 0
	for i, c := range t.Columns {
		if c.Role != Job && c.Role != Part && (c.Role != "" || i > 0 && c.most(LooksLikeNumber)) {
			continue
		}
		score := 0
		for name := range c.Texts {
			if known[JoinKey(name)] {
				score += 4
			}
		}
		if score > 0 && jobColumn != nil && c.Role == jobColumn.Role {
			if score++; c.full == jobColumn.full {
				score++
			}
			if jobColumn.Role == Part && c.Name == jobColumn.Name { // order numbers may be part numbers by chance
				score += 4 * len(t.Body)
			}
		}
		if score > most {
			best, most = c, score
		}
	}
	return best
}

// rowNames gives each row a name of its own.
func rowNames(rows []cells.Row) []string {
	names := make([]string, len(rows))
	for i := range names {
		names[i] = input.JobName(i)
	}
	return names
}

// ListsOrders reports whether the sheet's name or its quantities show it to list all that is to be made.
func (o *Orders) ListsOrders() bool {
	return o.hasAny(Quantity, OpenQuantity) || orderSheetNames.occursIn(sheetKey(o.Sheet))
}
