package bound

import (
	"math/bits"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// shave supposes that an operation runs on one machine, or at one end of its window, and rules that out where it is
// refuted (Martin and Shmoys 1996). It repeats until nothing more can be ruled out.
func (f *refuter) shave() bool {
	for op, untouched := int32(0), 0; untouched < len(f.windows) && f.steps > 0; op = (op + 1) % int32(len(f.windows)) {
		before := f.windows[op]
		if !f.shaveMachines(op) || !f.shaveMargin(op, 0) || !f.shaveMargin(op, 1) {
			return false
		}
		untouched++
		if f.windows[op] != before {
			untouched = 0
		}
	}
	return true
}

func (f *refuter) shaveMachines(op int32) bool {
	for _, option := range f.p.Ops[op].Options {
		w, bit := f.windows[op], uint64(1)<<option.Machine
		if w.machines&bit == 0 || bits.OnesCount64(w.machines) == 1 {
			continue
		}
		w.machines = bit
		if !f.suppose(op, w) {
			f.windows[op].machines &^= bit
			f.queue = append(f.queue, op)
			if !f.propagate() {
				return false
			}
		}
	}
	return true
}

// shaveMargin cuts ever larger slices off one end of a window.
func (f *refuter) shaveMargin(op int32, side int) bool {
	for share := shop.Time(8); f.steps > 0; share = max(2, share/2) {
		w := f.windows[op]
		longest := f.longestWork(op)
		slack := f.makespan - w.margin[0] - longest - w.margin[1]
		slice := slack / share
		w.margin[1-side] += slack - slice
		if slack == 0 || f.suppose(op, w) {
			break
		}
		if f.raise(op, side, w.margin[side]+slice+1); !f.propagate() {
			return false
		}
	}
	return true
}

func (f *refuter) longestWork(op int32) (longest shop.Time) {
	for _, option := range f.p.Ops[op].Options {
		if f.windows[op].machines&(1<<option.Machine) != 0 {
			longest = max(longest, option.Duration)
		}
	}
	return longest
}

// suppose reports whether the trial stands with a narrower window, and leaves the windows as they were.
func (f *refuter) suppose(op int32, narrower window) bool {
	f.saved, f.steps = append(f.saved[:0], f.windows...), f.steps-len(f.windows)/4
	f.windows[op], f.queue = narrower, append(f.queue, op)
	stands := f.propagate()
	f.windows, f.saved, f.queue, f.stale = f.saved, f.windows, f.queue[:0], 0
	return stands
}
