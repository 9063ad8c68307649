//go:build e2e

// Package chart checks what the Helm chart and config/ render. `make test-chart` runs it.
package chart

import (
	"bytes"
	"errors"
	"io"
	"maps"
	"os/exec"
	"reflect"
	"slices"
	"strings"
	"testing"

	appsv1 "k8s.io/api/apps/v1"
	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/apimachinery/pkg/util/yaml"
)

// manifests are keyed by kind/namespace/name.
type manifests map[string]*unstructured.Unstructured

func render(t *testing.T, args ...string) manifests {
	t.Helper()
	var stderr bytes.Buffer
	command := exec.Command(args[0], args[1:]...)
	command.Stderr = &stderr
	stdout, err := command.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s", args, err, &stderr)
	}
	objects := manifests{}
	for decoder := yaml.NewYAMLToJSONDecoder(bytes.NewReader(stdout)); ; {
		object := &unstructured.Unstructured{}
		if err := decoder.Decode(object); errors.Is(err, io.EOF) {
			return objects
		} else if err != nil {
			t.Fatal(err)
		}
		objects[object.GetKind()+"/"+object.GetNamespace()+"/"+object.GetName()] = object
	}
}

func template(flags ...string) []string {
	return append([]string{"helm", "template", "jobshop", "../../charts/jobshop", "--namespace=jobshop-system"}, flags...)
}

func (m manifests) managerPod(t *testing.T) corev1.PodSpec {
	t.Helper()
	var deployment appsv1.Deployment
	rendered := m["Deployment/jobshop-system/jobshop-manager"].Object
	if err := runtime.DefaultUnstructuredConverter.FromUnstructuredWithValidation(rendered, &deployment, true); err != nil {
		t.Fatal(err)
	}
	return deployment.Spec.Template.Spec
}

func equal(t *testing.T, what string, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s:\n got %.2000v\nwant %.2000v", what, got, want)
	}
}

func TestChartAndKustomizeInstallTheSame(t *testing.T) {
	chart, kustomized := render(t, template()...), render(t, "kubectl", "kustomize", "../../config/default")
	maps.Copy(kustomized, render(t, "kubectl", "kustomize", "../../config/admission"))
	delete(kustomized, "Namespace//jobshop-system")
	equal(t, "objects", slices.Sorted(maps.Keys(chart)), slices.Sorted(maps.Keys(kustomized)))
	if t.Failed() {
		return
	}
	for key, object := range chart {
		for _, field := range []string{"rules", "roleRef", "subjects"} {
			equal(t, key+" "+field, object.Object[field], kustomized[key].Object[field])
		}
		if object.GetKind() == "CustomResourceDefinition" {
			equal(t, key, object.Object["spec"], kustomized[key].Object["spec"])
			equal(t, key+" on uninstall", object.GetAnnotations()["helm.sh/resource-policy"], "keep")
		}
	}

	a, b := chart.managerPod(t), kustomized.managerPod(t)
	if want := "--solver-image=" + b.Containers[0].Env[0].Value; !slices.Contains(a.Containers[0].Args, want) {
		t.Errorf("the chart lacks %s", want)
	}
	// Only how they pass settings and name the release may differ.
	for _, pod := range []*corev1.PodSpec{&a, &b} {
		pod.Containers[0].Args, pod.Containers[0].Env, pod.Containers[0].ImagePullPolicy = nil, nil, ""
		pod.TopologySpreadConstraints[0].LabelSelector = nil
	}
	equal(t, "the manager's pod", a, b)
}

func TestValuesReachTheManager(t *testing.T) {
	objects := render(t, template("--values=testdata/everything.yaml")...)
	pod := objects.managerPod(t)
	equal(t, "image", pod.Containers[0].Image, "registry.example.com/shop/manager:v9")
	equal(t, "arguments", pod.Containers[0].Args, []string{
		"--leader-elect", "--health-probe-bind-address=:8081", "--metrics-bind-address=:8443",
		"--solver-image=example.com/solver@sha256:abc", "--solver-image-pull-policy=Always", "--solver-image-pull-secrets=one,two",
		`--solver-node-selector={"pool":"batch"}`, `--solver-resources={"requests":{"cpu":2,"memory":"1Gi"}}`,
		`--solver-tolerations=[{"key":"spot","operator":"Exists"}]`, "--solver-priority-classes=low,high", "--namespaces=plant-a,plant-b",
		"--max-instance-bytes=33554432", "--max-operations=1000000", "--max-parallelism=8", "--max-seeds=50",
		"--metrics-cert-dir=/metrics-certificate", "--workers=2",
	})
	equal(t, "pull secrets", pod.ImagePullSecrets, []corev1.LocalObjectReference{{Name: "one"}, {Name: "two"}})
	equal(t, "node selector", pod.NodeSelector, map[string]string{"pool": "system"})
	equal(t, "priority", pod.PriorityClassName, "high")
	equal(t, "tolerations", pod.Tolerations, []corev1.Toleration{{Key: "system", Operator: "Exists"}})
	equal(t, "certificate", pod.Volumes[0].Secret.SecretName, "metrics-tls")
	equal(t, "monitor's label", objects["ServiceMonitor/jobshop-system/jobshop-metrics"].GetLabels()["release"], "prometheus")
	equal(t, "metrics readers", objects["ClusterRoleBinding//jobshop-metrics-reader"].Object["subjects"],
		[]any{
			map[string]any{"kind": "ServiceAccount", "name": "prometheus", "namespace": "monitoring"},
			map[string]any{"kind": "ServiceAccount", "name": "jobshop-scraper", "namespace": "jobshop-system"},
		})
}

// OpenShift refuses a ServiceMonitor that reads a file of the Prometheus pod.
func TestMonitorsTakeTheirTokenFromASecret(t *testing.T) {
	for _, objects := range []manifests{
		render(t, template("--set=metrics.serviceMonitor.enabled=true")...),
		render(t, "kubectl", "kustomize", "../../config/prometheus"),
	} {
		endpoints, _, _ := unstructured.NestedSlice(objects["ServiceMonitor/jobshop-system/jobshop-metrics"].Object, "spec", "endpoints")
		endpoint := endpoints[0].(map[string]any)
		equal(t, "bearerTokenFile", endpoint["bearerTokenFile"], nil)
		secret, _, _ := unstructured.NestedString(endpoint, "authorization", "credentials", "name")
		account := objects["Secret/jobshop-system/"+secret].GetAnnotations()[corev1.ServiceAccountNameKey]
		if objects["ServiceAccount/jobshop-system/"+account] == nil {
			t.Errorf("Secret %s holds the token of %q, which is missing", secret, account)
		}
	}
}

func TestNamespacedReleaseNeedsNoClusterRights(t *testing.T) {
	objects := render(t, template("--set=namespaces={a,b},crds.install=false,userRoles.install=false,metrics.enabled=false")...)
	for key, object := range objects {
		if object.GetNamespace() == "" {
			t.Errorf("%s is cluster-scoped", key)
		}
	}
	for _, key := range []string{"Role/a/jobshop-manager", "RoleBinding/a/jobshop-manager", "Role/b/jobshop-manager", "RoleBinding/b/jobshop-manager"} {
		if objects[key] == nil {
			t.Errorf("%s is missing", key)
		}
	}
}

func TestAdmissionPolicyIsOnWhereItsAPIIs(t *testing.T) {
	const policy, binding = "ValidatingAdmissionPolicy//jobshop-own-objects", "ValidatingAdmissionPolicyBinding//jobshop-own-objects"
	chart, kustomized := render(t, template()...), render(t, "kubectl", "kustomize", "../../config/admission")
	equal(t, "binding", chart[binding].Object["spec"], kustomized[binding].Object["spec"])
	conditions, _, _ := unstructured.NestedSlice(chart[policy].Object, "spec", "matchConditions")
	equal(t, "account", conditions[0].(map[string]any)["expression"],
		"request.userInfo.username == 'system:serviceaccount:jobshop-system:jobshop-manager'")
	for _, args := range [][]string{
		template("--kube-version=1.29.4"), template("--set=admissionPolicy.install=false"),
		{"kubectl", "kustomize", "../../config/default"},
	} {
		if objects := render(t, args...); objects[policy] != nil || objects[binding] != nil || len(objects) < len(chart)-2 {
			t.Errorf("%v renders %v", args, slices.Sorted(maps.Keys(objects)))
		}
	}
}

func TestBadValuesAreRefused(t *testing.T) {
	for values, want := range map[string]string{
		"replicas=3":                         "replicas",
		"limits.maxSeeds=0":                  "maxSeeds",
		"namespaces={Plant_A}":               "namespaces",
		"image.pullPolicy=Sometimes":         "pullPolicy",
		"solver.resources.requests.cpu=lots": "cpu",
		"metrics.enabled=false,metrics.serviceMonitor.enabled=true": "needs metrics.enabled",
	} {
		args := template("--set=" + values)
		if output, err := exec.Command(args[0], args[1:]...).CombinedOutput(); err == nil || !strings.Contains(string(output), want) {
			t.Errorf("%s: want an error about %s, got %v: %.300s", values, want, err, output)
		}
	}
}

func TestOverlayReplacesBothImages(t *testing.T) {
	manager := render(t, "../../hack/install-yaml.sh", "registry.example.com/shop", "v9", t.TempDir()).managerPod(t).Containers[0]
	equal(t, "manager", manager.Image, "registry.example.com/shop/manager:v9")
	equal(t, "solver", manager.Env[0].Value, "registry.example.com/shop/solver:v9")
}

func TestKustomizedMonitorSelectsTheService(t *testing.T) {
	monitor := render(t, "kubectl", "kustomize", "../../config/prometheus")["ServiceMonitor/jobshop-system/jobshop-metrics"]
	service := render(t, "kubectl", "kustomize", "../../config/default")["Service/jobshop-system/jobshop-metrics"]
	selector, _, err := unstructured.NestedStringMap(monitor.Object, "spec", "selector", "matchLabels")
	if err != nil {
		t.Fatal(err)
	}
	equal(t, "selector", selector, service.GetLabels())
}
