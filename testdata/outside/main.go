// Command outside uses the public API from a module of its own, which can import nothing internal.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/jobshop-operator/jobshop"
	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

func main() {
	file, err := jobshop.Read([]byte("order,machine,duration,due\nA,Saw,30,20\nB,Saw,10,10\n"), jobshop.ReadOptions{})
	check(err)
	spec := &file.Problem.Spec
	spec.Objectives, spec.Stop.Iterations = []v1alpha1.Objective{v1alpha1.ObjectiveWeightedTardiness}, new(int64(2))
	solved, err := jobshop.Solve(context.Background(), spec, jobshop.SolveOptions{Progress: func(jobshop.Progress) {}})
	check(err)
	verified, err := jobshop.Verify(spec, solved.Status(), jobshop.VerifyOptions{})
	check(err)
	explanation, err := jobshop.Explain(verified)
	check(err)
	fmt.Println(explanation.Orders[0].Job, "is late by", explanation.Orders[0].Tardiness)
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
