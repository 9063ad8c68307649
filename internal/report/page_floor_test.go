package report

import (
	"context"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
)

func testFirstScreen(t *testing.T, browser context.Context) {
	instance := "jobs:\n"
	for job := range 21 {
		instance += fmt.Sprintf("- {name: order-%d, due: 1, operations: [{durations: {saw: 1}}]}\n", job)
	}
	b := openPage(t, browser, planOf(t, instance))
	for _, size := range [][2]int64{{1366, 768}, {375, 667}} {
		b.do(chromedp.EmulateViewport(size[0], size[1]))
		b.wantText("#late", "order-20 20 order-19 19", "order-1 1")
		b.wantTrue(`part('late').getBoundingClientRect().bottom <= innerHeight && document.documentElement.scrollWidth <= innerWidth`)
		b.wantText("#orders thead", "Order Late by Why it is late")
		b.wantTrue(`(() => {
			const scroller = document.querySelector('#orders .scroll');
			scroller.scrollLeft = 1e4;
			return scroller.querySelector('td').getBoundingClientRect().left >= scroller.getBoundingClientRect().left;
		})()`)
	}
}

var pdfPage = regexp.MustCompile(`/Type\s*/Page\b`)

func (b tab) printedSheets() int {
	b.Helper()
	pdf, err := chromedp.Run(b.ctx, chromedp.PrintToPDF(chromedp.PDFPreferCSSPageSize()))
	if err != nil {
		b.Fatal(err)
	}
	return len(pdfPage.FindAll(pdf, -1))
}

// waitFor waits for what the page does in its own time, such as going back.
func (b tab) waitFor(condition string) {
	b.Helper()
	eval[bool](b, `new Promise(function poll(done) { if (`+condition+`) done(true); else setTimeout(poll, 10, done); })`)
}

func testWorkList(t *testing.T, browser context.Context) {
	b := openPage(t, browser, replannedPlan(t))
	name := b.at(0, 0)
	b.do(chromedp.MouseClickXY(name.X-30, name.Y))
	b.wantText("#list", "Mon 2027-03-01 06:00 Mon 2027-03-01 12:00 hub turn")
	b.do(chromedp.Focus("#list-day"), chromedp.KeyEvent(kb.ArrowDown+kb.ArrowDown))
	b.wantText("#work-list", "lathe · Tue 2027-03-02", "Note Mon 2027-03-01 12:00 10:00 axle turn assumed running 10:00 12:00 rush")
	if sheets := b.printedSheets(); sheets != 1 {
		t.Errorf("a day's list takes %d sheets", sheets)
	}
	b.do(chromedp.Click("#list-close"))
	b.waitFor(`part('schedule').checkVisibility()`)

	b = openPage(t, browser, staffedPlan(t))
	b.do(chromedp.Click("#resources tr:nth-child(2) button"))
	b.wantText("#work-list", "crew", "4 5 frame weld bay 2 Eastgate setup only; with Ana")
}

func testReload(t *testing.T, browser context.Context) {
	b := openPage(t, browser, factoryPlan(t))
	b.do(chromedp.Click("#zoom-in"))
	stretch := eval[string](b, `String(page.gantt.stretch)`)
	b.do(chromedp.Click(`.point[aria-label^="Point 2:"]`), chromedp.Click("#critical"))
	b.do(chromedp.Focus("#rows"), chromedp.KeyEvent(kb.ArrowDown), chromedp.Reload())
	b.wantText("#shown", "point 2 of 3")
	b.wantTrue(`page.rows.value === 'job' && page.gantt.scene.view === 'job' && !page.critical.checked && !page.gantt.scene.critical`)
	if got := eval[string](b, `String(page.gantt.stretch)`); got != stretch || got == "null" {
		t.Errorf("the chart shows %s, and showed %s", got, stretch)
	}
}

func testFollowing(t *testing.T, browser context.Context) {
	const oven = 2
	b := openPage(t, browser, staffedPlan(t))
	for _, order := range []string{"gate", "frame"} {
		eval[bool](b, fmt.Sprintf(`!page.search(%q)`, order))
		b.do(hover(b.at(oven, 10)))
		b.wantText("#details strong", order+" · bake")
	}

	b = openPage(t, browser, planOf(t, smallShop+`
  - {name: idle, operations: [{name: wait, durations: {bench: 1}}]}
  - {name: cart, after: [rush], operations: [{name: fit, durations: {bench: 1}}]}`))
	b.do(chromedp.SendKeys("#search", "cart"), chromedp.Focus("#gantt"))
	b.wantText("#matches", "3 operations found, with those of its parts")
	for _, step := range [][2]string{{"n", "rush · cut"}, {"n", "rush · face"}, {"n", "cart · fit"}, {"p", "rush · face"}} {
		b.do(chromedp.KeyEvent(step[0]))
		b.wantText("#details strong", step[1])
	}
}

func testLongNames(t *testing.T, browser context.Context) {
	long := strings.Repeat("Five-axis machining centre ", 4)
	instance := "clock: {start: \"2027-03-01T06:00\", unit: hour}\njobs:\n- {name: a, deadline: \"2027-03-05\", operations: [\n"
	for machine := range 60 {
		instance += fmt.Sprintf("{durations: {%s%d: 1}},\n", long, machine)
	}
	b := openPage(t, browser, planOf(t, instance+"{durations: {mill-10: 1}}, {durations: {mill-1: 1}}]}"))
	b.wantText("#orders tbody", "Fri 2027-03-05 2 d 14 h")
	b.wantTrue(`new Set(page.gantt.rows.map(({name}) => shorten(page.gantt.canvas.getContext('2d'), name, 70))).size === 62`)
	b.do(chromedp.Click("#zoom-in"), chromedp.Click("#zoom-in"), chromedp.SendKeys("#search", "mill-1"))
	b.wantText("#matches", "1 operation found")
	b.wantTrue(`page.gantt.viewport.scrollTop > 0 && page.gantt.scene.to >= page.schedule.makespan`)
}

// In the replanning at 10, b is delayed by a breakdown, c is frozen, e is new and d has moved.
func testStates(t *testing.T, browser context.Context) {
	row := func(job, machine string, start, end float64) v1alpha1.ScheduledOperation {
		return v1alpha1.ScheduledOperation{Job: job, Operation: "O1", Machine: machine, Start: start, End: end}
	}
	p := compileYAML(t, `
machines: [{name: m, downtime: [{start: 11, end: 12}]}]
jobs:
  - {name: a, operations: [{durations: {m: 5}}]}
  - {name: b, operations: [{durations: {m: 10}}]}
  - {name: c, operations: [{durations: {s: 10}}]}
  - {name: e, operations: [{durations: {m: 4}}]}
  - {name: d, operations: [{durations: {m: 5}}]}
`, compile.Options{Replan: &compile.Replan{Now: v1alpha1.Instant{Number: 10}, Rows: []v1alpha1.ScheduledOperation{
		row("a", "m", 0, 5), row("b", "m", 5, 15), row("c", "s", 10, 20), row("d", "m", 15, 20),
	}}})
	p.Ops[2].Frozen = true
	b := openPage(t, browser, inOrder(t, p))
	b.wantText("#legend", "Done", "Running", "Frozen", "New", "Moved", "Past its earlier end")
	for instant, colour := range map[float64]string{
		4: "STATES.done.fill", 9: "STATES.running.fill", 15.5: "SLIPPED", 19: "STATES.new.fill", 24: "STATES.moved.fill",
	} {
		b.wantColour(0, instant, colour)
	}
	b.wantColour(1, 18, "STATES.frozen.fill")
	b.wantText("#started", "c · O1 s 20 frozen")
	b.wantText("#moved", "b · O1 m, 5 m, 5 as before 1 later")
}

func testLoad(t *testing.T, browser context.Context) {
	openPage(t, browser, fullWeekPlan(t)).wantText("#load-list",
		"by day", "The bottleneck is CNC (2 machines)", "In all Mon 1 Mar Tue 2 Mar", "CNC 2 machines 29% 96/330 h 100% 16/16 h")
}
