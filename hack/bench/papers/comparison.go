package main

import (
	"fmt"
	"slices"

	"github.com/jobshop-operator/jobshop/hack/bench/internal/harness"
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// comparison is a paper's table of makespans, and the variants of its algorithm to run beside it.
type comparison struct {
	rows     []published
	variants []variant
	// bestOnly is for a paper that gives the best seed alone, and its excess over the best known makespan. The seeds
	// that follow one that meets the best known are then not run.
	bestOnly bool
}

// published is a row of a paper's table. The mean, population and iterations are 0 where it has none.
type published struct {
	instance   string
	best       int64
	mean       float64
	population int
	iterations int64
}

type variant struct {
	name      string
	seeds     int
	algorithm func(row published) search.Algorithm
}

// tally collects a variant's figures over the instances, as percentages above the reference.
type tally struct {
	reached    int
	best, mean []float64
}

func (c comparison) print(b *bench) error {
	header := []string{"Instance", "Paper"}
	for _, v := range c.variants {
		header = append(header, fmt.Sprintf("%s (%d)", v.name, min(v.seeds, b.maxSeeds)))
	}
	harness.PrintHeader(header...)
	tallies := make([]tally, len(c.variants))
	for _, row := range c.rows {
		if !b.wants(row.instance) {
			continue
		}
		p, err := b.load(row.instance)
		if err != nil {
			return err
		}
		cells, reference := []string{row.instance, fmt.Sprint(row.best)}, row.best
		if row.mean > 0 {
			cells[1] += fmt.Sprintf(" / %.1f", row.mean)
		}
		if c.bestOnly {
			reference = bestKnown[row.instance]
		}
		for i, v := range c.variants {
			makespans, err := v.run(b, p, row, c.bestOnly)
			if err != nil {
				return err
			}
			tallies[i].add(makespans, reference)
			cells = append(cells, c.cell(fmt.Sprint(slices.Min(makespans)), fmt.Sprintf("%.1f", mean(makespans))))
		}
		harness.PrintRow(cells...)
	}
	reference := "the paper"
	if c.bestOnly {
		reference = "best known"
	}
	reached, excess := []string{"Reaches " + reference, ""}, []string{"Above " + reference, ""}
	for _, t := range tallies {
		reached = append(reached, fmt.Sprintf("%d of %d", t.reached, len(t.best)))
		excess = append(excess, c.cell(fmt.Sprintf("%.2f%%", mean(t.best)), fmt.Sprintf("%.2f%%", mean(t.mean))))
	}
	harness.PrintRow(reached...)
	harness.PrintRow(excess...)
	return nil
}

func (c comparison) cell(best, mean string) string {
	if c.bestOnly {
		return best
	}
	return best + " / " + mean
}

// run returns each seed's makespan. A run ends early at the best known, which saves time and changes no figure
// unless the run would have set a record.
func (v variant) run(b *bench, p *shop.Problem, row published, bestOnly bool) ([]int64, error) {
	target, algorithm := bestKnown[row.instance], v.algorithm(row)
	var makespans []int64
	for seed := range int64(min(v.seeds, b.maxSeeds)) {
		key := fmt.Sprintf("%s %T%v iterations=%d seed=%d", row.instance, algorithm, algorithm, row.iterations, seed+1)
		if _, done := b.journal.makespans[key]; !done {
			stop := search.Stop{Iterations: row.iterations, Target: &target}
			outcome, err := harness.Solve(search.Config{Problem: p, Seed: seed + 1, Stop: stop}, algorithm)
			if err != nil {
				return nil, err
			}
			if err := b.journal.record(key, outcome.Points[0].Values[objective.Makespan]); err != nil {
				return nil, err
			}
		}
		if makespans = append(makespans, b.journal.makespans[key]); bestOnly && b.journal.makespans[key] <= target {
			break
		}
	}
	return makespans, nil
}

func (t *tally) add(makespans []int64, reference int64) {
	best := slices.Min(makespans)
	if best <= reference {
		t.reached++
	}
	t.best = append(t.best, percentAbove(float64(best), reference))
	t.mean = append(t.mean, percentAbove(mean(makespans), reference))
}

func percentAbove(value float64, reference int64) float64 {
	return 100 * (value/float64(reference) - 1)
}
