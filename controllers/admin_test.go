package controllers

import (
	"errors"
	"fmt"
	"net"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus/testutil"
	admissionv1 "k8s.io/api/admissionregistration/v1"
	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	rbacv1 "k8s.io/api/rbac/v1"
	"k8s.io/apimachinery/pkg/api/meta"
	"k8s.io/apimachinery/pkg/api/resource"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

func TestFailedProblemRecoversWhenItsCauseIsMended(t *testing.T) {
	w := newWorld(t)
	w.options.SolverResources.Limits.Memory = new(resource.MustParse("12Mi"))
	stop := w.startManager()
	problem := newProblem("starved", 1)
	w.create(problem)
	job := w.awaitJob(problem, "1")
	failAndMend := func(cause string, mend func()) {
		t.Helper()
		w.crash(job, 0)
		w.endIndexes(job, "", "0")
		w.awaitReason(problem, v1alpha1.ReasonSeedsFailed, cause)
		failed := w.jobsOf(problem)
		mend()
		job = w.awaitJob(problem, "1", func(job *batchv1.Job) bool {
			return !slices.ContainsFunc(failed, func(old batchv1.Job) bool { return old.UID == job.UID })
		})
	}

	limits := &corev1.LimitRange{ObjectMeta: metav1.ObjectMeta{Name: "limits"}, Spec: corev1.LimitRangeSpec{Limits: []corev1.LimitRangeItem{
		{Type: corev1.LimitTypeContainer, Default: corev1.ResourceList{corev1.ResourceMemory: resource.MustParse("100Mi")}},
	}}}
	failAndMend("12Mi; raise the administrator's default", func() {
		stop()
		w.options.SolverResources = v1alpha1.Resources{}
		w.startManager()
	})
	failAndMend("OOMKilled", func() { w.create(limits) })
	failAndMend("OOMKilled", func() { w.patch(problem, `{"metadata":{"annotations":{"jobshop.dev/retry":"monday"}}}`) })
	w.solve(job)
	w.awaitSucceeded(problem, 1)
}

func TestRefusalByAPolicyIsNamedAndOutlasted(t *testing.T) {
	w := newWorld(t)
	policy := &admissionv1.ValidatingAdmissionPolicy{ObjectMeta: metav1.ObjectMeta{Name: w.namespace}, Spec: admissionv1.ValidatingAdmissionPolicySpec{
		MatchConstraints: &admissionv1.MatchResources{
			NamespaceSelector: &metav1.LabelSelector{MatchLabels: map[string]string{corev1.LabelMetadataName: w.namespace}},
			ResourceRules: []admissionv1.NamedRuleWithOperations{{RuleWithOperations: admissionv1.RuleWithOperations{
				Operations: []admissionv1.OperationType{admissionv1.Create},
				Rule:       admissionv1.Rule{APIGroups: []string{"batch"}, APIVersions: []string{"v1"}, Resources: []string{"jobs"}},
			}}},
		},
		Validations: []admissionv1.Validation{{Expression: "false", Message: "no Jobs today"}},
	}}
	binding := &admissionv1.ValidatingAdmissionPolicyBinding{ObjectMeta: policy.ObjectMeta, Spec: admissionv1.ValidatingAdmissionPolicyBindingSpec{
		PolicyName: policy.Name, ValidationActions: []admissionv1.ValidationAction{admissionv1.Deny},
	}}
	err := admin.Create(t.Context(), policy)
	if meta.IsNoMatchError(err) {
		t.Skip("admission policies come with Kubernetes 1.30")
	}
	w.must(errors.Join(err, admin.Create(t.Context(), binding)))
	w.eventually(func() error {
		probe := &batchv1.Job{ObjectMeta: metav1.ObjectMeta{Namespace: w.namespace, Name: "probe"}}
		probe.Spec.Template.Spec = corev1.PodSpec{RestartPolicy: corev1.RestartPolicyNever, Containers: []corev1.Container{{Name: "a", Image: "a"}}}
		if err := admin.Create(t.Context(), probe, client.DryRunAll); err == nil {
			return errors.New("the policy is not in force")
		}
		return nil
	})

	w.startManager()
	problem := newProblem("policed", 1)
	w.create(problem)
	w.awaitReason(problem, v1alpha1.ReasonJobRefused, "ValidatingAdmissionPolicy", "no Jobs today")
	if message := readyCondition(&problem.Status).Message; strings.Contains(message, "spec.pod") {
		t.Errorf("the user is blamed: %s", message)
	}
	w.must(admin.Delete(t.Context(), binding))
	w.awaitJob(problem, "1")
}

func TestMissingNamespaceHoldsUpNoOther(t *testing.T) {
	w, gone := newWorld(t), newNamespace(t)
	// To the manager, a namespace that was deleted is one in which it has no rights.
	gone.delete(&rbacv1.RoleBinding{ObjectMeta: metav1.ObjectMeta{Namespace: gone.namespace, Name: "manager"}})
	w.options.Namespaces = append(w.options.Namespaces, gone.namespace)
	expectServed := func(namespace string, want float64) {
		t.Helper()
		w.eventually(func() error {
			if got := testutil.ToFloat64(namespaceServed.WithLabelValues(namespace)); got != want {
				return fmt.Errorf("%s is reported as %v", namespace, got)
			}
			return nil
		})
	}
	namespaceServed.WithLabelValues(gone.namespace).Set(-1)
	w.startManager()
	w.finish(newProblem("served", 1))
	expectServed(w.namespace, 1)
	expectServed(gone.namespace, 0)

	gone.admitManager()
	gone.finish(newProblem("back", 1))
	expectServed(gone.namespace, 1)
}

func TestReadyOnlyWithSyncedCaches(t *testing.T) {
	w := newWorld(t)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	w.must(err)
	w.probeAddress = listener.Addr().String()
	w.must(listener.Close())
	asked, answer := make(chan struct{}), make(chan struct{})
	ask := sync.OnceFunc(func() { close(asked) })
	w.intercept = func(r *http.Request, next http.RoundTripper) (*http.Response, error) {
		if strings.HasSuffix(r.URL.Path, "/pods") {
			ask()
			select {
			case <-answer:
			case <-r.Context().Done():
			}
		}
		return next.RoundTrip(r)
	}
	probe := func() error {
		response, err := http.Get("http://" + w.probeAddress + "/readyz")
		w.must(err)
		if response.Body.Close(); response.StatusCode != http.StatusOK {
			return errors.New(response.Status)
		}
		return nil
	}
	w.startManager()
	<-asked
	if probe() == nil {
		t.Error("the manager is ready without its pods")
	}
	close(answer)
	w.eventually(probe)
}

// Jobs that wait for pods are looked at again and again, which can keep every worker busy.
func TestProblemsFromBeforeTheStartAreNotStarved(t *testing.T) {
	const busyProblems = 4
	w := newWorld(t)
	early := []*v1alpha1.ScheduleProblem{newProblem("early-1", 1), newProblem("early-2", 1)}
	for _, problem := range early {
		w.create(problem)
	}
	var first sync.Once
	started, flooded := make(chan struct{}), make(chan struct{})
	w.intercept = func(r *http.Request, next http.RoundTripper) (*http.Response, error) {
		if strings.Contains(r.URL.Path, "/scheduleproblems/early") {
			first.Do(func() {
				close(started)
				<-flooded
			})
		}
		if r.Method == http.MethodGet && strings.Contains(r.URL.Path, "/scheduleproblems/busy") {
			time.Sleep(causePoll / 2)
		}
		return next.RoundTrip(r)
	}
	w.options.Workers = 1
	w.startManager()
	<-started
	for i := range busyProblems {
		w.create(newProblem(fmt.Sprint("busy-", i), 1))
	}
	close(flooded)
	for _, problem := range early {
		w.awaitJob(problem, "1")
	}
}

func TestErrorsAdviseNoFlags(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := newProblem("ambiguous", 1)
	problem.Spec.Instance.Text = "job,machine,duration,due\na,saw,5,03/04/2027\n"
	w.create(problem)
	w.awaitReason(problem, v1alpha1.ReasonInvalidSpec, "03/04/2027", "spec.instance.mapping.dateOrder: dmy")
	if message := readyCondition(&problem.Status).Message; strings.Contains(message, "--") {
		t.Error(message)
	}
}
