package timetable

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// peg assigns what the operations of a valid schedule give to those that take it, first in and first out. It returns
// the takers by giver. No stock runs short while each giver ends before its takers start, and no taker starts earlier.
func peg(m *primitive.Model, s *shop.Schedule) map[int32][]int32 {
	given, taken := make([][]stockEvent, len(m.Stocks)), make([][]stockEvent, len(m.Stocks))
	for material, stock := range m.Stocks {
		given[material] = append(newStock(&stock).events, stockEvent{-shop.Never, stock.Initial, shop.None})
	}
	for _, op := range s.Order {
		for _, flow := range m.Steps[op].Gives {
			given[flow.Material] = append(given[flow.Material], stockEvent{s.End[op], flow.Amount, op})
		}
		for _, flow := range m.Steps[op].Takes {
			if s.Start[op] < m.Stocks[flow.Material].AmpleFrom {
				taken[flow.Material] = append(taken[flow.Material], stockEvent{s.Start[op], flow.Amount, op})
			}
		}
	}
	takers := map[int32][]int32{}
	byTime := func(a, b stockEvent) int { return cmp.Compare(a.at, b.at) }
	for material := range m.Stocks {
		gives, takes := given[material], taken[material]
		slices.SortStableFunc(gives, byTime)
		slices.SortStableFunc(takes, byTime)
		for len(gives) > 0 && len(takes) > 0 {
			give, take := &gives[0], &takes[0]
			amount := min(give.amount, take.amount)
			if amount > 0 && give.op != shop.None {
				takers[give.op] = append(takers[give.op], take.op)
			}
			give.amount, take.amount = give.amount-amount, take.amount-amount
			if give.amount == 0 {
				gives = gives[1:]
			} else {
				takes = takes[1:]
			}
		}
	}
	return takers
}
