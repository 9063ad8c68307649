package compile

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// An operation without a name is called O1, O2 and so on, and a table's second "Mill" is called "Mill (3)". Such names
// go by position, and pass to other work when rows are deleted. A job that has them is aligned with its earlier route.

// maxAlignmentCells bounds a job's rows times its operations.
const maxAlignmentCells = 4_000_000

// What speaks for a row being an operation's. Each outweighs all that are less.
const (
	likePossible = 1 << iota
	likeMachine
	likeDuration
	likeName
	likeStepAndName
)

// matchRows finds each operation's row of the earlier plan.
func (c *compiler) matchRows() error {
	r := c.past
	r.rowOf = make([]*plannedRow, len(c.p.Ops))
	byJob := make([][]*plannedRow, len(c.p.Jobs))
	for i := range r.rows {
		if job, known := c.jobs[r.rows[i].Job]; known {
			byJob[job] = append(byJob[job], &r.rows[i])
		}
	}
	named := map[string]*plannedRow{}
	for j, rows := range byJob {
		if rows == nil {
			continue
		}
		job := &c.p.Jobs[j]
		m := routeMatch{
			compiler: c, rows: rows, first: job.First, ops: c.p.Ops[job.First : job.Last+1],
			matched: r.rowOf[job.First : job.Last+1],
		}
		clear(named)
		for _, row := range rows {
			named[row.Operation] = row
		}
		for i := range m.ops {
			m.matched[i] = named[m.ops[i].Name]
		}
		if !r.OnTrust && !m.namesHold() {
			if err := m.align(); err != nil {
				return err
			}
		}
		for i, row := range m.matched {
			if row != nil {
				row.op = m.first + int32(i)
			}
		}
		m.noteRenamed()
	}
	return nil
}

// noteRenamed remembers new operations that are just like a started one which the job has lost.
func (m *routeMatch) noteRenamed() {
	lost := slices.DeleteFunc(slices.Clone(m.rows), func(row *plannedRow) bool {
		return row.op != shop.None || !row.began(m.past.now)
	})
	if len(lost)*len(m.ops) > maxAlignmentCells {
		return
	}
	for i, row := range m.matched {
		alike := func(lost *plannedRow) bool {
			_, otherStep := m.steps(lost, i)
			return !otherStep && m.fits(lost, i)
		}
		if op := m.first + int32(i); row == nil && m.past.reportOf[op] == nil && m.ops[i].Routes() == 0 &&
			slices.ContainsFunc(lost, alike) {
			m.findings.renamed.add(op)
		}
	}
}

// routeMatch pairs one job's operations, the first of which has the index first, with its rows.
type routeMatch struct {
	*compiler
	rows    []*plannedRow
	first   int32
	ops     []shop.Operation
	matched []*plannedRow
}

// splitName returns what a name is without its position, and that position, or 0 where it has none.
func splitName(name string) (base string, position int) {
	digits, positional := strings.CutPrefix(name, "O")
	if open := strings.LastIndex(name, " ("); open > 0 && strings.HasSuffix(name, ")") {
		base, digits, positional = name[:open], name[open+len(" ("):len(name)-1], true
	}
	if !positional || digits == "" || digits[0] < '1' || digits[0] > '9' {
		return name, 0
	}
	position, err := strconv.Atoi(digits)
	if err != nil {
		return name, 0
	}
	return base, position
}

func baseName(name string) string {
	base, _ := splitName(name)
	return base
}

// stepOf returns an operation's step, which a name that is a number also gives, in one spelling.
func stepOf(name, step string) string {
	if number, ok := asNumber(cmp.Or(step, name)); ok {
		return number
	}
	return step
}

// steps compares the steps of a row and an operation. Both results are false where either has none.
func (m *routeMatch) steps(row *plannedRow, i int) (same, differ bool) {
	if row.Step == "" && m.ops[i].Step == "" {
		return false, false
	}
	a, b := stepOf(row.Operation, row.Step), stepOf(m.ops[i].Name, m.ops[i].Step)
	return a == b, a != b && a != "" && b != ""
}

// namesHold reports whether the match by name can be trusted.
func (m *routeMatch) namesHold() bool {
	positional := slices.ContainsFunc(m.rows, func(row *plannedRow) bool {
		return baseName(row.Operation) != row.Operation
	})
	unchanged, written, offRoute := true, false, 0
	for i, row := range m.matched {
		if row == nil && m.ops[i].Routes() != 0 {
			offRoute++
			continue
		}
		if row == nil && m.ops[i].Step != "" {
			return false
		}
		if row != nil {
			if _, differ := m.steps(row, i); differ {
				return false
			}
		}
		_, position := splitName(m.ops[i].Name)
		positional = positional || position > 0
		// No reader gives a name for another position than the operation has.
		written = written || position > 0 && position != i+1 && m.ops[i].Step == ""
		unchanged = unchanged && row != nil && m.fits(row, i)
	}
	return !positional || written || unchanged && len(m.rows)+offRoute == len(m.ops)
}

// eligible reports whether the operation can run on the row's machine, whatever its pin says.
func (m *routeMatch) eligible(row *plannedRow, i int) bool {
	spec := m.specOf(m.first + int32(i))
	_, listed := spec.Durations[row.Machine]
	return listed || slices.ContainsFunc(spec.Modes, func(mode v1alpha1.Mode) bool {
		return mode.Machine == row.Machine
	})
}

// fits reports whether the operation can take just the time that the row gives it.
func (m *routeMatch) fits(row *plannedRow, i int) bool {
	op := m.first + int32(i)
	option := optionFor(&m.ops[i], row.machine, row.Mode)
	if option == shop.None || row.start < 0 {
		return false
	}
	if len(row.Handovers) > 0 || row.State == v1alpha1.StateResumed {
		return true
	}
	resources := m.meeting(m.ops[i].NeedsOf(option), row.Resources)
	if len(resources) < len(m.ops[i].NeedsOf(option)) {
		resources = slices.Repeat([]int32{shop.None}, len(m.ops[i].NeedsOf(option)))
	}
	end := m.p.EarliestWork(op, option, resources, row.start).End
	return end == row.end || end < row.end && m.takesBatches(row.machine)
}

// likeness is 0 where the row cannot be the operation's.
func (m *routeMatch) likeness(row *plannedRow, i int) int32 {
	name := baseName(m.ops[i].Name)
	sameName := baseName(row.Operation) == name
	sameStep, otherStep := m.steps(row, i)
	if !sameName && !sameStep {
		return 0
	}
	likeness, eligible := int32(likePossible), m.eligible(row, i)
	fits := eligible && m.fits(row, i)
	if eligible {
		likeness += likeMachine
	}
	if fits {
		likeness += likeDuration
	}
	switch {
	case sameStep && sameName:
		return likeness + likeStepAndName
	case sameStep && !eligible, otherStep && !fits, name == "" && !eligible && len(m.rows) != len(m.ops):
		return 0
	case sameName && name != "" && !otherStep:
		return likeness + likeName
	}
	return likeness
}

// align matches rows and operations in their order, as well as can be, and refuses where started work is in doubt.
func (m *routeMatch) align() error {
	if len(m.rows)*len(m.ops) > maxAlignmentCells {
		return m.doubt(0, "the job's operations have changed, and are too many to compare")
	}
	slices.SortStableFunc(m.rows, func(a, b *plannedRow) int {
		return cmp.Or(cmp.Compare(a.start, b.start), cmp.Compare(a.end, b.end))
	})
	// best[r][i] is the greatest likeness of the rows from r on with the operations from i on.
	best := make([][]int32, len(m.rows)+1)
	for r := len(m.rows); r >= 0; r-- {
		best[r] = make([]int32, len(m.ops)+1)
		for i := len(m.ops) - 1; i >= 0 && r < len(m.rows); i-- {
			best[r][i] = max(best[r+1][i], best[r][i+1], best[r+1][i+1]+m.likeness(m.rows[r], i))
		}
	}
	early, other := m.trace(best, false), m.trace(best, true)
	if inTurn, plausible := m.likenessInTurn(); inTurn == best[0][0] && inTurn > 0 {
		early, other = m.rows, m.rows
	} else if plausible {
		other = m.rows
	}
	copy(m.matched, early)
	for i := range m.ops {
		if m.matched[i] == nil {
			m.matched[i] = m.reorderedRow(i)
		} else if err := m.checkMatch(i, other[i]); err != nil {
			return err
		}
	}
	return nil
}

// trace reads a best alignment off the table: the one with the earliest rows, or with the latest.
func (m *routeMatch) trace(best [][]int32, latest bool) []*plannedRow {
	matched := make([]*plannedRow, len(m.ops))
	for r, i := 0, 0; r < len(m.rows) && i < len(m.ops); {
		likeness, spare := m.likeness(m.rows[r], i), best[r][i] == best[r+1][i]
		switch {
		case likeness > 0 && best[r][i] == best[r+1][i+1]+likeness && (!latest || !spare):
			matched[i] = m.rows[r]
			r, i = r+1, i+1
		case spare:
			r++
		default:
			i++
		}
	}
	return matched
}

// likenessInTurn sums the likeness of each operation with the row at its position, or is 0 where they do not pair up.
// That match is plausible where no step or machine speaks against it.
func (m *routeMatch) likenessInTurn() (sum int32, plausible bool) {
	if len(m.rows) != len(m.ops) {
		return 0, false
	}
	plausible = true
	for i, row := range m.rows {
		likeness := m.likeness(row, i)
		if likeness == 0 {
			return 0, false
		}
		_, otherStep := m.steps(row, i)
		sum, plausible = sum+likeness, plausible && likeness&likeMachine != 0 && !otherStep
	}
	return sum, plausible
}

// reorderedRow finds the row of an operation that has changed places, by a step or a name that only that row has.
func (m *routeMatch) reorderedRow(i int) *plannedRow {
	var found *plannedRow
	for _, row := range m.rows {
		if m.likeness(row, i) >= likeName {
			if found != nil {
				return nil
			}
			found = row
		}
	}
	if slices.Contains(m.matched, found) {
		return nil
	}
	return found
}

// checkMatch refuses a match that could take waiting work for started, or started for waiting.
func (m *routeMatch) checkMatch(i int, rival *plannedRow) error {
	row, now := m.matched[i], m.past.now
	likeness := m.likeness(row, i)
	if m.past.reportOf[m.first+int32(i)] != nil || likeness >= likeStepAndName {
		return nil
	}
	_, otherStep := m.steps(row, i)
	repeated := slices.ContainsFunc(m.rows, func(other *plannedRow) bool {
		return other != row && baseName(other.Operation) == baseName(row.Operation)
	})
	ended := row.began(now) && row.end <= now
	switch {
	case rival != nil && rival != row && (row.began(now) || rival.began(now)):
		return m.doubt(i, fmt.Sprintf("it could be %s, or %s", m.describe(row), m.describe(rival)))
	case otherStep && row.began(now) && (len(m.ops) == 1 || len(m.ops) != len(m.rows)):
		return m.doubt(i, fmt.Sprintf("it looks like %s, which had the step %s", m.describe(row), row.Step))
	case ended && likeness&likeDuration == 0 && repeated && len(m.ops) < len(m.rows) && !row.wasReported(),
		ended && likeness == likePossible && m.inUse(row.Machine):
		return m.doubt(i, fmt.Sprintf("it is most like %s, but differs from that", m.describe(row)))
	}
	return nil
}

// inUse reports whether some operation of the instance can run on the machine.
func (m *routeMatch) inUse(name string) bool {
	machine, known := m.machines[name]
	for op := range m.p.Ops {
		if known && m.p.Ops[op].OptionOn(machine) != shop.None {
			return true
		}
	}
	return false
}

func (m *routeMatch) describe(row *plannedRow) string {
	return fmt.Sprintf("%q on %q from %s to %s", row.Operation, row.Machine, m.p.When(max(row.start, 0)),
		m.p.When(max(row.end, 0)))
}

func (m *routeMatch) doubt(i int, why string) error {
	return m.operationError(m.first+int32(i),
		fmt.Errorf("cannot tell which operation of the earlier plan this is: %s. "+
			"Keep the job's finished rows, or say whether it has started with an `actual`, such as {started: false}. "+
			"Operations with a step or a name of their own are always known again", why))
}
