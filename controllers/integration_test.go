package controllers

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	admissionv1 "k8s.io/api/admissionregistration/v1"
	batchv1 "k8s.io/api/batch/v1"
	apiextensionsv1 "k8s.io/apiextensions-apiserver/pkg/apis/apiextensions/v1"
	"k8s.io/apimachinery/pkg/api/meta"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/utils/ptr"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/envtest"
	"sigs.k8s.io/yaml"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// These tests run Kueue and Flux's kustomize-controller themselves, beside the API server. `make test-integrations`
// builds both, and leaves each one's module in source/ beside it.

func builtProgram(t *testing.T, variable string) (program, source string) {
	if program = os.Getenv(variable); program == "" {
		t.Skip("run `make test-integrations`")
	}
	return program, filepath.Join(filepath.Dir(program), "source")
}

// startProgram runs a controller as the cluster's administrator until the test ends.
func (w *world) startProgram(command *exec.Cmd) {
	kubeconfig := filepath.Join(w.TempDir(), "kubeconfig")
	w.must(os.WriteFile(kubeconfig, controlPlane.KubeConfig, 0o600))
	var log bytes.Buffer
	command.Stdout, command.Stderr = &log, &log
	command.Env = append(os.Environ(), "KUBECONFIG="+kubeconfig, "RUNTIME_NAMESPACE="+w.namespace)
	w.must(command.Start())
	w.Cleanup(func() {
		_ = command.Process.Kill()
		_ = command.Wait()
		if w.Failed() {
			w.Logf("%s", log.Bytes()[max(0, log.Len()-5000):])
		}
	})
}

func (w *world) installCRDs(options envtest.CRDInstallOptions) {
	options.MaxTime = patience
	_, err := envtest.InstallCRDs(controlPlane.Config, options)
	w.must(err)
}

func (w *world) createFromYAML(format string, args ...any) *unstructured.Unstructured {
	w.Helper()
	object := &unstructured.Unstructured{}
	w.must(yaml.Unmarshal(fmt.Appendf(nil, format, args...), object))
	w.create(object)
	return object
}

const kueueConfiguration = `
apiVersion: config.kueue.x-k8s.io/v1beta2
kind: Configuration
health: {healthProbeBindAddress: "0"}
metrics: {bindAddress: "0"}
webhook: {host: %s, port: %d, certDir: %q}
leaderElection: {leaderElect: false}
internalCertManagement: {enable: false}
integrations: {frameworks: [batch/job]}
featureGates: {VisibilityOnDemand: false}
`

// startKueue gives the namespace the queue "batch", with room for two pods.
func (w *world) startKueue(program, source string) {
	components := filepath.Join(source, "config", "components")
	w.installCRDs(envtest.CRDInstallOptions{Paths: []string{filepath.Join(components, "crd", "bases")}})
	hooks := &envtest.WebhookInstallOptions{Paths: []string{filepath.Join(components, "webhook", "manifests.yaml")}}
	w.must(hooks.PrepWithoutInstalling())
	w.Cleanup(func() { w.must(hooks.Cleanup()) })
	configuration := filepath.Join(w.TempDir(), "kueue.yaml")
	text := fmt.Appendf(nil, kueueConfiguration, hooks.LocalServingHost, hooks.LocalServingPort, hooks.LocalServingCertDir)
	w.must(os.WriteFile(configuration, text, 0o600))
	command := exec.Command(program, "--config", configuration)
	command.Dir = hooks.LocalServingCertDir
	w.startProgram(command)

	const group = "apiVersion: kueue.x-k8s.io/v1beta2"
	w.createFromYAML(`{%s, kind: ResourceFlavor, metadata: {name: nodes}}`, group)
	w.createFromYAML(`{%s, kind: ClusterQueue, metadata: {name: shared}, spec: {namespaceSelector: {}, resourceGroups: [{
		coveredResources: [cpu, memory], flavors: [{name: nodes, resources: [{name: cpu, nominalQuota: 2}, {name: memory, nominalQuota: 8Gi}]}]}]}}`, group)
	w.createFromYAML(`{%s, kind: LocalQueue, metadata: {name: batch}, spec: {clusterQueue: shared}}`, group)

	here := &metav1.LabelSelector{MatchLabels: map[string]string{"kubernetes.io/metadata.name": w.namespace}}
	served := regexp.MustCompile(`^[mv](job|workload)\.`).MatchString
	mutating, validating := hooks.MutatingWebhooks[0], hooks.ValidatingWebhooks[0]
	mutating.Webhooks = slices.DeleteFunc(mutating.Webhooks, func(hook admissionv1.MutatingWebhook) bool { return !served(hook.Name) })
	validating.Webhooks = slices.DeleteFunc(validating.Webhooks, func(hook admissionv1.ValidatingWebhook) bool { return !served(hook.Name) })
	for i := range mutating.Webhooks {
		mutating.Webhooks[i].NamespaceSelector, validating.Webhooks[i].NamespaceSelector = here, here
	}
	w.create(mutating)
	w.create(validating)
	w.eventually(func() error {
		probe := &batchv1.Job{}
		w.must(yaml.Unmarshal([]byte(`{metadata: {name: probe, labels: {kueue.x-k8s.io/queue-name: batch}},
			spec: {template: {spec: {restartPolicy: Never, containers: [{name: a, image: a}]}}}}`), probe))
		probe.Namespace = w.namespace
		if err := admin.Create(w.Context(), probe, client.DryRunAll); err != nil || !*probe.Spec.Suspend {
			return fmt.Errorf("the webhook does not hold Jobs back yet (%w)", err)
		}
		return nil
	})
}

func (w *world) workloadOf(job *batchv1.Job) *unstructured.Unstructured {
	list := &unstructured.UnstructuredList{}
	list.SetGroupVersionKind(workloadKind.WithVersion("v1beta2"))
	w.must(admin.List(w.Context(), list, client.InNamespace(w.namespace), client.MatchingLabels{workloadJobLabel: string(job.UID)}))
	return &list.Items[0]
}

func TestIntegrationWithKueue(t *testing.T) {
	program, source := builtProgram(t, "KUEUE")
	w := newWorld(t)
	w.startKueue(program, source)
	w.startManager()
	problem := newProblem("queued", 4)
	problem.Spec.Job.Labels = map[string]string{queueLabel: "bacth"}
	w.create(problem)
	expect := func(edit, cause string) {
		t.Helper()
		w.patch(problem, `{"spec":{`+edit+`}}`)
		w.awaitReason(problem, v1alpha1.ReasonQueued, cause)
		t.Log(readyCondition(&problem.Status).Message)
	}
	expect(``, "LocalQueue bacth doesn't exist")
	expect(`"job":{"labels":{"kueue.x-k8s.io/queue-name":"batch","kueue.x-k8s.io/priority-class":"urgent"}}`, `WorkloadPriorityClass "urgent"`)
	// Four pods as one gang exceed the queue.
	expect(`"job":{"labels":{"kueue.x-k8s.io/priority-class":null},"annotations":{"kueue.x-k8s.io/job-min-parallelism":"4"}}`, "maximum capacity")

	admitted := func(job *batchv1.Job) bool { return !*job.Spec.Suspend && *job.Spec.Parallelism == 2 }
	w.patch(problem, `{"spec":{"job":{"annotations":null}}}`)
	job := w.awaitJob(problem, "1-4", admitted)
	w.solve(job, 0)
	w.endIndexes(job, "0", "")

	w.patch(w.workloadOf(job), `{"spec":{"active":false}}`)
	expect(``, "deactivated")
	// Here no garbage collector would free the quota of a Job that is gone.
	w.eventually(func() error {
		if _, reserved, _ := unstructured.NestedMap(w.workloadOf(job).Object, "status", "admission"); reserved {
			return fmt.Errorf("the Job %s still holds its quota", job.Name)
		}
		return nil
	})
	w.patch(problem, `{"metadata":{"annotations":{"jobshop.dev/retry":"1"}}}`)
	job = w.awaitJob(problem, "2-4", admitted)
	w.solve(job)
	w.awaitSucceeded(problem, 4)
	w.delete(w.workloadOf(job))
	w.delete(job)

	// Each round queues again, and four seeds take turns in the room for two.
	islands := cooperating("islands", 4, 2)
	islands.Labels = map[string]string{queueLabel: "batch"}
	w.create(islands)
	first := w.awaitJob(islands, "1-4", ofRound(1), admitted)
	held := w.workloadOf(first)
	w.solve(first)
	w.awaitGone(first)
	w.must(client.IgnoreNotFound(admin.Delete(t.Context(), held)))
	w.solve(w.awaitJob(islands, "1-4", ofRound(2), admitted))
	w.awaitSucceeded(islands, 4)
	w.checkReplay(islands)
}

// sourceCRDs stand in for source-controller's, of which kustomize-controller reads only the status.
func sourceCRDs() (crds []*apiextensionsv1.CustomResourceDefinition) {
	const group = "source.toolkit.fluxcd.io"
	for kind, plural := range map[string]string{"GitRepository": "gitrepositories", "OCIRepository": "ocirepositories", "Bucket": "buckets"} {
		crds = append(crds, &apiextensionsv1.CustomResourceDefinition{
			ObjectMeta: metav1.ObjectMeta{Name: plural + "." + group},
			Spec: apiextensionsv1.CustomResourceDefinitionSpec{
				Group: group, Scope: apiextensionsv1.NamespaceScoped,
				Names: apiextensionsv1.CustomResourceDefinitionNames{Kind: kind, Plural: plural},
				Versions: []apiextensionsv1.CustomResourceDefinitionVersion{{
					Name: "v1", Served: true, Storage: true,
					Schema: &apiextensionsv1.CustomResourceValidation{
						OpenAPIV3Schema: &apiextensionsv1.JSONSchemaProps{Type: "object", XPreserveUnknownFields: new(true)},
					},
				}},
			},
		})
	}
	return crds
}

// recipe returns the files that docs/gitops.md tells people to commit.
func (w *world) recipe() map[string]string {
	page, err := os.ReadFile(filepath.Join("..", "docs", "gitops.md"))
	w.must(err)
	files := map[string]string{}
	for _, block := range regexp.MustCompile("(?s)```yaml\n# (\\S+\\.yaml)\n(.*?)```").FindAllSubmatch(page, -1) {
		files[string(block[1])] = strings.NewReplacer("seeds: 8", "seeds: 1", "timeLimit: 1m", "iterations: 1").Replace(string(block[2]))
	}
	return files
}

// commit serves files as a GitRepository's artifact, and returns its revision.
func (w *world) commit(repository *unstructured.Unstructured, files map[string]string) string {
	var archive bytes.Buffer
	zipper := gzip.NewWriter(&archive)
	writer := tar.NewWriter(zipper)
	for name, content := range files {
		w.must(writer.WriteHeader(&tar.Header{Name: name, Mode: 0o600, Size: int64(len(content))}))
		_, err := io.WriteString(writer, content)
		w.must(err)
	}
	w.must(writer.Close())
	w.must(zipper.Close())
	server := httptest.NewServer(http.HandlerFunc(func(out http.ResponseWriter, _ *http.Request) { _, _ = out.Write(archive.Bytes()) }))
	w.Cleanup(server.Close)
	sum := sha256.Sum256(archive.Bytes())
	revision := fmt.Sprintf("main@sha1:%x", sum[:20])
	w.patch(repository, fmt.Sprintf(`{"status":{"artifact":{"path":"a.tar.gz","url":%q,"revision":%q,"digest":"sha256:%x","lastUpdateTime":%q}}}`,
		server.URL, revision, sum, time.Now().UTC().Format(time.RFC3339)))
	return revision
}

// verdict returns the Kustomization's Ready condition for a revision, or nil while Flux is at work on it.
func (w *world) verdict(kustomization *unstructured.Unstructured, revision string) *metav1.Condition {
	w.must(admin.Get(w.Context(), w.key(kustomization.GetName()), kustomization))
	var state struct {
		Status struct {
			Revision   string             `json:"lastAttemptedRevision"`
			Conditions []metav1.Condition `json:"conditions"`
		} `json:"status"`
	}
	w.must(runtime.DefaultUnstructuredConverter.FromUnstructured(kustomization.Object, &state))
	ready := meta.FindStatusCondition(state.Status.Conditions, "Ready")
	if state.Status.Revision != revision || ready == nil || ready.Status == metav1.ConditionUnknown {
		return nil
	}
	return ready
}

func TestIntegrationWithFlux(t *testing.T) {
	program, source := builtProgram(t, "FLUX")
	w := newWorld(t)
	w.installCRDs(envtest.CRDInstallOptions{Paths: []string{filepath.Join(source, "config", "crd", "bases")}, CRDs: sourceCRDs()})
	w.startProgram(exec.Command(program, "--metrics-addr=0", "--health-addr=0"))
	w.startManager()
	repository := w.createFromYAML(`{apiVersion: source.toolkit.fluxcd.io/v1, kind: GitRepository, metadata: {name: plans}}`)
	kustomization := w.createFromYAML(`{apiVersion: kustomize.toolkit.fluxcd.io/v1, kind: Kustomization, metadata: {name: plans}, spec: {
		sourceRef: {kind: GitRepository, name: plans}, targetNamespace: %s, interval: 10m, prune: true, wait: true, timeout: 3m}}`, w.namespace)

	files, problem, job := w.recipe(), newProblem("week-12", 1), &batchv1.Job{}
	// A negative duration is the broken export.
	for _, duration := range []int{5, 6, -7, 8, 9} {
		files["orders.csv"] = fmt.Sprintf("job,machine,duration\na,saw,%d\n", duration)
		revision := w.commit(repository, files)
		if duration > 0 {
			w.eventually(func() error { return admin.Get(t.Context(), w.key(problem.Name), problem) })
			job = w.awaitJob(problem, "1", otherThan(job))
			if early := w.verdict(kustomization, revision); early != nil {
				t.Errorf("before the plan for %d is solved, Flux says %+v", duration, early)
			}
			w.solve(job)
		}
		var ready *metav1.Condition
		w.eventually(func() error {
			if ready = w.verdict(kustomization, revision); ready == nil {
				return fmt.Errorf("no verdict on %s: %v", revision, kustomization.Object["status"])
			}
			return nil
		})
		w.must(admin.Get(t.Context(), w.key(problem.Name), problem))
		isReady := ready.Status == metav1.ConditionTrue
		if isReady != (duration > 0) || isReady && ptr.Deref(problem.Status.BestValue, 0) != float64(duration) {
			t.Errorf("for a duration of %d, Flux says %+v of %+v", duration, ready, readyCondition(&problem.Status))
		}
	}
}
