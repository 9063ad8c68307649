package improve

// Stretch is one of Count equal parts of a plan's operations in the order of their starts. Searches that improve
// different stretches of one plan can join their gains. The zero value is the whole plan.
type Stretch struct {
	Index, Count int
}

// Bounds returns the stretch's first position among n, and the one behind its last.
func (s Stretch) Bounds(n int) (first, end int) {
	count := max(1, s.Count)
	return s.Index * n / count, (s.Index + 1) * n / count
}

// Part returns one of so many equal parts of the stretch.
func (s Stretch) Part(index, count int) Stretch {
	return Stretch{Index: s.Index*count + index, Count: max(1, s.Count) * count}
}
