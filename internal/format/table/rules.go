package table

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/mapping"
)

// This file reads the columns for routes, transfer batches, holds, teardown and handovers.

// buildRoutes lists a job's routes, where it has a choice. Work that is done rules out the routes that lack it.
func (b *builder) buildRoutes(job *v1alpha1.Job, draft *draftJob) error {
	const mostRoutes = 32 // as in the API
	column := b.operationsTable().Column(mapping.Route)
	if column == nil {
		return nil
	}
	var routes []string
	for _, op := range draft.operations {
		routes = append(routes, mapping.SplitNames(op.strand)...)
	}
	routes = slices.Compact(slices.Sorted(slices.Values(routes)))
	if len(routes) > mostRoutes {
		return draft.table.Errorf(draft.row, "job %s has %d routes, and the limit is %d; %s leaves the column out",
			input.Quote(job.Name), len(routes), mostRoutes, column.Flag(mapping.Ignore))
	}
	routes = slices.DeleteFunc(routes, func(route string) bool { return !isStillOpen(draft, route) })
	reason := "work is done on another route"
	if chosen := draft.chosenRoute; chosen.Column != nil && len(routes) > 0 {
		key := mapping.JoinKey(chosen.Text())
		at := slices.IndexFunc(routes, func(route string) bool { return mapping.JoinKey(route) == key })
		if at < 0 {
			return chosen.Errorf("job %s has no route %s, only %s", input.Quote(job.Name), input.Quote(chosen.Text()),
				input.List(routes))
		}
		routes, reason = routes[at:at+1], "the order takes another route"
	}
	draft.openRoutes = routes
	var kept []v1alpha1.Operation
	var planned []*draftOperation
	for o, op := range draft.planned {
		listed := mapping.SplitNames(op.strand)
		own := slices.DeleteFunc(slices.Clone(listed),
			func(route string) bool { return !slices.Contains(routes, route) })
		if listed != nil && len(own) == 0 && len(routes) > 0 {
			b.leaveOut(draft.planned[o:o+1], reason)
			for _, index := range op.rows {
				b.rows[index].planned = b.rows[index].planned && draft.route != nil
			}
			continue
		}
		if len(routes) > 1 {
			job.Operations[o].Routes = own
		}
		kept, planned = append(kept, job.Operations[o]), append(planned, op)
	}
	job.Operations, draft.planned = kept, planned
	if len(routes) > 1 {
		job.Routes = routes
	}
	return nil
}

// isStillOpen reports whether a route has every step that is done, and is not cancelled as a whole.
func isStillOpen(job *draftJob, route string) bool {
	hasWork := false
	for _, op := range job.operations {
		listed := mapping.SplitNames(op.strand)
		isOwn := slices.Contains(listed, route)
		if op.isDone && listed != nil && !isOwn {
			return false
		}
		hasWork = hasWork || isOwn && (op.isDone || op.options != nil)
	}
	return hasWork
}

// buildTransfer reads a transfer batch in pieces or as a share of the lot, or an overlap, which is the other share.
func (b *builder) buildTransfer(built *v1alpha1.Operation, op *draftOperation, p place, lot *float64) error {
	if p.Column == nil {
		return nil
	}
	pieces, err := b.amount(p)
	switch {
	case err != nil || pieces == 0:
		return err
	case lot == nil:
		return p.Errorf("the lot moves on in parts, but the job has no quantity: name its column with %s, or give %s",
			b.SpellWith(input.ColumnOption, "quantity=HEADER"), p.Flag(mapping.Ignore))
	case p.Role == mapping.Overlap || p.TitledAsShare() || strings.Contains(p.Text(), "%"):
		share, err := b.percentage(p)
		if err != nil || share > 1 {
			return cmp.Or(err, p.Errorf("%s is more than the whole lot", input.Quote(p.Text())))
		}
		if p.Role == mapping.Overlap {
			share = 1 - share
		}
		const noise = 1e-9
		pieces = max(1, math.Ceil(float64(share**lot)-noise))
	}
	if pieces < *lot && !b.mayGoIntoOven(op) {
		built.Transfer = new(b.Round(pieces))
	}
	return nil
}

func (b *builder) mayGoIntoOven(op *draftOperation) bool {
	return slices.ContainsFunc(op.options, func(option draftOption) bool {
		return slices.ContainsFunc(b.machines.members(option.name), func(machine string) bool {
			spec := b.machines.specs[machine]
			return spec != nil && spec.batchCapacity.Column != nil && spec.batchCapacity.Text() != "0"
		})
	})
}

// sharedTeardown is what all of an operation's alternatives take. An oven or a step outside has none but in its
// duration.
func (b *builder) sharedTeardown(op *draftOperation) float64 {
	byTeardown := func(x, y draftOption) int { return cmp.Compare(x.teardown, y.teardown) }
	least := slices.MinFunc(op.options, byTeardown).teardown
	if least == 0 || op.offers("") || b.mayGoIntoOven(op) {
		return 0
	}
	return least
}

func buildHolds(built *v1alpha1.Operation, op *draftOperation) error {
	holds, holdsOK := mapping.ParseHold(mapping.HoldsMachine, op.holds.Text())
	takes, takesOK := mapping.ParseHold(mapping.TakesMachine, op.takes.Text())
	switch {
	case !holdsOK:
		return op.holds.Errorf("%s is none of no, until next start and until next end", input.Quote(op.holds.Text()))
	case !takesOK:
		return op.takes.Errorf("%s is neither no nor at previous start", input.Quote(op.takes.Text()))
	}
	built.HoldsMachine, built.TakesMachine = v1alpha1.MachineHold(holds), v1alpha1.MachineTake(takes)
	_, err := flag(op.handover)
	return err
}

// withHandovers lets others take over the needs that name a skill.
func withHandovers(needs needList) needList {
	needs = slices.Clone(needs)
	for i := range needs {
		needs[i].Handover = needs[i].Skill != ""
	}
	return needs
}
