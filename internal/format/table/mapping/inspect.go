package mapping

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/dates"
	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
)

const notUsed = "not used"

// Inspect shows each sheet and column with its role. bare is the unit of times that name none, or 0 if it is not known.
func (f *File) Inspect(r *input.Reading, bare time.Duration) *input.Inspection {
	inspection := &input.Inspection{Mapping: f.saved(r)}
	for _, s := range f.sheets {
		role := f.roles[s]
		sheet := input.SheetInspection{Name: s.Name, Role: cmp.Or(string(role.role), notUsed),
			Why: cmp.Or(role.why, "no role fits")}
		if at := slices.IndexFunc(f.tables, func(t *Table) bool { return t.Sheet == s }); at >= 0 {
			t := f.tables[at]
			var times []*Column
			if f.Operations != nil {
				times = f.Operations.TimeColumns()
			}
			for _, c := range slices.Concat(t.Columns, t.beside) {
				sheet.Columns = append(sheet.Columns, c.inspect(bare, slices.Contains(times, c)))
			}
			sheet.LeftOut = slices.SortedStableFunc(slices.Values(t.LeftOut), func(a, b input.LeftOut) int {
				return a.Row - b.Row
			})
			if role.role == "" { // the sheet that came closest to holding operations
				for i, c := range t.Columns {
					if c.Role != "" {
						sheet.Columns[i].Role, sheet.Columns[i].Why = string(c.Role), cmp.Or(c.why, "its title")
					}
				}
			}
		}
		inspection.Sheets = append(inspection.Sheets, sheet)
	}
	return inspection
}

func (c *Column) inspect(bare time.Duration, holdsTimes bool) input.ColumnInspection {
	shown := input.ColumnInspection{Letter: cells.Letters(c.Index), Header: c.Title, Role: string(c.Role),
		Why: cmp.Or(c.why, "its title")}
	for shown.Sample = range c.Texts {
		break
	}
	switch {
	case c.Chosen() && (c.Used || c.Role == Ignore):
		shown.Why = "chosen"
	case c.Used:
	case c.empty:
		shown.Role, shown.Why = notUsed, "empty"
	case slices.Contains(c.Table.beside, c):
		shown.Role, shown.Why = notUsed, "beyond an empty column"
	case c.Role != "" && c.why == "":
		shown.Role, shown.Why = notUsed, "another column gives the "+string(c.Role)
	default:
		shown.Role, shown.Why = notUsed, cmp.Or(c.why, "no role fits")
	}
	if c.Used && (holdsTimes || c.Role.isLength() || c.Role.IsInstant() && c.Role != Days && c.Unit > 0) {
		shown.Unit = c.describeMeasure(bare)
	}
	return shown
}

// UnitName names a unit of time in the singular.
func UnitName(unit time.Duration) string {
	return map[time.Duration]string{
		time.Millisecond: "ms", time.Second: "second", time.Minute: "minute", time.Hour: "hour", dates.Day: "day",
		7 * dates.Day: "week",
	}[unit]
}

func (c *Column) describeMeasure(bare time.Duration) string {
	unit := UnitName(cmp.Or(c.Unit, bare))
	switch {
	case c.Units != nil:
		unit = "as in " + cells.Letters(c.Units.Index)
	case c.MinutesSeconds:
		unit = "min:sec"
	}
	switch {
	case c.IsRate:
		return "pieces per " + unit
	case c.Pieces > 1:
		return strings.TrimSpace(unit + " per " + input.FormatNumber(c.Pieces))
	case c.Pieces == 1:
		return strings.TrimSpace(unit + " per piece")
	}
	return unit
}

// saved is the user's choices, and what only this file's cells decided, since tomorrow's file may not show it.
func (f *File) saved(r *input.Reading) v1alpha1.Mapping {
	m := *r.Choices.DeepCopy()
	m.Decimal = cmp.Or(m.Decimal, map[byte]string{'.': input.DecimalPoint, ',': input.DecimalComma}[f.marks.of(nil)])
	m.DateOrder = string(f.DateOrder(nil))
	for _, s := range f.sheets {
		listed := slices.ContainsFunc(m.Sheets, func(choice v1alpha1.SheetMapping) bool {
			return strings.EqualFold(choice.Name, s.Name)
		})
		if role := f.roles[s]; s.OneOfSeveral && role.chosen && (!listed || r.Sheet != "") {
			m.Sheets = append(m.Sheets, v1alpha1.SheetMapping{Name: s.Name, Role: string(role.role)})
		}
	}
	if l := f.Operations; l != nil && len(l.Groups) == 1 && l.Job != nil && len(r.Doc.Questions) == 0 {
		for _, c := range l.where(l.isMainColumn) {
			m.Columns = append(m.Columns, c.saved())
		}
	}
	return m
}

// isMainColumn reports whether a column is saved with its role, as that changes nothing about how it is read.
func (l *Layout) isMainColumn(c *Column) bool {
	if c.Chosen() || c.Title == "" || c.empty {
		return false
	}
	switch g := l.Groups[0]; c {
	case l.Step, g.Machine:
		return true
	case l.Operation:
		return l.Step == nil || c.why != ""
	case l.Job:
		return c.Role == Job && !l.has(Part) && len(l.filled(Job)) == 1
	default:
		return c == g.Duration && g.PerPiece == nil && c.Units == nil
	}
}

func (c *Column) saved() v1alpha1.ColumnMapping {
	entry := v1alpha1.ColumnMapping{Header: c.Title, Role: string(c.Role)}
	if c.Role == Duration && c.Pieces > 0 {
		entry.Role = string(PerPiece)
	}
	if c.Table.OneOfSeveral {
		entry.Sheet = c.Table.Name
	}
	return entry
}
