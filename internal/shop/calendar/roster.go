package calendar

import "slices"

// roster is weekly shifts laid on the time line. A nil roster works at all times.
type roster struct {
	wall *Wall
	// shifts are one rotation's, from its start.
	shifts stretches
	weekly Time
	// beforeEra has the working time before each of the wall's eras.
	beforeEra []Time
	// settled is the working time before the wall's cycle, and cyclic that within it.
	settled, cyclic Time
	// longest is the longest stretch that no change of the clock touches.
	longest Time
}

// newRoster takes the union of a week's shifts, which must leave a gap.
func newRoster(shifts []Span, wall *Wall) *roster {
	r := &roster{wall: wall, beforeEra: make([]Time, len(wall.Eras))}
	for _, shift := range shifts {
		r.shifts = append(r.shifts, stretch{shift, r.weekly})
		r.weekly += shift.End - shift.Start
		r.longest = max(r.longest, shift.End-shift.Start)
	}
	if first, last := shifts[0], shifts[len(shifts)-1]; first.Start == 0 && last.End == wall.Week {
		r.longest = max(r.longest, first.End+last.End-last.Start)
	}
	var total Time
	for i, era := range wall.Eras {
		r.beforeEra[i] = total
		total += r.workedByWall(wall.endOfEra(i)+era.Phase) - r.workedByWall(era.Start+era.Phase)
	}
	r.settled = r.worked(wall.Cycle.Start)
	r.cyclic = total - r.settled
	return r
}

// workedByWall returns the working time from a Monday 00:00 until the wall clock has advanced by t.
func (r *roster) workedByWall(t Time) Time {
	weeks, rest := t/r.wall.Week, t%r.wall.Week
	i := r.shifts.holding(rest)
	if i == len(r.shifts) {
		return (weeks + 1) * r.weekly
	}
	return weeks*r.weekly + r.shifts[i].before + max(0, rest-r.shifts[i].Start)
}

// fold takes whole cycles off an instant until an era holds it.
func (r *roster) fold(t Time) (folded Time, cycles int64) {
	cycle := r.wall.Cycle
	if t < cycle.End {
		return t, 0
	}
	cycles = (t - cycle.Start) / (cycle.End - cycle.Start)
	return t - cycles*(cycle.End-cycle.Start), cycles
}

// worked returns the working time from 0 to t.
func (r *roster) worked(t Time) Time {
	if r == nil {
		return t
	}
	t, cycles := r.fold(t)
	i, _ := r.wall.eraAt(t)
	era := r.wall.Eras[i]
	return cycles*r.cyclic + r.beforeEra[i] + r.workedByWall(t+era.Phase) - r.workedByWall(era.Start+era.Phase)
}

// reach returns the earliest instant by which the working time from 0 is a positive total, or Never.
func (r *roster) reach(total Time) Time {
	if r == nil {
		return min(total, Never)
	}
	var skipped Time
	if total > r.settled+r.cyclic {
		cycles, length := (total-r.settled-1)/r.cyclic, r.wall.Cycle.End-r.wall.Cycle.Start
		if cycles >= Never/length-2 {
			return Never
		}
		total, skipped = total-cycles*r.cyclic, cycles*length
	}
	next, _ := slices.BinarySearch(r.beforeEra, total)
	i := next - 1
	era := r.wall.Eras[i]
	total += r.workedByWall(era.Start+era.Phase) - r.beforeEra[i]
	weeks := (total - 1) / r.weekly
	rest := total - weeks*r.weekly
	shift := r.shifts[r.shifts.reaching(rest)]
	return skipped + weeks*r.wall.Week + shift.Start + rest - shift.before - era.Phase
}

// nextPause returns the first instant from t on that is in no shift.
func (r *roster) nextPause(t Time) Time {
	if r == nil {
		return Never
	}
	for {
		folded, _ := r.fold(t)
		era, eraEnd := r.wall.eraAt(folded)
		at := (folded + r.wall.Eras[era].Phase) % r.wall.Week
		i := r.shifts.holding(at)
		if i == len(r.shifts) || at < r.shifts[i].Start {
			return t
		}
		t += min(r.shifts[i].End-at, eraEnd-folded)
	}
}

// nextChance returns an instant from t on before which no stretch of the given length starts, or Never.
// A stretch longer than the week's longest needs a change of the clock, such as the night that has an hour more.
func (r *roster) nextChance(t, length Time) Time {
	switch {
	case r == nil || length <= r.longest:
		return t
	case len(r.wall.Eras) == 1 || length > r.longest+2*r.wall.Week:
		return Never
	}
	folded, _ := r.fold(t)
	_, eraEnd := r.wall.eraAt(folded)
	return t + max(0, eraEnd-folded-length)
}

// mostElapsed bounds the time that work takes with all its waits for a shift, or is past MaxTime.
func (r *roster) mostElapsed(work Time, needsClockChange bool) Time {
	weeks := work / r.weekly
	// The spare weeks cover the wait for a start, and shifts that fall into the hour that spring skips.
	weeks += weeks/16 + 4
	if needsClockChange {
		weeks += 53
	}
	return min(weeks, MaxTime/r.wall.Week+1) * r.wall.Week
}
