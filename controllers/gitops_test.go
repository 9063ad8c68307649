package controllers

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/fluxcd/cli-utils/pkg/kstatus/polling"
	"github.com/fluxcd/pkg/ssa"
	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	resultfile "github.com/jobshop-operator/jobshop/internal/format/result"
)

func TestFluxAppliesWithoutDrift(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	flux := ssa.NewResourceManager(admin, polling.NewStatusPoller(admin, admin.RESTMapper(), polling.Options{}),
		ssa.Owner{Field: "kustomize-controller", Group: "kustomize.toolkit.fluxcd.io"})
	object := w.manifest("synced", oneJob+", resultConfigMap: plan, stop: {timeLimit: 90s}, pod: {resources: {requests: {cpu: 1000m}}}")
	object.SetLabels(map[string]string{"app.kubernetes.io/instance": "tracked"})
	object.SetAnnotations(map[string]string{"argocd.argoproj.io/tracking-id": "tracked"})
	flux.SetOwnerLabels([]*unstructured.Unstructured{object}, "tracked", "tracked")
	apply := func(want ssa.Action) {
		t.Helper()
		entry, err := flux.Apply(t.Context(), object.DeepCopy(), ssa.DefaultApplyOptions())
		w.must(err)
		if entry.Action != want {
			t.Errorf("the problem was %s, want %s", entry.Action, want)
		}
	}

	apply(ssa.CreatedAction)
	problem := newProblem("synced", 1)
	w.awaitReason(problem, v1alpha1.ReasonStarting)
	job := w.awaitJob(problem, "1")
	apply(ssa.UnchangedAction)
	w.solve(job)
	w.must(flux.Wait([]*unstructured.Unstructured{object}, ssa.WaitOptions{Interval: 200 * time.Millisecond, Timeout: patience}))
	w.awaitReason(problem, v1alpha1.ReasonOptimal)
	version := problem.ResourceVersion
	apply(ssa.UnchangedAction)
	w.awaitReady(problem)
	if problem.ResourceVersion != version || problem.Generation != 1 {
		t.Errorf("applying again changed the problem, to generation %d", problem.Generation)
	}

	children := fmt.Sprint(job.Spec.Template.ObjectMeta)
	for _, kind := range append(metadataKinds, jobKind) {
		list := &metav1.PartialObjectMetadataList{}
		list.SetGroupVersionKind(kind)
		w.must(admin.List(t.Context(), list, client.InNamespace(w.namespace), client.HasLabels{v1alpha1.ProblemLabel}))
		if len(list.Items) == 0 {
			t.Errorf("no %s", kind.Kind)
		}
		for _, child := range list.Items {
			if children += fmt.Sprint(child.Labels, child.Annotations); !metav1.IsControlledBy(&child, problem) {
				t.Errorf("%s %s would outlive the problem", kind.Kind, child.Name)
			}
		}
	}
	if strings.Contains(children, "tracked") {
		t.Errorf("children inherit a tracking label: %s", children)
	}
}

func TestResultConfigMapIsNeverAnothers(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := newProblem("published", 1)
	problem.Spec.ResultConfigMap = "plan"
	// Even the operator's labels do not make it the operator's.
	theirs := &corev1.ConfigMap{
		ObjectMeta: metav1.ObjectMeta{Name: "plan", Labels: map[string]string{v1alpha1.ProblemLabel: problem.Name}},
		Data:       map[string]string{"keep": "me"},
	}
	w.create(theirs)
	w.create(problem)
	w.solve(w.awaitJob(problem, "1"))
	w.awaitReason(problem, v1alpha1.ReasonResultNotWritten, "plan", "does not belong")
	var found corev1.ConfigMap
	w.must(admin.Get(t.Context(), w.key("plan"), &found))
	if found.ResourceVersion != theirs.ResourceVersion || len(problem.Status.Schedule) == 0 {
		t.Errorf("the ConfigMap became %+v, and the status has %d rows", found, len(problem.Status.Schedule))
	}

	published := func() error {
		var found corev1.ConfigMap
		if err := admin.Get(t.Context(), w.key("plan"), &found); err != nil {
			return err
		}
		var result v1alpha1.ScheduleProblemStatus
		w.must(json.Unmarshal([]byte(found.Data[jsonKey]), &result))
		rows, err := resultfile.ReadCSV(strings.NewReader(found.Data[csvKey]))
		if want := problem.Status; err != nil || !reflect.DeepEqual(rows, want.Schedule) || !reflect.DeepEqual(result.Schedule, want.Schedule) || *result.Seeds != *want.Seeds {
			return fmt.Errorf("the ConfigMap holds %v", found.Data)
		}
		return nil
	}
	w.delete(theirs)
	w.awaitReady(problem)
	w.must(published())
	w.patch(problem, `{"spec":{"seeds":2}}`)
	w.solve(w.awaitJob(problem, "2"))
	w.awaitReady(problem)
	w.must(published())
	w.patch(&found, `{"data":{"schedule.csv":"edited"}}`)
	w.eventually(published)
}
