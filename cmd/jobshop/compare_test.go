package main

import (
	"encoding/csv"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compare"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

const fourByFour = "4 4\n0 9 1 4 2 7 3 5\n2 8 0 3 3 9 1 6\n1 7 3 8 0 6 2 4\n0 5 2 9 1 8 3 3\n"

func comparedFile(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "shop.txt")
	must(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func TestEveryComparedRunIsOneThatSolveRepeats(t *testing.T) {
	path, page := comparedFile(t, fourByFour), filepath.Join(t.TempDir(), "runs.html")
	budget := []string{path, "--seeds", "4", "--first-seed", "7", "--iterations", "1", "--objectives", "totalFlowTime"}
	rows, err := csv.NewReader(strings.NewReader(succeed(t, append([]string{"compare", "--algorithms", "dispatch,moga:population=2", "-o", "csv", "-o", page}, budget...)...))).ReadAll()
	must(t, err)
	var solved v1alpha1.ScheduleProblem
	output := []byte(succeed(t, append([]string{"solve", "--algorithm", "moga", "--param", "population=2", "-o", "json"}, budget...)...))
	must(t, json.Unmarshal(output, &solved.Status))
	if len(rows) != 9 || len(solved.Status.Runs) != 4 {
		t.Fatalf("%q, and %+v from solve", rows, solved.Status.Runs)
	}
	for i, run := range solved.Status.Runs {
		if row := rows[5+i]; row[1] != "moga:population=2" || row[2] != sweep.Number(float64(run.Seed)) || row[4] != sweep.Number(*run.Value) {
			t.Errorf("%q, but solve has %v for seed %d", row, *run.Value, run.Seed)
		}
	}
	if content, err := os.ReadFile(page); err != nil || !strings.Contains(string(content), "dispatch vs moga") {
		t.Errorf("the page lacks the test: %v", err)
	}
}

func TestComparedAlgorithmsShareOneBudget(t *testing.T) {
	// Every run ends at once, at the bound.
	first, second := comparedFile(t, "1 1\n0 7\n"), comparedFile(t, "1 1\n0 8\n")
	var c compare.Comparison
	must(t, json.Unmarshal([]byte(succeed(t, "compare", first, second, "--algorithms", "hga,ega", "-o", "json")), &c))
	if in := c.Instances[1]; in.Name != second || in.Seconds != 10 || in.Iterations != 0 || len(in.Samples[1].Runs) != comparedSeeds || c.Tests[0].P != 1 {
		t.Errorf("%+v", c)
	}
}

func TestCompareRefusesBeforeItRuns(t *testing.T) {
	path := comparedFile(t, fourByFour)
	fail(t, exitUsage, "missing FILE", "compare", "--algorithms", "hga")
	fail(t, exitUsage, "--algorithms: name those", "compare", path)
	fail(t, exitUsage, `"tabu" is none of`, "compare", path, "--algorithms", "hga,tabu")
	fail(t, exitUsage, "hga is listed twice", "compare", path, "--algorithms", "hga, hga")
	fail(t, exitUsage, "no such parameter", "compare", path, "--algorithms", "hga:speed=1")
	fail(t, exitUsage, "hga.bias: 2 is not from 0 to 1", "compare", path, "--algorithms", "hga:bias=2")
	fail(t, exitUsage, "--seeds: 0", "compare", path, "--algorithms", "hga", "--seeds", "0")
	fail(t, exitUsage, "give one of table, csv", "compare", path, "--algorithms", "hga", "-o", "runs.xlsx")
	fail(t, exitBadInput, "missing.fjs", "compare", path, "missing.fjs", "--algorithms", "hga")
}
