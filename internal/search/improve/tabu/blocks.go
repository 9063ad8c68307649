package tabu

import "github.com/jobshop-operator/jobshop/internal/shop"

// segment sums up consecutive operations of a machine, so that a move past them is estimated in constant time.
// The paths it measures enter and leave by the operations' own jobs.
type segment struct {
	work shop.Time
	// end is the longest path out of the last operation, tail the longest from the first, and through the
	// longest that uses neither of the machine's arcs into and out of the segment.
	end, tail, through shop.Time
}

func (g *graph) appended(s segment, v node) segment {
	work, end := s.work+g.duration[v], max(s.end, g.end[v-1])+g.duration[v]
	rest := g.tail[v+1]
	return segment{work, end, max(s.tail, work+rest), max(s.through, end+rest)}
}

func (g *graph) prepended(s segment, v node) segment {
	work, tail := s.work+g.duration[v], max(s.tail, g.tail[v+1])+g.duration[v]
	ready := g.end[v-1]
	return segment{work, max(s.end, ready+work), tail, max(s.through, ready+tail)}
}

// behind estimates the makespan once v follows the segment that it now precedes. rest is the machine's tail after both.
func (g *graph) behind(v node, s segment, rest shop.Time) shop.Time {
	free := g.end[g.prev[v]]
	return max(s.through, free+s.tail, max(s.end, free+s.work, g.end[v-1])+g.duration[v]+max(g.tail[v+1], rest))
}

// ahead estimates the makespan once v precedes the segment that it now follows. free is the machine's end before both.
func (g *graph) ahead(v node, s segment, free shop.Time) shop.Time {
	rest := g.tail[g.next[v]]
	return max(s.through, s.end+rest, max(g.end[v-1], free)+g.duration[v]+max(s.tail, s.work+rest, g.tail[v+1]))
}

// scanBlocks weighs the N7 moves: an operation to either end of its critical block, or either end into the block.
func (s *Search) scanBlocks() {
	g, path := s.graph, s.path
	for from := 0; from < len(path); {
		to := from + 1
		for to < len(path) && g.next[path[to-1]] == path[to] {
			to++
		}
		if block := path[from:to]; len(block) > 1 {
			// Where the machine alone holds a block's end in place, another operation there gains nothing.
			first, last := block[0], block[len(block)-1]
			newFirst := from > 0 || g.end[first-1] > g.end[g.prev[first]]
			newLast := to < len(path) || g.tail[last+1] > g.tail[g.next[last]]
			if newLast {
				s.changeLast(block)
			}
			if newFirst && (len(block) > 2 || !newLast) {
				s.changeFirst(block, !newLast)
			}
		}
		from = to
	}
}

// changeLast sums up a segment only for a move that a quick bound lets through.
func (s *Search) changeLast(block []node) {
	g, last := s.graph, block[len(block)-1]
	rest, end := g.tail[g.next[last]], g.end[last]
	passed, from := g.prepended(segment{}, last), len(block)-1
	for i := len(block) - 2; i >= 0; i-- {
		v := block[i]
		if i == 0 {
			end -= g.end[v] - g.duration[v] - g.end[g.prev[v]]
		}
		if end+g.tail[v+1] > s.chosen.estimate {
			continue
		}
		for ; from > i+1; from-- {
			passed = g.prepended(passed, block[from-1])
		}
		if estimate := g.behind(v, passed, rest); estimate <= s.chosen.estimate {
			s.weighLater(block[i:], estimate)
		}
	}
	earliestEnd := g.end[last-1] + g.duration[last]
	passed = g.prepended(segment{}, block[len(block)-2])
	for i := len(block) - 3; i >= 0; i-- {
		passed = g.prepended(passed, block[i])
		if earliestEnd+max(passed.tail, passed.work+rest) > s.chosen.estimate {
			break
		}
		if estimate := g.ahead(last, passed, g.end[g.prev[block[i]]]); estimate <= s.chosen.estimate {
			s.weighEarlier(block[i:], estimate)
		}
	}
}

// changeFirst mirrors changeLast. It leaves out the two moves across the whole block, unless that has not weighed them.
func (s *Search) changeFirst(block []node, across bool) {
	g, first, last := s.graph, block[0], block[len(block)-1]
	if !across {
		block = block[:len(block)-1]
	}
	free, tail := g.end[g.prev[first]], g.tail[first]
	passed, to := g.appended(segment{}, first), 1
	for i := 1; i < len(block); i++ {
		v := block[i]
		if v == last {
			tail -= g.tail[v] - g.duration[v] - g.tail[g.next[v]]
		}
		if g.end[v-1]+tail > s.chosen.estimate {
			continue
		}
		for ; to < i; to++ {
			passed = g.appended(passed, block[to])
		}
		if estimate := g.ahead(v, passed, free); estimate <= s.chosen.estimate {
			s.weighEarlier(block[:i+1], estimate)
		}
	}
	shortestTail := g.duration[first] + g.tail[first+1]
	passed = g.appended(segment{}, block[1])
	for i := 2; i < len(block); i++ {
		passed = g.appended(passed, block[i])
		if max(passed.end, free+passed.work)+shortestTail > s.chosen.estimate {
			break
		}
		if estimate := g.behind(first, passed, g.tail[g.next[block[i]]]); estimate <= s.chosen.estimate {
			s.weighLater(block[:i+1], estimate)
		}
	}
}

// weighLater weighs moving the first of the operations behind the last.
func (s *Search) weighLater(run []node, estimate shop.Time) {
	v, last := run[0], run[len(run)-1]
	if s.delaysSuccessor(v, last) {
		return
	}
	var until uint32
	for _, passed := range run[1:] {
		until = max(until, s.forbidden[pair(passed, v)])
	}
	s.weigh(move{estimate: estimate, v: v, after: last, direction: later}, until)
}

// weighEarlier weighs moving the last of the operations before the first.
func (s *Search) weighEarlier(run []node, estimate shop.Time) {
	v, first := run[len(run)-1], run[0]
	if s.overtakesPredecessor(v, first) {
		return
	}
	var until uint32
	for _, passed := range run[:len(run)-1] {
		until = max(until, s.forbidden[pair(v, passed)])
	}
	s.weigh(move{estimate: estimate, v: v, after: s.prev[first], direction: earlier}, until)
}
