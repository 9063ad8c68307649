//nolint:misspell // The sheets are in several languages.
package table_test

import (
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/jobshop-operator/jobshop/internal/format"
	"github.com/jobshop-operator/jobshop/internal/format/formattest"
)

// beside makes cases of further sheets beside one of operations. A shop that begins with ! is a part of the error.
func beside(tb testing.TB, operations, jobs string, opts format.Options) func(name, shop, note string, namesAndLines ...string) formattest.Case {
	return func(name, shop, note string, namesAndLines ...string) formattest.Case {
		c := formattest.Case{Name: name, File: sheets(tb, append([]string{"Plan", operations}, namesAndLines...)...),
			Opts: opts, Want: jobs, Shop: shop, Note: note}
		if err, refused := strings.CutPrefix(shop, "!"); refused {
			c.Err = err
		}
		return c
	}
}

func changeoverCases(tb testing.TB) []formattest.Case {
	with := beside(tb, "job|machine|minutes|family\nA|vat|4|red\nB|vat|5|white\nB|pump|1|white",
		"A: O1(vat=4)red; B: O1(vat=5)white O2(pump=1)white", format.Options{})
	const forbidden, back = "{from:red,to:white,duration:0,forbidden:true}", "{from:white,to:red,duration:9}"
	byPart := beside(tb, "job|part|machine|minutes\nA|red|vat|4\nB|white|vat|5",
		"A part=red: O1(vat=4)red; B part=white: O1(vat=5)white", format.Options{})
	return []formattest.Case{
		with("a cross", "setups:["+forbidden+","+back+"]", "", "Rüstmatrix", "von/nach|red|white\nred|x|X\nwhite|9|x"),
		with("a word in a matrix", "setups:["+forbidden+","+back+"]", "", "Changeovers",
			"|red|white\nred||forbidden\nwhite|9|"),
		with("a word in a list", forbidden, "", "Changeovers", "from|to|time\nred|white|interdit"),
		with("a column of permission", forbidden, "", "Changeovers", "from|to|time|allowed\nred|white||no"),
		with("a mark of no known meaning", forbidden, `"k.A." is not a time`, "Changeovers",
			"|red|white\nred|0|k.A.\nwhite|9|0"),
		with("a dash beside zeros", forbidden, "is not a time", "Changeovers", "|red|white\nred|0|-\nwhite|9|0"),
		with("dashes for zeros", "setups:["+back+"]", "", "Changeovers", "|red|white\nred|-|-\nwhite|9|-"),
		with("classes of cleaning", `!"dry" is not a time`, "", "Changeovers", "|red|white\nred|0|wet\nwhite|dry|0"),
		with("wildcards", "[{from:red,duration:9},{to:red,duration:9},{duration:18}]", "", "Setups",
			"machine|from|to|time\n|red|*|9\n|alle|red|9\n|*|all others|18"),
		with("wildcards in a matrix", "{from:red,duration:7},"+back+",{to:red,duration:3}", "", "Setups",
			"|red|white|*\nred||5|7\nwhite|9\n*|3"),
		with("the later family in rows", "setups:["+back+"]", "", "Setups", "to / from|red|white\nred||9\nwhite|-"),
		with("a matrix under any name", back, "read as the changeovers", "Nettoyage",
			"Produit|red|white\nred|0|5\nwhite|9|0"),
		with("a list under any titles", back, "changes from", "Spoelen", "Van|Naar|Duur\nred|white|5\nwhite|red|9"),
		with("a machine in the name", back+"]},{name:pump}", "alone", "Changeovers vat", "from|to|time\nwhite|red|9"),
		with("machines in a matrix", "{name:vat},{name:pump,setups:[{from:red,to:white,duration:5}", "", "Setups",
			"Linie|von|red|white\npump|red||5\npump|white|9"),
		with("times between machines", "machines:[{name:vat},{name:pump}]", "between machines", "Wege",
			"|vat|pump\nvat|0|5\npump|5|0"),
		with("needs by their cells", "changeoverNeeds:[{skill:cip}]", "", "Personal", "name|skills\ncleaner|cip",
			"Setups", "from|to|time|durch\nwhite|red|9|cip"),
		with("needs that differ", "changeoverNeeds:[{resource:skid},{resource:hose}]", "differ", "Tools",
			"name\nskid\nhose", "Setups", "from|to|time|needs\nwhite|red|9|skid\nred|white|9|hose"),
		with("a machine's needs", "changeoverNeeds:[{resource:skid}]},{name:pump}", "", "Tools", "name\nskid",
			"Machines", "machine|changeover needs\nvat|skid"),
		with("a family that is not listed", "", `save a changeover: "white"`, "Setups", "|red|rosé\nred|0|5\nrosé|9|0"),
		{Name: "a step without a family", File: sheets(tb, "Plan",
			"job|machine|time|family\nA|vat|1|red\nB|vat|1|white\nC|vat|1", "Setups", "from|to|time\nred|white|5"),
			Want: "A: O1(vat=1)red; B: O1(vat=1)white; C: O1(vat=1)", Note: `save a changeover: "C"`},
		byPart("parts as families", back, "read as the family", "Changeovers", "|red|white\nred|0|5\nwhite|9|0"),
		byPart("times for pairs of parts", back, "read as the family", "Spülzeiten", "|red|white\nred|0|5\nwhite|9|0"),
		with("blanks for every other", "[{from:red,duration:9},{to:red,duration:3}]", "every other", "Setups",
			"from|to|time\nred||9\n|red|3"),
		with("a blank that may repeat", "!* stands for", "", "Setups", "from|to|time\nred|white|9\n|red|3"),
		byPart("pairs of parts", "!--sheet-role setups=Sheet2", "", "Sheet2", "|red|white\nred|0|5\nwhite|9|0"),
	}
}

func workCentreCases(tb testing.TB) []formattest.Case {
	with := func(lines string) string { return sheets(tb, "Plan", plan, "Work centers", lines) }
	percent := func(f *excelize.File) error {
		id, _ := f.NewStyle(&excelize.Style{NumFmt: 9})
		return f.SetCellStyle("Machines", "B2", "B2", id)
	}
	return []formattest.Case{
		{Name: "setup and teardown", File: with("Arbeitsplatz|Rüstzeit (min)|Abrüstzeit (min)\nsaw|30|15"),
			Want: "A: 10(saw=4 setup=0.5 teardown=0.25) 20(mill=6)", Note: "hours"},
		{Name: "an operation's own setup", File: sheets(tb, "Plan", "job|machine|hours|setup (h)\nA|saw|4|2\nA|saw|1",
			"Machines", "machine|setup (h)\nsaw|1"),
			Want: "A: O1(saw=4 setup=2) O2(saw=1 setup=1)", Note: "none of their own"},
		{Name: "alternatives", File: with("Work center|Alternative workcenters|Efficiency|Setup (h)\nsaw|jet, " +
			"mill|100|1\njet|laser|50|1\nmill||100|2"),
			Want: "A: 10(jet=8 mill=5 saw=4 setup=1) 20(mill=6 setup=2)", Note: "divided"},
		{Name: "machines under another title", File: with("Work center|Uitwijk\nsaw|jet\njet"),
			Err: "alternative=Work centers!Uitwijk"},
		{Name: "a time under another title", File: with("Work center|Naloop (min)\nsaw|5"),
			Err: "teardown=Work centers!Naloop"},
		{Name: "a share in its format", File: book(tb, percent, "Plan", plan, "Machines",
			"machine|efficiency\nsaw|4\nmill|0.5"), Want: "A: 10(saw=1) 20(mill=12)", Note: "divided"},
		{Name: "the year first", File: lines("job,machine,hours,due", "A,saw,1,27.03.05", "B,saw,1,27.03.19"),
			Want: "A due=2027-03-05: O1(saw=1); B due=2027-03-19: O1(saw=1)", Note: "year first"},
		{Name: "the year last", File: lines("job,machine,hours,due", "A,saw,1,26.03.27", "B,saw,1,28.03.27"),
			Opts: march, Want: "A due=2027-03-26: O1(saw=1); B due=2027-03-28: O1(saw=1)"},
	}
}

func shiftCases(tb testing.TB) []formattest.Case {
	with := beside(tb, plan, twoSteps, march)
	given := func(c formattest.Case, columns, statuses []string) formattest.Case {
		c.Opts.Columns, c.Opts.Statuses = columns, statuses
		return c
	}
	const (
		lunch      = "{name:saw,weeklyDowntime:[{days:[Mon],start:12:00,end:12:30}]}"
		patterns   = "Modell|days|start|end\nearly|Mon-Tue|06:00|14:00\nlate|Mon-Tue|14:00|22:00"
		early      = "{days:[Mon,Tue],start:06:00,end:14:00"
		late       = "{days:[Mon,Tue],start:14:00,end:22:00"
		thisWeek   = ",weeks:{every:2,including:2027-03-01}}"
		nextWeek   = ",weeks:{every:2,including:2027-03-08}}"
		twoWeeks   = "Woche|days|start|end\nA|Mon-Tue|06:00|14:00\nB|Mon-Tue|14:00|22:00"
		finnish    = "day|Jakso|start|end\nMon|Aamu|8:00|12:00\nMon|Tauko|12:00|12:30\nMon|Ilta|12:30|16:00"
		oneFitter  = "name\nfitter"
		firstWeek  = "First week|2027-02-24"
		fridayNoon = "{name:saw,weeklyDowntime:[{days:[Fri],start:12:00,end:14:00"
	)
	return []formattest.Case{
		with("morning and afternoon", "[{days:[Mon],start:08:00,end:12:00},{days:[Mon],start:13:00,end:17:00},"+
			"{days:[Fri],start:08:00,end:13:00}]", "", "Horaires",
			"Jour|Début matin|Fin matin|Début après-midi|Fin "+
				"après-midi\nLundi|8:00|12:00|13:00|17:00\nVendredi|8:00|13:00"),
		with("numbered starts", "end:12:00},{days:[Mon],start:13:00", "", "Shifts",
			"day|Start 1|End 1|Start 2|End 2\nMon|8:00|12:00|13:00|17:00"),
		with("days by their Spanish initials", "days:[Mon,Tue,Wed,Thu,Fri]", "", "Turnos",
			"Días|Inicio|Fin\nL-V|7:00|15:00"),
		with("daily between two dates",
			"downtime:[{start:2027-03-01T12:00,end:2027-03-01T13:00},{start:2027-03-02T12:00,end:2027-03-02T13:00}]",
			"",
			"Downtime", "machine|date|start|end|repeat\nsaw|2027-03-01 to 2027-03-02|12:00|13:00|daily"),
		with("weekly between two dates",
			"downtime:[{start:2027-03-02T12:00,end:2027-03-02T13:00},{start:2027-03-09T12:00,end:2027-03-09T13:00}]",
			"",
			"Downtime", "machine|date|start|end|repeat\nsaw|2027-03-02 to 2027-03-15|12:00|13:00|weekly"),
		with("two days of every week", "weeklyDowntime:[{days:[Sat,Sun],", "",
			"Downtime", "machine|date|repeat\nsaw|2027-03-06 to 2027-03-07|weekly"),
		with("a break's row", lunch, "", "Schichten",
			"Tag|Abschnitt|von|bis\nMo|Vormittag|8:00|12:00\nMo|Mittagspause|12:00|12:30\nMo|Nachmittag|12:30|16:00"),
		with("a range of days in words", "days:[Mon,Tue]", "", "Turnos", "Días|Inicio|Fin\nlunes a martes|7:00|15:00"),
		with("a break among the shifts' names", lunch, "", "Shifts",
			"shift|day|start|end\nday|Mon|8:00|16:00\nlunch|Mon|12:00|12:30"),
		with("a row that is not worked", lunch, "", "Shifts",
			"day|start|end|working\nMon|8:00|16:00|yes\nMon|12:00|12:30|no"),
		with("ordinals that may be weeks", "!week=Shifts!Rhythmus", "", "Shifts",
			"Rhythmus|day|start|end\n1|Mon|6:00|14:00\n2|Mon|14:00|22:00"),
		with("a short row", "!--status cancelled=Tauko", "", "Shifts", finnish),
		given(with("a short row, settled", lunch, "", "Shifts", finnish), nil, []string{"cancelled=Tauko"}),
		with("a sheet of breaks", lunch, "", "Shifts", dayShift, "Breaks", "day|from|to\nMon|12:00|12:30"),
		with("a break's start and end", "end:06:00,breaks:[{start:02:00,end:02:30}]", "", "Shifts",
			"von|bis|Pausenbeginn|Pausenende\n22:00|06:00|02:00|02:30"),
		with("breaks as ranges", "breaks:[{start:09:00,end:09:15},{start:12:00,end:12:30}]", "", "Shifts",
			"start|end|breaks\n6:00|14:00|9:00-9:15, 12:00-12:30"),
		with("a break's length", "breaks:[{start:09:45,end:10:15}]", "middle", "Shifts",
			"start|end|Pause\n6:00|14:00|30"),
		with("a break outside its shift", "!does not lie within", "", "Shifts",
			"start|end|break\n6:00|14:00|15:00-15:30"),

		with("patterns", "{name:saw,shifts:["+early+"}]},{name:mill,shifts:["+early+"},"+late+"}]}", "", "Shifts",
			patterns, "Machines", "machine|Zeiten\nsaw|early\nmill|early, late"),
		with("a pattern for some", "{name:mill,shifts:["+early+"},"+late+"}]}],resources:[{name:fitter,shifts:["+late,
			"all of them", "Shifts", patterns, "People", "name|shift\nfitter|late"),
		with("an unknown pattern", `!hours of "night"`, "", "Shifts", patterns, "Machines",
			"machine|shift\nsaw|early\nmill|night"),
		with("a pattern's holiday", "holidays:[2027-03-02]},{name:mill,shifts:["+late+"}]}", "", "Shifts", patterns,
			"Machines", "machine|calendar\nsaw|early\nmill|late", "Holidays", "calendar|date\nearly|2027-03-02"),
		with("a roster by weekday", "{name:fitter,shifts:[{days:[Mon],start:06:00,end:14:00},{days:[Tue],start:14:00,end:22:00}]", "all of them",
			"Shifts", patterns, "People", oneFitter, "Roster", "who|Mon|Tue|Wed\nfitter|early|late|off"),
		with("a roster by week", "{name:fitter,shifts:["+early+thisWeek+","+late+nextWeek, "all of them", "Shifts",
			patterns, "People", oneFitter, "Roster", "person|week|shift\nfitter|odd|early\nfitter|even|late"),
		with("a column for each week", "{name:fitter,shifts:["+early+",weeks:{every:2,including:2027-02-22}},"+late+thisWeek, "all of them",
			"Shifts", patterns, "People", "name|Week A|Week B\nfitter|early|late", "Settings", firstWeek),

		with("weeks that alternate", "!week-from-next=Shifts!Woche", "", "Shifts", twoWeeks),
		given(with("weeks, from this", early+thisWeek+","+late+nextWeek, "", "Shifts", twoWeeks),
			[]string{"week=Woche"}, nil),
		given(with("weeks, from the next", early+nextWeek+","+late+thisWeek, "", "Shifts", twoWeeks),
			[]string{"week-from-next=Woche"}, nil),
		with("even weeks by their cells", "{days:[Sat],start:06:00,end:12:00"+nextWeek, "", "Shifts",
			"jours|début|fin|parité\nlun-ven|6:00|14:00\nsam|6:00|12:00|paire"),
		with("weeks of the year", "!write their dates", "", "Shifts", "week|start|end\n9|6:00|14:00\n10|14:00|22:00"),

		with("downtime every week", fridayNoon+"}]},{name:mill}", "", "Maintenance",
			"machine|day|from|to\nsaw|Fri|12:00|14:00"),
		with("downtime that repeats", fridayNoon+nextWeek, "", "Maintenance",
			"machine|start|end|repeat\nsaw|2027-03-12 12:00|2027-03-12 14:00|every 2 weeks"),
		with("downtime every month", "downtime:[{start:2027-03-12T12:00", "only on its date", "Maintenance",
			"machine|date|from|to|repeat\nsaw|2027-03-12|12:00|14:00|monthly"),
		with("downtime with a count of days", "downtime:[{start:2027-03-02,", "ends as that day begins", "Downtime",
			"machine|start|end|days\nsaw|2027-03-02|2027-03-04|2"),
		with("week numbers beside dates", "holidays:[2027-03-02]", "", "Shifts", dayShift, "Calendar",
			"week|date|working\n9|2027-03-02|no"),
		with("names that nothing refers to",
			"shifts:[{days:[Mon],start:06:00,end:14:00},{days:[Tue],start:14:00,end:22:00},{days:[Wed]", "",
			"Shifts and breaks", "shift|day|start|end\nearly|Mon|6:00|14:00\nlate|Tue|14:00|22:00\nearly|Wed|6:00|14:00"),
		with("weekdays on the sheet of people", "{name:fitter,shifts:[{days:[Mon],start:06:00,end:14:00},{days:[Tue],start:14:00,end:22:00}]", "all of them",
			"Shifts", patterns, "Staff roster", "name|Mon|Tue\nfitter|early|late"),
		with("short hours of no kind", "!downtime=Cleaning", "", "Cleaning",
			"machine|day|from|to\nsaw|Fri|12:00|14:00"),
		with("dated hours that adjoin", "{name:saw,overtime:[{start:2027-03-02T14:00,end:2027-03-02T16:00}]}",
			"were added", "Shifts", "days|date|start|end\nMon-Fri||6:00|14:00\n|2027-03-02|14:00|16:00"),
	}
}

func materialCases(tb testing.TB) []formattest.Case {
	const pumps = "order|part|qty|step|machine|min/pc\nA|pump|4|10|saw|1\nA|pump|4|20|line|1"
	const takes = "A part=pump: 10(saw=4 consumes=seal*8) 20(line=4)"
	const bill = "part|component|quantity\npump|seal|2"
	with := beside(tb, pumps, takes, march)
	return []formattest.Case{
		with("stock and a lead time", "materials:[{name:seal,stock:7,leadTime:2880}]", "in days", "BOM", bill, "Stock",
			"item|on hand|lead time\nseal|3|2\nSeal|4\nnut|9"),
		with("in German", "materials:[{name:seal,stock:3,receipts:[{at:2027-03-02,amount:6}]}]", "", "Stückliste",
			"Material|Komponente|Menge\npump|seal|2",
			"Lager", "Material|Bestand\nseal|3", "Bestellungen",
			"Material|Menge|geliefert|Liefertermin\nseal|10|4|2027-03-02\nseal|5|5|2027-02-02"),
		with("under other titles", "materials:[{name:seal,stock:3}]", "", "Opbouw",
			"Eindproduct|Onderdeel|Aantal\npump|seal|2", "Inventory", "Nummer|Voorraad\nseal|3"),
		with("in Spanish", "materials:[{name:seal,stock:3,leadTime:1440}]", "", "Estructura",
			"Producto|Componente|Cantidad por unidad\npump|seal|2",
			"Hoja3", "Artículo|Disponible|Plazo de entrega (días)\nseal|3|1"),
		{Name: "items by number", Want: "A Item No.=10: O1(saw=4 consumes=77*8)",
			Shop: "{name:77,stock:3,leadTime:10080}", Note: "minutes",
			File: sheets(tb, "Plan", "order|Item No.|qty|machine|min/pc\nA|10|4|saw|1", "BOM",
				"BOM No.|No.|Quantity per\n10|77|2", "Items", "No.|Inventory|Lead time\n0077|3|1W")},
		with("deliveries by their status", "receipts:[{at:2027-03-03,amount:8}]", "row 2: done", "BOM", bill, "Sheet3",
			"item|qty|date|status\nseal|5|2027-03-02|received\nseal|8|2027-03-03|shipped"),
		with("purchases of other things", "{name:seal,stock:9}", `not used: "Purchase orders"`, "BOM", bill, "Stock",
			"item|qty\nseal|9", "Purchase orders", "item|qty|due\nnut|5|2027-03-04"),
		with("a stock beside each delivery", "{name:seal,stock:3,", "counted once", "BOM", bill,
			"Stock", "item|on hand|on order|delivery date\nseal|3|5|2027-03-02\nseal|3|6|2027-03-04"),
		with("stock that is held back", "{name:seal,stock:9}", "held back", "BOM", bill,
			"Stock", "item|status|on hand\nseal|unblocked|9\nseal|blocked|90"),
		with("versions of a bill", "!several values for one bill", "", "BOM",
			"part|version|component|qty\npump|1|seal|2\npump|2|seal|3", "Stock", "item|qty\nseal|9"),
		with("a bill that is not active", "{name:seal,stock:9}", "not active", "BOM",
			"part|version|component|qty|active\npump|1|seal|2|yes\npump|2|seal|3|no", "Stock", "item|qty\nseal|9"),
		{Name: "an order that names its route", Note: "as routes", Want: "A part=pump: 20 (2)(jet=4 consumes=seal*8)",
			File: sheets(tb, "Routings",
				"part|route|step|machine|min/pc\npump|1|10|saw|1\npump|1|20|mill|1\npump|2|20|jet|1",
				"Orders", "order|part|route|qty\nA|pump|2|4", "BOM", bill, "Stock", "item|qty\nseal|9")},
		{Name: "the weight of an item", Note: "labels", Want: "A part=pump weight=12: O1(saw=4)",
			File: sheets(tb, "Routings", "part|machine|min/pc\npump|saw|1", "Orders", "order|part|qty\nA|pump|4",
				"Items", "part|weight\npump|12")},
		with("a delivery of nothing", "!has no quantity", "", "BOM", bill, "Receipts",
			"item|qty|date\nseal||2027-03-04"),
		with("numbers for components", "!--sheet-role stock=Voorraad", "", "BOM", bill, "Voorraad",
			"Nummer|Aantal\nseal|3"),
		with("a component without stock", "materials:[{name:seal,stock:9}]", `taken to be there: "glue"`, "BOM",
			bill+"\npump|glue|1", "Stock", "item|qty\nseal|9"),
		with("under plain titles", "{name:seal,stock:9,receipts:[{at:2027-03-04,amount:5}]}", "as the stock",
			"Parts list", "assembly|part|qty\npump|seal|2",
			"Sheet3", "part|qty\nseal|9", "Open POs", "PO|part|qty|due\n1|seal|5|2027-03-04"),
		{Name: "orders are no bill", Want: "A item=pump: O1(saw=4)", Note: `sheets not used: "Stock"`,
			File: sheets(tb, "Plan", "order|machine|min/pc\nA|saw|1", "Sheet2", "order|item|qty\nA|pump|4", "Stock",
				"item|on hand\npump|1")},
		with("an order's whole need", "{name:seal,stock:9}", "", "Components", "order|material|quantity\nA|seal|8",
			"Stock", "item|qty\nseal|9"),
		{Name: "at a step, for a base quantity", File: sheets(tb, "Plan", pumps, "BOM",
			"part|component|qty|base qty|operation\npump|seal|50|100|20", "Stock", "item|qty\nseal|9"),
			Want: "A part=pump: 10(saw=4) 20(line=4 consumes=seal*2)"},
		{Name: "lead times without stock", File: sheets(tb, "Plan", pumps, "BOM", bill, "Suppliers",
			"item|lead time\nseal|9"), Want: "A part=pump: 10(saw=4) 20(line=4)", Note: "taken to be there"},
		{Name: "a bill without stock", File: sheets(tb, "Plan", pumps, "BOM", bill),
			Want: "A part=pump: 10(saw=4) 20(line=4)", Note: "no sheet lists the stock"},
		{Name: "a component that an order makes", Shop: "materials:[{name:seal}]",
			File: sheets(tb, "Routings", "part|machine|min/pc\npump|line|1\nseal|press|1", "Orders",
				"order|part|qty\nA|pump|4\nB|seal|8", "BOM", bill),
			Want: "A part=pump: O1(line=4 consumes=seal*8); B part=seal: O1(press=8 produces=seal*8)"},
		{Name: "orders are no receipts", Shop: "materials:[{name:seal},{name:rubber,stock:9}]", Note: "text",
			File: sheets(tb, "Routings", "part|machine|min/pc\npump|line|1\nseal|press|1", "Sheet2",
				"order|part|text|qty|due\nA|pump|Big|4|2027-03-02\nB|seal|Round|8|2027-03-02",
				"BOM", "part|component|text|qty\npump|seal|Round|2\nseal|rubber|Raw|1", "Stock", "item|qty\nrubber|9"),
			Opts: march,
			Want: "A due=2027-03-02 part=pump text=Big: O1(line=4 consumes=seal*8); B due=2027-03-02 part=seal " +
				"text=Round: O1(press=8 consumes=rubber*8 produces=seal*8)"},
		{Name: "a first step that is done", Want: "A part=pump: 20(line=4)", Note: "done",
			File: sheets(tb, "Plan", "order|part|qty|step|machine|min/pc|status\nA|pump|4|10|saw|1|done\nA|pump|4|20|line|1|open", "BOM", bill, "Stock", "item|qty\nseal|0")},
		{Name: "one taker on each route", Note: "as routes",
			Want: "A part=pump: 10(saw=4 consumes=seal*8 routes=1) 20(jet=4 consumes=seal*8 routes=2) 30(line=4)",
			File: sheets(tb, "Plan", "order|part|qty|route|step|machine|min/pc\nA|pump|4|1|10|saw|1\nA|pump|4|2|20|jet|1\nA|pump|4||30|line|1", "BOM", bill, "Stock", "item|qty\nseal|9")},
	}
}
