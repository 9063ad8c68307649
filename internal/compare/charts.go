package compare

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/report"
)

// Both charts share a frame and an axis of values. Lengths are in the units of the picture's view box.
const (
	plotLeft, plotRight = 70.0, 590.0
	plotTop, plotBottom = 10.0, 270.0
	widestBox           = 70.0
	curvePoints         = 120
	// firstSecond is where the axis of time starts at the earliest.
	firstSecond = 0.001
)

// colours are those of Okabe and Ito, which colour-blind readers can tell apart. Further algorithms are dashed.
var colours = []string{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"}

type style struct {
	Name, Colour string
	Dash         int
}

type tick struct {
	At    float64
	Label string
}

// charts holds the box plots and convergence curves of an instance.
type charts struct {
	Objective            string
	BoxTicks, CurveTicks []tick
	TimeTicks            []tick
	Boxes                []box
	Curves               []curve
}

// box has whiskers to the best and the worst run, and a dot for each.
type box struct {
	style
	Label, Summary string
	Centre         float64
	// Path draws the box and whiskers, and Median the line across it.
	Path, Median string
	Dots         []dot
}

type dot struct {
	X, Y  float64
	Title string
}

// curve is the median of the runs' best values so far, in the band between their quartiles.
type curve struct {
	style
	Line, Band string
}

// valueAxis is linear, with the least value at the bottom.
type valueAxis struct{ low, high float64 }

func newValueAxis(low, high float64) valueAxis {
	margin := (high - low) / 20
	if margin == 0 {
		margin = 1
	}
	return valueAxis{low - margin, high + margin}
}

// y keeps a value from far above the frame within reach of any renderer.
func (a valueAxis) y(value float64) float64 {
	return tenths(max(-plotBottom, plotBottom-(plotBottom-plotTop)*(value-a.low)/(a.high-a.low)))
}

func (a valueAxis) ticks() (ticks []tick) {
	const millionths = 1e6
	step := float64(report.RoundStep(int64(a.high - a.low)))
	if a.high-a.low < 2 {
		step = float64(report.RoundStep(int64((a.high-a.low)*millionths))) / millionths
	}
	first := math.Ceil(max(0, a.low) / step)
	for i := range int(math.Floor(a.high/step)-first) + 1 {
		value := (first + float64(i)) * step
		ticks = append(ticks, tick{a.y(value), figure(value)})
	}
	return ticks
}

// timeAxis is logarithmic, since most of a search's gains come early.
type timeAxis struct{ first, last float64 }

func (a timeAxis) x(seconds float64) float64 {
	return tenths(plotLeft + (plotRight-plotLeft)*math.Log(seconds/a.first)/math.Log(a.last/a.first))
}

func (a timeAxis) ticks() (ticks []tick) {
	for power := int(math.Round(math.Log10(a.first))); math.Pow10(power) <= a.last; power++ {
		ticks = append(ticks, tick{a.x(math.Pow10(power)), figure(math.Pow10(power)) + " s"})
	}
	return ticks
}

func tenths(length float64) float64 { return math.Round(10*length) / 10 }

// quantile interpolates between sorted values, which may be infinite.
func quantile(sorted []float64, share float64) float64 {
	place, fraction := math.Modf(share * float64(len(sorted)-1))
	below := sorted[int(place)]
	if fraction == 0 || below == sorted[int(place)+1] {
		return below
	}
	return below + fraction*(sorted[int(place)+1]-below)
}

// Charts returns nil where no run found a schedule.
func (s section) Charts() *charts {
	if s.Instance == nil {
		return nil
	}
	var values []float64
	times := timeAxis{first: math.Inf(1), last: 10 * firstSecond}
	for _, sample := range s.Instance.Samples {
		values = append(values, sample.found()...)
		for _, run := range sample.Runs {
			if times.last = max(times.last, run.Seconds); len(run.History) > 0 {
				times.first, times.last = min(times.first, run.History[0].Seconds), max(times.last, run.History[len(run.History)-1].Seconds)
			}
		}
	}
	if values == nil {
		return nil
	}
	times.first = max(firstSecond, math.Pow10(int(math.Floor(math.Log10(max(firstSecond, min(times.first, times.last/10)))))))
	best, worst := slices.Min(values), slices.Max(values)
	// The curves leave out a random start's values, beside which the final ones would all look alike.
	boxes, curves := newValueAxis(best, worst), newValueAxis(best, worst+max(worst-best, best/10))
	c := &charts{Objective: s.Instance.objectiveLabel, BoxTicks: boxes.ticks(), CurveTicks: curves.ticks(), TimeTicks: times.ticks()}
	column := (plotRight - plotLeft) / float64(len(s.Instance.Samples))
	for i, sample := range s.Instance.Samples {
		look := style{sample.Algorithm, colours[i%len(colours)], 5 * (i / len(colours))}
		c.Boxes = append(c.Boxes, newBox(&sample, look, boxes, plotLeft+column*(float64(i)+0.5), column))
		c.Curves = append(c.Curves, newCurve(&sample, look, curves, times))
	}
	if slices.ContainsFunc(s.Instance.Samples, lacksHistory) {
		c.Curves = nil
	}
	return c
}

// lacksHistory is true for the seeds of a stored result, which keeps only the best one's.
func lacksHistory(sample Sample) bool {
	return slices.ContainsFunc(sample.Runs, func(run Run) bool { return run.Value != nil && len(run.History) == 0 })
}

func newBox(sample *Sample, look style, axis valueAxis, centre, column float64) box {
	const letterWidth = 7
	b := box{style: look, Label: look.Name, Centre: tenths(centre), Summary: look.Name + ": no schedule"}
	if name, room := []rune(look.Name), max(2, int(column/letterWidth)); len(name) > room {
		b.Label = string(name[:room-1]) + "…"
	}
	sorted := slices.Sorted(slices.Values(sample.found()))
	if sorted == nil {
		return b
	}
	lower, median, upper := quantile(sorted, 0.25), quantile(sorted, 0.5), quantile(sorted, 0.75)
	width := min(widestBox, 0.6*column)
	left, right := centre-width/2, centre+width/2
	b.Summary = fmt.Sprintf("%s: quartiles %s, %s and %s", look.Name, figure(lower), figure(median), figure(upper))
	b.Path = fmt.Sprintf("M%.1f %gH%.1fV%gH%.1[1]fZ M%.1[5]f %[6]gV%[2]g M%.1[5]f %[7]gV%[4]g",
		left, axis.y(lower), right, axis.y(upper), centre, axis.y(sorted[0]), axis.y(sorted[len(sorted)-1]))
	b.Median = fmt.Sprintf("M%.1f %gH%.1f", left, axis.y(median), right)
	for i, run := range sample.Runs {
		if run.Value != nil {
			x := left + width*float64(i+1)/float64(len(sample.Runs)+1)
			b.Dots = append(b.Dots, dot{tenths(x), axis.y(*run.Value), fmt.Sprintf("Seed %d: %s", run.Seed, figure(*run.Value))})
		}
	}
	return b
}

func newCurve(sample *Sample, look style, axis valueAxis, times timeAxis) curve {
	var line, lower, upper []string
	for k := curvePoints; k >= 0; k-- {
		seconds := times.last * math.Pow(times.first/times.last, float64(k)/curvePoints)
		sorted := sample.valuesAt(seconds)
		if math.IsInf(quantile(sorted, 0.5), 1) {
			continue
		}
		point := func(share float64) string {
			return fmt.Sprintf("%g,%g", times.x(seconds), axis.y(quantile(sorted, share)))
		}
		line, lower, upper = append(line, point(0.5)), append(lower, point(0.25)), append(upper, point(0.75))
	}
	slices.Reverse(upper)
	return curve{look, strings.Join(line, " "), strings.Join(append(lower, upper...), " ")}
}

// valuesAt returns each run's best value by a moment, sorted. It is infinite before the run's first schedule.
func (s *Sample) valuesAt(seconds float64) []float64 {
	values := make([]float64, len(s.Runs))
	for i, run := range s.Runs {
		values[i] = math.Inf(1)
		for _, step := range run.History {
			if step.Seconds <= seconds {
				values[i] = step.Value
			}
		}
	}
	slices.Sort(values)
	return values
}
