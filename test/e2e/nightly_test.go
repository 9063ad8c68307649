//go:build e2e

package e2e

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// nightlyOverlay installs the sample with this build's image, a short search, and a share on the node.
const nightlyOverlay = `
namespace: %[1]s
resources: [nightly, share.yaml]
images: [{name: ghcr.io/jobshop-operator/jobshop/jobshop, newName: %[2]s/jobshop, newTag: %[3]q}]
patches:
  - target: {kind: CronJob}
    patch: |
      - {op: add, path: /spec/suspend, value: true}
      - {op: add, path: /spec/jobTemplate/spec/template/spec/containers/0/args/-, value: --time-limit=1s}
      - {op: add, path: /spec/jobTemplate/spec/template/spec/containers/0/args/-, value: --seeds=2}
`

const nightlyShare = `
apiVersion: v1
kind: PersistentVolume
metadata: {name: %[1]s}
spec: {capacity: {storage: 1Gi}, accessModes: [ReadWriteMany], hostPath: {path: %[2]q}}
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata: {name: erp-exchange}
spec: {volumeName: %[1]s, storageClassName: "", accessModes: [ReadWriteMany], resources: {requests: {storage: 1Gi}}}
`

// plant is a tenant with the sample CronJob.
type plant struct {
	*tenant
	share  string
	nights int
}

func newPlant(t *testing.T) *plant {
	if os.Getenv("CLUSTER") != "local" {
		t.Skip("needs a folder that the node shares with the test: CLUSTER=local")
	}
	p := &plant{tenant: newTenant(t), share: t.TempDir()}
	for _, folder := range []string{"exports", "plans"} {
		must(t, os.Mkdir(filepath.Join(p.share, folder), 0o755))
	}
	must(t, os.Chown(filepath.Join(p.share, "plans"), 65532, 65532))
	overlay := filepath.Dir(tempFile(t, "kustomization.yaml", fmt.Sprintf(nightlyOverlay, p.namespace, registry, version)))
	must(t, os.CopyFS(filepath.Join(overlay, "nightly"), os.DirFS("config/samples/nightly")))
	must(t, os.WriteFile(filepath.Join(overlay, "share.yaml"), fmt.Appendf(nil, nightlyShare, p.namespace, p.share), 0o600))
	run(t, "kubectl", "apply", "--kustomize", overlay)
	t.Cleanup(func() {
		volume := &corev1.PersistentVolume{ObjectMeta: metav1.ObjectMeta{Name: p.namespace}}
		must(t, cluster.Delete(context.WithoutCancel(t.Context()), volume))
	})
	return p
}

func (p *plant) exportPath() string {
	return filepath.Join(p.share, "exports", "orders.csv")
}

// export drops the orders from first to last, as the ERP would.
func (p *plant) export(first, last int) {
	text := "Order no;Op;Cell;Std time;Promised;Customer\n"
	for order := first; order <= last; order++ {
		due := time.Now().AddDate(0, 0, 2+order%3).Format(time.DateOnly)
		for step, cell := range []string{"Saw", "Lathe", "Mill", "Paint"} {
			text += fmt.Sprintf("A-%d;%d0;%s;%d;%s;Client %d\n", order, step+1, cell, 1+(order*7+step*3)%5, due, order%4)
		}
	}
	must(p.t, os.WriteFile(p.exportPath(), []byte(text), 0o644))
}

// night runs the CronJob once, and returns its log.
func (p *plant) night(want batchv1.JobConditionType) string {
	p.t.Helper()
	p.nights++
	name := fmt.Sprint("night-", p.nights)
	p.run("kubectl", "create", "job", name, "--from=cronjob/nightly")
	var end batchv1.JobConditionType
	eventually(p.t, func() error {
		var job batchv1.Job
		must(p.t, cluster.Get(p.t.Context(), client.ObjectKey{Namespace: p.namespace, Name: name}, &job))
		for _, condition := range job.Status.Conditions {
			if condition.Type == batchv1.JobComplete || condition.Type == batchv1.JobFailed {
				end = condition.Type
				return nil
			}
		}
		return fmt.Errorf("%s has not ended", name)
	})
	log := p.run("kubectl", "logs", "job/"+name)
	if end != want {
		p.t.Fatalf("%s ended as %s, want %s:\n%s", name, end, want, log)
	}
	p.t.Logf("%s:\n%s", name, log)
	return log
}

// plans returns every file in the folder, so that a leftover draft shows too.
func (p *plant) plans() map[string]string {
	folder := filepath.Join(p.share, "plans")
	entries, err := os.ReadDir(folder)
	must(p.t, err)
	files := map[string]string{}
	for _, entry := range entries {
		content, err := os.ReadFile(filepath.Join(folder, entry.Name()))
		must(p.t, err)
		files[entry.Name()] = string(content)
	}
	return files
}

// expectPlanFromNow checks the three files, and that so many operations are new, and none of them begun.
func (p *plant) expectPlanFromNow(operations, added int, began time.Time) map[string]string {
	p.t.Helper()
	files := p.plans()
	if len(files) != 3 || strings.Count(files["plan.csv"], "\n") != operations+1 || !strings.Contains(files["plan.csv"], "Client 1") ||
		!strings.HasPrefix(files["plan.xlsx"], "PK") || !strings.Contains(files["plan.html"], "</html>") {
		p.t.Fatalf("%d files, with the CSV\n%s", len(files), files["plan.csv"])
	}
	result := parseResult(p.t, p.run("jobshop", "get", "plant", "-o", "json"))
	now, err := time.Parse(time.RFC3339, result.Replan.NowTime)
	if must(p.t, err); now.Before(began.Truncate(time.Second)) || now.After(time.Now().Add(time.Minute)) {
		p.t.Errorf("the plan's present is %v, and the night began at %v", now, began)
	}
	old := func(row v1alpha1.ScheduledOperation) bool {
		return row.State != v1alpha1.StateNew || row.Start < result.Replan.Now
	}
	if fresh := slices.DeleteFunc(result.Schedule, old); len(fresh) != added {
		p.t.Errorf("want %d new operations from now on, have %+v", added, fresh)
	}
	return files
}

func testNightly(t *testing.T) {
	p := newPlant(t)
	began := time.Now()
	p.export(1, 13)
	p.night(batchv1.JobComplete)
	monday := p.expectPlanFromNow(52, 0, began)

	expectRefusal := func(cause string) {
		t.Helper()
		if log := p.night(batchv1.JobFailed); !strings.Contains(log, cause) || !maps.Equal(p.plans(), monday) {
			t.Errorf("want %q in the log, and the files as they were:\n%s", cause, log)
		}
	}
	p.export(1, 4)
	expectRefusal("36 of the earlier plan's 52")
	yesterday := time.Now().AddDate(0, 0, -1)
	must(t, os.Chtimes(p.exportPath(), yesterday, yesterday))
	expectRefusal("--max-age")
	must(t, os.Remove(p.exportPath()))
	expectRefusal("no such file")

	began = time.Now()
	p.export(2, 15)
	p.night(batchv1.JobComplete)
	p.expectPlanFromNow(56, 8, began)

	var history []v1alpha1.PlanOrigin
	must(t, json.Unmarshal([]byte(p.run("jobshop", "history", "plant", "-o", "json")), &history))
	if len(history) != 2 || history[1].Operations != 52 || p.run("jobshop", "get", "plant", "--revision=1", "-o", "csv") != monday["plan.csv"] {
		t.Errorf("Monday's plan is not revision 1 of %+v", history)
	}
	t.Log(p.run("jobshop", "history", "plant"))

	// The workbooks can be compared, and the role is enough to continue from one.
	workbook := tempFile(t, "monday.xlsx", monday["plan.xlsx"])
	run(t, "jobshop", "diff", p.exportPath(), workbook, filepath.Join(p.share, "plans", "plan.xlsx"), "--mapping=config/samples/nightly/mapping.yaml")
	continued := parseResult(t, p.run("jobshop", "submit", p.exportPath(), "--name=plant", "--mapping=config/samples/nightly/mapping.yaml",
		"--replan", workbook, "--now=latest", "--iterations=2", "-o=json", "--as=system:serviceaccount:"+p.namespace+":nightly"))
	if continued.Replan.Unfinished != 52 || continued.Minimised[0] != v1alpha1.ObjectiveWeightedTardiness {
		t.Errorf("it minimised %v, and made %+v of the workbook", continued.Minimised, continued.Replan)
	}
}
