package calendar

import (
	"cmp"
	"math"
	"slices"
)

// Time counts ticks from time 0.
type Time = int64

const (
	// Never is later than every instant of a valid problem, and far enough from overflow to add durations to.
	Never Time = math.MaxInt64 / 4
	// MaxTime bounds the instants of a valid problem, so that a float64 in the user's unit holds each exactly.
	MaxTime Time = 1e15
)

// Span is the time from Start, included, to End, excluded.
type Span struct {
	Start, End Time
}

// union returns the spans' time from 0 on as ascending spans that neither touch nor are empty.
func union(spans []Span) []Span {
	var merged []Span
	byStart := func(a, b Span) int { return cmp.Compare(a.Start, b.Start) }
	for _, span := range slices.SortedFunc(slices.Values(spans), byStart) {
		span.Start = max(span.Start, 0)
		switch last := len(merged) - 1; {
		case span.End <= span.Start:
		case last >= 0 && span.Start <= merged[last].End:
			merged[last].End = max(merged[last].End, span.End)
		default:
			merged = append(merged, span)
		}
	}
	return merged
}

// stretch is a span of work, with the working time that comes before it.
type stretch struct {
	Span
	before Time
}

// stretches are disjoint and ascending.
type stretches []stretch

// holding returns the index of the first stretch that ends after t, or the length.
func (s stretches) holding(t Time) int {
	low, high := 0, len(s)
	for low < high {
		if middle := (low + high) / 2; s[middle].End > t {
			high = middle
		} else {
			low = middle + 1
		}
	}
	return low
}

// reaching returns the index of the stretch in which the working time reaches a positive total.
func (s stretches) reaching(total Time) int {
	low, high := 0, len(s)
	for low < high {
		if middle := (low + high) / 2; s[middle].before >= total {
			high = middle
		} else {
			low = middle + 1
		}
	}
	return low - 1
}
