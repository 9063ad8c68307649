package improve

import (
	"github.com/jobshop-operator/jobshop/internal/search/decode"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// OrderSorter sorts the orders of one problem by time.
type OrderSorter struct {
	radix decode.Sorter
}

// NewOrderSorter returns a sorter for a problem of so many operations.
func NewOrderSorter(operations int) OrderSorter {
	return OrderSorter{decode.NewSorter(operations)}
}

// Sort is stable, which keeps operations that take no time in their turns. No time may be negative.
func (s *OrderSorter) Sort(order []int32, time func(op int32) shop.Time) {
	keys := s.radix.Keys()
	for i, op := range order {
		keys[i] = uint64(time(op))
	}
	sorted := s.radix.Sort()
	for i, at := range sorted {
		sorted[i] = order[at]
	}
	copy(order, sorted)
}
