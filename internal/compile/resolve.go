package compile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format"
	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// Input is all that a sweep is made from.
type Input struct {
	Spec v1alpha1.ScheduleProblemSpec
	// File is the ConfigMap entry that the spec's instance names, gzipped or not.
	File []byte
	// Earlier is the plan to stay close to where the spec asks for replanning.
	Earlier []v1alpha1.ScheduledOperation
	// Machines are those of the earlier plan's status.replan.
	Machines []v1alpha1.MachineState
	// EarlierMadeAt is the earlier plan's status.madeAt, or zero.
	EarlierMadeAt time.Time
	// Zone is the status.timeZone of the result that is verified, fetched or continued.
	Zone *v1alpha1.ZoneOffsets
	// StartFrom is a plan at which the search begins, and KeepsOrder puts the order of Earlier in place of a search.
	// A cluster has neither.
	StartFrom  []v1alpha1.ScheduledOperation
	KeepsOrder bool
	// OnTrust is Replan.OnTrust.
	OnTrust bool
	// Accepted marks a table that has been planned before, perhaps by a version that asked fewer questions.
	Accepted bool
}

// Limits caps the size of an instance. A zero field leaves the readers' own limit.
type Limits struct {
	MaxOperations int
	// MaxBytes bounds an instance's text or file after decompression.
	MaxBytes int64
}

// Resolve returns the input's instance with its jobs spelled out, and the reader's notes on a text or file.
func (in Input) Resolve(limits Limits) (*v1alpha1.Instance, []string, error) {
	spec, notes, err := in.ResolveSpec(limits)
	if err != nil {
		return nil, nil, err
	}
	return &spec.Instance, notes, nil
}

// ResolveSpec is Resolve for the whole spec, which takes from a workbook's settings what it does not say itself.
func (in Input) ResolveSpec(limits Limits) (*v1alpha1.ScheduleProblemSpec, []string, error) {
	spec, outer := in.Spec, in.Spec.Instance
	var data []byte
	var place string
	switch ref := outer.ConfigMapKeyRef; {
	case len(outer.Jobs) > 0 && outer.Text == "" && ref == nil:
		return &spec, nil, limits.check(&outer)
	case len(outer.Jobs) == 0 && outer.Text != "" && ref == nil:
		data, place = []byte(outer.Text), "spec.instance.text"
	case len(outer.Jobs) == 0 && outer.Text == "" && ref != nil:
		data, place = in.File, fmt.Sprintf("key %q of ConfigMap %q", ref.Key, ref.Name)
	default:
		return nil, nil, errors.New("spec.instance: give exactly one of jobs, text and configMapKeyRef")
	}

	options := format.Options{
		Naming: input.AsFields, Mapping: outer.Mapping,
		Limits: format.Limits{Bytes: limits.MaxBytes, Operations: limits.MaxOperations},
	}
	if outer.Clock != nil {
		options.Clock = *outer.Clock
	}
	read := format.Read
	if in.Accepted {
		read = format.ReadUnasked
	}
	document, err := read(data, options)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", place, err)
	}
	inner := &document.Problem.Spec.Instance
	if len(inner.Jobs) == 0 || inner.Text != "" || inner.ConfigMapKeyRef != nil {
		return nil, nil, fmt.Errorf("%s: a manifest there must spell out its jobs", place)
	}
	if document.Inspection != nil && inner.Clock != nil {
		outer.Clock = nil // the table has taken it in, and knows the unit of its numbers
	}
	overlay(inner, &outer)
	spec.Instance = *inner
	if settings := &document.Problem.Spec; document.Inspection != nil {
		if len(spec.Objectives) == 0 {
			spec.Objectives, spec.Lexicographic = settings.Objectives, spec.Lexicographic || settings.Lexicographic
		}
		spec.JustInTime = spec.JustInTime || settings.JustInTime
	}
	return &spec, document.Notes, nil
}

func (l Limits) check(instance *v1alpha1.Instance) error {
	operations := 0
	for i := range instance.Jobs {
		operations += len(instance.Jobs[i].Operations)
	}
	if l.MaxOperations > 0 && operations > l.MaxOperations {
		return fmt.Errorf("spec.instance.jobs: %w: %d operations, and the limit is %d", format.ErrTooLarge, operations, l.MaxOperations)
	}
	return nil
}

// overlay adds what a manifest says of the shop to the instance that it refers to. Where both speak, the manifest wins.
func overlay(inner, outer *v1alpha1.Instance) {
	if outer.Clock != nil {
		inner.Clock = outer.Clock
	}
	inner.Shifts = either(outer.Shifts, inner.Shifts)
	inner.ShiftPatterns = either(outer.ShiftPatterns, inner.ShiftPatterns)
	inner.Holidays = either(outer.Holidays, inner.Holidays)
	inner.Resources = overlayResources(inner.Resources, outer.Resources)
	inner.Materials = overlayMaterials(inner.Materials, outer.Materials)
	if len(outer.Machines) == 0 {
		return
	}

	// The manifest's machines come first, so that an error's index points into the manifest.
	machines := slices.Clone(outer.Machines)
	listed := make(map[string]int, len(machines))
	for i := range machines {
		listed[machines[i].Name] = i
	}
	for _, read := range inner.Machines {
		i, ok := listed[read.Name]
		if !ok {
			machines = append(machines, read)
			continue
		}
		m := &machines[i]
		m.AvailableFrom = cmp.Or(m.AvailableFrom, read.AvailableFrom)
		m.InitialFamily = cmp.Or(m.InitialFamily, read.InitialFamily)
		m.Downtime = either(m.Downtime, read.Downtime)
		m.WeeklyDowntime = either(m.WeeklyDowntime, read.WeeklyDowntime)
		m.Shifts = either(m.Shifts, read.Shifts)
		m.Holidays = either(m.Holidays, read.Holidays)
		m.Setups = either(m.Setups, read.Setups)
		m.Overtime = either(m.Overtime, read.Overtime)
		m.BatchCapacity = cmp.Or(m.BatchCapacity, read.BatchCapacity)
		m.ChangeoverNeeds = either(m.ChangeoverNeeds, read.ChangeoverNeeds)
	}
	inner.Machines = machines
}

func overlayResources(inner, outer []v1alpha1.Resource) []v1alpha1.Resource {
	resources := slices.Clone(outer)
	listed := make(map[string]int, len(resources))
	for i := range resources {
		listed[resources[i].Name] = i
	}
	for _, read := range inner {
		i, ok := listed[read.Name]
		if !ok {
			resources = append(resources, read)
			continue
		}
		r := &resources[i]
		r.Kind = cmp.Or(r.Kind, read.Kind)
		r.Capacity = cmp.Or(r.Capacity, read.Capacity)
		r.AvailableFrom = cmp.Or(r.AvailableFrom, read.AvailableFrom)
		r.Skills = either(r.Skills, read.Skills)
		r.Downtime = either(r.Downtime, read.Downtime)
		r.WeeklyDowntime = either(r.WeeklyDowntime, read.WeeklyDowntime)
		r.Shifts = either(r.Shifts, read.Shifts)
		r.Holidays = either(r.Holidays, read.Holidays)
		r.Overtime = either(r.Overtime, read.Overtime)
	}
	return resources
}

func overlayMaterials(inner, outer []v1alpha1.Material) []v1alpha1.Material {
	materials := slices.Clone(outer)
	listed := make(map[string]int, len(materials))
	for i := range materials {
		listed[materials[i].Name] = i
	}
	for _, read := range inner {
		i, ok := listed[read.Name]
		if !ok {
			materials = append(materials, read)
			continue
		}
		m := &materials[i]
		m.Stock = cmp.Or(m.Stock, read.Stock)
		m.LeadTime = cmp.Or(m.LeadTime, read.LeadTime)
		m.Receipts = either(m.Receipts, read.Receipts)
	}
	return materials
}

func either[T any](preferred, other []T) []T {
	if len(preferred) > 0 {
		return preferred
	}
	return other
}
