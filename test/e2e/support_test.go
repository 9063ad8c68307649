//go:build e2e

package e2e

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	coordinationv1 "k8s.io/api/coordination/v1"
	corev1 "k8s.io/api/core/v1"
	"k8s.io/utils/ptr"
	"sigs.k8s.io/controller-runtime/pkg/client"
)

// patience bounds each wait. It is no claim about speed: only a failing test waits this long.
const patience = 4 * time.Minute

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// eventually repeats the check until it returns nil.
func eventually(t *testing.T, check func() error) {
	t.Helper()
	deadline := time.Now().Add(patience)
	for err := check(); err != nil; err = check() {
		if time.Now().After(deadline) {
			t.Fatalf("after %v: %v", patience, err)
		}
		time.Sleep(250 * time.Millisecond)
	}
}

// run returns the standard output of a command that must succeed.
func run(t *testing.T, args ...string) string {
	t.Helper()
	var stderr bytes.Buffer
	command := exec.Command(args[0], args[1:]...)
	command.Stderr = &stderr
	stdout, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%.2000s\n%s", strings.Join(args, " "), err, stdout, &stderr)
	}
	return string(stdout)
}

func tempFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	must(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

// installChart installs or upgrades the release. Settings of an earlier call are dropped.
func installChart(t *testing.T, settings ...string) {
	t.Helper()
	args := []string{
		"helm", "upgrade", "--install", "jobshop", "charts/jobshop", "--namespace", operatorNamespace, "--reset-values",
		"--set-string", "image.registry=" + registry + ",image.tag=" + version,
		// Small, so that many pods fit on a node of two cores.
		"--set", "solver.resources.requests.cpu=50m",
	}
	for _, setting := range settings {
		args = append(args, "--set", setting)
	}
	run(t, args...)
	awaitManager(t)
}

// awaitManager returns the leader, once the rollout is complete and one of its pods holds the lease.
func awaitManager(t *testing.T) *corev1.Pod {
	t.Helper()
	run(t, "kubectl", "rollout", "status", "deployment/jobshop-manager", "--namespace", operatorNamespace, "--timeout", patience.String())
	var leader corev1.Pod
	eventually(t, func() error {
		var lease coordinationv1.Lease
		if err := cluster.Get(t.Context(), client.ObjectKey{Namespace: operatorNamespace, Name: "jobshop.dev"}, &lease); err != nil {
			return err
		}
		holder, _, _ := strings.Cut(ptr.Deref(lease.Spec.HolderIdentity, ""), "_")
		leader = corev1.Pod{}
		if err := cluster.Get(t.Context(), client.ObjectKey{Namespace: operatorNamespace, Name: holder}, &leader); err != nil {
			return err
		}
		if leader.DeletionTimestamp != nil {
			return fmt.Errorf("the leader %s is being deleted", holder)
		}
		return nil
	})
	return &leader
}

// randomShop returns a .fjs file in which each job has an operation for each machine, with that many choices of machine.
func randomShop(jobs, machines, choices int) string {
	random := rand.New(rand.NewPCG(uint64(jobs), uint64(machines)))
	text := fmt.Appendf(nil, "%d %d %d\n", jobs, machines, choices)
	for range jobs {
		text = fmt.Append(text, machines)
		for _, machine := range random.Perm(machines) {
			text = fmt.Appendf(text, " %d", choices)
			for choice := range choices {
				text = fmt.Appendf(text, " %d %d", (machine+choice)%machines+1, 1+random.IntN(99))
			}
		}
		text = append(text, '\n')
	}
	return string(text)
}

var (
	smallShop = randomShop(8, 5, 2)
	// A square job shop's optimum is far above its lower bounds, so a search runs until its limit.
	hardShop = randomShop(20, 20, 1)
)
