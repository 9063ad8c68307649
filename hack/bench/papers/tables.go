package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/hack/bench/internal/harness"
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/decode"
	"github.com/jobshop-operator/jobshop/internal/search/papers/ega"
	"github.com/jobshop-operator/jobshop/internal/search/papers/genetic"
	"github.com/jobshop-operator/jobshop/internal/search/papers/moga"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// printFirstPopulations is the row for 100 chromosomes of Table 2 of Zhang, Gao and Shi (2011).
func printFirstPopulations(b *bench) error {
	p, err := b.load("mk04")
	if err != nil {
		return err
	}
	decoder := decode.NewSequence(p)
	c := genetic.Chromosome{Jobs: make([]int32, len(p.Ops)), Choices: make([]int32, len(p.Ops))}
	measure := func(a ega.Algorithm) string {
		var bests, all []int64
		for seed := range b.maxSeeds {
			rng, makespans := search.NewRNG(uint64(seed+1)), make([]int64, 100)
			for i := range makespans {
				a.Create(p, rng, &c, i, len(makespans))
				makespans[i] = objective.Measure(p, decoder.Decode(c.Jobs, c.Choices))[objective.Makespan]
			}
			bests, all = append(bests, slices.Min(makespans)), append(all, makespans...)
		}
		return fmt.Sprintf("%.1f / %.1f", mean(bests), mean(all))
	}
	harness.PrintHeader("First population on mk04", "Paper", fmt.Sprintf("ega (%d)", b.maxSeeds))
	harness.PrintRow("Global, local and random selection", "73.2 / 92.8", measure(ega.Paper()))
	harness.PrintRow("Random selection only", "88.8 / 116.5", measure(ega.Algorithm{}))
	return nil
}

var frontObjectives = []objective.Objective{objective.Makespan, objective.TotalWorkload, objective.MaxWorkload}

// printFronts prints how much of each Kacem front moga finds, and the distinct schedules of each point over all seeds.
func printFronts(b *bench) error {
	seeds := min(10, b.maxSeeds)
	harness.PrintHeader("Instance", "Points found", "Seeds that find all", "Distinct schedules")
	for _, f := range kacemFronts {
		if !b.wants(f.instance) {
			continue
		}
		p, err := b.load(f.instance)
		if err != nil {
			return err
		}
		name, merged, complete := f.release(p), search.NewArchive(p, frontObjectives), 0
		for seed := range int64(seeds) {
			outcome, err := harness.Solve(search.Config{Problem: p, Objectives: frontObjectives, Seed: seed + 1}, moga.Default())
			if err != nil {
				return err
			}
			if found, _ := f.foundIn(outcome.Points); found == len(f.points) {
				complete++
			}
			for _, point := range outcome.Points {
				merged.Add(point)
			}
		}
		found, distinct := f.foundIn(merged.Points())
		harness.PrintRow(name, fmt.Sprintf("%d of %d", found, len(f.points)), fmt.Sprintf("%d of %d", complete, seeds), strings.Join(distinct, ", "))
	}
	return nil
}

// release gives the problem the front's release times, and returns the name of the two together.
func (f front) release(p *shop.Problem) string {
	if f.releases == nil {
		return f.instance
	}
	for op := range p.Ops {
		o := &p.Ops[op]
		o.Earliest, p.Jobs[o.Job].Release = f.releases[o.Job], f.releases[o.Job]
	}
	return f.instance + ", releases"
}

func (f front) foundIn(points []search.Point) (found int, distinct []string) {
	for _, want := range f.points {
		i := slices.IndexFunc(points, func(p search.Point) bool {
			return want == [3]int64{p.Values[objective.Makespan], p.Values[objective.TotalWorkload], p.Values[objective.MaxWorkload]}
		})
		count := 0
		if i >= 0 {
			found, count = found+1, len(points[i].Fingerprints)
		}
		distinct = append(distinct, fmt.Sprint(count))
	}
	return found, distinct
}
