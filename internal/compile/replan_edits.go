package compile

import (
	"cmp"
	"errors"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// settleEdits finds the rows whose start was changed by hand. A row has its start as a number and as a date, and
// where the two disagree on a clock that has not changed, one of them was typed.
func (c *compiler) settleEdits(rows []plannedRow) error {
	redated := 0
	for i := range rows {
		if row := &rows[i]; row.endRedated || c.isRedated(row.End, row.EndTime) || row.End == 0 {
			redated++
		}
	}
	// Another time 0 or unit shows in every row.
	sameClock := redated < len(rows)
	for i := range rows {
		row := &rows[i]
		row.edited = row.edited || sameClock && row.startRedated
		if sameClock && c.isRedated(row.Start, row.StartTime) && row.Pinned == nil {
			if err := c.takeTypedStart(rows, i); err != nil {
				return inRow(row, inField("start", err))
			}
		}
		if row.end >= row.start {
			continue
		}
		if !row.edited && row.Pinned == nil && c.past != nil && row.start < c.past.now && !c.past.KeepsOrder {
			return inRow(row, errors.New("it ends before it starts"))
		}
		// Whoever moves a start need not move the end.
		row.end, row.edited = row.start, true
	}
	return nil
}

// takeTypedStart takes a row's number, unless only its date is out of turn among the rows, which were written by start.
func (c *compiler) takeTypedStart(rows []plannedRow, i int) error {
	row := &rows[i]
	row.edited = true
	number, err := c.times.ticks(row.Start)
	inTurn := func(t shop.Time) bool {
		return (i == 0 || rows[i-1].start <= t) && (i+1 == len(rows) || t <= rows[i+1].start)
	}
	if err != nil || inTurn(number) && !inTurn(row.start) {
		return err
	}
	row.start = number
	row.end, err = c.times.ticks(row.End)
	return err
}

// noteEdits remembers the waiting operations whose rows were changed by hand, and have no pin to hold them. A row that
// overlaps another on its machine, or the step before it, counts as changed where no row is known to be.
func (c *compiler) noteEdits() {
	p, r := c.p, c.past
	waits := func(op int32) bool { return r.rowOf[op] != nil && !c.hasBegun(op) }
	explains := func(op int32) bool { return r.rowOf[op].edited || r.rowOf[op].Pinned != nil }
	suspect := make([]bool, len(p.Ops))
	clash := func(a, b int32) {
		if !explains(a) && !explains(b) {
			suspect[a], suspect[b] = true, true
		}
	}
	planned := slices.DeleteFunc(slices.Clone(r.order), func(op int32) bool { return !waits(op) })
	slices.SortStableFunc(planned, func(a, b int32) int {
		return cmp.Or(cmp.Compare(r.rowOf[a].start, r.rowOf[b].start), cmp.Compare(r.rowOf[a].end, r.rowOf[b].end))
	})
	latest := map[int32]int32{}
	for _, op := range planned {
		row := r.rowOf[op]
		last, follows := latest[row.machine]
		if follows && row.start < r.rowOf[last].end && row.machine != shop.None && !c.takesBatches(row.machine) {
			clash(last, op)
		}
		if !follows || row.end > r.rowOf[last].end {
			latest[row.machine] = op
		}
		for before := range c.before(op) {
			if waits(before) && row.start < r.rowOf[before].end && p.TransferSize(before, op) == 0 &&
				p.Ops[before].Job == p.Ops[op].Job {
				clash(before, op)
			}
		}
	}
	for _, op := range planned {
		if row := r.rowOf[op]; row.Pinned == nil && (row.edited || suspect[op]) {
			c.findings.edited.add(op)
		}
	}
}
