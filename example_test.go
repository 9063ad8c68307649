package jobshop_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"

	"github.com/jobshop-operator/jobshop"
	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

const orders = `order,step,machine,duration,due
Gate,10,Saw,20,100
Gate,20,Welder,60,
Rail,10,Saw,30,40
`

func readOrders() *v1alpha1.ScheduleProblemSpec {
	file, err := jobshop.Read([]byte(orders), jobshop.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	spec := &file.Problem.Spec
	spec.Objectives = []v1alpha1.Objective{v1alpha1.ObjectiveMakespan}
	spec.Stop.Iterations = new(int64(3))
	return spec
}

func Example() {
	file, err := jobshop.Read([]byte(orders), jobshop.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := jobshop.Solve(context.Background(), &file.Problem.Spec, jobshop.SolveOptions{})
	if err != nil {
		log.Fatal(err)
	}
	if err := result.Write(os.Stdout, jobshop.CSV); err != nil {
		log.Fatal(err)
	}
	// Unordered output:
	// job,operation,machine,start,end
	// Gate,10,Saw,0,20
	// Gate,20,Welder,20,80
	// Rail,10,Saw,20,50
}

// A spec needs no file.
func ExampleSolve() {
	spec := &v1alpha1.ScheduleProblemSpec{Instance: v1alpha1.Instance{Jobs: []v1alpha1.Job{
		{Name: "shelf", Operations: []v1alpha1.Operation{{Durations: map[string]float64{"saw": 4, "laser": 6}}}},
		{Name: "stool", Operations: []v1alpha1.Operation{{Durations: map[string]float64{"saw": 5}}}},
	}}}
	ctx, cancel := context.WithCancel(context.Background())
	result, err := jobshop.Solve(ctx, spec, jobshop.SolveOptions{Progress: func(p jobshop.Progress) {
		if p.Best != nil && *p.Best <= 1.05*p.Bound {
			cancel() // Within 5% of the bound is good enough.
		}
	}})
	cancel()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("makespan", *result.Status().BestMakespan)
	// Output: makespan 6
}

func ExampleSolve_replan() {
	spec := readOrders()
	first, err := jobshop.Solve(context.Background(), spec, jobshop.SolveOptions{})
	if err != nil {
		log.Fatal(err)
	}

	// At 15, the first cut needs another 25.
	spec.Instance.Jobs[0].Operations[0].Actual = &v1alpha1.Actual{Start: &v1alpha1.Instant{}, Remaining: new(25.0)}
	spec.Replan = &v1alpha1.Replan{Now: v1alpha1.Instant{Number: 15}}
	second, err := jobshop.Solve(context.Background(), spec, jobshop.SolveOptions{Earlier: first.Status()})
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range second.Status().Schedule {
		if row.MovedFrom != nil {
			fmt.Println(row.Job, row.Operation, "moves from", row.MovedFrom.Start, "to", row.Start)
		}
	}
	// Unordered output:
	// Gate 20 moves from 20 to 40
	// Rail 10 moves from 20 to 40
}

func ExampleVerify() {
	byHand, err := jobshop.ReadResult([]byte("job,operation,machine,start,end\nGate,10,Saw,0,20\nGate,20,Welder,20,80\nRail,10,Saw,10,40\n"))
	if err != nil {
		log.Fatal(err)
	}
	_, err = jobshop.Verify(readOrders(), byHand, jobshop.VerifyOptions{})
	fmt.Println(errors.Is(err, jobshop.ErrWrongResult))
	// Output: true
}

func ExampleExplain() {
	result, err := jobshop.Solve(context.Background(), readOrders(), jobshop.SolveOptions{})
	if err != nil {
		log.Fatal(err)
	}
	explanation, err := jobshop.Explain(result)
	if err != nil {
		log.Fatal(err)
	}
	for _, order := range explanation.Orders {
		fmt.Println(order.Job, "is late by", order.Tardiness)
	}
	// Output: Rail is late by 10
}
