package simplify

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// optionMapping links two problems with the same operations, at the same times, but with other options.
type optionMapping struct {
	simple *shop.Problem
	// sources holds the origin of each of the simple problem's options, by operation.
	sources  [][]source
	hasNeeds bool
}

// source is an option of the original problem, with some of its resources chosen.
type source struct {
	choice int32
	// resources has an entry for each of its needs, which is None for one that the search still has to meet.
	resources []int32
}

// restateOptions drops the needs that never bind, and turns into machines and durations what acts like them.
func (s *Shop) restateOptions() {
	p, features := s.Problem, s.Problem.Features()
	if !features.Has(shop.ResourceNeeds|shop.MachinelessModes|shop.OperationSetups) && !slices.ContainsFunc(p.Ops, hasModes) {
		return
	}
	m := newOptionMapping(p)
	m.dropAmpleNeeds()
	countsLoads := s.Goal.Involves(objective.TotalWorkload) || s.Goal.Involves(objective.MaxWorkload)
	if !countsLoads && m.resourcesActAsMachines() {
		m.makeMachines()
	}
	if !m.simple.Features().Has(shop.ResourceNeeds) {
		if !countsLoads && !s.Goal.Involves(objective.TotalSetupTime) {
			m.foldSetups()
		}
		// Only a maximum lag can make a longer mode of use.
		if !features.Has(shop.MaxLags | shop.Batches) {
			m.keepShortestModes()
		}
	}
	s.Problem, s.mappings = m.simple, append(s.mappings, m)
}

func hasModes(o shop.Operation) bool { return o.HasModes }

func newOptionMapping(p *shop.Problem) *optionMapping {
	m := &optionMapping{simple: editable(p), sources: make([][]source, len(p.Ops))}
	for op := range p.Ops {
		o := &p.Ops[op]
		m.hasNeeds = m.hasNeeds || o.Needs != nil
		m.sources[op] = make([]source, len(o.Options))
		for choice := range int32(len(o.Options)) {
			m.sources[op][choice] = source{choice, slices.Repeat([]int32{shop.None}, len(o.NeedsOf(choice)))}
		}
	}
	return m
}

// foldSetups adds each operation's setup to its durations.
func (m *optionMapping) foldSetups() {
	for op := range m.simple.Ops {
		if o := &m.simple.Ops[op]; o.Setup > 0 {
			o.Options = slices.Clone(o.Options)
			for i := range o.Options {
				o.Options[i].Duration += o.Setup
			}
			o.Setup = 0
		}
	}
}

// keepShortestModes leaves one option for each machine, in ascending order, in a problem without needs.
func (m *optionMapping) keepShortestModes() {
	for op := range m.simple.Ops {
		o := &m.simple.Ops[op]
		ranked := make([]int, len(o.Options))
		for i := range ranked {
			ranked[i] = i
		}
		slices.SortStableFunc(ranked, func(i, j int) int {
			return cmp.Or(cmp.Compare(o.Options[i].Machine, o.Options[j].Machine), cmp.Compare(o.Options[i].Duration, o.Options[j].Duration))
		})
		ranked = slices.CompactFunc(ranked, func(i, j int) bool { return o.Options[i].Machine == o.Options[j].Machine })
		options, sources := make([]shop.Option, len(ranked)), make([]source, len(ranked))
		for i, at := range ranked {
			options[i], sources[i] = o.Options[at], m.sources[op][at]
		}
		o.Options, m.sources[op] = options, sources
	}
}

func (m *optionMapping) restore(s *shop.Schedule) *shop.Schedule {
	restored := &shop.Schedule{Order: s.Order, Choice: make([]int32, len(s.Choice)), Start: s.Start, End: s.End}
	if m.hasNeeds {
		restored.Resources = make([][]int32, len(s.Choice))
	}
	for op, choice := range s.Choice {
		from := m.sources[op][choice]
		if restored.Choice[op] = from.choice; len(from.resources) == 0 {
			continue
		}
		resources := from.resources
		if slices.Contains(resources, shop.None) {
			resources = slices.Clone(resources)
			for _, chosen := range s.Resources[op] {
				resources[slices.Index(resources, shop.None)] = chosen
			}
		}
		restored.Resources[op] = resources
	}
	return restored
}

func (m *optionMapping) reduce(s *shop.Schedule) *shop.Schedule {
	reduced := &shop.Schedule{Order: s.ByStart(), Choice: make([]int32, len(s.Choice)), Start: slices.Clone(s.Start), End: slices.Clone(s.End)}
	features := m.simple.Features()
	if features.Has(shop.ResourceNeeds) {
		reduced.Resources = make([][]int32, len(s.Choice))
	}
	for op := range s.Choice {
		choice := m.closestOption(s, op)
		reduced.Choice[op] = int32(choice)
		for need, resource := range m.sources[op][choice].resources {
			if resource == shop.None {
				reduced.Resources[op] = append(reduced.Resources[op], s.Resources[op][need])
			}
		}
	}
	// A mode that was dropped has given way to a shorter one, so the times may be out of date.
	if !features.Has(shop.ResourceNeeds | shop.MaxLags | shop.Batches) {
		m.simple.Retime(reduced)
	}
	return reduced
}

// closestOption returns the simple option that stands for an operation's original one, or else one that took its place.
func (m *optionMapping) closestOption(s *shop.Schedule, op int) int {
	closest, mostAlike := 0, -1
	for i, from := range m.sources[op] {
		alike := 0
		if from.choice == s.Choice[op] {
			alike = 1 + len(from.resources)
		}
		for _, resource := range from.resources {
			if resource != shop.None && slices.Contains(s.Resources[op], resource) {
				alike++
			}
		}
		if alike > mostAlike {
			closest, mostAlike = i, alike
		}
	}
	return closest
}
