package report

import (
	"context"
	"fmt"
	"io"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"
)

func findBrowser(t testing.TB) string {
	t.Helper()
	if path := os.Getenv("JOBSHOP_BROWSER"); path != "" {
		return path
	}
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	const advice = "the page's tests need Chromium or Chrome: put it on PATH, or its path in JOBSHOP_BROWSER"
	if os.Getenv("CI") != "" {
		t.Fatal(advice)
	}
	t.Skip(advice)
	return ""
}

// startBrowser starts one in another time zone than any shop of the tests.
func startBrowser(t testing.TB) context.Context {
	t.Helper()
	options := []chromedp.ExecAllocatorOption{
		chromedp.ExecPath(findBrowser(t)), chromedp.Headless, chromedp.DisableGPU, chromedp.NoFirstRun, chromedp.Env("TZ=America/Lima"),
	}
	for _, flag := range []string{"disable-quic", "disable-background-networking", "disable-component-update", "disable-sync", "disable-dev-shm-usage"} {
		options = append(options, chromedp.Flag(flag, true))
	}
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, stopWaiting := context.WithTimeout(context.WithoutCancel(t.Context()), 10*time.Minute)
	ctx, stopAllocator := chromedp.NewExecAllocator(ctx, options...)
	ctx, stopBrowser := chromedp.NewContext(ctx)
	t.Cleanup(func() { stopBrowser(); stopAllocator(); stopWaiting() })
	if err := chromedp.Do(ctx); err != nil {
		t.Fatal(err)
	}
	return ctx
}

// tab is an open file. Its test fails if the file asks for another, throws, or breaks its content security policy.
type tab struct {
	testing.TB
	ctx context.Context
}

func openPage(t testing.TB, browser context.Context, plan Plan) tab {
	t.Helper()
	return openFile(t, browser, "plan.html", WritePage, plan)
}

func openFile(t testing.TB, browser context.Context, name string, write func(io.Writer, Plan) error, plan Plan) tab {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(render(t, write, plan)), 0o600); err != nil {
		t.Fatal(err)
	}
	address := (&url.URL{Scheme: "file", Path: path}).String()
	ctx, closeTab := chromedp.NewContext(browser)
	b := tab{t, ctx}
	b.do(chromedp.EmulateViewport(1400, 900))

	var watchers sync.WaitGroup
	requests, messages := chromedp.Events(ctx, network.RequestWillBeSent), chromedp.Console(ctx)
	watchers.Go(func() {
		for event, err := range requests {
			if err == nil && event.Request.URL != address && !strings.HasPrefix(event.Request.URL, "data:") {
				t.Errorf("the page asked for %s", event.Request.URL)
			}
		}
	})
	watchers.Go(func() {
		for message, err := range messages {
			if err == nil {
				t.Errorf("the console says %+v", message)
			}
		}
	})
	t.Cleanup(func() { closeTab(); watchers.Wait() })
	b.do(chromedp.Navigate(address))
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
	return eval[point](b, fmt.Sprintf(`(() => {
		const {canvas, frame, scene, length} = page.gantt, corner = canvas.getBoundingClientRect();
		const x = labelWidth(frame) + (%v * page.shop.clock.scale - scene.from) / length * plotWidth(frame);
		const y = AXIS_HEIGHT + (%d + 0.5) * frame.rowHeight;
		const copy = new OffscreenCanvas(1, 1).getContext('2d');
		copy.drawImage(canvas, -Math.round(x), -Math.round(y));
		const colour = [...copy.getImageData(0, 0, 1, 1).data.slice(0, 3)].map(v => v.toString(16).padStart(2, '0')).join('');
		return {X: corner.left + x, Y: corner.top + y, Colour: '#' + colour};
	})()`, instant, row))
}

func (b tab) wantColour(row int, instant float64, constant string) {
	b.Helper()
	if got, want := b.at(row, instant).Colour, eval[string](b, constant); got != want {
		b.Errorf("row %d at %v is %s, want %s, %s", row, instant, got, constant, want)
	}
}
