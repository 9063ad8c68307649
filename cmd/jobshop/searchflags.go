package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

var algorithms = []v1alpha1.AlgorithmName{
	v1alpha1.AlgorithmMemetic, v1alpha1.AlgorithmGENACE, v1alpha1.AlgorithmEGA, v1alpha1.AlgorithmMOGA,
	v1alpha1.AlgorithmCGA, v1alpha1.AlgorithmHGA, v1alpha1.AlgorithmDispatch,
}

// searchFlags override a manifest's fields.
type searchFlags struct {
	flags                     flagGroup
	algorithm                 string
	parameters                []string
	objectives                []string
	seeds, rounds             int32
	firstSeed                 int64
	timeLimit                 durationValue
	iterations                int64
	target                    float64
	onFirstHit                bool
	lexicographic, justInTime bool
}

func (f *searchFlags) register(cmd *cobra.Command) {
	flags := newFlagGroup("Search (these override a manifest)")
	flags.StringVar(&f.algorithm, "algorithm", "", "the algorithm's `name`: "+listed(algorithms)+" (default memetic)")
	flags.StringSliceVar(&f.parameters, "param", nil, "set a parameter of the algorithm as `NAME=VALUE`, such as population=300")
	flags.StringSliceVar(&f.objectives, "objectives", nil,
		"`names` of what to minimise; several give their Pareto set: "+listed(sweep.ObjectiveNames())+" (default makespan)")
	flags.BoolVar(&f.lexicographic, "lexicographic", false, "minimise the objectives in their order, in place of a Pareto set")
	flags.BoolVar(&f.justInTime, "just-in-time", false, "start work as late as it can without making an order late, or a late one later")
	flags.Int32Var(&f.seeds, "seeds", 0, "the `number` of runs, which are independent unless there are rounds (default 1)")
	flags.Int32Var(&f.rounds, "rounds", 0, "cut the budget into this `number` of rounds, between which the seeds build on each other's best")
	flags.Int64Var(&f.firstSeed, "first-seed", 0, "the `seed` of the first run (default 1)")
	flags.Var(&f.timeLimit, "time-limit", "the time for each seed, such as 30s or 5m (default 10s for memetic)")
	flags.Int64Var(&f.iterations, "iterations", 0, "the `number` of generations for each seed; makes a run repeatable")
	flags.Float64Var(&f.target, "target", 0, "end a run once its first objective is at most this `value`")
	flags.BoolVar(&f.onFirstHit, "on-first-hit", false, "end all runs once one reaches the target")
	flags.addTo(cmd)
	f.flags = flags
	completes(cmd, "algorithm", algorithms)
	completes(cmd, "objectives", sweep.ObjectiveNames())
}

// fieldsAsFlags rewrites an error about a field that a flag has set.
var fieldsAsFlags = strings.NewReplacer(
	"spec.rounds", "--rounds", "spec.seeds", "--seeds", "spec.firstSeed", "--first-seed", "spec.objectives", "--objectives",
	"spec.stop.timeLimit", "--time-limit", "spec.stop.iterations", "--iterations", "spec.stop.target", "--target",
	"spec.stop.onFirstHit", "--on-first-hit", "spec.algorithm.name", "--algorithm", "spec.algorithm.", "--param of ",
)

// apply overrides the spec that was read from path, and validates it.
func (f *searchFlags) apply(spec *v1alpha1.ScheduleProblemSpec, path string) error {
	before := sweep.Validate(spec)
	f.override(spec)
	for _, parameter := range f.parameters {
		if err := setParameter(&spec.Algorithm, parameter); err != nil {
			return usageError(fmt.Errorf("--param %s: %w", parameter, err))
		}
	}
	switch err := sweep.Validate(spec); {
	case err == nil:
		return nil
	case before != nil && before.Error() == err.Error():
		return badInput(path, err)
	default:
		return usageError(errors.New(fieldsAsFlags.Replace(err.Error())))
	}
}

func (f *searchFlags) override(spec *v1alpha1.ScheduleProblemSpec) {
	given := f.flags.Changed
	name := v1alpha1.AlgorithmName(strings.ToLower(f.algorithm))
	if given("algorithm") && name != cmp.Or(spec.Algorithm.Name, v1alpha1.AlgorithmMemetic) {
		spec.Algorithm = v1alpha1.Algorithm{Name: name}
	}
	if given("objectives") {
		spec.Objectives = nil
		for _, objective := range f.objectives {
			spec.Objectives = append(spec.Objectives, v1alpha1.Objective(strings.TrimSpace(objective)))
		}
	}
	if given("lexicographic") {
		spec.Lexicographic = f.lexicographic
	}
	if given("just-in-time") {
		spec.JustInTime = f.justInTime
	}
	if given("seeds") {
		spec.Seeds = &f.seeds
	}
	if given("rounds") {
		spec.Rounds = &f.rounds
	}
	if given("first-seed") {
		spec.FirstSeed = &f.firstSeed
	}
	if given("time-limit") {
		spec.Stop.TimeLimit = &metav1.Duration{Duration: time.Duration(f.timeLimit)}
	}
	if given("iterations") {
		spec.Stop.Iterations = &f.iterations
	}
	if given("target") {
		spec.Stop.Target = &f.target
	}
	if given("on-first-hit") {
		spec.Stop.OnFirstHit = f.onFirstHit
	}
}

// setParameter sets a field of the selected algorithm's parameters by its name in a manifest.
func setParameter(algorithm *v1alpha1.Algorithm, assignment string) error {
	name, value, ok := strings.Cut(assignment, "=")
	if !ok {
		return errors.New("write it as NAME=VALUE")
	}
	algorithm.Name = cmp.Or(algorithm.Name, v1alpha1.AlgorithmMemetic)
	block, _ := fieldByJSONName(reflect.ValueOf(algorithm).Elem(), string(algorithm.Name))
	if block.Kind() != reflect.Pointer {
		return fmt.Errorf("the algorithm %q is none of %s", algorithm.Name, listed(algorithms))
	}
	if block.IsNil() {
		block.Set(reflect.New(block.Type().Elem()))
	}
	field, names := fieldByJSONName(block.Elem(), name)
	if !field.IsValid() {
		return fmt.Errorf("%s has no such parameter: it has %s", algorithm.Name, listed(names))
	}
	target := field.Addr().Interface()
	if json.Unmarshal([]byte(value), target) != nil && json.Unmarshal([]byte(strconv.Quote(value)), target) != nil {
		return fmt.Errorf("%q is not a valid %s", value, strings.TrimPrefix(field.Type().String(), "*"))
	}
	return nil
}

func fieldByJSONName(parent reflect.Value, name string) (field reflect.Value, names []string) {
	for description, value := range parent.Fields() {
		tag, _, _ := strings.Cut(description.Tag.Get("json"), ",")
		if names = append(names, tag); strings.EqualFold(tag, name) {
			field = value
		}
	}
	return field, names
}

// durationValue is a flag that takes a duration such as 1m30s, or a number of seconds.
type durationValue time.Duration

func (d *durationValue) Type() string { return "duration" }

func (d *durationValue) String() string {
	if *d == 0 {
		return "0"
	}
	return time.Duration(*d).String()
}

func (d *durationValue) Set(text string) error {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	duration, err := time.ParseDuration(text)
	if err != nil {
		return errors.New("write a duration such as 30s, 5m or 1h30m")
	}
	*d = durationValue(duration)
	return nil
}
