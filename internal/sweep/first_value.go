package sweep

import (
	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// FirstValue returns the first objective of a status's schedule, or nil if it has none.
func FirstValue(status *v1alpha1.ScheduleProblemStatus) *float64 {
	if status.Objectives == nil || len(status.Minimised) == 0 {
		return nil
	}
	return status.Objectives.Of(status.Minimised[0])
}
