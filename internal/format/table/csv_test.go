package table_test

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format"
	"github.com/jobshop-operator/jobshop/internal/format/formattest"
)

const (
	longHead = "job,step,machine,duration\n"
	longText = longHead + "A,1,saw,4.5\nA,1,mill,6\nA,2,mill,2\nB,1,saw,3\n"
	longJobs = "A: 1(mill=6 saw=4.5) 2(mill=2); B: 1(saw=3)"
	wideJobs = "A: 1(M1=4 M2=6) 2(M2=2); B: 1(M1=3)"
	dueHead  = "job,machine,minutes,due\n"
)

var march = format.Options{Clock: v1alpha1.Clock{Start: "2027-03-01"}}

func columns(choices ...string) format.Options { return format.Options{Columns: choices} }

var csvCases = []formattest.Case{
	{Name: "long", File: longText, Want: longJobs},
	{Name: "other names", File: strings.Replace(longText, longHead, " ORDER No. ,OperationId,Work Centre,Processing_Time\n", 1), Want: longJobs},
	{Name: "semicolons and decimal commas", File: strings.NewReplacer(",", ";", ".", ",").Replace(longText), Want: longJobs},
	{Name: "tabs", File: strings.ReplaceAll(longText, ",", "\t"), Want: longJobs},
	{Name: "separator hint", File: "sep=|\n" + strings.ReplaceAll(longText, ",", "|"), Want: longJobs},
	{Name: "stray spaces and empty rows", File: strings.NewReplacer(",", "\u00a0, ", "\n", " \n,,,\n\n").Replace(longText), Want: longJobs},
	{Name: "title", File: "Orders, week 12\nInstance 5\n\n" + longText, Want: longJobs, Note: "2 rows above the header"},
	{Name: "total", File: longText + "Total,,,15.5\n", Want: longJobs, Note: "left out line 6: a total"},
	{Name: "closing remark", File: longText + "\nPrinted on 1 March 2027\n", Want: longJobs, Note: "left out line 7: a heading or a remark"},
	{Name: "repeated header", File: strings.Replace(longText, "B,", longHead+"B,", 1), Want: longJobs},
	{Name: "row of units", File: longHead + ",-,,h\nA,1,saw,1:30\n", Want: "A: 1(saw=1.5)", Note: "times are in hours"},
	{Name: "names on first rows only", File: longHead + "A,1,saw,4.5\n,,mill,6\n,2,mill,2\nB,1,saw,3\n", Want: longJobs, Note: "alternatives to the row above"},
	{Name: "name on a row of its own", File: longHead + "A,,,\n,1,saw,4\n", Want: "A: 1(saw=4)"},
	{Name: "rows out of order", File: longHead + "A,10,mill,2\nB,9,saw,3\nA,9,saw,4\n", Want: "A: 9(saw=4) 10(mill=2); B: 9(saw=3)", Note: "order of their numbers"},
	{Name: "outline numbers", File: longHead + "A,1.1,saw,1\nA,1.9,saw,2\nA,1.10,mill,3\n", Want: "A: 1.1(saw=1) 1.9(saw=2) 1.10(mill=3)"},
	{Name: "steps from 0", File: longHead + "A,0,saw,1\nA,00,mill,2\nA,1,mill,3\n", Want: "A: 0(mill=2 saw=1) 1(mill=3)"},
	{Name: "letter case of names", File: strings.Replace(longText, "B,1,saw", "B,1,SAW", 1), Want: longJobs, Note: `"SAW" was read as "saw"`},
	{Name: "all numbers", File: "job\tmachine\ttime\n1\t2.0\t3\n1\t1\t4\n", Want: "1: O1(2=3) O2(1=4)"},
	{Name: "unused column", File: "price," + longHead + "9,A,1,saw,4\n", Want: "A price=9: 1(saw=4)", Note: `not used in planning: "price"`},
	{Name: "ends at an empty column", File: "job,machine,duration,,phone\nA,saw,4,,9\n,,,,8\n", Want: "A: O1(saw=4)", Note: `empty column; not used: "phone"`},
	{Name: "goes on after an empty column", File: "job,machine,duration,,due\nA,saw,4,,9\n", Want: "A due=9: O1(saw=4)"},
	{Name: "may go on after an empty column", File: "job,machine,duration,,due\nA,saw,4,,9\n,,,,8\n", Err: "--column due=due"},
	{Name: "machines in one cell", File: longHead + "A,1,\"M1, M2\",4\nA,2,\"Lathe, big\",5\n", Want: "A: 1(M1=4 M2=4) 2(Lathe, big=5)", Note: "read as one machine"},
	{Name: "inch mark", File: longHead + "5\" pipe,1,saw,4\n", Want: `5" pipe: 1(saw=4)`},
	{Name: "a name that returns", File: "job,operation,machine,time\nA,cut,saw,1\nA,weld,torch,2\nA,cut,saw,3\n", Want: "A: cut(saw=1) weld(torch=2) cut (3)(saw=3)", Note: "later operation"},
	{Name: "order as the sequence", File: "part,order,machine,time\nP,1,saw,1\nP,2,mill,2\nQ,1,saw,3\n", Want: "P: 1(saw=1) 2(mill=2); Q: 1(saw=3)"},
	{Name: "order as the job", File: "part,order,machine,time\nP,71,saw,1\nP,72,saw,2\nQ,73,saw,3\n", Want: "71 part=P: O1(saw=1); 72 part=P: O1(saw=2); 73 part=Q: O1(saw=3)"},
	{Name: "attributes", File: "lot,machine,time,release,due,weight,family,after\nA,saw,1,2,30,1.5,steel,\nA,mill,1,2.0,,,,\nB,saw,1,,,,brass,a\n", Want: "A release=2 due=30 weight=1.5: O1(saw=1)steel O2(mill=1); B after=A: O1(saw=1)brass"},
	{Name: "priority", File: "job,machine,time,priority\nA,saw,1,3\n", Want: "A weight=3: O1(saw=1)", Note: "higher number counts more"},
	{Name: "mass is no weight", File: "job,machine,time,Weight (kg)\nA,saw,1,3\n", Want: "A Weight (kg)=3: O1(saw=1)", Note: "Weight (kg)"},
	{Name: "mapped columns", File: "ticket,asset,effort\nA,saw,4\n", Opts: columns("job=Ticket", "machine=asset", "duration=C"), Want: "A: O1(saw=4)"},
	{Name: "route in a cell", File: "Job,Phases\nA,M7[8] -> M4[2.5]\n", Want: "A: O1(M7=8) O2(M4=2.5)"},

	{Name: "time per piece", File: "job,machine,qty,min/pc\nA,saw,3,0.1\n,mill,,2\n", Want: "A: O1(saw=0.3) O2(mill=6)"},
	{Name: "quantity beside a duration", File: "job,machine,qty,duration\nA,saw,3,2\n", Want: "A: O1(saw=2)", Note: "--column time-per-piece"},
	{Name: "duration declared per piece", File: "job,machine,qty,duration\nA,saw,3,2\n", Opts: columns("time-per-piece=duration"), Want: "A: O1(saw=6)"},
	{Name: "time per piece without quantity", File: "job,machine,cycle time\nA,saw,2\n", Err: "--column quantity="},
	{Name: "times with units", File: "job,machine,time\nA,saw,1:30\nA,saw,2 h\nA,saw,1h 5min\nA,saw,7\n", Want: "A: O1(saw=90) O2(saw=120) O3(saw=65) O4(saw=7)", Note: "read as minutes; --unit"},
	{Name: "unit from the flag", File: "job,machine,time (min)\nA,saw,90\n", Opts: format.Options{Clock: v1alpha1.Clock{Unit: "hours"}}, Want: "A: O1(saw=1.5)", Note: "times are in hours"},
	{Name: "many decimals", File: longHead + "A,1,saw,0.12345678\n", Want: "A: 1(saw=0.123457)", Note: "rounded 1 value"},
	{Name: "thousands by the column", File: "job;machine;time\nA;saw;1.250\nA;saw;2,5\nA;saw;1 000,5\n", Want: "A: O1(saw=1250) O2(saw=2.5) O3(saw=1000.5)"},
	{Name: "thousands or decimals", File: "job;machine;time\nA;saw;1.250\n", Err: `line 2, column "time": "1.250" may be 1.25 or 1250`},
	{Name: "decimals by the flag", File: "job;machine;time\nA;saw;1.250\n", Opts: format.Options{Decimal: "point"}, Want: "A: O1(saw=1.25)"},

	{Name: "dates", File: dueHead + "A,saw,1,2027-03-04 6:30\nB,saw,1,4.3.27\nC,saw,1,\"Mar 4, 2027 2:00 PM\"\nD,saw,1,04-Mar-27\nE,saw,1,2027-03-04T06:00:00-05:30\n", Opts: march,
		Want: "A due=2027-03-04T06:30: O1(saw=1); B due=2027-03-04: O1(saw=1); C due=2027-03-04T14:00: O1(saw=1); D due=2027-03-04: O1(saw=1); E due=2027-03-04T06:00:00-05:30: O1(saw=1)"},
	{Name: "day or month first", File: dueHead + "A,saw,1,03/04/2027\n", Err: `line 2, column "due": "03/04/2027" may have the day or the month first`},
	{Name: "order by the column", File: dueHead + "A,saw,1,03/04/2027\nB,saw,1,03/14/2027\n", Opts: march, Want: "A due=2027-03-04: O1(saw=1); B due=2027-03-14: O1(saw=1)"},
	{Name: "order by the flag", File: dueHead + "A,saw,1,03/04/2027\n", Opts: format.Options{DateOrder: "dmy"}, Want: "A due=2027-04-03: O1(saw=1)", Note: "give --start"},
	{Name: "both orders", File: dueHead + "A,saw,1,14/03/2027\nB,saw,1,03/14/2027\n", Err: `line 3, column "due": "03/14/2027" does not fit the order dmy`},
	{Name: "no such day", File: dueHead + "A,saw,1,2027-02-30\n", Err: "is not a date"},
	{Name: "dates that lost their format", File: dueHead + "A,saw,1,46450.25\n", Opts: march, Want: "A due=2027-03-04T06:00: O1(saw=1)", Note: "read as dates"},
	{Name: "time without a date", File: dueHead + "A,saw,1,14:00\n", Opts: march, Err: "has no date"},

	{Name: "wide", File: "job,op,M1,M2\nA,1,4,6\nA,2,0,2\nB,1,3,\n", Want: wideJobs},
	{Name: "wide with attributes", File: "job,op,grade,M1,M2,price\nA,1,7,4,6,1\n,2,7,-,2,\nB,1,7,3,x,1\n", Note: `"grade", "price"`,
		Want: "A grade=7 price=1: 1(M1=4 M2=6) 2(M2=2); B grade=7 price=1: 1(M1=3)"},
	{Name: "wide under a group title", File: "Job,Operation,Processing time,\n,,M1,M2\nA,1,4,6\nA,2,0,2\nB,1,3,\n", Want: wideJobs},
	{Name: "wide with names", File: "job,op,Press D,Saw (min)\nA,1,4,6\n", Want: "A: 1(Press D=4 Saw=6)", Note: `read as machines: "Press D", "Saw"`},
	{Name: "wide with packed labels", File: ",M1,M2\nj0101,4,6\nj0102,0,2\nj1001,3,0\n", Want: "j01: O1(M1=4 M2=6) O2(M2=2); j10: O1(M1=3)"},
	{Name: "wide with a gap in labels", File: ",M1,M2\nj0101,4,6\nj0103,0,2\nj0201,3,0\n", Want: "j01: O1(M1=4 M2=6) O3(M2=2); j02: O1(M1=3)"},
	{Name: "wide with short labels", File: "Operation,M1,M2\nO11,4,6\nO12,0,2\nO21,3,0\n", Want: "J1: O11(M1=4 M2=6) O12(M2=2); J2: O21(M1=3)"},
	{Name: "wide with two-part labels", File: "Job;M1;M2\nJ1-O1;4;6\nJ1-O2;;2\nJ2-O1;3;\n", Want: "J1: O1(M1=4 M2=6) O2(M2=2); J2: O1(M1=3)"},
	{Name: "wide with no machine", File: "job,op,M1,M2\nA,1,4,6\nA,2,0,0\n", Err: "line 3: the operation has no machine"},
	{Name: "wide with a slip", File: "job,op,M1,M2\nA,1,4,six\n", Err: `line 2, column "M2"`},
	{Name: "wide, truncated", File: "job,op,M1,M2\nA,1,4,6\nA,2,4,6\nA,3,4,6\nA,4,4", Err: "line 5: the line has 3 fields"},
	{Name: "flow shop or alternatives", File: "job,M1,M2\nJ01,4,6\nJ02,3,2\n", Err: "each job has one row"},
	{Name: "alternatives by the flag", File: "job,M1,M2\nA,4,6\n", Opts: columns("machine=M1", "machine=M2"), Want: "A: O1(M1=4 M2=6)"},
	{Name: "pairs of columns", File: "job,op,machine 1,time 1,machine 2,time 2\nA,1,1,4,2,6\n", Want: "A: 1(1=4 2=6)"},
	{Name: "no header", File: "A,1,saw,4\nA,2,mill,6\n", Err: "lay the table out"},

	{Name: "no duration", File: "job,machine,effort\nA,saw,4\n", Err: "line 1: no column gives the duration"},
	{Name: "two durations", File: "job,machine,time,time\nA,saw,4,5\n", Err: "--column duration=D"},
	{Name: "unknown column", File: longText, Opts: columns("due=when"), Err: `no column "when"`},
	{Name: "unknown role", File: longText, Opts: columns("colour=job"), Err: "ROLE=HEADER"},
	{Name: "missing time", File: longHead + "A,1,saw,\n", Err: `line 2, column "duration": the time is missing`},
	{Name: "missing machine", File: longHead + "A,1,,4\n", Err: `line 2, column "machine": the machine is missing`},
	{Name: "missing job", File: longHead + ",1,saw,4\n", Err: "the job's name is missing"},
	{Name: "negative", File: longHead + "A,1,saw,−4\n", Err: "must not be negative"},
	{Name: "overflowing", File: longHead + "A,1,saw,1e400\n", Err: "too large"},
	{Name: "not a number", File: longHead + "A,1,saw,NaN\n", Err: "is not a time"},
	{Name: "slip in a step", File: longText + "B,2,saw,1\nB,three,saw,1\n", Err: `line 7, column "step": expected the number`},
	{Name: "duplicate row", File: longText + "A,2,mill,2\n", Err: "line 6: duplicate row"},
	{Name: "two due dates", File: dueHead + "A,saw,1,5\nA,saw,1,6\n", Err: `line 3, column "due": job "A" has "6" here, but "5" at line 2`},
	{Name: "two parts in an order", File: "order,part,step,machine,time\nA,P,1,saw,1\nA,Q,1,mill,1\n", Want: "A / P: 1(saw=1); A / Q: 1(mill=1)", Note: "a job for each"},
	{Name: "unquoted decimal comma", File: longHead + "A,1,saw,4,5\n", Err: "line 2: the line has 5 fields"},
	{Name: "unclosed quote", File: "job,machine,time,note\nA,saw,4,\"oops\nB,saw,5,\n", Err: "line 2: a quote is not closed"},
	{Name: "truncated", File: longText + "C", Err: `line 6: job "C" has no operation`},
	{Name: "header alone", File: longHead, Err: "no row follows"},
}

func TestCSV(t *testing.T) { formattest.CheckAll(t, csvCases) }

func TestEncodings(t *testing.T) {
	text, want := strings.ReplaceAll(longText, "saw", "säge"), strings.ReplaceAll(longJobs, "saw", "säge")
	encode := func(e encoding.Encoding, text string) string {
		encoded, err := e.NewEncoder().String(text)
		if err != nil {
			t.Fatal(err)
		}
		return encoded
	}
	formattest.CheckAll(t, []formattest.Case{
		{Name: "BOM and CRLF", File: "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n"), Want: want},
		{Name: "CR", File: strings.ReplaceAll(text, "\n", "\r"), Want: want},
		{Name: "UTF-16", File: encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), text), Want: want},
		{Name: "UTF-16 without BOM", File: encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), text), Want: want},
		{Name: "UTF-16 manifest", File: encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "jobs: [{name: A, operations: [{name: cut, durations: {saw: 4}}]}]"), Want: "A: cut(saw=4)"},
		{Name: "Windows-1252", File: encode(charmap.Windows1252, text), Want: want, Note: "--encoding"},
		{Name: "one stray byte", File: strings.Replace(text, "ä", "\xe4", 1), Want: want, Note: "--encoding"},
		{Name: "decomposed accent", File: strings.Replace(text, "ä", "a\u0308", 1), Want: want},
		{Name: "named encoding", File: encode(charmap.Windows1251, longHead+"Вал,1,saw,4"), Opts: format.Options{Encoding: "windows-1251"}, Want: "Вал: 1(saw=4)"},
		{Name: "gzip", File: formattest.Gzipped(t, text), Want: want},
		{Name: "gzip at a high ratio", File: formattest.Gzipped(t, text+strings.Repeat("\n", 50_000)), Want: want},
		{Name: "gzip truncated", File: formattest.Gzipped(t, text)[:40], Err: "truncated"},
		{Name: "empty", File: "\ufeff \n", Err: "empty"},
		{Name: "binary", File: "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR\x00\x00", Err: "neither text"},
	})
}
