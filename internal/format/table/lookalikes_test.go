package table_test

import (
	"strings"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/format"
	"github.com/jobshop-operator/jobshop/internal/format/formattest"
)

const (
	threeSteps = "A: 10(a=1) 20(b=2) 30(c=3)"
	divides    = "divides the steps of an order"
)

// withColumn is a job of three steps with one more column.
func withColumn(title, first, second, third string) string {
	return lines(stepHead+","+title, "A,10,a,1,"+first, "A,20,b,2,"+second, "A,30,c,3,"+third)
}

// lookalikeCases have titles of a role over cells that mean something else, or may.
var lookalikeCases = []formattest.Case{
	{Name: "branches that are sites", File: withColumn("Branch", "North", "North", "South"), Err: divides},
	{Name: "routes that follow each other", File: withColumn("Route", "Own", "Own", "Bought"), Err: divides},
	{Name: "versions of drawings", File: withColumn("Version", "D", "", "E"), Want: threeSteps, Note: asLabels},
	{Name: "versions that may be routes", File: withColumn("Version", "1", "2", ""), Err: divides},
	{Name: "classes of some steps", File: withColumn("Class", "D", "", "E"), Want: threeSteps, Note: asLabels},
	{
		Name: "a step on both routes", File: withColumn("Route", "laser", "punch", "both"),
		Want: "A: 10(a=1 routes=laser) 20(b=2 routes=punch) 30(c=3)", Note: "as routes",
	},
	{
		Name: "lines that may be the plant's", Err: divides,
		File: lines(stepHead+",line", "A,10,a,1,East", "A,20,b,2,East", "A,10,c,3,West", "A,20,d,4,West"),
	},
	{Name: "cleaning with crosses", File: withColumn("Cleaning", "x", "", "x"),
		Want: "A Cleaning=x: 10(a=1) 20(b=2) 30(c=3)", Note: asLabels},
	{Name: "cleaning with ones", File: withColumn("Cleaning", "1", "0", "1"), Want: threeSteps, Note: asLabels},
	{
		Name: "a cross on a step without time", File: lines(stepHead+",QC", "A,10,a,1,", "A,20,b,0,x"),
		Want: "A QC=x: 10(a=1) 20(b=0)", Note: asLabels,
	},
	{Name: "the delay that is allowed", File: withColumn("Max delay (days)", "2", "2", "2"), Err: "changes the plan"},
	{Name: "the quantity of the product", File: withColumn("Qté produit", "5", "5", "5"),
		Want: "A Qté produit=5: 10(a=1) 20(b=2) 30(c=3)", Note: asLabels},
	{
		Name: "a transfer that may be a time", File: lines(pieceHead+",Transfer", "A,10,a,1,6,2", "A,20,b,1,6,"),
		Want: "A: 10(a=6 transfer=2) 20(b=6)", Note: "lag=Transfer",
	},
	{
		Name: "a transfer in per cent", File: lines(pieceHead+",Lap percent", "A,10,a,1,8,25", "A,20,b,1,8,"),
		Opts: columns("transfer=Lap percent"), Want: "A: 10(a=8 transfer=2) 20(b=8)",
	},
	{Name: "a mark under any title", File: withColumn("Hold", "", "X", ""), Opts: columns("done=Hold"),
		Want: "A: 10(a=1) 30(c=3)", Note: "done"},
	{
		Name: "the only dates, without a start", File: lines(stepHead+",Oddanie", "A,10,a,1,2027-03-09"),
		Want: "A Oddanie=2027-03-09: 10(a=1)", Note: "due=Oddanie",
	},
	{Name: "the next machine", File: withColumn("Next work centre", "b", "c", ""), Want: threeSteps, Note: asLabels},
	{Name: "the last machine", File: withColumn("Previous machine", "", "a", "b"), Want: threeSteps, Note: asLabels},
	{Name: "the next best machine", File: withColumn("Next best machine", "c", "a", ""), Err: "names machines"},
	{
		Name: "steps listed with spaces", File: withColumn("Predecessors", "", "", "10 20"),
		Want: "A parallel: 10(a=1) 20(b=2) 30(c=3 after=10 after=20)",
	},
	{
		Name: "orders listed with signs", File: lines("job,machine,time,after", "A,a,1,B + C & Z", "B,b,2,", "C,c,3,"),
		Want: "A after=B+C: O1(a=1); B: O1(b=2); C: O1(c=3)", Note: `finished: "Z"`,
	},
	{
		Name: "a step without any link", File: withColumn("Predecessor", "", "", "10"),
		Want: "A parallel: 10(a=1) 20(b=2) 30(c=3 after=10)", Note: `step "20" of job "A" has no link`,
	},
	{
		Name: "one route is left beside a job that branches", Note: "another route",
		File: lines(stepHead+",route,after,status", "A,10,a,1,L,,done", "A,10,x,1,P,,", "A,20,b,2,L,,", "A,30,c,3,,,",
			"B,10,a,1,,,", "B,20,b,2,,10,", "B,30,c,3,,10,"),
		Want: "A: 20(b=2) 30(c=3); B parallel: 10(a=1) 20(b=2 after=10) 30(c=3 after=10)",
	},
	{
		Name: "statuses with a denial", File: withColumn("Status", "running - no faults", "not yet begun", "to do"),
		Want: "A: 10(a=1) 20(b=2 actual=*0) 30(c=3 actual=*0)",
	},
	{
		Name: "make or buy", File: withColumn("Subcontract", "Make", "Industrial Coatings", "in-house"),
		Want: "A: 10(a=1) 20(=2) 30(c=3)",
	},
	{
		Name: "a machine several times as fast", File: withColumn("Pace", "1", "4", "0.5"),
		Opts: columns("efficiency=Pace"), Want: "A: 10(a=1) 20(b=0.5) 30(c=6)",
	},
}

func TestEveryDenialOfAStartIsReadAlike(t *testing.T) {
	for _, word := range []string{"no", "No", "nein", "FALSE"} {
		file := sheets(t, "Plan", "job|machine|time|actual start\nA|saw|4|"+word, "Machines",
			"machine|alternatives\nsaw|jet")
		doc, err := format.Read([]byte(file), format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := formattest.Sketch(doc.Problem.Spec.Instance); !strings.Contains(got, "jet=4 saw=4") {
			t.Errorf("%s: %s", word, got)
		}
	}
}
