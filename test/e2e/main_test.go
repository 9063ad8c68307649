//go:build e2e

// Package e2e installs the operator in a real cluster and uses it as people do. `make test-e2e` runs it
// from the repository's root, with kubectl, helm and jobshop on PATH and REGISTRY and VERSION naming the images.
package e2e

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"testing"

	"github.com/go-logr/logr"
	"k8s.io/client-go/kubernetes"
	"k8s.io/client-go/kubernetes/scheme"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/client/config"
	"sigs.k8s.io/controller-runtime/pkg/log"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

const (
	operatorNamespace = "jobshop-system"
	problemCRD        = "crd/scheduleproblems.jobshop.dev"
	runCRD            = "crd/solverruns.jobshop.dev"
)

var (
	registry, version = os.Getenv("REGISTRY"), os.Getenv("VERSION")

	cluster   client.Client
	clientset kubernetes.Interface
)

func TestMain(m *testing.M) {
	if err := connect(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	m.Run()
}

func connect() error {
	if registry == "" || version == "" {
		return errors.New("run these tests with `make test-e2e`")
	}
	log.SetLogger(logr.Discard())
	restConfig, err := config.GetConfig()
	if err != nil {
		return err
	}
	if err := v1alpha1.AddToScheme(scheme.Scheme); err != nil {
		return err
	}
	if cluster, err = client.New(restConfig, client.Options{}); err != nil {
		return err
	}
	if clientset, err = kubernetes.NewForConfig(restConfig); err != nil {
		return err
	}
	// The tests end by deleting the CRDs, and with them every problem of the cluster.
	for _, object := range []string{problemCRD, runCRD, "namespace/" + operatorNamespace} {
		found, err := exec.CommandContext(context.Background(), "kubectl", "get", object, "--ignore-not-found", "--output=name").Output()
		if err != nil {
			return fmt.Errorf("looking for %s: %w", object, err)
		}
		if len(found) > 0 {
			return fmt.Errorf("the tests need a cluster without jobshop, and this one has %s", object)
		}
	}
	return nil
}

func TestKustomize(t *testing.T) {
	overlay := t.TempDir()
	run(t, "hack/install-yaml.sh", registry, version, overlay)
	t.Cleanup(func() { run(t, "kubectl", "delete", "--kustomize", overlay, "--ignore-not-found") })
	run(t, "kubectl", "apply", "--kustomize", overlay)
	awaitManager(t)

	t.Run("sample", testSample)
}

func TestChart(t *testing.T) {
	run(t, "kubectl", "create", "namespace", operatorNamespace)
	t.Cleanup(func() {
		run(t, "helm", "uninstall", "jobshop", "--namespace", operatorNamespace, "--ignore-not-found")
		run(t, "kubectl", "delete", problemCRD, runCRD, "namespace/"+operatorNamespace, "--ignore-not-found")
	})
	run(t, "kubectl", "label", "namespace", operatorNamespace, "pod-security.kubernetes.io/enforce=restricted")
	installChart(t)

	t.Run("overhead", testOverhead)
	t.Run("tenants", func(t *testing.T) {
		for name, test := range map[string]func(*testing.T){
			"solve and replay": testSolveAndReplay,
			"rounds":           testRounds,
			"experiment":       testExperiment,
			"nightly":          testNightly,
			"workbook":         testWorkbook,
			"every rule":       testEveryRule,
			"bad input":        testBadInput,
			"long name":        testLongName,
			"first hit":        testFirstHit,
			"user roles":       testUserRoles,
			"spec change":      testSpecChange,
			"configmap":        testConfigMap,
			"suspend":          testSuspend,
			"more seeds":       testMoreSeeds,
			"eviction":         testEviction,
			"failing seeds":    testFailingSeeds,
			"quota":            testQuota,
			"no node fits":     testNoNodeFits,
			"spot":             testRepeatedEvictions,
			"lost node":        testLostNode,
			"orphans":          testOrphansAndDeadline,
		} {
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				test(t)
			})
		}
	})
	t.Run("large instance", testLargeInstance)
	t.Run("metrics", testMetrics)

	// These disturb the operator or the cluster, so nothing runs beside them.
	t.Run("bad image and upgrade", testBadImageAndUpgrade)
	t.Run("manager killed", testManagerKilled)
	t.Run("api server away", testAPIServerAway)
	t.Run("namespaces and caps", testNamespacesAndCaps)
	t.Run("uninstall", testUninstall)
}
