package controllers

import (
	"testing"

	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/api/resource"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

func TestRefusalReadsTheSameAtEachTry(t *testing.T) {
	const pod = "week-12-0123456789-abc123-17-x7k2p"
	for message, want := range map[string]string{
		`Error creating: pods "` + pod + `" is forbidden: exceeded quota: compute`:                "exceeded quota: compute",
		`(combined from similar events): Error creating: Pod "` + pod + `" is invalid: too large`: "too large",
		`Error creating: admission webhook "a" denied ` + pod + `, which lacks a label`:           `Error creating: admission webhook "a" denied solver, which lacks a label`,
	} {
		if got := latestRefusal([]corev1.Event{{Message: message}}, nil); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestQuotaIsNamedWithoutAnEvent(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := newProblem("rationed", 1)
	w.create(problem)
	w.awaitJob(problem, "1")

	hard := corev1.ResourceList{"requests.cpu": resource.MustParse("30")}
	quota := &corev1.ResourceQuota{ObjectMeta: metav1.ObjectMeta{Name: "compute"}, Spec: corev1.ResourceQuotaSpec{Hard: hard}}
	w.create(quota)
	use := func(cpu string) {
		quota.Status = corev1.ResourceQuotaStatus{Hard: hard, Used: corev1.ResourceList{"requests.cpu": resource.MustParse(cpu)}}
		w.must(admin.Status().Update(t.Context(), quota))
	}
	use("29500m")
	w.awaitReason(problem, v1alpha1.ReasonPodRefused, "exceeded quota: compute", "requests.cpu=30")
	use("29")
	w.awaitReason(problem, v1alpha1.ReasonStarting)
}
