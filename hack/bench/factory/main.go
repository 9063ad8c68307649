// Command factory prints, as Markdown, how the default solver does on the sample factory on one thread: for each
// objective its gain over the best dispatching rule, and how far it is from a long run.
//
//	go run ./hack/bench/factory -long 10m
//	go run ./hack/bench/factory -size 10 -time-limit 60s
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/jobshop-operator/jobshop/hack/bench/internal/harness"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/factory"
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/dispatch"
	"github.com/jobshop-operator/jobshop/internal/search/memetic"
	"github.com/jobshop-operator/jobshop/internal/shop/bound"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

var (
	size   = flag.Int("size", 1, "the factory's size, in multiples of 60 orders and 12 machines")
	draw   = flag.Uint64("factory", 1, "which factory to draw; 1 is the sample")
	people = flag.Int("people", 0, "the number of people; with any, the factory also has tools and batch ovens")
	seeds  = flag.Int("seeds", 1, "the number of runs to average, for the rules and the solver; the long run is one")
	limit  = flag.Duration("time-limit", 10*time.Second, "the time for each run")
	long   = flag.Duration("long", 0, "the time for a long run to compare with; 0 for none")
	only   = flag.String("objectives", "", "the objectives to measure, separated by commas; all by default")
)

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "factory:", err)
		os.Exit(1)
	}
}

func run() error {
	flag.Parse()
	if flag.NArg() > 0 || *size < 1 || *seeds < 1 || *limit <= 0 {
		flag.Usage()
		return errors.New("give flags only, and numbers above 0")
	}
	objectives, err := chosenObjectives()
	if err != nil {
		return err
	}
	instance := factory.New(*draw, *size)
	if *people > 0 {
		instance = factory.Staffed(*draw, *size, max(*people, factory.SamplePeople))
	}
	p, err := compile.Compile(instance, compile.Options{})
	if err != nil {
		return err
	}
	fmt.Printf("%d orders, %d operations, %d machines\n\n", len(p.Jobs), len(p.Ops), len(p.Machines))
	header := []string{"Objective", "Lower bound", "Best rule", limit.String(), "Gain over the rule"}
	if *long > 0 {
		header = append(header, long.String(), "Above the long run")
	}
	harness.PrintHeader(header...)
	for _, o := range objectives {
		row, err := measure(search.Config{Problem: p, Objectives: []objective.Objective{o}, Bounds: bound.Lower(p)})
		if err != nil {
			return err
		}
		harness.PrintRow(row...)
	}
	memory, err := harness.PeakMiB()
	fmt.Printf("\nPeak memory: %.0f MiB\n", memory)
	return err
}

func chosenObjectives() ([]objective.Objective, error) {
	var all, chosen []objective.Objective
	byName := map[string]objective.Objective{}
	for o := range objective.Count {
		all, byName[o.String()] = append(all, o), o
	}
	if *only == "" {
		return all, nil
	}
	for name := range strings.SplitSeq(*only, ",") {
		o, known := byName[name]
		if !known {
			return nil, fmt.Errorf("-objectives: %q is none of %v", name, all)
		}
		chosen = append(chosen, o)
	}
	return chosen, nil
}

// measure returns the row of the configuration's objective.
func measure(config search.Config) ([]string, error) {
	o := config.Objectives[0]
	var bestRule dispatch.Rule
	var byRule float64
	for _, rule := range dispatch.Rules {
		value, err := mean(config, dispatch.Algorithm{Rule: rule}, *seeds)
		if err != nil {
			return nil, err
		}
		if bestRule == "" || value < byRule {
			bestRule, byRule = rule, value
		}
	}
	config.Stop.TimeLimit = *limit
	found, err := mean(config, memetic.Algorithm{}, *seeds)
	row := []string{
		o.String(), fmt.Sprintf("%.0f", o.Units(config.Problem, config.Bounds[o])),
		fmt.Sprintf("%.0f (%s)", byRule, bestRule), fmt.Sprintf("%.0f", found), percent(byRule-found, byRule),
	}
	if err != nil || *long <= 0 {
		return row, err
	}
	config.Stop.TimeLimit = *long
	patient, err := mean(config, memetic.Algorithm{}, 1)
	return append(row, fmt.Sprintf("%.0f", patient), percent(found-patient, patient)), err
}

// mean averages the objective over the first seeds.
func mean(config search.Config, algorithm search.Algorithm, runs int) (float64, error) {
	sum, o := 0.0, config.Objectives[0]
	for seed := range int64(runs) {
		config.Seed = seed + 1
		outcome, err := harness.Solve(config, algorithm)
		if err != nil {
			return 0, err
		}
		sum += o.Units(config.Problem, outcome.Points[0].Values[o])
	}
	return sum / float64(runs), nil
}

func percent(part, whole float64) string {
	return fmt.Sprintf("%.1f%%", 100*part/max(1, whole))
}
