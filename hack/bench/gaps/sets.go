package main

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
)

type set struct {
	name      string
	instances []*instance
}

type instance struct {
	set, name, file string
	// bestKnown stays in this process: the solver is given the file alone.
	bestKnown float64
	measurement
}

func (in *instance) gap(makespan float64) float64 {
	return 100 * (makespan/in.bestKnown - 1)
}

// readSets returns the directory's instances by set: all of them, or the named sets and instances.
func readSets(dir string, wanted []string) ([]set, error) {
	instances, err := readIndex(dir)
	if errors.Is(err, fs.ErrNotExist) {
		instances, err = listFiles(dir)
	}
	if err != nil {
		return nil, err
	}
	for _, name := range wanted {
		if !slices.ContainsFunc(instances, func(in *instance) bool { return in.set == name || in.name == name }) {
			return nil, fmt.Errorf("%s has no set or instance named %q", dir, name)
		}
	}
	var sets []set
	for _, in := range instances {
		if len(wanted) > 0 && !slices.Contains(wanted, in.set) && !slices.Contains(wanted, in.name) {
			continue
		}
		at := slices.IndexFunc(sets, func(s set) bool { return s.name == in.set })
		if at < 0 {
			at, sets = len(sets), append(sets, set{name: in.set})
		}
		sets[at].instances = append(sets[at].instances, in)
	}
	return sets, nil
}

func readIndex(dir string) ([]*instance, error) {
	path := filepath.Join(dir, "instances.csv")
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	var columns [4]int
	for i, name := range []string{"set", "name", "file", "best_known"} {
		if len(rows) == 0 || !slices.Contains(rows[0], name) {
			return nil, fmt.Errorf("%s has no column %q", path, name)
		}
		columns[i] = slices.Index(rows[0], name)
	}
	var instances []*instance
	for i, row := range rows[1:] {
		best, err := strconv.ParseFloat(row[columns[3]], 64)
		if err != nil {
			return nil, fmt.Errorf("%s, line %d: best_known: %w", path, i+2, err)
		}
		instances = append(instances, &instance{set: row[columns[0]], name: row[columns[1]], file: filepath.Join(dir, row[columns[2]]), bestKnown: best})
	}
	return instances, nil
}

func listFiles(dir string) ([]*instance, error) {
	entries, err := os.ReadDir(dir)
	var instances []*instance
	for _, entry := range entries {
		if !entry.IsDir() {
			instances = append(instances, &instance{set: filepath.Base(dir), name: entry.Name(), file: filepath.Join(dir, entry.Name())})
		}
	}
	return instances, err
}
