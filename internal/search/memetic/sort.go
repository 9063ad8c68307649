package memetic

import (
	"github.com/jobshop-operator/jobshop/internal/search/decode"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// orderSorter sorts the orders of one problem by time.
type orderSorter struct {
	decode.Sorter
}

func newOrderSorter(operations int) orderSorter {
	return orderSorter{decode.NewSorter(operations)}
}

// sort is stable, which keeps operations that take no time in their turns. No time may be negative.
func (s *orderSorter) sort(order []int32, time func(op int32) shop.Time) {
	keys := s.Keys()
	for i, op := range order {
		keys[i] = uint64(time(op))
	}
	sorted := s.Sort()
	for i, at := range sorted {
		sorted[i] = order[at]
	}
	copy(order, sorted)
}
