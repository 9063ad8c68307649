package compare

import (
	"math"
	"slices"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

// significance is the level below which an adjusted p-value counts as a difference.
const significance = 0.05

// Comparison is what an experiment found.
type Comparison struct {
	SolverVersion string           `json:"solverVersion"`
	Instances     []InstanceResult `json:"instances"`
	// Standings and Tests span the instances, where there are several. These tests are Wilcoxon's of signed ranks.
	Standings []Standing `json:"standings,omitempty"`
	Tests     []Test     `json:"tests,omitempty"`
}

// InstanceResult compares the algorithms on one instance, by its first objective.
type InstanceResult struct {
	Name         string  `json:"name"`
	InstanceHash string  `json:"instanceHash"`
	Objective    string  `json:"objective"`
	LowerBound   float64 `json:"lowerBound"`
	// Seconds and Iterations limit each run, unless they are 0.
	Seconds    float64  `json:"seconds,omitempty"`
	Iterations int64    `json:"iterations,omitempty"`
	Samples    []Sample `json:"samples"`
	// Tests are Mann and Whitney's of rank sums.
	Tests []Test `json:"tests,omitempty"`

	objectiveLabel string
}

// Sample is one algorithm's runs on one instance.
type Sample struct {
	Algorithm string `json:"algorithm"`
	// Statistics describe the runs that found a schedule.
	Statistics *v1alpha1.Statistics `json:"statistics,omitempty"`
	Runs       []Run                `json:"runs"`
}

// Standing is how an algorithm's mean values place it over all instances.
type Standing struct {
	Algorithm string  `json:"algorithm"`
	MeanRank  float64 `json:"meanRank"`
	// Firsts counts the instances on which no other algorithm has a better mean.
	Firsts int `json:"firsts"`
}

// Test is a two-sided rank test of two algorithms.
type Test struct {
	First  string `json:"first"`
	Second string `json:"second"`
	// Wins is the share of all pairs of runs, or of the instances, in which First is better. A tie counts half.
	Wins float64 `json:"wins"`
	P    float64 `json:"p"`
	// AdjustedP is P after Holm's correction for the number of pairs of algorithms.
	AdjustedP float64 `json:"adjustedP"`
	// Better is empty unless the difference is significant.
	Better string `json:"better,omitempty"`
}

func newInstanceResult(instance Instance, samples []Sample) InstanceResult {
	task := instance.Tasks[0]
	first, budget := task.Objectives[0], task.Budget()
	result := InstanceResult{
		Name: instance.Name, InstanceHash: task.InstanceHash, Objective: first.String(), objectiveLabel: first.Label(),
		LowerBound: first.Units(task.Problem, task.Bounds[first]), Seconds: budget.TimeLimit.Seconds(), Iterations: budget.Iterations,
	}
	result.setSamples(samples)
	return result
}

func (in *InstanceResult) setSamples(samples []Sample) {
	for i := range samples {
		samples[i].Statistics = sweep.Statistics(samples[i].found())
	}
	in.Samples = samples
	in.Tests = testPairs(samples, func(a, b int) rankTest { return rankSum(samples[a].values(), samples[b].values()) })
}

// values ranks a run without a schedule behind all others.
func (s *Sample) values() []float64 {
	values := make([]float64, len(s.Runs))
	for i, run := range s.Runs {
		if values[i] = math.Inf(1); run.Value != nil {
			values[i] = *run.Value
		}
	}
	return values
}

func (s *Sample) found() []float64 {
	return slices.DeleteFunc(s.values(), func(value float64) bool { return math.IsInf(value, 1) })
}

// mean is infinite where any run found no schedule.
func (s *Sample) mean() float64 {
	if len(s.found()) < len(s.Runs) {
		return math.Inf(1)
	}
	return s.Statistics.Mean
}

func newComparison(instances []InstanceResult) *Comparison {
	c := &Comparison{SolverVersion: sweep.Version(), Instances: instances}
	if len(instances) == 1 {
		return c
	}
	for _, sample := range instances[0].Samples {
		c.Standings = append(c.Standings, Standing{Algorithm: sample.Algorithm})
	}
	means := make([][]float64, len(instances))
	for i, instance := range instances {
		for _, sample := range instance.Samples {
			means[i] = append(means[i], sample.mean())
		}
		for a, rank := range doubledRanks(means[i]) {
			c.Standings[a].MeanRank += float64(rank)
			if means[i][a] == slices.Min(means[i]) {
				c.Standings[a].Firsts++
			}
		}
	}
	for a := range c.Standings {
		c.Standings[a].MeanRank /= float64(2 * len(instances))
	}
	c.Tests = testPairs(instances[0].Samples, func(a, b int) rankTest {
		differences := make([]float64, len(means))
		for i := range means {
			differences[i] = relativeDifference(means[i][a], means[i][b])
		}
		return signedRanks(differences)
	})
	return c
}

// relativeDifference runs from -1 to 1, so that instances of any size weigh alike.
func relativeDifference(x, y float64) float64 {
	switch {
	case x == y:
		return 0
	case math.IsInf(max(x, y), 1):
		return math.Copysign(1, x-y)
	}
	return (x - y) / max(x, y)
}

func testPairs(samples []Sample, test func(a, b int) rankTest) []Test {
	var tests []Test
	var pValues []float64
	for a := range samples {
		for b := a + 1; b < len(samples); b++ {
			result := test(a, b)
			t := Test{First: samples[a].Algorithm, Second: samples[b].Algorithm, Wins: result.wins, P: result.p, Better: samples[b].Algorithm}
			if result.favoursFirst {
				t.Better = t.First
			}
			tests, pValues = append(tests, t), append(pValues, t.P)
		}
	}
	for i, adjusted := range holm(pValues) {
		if tests[i].AdjustedP = adjusted; adjusted >= significance {
			tests[i].Better = ""
		}
	}
	return tests
}
