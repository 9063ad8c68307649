package cluster

import (
	"testing"
	"time"
)

func TestHowManyPodsAProblemOfAnExperimentGets(t *testing.T) {
	for _, c := range []struct {
		problems, parallelism int
		seedTime              time.Duration
		want                  int
	}{
		{problems: 90, parallelism: 30, seedTime: time.Minute, want: 1},
		{problems: 2, parallelism: 20, seedTime: time.Minute, want: 10},
		{problems: 2, parallelism: 20, seedTime: 2 * time.Second, want: 2},
		{problems: 2, parallelism: 20, seedTime: 100 * time.Millisecond, want: 1},
		{problems: 3, parallelism: 2, want: 2},
	} {
		e := Experiment{Problems: make([]Submission, c.problems), Parallelism: c.parallelism, SeedTime: c.seedTime}
		if got := e.podsEachProblem(10); got != c.want {
			t.Errorf("%+v gives %d pods for ten seeds", c, got)
		}
	}
}
