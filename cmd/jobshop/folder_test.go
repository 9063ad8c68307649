package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestAFolderIsSolvedAndNotWrittenInto(t *testing.T) {
	folder := t.TempDir()
	must(t, os.WriteFile(filepath.Join(folder, "routings.csv"), []byte("item,machine,min/pc\nP,saw,2\n"), 0o600))
	must(t, os.WriteFile(filepath.Join(folder, "orders.csv"), []byte("order,item,qty\nA,P,10\n"), 0o600))
	if got := run(t, command(t, "solve", folder, "--iterations", "1", "-o", "csv")); !strings.Contains(got.stdout, "A,O1,saw,0,20") {
		t.Errorf("got %+v", got)
	}
	if got := run(t, command(t, "solve", folder, "-o", filepath.Join(folder, "orders.csv"))); !strings.Contains(got.stderr, "among the input") {
		t.Errorf("got %+v", got)
	}
}

func TestAFolderIsAsOldAsItsNewestTable(t *testing.T) {
	folder, lastWeek := t.TempDir(), time.Now().AddDate(0, 0, -7)
	routings, orders := filepath.Join(folder, "routings.csv"), filepath.Join(folder, "orders.csv")
	for _, path := range []string{routings, orders} {
		must(t, os.WriteFile(path, []byte("order,machine,duration\n"), 0o600))
		must(t, os.Chtimes(path, lastWeek, lastWeek))
	}
	must(t, os.WriteFile(filepath.Join(folder, "orders.csv.part"), []byte("order,ma"), 0o600))
	submit := submitCommand{maxAge: durationValue(20 * time.Hour)}
	if submit.checkAge(folder) == nil {
		t.Error("an export that broke off made last week's tables pass")
	}

	must(t, os.WriteFile(orders, []byte("order,machine,duration\nA,saw,5\n"), 0o600))
	must(t, os.Chtimes(folder, lastWeek, lastWeek))
	must(t, submit.checkAge(folder))
}
