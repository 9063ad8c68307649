package controllers

import (
	"testing"

	authorizationv1 "k8s.io/api/authorization/v1"
	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	rbacv1 "k8s.io/api/rbac/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

func TestPodTokenReachesOnlyItsOwnProblem(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	mine, theirs := newProblem("mine", 2), newProblem("theirs", 1)
	source := fromConfigMap(mine)
	w.create(source)
	job := w.finish(mine)
	w.create(theirs)
	theirRun := w.runOf(w.awaitJob(theirs, "1"), 1)
	w.awaitReason(theirs, v1alpha1.ReasonStarting)
	pod, err := client.New(w.podCluster(job), client.Options{Mapper: admin.RESTMapper()})
	w.must(err)

	ctx, myRun, here := t.Context(), w.runOf(job, 1), client.InNamespace(w.namespace)
	var input corev1.ConfigMap
	w.must(pod.Get(ctx, w.key(mine.Status.Sweep.Input[0]), &input))
	for action, err := range map[string]error{
		"read another's input":     pod.Get(ctx, w.key(theirs.Status.Sweep.Input[0]), &corev1.ConfigMap{}),
		"read the user's original": pod.Get(ctx, w.key(source.Name), &corev1.ConfigMap{}),
		"list ConfigMaps":          pod.List(ctx, &corev1.ConfigMapList{}, here),
		"delete its input":         pod.Delete(ctx, &input),
		"read another's run":       pod.SubResource("status").Get(ctx, theirRun, &v1alpha1.SolverRun{}),
		"write another's run":      pod.Status().Update(ctx, theirRun),
		"list runs":                pod.List(ctx, &v1alpha1.SolverRunList{}, here),
		"edit its run's metadata":  pod.Update(ctx, myRun),
		"delete its run":           pod.Delete(ctx, myRun),
		"create a run":             pod.Create(ctx, &v1alpha1.SolverRun{ObjectMeta: metav1.ObjectMeta{Namespace: w.namespace, Name: "extra"}}),
		"read its problem":         pod.Get(ctx, w.key(mine.Name), &v1alpha1.ScheduleProblem{}),
		"write its problem":        pod.Status().Update(ctx, mine),
		"list Jobs":                pod.List(ctx, &batchv1.JobList{}, here),
		"list Secrets":             pod.List(ctx, &corev1.SecretList{}, here),
	} {
		if !apierrors.IsForbidden(err) {
			t.Errorf("%s: %v", action, err)
		}
	}
}

func TestManagerHasNoRightsToSpare(t *testing.T) {
	w := newWorld(t)
	allowed := func(request authorizationv1.ResourceAttributes) bool {
		request.Namespace = w.namespace
		review := &authorizationv1.SubjectAccessReview{Spec: authorizationv1.SubjectAccessReviewSpec{User: managerUser, ResourceAttributes: &request}}
		w.must(admin.Create(t.Context(), review))
		return review.Status.Allowed
	}
	w.startManager()
	w.finish(newProblem("allowed", 1))
	for _, request := range []authorizationv1.ResourceAttributes{
		{Verb: "get", Resource: "secrets"},
		{Verb: "list", Resource: "secrets"},
		{Verb: "create", Resource: "pods"},
		{Verb: "create", Resource: "pods", Subresource: "exec"},
		{Verb: "create", Resource: "serviceaccounts", Subresource: "token"},
		{Verb: "escalate", Group: rbacv1.GroupName, Resource: "roles"},
		{Verb: "bind", Group: rbacv1.GroupName, Resource: "roles"},
		{Verb: "update", Group: problemKind.Group, Resource: "scheduleproblems"},
	} {
		if allowed(request) {
			t.Errorf("the manager may %+v", request)
		}
	}
}

func TestNothingForeignIsAdopted(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := newProblem("squatted", 1)
	problem.Spec.Suspend = true
	w.create(problem)
	w.awaitReason(problem, v1alpha1.ReasonSuspended)
	name := metav1.ObjectMeta{Namespace: w.namespace, Name: problem.Status.Sweep.ID}
	// An account under the sweep's name, without all of the operator's marks, might hold any rights.
	account := &corev1.ServiceAccount{}
	w.eventually(func() error { return admin.Get(t.Context(), w.key(name.Name), account) })
	w.patch(account, `{"metadata":{"ownerReferences":null,"labels":{"app.kubernetes.io/managed-by":null}}}`)
	w.awaitReason(problem, v1alpha1.ReasonRetrying, "ServiceAccount", "does not belong")

	w.patch(problem, `{"spec":{"suspend":false}}`)
	w.awaitReason(problem, v1alpha1.ReasonRetrying)
	if jobs := w.jobsOf(problem); len(jobs) != 0 {
		t.Error("pods would run under a foreign account")
	}
	w.delete(account)
	w.awaitJob(problem, "1")
}

func TestPodSettingsReachThePodButNotTheOperatorsLabels(t *testing.T) {
	w := newWorld(t)
	w.options.SolverPullSecrets = []string{"registry"}
	w.options.SolverNodeSelector = map[string]string{"pool": "general", "arch": "arm64"}
	w.options.SolverTolerations = []corev1.Toleration{{Key: "solvers", Operator: corev1.TolerationOpExists}}
	w.startManager()
	problem := newProblem("placed", 1)
	problem.Spec.Pod = v1alpha1.PodSettings{
		NodeSelector:      map[string]string{"pool": "batch"},
		Tolerations:       []corev1.Toleration{{Key: "spot", Operator: corev1.TolerationOpExists}},
		PriorityClassName: "low",
		Affinity: &corev1.Affinity{PodAntiAffinity: &corev1.PodAntiAffinity{
			RequiredDuringSchedulingIgnoredDuringExecution: []corev1.PodAffinityTerm{{TopologyKey: "rack"}},
		}},
		TopologySpreadConstraints: []corev1.TopologySpreadConstraint{{MaxSkew: 1, TopologyKey: "zone", WhenUnsatisfiable: corev1.ScheduleAnyway}},
		Labels:                    map[string]string{"team": "a", v1alpha1.SweepLabel: "other", batchv1.ControllerUidLabel: "other", "job-name": "other"},
		Annotations:               map[string]string{"linkerd.io/inject": "enabled", problemAnnotation: "other"},
	}
	problem.Spec.Job = v1alpha1.JobSettings{
		Labels:      map[string]string{"cost-centre": "7", v1alpha1.SweepLabel: "other"},
		Annotations: map[string]string{"note": "hello", seedsAnnotation: "9"},
	}
	w.create(problem)
	job := w.awaitJob(problem, "1")
	if job.Labels["cost-centre"] != "7" || job.Annotations["note"] != "hello" || job.Labels[v1alpha1.SweepLabel] == "other" {
		t.Errorf("the Job has %v and %v", job.Labels, job.Annotations)
	}
	if spec := job.Spec.Template.Spec; spec.NodeSelector["arch"] != "arm64" || spec.Tolerations[1].Key != "solvers" || spec.Affinity.PodAntiAffinity == nil ||
		spec.TopologySpreadConstraints[0].LabelSelector.MatchLabels[v1alpha1.SweepLabel] != job.Labels[v1alpha1.SweepLabel] {
		t.Errorf("the pod is placed by %+v", spec)
	}
	pod := job.Spec.Template
	if pod.Labels["team"] != "a" || pod.Annotations["linkerd.io/inject"] != "enabled" || pod.Labels["sidecar.istio.io/inject"] != "false" ||
		pod.Labels[v1alpha1.SweepLabel] != job.Labels[v1alpha1.SweepLabel] || pod.Labels["job-name"] != job.Name || pod.Annotations[problemAnnotation] != problem.Name {
		t.Errorf("the pod has %v and %v", pod.Labels, pod.Annotations)
	}
	if spec := pod.Spec; spec.NodeSelector["pool"] != "batch" || spec.Tolerations[0].Key != "spot" || spec.PriorityClassName != "low" || spec.ImagePullSecrets[0].Name != "registry" {
		t.Errorf("the pod is %+v", spec)
	}
}

func TestPriorityClassesAreTheAdministrators(t *testing.T) {
	w := newWorld(t)
	stop := w.startManager()
	problem := newProblem("pushy", 1)
	problem.Spec.Pod.PriorityClassName = "system-node-critical"
	w.create(problem)
	w.awaitReason(problem, v1alpha1.ReasonInvalidSpec, "spec.pod.priorityClassName", "system class")
	stop()
	w.options.PriorityClasses = []string{"low"}
	w.startManager()
	w.patch(problem, `{"spec":{"pod":{"priorityClassName":"high"}}}`)
	w.awaitReason(problem, v1alpha1.ReasonInvalidSpec, "allows: low")
	w.patch(problem, `{"spec":{"pod":{"priorityClassName":"low"}}}`)
	w.awaitJob(problem, "1")
}
