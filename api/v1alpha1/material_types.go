package v1alpha1

// Material is something in stock: parts, or room such as floor space that a later step gives back.
type Material struct {
	// Name is how operations refer to the material.
	// +kubebuilder:validation:MinLength=1
	Name string `json:"name"`

	// Stock is the amount on hand now. Work that has started has already taken its share.
	// +kubebuilder:validation:Minimum=0
	// +optional
	Stock float64 `json:"stock,omitempty"`

	// Receipts are the deliveries that are not yet in stock.
	// +optional
	Receipts []Receipt `json:"receipts,omitempty"`

	// LeadTime is the time from now after which any amount can be had. Without it nothing more can be bought.
	// +kubebuilder:validation:Minimum=0
	// +optional
	LeadTime *float64 `json:"leadTime,omitempty"`
}

// Receipt is a delivery of a material.
type Receipt struct {
	// At is a number, or with a clock a date.
	// +kubebuilder:validation:Schemaless
	// +kubebuilder:pruning:PreserveUnknownFields
	At Instant `json:"at"`

	// Amount is how much arrives.
	// +kubebuilder:validation:Minimum=0
	Amount float64 `json:"amount"`
}

// MaterialAmount is what an operation takes or gives of one material, for the whole lot.
type MaterialAmount struct {
	// Material is one of the instance's materials.
	// +kubebuilder:validation:MinLength=1
	Material string `json:"material"`

	// Amount is in the unit of the material's stock.
	// +kubebuilder:validation:Minimum=0
	Amount float64 `json:"amount"`
}
