package format

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// book writes sheets, each given as its name and lines of cells between bars, and lets edit change them.
func book(tb testing.TB, edit func(*excelize.File) error, namesAndLines ...string) string {
	tb.Helper()
	w := templateWriter{book: excelize.NewFile()}
	for i := 0; i < len(namesAndLines); i += 2 {
		w.writeSheet(templateSheet{namesAndLines[i], namesAndLines[i+1]})
	}
	if edit != nil {
		w.check(edit(w.book))
	}
	out, err := w.book.WriteToBuffer()
	if w.check(err); w.err != nil {
		tb.Fatal(w.err)
	}
	return out.String()
}

// rawBook wraps a sheet's XML, for what excelize will not write.
func rawBook(tb testing.TB, properties, sheet string) string {
	tb.Helper()
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for name, content := range map[string]string{
		"xl/workbook.xml":            `<workbook>` + properties + `<sheet name="S" r:id="1"/></workbook>`,
		"xl/_rels/workbook.xml.rels": `<R><Relationship Id="1" Target="/xl/s.xml"/><Relationship Type="a/styles" Target="styles.xml"/></R>`,
		"xl/styles.xml":              `<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs>`,
		"xl/s.xml":                   sheet,
	} {
		part, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate})
		if err != nil {
			tb.Fatal(err)
		}
		fmt.Fprint(part, content)
	}
	if err := archive.Close(); err != nil {
		tb.Fatal(err)
	}
	return out.String()
}

func inlineCells(texts ...string) string {
	return `<c t="inlineStr"><is><t>` + strings.Join(texts, `</t></is></c><c t="inlineStr"><is><t>`) + `</t></is></c>`
}

var rawSheet = `<sheet><row>` + inlineCells("job", "machine", "minutes", "due") + `</row><row>` + inlineCells("A", "saw") +
	`<c><f>2*2</f><v>4</v></c><c s="1"><v>44988</v></c></row><mergeCell ref="A2:A9"/></sheet>`

func TestWorkbooks(t *testing.T) {
	long := strings.ReplaceAll(strings.TrimSpace(longText), ",", "|")
	merged := func(f *excelize.File) error {
		for _, area := range [][2]string{{"A1", "E1"}, {"A3", "A4"}, {"E3", "E4"}} {
			if err := f.MergeCell("Plan", area[0], area[1]); err != nil {
				return err
			}
		}
		return nil
	}
	timeFormat := func(f *excelize.File) error {
		style, err := f.NewStyle(&excelize.Style{CustomNumFmt: new("[h]:mm")})
		if err != nil {
			return err
		}
		return f.SetCellStyle("S", "C2", "C2", style)
	}
	formula := func(f *excelize.File) error { return f.SetCellFormula("S", "C2", "1+1") }
	const machines = "order|O1|O2\nJ1\u00a0|2|1\nJ2|1|"
	checkAll(t, []reading{
		{name: "among other sheets", file: book(t, nil, "Notes", "Call the supplier", "Plan", long), want: longJobs, note: `sheets not used: "Notes"`},
		{name: "two candidates", file: book(t, nil, "Old", long, "New", long), err: `--sheet: "Old", "New"`},
		{name: "chosen sheet", file: book(t, nil, "Old", "job|machine|time\nX|saw|1", "New", long), opts: Options{Sheet: "new"}, want: longJobs, note: `"Old"`},
		{name: "merged cells", file: book(t, merged, "Plan", "Week 12\njob|step|machine|time|family\nA|1|saw|4|steel\n|2|mill|6"), want: "A: 1(saw=4)steel 2(mill=6)steel", note: "above the header"},
		{name: "time format", file: book(t, timeFormat, "S", "job|machine|hours\nA|saw|1.0625"), want: "A: O1(saw=25.5)", note: "hours"},
		{name: "stored numbers have a point", file: book(t, nil, "S", "job|machine|time\nA|saw|1.125\nA|saw|2,5"), want: "A: O1(saw=1.125) O2(saw=2.5)"},
		{name: "dates from 1904", file: rawBook(t, `<workbookPr date1904="1"/>`, rawSheet), opts: march, want: "A due=2027-03-04: O1(saw=4)"},
		{name: "formula without result", file: book(t, formula, "S", "job|op|M1|M2\nA|1||5"), err: "cell C2"},
		{name: "bad cell", file: book(t, nil, "S", "job|machine|time\nA|saw|soon"), err: `sheet "S", cell C2`},
		{name: "paired", file: book(t, nil, "Machines Sequence", machines, "Processing Time", "Time|O1|O2\nJ2|7|\nJ1|5|6", "Due dates", "|Due date\nJ1|30"),
			want: "J1 due=30: O1(M2=5) O2(M1=6); J2: O1(M1=7)"},
		{name: "paired, times by machine", file: book(t, nil, "Sequence", machines, "Times", "job|M1|M2\nJ1|6|5\nJ2|7|0"), want: "J1: O1(M2=5) O2(M1=6); J2: O1(M1=7)"},
		{name: "paired, a time missing", file: book(t, nil, "Machines", machines, "Times", "Time|O1|O2\nJ1|5|\nJ2|7|8"), err: `sheet "Times", cell C2`},
		{name: "orders and routings", file: book(t, nil, "Orders", "Order|Part|Qty\nA|P|2\nB|P|10", "Routings", "Part|Step|Machine|Time per piece\nP|1|saw|1.5\nQ|1|saw|9"),
			want: "A: 1(saw=3); B: 1(saw=15)", note: `no order uses: "Q"`},
		{name: "order without operations", file: book(t, nil, "Plan", long, "Jobs", "job|due\nA|5\nC|6"), err: `cell A3 (row 3, "job"): "C" has no operations`},
		{name: "shifts without a start", file: book(t, nil, "Plan", long, "Shifts", "start|end\n6:00|14:00"), err: "--start"},
		{name: "bad weekday", file: book(t, nil, "Plan", long, "Shifts", "days|start|end\nFunday|6:00|14:00"), err: `sheet "Shifts", cell A2`},
		{name: "downtime of an unknown machine", file: book(t, nil, "Plan", long, "Downtime", "machine|from|to\nlathe|1|2"), want: longJobs, note: `"lathe"`},
		{name: "downtime backwards", file: book(t, nil, "Plan", long, "Downtime", "machine|from|to\nsaw|2|1"), err: "ends before it starts"},
		{name: "truncated", file: book(t, nil, "Plan", long)[:900], err: "truncated"},
		{name: "damaged sheet", file: rawBook(t, "", strings.TrimSuffix(rawSheet, "</sheet>")), err: "damaged"},
		{name: "old format", file: oleMagic + "rest", err: "save it as .xlsx"},
	})
}

func TestOptionalSheets(t *testing.T) {
	doc := reading{
		file: book(t, nil,
			"Plan", "job|machine|hours|family|release\nA|saw|1|a|2027-03-01 06:00\nA|mill|2|b",
			"Shifts", "machine|days|from|to\nall|Fri to Mon, Wed|6|2 pm\nmill||22:00|0.25",
			"Maintenance", "machine|start|end\nsaw|2027-03-02 10:00|2027-03-02",
			"Setups", "from/to (min)|a|b\na|-|30\nb|15|",
			"Setups of mill", "machine|from|to|setup time\nmill|a|b|2",
		),
		opts: Options{Clock: march.Clock},
		want: "A release=2027-03-01T06:00: O1(saw=1)a O2(mill=2)b",
	}.check(t)
	instance := doc.Problem.Spec.Instance
	instance.Jobs = nil
	got, err := json.Marshal(instance)
	want := `{"clock":{"start":"2027-03-01","unit":"hour"},"shifts":[{"days":["Fri","Sat","Sun","Mon","Wed"],"start":"06:00","end":"14:00"}],"machines":[` +
		`{"name":"saw","downtime":[{"start":"2027-03-02T10:00","end":"2027-03-03"}],"setups":[{"from":"a","to":"b","duration":0.5},{"from":"b","to":"a","duration":0.25}]},` +
		`{"name":"mill","shifts":[{"start":"22:00","end":"06:00"}],"setups":[{"from":"a","to":"b","duration":2},{"from":"b","to":"a","duration":0.25}]}]}`
	if err != nil || string(got) != want {
		t.Errorf("got  %s (%v)\nwant %s", got, err, want)
	}
}

func readTemplate(t *testing.T) *Document {
	t.Helper()
	var out bytes.Buffer
	if err := WriteTemplate(&out); err != nil {
		t.Fatal(err)
	}
	doc, err := Read(out.Bytes(), Options{})
	if err != nil {
		t.Fatal(err)
	}
	return doc
}

func TestTemplateIsReadInFullAndIsTheExample(t *testing.T) {
	template := readTemplate(t)
	if len(template.Notes) > 0 {
		t.Errorf("notes = %q", template.Notes)
	}
	data, err := os.ReadFile("../../examples/orders.xlsx")
	if err != nil {
		t.Fatal(err)
	}
	if example, err := Read(data, Options{}); err != nil || !reflect.DeepEqual(example, template) {
		t.Errorf("examples/orders.xlsx differs from the template (%v): write it again with jobshop template", err)
	}
}
