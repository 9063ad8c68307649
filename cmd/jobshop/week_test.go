package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

var (
	typedCell       = regexp.MustCompile(`^\| (\w+) \| (\w+) \| (Actual \w+|Pieces done|Machine|Start|Pin) \| (.+) \|$`)
	writtenWorkbook = regexp.MustCompile(`-o (\w+\.xlsx)`)
)

// The page's commands run in turn, and its tables are typed into the last workbook.
func TestThePlannersWeekRuns(t *testing.T) {
	directory, workbook, printed := t.TempDir(), "", ""
	must(t, os.CopyFS(directory, os.DirFS("../../examples/week")))
	for line := range strings.SplitSeq(load(t, "../../docs/week.md"), "\n") {
		if cell := typedCell.FindStringSubmatch(line); cell != nil {
			typeInto(t, filepath.Join(directory, workbook), cell[1], cell[2], cell[3], cell[4])
		}
		arguments, isCommand := strings.CutPrefix(line, "jobshop ")
		if !isCommand {
			continue
		}
		cmd := command(t, strings.Fields(arguments)...)
		cmd.Dir = directory
		got := run(t, cmd)
		if got.code != 0 {
			t.Fatalf("%s: %+v", line, got)
		}
		t.Logf("%s\n%s%s", line, got.stderr, got.stdout)
		printed += got.stderr + got.stdout
		if name := writtenWorkbook.FindStringSubmatch(line); name != nil {
			workbook = name[1]
		}
	}
	for _, want := range []string{"OLD END", "resumed", "(Completed)", "New orders", "frozen", "The schedule is valid"} {
		if !strings.Contains(printed, want) {
			t.Errorf("no command has printed %q", want)
		}
	}
}

func typeInto(t *testing.T, path, order, operation, title, value string) {
	t.Helper()
	file, err := excelize.OpenFile(path)
	must(t, err)
	table, err := file.GetRows("Schedule")
	must(t, err)
	cell, err := excelize.CoordinatesToCellName(
		1+slices.IndexFunc(table[0], func(own string) bool { return own == title }),
		1+slices.IndexFunc(table, func(row []string) bool { return row[0] == order && row[1] == operation }))
	must(t, err)
	must(t, file.SetCellValue("Schedule", cell, value))
	must(t, file.Save())
}

func TestLengthsAreReadInTheInstancesUnit(t *testing.T) {
	hours := &v1alpha1.Clock{Unit: "hours"}
	for text, want := range map[string]float64{"1.5": 1.5, "90m": 1.5, "1h30m": 1.5, "2d": 48, "3 days": 72, "0h": 0} {
		if got, err := parseLength(text, hours); got != want || err != nil {
			t.Errorf("%q gives %v and %v", text, got, err)
		}
	}
	for _, text := range []string{"", "-1", "-2h", "soon", "3 weeks", "NaN", "Inf"} {
		if got, err := parseLength(text, hours); err == nil {
			t.Errorf("%q gives %v", text, got)
		}
	}
	if _, err := parseLength("8h", nil); err == nil {
		t.Error("8h means something without a clock")
	}
}
