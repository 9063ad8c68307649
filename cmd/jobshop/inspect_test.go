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
