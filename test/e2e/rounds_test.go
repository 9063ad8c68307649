//go:build e2e

package e2e

import (
	"reflect"
	"regexp"
	"testing"
	"time"
)

func testRounds(t *testing.T) {
	n := newTenant(t)
	spec := quickSpec(4)
	spec.Instance.Text = hardShop
	spec.Rounds, spec.Parallelism, spec.SeedsPerPod = new(int32(3)), new(int32(1)), new(int32(2))
	p := n.create("islands", spec)
	p.awaitReady(4)
	n.expectPodsMade(3 * 2)

	instance := tempFile(t, "hard.fjs", hardShop)
	replay := parseResult(t, run(t, "jobshop", "solve", instance, "--seeds=4", "--rounds=3", "--iterations=3", "-o=json"))
	if fetched := p.fetch(instance); !reflect.DeepEqual(replay.Schedule, fetched.Schedule) || !fetched.Seeds.Cooperating {
		t.Errorf("the cluster gave makespan %v, and this machine another schedule of %v", *fetched.BestMakespan, *replay.BestMakespan)
	}
}

// testExperiment also prints what pods add to the solving. It asserts no time, which would depend on the machine.
func testExperiment(t *testing.T) {
	n := newTenant(t)
	small, hard := tempFile(t, "small.fjs", smallShop), tempFile(t, "hard.fjs", hardShop)
	grid := []string{"jobshop", "compare", small, hard, "--algorithms=ega,genace", "--seeds=10", "--iterations=2", "-o=csv", "--quiet"}
	start := time.Now()
	remote := n.run(append(grid, "--cluster", "--name=trial", "--parallelism=2")...)
	t.Logf("40 short runs took %.1f s", time.Since(start).Seconds())
	n.expectPodsMade(4)

	seconds := regexp.MustCompile(`(?m)[0-9.]+(,\d+,\w+)$`)
	if local := run(t, grid...); seconds.ReplaceAllString(local, "$1") != seconds.ReplaceAllString(remote, "$1") {
		t.Errorf("the cluster gave\n%s\nand this machine\n%s", remote, local)
	}
	n.run("jobshop", "compare", "--cluster", "--name=trial", "--delete")
	n.awaitNone("scheduleproblems,solverruns,jobs,pods")
}
