package table

import (
	"errors"
	"io"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// templateSheet is a sheet as lines of cells between bars. The first line is the header.
type templateSheet struct {
	name  string
	lines string
}

var templateSheets = []templateSheet{
	{"Orders", `Order|Step|Operation|Machine|Duration|Time per piece|Quantity|Release|Due|Weight|Family|After|Lag|Uninterrupted
Frame|10|Cut|Saw||3|20|2027-03-01 06:00|2027-03-02 14:00|2|steel
Frame|20|Mill|Mill 1|150||||||steel
Frame|20|Mill|Mill 2|180||||||steel
Frame|30|Paint|Paint booth|60||||||grey||120|yes
Bracket|10|Cut|Saw||1.5|60|2027-03-01 06:00|2027-03-01 18:00|1|brass
Bracket|20|Mill|Mill 1|240||||||brass
Bracket|20|Mill|Mill 2|210||||||brass
Shaft|10|Cut|Saw|45|||2027-03-01 08:00|2027-03-02 10:00|1|steel
Shaft|20|Turn|Lathe||12|25||||steel
Shaft|30|Mill|Mill 1|90||||||steel
Cover|10|Cut|Saw|30|||2027-03-01 06:00|2027-03-02|1|brass
Cover|20|Mill|Mill 2|120||||||brass
Cover|30|Paint|Paint booth|45||||||white||120|yes
Gearbox|10|Assemble|Bench|200||||2027-03-03|3||Frame, Shaft`},
	{"Settings", `Setting|Value
Start|2027-03-01 06:00
Unit|minutes
Time zone|UTC`},
	{"Shifts", `Machine|Days|Start|End
|Mon-Fri|06:00|14:00
Mill 1|Mon-Fri|06:00|22:00`},
	{"Holidays", `Date|Machine
2027-03-26`},
	{"Downtime", `Machine|Start|End
Lathe|2027-03-01 10:00|2027-03-01 11:30`},
	{"Setups", `Machine|From|To|Duration
Mill 1|steel|brass|20
Mill 1|brass|steel|15
Mill 2|steel|brass|20
Mill 2|brass|steel|15
Paint booth|grey|white|40
Paint booth|white|grey|10`},
	{"Machines", `Machine|Available from|Initial family
Mill 1||steel
Paint booth|2027-03-01 08:00|white`},
	{helpSheet, `Sheet|How to fill it in
All|Replace the sample rows with your own, then run: jobshop solve FILE.xlsx --report plan.html
All|Only Orders is required. Empty or delete the other sheets if you do not need them.
Orders|One row for each step of an order. Rows with the same order and step are alternatives: the plan picks one of their machines.
Orders|Give a Duration, or a Time per piece and a Quantity. Write 90 in the unit of Settings, or 1:30, or 1.5 h.
Orders|Release, Due, Weight and After describe the whole order and may stand on its first row alone. A due date without a time means the end of that day.
Orders|Weight multiplies lateness. After lists the orders that must be finished first.
Orders|Family decides setups. Lag is a wait after the step, such as drying. An Uninterrupted step must fit into one working stretch.
Settings|Start is when the plan begins. Unit is seconds, minutes, hours or days. Time zone is a name such as Europe/Berlin.
Shifts|Weekly working hours. A row without a machine holds for every machine that has no row of its own.
Holidays|Days without work, for one machine or for all.
Downtime|Periods in which a machine stands still.
Setups|Changeover times between families. A row without a machine holds for all. An unlisted pair takes no time.
Machines|When a machine becomes free, and which family it is set up for at the start.`},
}

// helpSheet is the template's own text, which needs no note when it goes unread.
const helpSheet = "How to use"

// WriteTemplate writes a workbook with a small shop in it, for a planner to overwrite.
func WriteTemplate(w io.Writer) error {
	book := excelize.NewFile()
	t := templateWriter{book: book}
	t.check(book.SetSheetName(book.GetSheetName(0), templateSheets[0].name))
	for _, s := range templateSheets {
		t.writeSheet(s)
	}
	t.check(book.Write(w))
	t.check(book.Close())
	return t.err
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

func (t *templateWriter) writeSheet(s templateSheet) {
	_, err := t.book.NewSheet(s.name)
	t.check(err)
	var widths []int
	for i, line := range strings.Split(s.lines, "\n") {
		for k, text := range strings.Split(line, "|") {
			if k == len(widths) {
				widths = append(widths, 0)
			}
			widths[k] = max(widths[k], len(text))
			t.writeCell(s.name, k, i, text)
		}
	}
	for k, width := range widths {
		const padding = 3
		t.check(t.book.SetColWidth(s.name, columnLetters(k), columnLetters(k), float64(width+padding)))
	}
	t.check(t.book.SetCellStyle(s.name, "A1", columnLetters(len(widths)-1)+"1", t.style(&excelize.Style{
		Font: &excelize.Font{Bold: true, Color: "FFFFFF"},
		Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"1F4E79"}},
	})))
	t.check(t.book.SetPanes(s.name, &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
}

// writeCell stores numbers and dates as such, so that the sheet behaves like one typed by hand.
func (t *templateWriter) writeCell(sheet string, column, row int, text string) {
	name, err := excelize.CoordinatesToCellName(column+1, row+1)
	t.check(err)
	if number, ok := input.ParseNumber(text); ok {
		t.check(t.book.SetCellFloat(sheet, name, number, -1, 64))
	} else if d, err := parseDate(text, ""); err == nil {
		code := "yyyy-mm-dd hh:mm"[:len(d.text)]
		t.check(t.book.SetCellValue(sheet, name, d.time.In(time.UTC)))
		t.check(t.book.SetCellStyle(sheet, name, name, t.style(&excelize.Style{CustomNumFmt: &code})))
	} else if text != "" {
		t.check(t.book.SetCellStr(sheet, name, text))
	}
}
