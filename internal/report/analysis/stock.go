package analysis

import (
	"cmp"
	"slices"
	"sort"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// StockChange is an amount that comes into stock, or as a negative one leaves it.
type StockChange struct {
	At shop.Time
	// Op is None for a receipt.
	Op int32
	// Level is the stock after the change. Below 0 it is what has to be bought by then.
	Amount, Level int64
	// lower indexes the last earlier instant's change after which the stock was lower, or is -1.
	lower int
}

// Stock is a material's stock over time, in Problem.AmountScale.
type Stock struct {
	// Changes are in order of time. At one instant, what comes is before what leaves.
	Changes                                         []StockChange
	Opening, Received, Made, Taken, Lowest, Highest int64
	// ShortAt is when some of it first has to be bought, or Never.
	ShortAt shop.Time
}

func (a *Analysis) indexStocks() {
	p, s := a.Problem, a.Schedule
	a.Stocks = make([]Stock, len(p.Materials))
	add := func(material int32, change StockChange) {
		a.Stocks[material].Changes = append(a.Stocks[material].Changes, change)
	}
	for material := range int32(len(p.Materials)) {
		for _, receipt := range p.Materials[material].Receipts {
			add(material, StockChange{At: receipt.At, Op: shop.None, Amount: receipt.Amount})
		}
	}
	for _, op := range s.Order {
		for _, flow := range p.Ops[op].Consumes() {
			add(flow.Material, StockChange{At: s.Start[op], Op: op, Amount: -flow.Amount})
		}
		for _, flow := range p.Ops[op].Produces() {
			add(flow.Material, StockChange{At: s.End[op], Op: op, Amount: flow.Amount})
		}
	}
	for material := range a.Stocks {
		a.Stocks[material].addUp(p.Materials[material].Stock)
	}
}

func (s *Stock) addUp(opening int64) {
	slices.SortStableFunc(s.Changes, func(x, y StockChange) int {
		return cmp.Or(cmp.Compare(x.At, y.At), cmp.Compare(cmp.Compare(y.Amount, 0), cmp.Compare(x.Amount, 0)))
	})
	s.Opening, s.Lowest, s.Highest, s.ShortAt = opening, opening, opening, shop.Never
	level, settled := opening, -1
	for i := range s.Changes {
		change := &s.Changes[i]
		switch {
		case change.Op == shop.None:
			s.Received += change.Amount
		case change.Amount > 0:
			s.Made += change.Amount
		default:
			s.Taken -= change.Amount
		}
		level += change.Amount
		change.Level, change.lower = level, settled
		for change.lower >= 0 && s.Changes[change.lower].Level >= level {
			change.lower = s.Changes[change.lower].lower
		}
		if i+1 == len(s.Changes) || s.Changes[i+1].At > change.At {
			settled = i
		}
		s.Lowest, s.Highest = min(s.Lowest, level), max(s.Highest, level)
		if level < 0 {
			s.ShortAt = min(s.ShortAt, change.At)
		}
	}
}

// supply is what lets an operation have a material: from an instant until its start, the stock has its amount to spare.
type supply struct {
	at       shop.Time
	material int32
	// by is the operation that gives the material, or None for a receipt or a purchase.
	by int32
}

// lastSupply returns the supply that comes last for an operation. It is at 0 where all is there from the beginning.
func (a *Analysis) lastSupply(op int32) supply {
	last := supply{by: shop.None}
	for _, flow := range a.Problem.Ops[op].Consumes() {
		stock, bought := &a.Stocks[flow.Material], a.Problem.Materials[flow.Material].LeadTime.Time()
		until, changes := min(a.Schedule.Start[op], bought), stock.Changes
		short := sort.Search(len(changes), func(i int) bool { return changes[i].At >= until }) - 1
		for short >= 0 && changes[short].Level >= flow.Amount {
			short = changes[short].lower
		}
		if short < 0 && (stock.Opening >= flow.Amount || until == 0) {
			continue
		}
		found := supply{until, flow.Material, shop.None}
		if next := short + 1; next < len(changes) && changes[next].At <= until && changes[next].Amount > 0 {
			found.at, found.by = changes[next].At, changes[next].Op
		}
		if found.at > last.at {
			last = found
		}
	}
	return last
}
