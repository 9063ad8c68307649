package controllers

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	corev1 "k8s.io/api/core/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	"k8s.io/apimachinery/pkg/api/meta"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"
	"k8s.io/client-go/rest"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/yaml"
)

// policyInstalled is false on a Kubernetes that lacks the API.
var policyInstalled bool

// installPolicy puts every test's manager under the admission policy that is shipped.
func installPolicy() error {
	for _, name := range []string{"policy.yaml", "binding.yaml"} {
		text, err := os.ReadFile(filepath.Join("..", "config", "admission", name))
		if err != nil {
			return err
		}
		var object unstructured.Unstructured
		if err := yaml.Unmarshal(text, &object); err != nil {
			return err
		}
		if err := admin.Create(context.Background(), &object); meta.IsNoMatchError(err) {
			return nil
		} else if err != nil {
			return err
		}
	}
	policyInstalled = true
	return nil
}

func TestManagerWritesOnlyItsOwnObjects(t *testing.T) {
	w := newWorld(t)
	if !policyInstalled {
		t.Skip("needs Kubernetes 1.30")
	}
	config := rest.CopyConfig(controlPlane.Config)
	config.Impersonate.UserName = managerUser
	manager, err := client.New(config, client.Options{DryRun: new(true)})
	w.must(err)
	w.startManager()
	problem := newProblem("own", 1)
	w.create(problem)
	job := w.awaitJob(problem, "1")
	own := w.addPod(job, 0, running)
	foreign := w.addPod(job, 0, running, func(pod *corev1.Pod) { pod.Labels, pod.OwnerReferences = nil, nil })
	settings := &corev1.ConfigMap{ObjectMeta: metav1.ObjectMeta{Name: "settings"}}
	w.create(settings)

	ctx := t.Context()
	relabel := mergePatch([]byte(`{"metadata":{"labels":{"app.kubernetes.io/managed-by":"jobshop","jobshop.dev/problem":"own"}}}`))
	for what, write := range map[string]func() error{
		"delete another's pod": func() error { return manager.Delete(ctx, foreign) },
		"fail another's pod": func() error {
			return manager.Status().Patch(ctx, foreign, mergePatch([]byte(`{"status":{"message":"x"}}`)))
		},
		"label another's ConfigMap": func() error { return manager.Patch(ctx, settings.DeepCopy(), relabel) },
		"create an unlabelled account": func() error {
			return manager.Create(ctx, &corev1.ServiceAccount{ObjectMeta: metav1.ObjectMeta{Namespace: w.namespace, Name: "plain"}})
		},
	} {
		// The API server takes a moment to load a policy.
		w.eventually(func() error {
			if err := write(); !apierrors.IsForbidden(err) {
				return fmt.Errorf("the manager may %s (%w)", what, err)
			}
			return nil
		})
	}
	w.must(manager.Delete(ctx, own))
}
