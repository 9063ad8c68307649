package dispatch

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	// workBudget bounds, in scheduled operations, the rules tried on a large shop.
	workBudget = 1_200_000
	// mostRetries is how often the rules run again, with other ties and routes, while every schedule misses a limit.
	mostRetries = 20
)

// suited is the rule that aims at each objective.
var suited = [objective.Count]Rule{
	objective.Makespan: MWKR, objective.WeightedTardiness: ATCS, objective.TotalFlowTime: LWKR,
	objective.TotalSetupTime: SST, objective.TotalWorkload: SPT, objective.MaxWorkload: SPT,
	objective.LateJobs: ATCS, objective.MaxTardiness: Slack, objective.WeightedFlowTime: WSPT,
}

// RulesFor lists the rules, starting with the one suited to an objective. A large shop gets only the first few.
func RulesFor(p *shop.Problem, o objective.Objective) []Rule {
	rules := slices.DeleteFunc(slices.Clone(Rules), func(rule Rule) bool { return rule == suited[o] })
	return slices.Insert(rules, 0, suited[o])[:min(len(Rules), max(1, workBudget/len(p.Ops)))]
}

// Algorithm runs one rule, or where Rule is empty every rule, starting with the one suited to the first objective.
type Algorithm struct {
	Rule Rule
}

// DefaultStop sets no limit: the algorithm ends by itself.
func (Algorithm) DefaultStop() search.Stop {
	return search.Stop{}
}

// Start builds the schedules.
func (a Algorithm) Start(run *search.Run) search.Population {
	rules := []Rule{a.Rule}
	if a.Rule == "" {
		rules = RulesFor(run.Problem, run.Objectives[0])
	}
	d, allowed := New(run.Problem), max(1, workBudget/len(run.Problem.Ops))
	for built := range min(allowed, len(rules)*(1+mostRetries)) {
		if built > 0 && run.Stopped() || built >= len(rules) && len(run.Archive().Points()) > 0 {
			break
		}
		retry := built / len(rules)
		d.limitsFirst, d.anyRoute = retry%2 == 1, retry > 1
		run.Offer(d.Build(rules[built%len(rules)], run.RNG))
	}
	return finished{}
}

type finished struct{}

func (finished) Evolve() bool { return false }
