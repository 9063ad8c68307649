// Package factory generates a made-up metal shop of any size, for samples, tests and benchmarks.
package factory

import (
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

const (
	ordersPerSize = 60
	// assemblyEvery makes every twelfth order one that joins the two before it.
	assemblyEvery = 12
	// mostEligible keeps the choice of machine the same at every size.
	mostEligible = 3
	// lastDueDay, a working day counted from 0, comes before the shop can have finished every part.
	lastDueDay = 4
)

var (
	materials = []string{"steel", "stainless", "aluminium", "brass"}
	// colours run from light to dark: cleaning the booth for a lighter one takes longer.
	colours = []string{"white", "yellow", "blue", "black"}

	firstDay = time.Date(2027, time.March, 1, 0, 0, 0, 0, time.UTC)
	holiday  = firstDay.AddDate(0, 0, 7)
)

// centre is a group of machines that do one kind of work.
type centre struct {
	machine, work string
	machines      int
	// share is the percentage of parts that come here; minutes is their mean time, and setup the mean changeover.
	share, minutes, setup int
}

// route lists the centres in the order that parts pass them. Parts skip the bench.
var route = []centre{
	{machine: "saw", work: "cut", machines: 2, share: 100, minutes: 130, setup: 15},
	{machine: "lathe", work: "turn", machines: 2, share: 75, minutes: 220, setup: 45},
	{machine: "mill", work: "mill", machines: 3, share: 90, minutes: 270, setup: 60},
	{machine: "drill", work: "drill", machines: 1, share: 70, minutes: 110, setup: 20},
	{machine: "oven", work: "harden", machines: 1, share: 45, minutes: 240},
	{machine: "grinder", work: "grind", machines: 1, share: 65, minutes: 130, setup: 25},
	{machine: "bench", work: "assemble", machines: 1, minutes: 360},
	{machine: "booth", work: "paint", machines: 1, share: 80, minutes: 80, setup: 30},
}

type generator struct {
	rng      *rand.Rand
	size     int
	instance *v1alpha1.Instance
}

// New draws a factory on two shifts with 60 orders, about 300 operations and 12 machines, each times size.
func New(seed uint64, size int) *v1alpha1.Instance {
	g := generator{rng: rand.New(rand.NewPCG(seed, 0)), size: size, instance: &v1alpha1.Instance{
		Clock: &v1alpha1.Clock{Start: at(0, 6).Date, Unit: "minute", TimeZone: "Europe/Berlin"},
		Shifts: []v1alpha1.Shift{
			{Days: []string{"Mon-Fri"}, Start: "06:00", End: "14:00"},
			{Days: []string{"Mon-Fri"}, Start: "14:00", End: "22:00"},
		},
		Holidays: []string{holiday.Format(time.DateOnly)},
	}}
	for _, c := range route {
		for i := range c.machines * size {
			g.addMachine(c, i)
		}
	}
	for number := 1; number <= ordersPerSize*size; number++ {
		if number%assemblyEvery == 0 {
			g.addAssembly(number)
		} else {
			g.addPart(number)
		}
	}
	return g.instance
}

// at returns an hour of a working day, counted from 0.
func at(workingDay, hour int) *v1alpha1.Instant {
	day := firstDay
	for workingDay > 0 {
		if day = day.AddDate(0, 0, 1); day.Weekday() != time.Saturday && day.Weekday() != time.Sunday && !day.Equal(holiday) {
			workingDay--
		}
	}
	return &v1alpha1.Instant{Date: day.Add(time.Duration(hour) * time.Hour).Format("2006-01-02T15:04")}
}

func (c centre) name(index int) string { return fmt.Sprintf("%s-%d", c.machine, index+1) }

// around draws a time within so many percent of a mean, in steps of five minutes.
func (g *generator) around(mean, percent int) int {
	return max(5, mean*(100-percent+g.rng.IntN(2*percent+1))/100/5*5)
}

func (g *generator) addMachine(c centre, index int) {
	machine := v1alpha1.Machine{Name: c.name(index)}
	families := materials
	switch {
	case c.machine == "booth":
		families = colours
	case c.machine == "oven":
		machine.Shifts = []v1alpha1.Shift{{Days: []string{"Mon-Fri"}, Start: "06:00", End: "02:00"}}
	case c.machine == "mill" && index%c.machines == 1:
		day := 1 + g.rng.IntN(3)
		machine.Downtime = []v1alpha1.Period{{Start: *at(day, 8), End: *at(day, 14)}}
	case c.machine == "lathe" && index%c.machines == 1:
		machine.AvailableFrom = at(0, 10)
	}
	if c.setup > 0 {
		machine.InitialFamily = families[g.rng.IntN(len(families))]
		machine.Setups = g.setups(c, families)
	}
	g.instance.Machines = append(g.instance.Machines, machine)
}

func (g *generator) setups(c centre, families []string) (setups []v1alpha1.Setup) {
	for i, from := range families {
		for j, to := range families {
			if i == j {
				continue
			}
			minutes := g.around(c.setup, 50)
			if c.machine == "booth" {
				minutes = c.setup/2 + c.setup/2*max(0, i-j)
			}
			setups = append(setups, v1alpha1.Setup{From: from, To: to, Duration: float64(minutes)})
		}
	}
	return setups
}

func (g *generator) addPart(number int) {
	job := v1alpha1.Job{Name: fmt.Sprintf("order-%03d", number)}
	material := materials[g.rng.IntN(len(materials))]
	for _, c := range route {
		if g.rng.IntN(100) < c.share {
			job.Operations = append(job.Operations, g.operation(c, material))
		}
	}
	day := max(0, g.rng.IntN(6)-2)
	if day > 0 {
		job.Release = at(day, 6)
	}
	// A part of an assembly has no customer of its own.
	if number%assemblyEvery < assemblyEvery-2 {
		g.promise(&job, day+1+g.rng.IntN(lastDueDay-day))
	}
	g.instance.Jobs = append(g.instance.Jobs, job)
}

func (g *generator) addAssembly(number int) {
	parts := g.instance.Jobs[len(g.instance.Jobs)-2:]
	job := v1alpha1.Job{Name: fmt.Sprintf("assembly-%03d", number), After: []string{parts[0].Name, parts[1].Name}}
	for _, c := range route[len(route)-2:] {
		job.Operations = append(job.Operations, g.operation(c, ""))
	}
	g.promise(&job, lastDueDay-1+g.rng.IntN(3))
	g.instance.Jobs = append(g.instance.Jobs, job)
}

func (g *generator) promise(job *v1alpha1.Job, day int) {
	job.Due = at(day, 14+8*g.rng.IntN(2))
	if weight := []float64{1, 1, 1, 2, 2, 4}[g.rng.IntN(6)]; weight != 1 {
		job.Weight = &weight
	}
}

func (g *generator) operation(c centre, material string) v1alpha1.Operation {
	op := v1alpha1.Operation{Name: c.work, Durations: map[string]float64{}}
	minutes, machines := g.around(c.minutes, 60), c.machines*g.size
	first := g.rng.IntN(machines)
	for i := range min(machines, 2+g.rng.IntN(mostEligible-1)) {
		op.Durations[c.name((first+i)%machines)] = float64(g.around(minutes, 15))
	}
	switch {
	case c.machine == "oven":
		op.Uninterrupted, op.Lag = true, 120
	case c.machine == "booth":
		op.Family, op.Uninterrupted, op.Lag = colours[g.rng.IntN(len(colours))], true, 60
	case c.setup > 0:
		op.Family = material
	}
	return op
}
