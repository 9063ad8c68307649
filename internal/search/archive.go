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

// Score returns the score of the point's first schedule.
func (p *Point) Score() *Score {
	return &Score{Values: p.Values, Moved: p.Moved}
}

// Archive keeps the schedules that no other supersedes.
type Archive struct {
	ranking            Ranking
	points             []Point
	maxPoints          int
	schedulesEachPoint int
}

// NewArchive returns an empty archive of a Pareto set, sized for the problem.
func NewArchive(p *shop.Problem, requested []objective.Objective) *Archive {
	return NewRanking(p, requested, false).NewArchive(p)
}

// NewArchive returns an empty archive under the ranking, sized for the problem.
func (r Ranking) NewArchive(p *shop.Problem) *Archive {
	return &Archive{
		ranking:            r,
		maxPoints:          min(maxPoints, max(len(r.Front), pointsBudget/len(p.Ops))),
		schedulesEachPoint: min(maxSchedulesPerPoint, max(1, alternativesBudget/len(p.Ops))),
	}
}

// Outline returns an archive of the same points without their schedules, for another thread to add to.
func (a *Archive) Outline() *Archive {
	outline := *a
	outline.points = make([]Point, len(a.points))
	for i := range a.points {
		outline.points[i] = Point{Values: a.points[i].Values, Moved: a.points[i].Moved}
	}
	return &outline
}

// Points returns the archive's points, best in the first objective first. They are valid until the next Add.
func (a *Archive) Points() []Point {
	return a.points
}

// Admits reports whether no point supersedes these values. It saves building a schedule that Add would drop.
func (a *Archive) Admits(values *objective.Values, moved int) bool {
	score := Score{Values: *values, Moved: moved}
	for i := range a.points {
		held := &a.points[i]
		if a.mayCover(held, values) && a.ranking.Supersedes(held.Score(), &score) {
			return false
		}
	}
	return true
}

// Gains reports whether a schedule would be a new point, or the new first schedule of one.
func (a *Archive) Gains(score *Score) bool {
	if score.Violation > 0 {
		return false
	}
	for i := range a.points {
		if held := &a.points[i]; a.mayCover(held, &score.Values) && a.ranking.Compare(held.Score(), score) <= 0 {
			return false
		}
	}
	return true
}

func (a *Archive) mayCover(held *Point, values *objective.Values) bool {
	return a.ranking.Lexicographic || Covers(a.ranking.Front, &held.Values, values)
}

// Add merges a point into the archive, and reports whether its values are new there. It keeps the schedules.
func (a *Archive) Add(point Point) bool {
	if !a.Admits(&point.Values, point.Moved) {
		return false
	}
	for i := range a.points {
		if held := &a.points[i]; a.ranking.SamePoint(&held.Values, &point.Values) {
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

// settle sorts the points and drops the superseded ones.
func (a *Archive) settle() {
	slices.SortStableFunc(a.points, func(p, q Point) int { return a.ranking.Compare(p.Score(), q.Score()) })
	all := a.points
	a.points = a.points[:0]
	for _, p := range all {
		if a.Admits(&p.Values, p.Moved) {
			a.points = append(a.points, p)
		}
	}
	clear(all[len(a.points):])
	a.points = Thin(a.points, a.ranking.Front, a.maxPoints)
}

func (a *Archive) join(held *Point, other Point) {
	first, second := held.Schedules, other.Schedules
	if a.ranking.Compare(other.Score(), held.Score()) < 0 {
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
