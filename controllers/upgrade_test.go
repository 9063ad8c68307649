package controllers

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"
	"k8s.io/apimachinery/pkg/util/yaml"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	resultfile "github.com/jobshop-operator/jobshop/internal/format/result"
	"github.com/jobshop-operator/jobshop/internal/output"
	"github.com/jobshop-operator/jobshop/internal/sweep"
	"github.com/jobshop-operator/jobshop/internal/worker"
)

// released returns what a release left in a cluster for a problem, and the rows that it fetched.
func (w *world) released(release, name string) (objects backup, rows []v1alpha1.ScheduledOperation) {
	w.Helper()
	path := filepath.Join("testdata", release, name)
	text, err := os.ReadFile(path + ".yaml")
	w.must(err)
	for decoder := yaml.NewYAMLToJSONDecoder(bytes.NewReader(text)); ; {
		object := &unstructured.Unstructured{}
		if err := decoder.Decode(&object.Object); errors.Is(err, io.EOF) {
			break
		} else if w.must(err); len(object.Object) > 0 {
			objects = append(objects, object)
		}
	}
	text, err = os.ReadFile(path + ".csv")
	w.must(err)
	rows, err = resultfile.ReadCSV(bytes.NewReader(text))
	w.must(err)
	return objects, rows
}

// asReleased drops the fields that rows have gained since.
func asReleased(rows []v1alpha1.ScheduledOperation) (old []v1alpha1.ScheduledOperation) {
	for _, row := range rows {
		old = append(old, v1alpha1.ScheduledOperation{
			Job: row.Job, Operation: row.Operation, Machine: row.Machine, Start: row.Start, End: row.End, StartTime: row.StartTime, EndTime: row.EndTime,
		})
	}
	return old
}

// upgrade puts the objects in place with their owners, and then starts the present manager with another image.
func (w *world) upgrade(objects backup) *v1alpha1.ScheduleProblem {
	w.Helper()
	owner := w.put(objects[0], true)
	// The Job comes last, as it must be younger than its runs.
	for _, object := range slices.Backward(objects[1:]) {
		var owners []metav1.OwnerReference
		if len(object.GetOwnerReferences()) > 0 {
			owners = append(owners, *metav1.NewControllerRef(owner, problemKind))
		}
		if object.GetKind() == roleBindingKind.Kind {
			subject := map[string]any{"kind": serviceAccountKind.Kind, "name": object.GetName(), "namespace": w.namespace}
			w.must(unstructured.SetNestedSlice(object.Object, []any{subject}, "subjects"))
		}
		w.put(object, true, owners...)
	}
	w.startManager()
	return newProblem(owner.GetName(), 1)
}

func TestUpgradeSolvesNothingAgain(t *testing.T) {
	w := newWorld(t)
	w.options.SolverImage = "solver:2"
	objects, rows := w.released("v0.1.0", "finished")
	problem := w.upgrade(objects)
	w.awaitReady(problem)
	// An edit that changes no work shows when the manager has been through the problem once more.
	w.patch(problem, `{"spec":{"parallelism":1}}`)
	w.awaitReady(problem)
	for _, write := range w.takeWrites() {
		if !strings.HasSuffix(write, "/scheduleproblems/finished/status") {
			t.Errorf("the manager wrote %s", write)
		}
	}
	if status := problem.Status; !reflect.DeepEqual(asReleased(w.fetchRows(problem)), rows) || !reflect.DeepEqual(status.Schedule, rows) ||
		status.Seeds.Failed != 1 || *status.BestValue != *status.Objectives.WeightedTardiness {
		t.Errorf("the status is %+v", status)
	}

	if source, _, _ := unstructured.NestedString(objects[0].Object, "status", "sweep", "sourceHash"); problem.Status.Sweep.SourceHash != source {
		t.Error("the spec has another hash")
	}

	// The stored input and outcome still merge with new ones.
	id := problem.Status.Sweep.ID
	w.patch(problem, `{"spec":{"seeds":3,"parallelism":null}}`)
	w.solve(w.awaitJob(problem, "2-3"))
	if w.awaitSucceeded(problem, 3); problem.Status.Sweep.ID != id {
		t.Error("another sweep began")
	}
}

func TestUpgradedSweepResumesFromItsCheckpoints(t *testing.T) {
	for _, image := range []string{"solver:1", "solver:2"} {
		t.Run(image, func(t *testing.T) {
			w := newWorld(t)
			w.options.SolverImage = image
			objects, rows := w.released("v0.1.0", "suspended")
			problem := w.upgrade(objects)
			w.awaitReason(problem, v1alpha1.ReasonSuspended)
			if fetched := w.fetchRows(problem); !reflect.DeepEqual(fetched, rows) {
				t.Errorf("fetched %v, want %v", fetched, rows)
			}

			id := problem.Status.Sweep.ID
			w.patch(problem, `{"spec":{"suspend":false}}`)
			job := w.awaitJob(problem, "1-2", func(job *batchv1.Job) bool {
				return !*job.Spec.Suspend && job.Spec.Template.Spec.Containers[0].Image == image && job.Labels[v1alpha1.SweepLabel] == id
			})
			before := w.runOf(job, 2).Status
			terminate := w.newContainer(job, 1).start(t.Context())
			w.awaitRun(job, 2, func(run *v1alpha1.SolverRunStatus) bool { return run.Seconds != before.Seconds })
			if err := terminate(); !errors.Is(err, worker.ErrInterrupted) {
				t.Fatal(err)
			}
			// A run that began afresh would report its first checkpoint and no more.
			if run := w.runOf(job, 2).Status; *run.Value > *before.Value || run.Seconds < before.Seconds+1 || run.Iterations < before.Iterations {
				t.Errorf("the run went from %v after %v s to %v after %v s", *before.Value, before.Seconds, *run.Value, run.Seconds)
			}
		})
	}
}

func TestBackupOfTheFirstReleaseIsRestored(t *testing.T) {
	w := newWorld(t)
	objects, rows := w.released("v0.1.0", "finished")
	problem := w.restore(objects, false)
	w.startManager()
	w.awaitReason(problem, v1alpha1.ReasonRestored)
	w.awaitNoOrphans(problem)
	if !reflect.DeepEqual(asReleased(problem.Status.Schedule), rows) {
		t.Errorf("the plan is %v, want %v", problem.Status.Schedule, rows)
	}
}

func TestUpgradedReplanningBecomesTheFirstRevision(t *testing.T) {
	for name, restored := range map[string]bool{"upgraded": false, "restored without statuses": true} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			objects, rows := w.released("f554148", "replanned")
			problem := newProblem("replanned", 1)
			if restored {
				w.restore(objects, false)
				w.startManager()
			} else {
				w.upgrade(objects)
			}
			w.awaitReady(problem)
			w.patch(problem, `{"spec":{"parallelism":1}}`)
			w.awaitReady(problem)
			for _, write := range w.takeWrites() {
				if !restored && !strings.HasSuffix(write, "/replanned/status") {
					t.Errorf("the manager wrote %s", write)
				}
			}
			if fetched := w.fetchRows(problem); len(w.jobsOf(problem)) > 1 || !reflect.DeepEqual(asReleased(fetched), asReleased(rows)) {
				t.Errorf("fetched %v, want %v", fetched, rows)
			}

			id := problem.Status.Sweep.ID
			w.patch(problem, `{"spec":{"replan":{"now":"2027-03-01T09:00"},"guard":{"maxVanished":0}}}`)
			w.solve(w.awaitJob(problem, "1", func(job *batchv1.Job) bool { return job.Labels[v1alpha1.SweepLabel] != id }))
			w.awaitReady(problem)
			w.checkKeepsWhatStarted(problem, rows, 180)
			first, err := w.client().FetchRevision(t.Context(), problem, 1)
			if w.must(err); !reflect.DeepEqual(asReleased(first.Task.Rows(first.Schedule)), asReleased(rows)) {
				t.Error("revision 1 is not the stored plan")
			}
			var result corev1.ConfigMap
			w.must(admin.Get(t.Context(), w.key("plan"), &result))
			if !strings.Contains(result.Data[originKey], `"revision":2`) || !strings.Contains(result.Data[csvKey], "Brook Valves") {
				t.Errorf("the result holds %v", result.Data)
			}
		})
	}
}

func TestUpgradeKeepsAHalfFinishedSweepWithPeople(t *testing.T) {
	w := newWorld(t)
	objects, rows := w.released("f554148", "staffed")
	problem := w.upgrade(objects)
	w.awaitReason(problem, v1alpha1.ReasonSolving, "1 of 2")
	staffed := func(a, b v1alpha1.ScheduledOperation) bool {
		return hasRow([]v1alpha1.ScheduledOperation{a}, b) && slices.Equal(a.Resources, b.Resources)
	}
	if fetched := w.fetchRows(problem); !slices.EqualFunc(fetched, rows, staffed) {
		t.Errorf("fetched %v, want %v", fetched, rows)
	}
	id := problem.Status.Sweep.ID
	w.solve(w.awaitJob(problem, "1-2"), 1)
	if w.awaitSucceeded(problem, 2); problem.Status.Sweep.ID != id {
		t.Error("another sweep began")
	}
}

// checkOpens compares the rows that a fetched result is written with to those that the release fetched.
func (w *world) checkOpens(result *sweep.Result, want []v1alpha1.ScheduledOperation, verified bool) {
	w.Helper()
	for _, format := range []output.Format{output.CSV, output.JSON, output.YAML} {
		var text bytes.Buffer
		w.must(output.Write(&text, format, "plan", result))
		read, err := resultfile.Read(text.Bytes())
		if w.must(err); !reflect.DeepEqual(asReleased(read.Schedule), asReleased(want)) {
			w.Errorf("the %s has %v, want %v", format, read.Schedule, want)
		}
	}
	w.must(output.Write(io.Discard, output.Table, "plan", result))
	warned := strings.Contains(strings.Join(result.Status.Warnings, ""), "not verified")
	if err := output.Write(io.Discard, output.HTML, "plan", result); (err == nil) != verified || warned == verified {
		w.Errorf("the page gave %v, and the warnings are %q", err, result.Status.Warnings)
	}
}

// Today's reader asks about the first table, takes a teardown out of the second, and a progress out of the third.
func TestStoredTableOpensAndIsContinuedHoweverItReadsNow(t *testing.T) {
	for name, verified := range map[string]bool{"asked": true, "reread": false, "pieces": true} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			objects, rows := w.released("f554148", name)
			problem := w.upgrade(objects)
			w.awaitReady(problem)
			result, err := w.client().Fetch(t.Context(), problem)
			w.must(err)
			w.checkOpens(result, rows, verified)

			job := &batchv1.Job{}
			for _, replan := range []string{`{"now":12}`, `{"now":13,"from":{"revision":1}}`} {
				w.patch(problem, `{"spec":{"replan":`+replan+`}}`)
				job = w.awaitJob(problem, "1", otherThan(job))
				w.solve(job)
				if w.awaitReady(problem); int(problem.Status.Replan.Unfinished) != len(rows) {
					t.Errorf("the earlier plan has %d unfinished rows, and the status says %+v", len(rows), problem.Status.Replan)
				}
			}
			result, err = w.client().FetchRevision(t.Context(), problem, 1)
			w.must(err)
			w.checkOpens(result, rows, verified)
		})
	}
}

func TestChangedTableIsAskedAboutAfterAnUpgrade(t *testing.T) {
	w := newWorld(t)
	objects, _ := w.released("f554148", "asked")
	problem := w.upgrade(objects)
	w.awaitReady(problem)
	w.patch(problem, fmt.Sprintf(`{"spec":{"instance":{"text":%q}}}`, problem.Spec.Instance.Text+"W4,W1,Cut,Saw,5\n"))
	w.awaitReason(problem, v1alpha1.ReasonInvalidSpec, "Source Document", "spec.instance.mapping")
}

func TestSweepOfATableThatReadsOtherwiseBeginsAgain(t *testing.T) {
	for name, restored := range map[string]bool{"with more seeds": false, "restored without statuses": true} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			objects, rows := w.released("f554148", "reread")
			w.must(unstructured.SetNestedField(objects[0].Object, int64(2), "spec", "seeds"))
			problem := newProblem("reread", 2)
			if restored {
				w.restore(objects, false)
				w.startManager()
			} else {
				w.upgrade(objects)
			}
			w.awaitReason(problem, v1alpha1.ReasonStarting)
			w.solve(w.awaitJob(problem, "1-2"))
			w.awaitSucceeded(problem, 2)
			w.awaitReady(problem)
			result, err := w.client().FetchRevision(t.Context(), problem, 1)
			w.must(err)
			w.checkOpens(result, rows, false)
		})
	}
}
