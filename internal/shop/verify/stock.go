package verify

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// movement is a change of a material's stock. Its operation is None for a receipt.
type movement struct {
	change
	op int32
}

// stock checks that no material runs out before it can be bought. It blames one operation for each.
func (v *verifier) stock() {
	p, s := v.p, v.s
	if len(p.Materials) == 0 {
		return
	}
	movements := make([][]movement, len(p.Materials))
	for _, op := range s.Order {
		for _, flow := range p.Ops[op].Consumes() {
			movements[flow.Material] = append(movements[flow.Material], movement{change{s.Start[op], -flow.Amount}, op})
		}
		for _, flow := range p.Ops[op].Produces() {
			movements[flow.Material] = append(movements[flow.Material], movement{change{s.End[op], flow.Amount}, op})
		}
	}
	for m, list := range movements {
		material := &p.Materials[m]
		for _, receipt := range material.Receipts {
			list = append(list, movement{change{receipt.At, receipt.Amount}, shop.None})
		}
		// What arrives at an instant can be taken at that instant.
		slices.SortFunc(list, func(a, b movement) int {
			return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(b.amount, a.amount), cmp.Compare(a.op, b.op))
		})
		level := material.Stock
		for _, move := range list {
			if level+move.amount < 0 && move.at < material.LeadTime.Time() {
				v.fault(move.op, "takes %s of material %q at %s, when the stock is %s",
					p.Quantity(-move.amount), material.Name, p.When(move.at), p.Quantity(level))
				break
			}
			level += move.amount
		}
	}
}
