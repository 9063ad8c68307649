package shoptest

import (
	"testing"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

func TestEachSkipsNoSchedule(t *testing.T) {
	for seed := range uint64(100) {
		p := Random(seed, Shape{Jobs: 3, Machines: 2, Ops: 6, Features: All})
		seen := map[uint64]bool{}
		Each(p, func(s *shop.Schedule) {
			if err := verify.Schedule(p, s); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			seen[s.Fingerprint()] = true
		})
		for try := range uint64(200) {
			if s := RandomSchedule(p, try); p.PinDelay(s) == 0 && !seen[s.Fingerprint()] {
				t.Fatalf("seed %d: Each misses %+v", seed, s)
			}
		}
	}
}
