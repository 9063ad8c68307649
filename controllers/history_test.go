package controllers

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/util/intstr"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/cluster"
	"github.com/jobshop-operator/jobshop/internal/store"
)

// nightly is a problem that gets an export of orders again and again.
type nightly struct {
	*world
	problem *v1alpha1.ScheduleProblem
	job     *batchv1.Job
}

func newNightly(t *testing.T) *nightly {
	n := &nightly{world: newWorld(t), problem: newProblem("plant", 1), job: &batchv1.Job{}}
	n.problem.Spec.Instance = v1alpha1.Instance{Clock: &v1alpha1.Clock{Start: time.Now().UTC().AddDate(0, 0, -2).Format(time.DateOnly), Unit: "hour"}}
	n.problem.Spec.Replan = &v1alpha1.Replan{Now: v1alpha1.Instant{Date: v1alpha1.NowLatest}}
	n.problem.Spec.ResultConfigMap = "result"
	return n
}

// export submits so many orders, of two operations each.
func (n *nightly) export(orders int, edits ...func(*cluster.Submission)) {
	n.Helper()
	submission := cluster.Submission{Problem: newProblem(n.problem.Name, 1)}
	spec := &submission.Problem.Spec
	n.problem.Spec.DeepCopyInto(spec)
	spec.Instance.Jobs = nil
	for i := range orders {
		spec.Instance.Jobs = append(spec.Instance.Jobs, v1alpha1.Job{
			Name: fmt.Sprint("order-", i), Labels: map[string]string{"customer": "Aldgate Pumps"},
			Operations: []v1alpha1.Operation{
				{Name: "saw", Durations: map[string]float64{"saw": float64(2 + i)}},
				{Name: "mill", Durations: map[string]float64{"mill": float64(9 - i)}},
			},
		})
	}
	for _, edit := range edits {
		edit(&submission)
	}
	_, err := n.client().Submit(n.Context(), submission)
	n.must(err)
}

// plan solves the sweep that is due, and returns its rows.
func (n *nightly) plan() []v1alpha1.ScheduledOperation {
	n.Helper()
	n.awaitReason(n.problem, v1alpha1.ReasonStarting)
	n.job = n.awaitJob(n.problem, "1", otherThan(n.job))
	n.solve(n.job)
	n.awaitReady(n.problem)
	return n.problem.Status.Schedule
}

func (n *nightly) result() *corev1.ConfigMap {
	n.Helper()
	result := &corev1.ConfigMap{}
	n.must(admin.Get(n.Context(), n.key("result"), result))
	return result
}

func (n *nightly) expectRevisions(want ...int32) {
	n.Helper()
	var got []int32
	for _, plan := range n.problem.Status.Plans() {
		got = append(got, plan.Revision)
	}
	if !slices.Equal(got, want) {
		n.Errorf("the revisions are %v, want %v", got, want)
	}
}

// backdate moves the instant at which the present input was first seen.
func (n *nightly) backdate(field string, by time.Duration) {
	n.Helper()
	patch := fmt.Appendf(nil, `{"status":{%q:{"firstSeen":%q}}}`, field, time.Now().Add(-by).UTC().Format(time.RFC3339))
	n.must(admin.Status().Patch(n.Context(), n.problem, mergePatch(patch)))
}

func TestLatestIsWhenTheInputWasFirstSeen(t *testing.T) {
	n := newNightly(t)
	n.startManager()
	n.problem.Spec.Guard = &v1alpha1.Guard{MaxVanished: new(intstr.FromInt32(0))}
	began := time.Now().Truncate(time.Second)
	n.export(4)
	n.plan()
	status := n.problem.Status
	now, err := time.Parse(time.RFC3339, status.Replan.NowTime)
	if n.must(err); now.Before(began) || now.After(time.Now().Add(time.Minute)) || status.Schedule[0].Start < status.Replan.Now {
		t.Errorf("the present is %v, and the plan starts with %+v", now, status.Schedule[0])
	}

	// A refused input keeps its present, however late it is let through.
	n.export(3)
	n.awaitReason(n.problem, v1alpha1.ReasonTooManyVanished)
	n.backdate("pendingInput", time.Hour)
	n.patch(n.problem, `{"spec":{"guard":null}}`)
	n.plan()
	status = n.problem.Status
	if early := now.Sub(status.MadeAt.Time); early < 50*time.Minute || status.Replan.NowTime >= now.Format(time.RFC3339) || status.PendingInput != nil {
		t.Errorf("the plan was made at %v for %s", status.MadeAt, status.Replan.NowTime)
	}

	// The same work, written another way, is no new input.
	n.patch(n.problem, `{"spec":{"objectives":["makespan"]}}`)
	if n.awaitReady(n.problem); n.problem.Status.Sweep.ID != status.Sweep.ID {
		t.Error("another sweep began")
	}
}

func TestGuardLetsTheOldPlanStand(t *testing.T) {
	for name, replans := range map[string]bool{"replanning": true, "afresh": false} {
		t.Run(name, func(t *testing.T) {
			n := newNightly(t)
			n.startManager()
			n.problem.Spec.Guard = &v1alpha1.Guard{MaxVanished: new(intstr.FromString("25%"))}
			if !replans {
				n.problem.Spec.Replan, n.problem.Spec.Instance.Clock = nil, nil
			}
			n.export(8)
			plan := n.plan()
			fresh := n.result()
			var origin v1alpha1.PlanOrigin
			n.must(json.Unmarshal([]byte(fresh.Data[originKey]), &origin))
			if origin.Generation != 1 || origin.InstanceHash != n.problem.Status.InstanceHash || origin.SolvedAt == nil ||
				!strings.Contains(fresh.Data[csvKey], "Aldgate Pumps") {
				t.Errorf("the result holds %v", fresh.Data)
			}

			n.export(5)
			n.awaitReason(n.problem, v1alpha1.ReasonTooManyVanished, "6 of the earlier plan's 16", "25%")
			n.awaitEvent(n.problem, corev1.EventTypeWarning, v1alpha1.ReasonTooManyVanished)
			n.expectRevisions(1)
			if !reflect.DeepEqual(n.fetchRows(n.problem), plan) {
				t.Error("the old plan is gone")
			}
			n.eventually(func() error {
				if stale := n.result(); !strings.Contains(stale.Data[staleKey], "vanished") || stale.Data[csvKey] != fresh.Data[csvKey] {
					return fmt.Errorf("the result holds %v", stale.Data)
				}
				return nil
			})

			n.export(8)
			n.awaitReady(n.problem)
			if again := n.result(); !reflect.DeepEqual(again.Data, fresh.Data) || again.Annotations[v1alpha1.StaleAnnotation] != "" {
				t.Errorf("after the undo, the result holds %v", again.Data)
			}
			n.export(6)
			n.plan()
			n.expectRevisions(2, 1)
		})
	}
}

func TestEarlierPlansAreKeptFetchedAndContinued(t *testing.T) {
	n := newNightly(t)
	stop := n.startManager()
	n.problem.Spec.HistoryLimit = new(int32(2))
	plans := map[int32][]v1alpha1.ScheduledOperation{}
	for revision := int32(1); revision <= 4; revision++ {
		n.export(int(revision) + 1)
		plans[revision] = n.plan()
	}
	n.expectRevisions(4, 3, 2)
	n.awaitTidy(n.problem)
	checkFetched := func(w *world, problem *v1alpha1.ScheduleProblem) {
		t.Helper()
		for revision := int32(2); revision <= 4; revision++ {
			result, err := w.client().FetchRevision(t.Context(), problem, revision)
			if w.must(err); !reflect.DeepEqual(result.Task.Rows(result.Schedule), plans[revision]) {
				t.Errorf("revision %d has changed", revision)
			}
		}
	}
	checkFetched(n.world, n.problem)

	stop()
	other := newNamespace(t)
	restored := other.restore(n.backUp(), false)
	other.startManager()
	other.awaitReason(restored, v1alpha1.ReasonRestored)
	other.awaitNoOrphans(restored)
	checkFetched(other, restored)
	if got, want := restored.Status.LastSchedule.PlanOrigin, n.problem.Status.LastSchedule.PlanOrigin; !reflect.DeepEqual(got, want) {
		t.Errorf("the restored plan is of %+v, want %+v", got, want)
	}

	n.startManager()
	n.export(5, func(s *cluster.Submission) { s.Problem.Spec.Replan.From = &v1alpha1.PlanSource{Revision: 2} })
	isOld := func(row v1alpha1.ScheduledOperation) bool { return row.State != v1alpha1.StateNew }
	if added := slices.DeleteFunc(n.plan(), isOld); len(added) != 4 {
		t.Errorf("against revision 2, these are new: %v", added)
	}
	n.expectRevisions(5, 4, 3, 2)
	n.patch(n.problem, `{"spec":{"replan":{"from":{"revision":1}}}}`)
	n.awaitReason(n.problem, v1alpha1.ReasonInvalidSpec, "revision 1 is not kept")
}

func TestSubmittedPlanBringsItsPins(t *testing.T) {
	n := newNightly(t)
	n.startManager()
	n.export(3)
	rows := slices.Clone(n.plan())
	last := &rows[len(rows)-1]
	for _, start := range []float64{500, 600} {
		last.Pinned = &v1alpha1.Pin{Start: &v1alpha1.Instant{Number: start}}
		n.export(3, func(s *cluster.Submission) { s.Earlier = &v1alpha1.ScheduleProblemStatus{Schedule: rows} })
		plan := n.plan()
		if got := plan[len(plan)-1]; got.Job != last.Job || got.Start != start {
			t.Errorf("%s is pinned to %v, and the plan ends with %+v", last.Job, start, got)
		}
	}
}

func TestNewExportAtAnOldPresentDrawsAWarning(t *testing.T) {
	n := newNightly(t)
	n.startManager()
	n.problem.Spec.Replan.Now = v1alpha1.Instant{Number: 1}
	for orders, want := range []bool{false, true} {
		n.export(2 + orders)
		if n.plan(); strings.Contains(strings.Join(n.problem.Status.Warnings, ""), "set it to latest") != want {
			t.Errorf("export %d has the warnings %q", orders, n.problem.Status.Warnings)
		}
	}
}

func TestPlanMadeAfterTheFactProvesNoWork(t *testing.T) {
	n := newNightly(t)
	n.startManager()
	n.problem.Spec.Replan.Now = v1alpha1.Instant{Number: 1}
	n.export(2)
	n.plan()
	n.patch(n.problem, `{"spec":{"replan":{"now":"latest"}}}`)
	for _, row := range n.plan() {
		if row.Start < n.problem.Status.Replan.Now {
			t.Errorf("%+v is taken as begun before its order was known", row)
		}
	}
}

func TestWorkbookBringsItsObjectiveAndNotes(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	book := excelize.NewFile()
	for sheet, rows := range map[string][][]any{
		"Operations": {{"job", "operation", "machine", "duration"}, {"a", "cut", "Saw 1", 5}, {"b", "cut", "Saw 1", 2}, {"c", "cut", "saw-1", 3}},
		"Settings":   {{"Setting", "Value"}, {"Objective", "totalFlowTime"}},
	} {
		_, err := book.NewSheet(sheet)
		w.must(err)
		for i, row := range rows {
			w.must(book.SetSheetRow(sheet, fmt.Sprint("A", i+1), &row))
		}
	}
	file, err := book.WriteToBuffer()
	w.must(err)
	problem := newProblem("booked", 1)
	source := fromConfigMap(problem)
	source.Data, source.BinaryData = nil, map[string][]byte{"shop": file.Bytes()}
	w.create(source)
	w.finish(problem)
	status := problem.Status
	if status.Minimised[0] != v1alpha1.ObjectiveTotalFlowTime || !strings.Contains(strings.Join(status.Warnings, ""), "saw-1") {
		t.Errorf("it minimised %v, with the warnings %q", status.Minimised, status.Warnings)
	}
}

func TestInstanceSpansConfigMaps(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	text := "job,operation,machine,duration\n"
	random := rand.New(rand.NewPCG(1, 2))
	var rows bytes.Buffer
	for rows.Len() < 3<<20 {
		fmt.Fprintf(&rows, "order-%x%x%x,cut-%x%x%x,saw,1\n", random.Uint64(), random.Uint64(), random.Uint64(), random.Uint64(), random.Uint64(), random.Uint64())
	}
	problem := newProblem("wide", 1)
	problem.Spec.Instance.Text, problem.Spec.Suspend = text+rows.String(), true
	_, err := w.client().Submit(t.Context(), cluster.Submission{Problem: problem})
	w.must(err)
	w.awaitReason(problem, v1alpha1.ReasonSuspended)
	input, err := store.ReadInput(t.Context(), configMapsOf(admin, w.namespace), problem.Status.Sweep.Input)
	if w.must(err); len(input.File) <= corev1.MaxSecretSize {
		t.Errorf("the pods get a file of %d bytes", len(input.File))
	}
}

func TestDeadlineEndsTheWaitForAConfigMap(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := newProblem("forgotten", 1)
	source := fromConfigMap(problem)
	problem.Spec.SweepDeadline = &metav1.Duration{Duration: 2 * time.Second}
	w.create(problem)
	w.awaitReason(problem, v1alpha1.ReasonDeadlineExceeded, source.Name)
	w.patch(problem, `{"spec":{"sweepDeadline":"1h"}}`)
	w.awaitReason(problem, v1alpha1.ReasonWaitingForConfigMap)
	w.create(source)
	w.awaitJob(problem, "1")
}

func TestNewExportWaitsForAnEarlierPlanThatIsGone(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := newProblem("continued", 1)
	source := fromConfigMap(problem)
	w.create(source)
	w.finish(problem)
	plan, err := store.EncodeEarlier(&problem.Status)
	w.must(err)
	earlier := &corev1.ConfigMap{
		ObjectMeta: metav1.ObjectMeta{Name: "earlier", Labels: source.Labels}, BinaryData: map[string][]byte{"plan": plan},
	}
	w.create(earlier)
	first := problem.Status.Sweep.ID
	w.patch(problem, `{"spec":{"replan":{"now":1,"from":{"configMapKeyRef":{"name":"earlier","key":"plan"}}}}}`)
	w.solve(w.awaitJob(problem, "1", func(job *batchv1.Job) bool { return job.Labels[v1alpha1.SweepLabel] != first }))
	w.awaitReady(problem)

	w.delete(earlier)
	w.patch(source, fmt.Sprintf(`{"data":{"shop":%q}}`, shopText(3, 2)))
	w.awaitReason(problem, v1alpha1.ReasonWaitingForConfigMap, "earlier")
}
