//go:build e2e

package e2e

import (
	"bufio"
	"crypto/tls"
	"fmt"
	"io"
	"net/http"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// expectRight asks the authoriser whether the user may do the action, such as "create pods", in the namespace.
func (n *tenant) expectRight(user, action string, want bool) {
	n.t.Helper()
	eventually(n.t, func() error {
		args := append([]string{"auth", "can-i", "--as", user, "--namespace", n.namespace}, strings.Fields(action)...)
		answer, _ := exec.Command("kubectl", args...).Output() // "no" exits with 1
		if !strings.HasPrefix(string(answer), map[bool]string{true: "yes", false: "no"}[want]) {
			return fmt.Errorf("may %s %s? %q", user, action, answer)
		}
		return nil
	})
}

func testUserRoles(t *testing.T) {
	n := newTenant(t)
	n.run("kubectl", "create", "rolebinding", "viewer", "--clusterrole=view", "--user=viewer")
	n.run("kubectl", "create", "rolebinding", "editor", "--clusterrole=edit", "--user=editor")
	n.expectRight("viewer", "list solverruns", true)
	n.expectRight("viewer", "create scheduleproblems", false)
	n.expectRight("editor", "create scheduleproblems", true)
	n.expectRight("editor", "update solverruns --subresource=status", false)
}

func testMetrics(t *testing.T) {
	n := newTenant(t)
	n.create("counted", quickSpec(1)).awaitReady(1)
	tokens := map[string]string{}
	for _, account := range []string{"scraper", "stranger"} {
		n.run("kubectl", "create", "serviceaccount", account)
		tokens[account] = strings.TrimSpace(n.run("kubectl", "create", "token", account))
	}
	run(t, "kubectl", "create", "clusterrolebinding", n.namespace, "--clusterrole=jobshop-metrics-reader", "--serviceaccount", n.namespace+":scraper")
	t.Cleanup(func() { run(t, "kubectl", "delete", "clusterrolebinding", n.namespace) })

	address := forwardMetricsPort(t)
	if code, _ := scrape(t, address, ""); code != http.StatusUnauthorized {
		t.Errorf("without a token: status %d", code)
	}
	if code, _ := scrape(t, address, tokens["stranger"]); code != http.StatusForbidden {
		t.Errorf("without the role: status %d", code)
	}
	_, metrics := scrape(t, address, tokens["scraper"])
	for _, series := range []string{`jobshop_problems\{phase="Succeeded"\}`, `jobshop_seeds_total\{.*\}`, `jobshop_solve_duration_seconds_count`} {
		if !regexp.MustCompile(series + " [1-9]").MatchString(metrics) {
			t.Errorf("%s is missing or 0", series)
		}
	}
}

// forwardMetricsPort returns a local address that leads to the leader's metrics.
func forwardMetricsPort(t *testing.T) string {
	t.Helper()
	forward := exec.CommandContext(t.Context(), "kubectl", "port-forward", "--namespace", operatorNamespace, "--address=127.0.0.1", awaitManager(t).Name, ":metrics")
	stdout, err := forward.StdoutPipe()
	must(t, err)
	must(t, forward.Start())
	t.Cleanup(func() { _ = forward.Wait() })
	announcement, err := bufio.NewReader(stdout).ReadString('\n')
	must(t, err)
	return regexp.MustCompile(`127\.0\.0\.1:\d+`).FindString(announcement)
}

func scrape(t *testing.T, address, token string) (code int, body string) {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, "https://"+address+"/metrics", nil)
	must(t, err)
	if token != "" {
		request.Header.Set("Authorization", "Bearer "+token)
	}
	response, err := selfSigned.Do(request)
	must(t, err)
	defer response.Body.Close()
	content, err := io.ReadAll(response.Body)
	must(t, err)
	return response.StatusCode, string(content)
}

var selfSigned = &http.Client{Transport: &http.Transport{TLSClientConfig: &tls.Config{InsecureSkipVerify: true}}}

func testNamespacesAndCaps(t *testing.T) {
	const manager = "system:serviceaccount:" + operatorNamespace + ":jobshop-manager"
	served, other := newTenant(t), newTenant(t)
	const doomed = "jobshop-e2e-doomed"
	run(t, "kubectl", "create", "namespace", doomed)
	installChart(t, "namespaces={"+served.namespace+","+doomed+"}", "limits.maxSeeds=2", "limits.maxOperations=100")
	run(t, "kubectl", "delete", "namespace", doomed)
	run(t, "kubectl", "delete", "pods", "--namespace", operatorNamespace, "--all")
	leader := awaitManager(t)
	eventually(t, func() error {
		if log := run(t, "kubectl", "logs", "--namespace", operatorNamespace, leader.Name); !regexp.MustCompile(`is not served.*` + doomed).MatchString(log) {
			return fmt.Errorf("the log does not report the missing namespace:\n%.2000s", log)
		}
		return nil
	})
	other.expectRight(manager, "list pods", false)
	served.expectRight(manager, "get secrets", false)

	other.create("ignored", quickSpec(1))
	served.create("many-seeds", quickSpec(3)).awaitReason(v1alpha1.ReasonInvalidSpec, "seeds")
	served.create("many-operations", slowSpec(1, patience)).awaitReason(v1alpha1.ReasonInvalidSpec, "operations")
	served.create("modest", quickSpec(1)).awaitReady(1)
	served.expectPodsMade(1)
	other.expectPodsMade(0)
}

func testUninstall(t *testing.T) {
	n := newTenant(t)
	n.create("kept", quickSpec(1))
	run(t, "helm", "uninstall", "jobshop", "--namespace", operatorNamespace, "--wait")
	if deleted := run(t, "kubectl", "get", problemCRD, runCRD, "--output=jsonpath={.items[*].metadata.deletionTimestamp}"); deleted != "" {
		t.Errorf("the CRDs were deleted at %s", deleted)
	}
	n.run("kubectl", "get", "scheduleproblem/kept")
}
