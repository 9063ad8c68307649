//go:build linux

package controllers

import (
	"fmt"
	"net/http"
	"testing"

	corev1 "k8s.io/api/core/v1"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/store"
	"github.com/jobshop-operator/jobshop/internal/worker"
)

// BenchmarkScaleOfRounds measures a round in the middle of a sweep, with the simulated pods of BenchmarkScale.
func BenchmarkScaleOfRounds(b *testing.B) {
	for _, load := range []struct{ jobs, machines, seeds int }{{15, 10, 8}, {15, 10, 32}, {250, 20, 8}} {
		b.Run(fmt.Sprintf("operations=%d/seeds=%d", load.jobs*load.machines, load.seeds), func(b *testing.B) {
			for b.Loop() {
				measureRound(b, shopText(load.jobs, load.machines), load.seeds)
			}
		})
	}
}

func measureRound(b *testing.B, shop string, seeds int) {
	const measured = 3
	w := newNamespace(b)
	stop := w.startManager()
	defer stop()
	problem := cooperating("islands", int32(seeds), measured+2)
	problem.Spec.Instance.Text = shop
	problem.Spec.Objectives = []v1alpha1.Objective{v1alpha1.ObjectiveTotalFlowTime}
	w.create(problem)

	var writes float64
	var pods, sent int64
	for round := 1; round <= measured+1; round++ {
		job := w.awaitJob(problem, fmt.Sprint("1-", seeds), ofRound(round))
		if round == 2 {
			writes, pods, sent = w.countWrites(), 0, 0
		}
		for index := range int(*job.Spec.Completions) {
			pod, c := w.addPod(job, index, running), w.newContainer(job, index)
			c.afterRequest = func(r *http.Request) { sent += r.ContentLength }
			w.must(worker.Run(w.Context(), c.api, c.config))
			// The Job may be gone already, and no garbage collector runs here.
			pod.Status.Phase = corev1.PodSucceeded
			w.must(admin.Status().Update(w.Context(), pod))
			pods++
		}
	}
	job := w.awaitJob(problem, fmt.Sprint("1-", seeds), ofRound(measured+2))
	b.ReportMetric((w.countWrites()-writes)/measured, "writes/round")
	b.ReportMetric(float64(pods)/measured, "pods/round")
	b.ReportMetric(float64(sent)/measured/1024, "sent-KiB/round")

	w.await(problem, func(status *v1alpha1.ScheduleProblemStatus) bool { return status.Sweep.Round == measured+2 })
	kibibytes := func(configMaps []string) float64 {
		data, err := store.Read(w.Context(), configMapsOf(admin, w.namespace), configMaps)
		w.must(err)
		return float64(len(data)) / 1024
	}
	b.ReportMetric(kibibytes(problem.Status.Sweep.Input), "input-KiB")
	b.ReportMetric(kibibytes(problem.Status.Sweep.Joined), "joined-KiB")
	b.ReportMetric(float64(len(w.runOf(job, 1).Status.Outcome))/1024, "run-KiB")
}
