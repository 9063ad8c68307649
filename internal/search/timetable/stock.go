package timetable

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// stockLookback is how many changes of a stock, besides its receipts, a search for room goes back over.
const stockLookback = 512

// stock holds the changes of a material before it is ample, in order of time.
type stock struct {
	*primitive.Stock
	events []stockEvent
	// final is the level after all of them.
	final int64
}

type stockEvent struct {
	at     shop.Time
	amount int64
	// op is None for a receipt.
	op int32
}

func newStock(lowered *primitive.Stock) stock {
	s := stock{Stock: lowered, final: lowered.Initial}
	for _, receipt := range lowered.Receipts {
		if receipt.At < lowered.AmpleFrom {
			s.events = append(s.events, stockEvent{receipt.At, receipt.Amount, shop.None})
			s.final += receipt.Amount
		}
	}
	return s
}

func (t *Timetable) changeStock(material int32, event stockEvent) {
	s := &t.stocks[material]
	if event.at >= s.AmpleFrom {
		return
	}
	i := len(s.events)
	for i > 0 && s.events[i-1].at > event.at {
		i--
	}
	s.events, s.final = slices.Insert(s.events, i, event), s.final+event.amount
	t.log = append(t.log, change{
		kind: stockChanged, id: material, index: int32(i), amount: event.amount, from: event.at,
	})
}

func (s *stock) remove(i int) {
	s.final -= s.events[i].amount
	s.events = slices.Delete(s.events, i, i+1)
}

// earliest returns the first instant from which an amount can be taken for good, or Never, and what gives it then.
func (s *stock) earliest(amount int64, from shop.Time) (at shop.Time, givenBy int32) {
	level := s.final
	if from >= s.AmpleFrom || level < amount {
		return max(from, s.AmpleFrom), shop.None
	}
	oldest := len(s.events) - len(s.Receipts) - stockLookback
	for i := len(s.events) - 1; i >= 0 && s.events[i].at > from; i-- {
		event := &s.events[i]
		level -= event.amount
		firstOfInstant := i == 0 || s.events[i-1].at < event.at
		if firstOfInstant && level < amount || i < oldest {
			return event.at, event.op
		}
	}
	return from, shop.None
}
