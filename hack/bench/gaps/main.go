// Command gaps solves a directory of instances and prints, for each set, the mean gap to the best known value, that
// of the peers' published values, moves a second and peak memory.
//
//	go run ./hack/bench/gaps [flags] DIR [SET or INSTANCE ...]
//
// DIR/instances.csv and DIR/shops.csv list the instances, in any format that jobshop reads, in the columns set, name,
// file and best_known. A column objective names what to minimise, and those of peerColumns hold published values.
// Without either list, each file in DIR is an instance, and its gap is taken to the solver's own lower bound.
package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"

	"github.com/jobshop-operator/jobshop/internal/search"
)

var (
	limit     = flag.Duration("time", 10*time.Second, "the time limit of each run")
	seed      = flag.Int64("seed", 1, "the seed of each run")
	threads   = flag.Int("threads", 1, "the threads of each run")
	parallel  = flag.Int("parallel", 1, "the runs at a time")
	each      = flag.Bool("each", false, "print every run to standard error")
	plotFile  = flag.String("plot", "", "write the gap over time to this SVG `file`")
	objective = flag.String("objective", "", "what to minimise, where no list says (default: the file's own)")
	single    = flag.String("single", "", "solve one `file` and print its measurement as JSON")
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
	fmt.Println("| Set | Objective | Instances | Mean gap | Best peer, published | At the best known | Proven optimal | Moves a second | Longest run | Peak memory |")
	fmt.Println("|---|---|---|---|---|---|---|---|---|---|")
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
	child := exec.Command(self, "-single", in.file, "-objective", cmp.Or(in.objective, *objective),
		"-time", limit.String(), "-seed", fmt.Sprint(*seed), "-threads", fmt.Sprint(*threads))
	child.Stderr = os.Stderr
	output, err := child.Output()
	if err != nil {
		return fmt.Errorf("%s: %w", in.name, err)
	}
	if err := json.NewDecoder(bytes.NewReader(output)).Decode(&in.measurement); err != nil {
		return fmt.Errorf("%s: %w", in.name, err)
	}
	if !in.listed {
		in.bestKnown = in.LowerBound
	}
	if *each {
		fmt.Fprintf(os.Stderr, "%s: %v, %.2f%% above %v, %.1f s, %.0f MiB\n", in.name, in.Value, in.gap(in.Value), in.bestKnown, in.Seconds, in.MiB)
	}
	return nil
}

func printRow(s set) {
	var gap, seconds, longest, memory float64
	var moves int64
	var objectives []string
	for _, in := range s.instances {
		gap += in.gap(in.Value) / float64(len(s.instances))
		if !slices.Contains(objectives, in.Objective) {
			objectives = append(objectives, in.Objective)
		}
		moves, seconds = moves+in.Moves, seconds+in.Seconds
		longest, memory = max(longest, in.Seconds), max(memory, in.MiB)
	}
	count := func(holds func(*instance) bool) int {
		return len(s.instances) - len(slices.DeleteFunc(slices.Clone(s.instances), holds))
	}
	fmt.Printf("| %s | %s | %d | %.2f%% | %s | %d | %d | %.0fk | %.1f s | %.0f MiB |\n",
		s.name, strings.Join(objectives, ", "), len(s.instances), gap, s.bestPeer(),
		count(func(in *instance) bool { return in.Value <= in.bestKnown }),
		count(func(in *instance) bool { return in.Value <= in.LowerBound }),
		float64(moves)/seconds/1000, longest, memory)
}
