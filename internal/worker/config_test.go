package worker

import (
	"reflect"
	"testing"
)

func TestPodReadsItsSeedsFromTheAssignment(t *testing.T) {
	assignment := Assignment{Sweep: "plan-1a", Input: []string{"a", "b"}, Seeds: []int64{0, 1, 2, 7, 1 << 52}, SeedsPerPod: 3, Threads: 3, Round: 2, Joined: []string{"c"}}
	if got, want := assignment.Args()[2], "--seeds=0-2,7,4503599627370496"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	env := map[string]string{EnvNamespace: "shop", EnvPod: "pod", EnvIndex: "1"}
	getenv := func(name string) string { return env[name] }
	got, err := ParseConfig(assignment.Args(), getenv)
	if want := (Config{assignment, "shop", "pod", []int64{7, 1 << 52}}); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v (%v), want %+v", got, err, want)
	}
	for _, env[EnvIndex] = range []string{"", "-1", "2"} {
		if _, err := ParseConfig(assignment.Args(), getenv); err == nil {
			t.Errorf("the index %q was taken", env[EnvIndex])
		}
	}
}

func TestBadRangesAreRefused(t *testing.T) {
	for _, text := range []string{"a", "1-", "-1", "3-2", "1,,2", "0-4000000000000000000", "0-60000,0-60000"} {
		if numbers, err := ParseRanges(text); err == nil {
			t.Errorf("%q gave %d numbers", text, len(numbers))
		}
	}
}
