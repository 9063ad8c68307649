package main

import (
	"bytes"
	"fmt"
	"html"
	"math"
)

const (
	width, height            = 760, 380
	left, right, top, bottom = 56, 640, 20, 336
	firstSecond              = 0.05
	leastGap, usualTop       = 0.02, 20.0
	samples                  = 80
)

// colours are those of Okabe and Ito, which colour-blind readers can tell apart. Further sets are dashed.
var colours = []string{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"}

// plot draws each set's mean gap over time, both on logarithmic scales.
func plot(sets []set, seconds float64) []byte {
	greatestGap := usualTop
	for _, s := range sets {
		if gap := s.gapAt(seconds); !math.IsInf(gap, 1) {
			greatestGap = max(greatestGap, 2*gap)
		}
	}
	x := func(t float64) float64 {
		return left + (right-left)*math.Log(t/firstSecond)/math.Log(seconds/firstSecond)
	}
	y := func(gap float64) float64 {
		return bottom - (bottom-top)*math.Log(min(max(gap, leastGap), greatestGap)/leastGap)/math.Log(greatestGap/leastGap)
	}
	var svg bytes.Buffer
	text := func(x, y float64, anchor, colour, label string) {
		fmt.Fprintf(&svg, `<text x="%.0f" y="%.0f" text-anchor="%s" fill="%s">%s</text>`+"\n", x, y, anchor, colour, html.EscapeString(label))
	}
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d" font-family="sans-serif" font-size="13">`+"\n", width, height)
	svg.WriteString(`<rect width="100%" height="100%" fill="#fff"/>` + "\n")
	for _, gap := range []float64{0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 300} {
		if gap > greatestGap {
			break
		}
		fmt.Fprintf(&svg, `<path d="M%d %.0fH%d" stroke="#ddd"/>`+"\n", left, y(gap), right)
		text(left-6, y(gap)+4, "end", "#444", fmt.Sprintf("%g%%", gap))
	}
	for t := 0.1; t <= seconds; t *= 10 {
		fmt.Fprintf(&svg, `<path d="M%.0f %dV%d" stroke="#ddd"/>`+"\n", x(t), top, bottom)
		text(x(t), bottom+18, "middle", "#444", fmt.Sprintf("%g s", t))
	}
	text((left+right)/2, height-6, "middle", "#444", "Mean gap to the best known value over time")
	for i, s := range sets {
		colour, dash := colours[i%len(colours)], 5*(i/len(colours))
		fmt.Fprintf(&svg, `<path fill="none" stroke="%s" stroke-width="2" stroke-dasharray="%d" d="M%d %dh20M`, colour, dash, right+8, top+20*i+6)
		for k := range samples + 1 {
			t := firstSecond * math.Pow(seconds/firstSecond, float64(k)/samples)
			if gap := s.gapAt(t); !math.IsInf(gap, 1) || k == samples {
				fmt.Fprintf(&svg, " %.1f,%.1f", x(t), y(gap))
			}
		}
		svg.WriteString(`"/>` + "\n")
		text(right+32, float64(top+20*i+10), "start", "#222", s.name)
	}
	svg.WriteString("</svg>\n")
	return svg.Bytes()
}

// gapAt returns the set's mean gap at a moment, which is infinite until every run has a schedule.
func (s set) gapAt(seconds float64) float64 {
	var sum float64
	for _, in := range s.instances {
		value := math.Inf(1)
		for _, step := range in.History {
			if step.Seconds <= seconds {
				value = step.Value
			}
		}
		sum += in.gap(value)
	}
	return sum / float64(len(s.instances))
}
