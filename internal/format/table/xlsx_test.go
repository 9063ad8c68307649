package table_test

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/format"
	"github.com/jobshop-operator/jobshop/internal/format/formattest"
	"github.com/jobshop-operator/jobshop/internal/format/table/template"
)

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
	formula := func(f *excelize.File) error { return f.SetCellFormula("S", "C2", "TODAY()") }
	const machines = "order|O1|O2\nJ1\u00a0|2|1\nJ2|1|"
	formattest.CheckAll(t, []formattest.Case{
		{Name: "among other sheets", File: book(t, nil, "Notes", "Call the supplier", "Plan", long), Want: longJobs, Note: `sheets not used: "Notes"`},
		{Name: "two candidates", File: book(t, nil, "Old", long, "New", long), Err: `--sheet: "Old", "New"`},
		{Name: "chosen sheet", File: book(t, nil, "Old", "job|machine|time\nX|saw|1", "New", long), Opts: format.Options{Sheet: "new"}, Want: longJobs, Note: `"Old"`},
		{Name: "merged cells", File: book(t, merged, "Plan", "Week 12\njob|step|machine|time|family\nA|1|saw|4|steel\n|2|mill|6"), Want: "A: 1(saw=4)steel 2(mill=6)steel", Note: "above the header"},
		{Name: "time format", File: book(t, timeFormat, "S", "job|machine|hours\nA|saw|1.0625"), Want: "A: O1(saw=25.5)", Note: "hours"},
		{Name: "stored numbers have a point", File: book(t, nil, "S", "job|machine|time\nA|saw|1.125\nA|saw|2,5"), Want: "A: O1(saw=1.125) O2(saw=2.5)"},
		{Name: "dates from 1904", File: rawBook(t, `<workbookPr date1904="1"/>`, rawSheet), Opts: march, Want: "A due=2027-03-04: O1(saw=4)"},
		{Name: "formula without result", File: book(t, formula, "S", "job|op|M1|M2\nA|1||5"), Err: "cell C2"},
		{Name: "bad cell", File: book(t, nil, "S", "job|machine|time\nA|saw|soon"), Err: `sheet "S", cell C2`},
		{Name: "paired", File: book(t, nil, "Machines Sequence", machines, "Processing Time", "Time|O1|O2\nJ2|7|\nJ1|5|6", "Due dates", "|Due date\nJ1|30"),
			Want: "J1 due=30: O1(M2=5) O2(M1=6); J2: O1(M1=7)", Note: `not listed, and were planned all the same: "J2"`},
		{Name: "paired, times by machine", File: book(t, nil, "Sequence", machines, "Times", "job|M1|M2\nJ1|6|5\nJ2|7|0"), Want: "J1: O1(M2=5) O2(M1=6); J2: O1(M1=7)"},
		{Name: "paired, a time missing", File: book(t, nil, "Machines", machines, "Times", "Time|O1|O2\nJ1|5|\nJ2|7|8"), Err: `sheet "Times", cell C2`},
		{Name: "orders and routings", File: book(t, nil, "Orders", "Order|Part|Qty\nA|P|2\nB|P|10", "Routings", "Part|Step|Machine|Time per piece\nP|1|saw|1.5\nQ|1|saw|9"),
			Want: "A Part=P: 1(saw=3); B Part=P: 1(saw=15)", Note: `no order uses: "Q"`},
		{Name: "order without operations", File: book(t, nil, "Plan", long, "Jobs", "job|due\nA|5\nC|6"), Err: `cell A3 (row 3, "job"): "C" has no operations`},
		{Name: "shifts without a start", File: book(t, nil, "Plan", long, "Shifts", "start|end\n6:00|14:00"), Err: "--start"},
		{Name: "bad weekday", File: book(t, nil, "Plan", long, "Shifts", "days|start|end\nFunday|6:00|14:00"), Err: `sheet "Shifts", cell A2`},
		{Name: "downtime of an unknown machine", File: book(t, nil, "Plan", long, "Downtime", "machine|from|to\nlathe|1|2"), Want: longJobs, Note: `"lathe"`},
		{Name: "downtime backwards", File: book(t, nil, "Plan", long, "Downtime", "machine|from|to\nsaw|2|1"), Err: "ends before it starts"},
		{Name: "truncated", File: book(t, nil, "Plan", long)[:900], Err: "truncated"},
		{Name: "damaged sheet", File: rawBook(t, "", strings.TrimSuffix(rawSheet, "</sheet>")), Err: "damaged"},
		{Name: "old format", File: "\xd0\xcf\x11\xe0rest", Err: "save it as .xlsx"},
	})
}

func TestOptionalSheets(t *testing.T) {
	doc := formattest.Case{
		File: book(t, nil,
			"Plan", "job|machine|hours|family|release\nA|saw|1|a|2027-03-01 06:00\nA|mill|2|b",
			"Shifts", "machine|days|from|to\nall|Fri to Mon, Wed|6|2 pm\nmill||22:00|0.25",
			"Maintenance", "machine|start|end\nsaw|2027-03-02 10:00|2027-03-02",
			"Setups", "from/to (min)|a|b\na|-|30\nb|15|",
			"Setups of mill", "machine|from|to|setup time\nmill|a|b|2",
		),
		Opts: format.Options{Clock: march.Clock},
		Want: "A release=2027-03-01T06:00: O1(saw=1)a O2(mill=2)b",
	}.Check(t)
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

func TestTemplateIsReadInFullAndIsTheExample(t *testing.T) {
	template := formattest.Template(t)
	if len(template.Notes) > 0 {
		t.Errorf("notes = %q", template.Notes)
	}
	data, err := os.ReadFile("../../../examples/orders.xlsx")
	if err != nil {
		t.Fatal(err)
	}
	if example, err := format.Read(data, format.Options{}); err != nil || !reflect.DeepEqual(example, template) {
		t.Errorf("examples/orders.xlsx differs from the template (%v): write it again with jobshop template", err)
	}
}

func TestReleasedTemplatesMeanWhatTheyDid(t *testing.T) {
	for release, want := range map[string]string{"8028b39": "bcc38e812060f798", "f554148": "445850c2a7e7215c"} {
		data, err := os.ReadFile("testdata/template-" + release + ".xlsx")
		doc, readErr := format.Read(data, format.Options{})
		if err := errors.Join(err, readErr); err != nil {
			t.Fatal(err)
		}
		if got, _ := compile.HashInstance(&doc.Problem.Spec.Instance); !strings.HasPrefix(got, want) || len(doc.Notes) > 0 {
			t.Errorf("%s: the hash is %s, with the notes %q", release, got, doc.Notes)
		}
	}
}

// book writes sheets, each given as its name and lines of cells between bars, and lets edit change them.
func book(tb testing.TB, edit func(*excelize.File) error, namesAndLines ...string) string {
	tb.Helper()
	var sheets []template.Sheet
	for i := 0; i < len(namesAndLines); i += 2 {
		sheets = append(sheets, template.Sheet{Name: namesAndLines[i], Lines: namesAndLines[i+1]})
	}
	f, err := template.Book(sheets...)
	if err == nil && edit != nil {
		err = edit(f)
	}
	var out bytes.Buffer
	if err := errors.Join(err, f.Write(&out)); err != nil {
		tb.Fatal(err)
	}
	return out.String()
}
