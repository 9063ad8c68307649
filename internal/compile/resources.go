package compile

import (
	"errors"
	"fmt"
	"slices"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// indexResources sets everything about resources that is no time.
func (c *compiler) indexResources() error {
	specs := c.instance.Resources
	if len(specs) > maxResources {
		return fmt.Errorf("resources: %d resources are more than the limit of %d", len(specs), maxResources)
	}
	c.resources, c.skilled, c.toolWith = map[string]int32{}, map[string][]int32{}, map[string]string{}
	for i := range specs {
		spec := &specs[i]
		if spec.Name == "" {
			return fmt.Errorf("resources[%d].name: the resource has no name", i)
		}
		if other, taken := c.resources[spec.Name]; taken {
			return fmt.Errorf("resources[%d].name: duplicate name %q, which resources[%d] has too", i, spec.Name, other)
		}
		if !slices.Contains([]v1alpha1.ResourceKind{"", v1alpha1.ResourceWorker, v1alpha1.ResourceTool}, spec.Kind) {
			return c.resourceError(i, inField("kind", fmt.Errorf("%q is neither worker nor tool", spec.Kind)))
		}
		capacity, err := readCount(spec.Capacity, 1)
		if err != nil {
			return c.resourceError(i, inField("capacity", err))
		}
		for k, skill := range spec.Skills {
			if skill == "" {
				return c.resourceError(i, inEntry("skills", k, errors.New("the skill has no name")))
			}
			if spec.Kind == v1alpha1.ResourceTool {
				c.toolWith[skill] = spec.Name
			}
			if have := c.skilled[skill]; len(have) == 0 || have[len(have)-1] != int32(i) {
				c.skilled[skill] = append(have, int32(i))
			}
		}
		c.resources[spec.Name], c.alone = int32(i), append(c.alone, int32(i))
		c.p.Resources = append(c.p.Resources, shop.Resource{
			Name: spec.Name, Skills: spec.Skills, Tool: spec.Kind == v1alpha1.ResourceTool, Capacity: capacity,
		})
	}
	return nil
}

func readCount(spec *int32, absent int32) (int32, error) {
	switch {
	case spec == nil:
		return absent, nil
	case *spec < 1:
		return 0, fmt.Errorf("%d is less than 1", *spec)
	}
	return *spec, nil
}

func (c *compiler) resourceError(i int, err error) error {
	return inNamed(fmt.Sprintf("resources[%d]", i), fmt.Sprintf("resource %q", c.instance.Resources[i].Name), err)
}

// readResources follows readMachines, which reads the shop's shifts.
func (c *compiler) readResources() (err error) {
	c.staffing = make([]calendar.Staffing, len(c.p.Resources))
	for i := range c.staffing {
		c.staffing[i], err = c.readStaffing(&c.instance.Resources[i], &c.p.Resources[i])
		if err != nil {
			return c.resourceError(i, err)
		}
	}
	return nil
}

func (c *compiler) readStaffing(spec *v1alpha1.Resource, resource *shop.Resource) (calendar.Staffing, error) {
	shifts, err := c.shifts.read(weeklyRules{spec.Shifts, spec.WeeklyDowntime, resource.Capacity, !resource.Tool})
	s := calendar.Staffing{Capacity: resource.Capacity, Shifts: shifts.shares}
	if err != nil {
		return s, err
	}
	s.Holidays, err = c.readHolidays(spec.Holidays)
	if err != nil {
		return s, err
	}
	s.From, err = c.instant(spec.AvailableFrom, startOfDay)
	if err != nil {
		return s, inField("availableFrom", err)
	}
	s.Downtime, err = c.readShares("downtime", spec.Downtime, s.Capacity)
	if err != nil {
		return s, err
	}
	s.Overtime, err = c.readShares("overtime", spec.Overtime, s.Capacity)
	return s, err
}

func (c *compiler) readShares(field string, specs []v1alpha1.Period, capacity int32) ([]calendar.Share, error) {
	var shares []calendar.Share
	for i := range specs {
		span, err := c.readPeriod(&specs[i])
		if err != nil {
			return nil, inEntry(field, i, err)
		}
		amount, err := readCount(specs[i].Amount, capacity)
		if err != nil {
			return nil, inEntry(field, i, inField("amount", err))
		}
		shares = append(shares, calendar.Share{Span: span, Amount: min(amount, capacity)})
	}
	return shares, nil
}

func (c *compiler) appendNeeds(needs []shop.Need, specs []v1alpha1.Need) ([]shop.Need, error) {
	if len(needs)+len(specs) > maxNeeds {
		return nil, inField("needs", fmt.Errorf("%d needs are more than the limit of %d",
			len(needs)+len(specs), maxNeeds))
	}
	for i := range specs {
		need, err := c.readNeed(&specs[i])
		if err != nil {
			return nil, inEntry("needs", i, err)
		}
		needs = append(needs, need)
	}
	return needs, nil
}

// readNeed leaves a skill that nobody has to bound.Diagnose, since another mode may do without it.
func (c *compiler) readNeed(spec *v1alpha1.Need) (need shop.Need, err error) {
	named, known := c.resources[spec.Resource]
	switch {
	case (spec.Resource == "") == (spec.Skill == ""):
		return need, errors.New("give exactly one of `resource` and `skill`")
	case spec.Resource != "" && !known:
		return need, inField("resource", fmt.Errorf("there is no resource %q in the instance's `resources`",
			spec.Resource))
	case spec.During != "" && spec.During != v1alpha1.DuringSetup:
		return need, inField("during", fmt.Errorf("%q is not setup: leave it out for the whole operation", spec.During))
	}
	need.Skill, need.SetupOnly = spec.Skill, spec.During == v1alpha1.DuringSetup
	need.Amount, err = readCount(spec.Amount, 1)
	if err != nil {
		return need, inField("amount", err)
	}
	need.Candidates = c.skilled[spec.Skill]
	if known {
		need.Candidates = c.alone[named : named+1 : named+1]
	}
	need.Handover = spec.Handover
	return need, c.checkHandover(&need)
}

func (c *compiler) checkHandover(need *shop.Need) error {
	if !need.Handover {
		return nil
	}
	if need.Skill == "" {
		return inField("handover", errors.New("only a need by `skill` can be handed over"))
	}
	if tool, has := c.toolWith[need.Skill]; has {
		return inField("handover",
			fmt.Errorf("resource %q has the skill and is a tool, which stays with its operation", tool))
	}
	return nil
}
