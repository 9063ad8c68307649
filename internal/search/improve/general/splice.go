package general

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/timetable"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Part is a schedule in which one stretch of another has been improved.
type Part struct {
	*shop.Schedule
	Stretch improve.Stretch
}

// Splice returns a schedule without times: a base in which each part's stretch has the order and the choices that the
// part gives it. A job that has changed its route keeps the base's.
func Splice(p *shop.Problem, base *shop.Schedule, parts []Part) *shop.Schedule {
	spliced := base.Clone()
	spliced.Order = base.ByStart()
	first := slices.IndexFunc(spliced.Order, func(op int32) bool { return !p.Ops[op].Started })
	waiting := spliced.Order[max(0, first):]
	for _, part := range parts {
		from, to := part.Stretch.Bounds(len(waiting))
		for _, op := range waiting[from:to] {
			if job := p.Ops[op].Job; part.RouteOf(job) == base.RouteOf(job) {
				inherit(spliced, part.Schedule, op, 0)
			}
		}
		slices.SortStableFunc(waiting[from:to], func(a, b int32) int {
			return cmp.Or(cmp.Compare(spliced.Start[a], spliced.Start[b]), cmp.Compare(spliced.End[a], spliced.End[b]))
		})
	}
	return spliced
}

// Retime places a spliced schedule in its own order, each operation as early as it can.
func (im *Improver) Retime(spliced *shop.Schedule) *shop.Schedule {
	b, plan := timetable.NewBuilder(im.model), timetable.NewPlan(im.model)
	return retime(b, plan, spliced)
}

func retime(b *timetable.Builder, plan *timetable.Plan, spliced *shop.Schedule) *shop.Schedule {
	plan.Load(spliced)
	b.Adopt(plan, nearLookback)
	b.Rechoice, b.Retreats = timetable.OtherResources, timetable.MostRetreats
	b.AppendAll(slices.Concat(spliced.Order, b.Order))
	return b.Schedule()
}

// annealStretches makes one generation of a lineage on several threads, each of which improves a stretch.
func (im *Improver) annealStretches(base *shop.Schedule, t *improve.Task) *shop.Schedule {
	main := im.annealers.Get(t.Thread)
	// An extra stretch in every other generation moves the borders.
	threads := min(t.Threads, len(base.Order)/(2*main.windowSize()))
	parts, tasks := make([]Part, threads*(1+t.Generation%2)+t.Generation%2), make([]improve.Task, 0, 2*threads+1)
	for i := range parts {
		task := *t
		task.RNG, task.Stretch = t.RNG.Split(), t.Stretch.Part(i, len(parts))
		task.Moves = windowTrials * 2 * len(base.Order) / len(parts)
		tasks = append(tasks, task)
	}
	schedule, heat, earlier := main.schedule, main.thermostat, main.earlier+main.trials
	search.Parallel(threads, len(parts), func(thread, i int) {
		a := im.annealers.Get(t.Thread + thread)
		a.prepare(&tasks[i], im.units, base.End)
		a.schedule, a.regulated, a.thermostat, a.earlier, a.silent = schedule, true, heat, earlier, true
		a.keepSchedule(base, &a.goal)
		a.load(base)
		parts[i] = Part{a.anneal(), tasks[i].Stretch}
	})
	for _, part := range parts {
		main.keepSchedule(part.Schedule, &main.goal)
	}
	main.keepSchedule(retime(main.exporter, main.plan, Splice(im.model.Problem, base, parts)), &main.goal)
	return main.result
}
