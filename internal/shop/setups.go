package shop

import (
	"iter"
	"slices"
)

// Setups holds one machine's changeover times.
type Setups struct {
	// slot maps a family to its row and column: a machine names few of a shop's families. The others have the slot
	// unnamed, which is None where no entry is for every family.
	slot      []int32
	unnamed   int32
	size      int
	durations []Time
	// forbidden is nil where no pair is.
	forbidden []bool
	longest   Time
}

// Changeover is the working time needed between operations of two families.
type Changeover struct {
	// From and To are, for NewSetups, None to stand for every other family.
	From, To  int32
	Duration  Time
	Forbidden bool
}

// NewSetups makes the table for a shop with the given number of families. The exact pair wins, then an entry with From
// alone, one with To alone, and one with neither.
func NewSetups(families int, changeovers []Changeover) *Setups {
	s := &Setups{slot: slices.Repeat([]int32{None}, families), unnamed: None}
	var byRank [4][]Changeover
	for _, c := range changeovers {
		rank := 0
		for _, family := range [2]int32{c.From, c.To} {
			rank *= 2
			if family != None {
				rank++
				s.addSlot(&s.slot[family])
			}
		}
		byRank[rank] = append(byRank[rank], c)
	}
	if len(byRank[3]) < len(changeovers) {
		s.addSlot(&s.unnamed)
		for family, slot := range s.slot {
			if slot == None {
				s.slot[family] = s.unnamed
			}
		}
	}
	s.durations, s.forbidden = make([]Time, s.size*s.size), make([]bool, s.size*s.size)
	for _, entries := range byRank {
		for _, c := range entries {
			s.enter(c)
		}
	}
	if !slices.Contains(s.forbidden, true) {
		s.forbidden = nil
	}
	for _, duration := range s.durations {
		s.longest = max(s.longest, duration)
	}
	return s
}

func (s *Setups) addSlot(slot *int32) {
	if *slot == None {
		*slot = int32(s.size)
		s.size++
	}
}

// enter writes an entry over the cells that it stands for.
func (s *Setups) enter(c Changeover) {
	if c.Forbidden {
		c.Duration = 0
	}
	firstRow, lastRow := s.slotsOf(c.From)
	firstColumn, lastColumn := s.slotsOf(c.To)
	exact := c.From != None && c.To != None
	for row := firstRow; row <= lastRow; row++ {
		for column := firstColumn; column <= lastColumn; column++ {
			if exact || row != column || row == s.unnamed {
				cell := int(row)*s.size + int(column)
				s.durations[cell], s.forbidden[cell] = c.Duration, c.Forbidden
			}
		}
	}
}

func (s *Setups) slotsOf(family int32) (first, last int32) {
	if family == None {
		return 0, int32(s.size) - 1
	}
	return s.slot[family], s.slot[family]
}

// Between returns the changeover time. It is 0 for an unlisted or forbidden pair, and where either family is None.
func (s *Setups) Between(from, to int32) Time {
	if s == nil || from == None || to == None {
		return 0
	}
	row, column := s.slot[from], s.slot[to]
	if row|column < 0 || row == s.unnamed && from == to {
		return 0
	}
	return s.durations[int(row)*s.size+int(column)]
}

// Forbids reports whether one family may not follow another directly.
func (s *Setups) Forbids(from, to int32) bool {
	if !s.ForbidsAny() || from == None || to == None {
		return false
	}
	row, column := s.slot[from], s.slot[to]
	if row|column < 0 || row == s.unnamed && from == to {
		return false
	}
	return s.forbidden[int(row)*s.size+int(column)]
}

// ForbidsAny reports whether some pair is forbidden.
func (s *Setups) ForbidsAny() bool { return s != nil && s.forbidden != nil }

// Longest returns a time that no changeover passes.
func (s *Setups) Longest() Time {
	if s == nil {
		return 0
	}
	return s.longest
}

// Step returns what every changeover time is a multiple of, or 0.
func (s *Setups) Step() (step Time) {
	if s == nil {
		return 0
	}
	for i := 0; i < len(s.durations) && step != 1; i++ {
		step = GCD(s.durations[i], step)
	}
	return step
}

// All yields the changeovers that take time, ordered by family. It tries every pair that an entry may stand for.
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
				duration := s.Between(from, to)
				if duration > 0 && !yield(Changeover{From: from, To: to, Duration: duration}) {
					return
				}
			}
		}
	}
}

// WithoutForbidden returns the table in which a forbidden pair takes the longest changeover's time instead.
func (s *Setups) WithoutForbidden() *Setups {
	if !s.ForbidsAny() {
		return s
	}
	allowed := *s
	allowed.durations, allowed.forbidden = slices.Clone(s.durations), nil
	for cell, forbidden := range s.forbidden {
		if forbidden {
			allowed.durations[cell] = s.longest
		}
	}
	return &allowed
}
