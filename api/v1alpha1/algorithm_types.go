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
// +kubebuilder:validation:XValidation:rule="!has(self.memetic) || self.name == 'memetic'",message="memetic holds parameters of another algorithm than name selects"
// +kubebuilder:validation:XValidation:rule="!has(self.genace) || self.name == 'genace'",message="genace holds parameters of another algorithm than name selects"
// +kubebuilder:validation:XValidation:rule="!has(self.ega) || self.name == 'ega'",message="ega holds parameters of another algorithm than name selects"
// +kubebuilder:validation:XValidation:rule="!has(self.moga) || self.name == 'moga'",message="moga holds parameters of another algorithm than name selects"
// +kubebuilder:validation:XValidation:rule="!has(self.cga) || self.name == 'cga'",message="cga holds parameters of another algorithm than name selects"
// +kubebuilder:validation:XValidation:rule="!has(self.hga) || self.name == 'hga'",message="hga holds parameters of another algorithm than name selects"
// +kubebuilder:validation:XValidation:rule="!has(self.dispatch) || self.name == 'dispatch'",message="dispatch holds parameters of another algorithm than name selects"
type Algorithm struct {
	// Name is the algorithm. The default, memetic, gives the best schedules.
	// +kubebuilder:default=memetic
	// +optional
	Name AlgorithmName `json:"name,omitempty"`

	// Memetic holds the parameters of memetic.
	// +optional
	Memetic *MemeticParameters `json:"memetic,omitempty"`

	// GENACE holds the parameters of genace.
	// +optional
	GENACE *GENACEParameters `json:"genace,omitempty"`

	// EGA holds the parameters of ega.
	// +optional
	EGA *EGAParameters `json:"ega,omitempty"`

	// MOGA holds the parameters of moga.
	// +optional
	MOGA *MOGAParameters `json:"moga,omitempty"`

	// CGA holds the parameters of cga.
	// +optional
	CGA *CGAParameters `json:"cga,omitempty"`

	// HGA holds the parameters of hga.
	// +optional
	HGA *HGAParameters `json:"hga,omitempty"`

	// Dispatch holds the parameters of dispatch.
	// +optional
	Dispatch *DispatchParameters `json:"dispatch,omitempty"`
}

// MemeticParameters tune the default algorithm. Each default follows from the instance's size and the budget.
type MemeticParameters struct {
	// Population is the number of schedules that survive each generation.
	// +kubebuilder:validation:Minimum=2
	// +kubebuilder:validation:Maximum=200
	// +optional
	Population int32 `json:"population,omitempty"`

	// TabuMoves is the most moves of local search for each offspring, whether tabu search or annealing makes them.
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=10000000
	// +optional
	TabuMoves int32 `json:"tabuMoves,omitempty"`
}

// GENACEParameters tune the cultural algorithm of Ho and Tay (2004). The defaults are the paper's.
type GENACEParameters struct {
	// Population is the number of chromosomes. The default is 100. A large shop gets fewer.
	// +kubebuilder:validation:Minimum=2
	// +kubebuilder:validation:Maximum=10000
	// +optional
	Population *int32 `json:"population,omitempty"`

	// Crossover is the probability that a pair of parents is crossed. The default is 0.75.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1
	// +optional
	Crossover *float64 `json:"crossover,omitempty"`

	// Mutation is the probability that a chromosome mutates. The default is 0.3.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1
	// +optional
	Mutation *float64 `json:"mutation,omitempty"`

	// LearningInterval is the number of generations between two updates of the belief spaces. The default is 5.
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=1000000
	// +optional
	LearningInterval *int32 `json:"learningInterval,omitempty"`

	// Bootstrap is the share of the first population that dispatching rules make. The default is 0.5.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1
	// +optional
	Bootstrap *float64 `json:"bootstrap,omitempty"`

	// OperationBeliefs has mutation choose among the machines of good chromosomes. The default is true.
	// +optional
	OperationBeliefs *bool `json:"operationBeliefs,omitempty"`

	// ChromosomeBeliefs keeps good chromosomes and copies them into each generation. The default is true.
	// +optional
	ChromosomeBeliefs *bool `json:"chromosomeBeliefs,omitempty"`

	// InnerCuts keeps a string's first and last gene out of the exchange of machines and the inversion of jobs.
	// The default is true.
	// +optional
	InnerCuts *bool `json:"innerCuts,omitempty"`
}

// EGAParameters tune the algorithm of Zhang, Gao and Shi (2011). The defaults are the paper's.
// +kubebuilder:validation:XValidation:rule="(has(self.globalSelection) ? double(self.globalSelection) : 0.6) + (has(self.localSelection) ? double(self.localSelection) : 0.3) <= 1.0",message="globalSelection and localSelection must not add up to more than 1"
type EGAParameters struct {
	// Population is the number of chromosomes. The default is 300. A large shop gets fewer.
	// +kubebuilder:validation:Minimum=2
	// +kubebuilder:validation:Maximum=10000
	// +optional
	Population *int32 `json:"population,omitempty"`

	// Crossover is the probability that a pair of parents is crossed. The default is 0.7.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1
	// +optional
	Crossover *float64 `json:"crossover,omitempty"`

	// Mutation is the probability that a gene mutates. The default is 0.01.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1
	// +optional
	Mutation *float64 `json:"mutation,omitempty"`

	// GlobalSelection is the share of the first population that balances machines over all jobs. The default is 0.6.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1
	// +optional
	GlobalSelection *float64 `json:"globalSelection,omitempty"`

	// LocalSelection is the share that balances them within each job; the rest is random. The default is 0.3.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1
	// +optional
	LocalSelection *float64 `json:"localSelection,omitempty"`
}

// MOGAParameters tune the multi-objective algorithm of Hsieh and others (2016). The defaults are the paper's, but
// for sortedPriorities.
type MOGAParameters struct {
	// Population is the number of chromosomes. The default is 1000. A large shop gets fewer.
	// +kubebuilder:validation:Minimum=2
	// +kubebuilder:validation:Maximum=10000
	// +optional
	Population *int32 `json:"population,omitempty"`

	// Crossover is the share of the population that is crossed in a generation. The default is 0.95.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1
	// +optional
	Crossover *float64 `json:"crossover,omitempty"`

	// Mutation is the share of the population that mutates in a generation. The default is 0.05.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1
	// +optional
	Mutation *float64 `json:"mutation,omitempty"`

	// Solutions ends a run once it holds this many distinct non-dominated schedules. The default is 10000
	// where stop sets no time or iteration limit, and otherwise none.
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=1000000
	// +optional
	Solutions *int32 `json:"solutions,omitempty"`

	// Normalization spaces the priorities of each chromosome evenly. The default is true.
	// +optional
	Normalization *bool `json:"normalization,omitempty"`

	// SortedPriorities makes the priorities fall along each job. The default is true; the paper's text has false.
	// +optional
	SortedPriorities *bool `json:"sortedPriorities,omitempty"`

	// DiverseMachines favours, among chromosomes of equal values, those with other machines than the rest. The default
	// is true.
	// +optional
	DiverseMachines *bool `json:"diverseMachines,omitempty"`
}

// CGAParameters tune the cultural algorithm of Wang and Li (2011). The defaults are the paper's.
type CGAParameters struct {
	// Population is the number of chromosomes. The default is 20. A large shop gets fewer.
	// +kubebuilder:validation:Minimum=2
	// +kubebuilder:validation:Maximum=10000
	// +optional
	Population *int32 `json:"population,omitempty"`

	// Crossover is the probability that a pair of parents is crossed. The default is 0.7.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1
	// +optional
	Crossover *float64 `json:"crossover,omitempty"`

	// Mutation is the probability that a chromosome mutates. The default is 0.1.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1
	// +optional
	Mutation *float64 `json:"mutation,omitempty"`

	// LearningInterval is the number of generations between two updates of the belief space. The default is 5.
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=1000000
	// +optional
	LearningInterval *int32 `json:"learningInterval,omitempty"`

	// Beliefs has a belief space guide selection and mutation. The default is true; false gives a canonical
	// genetic algorithm.
	// +optional
	Beliefs *bool `json:"beliefs,omitempty"`

	// HeuristicStart has three dispatching rules make members of the first population. The default is the value of
	// beliefs, since the paper's canonical algorithm starts at random.
	// +optional
	HeuristicStart *bool `json:"heuristicStart,omitempty"`
}

// ScheduleClass is a class of schedules, by how long a machine may stay idle while work waits.
// +kubebuilder:validation:Enum=parameterized;nonDelay;active
type ScheduleClass string

// Eligibility says what must be free within the delay for an operation to be scheduled next.
// +kubebuilder:validation:Enum=machine;job
type Eligibility string

// HGAParameters tune the algorithm of Gonçalves, Mendes and Resende (2005). The defaults are the paper's, but where
// a field says otherwise.
// +kubebuilder:validation:XValidation:rule="(has(self.elites) ? double(self.elites) : 0.1) + (has(self.immigrants) ? double(self.immigrants) : 0.2) <= 1.0",message="elites and immigrants must not add up to more than 1"
type HGAParameters struct {
	// Population is the number of chromosomes. The default is twice the operations. A large shop gets fewer.
	// +kubebuilder:validation:Minimum=2
	// +kubebuilder:validation:Maximum=10000
	// +optional
	Population *int32 `json:"population,omitempty"`

	// Elites is the share of the best that pass into the next generation. The default is 0.1.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1
	// +optional
	Elites *float64 `json:"elites,omitempty"`

	// Immigrants is the share of each generation that is drawn at random. The default is 0.2.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1
	// +optional
	Immigrants *float64 `json:"immigrants,omitempty"`

	// Parents is the share of a generation, from the best on, that parents are drawn from. The default is 0.8; the
	// paper's text has 1.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1
	// +optional
	Parents *float64 `json:"parents,omitempty"`

	// Bias is the probability that a child's gene is its better parent's. The default is 0.7.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1
	// +optional
	Bias *float64 `json:"bias,omitempty"`

	// Schedules is the class that chromosomes decode into. The default is parameterized.
	// +optional
	Schedules ScheduleClass `json:"schedules,omitempty"`

	// DelayFactor times the longest duration is the greatest delay in a parameterized schedule. The default is 1;
	// the paper's text has 1.5.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=100
	// +optional
	DelayFactor *float64 `json:"delayFactor,omitempty"`

	// DelayExponent is the power of a delay key that gives its share of the greatest delay. The default is 3;
	// the paper's text has 1.
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=10
	// +optional
	DelayExponent *int32 `json:"delayExponent,omitempty"`

	// Eligibility is machine where an operation of a parameterized schedule must be able to start within the delay,
	// and job where only its predecessors must end by then. The default is machine; the paper's text has job.
	// +optional
	Eligibility Eligibility `json:"eligibility,omitempty"`

	// LocalSearch improves each schedule by swaps on its critical path. The default is true.
	// +optional
	LocalSearch *bool `json:"localSearch,omitempty"`
}

// DispatchRule says which of the operations that wait at a machine goes first.
// +kubebuilder:validation:Enum=fifo;spt;lpt;wspt;mwkr;lwkr;mopnr;edd;slack;atc;atcs;sst
type DispatchRule string

// DispatchParameters select a dispatching rule.
type DispatchParameters struct {
	// Rule is one of fifo (first in, first out), spt and lpt (shortest and longest processing time), wspt (spt by
	// weight), mwkr and lwkr (most and least work remaining), mopnr (most operations remaining), edd (earliest due
	// date), slack (least slack), atc (apparent tardiness cost), atcs (atc with setups) and sst (shortest setup).
	// The default tries them all and keeps the best.
	// +optional
	Rule DispatchRule `json:"rule,omitempty"`
}
