// Command gaps solves a directory of instances and prints, for each set, the mean gap to the best known makespan,
// moves a second and peak memory.
//
//	go run ./hack/bench/gaps [flags] DIR [SET or INSTANCE ...]
//
// DIR/instances.csv lists the instances in the columns set, name, file and best_known. Without it, each file in
// DIR is an instance, and its gap is taken to the solver's own lower bound.
package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"time"

	"github.com/jobshop-operator/jobshop/internal/search"
)

var (
	limit    = flag.Duration("time", 10*time.Second, "the time limit of each run")
	seed     = flag.Int64("seed", 1, "the seed of each run")
	threads  = flag.Int("threads", 1, "the threads of each run")
	parallel = flag.Int("parallel", 1, "the runs at a time")
	each     = flag.Bool("each", false, "print every run to standard error")
	plotFile = flag.String("plot", "", "write the gap over time to this SVG `file`")
	single   = flag.String("single", "", "solve one `file` and print its measurement as JSON")
)

func main() {
	flag.Parse()
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "gaps:", err)
		os.Exit(1)
	}
}

func run() error {
	if *single != "" {
		m, err := measure(*single)
		if err != nil {
			return err
		}
		return json.NewEncoder(os.Stdout).Encode(m)
	}
	if flag.NArg() == 0 {
		return errors.New("name a directory of instances")
	}
	sets, err := readSets(flag.Arg(0), flag.Args()[1:])
	if err != nil {
		return err
	}
	fmt.Println("| Set | Instances | Mean gap | At the best known | Proven optimal | Moves a second | Longest run | Peak memory |")
	fmt.Println("|---|---|---|---|---|---|---|---|")
	for _, s := range sets {
		failures := make([]error, len(s.instances))
		search.Parallel(*parallel, len(s.instances), func(_, i int) { failures[i] = s.instances[i].solve() })
		if err := errors.Join(failures...); err != nil {
			return err
		}
		printRow(s)
	}
	if *plotFile == "" {
		return nil
	}
	return os.WriteFile(*plotFile, plot(sets, limit.Seconds()), 0o644)
}

// solve runs the instance in a process of its own, so that its peak memory is its own.
func (in *instance) solve() error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	child := exec.Command(self, "-single", in.file, "-time", limit.String(), "-seed", fmt.Sprint(*seed), "-threads", fmt.Sprint(*threads))
	child.Stderr = os.Stderr
	output, err := child.Output()
	if err != nil {
		return fmt.Errorf("%s: %w", in.name, err)
	}
	if err := json.NewDecoder(bytes.NewReader(output)).Decode(&in.measurement); err != nil {
		return fmt.Errorf("%s: %w", in.name, err)
	}
	if in.bestKnown == 0 {
		in.bestKnown = in.LowerBound
	}
	if *each {
		fmt.Fprintf(os.Stderr, "%s: %v, %.2f%% above %v, %.1f s, %.0f MiB\n", in.name, in.Makespan, in.gap(in.Makespan), in.bestKnown, in.Seconds, in.MiB)
	}
	return nil
}

func printRow(s set) {
	var gap, seconds, longest, memory float64
	var moves int64
	for _, in := range s.instances {
		gap += in.gap(in.Makespan) / float64(len(s.instances))
		moves, seconds = moves+in.Moves, seconds+in.Seconds
		longest, memory = max(longest, in.Seconds), max(memory, in.MiB)
	}
	count := func(holds func(*instance) bool) int {
		return len(s.instances) - len(slices.DeleteFunc(slices.Clone(s.instances), holds))
	}
	fmt.Printf("| %s | %d | %.2f%% | %d | %d | %.0fk | %.1f s | %.0f MiB |\n", s.name, len(s.instances), gap,
		count(func(in *instance) bool { return in.Makespan <= in.bestKnown }),
		count(func(in *instance) bool { return in.Makespan <= in.LowerBound }),
		float64(moves)/seconds/1000, longest, memory)
}
