// Package result reads and writes the files that hold a result.
package result

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"unicode/utf8"

	"sigs.k8s.io/yaml"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

const (
	// MaxBytes bounds a result file, which lists a million operations twice in under 200 MiB.
	MaxBytes = 1 << 30
	// maxYAMLResultBytes is lower, since YAML takes some sixty times its size in memory.
	maxYAMLResultBytes = 64 << 20
)

// resultFile is a status, an object that has one, or a list of such objects.
type resultFile struct {
	v1alpha1.ScheduleProblemStatus
	Status *v1alpha1.ScheduleProblemStatus `json:"status"`
	Items  []resultFile                    `json:"items"`
}

var yamlStart = regexp.MustCompile(`^(#|---|[\w"']+:\s)`)

// Read reads a result in JSON or YAML, a problem as `kubectl get` prints it, or a plan's workbook or CSV.
// It checks nothing that the result claims: sweep.Check does.
func Read(data []byte) (*v1alpha1.ScheduleProblemStatus, error) {
	if bytes.HasPrefix(data, []byte(zipMagic)) {
		status, err := readWorkbook(data)
		if err != nil {
			return nil, err
		}
		return (&resultFile{Status: status}).status()
	}
	// Our own JSON needs no decoding, and may be larger than any instance.
	text := data
	if !bytes.HasPrefix(data, []byte("{\n")) || !utf8.Valid(data) {
		decoded, err := format.Text(data)
		if err != nil {
			return nil, fmt.Errorf("%w; a result is JSON, YAML, CSV or the .xlsx workbook of a plan", err)
		}
		text = []byte(decoded)
	}
	var file resultFile
	var err error
	switch start := bytes.TrimSpace(text); {
	case len(start) == 0:
		err = errors.New("the file is empty")
	case start[0] == '{':
		err = withLine(text, json.Unmarshal(text, &file))
	case !yamlStart.Match(start):
		file.Schedule, err = ReadCSV(bytes.NewReader(text))
	case len(text) > maxYAMLResultBytes:
		err = fmt.Errorf("a result in YAML may take %d MiB: use JSON", maxYAMLResultBytes>>20)
	default:
		err = yaml.Unmarshal(text, &file)
	}
	if err != nil {
		return nil, err
	}
	return file.status()
}

func (f *resultFile) status() (*v1alpha1.ScheduleProblemStatus, error) {
	if len(f.Items) > 1 {
		return nil, fmt.Errorf("it lists %d problems: give `kubectl get` the name of one", len(f.Items))
	}
	if len(f.Items) == 1 {
		return f.Items[0].status()
	}
	status := &f.ScheduleProblemStatus
	if f.Status != nil {
		status = f.Status
	}
	switch {
	case status.FormatVersion > sweep.FormatVersion:
		return nil, fmt.Errorf("it has format version %d, and jobshop %s reads up to %d: upgrade jobshop",
			status.FormatVersion, sweep.Version(), sweep.FormatVersion)
	case len(status.Schedule) == 0 && status.BestSeed != nil && status.Sweep != nil:
		return nil, errors.New("its schedule is too large for the status: " +
			"`jobshop get NAME -o json` fetches the whole result")
	case len(status.Schedule) == 0:
		return nil, errors.New("it holds no schedule: give the output of `jobshop solve -o json`, `-o yaml`, " +
			"`-o csv` or `-o plan.xlsx`")
	}
	return status, nil
}

func withLine(text []byte, err error) error {
	var offset int64
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset = syntax.Offset
	} else if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		offset, err = mismatch.Offset, fmt.Errorf("%s cannot be a %s", mismatch.Field, mismatch.Value)
	} else {
		return err
	}
	return fmt.Errorf("line %d: %w", 1+bytes.Count(text[:min(int(offset), len(text))], []byte("\n")), err)
}
