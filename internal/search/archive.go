package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	// MaxDistinct is where the count of a point's distinct schedules stops.
	MaxDistinct = 1000

	maxPoints            = 200
	maxSchedulesPerPoint = 5
	// These two bound an archive's size on large shops, in scheduled operations.
	pointsBudget       = 200_000
	alternativesBudget = 10_000
)

// Point is a non-dominated trade-off and the schedules that reach it.
type Point struct {
	// Values are those of the first schedule. The others equal them in the archive's objectives.
	Values objective.Values
	// Moved counts the operations that the first schedule moves from the baseline.
	Moved int
	// Schedules holds the preferred schedule, then a few alternatives. Nobody may change them.
	Schedules []*shop.Schedule
	// Fingerprints identify the distinct schedules met, in ascending order.
	Fingerprints []uint64
}

// Archive keeps the schedules that no other dominates.
type Archive struct {
	objectives []objective.Objective
	points     []Point
	// movedRank is the number of objectives that count for more than moving few operations.
	movedRank          int
	maxPoints          int
	schedulesEachPoint int
}

// FrontObjectives returns the objectives over which a search keeps a Pareto set: the requested ones, and with
// only one of those, makespan and the two workloads behind it.
func FrontObjectives(requested []objective.Objective) []objective.Objective {
	front := slices.Clone(requested)
	if len(requested) == 1 {
		for _, o := range []objective.Objective{objective.Makespan, objective.TotalWorkload, objective.MaxWorkload} {
			if o != requested[0] {
				front = append(front, o)
			}
		}
	}
	return front
}

// NewArchive returns an empty archive over FrontObjectives(requested), sized for the problem.
func NewArchive(p *shop.Problem, requested []objective.Objective) *Archive {
	objectives := FrontObjectives(requested)
	return &Archive{
		objectives:         objectives,
		movedRank:          len(requested),
		maxPoints:          min(maxPoints, max(len(objectives), pointsBudget/len(p.Ops))),
		schedulesEachPoint: min(maxSchedulesPerPoint, max(1, alternativesBudget/len(p.Ops))),
	}
}

// Points returns the archive's points, best in the first objective first. They are valid until the next Add.
func (a *Archive) Points() []Point {
	return a.points
}

// Admits reports whether no point dominates these values. It saves building a schedule that Add would drop.
func (a *Archive) Admits(values *objective.Values, moved int) bool {
	for i := range a.points {
		if p := &a.points[i]; a.dominates(&p.Values, values) && a.compare(&p.Values, p.Moved, values, moved) < 0 {
			return false
		}
	}
	return true
}

// Add merges a point into the archive, and reports whether its values are new there. It keeps the schedules.
func (a *Archive) Add(point Point) bool {
	if !a.Admits(&point.Values, point.Moved) {
		return false
	}
	for i := range a.points {
		if held := &a.points[i]; a.equal(&held.Values, &point.Values) {
			a.join(held, point)
			a.settle()
			return false
		}
	}
	point.Schedules = slices.Clone(point.Schedules[:min(len(point.Schedules), a.schedulesEachPoint)])
	point.Fingerprints = slices.Clone(point.Fingerprints)
	a.points = append(a.points, point)
	a.settle()
	return true
}

// settle sorts the points and drops the dominated ones. When replanning, a point stays beside one that dominates
// it only in objectives that were not asked for, if it moves fewer operations.
func (a *Archive) settle() {
	slices.SortStableFunc(a.points, func(p, q Point) int { return a.compare(&p.Values, p.Moved, &q.Values, q.Moved) })
	all := a.points
	a.points = a.points[:0]
	for _, p := range all {
		if a.Admits(&p.Values, p.Moved) {
			a.points = append(a.points, p)
		}
	}
	clear(all[len(a.points):])
	a.points = Thin(a.points, a.objectives, a.maxPoints)
}

func (a *Archive) join(held *Point, other Point) {
	first, second := held.Schedules, other.Schedules
	if other.Moved < held.Moved {
		first, second = second, first
		held.Values, held.Moved = other.Values, other.Moved
	}
	schedules := slices.Clone(first)
	for _, s := range second {
		if len(schedules) < a.schedulesEachPoint && !slices.ContainsFunc(schedules, s.Equal) {
			schedules = append(schedules, s)
		}
	}
	held.Schedules = schedules[:min(len(schedules), a.schedulesEachPoint)]
	for _, fingerprint := range other.Fingerprints {
		if at, known := slices.BinarySearch(held.Fingerprints, fingerprint); !known && len(held.Fingerprints) < MaxDistinct {
			held.Fingerprints = slices.Insert(held.Fingerprints, at, fingerprint)
		}
	}
}

func (a *Archive) equal(v, w *objective.Values) bool {
	for _, o := range a.objectives {
		if v[o] != w[o] {
			return false
		}
	}
	return true
}

func (a *Archive) dominates(v, w *objective.Values) bool {
	for _, o := range a.objectives {
		if v[o] > w[o] {
			return false
		}
	}
	return !a.equal(v, w)
}

func (a *Archive) compare(v *objective.Values, vMoved int, w *objective.Values, wMoved int) int {
	for rank, o := range a.objectives {
		if rank == a.movedRank && vMoved != wMoved {
			return cmp.Compare(vMoved, wMoved)
		}
		if v[o] != w[o] {
			return cmp.Compare(v[o], w[o])
		}
	}
	return 0
}

// Thin drops the most crowded points until limit remain. It keeps the first point, and the best in each objective
// while there is room. It reuses the slice.
func Thin(points []Point, objectives []objective.Objective, limit int) []Point {
	for len(points) > limit {
		room := roomAround(points, objectives)
		crowded := 1 + slices.Index(room[1:], slices.Min(room[1:]))
		points = slices.Delete(points, crowded, crowded+1)
	}
	return points
}

// roomAround returns each point's crowding distance.
func roomAround(points []Point, objectives []objective.Objective) []float64 {
	room := make([]float64, len(points))
	order := make([]int, len(points))
	for _, o := range objectives {
		for i := range order {
			order[i] = i
		}
		slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(points[i].Values[o], points[j].Values[o]) })
		value := func(rank int) int64 { return points[order[min(rank, len(order)-1)]].Values[o] }
		width := float64(max(1, value(len(order))-value(0)))
		room[order[0]] = math.Inf(1)
		for rank := 1; rank < len(order); rank++ {
			room[order[rank]] += float64(value(rank+1)-value(rank-1)) / width
		}
	}
	return room
}
