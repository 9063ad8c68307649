package table_test

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/jobshop-operator/jobshop/internal/format"
	"github.com/jobshop-operator/jobshop/internal/format/formattest"
)

// sheets writes a workbook from each sheet's name and lines.
func sheets(tb testing.TB, namesAndLines ...string) string { return book(tb, nil, namesAndLines...) }

const (
	routings = "part|step|machine|min/pc\nP|10|saw|2\nQ|10|mill|3"
	plan     = "job|step|machine|hours\nA|10|saw|4\nA|20|mill|6"
	dayShift = "days|start|end\nMon-Fri|06:00|14:00"
)

func orderCases(tb testing.TB) []formattest.Case {
	with := func(orders string) string { return sheets(tb, "Routings", routings, "Orders", orders) }
	return []formattest.Case{
		{Name: "a part twice", File: with("item|qty|due\nP|10|5\nP|5|9\nQ|1|"), Want: "P due=5: 10(saw=20); P (2) due=9: 10(saw=10); Q: 10(mill=3)", Note: "several rows"},
		{Name: "an order of two parts", File: with("order|part|qty|customer\nA|P|1|North\n|Q|2|North"),
			Want: "A / P customer=North part=P: 10(saw=2); A / Q customer=North part=Q: 10(mill=6)"},
		{Name: "a key by its values", File: with("Auftrag|Zeichnung|Menge\nA|Q|2"), Want: "A Zeichnung=Q: 10(mill=6)", Note: `no order uses: "P"`},
		{Name: "orders under an unknown title", File: with("ID|Product|Qty\nA|P|2\nB|P|3"), Want: "A Product=P: 10(saw=4); B Product=P: 10(saw=6)", Note: `"Q"`},
		{Name: "numbers with zeros", File: `{"routes": [{"material": 71, "machine": "saw", "min/pc": 2}], "demand": [{"order": "A", "material": "0071", "qty": 2}]}`, Want: "A material=71: O1(saw=4)"},
		{Name: "order numbers like part numbers", File: sheets(tb, "Routes", "part|op|machine|min/pc\n1|10|saw|2\n2|10|mill|3", "Orders", "order|part|qty\n1|2|2\n2|2|1"),
			Want: "1 part=2: 10(mill=6); 2 part=2: 10(mill=3)", Note: `no order uses: "1"`},
		{Name: "status and pieces done", File: with("order|part|qty|produced qty|status\nA|P|10|4|released\nB|Q|5|5|released\nC|Z|5|0|closed"), Want: "A part=P: 10(saw=12)", Note: "row 4: done"},
		{Name: "no quantities", File: sheets(tb, "Routings", "part|machine|time\nP|saw|2\nQ|mill|3", "Open orders", "order|part\nA|P\nB|P"), Want: "A part=P: O1(saw=2); B part=P: O1(saw=2)", Note: `"Q"`},
		{Name: "setup and run", File: sheets(tb, "Routings", "part|machine|setup|run\nP|saw|30|2", "Orders", "order|part|qty\nA|P|10"), Want: "A part=P: O1(saw=20 setup=30)", Note: "for one piece"},
		{Name: "a standard lot", File: sheets(tb, "Routings", "part|machine|lot size|min/pc\nP|saw|50|2", "Orders", "order|part|qty\nA|P|10"), Want: "A part=P: O1(saw=20)"},
		{Name: "two quantities", File: sheets(tb, "Routing", "job|machine|qty|min/pc\nA|saw|50|2", "Orders", "job|qty\nA|10"), Err: "--column 'base-quantity=Routing!qty'"},
		{Name: "two quantities, settled", File: sheets(tb, "Routing", "job|machine|qty|min/pc\nA|saw|50|2", "Orders", "job|qty\nA|10"), Opts: columns("base-quantity=Routing!qty"), Want: "A: O1(saw=0.4)"},
		{Name: "a job twice", File: sheets(tb, "Plan", "job|machine|min/pc\nA|saw|2", "Orders", "job|qty\nA|10\nA|5"), Err: `has "5" here, but "10"`},
		{Name: "a job that is not listed", File: sheets(tb, "Plan", "job|machine|time\nA|saw|2\nB|saw|1", "Orders", "job|due\nA|9"), Want: "A due=9: O1(saw=2); B: O1(saw=1)", Note: `planned all the same: "B"`},
		{Name: "more about parts", File: sheets(tb, "Parts", "part|family\nP|steel\nQ|brass", "Routings", routings, "Orders", "order|part|qty\nA|P|1"), Want: "A part=P: 10(saw=2)steel", Note: `"Q"`},
		{Name: "stock is no order", File: sheets(tb, "Stock", "part|qty\nP|99", "Routings", routings, "Orders", "part|qty\nQ|1"), Want: "Q: 10(mill=3)", Note: `sheets not used: "Stock"`},
		{Name: "orders that fit nothing", File: with("order|part|qty\nA|Z|1"), Err: "--sheet-role ignore=Orders"},

		{Name: "paired among others", File: sheets(tb, "Waiting times", "job|O1|O2\nA|9|9", "Machines", "job|O1|O2\nA|1|2", "Times (h)", "job|O1|O2\nA|4|6", "Machine costs", "job|O1|O2\nA|7|7"),
			Opts: inUnit("minute"), Want: "A: O1(M1=240) O2(M2=360)", Note: "sheets not used"},
		{Name: "paired, in doubt", File: sheets(tb, "Machines", "job|O1|O2\nA|1|2", "Times 1", "job|O1|O2\nA|4|6", "Times 2", "job|O1|O2\nA|5|6"), Err: "--sheet-role 'times=Times 1'"},
		{Name: "paired, settled", File: sheets(tb, "Machines", "job|O1|O2\nA|1|2", "Times 1", "job|O1|O2\nA|4|6", "Times 2", "job|O1|O2\nA|5|6"),
			Opts: format.Options{SheetRoles: []string{"times=Times 2"}}, Want: "A: O1(M1=5) O2(M2=6)", Note: "Times 1"},
		{Name: "paired, more machines than steps", File: sheets(tb, "Routes", "job|Step 1|Step 2\nA|Lathe 2|Assembly", "Durations", "job|Assembly|Lathe 1|Lathe 2\nA|1|2|3"), Want: "A: O1(Lathe 2=3) O2(Assembly=1)"},
		{Name: "paired, machines by number", File: sheets(tb, "Sequence", "job|O1|O2\nA|200|100", "Times", "job|100|200\nA|1|2"), Want: "A: O1(M200=2) O2(M100=1)"},
		{Name: "paired beside a matrix of jobs", File: sheets(tb, "Machines", "job|O1|O2\nA|1|2\nB|2|1", "Time", "job|O1|O2\nA|1|2\nB|3|4", "Sequence rules", "job|A|B\nA|0|1\nB|1|0", "Idle time", "job|O1|O2\nA|9|9\nB|9|9"),
			Want: "A: O1(M1=1) O2(M2=2); B: O1(M2=3) O2(M1=4)", Note: "sheets not used"},
		{Name: "paired, times of nothing", File: sheets(tb, "Sequence", "job|O1|O2\nA|1|2", "Times", "job|saw|mill\nA|1|2"), Err: "neither a step nor a machine"},
	}
}

func machineSheetCases(tb testing.TB) []formattest.Case {
	with := func(name, lines string) string { return sheets(tb, "Plan", plan, name, lines) }
	const twoSaws = "A: 10(saw #1=4 saw #2=4) 20(mill=6)"
	people := "name|kind|count|skills\nwelder|worker||weld\ncrew||3\njig|tool"
	return []formattest.Case{
		{Name: "a count", File: with("Work centres", "work centre|no. of machines\nsaw|2\nmill|1"), Want: twoSaws},
		{Name: "a capacity", File: with("Resources", "name|capacity|capacity (h/week)\nsaw|2|80"), Want: twoSaws, Note: "number of equal machines"},
		{Name: "a count on any sheet", File: with("Sheet2", "Maschine|Anzahl\nsaw|2"), Want: twoSaws},
		{Name: "a count titled machines", File: with("Work centers", "work center|machines\nsaw|2\nmill|1"), Want: twoSaws},
		{Name: "a number of anything", File: with("Machines", "machine|number of bays|available capacity\nsaw|2|40"), Want: twoSaws, Note: "not when"},
		{Name: "a capacity in pieces", File: with("Machines", "machine|capacity\nsaw|500"), Err: "looks as if it changes the plan"},
		{Name: "members", File: with("Machines", "machine|work center|efficiency\nS1|saw|100%\nS2|saw|50%"), Want: "A: 10(S1=4 S2=8) 20(mill=6)", Note: "divided"},
		{Name: "hours available", File: with("Machines", "machine|available|hours per week\nsaw|40|40"), Want: twoSteps, Note: "not when", Shop: "machines:[{name:saw},{name:mill}]"},
		{Name: "available from", File: with("Machines", "machine|available from (h)\nsaw|40"), Want: twoSteps, Shop: "{name:saw,availableFrom:40}"},
		{Name: "not available", File: with("Machines", "machine|available\nsaw|no\nmill|yes"), Err: "not available"},
		{Name: "out of order", File: with("Machines", "machine|status\nsaw|broken"), Err: "looks as if it changes the plan"},
		{Name: "a machine twice", File: with("Machines", "machine|count\nsaw|2\nsaw|3"), Err: `has "3" here, but "2"`},
		{Name: "one of several is down", File: sheets(tb, "Plan", plan, "Machines", "machine|count\nsaw|2", "Downtime", "machine|start|end\nsaw|1|2\nsaw #2|3|4"), Want: twoSaws,
			Shop: "{name:saw #1,downtime:[{start:1,end:2}]},{name:saw #2,downtime:[{start:1,end:2},{start:3,end:4}]}"},
		{Name: "an oven", File: sheets(tb, "Plan", "job|machine|time|size|max wait\nA|oven|4|2|0", "Machines", "machine|batch capacity\noven|5"), Want: "A: O1(oven=4 maxLag=0 size=2)", Shop: "batchCapacity:5"},
		{Name: "setups by machine", File: with("Setup times", "machine|setup time\nsaw|1"), Want: "A: 10(saw=4 setup=1) 20(mill=6)", Note: "no unit"},

		{Name: "needs", File: sheets(tb, "Plan", "job|machine|time|setup|needs|setter\nA|saw|4|1|Weld, 2 x crew, jig (setup)|crew", "People", people),
			Want: "A: O1(saw=4 setup=1 needs=?weld+crew*2+jig/setup+crew/setup)", Shop: "resources:[{name:welder,skills:[weld]},{name:crew,capacity:3},{name:jig,kind:tool}]"},
		{Name: "needs that differ", File: sheets(tb, "Plan", "job|step|machine|time|worker\nA|1|bay|4|welder\nA|1|bay|3|crew x2", "People", people), Want: "A: 1(bay=4+welder bay=3+crew*2)"},
		{Name: "an unknown need", File: sheets(tb, "Plan", "job|machine|time|needs\nA|saw|4|paint", "People", people), Err: `"paint" is neither a name nor a skill`},
		{Name: "operators without a sheet", File: sheets(tb, "Plan", "job|machine|time|operator\nA|saw|4|welder"), Want: "A: O1(saw=4)", Note: "--column needs=operator"},
		{Name: "a crew's shifts", File: sheets(tb, "Plan", plan, "People", people, "Shifts", "who|start|end|count\ncrew|14:00|22:00|1"), Opts: march, Want: twoSteps,
			Shop: "{name:crew,capacity:3,shifts:[{start:14:00,end:22:00,capacity:1}]}"},
	}
}

func calendarCases(tb testing.TB) []formattest.Case {
	calendar := func(name, shop, note string, namesAndLines ...string) formattest.Case {
		return formattest.Case{Name: name, File: sheets(tb, append([]string{"Plan", plan}, namesAndLines...)...), Opts: march, Want: twoSteps, Shop: shop, Note: note}
	}
	refused := func(name, err string, namesAndLines ...string) formattest.Case {
		c := calendar(name, "", "", namesAndLines...)
		c.Err = err
		return c
	}
	const week = "shifts:[{days:[Mon,Tue,Wed,Thu,Fri],start:06:00,end:14:00}]"
	const maintained = "{name:saw,downtime:[{start:2027-03-02T06:00,end:2027-03-02T10:00}]}"
	return []formattest.Case{
		calendar("a day of no hours", week, "closed day", "Shifts", dayShift+"\nSat-Sun|0|0"),
		calendar("a day marked closed", week, "", "Shifts", dayShift+"\nSat|closed\nSun"),
		calendar("a column for working", week, "", "Shifts", "day|start|end|working\nMon-Fri|06:00|14:00|yes\nSat|06:00|14:00|no"),
		calendar("a column of hours", week, "", "Shifts", "day|start|end|hours\nMon-Fri|06:00|14:00|8\nSat|06:00|06:00|0"),
		calendar("round the clock", "{days:[Mon,Tue],start:00:00,end:00:00}", "", "Shifts", "days|start|end\nMon-Tue|00:00|00:00\nWed|00:00|14:00"),
		calendar("one machine's day off", "{name:saw,shifts:[{days:[Mon,Tue,Wed,Thu],", "", "Shifts", "machine|days|start|end\n|Mon-Fri|06:00|14:00\nsaw|Fri|off"),
		calendar("marks under weekdays", "shifts:[{days:[Mon],start:06:00,end:14:00},{days:[Wed],start:06:00,end:14:00}]", "", "Shifts", "shift|from|to|Mon|Tue|Wed\nearly|06:00|14:00|x||1"),
		calendar("ranges under weekdays", "{name:saw,shifts:[{days:[Mon],start:06:00,end:12:00},{days:[Mon],start:13:00,end:17:00}]}", "", "Sheet2", "Maschine|Mo|Di|Mi|Do|Fr\nsaw|6-12, 13:00-17:00|frei|-"),
		calendar("hours under weekdays", "shifts:[{days:[Mon],start:06:00,end:14:00},{days:[Tue],start:06:00,end:07:00}]", "", "Calendar", "start|Mon|Tue|Wed\n06:00|8|1|0"),
		refused("hours without a start", "when the work starts", "Calendar", "machine|Mon|Tue\nsaw|8|8"),
		calendar("weekdays under an unknown title", week, "", "Shifts", "runs on|start|end\nMon-Fri|06:00|14:00"),
		calendar("by date", "{name:mill,shifts:[{days:[Tue],start:12:00,end:20:00}],holidays:[2027-02-28,2027-03-01,2027-03-02],overtime:[{start:2027-03-02T12:00,end:2027-03-02T20:00}]}",
			"last week repeats", "Calendar", "day|start|end\n2027-03-02|12:00|20:00"),
		calendar("a date beside the week", "{name:saw,holidays:[2027-03-02],overtime:[{start:2027-03-02T22:00,end:2027-03-03T06:00}]},{name:mill}", "replace",
			"Shifts", dayShift, "Calendar", "machine|start|end\nsaw|2027-03-02 22:00|2027-03-03 06:00"),
		calendar("closed dates", week+",holidays:[2027-03-02]", "", "Shifts", dayShift, "Calendar", "date|working\n2027-03-02|no"),
		calendar("a Saturday on top", "{name:saw,shifts:[{days:[Mon,Tue,Wed,Thu,Fri],start:06:00,end:14:00},{days:[Sat]", "as overtime", "Shifts", "machine|days|start|end\n|Mon-Fri|06:00|14:00\nsaw|Sat|06:00|12:00"),
		calendar("Saturdays alone", "{name:saw,shifts:[{days:[Sat]", "", "Shifts", "machine|days|start|end|overtime\n|Mon-Fri|06:00|14:00\nsaw|Sat|06:00|12:00|no"),
		calendar("overtime", "{name:saw,overtime:[{start:2027-03-06T06:00,end:2027-03-06T12:00}]}", "", "Shifts", dayShift, "Overtime", "machine|date|from|to\nsaw|2027-03-06|06:00|12:00"),
		calendar("downtime on a date", maintained, "", "Breakdown calendar", "machine|day|from|to\nsaw|2027-03-02|6:00|10:00"),
		calendar("downtime for some hours", maintained, "", "Maintenance", "machine|start|duration (h)\nsaw|2027-03-02 06:00|4"),
		calendar("downtime over days", "{start:2027-03-02T22:00,end:2027-03-04T06:00}", "", "Downtime", "machine|start date|start time|end date|end time\nsaw|2027-03-02|22:00|2027-03-04|06:00"),
		calendar("downtime for a day", "{start:2027-03-02T00:00,end:2027-03-03T00:00}", "", "Downtime", "machine|date\nsaw|2027-03-02"),
		calendar("downtime in a calendar", maintained, "type", "Calendar", "machine|start|end|type\nsaw|2027-03-02 06:00|2027-03-02 10:00|maintenance"),
		refused("a calendar of no kind", "--sheet-role downtime=Blocked", "Blocked", "machine|start|end\nsaw|2027-03-02 06:00|2027-03-02 10:00"),
		refused("a calendar that may be downtime", "--sheet-role", "Calendar", "machine|start|end|reason\nsaw|2027-03-02 06:00|2027-03-02 10:00|new belt"),
		refused("a calendar of something", "--sheet-role", "Audit calendar", "machine|date|start|end\nsaw|2027-03-02|06:00|10:00"),
		refused("no time or a whole day", "write closed", "Shifts", dayShift+"\nSat|06:00|06:00"),
		calendar("holidays from and to", "holidays:[2027-03-01,2027-03-02]", "", "Holidays", "From|To\n2027-03-01|2027-03-02"),
		calendar("holidays under any title", "holidays:[2027-03-01]", "", "Company holidays", "When\n2027-03-01"),
		calendar("holidays without a header", "holidays:[2027-03-01,2027-03-08]", "", "Holidays", "2027-03-01\n2027-03-08"),
		refused("holidays without dates", "a column of dates", "Holidays", "name|country\nEaster|DE"),
		calendar("an old copy", week, "old copy", "Shifts", dayShift, "Shifts (old)", "days|start|end\nSun|6:00|7:00"),
	}
}

// styled gives cells a format.
func styled(area string, style excelize.Style) func(*excelize.File) error {
	return func(f *excelize.File) error {
		id, err := f.NewStyle(&style)
		from, to, _ := strings.Cut(area, ":")
		return errors.Join(err, f.SetCellStyle("Plan", from, cmp.Or(to, from), id))
	}
}

func cellCases(tb testing.TB) []formattest.Case {
	const three = plan + "\nB|10|saw|1"
	hide := func(f *excelize.File) error { return f.SetRowVisible("Plan", 4, false) }
	fold := func(f *excelize.File) error { return errors.Join(hide(f), f.SetRowOutlineLevel("Plan", 4, 1)) }
	hideSheet := func(f *excelize.File) error { return f.SetSheetVisible("Downtime", false) }
	formulas := func(cellsAndFormulas ...string) func(*excelize.File) error {
		return func(f *excelize.File) (err error) {
			for i := 0; i < len(cellsAndFormulas); i += 2 {
				err = errors.Join(err, f.SetCellFormula("Plan", cellsAndFormulas[i], cellsAndFormulas[i+1]))
			}
			return err
		}
	}
	raw := func(properties, cell string) string {
		return rawBook(tb, properties, `<sheet><row>`+inlineCells("job", "machine", "minutes", "due")+`</row><row>`+inlineCells("A", "saw")+cell+`</row></sheet>`)
	}
	const recalculate = `<calcPr fullCalcOnLoad="1"/>`
	return []formattest.Case{
		{Name: "a hidden row", File: book(tb, hide, "Plan", three), Want: twoSteps, Note: "row 4: hidden"},
		{Name: "a hidden row, read", File: book(tb, hide, "Plan", three), Opts: format.Options{HiddenRows: "read"}, Want: twoSteps + "; B: 10(saw=1)"},
		{Name: "a hidden column", File: book(tb, func(f *excelize.File) error { return f.SetColVisible("Plan", "D", false) }, "Plan", plan), Want: twoSteps, Note: `column "hours" is hidden`},
		{Name: "a folded group", File: book(tb, fold, "Plan", three), Want: twoSteps + "; B: 10(saw=1)"},
		{Name: "a row struck out", File: book(tb, styled("A4:D4", excelize.Style{Font: &excelize.Font{Strike: true}}), "Plan", three), Want: twoSteps, Note: "row 4: struck out"},
		{Name: "a hidden sheet", File: book(tb, hideSheet, "Plan", plan, "Downtime", "machine|start|end\nsaw|1|2"), Want: twoSteps, Note: "is hidden", Shop: "[{name:saw},"},
		{Name: "a unit in the format", File: book(tb, styled("C2", excelize.Style{CustomNumFmt: new(`0.0" h"`)}), "Plan", "job|machine|time\nA|saw|1.5"), Want: "A: O1(saw=90)", Note: "minutes"},
		{Name: "a time in a Chinese format", File: book(tb, styled("C2", excelize.Style{CustomNumFmt: new(`上午/下午h"时"mm"分"`)}), "Plan", "job|machine|minutes\nA|saw|0.0625"), Want: "A: O1(saw=90)", Note: "minutes"},
		{Name: "a date in a time's format", File: book(tb, styled("D2", excelize.Style{NumFmt: 20}), "Plan", "job|machine|minutes|due\nA|saw|1|46450.25"), Opts: march, Want: "A due=2027-03-04T06:00: O1(saw=1)"},
		{Name: "minutes typed as hours", File: book(tb, styled("C2", excelize.Style{NumFmt: 20}), "Plan", "job|machine|time (mm:ss)\nA|saw|0.0625"), Want: "A: O1(saw=1.5)", Note: "minutes"},
		{Name: "a day under a format with hours", File: book(tb, styled("D2", excelize.Style{NumFmt: 22}), "Plan", "job|machine|minutes|due\nA|saw|1|46450"), Opts: march, Want: "A due=2027-03-04: O1(saw=1)", Note: "midnight"},
		{Name: "a bare number from 1904", File: raw(`<workbookPr date1904="1"/>`, `<c><v>4</v></c><c><v>44988</v></c>`), Opts: march, Want: "A due=2027-03-04: O1(saw=4)", Note: "read as dates"},
		{Name: "formulas without results", File: book(tb, formulas("D2", "VLOOKUP(C2,Norms!A:B,2,FALSE)", "D3", "ROUND(D2*1.5,0)"), "Plan", "job|step|machine|hours\nA|10|saw\nA|20|mill", "Norms", "saw|4"),
			Want: twoSteps, Note: "worked out 2 formulas"},
		{Name: "a saved result", File: raw("", `<c><f>2*2</f><v>3</v></c>`), Want: "A: O1(saw=3)"},
		{Name: "a result from before", File: raw(recalculate, `<c><f>2*2</f><v>3</v></c>`), Want: "A: O1(saw=4)", Note: "out of date"},
		{Name: "a placeholder for a result", File: raw(recalculate, `<c><f>LEN(A2)</f><v>0</v></c>`), Err: "without a saved result"},
		{Name: "a result that cannot be checked", File: raw("", `<c><f>LEN(A2)</f><v>1</v></c>`), Want: "A: O1(saw=1)"},
		{Name: "a formula on a broken one", File: raw(recalculate, `<c><f>D2+1</f><v>0</v></c><c><f>LEN(A2)</f><v>0</v></c>`), Err: "cell C2"},
		{Name: "a formula on itself", File: raw(`<calcPr iterate="1"/>`, `<c><f>C2+1</f><v>100</v></c>`), Want: "A: O1(saw=100)"},
		{Name: "a formula over everything", File: raw(recalculate, `<c><f>SUM(E1:XFD1048576)</f></c>`), Err: "cell C2"},
	}
}

var writtenSheetCases []formattest.Case

func sheetCases(tb testing.TB) []formattest.Case {
	if writtenSheetCases == nil {
		writtenSheetCases = slices.Concat(orderCases(tb), machineSheetCases(tb), calendarCases(tb), cellCases(tb),
			changeoverCases(tb), workCentreCases(tb), shiftCases(tb), materialCases(tb))
	}
	return writtenSheetCases
}

func TestSheets(t *testing.T) { formattest.CheckAll(t, sheetCases(t)) }
