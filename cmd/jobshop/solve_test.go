package main

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"sigs.k8s.io/yaml"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

func TestThreadsDoNotChangeTheResult(t *testing.T) {
	for _, file := range []string{save(t, "ten.jsp", squareShop(10)), bakery} {
		var first *v1alpha1.ScheduleProblemStatus
		for _, threads := range []string{"1", "2", "4"} {
			got := decode(t, succeed(t, "solve", file, "--seeds=2", "--iterations=2", "--param=tabuMoves=200", "--threads", threads, "-o=json"))
			got.History = nil
			for i := range got.Runs {
				got.Runs[i].Seconds = 0
			}
			if first == nil {
				first = got
			}
			if !reflect.DeepEqual(got, first) || got.Seeds.Succeeded != 2 || !got.Runs[0].Replayable {
				t.Errorf("%s on %s threads:\n%.900s\non one:\n%.900s", file, threads, encode(t, got), encode(t, first))
			}
		}
	}
}

func TestEveryFormatShowsTheSameSchedule(t *testing.T) {
	in := func(dir string) func(string) string {
		return func(name string) string { return filepath.Join(dir, name) }
	}(t.TempDir())
	contains(t, succeed(t, "solve", bakery, "--seeds=2", "--report", in("page"),
		"-o", in("r.json"), "-o", in("r.yml"), "-o", in("r.csv"), "-o", in("r.svg"), "-o", in("r.xlsx")), "rye loaves")

	fromJSON := decode(t, load(t, in("r.json")))
	var fromYAML v1alpha1.ScheduleProblemStatus
	must(t, yaml.UnmarshalStrict([]byte(load(t, in("r.yml"))), &fromYAML))
	if !reflect.DeepEqual(fromJSON, &fromYAML) {
		t.Errorf("JSON and YAML differ:\n%s\n%s", encode(t, fromJSON), encode(t, fromYAML))
	}
	if len(fromJSON.Schedule) != 8 || fromJSON.Schedule[0].StartTime != "2027-03-01T05:00:00Z" || len(fromJSON.ParetoSet[0].Schedule) != 8 {
		t.Errorf("the result lacks rows or dates: %s", encode(t, fromJSON))
	}
	for _, result := range []string{"r.json", "r.yml", "r.csv", "r.xlsx"} {
		contains(t, succeed(t, "verify", bakery, in(result)), "valid")
		// Only a file that is not ASCII has a byte order mark.
		if got := succeed(t, "report", bakery, in(result), "-o=csv"); "\ufeff"+got != load(t, in("r.csv")) {
			t.Errorf("%s gives other rows:\n%s", result, got)
		}
	}
	contains(t, load(t, in("r.svg")), "<svg")
	contains(t, load(t, in("r.xlsx")), "xl/workbook.xml")
	contains(t, load(t, in("page")), "<html")
	contains(t, succeed(t, "report", bakery, in("r.json")), "<html")
	contains(t, succeed(t, "explain", bakery, in("r.json"), "--job", "rye loaves"), "rye loaves")
	contains(t, succeed(t, "explain", bakery, in("r.csv"), "hamper", "-o=json"), `"hamper"`)
	fail(t, exitUsage, "cakes", "explain", bakery, in("r.json"), "cakes")
}

func TestOutputLosesNothing(t *testing.T) {
	// With this time limit, a test that reached the search would never end.
	hard := save(t, "hard.jsp", squareShop(15))
	fail(t, exitFailure, "cannot write", "solve", hard, "--time-limit=24h", "-o", filepath.Join(t.TempDir(), "absent", "r.json"))
	fail(t, exitFailure, "is a directory", "solve", hard, "--time-limit=24h", "--report", t.TempDir())

	manifest := save(t, "bakery.yaml", load(t, bakery))
	fail(t, exitUsage, "is an input", "solve", manifest, "-o", manifest)

	old := save(t, "old.json", "yesterday's plan")
	fail(t, exitBadInput, "absent", "solve", "absent.fjs", "-o", old)
	fail(t, exitFailure, "exists", "template", old)
	if load(t, old) != "yesterday's plan" {
		t.Error("a failed command changed its output file")
	}

	succeed(t, "solve", manifest, "-o", old)
	info, err := os.Stat(old)
	must(t, err)
	files, err := os.ReadDir(filepath.Dir(old))
	must(t, err)
	if len(decode(t, load(t, old)).Schedule) != 8 || info.Mode().Perm() != 0o600 || len(files) != 1 {
		t.Errorf("after replacing the file: mode %v, and the directory holds %v", info.Mode(), files)
	}
}

func TestOneInstanceInAnyWrappingHasOneHash(t *testing.T) {
	text := squareShop(4)
	const head = "apiVersion: jobshop.dev/v1alpha1\nkind: ScheduleProblem\nmetadata: {name: four}\n"
	byReference := head + "spec: {instance: {configMapKeyRef: {name: files, key: four}}}\n"
	configMap := "---\napiVersion: v1\nkind: ConfigMap\nmetadata: {name: files}\ndata: {four: " + encode(t, text) + "}\n"

	cmd := command(t, "solve", "-", "--iterations=1", "-o=json")
	cmd.Stdin = strings.NewReader(text)
	want := decode(t, run(t, cmd).stdout)
	for _, content := range []string{
		head + "spec: {instance: {text: " + encode(t, text) + "}}\n",
		byReference + configMap,
		succeed(t, "convert", save(t, "four.yaml", byReference+configMap), "-o=json"),
		succeed(t, "convert", save(t, "four.jsp", text)),
	} {
		got := decode(t, succeed(t, "solve", save(t, "four", content), "--iterations=1", "-o=json"))
		if got.InstanceHash != want.InstanceHash || !reflect.DeepEqual(got.Schedule, want.Schedule) {
			t.Errorf("another hash or schedule for:\n%s", content)
		}
	}
	fail(t, exitBadInput, `no ConfigMap "files"`, "solve", save(t, "four.yaml", byReference))
}

func TestFlagsOverrideTheManifest(t *testing.T) {
	got := decode(t, succeed(t, "solve", bakery, "--algorithm=ega", "--param=population=10", "--objectives=totalFlowTime",
		"--seeds=3", "--first-seed=0", "--iterations=2", "-o=json"))
	if got.Algorithm != "ega" || got.Objectives.TotalFlowTime == nil || got.Objectives.WeightedTardiness != nil ||
		len(got.Runs) != 3 || got.Runs[0].Seed != 0 || got.Runs[0].Iterations > 2 || got.Statistics.Best != *got.Objectives.TotalFlowTime {
		t.Errorf("got %.900s", encode(t, got))
	}
	contains(t, succeed(t, "convert", bakery, "--algorithm=dispatch", "--param=rule=spt"), "rule: spt")
}

func TestFirstHitEndsTheSweep(t *testing.T) {
	got := decode(t, succeed(t, "solve", save(t, "hard.jsp", squareShop(15)),
		"--seeds=50", "--threads=1", "--time-limit=24h", "--target=100000", "--on-first-hit", "-o=json"))
	if len(got.Runs) != 1 || got.Runs[0].Reason != "TargetReached" || got.Seeds.Total != 50 {
		t.Errorf("got runs %+v of %+v", got.Runs, got.Seeds)
	}
}

func TestTemplateSolves(t *testing.T) {
	workbook := filepath.Join(t.TempDir(), "orders.xlsx")
	succeed(t, "template", workbook)
	result := save(t, "r.json", succeed(t, "solve", workbook, "--iterations=1", "-o=json"))
	contains(t, succeed(t, "verify", workbook, result), "valid")
}

func TestReplanningKeepsThePast(t *testing.T) {
	const now = 40
	earlier := succeed(t, "solve", bakery, "--objectives=makespan", "-o=json")
	earlierPath := save(t, "earlier.json", earlier)
	broken := save(t, "broken.yaml", strings.Replace(load(t, bakery), "    machines:\n",
		"    machines:\n      - {name: deck oven, downtime: [{start: 40, end: 300}]}\n", 1))
	text := succeed(t, "solve", broken, "--objectives=makespan", "--replan", earlierPath, "--now=2027-03-01T05:40", "-o=json")
	later := decode(t, text)

	past := func(rows []v1alpha1.ScheduledOperation) (started []string) {
		for _, row := range rows {
			if row.Start < now {
				row.End, row.EndTime, row.State = 0, "", ""
				started = append(started, encode(t, row))
			}
		}
		return slices.Sorted(slices.Values(started))
	}
	if was, is := past(decode(t, earlier).Schedule), past(later.Schedule); len(was) == 0 || !slices.Equal(was, is) {
		t.Errorf("the past was %v, and is %v", was, is)
	}
	if later.MovedOperations == nil || *later.MovedOperations == 0 {
		t.Fatalf("nothing moved off the broken oven: %s", text)
	}
	laterPath := save(t, "later.json", text)
	contains(t, succeed(t, "verify", broken, laterPath), "replanned at 40")
	succeed(t, "verify", broken, laterPath, "--replan", earlierPath)
	later.MovedOperations = new(int32(0))
	fail(t, exitWrongResult, "claims to move 0", "verify", broken, save(t, "lie.json", encode(t, later)), "--replan", earlierPath)
}
