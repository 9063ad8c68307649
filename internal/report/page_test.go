package report

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
)

func TestPageInBrowser(t *testing.T) {
	browser := startBrowser(t)
	for _, test := range []struct {
		name string
		run  func(*testing.T, context.Context)
	}{
		{"pointer", testPointer}, {"keyboard", testKeyboard}, {"search and orders", testSearchAndOrders}, {"dates", testDates},
		{"Pareto", testPareto}, {"names", testNames}, {"paper and phone", testPaperAndPhone}, {"no time", testNoTime}, {"large", testLarge},
		{"people", testPeople}, {"replanning", testReplanning}, {"autumn and one point", testAutumnAndOnePoint}, {"every rule", testEveryRule},
		{"first screen", testFirstScreen}, {"work list", testWorkList}, {"reload", testReload}, {"following", testFollowing},
		{"long names", testLongNames}, {"states", testStates}, {"load", testLoad}, {"plant", testPlant},
	} {
		t.Run(test.name, func(t *testing.T) { test.run(t, browser) })
	}
}

func hover(p point) chromedp.Action[chromedp.Void] {
	return chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, p.X, p.Y)
}

// The rows of smallShop.
const mill, saw = 0, 1

func testPointer(t *testing.T, browser context.Context) {
	b := openPage(t, browser, planOf(t, smallShop))
	b.wantColour(saw, 3.5, "ON_TIME")
	b.wantColour(saw, 5.8, "LATE")
	b.wantColour(mill, 12, "SETUP")
	b.do(hover(b.at(mill, 18)))
	b.wantText("#details", "rush · face", "Start 13 End 19 Work 3 Paused 3 Family brass Changeover before 2 Critical path yes", "Late by 6.5", "behind frame")
	b.do(hover(b.at(mill, 12)))
	b.wantText("#details", "Changeover to brass", "Start 11 End 13")

	bar := b.at(saw, 3.5)
	b.do(chromedp.MouseClickXY(bar.X, bar.Y))
	b.wantText("#matches", "2 operations found")
	b.wantColour(saw, 5.8, "DIMMED")

	b.do(chromedp.Click("#zoom-in"))
	from, to := b.at(saw, 9), b.at(saw, 7)
	b.wantTrue(`page.gantt.length === page.gantt.horizon / 2`)
	b.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMousePressed, from.X, from.Y, chromedp.ButtonLeft), hover(to),
		chromedp.MouseEvent(input.DispatchMouseEventTypeMouseReleased, to.X, to.Y, chromedp.ButtonLeft))
	if moved := b.at(saw, 9); moved.X < to.X-2 || moved.X > to.X+2 {
		t.Errorf("the instant dragged to %v is at %v", to.X, moved.X)
	}
	b.do(chromedp.Click("#zoom-fit"))
	b.wantTrue(`page.gantt.length === page.gantt.horizon`)
}

func testKeyboard(t *testing.T, browser context.Context) {
	b := openPage(t, browser, planOf(t, smallShop))
	for presses := 0; eval[string](b, `document.activeElement.id`) != "gantt"; presses++ {
		if presses > 12 {
			t.Fatal("Tab does not reach the chart")
		}
		b.do(chromedp.KeyEvent(kb.Tab))
	}
	for _, step := range [][2]string{{kb.ArrowRight, "frame · face"}, {kb.ArrowRight, "rush · face"}, {kb.ArrowDown, "rush · cut"}, {kb.Home, "frame · cut"}, {kb.End, "rush · cut"}} {
		b.do(chromedp.KeyEvent(step[0]))
		b.wantText("#details", step[1])
	}
	b.do(chromedp.KeyEvent("++-" + kb.Enter))
	b.wantTrue(`page.gantt.length === page.gantt.horizon / 2 && page.query.value === 'rush'`)
	b.do(chromedp.KeyEvent("0" + kb.Escape))
	b.wantTrue(`page.gantt.length === page.gantt.horizon && page.query.value === ''`)

	b.do(chromedp.Focus("#rows"), chromedp.KeyEvent(kb.ArrowDown))
	b.wantColour(0, 10, "ON_TIME")
	b.wantColour(1, 18.8, "LATE")
	b.wantText("#legend", "Due date")
}

func testSearchAndOrders(t *testing.T, browser context.Context) {
	b := openPage(t, browser, planOf(t, smallShop))
	b.do(chromedp.SendKeys("#search", "BRASS"+kb.Enter))
	b.wantText("#matches", "1 operation found")
	b.wantText("#details", "rush · face")

	const firstRow = "#orders tbody tr"
	b.wantText(firstRow, "rush 6.5 5 queue on mill behind frame", "12.5 19 4 1")
	b.do(chromedp.Click("#orders th button"))
	b.wantText(firstRow, "frame")
	b.do(chromedp.Click("#orders th button"))
	b.wantText(firstRow, "rush")
	b.do(chromedp.SendKeys("#order-filter", "fra"), chromedp.Click("#orders td button"))
	b.wantTrue(`page.query.value === 'frame' && document.activeElement.id === 'gantt'`)
	b.wantText("#machines tbody tr", "mill 68.8%")
}

func testDates(t *testing.T, browser context.Context) {
	b := openPage(t, browser, planOf(t, springShop))
	b.do(hover(b.at(0, 1)))
	b.wantText("#details", "Start Sun 2027-03-28 00:00 End Sun 2027-03-28 05:00 Work 4 h")
	wantText(t, eval[string](b, `page.shop.clock.ticks(page.gantt.scene.axis, 0, page.gantt.horizon, 4 * TICK_SPACING).map(tick => tick.label).join(' ')`), "00:00 01:00 03:00 04:00 05:00")
}

func testPareto(t *testing.T, browser context.Context) {
	plan := factoryPlan(t)
	b := openPage(t, browser, plan)
	b.wantTrue(`document.querySelectorAll('#progress canvas, #spread canvas').length === 2`)
	for _, i := range []int{2, 1, 0} {
		dot := fmt.Sprintf(`.point[aria-label^="Point %d:"]`, i+1)
		if i == 1 {
			b.do(chromedp.Focus(chromedp.CSS(dot)), chromedp.KeyEvent(kb.Enter))
		} else {
			b.do(chromedp.Click(chromedp.CSS(dot)))
		}
		b.wantText("#facts", "Makespan "+wording{problem: plan.Problem}.days(slices.Max(plan.Points[i].End)))
		b.wantText("#shown", fmt.Sprintf("point %d of 3", i+1))
		if got := eval[[]shop.Time](b, `[...page.gantt.scene.schedule.start]`); fmt.Sprint(got) != fmt.Sprint(plan.Points[i].Start) {
			t.Errorf("point %d shows another schedule", i+1)
		}
	}

	thinned := openFile(t, browser, "thinned.html", func(w io.Writer, plan Plan) error { return writePage(w, plan, 1) }, plan)
	thinned.wantText("#pareto-note", "schedules of 2 of them")
}

func testNames(t *testing.T, browser context.Context) {
	plan := hostilePlan(t)
	b := openPage(t, browser, plan)
	b.do(chromedp.Focus("#gantt"), chromedp.KeyEvent(kb.ArrowRight))
	b.wantText("h1", plan.Name)
	for _, name := range hostileNames {
		b.wantText("#orders", Printable(name))
		b.wantText("#machines", Printable(name))
	}
	b.wantTrue(`!window.hacked && document.images.length === 0 && document.scripts.length === 3`)
}

func testPaperAndPhone(t *testing.T, browser context.Context) {
	plan := factoryPlan(t)
	b := openPage(t, browser, plan)
	eval[bool](b, `!addEventListener('beforeprint', () => {
		window.printed = [document.querySelectorAll('#gantt-print canvas').length, document.querySelectorAll('#orders tbody tr').length];
	})`)
	if pdf, err := chromedp.Run(b.ctx, chromedp.PrintToPDF(chromedp.PDFPreferCSSPageSize())); err != nil || !bytes.HasPrefix(pdf, []byte("%PDF")) {
		t.Fatalf("printing failed: %v", err)
	}
	b.wantTrue(fmt.Sprintf(`printed[0] === 1 && printed[1] === %d`, len(plan.Problem.Jobs)))
	b.do(chromedp.EmulateViewport(375, 700))
	b.wantTrue(`document.documentElement.scrollWidth <= innerWidth && document.querySelectorAll('#orders tbody tr').length === 10`)
}

func testNoTime(t *testing.T, browser context.Context) {
	b := openPage(t, browser, planOf(t, `{machines: [{name: idle}], jobs: [{name: a, operations: [{durations: {m: 0}}]}]}`))
	b.do(chromedp.Focus("#gantt"), chromedp.KeyEvent(kb.ArrowRight+kb.ArrowUp))
	b.wantText("#details", "a · O1")
	b.wantTrue(`!document.body.innerText.match(/NaN|undefined|Infinity/)`)
}

// testLarge counts the work of a frame, which unlike its time does not depend on the machine's load.
func testLarge(t *testing.T, browser context.Context) {
	b := openPage(t, browser, largePlan(shoptest.DueDates))
	boxes := eval[int](b, `(() => {
		const context = page.gantt.canvas.getContext('2d');
		let boxes = 0;
		context.fillRect = () => boxes++;
		page.gantt.draw();
		return boxes;
	})()`)
	if boxes < 1000 || boxes > 40_000 {
		t.Errorf("a frame draws %d boxes", boxes)
	}
	b.wantTrue(`document.querySelectorAll('*').length < 1500`)
	b.do(chromedp.Click("#orders .pager button:last-child"))
	b.wantText("#orders .pager", "11–20 of 2000")
}

func TestPageCarriesTheChartLibrarysLicence(t *testing.T) {
	if page := render(t, WritePage, planOf(t, smallShop)); !strings.Contains(page, "Permission is hereby granted") {
		t.Error("the licence is missing")
	}
}

// BenchmarkFrame times a frame of 100,000 operations while panning, from the script to the pixels.
func BenchmarkFrame(b *testing.B) {
	page := openPage(b, startBrowser(b), largePlan(shoptest.DueDates|shoptest.Setups))
	for _, zoom := range []int{1, 8, 64} {
		b.Run(fmt.Sprintf("zoom=%d", zoom), func(b *testing.B) {
			millis := eval[float64](tab{b, page.ctx}, fmt.Sprintf(`(async () => {
				const {gantt} = page, start = performance.now(), frames = %d;
				gantt.setWindow(0, gantt.horizon / %d);
				for (let i = 0; i < frames; i++) {
					gantt.pan(i %% 2 ? -5 : 5);
					await new Promise(requestAnimationFrame);
				}
				return (performance.now() - start) / frames;
			})()`, b.N, zoom))
			b.ReportMetric(1000/millis, "frames/s")
		})
	}
}
