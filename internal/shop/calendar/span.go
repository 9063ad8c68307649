package calendar

import (
	"cmp"
	"math"
	"slices"
	"sort"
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

func byStart(a, b Span) int { return cmp.Compare(a.Start, b.Start) }

// subtract returns the time of the spans that is in none of the holes. Both are ascending and disjoint.
func subtract(spans, holes []Span) []Span {
	var rest []Span
	for _, span := range spans {
		for _, hole := range holes[firstEndingAfter(holes, span.Start):] {
			if hole.Start >= span.End {
				break
			}
			if hole.Start > span.Start {
				rest = append(rest, Span{span.Start, hole.Start})
			}
			span.Start = hole.End
		}
		if span.Start < span.End {
			rest = append(rest, span)
		}
	}
	return rest
}

// Without returns the parts of a span that lie in none of the holes.
func (s Span) Without(holes []Span) []Span { return subtract([]Span{s}, union(holes)) }

// firstEndingAfter returns the index of the span that holds t or follows it, or the length.
func firstEndingAfter(spans []Span, t Time) int {
	return sort.Search(len(spans), func(i int) bool { return spans[i].End > t })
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
