//go:build e2e

package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// testSample needs nothing but kubectl, and uses the default pod resources.
func testSample(t *testing.T) {
	const sample = "config/samples/workshop.yaml"
	n := newTenant(t)
	n.run("kubectl", "apply", "--filename", sample)
	n.run("kubectl", "wait", "--filename", sample, "--for=condition=Ready", "--timeout", patience.String())
	run(t, "jobshop", "verify", sample, tempFile(t, "solved.yaml", n.run("kubectl", "get", "--filename", sample, "--output=yaml")))
	t.Log("\n" + n.run("kubectl", "get", "scheduleproblems"))
}

// testOverhead prints a figure. It asserts no time, which would depend on the machine.
func testOverhead(t *testing.T) {
	const limit = 3 * time.Second
	n := newTenant(t)
	start := time.Now()
	p := n.create("overhead", slowSpec(2, limit))
	p.awaitReady(2)
	t.Logf("apply to Ready took %.1f s more than the solving", (time.Since(start) - limit).Seconds())
	n.expectPodsMade(2)
}

func testSolveAndReplay(t *testing.T) {
	n := newTenant(t)
	spec := quickSpec(4)
	spec.ResultConfigMap = "plan"
	p := n.create("small", spec)
	p.awaitReady(4)
	n.expectPodsMade(4)
	status := p.Status
	if len(status.Schedule) != 8*5 || len(status.ParetoSet) == 0 || len(status.Runs) != 4 || status.Statistics.Best != *status.BestMakespan {
		t.Fatalf("incomplete status: %+v", status)
	}

	instance := tempFile(t, "small.fjs", smallShop)
	for _, point := range p.fetch(instance).ParetoSet {
		if len(point.Schedule) != len(status.Schedule) {
			t.Errorf("a Pareto point of seed %d has %d rows", point.Seed, len(point.Schedule))
		}
	}
	exported := n.run("kubectl", "get", "configmap/plan", `--output=jsonpath={.data.result\.json}`)
	run(t, "jobshop", "verify", instance, tempFile(t, "result.json", exported))

	replay := parseResult(t, run(t, "jobshop", "solve", instance, "-o", "json",
		"--seeds=1", fmt.Sprint("--first-seed=", *status.BestSeed), fmt.Sprint("--iterations=", *spec.Stop.Iterations)))
	if !reflect.DeepEqual(replay.Schedule, status.Schedule) {
		t.Errorf("seed %d gave makespan %v in the cluster, and another schedule of %v here", *status.BestSeed, *status.BestMakespan, *replay.BestMakespan)
	}
}

func testEveryRule(t *testing.T) {
	const sample = "config/samples/every-rule.yaml"
	n := newTenant(t)
	n.run("kubectl", "apply", "--filename", sample)
	p := n.problem("every-rule")
	p.awaitReady(2)
	rows := p.fetch(sample).Schedule
	if !reflect.DeepEqual(rows, p.Status.Schedule) || !slices.ContainsFunc(rows, func(row v1alpha1.ScheduledOperation) bool { return row.Mode != nil && len(row.Resources) > 0 }) {
		t.Errorf("fetched %v, and the status has %v", rows, p.Status.Schedule)
	}
	if table := n.run("kubectl", "get", "scheduleproblems"); !regexp.MustCompile(`weightedTardiness +[0-9]`).MatchString(table) {
		t.Errorf("the first objective is not shown:\n%s", table)
	}
}

func testWorkbook(t *testing.T) {
	n := newTenant(t)
	workbook, report := filepath.Join(t.TempDir(), "orders.xlsx"), filepath.Join(t.TempDir(), "plan.html")
	run(t, "jobshop", "template", workbook)
	n.run("jobshop", "submit", workbook, "--seeds=2", "--iterations=3", "--wait")
	n.run("jobshop", "get", "orders", "--report", report)

	page, err := os.ReadFile(report)
	must(t, err)
	schedule := n.problem("orders").fetch(workbook).Schedule
	if len(schedule) == 0 {
		t.Fatal("the result has no schedule")
	}
	for _, row := range schedule {
		if !strings.Contains(string(page), row.Job) {
			t.Fatalf("the report lacks the order %q", row.Job)
		}
	}
}

func testLargeInstance(t *testing.T) {
	n := newTenant(t)
	instance := tempFile(t, "large.fjs", randomShop(2000, 100, 2))
	// As a manifest it is at its largest, and takes several ConfigMaps.
	manifest := tempFile(t, "large.json", run(t, "jobshop", "convert", instance, "-o", "json"))
	n.run("jobshop", "submit", manifest, "--name=large", "--seeds=1", "--time-limit=2s")
	p := n.problem("large")
	p.awaitReady(1)
	if rows := len(p.fetch(instance).Schedule); rows != 200_000 {
		t.Errorf("fetched %d rows, want 200000", rows)
	}
	for _, container := range awaitManager(t).Status.ContainerStatuses {
		if ended := container.LastTerminationState.Terminated; ended != nil && ended.Reason == "OOMKilled" {
			t.Error("the manager ran out of memory")
		}
	}
}

func testBadInput(t *testing.T) {
	n := newTenant(t)
	spec := quickSpec(1)
	spec.Instance.Text = "2 2 1\n2 1 1 5 1 2 4\n2 1 2 -3 1 1 6\n"
	p := n.create("negative", spec)
	p.awaitReason(v1alpha1.ReasonInvalidSpec, "line 3")
	n.expectPodsMade(0)

	p.edit(func(spec *v1alpha1.ScheduleProblemSpec) { spec.Instance.Text = smallShop })
	p.awaitReady(1)
}

func testFirstHit(t *testing.T) {
	const seeds = 30
	n := newTenant(t)
	spec := slowSpec(seeds, time.Hour)
	spec.Parallelism = new(int32(2))
	spec.Stop.Target, spec.Stop.OnFirstHit = new(2000.0), true
	p := n.create("first-hit", spec)
	p.await("Ready", func() bool { return p.ready().Status == metav1.ConditionTrue })
	if p.ready().Reason != v1alpha1.ReasonTargetReached || *p.Status.BestMakespan > *spec.Stop.Target {
		t.Errorf("makespan %v: %+v", *p.Status.BestMakespan, p.ready())
	}
	n.awaitLivePods(0)
	if n.podsMade.Load() >= seeds {
		t.Error("every seed ran")
	}
}
