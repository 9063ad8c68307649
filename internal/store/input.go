package store

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/format"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

// An encoded input is inputMagic, the length of File as a varint, and the gzip of File and a JSON storedInput.
// The controller hashes these bytes to see whether a spec has changed, so later fields must be absent where unused.
const inputMagic = "JSI\x01"

type storedInput struct {
	Spec     v1alpha1.ScheduleProblemSpec  `json:"spec"`
	Earlier  []v1alpha1.ScheduledOperation `json:"earlier,omitempty"`
	Machines []v1alpha1.MachineState       `json:"machines,omitempty"`
	Zone     *v1alpha1.ZoneOffsets         `json:"zone,omitempty"`
	// EarlierMadeAt is in UTC.
	EarlierMadeAt time.Time `json:"earlierMadeAt,omitzero"`
	// ChecksPast is missing from a replanning that the first release stored, whose outcomes hold only by its rules.
	ChecksPast bool `json:"checksPast,omitempty"`
}

// EncodeInput returns the snapshot that pods solve and `jobshop get` reads. It holds only what defines the work.
func EncodeInput(in compile.Input) ([]byte, error) {
	stored := storedInput{Spec: v1alpha1.ScheduleProblemSpec{
		Instance:      in.Spec.Instance,
		Algorithm:     in.Spec.Algorithm,
		Objectives:    in.Spec.Objectives,
		Stop:          in.Spec.Stop,
		Replan:        in.Spec.Replan,
		Lexicographic: in.Spec.Lexicographic,
		JustInTime:    in.Spec.JustInTime,
	}}
	if sweep.Cooperates(&in.Spec) {
		stored.Spec.Rounds, stored.Spec.Seeds, stored.Spec.FirstSeed = in.Spec.Rounds, in.Spec.Seeds, in.Spec.FirstSeed
	}
	if in.Spec.Replan != nil {
		stored.Earlier, stored.Machines, stored.ChecksPast = in.Earlier, in.Machines, !in.OnTrust
		stored.EarlierMadeAt, stored.Zone = in.EarlierMadeAt.UTC(), in.Zone
	}
	out := bytes.NewBuffer(binary.AppendUvarint([]byte(inputMagic), uint64(len(in.File))))
	zipper := gzip.NewWriter(out)
	_, err := zipper.Write(in.File)
	if err := errors.Join(err, json.NewEncoder(zipper).Encode(stored), zipper.Close()); err != nil {
		return nil, fmt.Errorf("encoding the input: %w", err)
	}
	return out.Bytes(), nil
}

// DecodeInput reads what EncodeInput wrote.
func DecodeInput(data []byte) (compile.Input, error) {
	in, err := decodeInput(data)
	if err != nil {
		return compile.Input{}, fmt.Errorf("reading the input snapshot: %w", err)
	}
	return in, nil
}

func decodeInput(data []byte) (compile.Input, error) {
	data, err := cutMagic(data, inputMagic)
	if err != nil {
		return compile.Input{}, err
	}
	source := bytes.NewReader(data)
	fileSize, err := binary.ReadUvarint(source)
	if err != nil {
		return compile.Input{}, errDamaged
	}
	plain, err := gunzip(source, format.DefaultMaxBytes)
	if err != nil {
		return compile.Input{}, err
	}
	if fileSize > uint64(len(plain)) {
		return compile.Input{}, errDamaged
	}
	var stored storedInput
	// To skip a rule that a later version wrote would be to solve another problem.
	decoder := json.NewDecoder(bytes.NewReader(plain[fileSize:]))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&stored); err != nil {
		return compile.Input{}, fmt.Errorf("%w: if a later version stored it, upgrade jobshop", err)
	}
	return compile.Input{
		Spec: stored.Spec, File: bytes.Clone(plain[:fileSize]), Earlier: stored.Earlier,
		Machines: stored.Machines, OnTrust: stored.Spec.Replan != nil && !stored.ChecksPast,
		EarlierMadeAt: stored.EarlierMadeAt, Zone: stored.Zone, Accepted: true,
	}, nil
}

var errDamaged = errors.New("the data is damaged")

// cutMagic checks the start of stored data, whose last byte is the version of its layout. Earlier layouts pass.
func cutMagic(data []byte, magic string) ([]byte, error) {
	at := len(magic) - 1
	if len(data) < len(magic) || string(data[:at]) != magic[:at] {
		return nil, errDamaged
	}
	if data[at] == 0 || data[at] > magic[at] {
		return nil, fmt.Errorf("it is stored in layout %d, and jobshop %s reads layouts up to %d: upgrade jobshop", data[at], sweep.Version(), magic[at])
	}
	return data[len(magic):], nil
}

func gunzip(source io.Reader, limit int64) ([]byte, error) {
	unzipper, err := gzip.NewReader(source)
	if err != nil {
		return nil, errDamaged
	}
	plain, err := io.ReadAll(io.LimitReader(unzipper, limit+1))
	if err != nil {
		return nil, errDamaged
	}
	if int64(len(plain)) > limit {
		return nil, fmt.Errorf("it unpacks to more than %d bytes", limit)
	}
	return plain, nil
}
