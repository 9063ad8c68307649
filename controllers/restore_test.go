package controllers

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	batchv1 "k8s.io/api/batch/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"
	"k8s.io/apimachinery/pkg/runtime/schema"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/cluster"
)

// A backup holds a namespace's problem, and then its other objects.
type backup []*unstructured.Unstructured

func (w *world) backUp() (objects backup) {
	for _, kind := range append([]schema.GroupVersionKind{problemKind, jobKind}, metadataKinds...) {
		list := &unstructured.UnstructuredList{}
		list.SetGroupVersionKind(kind)
		w.must(admin.List(w.Context(), list, client.InNamespace(w.namespace)))
		for i := range list.Items {
			if object := &list.Items[i]; kind != roleBindingKind || object.GetName() != "manager" {
				objects = append(objects, object)
			}
		}
	}
	return objects
}

// put creates an object as Velero does, without its identity and owners, and with its status only if asked.
func (w *world) put(stored *unstructured.Unstructured, withStatus bool, owners ...metav1.OwnerReference) *unstructured.Unstructured {
	w.Helper()
	object := stored.DeepCopy()
	object.SetUID("")
	object.SetResourceVersion("")
	object.SetManagedFields(nil)
	object.SetOwnerReferences(owners)
	unstructured.RemoveNestedField(object.Object, "spec", "selector")
	for _, label := range []string{"controller-uid", batchv1.ControllerUidLabel} {
		unstructured.RemoveNestedField(object.Object, "spec", "template", "metadata", "labels", label)
	}
	w.create(object)
	if status, has := stored.DeepCopy().Object["status"]; has && withStatus {
		object.Object["status"] = status
		w.must(admin.Status().Update(w.Context(), object))
	}
	return object
}

func (w *world) restore(objects backup, withStatus bool) *v1alpha1.ScheduleProblem {
	w.Helper()
	for _, object := range slices.Backward(objects) {
		w.put(object, withStatus)
	}
	return newProblem(objects[0].GetName(), 1)
}

func (w *world) awaitNoOrphans(problem *v1alpha1.ScheduleProblem) {
	w.Helper()
	w.eventually(func() error {
		for _, object := range w.backUp() {
			if object.GetLabels()[v1alpha1.ProblemLabel] != "" && !metav1.IsControlledBy(object, problem) {
				return fmt.Errorf("%s %s has no owner", object.GetKind(), object.GetName())
			}
		}
		return nil
	})
}

func (w *world) checkKeepsWhatStarted(problem *v1alpha1.ScheduleProblem, plan []v1alpha1.ScheduledOperation, now float64) {
	w.Helper()
	started := slices.DeleteFunc(slices.Clone(plan), func(row v1alpha1.ScheduledOperation) bool { return row.Start >= now })
	if len(started) == 0 || slices.ContainsFunc(started, func(row v1alpha1.ScheduledOperation) bool { return !hasRow(problem.Status.Schedule, row) }) {
		w.Errorf("%v had started, and the plan is now %v", started, problem.Status.Schedule)
	}
}

func TestRestoredProblemKeepsItsPlan(t *testing.T) {
	source := newWorld(t)
	stop := source.startManager()
	problem := newProblem("week-12", 2)
	problem.Spec.ResultConfigMap = "plan"
	first := source.finish(problem)
	monday := problem.Status.Schedule
	source.patch(problem, `{"spec":{"replan":{"now":60}}}`)
	job := source.awaitJob(problem, "1-2", otherThan(first))
	source.awaitTidy(problem)
	replanning := source.backUp()
	source.solve(job)
	source.awaitReady(problem)
	source.awaitTidy(problem)
	stop()
	replanned, tuesday := source.backUp(), problem.Status

	for name, withStatus := range map[string]bool{"with statuses": true, "without statuses": false} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			problem := w.restore(replanned, withStatus)
			w.startManager()
			w.awaitReady(problem)
			w.awaitNoOrphans(problem)
			if !reflect.DeepEqual(problem.Status.Schedule, tuesday.Schedule) || !reflect.DeepEqual(w.fetchRows(problem), tuesday.Schedule) || len(w.jobsOf(problem)) > 0 {
				t.Errorf("it was solved again: %+v", problem.Status)
			}
			if restored := readyCondition(&problem.Status).Reason == v1alpha1.ReasonRestored; restored == withStatus {
				t.Errorf("it says %+v", readyCondition(&problem.Status))
			}

			w.patch(problem, `{"spec":{"replan":{"now":120},"firstSeed":30}}`)
			w.solve(w.awaitJob(problem, "30-31"))
			w.awaitReady(problem)
			w.checkKeepsWhatStarted(problem, tuesday.Schedule, 120)
		})
		t.Run(name+" in mid-sweep", func(t *testing.T) {
			w := newWorld(t)
			problem := w.restore(replanning, withStatus)
			w.startManager()
			w.awaitReason(problem, v1alpha1.ReasonStarting)
			w.solve(w.awaitJob(problem, "1-2"))
			w.awaitReady(problem)
			w.awaitNoOrphans(problem)
			w.checkKeepsWhatStarted(problem, monday, 60)
		})
	}

	t.Run("after the problem", func(t *testing.T) {
		w := newWorld(t)
		w.startManager()
		problem := w.restore(replanned[:1], false)
		w.awaitReason(problem, v1alpha1.ReasonStarting)
		for _, object := range replanned[1:] {
			if object.GetKind() == configMapKind.Kind {
				w.put(object, false)
			}
		}
		w.awaitReason(problem, v1alpha1.ReasonRestored)
		w.checkKeepsWhatStarted(problem, monday, 60)
	})

	t.Run("damaged or another's", func(t *testing.T) {
		w := newWorld(t)
		var left backup
		for _, stored := range replanned[1:] {
			switch object := stored.DeepCopy(); {
			case object.GetName() == "plan":
				w.must(unstructured.SetNestedField(object.Object, "mine", "data", "notes"))
				left = append(left, w.put(object, false))
			case strings.Contains(object.GetName(), purposeSchedule):
				w.must(unstructured.SetNestedField(object.Object, "AAAA", "binaryData", "data"))
				left = append(left, w.put(object, false))
			case object.GetKind() == configMapKind.Kind:
				left = append(left, w.put(object, false, metav1.OwnerReference{APIVersion: "v1", Kind: "Secret", Name: "other", UID: "other"}))
			}
		}
		problem := w.restore(replanned[:1], false)
		w.startManager()
		w.awaitReason(problem, v1alpha1.ReasonStarting)
		w.solve(w.awaitJob(problem, "1-2"))
		w.awaitReason(problem, v1alpha1.ReasonResultNotWritten, "does not belong")
		for _, object := range left {
			latest := object.DeepCopy()
			if w.must(admin.Get(t.Context(), w.key(object.GetName()), latest)); latest.GetResourceVersion() != object.GetResourceVersion() {
				t.Errorf("%s was taken", object.GetName())
			}
		}
	})
}

// awaitTidy waits until nothing is left that the status has no use for.
func (w *world) awaitTidy(problem *v1alpha1.ScheduleProblem) {
	w.Helper()
	w.await(problem, func(*v1alpha1.ScheduleProblemStatus) bool {
		p := &pass{problem: problem, status: &problem.Status}
		return !slices.ContainsFunc(w.backUp()[1:], func(object *unstructured.Unstructured) bool {
			if object.GetKind() == configMapKind.Kind {
				return object.GetName() != problem.Spec.ResultConfigMap && !p.statusNames(object.GetName())
			}
			return !p.inSweep(object)
		})
	})
}

func TestLastGoodPlanOutlivesBadEdits(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := newProblem("edited", 1)
	job := w.finish(problem)
	plan := problem.Status.Schedule
	check := func(reason string) {
		t.Helper()
		w.awaitReason(problem, reason)
		w.awaitTidy(problem)
		if rows := w.fetchRows(problem); !cluster.Stale(problem) || !reflect.DeepEqual(rows, plan) {
			t.Errorf("after %s, the plan is %v (stale: %v)", reason, rows, cluster.Stale(problem))
		}
	}
	w.patch(problem, `{"spec":{"instance":{"text":"nonsense"}}}`)
	check(v1alpha1.ReasonInvalidSpec)
	w.patch(problem, fmt.Sprintf(`{"spec":{"instance":{"text":%q}}}`, shopText(3, 3)))
	w.endIndexes(w.awaitJob(problem, "1", otherThan(job)), "0", "")
	check(v1alpha1.ReasonSeedsFailed)
}
