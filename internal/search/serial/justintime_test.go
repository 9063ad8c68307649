package serial_test

import (
	"testing"

	timetable "github.com/jobshop-operator/jobshop/internal/search/serial"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

func TestJustInTimeKeepsEveryRuleAndDelaysNoOrder(t *testing.T) {
	shifted := 0
	for seed := range uint64(400) {
		p, s := shoptest.Solved(seed, shoptest.Shape{Jobs: 5, Machines: 3, Ops: 14, Features: shoptest.Everything &^ shoptest.ZeroDurations})
		late := timetable.JustInTime(p, s)
		if err := verify.Schedule(p, late); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		for j := range p.Jobs {
			if job := &p.Jobs[j]; job.Tardiness(late.End[job.Last]) != job.Tardiness(s.End[job.Last]) {
				t.Fatalf("seed %d: job %s is later than it was", seed, job.Name)
			}
		}
		if !late.Equal(s) {
			shifted++
		}
	}
	if shifted < 300 {
		t.Errorf("only %d of 400 schedules have changed", shifted)
	}
}

func TestJustInTimeLeavesNoOperationThatCouldStartLater(t *testing.T) {
	const features = shoptest.Everything &^ (shoptest.ZeroDurations | shoptest.Batches | shoptest.Needs | shoptest.MaxLags)
	for seed := range uint64(200) {
		p, s := shoptest.Solved(seed, shoptest.Shape{Jobs: 4, Machines: 3, Ops: 10, Features: features})
		late := timetable.JustInTime(p, s)
		for op := range int32(len(p.Ops)) {
			later, work := late.Clone(), p.EarliestWork(op, late.Choice[op], nil, late.Start[op]+1)
			later.Start[op], later.End[op] = work.Start, work.End
			job := &p.Jobs[p.Ops[op].Job]
			if work.End < shop.Never && verify.Schedule(p, later) == nil && job.Due < shop.Never && later.End[job.Last] <= max(job.Due, s.End[job.Last]) {
				t.Fatalf("seed %d: %s starts at %d, and could at %d", seed, p.Label(op), late.Start[op], work.Start)
			}
		}
	}
}
