package report

import (
	"context"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/report/analysis"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

// plantPlan has two batches that pass one tank, with a cleaning between them, and a pump that takes its laser route.
// The pump is cut in transfer batches, welded by Ana and then Bo, and waits for its motor.
func plantPlan(t testing.TB) Plan {
	t.Helper()
	p := compileYAML(t, `
materials: [{name: motor, stock: 1, receipts: [{at: 30, amount: 4}]}]
resources:
  - {name: Ana, skills: [weld], downtime: [{start: 6, end: 60}]}
  - {name: Bo, skills: [weld], availableFrom: 6}
  - {name: skid, kind: tool}
machines: [{name: tank, changeoverNeeds: [{resource: skid}], setups: [{duration: 3}]}]
jobs:
  - name: plain
    operations:
      - {name: ripen, family: plain, durations: {tank: 5}, holdsMachine: untilNextEnd, teardown: 2}
      - {name: fill, durations: {filler: 5}}
  - name: nut
    due: 12
    operations:
      - {name: heat, durations: {heater: 2}}
      - {name: ripen, family: nut, durations: {tank: 5}, takesMachine: atPreviousStart}
  - name: pump
    due: 20
    quantity: 100
    routes: [punch, laser]
    operations:
      - {name: punch, routes: [punch], durations: {press: 9}}
      - {name: cut, routes: [laser], durations: {laser: 8}, transfer: 25}
      - {name: weld, durations: {bay: 8}, needs: [{skill: weld, handover: true}], labels: {text: Weld the seams}}
      - {name: fit, durations: {line: 4}, consumes: [{material: motor, amount: 2}]}
`, compile.Options{})
	const ana, bo, skid = 0, 1, 2
	s := &shop.Schedule{
		Order: []int32{0, 5, 6, 1, 2, 3, 7}, Choice: []int32{0, 0, 0, 0, shop.None, 0, 0, 0}, Routes: []int32{0, 0, 1},
		Start: []shop.Time{0, 5, 15, 17, 0, 0, 2, 30}, End: []shop.Time{5, 10, 17, 22, 0, 8, 10, 34},
		Resources:   [][]int32{6: {ana}, 7: nil},
		Handovers:   map[int32][]shop.Handover{6: {{At: 6, Resource: bo}}},
		Changeovers: map[int32]shop.AttendedChangeover{3: {Start: 12, End: 15, Resources: []int32{skid}}},
	}
	if err := verify.Schedule(p, s); err != nil {
		t.Fatal(err)
	}
	return Plan{Name: "plant", Problem: p, Schedule: s}
}

func TestChainsNameTheRulesOfAPlant(t *testing.T) {
	wantText(t, render(t, explaining("nut", "pump"), plantPlan(t)),
		"0 12 nut heat wait for tank to be free behind plain 12 3 nut heat setup on tank",
		"It takes the route laser.", "0 2 pump cut work on laser, until a transfer batch moves on",
		"2 8 pump weld work on bay with Ana, then Bo", "10 20 pump fit wait for motor, which arrives at 30",
		"late by 14 even alone on this route waited 20 for motor, which arrives at 30 (without it: on time)",
		"waited 12 for tank to be free behind plain, plus 3 setup (without it: on time)")
}

func TestWorkbookAndPictureShowTheRulesOfAPlant(t *testing.T) {
	plan := plantPlan(t)
	file := openWorkbook(t, WriteWorkbook, plan)
	for sheet, parts := range map[string][]string{
		"Schedule": {"Remaining|Pieces done|Actual machine|Pin|Quantity|Route|text|", "100|laser|Weld the seams|", "Bo from Ana at 6"},
		"tank": {
			"Setup ends|Setup by|Held from|Held until|Teardown ends|", "|0|5|5|plain|0||||||10|12 ", "tank|12|17|22|5|nut|3|||15|skid|15|||",
		},
		"Ana":             {"Ana|pump|weld|100|laser|Weld the seams|bay|2|6|"},
		"Bo":              {"Bo|pump|weld|100|laser|Weld the seams|bay|6|10|"},
		"skid":            {"Setup only|Changeover|", "tank|12|15||yes|"},
		"Machines":        {"tank|2|64.7%|10|3|12|0|0|9"},
		"Materials":       {"motor|1|4|0|2|1|0"},
		"Stock over time": {"motor||in stock|1|1 motor|30|received|4|5 motor|30|taken|-2|3|pump|fit"},
	} {
		wantText(t, sheetText(t, file, sheet), parts...)
	}
	wantText(t, render(t, WriteSVG, plan), "Held by plain from 0 to 10", "Teardown until 12", "Setup of 3 with skid",
		"Bo takes over", "3 in stock from 30", "pump, weld (route laser, text: Weld the seams)")
}

func testPlant(t *testing.T, browser context.Context) {
	const bay, tank, ana, skid, motor = 0, 6, 7, 9, 10
	b := openPage(t, browser, plantPlan(t))
	for instant, colour := range map[float64]string{7: "HELD", 11: "TEARDOWN", 13: "ATTENDED", 16: "HELD"} {
		b.wantColour(tank, instant, colour)
	}
	for _, step := range []struct {
		row     int
		instant float64
		want    string
	}{
		{tank, 7, "Held by plain · ripen Start 5 End 10"},
		{tank, 13, "Changeover to nut Start 12 End 15 Work 3 With skid"},
		{skid, 13, "skid from 12 Until 15 For changeover"},
		{bay, 8, "text Weld the seams Quantity 100 Route laser Machine bay With Ana, Bo"},
		{ana, 4, "Ana from 2 Until 6 Handovers Bo takes over from Ana at 6"},
		{motor, 20, "motor: 1 in stock Until 30: a receipt gives 4, pump · fit takes 2"},
	} {
		b.do(hover(b.at(step.row, step.instant)))
		b.wantText("#details", step.want)
	}
	b.wantText("#materials", "motor 1 4 0 2 1")
	b.wantTrue(`page.schedule.rows('job').map(row => row.name).join() === 'plain,nut,pump,pump'`)
	b.do(chromedp.Click("#machines td button"))
	b.wantText("#list", "Quantity Operation text Who Note 2 10 pump 100 weld Weld the seams Ana, Bo")
}

func TestEveryWriterTakesAPlant(t *testing.T) {
	for seed := range uint64(80) {
		p, s := shoptest.Planted(seed, 6+int(seed%12))
		plan := Plan{Problem: p, Schedule: s}
		for _, write := range []func(io.Writer, Plan) error{WriteSummary, explaining(), explaining(p.Jobs[0].Name), WriteSVG} {
			if text := render(t, write, plan); strings.Contains(text, "%!") || strings.Contains(text, "NaN") {
				t.Fatalf("seed %d:\n%s", seed, text)
			}
		}
		if seed%8 == 0 {
			render(t, WritePage, plan)
			openWorkbook(t, WriteWorkbook, plan)
		}
	}
}

func TestEveryLateOrderOfAReplannedPlantIsChecked(t *testing.T) {
	var late, unchecked int
	for seed := range uint64(300) {
		p, s := shoptest.Planted(seed, 8+int(seed%16))
		plan := Plan{Problem: shoptest.Replanned(p, s, slices.Max(s.End)/3), Schedule: s}
		for op, choice := range s.Choice {
			s.Choice[op] = min(choice, int32(len(plan.Problem.Ops[op].Options))-1)
		}
		v := newView(plan)
		for _, job := range v.LateJobs() {
			order := v.lateOrder(job, analysis.Thorough)
			if len(v.reasons(order)) == 0 || order.LeastEnd > order.AloneEnd {
				t.Fatalf("seed %d: %+v has the reasons %q", seed, order.Lateness, v.reasons(order))
			}
			late++
			if !order.Checked {
				unchecked++
			}
		}
		if seed%10 == 0 {
			render(t, WritePage, plan)
		}
	}
	if late < 100 || unchecked > late/50 {
		t.Errorf("%d of %d late orders were not checked", unchecked, late)
	}
}
