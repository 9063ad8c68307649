package solve

import (
	"bufio"
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"errors"
	"hash"
	"math"
	"reflect"
	"slices"
	"strconv"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// Both hashes must stay the same from release to release, or an upgrade would solve every problem again. They go over
// JSON that omits what is not set, so a field added later counts where it is used and nowhere else.

// hashInstance identifies an instance whose jobs are spelled out, however its defaults and machines are written.
func hashInstance(instance *v1alpha1.Instance) (string, error) {
	h := newHasher()
	shared := *instance
	shared.Jobs, shared.Machines = nil, nil
	for _, machine := range instance.Machines {
		if !reflect.DeepEqual(machine, v1alpha1.Machine{Name: machine.Name}) {
			shared.Machines = append(shared.Machines, machine)
		}
	}
	slices.SortFunc(shared.Machines, func(a, b v1alpha1.Machine) int { return cmp.Compare(a.Name, b.Name) })
	h.json(json.Marshal(shared))

	for _, job := range instance.Jobs {
		operations := job.Operations
		job.Operations = nil
		if job.Release != nil && *job.Release == (v1alpha1.Instant{}) {
			job.Release = nil
		}
		if job.Weight != nil && *job.Weight == 1 {
			job.Weight = nil
		}
		h.json(json.Marshal(job))
		h.number(uint64(len(operations)))
		for i := range operations {
			h.operation(i, &operations[i])
		}
	}
	return h.sum()
}

// hashWork identifies what each seed is asked to do. It leaves out the earlier plan of a replanning: in a cluster
// that is the problem's own last result, which must not start another sweep.
func (t *Task) hashWork(instance *v1alpha1.Instance, spec *v1alpha1.ScheduleProblemSpec) (string, error) {
	work := struct {
		Instance string `json:"instance"`
		// Machines are numbered in this order, which has a say in the search.
		Machines   []string             `json:"machines,omitempty"`
		Algorithm  v1alpha1.Algorithm   `json:"algorithm"`
		Objectives []v1alpha1.Objective `json:"objectives"`
		Stop       v1alpha1.Stop        `json:"stop"`
		Replan     *v1alpha1.Replan     `json:"replan,omitempty"`
	}{Instance: t.InstanceHash, Algorithm: spec.Algorithm, Objectives: t.objectiveNames(), Stop: spec.Stop, Replan: spec.Replan}
	work.Algorithm.Name = t.algorithmName
	for i := range instance.Machines {
		work.Machines = append(work.Machines, instance.Machines[i].Name)
	}
	h := newHasher()
	h.json(json.Marshal(work))
	return h.sum()
}

type hasher struct {
	digest hash.Hash
	out    *bufio.Writer
	err    error
	// Scratch space, since there may be a million operations.
	machines []string
	extras   v1alpha1.Operation
}

func newHasher() *hasher {
	digest := sha256.New()
	return &hasher{digest: digest, out: bufio.NewWriter(digest)}
}

func (h *hasher) operation(index int, op *v1alpha1.Operation) {
	var buffer [20]byte
	if op.Name == string(strconv.AppendInt(append(buffer[:0], 'O'), int64(index+1), 10)) {
		h.text("")
	} else {
		h.text(op.Name)
	}

	h.machines = h.machines[:0]
	for machine := range op.Durations {
		h.machines = append(h.machines, machine)
	}
	slices.Sort(h.machines)
	h.number(uint64(len(h.machines)))
	for _, machine := range h.machines {
		h.text(machine)
		h.number(math.Float64bits(math.Abs(op.Durations[machine])))
	}

	h.extras = *op
	h.extras.Name, h.extras.Durations = "", nil
	if reflect.ValueOf(&h.extras).Elem().IsZero() {
		h.text("")
	} else {
		// Format 1 wrote the absent durations as null.
		data, err := json.Marshal(&h.extras)
		h.json(append([]byte(`{"durations":null,`), bytes.TrimPrefix(data, []byte("{"))...), err)
	}
}

// The writes below cannot fail, since a hash takes all it is given.

func (h *hasher) number(n uint64) {
	_, _ = h.out.Write(binary.AppendUvarint(h.out.AvailableBuffer(), n))
}

func (h *hasher) text(s string) {
	h.number(uint64(len(s)))
	_, _ = h.out.WriteString(s)
}

func (h *hasher) json(data []byte, err error) {
	h.err = cmp.Or(h.err, err)
	h.text(string(data))
}

func (h *hasher) sum() (string, error) {
	err := errors.Join(h.err, h.out.Flush())
	return hex.EncodeToString(h.digest.Sum(nil)), err
}
