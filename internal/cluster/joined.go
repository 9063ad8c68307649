package cluster

import (
	"context"

	apierrors "k8s.io/apimachinery/pkg/api/errors"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/store"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

// addJoined adds the plans of cooperating seeds that no run holds: what the present round began from, and at the end
// the join of the last round, which is the stored schedule.
func (c *Client) addJoined(ctx context.Context, task *sweep.Task, merged *sweep.Sweep, status *v1alpha1.ScheduleProblemStatus) error {
	current, last := status.Sweep, status.LastSchedule
	finished := current.FinishedFor != ""
	if len(current.Joined) > 0 && (!finished || current.EndedBy != "") {
		data, err := store.Read(ctx, c.api.ConfigMap, current.Joined)
		if apierrors.IsNotFound(err) && !finished {
			// Another round has begun since the status was read, so the runs are newer still.
			return nil
		}
		if err != nil {
			return err
		}
		joined, err := store.Unpack(task, data)
		if err != nil {
			return err
		}
		merged.AddJoined(joined)
	}
	if !finished || last == nil || last.Sweep != current.ID {
		return nil
	}
	rows, err := store.ReadRows(ctx, c.api.ConfigMap, last.ConfigMaps)
	if err != nil {
		return err
	}
	joined, err := store.OutcomeOfRows(task, rows)
	if err != nil {
		return err
	}
	merged.AddJoined(joined)
	return nil
}
