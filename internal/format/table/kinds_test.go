package table_test

import (
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/format"
	"github.com/jobshop-operator/jobshop/internal/format/formattest"
)

const (
	pieceHead = "order,step,machine,min/pc,qty"
	asLabels  = "kept as labels"
)

// ruleCases have columns for the rules of a plant, under titles that are known whole.
var ruleCases = []formattest.Case{
	{Name: "a transfer batch", File: lines("Auftrag;Vorgang;Maschine;Stückzeit;Menge;Weitergabemenge", "A;10;saw;2;6;2",
		"A;20;mill;1;6;2"), Want: "A: 10(saw=12 transfer=2) 20(mill=6)"},
	{Name: "a transfer batch in French", File: lines(pieceHead+",Lot de transfert", "A,10,saw,2,6,3", "A,20,mill,1,6,"),
		Want: "A: 10(saw=12 transfer=3) 20(mill=6)"},
	{Name: "a transfer of the whole lot", File: lines(pieceHead+",Send ahead qty", "A,10,saw,2,6,6", "A,20,mill,1,6,0"),
		Want: "A: 10(saw=12) 20(mill=6)"},
	{Name: "a transfer without a quantity", File: lines(stepHead+",transfer qty", "A,10,saw,4,2", "A,20,mill,6,"),
		Err: "has no quantity"},
	{Name: "cleaning", File: lines(stepHead+",Tiempo de limpieza", "A,10,saw,4,9", "A,20,mill,6,"),
		Want: "A: 10(saw=4 teardown=9) 20(mill=6)"},
	{Name: "teardown that differs by machine", File: lines(stepHead+",teardown", "A,10,saw,4,2", "A,10,jet,4,5"),
		Want: "A: 10(jet=7 saw=4 teardown=2)"},
	{Name: "the longest wait", File: lines("OF;Étape;Machine;Durée (min);Temps d'attente max (min)", "A;10;saw;4;30",
		"A;20;mill;6;"), Want: "A: 10(saw=4 maxLag=30) 20(mill=6)"},
	{Name: "the longest wait in German", File: lines(stepHead+",Maximale Liegezeit", "A,10,saw,4,30", "A,20,mill,6,"),
		Want: "A: 10(saw=4 maxLag=30) 20(mill=6)"},
	{Name: "holds", File: lines(stepHead+",blocking,takes machine", "A,10,saw,4,yes,", "A,20,tank,6,until next end,x",
		"A,30,mill,1,no,"),
		Want: "A: 10(saw=4 holds=untilNextStart) 20(tank=6 holds=untilNextEnd takes=atPreviousStart) 30(mill=1)"},
	{Name: "time outside", File: lines("order,step,machine,hours,Fremdvergabe (Tage)", "A,10,saw,4,", "A,20,Plater,0,2",
		"A,30,,,1"), Want: "A: 10(saw=4) 20(=48) 30(=24)", Note: "takes outside"},
	{Name: "time outside under the title of a due date", File: lines("order,step,machine,hours,Délai (jours)",
		"A,10,saw,4,", "A,20,Plater,0,2"), Want: "A: 10(saw=4) 20(=48)", Note: "takes outside"},
	{Name: "an order's lead time", File: lines(stepHead+",lead time (days)", "A,10,saw,4,9", "A,20,mill,6,9"),
		Want: "A lead time (days)=9: 10(saw=4) 20(mill=6)", Note: asLabels},
	{Name: "alternatives in the plural", File: lines(stepHead+",Postes de remplacement", `A,10,saw,4,"jet; laser"`),
		Want: "A: 10(jet=4 laser=4 saw=4)"},
	{Name: "alternatives that list the main machine",
		File: lines("order,work centre,alternative machines,time", "A,M1,M1|M2,4"), Want: "A: O1(M1=4 M2=4)"},
	{Name: "alternatives in Italian", File: lines("Ordine;Poste;Macchine alternative;Durata", "A;Vasca;Tunnel;4"),
		Want: "A: O1(Tunnel=4 Vasca=4)"},
	{Name: "alternatives alone", File: lines("order,alternative work centres,time", "A,M1|M2,4"),
		Want: "A: O1(M1=4 M2=4)"},
	{Name: "the members of a work centre", File: lines("order,work centre,alternative machines,time",
		"A,Sawing,M1|M2,4"), Want: "A: O1(M1=4 M2=4)", Note: "work centre"},
	{Name: "pieces done in Spanish", File: lines(pieceHead+",Cantidad fabricada", "A,10,saw,2,6,4"),
		Want: "A: 10(saw=12 actual=*4)"},
	{Name: "pieces done beside a start", File: lines(pieceHead+",good pieces,actual start", "A,10,saw,2,6,4,0"),
		Want: "A: 10(saw=12 actual=saw@0*4)"},
	{Name: "work that waits", File: lines(stepHead+",status", "A,10,saw,4,nicht begonnen", "A,20,mill,6,freigegeben"),
		Want: "A: 10(saw=4 actual=*0) 20(mill=6)"},
	{Name: "open without an actual start", File: lines(stepHead+",status,actual start", "A,10,saw,4,open,0",
		"A,20,mill,6,open,"), Want: "A: 10(saw=4 actual=saw@0) 20(mill=6 actual=*0)"},
	{Name: "a later step is done", File: lines(stepHead+",status", "A,10,saw,4,open", "A,15,saw,1,done",
		"A,20,mill,6,open"), Want: twoSteps, Note: `job "A" has a step that is done`},
}

var linkCases = []formattest.Case{
	{Name: "earlier steps", File: lines(stepHead+",Vorgänger", "A,10,a,1,", "A,20,b,2,10", "A,30,c,3,10",
		"A,40,d,4,20;30"),
		Want: "A parallel: 10(a=1) 20(b=2 after=10) 30(c=3 after=10) 40(d=4 after=20 after=30)"},
	{Name: "later steps by name", File: lines("job,task,machine,time,Opération suivante", "A,Cut,a,1,Fit",
		"A,Cast,b,2,Fit", "A,Fit,c,3,"),
		Want: "A parallel: Cut(a=1) Cast(b=2) Fit(c=3 after=Cut after=Cast)"},
	{Name: "steps in a chain", File: lines(stepHead+",previous step", "A,10,saw,4,0", "A,20,mill,6,10"),
		Want: twoSteps},
	{Name: "a link across a cancelled step",
		File: lines(stepHead+",depends on,status", "A,10,a,1,,", "A,20,b,2,10,void", "A,30,c,3,20,", "A,40,d,4,10,"),
		Want: "A parallel: 10(a=1) 30(c=3 after=10) 40(d=4 after=10)", Note: "cancelled"},
	{Name: "steps and orders that are numbers",
		File: lines("job,step,machine,time,predecessor", "1,1,a,1,", "1,2,b,2,1", "1,3,c,3,1", "2,1,a,1,"),
		Want: "1 parallel: 1(a=1) 2(b=2 after=1) 3(c=3 after=1); 2: 1(a=1)"},
	{Name: "a step of another order", File: lines(stepHead+",after", "A,10,saw,4,", "A,20,mill,6,", "B,10,jet,1,A/10"),
		Want: twoSteps + "; B: 10(jet=1 after=A.10)"},
	{Name: "an order before a later step", File: lines(stepHead+",Vorgängerauftrag", "A,10,saw,4,", "A,20,mill,6,B",
		"B,10,jet,1,"), Want: "A: 10(saw=4) 20(mill=6 after=B); B: 10(jet=1)"},
	{Name: "an order before every step", File: lines(stepHead+",after", "A,10,saw,4,B", "A,20,mill,6,B", "B,10,jet,1,"),
		Want: "A after=B: 10(saw=4) 20(mill=6); B: 10(jet=1)"},
	{Name: "an order that is gone", File: lines(stepHead+",after", "A,10,saw,4,Z", "A,20,mill,6,"), Want: twoSteps,
		Note: `finished: "Z"`},
	{Name: "a step that is gone", File: lines(stepHead+",predecessor", "A,10,saw,4,5", "A,20,mill,6,10"),
		Want: twoSteps, Note: `finished: "5"`},
	{Name: "a slip in a step's name", File: lines("job,task,machine,time,predecessor", "A,Cut,a,1,", "A,Bend,b,1,Cutt",
		"A,Tap,c,1,Cut"), Err: `"Cutt" is no step of job "A"`},
	{Name: "an order after itself", File: lines(stepHead+",after", "A,10,saw,4,A"), Err: "not another job"},
	{Name: "a parent", File: lines("Auftrag;Übergeordneter Auftrag;Maschine;Dauer", "A;A;bench;1", "B;A;saw;2",
		"C;A;mill;3"), Want: "A after=B+C: O1(bench=1); B: O1(saw=2); C: O1(mill=3)"},
	{Name: "a parent in Spanish", File: lines("Orden;Orden padre;Máquina;Duración", "B;A;saw;2", "A;;bench;1"),
		Want: "B: O1(saw=2); A after=B: O1(bench=1)"},
	{Name: "a parent that is a sales order", File: lines(stepHead+",parent", "A,10,saw,4,S1"),
		Want: "A parent=S1: 10(saw=4)"},
	{Name: "assemblies", File: lines("Auftrag;Baugruppe;Vorgang;Maschine;Dauer", "A;1;10;saw;2", "A;0;20;bench;1"),
		Want: "A / 1: 10(saw=2); A / 0 after=A / 1: 20(bench=1)"},
	{Name: "assemblies in assemblies", File: lines("job,asm,parent asm,op,machine,time", "A,0,,10,a,1", "A,1,0,10,b,2",
		"A,2,1,10,c,3"),
		Want: "A / 0 after=A / 1: 10(a=1); A / 1 after=A / 2: 10(b=2); A / 2: 10(c=3)"},
}

// dividerCases have a column that tells apart rows which would otherwise merge.
var dividerCases = []formattest.Case{
	{Name: "positions", File: lines("Auftrag;Pos.;Vorgang Nr.;Maschine;Dauer", "A;1;10;a;1", "A;1;20;b;2",
		"A;2;10;c;3"), Want: "A / 1: 10(a=1) 20(b=2); A / 2: 10(c=3)", Note: "a job for each"},
	{Name: "lines of an order", File: lines("order,order line,step,machine,time", "A,1,10,a,1", "A,,20,b,2",
		"A,2,10,c,3"), Want: "A / 1: 10(a=1) 20(b=2); A / 2: 10(c=3)", Note: "a job for each"},
	{Name: "production lines", File: lines(stepHead+",line", "A,10,a,1,1", "A,10,b,2,2", "A,20,c,3,1"),
		Want: "A: 10(a=1 b=2) 20(c=3)", Note: asLabels},
	{Name: "routing versions", File: lines("order,Fertigungsversion,step,machine,time", "A,2,10,b,2", "A,1,10,a,1",
		"A,2,20,c,3"), Want: "A: 10(b=2 routes=2) 10 (1)(a=1 routes=1) 20(c=3 routes=2)", Note: "as routes"},
	{Name: "routes with shared steps", File: lines("order,gamme,step,machine,time", "A,,5,s,1", "A,L,10,a,1",
		"A,P,11,b,2", `A,"P,Q",15,c,3`, "A,P,16,d,4"),
		Want: "A: 5(s=1) 10(a=1 routes=L) 11(b=2 routes=P) 15(c=3 routes=P+Q) 16(d=4 routes=P)", Note: "as routes"},
	{Name: "routes named on first rows",
		File: lines("order,route,step,machine,time", "A,L,10,a,1", ",,20,b,2", ",P,10,c,3", ",,30,d,4"),
		Want: "A: 10(a=1 routes=L) 10 (P)(c=3 routes=P) 20(b=2 routes=L) 30(d=4 routes=P)", Note: "as routes"},
	{Name: "a route that is begun", File: lines("order,route,step,machine,time,status", "A,L,10,a,1,",
		"A,P,10,b,2,done", "A,P,15,c,3,", "A,,20,d,4,"), Want: "A: 15(c=3) 20(d=4)", Note: "another route"},
	{Name: "routings by number", File: lines("order,routing no.,step,machine,time", "A,1,10,a,1", "A,2,10,b,2",
		"A,2,20,c,3"), Want: "A: 10(a=1 routes=1) 10 (2)(b=2 routes=2) 20(c=3 routes=2)", Note: "as routes"},
	{Name: "the routings of parts", File: lines("order,routing,step,machine,time", "A,shaft,10,a,1", "A,flange,10,b,2"),
		Want: "A / shaft: 10(a=1); A / flange: 10(b=2)", Note: "a job for each"},
	{Name: "variants beside shared steps", File: lines("order,Variante,step,machine,time", "A,1,10,a,1", "A,2,11,b,2", "A,2,12,c,3", "A,,20,d,4"), Want: "A: 10(a=1 routes=1) 11(b=2 routes=2) 12(c=3 routes=2) 20(d=4)", Note: "as routes"},
	{Name: "branches that join", File: lines("order,branch,step,machine,time", "A,L,10,a,1", "A,L,20,b,2", "A,R,10,c,3",
		"A,,30,d,4"),
		Want: "A parallel: 10(a=1) 10 (R)(c=3) 20(b=2 after=10) 30(d=4 after=20 after=10 (R))", Note: "as branches"},
	{Name: "one route", File: lines("order,route,step,machine,time", "A,R7,10,saw,4", "A,R7,20,mill,6"),
		Want: "A route=R7: 10(saw=4) 20(mill=6)"},
	{Name: "numbered alternatives", File: lines(stepHead+",alternative", "A,10,a,1,1", "A,10,b,2,2", "A,20,c,3,1",
		"A,20,d,4,2"), Want: "A: 10(a=1 b=2) 20(c=3 d=4)", Note: "alternative"},
	{Name: "orders for one item", File: lines("Beleg;Artikel;Arbeitsgang;Maschine;Dauer", "F1;P;Cut;a;1",
		"F1;P;Fit;b;2", "F2;P;Cut;a;1", "F2;P;Fit;b;2"),
		Want: "F1 Artikel=P: Cut(a=1) Fit(b=2); F2 Artikel=P: Cut(a=1) Fit(b=2)"},
	{Name: "numbered rows", File: lines("id,item,step,machine,time", "1,A,10,saw,4", "2,A,10,jet,5", "3,A,20,mill,6"),
		Want: "A: 10(jet=5 saw=4) 20(mill=6)", Note: asLabels},
	{Name: "one work under two names", File: lines("job,step,operation,machine,time", "A,1,Fräsen,DMU,3",
		"A,1,Fräsen Ausweich,Haas,4"), Want: "A: Fräsen#1(DMU=3 Haas=4)", Note: "read as alternatives"},
	{Name: "two works on sister machines", File: lines("job,step,operation,machine,time", "A,1,Drill,M1,3", "A,1,Tap,M2,4"), Opts: columns("operation=operation"), Want: "A: Drill(M1=3) Tap(M2=4)", Note: "one after the other"},
}

// harmlessCases have columns and rows that cannot change the plan, under titles that are not known.
var harmlessCases = []formattest.Case{
	{Name: "a yield in per cent", File: lines(pieceHead+",Ausbeute %", "A,10,saw,1,4,98", "A,20,mill,1.5,4,95"),
		Want: twoSteps, Note: "no allowance"},
	{Name: "good pieces in per cent", File: lines(pieceHead+",Gutmenge %", "A,10,saw,1,4,98", "A,20,mill,1.5,4,95"),
		Want: twoSteps, Note: "no allowance"},
	{Name: "a time for each order", File: lines(stepHead+",Alter (Tage)", "A,10,saw,4,9", "A,20,mill,6,9",
		"B,10,saw,1,2"), Want: "A Alter (Tage)=9: 10(saw=4) 20(mill=6); B Alter (Tage)=2: 10(saw=1)", Note: asLabels},
	{Name: "a yield as a fraction", File: lines(pieceHead+",yield", "A,10,saw,1,4,0.98", "A,20,mill,1.5,4,0.9"),
		Want: twoSteps, Note: "no allowance"},
	{Name: "a yield above the quantity", File: lines(pieceHead+",yield", "A,10,saw,1,4,98", "A,20,mill,1.5,4,95"),
		Want: twoSteps, Note: "no allowance"},
	{Name: "money and numbers of slips", File: lines("order;step;machine;duration;Koszt;Kwit;Piec (°C)",
		"A;10;saw;4;196,75;880417;180", "A;20;mill;6;31,20;880902;20"), Want: twoSteps, Note: asLabels},
	{Name: "a date of entry", File: lines(stepHead+",Fecha de alta", "A,10,saw,4,15.02.2027"), Opts: march,
		Want: "A Fecha de alta=15.02.2027: 10(saw=4)", Note: asLabels},
	{Name: "an old plan by its cells", File: lines(stepHead+",od,do", "A,10,saw,4,100,104", "A,20,mill,6,110,116"),
		Want: twoSteps, Note: `not used: "od", "do"`},
	{Name: "an old plan's completion", File: lines(stepHead+",start,completion", "A,10,saw,4,0,4", "A,20,mill,6,4,10"),
		Want: twoSteps, Note: "completion"},
	{Name: "an old plan's dates", File: lines(stepHead+",Début,Fin", "A,10,saw,4,2027-03-01 06:00,2027-03-01 07:00",
		"A,20,mill,6,2027-03-01 07:00,2027-03-01 09:00"), Want: twoSteps, Note: "Début"},
	{Name: "a revision like an order's name", File: lines(stepHead+",index", "A,10,saw,4,B", "B,10,saw,1,B"),
		Want: "A index=B: 10(saw=4); B index=B: 10(saw=1)"},
	{Name: "statuses of no progress", File: lines(stepHead+",status", "A,10,saw,4,Go", "A,20,mill,6,Firm"),
		Want: twoSteps, Note: "--status done=Go"},
	{Name: "a template's last rows", File: lines(stepHead+",setup", "A,10,saw,4,", "A,20,mill,6,", "0,0,0,0,0",
		",30,,0:00,"), Want: twoSteps, Note: "lines 4, 5: nothing but zeros"},
	{Name: "zeros that are names", File: lines("job,step,machine,time", "1,0,1,4", "0,0,0,0"),
		Want: "1: 0(1=4); 0: 0(0=0)"},
}

var looseLayoutCases = []formattest.Case{
	{Name: "no header at all", File: lines("A,10,saw,4", "A,20,mill,6"),
		Opts: columns("job=A", "step=B", "machine=C", "duration=D"), Want: twoSteps},
	{Name: "letters under a header", File: lines("w,x,y,z", "A,10,saw,4", "A,20,mill,6"),
		Opts: columns("job=A", "step=B", "machine=C", "duration=D"), Want: twoSteps},
	{Name: "the header that the flags name", File: lines("Times", ",Line 1,Line 2,,Stock,,", "A,4,x,,Part,Tool,Bin",
		"B,,6,,p,t,b"), Opts: columns("job=A", "machine=Line 1", "machine=Line 2"),
		Want: "A: O1(Line 1=4); B: O1(Line 2=6)", Note: "above the header"},
	{Name: "numbers before names", File: lines("job,task,machine,time", "A,AFO 20: Bohren,b,2", "A,AFO 10: Sägen,a,1"),
		Want: "A: AFO 10: Sägen(a=1) AFO 20: Bohren(b=2)", Note: "order of their numbers"},
	{Name: "numbers after names", File: lines("job,task,machine,time", "A,Drill (20),b,2", "A,Saw (10),a,1"),
		Want: "A: Saw (10)(a=1) Drill (20)(b=2)", Note: "order of their numbers"},
	{Name: "sizes after names", File: lines("job,task,machine,time", "A,Grind 120,b,2", "A,Drill 10,a,1"),
		Want: "A: Grind 120(b=2) Drill 10(a=1)"},
	{Name: "the data of products", File: lines("Auftrag;Länge;Nester;Menge", "A;25;4;9", "B;16;2;7"),
		Err: "no column gives a machine or a time"},
	{Name: "records of other things", File: `[{"colour": "red"}, {"colour": "blue"}]`, Err: "no layout that is known"},
	{Name: "a choice without a use", File: lines("job,machine,time,x", "A,saw,4,7"), Opts: columns("skills=x"),
		Err: `"x" cannot be read as the skills`},
	{Name: "a layout without a use", File: lines(stepHead, "A,10,saw,4", "A,20,mill,6"), Opts: route, Want: twoSteps,
		Note: "--layout was not used"},
	{Name: "bytes against the mark", File: "\ufeffjob,machine,time\nA,Säge,1\nB,S\xe4ge,2\n",
		Want: "A: O1(Säge=1); B: O1(Säge=2)", Note: "Windows-1252"},
	{Name: "bytes against the flag", File: "job,machine,time\nA,S\xe4ge,2\n", Opts: format.Options{Encoding: "utf8"},
		Err: "line 2: the text is not in the encoding"},
	{Name: "a code page of DOS", File: "job,machine,time\nA,S\x84ge,2\n", Opts: format.Options{Encoding: "cp437"},
		Want: "A: O1(Säge=2)"},
	{Name: "a code page by its number", File: "job,machine,time\nA,\x9cdrut,2\n", Opts: format.Options{Encoding: "852"},
		Want: "A: O1(ťdrut=2)"},
}

var kindCases = slices.Concat(ruleCases, linkCases, dividerCases, harmlessCases, looseLayoutCases, lookalikeCases)

func TestLabelsAndQuantityReachTheShop(t *testing.T) {
	doc := formattest.Case{
		File: lines(pieceHead+",customer,text,slip", "A,10,saw,1,4,North,Cut to length,88001",
			"A,20,mill,1.5,4,North,Face,88002"),
		Want: "A customer=North: 10(saw=4) 20(mill=6)", Note: `"text", "slip"`,
	}.Check(t)
	job := doc.Problem.Spec.Instance.Jobs[0]
	if labels := job.Operations[1].Labels; *job.Quantity != 4 || len(labels) != 2 || labels["text"] != "Face" ||
		labels["slip"] != "88002" {
		t.Errorf("quantity = %v, labels = %v", *job.Quantity, labels)
	}
}

func TestHandoversAreForSkills(t *testing.T) {
	formattest.Case{
		File: sheets(t, "Plan", "job|machine|time|needs|handover\nA|bay|4|weld, jig|yes\nB|bay|4|weld, jig|", "People",
			"name|kind|skills\nwelder||weld\njig|tool"),
		Want: "A: O1(bay=4 needs=?weld~+jig); B: O1(bay=4 needs=?weld+jig)",
	}.Check(t)
}

func TestASheetOfOrdersHasParentsAndTransfers(t *testing.T) {
	formattest.Case{
		File: sheets(t, "Routings", "part|step|machine|min/pc\nP|10|saw|2\nP|20|mill|1\nQ|10|bench|3",
			"Orders", "order|part|qty|transfer batch|parent order\nA|P|10|5|B\nB|Q|1"),
		Want: "A part=P: 10(saw=20 transfer=5) 20(mill=10); B after=A part=Q: 10(bench=3)",
	}.Check(t)
}
