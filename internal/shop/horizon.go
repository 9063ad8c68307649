package shop

import (
	"time"

	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// LastInstant returns the latest end that the problem's numbers allow: MaxTime, or less where a date would lie a
// million years ahead, or where flow time or weighted tardiness could add up to Never.
func (p *Problem) LastInstant() Time {
	const millionYears = 2500 * 146097 * calendar.DaySeconds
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
// It is what the operations take one after another, each on its slowest machine, once all downtime is over and all
// material has come.
func (p *Problem) Horizon() Time {
	var latest, total Time
	for i := range p.Resources {
		latest = max(latest, p.Resources[i].Settled())
	}
	for i := range p.Materials {
		material := &p.Materials[i]
		if n := len(material.Receipts); n > 0 {
			latest = max(latest, material.Receipts[n-1].At)
		}
		if material.LeadTime.IsSet() {
			latest = max(latest, material.LeadTime.Time())
		}
	}
	for i := range p.Machines {
		latest = max(latest, p.Machines[i].Calendar.Settled())
	}
	for i := range p.Ops {
		o := &p.Ops[i]
		latest = max(latest, o.Earliest, o.Pin)
		var slowest Time
		for _, option := range o.Options {
			work, unbroken := o.Setup+option.Duration, Time(0)
			if o.Uninterrupted {
				unbroken = work
			}
			if option.Machine != None {
				work += p.Machines[option.Machine].Setups.Longest() + o.Teardown()
			}
			slowest = max(slowest, p.CalendarOf(option.Machine).MostElapsed(work, unbroken))
		}
		if o.Started {
			slowest = p.Baseline[i].End - o.Pin + o.Teardown()
		}
		total += slowest + p.Delay(int32(i))
		if latest+total > MaxTime {
			return Never
		}
	}
	return latest + total
}
