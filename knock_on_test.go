package jobshop_test

import (
	"strings"
	"testing"

	"github.com/jobshop-operator/jobshop"
	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

func TestRunningWorkWaitsForWhoeverTakesItOver(t *testing.T) {
	// The late fitter takes a over at 10, and b at 20.
	shop := func(a, b string) string {
		return `{resources: [{name: ana, skills: [x], downtime: [{start: 10, end: 100}]}, {name: cy, skills: [y], downtime: [{start: 10, end: 100}]},
			{name: late, skills: [x, y], availableFrom: 10}], jobs: [
			{name: a, deadline: 40, operations: [{durations: {m: 20}, needs: [{skill: x, handover: true}], actual: {` + a + `}}]},
			{name: b, operations: [{durations: {n: 25}, needs: [{skill: y, handover: true}], actual: {` + b + `}}]}]}`
	}
	const plan = `{"schedule": [
		{"job": "a", "operation": "O1", "machine": "m", "start": 0, "end": 20, "resources": ["ana"], "handovers": [{"at": 10, "need": 0, "resource": "late"}]},
		{"job": "b", "operation": "O1", "machine": "n", "start": 0, "end": 35, "resources": ["cy"], "handovers": [{"at": 20, "need": 0, "resource": "late"}]}]}`
	for name, m := range map[string]morning{
		"as planned":            {today: shop("start: 0", ""), now: 5, want: "a m 0-20 ana, b n 0-35 cy"},
		"before the handover":   {today: shop("remaining: 22", ""), now: 5, want: "a m 0-27 ana, b n 0-42 cy"},
		"after it was to be":    {today: shop("remaining: 5", ""), now: 22, want: "a m 0-27 ana, b n 0-42 cy"},
		"where both are behind": {today: shop("remaining: 22", "remaining: 21"), now: 5, want: "a m 0-27 ana, b n 0-43 cy"},
	} {
		t.Run(name, func(t *testing.T) {
			s := read(t, m.today)
			s.Replan = &v1alpha1.Replan{Now: v1alpha1.Instant{Number: m.now}}
			if got := rows(solve(t, s, readResult(t, plan))); got != m.want {
				t.Errorf("got  %s\nwant %s", got, m.want)
			}
		})
	}
}

func TestWorkIsNotAssumedWithoutItsParts(t *testing.T) {
	const plan = "a,O1,m,0,10 | b,O1,n,10,30"
	shop := func(material, actual string) string {
		return `{materials: [{name: part, ` + material + `}], jobs: [
			{name: a, operations: [{durations: {m: 10}, produces: [{material: part, amount: 2}], actual: {` + actual + `}}]},
			{name: b, operations: [{durations: {n: 20}, consumes: [{material: part, amount: 2}]}]}]}`
	}
	const again = `job "b", operation "O1": cannot have started`
	checkAll(t, map[string]morning{
		"they were made":     {plan: plan, today: shop("", "end: 9"), now: 15, want: "a m 0-9, b n 10-30"},
		"they are not ready": {plan: plan, today: shop("", "remaining: 5"), now: 15, want: "a m 0-20, b n 20-40", warning: again},
		"they are not begun": {plan: plan, today: shop("", "started: false"), now: 15, want: "a m 15-25, b n 25-45", warning: again},
		"there is stock":     {plan: plan, today: shop("stock: 2", "remaining: 5"), now: 15, want: "a m 0-20, b n 10-30"},
	})
}

func TestWaitsAreJudgedWithForbiddenChangeovers(t *testing.T) {
	dairy := func(heatOfNut, ripenOfPlain string) string {
		lot := func(family, heat, ripen string) string {
			return `{name: ` + family + `, operations: [{name: heat, durations: {h: 9}, maxLag: 0, actual: {` + heat + `}},
				{name: ripen, durations: {t1: 30, t2: 30}, takesMachine: atPreviousStart, holdsMachine: untilNextEnd, maxLag: 24, actual: {` + ripen + `}},
				{name: fill, durations: {f: 12}, family: ` + family + `}]}`
		}
		return `{resources: [{name: skid, kind: tool}], machines: [{name: f, initialFamily: plain, changeoverNeeds: [{resource: skid}],
			setups: [{from: nut, to: plain, forbidden: true}, {duration: 3}]}],
			jobs: [` + lot("plain", "", ripenOfPlain) + `, ` + lot("nut", heatOfNut, "") + `, ` + lot("fruit", "", "") + `]}`
	}
	const plan = `job,operation,machine,start,end
plain,heat,h,0,9
plain,ripen,t1,9,39
plain,fill,f,42,54
nut,heat,h,9,18
nut,ripen,t2,18,48
nut,fill,f,57,69
fruit,heat,h,54,63
fruit,ripen,t1,63,93
fruit,fill,f,93,105`
	for name, c := range map[string]struct {
		today  string
		now    float64
		lifted int
	}{
		"all can hold":     {dairy("remaining: 20", ""), 12, 0},
		"one has to yield": {dairy("", "remaining: 40"), 36, 1},
	} {
		t.Run(name, func(t *testing.T) {
			s := read(t, c.today)
			s.Replan = &v1alpha1.Replan{Now: v1alpha1.Instant{Number: c.now}}
			result := solve(t, s, readResult(t, plan))
			_, err := jobshop.Verify(s, readResult(t, written(t, result, jobshop.XLSX)), jobshop.VerifyOptions{})
			must(t, err)
			warnings := strings.Join(result.Status().Warnings, "\n")
			if strings.Count(warnings, "is lifted") != c.lifted {
				t.Errorf("want %d lifted waits: %s", c.lifted, warnings)
			}
		})
	}
}

func TestAWorkbookRemembersAFinishedChangeover(t *testing.T) {
	s := read(t, `{clock: {start: "2027-03-01T06:00"}, resources: [{name: setter}],
		machines: [{name: booth, initialFamily: white, changeoverNeeds: [{resource: setter}], setups: [{duration: 20}, {from: red, to: red, duration: 0}]}],
		jobs: [{name: a, release: 100, operations: [{durations: {booth: 10}, family: red}]}]}`)
	plan := solve(t, s, nil).Status()
	s.Replan = &v1alpha1.Replan{Now: v1alpha1.Instant{Number: 95}}
	plan = readResult(t, written(t, solve(t, s, plan), jobshop.XLSX))
	if _, err := jobshop.Verify(s, plan, jobshop.VerifyOptions{}); err != nil {
		t.Error(err)
	}
	s.Replan.Now.Number = 99
	if got, want := rows(solve(t, s, plan)), "a booth 100-110"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestTransferOutOfOrderStaysHistory(t *testing.T) {
	shop := func(cut, weld string) *spec {
		return read(t, `jobs: [{name: a, quantity: 10, operations: [{name: cut, release: 90, durations: {m: 50}, transfer: 2, actual: {`+cut+`}},
			{name: weld, durations: {n: 20}, actual: {`+weld+`}}]}]`)
	}
	plan := replanAt(t, shop("started: false", "start: 0"), nil, 10).Status()
	for _, now := range []float64{30, 40} {
		result := replanAt(t, shop("", ""), plan, now)
		if got, want := rows(result), "a n 0-20, a m 90-140"; got != want {
			t.Errorf("at %v: got %s, want %s", now, got, want)
		}
		plan = result.Status()
	}
}

func TestASkippedStepStaysOpenWhenALaterOneIsReported(t *testing.T) {
	shop := func(cut, weld, paint string) *spec {
		return read(t, `jobs: [{name: a, operations: [{name: cut, release: 90, durations: {m: 50}, actual: {`+cut+`}},
			{name: weld, durations: {n: 20}, actual: {`+weld+`}}, {name: paint, durations: {o: 20}, actual: {`+paint+`}}]}]`)
	}
	plan := replanAt(t, shop("started: false", "start: 0", ""), nil, 10).Status()
	plan = replanAt(t, shop("", "", ""), plan, 30).Status()
	if got, want := rows(replanAt(t, shop("", "", "start: 35"), plan, 40)), "a n 0-20, a o 35-55, a m 90-140"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
