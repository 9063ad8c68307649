package report

import (
	"context"
	"fmt"
	"io"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/jobshop-operator/jobshop/internal/report/browsertest"
)

// tab is an open file.
type tab struct {
	testing.TB
	ctx context.Context
}

func startBrowser(t testing.TB) context.Context {
	t.Helper()
	return browsertest.Start(t)
}

func openPage(t testing.TB, browser context.Context, plan Plan) tab {
	t.Helper()
	return openFile(t, browser, "plan.html", WritePage, plan)
}

func openFile(t testing.TB, browser context.Context, name string, write func(io.Writer, Plan) error, plan Plan) tab {
	t.Helper()
	b := tab{t, browsertest.Open(t, browser, name, render(t, write, plan))}
	b.do()
	return b
}

// do acts, and then waits until the page has drawn the result.
func (b tab) do(actions ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.ctx, actions...); err != nil {
		b.Fatal(err)
	}
	eval[bool](b, `new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => done(true))))`)
}

func eval[T any](b tab, script string) T {
	b.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](script, chromedp.EvalAwaitPromise))
	if err != nil {
		b.Fatalf("%s: %v", script, err)
	}
	return value
}

func (b tab) wantText(selector string, parts ...string) {
	b.Helper()
	wantText(b, eval[string](b, fmt.Sprintf(`document.querySelector(%q).innerText`, selector)), parts...)
}

func (b tab) wantTrue(script string) {
	b.Helper()
	if !eval[bool](b, script) {
		b.Errorf("false: %s", script)
	}
}

// point is a place in the window, and the canvas's colour there.
type point struct {
	X, Y   float64
	Colour string
}

// at finds a row and an instant, in the user's unit, on the Gantt chart.
func (b tab) at(row int, instant float64) point {
	b.Helper()
	return b.below(row, instant, 0)
}

// below is like at, for a point that lies a share of the row's height below its middle.
func (b tab) below(row int, instant, share float64) point {
	b.Helper()
	return eval[point](b, fmt.Sprintf(`(() => {
		const {canvas, frame, scene, length} = page.gantt, corner = canvas.getBoundingClientRect();
		const x = labelWidth(frame) + (scene.axis.place(%v * page.shop.clock.scale) - scene.from) / length * plotWidth(frame);
		const y = AXIS_HEIGHT + (%v + 0.5) * frame.rowHeight;
		const copy = new OffscreenCanvas(1, 1).getContext('2d');
		copy.drawImage(canvas, -Math.round(x), -Math.round(y));
		const colour = [...copy.getImageData(0, 0, 1, 1).data.slice(0, 3)].map(v => v.toString(16).padStart(2, '0')).join('');
		return {X: corner.left + x, Y: corner.top + y, Colour: '#' + colour};
	})()`, instant, float64(row)+share))
}

func (b tab) wantColour(row int, instant float64, constant string) {
	b.Helper()
	if got, want := b.at(row, instant).Colour, eval[string](b, constant); got != want {
		b.Errorf("row %d at %v is %s, want %s, %s", row, instant, got, constant, want)
	}
}
