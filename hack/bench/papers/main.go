// Command papers prints, as Markdown, what the published algorithms reach beside what their papers report.
//
//	go run ./hack/bench/papers [-only genace,ega] DIRECTORY
//
// It looks in the directory, at any depth, for files named after the instances: mk01.fjs, la21.jsp, kacem-8x8.fjs.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/jobshop-operator/jobshop/hack/bench/internal/harness"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// bench holds the settings of one invocation.
type bench struct {
	files     harness.Files
	maxSeeds  int
	timeLimit time.Duration
	journal   *journal
}

type section struct {
	name string
	run  func(*bench) error
}

var sections = []section{
	{"genace", genaceComparison.print},
	{"ega", egaComparison.print},
	{"ega-start", printFirstPopulations},
	{"ega-long", egaLongComparison.print},
	{"moga", printFronts},
	{"cga", cgaComparison.print},
	{"hga", hgaComparison.print},
	{"hga-schedules", hgaSchedulesComparison.print},
	{"equal-time", printEqualTime},
}

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "papers:", err)
		os.Exit(1)
	}
}

func run() error {
	var names []string
	for _, s := range sections {
		names = append(names, s.name)
	}
	b := &bench{}
	only := flag.String("only", strings.Join(names, ","), "the tables to print")
	flag.IntVar(&b.maxSeeds, "max-seeds", 20, "the most seeds for any figure")
	flag.DurationVar(&b.timeLimit, "time-limit", 2*time.Second, "the time for each run of equal-time")
	journalPath := flag.String("journal", "", "a file that records finished runs, so that the same build can go on from them")
	flag.Parse()
	if flag.NArg() != 1 || b.maxSeeds < 1 || b.timeLimit <= 0 {
		flag.Usage()
		return errors.New("give one directory of instances, and limits above 0")
	}
	var err error
	if b.files, err = harness.Find(flag.Arg(0)); err != nil {
		return err
	}
	if b.journal, err = openJournal(*journalPath); err != nil {
		return err
	}
	for name := range strings.SplitSeq(*only, ",") {
		i := slices.Index(names, name)
		if i < 0 {
			return fmt.Errorf("-only: %q is none of %v", name, names)
		}
		fmt.Printf("## %s\n\n", name)
		if err := sections[i].run(b); err != nil {
			return err
		}
		fmt.Println()
	}
	return nil
}

func (b *bench) load(name string) (*shop.Problem, error) {
	instance, err := b.files.Read(name)
	if err != nil {
		return nil, err
	}
	return compile.Compile(instance, compile.Options{})
}

func mean[T int64 | float64](values []T) float64 {
	var sum T
	for _, value := range values {
		sum += value
	}
	return float64(sum) / float64(len(values))
}
