package tabu

import "github.com/jobshop-operator/jobshop/internal/shop"

// LoadLimits are the most processing time on all machines together, and on any one.
type LoadLimits struct {
	Total, Each shop.Time
}

// measureLoads readies a search of a whole schedule for load limits, which may be nil.
func (s *Search) measureLoads(limits *LoadLimits) {
	if s.limits, s.totalLoad, s.overloaded = limits, 0, 0; limits == nil {
		return
	}
	for _, v := range s.order[:s.size] {
		s.addLoad(s.machine[v], s.duration[v])
	}
}

func (s *Search) addLoad(machine node, work shop.Time) {
	if s.limits == nil {
		return
	}
	load := &s.states[machine].load
	s.overloaded -= max(0, *load-s.limits.Each)
	*load, s.totalLoad = *load+work, s.totalLoad+work
	s.overloaded += max(0, *load-s.limits.Each)
}

// withinLimits is false after a trade of which only one half could be made.
func (s *Search) withinLimits() bool {
	return s.limits == nil || s.overloaded == 0 && s.totalLoad <= s.limits.Total
}

// keepsLimits reports whether two machines can take on so much more work.
func (s *Search) keepsLimits(a, b node, moreOnA, moreOnB shop.Time) bool {
	if s.limits == nil {
		return true
	}
	fits := func(load, more, limit shop.Time) bool { return more <= 0 || load+more <= limit }
	return fits(s.states[a].load, moreOnA, s.limits.Each) && fits(s.states[b].load, moreOnB, s.limits.Each) &&
		fits(s.totalLoad, moreOnA+moreOnB, s.limits.Total)
}
