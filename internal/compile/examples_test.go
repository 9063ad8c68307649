package compile_test

import (
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"sigs.k8s.io/yaml"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

func TestModellingExamplesGiveTheirStatedResults(t *testing.T) {
	page, err := os.ReadFile("../../docs/modelling.md")
	if err != nil {
		t.Fatal(err)
	}
	examples := regexp.MustCompile("(?s)```yaml\n# Best (\\w+): (\\S+)\n(.*?)```").FindAllStringSubmatch(string(page), -1)
	if blocks := strings.Count(string(page), "```yaml"); len(examples) != blocks || blocks == 0 {
		t.Fatalf("%d of %d examples state a result", len(examples), blocks)
	}
	for _, example := range examples {
		var manifest v1alpha1.ScheduleProblem
		if err := yaml.UnmarshalStrict([]byte(example[3]), &manifest); err != nil {
			t.Fatal(err)
		}
		t.Run(manifest.Name, func(t *testing.T) {
			manifest.Spec.Stop.Iterations = new(int64(3))
			task, err := sweep.Prepare(compile.Input{Spec: manifest.Spec}, compile.Limits{})
			if err != nil {
				t.Fatal(err)
			}
			p, o := task.Problem, task.Objectives[0]
			best := task.NewRun(1, sweep.RunOptions{}).Solve(t.Context()).Points[0].Schedules[0]
			if err := verify.Schedule(p, best); err != nil {
				t.Fatal(err)
			}
			found := objective.Measure(p, best)
			values := []int64{found[o]}
			if p.Features().Within(exhaustible) {
				values = append(values, optimum(p, o, found[objective.Makespan]))
			}
			for _, value := range values {
				if got := strconv.FormatFloat(o.Units(p, value), 'f', -1, 64); o.String() != example[1] || got != example[2] {
					t.Errorf("the best %v is %s, and the page says %s %s", o, got, example[1], example[2])
				}
			}
		})
	}
}

// exhaustible are the rules that shoptest can try every timing of.
const exhaustible = shop.Materials - 1

// optimum exhausts the orders on machines or, with rules beyond those, all timings up to a known makespan.
func optimum(p *shop.Problem, o objective.Objective, makespan shop.Time) int64 {
	if p.Features().Within(shop.Calendars | shop.Changeovers | shop.Assemblies | shop.Lags | shop.Pins) {
		best, _ := shoptest.Optimum(p)
		return best[o]
	}
	best := shop.Never
	shoptest.EachTiming(p, makespan, func(s *shop.Schedule, feasible bool) {
		if feasible {
			best = min(best, objective.Measure(p, s)[o])
		}
	})
	return best
}
