package main

import (
	"os"
	"path/filepath"
	"testing"
)

func TestBothListsAreReadWithTheirPeers(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"instances.csv": "set,name,file,best_known,cpsat_600s,optalcp_600s\nplain,a,a.jsp,100,110,100\nplain,b,b.jsp,200,200,\n",
		"shops.csv":     "set,name,file,objective,best_known,best_solver\nlate,c,c.json,weightedTardiness,0,\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	sets, err := readSets(dir, nil)
	if err != nil || len(sets) != 2 {
		t.Fatalf("%v: %v", sets, err)
	}
	if plain, late := sets[0].bestPeer(), sets[1].bestPeer(); plain != "5.00% (CP-SAT)" || late != "" {
		t.Errorf("the peers are %q and %q", plain, late)
	}
	if c := sets[1].instances[0]; c.objective != "weightedTardiness" || c.file != filepath.Join(dir, "c.json") || c.gap(0) != 0 {
		t.Errorf("%+v", c)
	}
}
