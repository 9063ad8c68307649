// Command fronts prints, as Markdown, how many points of known Pareto fronts the default solver finds on one thread.
//
//	go run ./hack/bench/fronts [-only kacem] [-time-limit 2s] DIRECTORY FRONTS.csv
//
// The CSV file has a header, and then a row for each point: the instance's name, its jobs' release times separated
// by spaces (or nothing), makespan, total workload and maximum workload. The directory holds a file of each name.
package main

import (
	"encoding/csv"
	"errors"
	"flag"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/hack/bench/internal/harness"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/memetic"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/bound"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

var (
	only  = flag.String("only", "", "measure only the instances whose name starts with this")
	seeds = flag.Int("seeds", 1, "the number of runs for each front, each on its own")
	limit = flag.Duration("time-limit", 2*time.Second, "the time for each run")

	objectives = [...]objective.Objective{objective.Makespan, objective.TotalWorkload, objective.MaxWorkload}
)

type point [len(objectives)]float64

type front struct {
	name, releases string
	points         []point
}

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "fronts:", err)
		os.Exit(1)
	}
}

func run() error {
	flag.Parse()
	if flag.NArg() != 2 || *seeds < 1 || *limit <= 0 {
		flag.Usage()
		return errors.New("give a directory of instances, a file of fronts, and limits above 0")
	}
	files, err := harness.Find(flag.Arg(0))
	if err != nil {
		return err
	}
	fronts, err := readFronts(flag.Arg(1))
	if err != nil {
		return err
	}
	harness.PrintHeader("Instance", "Releases", "Time", "Known points", "Found, by seed")
	for _, f := range fronts {
		if !strings.HasPrefix(f.name, *only) {
			continue
		}
		if err := f.measure(files); err != nil {
			return fmt.Errorf("%s: %w", f.name, err)
		}
	}
	return nil
}

func readFronts(path string) ([]front, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	reader := csv.NewReader(file)
	reader.FieldsPerRecord = 2 + len(objectives)
	rows, err := reader.ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	var fronts []front
	for i, row := range rows[min(1, len(rows)):] {
		var known point
		for j, cell := range row[2:] {
			if known[j], err = strconv.ParseFloat(cell, 64); err != nil {
				return nil, fmt.Errorf("%s, line %d: %w", path, i+2, err)
			}
		}
		at := slices.IndexFunc(fronts, func(f front) bool { return f.name == row[0] && f.releases == row[1] })
		if at < 0 {
			at, fronts = len(fronts), append(fronts, front{name: row[0], releases: row[1]})
		}
		fronts[at].points = append(fronts[at].points, known)
	}
	return fronts, nil
}

func (f *front) problem(files harness.Files) (*shop.Problem, error) {
	instance, err := files.Read(f.name)
	if err != nil {
		return nil, err
	}
	releases := strings.Fields(f.releases)
	if len(releases) > 0 && len(releases) != len(instance.Jobs) {
		return nil, fmt.Errorf("%d release times for %d jobs", len(releases), len(instance.Jobs))
	}
	for j, text := range releases {
		release, err := strconv.ParseFloat(text, 64)
		if err != nil {
			return nil, err
		}
		instance.Jobs[j].Release = &v1alpha1.Instant{Number: release}
	}
	return compile.Compile(instance, compile.Options{})
}

func (f *front) measure(files harness.Files) error {
	p, err := f.problem(files)
	if err != nil {
		return err
	}
	config := search.Config{Problem: p, Objectives: objectives[:], Bounds: bound.Lower(p), Stop: search.Stop{TimeLimit: *limit}}
	var counts []string
	for seed := range int64(*seeds) {
		config.Seed = seed + 1
		outcome, err := harness.Solve(config, memetic.Algorithm{})
		if err != nil {
			return err
		}
		found := 0
		for _, held := range outcome.Points {
			var values point
			for i, o := range objectives {
				values[i] = o.Units(p, held.Values[o])
			}
			if slices.Contains(f.points, values) {
				found++
			}
		}
		counts = append(counts, strconv.Itoa(found))
	}
	releases := "no"
	if f.releases != "" {
		releases = "yes"
	}
	harness.PrintRow(f.name, releases, limit.String(), strconv.Itoa(len(f.points)), strings.Join(counts, ", "))
	return nil
}
