package compare

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	resultfile "github.com/jobshop-operator/jobshop/internal/format/result"
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

// largestFigure is more than any value or time that a run can have.
const largestFigure = 1e18

// ErrNotStored marks a file that is neither a result nor a comparison.
var ErrNotStored = errors.New("it is neither a result nor a comparison")

// Stored holds the runs of one file.
type Stored struct {
	path string
	Comparison
	// unlabelled is true for a result that has only its algorithm's name, which says nothing of its parameters.
	unlabelled bool
}

// ReadStored reads a comparison in JSON, or a result. A label replaces the name of a result's algorithm.
// The values are taken on trust, since the instance is not at hand.
func ReadStored(path, label string, data []byte) (*Stored, error) {
	stored := &Stored{path: path}
	if json.Unmarshal(data, &stored.Comparison) == nil && len(stored.Instances) > 0 {
		if label != "" {
			return nil, errors.New("a comparison names its own algorithms, and takes no label")
		}
		return stored, stored.check()
	}
	status, err := resultfile.Read(data)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrNotStored, err)
	}
	runs, err := runsOf(status)
	if err != nil {
		return nil, err
	}
	stored.unlabelled = label == ""
	stored.Comparison = Comparison{SolverVersion: status.SolverVersion, Instances: []InstanceResult{{
		InstanceHash: status.InstanceHash,
		Objective:    string(status.Minimised[0]),
		LowerBound:   *cmp.Or(status.ObjectiveBound, new(0.0)),
		Samples:      []Sample{{Algorithm: cmp.Or(label, string(status.Algorithm)), Runs: runs}},
	}}}
	return stored, stored.check()
}

// runsOf returns a result's runs, if they are a fair sample.
func runsOf(status *v1alpha1.ScheduleProblemStatus) ([]Run, error) {
	switch {
	case status.Seeds == nil || len(status.Runs) == 0 || len(status.Minimised) == 0:
		return nil, errors.New("it does not list its seeds: give the output of `-o json` or `-o yaml`")
	case status.Seeds.Cooperating:
		return nil, errors.New("its seeds cooperated in rounds, and the tests need independent ones")
	case len(status.Runs) < int(status.Seeds.Total):
		return nil, fmt.Errorf("it lists only %d of its %d seeds", len(status.Runs), status.Seeds.Total)
	}
	var runs []Run
	for _, row := range status.Runs {
		run := Run{RunSummary: row}
		if status.BestSeed != nil && row.Seed == *status.BestSeed && row.Value != nil {
			run.History = status.History
		}
		switch {
		case row.Phase == v1alpha1.PhaseFailed && row.Reason != v1alpha1.ReasonNoSchedule:
			// A crash says nothing of the algorithm.
		case row.Phase == v1alpha1.PhaseFailed, row.Phase == v1alpha1.PhaseSucceeded && row.Reason != string(search.Interrupted):
			runs = append(runs, run)
		default:
			return nil, fmt.Errorf("seed %d has not had its whole budget", row.Seed)
		}
	}
	return runs, nil
}

func (s *Stored) check() error {
	for i := range s.Instances {
		in := &s.Instances[i]
		known := slices.Index(sweep.ObjectiveNames(), in.Objective)
		switch {
		case known < 0:
			return fmt.Errorf("%q is not an objective", in.Objective)
		case in.InstanceHash == "":
			return errors.New("it does not say which instance it solves")
		case len(in.Samples) == 0 || slices.ContainsFunc(in.Samples, func(s Sample) bool { return len(s.Runs) == 0 }):
			return errors.New("it lists an instance or an algorithm without runs")
		}
		in.objectiveLabel = objective.Objective(known).Label()
		for _, sample := range in.Samples {
			if at := slices.IndexFunc(sample.Runs, impossible); at >= 0 {
				return fmt.Errorf("seed %d of %s has a value or a time that no run can have", sample.Runs[at].Seed, sample.Algorithm)
			}
		}
	}
	return nil
}

func impossible(run Run) bool {
	figures := []float64{run.Seconds, *cmp.Or(run.Value, new(0.0))}
	for _, step := range run.History {
		figures = append(figures, step.Seconds, step.Value)
	}
	return slices.Min(figures) < 0 || slices.Max(figures) > largestFigure
}

// Merge compares the runs of several files. Those of one instance and algorithm are pooled, if their seeds differ.
func Merge(files []*Stored) (*Comparison, error) {
	if err := labelApart(files); err != nil {
		return nil, err
	}
	var instances []InstanceResult
	var versions []string
	paths := map[string][]string{}
	for _, file := range files {
		if !slices.Contains(versions, file.SolverVersion) {
			versions = append(versions, file.SolverVersion)
		}
		for _, in := range file.Instances {
			at := slices.IndexFunc(instances, func(known InstanceResult) bool { return known.InstanceHash == in.InstanceHash })
			if at < 0 {
				at = len(instances)
				instances = append(instances, in)
				instances[at].Samples = nil
			}
			if err := instances[at].pool(&in); err != nil {
				return nil, fmt.Errorf("%s: %w", file.path, err)
			}
			paths[in.InstanceHash] = append(paths[in.InstanceHash], file.path)
		}
	}
	for i := range instances {
		in := &instances[i]
		in.Name = cmp.Or(in.Name, commonName(paths[in.InstanceHash]))
	}
	if err := alignSamples(instances); err != nil {
		return nil, err
	}
	comparison := newComparison(instances)
	comparison.SolverVersion = strings.Join(versions, ", ")
	return comparison, nil
}

// labelApart keeps two results of one algorithm from being pooled unasked, as their parameters may differ.
func labelApart(files []*Stored) error {
	type key struct{ instance, algorithm string }
	first, instances := map[key]*Stored{}, map[string]bool{}
	for _, file := range files {
		for _, in := range file.Instances {
			instances[in.InstanceHash] = true
		}
	}
	for _, file := range files {
		if !file.unlabelled {
			continue
		}
		in := &file.Instances[0]
		own := key{in.InstanceHash, in.Samples[0].Algorithm}
		switch twin := first[own]; {
		case twin == nil:
			first[own] = file
		case len(instances) > 1:
			return fmt.Errorf("%s and %s are both results of %s on one instance: label the files, as in NAME=%[1]s",
				twin.path, file.path, own.algorithm)
		default:
			twin.Instances[0].Samples[0].Algorithm, in.Samples[0].Algorithm = twin.path, file.path
		}
	}
	return nil
}

// pool takes in another file's runs on the same instance.
func (in *InstanceResult) pool(other *InstanceResult) error {
	if other.Objective != in.Objective {
		return fmt.Errorf("it minimises %s, and an earlier file %s on the same instance", other.Objective, in.Objective)
	}
	switch mine, theirs := in.budget(), other.budget(); {
	case mine == "" || theirs == "":
		in.Seconds, in.Iterations = 0, 0
	case mine != theirs:
		return fmt.Errorf("its runs had %s, and those of an earlier file %s on the same instance", theirs, mine)
	}
	in.Name, in.LowerBound = cmp.Or(in.Name, other.Name), max(in.LowerBound, other.LowerBound)
	for _, sample := range other.Samples {
		at := in.sampleOf(sample.Algorithm)
		if at < 0 {
			at = len(in.Samples)
			in.Samples = append(in.Samples, Sample{Algorithm: sample.Algorithm})
		}
		runs := slices.Concat(in.Samples[at].Runs, sample.Runs)
		slices.SortFunc(runs, func(a, b Run) int { return cmp.Compare(a.Seed, b.Seed) })
		for i := 1; i < len(runs); i++ {
			if runs[i].Seed == runs[i-1].Seed {
				return fmt.Errorf("seed %d of %s would count twice", runs[i].Seed, sample.Algorithm)
			}
		}
		in.Samples[at].Runs = runs
	}
	return nil
}

func (in *InstanceResult) sampleOf(algorithm string) int {
	return slices.IndexFunc(in.Samples, func(s Sample) bool { return s.Algorithm == algorithm })
}

// alignSamples gives every instance the same algorithms in the same order, and tests them.
func alignSamples(instances []InstanceResult) error {
	var algorithms []string
	for _, in := range instances {
		for _, sample := range in.Samples {
			if !slices.Contains(algorithms, sample.Algorithm) {
				algorithms = append(algorithms, sample.Algorithm)
			}
		}
	}
	for i := range instances {
		in := &instances[i]
		samples := make([]Sample, len(algorithms))
		for a, algorithm := range algorithms {
			at := in.sampleOf(algorithm)
			if at < 0 {
				return fmt.Errorf("no file has runs of %s on the instance of %s", algorithm, in.Name)
			}
			samples[a] = in.Samples[at]
		}
		in.setSamples(samples)
	}
	return nil
}

// commonName names an instance by the words with which all its results' names begin, or else by the first of them.
func commonName(paths []string) string {
	const separators = "-_. "
	first := filepath.Base(paths[0])
	for end := strings.LastIndexAny(first, separators); end > 0; end = strings.LastIndexAny(first[:end], separators) {
		differs := func(path string) bool { return !strings.HasPrefix(filepath.Base(path), first[:end+1]) }
		if !slices.ContainsFunc(paths, differs) {
			return first[:end]
		}
	}
	return paths[0]
}
