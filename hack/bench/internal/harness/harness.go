// Package harness is what the benchmark commands share: finding instances, verified runs and Markdown tables.
package harness

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format"
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

// Files maps the name of each instance, in lower case and without extensions, to its path.
type Files map[string]string

// Find lists the files below a directory.
func Find(directory string) (Files, error) {
	files := Files{}
	err := filepath.WalkDir(directory, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			name, _, _ := strings.Cut(entry.Name(), ".")
			files[strings.ToLower(name)] = path
		}
		return err
	})
	return files, err
}

// Read reads the instance of a name.
func (f Files) Read(name string) (*v1alpha1.Instance, error) {
	path, found := f[strings.ToLower(name)]
	if !found {
		return nil, fmt.Errorf("the directory has no file for the instance %s", name)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	document, err := format.Read(data, format.Options{})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return &document.Problem.Spec.Instance, nil
}

// Solve runs one seed, by default for the makespan, and verifies every point's schedule.
func Solve(config search.Config, algorithm search.Algorithm) (search.Outcome, error) {
	if config.Objectives == nil {
		config.Objectives = []objective.Objective{objective.Makespan}
	}
	outcome := search.NewRun(config).Solve(context.Background(), algorithm)
	for _, point := range outcome.Points {
		if err := verify.Schedule(config.Problem, point.Schedules[0]); err != nil {
			return outcome, fmt.Errorf("%T, seed %d: %w", algorithm, config.Seed, err)
		}
	}
	return outcome, nil
}

// PeakMiB returns the most memory that the process has held.
func PeakMiB() (float64, error) {
	var usage syscall.Rusage
	err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage)
	if runtime.GOOS == "darwin" {
		return float64(usage.Maxrss) / (1 << 20), err
	}
	return float64(usage.Maxrss) / (1 << 10), err
}

// PrintHeader starts a table.
func PrintHeader(cells ...string) {
	PrintRow(cells...)
	fmt.Println("|" + strings.Repeat("---|", len(cells)))
}

// PrintRow adds a row to a table.
func PrintRow(cells ...string) {
	fmt.Println("| " + strings.Join(cells, " | ") + " |")
}
