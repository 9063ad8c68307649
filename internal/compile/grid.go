package compile

import (
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// grid finds the coarsest ticks that hold every value it is shown. They are multiples of a fine step, which holds six
// decimals, sixtieths of sixtieths, and whole seconds.
type grid struct {
	// fine is the number of fine steps in a unit, and scale the number of ticks, which divides it.
	fine, scale int64
	// unitSeconds is 0 without a clock.
	unitSeconds int64
}

func newGrid(clock *calendar.Clock) grid {
	g := grid{fine: 9_000_000, scale: 1}
	if clock != nil {
		g.unitSeconds = int64(clock.Unit / time.Second)
		g.fine *= g.unitSeconds / shop.GCD(g.fine, g.unitSeconds)
	}
	return g
}

// ticks converts a number of units.
func (g *grid) ticks(value float64) (shop.Time, error) {
	if math.IsNaN(value) {
		return 0, errors.New("NaN is not a number")
	}
	if math.Abs(value)*float64(g.scale) > float64(shop.MaxTime) {
		return 0, g.tooLarge(value)
	}
	whole := int64(value)
	if float64(whole) == value {
		return whole * g.scale, nil
	}
	// The conversions keep the products from fusing with what follows, which would differ between processors.
	steps := float64((value - float64(whole)) * float64(g.fine))
	noise := max(1e-3, math.Abs(value)*float64(g.fine)*1e-15)
	// Where noise blurs the fine steps, the value was most likely written in decimals: try the fewest first.
	for step := g.fine / 10; noise > 0.1 && step >= g.fine/1e6; step /= 10 {
		if rounded := float64(math.Round(steps/float64(step)) * float64(step)); math.Abs(steps-rounded) <= noise/4 {
			return g.join(whole, int64(rounded))
		}
	}
	if math.Abs(steps-math.Round(steps)) > noise {
		return 0, fmt.Errorf("%v has more than 6 decimals: round it", value)
	}
	return g.join(whole, int64(math.Round(steps)))
}

// length converts a number of units that may not be negative.
func (g *grid) length(value float64) (shop.Time, error) {
	if value < 0 {
		return 0, fmt.Errorf("%v is negative", value)
	}
	return g.ticks(value)
}

// seconds converts a time of less than a thousand years, for which ticks cannot overflow.
func (g *grid) seconds(seconds int64) shop.Time {
	steps := seconds % g.unitSeconds * (g.fine / g.unitSeconds)
	g.refine(steps)
	return seconds/g.unitSeconds*g.scale + steps/(g.fine/g.scale)
}

// manySeconds converts a time of any length.
func (g *grid) manySeconds(seconds int64) (shop.Time, error) {
	return g.join(seconds/g.unitSeconds, seconds%g.unitSeconds*(g.fine/g.unitSeconds))
}

// join converts whole units and fine steps.
func (g *grid) join(whole, steps int64) (shop.Time, error) {
	g.refine(steps)
	if max(whole, -whole) >= shop.MaxTime/g.scale {
		return 0, g.tooLarge(float64(whole))
	}
	return whole*g.scale + steps/(g.fine/g.scale), nil
}

func (g *grid) refine(steps int64) {
	if tick := g.fine / g.scale; steps%tick != 0 {
		g.scale = g.fine / shop.GCD(tick, max(steps, -steps))
	}
}

func (g *grid) tooLarge(value float64) error {
	if g.scale == 1 {
		return fmt.Errorf("%g is too large: the limit is %g", value, float64(shop.MaxTime))
	}
	return fmt.Errorf("%g is too large: with values as fine as 1/%d, the limit is %.4g",
		value, g.scale, float64(shop.MaxTime/g.scale))
}
