package controllers

import (
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"sigs.k8s.io/controller-runtime/pkg/metrics"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

var (
	problemsByPhase = prometheus.NewGaugeVec(prometheus.GaugeOpts{
		Name: "jobshop_problems",
		Help: "ScheduleProblems by phase. Only the leader counts them.",
	}, []string{"phase"})
	seedsByOutcome = prometheus.NewCounterVec(prometheus.CounterOpts{
		Name: "jobshop_seeds_total",
		Help: "Seeds that have finished, by outcome.",
	}, []string{"outcome"})
	solveDuration = prometheus.NewHistogram(prometheus.HistogramOpts{
		Name:    "jobshop_solve_duration_seconds",
		Help:    "Time from the start of a sweep to its success, waiting included.",
		Buckets: prometheus.ExponentialBuckets(1, 2, 17),
	})
	namespaceServed = prometheus.NewGaugeVec(prometheus.GaugeOpts{
		Name: "jobshop_namespace_served",
		Help: "For each watched namespace, 1 if the manager has access to it, and else 0.",
	}, []string{"watched"})

	seedsSucceeded = seedsByOutcome.WithLabelValues("succeeded")
	seedsFailed    = seedsByOutcome.WithLabelValues("failed")
)

func init() {
	metrics.Registry.MustRegister(problemsByPhase, seedsByOutcome, solveDuration, namespaceServed)
	for _, phase := range []v1alpha1.Phase{
		v1alpha1.PhasePending, v1alpha1.PhaseRunning, v1alpha1.PhaseSuspended, v1alpha1.PhaseSucceeded, v1alpha1.PhaseFailed,
	} {
		problemsByPhase.WithLabelValues(string(phase))
	}
}

func countPhaseChange(from, to v1alpha1.Phase) {
	if from != "" {
		problemsByPhase.WithLabelValues(string(from)).Dec()
	}
	if to != "" {
		problemsByPhase.WithLabelValues(string(to)).Inc()
	}
}

// countProgress goes by two stored statuses, so that a restart counts nothing twice.
func countProgress(before, after *v1alpha1.ScheduleProblemStatus) {
	if !sameSweep(before, after) {
		return
	}
	seedsSucceeded.Add(float64(max(0, after.Seeds.Succeeded-before.Seeds.Succeeded)))
	seedsFailed.Add(float64(max(0, after.Seeds.Failed-before.Seeds.Failed)))
	if after.Phase == v1alpha1.PhaseSucceeded && before.Sweep.FinishedFor == "" && after.Sweep.FinishedFor != "" {
		solveDuration.Observe(time.Since(after.Sweep.StartTime.Time).Seconds())
	}
}

// sameSweep reports whether both statuses count the seeds of one sweep.
func sameSweep(a, b *v1alpha1.ScheduleProblemStatus) bool {
	return a.Seeds != nil && b.Seeds != nil && a.Sweep != nil && b.Sweep != nil && a.Sweep.ID == b.Sweep.ID
}
