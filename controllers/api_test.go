package controllers

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	corev1 "k8s.io/api/core/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"
	"k8s.io/client-go/kubernetes"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/yaml"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

const oneJob = "instance: {jobs: [{name: a, operations: [{durations: {saw: 1}}]}]}"

// manifest returns a problem as kubectl would send it, with the given members of its spec.
func (w *world) manifest(name, spec string) *unstructured.Unstructured {
	w.Helper()
	text := fmt.Sprintf("{apiVersion: jobshop.dev/v1alpha1, kind: ScheduleProblem, metadata: {name: %s, namespace: %s}, spec: {%s}}", name, w.namespace, spec)
	object := &unstructured.Unstructured{}
	w.must(yaml.Unmarshal([]byte(text), object))
	return object
}

func TestRefusedAtApply(t *testing.T) {
	w := newWorld(t)
	for members, place := range map[string]string{
		"seeds: 0":                         "spec.seeds",
		"seeds: 3000000000":                "spec.seeds",
		"firstSeed: 1e30":                  "spec.firstSeed",
		"parallelism: 3000000000":          "parallelism",
		"maxFailedSeeds: 1e19":             "maxFailedSeeds",
		"objectives: [makespan, makespan]": "only once",
		"objectives: [profit]":             "spec.objectives[0]",
		"stop: {timeLimit: 30}":            "spec.stop.timeLimit",
		"stop: {timeLimit: 1d}":            "such as 30s",
		"stop: {timeLimit: 0s}":            "such as 30s",
		"stop: {timeLimit: 99999999999h}":  "spec.stop.timeLimit",
		"stop: {iterations: 1e19}":         "spec.stop.iterations",
		"stop: {onFirstHit: true}":         "needs a target",
		"stop: {timelimit: 3s}":            "spec.stop.timelimit",
		"resultConfigMap: Plan":            "spec.resultConfigMap",
		"pod: {topologySpreadConstraints: [{maxSkew: 3000000000, topologyKey: a, whenUnsatisfiable: DoNotSchedule}]}":                "maxSkew",
		"pod: {affinity: {nodeAffinity: {preferredDuringSchedulingIgnoredDuringExecution: [{weight: 3000000000, preference: {}}]}}}": "weight",
		"pod: {image: mine}":                                         "spec.pod.image",
		"pod: {serviceAccountName: admin}":                           "spec.pod.serviceAccountName",
		"pod: {resources: {limits: {memory: lots}}}":                 "limits.memory",
		"pod: {resources: {requests: {cpu: '1e-999999999'}}}":        "requests.cpu",
		"pod: {tolerations: [{key: a, tolerationSeconds: 1.0e+19}]}": "tolerationSeconds",
	} {
		err := admin.Create(t.Context(), w.manifest("bad", oneJob+", "+members), client.FieldValidation(metav1.FieldValidationStrict), client.DryRunAll)
		if !apierrors.IsInvalid(err) && !apierrors.IsBadRequest(err) || !strings.Contains(err.Error(), place) {
			t.Errorf("%s: got %v, want a refusal with %q", members, err, place)
		}
	}
	w.create(w.manifest("good", oneJob+", stop: {timeLimit: 1h0.5m, target: 3, onFirstHit: true}, pod: {resources: {limits: {cpu: 2, memory: 1.5Gi}, requests: {cpu: '0.5', memory: '129e6'}}}"))
}

func TestBadRulesAreRefusedAtApply(t *testing.T) {
	w := newWorld(t)
	step := func(fields string) string { return "jobs: [{name: a, operations: [{" + fields + "}]}]" }
	saw := func(fields string) string { return step("durations: {saw: 1}, " + fields) }
	for instance, place := range map[string]string{
		step("name: cut"):               "one of durations and modes",
		saw("modes: [{duration: 1}]"):   "one of durations and modes",
		step("modes: [{machine: saw}]"): "modes[0].duration",
		saw("needs: [{amount: 1}]"):     "one of resource and skill",
		step("modes: [{duration: 1, needs: [{resource: a, skill: b}]}]"):                      "one of resource and skill",
		saw("needs: [{skill: b, amount: 0}]"):                                                 "needs[0].amount",
		saw("needs: [{skill: b, amount: 3000000000}]"):                                        "needs[0].amount",
		saw("needs: [{skill: b, during: run}]"):                                               "needs[0].during",
		saw("needs: [{resource: b, handover: true}]"):                                         "only a need by skill",
		saw("holdsMachine: forever"):                                                          "holdsMachine",
		saw("transfer: 0"):                                                                    "transfer",
		saw("after: [{}]"):                                                                    "after[0]",
		saw("consumes: [{material: motor, amount: -1}]"):                                      "consumes[0].amount",
		saw("") + ", machines: [{name: saw, setups: [{from: a}]}]":                            "give a duration",
		"jobs: [{name: a, parallel: true, routes: [x], operations: [{durations: {saw: 1}}]}]": "has no routes",
		saw("setup: -1"):                                                                      "setup",
		saw("maxLag: -1"):                                                                     "maxLag",
		saw("size: -1"):                                                                       "size",
		saw("") + ", machines: [{name: saw, batchCapacity: 0}]":                               "batchCapacity",
		saw("") + ", resources: [{name: r, capacity: 0}]":                                     "resources[0].capacity",
		saw("") + ", resources: [{name: r, capacity: 3000000000}]":                            "resources[0].capacity",
		saw("") + ", resources: [{name: r, kind: robot}]":                                     "resources[0].kind",
	} {
		err := admin.Create(t.Context(), w.manifest("bad", "instance: {"+instance+"}"), client.DryRunAll)
		if !apierrors.IsInvalid(err) || !strings.Contains(err.Error(), place) {
			t.Errorf("%s: got %v, want a refusal with %q", instance, err, place)
		}
	}
}

func TestSamplesAreAccepted(t *testing.T) {
	w := newWorld(t)
	paths, err := filepath.Glob(filepath.Join("..", "config", "samples", "*.yaml"))
	w.must(err)
	accepted := 0
	for _, path := range paths {
		text, err := os.ReadFile(path)
		w.must(err)
		sample := &unstructured.Unstructured{}
		if yaml.Unmarshal(text, sample) != nil || sample.GetKind() != problemKind.Kind {
			continue
		}
		sample.SetNamespace(w.namespace)
		if err := admin.Create(t.Context(), sample, client.FieldValidation(metav1.FieldValidationStrict), client.DryRunAll); err != nil {
			t.Errorf("%s: %v", path, err)
		}
		accepted++
	}
	if accepted == 0 {
		t.Error("no samples")
	}
}

func TestCRDsFitClientSideApply(t *testing.T) {
	for _, name := range []string{"scheduleproblems", "solverruns"} {
		text, err := os.ReadFile(filepath.Join("..", "config", "crd", "bases", "jobshop.dev_"+name+".yaml"))
		if err != nil {
			t.Fatal(err)
		}
		// kubectl keeps the object as JSON in an annotation.
		if applied, err := yaml.YAMLToJSON(text); err != nil || len(applied) >= 240<<10 {
			t.Errorf("%s takes %d bytes (%v)", name, len(applied), err)
		}
	}
}

func TestFalseAndZeroAreShown(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := newProblem("shown", 1)
	problem.Spec.Objectives = []v1alpha1.Objective{v1alpha1.ObjectiveMakespan, v1alpha1.ObjectiveTotalSetupTime}
	w.create(problem)
	job := w.awaitJob(problem, "1")
	api := kubernetes.NewForConfigOrDie(controlPlane.Config).RESTClient()
	expect := func(part string) {
		t.Helper()
		text, err := api.Get().AbsPath("/apis/jobshop.dev/v1alpha1/namespaces", w.namespace, "scheduleproblems", problem.Name).DoRaw(t.Context())
		if err != nil || !bytes.Contains(text, []byte(part)) {
			t.Errorf("no %s in %s (%v)", part, text, err)
		}
	}
	expect(`"optimal":false`)
	w.solve(job)
	w.awaitReady(problem)
	expect(`"totalSetupTime":0`)
}

func TestBadInputStallsAndStartsNoPod(t *testing.T) {
	w := newWorld(t)
	w.options.MaxSeeds, w.options.MaxOperations = 5, 20
	w.startManager()
	var bomb bytes.Buffer
	zipper := gzip.NewWriter(&bomb)
	_, err := zipper.Write(bytes.Repeat([]byte("1 "), int(w.options.MaxInstanceBytes)))
	w.must(err)
	w.must(zipper.Close())
	w.create(&corev1.ConfigMap{
		ObjectMeta: metav1.ObjectMeta{Name: "bomb", Labels: map[string]string{v1alpha1.InstanceLabel: "true"}},
		BinaryData: map[string][]byte{"shop.gz": bomb.Bytes()},
	})

	const operation = "operations: [{durations: {saw: 1}}]"
	cases := []struct{ spec, inMessage string }{
		{"instance: {jobs: [{name: a, " + operation + "}, {name: a, " + operation + "}]}", "jobs[1].name"},
		{"instance: {jobs: [{name: a, release: {on: monday}, " + operation + "}]}", "jobs[0].release"},
		{"instance: {jobs: [{name: a, operations: [{durations: {saw: 1e300}}]}]}", "jobs[0].operations[0].durations"},
		{`instance: {text: "2 2 1\n1 1 1 5\n2 1"}`, "line"},
		{fmt.Sprintf("instance: {text: %q}", shopText(6, 5)), "20"},
		{"instance: {configMapKeyRef: {name: bomb, key: shop.gz}}", "MiB"},
		{oneJob + ", seeds: 6", "cap of 5"},
		{oneJob + ", replan: {now: soon}", "now"},
		{oneJob + ", pod: {labels: {'a b': c}}", "spec.pod.labels"},
		{oneJob + ", pod: {tolerations: [{operator: Sometimes}]}", "tolerations[0].operator"},
		{oneJob + ", pod: {resources: {requests: {cpu: 2}, limits: {cpu: 1}}}", "resources.requests"},
	}
	for i, c := range cases {
		w.create(w.manifest(fmt.Sprint("bad-", i), c.spec))
	}
	for i, c := range cases {
		problem := newProblem(fmt.Sprint("bad-", i), 1)
		w.awaitReason(problem, v1alpha1.ReasonInvalidSpec)
		if message := readyCondition(&problem.Status).Message; !strings.Contains(message, c.inMessage) {
			t.Errorf("%s: %q lacks %q", c.spec, message, c.inMessage)
		}
		w.awaitEvent(problem, corev1.EventTypeWarning, v1alpha1.ReasonInvalidSpec)
		w.awaitJobCount(problem, 0)
	}

	// A refusal is written once, and not worked out again in a loop.
	w.finish(&v1alpha1.ScheduleProblem{ObjectMeta: metav1.ObjectMeta{Name: "good"}, Spec: v1alpha1.ScheduleProblemSpec{Instance: v1alpha1.Instance{Text: shopText(1, 3)}}})
	writes := strings.Join(w.takeWrites(), "\n")
	for i := range cases {
		if count := strings.Count(writes, fmt.Sprintf("/bad-%d/status", i)); count > 2 {
			t.Errorf("%s: the status was written %d times", cases[i].spec, count)
		}
	}
}
