package report

import (
	"slices"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// pageSearch has its values in the user's unit.
type pageSearch struct {
	Facts     []fact        `json:"facts,omitempty"`
	Objective pageObjective `json:"objective"`
	// Bound is a lower bound on Objective, where one is known.
	Bound *float64 `json:"bound"`
	// Axes label the values of Points.
	Axes    []pageObjective `json:"axes"`
	Points  []pagePoint     `json:"points"`
	Seconds []float64       `json:"seconds"`
	History []float64       `json:"history"`
	Seeds   []float64       `json:"seeds"`
}

type pagePoint struct {
	Values []float64 `json:"values"`
	Seed   int64     `json:"seed"`
	// Schedule indexes the page's schedules, and is nil for one that the page does not hold.
	Schedule *int `json:"schedule"`
}

// pageObjective's Kind says how its values are worded: as elapsed time, as working time or as a count.
type pageObjective struct {
	Label string `json:"label"`
	Kind  string `json:"kind"`
}

func newPageObjective(o objective.Objective) pageObjective {
	switch {
	case !o.IsTime():
		return pageObjective{o.Label(), "count"}
	case sumsWork(o):
		return pageObjective{o.Label(), "work"}
	}
	return pageObjective{o.Label(), "elapsed"}
}

func (v *view) pageSearch() pageSearch {
	search := pageSearch{
		Facts: v.searchFacts(), Objective: newPageObjective(v.objectives[0]),
		Points: []pagePoint{}, Seconds: []float64{}, History: []float64{}, Seeds: []float64{},
	}
	if bound, known := v.bound(v.objectives[0]); known {
		search.Bound = &bound
	}
	axes := v.paretoObjectives()
	for _, o := range axes {
		search.Axes = append(search.Axes, newPageObjective(o))
	}
	for _, point := range v.status.ParetoSet {
		entry := pagePoint{Seed: point.Seed, Values: []float64{}}
		for _, o := range axes {
			entry.Values = append(entry.Values, *valueIn(&point.Objectives, o))
		}
		search.Points = append(search.Points, entry)
	}
	for _, improvement := range v.status.History {
		search.Seconds, search.History = append(search.Seconds, improvement.Seconds), append(search.History, improvement.Value)
	}
	// The curve goes on to the end of the run, to show for how long it found nothing better.
	if run, n := v.bestRun(), len(search.Seconds); run != nil && n > 0 && run.Seconds > search.Seconds[n-1] {
		search.Seconds, search.History = append(search.Seconds, run.Seconds), append(search.History, search.History[n-1])
	}
	for _, run := range v.status.Runs {
		if run.Value != nil && run.Phase != v1alpha1.PhaseFailed {
			search.Seeds = append(search.Seeds, *run.Value)
		}
	}
	slices.Sort(search.Seeds)
	return search
}
