package main

import (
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
	changed("No beliefs", 5, genace.Paper(), func(a *genace.Algorithm, _ published) {
		a.OperationBeliefs, a.ChromosomeBeliefs = false, false
	}),
}}

var egaComparison = comparison{rows: egaTable, variants: []variant{
	changed("ega", 5, ega.Paper(), func(a *ega.Algorithm, row published) { a.Population = row.population }),
}}

var cgaComparison = comparison{rows: cgaTable, variants: []variant{
	changed("cga", 20, cga.Paper(), asPublished),
	changed("Canonical", 20, cga.Paper(), func(a *cga.Algorithm, _ published) { a.Beliefs, a.HeuristicStart = false, false }),
}}

var hgaComparison = comparison{rows: hgaTable, bestOnly: true, variants: []variant{changed("hga", 20, hga.Default(), asPublished)}}
