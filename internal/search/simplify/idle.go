package simplify

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// withoutIdleRules drops the rules that no schedule can feel. Schedules and their values stay as they are.
func withoutIdleRules(p *shop.Problem) *shop.Problem {
	features := p.Features()
	if !features.Has(shop.Changeovers | shop.Batches | shop.Deadlines | shop.MaxLags | shop.Calendars) {
		return p
	}
	q := editable(p)
	dropIdleChangeovers(q)
	dropIdleBatches(q)
	if !features.Has(shop.Pins | shop.Replanning | shop.ResourceNeeds) {
		dropDistantLimits(q)
	}
	if q.Features() == features {
		return p
	}
	return q
}

// dropIdleChangeovers drops the tables in which no changeover lies between families that the machine can meet.
func dropIdleChangeovers(p *shop.Problem) {
	met := make([][]bool, len(p.Machines))
	for m := range p.Machines {
		if p.Machines[m].Setups != nil {
			met[m] = make([]bool, len(p.Families))
		}
	}
	for op := range p.Ops {
		o := &p.Ops[op]
		for _, option := range o.Options {
			if option.Machine != shop.None && o.Family != shop.None && met[option.Machine] != nil {
				met[option.Machine][o.Family] = true
			}
		}
	}
	for m := range p.Machines {
		machine, felt := &p.Machines[m], false
		for c := range machine.Setups.All() {
			if felt = met[m][c.To] && (met[m][c.From] || c.From == machine.InitialFamily); felt {
				break
			}
		}
		if !felt {
			machine.Setups = nil
		}
	}
}

// dropIdleBatches makes an ordinary machine of one that holds no two of its operations.
func dropIdleBatches(p *shop.Problem) {
	type group struct{ machine, family int32 }
	smallest, shared := map[group]int64{}, make([]bool, len(p.Machines))
	for op := range p.Ops {
		o := &p.Ops[op]
		for _, option := range o.Options {
			if option.Machine == shop.None || p.Machines[option.Machine].BatchCapacity == 0 {
				continue
			}
			key, capacity := group{option.Machine, o.Family}, p.Machines[option.Machine].BatchCapacity
			other, seen := smallest[key]
			// Operations that take no time count as one batch whenever they meet.
			if seen && other+o.Size <= capacity || o.Size > capacity || o.Started || option.Duration == 0 {
				shared[option.Machine] = true
			}
			if !seen || o.Size < other {
				smallest[key] = o.Size
			}
		}
	}
	for m := range p.Machines {
		if !shared[m] {
			p.Machines[m].BatchCapacity = 0
		}
	}
}

// dropDistantLimits drops the pauses, deadlines and maximum lags that lie beyond every schedule without needless idle time.
func dropDistantLimits(p *shop.Problem) {
	horizon := serialLength(p)
	pauses := func(m shop.Machine) bool {
		first := m.Calendar.Stretch(0)
		return first.Start > 0 || first.End <= horizon
	}
	if slices.ContainsFunc(p.Machines, pauses) {
		return
	}
	for m := range p.Machines {
		p.Machines[m].Calendar = nil
	}
	for j := range p.Jobs {
		if job := &p.Jobs[j]; job.Deadline.Time() >= horizon {
			job.Deadline = shop.Limit{}
		}
	}
	for op := range p.Ops {
		if o := &p.Ops[op]; o.MaxLag.Time() >= horizon {
			o.MaxLag = shop.Limit{}
		}
	}
}

// serialLength returns the time that all operations take one after the other, at their slowest and without pauses.
func serialLength(p *shop.Problem) shop.Time {
	var release, changeover, length shop.Time
	for m := range p.Machines {
		for c := range p.Machines[m].Setups.All() {
			changeover = max(changeover, c.Duration)
		}
	}
	for op := range p.Ops {
		o := &p.Ops[op]
		var longest shop.Time
		for _, option := range o.Options {
			longest = max(longest, option.Duration)
		}
		release, length = max(release, o.Earliest), min(shop.Never, length+changeover+o.Setup+longest+p.Delay(int32(op)))
	}
	return release + length
}
