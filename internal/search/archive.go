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
	// Seed found the first schedule. It is set only where seeds are merged, and the lowest wins a tie.
	Seed int64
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
	// merged is the problem of an archive that merges seeds, and otherwise nil.
	merged *shop.Problem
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

// NewMerger returns an empty archive for the points of several seeds. What it holds does not depend on the order in
// which they come: it thins out none, keeps none that is dominated, and chooses alternatives by their content.
func (r Ranking) NewMerger(p *shop.Problem, schedulesEachPoint int) *Archive {
	return &Archive{ranking: r, maxPoints: math.MaxInt, schedulesEachPoint: schedulesEachPoint, merged: p}
}

// Clone returns an archive to which points can be added without changing this one.
func (a *Archive) Clone() *Archive {
	for i := range a.points {
		// Both then copy a list before they insert into it.
		a.points[i].Fingerprints = slices.Clip(a.points[i].Fingerprints)
	}
	clone := *a
	clone.points = slices.Clone(a.points)
	return &clone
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
		if a.supersedes(held, &score) {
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

func (a *Archive) supersedes(held *Point, score *Score) bool {
	if !a.mayCover(held, &score.Values) {
		return false
	}
	if a.merged != nil && !a.ranking.Lexicographic {
		return !a.ranking.SamePoint(&held.Values, &score.Values)
	}
	return a.ranking.Supersedes(held.Score(), score)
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
			a.settle(i)
			return false
		}
	}
	point.Schedules = a.chosen(slices.Clone(point.Schedules))
	point.Fingerprints = slices.Clone(point.Fingerprints)
	a.points = append(a.points, point)
	a.settle(len(a.points) - 1)
	return true
}

// settle moves a point that is new or has changed to its rank, and drops those that it supersedes.
func (a *Archive) settle(index int) {
	point := a.points[index]
	a.points = slices.Delete(a.points, index, index+1)
	a.points = slices.DeleteFunc(a.points, func(held Point) bool { return a.supersedes(&point, held.Score()) })
	rank := min(index, len(a.points))
	for rank > 0 && a.ranking.Compare(point.Score(), a.points[rank-1].Score()) < 0 {
		rank--
	}
	for rank < len(a.points) && a.ranking.Compare(a.points[rank].Score(), point.Score()) < 0 {
		rank++
	}
	a.points = Thin(slices.Insert(a.points, rank, point), a.ranking.Front, a.maxPoints)
}

// chosen returns the schedules that a point keeps of some that differ, among them the first.
func (a *Archive) chosen(schedules []*shop.Schedule) []*shop.Schedule {
	if a.merged != nil && len(schedules) > 2 && a.schedulesEachPoint > 1 {
		slices.SortFunc(schedules[1:], func(s, t *shop.Schedule) int {
			return cmp.Or(cmp.Compare(a.merged.Moved(s), a.merged.Moved(t)), cmp.Compare(s.Fingerprint(), t.Fingerprint()))
		})
	}
	kept := min(len(schedules), a.schedulesEachPoint)
	clear(schedules[kept:])
	return schedules[:kept]
}

func (a *Archive) join(held *Point, other Point) {
	first, second := held.Schedules, other.Schedules
	if cmp.Or(a.ranking.Compare(other.Score(), held.Score()), cmp.Compare(other.Seed, held.Seed)) < 0 {
		first, second = second, first
		held.Values, held.Moved, held.Seed = other.Values, other.Moved, other.Seed
	}
	schedules := slices.Clone(first)
	for _, s := range second {
		if (len(schedules) < a.schedulesEachPoint || a.merged != nil) && !slices.ContainsFunc(schedules, s.Equal) {
			schedules = append(schedules, s)
		}
	}
	held.Schedules = a.chosen(schedules)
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
