package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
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
