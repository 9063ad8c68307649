package v1alpha1

// Of returns an objective's value, or nil where there is none.
func (v *ObjectiveValues) Of(objective Objective) *float64 {
	if field := v.field(objective); field != nil {
		return *field
	}
	return nil
}

// Set records an objective's value. It ignores an unknown objective.
func (v *ObjectiveValues) Set(objective Objective, value float64) {
	if field := v.field(objective); field != nil {
		*field = &value
	}
}

func (v *ObjectiveValues) field(objective Objective) **float64 {
	switch objective {
	case ObjectiveMakespan:
		return &v.Makespan
	case ObjectiveWeightedTardiness:
		return &v.WeightedTardiness
	case ObjectiveTotalFlowTime:
		return &v.TotalFlowTime
	case ObjectiveTotalSetupTime:
		return &v.TotalSetupTime
	case ObjectiveTotalWorkload:
		return &v.TotalWorkload
	case ObjectiveMaxWorkload:
		return &v.MaxWorkload
	case ObjectiveLateJobs:
		return &v.LateJobs
	case ObjectiveMaxTardiness:
		return &v.MaxTardiness
	case ObjectiveWeightedFlowTime:
		return &v.WeightedFlowTime
	}
	return nil
}
