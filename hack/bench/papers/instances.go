package main

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/format"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/solve"
)

// findInstances maps the name of each file below a directory, in lower case and without its extensions, to its path.
func findInstances(directory string) (map[string]string, error) {
	files := map[string]string{}
	err := filepath.WalkDir(directory, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			name, _, _ := strings.Cut(entry.Name(), ".")
			files[strings.ToLower(name)] = path
		}
		return err
	})
	return files, err
}

func (b *bench) load(name string) (*shop.Problem, error) {
	path, found := b.files[name]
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
	return solve.Compile(&document.Problem.Spec.Instance, solve.CompileOptions{})
}
