package controllers

import (
	"slices"
	"sync"
	"time"

	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/reconcile"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// recordsBudget bounds the bytes of all records that are kept between passes.
const recordsBudget = 48 << 20

// stateCache is what the controller remembers between passes. All of it can be rebuilt from the API server.
type stateCache struct {
	mutex    sync.Mutex
	problems map[client.ObjectKey]*problemState
}

type problemState struct {
	// configMaps are those that the spec names as its input.
	configMaps []string
	// phase is the one under which the problem is counted in the metrics.
	phase v1alpha1.Phase
	// records is nil during a pass, and for a problem that is not being solved.
	records *runRecords
	bytes   int
	used    time.Time
}

func newStateCache() *stateCache {
	return &stateCache{problems: map[client.ObjectKey]*problemState{}}
}

// take starts a pass. It notes the ConfigMap before the pass reads it, so that no change of it is missed.
func (m *stateCache) take(problem *v1alpha1.ScheduleProblem) *runRecords {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	key := client.ObjectKeyFromObject(problem)
	next := &problemState{configMaps: problem.Spec.ConfigMaps()}
	previous := m.problems[key]
	m.problems[key] = next
	if previous == nil {
		return nil
	}
	next.phase = previous.phase
	return previous.records
}

// keep ends a pass. Over budget, it drops the other records that were used longest ago.
func (m *stateCache) keep(key client.ObjectKey, phase v1alpha1.Phase, records *runRecords) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	kept := m.problems[key]
	countPhaseChange(kept.phase, phase)
	kept.phase = phase
	if records == nil {
		return
	}
	kept.records, kept.bytes, kept.used = records, records.bytes(), time.Now()
	for {
		var total int
		var oldest *problemState
		for _, other := range m.problems {
			total += other.bytes
			if other.records != nil && other != kept && (oldest == nil || other.used.Before(oldest.used)) {
				oldest = other
			}
		}
		if total <= recordsBudget || oldest == nil {
			return
		}
		oldest.records, oldest.bytes = nil, 0
	}
}

func (m *stateCache) forget(key client.ObjectKey) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if gone := m.problems[key]; gone != nil {
		countPhaseChange(gone.phase, "")
		delete(m.problems, key)
	}
}

// readersOf returns the problems whose input is in a ConfigMap.
func (m *stateCache) readersOf(configMap client.ObjectKey) []reconcile.Request {
	reads := func(state *problemState) bool { return slices.Contains(state.configMaps, configMap.Name) }
	return m.find(configMap.Namespace, reads)
}

func (m *stateCache) problemsIn(namespace string) []reconcile.Request {
	return m.find(namespace, func(*problemState) bool { return true })
}

func (m *stateCache) find(namespace string, wanted func(*problemState) bool) []reconcile.Request {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	var found []reconcile.Request
	for key, state := range m.problems {
		if key.Namespace == namespace && wanted(state) {
			found = append(found, reconcile.Request{NamespacedName: key})
		}
	}
	return found
}
