package jobshop_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/jobshop-operator/jobshop"
	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

func csvPlan(t *testing.T, rows string) *status {
	t.Helper()
	return readResult(t, "job,operation,machine,start,end\n"+strings.ReplaceAll(rows, " | ", "\n"))
}

func TestAValidPlanIsNeverLost(t *testing.T) {
	s := read(t, load(t, "config/samples/factory-machines.yaml"))
	good := solve(t, s, nil).Status()
	s.Objectives, s.Stop = nil, v1alpha1.Stop{TimeLimit: &metav1.Duration{Duration: time.Nanosecond}}
	replanned := *s
	replanned.Replan = &v1alpha1.Replan{Now: v1alpha1.Instant{Number: 300}}
	for s, options := range map[*spec]jobshop.SolveOptions{s: {StartFrom: good}, &replanned: {Earlier: good}} {
		result, err := jobshop.Solve(t.Context(), s, options)
		must(t, err)
		got := result.Status()
		if *got.Objectives.WeightedTardiness > *good.Objectives.WeightedTardiness || (got.Replan != nil) != (s.Replan != nil) {
			t.Errorf("a plan of %v becomes one of %v", *good.Objectives.WeightedTardiness, *got.Objectives.WeightedTardiness)
		}
	}
}

func TestAPlanToStartFromMayBeOutOfDate(t *testing.T) {
	result, err := jobshop.Solve(t.Context(), read(t, twoOrders), jobshop.SolveOptions{StartFrom: csvPlan(t, "a,O1,m,5,65 | gone,O1,x,0,9")})
	must(t, err)
	if got := result.Status(); rows(result) != "a m 0-60, b n 0-60" || !strings.Contains(fmt.Sprint(got.Warnings), `it lacks job "b"`) {
		t.Errorf("got %s, and %q", rows(result), got.Warnings)
	}
}

func TestAnEditWithoutAPinIsPointedOut(t *testing.T) {
	const header = "job,operation,machine,start,end,startTime,endTime,pin\nb,O1,n,0,60,2027-03-01T00:00:00Z,2027-03-01T01:00:00Z,\n"
	for row, warns := range map[string]bool{
		"a,O1,m,0,60,2027-03-01T00:00:00Z,2027-03-01T01:00:00Z,":  false,
		"a,O1,m,30,60,2027-03-01T00:00:00Z,2027-03-01T01:00:00Z,": true,
		"a,O1,m,90,60,,,":    true,
		"a,O1,m,90,60,,,yes": false,
		"a,O1,n,0,60,,,":     true,
	} {
		got := replanAt(t, read(t, twoOrders), readResult(t, header+row), 0).Status().Warnings
		if strings.Contains(fmt.Sprint(got), "changed by hand") != warns {
			t.Errorf("%s gives %q", row, got)
		}
	}
}

func TestAReplansSummaryGivesEachNewOrdersEnd(t *testing.T) {
	summary := written(t, replanAt(t, read(t, twoOrders), csvPlan(t, "a,O1,m,0,60"), 30), jobshop.Table)
	_, table, _ := strings.Cut(summary, "New orders\n")
	table, _, _ = strings.Cut(table, "\n\n")
	if got := strings.Join(strings.Fields(table), " "); got != "ORDER ENDS b Mon 2027-03-01 01:30" {
		t.Errorf("got %q in\n%s", got, summary)
	}
}

func TestADiffNamesWhoGainsAndWhoLoses(t *testing.T) {
	s := read(t, `{objectives: [weightedTardiness], instance: {clock: {start: "2027-03-01T00:00"}, jobs: [
		{name: "=a<b>", due: 60, weight: 2, operations: [{durations: {m: 60}}]}, {name: b, due: 60, operations: [{durations: {m: 30, n: 30}}]},
		{name: same, operations: [{durations: {o: 5}}]}, {name: rush, operations: [{durations: {m: 10.5}}]}]}}`)
	before := csvPlan(t, "=a<b>,O1,m,0,60 | b,O1,m,60,90 | gone,O1,n,0,200")
	// This row is of a plan whose time 0 was an hour earlier.
	before.Schedule = append(before.Schedule, v1alpha1.ScheduledOperation{
		Job: "same", Operation: "O1", Machine: "o", Start: 60, End: 65, StartTime: "2027-03-01T00:00:00Z", EndTime: "2027-03-01T00:05:00Z",
	})
	d, err := jobshop.Diff(s, before, csvPlan(t, "rush,O1,m,0,10.5 | =a<b>,O1,m,10.5,70.5 | b,O1,n,0,30 | same,O1,o,0,5"))
	must(t, err)
	var got []string
	for _, o := range d.Objectives[:2] {
		got = append(got, fmt.Sprint(o.Name, " ", o.Before, " ", o.After))
	}
	for _, order := range d.Orders {
		got = append(got, fmt.Sprint(order.Job, " ", order.Change))
	}
	const want = "weightedTardiness 30 21, makespan 200 70.5, =a<b> 10.5, rush 0, b -60, gone 0, same 0"
	if strings.Join(got, ", ") != want || len(d.Moved) != 2 || len(d.Added) != 1 || len(d.Removed) != 1 {
		t.Errorf("got %q, and %+v", got, d)
	}

	as := func(format jobshop.Format) *bytes.Buffer {
		var out bytes.Buffer
		must(t, jobshop.WriteDiff(&out, d, format))
		return &out
	}
	for format, want := range map[jobshop.Format]string{
		jobshop.Table: "+10 min 30 s", jobshop.JSON: `"endTime": "2027-03-01T01:10:30Z"`, jobshop.HTML: "<td>=a&lt;b&gt;</td>",
	} {
		if got := as(format).String(); !strings.Contains(got, want) {
			t.Errorf("%s lacks %q:\n%s", format, want, got)
		}
	}
	book, err := excelize.OpenReader(as(jobshop.XLSX))
	must(t, err)
	orders, err := book.GetRows("Orders")
	must(t, err)
	if got := strings.Join(orders[1][:3], "|"); got != "=a<b>|10.5|Mon 2027-03-01 01:00" {
		t.Errorf("the workbook's first order is %s", got)
	}
}

func TestAWorkbookKnowsWhatWasTypedIntoIt(t *testing.T) {
	s := read(t, `jobs: [{name: a, quantity: 10, operations: [{name: x, setup: 5, durations: {m: 50, n: 60}}, {name: y, durations: {o: 10, p: 20}}]}]`)
	workbook := written(t, solve(t, s, nil), jobshop.XLSX)
	for want, typed := range map[string]string{
		"a m 0-60, a o 60-70":  typeInto(t, workbook, "a", "x", map[string]string{"Pieces done": "2", "Pin": "machine"}),
		"a n 20-73, a o 73-83": typeInto(t, workbook, "a", "x", map[string]string{"Pieces done": "2", "Pin": "yes", "Machine": "n"}),
		"changed by hand":      typeInto(t, workbook, "a", "y", map[string]string{"Machine": "p"}),
	} {
		result := replanAt(t, s, readResult(t, typed), 20)
		if got := fmt.Sprint(rows(result), result.Status().Warnings); !strings.Contains(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestAnOrderThatWasTypedIsKept(t *testing.T) {
	s := read(t, `jobs: [{name: a, operations: [{name: x, durations: {m: 10}}, {name: y, durations: {n: 30, m: 5}}]},
		{name: b, deadline: 90, operations: [{name: x, durations: {m: 20, slow: 95}}]}]`)
	for plan, want := range map[string]string{
		"a,x,m,0,10 | a,y,n,10,40 | b,x,m,10,30":    "a m 0-10, a n 10-40, b m 10-30[]",
		"a,x,m,50,10 | a,y,n,10,40 | b,x,m,10,30":   "a m 20-30, a n 30-60, b m 0-20[]",
		"a,x,m,0,10 | a,y,m,40,70 | b,x,m,10,30":    "a m 0-10, a m 30-35, b m 10-30[]",
		"a,x,m,0,10 | a,y,n,10,40":                  "a m 0-10, a n 10-40, b m 10-30[]",
		"a,x,m,40,50 | a,y,m,30,35 | b,x,m,0,20":    `operation "y": cannot keep its turn`,
		"a,x,n,0,10 | a,y,n,10,40 | b,x,m,10,30":    "on a machine that cannot run it",
		"a,x,m,0,10 | a,y,n,10,40 | b,x,slow,10,30": "after the job's deadline",
	} {
		result, err := jobshop.Solve(t.Context(), s, jobshop.SolveOptions{Earlier: csvPlan(t, plan), KeepOrder: true})
		got := fmt.Sprint(err)
		if err == nil {
			got = rows(result) + fmt.Sprint(result.Status().Warnings)
			_, err = jobshop.Verify(s, result.Status(), jobshop.VerifyOptions{})
			must(t, err)
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s:\ngot  %s\nwant %s", plan, got, want)
		}
	}
}
