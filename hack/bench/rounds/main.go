// Command rounds measures what cooperating seeds gain on one instance, under budgets of iterations.
//
//	go run ./hack/bench/rounds -iterations 32 -rounds 8 config/samples/factory.yaml
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/hack/bench/internal/harness"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/format"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

var (
	iterations = flag.Int64("iterations", 32, "each seed's budget B")
	rounds     = flag.Int("rounds", 8, "the rounds that B is cut into")
	counts     = flag.String("seeds", "1,2,4,8,32", "the numbers of seeds, separated by commas")
	columns    = flag.String("columns", "cooperating,independent,long", "the columns to measure")
	longest    = flag.Int("longest", 4, "the greatest multiple of B that the one long seed gets")
	repeats    = flag.Int("repeats", 1, "how many sets of seeds each figure is the mean of")
	objective  = flag.String("objective", "", "what to minimise, in place of the file's")
	threads    = flag.Int("threads", runtime.GOMAXPROCS(0), "the cores to use; they change no figure")
)

// trial is one way to spend a budget.
type trial struct {
	seeds, rounds int
	iterations    int64
}

func main() {
	log.SetFlags(0)
	flag.Parse()
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	if flag.NArg() != 1 || *repeats < 1 || *threads < 1 {
		return errors.New("give one file; -help lists the flags")
	}
	spec, err := read(flag.Arg(0))
	if err != nil {
		return err
	}
	harness.PrintHeader("N", fmt.Sprintf("N seeds of B, in %d rounds", *rounds), "N independent seeds of B", "One seed of N × B")
	for text := range strings.SplitSeq(*counts, ",") {
		seeds, err := strconv.Atoi(text)
		if err != nil {
			return fmt.Errorf("-seeds: %w", err)
		}
		row := []string{text}
		for _, column := range []struct {
			name string
			trial
		}{
			{"cooperating", trial{seeds, *rounds, *iterations}},
			{"independent", trial{seeds, 1, *iterations}},
			{"long", trial{1, 1, int64(seeds) * *iterations}},
		} {
			if !strings.Contains(*columns, column.name) || column.name == "long" && seeds > *longest {
				row = append(row, "")
				continue
			}
			mean, err := column.mean(spec)
			if err != nil {
				return err
			}
			row = append(row, strconv.FormatFloat(mean, 'f', 1, 64))
		}
		harness.PrintRow(row...)
	}
	return nil
}

func read(file string) (v1alpha1.ScheduleProblemSpec, error) {
	data, err := os.ReadFile(file)
	if err != nil {
		return v1alpha1.ScheduleProblemSpec{}, err
	}
	document, err := format.Read(data, format.Options{})
	if err != nil {
		return v1alpha1.ScheduleProblemSpec{}, fmt.Errorf("%s: %w", file, err)
	}
	spec := document.Problem.Spec
	if *objective != "" {
		spec.Objectives = []v1alpha1.Objective{v1alpha1.Objective(*objective)}
	}
	return spec, nil
}

// mean returns the first objective of the verified result, averaged over sets of seeds that share none.
func (t trial) mean(spec v1alpha1.ScheduleProblemSpec) (float64, error) {
	var sum float64
	for repeat := range *repeats {
		spec.Seeds, spec.FirstSeed = new(int32(t.seeds)), new(int64(1+repeat*t.seeds))
		spec.Rounds, spec.Stop = new(int32(t.rounds)), v1alpha1.Stop{Iterations: &t.iterations}
		task, err := sweep.Prepare(compile.Input{Spec: spec}, compile.Limits{})
		if err != nil {
			return 0, err
		}
		result, err := sweep.NewLocal(task, &spec).Run(context.Background(), *threads, time.Now())
		if err != nil {
			return 0, err
		}
		sum += *sweep.FirstValue(&result.Status)
	}
	return sum / float64(*repeats), nil
}
