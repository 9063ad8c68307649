package report

import (
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
)

func openWorkbook(t *testing.T, write func(io.Writer, Plan) error, plan Plan) *excelize.File {
	t.Helper()
	file, err := excelize.OpenReader(strings.NewReader(render(t, write, plan)))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = file.Close() })
	return file
}

// sheetText has a bar between cells, and a line for each row.
func sheetText(t *testing.T, file *excelize.File, name string) string {
	t.Helper()
	rows, err := file.GetRows(name)
	if err != nil {
		t.Fatal(err)
	}
	var text string
	for _, row := range rows {
		text += strings.Join(row, "|") + "\n"
	}
	return text
}

func TestWorkbookHasAWorkListForEachMachine(t *testing.T) {
	file := openWorkbook(t, WriteWorkbook, planOf(t, smallShop))
	if got, want := file.GetSheetList(), []string{"Summary", "Schedule", "Orders", "Load", "Machines", "mill", "saw"}; !slices.Equal(got, want) {
		t.Errorf("sheets %q, want %q", got, want)
	}
	want := "Order|Operation|Machine|Setup starts|Start|End|Work|Family|Setup before|Order due|Order late|Critical\n" +
		"frame|face|mill||5|11|6|steel|0|20||yes\nrush|face|mill|11|13|19|3|brass|2|12.5|yes|yes\n"
	if got := sheetText(t, file, "mill"); got != want {
		t.Errorf("got\n%s, want\n%s", got, want)
	}
	if extent, err := file.GetSheetDimension("mill"); err != nil || extent != "A1:L3" {
		t.Errorf("the sheet's extent is %q, %v", extent, err)
	}
	wantText(t, sheetText(t, file, "Orders"), "rush|6.5|5 queue on mill", "|12.5|19|4|1|1")
	wantText(t, sheetText(t, file, "Machines"), "mill|2|68.8%|9|2|5|3|0")
}

func TestWorkbookHasRealDatesOnTheShopsClock(t *testing.T) {
	file := openWorkbook(t, WriteWorkbook, planOf(t, springShop))
	wantText(t, sheetText(t, file, "oven"), "Sun 2027-03-28 00:00|Sun 2027-03-28 05:00|4")
	if serial, err := file.GetCellValue("oven", "D2", excelize.Options{RawCellValue: true}); err != nil || serial != "46474" {
		t.Errorf("the start is stored as %q, %v", serial, err)
	}
}

func TestWorkbookKeepsNamesAsText(t *testing.T) {
	file := openWorkbook(t, WriteWorkbook, hostilePlan(t))
	for _, name := range hostileNames {
		wantText(t, sheetText(t, file, "Orders"), " "+Printable(name)+"|")
	}
	value, _ := file.GetCellValue("=1+1", "A2")
	if formula, err := file.GetCellFormula("=1+1", "A2"); err != nil || formula != "" || value != "=1+1" {
		t.Errorf("value %q, formula %q, %v", value, formula, err)
	}
}

func TestSheetNamesAreValidAndUnique(t *testing.T) {
	long := strings.Repeat("x", 31)
	names := [][2]string{
		{"orders", "orders (2)"}, {"History", "History (2)"}, {"a/b", "a_b (2)"}, {"A:B", "A_B"}, {"'q'", "q"}, {"'", "Machine"}, {"Sheet1", "Sheet1"},
		{long + "1", long[:15] + "…" + long[:14] + "1"}, {long + "2", long[:15] + "…" + long[:14] + "2"}, {strings.Repeat("🔧", 20), strings.Repeat("🔧", 15)},
	}
	p := shoptest.Random(1, shoptest.Shape{Jobs: 2, Machines: len(names), Ops: 4})
	for i, name := range names {
		p.Machines[i].Name = name[0]
	}
	sheets := openWorkbook(t, WriteWorkbook, inOrder(t, p)).GetSheetList()
	for _, name := range names {
		if !slices.Contains(sheets, name[1]) {
			t.Errorf("%q did not become %q: %q", name[0], name[1], sheets)
		}
	}
}

func TestManyMachinesShareASheetThatContinuesPastTheRowLimit(t *testing.T) {
	plan := inOrder(t, shoptest.Random(1, shoptest.Shape{Jobs: 10, Machines: listSheets + 1, Ops: 500}))
	file := openWorkbook(t, func(w io.Writer, plan Plan) error { return writeWorkbook(w, plan, 301) }, plan)
	rows := map[string]int{"Schedule": 301, "Schedule (2)": 201, "Work lists": 301, "Work lists (2)": 201}
	for name, want := range rows {
		if got := strings.Count(sheetText(t, file, name), "\n"); got != want {
			t.Errorf("%s has %d rows, want %d", name, got, want)
		}
	}
	if sheets := file.GetSheetList(); len(sheets) != len(rows)+6 {
		t.Errorf("sheets: %q", sheets)
	}
}

func TestWorkbookHasAWorkListForEachPerson(t *testing.T) {
	file := openWorkbook(t, WriteWorkbook, staffedPlan(t))
	want := []string{"Summary", "Schedule", "Orders", "Load", "Machines", "People and tools", "bay 2", "bay 10", "oven", "No machine", "Ana", "crew", "mould"}
	if got := file.GetSheetList(); !slices.Equal(got, want) {
		t.Errorf("sheets %q, want %q", got, want)
	}
	for sheet, parts := range map[string][]string{
		"Ana":              {"Ana|gate|weld|Northside|soon|bay 10|0|4||weld|1|", "Ana|frame|weld|Eastgate||bay 2|4|8||weld|1|"},
		"crew":             {"crew|frame|weld|Eastgate||bay 2|4|5|yes||1|Ana; crew"},
		"People and tools": {"Ana||weld|1|2|53.3%|8|7|0|0"},
		"Machines":         {"oven|2|33.3%|5|"},
		"Orders":           {"Order|Late by|Why it is late|Due|End|Hard deadline|Start|Release|Weight|customer|Label: start", "waited 4 for Ana"},
		"Schedule": {
			"Order|Operation|Machine|Start|End|Actual start|Actual end|Remaining|Actual machine|Pin|customer|Label: start|Work|Setting up|Resources|Batch|",
			"frame|weld|bay 2|4|8||||||Eastgate||3|1|Ana; crew|", "frame|plate||13|15||||||Eastgate||2|0|||12|yes|yes|0",
		},
	} {
		wantText(t, sheetText(t, file, sheet), parts...)
	}
}

func TestWorkbookOfAReplanning(t *testing.T) {
	file := openWorkbook(t, WriteWorkbook, replannedPlan(t))
	wantText(t, sheetText(t, file, "Summary"), "Replanned at|Tue 2027-03-02 07:00|25", "1 assumed running, 1 reported done", "The lathe is due for a service", "Objectives|makespan")
	wantText(t, sheetText(t, file, "Moved"), "cap|turn|lathe|Tue 2027-03-02 10:00|lathe|Tue 2027-03-02 12:00|2")
	wantText(t, sheetText(t, file, "Orders"), "cap|7|", "|Tue 2027-03-02|Wed 2027-03-03 07:00|")
	wantText(t, sheetText(t, file, "Schedule"),
		"hub|turn|lathe|Mon 2027-03-01 06:00|Mon 2027-03-01 12:00|Mon 2027-03-01 06:00|Mon 2027-03-01 12:00|||",
		"axle|turn|lathe|Mon 2027-03-01 12:00|Tue 2027-03-02 10:00|||||", "assumed running|6|28")
}

func TestEverySheetRepeatsItsHeadingsInPrint(t *testing.T) {
	file := openWorkbook(t, WriteWorkbook, planOf(t, `jobs: [{name: a, operations: [{durations: {Bo's mill: 1}}]}]`))
	titles := map[string]string{}
	for _, name := range file.GetDefinedName() {
		if name.Name == "_xlnm.Print_Titles" {
			titles[name.Scope] = name.RefersTo
		}
	}
	if len(titles) != len(file.GetSheetList()) || titles["Bo's mill"] != "'Bo''s mill'!$1:$1" {
		t.Errorf("the sheets repeat %q", titles)
	}
}

func TestWorkbookMarksTheRepeatedHour(t *testing.T) {
	wantText(t, sheetText(t, openWorkbook(t, WriteWorkbook, planOf(t, autumnShop)), "m"),
		"b|m|Sun 2027-10-31 02:45 CEST|Sun 2027-10-31 02:15 CET|", "02:15 CET|Sun 2027-10-31 03:15|")
}
