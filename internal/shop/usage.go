package shop

import "math/bits"

// Usage is the working time that a schedule spends on a machine.
type Usage struct {
	Work, Setup Time
}

// Usages returns each machine's usage, and then that of the operations without a machine, of which only setups count.
func (p *Problem) Usages(s *Schedule) []Usage {
	usages := make([]Usage, len(p.Machines)+1)
	// longest is the latest turn's longest operation, on each machine.
	longest := p.emptyMachines()
	for _, op := range s.Order {
		option, setup := p.Option(s, op), p.Ops[op].Setup
		if option.Machine == None {
			usages[len(p.Machines)].Setup += setup
			continue
		}
		usage, prev := &usages[option.Machine], longest[option.Machine]
		if !p.SameBatch(s, prev, op) {
			usage.Work += option.Duration
			usage.Setup += setup + p.Setup(option.Machine, prev, op)
			longest[option.Machine] = op
		} else if extra := option.Duration - p.Option(s, prev).Duration; extra > 0 {
			usage.Work += extra
			longest[option.Machine] = op
		}
	}
	return usages
}

// SameBatch reports whether two operations run in one batch. The first may be None.
func (p *Problem) SameBatch(s *Schedule, a, b int32) bool {
	if a == None || s.Start[a] != s.Start[b] || s.End[a] != s.End[b] {
		return false
	}
	machine := p.Option(s, a).Machine
	return machine != None && p.Machines[machine].BatchCapacity > 0 && machine == p.Option(s, b).Machine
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
