package primitive

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// symmetric lists the rules that read the same when time runs backwards.
const symmetric = shop.Changeovers | shop.Assemblies | shop.Lags | shop.OperationSetups | shop.MachinelessModes |
	shop.ResourceNeeds | shop.Batches | shop.MaxLags | shop.Materials | shop.StepLinks

// Mirror returns the model in which time runs from the end of the plan to its start, or nil where a rule tells the
// two ways apart. A schedule of either is one of the other with the same makespan.
func (m *Model) Mirror() *Model {
	if !m.isSymmetric() {
		return nil
	}
	mirror := *m
	mirror.Mirrored, mirror.Steps, mirror.Stocks = true, slices.Clone(m.Steps), slices.Clone(m.Stocks)
	mirror.Order = slices.Clone(m.Order)
	slices.Reverse(mirror.Order)
	var links []Link
	for op := range mirror.Steps {
		step := &mirror.Steps[op]
		for _, link := range step.In {
			link.From, link.To = link.To, link.From
			links = append(links, link)
		}
		for _, flow := range step.Takes {
			mirror.Stocks[flow.Material].Initial -= flow.Amount
		}
		for _, flow := range step.Gives {
			mirror.Stocks[flow.Material].Initial += flow.Amount
		}
		step.Takes, step.Gives = step.Gives, step.Takes
	}
	mirror.setLinks(links)
	return &mirror
}

func (m *Model) isSymmetric() bool {
	endsEarly := func(needs []Need) bool { return slices.ContainsFunc(needs, func(n Need) bool { return n.SetupOnly }) }
	for op := range m.Steps {
		if m.Steps[op].Earliest > 0 || slices.ContainsFunc(m.Steps[op].Needs, endsEarly) {
			return false
		}
	}
	dated := func(stock Stock) bool { return len(stock.Receipts) > 0 || stock.AmpleFrom < shop.Never }
	prepared := func(machine Machine) bool { return machine.Setups != nil && machine.InitialFamily != shop.None }
	return m.Problem.Features().Within(symmetric) && !slices.ContainsFunc(m.Stocks, dated) &&
		!slices.ContainsFunc(m.Machines, prepared)
}
