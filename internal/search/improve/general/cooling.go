package general

import (
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
)

// cooling returns how the share of kept moves falls in a task.
func (im *Improver) cooling(t *improve.Task) cooling.Schedule {
	n, draw := len(im.model.Steps), t.RNG.Float64()
	s := cooling.Schedule{
		First: founderShare, Last: lastShare, Ample: float64(min(ampleTrials, 3*n) * n), Lineage: im.lineage,
	}
	switch {
	case t.Origin == improve.Seeded:
		s.First, s.Last = seededShare, seededShare/seededCooling
	case t.Origin == improve.Constructed || im.lineage:
	case t.Origin == improve.Recombined:
		s.First = cooling.Geometric(coolestRestart, founderShare, draw)
		if !im.justifies {
			s.Haste = offspringHaste
		}
	case t.Generation <= 1 && !t.Goal.HasCeilings():
		// A checkpoint's schedule is as far on as the run.
		s.First = cooling.Geometric(s.First, s.Last, t.Progress(0))
	default:
		s.First, s.Ample = cooling.Geometric(coolestRestart, founderShare, draw), float64(fewestTrials*n)
	}
	if n > wholeShop {
		s.First, s.Last = s.First/windowCoolness, s.Last/windowCoolness
	}
	return s
}

// fixedCooling returns the temperatures of a search that a thermostat would spoil, and false for any other. It would
// melt the earlier plan, which few moves leave at little cost, and a tiny shop has too few moves to go by.
func (im *Improver) fixedCooling(a *annealer, t *improve.Task) (cooling.Schedule, bool) {
	s, draw := cooling.Schedule{Ample: float64(fewestTrials * len(a.Steps)), Lineage: im.lineage}, t.RNG.Float64()
	switch price := a.weights[moved]; {
	case t.Goal.FewestMoved:
		s.First, s.Last = cooling.Geometric(coolestSettling, hottestSettling, draw), lastSettling
	case t.Goal.MoveCost > 0 && price*hottestPriced > lastTemperature && !startsAfresh(t):
		s.First = min(firstTemperature*2, price*cooling.Geometric(coolestPriced, hottestPriced, draw))
		s.Last = min(lastTemperature, price*lastPriced)
	case !a.sorted || t.Goal.HasCeilings():
		s.First = cooling.Geometric(firstTemperature/2, firstTemperature*2, draw)
		s.Last = max(lastTemperature, leastTickTemperature/max(1, a.units.of[t.Goal.Objective]))
	default:
		return s, false
	}
	return s, true
}
