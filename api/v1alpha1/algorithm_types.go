package v1alpha1

// AlgorithmName selects a search algorithm.
// +kubebuilder:validation:Enum=memetic;genace;ega;moga;cga;hga;dispatch
type AlgorithmName string

// The algorithms.
const (
	AlgorithmMemetic  AlgorithmName = "memetic"
	AlgorithmGENACE   AlgorithmName = "genace"
	AlgorithmEGA      AlgorithmName = "ega"
	AlgorithmMOGA     AlgorithmName = "moga"
	AlgorithmCGA      AlgorithmName = "cga"
	AlgorithmHGA      AlgorithmName = "hga"
	AlgorithmDispatch AlgorithmName = "dispatch"
)

// Algorithm selects the search and sets its parameters.
type Algorithm struct {
	// Name is the algorithm. The default, memetic, gives the best schedules.
	// +kubebuilder:default=memetic
	// +optional
	Name AlgorithmName `json:"name,omitempty"`

	// Memetic holds the parameters of memetic.
	// +optional
	Memetic *MemeticParameters `json:"memetic,omitempty"`
}

// MemeticParameters tune the default algorithm. Each default follows from the instance's size and the budget.
type MemeticParameters struct {
	// Population is the number of schedules that survive each generation.
	// +kubebuilder:validation:Minimum=2
	// +kubebuilder:validation:Maximum=200
	// +optional
	Population int32 `json:"population,omitempty"`

	// TabuMoves is the number of tabu search moves that improve each child.
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=10000000
	// +optional
	TabuMoves int32 `json:"tabuMoves,omitempty"`
}
