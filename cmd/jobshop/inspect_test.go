package main

import (
	"path/filepath"
	"strings"
	"testing"
)

const export = "Ticket;Machine;Run time (h);Qty;Status\nA;saw;0,5;4;waiting\nA;mill;1;4;parked\nB;saw;9;1;done\n"

func TestInspectShowsARefusedFileAndItsFlags(t *testing.T) {
	got := run(t, command(t, "inspect", save(t, "export.csv", export), "--column", "job=Ticket"))
	if got.code != exitBadInput {
		t.Errorf("exit code %d, want %d", got.code, exitBadInput)
	}
	contains(t, strings.Join(strings.Fields(got.stdout), " "), "A Ticket job A chosen B Machine machine saw its title C Run time (h) duration hour 0,5")
	contains(t, got.stderr, "--column 'time-per-piece=Run time (h)'")
}

func TestASavedMappingReadsTheNextExport(t *testing.T) {
	mapping := filepath.Join(t.TempDir(), "erp.yaml")
	shown := succeed(t, "inspect", save(t, "monday.csv", export), "--save-mapping", mapping,
		"--column", "job=Ticket", "--column", "time-per-piece=Run time", "--status", "open=parked")
	contains(t, shown, "Rows left out (done): 4")

	// Only Monday's file shows that the decimal mark is a comma.
	tuesday := strings.Replace(export, "0,5;4", "1;1.000", 1)
	got := run(t, command(t, "solve", save(t, "tuesday.csv", tuesday), "--mapping", mapping, "--iterations", "1", "-o", "csv"))
	contains(t, got.stderr, "Read 3 rows (1 left out): 1 order, 2 operations, 2 machines, 1004 hours of work")

	indented := func(text string) string {
		return "      " + strings.ReplaceAll(strings.TrimSpace(text), "\n", "\n      ") + "\n"
	}
	manifest := "spec:\n  instance:\n    clock: {start: 2027-03-01}\n    text: |\n" + indented(tuesday) + "    mapping:\n" + indented(load(t, mapping))
	converted := succeed(t, "convert", save(t, "problem.yaml", manifest))
	contains(t, converted, "durations: {saw: 1000}")
	contains(t, converted, "unit: hour")

	fail(t, exitBadInput, `unknown field "column"`, "solve", "--mapping", save(t, "bad.yaml", "column: []"), save(t, "monday.csv", export))
}

func TestAskSavesTheAnswers(t *testing.T) {
	file, mapping := save(t, "export.csv", export), filepath.Join(t.TempDir(), "erp.yaml")
	ask := func(answers string, args ...string) finished {
		cmd := command(t, append([]string{"inspect", file, "--ask"}, args...)...)
		cmd.Stdin = strings.NewReader(answers)
		return run(t, cmd)
	}
	got := ask("1\ncolour\ntime-per-piece\n", "--save-mapping", mapping)
	if got.code != exitBadInput {
		t.Errorf("with a question left: %+v", got)
	}
	contains(t, got.stderr, "which column gives the job?")
	contains(t, got.stderr, `"colour" is not one of`)
	contains(t, load(t, mapping), `means: "?"`)

	got = ask("1\n", "--mapping", mapping)
	contains(t, got.stderr, `Question 1 of 1, line 3, column "Status": the status "parked" is unknown`)
	contains(t, succeed(t, "convert", file, "--mapping", mapping), "durations: {mill: 4}")
}
