package main

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"testing"

	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compare"
)

// findings leaves out what depends on the clock, or on where the runs were stored.
func findings(t *testing.T, output string) (c compare.Comparison) {
	t.Helper()
	must(t, json.Unmarshal([]byte(output), &c))
	for i := range c.Instances {
		c.Instances[i].Name, c.Instances[i].Iterations = "", 0
		for _, sample := range c.Instances[i].Samples {
			for r := range sample.Runs {
				sample.Runs[r].Seconds, sample.Runs[r].History = 0, nil
			}
		}
	}
	return c
}

func TestCompareReadsStoredResults(t *testing.T) {
	shop := save(t, "shop.jsp", squareShop(6))
	with := func(args ...string) string {
		return succeed(t, slices.Concat(args, []string{shop, "--iterations=2", "--objectives=totalFlowTime", "-o=json"})...)
	}
	solved := func(name string, args ...string) string {
		return save(t, name, with(append([]string{"solve", "--algorithm=moga"}, args...)...))
	}
	const small, large = "moga:population=2", "moga:population=30"
	want := findings(t, with("compare", "--algorithms="+small+","+large, "--seeds=4"))

	a, b := solved("shop-a.json", "--seeds=4", "--param=population=2"), solved("shop-b.json", "--seeds=4", "--param=population=30")
	if got := findings(t, succeed(t, "compare", small+"="+a, large+"="+b, "-o=json")); !reflect.DeepEqual(got, want) {
		t.Errorf("the results give %+v, and running gives %+v", got, want)
	}
	early := save(t, "early.json", with("compare", "--algorithms="+small+","+large, "--seeds=1"))
	late := save(t, "late.json", with("compare", "--algorithms="+small+","+large, "--seeds=3", "--first-seed=2"))
	if got := findings(t, succeed(t, "compare", late, early, "-o=json")); !reflect.DeepEqual(got, want) {
		t.Errorf("the two parts give %+v, and the whole gives %+v", got, want)
	}
	table := succeed(t, "compare", a, b)
	contains(t, table, "shop: ")
	contains(t, table, a+" vs "+b)
	if page := succeed(t, "compare", a, b, "-o=html"); !strings.Contains(page, "Box plots") || strings.Contains(page, "Convergence") {
		t.Error("the page has no boxes, or curves that the results have no data for")
	}

	fail(t, exitBadInput, "seed 1 of "+small+" would count twice", "compare", early, early)
	fail(t, exitBadInput, "need independent ones", "compare", a, save(t, "r.json", with("solve", "--seeds=2", "--rounds=2")))
	other := save(t, "other.json", succeed(t, "solve", bakery, "--algorithm=dispatch", "-o=json"))
	fail(t, exitBadInput, "no file has runs of dispatch", "compare", a, other)
	fail(t, exitBadInput, "label the files", "compare", a, b, other)
	longer := save(t, "longer.json", strings.Replace(load(t, late), `"iterations": 2,`, `"iterations": 9,`, 1))
	fail(t, exitBadInput, "its runs had 9 generations", "compare", early, longer)
	fail(t, exitUsage, "--algorithms", "compare", a, b, "--seeds=2")
}

func testExperiment(t *testing.T, c *testCluster) {
	local := []string{"compare", save(t, "shop.jsp", squareShop(6)), "--algorithms=hga,ega", "--seeds=3", "--iterations=2", "-o=json"}
	remote := slices.Concat(local, []string{"--cluster", "--name=trial", "--parallelism=1", c.flag})
	submitted := func() []v1alpha1.ScheduleProblem {
		var list v1alpha1.ScheduleProblemList
		must(t, c.List(t.Context(), &list, client.MatchingLabels{v1alpha1.ExperimentLabel: "trial"}))
		return list.Items
	}
	// With room for one pod, each call gets as far as the first problem that is not solved.
	for want := 1; want <= 2; want++ {
		var problems []v1alpha1.ScheduleProblem
		for try := 0; try < 20 && len(problems) < want; try++ {
			fail(t, exitFailure, "picks the experiment up again", append(remote, "--timeout=0.5")...)
			problems = submitted()
		}
		if len(problems) != want || *problems[0].Spec.SeedsPerPod != 3 || problems[0].Generation != 1 {
			t.Fatalf("want %d problems of one pod, submitted once, and have %+v", want, problems)
		}
		c.solve(t, problems[slices.IndexFunc(problems, func(p v1alpha1.ScheduleProblem) bool { return p.Status.Sweep == nil })].Name)
	}
	if got, want := findings(t, succeed(t, remote...)), findings(t, succeed(t, local...)); !reflect.DeepEqual(got, want) {
		t.Errorf("the cluster gives %+v, and this machine %+v", got, want)
	}

	succeed(t, "submit", bakery, "--name=bystander", c.flag)
	succeed(t, "compare", "--cluster", "--name=trial", "--delete", c.flag)
	if c.problem(t, "bystander"); len(submitted()) > 0 {
		t.Error("problems are left over")
	}
	fail(t, exitFailure, "no experiment trial", "compare", "--cluster", "--name=trial", "--delete", c.flag)
	fail(t, exitUsage, "--parallelism needs --cluster", append(local, "--parallelism=2")...)
}
