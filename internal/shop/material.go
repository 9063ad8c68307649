package shop

import "strconv"

// Material is something that operations take from stock and give to it. Amounts are in Problem.AmountScale.
type Material struct {
	Name  string
	Stock int64
	// Receipts are in order of time, and none is before time 0.
	Receipts []Receipt
	// LeadTime is the instant from which any amount can be bought.
	LeadTime Limit
}

// Receipt is a delivery.
type Receipt struct {
	At     Time
	Amount int64
}

// Flow is an amount of a material that an operation takes or gives.
type Flow struct {
	Material int32
	Amount   int64
}

// ScarceMaterials reports, for each material, whether an operation may have to wait for it.
func (p *Problem) ScarceMaterials() []bool {
	if len(p.Materials) == 0 {
		return nil
	}
	demand := make([]int64, len(p.Materials))
	for op := range p.Ops {
		for _, flow := range p.Ops[op].Consumes() {
			demand[flow.Material] += flow.Amount
		}
	}
	scarce := make([]bool, len(p.Materials))
	for m := range p.Materials {
		scarce[m] = demand[m] > p.Materials[m].Stock && p.Materials[m].LeadTime.Time() > 0
	}
	return scarce
}

// Quantity words an amount of a material, or a number of pieces, for a message.
func (p *Problem) Quantity(amount int64) string {
	return strconv.FormatFloat(float64(amount)/float64(max(1, p.AmountScale)), 'f', -1, 64)
}
