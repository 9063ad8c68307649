package hga

import (
	"math/bits"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// delays turns delay keys into the time for which a step may leave a machine idle.
type delays struct {
	// least is the delay of key 0, and span what key 1 would add to it.
	least, span shop.Time
	exponent    int
	// waitForMachine keeps an operation from being eligible until it can start on its machine within the delay.
	waitForMachine bool
}

func newDelays(p *shop.Problem, a Algorithm) delays {
	switch a.Schedules {
	case NonDelay:
		return delays{waitForMachine: true}
	case Active:
		return delays{least: shop.Never}
	}
	var longest shop.Time
	for op := range p.Ops {
		for _, option := range p.Ops[op].Options {
			longest = max(longest, option.Duration)
		}
	}
	return delays{
		span:     shop.Time(min(a.DelayFactor*float64(longest), float64(shop.Never))),
		exponent: a.DelayExponent, waitForMachine: a.Eligibility == MachineReady,
	}
}

// delay returns what a key adds to the least delay.
func (d *delays) delay(k key) shop.Time {
	share := uint64(k)
	for range d.exponent - 1 {
		share = share * uint64(k) >> keyBits
	}
	whole, _ := bits.Mul64(share<<(64-keyBits), uint64(d.span))
	return shop.Time(whole)
}
