//go:build linux

package controllers

import (
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"
	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	"k8s.io/client-go/kubernetes"
	"sigs.k8s.io/controller-runtime/pkg/envtest"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/worker"
)

// BenchmarkScale runs the manager as a process of its own against the real API server. The pods are simulated: each
// is a real Pod object, and the solver's own code runs in the benchmark's process with the pod's token.
func BenchmarkScale(b *testing.B) {
	program := filepath.Join(b.TempDir(), "manager")
	if output, err := exec.Command("go", "build", "-o", program, "../cmd/manager").CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, output)
	}
	for _, load := range []struct{ problems, seeds int }{{1, 100}, {1, 1000}, {500, 2}} {
		b.Run(fmt.Sprintf("problems=%d/seeds=%d", load.problems, load.seeds), func(b *testing.B) {
			for b.Loop() {
				measureScale(b, program, load.problems, load.seeds)
			}
		})
	}
}

func measureScale(b *testing.B, program string, count, seeds int) {
	w := newNamespace(b)
	manager := w.startManagerProcess(program)
	before := w.countWrites()
	problems := make([]*v1alpha1.ScheduleProblem, count)
	for i := range problems {
		problems[i] = newProblem(fmt.Sprint("shop-", i), int32(seeds))
		problems[i].Spec.Instance.Text = shopText(15, 10)
		w.create(problems[i])
	}

	// All pods exist at once, which is the most that the manager's cache has to hold.
	var containers errgroup.Group
	containers.SetLimit(8)
	var jobs []*batchv1.Job
	var pods []*corev1.Pod
	for _, problem := range problems {
		job := w.awaitJob(problem, fmt.Sprint("1-", seeds))
		for index := range seeds {
			jobs, pods = append(jobs, job), append(pods, w.addPod(job, index, running))
		}
	}
	for i, pod := range pods {
		c := w.newContainer(jobs[i], i%seeds)
		containers.Go(func() error {
			if err := worker.Run(w.Context(), c.api, c.config); err != nil {
				return err
			}
			pod.Status.Phase = corev1.PodSucceeded
			return admin.Status().Update(w.Context(), pod)
		})
	}
	w.must(containers.Wait())
	largest := 0
	for _, problem := range problems {
		w.awaitReady(problem)
		largest = max(largest, jsonSize(&problem.Status))
	}

	for _, pod := range pods {
		w.awaitGone(pod)
	}
	after := w.countWrites()
	for _, problem := range problems {
		w.patch(problem, `{"metadata": {"labels": {"nudge": "reconcile"}}}`)
	}
	time.Sleep(5 * time.Second)
	b.ReportMetric((after-before)/float64(count*seeds), "writes/seed")
	b.ReportMetric(w.countWrites()-after, "writes-when-finished")
	b.ReportMetric(float64(largest)/1024, "status-KiB")
	b.ReportMetric(w.peakKiB(manager)/1024, "manager-MiB")
}

// startManagerProcess gives the manager the chart's soft memory limit.
func (w *world) startManagerProcess(program string) *os.Process {
	user, err := controlPlane.AddUser(envtest.User{Name: managerUser}, nil)
	w.must(err)
	text, err := user.KubeConfig()
	w.must(err)
	kubeconfig := filepath.Join(w.TempDir(), "kubeconfig")
	w.must(os.WriteFile(kubeconfig, text, 0o600))
	command := exec.CommandContext(w.Context(), program, "--kubeconfig", kubeconfig, "--namespaces", w.namespace,
		"--solver-image", w.options.SolverImage, "--metrics-bind-address=0", "--health-probe-bind-address=0")
	command.Env = append(os.Environ(), "GOMEMLIMIT=200MiB")
	w.must(command.Start())
	w.Cleanup(func() { _ = command.Wait() })
	return command.Process
}

func (w *world) peakKiB(process *os.Process) float64 {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", process.Pid))
	w.must(err)
	peak, err := strconv.ParseFloat(string(regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(status)[1]), 64)
	w.must(err)
	return peak
}

var writeCounter = regexp.MustCompile(`(?m)^apiserver_request_total\{.*,resource="(\w+)".*,subresource="(\w*)",verb="(POST|PUT|PATCH|DELETE)".*\} (\S+)$`)

// countWrites asks the API server for the writes of the manager and the solvers. It leaves out the benchmark's own.
func (w *world) countWrites() (sum float64) {
	clientset, err := kubernetes.NewForConfig(controlPlane.Config)
	w.must(err)
	metrics, err := clientset.RESTClient().Get().AbsPath("/metrics").DoRaw(w.Context())
	w.must(err)
	for _, series := range writeCounter.FindAllStringSubmatch(string(metrics), -1) {
		resource := series[1] + "/" + series[2]
		if series[3] == http.MethodDelete && resource == "pods/" {
			resource = "deleted pods"
		}
		switch resource {
		case "deleted pods", "scheduleproblems/status", "solverruns/", "solverruns/status", "jobs/", "configmaps/", "serviceaccounts/", "roles/", "rolebindings/", "events/":
			count, err := strconv.ParseFloat(series[4], 64)
			w.must(err)
			sum += count
		}
	}
	return sum
}
