package report

import (
	"context"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
)

func testPeople(t *testing.T, browser context.Context) {
	const bay2, oven, ana, crew, outside = 0, 2, 3, 4, 6
	b := openPage(t, browser, staffedPlan(t))
	wantText(t, eval[string](b, `page.gantt.rows.map(row => row.name).join('|')`), "bay 2|bay 10|oven|Ana|crew (2)|mould|no machine")
	b.wantColour(ana, 7.5, "LATE")
	b.wantColour(crew, 2, "CREW_FREE")
	for _, step := range []struct {
		row     int
		instant float64
		want    string
	}{
		{ana, 7, "frame · weld customer Eastgate Machine bay 2 With Ana, crew Ana from 4 Until 8 Critical"},
		{bay2, 7, "With Ana, crew Start 4 End 8 Setting up 1 Work 3"},
		{crew, 4.5, "crew: 1 of 2 taken From 4 Until 5 By frame · weld"},
		{oven, 10, "Batch of 2 gate · bake, frame · bake"},
		{outside, 14, "frame · plate customer Eastgate Machine none"},
	} {
		b.do(hover(b.at(step.row, step.instant)))
		b.wantText("#details", step.want)
	}
	if b.at(bay2, 4.1).Colour == b.at(bay2, 7.5).Colour {
		t.Error("an operation's setup looks like the rest of it")
	}
	b.wantText("#resources", "Ana weld 1 53.3%")
	b.do(chromedp.SendKeys("#search", "northside"))
	b.wantText("#matches", "2 operations found")
	b.do(chromedp.SendKeys("#order-filter", "eastg"))
	b.wantText("#orders tbody", "frame 3 waited 4 for Ana", "Eastgate")

	b.do(chromedp.Focus("#rows"), chromedp.KeyEvent(kb.ArrowDown+kb.ArrowDown), chromedp.Focus("#gantt"), chromedp.KeyEvent(kb.ArrowRight+kb.ArrowDown))
	b.wantText("#details", "gate · weld")
	b.wantTrue(`page.gantt.rows[page.gantt.scene.selectedRow].name === 'mould'`)
}

func testReplanning(t *testing.T, browser context.Context) {
	b := openPage(t, browser, replannedPlan(t))
	b.wantText("#facts", "Late orders 1 of 4 worst: cap, by 7 h Replanned at Tue 2027-03-02 07:00", "Makespan 2 d 1 h")
	b.wantText("#notes", "The lathe is due for a service", "--objectives weightedTardiness")
	b.wantText("#orders tbody tr", "cap 7 h", "Tue 2027-03-02 Wed 2027-03-03 07:00")
	b.wantText("#moved tbody", "cap · turn lathe, Tue 2027-03-02 10:00 lathe, Tue 2027-03-02 12:00 2 h later")
	b.wantText("#started tbody", "axle · turn lathe Tue 2027-03-02 10:00 assumed running", "reported done")

	behind := func() string { return b.below(0, 29, 0.42).Colour }
	if got, want := behind(), eval[string](b, "EARLIER"); got != want {
		t.Errorf("the earlier plan is %s, want %s", got, want)
	}
	b.do(chromedp.Click("#earlier"))
	if got := behind(); got != "#ffffff" {
		t.Errorf("the hidden earlier plan is %s", got)
	}

	night := func() float64 { return b.at(0, 24).X - b.at(0, 8).X }
	unfolded := night()
	b.do(chromedp.Click("#fold"))
	if folded := night(); folded > unfolded/10 {
		t.Errorf("the night shrank from %v pixels to %v", unfolded, folded)
	}
	b.do(hover(b.at(0, 31)))
	b.wantText("#details", "cap · turn", "Earlier plan lathe, Tue 2027-03-02 10:00")
}

func testAutumnAndOnePoint(t *testing.T, browser context.Context) {
	plan := planOf(t, autumnShop)
	plan.Status = &v1alpha1.ScheduleProblemStatus{
		ParetoSet: []v1alpha1.ParetoPoint{{Objectives: v1alpha1.ObjectiveValues{Makespan: new(135.0)}}},
		History:   []v1alpha1.Improvement{{Value: 135}}, Runs: []v1alpha1.RunSummary{{Value: new(135.0), Seconds: 1}},
	}
	b := openPage(t, browser, plan)
	b.do(hover(b.at(0, 60)))
	b.wantText("#details", "Start Sun 2027-10-31 02:45 CEST End Sun 2027-10-31 02:15 CET")
	b.wantTrue(`!document.querySelector('.plot canvas') && part('fold-control').hidden && part('resource-list').hidden && part('moved-list').hidden`)
}

// testEveryRule draws every view, and asks for the details of every operation and of every row.
func testEveryRule(t *testing.T, browser context.Context) {
	p, s := shoptest.Solved(1, shoptest.Shape{Jobs: 12, Machines: 4, Ops: 60, Features: shoptest.Everything})
	project := planStartingAt(t, `{resources: [{name: crew, capacity: 3}], jobs: [{name: a, operations: [{modes: [{duration: 2}], needs: [{resource: crew}]}]}]}`, 0)
	for _, plan := range []Plan{{Problem: p, Schedule: s}, project, plantPlan(t)} {
		openPage(t, browser, plan).wantTrue(`(() => {
			const {gantt, schedule} = page, texts = [document.body.innerText];
			for (const view of ['all', 'machine', 'resource', 'material', 'job']) {
				gantt.update({view});
				for (const op of indexes(schedule.size)) {
					page.input.select(op);
					gantt.draw();
					texts.push(part('details').innerText);
				}
				for (const row of gantt.rows) texts.push(JSON.stringify(gapDetails(schedule, row, schedule.makespan / 2)));
			}
			return !texts.join().match(/NaN|undefined|Infinity/);
		})()`)
	}
}
