package format_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/jobshop-operator/jobshop/internal/format"
	"github.com/jobshop-operator/jobshop/internal/format/formattest"
	"github.com/jobshop-operator/jobshop/internal/format/table/template"
)

func folder(namesAndTexts ...string) fstest.MapFS {
	files := fstest.MapFS{}
	for i := 0; i < len(namesAndTexts); i += 2 {
		files[namesAndTexts[i]] = &fstest.MapFile{Data: []byte(namesAndTexts[i+1])}
	}
	return files
}

func zipped(t *testing.T, namesAndTexts ...string) string {
	t.Helper()
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	if err := errors.Join(archive.AddFS(folder(namesAndTexts...)), archive.Close()); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestAnArchiveIsReadAsAWorkbookIs(t *testing.T) {
	const routings, orders = "item;step;machine;min/pc\nP;10;saw;1,5\n", "order,item,qty\nA,P,10\n"
	const want = "A item=P: 10(saw=15)"
	var workbook bytes.Buffer
	book, err := template.Book(template.Sheet{Name: "Sheet1", Lines: "machine|start|end\nsaw|1|2"})
	if err := errors.Join(err, book.Write(&workbook)); err != nil {
		t.Fatal(err)
	}
	large := formattest.Gzipped(t, strings.Repeat(" ", 600_000))
	formattest.CheckAll(t, []formattest.Case{
		{Name: "orders and routings", File: zipped(t, "erp/routings.csv", routings, "erp/orders.csv", orders,
			"__MACOSX/erp/._orders.csv", "x"), Want: want},
		{Name: "files of all kinds", Want: want, Note: `no table: "plan.json", "readme.txt", "scan.pdf"`,
			Shop: "downtime:[{start:1,end:2}]",
			File: zipped(t, "routings.csv.gz", formattest.Gzipped(t, routings), "orders.json",
				`[{"order": "A", "item": "P", "qty": 10}]`,
				"downtime.xlsx", workbook.String(), "~$downtime.xlsx", "x", "readme.txt", "Made each night.",
				"scan.pdf", "x", "plan.json", `{"instanceHash": "0"}`)},
		{Name: "a name without its date", File: zipped(t, "routings.csv", routings, "orders.csv", orders,
			"stops_2027-03-01.csv", "machine,start,end\nsaw,1,2"),
			Opts: format.Options{SheetRoles: []string{"downtime=stops"}}, Want: want, Shop: "downtime"},
		{Name: "a chosen file", File: zipped(t, "a.csv", "job,machine,time\nA,saw,1", "b.csv",
			"job,machine,time\nB,saw,2"),
			Opts: format.Options{Sheet: "b"}, Want: "B: O1(saw=2)", Note: `"a"`},
		{Name: "a bad cell", File: zipped(t, "routings.csv", routings, "orders.csv", orders+"B,P,many"),
			Err: `file "orders.csv", line 3, column "qty"`},
		{Name: "an old workbook", File: zipped(t, "routings.csv", routings, "shifts.xls", "\xd0\xcf\x11\xe0"),
			Err: `file "shifts.xls": the file is an old`},
		{Name: "files of blanks", Want: want, Note: `no table: "a.csv", "b.csv"`,
			File: zipped(t, "routings.csv", routings, "orders.csv", orders, "a.csv", "\t\n", "b.csv",
				"\xff\xfe\n\x00")},
		{Name: "the files of two nights", Err: "differ only by a date",
			File: zipped(t, "routings.csv", routings, "orders_20270301.csv", orders, "orders_20270302.csv", orders)},
		{Name: "orders without a machine beside a matrix", Err: "machine=orders!Ligne",
			File: zipped(t, "clean.csv", "to,P,Q,R\nP,0,1,1\nQ,2,0,1\nR,2,1,0", "orders.csv",
				"OF,Produit,Ligne,Durée\n1,P,L1,6")},
		{Name: "no table", File: zipped(t, "scan.pdf", "x"), Err: "no CSV file"},
		{Name: "too large together", File: zipped(t, "a.csv.gz", large, "b.csv.gz", large), Opts: formattest.Tight,
			Err: "the limit is 1 MiB"},
	})
}

func TestAFolderPastALimitIsRefused(t *testing.T) {
	var many []string
	for i := range 1001 {
		many = append(many, fmt.Sprint(i, ".pdf"), "")
	}
	for _, files := range []fstest.MapFS{folder(many...), folder("a.csv", "123456", "b.csv", "123456")} {
		if _, err := format.ZipFolder(files, 10); !errors.Is(err, format.ErrTooLarge) {
			t.Errorf("%d files: %v", len(files), err)
		}
	}
}
