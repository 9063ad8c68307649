package table_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format"
	"github.com/jobshop-operator/jobshop/internal/format/formattest"
)

const (
	twoSteps    = "A: 10(saw=4) 20(mill=6)"
	secondWaits = "A: 10(saw=4) 20(mill=6 actual=*0)"
	stepHead    = "order,step,machine,duration"
)

// lines joins the lines of a file.
func lines(each ...string) string { return strings.Join(each, "\n") + "\n" }

// identityCases are about which rows are one job, and which are one operation.
var identityCases = []formattest.Case{
	{Name: "a sequence that stands still", File: lines("Order,Sequence,Operation,Work center,Duration", "A,0,10,saw,4", "A,0,20,mill,6"), Want: twoSteps, Note: `"Sequence"`},
	{Name: "a position beside names", File: lines("Auftrag;Pos;Arbeitsgang;Maschine;Dauer", "A;10;Sägen;saw;4", "A;10;Fräsen;mill;6"), Want: "A: Sägen(saw=4) Fräsen(mill=6)", Note: `"Pos"`},
	{Name: "a sequence beside operation numbers", File: lines("Order,Seq,Op No,Op name,Machine,Time", "A,1,20,Mill,mill,6", "A,1,10,Cut,saw,4"), Want: "A: Cut#10(saw=4) Mill#20(mill=6)", Note: "order of their numbers"},
	{Name: "zeros alone", File: lines("Order,Sequence,Work center,Duration", "A,0,saw,4", "A,0,mill,6"), Want: "A: O1(saw=4) O2(mill=6)", Note: `"Sequence"`},
	{Name: "a position alone", File: lines("Order,Pos,Work center,Duration", "A,10,saw,4", "A,10,mill,6"), Want: "A: O1(saw=4) O2(mill=6)", Note: `"Pos"`},
	{Name: "work orders under any title", File: lines("Source,Work Order,Machine,Time", "A,Cut,saw,4", "A,Mill,mill,6", "B,Cut,saw,1"), Want: "A: Cut(saw=4) Mill(mill=6); B: Cut(saw=1)", Note: "read as the operation"},
	{Name: "steps with and without a prefix", File: lines(stepHead, "A,Op 20,mill,6", "A,10,saw,4"), Want: "A: 10(saw=4) Op 20(mill=6)", Note: "order of their numbers"},
	{Name: "ones alone", File: lines("job,seq,machine,time", "A,1,saw,4", "A,1,mill,6"), Want: "A: 1(mill=6 saw=4)"},
	{Name: "two sequences", File: lines("Order,Sequence,Operation,Work center,Duration", "A,0,10,saw,4", "A,0,20,mill,6", "A,1,30,saw,1"), Want: "A: 10(saw=4) 20(mill=6) 30#1(saw=1)"},
	{Name: "two names at one step", File: lines("order,step,operation,machine,duration", "A,1,Cut,saw,4", "A,2,Drill,drill,9", "A,2,Deburr,bench,1"),
		Want: "A: Cut#1(saw=4) Drill(drill=9) Deburr(bench=1)", Note: "share step"},
	{Name: "two descriptions at one step", File: lines(stepHead+",description", "A,1,saw,4,Trim", "A,1,bench,1,Deburr"), Err: "--column operation=description"},
	{Name: "one description at one step", File: lines(stepHead+",description", "A,1,saw,4,Trim", "A,1,bench,1,Trim", "A,2,saw,1,Cut"), Want: "A: 1(bench=1 saw=4) 2(saw=1)", Note: "description"},
	{Name: "parts with the same steps", File: lines("Auftrag,Artikel,Vorgang,Maschine,Zeit", "A,P,10,saw,4", "A,,20,mill,6", "A,Q,10,drill,1", "B,P,10,saw,2"),
		Want: "A / P: 10(saw=4) 20(mill=6); A / Q: 10(drill=1); B: 10(saw=2)", Note: "a job for each"},
	{Name: "parts without steps", File: lines("order,item,machine,time", "A,P,saw,4", "A,P,mill,6", "A,Q,drill,1"), Want: "A / P: O1(saw=4) O2(mill=6); A / Q: O1(drill=1)", Note: "a job for each"},
	{Name: "materials along one route", File: lines(stepHead+",material", "A,10,saw,4,steel", "A,20,mill,6,oil"), Want: twoSteps, Note: "one route"},
	{Name: "lots of an order", File: lines("order,lot,step,machine,time", "A,1,10,saw,4", "A,2,10,saw,5"), Want: "A / 1: 10(saw=4); A / 2: 10(saw=5)", Note: "a job for each"},
	{Name: "parts under an unknown title", File: lines(stepHead+",dwg", "A,10,saw,4,P", "A,20,mill,6,P", "A,10,drill,1,Q", "A,20,bench,1,Q"), Err: "--column part=dwg"},
	{Name: "preferences among alternatives", File: lines(stepHead+",choice", "A,10,saw,4,first", "A,10,mill,6,second", "A,20,drill,1,first"), Want: "A: 10(mill=6 saw=4) 20(drill=1)", Note: "choice"},
	{Name: "work orders by name", File: lines("Work Order,Work Center,Manufacturing Order,Expected Duration", "Cut,saw,A,4", "Mill,mill,A,6", "Cut,saw,B,1"), Want: "A: Cut(saw=4) Mill(mill=6); B: Cut(saw=1)", Note: "read as the operation"},
	{Name: "work orders by number", File: lines("Production order,Work order,Machine,Time", "A,WO1,saw,4", "A,WO2,mill,6", "B,WO3,saw,1"), Want: "A: WO1(saw=4) WO2(mill=6); B: WO3(saw=1)", Note: "read as the operation"},
	{Name: "jobs as steps of an order", File: lines("Order,Job,Seq,Machine,Time", "A,Cut,1,saw,4", "A,Mill,2,mill,6", "B,Cut,1,saw,1"), Want: "A: Cut#1(saw=4) Mill#2(mill=6); B: Cut#1(saw=1)", Note: "read as the operation"},
	{Name: "work orders of a sales order", File: lines("Sales order,Work order,Machine,Time", "S,A,saw,4", "S,B,mill,6"), Want: "A Sales order=S: O1(saw=4); B Sales order=S: O1(mill=6)"},
	{Name: "steps with letters", File: lines(stepHead, "A,20b,c,3", "A,100,d,4", "A,20a,b,2", "A,20,a,1"), Want: "A: 20(a=1) 20a(b=2) 20b(c=3) 100(d=4)", Note: "order of their numbers"},
	{Name: "steps with a prefix and a tail", File: lines("job,op,machine,time", "A,OP 30,c,3", "A,Op10-10,b,2", "A,OP10-2,a,1"), Want: "A: OP10-2(a=1) Op10-10(b=2) OP 30(c=3)", Note: "order of their numbers"},
	{Name: "steps with names", File: lines("job,op,machine,time", "A,20 Mill,mill,6", "A,10 Saw,saw,4"), Want: "A: 10 Saw(saw=4) 20 Mill(mill=6)", Note: "order of their numbers"},
	{Name: "names with numbers", File: lines("job,op,machine,time", "A,8 mm drill,a,1", "A,5 mm drill,b,2"), Want: "A: 8 mm drill(a=1) 5 mm drill(b=2)"},
	{Name: "a step without a number among others", File: lines(stepHead, "A,20,mill,6", "A,10,saw,4", "A,final,bench,1"), Err: "no order"},
	{Name: "a name that returns keeps its step", File: lines("order,step,operation,machine,time", "A,10,Mill,a,1", "A,20,Mill,a,2"), Want: "A: Mill#10(a=1) Mill (2)#20(a=2)"},
}

var totalCases = []formattest.Case{
	{Name: "subtotals", File: lines(stepHead, "A,10,saw,4", "A,20,mill,6", "Total A,,,10", "Grand total,,,10"), Want: twoSteps, Note: "lines 4, 5: a total"},
	{Name: "a total in the step's column", File: lines(stepHead, "A,10,saw,4", "A,20,mill,6", "A,Subtotal,,10", "A Ergebnis,,,10"), Want: twoSteps, Note: "a total"},
	{Name: "a total in the machine's column", File: lines(stepHead, "A,10,saw,4", "A,20,mill,6", ",,Sum:,10"), Want: twoSteps, Note: "a total"},
	{Name: "a total that counts the steps", File: lines(stepHead, "A,10,saw,4", "A,20,mill,6", "Order total,2 steps,,10", "B,10,saw,1"), Want: twoSteps + "; B: 10(saw=1)", Note: "a total"},
	{Name: "a sum without a word", File: lines(stepHead, "A,10,saw,4", "A,20,mill,6", "A,,,10", "B,10,saw,1", ",,,1", ",,,11"), Want: twoSteps + "; B: 10(saw=1)", Note: "lines 4, 6, 7"},
	{Name: "a sum above its rows", File: lines(stepHead, "A,,,10", "A,10,saw,4", "A,20,mill,6"), Want: twoSteps, Note: "line 2: a total"},
	{Name: "a time that is no sum", File: lines(stepHead, "A,10,saw,4", "A,20,mill,6", ",,,7"), Err: "the machine is missing"},
	{Name: "sums under machines", File: lines("job,op,M1,M2", "A,1,4,", "A,2,1,6", "Load,,5,6"), Want: "A: 1(M1=4) 2(M1=1 M2=6)", Note: "a total"},
	{Name: "sums under each job's machines", File: lines("job,op,M1,M2", "A,1,4,", "A,2,,6", ",,4,6", "B,1,,3", ",,,3"), Want: "A: 1(M1=4) 2(M2=6); B: 1(M2=3)", Note: "a total"},
	{Name: "sums under a sign", File: lines("job,op,M1,M2", "A,1,4,", "A,2,1,6", ",Σ,5,6"), Want: "A: 1(M1=4) 2(M1=1 M2=6)", Note: "a total"},
	{Name: "a column of sums", File: lines("job,a,b,all", "A,1,2,3", "B,2,2,4", "C,3,2,5", ",6,6,12"), Opts: route, Want: "A: a(a=1) b(b=2); B: a(a=2) b(b=2); C: a(a=3) b(b=2)", Note: "a total"},
	{Name: "an order called Total", File: lines(stepHead, "Total Ltd,10,saw,4", "Total,10,saw,4"), Want: "Total Ltd: 10(saw=4); Total: 10(saw=4)"},
	{Name: "headings and pages", File: lines("Open orders", stepHead, "Week 12", "A,10,saw,4", "Page 1 of 2", "Open orders", stepHead, "A,20,mill,6", "*** End of list ***"), Want: twoSteps, Note: "a heading or a remark"},
	{Name: "headings above each order", File: lines(stepHead, "Customer: North,,,", "A,10,saw,4", "A,20,mill,6", "2 operations,,,"), Want: twoSteps, Note: "a heading or a remark"},
}

var route = format.Options{Layout: "route"}

var layoutCases = []formattest.Case{
	{Name: "a row for each job", File: lines("Job,Machine 1,Time 1,Machine 2,Time 2", "A,saw,4,mill,6", "B,mill,3,,"), Want: "A: O1(saw=4) O2(mill=6); B: O1(mill=3)"},
	{Name: "with the step in front", File: lines("Order,Op1 Machine,Op1 Minutes,Op2 Machine,Op2 Hours,Due", "A,saw,4,mill,1,9"), Want: "A due=9: O1(saw=4) O2(mill=60)", Note: "times are in minutes"},
	{Name: "with short titles", File: lines("job,M1,M2,T1,T2", "A,2,1,4,6"), Want: "A: O1(2=4) O2(1=6)"},
	{Name: "with titles that repeat", File: lines("job,machine,time,machine,time", "A,saw,4,mill,6"), Want: "A: O1(saw=4) O2(mill=6)"},
	{Name: "with steps that name machines", File: lines("job,Step 1,Duration 1,Step 2,Duration 2", "A,saw,4,mill,6"), Want: "A: O1(saw=4) O2(mill=6)"},
	{Name: "with names and setups", File: lines("job,Operation 1,Machine 1,Setup 1,Time 1,Operation 2,Machine 2,Setup 2,Time 2", "A,Cut,saw,1,4,Face,mill,,6"), Want: "A: Cut(saw=4 setup=1) Face(mill=6)"},
	{Name: "pairs as alternatives", File: lines("job,Machine 1,Time 1,Machine 2,Time 2", "A,saw,4,mill,6"), Opts: format.Options{Layout: "alternatives"}, Want: "A: O1(mill=6 saw=4)"},
	{Name: "a step in each cell", File: lines("job,Step 1,Step 2", "A,saw: 4,mill (6)"), Want: "A: O1(saw=4) O2(mill=6)"},
	{Name: "columns in their order", File: lines("product,Weld,Assembly,Pack", "A,4,2,1", "B,0,3,1"), Opts: route, Want: "A: Weld(Weld=4) Assembly(Assembly=2) Pack(Pack=1); B: Assembly(Assembly=3) Pack(Pack=1)", Note: "read as machines"},
	{Name: "routes under an unknown title", File: lines("Style,M1,M2", "A,4,2"), Opts: route, Want: "A: M1(M1=4) M2(M2=2)"},
	{Name: "a product twice", File: lines("product,M1,M2,due", "A,4,2,5", "A,4,2,9"), Opts: route, Want: "A due=5: M1(M1=4) M2(M2=2); A (2) due=9: M1(M1=4) M2(M2=2)", Note: "orders of their own"},
	{Name: "order lines or steps", File: lines("order,M1,M2", "71-1,4,5", "71-2,6,3", "72-1,4,2"), Err: "--layout alternatives"},
	{Name: "rows counted, or steps", File: lines("seq,job,M1,M2", "1,A,4,5", "2,B,6,3"), Err: "--layout route"},
	{Name: "with ordinals", File: lines("job,1st machine,1st time,2nd machine,2nd time", "A,saw,4,mill,6"), Want: "A: O1(saw=4) O2(mill=6)"},
	{Name: "lots or steps", File: lines("job,M1,M2", "J11,4,5", "J12,6,3", "J21,4,2"), Err: "--layout route"},
	{Name: "an alternative in a column", File: lines(stepHead+",alt. machine,alt. time", "A,10,saw,4,laser,3", "A,20,mill,6,,"), Want: "A: 10(laser=3 saw=4) 20(mill=6)"},
	{Name: "an alternative without a time", File: lines(stepHead+",alternative machine", "A,10,saw,4,laser"), Want: "A: 10(laser=4 saw=4)"},
	{Name: "a second machine", File: lines(stepHead+",machine 2", "A,10,saw,4,crane"), Err: "--column 'alternative=machine 2'"},
	{Name: "a second machine by its cells", File: lines(stepHead+",also", "A,10,saw,4,mill", "A,20,mill,6,"), Err: "alternative=also"},
	{Name: "a second resource", File: lines(stepHead+",resource", "A,10,saw,4,crane"), Err: "--column needs=resource"},
	{Name: "a work centre beside the machine", File: lines(stepHead+",work center", "A,10,saw,4,W1", "A,20,mill,6,W2"), Want: twoSteps, Note: "work center"},
	{Name: "times that are no machines", File: lines("job,op,Platz,Vorbereitung,Fertigung", "A,10,saw,1,4", "A,20,mill,2,6"), Err: "no column gives the machine"},
	{Name: "hours that are no machines", File: lines("job,op,cell,FixHrs,VarHrs", "A,10,100,1,4", "A,20,200,2,6"), Err: "no column gives the machine"},
}

var machineCases = []formattest.Case{
	{Name: "numbers", File: lines(stepHead, `A,10,"1,2",4`, "A,20,2/3,6", "A,30,1 3,1"), Want: "A: 10(1=4 2=4) 20(2=6 3=6) 30(1=1 3=1)", Note: "list"},
	{Name: "names with or", File: lines(stepHead, "A,10,Saw or Band saw,4"), Want: "A: 10(Band saw=4 Saw=4)"},
	{Name: "names that return", File: lines(stepHead, `A,10,"saw, laser",4`, `A,20,"saw, jet",6`), Want: "A: 10(laser=4 saw=4) 20(jet=6 saw=6)", Note: "read as a list"},
	{Name: "a list as Python prints it", File: lines("job,machines,times", `A,"['saw', 'jet']","[4, 6]"`), Want: "A: O1(jet=6 saw=4)"},
	{Name: "a range", File: lines(stepHead, "A,10,M1-M3,4"), Want: "A: 10(M1=4 M2=4 M3=4)", Note: "read as the machines"},
	{Name: "codes with a slash", File: lines(stepHead, "A,10,CNC/01,4", "A,20,CNC/02,6"), Want: "A: 10(CNC/01=4) 20(CNC/02=6)", Note: "read as one machine"},
	{Name: "a time for each", File: lines(stepHead, "A,10,M1/M2,4/6", `A,20,"M1,M2","1,2"`), Want: "A: 10(M1=4 M2=6) 20(M1=1 M2=2)"},
	{Name: "a time for each, or a decimal", File: lines("job;machine;time", "A;M1,M2;4,5"), Err: "--decimal comma  for one"},
	{Name: "a decimal for both", File: lines("job;machine;time", "A;M1,M2;4,5", "B;M1;2,5"), Want: "A: O1(M1=4.5 M2=4.5); B: O1(M1=2.5)"},
	{Name: "too few times", File: lines("job,machines,times", `A,"M1,M2,M3","4,6"`), Err: "3 machines"},
	{Name: "outside", File: lines(stepHead, "A,10,n/a,4", "A,20,External,6"), Want: "A: 10(=4) 20(=6)", Note: "done outside"},
	{Name: "outside by a mark", File: lines(stepHead+",SubContract", "A,10,saw,4,false", "A,20,,6,true"), Want: "A: 10(saw=4) 20(=6)"},
	{Name: "outside by a flag", File: lines(stepHead, "A,10,,4", "A,20,Plater,6"), Opts: format.Options{Machines: []string{"=outside", "plater=outside"}}, Want: "A: 10(=4) 20(=6)"},
	{Name: "a placeholder", File: lines(stepHead, "A,10,TBD,4"), Err: "looks like a placeholder"},
	{Name: "a zero among names", File: lines(stepHead, "A,10,saw,4", "A,20,0,48"), Err: "--machine 0=outside"},
	{Name: "a placeholder, settled", File: lines(stepHead, "A,10,?,4"), Opts: format.Options{Machines: []string{"?=saw|jet"}}, Want: "A: 10(jet=4 saw=4)"},
	{Name: "spellings", File: lines(stepHead, "A,10,CNC 1,4", "A,20,cnc_1,6", "A,30,CNC 1-1,1", "A,40,CNC 11,1"), Want: "A: 10(CNC 1=4) 20(CNC 1=6) 30(CNC 1-1=1) 40(CNC 11=1)", Note: "same machine"},
	{Name: "spellings kept apart", File: lines(stepHead, "A,10,M 1,4", "A,20,M1,6"), Opts: format.Options{Machines: []string{"M1=M1"}}, Want: "A: 10(M 1=4) 20(M1=6)"},
	{Name: "a slip", File: lines(stepHead, "A,10,Lathe,4", "A,20,Lahte,6"), Want: "A: 10(Lathe=4) 20(Lahte=6)", Note: "--machine Lahte=Lathe"},
	{Name: "a leading zero", File: lines(stepHead, "A,10,M1,4", "A,20,M01,6"), Want: "A: 10(M1=4) 20(M01=6)", Note: "misspelling"},
	{Name: "no slips", File: lines(stepHead, "A,10,Press A,4", "A,20,Press B,6", "A,30,Mill 1,1", "A,40,Mill 12,1"), Want: "A: 10(Press A=4) 20(Press B=6) 30(Mill 1=1) 40(Mill 12=1)"},
	{Name: "two at once", File: lines(stepHead, "A,10,Hoist & Press,4", "B,10,Press,6"), Want: "A: 10(Hoist=4 needs=Press (in use)); B: 10(Press=6 needs=Press (in use))", Note: "all at once"},
	{Name: "an ampersand in a name", File: lines(stepHead, "A,10,Pick & Pack,4"), Want: "A: 10(Pick & Pack=4)"},
	{Name: "machines counted beside a work centre", File: lines("job,work center,machines,time", "A,saw,2,4", "A,mill,1,6"), Want: "A: O1(saw #1=4 saw #2=4) O2(mill=6)"},
	{Name: "a range of numbers", File: lines(stepHead, "A,10,1-2,4", "A,20,1,6", "A,30,2,1"), Want: "A: 10(1=4 2=4) 20(1=6) 30(2=1)", Note: "read as the machines"},
	{Name: "equal machines", File: lines(stepHead+",No. of machines", "A,10,saw,4,2"), Want: "A: 10(saw #1=4 saw #2=4)"},
}

var timeCases = []formattest.Case{
	{Name: "setup and run", File: lines("order,step,machine,Rüstzeit [min],Bearbeitungszeit [h]", "A,10,saw,30,2"), Want: "A: 10(saw=2 setup=0.5)", Note: "hours"},
	{Name: "setup and time per piece", File: lines("order,machine,set-up time,min/pc,qty,teardown", "A,saw,30,2,10,5"), Want: "A: O1(saw=20 setup=30 teardown=5)", Note: "has no unit"},
	{Name: "setups that differ by machine", File: lines(stepHead+",setup", "A,10,saw,4,1", "A,10,jet,4,3"), Want: "A: 10(jet=6 saw=4 setup=1)"},
	{Name: "a total that holds the setup", File: lines("order,machine,setup,time per piece,qty,total time", "A,saw,30,2,10,50"), Want: "A: O1(saw=20 setup=30)"},
	{Name: "a total that may hold the setup", File: lines("order,machine,setup,total time", "A,saw,30,50"), Err: "may be part of"},
	{Name: "a setup under an unknown title", File: lines(stepHead+",tool setup mins", "A,10,saw,4,1"), Err: "--column 'setup=tool setup mins'"},
	{Name: "a run time beside a quantity", File: lines("order,machine,run time,qty", "A,saw,2,10"), Err: "--column 'time-per-piece=run time'"},
	{Name: "a base quantity", File: lines("order,machine,run time,base qty,qty", "A,saw,5,100,40"), Want: "A: O1(saw=2)"},
	{Name: "a base in the title", File: lines("order,machine,min/100 pcs,qty", "A,saw,5,40"), Want: "A: O1(saw=2)"},
	{Name: "a rate", File: lines("order,machine,pcs/h,qty", "A,saw,20,50"), Want: "A: O1(saw=2.5)"},
	{Name: "a rate of nothing", File: lines("order,machine,pcs/h,qty", "A,saw,0,50"), Err: "never"},
	{Name: "a unit for each time", File: lines("order,machine,setup,unit,run,unit", "A,saw,1,H,30,MIN", "B,saw,6,MIN,1,STD"), Want: "A: O1(saw=30 setup=60); B: O1(saw=60 setup=6)", Note: "times are in minutes"},
	{Name: "units of time and of pieces", File: lines("order,machine,qty,UoM,duration,time unit", "A,saw,1,PC,2,Days", "B,saw,1,KG,6,Hours"), Opts: inUnit("hour"), Want: "A: O1(saw=48); B: O1(saw=6)", Note: "UoM"},
	{Name: "units under any title", File: lines(stepHead+",ZE", "A,10,saw,120,sec", "A,20,mill,1,h"), Want: "A: 10(saw=2) 20(mill=60)", Note: "minutes"},
	{Name: "units per piece", File: lines(stepHead+",unit,qty", "A,10,saw,2,min/pc,10", "A,20,mill,6,min,10"), Want: "A: 10(saw=20) 20(mill=6)"},
	{Name: "an unknown unit in a row", File: lines(stepHead+",unit", "A,10,saw,2,h", "A,20,mill,6,shifts"), Err: `"shifts" is no unit`},
	{Name: "only unknown units", File: lines(stepHead+",time unit", "A,10,saw,2,shifts"), Err: `"shifts" is no unit`},
	{Name: "a missing unit", File: lines(stepHead+",unit", "A,10,saw,2,h", "A,20,mill,6,"), Err: "the unit is missing"},
	{Name: "a unit after a slash", File: lines("job,machine,Duration/h", "A,saw,2"), Opts: inUnit("minute"), Want: "A: O1(saw=120)", Note: "minutes"},
	{Name: "two titles Unit, one for pieces", File: lines("job,machine,qty,Unit,time,Unit", "A,saw,1,PC,2,H"), Want: "A: O1(saw=2)", Note: `not used: "Unit"`},
	{Name: "units of no time", File: lines("job,Unit,machine,setup,Unit,time", "A,MIN,saw,1,H,2"), Err: "not clear of which time"},
	{Name: "French hours", File: lines("OF;Opération;Poste de charge;Durée en heures", "A;10;scie;1,5"), Opts: inUnit("minute"), Want: "A: 10(scie=90)", Note: "minutes"},
	{Name: "Italian hours", File: lines("Ordine;Fase;Macchina;Tempo (ore)", "A;10;sega;1,5"), Opts: inUnit("minute"), Want: "A: 10(sega=90)", Note: "minutes"},
	{Name: "Spanish days", File: lines("Orden;Operación;Máquina;Duración días", "A;10;sierra;1"), Opts: inUnit("hour"), Want: "A: 10(sierra=24)", Note: "hours"},
	{Name: "German hours", File: lines("Auftrag;Maschine;Dauer Std.;Rüstminuten", "A;saw;2;30"), Want: "A: O1(saw=2 setup=0.5)", Note: "hours"},
	{Name: "Chinese hours", File: lines("订单,设备,加工时间（小时）", "A,saw,2"), Opts: inUnit("minute"), Want: "A: O1(saw=120)", Note: "minutes"},
	{Name: "a standard time is not in hours", File: lines("order,machine,Std time", "A,saw,2"), Opts: inUnit("minute"), Want: "A: O1(saw=2)"},
	{Name: "a unit above the header", File: lines("All times in hours", stepHead, "A,10,saw,2"), Opts: inUnit("minute"), Want: "A: 10(saw=120)", Note: "above the header"},
	{Name: "an unknown unit in the title", File: lines("order,machine,Dauer (AW)", "A,saw,2"), Err: "'duration:hour=Dauer (AW)'"},
	{Name: "a unit by the flag", File: lines(stepHead+",setup (min)", "A,10,saw,2,30"), Opts: columns("duration:hour=duration"), Want: "A: 10(saw=2 setup=0.5)", Note: "hours"},
	{Name: "minutes and seconds", File: lines("order,machine,Zeit [Min:Sek]", "A,saw,1:30", "A,saw,1:00:30"), Want: "A: O1(saw=1.5) O2(saw=60.5)", Note: "minutes"},
	{Name: "minutes and seconds per piece", File: lines("order,machine,cycle time mm:ss,qty", "A,saw,0:45,4"), Want: "A: O1(saw=3)", Note: "minutes"},
	{Name: "minutes with a colon", File: lines("order,machine,minutes", "A,saw,90:30"), Want: "A: O1(saw=90.5)", Note: "minutes and seconds"},
	{Name: "hours and minutes", File: lines("order,machine,duration (hh:mm)", "A,saw,1:30"), Want: "A: O1(saw=90)", Note: "minutes"},
	{Name: "a wait and a move", File: lines(stepHead+",wait time,move time", "A,10,saw,4,2,1"), Want: "A: 10(saw=4 lag=3)"},
	{Name: "thousands by another column", File: lines("job,machine,qty,min/pc", `A,saw,"1,500",0.5`), Want: "A: O1(saw=750)"},
	{Name: "thousands by a price", File: lines("job\tmachine\ttime\tprice", "A\tsaw\t1.200\t9,50"), Want: "A price=9,50: O1(saw=1200)", Note: "price"},
	{Name: "thousands of pieces, or a fraction", File: lines("job\tmachine\tqty\tmin/pc", "A\tsaw\t1.500\t2"), Err: "--decimal"},
}

func inUnit(unit string) format.Options { return format.Options{Clock: v1alpha1.Clock{Unit: unit}} }

var statusCases = []formattest.Case{
	{Name: "words", File: lines(stepHead+",state", "A,5,saw,x,Finished", "A,10,saw,4,In Progress", "A,20,mill,6,not started", "B,10,saw,1,Canceled"), Want: secondWaits, Note: "line 2: done"},
	{Name: "SAP's", File: lines(stepHead+",System Status", "A,5,saw,1,CNF PRT REL", "A,10,saw,4,PCNF REL", "A,20,mill,6,REL", "A,30,saw,1,DLT REL"), Want: secondWaits, Note: "left out"},
	{Name: "marks", File: lines(stepHead+",erledigt", "A,5,saw,1,x", "A,10,saw,4,", "A,20,mill,6,"), Want: twoSteps, Note: "done"},
	{Name: "dates of completion", File: lines(stepHead+",Completed on", "A,5,saw,1,2027-03-01", "A,10,saw,4,", "A,20,mill,6,"), Want: twoSteps, Note: "done"},
	{Name: "statuses under any title", File: lines(stepHead+",Stand", "A,5,saw,1,fertig", "A,10,saw,4,offen", "A,20,mill,6,offen"), Want: twoSteps, Note: "done"},
	{Name: "active", File: lines(stepHead+",active", "A,5,saw,1,no", "A,10,saw,4,yes", "A,20,mill,6,"), Want: twoSteps, Note: "not active"},
	{Name: "on hold", File: lines(stepHead+",status", "A,10,saw,4,on hold"), Err: "--status 'open=on hold'"},
	{Name: "codes", File: lines(stepHead+",status", "A,5,saw,1,90", "A,10,saw,4,20", "A,20,mill,6,20"), Opts: format.Options{Statuses: []string{"done=90", "open=20"}}, Want: twoSteps, Note: "done"},
	{Name: "a whole order", File: lines(stepHead+",order status", "B,10,saw,1,closed", ",20,saw,1,", "A,10,saw,4,open", ",20,mill,6,"), Want: twoSteps, Note: "lines 2, 3"},
	{Name: "one of the alternatives", File: lines(stepHead+",status", "A,5,saw,1,", "A,5,jet,1,done", "A,10,jet,1,void", "A,10,saw,4,", "A,20,mill,6,"), Want: twoSteps, Note: "lines 2, 3: done"},
	{Name: "names by position stay", File: lines("order,machine,time,status", "A,saw,1,done", "A,mill,6,open"), Want: "A: O2(mill=6)", Note: "done"},
	{Name: "after a job that is done", File: lines("order,machine,time,status,after", "B,saw,1,done,", "A,mill,6,open,B"), Want: "A: O1(mill=6)", Note: "done"},
	{Name: "nothing left", File: lines(stepHead+",status", "A,10,saw,4,done"), Err: "no work is left"},
	{Name: "pieces done", File: lines("order,step,machine,min/pc,qty,qty completed", "A,5,saw,1,10,10", "A,10,saw,1,10,6", "A,20,mill,0.6,10,0"), Want: "A: 10(saw=10 actual=*6) 20(mill=6 actual=*0)", Note: "done"},
	{Name: "pieces done of a whole time", File: lines(stepHead+",qty,done", "A,10,saw,8,10,5", "A,20,mill,6,10,0"), Want: "A: 10(saw=8 actual=*5) 20(mill=6 actual=*0)"},
	{Name: "pieces left", File: lines("order,step,machine,min/pc,open qty", "A,5,saw,1,0", "A,10,saw,1,4", "A,20,mill,1,6"), Want: twoSteps, Note: "done"},
	{Name: "percent", File: lines(stepHead+",% complete", "A,5,saw,1,100", "A,10,saw,8,50", "A,20,mill,6,0"), Want: twoSteps, Note: "done"},
	{Name: "what really happened", File: lines(stepHead+",actual start,actual end,remaining", "A,10,saw,4,,,", "A,10,jet,4,0,5,", "A,20,mill,6,5,,2", "A,30,mill,6,no,,"),
		Want: "A: 10(jet=4 saw=4 actual=jet@0-5) 20(mill=6 actual=mill@5+2) 30(mill=6 actual=no)"},
}

var dateCases = []formattest.Case{
	{Name: "the order from another column", File: lines("job,machine,time (h),release,due", "A,saw,1,03/04/2027,03/25/2027"), Opts: march, Want: "A release=2027-03-04 due=2027-03-25: O1(saw=1)"},
	{Name: "the order from a column that is not read", File: lines("job,machine,time (h),created,due", "A,saw,1,25/02/2027,03/04/2027"), Opts: march, Want: "A due=2027-04-03 created=25/02/2027: O1(saw=1)", Note: "created"},
	{Name: "no year", File: lines(dueHead+"A,saw,1,15.03", "B,saw,1,2.04."), Err: "without a year"},
	{Name: "the year from the start", File: lines(dueHead+"A,saw,1,15/03", "B,saw,1,02/01", "C,saw,1,4-Apr"), Opts: format.Options{Clock: v1alpha1.Clock{Start: "2026-12-01"}},
		Want: "A due=2027-03-15: O1(saw=1); B due=2027-01-02: O1(saw=1); C due=2027-04-04: O1(saw=1)", Note: "no year"},
	{Name: "decimals are no dates", File: lines(dueHead+"A,saw,1,15.5", "B,saw,1,20.25"), Want: "A due=15.5: O1(saw=1); B due=20.25: O1(saw=1)"},
	{Name: "short numbers for dates", File: lines("job,machine,minutes,due date", "A,saw,1,270315", "B,saw,1,270402"), Err: "may be a date"},
	{Name: "weeks", File: lines("job,machine,minutes,due week", "A,saw,1,12"), Err: "week"},
	{Name: "every date at midnight", File: lines(dueHead + "A,saw,1,2027-03-04 00:00:00"), Opts: march, Want: "A due=2027-03-04: O1(saw=1)", Note: "midnight"},
	{Name: "one date at midnight", File: lines(dueHead+"A,saw,1,2027-03-04 00:00", "B,saw,1,2027-03-04 12:00"), Opts: march, Want: "A due=2027-03-04T00:00: O1(saw=1); B due=2027-03-04T12:00: O1(saw=1)"},
	{Name: "a deadline is soft", File: lines(stepHead+",deadline", "A,10,saw,4,9"), Want: "A due=9: 10(saw=4)", Note: "--column hard-deadline=deadline"},
	{Name: "a hard deadline", File: lines(stepHead+",due,hard deadline", "A,10,saw,4,5,9"), Want: "A due=5 deadline=9: 10(saw=4)"},
	{Name: "a deadline beside a due date", File: lines(stepHead+",due,deadline", "A,10,saw,4,5,9"), Err: "--column hard-deadline=deadline"},
	{Name: "a start date", File: lines(stepHead+",Basic start date", "A,10,saw,4,2027-03-01"), Err: "'release=Basic start date'"},
	{Name: "a date under an unknown title", File: lines(stepHead+",ETA", "A,10,saw,4,2027-03-01"), Err: "ignore=ETA"},
	{Name: "the old plan's end", File: lines("job,machine,minutes,due,planned end", "A,saw,4,2027-03-04,2027-03-02"), Opts: march, Want: "A due=2027-03-04: O1(saw=4)", Note: "planned end"},
	{Name: "a release for each step", File: lines(stepHead+",release", "A,10,saw,4,1", "A,20,mill,6,9", "A,30,saw,1,1"), Want: "A release=1: 10(saw=4) 20(mill=6 release=9) 30(saw=1)", Note: "that step alone"},
	{Name: "the lowest is most urgent", File: lines("job,machine,time,prio", "A,saw,1,1", "B,saw,1,3", "C,saw,1,"), Opts: format.Options{MostUrgent: "lowest"},
		Want: "A weight=3: O1(saw=1); B weight=1: O1(saw=1); C: O1(saw=1)"},
	{Name: "priorities in words", File: lines("job,machine,time,priority", "A,saw,1,High", "B,saw,1,low"), Want: "A weight=3: O1(saw=1); B weight=1: O1(saw=1)", Note: "read as weights"},
}

// exportCases have the titles of other systems, over made-up rows.
var exportCases = []formattest.Case{
	{Name: "SAP", File: lines("Order;Material;Sequence;Activity;Work center;Operation short text;Setup;Unit;Machine;Unit;Labor;Base quantity;Operation quantity;Confirmed yield;System Status",
		"7;P;0;0010;saw;Cut;0,5;H;2;MIN;2;10;100;100;CNF REL", "7;P;0;0020;mill;Face;0,5;H;3;MIN;3;10;100;40;PCNF REL"), Want: "7 Material=P: 0020(mill=30 setup=30 actual=*40)", Note: "done"},
	{Name: "SAP's fields", File: lines("AUFNR,VORNR,ARBPL,VGW01,VGE01,VGW02,VGE02", "7,0010,saw,1,H,30,MIN"), Opts: columns("setup=VGW01", "duration=VGW02"), Want: "7: 0010(saw=30 setup=60)", Note: "minutes"},
	{Name: "Odoo", File: lines("Manufacturing Order,Work Order,Work Center,Product,Quantity,Expected Duration,Real Duration,Status", "A,Cut,saw,P,5,60:00,55:00,Finished", "A,Fit,bench,P,5,30:30,00:00,Waiting for another WO"),
		Want: "A Product=P: Fit(bench=30.5 actual=*0)", Note: "done"},
	{Name: "ERPNext", File: lines("ID,Qty To Manufacture,Operation (Operations),Workstation (Operations),Time (Operations),Hour Rate (Operations),Status (Operations)", "A,5,Cut,saw,4,80,Pending", ",,Face,mill,6,90,Work in Progress"),
		Want: "A: Cut(saw=4 actual=*0) Face(mill=6)", Note: "Hour Rate"},
	{Name: "ERPNext's fields", File: lines("parent,sequence_id,operation,workstation,time_in_mins,completed_qty", "A,1,Cut,saw,4,0", "A,2,Face,mill,6,0"), Want: "A: Cut#1(saw=4) Face#2(mill=6)"},
	{Name: "Business Central", File: lines("Prod. Order No.,Operation No.,Previous Operation No.,Type,Work Center No.,Description,Setup Time,Setup Time Unit of Meas. Code,Run Time,Run Time Unit of Meas. Code,Wait Time,Input Quantity,Routing Status",
		"A,10,,Work Center,100,Cut,1,HOURS,2,MINUTES,0,10,Planned", "A,20,10,Work Center,200,Face,10,MINUTES,3,MINUTES,0,10,Planned"), Want: "A Type=Work Center: 10(100=20 setup=60) 20(200=30 setup=10)", Note: "for one piece"},
	{Name: "Epicor", File: lines("JobOper_JobNum,JobOper_OprSeq,JobOper_OpCode,JobOpDtl_ResourceGrpID,JobOper_EstSetHours,JobOper_EstProdHours,JobOper_ProdStandard,JobOper_ActProdHours,JobOper_OpComplete",
		"A,5,CUT,saw,1,1,9,1,True", "A,10,CUT,saw,0.5,2,9,0,False"), Want: "A JobOper_ProdStandard=9: 10(saw=2 setup=0.5)", Note: "done"},
	{Name: "frePPLe", File: lines("owner,priority,name,resource,duration,duration per,quantity", "A,1,Cut,saw,00:30:00,00:01:00,10"), Opts: columns("job=owner", "step=priority", "operation=name"), Want: "A: Cut#1(saw=40)", Note: "minutes"},

	{Name: "records", File: `[{"order": "A", "step": 10, "machine": "saw", "duration": 4}, {"duration": 6, "order": "A", "step": 20, "machine": "mill"}]`, Want: twoSteps},
	{Name: "a record a line", File: lines(`{"job": "A", "op": 10, "machine": "saw", "time": 4}`, `{"job": "A", "op": 20, "machine": "mill", "time": 6}`), Want: twoSteps},
	{Name: "records in records", File: `{"jobs": [{"name": "A", "due": 9, "operations": [{"name": "Cut", "machines": ["saw", "jet"], "duration": 4.125}]}], "machines": [{"id": "jet", "count": 2}]}`,
		Want: "A due=9: Cut(jet #1=4.125 jet #2=4.125 saw=4.125)"},
	{Name: "records of alternatives", File: `{"orders": [{"id": "A", "steps": [{"options": [{"machine": "saw", "time": 4}, {"machine": "jet", "time": 5}]}, {"options": [{"machine": "saw", "time": 1}]}]}]}`,
		Want: "A: 1(jet=5 saw=4) 2(saw=1)"},
	{Name: "records under jobs' names", File: `{"jobs": {"A": [{"machine": "saw", "time": 4}], "B": [{"machine": "mill", "time": 6}]}}`, Want: "A: O1(saw=4); B: O1(mill=6)"},
	{Name: "rows under columns", File: `{"columns": ["job", "step", "machine", "time"], "data": [["A", 10, "saw", 4], ["A", 20, "mill", 6]]}`, Want: twoSteps},
	{Name: "a list for each column", File: `{"job": ["A", "A"], "step": [10, 20], "machine": ["saw", "mill"], "time": [4, 6]}`, Want: twoSteps},
	{Name: "a bad record", File: `{"rows": [{"job": "A", "machine": "saw", "time": "soon"}]}`, Err: `list "rows", record 1, column "time"`},
}

var shapeCases = slices.Concat(identityCases, totalCases, layoutCases, machineCases, timeCases, statusCases, dateCases, exportCases, kindCases)

func TestShapes(t *testing.T) { formattest.CheckAll(t, shapeCases) }
