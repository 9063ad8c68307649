package shop

import "time"

// LastInstant returns the latest end that the problem's numbers allow: MaxTime, or less where a date would lie a
// million years ahead, or where flow time or weighted tardiness could add up to Never.
func (p *Problem) LastInstant() Time {
	const millionYears = 2500 * cycleSeconds
	last := MaxTime
	if p.Clock != nil {
		last = min(MaxTime/p.Scale, millionYears/int64(p.Clock.Unit/time.Second)) * p.Scale
	}
	var earliest Time
	var weights int64
	for i := range p.Jobs {
		job := &p.Jobs[i]
		earliest = min(earliest, job.Release, job.Due)
		if job.Due != Never {
			weights = min(weights+job.Weight, Never)
		}
	}
	return min(last, (Never-1)/max(1, weights, int64(len(p.Jobs)))+earliest)
}

// Horizon returns an instant by which every schedule from Build has ended, or Never if that is past MaxTime.
// It is what the operations take one after another, each on its slowest machine, once all downtime is over.
func (p *Problem) Horizon() Time {
	var latest, total Time
	longestSetup := make([]Time, len(p.Machines))
	for i := range p.Machines {
		if c := p.Machines[i].Calendar; c != nil {
			latest = max(latest, c.open[len(c.open)-1].Start)
		}
		for changeover := range p.Machines[i].Setups.All() {
			longestSetup[i] = max(longestSetup[i], changeover.Duration)
		}
	}
	for i := range p.Ops {
		o := &p.Ops[i]
		latest = max(latest, o.Earliest, o.Pin)
		var slowest Time
		for _, option := range o.Options {
			elapsed := longestSetup[option.Machine] + option.Duration
			if c := p.Machines[option.Machine].Calendar; c != nil && c.roster != nil {
				elapsed = c.roster.mostElapsed(elapsed, o.Uninterrupted && option.Duration > c.roster.longest)
			}
			slowest = max(slowest, elapsed)
		}
		if o.Started {
			slowest = p.Baseline[i].End - o.Pin
		}
		if total += slowest + o.Lag; latest+total > MaxTime {
			return Never
		}
	}
	return latest + total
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
