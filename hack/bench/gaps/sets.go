package main

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
)

// indexes are the files that may list a directory's instances.
var indexes = []string{"instances.csv", "shops.csv"}

// peerColumns hold values that are published for other solvers.
var peerColumns = [...]struct{ column, name string }{
	{"cpsat_600s", "CP-SAT"}, {"cpoptimizer_600s", "CP Optimizer"}, {"optalcp_600s", "OptalCP"}, {"best_solver", "best of all"},
}

type set struct {
	name      string
	instances []*instance
}

type instance struct {
	set, name, file, objective string
	// bestKnown stays in this process: the solver is given the file alone.
	bestKnown float64
	listed    bool
	// peers follow peerColumns, and are NaN where none is published.
	peers [len(peerColumns)]float64
	measurement
}

// gap is in percent. Where the best known value is 0, as tardiness can be, a unit of excess counts as 100%.
func (in *instance) gap(value float64) float64 {
	return 100 * (value - in.bestKnown) / cmp.Or(in.bestKnown, 1)
}

// bestPeer returns the least mean gap among the peers with a value for every instance.
func (s set) bestPeer() string {
	best, cell := math.Inf(1), ""
	for i, peer := range peerColumns {
		var gap float64
		for _, in := range s.instances {
			gap += in.gap(in.peers[i]) / float64(len(s.instances))
		}
		if s.instances[0].listed && gap < best {
			best, cell = gap, fmt.Sprintf("%.2f%% (%s)", gap, peer.name)
		}
	}
	return cell
}

// readSets returns the directory's instances by set: all of them, or the named sets and instances.
func readSets(dir string, wanted []string) ([]set, error) {
	instances, err := readInstances(dir)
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

func readInstances(dir string) ([]*instance, error) {
	var all []*instance
	for _, index := range indexes {
		instances, err := readIndex(filepath.Join(dir, index))
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		all = append(all, instances...)
	}
	if all == nil {
		return listFiles(dir)
	}
	return all, nil
}

func readIndex(path string) ([]*instance, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	for _, name := range []string{"set", "name", "file", "best_known"} {
		if len(rows) == 0 || !slices.Contains(rows[0], name) {
			return nil, fmt.Errorf("%s has no column %q", path, name)
		}
	}
	var instances []*instance
	for i, row := range rows[1:] {
		in, err := parseRow(rows[0], row)
		if err != nil {
			return nil, fmt.Errorf("%s, line %d: %w", path, i+2, err)
		}
		in.file, instances = filepath.Join(filepath.Dir(path), in.file), append(instances, in)
	}
	return instances, nil
}

func parseRow(header, row []string) (in *instance, err error) {
	cell := func(column string) string {
		if i := slices.Index(header, column); i >= 0 {
			return row[i]
		}
		return ""
	}
	in = &instance{set: cell("set"), name: cell("name"), file: cell("file"), objective: cell("objective"), listed: true}
	if in.bestKnown, err = strconv.ParseFloat(cell("best_known"), 64); err != nil {
		return nil, fmt.Errorf("best_known: %w", err)
	}
	for i, peer := range peerColumns {
		if in.peers[i], err = strconv.ParseFloat(cmp.Or(cell(peer.column), "NaN"), 64); err != nil {
			return nil, fmt.Errorf("%s: %w", peer.column, err)
		}
	}
	return in, nil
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
