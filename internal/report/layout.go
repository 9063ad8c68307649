package report

import (
	"cmp"
	"maps"
	"slices"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"github.com/jobshop-operator/jobshop/internal/report/analysis"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// naturalOrder sorts the indexes of names as people do: Mill 2 comes before Mill 10.
func naturalOrder(n int, name func(int32) string) []int32 {
	collator, order := collate.New(language.Und, collate.Numeric), indexes(n)
	slices.SortStableFunc(order, func(x, y int32) int { return collator.CompareString(name(x), name(y)) })
	return order
}

func indexes(n int) []int32 {
	all := make([]int32, n)
	for i := range all {
		all[i] = int32(i)
	}
	return all
}

func (w wording) machineOrder() []int32 { return naturalOrder(len(w.problem.Machines), w.machineName) }

// resourceOrder puts people before tools.
func (w wording) resourceOrder() []int32 {
	var people, tools []int32
	for _, resource := range naturalOrder(len(w.problem.Resources), w.resourceName) {
		if w.problem.Resources[resource].Tool {
			tools = append(tools, resource)
		} else {
			people = append(people, resource)
		}
	}
	return append(people, tools...)
}

func (w wording) materialOrder() []int32 {
	return naturalOrder(len(w.problem.Materials), w.materialName)
}

// labelKeys returns the keys of the jobs' labels, and of the operations'.
func labelKeys(p *shop.Problem) (ofJobs, ofOperations []string) {
	jobs, operations := map[string]string{}, map[string]string{}
	for i := range p.Jobs {
		maps.Copy(jobs, p.Jobs[i].Labels)
	}
	for i := range p.Ops {
		maps.Copy(operations, p.Ops[i].Labels())
	}
	return slices.Sorted(maps.Keys(jobs)), slices.Sorted(maps.Keys(operations))
}

// withoutMachine returns the operations that need no machine, by start.
func (v *view) withoutMachine() []int32 {
	ops := slices.DeleteFunc(slices.Clone(v.Schedule.Order), func(op int32) bool { return v.Machine(op) != shop.None })
	slices.SortStableFunc(ops, func(x, y int32) int { return cmp.Compare(v.Schedule.Start[x], v.Schedule.Start[y]) })
	return ops
}

// machinelessRows spreads the operations that need no machine over as few rows as keep them from overlapping.
func (v *view) machinelessRows() [][]int32 {
	s, ops := v.Schedule, v.withoutMachine()
	ending := slices.SortedStableFunc(slices.Values(ops), func(x, y int32) int { return cmp.Compare(s.End[x], s.End[y]) })
	var rows [][]int32
	var free []int
	rowOf := map[int32]int{}
	for _, op := range ops {
		for ; s.End[ending[0]] <= s.Start[op]; ending = ending[1:] {
			row, placed := rowOf[ending[0]]
			if !placed {
				break
			}
			free = append(free, row)
		}
		if len(free) == 0 {
			free, rows = append(free, len(rows)), append(rows, nil)
		}
		top := slices.Index(free, slices.Min(free))
		row := free[top]
		rowOf[op], rows[row], free = row, append(rows[row], op), slices.Delete(free, top, top+1)
	}
	return rows
}

// resourceBars returns a resource's holds, with those joined that only its own time off separates.
func (v *view) resourceBars(resource int32) []analysis.Hold {
	var bars []analysis.Hold
	calendar := v.Problem.Resources[resource].Calendar
	for _, hold := range v.Holds[resource] {
		if last := len(bars) - 1; last >= 0 && bars[last].Op == hold.Op && bars[last].Amount == hold.Amount &&
			bars[last].Purpose == hold.Purpose &&
			bars[last].End <= hold.Start && calendar.Stretch(bars[last].End).Start >= hold.Start {
			bars[last].End = hold.End
		} else {
			bars = append(bars, hold)
		}
	}
	return bars
}

// batchNumbers numbers the batches of each batch machine from 1, by operation.
func (v *view) batchNumbers() map[int32]int {
	numbers := map[int32]int{}
	for machine, queue := range v.Queues {
		if v.Problem.Machines[machine].BatchCapacity == 0 {
			continue
		}
		batch := 0
		for _, op := range queue {
			if v.Leads(op) {
				batch++
			}
			numbers[op] = batch
		}
	}
	return numbers
}
