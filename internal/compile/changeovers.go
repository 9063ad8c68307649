package compile

import (
	"errors"
	"fmt"
	"slices"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// familyPair is an entry's `from` and `to`. An empty name stands for every other family.
type familyPair struct{ from, to string }

func (pair familyPair) String() string {
	word := func(family string) string {
		if family == "" {
			return "any family"
		}
		return fmt.Sprintf("%q", family)
	}
	return "from " + word(pair.from) + " to " + word(pair.to)
}

// readSetups returns nil where no changeover takes time or is forbidden, and adds the table's size to cells.
func (c *compiler) readSetups(specs []v1alpha1.Setup, cells *int) (*shop.Setups, error) {
	var changeovers []shop.Changeover
	listed := make(map[familyPair]int, len(specs))
	for i, spec := range specs {
		duration, err := c.times.length(spec.Duration)
		if err != nil {
			return nil, inEntry("setups", i, inField("duration", err))
		}
		pair := familyPair{spec.From, spec.To}
		if other, twice := listed[pair]; twice && specs[other] != spec {
			err := fmt.Errorf("duplicate setup %s: setups[%d] gives it another duration", pair, other)
			return nil, inEntry("setups", i, err)
		}
		listed[pair] = i
		// A shop's table may well list families that this week's orders do not have.
		from, fromInUse := c.familyInUse(spec.From)
		to, toInUse := c.familyInUse(spec.To)
		if fromInUse && toInUse {
			entry := shop.Changeover{From: from, To: to, Duration: duration, Forbidden: spec.Forbidden}
			changeovers = append(changeovers, entry)
		}
	}
	changeovers = withoutIdleEntries(changeovers)
	if len(changeovers) == 0 || len(c.families) == 0 {
		return nil, nil
	}
	families := map[int32]bool{}
	for _, changeover := range changeovers {
		families[changeover.From], families[changeover.To] = true, true
	}
	*cells += len(families)*len(families) + len(c.families)
	if *cells > maxSetupCells {
		return nil, inField("setups", fmt.Errorf(
			"with its %d families, the machines' setup tables pass the limit of %d cells",
			len(families), maxSetupCells))
	}
	return shop.NewSetups(len(c.families), changeovers), nil
}

func (c *compiler) familyInUse(name string) (family int32, inUse bool) {
	if name == "" {
		return shop.None, true
	}
	family, inUse = c.families[name]
	return family, inUse
}

// withoutIdleEntries drops the entries that take no time, unless they may override one for every family.
func withoutIdleEntries(changeovers []shop.Changeover) []shop.Changeover {
	idle := func(c shop.Changeover) bool { return c.Duration == 0 && !c.Forbidden }
	general := func(c shop.Changeover) bool { return !idle(c) && (c.From == shop.None || c.To == shop.None) }
	if slices.ContainsFunc(changeovers, general) {
		return changeovers
	}
	return slices.DeleteFunc(changeovers, idle)
}

func (c *compiler) readChangeoverNeeds(specs []v1alpha1.Need) (needs []shop.Need, err error) {
	if len(specs) > maxNeeds {
		return nil, inField("changeoverNeeds",
			fmt.Errorf("%d needs are more than the limit of %d", len(specs), maxNeeds))
	}
	for i := range specs {
		need, err := c.readNeed(&specs[i])
		if err == nil {
			err = c.checkChangeoverNeed(&need)
		}
		if err != nil {
			return nil, inEntry("changeoverNeeds", i, err)
		}
		needs = append(needs, need)
	}
	return needs, nil
}

func (c *compiler) checkChangeoverNeed(need *shop.Need) error {
	enough := func(resource int32) bool { return c.p.Resources[resource].Capacity >= need.Amount }
	switch {
	case need.SetupOnly:
		return inField("during", errors.New("a changeover takes its needs throughout: leave it out"))
	case need.Handover:
		return inField("handover", errors.New("a changeover pauses with its person, and is not handed over"))
	case len(need.Candidates) == 0:
		return inField("skill", fmt.Errorf("no resource has skill %q", need.Skill))
	case !slices.ContainsFunc(need.Candidates, enough):
		return inField("amount", fmt.Errorf("it needs %s, and no capacity is that large", c.p.NeedLabel(need)))
	}
	return nil
}

// warnOfBridges names the operations that can run between two families whose changeover is forbidden, at no cost.
func (c *compiler) warnOfBridges() {
	p := c.p
	isBridge := map[int32]func(family int32) bool{}
	for m := range c.instance.Machines {
		if p.Machines[m].Setups.ForbidsAny() {
			isBridge[int32(m)] = c.bridgeFamilies(c.instance.Machines[m].Setups)
		}
	}
	if len(isBridge) == 0 {
		return
	}
	bridges := make([]operationList, len(p.Machines))
	for op := range int32(len(p.Ops)) {
		o := &p.Ops[op]
		for _, option := range o.Options {
			test := isBridge[option.Machine]
			if test == nil || o.Started || !test(o.Family) {
				continue
			}
			if list := &bridges[option.Machine]; len(*list) == 0 || (*list)[len(*list)-1] != op {
				list.add(op)
			}
		}
	}
	for m, ops := range bridges {
		c.warnOf(ops, fmt.Sprintf("has no family that the setups of machine %q cover, so it is a free bridge over a "+
			"forbidden changeover; give it a family with entries", p.Machines[m].Name))
	}
}

// bridgeFamilies returns a test for the families of which a machine's entries say nothing around some forbidden pair.
func (c *compiler) bridgeFamilies(specs []v1alpha1.Setup) func(family int32) bool {
	listed, named := map[familyPair]bool{}, map[string]bool{}
	for _, spec := range specs {
		listed[familyPair{spec.From, spec.To}] = true
		named[spec.From], named[spec.To] = true, true
	}
	othersAreFree := !listed[familyPair{}] && slices.ContainsFunc(specs, func(spec v1alpha1.Setup) bool {
		return spec.Forbidden && !listed[familyPair{from: spec.From}] && !listed[familyPair{to: spec.To}]
	})
	return func(family int32) bool {
		return family == shop.None || othersAreFree && !named[c.p.Families[family]]
	}
}
