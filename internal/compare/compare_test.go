package compare

import (
	"context"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/report/browsertest"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

const (
	noSchedule = -1
	hostile    = `=<img src=x>"`
)

// sampleOf has runs of a second that reach their values, from half as much again, after a tenth of it.
func sampleOf(algorithm string, values ...float64) Sample {
	sample := Sample{Algorithm: algorithm}
	for i, value := range values {
		run := Run{RunSummary: v1alpha1.RunSummary{Seed: int64(i + 1), Seconds: 1, Reason: "NoSchedule"}}
		if value != noSchedule {
			run.Value, run.Reason = &value, "TimeLimit"
			run.History = []v1alpha1.Improvement{{Seconds: 0.01, Value: 1.5 * value}, {Seconds: 0.1, Value: value}}
		}
		sample.Runs = append(sample.Runs, run)
	}
	return sample
}

func instanceOf(t *testing.T, name string) Instance {
	t.Helper()
	spec := v1alpha1.ScheduleProblemSpec{Instance: v1alpha1.Instance{Text: "1 1\n0 7\n"}, Stop: v1alpha1.Stop{Iterations: new(int64(3))}}
	task, err := sweep.Prepare(compile.Input{Spec: spec}, compile.Limits{})
	if err != nil {
		t.Fatal(err)
	}
	return Instance{name, []*sweep.Task{task, task}}
}

func example(t *testing.T) *Comparison {
	t.Helper()
	return newComparison([]InstanceResult{
		newInstanceResult(instanceOf(t, "first"), []Sample{sampleOf("a", 12, 10, 14, 11, 13), sampleOf("b", 20, 22, 24, 26, 30)}),
		newInstanceResult(instanceOf(t, hostile), []Sample{sampleOf("a", 8, noSchedule), sampleOf("b", 9, 9)}),
		newInstanceResult(instanceOf(t, "third"), []Sample{sampleOf("a", noSchedule), sampleOf("b", noSchedule)}),
	})
}

func written(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var out strings.Builder
	if err := write(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestTableCSVAndJSON(t *testing.T) {
	c := example(t)
	for text, parts := range map[string][]string{
		strings.Join(strings.Fields(written(t, c.WriteTable)), " "): {
			"first: Makespan, 5 seeds of 3 generations each. Lower bound 7.", "a 10 12.00 1.58 12 14 1.00 b 20 24.40 3.85 24 30 1.00",
			"a vs b a 100% 0.00794", "a 8 8.00 0.00 8 8 1.00 1 b", "a vs b undecided 50% 1", "a - - - - - 1.00 1", "a 1.50 2 b 1.50 2",
		},
		written(t, c.WriteCSV):  {"\nfirst,b,5,makespan,30,1,0,TimeLimit\n", "\n\"'=<img src=x>\"\"\",a,2,makespan,,1,0,NoSchedule\n"},
		written(t, c.WriteJSON): {`"better": "a"`, `"seed": 5`, `"meanRank": 1.5`},
	} {
		for _, part := range parts {
			if !strings.Contains(text, part) {
				t.Errorf("no %q in\n%s", part, text)
			}
		}
	}
}

func TestOnlyAnAdjustedPValueShowsADifference(t *testing.T) {
	// Each pair has p = 2/70, which is significant alone but not as one of three.
	result := newInstanceResult(instanceOf(t, "x"), []Sample{sampleOf("a", 1, 2, 3, 4), sampleOf("b", 5, 6, 7, 8), sampleOf("c", 9, 10, 11, 12)})
	if test := result.Tests[2]; test.First != "b" || !near(test.P, 2.0/70, 1e-12) || !near(test.AdjustedP, 6.0/70, 1e-12) || test.Better != "" {
		t.Errorf("%+v", test)
	}
}

func TestAnInterruptionKeepsOnlySeedsThatAllHaveFinished(t *testing.T) {
	e := &Experiment{Algorithms: []string{"a", "b"}, Instances: []Instance{instanceOf(t, "x")}, Seeds: 3}
	for value, at := range map[float64]runKey{1: {0, 0, 0}, 2: {0, 1, 0}, 3: {0, 1, 1}, 4: {0, 0, 2}, 5: {0, 1, 2}} {
		e.Record(at.instance, at.algorithm, Run{RunSummary: v1alpha1.RunSummary{Seed: at.seed, Value: &value}})
	}
	samples := e.samples(0)
	if a, b := samples[0].values(), samples[1].values(); !slices.Equal(a, []float64{1, 4}) || !slices.Equal(b, []float64{2, 5}) {
		t.Errorf("%v and %v", a, b)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	e.runs = nil
	if _, err := e.Run(ctx, 2); !errors.Is(err, ErrNothingFinished) {
		t.Error(err)
	}
}

func TestPageInBrowser(t *testing.T) {
	page := browsertest.Open(t, browsertest.Start(t), "comparison.html", written(t, example(t).WritePage))
	type drawn struct {
		Titles          []string
		Figures, Images int
		// These are read off the axis of the first instance's charts, as a reader would.
		Medians, Whiskers, CurveEnds []float64
	}
	got, err := chromedp.Run(page, chromedp.Evaluate[drawn](`(() => {
		const all = (parent, selector) => [...parent.querySelectorAll(selector)];
		const reading = figure => {
			const [a, b] = all(figure, '.value').map(label => ({y: label.y.baseVal[0].value, value: +label.textContent}));
			return y => a.value + (y - a.y) * (b.value - a.value) / (b.y - a.y);
		};
		const boxes = document.querySelector('.boxes'), curves = document.querySelector('.curves');
		return {
			Titles: all(document, 'h2').map(title => title.innerText), Figures: all(document, 'figure').length, Images: document.images.length,
			Medians: all(boxes, '.median').map(line => reading(boxes)(line.getBBox().y)),
			Whiskers: all(boxes, '.box path:not(.median)').map(path => path.getBBox()).flatMap(box => [box.y + box.height, box.y].map(reading(boxes))),
			CurveEnds: all(curves, 'polyline').flatMap(({points}) => [points[0].y, points[points.length - 1].y].map(reading(curves))),
		};
	})()`))
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(got.Titles, []string{"All 3 instances", "first", hostile, "third"}) || got.Figures != 4 || got.Images != 0 {
		t.Errorf("%+v", got)
	}
	values, want := slices.Concat(got.Medians, got.Whiskers, got.CurveEnds), []float64{12, 24, 10, 14, 20, 30, 18, 12, 36, 24}
	if !slices.EqualFunc(values, want, func(x, y float64) bool { return math.Round(x) == y }) {
		t.Errorf("the charts show %v, want %v", values, want)
	}
}
