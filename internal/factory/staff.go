package factory

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

const (
	// SamplePeople is the staff of the sample, whose size is 1.
	SamplePeople = 6
	// LargeSize gives a factory of about 5,000 operations.
	LargeSize = 17
	// LargePeople is the staff of that factory.
	LargePeople = 60

	ovenCapacity = 4
	// fixtureEvery is how many milling operations come to one that needs a fixture.
	fixtureEvery = 3
	// setupMinutes is the mean time to set a part up.
	setupMinutes = 25
)

// trades are dealt out in turn within each shift.
var trades = []struct {
	name   string
	skills []string
}{
	{"setter", []string{"set-up"}},
	{"painter", []string{"paint"}},
	{"fitter", []string{"assemble", "set-up"}},
}

// Staffed is the factory of New with people on its two shifts, at least SamplePeople of them. Setters start the lathes,
// mills and grinders, which then run unattended. The mills share a fixture, and the ovens harden in batches.
func Staffed(seed uint64, size, people int) *v1alpha1.Instance {
	g := generator{rng: rand.New(rand.NewPCG(seed, 1)), size: size, instance: New(seed, size)}
	for i := range max(people, SamplePeople) {
		shift, rank := i%2, i/2
		trade := trades[rank%len(trades)]
		g.instance.Resources = append(g.instance.Resources, v1alpha1.Resource{
			Name:   fmt.Sprintf("%s-%s-%d", []string{"early", "late"}[shift], trade.name, rank/len(trades)+1),
			Skills: slices.Clone(trade.skills), Shifts: slices.Clone(g.instance.Shifts[shift : shift+1]),
		})
	}
	for i := range size {
		g.instance.Resources = append(g.instance.Resources, v1alpha1.Resource{Name: fixture(i), Kind: v1alpha1.ResourceTool})
	}
	for i := range g.instance.Machines {
		if machine := &g.instance.Machines[i]; strings.HasPrefix(machine.Name, "oven") {
			machine.BatchCapacity = new(float64(ovenCapacity))
		}
	}
	for j := range g.instance.Jobs {
		steps := g.instance.Jobs[j].Operations
		for i := range steps {
			// Every part is cut first, and that operation's family is its material.
			g.staff(&steps[i], steps[0].Family)
		}
	}
	return g.instance
}

func fixture(index int) string { return fmt.Sprintf("fixture-%d", index+1) }

func (g *generator) staff(op *v1alpha1.Operation, material string) {
	switch op.Name {
	case "turn", "mill", "grind":
		op.Setup = float64(g.around(setupMinutes, 40))
		op.Needs = []v1alpha1.Need{{Skill: "set-up", During: v1alpha1.DuringSetup}}
		if op.Name == "mill" && g.rng.IntN(fixtureEvery) == 0 {
			op.Needs = append(op.Needs, v1alpha1.Need{Resource: fixture(g.rng.IntN(g.size))})
		}
	case "harden":
		op.Family, op.Size = material, new(float64(1+g.rng.IntN(ovenCapacity/2)))
	case "assemble", "paint":
		op.Needs = []v1alpha1.Need{{Skill: op.Name}}
	}
}
