package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strconv"
	"strings"
)

// journal remembers the makespans of finished runs, in a file where it has a path: a run and its makespan a line.
type journal struct {
	path      string
	text      []byte
	makespans map[string]int64
}

func openJournal(path string) (*journal, error) {
	j := &journal{path: path, makespans: map[string]int64{}}
	var err error
	if j.text, err = os.ReadFile(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	for line := range strings.Lines(string(j.text)) {
		key, makespan, _ := strings.Cut(strings.TrimSpace(line), "\t")
		if j.makespans[key], err = strconv.ParseInt(makespan, 10, 64); err != nil {
			return nil, fmt.Errorf("%s is not a journal: %w", path, err)
		}
	}
	return j, nil
}

func (j *journal) record(key string, makespan int64) error {
	j.makespans[key] = makespan
	if j.path == "" {
		return nil
	}
	j.text = fmt.Appendf(j.text, "%s\t%d\n", key, makespan)
	return os.WriteFile(j.path, j.text, 0o644)
}
