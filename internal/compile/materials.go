package compile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

func (c *compiler) indexMaterials() error {
	specs := c.instance.Materials
	if len(specs) > maxMaterials {
		return fmt.Errorf("materials: %d materials are more than the limit of %d", len(specs), maxMaterials)
	}
	c.materials = make(map[string]int32, len(specs))
	for i := range specs {
		name := specs[i].Name
		if name == "" {
			return fmt.Errorf("materials[%d].name: the material has no name", i)
		}
		if other, taken := c.materials[name]; taken {
			return fmt.Errorf("materials[%d].name: duplicate name %q, which materials[%d] has too", i, name, other)
		}
		c.materials[name] = int32(i)
		c.p.Materials = append(c.p.Materials, shop.Material{Name: name})
	}
	return nil
}

func (c *compiler) materialError(i int, err error) error {
	return inNamed(fmt.Sprintf("materials[%d]", i), fmt.Sprintf("material %q", c.p.Materials[i].Name), err)
}

func (c *compiler) readMaterials() error {
	for i := range c.p.Materials {
		if err := c.readMaterial(&c.instance.Materials[i], &c.p.Materials[i]); err != nil {
			return c.materialError(i, err)
		}
	}
	return nil
}

// readMaterial counts the lead time from time 0. A replanning moves it to the present.
func (c *compiler) readMaterial(spec *v1alpha1.Material, material *shop.Material) (err error) {
	material.Stock, err = c.amounts.length(spec.Stock)
	if err != nil {
		return inField("stock", err)
	}
	if spec.LeadTime != nil {
		leadTime, err := c.times.length(*spec.LeadTime)
		if err != nil {
			return inField("leadTime", err)
		}
		material.LeadTime = shop.AtMost(leadTime)
	}
	material.Receipts = nil
	for i := range spec.Receipts {
		at, err := c.instant(&spec.Receipts[i].At, startOfDay)
		if err != nil {
			return inEntry("receipts", i, inField("at", err))
		}
		amount, err := c.amounts.length(spec.Receipts[i].Amount)
		if err != nil {
			return inEntry("receipts", i, inField("amount", err))
		}
		material.Receipts = append(material.Receipts, shop.Receipt{At: max(at, 0), Amount: amount})
	}
	slices.SortStableFunc(material.Receipts, func(a, b shop.Receipt) int { return cmp.Compare(a.At, b.At) })
	return nil
}

func (c *compiler) readFlows(spec *v1alpha1.Operation, op *shop.Operation) (err error) {
	if len(spec.Consumes)+len(spec.Produces) == 0 {
		return nil
	}
	rules := rulesOf(op)
	rules.Consumes, err = c.readAmounts("consumes", spec.Consumes)
	if err != nil {
		return err
	}
	rules.Produces, err = c.readAmounts("produces", spec.Produces)
	return err
}

// readAmounts adds up the entries of one material, and leaves out those of nothing.
func (c *compiler) readAmounts(field string, specs []v1alpha1.MaterialAmount) ([]shop.Flow, error) {
	var flows []shop.Flow
	for i, spec := range specs {
		material, known := c.materials[spec.Material]
		if !known {
			err := fmt.Errorf("there is no material %q in the instance's `materials`", spec.Material)
			return nil, inEntry(field, i, inField("material", err))
		}
		amount, err := c.amounts.length(spec.Amount)
		if err != nil {
			return nil, inEntry(field, i, inField("amount", err))
		}
		if amount > 0 {
			flows = append(flows, shop.Flow{Material: material, Amount: amount})
		}
	}
	slices.SortFunc(flows, func(a, b shop.Flow) int { return cmp.Compare(a.Material, b.Material) })
	merged := flows[:0]
	for _, flow := range flows {
		if last := len(merged) - 1; last >= 0 && merged[last].Material == flow.Material {
			merged[last].Amount = min(merged[last].Amount+flow.Amount, shop.Never)
		} else {
			merged = append(merged, flow)
		}
	}
	return merged, nil
}

// checkMaterialTotals keeps every sum of a material's amounts below shop.Never.
func (c *compiler) checkMaterialTotals() error {
	p := c.p
	totals := make([]int64, len(p.Materials))
	add := func(material int32, amount int64) { totals[material] = min(totals[material]+amount, shop.Never) }
	for op := range p.Ops {
		for _, flow := range slices.Concat(p.Ops[op].Consumes(), p.Ops[op].Produces()) {
			add(flow.Material, flow.Amount)
		}
	}
	for m := range p.Materials {
		add(int32(m), p.Materials[m].Stock)
		for _, receipt := range p.Materials[m].Receipts {
			add(int32(m), receipt.Amount)
		}
		if totals[m] == shop.Never {
			return c.materialError(m,
				errors.New("its amounts are too large to add up: use a larger unit or fewer decimals"))
		}
	}
	return nil
}
