package compile

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// WithPiecesLeft returns the instance as it is planned where there is no present instant. An operation of which
// nothing is reported but its pieces done cannot be said to run then: it waits like any other, with its whole setup
// and the durations for the pieces that are left. The given instance is not changed.
func WithPiecesLeft(instance *v1alpha1.Instance) *v1alpha1.Instance {
	result := instance
	for j := range instance.Jobs {
		job, copied := &instance.Jobs[j], false
		for o := range job.Operations {
			share, counted := shareOfPiecesLeft(job, job.Operations[o].Actual)
			if !counted {
				continue
			}
			if result == instance {
				result = new(*instance)
				result.Jobs = slices.Clone(instance.Jobs)
			}
			if !copied {
				result.Jobs[j].Operations, copied = slices.Clone(job.Operations), true
			}
			result.Jobs[j].Operations[o] = shortened(job.Operations[o], share)
		}
	}
	return result
}

// shareOfPiecesLeft reports false unless the actual counts pieces, says nothing else, and leaves some to do.
func shareOfPiecesLeft(job *v1alpha1.Job, actual *v1alpha1.Actual) (float64, bool) {
	if actual == nil || actual.DoneQuantity == nil {
		return 0, false
	}
	if actual.Started != nil || actual.Start != nil || actual.End != nil || actual.Remaining != nil ||
		actual.Machine != "" || actual.Mode != nil || actual.Resources != nil {
		return 0, false
	}
	done := *actual.DoneQuantity
	if done == 0 || job.Quantity == nil {
		return 1, done == 0
	}
	return (*job.Quantity - done) / *job.Quantity, 0 < done && done < *job.Quantity
}

func shortened(op v1alpha1.Operation, share float64) v1alpha1.Operation {
	op.Actual = nil
	if share == 1 {
		return op
	}
	op = *op.DeepCopy()
	// It has started, and so has taken its share from the stock.
	op.Consumes = nil
	round := new(input.Reading).Round
	for machine, duration := range op.Durations {
		op.Durations[machine] = round(duration * share)
	}
	for i := range op.Modes {
		op.Modes[i].Duration = round(op.Modes[i].Duration * share)
	}
	return op
}

// shareLeftToWait returns the share of an operation's pieces that Compile has left it, where WithPiecesLeft took the
// place of its actual.
func (c *compiler) shareLeftToWait(op int32) (share float64, waits bool) {
	if c.given == c.instance {
		return 0, false
	}
	j := c.p.Ops[op].Job
	job := &c.given.Jobs[j]
	return shareOfPiecesLeft(job, job.Operations[op-c.p.Jobs[j].First].Actual)
}

// keepBegunRoutes rules out the routes that lack a waiting operation of which some pieces are done.
func (c *compiler) keepBegunRoutes() {
	for op := range int32(len(c.p.Ops)) {
		if share, waits := c.shareLeftToWait(op); waits && share < 1 {
			c.closeRoutesWithout(op)
		}
	}
}

// WithPiecesAsPlanned is WithPiecesLeft for just those operations which a result has not planned by their pieces done:
// it was made without a present instant, or before pieces could be reported.
func WithPiecesAsPlanned(instance *v1alpha1.Instance, rows []v1alpha1.ScheduledOperation) *v1alpha1.Instance {
	result := WithPiecesLeft(instance)
	if result == instance {
		return instance
	}
	states := make(map[operationName]v1alpha1.OperationState, len(rows))
	for i := range rows {
		states[operationName{rows[i].Job, rows[i].Operation}] = rows[i].State
	}
	for j := range instance.Jobs {
		job := &instance.Jobs[j]
		for o, op := range job.Operations {
			share, counted := shareOfPiecesLeft(job, op.Actual)
			state := states[operationName{job.Name, cmp.Or(op.Name, "O"+strconv.Itoa(o+1))}]
			asReported := state == v1alpha1.StateRunning || state == v1alpha1.StateResumed
			if share == 1 {
				asReported = state != v1alpha1.StateAssumedDone && state != v1alpha1.StateAssumedRunning
			}
			if counted && asReported {
				result.Jobs[j].Operations[o] = op
			}
		}
	}
	return result
}
