package shop

import "math/bits"

// Usage is the working time that a schedule spends on a machine.
type Usage struct {
	Work, Setup Time
}

// Usages returns each machine's usage.
func (p *Problem) Usages(s *Schedule) []Usage {
	usages, last := make([]Usage, len(p.Machines)), p.emptyMachines()
	for _, op := range s.Order {
		option := p.Option(s, op)
		usages[option.Machine].Work += option.Duration
		usages[option.Machine].Setup += p.Setup(option.Machine, last[option.Machine], op)
		last[option.Machine] = op
	}
	return usages
}

// Tardiness returns how long after it is due the job ends.
func (j *Job) Tardiness(end Time) Time { return max(0, end-j.Due) }

// FlowTime returns the time from the job's release to its end. A job that was done before its release has none.
func (j *Job) FlowTime(end Time) Time { return max(0, end-j.Release) }

// Weighted multiplies a time that is not negative by the job's weight. It stops at Never.
func (j *Job) Weighted(t Time) int64 {
	high, low := bits.Mul64(uint64(j.Weight), uint64(t))
	if high != 0 {
		return Never
	}
	return int64(min(low, uint64(Never)))
}
