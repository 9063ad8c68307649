package general

import (
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
)

func TestRepairKeepsTheDeadlinesOfALongList(t *testing.T) {
	p := shoptest.JobShop(1, 150, 20)
	task := &improve.Task{Goal: search.Minimise(objective.Makespan), RNG: search.NewRNG(1), Moves: 1}
	free := New(p).Construct(task)

	p = shoptest.JobShop(1, 150, 20)
	for j := 0; j < len(p.Jobs); j += 5 {
		p.Jobs[j].Deadline = shop.AtMost(shop.Time(2500 + 30*j))
	}
	if p.Violation(free) == 0 {
		t.Fatal("the schedule keeps the deadlines by chance")
	}
	if missed := p.Violation(New(p).Repair(free, task)); missed > 0 {
		t.Errorf("the repair misses the deadlines by %d", missed)
	}
}
