package shop

import "iter"

// Setups holds one machine's changeover times.
type Setups struct {
	// slot maps a family to its row and column, or to None: a machine knows few of a shop's families.
	slot      []int32
	size      int
	durations []Time
}

// Changeover is the working time needed between operations of two families.
type Changeover struct {
	From, To int32
	Duration Time
}

// NewSetups makes the table for a shop with the given number of families.
func NewSetups(families int, changeovers []Changeover) *Setups {
	s := &Setups{slot: make([]int32, families)}
	for i := range s.slot {
		s.slot[i] = None
	}
	for _, c := range changeovers {
		for _, family := range [2]int32{c.From, c.To} {
			if s.slot[family] == None {
				s.slot[family] = int32(s.size)
				s.size++
			}
		}
	}
	s.durations = make([]Time, s.size*s.size)
	for _, c := range changeovers {
		s.durations[int(s.slot[c.From])*s.size+int(s.slot[c.To])] = c.Duration
	}
	return s
}

// Between returns the changeover time. It is 0 for an unlisted pair, and where either family is None.
func (s *Setups) Between(from, to int32) Time {
	if s == nil || from == None || to == None {
		return 0
	}
	row, column := s.slot[from], s.slot[to]
	if row == None || column == None {
		return 0
	}
	return s.durations[int(row)*s.size+int(column)]
}

// All yields the changeovers that take time, ordered by family.
func (s *Setups) All() iter.Seq[Changeover] {
	return func(yield func(Changeover) bool) {
		if s == nil {
			return
		}
		known := make([]int32, 0, s.size)
		for family, slot := range s.slot {
			if slot != None {
				known = append(known, int32(family))
			}
		}
		for _, from := range known {
			for _, to := range known {
				if duration := s.Between(from, to); duration > 0 && !yield(Changeover{from, to, duration}) {
					return
				}
			}
		}
	}
}
