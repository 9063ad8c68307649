package shop

import "strings"

// Features is a set of rules beyond the flexible job shop with releases. A search lists those that it supports, and is
// given no problem with another.
type Features uint32

// The features.
const (
	Calendars Features = 1 << iota
	Changeovers
	Assemblies
	Lags
	Pins
	Replanning
	OperationSetups
	MachinelessModes
	ResourceNeeds
	Batches
	MaxLags
	Deadlines

	// AllFeatures is for a search that places operations by the general rules.
	AllFeatures Features = 1<<iota - 1
)

var featureNames = []struct {
	feature Features
	name    string
}{
	{Calendars, "shifts or downtime"},
	{Changeovers, "changeovers"},
	{Assemblies, "assemblies (after)"},
	{Lags, "lags"},
	{Pins, "pinned starts"},
	{Replanning, "replanning"},
	{OperationSetups, "operations' setups (setup)"},
	{MachinelessModes, "modes without a machine"},
	{ResourceNeeds, "workers and tools (needs)"},
	{Batches, "batches (batchCapacity)"},
	{MaxLags, "maximum waits (maxLag)"},
	{Deadlines, "deadlines"},
}

// Has reports whether the set holds any of the others.
func (f Features) Has(others Features) bool { return f&others != 0 }

// Within reports whether all of the set is supported.
func (f Features) Within(supported Features) bool { return f&^supported == 0 }

// String lists the features for a message.
func (f Features) String() string {
	var names []string
	for _, named := range featureNames {
		if f.Has(named.feature) {
			names = append(names, named.name)
		}
	}
	return strings.Join(names, ", ")
}

func (f Features) when(holds bool) Features {
	if holds {
		return f
	}
	return 0
}

// Features returns the rules that have an effect on the problem. It reads every operation.
func (p *Problem) Features() Features {
	features := Replanning.when(p.Baseline != nil)
	used := make([]bool, len(p.Machines))
	for j := range p.Jobs {
		job := &p.Jobs[j]
		features |= Assemblies.when(len(job.After) > 0) | Deadlines.when(job.Deadline.IsSet())
		for op := job.First; op <= job.Last; op++ {
			o := &p.Ops[op]
			followed := op < job.Last || len(job.Before) > 0
			features |= Lags.when(p.Delay(op) > 0) | MaxLags.when(followed && o.MaxLag.IsSet()) |
				Pins.when(o.Pin != Unpinned) | OperationSetups.when(o.Setup > 0) | ResourceNeeds.when(o.Needs != nil)
			for _, option := range o.Options {
				if option.Machine == None {
					features |= MachinelessModes
				} else {
					used[option.Machine] = true
				}
			}
		}
	}
	for m := range p.Machines {
		if machine := &p.Machines[m]; used[m] {
			features |= Calendars.when(machine.Calendar != nil) | Changeovers.when(machine.Setups != nil) | Batches.when(machine.BatchCapacity > 0)
		}
	}
	return features
}
