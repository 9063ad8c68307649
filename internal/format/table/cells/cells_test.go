package cells

import (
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
		{builtInStyle(55), 0.0625, Cell{Text: "1:30:00", Kind: Time}},   // a time in Chinese
		{builtInStyle(55), 46447, Cell{Text: "2027-03-01", Kind: Date}}, // and a date in Japanese
	} {
		if got := c.style.numberCell(c.number, false); got != c.want {
			t.Errorf("%v in %+v = %+v, want %+v", c.number, c.style, got, c.want)
		}
	}
}

func TestOnlyBoundedFormulasAreWorkedOut(t *testing.T) {
	const refused = -1
	for formula, want := range map[string]int{
		"=A1*$B$2": 2, "=SUM(A1:B10)+'My sheet'!C3": 21, "=VLOOKUP(A1,Norms!A:C,3,FALSE)": 301,
		"=TODAY()": refused, "=A1&A1": refused, `=REPT("x",9)`: refused, "=SUM(A1:XFD99999)": refused, "=Rate*2": refused, "=[1]Other!A1": refused,
	} {
		if got, ok := cellsVisited(formula, 100); ok != (want != refused) || ok && got != want {
			t.Errorf("%s visits %d cells (%v), want %d", formula, got, ok, want)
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
