package shop

import (
	"slices"
	"strings"
)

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
	Materials
	Transfers
	MachineHolds
	Teardowns
	Handovers
	Routes
	StepLinks
	ForbiddenChangeovers
	AttendedChangeovers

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
	{Materials, "materials (consumes)"},
	{Transfers, "transfer batches (transfer)"},
	{MachineHolds, "held machines (holdsMachine, takesMachine)"},
	{Teardowns, "teardowns"},
	{Handovers, "handovers"},
	{Routes, "routes"},
	{StepLinks, "links between steps (after, parallel)"},
	{ForbiddenChangeovers, "forbidden changeovers"},
	{AttendedChangeovers, "changeovers with needs (changeoverNeeds)"},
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
	features := Replanning.when(p.Baseline != nil) | Materials.when(slices.Contains(p.ScarceMaterials(), true))
	used := make([]bool, len(p.Machines))
	needs := needFeatures{Problem: p}
	for j := range p.Jobs {
		job := &p.Jobs[j]
		features |= Assemblies.when(len(job.After) > 0) | Deadlines.when(job.Deadline.IsSet()) |
			Routes.when(len(job.Routes) > 1) | StepLinks.when(job.Parallel && job.First < job.Last)
		for op := job.First; op <= job.Last; op++ {
			o := &p.Ops[op]
			features |= Lags.when(p.Delay(op) > 0) | MaxLags.when(o.MaxLag.IsSet() && p.Followed(op)) |
				Pins.when(o.Pin != Unpinned) | OperationSetups.when(o.Setup > 0)
			if o.Rules != nil {
				features |= p.ruleFeatures(op)
			}
			for option := range o.Needs {
				features |= ResourceNeeds | needs.of(o.Needs[option], o.Options[option].Machine)
			}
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
		if !used[m] {
			continue
		}
		machine := &p.Machines[m]
		features |= Calendars.when(machine.Calendar != nil) | Changeovers.when(machine.Setups != nil) |
			Batches.when(machine.BatchCapacity > 0) | ForbiddenChangeovers.when(machine.Setups.ForbidsAny())
		if len(machine.ChangeoverNeeds) > 0 && machine.Setups.Longest() > 0 {
			features |= AttendedChangeovers | needs.of(machine.ChangeoverNeeds, int32(m))
		}
	}
	return features
}

func (p *Problem) ruleFeatures(op int32) Features {
	o := &p.Ops[op]
	features := StepLinks.when(len(o.After()) > 0)
	for link := range p.LinksFrom(op) {
		features |= Transfers.when(p.TransferSize(link.From, link.To) > 0)
	}
	if !slices.ContainsFunc(o.Options, func(option Option) bool { return option.Machine != None }) {
		return features
	}
	holds := o.HoldsMachine() != HoldNone && p.Followed(op) || o.TakesMachine() && p.Preceded(op)
	return features | MachineHolds.when(holds) | Teardowns.when(o.Teardown() > 0)
}

// needFeatures finds the features that come with needs, and reads each skill's people once.
type needFeatures struct {
	*Problem
	skillHasCalendar map[string]bool
}

func (f *needFeatures) of(needs []Need, machine int32) Features {
	calendars, handovers := false, false
	for i := range needs {
		calendars = calendars || f.hasCalendar(&needs[i])
		handovers = handovers || needs[i].Handover && len(needs[i].Candidates) > 1
	}
	// Where nothing ever pauses, nobody can take over.
	return Calendars.when(calendars) | Handovers.when(handovers && (calendars || f.CalendarOf(machine) != nil))
}

func (f *needFeatures) hasCalendar(need *Need) bool {
	const few = 8
	varies := func(r int32) bool { return f.Resources[r].Calendar != nil || f.Resources[r].Profile != nil }
	if len(need.Candidates) <= few || need.Skill == "" {
		return slices.ContainsFunc(need.Candidates, varies)
	}
	has, known := f.skillHasCalendar[need.Skill]
	if !known {
		if f.skillHasCalendar == nil {
			f.skillHasCalendar = map[string]bool{}
		}
		has = slices.ContainsFunc(need.Candidates, varies)
		f.skillHasCalendar[need.Skill] = has
	}
	return has
}
