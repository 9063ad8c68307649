package table_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format"
	"github.com/jobshop-operator/jobshop/internal/format/formattest"
)

func TestLimits(t *testing.T) {
	laughs := "kind: ScheduleProblem\na0: &a0 [x, x]\n"
	for i := 1; i < 60; i++ {
		laughs += fmt.Sprintf("a%d: &a%[1]d [*a%d, *a%[2]d]\n", i, i-1)
	}
	for name, file := range map[string]string{
		"plain bytes":            strings.Repeat(" ", 1<<20+1),
		"gzip bomb":              formattest.Gzipped(t, strings.Repeat(" ", 2<<20)),
		"zip bomb":               rawBook(t, "", strings.Repeat(" ", 2<<20)),
		"sparse sheet":           rawBook(t, "", strings.Repeat(`<row><c r="XFD1"><v>1</v></c></row>`, 1000)),
		"wide header over rows":  strings.Repeat("a,", 5000) + strings.Repeat("\nb", 5000),
		"merged over everything": rawBook(t, "", strings.Repeat(`<row><c><v>1</v></c></row>`, 1000)+`<mergeCell ref="A1:XFD1048576"/>`),
		"aliases":                laughs,
		"aliases of long text":   "kind: &a " + strings.Repeat("x", 100_000) + "\nb: [" + strings.Repeat("*a,", 100) + "]",
		"nested JSON":            strings.Repeat("[", 100) + strings.Repeat("]", 100),
		"nested YAML":            "jobs: " + strings.Repeat("[", 100) + strings.Repeat("]", 100),
		"values in JSON":         "[" + strings.Repeat("0,", 200_000) + "0]",
		"values in YAML":         "jobs: [" + strings.Repeat("0,", 200_000) + "0]",
		"values in text":         "1 1\n" + strings.Repeat("0 ", 200_000),
		"operations in text":     "1 1\n" + strings.Repeat("0 5 ", 1001),
		"operations in a table":  "job,machine,time\n" + strings.Repeat("A,saw,1\n", 1001),
		"operations in YAML":     "jobs: [{name: a, operations: [" + strings.Repeat("{durations: {m: 1}},", 1001) + "]}]",
	} {
		if _, err := format.Read([]byte(file), formattest.Tight); !errors.Is(err, format.ErrTooLarge) {
			t.Errorf("%s: error = %v, want a refusal by size", name, err)
		}
	}
}

func FuzzCSV(f *testing.F) { formattest.FuzzFrom(f, csvCases) }

func FuzzSheetXML(f *testing.F) {
	f.Add(rawSheet)
	f.Fuzz(func(t *testing.T, sheet string) { formattest.ReadAnything(t, []byte(rawBook(t, "", sheet))) })
}

func randomJobShop(jobs, machines int) []byte {
	rng := rand.New(rand.NewPCG(1, 1))
	text := fmt.Appendf(nil, "%d %d\n", jobs, machines)
	for range jobs {
		for _, machine := range rng.Perm(machines) {
			text = fmt.Appendf(text, "%d %d ", machine, 1+rng.IntN(1000))
		}
		text = append(text, '\n')
	}
	return text
}

func BenchmarkRead(b *testing.B) {
	run := func(name string, data []byte) {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := format.Read(data, format.Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
	run("text-1000000", randomJobShop(1000, 1000))
	doc, err := format.Read(randomJobShop(10_000, 10), format.Options{})
	if err != nil {
		b.Fatal(err)
	}
	table := []byte("order,step,machine,duration (min),due\n")
	for j, job := range doc.Problem.Spec.Instance.Jobs {
		for o, op := range job.Operations {
			for machine, duration := range op.Durations {
				table = fmt.Appendf(table, "%s,%d,%s,%g,2027-03-%02d\n", job.Name, o+1, machine, duration/4, 1+j%28)
			}
		}
	}
	run("csv-100000", table)
	written := func(write func(io.Writer, *v1alpha1.ScheduleProblem) error) []byte {
		var out bytes.Buffer
		if err := write(&out, &doc.Problem); err != nil {
			b.Fatal(err)
		}
		return out.Bytes()
	}
	run("json-100000", written(format.WriteJSON))
	run("yaml-100000", written(format.WriteYAML))
}
