package compile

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

// The hash must stay the same from release to release, or an upgrade would solve every problem again. It goes over
// JSON that omits what is not set, so a field added later counts where it is used and nowhere else.

// HashInstance identifies an instance whose jobs are spelled out, however its defaults and machines are written.
// Labels, steps and a quantity that no operation refers to do not count: they change no schedule, and a table that an
// earlier release read without them has them now.
func HashInstance(instance *v1alpha1.Instance) (string, error) {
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
		job.Operations, job.Labels = nil, nil
		if job.Quantity != nil && !slices.ContainsFunc(operations, countsPieces) {
			job.Quantity = nil
		}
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

func countsPieces(op v1alpha1.Operation) bool {
	return op.Transfer != nil || op.Actual != nil && op.Actual.DoneQuantity != nil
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
	h.extras.Name, h.extras.Step, h.extras.Durations, h.extras.Labels = "", "", nil, nil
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
