// Command papers prints, as Markdown, what the published algorithms reach beside what their papers report.
//
//	go run ./hack/bench/papers [-only genace,ega] DIRECTORY [INSTANCE ...]
//
// It looks in the directory, at any depth, for files named after the instances: mk01.fjs, la21.jsp, kacem-8x8.fjs.
// To set algorithms or their variants against each other, use jobshop compare.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/hack/bench/internal/harness"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// bench holds the settings of one invocation.
type bench struct {
	files    harness.Files
	maxSeeds int
	// instances narrows the tables to these rows, unless it is empty.
	instances []string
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
	{"moga", printFronts},
	{"cga", cgaComparison.print},
	{"hga", hgaComparison.print},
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
	journalPath := flag.String("journal", "", "a file that records finished runs, so that the same build can go on from them")
	flag.Parse()
	if flag.NArg() == 0 || b.maxSeeds < 1 {
		flag.Usage()
		return errors.New("give a directory of instances, and at least one seed")
	}
	b.instances = flag.Args()[1:]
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

func (b *bench) wants(instance string) bool {
	return len(b.instances) == 0 || slices.Contains(b.instances, instance)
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
