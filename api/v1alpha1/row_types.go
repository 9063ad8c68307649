package v1alpha1

// Handover is a change of person within an operation.
type Handover struct {
	// At counts units from time 0.
	At float64 `json:"at"`

	// Need is an index into the row's resources.
	Need int32 `json:"need"`

	// Resource takes over.
	Resource string `json:"resource"`
}

// Changeover is when a machine is changed over, and by whom.
type Changeover struct {
	// Start counts units from time 0.
	Start float64 `json:"start"`

	// End counts units from time 0. It includes any pause.
	End float64 `json:"end"`

	// Resources name who or what meets each of the machine's changeoverNeeds.
	// +optional
	Resources []string `json:"resources,omitempty"`
}
