package sweep

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// hashWork identifies what each seed is asked to do. It leaves out the earlier plan of a replanning: in a cluster
// that is the problem's own last result, which must not start another sweep.
//
// It must stay the same from release to release, so a field added later is omitted where it is not set.
func (t *Task) hashWork(instance *v1alpha1.Instance, spec *v1alpha1.ScheduleProblemSpec) (string, error) {
	work := struct {
		Instance string `json:"instance"`
		// Machines are numbered in this order, which has a say in the search.
		Machines      []string             `json:"machines,omitempty"`
		Algorithm     v1alpha1.Algorithm   `json:"algorithm"`
		Objectives    []v1alpha1.Objective `json:"objectives"`
		Stop          v1alpha1.Stop        `json:"stop"`
		Replan        *v1alpha1.Replan     `json:"replan,omitempty"`
		Lexicographic bool                 `json:"lexicographic,omitempty"`
		JustInTime    bool                 `json:"justInTime,omitempty"`
		Cooperation   cooperation          `json:"cooperation,omitzero"`
	}{
		Instance: t.InstanceHash, Algorithm: spec.Algorithm, Objectives: t.objectiveNames(), Stop: spec.Stop, Replan: spec.Replan,
		Lexicographic: spec.Lexicographic, JustInTime: spec.JustInTime, Cooperation: t.cooperation,
	}
	work.Algorithm.Name = t.algorithmName
	for i := range instance.Machines {
		work.Machines = append(work.Machines, instance.Machines[i].Name)
	}
	text, err := json.Marshal(work)
	digest := sha256.Sum256(append(binary.AppendUvarint(nil, uint64(len(text))), text...))
	return hex.EncodeToString(digest[:]), err
}
