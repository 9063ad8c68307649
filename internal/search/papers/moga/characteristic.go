package moga

import (
	"github.com/jobshop-operator/jobshop/internal/search/decode"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// extractor computes characteristic values (section 5.5).
//
// The paper's matrix has a row m for each of M machines and a column t for each of T time units, counted from 1.
// A cell holds the number of the operation that runs there, times the cell's own number (m-1)T+t. The value Q is the
// Euclidean length of the sums of the rows and then of the columns, each times its place among those sums.
type extractor struct {
	p *shop.Problem
	// events sorts the starts and ends: operation op has the keys 2op and 2op+1.
	events decode.Sorter
	rows   []uint64
}

func newExtractor(p *shop.Problem) *extractor {
	return &extractor{p, decode.NewSorter(2 * len(p.Ops)), make([]uint64, len(p.Machines))}
}

// characteristic returns 60 Q², modulo 2⁶⁴. The factor clears the divisions in the closed forms, so that the value
// is exact, and costs the same for any length of the schedule.
func (e *extractor) characteristic(s *shop.Schedule) uint64 {
	var width uint64
	for op, end := range s.End {
		e.events.Keys()[2*op], e.events.Keys()[2*op+1] = uint64(s.Start[op]), uint64(end)
		width = max(width, uint64(end))
	}
	clear(e.rows)
	height := uint64(len(e.rows))
	// Between two events, the sum of column t is constant + slope t.
	var value, constant, slope, since uint64
	for _, event := range e.events.Sort() {
		op, now := event/2, e.events.Keys()[event]
		value += 2 * (columns(height, constant, slope, now) - columns(height, constant, slope, since))
		number, machine := uint64(op+1), uint64(e.p.Option(s, op).Machine)
		if event%2 == 1 {
			number = -number
		}
		constant, slope, since = constant+number*machine*width, slope+number, now
		// Twice the sum of the row's cell numbers up to now.
		e.rows[machine] -= number * now * (2*machine*width + now + 1)
	}
	for m, twice := range e.rows {
		weighted := uint64(m+1) * twice
		value += 15 * weighted * weighted
	}
	return value
}

// columns returns 30 times the sum, for t from 1 to n, of ((height+t)(constant+slope t))².
func columns(height, constant, slope, n uint64) uint64 {
	a, b, c := height*constant, constant+height*slope, slope
	pairs := n * (n + 1)
	squares := pairs * (2*n + 1)
	// Faulhaber's sums of the powers 0 to 4, times 30; those of the odd powers are doubled too.
	return a*a*30*n + a*b*30*pairs + (b*b+2*a*c)*5*squares + b*c*15*pairs*pairs + c*c*squares*(3*pairs-1)
}
