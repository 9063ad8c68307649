package improve

import "github.com/jobshop-operator/jobshop/internal/shop"

// farthestStart is the most that one operation's start adds to a StartDistance.
const farthestStart = 8

// StartDistance counts the operations whose option differs, and how many units of time their starts lie apart. It
// suits schedules that machine orders alone do not describe. It is 0 only between equal starts and options.
func StartDistance(x, y *shop.Schedule, unit shop.Time) int {
	distance := 0
	for op, start := range x.Start {
		distance += int(min((max(start-y.Start[op], y.Start[op]-start)+unit-1)/unit, farthestStart))
		if x.Choice[op] != y.Choice[op] {
			distance++
		}
	}
	return distance
}
