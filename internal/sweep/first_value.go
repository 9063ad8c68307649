package sweep

import (
	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// FirstValue returns the first objective of a status's schedule, or nil if it has none.
func FirstValue(status *v1alpha1.ScheduleProblemStatus) *float64 {
	if status.Objectives == nil || len(status.Minimised) == 0 {
		return nil
	}
	for o := range objective.Count {
		if o.String() == string(status.Minimised[0]) {
			return *objectiveFields(status.Objectives)[o]
		}
	}
	return nil
}
