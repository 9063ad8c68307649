package store

import (
	"context"
	"fmt"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

// ReadInput reads what EncodeInput wrote from the named ConfigMaps.
func ReadInput(ctx context.Context, source Source, names []string) (compile.Input, error) {
	data, err := Read(ctx, source, names)
	if err != nil {
		return compile.Input{}, err
	}
	return DecodeInput(data)
}

// OutcomeOfRows verifies stored rows against a task, and returns them as a checkpoint of it. It stands in
// for runs that are gone.
func OutcomeOfRows(task *sweep.Task, rows []v1alpha1.ScheduledOperation) (*search.Outcome, error) {
	s, err := task.Schedule(rows)
	if err != nil {
		return nil, fmt.Errorf("the stored schedule: %w", err)
	}
	keepOrder(task.Problem, s, rows)
	point := search.Point{Schedules: []*shop.Schedule{s}}
	point.Values, point.Moved = objective.Measure(task.Problem, s), task.Problem.Moved(s)
	return &search.Outcome{Points: []search.Point{point}, Reason: search.Interrupted}, nil
}

// keepOrder lists operations that start together as the rows do, so that the schedule gives these very rows again.
func keepOrder(p *shop.Problem, s *shop.Schedule, rows []v1alpha1.ScheduledOperation) {
	type name struct{ job, operation string }
	position := make(map[name]int, len(rows))
	for i := range rows {
		position[name{rows[i].Job, rows[i].Operation}] = i
	}
	for op := range p.Ops {
		if i, listed := position[name{p.Jobs[p.Ops[op].Job].Name, p.Ops[op].Name}]; listed {
			s.Order[i] = int32(op)
		}
	}
}
