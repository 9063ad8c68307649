package mapping

import (
	"slices"
	"strings"
)

// knownNames are those that some columns hold, by JoinKey. The other sheets are known by the names that they repeat.
type knownNames map[string]bool

func namesIn(columns ...*Column) knownNames {
	known := knownNames{}
	for _, c := range columns {
		for text := range c.Texts {
			known[JoinKey(text)] = true
		}
	}
	return known
}

func (k knownNames) has(text string) bool { return k[JoinKey(text)] }

// lists reports whether a text is one of the names, or a list of them.
func (k knownNames) lists(text string) bool {
	parts := strings.FieldsFunc(text, func(c rune) bool { return strings.ContainsRune(",;|+", c) })
	return k.has(text) || len(parts) > 1 && !slices.ContainsFunc(parts, func(part string) bool {
		return !k.has(strings.TrimSpace(part))
	})
}

// count returns how many of the names a column holds.
func (k knownNames) count(c *Column) int {
	found := knownNames{}
	for text := range c.Texts {
		if k.has(text) {
			found[JoinKey(text)] = true
		}
	}
	return len(found)
}

// bestAmong returns the first of the columns that hold most of the names, and nil if none holds any.
func (k knownNames) bestAmong(columns []*Column) (best *Column, most int) {
	for _, c := range columns {
		if n := k.count(c); n > most {
			best, most = c, n
		}
	}
	return best, most
}

// isFree reports whether a column has cells, and no role from its title or the user.
func (c *Column) isFree() bool { return c.Role == "" && !c.empty }

// mayName reports whether a column may hold names: it is titled as one of the roles, or is free and holds no times or
// dates.
func (c *Column) mayName(roles ...Role) bool {
	return !c.empty && slices.Contains(roles, c.Role) ||
		c.isFree() && (c.isTitledAsCode() || !c.most(LooksLikeTime) && !c.most(LooksLikeDate))
}

// isTitledAsCode tells a column such as "Item No.", whose numbers are names.
func (c *Column) isTitledAsCode() bool {
	return len(c.words) > 0 && numberSuffixes.has(c.words[len(c.words)-1]) && c.Unit == 0
}

// naming returns the columns that may hold names: the first few, as each is compared with other tables'.
func (t *Table) naming(roles ...Role) []*Column {
	const most = 32
	columns := t.where(func(c *Column) bool { return c.mayName(roles...) })
	return columns[:min(len(columns), most)]
}

// jobTables are those whose rows describe jobs and their steps.
func (m *mapper) jobTables() []*Table {
	tables := m.operationTables()
	for _, orders := range m.file.Orders {
		tables = append(tables, orders.Table)
	}
	return tables
}

// jobColumns are those among the operations and orders that may hold names, with one of the roles or with none.
func (m *mapper) jobColumns(roles ...Role) (columns []*Column) {
	for _, t := range m.jobTables() {
		columns = append(columns, t.naming(roles...)...)
	}
	return columns
}

// cellsOfSheets are the texts of all sheets that have one of the roles.
func (m *mapper) cellsOfSheets(roles ...SheetRole) knownNames {
	known := knownNames{}
	for _, s := range m.sheets {
		for i := 0; i < len(s.Rows) && slices.Contains(roles, m.roles[s].role); i++ {
			for _, c := range s.Rows[i].Cells {
				for _, name := range append(SplitNames(c.Text), c.Text) {
					known[JoinKey(name)] = name != ""
				}
			}
		}
	}
	return known
}
