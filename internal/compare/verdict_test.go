package compare

import (
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/jobshop-operator/jobshop/internal/report/browsertest"
)

func comparisonOf(t *testing.T, samples ...Sample) *Comparison {
	t.Helper()
	return newComparison([]InstanceResult{newInstanceResult(instanceOf(t, "x"), samples)})
}

func TestOnlyTheTestsMakeAnAlgorithmBest(t *testing.T) {
	low, high := sampleOf("low", 1, 2, 3, 4, 5, 6), sampleOf("high", 11, 12, 13, 14, 15, 16)
	for want, c := range map[string]*Comparison{
		"low is best": comparisonOf(t, high, low),
		"low has the best mean, but the tests do not show at 5% that it is better than near.": comparisonOf(t,
			high, low, sampleOf("near", 2, 3, 4, 5, 6, 7)),
		"a and b share the best mean rank":  example(t),
		"each has a run without a schedule": comparisonOf(t, sampleOf("a", 1, noSchedule), sampleOf("b", noSchedule, 2)),
	} {
		if got := c.verdict(); !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestCorrectedPValuesStayInView(t *testing.T) {
	const long = "ega:population=100:mutation=0.05:crossover=0."
	c := comparisonOf(t, sampleOf(long+"7", 1, 2, 3, 4, 5), sampleOf(long+"8", 6, 7, 8, 9, 10), sampleOf(long+"9", 11, 12, 13, 14, 15))
	page := browsertest.Open(t, browsertest.Start(t), "comparison.html", written(t, c.WritePage))
	// The middle width is that of a sheet of paper.
	for _, width := range []int64{1366, 980, 375} {
		if err := chromedp.Do(page, chromedp.EmulateViewport(width, 768)); err != nil {
			t.Fatal(err)
		}
		visible, err := chromedp.Run(page, chromedp.Evaluate[bool](`document.querySelector('section').innerText.includes('0.7 is best') &&
			[...document.querySelectorAll('.scroll')].slice(1).every(table => table.scrollWidth <= table.clientWidth)`))
		if err != nil || !visible {
			t.Errorf("at %d pixels the verdict or a test's column is out of view: %v", width, err)
		}
	}
}
