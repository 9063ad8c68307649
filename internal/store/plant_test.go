package store

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

func TestPackingKeepsRoutesHandoversAndChangeovers(t *testing.T) {
	for seed := range uint64(150) {
		p, s := shoptest.Planted(seed, 20)
		task := &sweep.Task{Problem: p, Objectives: []objective.Objective{objective.Makespan}, Hash: "test"}
		miss := s.Clone()
		miss.Shortfall = 7
		point := search.Point{Values: objective.Measure(p, s), Schedules: []*shop.Schedule{s}}
		want := &search.Outcome{NearMiss: miss, Points: []search.Point{point}}
		if got, err := Unpack(task, packed(t, task, want, 1<<20)); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d: got %+v and %v, want %+v", seed, got, err, want)
		}
	}
}

func TestADamagedScheduleIsRefusedOrSafeToUse(t *testing.T) {
	refused := 0
	for seed := range uint64(60) {
		p, s := shoptest.Planted(seed, 10)
		e, rng := encoder{problem: p}, rand.New(rand.NewPCG(seed, 0))
		e.schedule(s)
		for range 200 {
			d := decoder{problem: p, layout: layoutWithRoutes, data: slices.Clone(e.data), schedulesLeft: 1}
			d.data[rng.IntN(len(d.data))] = byte(rng.IntN(12))
			if read := d.schedule(); d.damaged || verify.Schedule(p, read) != nil {
				refused++
			} else if violation := p.Violation(read) - read.Shortfall; violation != 0 {
				t.Fatalf("seed %d: a schedule passes with a violation of %d", seed, violation)
			}
		}
	}
	if refused < 6000 {
		t.Errorf("only %d are refused", refused)
	}
}
