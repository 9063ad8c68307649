package diff

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// row is an operation of a plan, on the grid of the problem by which both plans are measured.
type row struct {
	*v1alpha1.ScheduledOperation
	start, end shop.Time
}

// readPlans returns a problem with the instance's clock and orders, and each plan's rows by start.
func readPlans(instance *v1alpha1.Instance, plans [2]*v1alpha1.ScheduleProblemStatus) (*shop.Problem, [2][]row, error) {
	var rows [2][]row
	orders := ordersOf(instance)
	for _, plan := range plans {
		if plan.ReplannedAt != nil {
			orders.Clock = cmp.Or(compile.StartBy(orders, *plan.ReplannedAt), orders.Clock)
		}
	}
	options := compile.Options{Zone: cmp.Or(plans[1].TimeZone, plans[0].TimeZone)}
	p, err := compile.Compile(orders, options)
	if err != nil {
		return nil, rows, err
	}
	for i, plan := range plans {
		given := compile.RestoreRows(instance, plan.Schedule)
		for k := range given {
			r := &given[k]
			rows[i] = append(rows[i], row{ScheduledOperation: r})
			options.Instants = append(options.Instants, unitsOf(p, r.Start, r.StartTime), unitsOf(p, r.End, r.EndTime))
		}
	}
	p, err = compile.Compile(orders, options)
	if err != nil {
		return nil, rows, err
	}
	instants := options.Instants
	for _, plan := range rows {
		for k := range plan {
			start, startFits := p.Ticks(instants[0])
			end, endFits := p.Ticks(instants[1])
			if !startFits || !endFits {
				return nil, rows,
					fmt.Errorf("job %q, operation %q in a plan: its times are too large, or have too many decimals",
						plan[k].Job, plan[k].Operation)
			}
			plan[k].start, plan[k].end, instants = start, end, instants[2:]
		}
		slices.SortStableFunc(plan, func(a, b row) int { return cmp.Compare(a.start, b.start) })
	}
	return p, rows, nil
}

// ordersOf returns the instance without its operations and rules, which a plan for another version need not keep.
func ordersOf(instance *v1alpha1.Instance) *v1alpha1.Instance {
	orders := &v1alpha1.Instance{Clock: instance.Clock}
	nothing := []v1alpha1.Operation{{Modes: []v1alpha1.Mode{{}}}}
	for i := range instance.Jobs {
		job := &instance.Jobs[i]
		orders.Jobs = append(orders.Jobs,
			v1alpha1.Job{Name: job.Name, Release: job.Release, Due: job.Due, Weight: job.Weight, Operations: nothing})
	}
	return orders
}

// unitsOf prefers a row's number, which is exact, unless its date shows that the plan had another clock.
func unitsOf(p *shop.Problem, number float64, text string) float64 {
	date, err := time.Parse(time.RFC3339Nano, text)
	if p.Clock == nil || err != nil {
		return number
	}
	seconds, unit := float64(date.Unix()-p.Clock.Start.Unix()), p.Clock.Unit.Seconds()
	if math.Abs(seconds-number*unit) <= 1 {
		return number
	}
	return seconds / unit
}

func (d *Difference) date(t shop.Time) string {
	if d.problem.Clock == nil {
		return ""
	}
	return d.problem.Date(t).Format(time.RFC3339Nano)
}

func sixDecimals(value float64) float64 { return math.Round(value*1e6) / 1e6 }

// match returns the earlier row of each later one, or nil. A step that only one row of a job has goes before the name,
// which passes to other work where it goes by position.
func match(before, after []row) []*row {
	type key struct{ job, text string }
	byName, byStep, steps := map[key]*row{}, map[key]*row{}, map[key][2]int{}
	for side, rows := range [2][]row{before, after} {
		for i := range rows {
			step := key{rows[i].Job, rows[i].Step}
			counts := steps[step]
			counts[side]++
			steps[step] = counts
		}
	}
	hasOwnStep := func(r *row) bool { return r.Step != "" && steps[key{r.Job, r.Step}] == [2]int{1, 1} }
	for i := range before {
		if r := &before[i]; hasOwnStep(r) {
			byStep[key{r.Job, r.Step}] = r
		} else {
			byName[key{r.Job, r.Operation}] = r
		}
	}
	earlier := make([]*row, len(after))
	for i := range after {
		if r := &after[i]; hasOwnStep(r) {
			earlier[i] = byStep[key{r.Job, r.Step}]
		} else {
			earlier[i] = byName[key{r.Job, r.Operation}]
		}
	}
	return earlier
}
