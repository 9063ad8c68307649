// Package template writes the workbook that a planner fills in.
package template

import (
	"errors"
	"io"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/jobshop-operator/jobshop/internal/dates"
	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
	"github.com/jobshop-operator/jobshop/internal/format/table/mapping"
)

// Sheet is a sheet as lines of cells between bars. The first line is the header.
type Sheet struct {
	Name  string
	Lines string
}

var templateSheets = []Sheet{
	{"Orders", `Order|Customer|Step|Operation|Machine|Setup|Duration|Time per piece|Quantity|Release|Due|Hard deadline|Weight|After|Family|Needs|Size|Lag|Max wait|Uninterrupted|Step release|Actual start|Actual end|Remaining|Transfer batch|Route|Predecessor|Teardown|Holds machine|Takes machine|Handover
Frame|Customer A|10|Cut|Saw|||3|20|2027-03-01 06:00|2027-03-02 14:00||2||steel
Frame||20|Mill|Mill 1|20|130||||||||steel|set-up (setup)
Frame||20|Mill|Mill 2|20|160||||||||steel|set-up (setup)
Frame||30|Paint|Paint booth||60||||||||grey|paint||120||yes
Bracket|Customer B|10|Cut|Saw|||1.5|60|2027-03-01 06:00|2027-03-01 11:00||1||brass
Bracket||20|Mill|Mill 1||240||||||||brass|Fixture
Bracket||20|Mill|Mill 2||210||||||||brass|Fixture
Shaft|Customer A|10|Cut|Saw||45|||2027-03-01 08:00|2027-03-02 10:00||1||steel
Shaft||20|Turn|Lathe|||12|25||||||steel
Shaft||30|Harden|Oven||90||||||||steel||2
Cover|Customer C|10|Cut|Saw||30|||2027-03-01 06:00|2027-03-01 10:00||1||brass
Cover||20|Mill|Mill 2||120||||||||brass||||1440
Cover||30|Paint|Paint booth||45||||||||white|paint||120||yes
Gearbox|Customer A|10|Assemble|Bench||200||||2027-03-03|2027-03-05|3|Frame, Shaft||2 x Fitters|||||2027-03-02 08:00`},
	{"Settings", `Setting|Value
Start|2027-03-01 06:00
Unit|minutes
Time zone|UTC
Objective|weightedTardiness`},
	{"Machines", `Machine|Count|Batch capacity|Available from|Initial family|Setup|Teardown|Alternatives|Changeover needs|Shift
Mill 1||||steel
Oven||4
Paint booth|||2027-03-01 08:00|white`},
	{"People and tools", `Name|Kind|Count|Skills|Available from|Shift
Setter|worker|1|set-up
Painter|worker|1|paint, set-up
Fitters|worker|3
Fixture|tool|1`},
	{"Shifts", `Machine or person|Days|Start|End|Count|Breaks|Shift|Week
|Mon-Fri|06:00|14:00
Mill 1|Mon-Fri|06:00|22:00`},
	{"Overtime", `Machine or person|Start|End|Count
Mill 2|2027-03-01 14:00|2027-03-01 16:00`},
	{"Holidays", `From|To|Machine or person
2027-03-26|2027-03-29`},
	{"Downtime", `Machine or person|Start|End|Count|Days
Lathe|2027-03-01 10:00|2027-03-01 11:30
Fitters|2027-03-02 06:00|2027-03-02 14:00|1`},
	{"Setups", `Machine|From|To|Duration
Mill 1|steel|brass|20
Mill 1|brass|steel|15
Mill 2|steel|brass|20
Mill 2|brass|steel|15
Paint booth|grey|white|40
Paint booth|white|grey|10`},
	{"Bill of materials", `Order|Component|Quantity|Step
Gearbox|Bearing|4|10`},
	{"Stock", `Item|On hand|Lead time (days)
Bearing|2|10`},
	{"Receipts", `Item|Quantity|Delivery date
Bearing|20|2027-03-02 07:00`},
	{mapping.HelpSheet, `Sheet|How to fill it in
All|Replace the sample rows with your own. Check the reading with: jobshop inspect FILE.xlsx. Then run: jobshop solve FILE.xlsx --report plan.html
All|Only Orders is required, and in it Order, Machine and a time. Empty or delete the other sheets and columns if you do not need them.
Orders|One row for each step of an order. Rows with the same order, step and operation are alternatives: the plan picks one. The machine "outside" is no machine.
Orders|Give a Duration, or a Time per piece and a Quantity. Setup comes before either. Write 90 in the unit of Settings, or 1:30, or 1.5 h.
Orders|Release, Due, Hard deadline, Weight and After describe the whole order and stand on its first row. So do columns of your own, such as Customer.
Orders|A plan may miss Due, but never a Hard deadline. A date without a time means the end of that day. Weight multiplies lateness.
Orders|After lists the orders that must be finished first. Step release holds one step back, such as for material.
Orders|Needs lists names or skills from People and tools: "paint", "2 x Fitters", or "set-up (setup)" for the setup alone.
Orders|Family decides changeovers, and what may share a batch. Size is the room that a step takes in one.
Orders|Lag is the least wait after the step, such as drying, and Max wait the longest. An Uninterrupted step must fit into one working stretch.
Orders|For a step that is done, fill in Actual start and Actual end. For one that is running, Actual start and the Remaining working time.
Orders|Transfer batch moves so many pieces on at a time. Teardown keeps the machine busy after the step. Handover lets another person take over.
Orders|Route names the routings that have the step, of which the plan takes one. Predecessor lists the steps or orders that the step follows.
Orders|Holds machine is untilNextStart or untilNextEnd, and Takes machine atPreviousStart: for a tank, or a machine that a waiting lot blocks.
Settings|Start is when the plan begins. Unit is seconds, minutes, hours or days. Time zone is a name such as Europe/Berlin.
Settings|Objective is what the plan minimises: weightedTardiness for few late orders, makespan for an early end.
Machines|Count makes several equal machines. Batch capacity makes an oven. Then when the machine is free, and which family it is set up for.
Machines|Setup and Teardown hold for steps that have none. Alternatives can do the machine's work. Changeover needs lists people or tools.
People and tools|Kind is worker or tool, and Count how many there are. A worker without shifts has the shop's. A tool is always there.
Shifts|Weekly working hours. A row without a name holds for all that have no row of their own. Count is how many of a crew are there.
Shifts|Breaks are ranges such as 09:00-09:15, 12:00-12:30. Week is odd or even, for shifts that alternate.
Shifts|To name a shift, fill in Shift and no machine or person. Machines and people then give that name in their own column Shift.
Overtime|Hours on top of the shifts. A row without a name holds for every machine and worker.
Holidays|Days without work, for one or for all. To is the last of them, and may be left empty.
Downtime|Periods in which a machine stands still or someone is away. Count is how many of a crew are. With Days and times of day, it returns every week.
Setups|Changeover times between families. A row without a machine holds for all. An unlisted pair takes no time.
Setups|X as the Duration forbids a change. * as From or To stands for every other family.
Bill of materials|What a whole order takes, at a step or else at its first. Title the first column Part to give quantities for one piece of a part.
Stock|What is on hand now. After the Lead time any amount can be had; leave it empty if nothing more can be bought.
Receipts|Deliveries that are not yet in stock.`},
}

// Write writes a workbook with a small shop in it, for a planner to overwrite.
func Write(w io.Writer) error {
	book, err := Book(templateSheets...)
	return errors.Join(err, book.Write(w), book.Close())
}

// Book lays sheets out as the template's are.
func Book(sheets ...Sheet) (*excelize.File, error) {
	t := templateWriter{book: excelize.NewFile()}
	t.check(t.book.SetSheetName(t.book.GetSheetName(0), sheets[0].Name))
	for _, s := range sheets {
		t.writeSheet(s)
	}
	return t.book, t.err
}

type templateWriter struct {
	book *excelize.File
	err  error
}

func (t *templateWriter) check(err error) { t.err = errors.Join(t.err, err) }

func (t *templateWriter) style(style *excelize.Style) int {
	id, err := t.book.NewStyle(style)
	t.check(err)
	return id
}

func (t *templateWriter) writeSheet(s Sheet) {
	_, err := t.book.NewSheet(s.Name)
	t.check(err)
	var widths []int
	header, _, _ := strings.Cut(s.Lines, "\n")
	for i, line := range strings.Split(s.Lines, "\n") {
		for k, text := range strings.Split(line, "|") {
			if k == len(widths) {
				widths = append(widths, 0)
			}
			widths[k] = max(widths[k], len(text))
			t.writeCell(s.Name, k, i, text)
		}
	}
	for k, width := range widths {
		const padding, dateWidth = 3, len("2027-03-01 06:00")
		if titles := strings.Split(header, "|"); k < len(titles) && (strings.HasPrefix(titles[k], "Actual") || titles[k] == "Available from") {
			width = dateWidth
		}
		t.check(t.book.SetColWidth(s.Name, cells.Letters(k), cells.Letters(k), float64(width+padding)))
	}
	t.check(t.book.SetCellStyle(s.Name, "A1", cells.Letters(len(widths)-1)+"1", t.style(&excelize.Style{
		Font: &excelize.Font{Bold: true, Color: "FFFFFF"},
		Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"1F4E79"}},
	})))
	t.check(t.book.SetPanes(s.Name, &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
}

// writeCell stores numbers and dates as such, so that the sheet behaves like one typed by hand.
func (t *templateWriter) writeCell(sheet string, column, row int, text string) {
	name, err := excelize.CoordinatesToCellName(column+1, row+1)
	t.check(err)
	if number, ok := input.ParseNumber(text); ok {
		t.check(t.book.SetCellFloat(sheet, name, number, -1, 64))
	} else if d, err := dates.Parse(text, dates.AnyOrder); err == nil {
		code := "yyyy-mm-dd hh:mm"[:len(d.String())]
		t.check(t.book.SetCellValue(sheet, name, d.Wall))
		t.check(t.book.SetCellStyle(sheet, name, name, t.style(&excelize.Style{CustomNumFmt: &code})))
	} else if text != "" {
		t.check(t.book.SetCellStr(sheet, name, text))
	}
}
