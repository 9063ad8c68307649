package controllers

import (
	"sync"
	"time"

	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/reconcile"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// ledgerBudget bounds the bytes of all ledgers that are kept between passes.
const ledgerBudget = 48 << 20

// memory is what the controller remembers between passes. All of it can be rebuilt from the API server.
type memory struct {
	mutex    sync.Mutex
	problems map[client.ObjectKey]*memo
}

type memo struct {
	// configMap is the name of the instance's ConfigMap, if it has one.
	configMap string
	// phase is the one under which the problem is counted in the metrics.
	phase v1alpha1.Phase
	// ledger is nil during a pass, and for a problem that is not being solved.
	ledger *ledger
	bytes  int
	used   time.Time
}

func newMemory() *memory {
	return &memory{problems: map[client.ObjectKey]*memo{}}
}

// take starts a pass. It notes the ConfigMap before the pass reads it, so that no change of it is missed.
func (m *memory) take(problem *v1alpha1.ScheduleProblem) *ledger {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	key := client.ObjectKeyFromObject(problem)
	next := &memo{}
	if ref := problem.Spec.Instance.ConfigMapKeyRef; ref != nil {
		next.configMap = ref.Name
	}
	previous := m.problems[key]
	m.problems[key] = next
	if previous == nil {
		return nil
	}
	next.phase = previous.phase
	return previous.ledger
}

// keep ends a pass. Over budget, it drops the other ledgers that were used longest ago.
func (m *memory) keep(key client.ObjectKey, phase v1alpha1.Phase, ledger *ledger) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	kept := m.problems[key]
	countPhaseChange(kept.phase, phase)
	kept.phase = phase
	if ledger == nil {
		return
	}
	kept.ledger, kept.bytes, kept.used = ledger, ledger.bytes(), time.Now()
	for {
		var total int
		var oldest *memo
		for _, other := range m.problems {
			total += other.bytes
			if other.ledger != nil && other != kept && (oldest == nil || other.used.Before(oldest.used)) {
				oldest = other
			}
		}
		if total <= ledgerBudget || oldest == nil {
			return
		}
		oldest.ledger, oldest.bytes = nil, 0
	}
}

func (m *memory) forget(key client.ObjectKey) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if gone := m.problems[key]; gone != nil {
		countPhaseChange(gone.phase, "")
		delete(m.problems, key)
	}
}

// readersOf returns the problems whose instance is in a ConfigMap.
func (m *memory) readersOf(configMap client.ObjectKey) []reconcile.Request {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	var readers []reconcile.Request
	for key, memo := range m.problems {
		if key.Namespace == configMap.Namespace && memo.configMap == configMap.Name {
			readers = append(readers, reconcile.Request{NamespacedName: key})
		}
	}
	return readers
}
