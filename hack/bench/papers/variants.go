package main

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/papers/cga"
	"github.com/jobshop-operator/jobshop/internal/search/papers/ega"
	"github.com/jobshop-operator/jobshop/internal/search/papers/genace"
	"github.com/jobshop-operator/jobshop/internal/search/papers/hga"
)

// changed returns a variant whose parameters are the paper's, but for a change.
func changed[A search.Algorithm](name string, seeds int, paper A, change func(a *A, row published)) variant {
	return variant{name, seeds, func(row published) search.Algorithm {
		a := paper
		change(&a, row)
		return a
	}}
}

func asPublished[A search.Algorithm](*A, published) {}

var genaceComparison = comparison{rows: genaceTable, variants: []variant{
	changed("genace", 5, genace.Paper(), asPublished),
	changed("No operation beliefs", 5, genace.Paper(), func(a *genace.Algorithm, _ published) { a.OperationBeliefs = false }),
	changed("No chromosome beliefs", 5, genace.Paper(), func(a *genace.Algorithm, _ published) { a.ChromosomeBeliefs = false }),
	changed("Neither", 5, genace.Paper(), func(a *genace.Algorithm, _ published) {
		a.OperationBeliefs, a.ChromosomeBeliefs = false, false
	}),
	changed("No bootstrap", 5, genace.Paper(), func(a *genace.Algorithm, _ published) { a.Bootstrap = 0 }),
}}

var egaAsPublished = changed("ega", 5, ega.Paper(), func(a *ega.Algorithm, row published) { a.Population = row.population })

var egaComparison = comparison{rows: egaTable, variants: []variant{
	egaAsPublished,
	changed("Random selection only", 5, ega.Paper(), func(a *ega.Algorithm, row published) {
		a.Population, a.GlobalSelection, a.LocalSelection = row.population, 0, 0
	}),
}}

// egaLongComparison gives ega ten times the paper's generations.
var egaLongComparison = comparison{rows: withIterations(egaTable, 1000), variants: []variant{egaAsPublished}}

func withIterations(rows []published, iterations int64) []published {
	rows = slices.Clone(rows)
	for i := range rows {
		rows[i].iterations = iterations
	}
	return rows
}

var cgaComparison = comparison{rows: cgaTable, variants: []variant{
	changed("cga", 20, cga.Paper(), asPublished),
	changed("No beliefs", 20, cga.Paper(), func(a *cga.Algorithm, _ published) { a.Beliefs = false }),
}}

var hgaComparison = comparison{rows: hgaTable, toBestKnown: true, variants: []variant{changed("hga", 5, hga.Paper(), asPublished)}}

// hgaSchedulesComparison takes the smaller instances on which the paper's three classes of schedules differ.
var hgaSchedulesComparison = comparison{
	rows:        only(hgaTable, "ft10", "ft20", "la02", "la03", "la04", "la16", "la17", "la18", "la19", "la20"),
	toBestKnown: true,
	variants: []variant{
		changed("Parameterized", 2, hga.Paper(), asPublished),
		changed("Non-delay", 2, hga.Paper(), func(a *hga.Algorithm, _ published) { a.Schedules = hga.NonDelay }),
		changed("Active", 2, hga.Paper(), func(a *hga.Algorithm, _ published) { a.Schedules = hga.Active }),
	},
}

func only(rows []published, instances ...string) []published {
	return slices.DeleteFunc(slices.Clone(rows), func(row published) bool { return !slices.Contains(instances, row.instance) })
}
