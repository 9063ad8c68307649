package general

import (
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
