package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/dispatch"
	"github.com/jobshop-operator/jobshop/internal/search/memetic"
	"github.com/jobshop-operator/jobshop/internal/search/papers/cga"
	"github.com/jobshop-operator/jobshop/internal/search/papers/ega"
	"github.com/jobshop-operator/jobshop/internal/search/papers/genace"
	"github.com/jobshop-operator/jobshop/internal/search/papers/hga"
	"github.com/jobshop-operator/jobshop/internal/search/papers/moga"
)

// newAlgorithm returns the algorithm that a spec selects. It refuses what the CRD's schema does, for the command.
func newAlgorithm(spec v1alpha1.Algorithm) (search.Algorithm, error) {
	r := &parameterReader{algorithm: cmp.Or(spec.Name, v1alpha1.AlgorithmMemetic)}
	var algorithm search.Algorithm
	switch r.algorithm {
	case v1alpha1.AlgorithmMemetic:
		algorithm = r.memetic(orEmpty(spec.Memetic))
	case v1alpha1.AlgorithmGENACE:
		algorithm = r.genace(orEmpty(spec.GENACE))
	case v1alpha1.AlgorithmEGA:
		algorithm = r.ega(orEmpty(spec.EGA))
	case v1alpha1.AlgorithmMOGA:
		algorithm = r.moga(orEmpty(spec.MOGA))
	case v1alpha1.AlgorithmCGA:
		algorithm = r.cga(orEmpty(spec.CGA))
	case v1alpha1.AlgorithmHGA:
		algorithm = r.hga(orEmpty(spec.HGA))
	case v1alpha1.AlgorithmDispatch:
		algorithm = r.dispatch(orEmpty(spec.Dispatch))
	default:
		return nil, fmt.Errorf("spec.algorithm.name: %q is none of memetic, genace, ega, moga, cga, hga and dispatch", spec.Name)
	}
	r.belongs(v1alpha1.AlgorithmMemetic, spec.Memetic != nil)
	r.belongs(v1alpha1.AlgorithmGENACE, spec.GENACE != nil)
	r.belongs(v1alpha1.AlgorithmEGA, spec.EGA != nil)
	r.belongs(v1alpha1.AlgorithmMOGA, spec.MOGA != nil)
	r.belongs(v1alpha1.AlgorithmCGA, spec.CGA != nil)
	r.belongs(v1alpha1.AlgorithmHGA, spec.HGA != nil)
	r.belongs(v1alpha1.AlgorithmDispatch, spec.Dispatch != nil)
	if r.err != nil {
		return nil, r.err
	}
	return algorithm, nil
}

func orEmpty[T any](parameters *T) *T {
	return cmp.Or(parameters, new(T))
}

// parameterReader writes the given parameters over an algorithm's defaults, and collects what is wrong with them.
type parameterReader struct {
	algorithm v1alpha1.AlgorithmName
	err       error
}

func (r *parameterReader) memetic(given *v1alpha1.MemeticParameters) (a memetic.Algorithm) {
	if given.Population != 0 {
		r.count("population", &a.Population, &given.Population, 2, 200)
	}
	if given.TabuMoves != 0 {
		r.count("tabuMoves", &a.TabuMoves, &given.TabuMoves, 1, 10_000_000)
	}
	return a
}

func (r *parameterReader) genace(given *v1alpha1.GENACEParameters) genace.Algorithm {
	a := genace.Paper()
	r.population(&a.Population, given.Population)
	r.share("crossover", &a.Crossover, given.Crossover)
	r.share("mutation", &a.Mutation, given.Mutation)
	r.count("learningInterval", &a.LearningInterval, given.LearningInterval, 1, 1_000_000)
	r.share("bootstrap", &a.Bootstrap, given.Bootstrap)
	a.OperationBeliefs = *cmp.Or(given.OperationBeliefs, &a.OperationBeliefs)
	a.ChromosomeBeliefs = *cmp.Or(given.ChromosomeBeliefs, &a.ChromosomeBeliefs)
	a.InnerCuts = *cmp.Or(given.InnerCuts, &a.InnerCuts)
	return a
}

func (r *parameterReader) ega(given *v1alpha1.EGAParameters) ega.Algorithm {
	a := ega.Paper()
	r.population(&a.Population, given.Population)
	r.share("crossover", &a.Crossover, given.Crossover)
	r.share("mutation", &a.Mutation, given.Mutation)
	r.share("globalSelection", &a.GlobalSelection, given.GlobalSelection)
	r.share("localSelection", &a.LocalSelection, given.LocalSelection)
	r.total("globalSelection", a.GlobalSelection, "localSelection", a.LocalSelection)
	return a
}

func (r *parameterReader) moga(given *v1alpha1.MOGAParameters) moga.Algorithm {
	a := moga.Default()
	r.population(&a.Population, given.Population)
	r.share("crossover", &a.Crossover, given.Crossover)
	r.share("mutation", &a.Mutation, given.Mutation)
	r.count("solutions", &a.Solutions, given.Solutions, 1, 1_000_000)
	a.Normalization = *cmp.Or(given.Normalization, &a.Normalization)
	a.SortedPriorities = *cmp.Or(given.SortedPriorities, &a.SortedPriorities)
	a.DiverseMachines = *cmp.Or(given.DiverseMachines, &a.DiverseMachines)
	return a
}

func (r *parameterReader) cga(given *v1alpha1.CGAParameters) cga.Algorithm {
	a := cga.Paper()
	r.population(&a.Population, given.Population)
	r.share("crossover", &a.Crossover, given.Crossover)
	r.share("mutation", &a.Mutation, given.Mutation)
	r.count("learningInterval", &a.LearningInterval, given.LearningInterval, 1, 1_000_000)
	a.Beliefs = *cmp.Or(given.Beliefs, &a.Beliefs)
	a.HeuristicStart = *cmp.Or(given.HeuristicStart, &a.Beliefs)
	return a
}

func (r *parameterReader) hga(given *v1alpha1.HGAParameters) hga.Algorithm {
	a := hga.Default()
	r.population(&a.Population, given.Population)
	r.share("elites", &a.Elites, given.Elites)
	r.share("immigrants", &a.Immigrants, given.Immigrants)
	r.total("elites", a.Elites, "immigrants", a.Immigrants)
	r.share("parents", &a.Parents, given.Parents)
	r.share("bias", &a.Bias, given.Bias)
	r.number("delayFactor", &a.DelayFactor, given.DelayFactor, 100)
	r.count("delayExponent", &a.DelayExponent, given.DelayExponent, 1, 10)
	a.Eligibility = cmp.Or(hga.Eligibility(given.Eligibility), a.Eligibility)
	if a.Eligibility != hga.MachineReady && a.Eligibility != hga.JobReady {
		r.refuse("eligibility", fmt.Sprintf("%q is neither %s nor %s", a.Eligibility, hga.MachineReady, hga.JobReady))
	}
	a.LocalSearch = *cmp.Or(given.LocalSearch, &a.LocalSearch)
	a.Schedules = cmp.Or(hga.Schedules(given.Schedules), a.Schedules)
	if classes := []hga.Schedules{hga.Parameterized, hga.NonDelay, hga.Active}; !slices.Contains(classes, a.Schedules) {
		r.refuse("schedules", fmt.Sprintf("%q is none of %v", a.Schedules, classes))
	}
	return a
}

func (r *parameterReader) dispatch(given *v1alpha1.DispatchParameters) dispatch.Algorithm {
	rule := dispatch.Rule(given.Rule)
	if rule != "" && !slices.Contains(dispatch.Rules, rule) {
		r.refuse("rule", fmt.Sprintf("%q is none of %v", rule, dispatch.Rules))
	}
	return dispatch.Algorithm{Rule: rule}
}

func (r *parameterReader) refuse(field, why string) {
	r.err = errors.Join(r.err, fmt.Errorf("spec.algorithm.%s.%s: %s", r.algorithm, field, why))
}

func (r *parameterReader) belongs(owner v1alpha1.AlgorithmName, given bool) {
	if given && owner != r.algorithm {
		r.err = errors.Join(r.err, fmt.Errorf("spec.algorithm.%s: these parameters do not apply, since the algorithm is %s", owner, r.algorithm))
	}
}

func (r *parameterReader) population(value *int, given *int32) {
	r.count("population", value, given, 2, 10_000)
}

func (r *parameterReader) count(field string, value *int, given *int32, least, most int) {
	if given == nil {
		return
	}
	if *value = int(*given); *value < least || *value > most {
		r.refuse(field, fmt.Sprintf("%d is not from %d to %d", *value, least, most))
	}
}

func (r *parameterReader) share(field string, value, given *float64) {
	r.number(field, value, given, 1)
}

func (r *parameterReader) number(field string, value, given *float64, most float64) {
	*value = *cmp.Or(given, value)
	if within := *value >= 0 && *value <= most; !within {
		r.refuse(field, fmt.Sprintf("%v is not from 0 to %v", *value, most))
	}
}

func (r *parameterReader) total(field string, share float64, otherField string, otherShare float64) {
	if share+otherShare > 1 {
		r.refuse(field, fmt.Sprintf("%v and the %v of %s add up to more than 1", share, otherShare, otherField))
	}
}
