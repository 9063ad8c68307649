package general

import (
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
)

// thermostat sets the temperature at which a given share of the moves that make a schedule worse is kept (Lam and
// Delosme, 1988). The temperatures that suit two shops differ thirtyfold, and those shares hardly do.
type thermostat struct {
	temperature float64
	// worse counts the moves for the worse since the last adjustment, and kept those of them that were kept.
	worse, kept int
}

func (t *thermostat) reset() {
	*t = thermostat{temperature: firstTemperature}
}

// note counts a move whose cost is known to be that high, or to pass its threshold.
func (t *thermostat) note(cost float64, kept bool) {
	const negligible = 0.1
	if !kept || cost > negligible*t.temperature {
		t.worse++
		t.kept += int(count(kept))
	}
}

// adjust returns the temperature for a share.
func (t *thermostat) adjust(share float64) float64 {
	const doublingsPerMove, mostDoublings = 0.04, 1
	doublings := float64(doublingsPerMove * (float64(share*float64(t.worse)) - float64(t.kept)))
	t.temperature *= cooling.Exp2(min(max(doublings, -mostDoublings), mostDoublings))
	t.temperature = min(max(t.temperature, firstTemperature/temperatureRange), firstTemperature*temperatureRange)
	t.worse, t.kept = 0, 0
	return t.temperature
}

// cooling returns how the share of kept moves falls in a task.
func (im *Improver) cooling(t *improve.Task) cooling.Schedule {
	n, draw := len(im.model.Steps), t.RNG.Float64()
	s := cooling.Schedule{First: founderShare, Last: lastShare, Ample: float64(min(ampleTrials, 3*n) * n), Lineage: im.lineage}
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

// fixedCooling returns the temperatures of a search that a thermostat would spoil, and false for any other. It would melt
// the earlier plan, which few moves leave at little cost, and a tiny shop has too few moves to go by.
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
