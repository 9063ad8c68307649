package cells

import (
	"cmp"
	"reflect"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/format/input"
)

func TestNumbersAreSpelledAsTheirFormatMeansThem(t *testing.T) {
	for _, c := range []struct {
		style  style
		number float64
		want   Cell
	}{
		{styleOfCode("0.00"), 1.5, Cell{Text: "1.5", Kind: Number}},
		{styleOfCode(`#,##0 "days"`), 2, Cell{Text: "2", Kind: Number, Unit: 86400}},
		{styleOfCode(`[$-407]dd\.mm\.yyyy;@`), 46447, Cell{Text: "2027-03-01", Kind: Date}},
		{styleOfCode(`[$-F800]dddd\,\ mmmm\ dd\,\ yyyy`), 46447.25, Cell{Text: "2027-03-01T06:00", Kind: Date}},
		{styleOfCode("[Red][h]:mm"), 1.0625, Cell{Text: "25:30:00", Kind: Time}},
		{styleOfCode("mm:ss.0"), 90.5 / 86400, Cell{Text: "0:01:30.500", Kind: Time}},
		{styleOfCode("h:mm AM/PM"), 0.75, Cell{Text: "18:00:00", Kind: Time}},
		{styleOfCode("0.0%"), 0.07, Cell{Text: "7%", Kind: Number}},
		{builtInStyle(55), 0.0625, Cell{Text: "1:30:00", Kind: Time}},   // a time in Chinese
		{builtInStyle(55), 46447, Cell{Text: "2027-03-01", Kind: Date}}, // and a date in Japanese
	} {
		if got := c.style.numberCell(c.number, false); got != c.want {
			t.Errorf("%v in %+v = %+v, want %+v", c.number, c.style, got, c.want)
		}
	}
}

// workedOut puts formulas into column D, from row 1 down, beside a small table.
func workedOut(stale bool, stored ...storedCell) (texts []string) {
	number := func(text string) Cell { return Cell{Text: text, Kind: Number} }
	s := &Sheet{Name: "My sheet", From1904: true, Rows: []Row{
		{Number: 1, Cells: []Cell{{Text: "saw"}, number("10"), {Text: "true"}, {}}},
		{Number: 2, Cells: []Cell{{Text: "mill"}, number("110%"), {}, {}}},
		{Number: 3, Cells: []Cell{{Text: "2027-03-01", Kind: Date}, {Text: "6:00:00", Kind: Time}, {Text: "=F()", Kind: Broken}, {}}},
	}}
	f := formulas{stale: stale}
	for i, x := range stored {
		s.Rows[i].Cells[3] = number(x.value)
		if x.value == "" {
			s.Rows[i].Cells[3] = Cell{Text: x.formula, Kind: Broken}
		}
		f.record(address{s, i, 3}, x)
	}
	r, _ := input.NewReading(input.Options{})
	f.settle(r, []*Sheet{s})
	for i := range stored {
		texts = append(texts, s.Rows[i].Text(3))
	}
	return texts
}

func TestFormulasGiveWhatASpreadsheetDoes(t *testing.T) {
	const unknown = ""
	for formula, want := range map[string]string{
		"=2+3*B1^2/-4": "-73", "=-2^2": "4", "=(1+2)*50%": "1.5", "=10-3-2": "5", "='My sheet'!$B$1+C2": "10",
		`=IF(C2="",1,2)`: "1", "=IF(C2=0,1,2)": "1", "=IF(C1=TRUE,1,2)": "1", "=IF(B1,1,C3)": "1", `=A1<>"SAW"`: "false",
		"=ROUNDUP(100*B2,0)": "110", "=CEILING(100*B2,5)": "110", "=ROUND(1.005,2)": "1.01", "=MOD(-1,3)": "2",
		"=DATE(2027,3,1)": "44985", "=A3+B3": "44985.25", "=TIME(6,0,0)": "0.25", "=AND(C1,B1>=10)": "true",
		"=SUM(A1:C2,1)": "12.1", "=MAX(B:B)": "10", `=VLOOKUP("Mill",A:B,2,FALSE)`: "1.1", `=HLOOKUP(10,A1:C2,2)`: "1.1",
		`=INDEX(B1:B2,MATCH("mill",A1:A2,0))`: "1.1", `=IFERROR(VLOOKUP("jet",A:B,2,0),7)`: "7", "=A1*2": "#VALUE!",
		"=IFERROR(C3,7)": unknown, "=MAX(C1:C3)": unknown, "=SUM(B1:B2*B1:B2)": unknown, "=TODAY()": unknown, "=D1+1": unknown,
		"=SUM(E1:XFD999999)": unknown, "=Rate*2": unknown, "=[1]Other!A1": unknown, "=1+": unknown, "=SUM(1": unknown, "=1)": unknown,
	} {
		if got := workedOut(false, storedCell{formula: formula})[0]; got != cmp.Or(want, formula) {
			t.Errorf("%s gives %s, want %s", formula, got, cmp.Or(want, "no result"))
		}
	}
}

func TestSavedResultsHoldUnlessTheWorkbookAsks(t *testing.T) {
	filledDown := []storedCell{{formula: "=B1*$B$1", value: "5", sharedAs: "0"}, {formula: "=", value: "5", sharedAs: "0"}}
	for stale, want := range map[bool][]string{false: {"5", "5"}, true: {"100", "11"}} {
		if got := workedOut(stale, filledDown...); !reflect.DeepEqual(got, want) {
			t.Errorf("asked %v: %v, want %v", stale, got, want)
		}
	}
}

func TestRowsKeepTheirLineNumbers(t *testing.T) {
	r, _ := input.NewReading(input.Options{})
	s, err := FromCSV(r, "a;b\n\n\"two\nlines\"; 1,5 \n;\nc;d\n")
	want := []Row{
		{Number: 1, Cells: []Cell{{Text: "a"}, {Text: "b"}}},
		{Number: 3, Cells: []Cell{{Text: "two lines"}, {Text: "1,5"}}},
		{Number: 6, Cells: []Cell{{Text: "c"}, {Text: "d"}}},
	}
	if err != nil || !reflect.DeepEqual(s.Rows, want) {
		t.Errorf("rows = %+v, %v", s.Rows, err)
	}
}
