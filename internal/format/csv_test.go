package format

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

const (
	longHead = "job,step,machine,duration\n"
	longText = longHead + "A,1,saw,4.5\nA,1,mill,6\nA,2,mill,2\nB,1,saw,3\n"
	longJobs = "A: 1(mill=6 saw=4.5) 2(mill=2); B: 1(saw=3)"
	wideJobs = "A: 1(M1=4 M2=6) 2(M2=2); B: 1(M1=3)"
	dueHead  = "job,machine,minutes,due\n"
)

var march = Options{Clock: v1alpha1.Clock{Start: "2027-03-01"}}

func columns(choices ...string) Options { return Options{Columns: choices} }

var csvCases = []reading{
	{name: "long", file: longText, want: longJobs},
	{name: "other names", file: strings.Replace(longText, longHead, " ORDER No. ,OperationId,Work Centre,Processing_Time\n", 1), want: longJobs},
	{name: "semicolons and decimal commas", file: strings.NewReplacer(",", ";", ".", ",").Replace(longText), want: longJobs},
	{name: "tabs", file: strings.ReplaceAll(longText, ",", "\t"), want: longJobs},
	{name: "separator hint", file: "sep=|\n" + strings.ReplaceAll(longText, ",", "|"), want: longJobs},
	{name: "stray spaces and empty rows", file: strings.NewReplacer(",", "\u00a0, ", "\n", " \n,,,\n\n").Replace(longText), want: longJobs},
	{name: "title", file: "Orders, week 12\nInstance 5\n\n" + longText, want: longJobs, note: "2 rows above the header"},
	{name: "total", file: longText + "Total,,,15.5\n", want: longJobs, note: "line 6 is a total"},
	{name: "closing remark", file: longText + "\nPrinted on 1 March 2027\n", want: longJobs, note: "line 7 is a total or a remark"},
	{name: "repeated header", file: strings.Replace(longText, "B,", longHead+"B,", 1), want: longJobs},
	{name: "row of units", file: longHead + ",-,,h\nA,1,saw,1:30\n", want: "A: 1(saw=1.5)", note: "times are in hours"},
	{name: "names on first rows only", file: longHead + "A,1,saw,4.5\n,,mill,6\n,2,mill,2\nB,1,saw,3\n", want: longJobs, note: "alternatives to the row above"},
	{name: "name on a row of its own", file: longHead + "A,,,\n,1,saw,4\n", want: "A: 1(saw=4)"},
	{name: "rows out of order", file: longHead + "A,10,mill,2\nB,9,saw,3\nA,9,saw,4\n", want: "A: 9(saw=4) 10(mill=2); B: 9(saw=3)", note: "order of their numbers"},
	{name: "outline numbers", file: longHead + "A,1.1,saw,1\nA,1.9,saw,2\nA,1.10,mill,3\n", want: "A: 1.1(saw=1) 1.9(saw=2) 1.10(mill=3)"},
	{name: "steps from 0", file: longHead + "A,0,saw,1\nA,00,mill,2\nA,1,mill,3\n", want: "A: 0(mill=2 saw=1) 1(mill=3)"},
	{name: "letter case of names", file: strings.Replace(longText, "B,1,saw", "B,1,SAW", 1), want: longJobs, note: `"SAW" was read as "saw"`},
	{name: "all numbers", file: "job\tmachine\ttime\n1\t2.0\t3\n1\t1\t4\n", want: "1: O1(2=3) O2(1=4)"},
	{name: "unused column", file: "customer," + longHead + "X,A,1,saw,4\n", want: "A: 1(saw=4)", note: `not used: "customer"`},
	{name: "ends at an empty column", file: "job,machine,duration,,due\nA,saw,4,,9\n,,,,8\n", want: "A: O1(saw=4)", note: `empty column; not used: "due"`},
	{name: "machines in one cell", file: longHead + "A,1,\"M1, M2\",4\nA,2,\"Lathe, big\",5\n", want: "A: 1(M1=4 M2=4) 2(Lathe, big=5)"},
	{name: "inch mark", file: longHead + "5\" pipe,1,saw,4\n", want: `5" pipe: 1(saw=4)`},
	{name: "a name that returns", file: "job,operation,machine,time\nA,cut,saw,1\nA,weld,torch,2\nA,cut,saw,3\n", want: "A: cut(saw=1) weld(torch=2) cut (3)(saw=3)", note: "later operation"},
	{name: "order as the sequence", file: "part,order,machine,time\nP,1,saw,1\nP,2,mill,2\nQ,1,saw,3\n", want: "P: 1(saw=1) 2(mill=2); Q: 1(saw=3)"},
	{name: "order as the job", file: "part,order,machine,time\nP,71,saw,1\nP,72,saw,2\nQ,73,saw,3\n", want: "71: O1(saw=1); 72: O1(saw=2); 73: O1(saw=3)", note: `"part"`},
	{name: "attributes", file: "lot,machine,time,release,due,weight,family,after\nA,saw,1,2,30,1.5,steel,\nA,mill,1,2.0,,,,\nB,saw,1,,,,brass,a\n", want: "A release=2 due=30 weight=1.5: O1(saw=1)steel O2(mill=1); B after=A: O1(saw=1)brass"},
	{name: "priority", file: "job,machine,time,priority\nA,saw,1,3\n", want: "A weight=3: O1(saw=1)", note: "higher number counts more"},
	{name: "mass is no weight", file: "job,machine,time,Weight (kg)\nA,saw,1,3\n", want: "A: O1(saw=1)", note: "Weight (kg)"},
	{name: "mapped columns", file: "ticket,asset,effort\nA,saw,4\n", opts: columns("job=Ticket", "machine=asset", "duration=C"), want: "A: O1(saw=4)"},
	{name: "route in a cell", file: "Job,Phases\nA,M7[8] -> M4[2.5]\n", want: "A: O1(M7=8) O2(M4=2.5)"},

	{name: "time per piece", file: "job,machine,qty,min/pc\nA,saw,3,0.1\n,mill,,2\n", want: "A: O1(saw=0.3) O2(mill=6)"},
	{name: "quantity beside a duration", file: "job,machine,qty,duration\nA,saw,3,2\n", want: "A: O1(saw=2)", note: "--column time-per-piece"},
	{name: "duration declared per piece", file: "job,machine,qty,duration\nA,saw,3,2\n", opts: columns("time-per-piece=duration"), want: "A: O1(saw=6)"},
	{name: "time per piece without quantity", file: "job,machine,cycle time\nA,saw,2\n", err: "--column quantity="},
	{name: "times with units", file: "job,machine,time\nA,saw,1:30\nA,saw,2 h\nA,saw,1h 5min\nA,saw,7\n", want: "A: O1(saw=90) O2(saw=120) O3(saw=65) O4(saw=7)", note: "read as minutes; --unit"},
	{name: "unit from the flag", file: "job,machine,time (min)\nA,saw,90\n", opts: Options{Clock: v1alpha1.Clock{Unit: "hours"}}, want: "A: O1(saw=1.5)", note: "times are in hours"},
	{name: "many decimals", file: longHead + "A,1,saw,0.12345678\n", want: "A: 1(saw=0.123457)", note: "rounded 1 value"},
	{name: "thousands by the column", file: "job;machine;time\nA;saw;1.250\nA;saw;2,5\nA;saw;1 000,5\n", want: "A: O1(saw=1250) O2(saw=2.5) O3(saw=1000.5)"},
	{name: "thousands or decimals", file: "job;machine;time\nA;saw;1.250\n", err: `line 2, column "time": "1.250" may be 1.25 or 1250: give --decimal`},
	{name: "decimals by the flag", file: "job;machine;time\nA;saw;1.250\n", opts: Options{Decimal: "point"}, want: "A: O1(saw=1.25)"},

	{name: "dates", file: dueHead + "A,saw,1,2027-03-04 6:30\nB,saw,1,4.3.27\nC,saw,1,\"Mar 4, 2027 2:00 PM\"\nD,saw,1,04-Mar-27\nE,saw,1,2027-03-04T06:00:00-05:30\n", opts: march,
		want: "A due=2027-03-04T06:30: O1(saw=1); B due=2027-03-04: O1(saw=1); C due=2027-03-04T14:00: O1(saw=1); D due=2027-03-04: O1(saw=1); E due=2027-03-04T06:00:00-05:30: O1(saw=1)"},
	{name: "day or month first", file: dueHead + "A,saw,1,03/04/2027\n", err: `line 2, column "due": "03/04/2027" may have the day or the month first: give --date-order`},
	{name: "order by the column", file: dueHead + "A,saw,1,03/04/2027\nB,saw,1,03/14/2027\n", opts: march, want: "A due=2027-03-04: O1(saw=1); B due=2027-03-14: O1(saw=1)"},
	{name: "order by the flag", file: dueHead + "A,saw,1,03/04/2027\n", opts: Options{DateOrder: "dmy"}, want: "A due=2027-04-03: O1(saw=1)", note: "give --start"},
	{name: "both orders", file: dueHead + "A,saw,1,14/03/2027\nB,saw,1,03/14/2027\n", err: `line 3, column "due": "03/14/2027" does not fit the order dmy`},
	{name: "no such day", file: dueHead + "A,saw,1,2027-02-30\n", err: "is not a date"},
	{name: "dates that lost their format", file: dueHead + "A,saw,1,46450.25\n", opts: march, want: "A due=2027-03-04T06:00: O1(saw=1)", note: "read as dates"},
	{name: "time without a date", file: dueHead + "A,saw,1,14:00\n", opts: march, err: "has no date"},

	{name: "wide", file: "job,op,M1,M2\nA,1,4,6\nA,2,0,2\nB,1,3,\n", want: wideJobs},
	{name: "wide with attributes", file: "job,op,grade,M1,M2,price\nA,1,7,4,6,1\n,2,7,-,2,\nB,1,7,3,x,1\n", want: wideJobs, note: `"grade", "price"`},
	{name: "wide under a group title", file: "Job,Operation,Processing time,\n,,M1,M2\nA,1,4,6\nA,2,0,2\nB,1,3,\n", want: wideJobs},
	{name: "wide with names", file: "job,op,Press D,Saw (min)\nA,1,4,6\n", want: "A: 1(Press D=4 Saw=6)", note: `read as machines: "Press D", "Saw"`},
	{name: "wide with packed labels", file: ",M1,M2\nj0101,4,6\nj0102,0,2\nj1001,3,0\n", want: "j01: O1(M1=4 M2=6) O2(M2=2); j10: O1(M1=3)"},
	{name: "wide with a gap in labels", file: ",M1,M2\nj0101,4,6\nj0103,0,2\nj0201,3,0\n", want: "j01: O1(M1=4 M2=6) O3(M2=2); j02: O1(M1=3)"},
	{name: "wide with short labels", file: "Operation,M1,M2\nO11,4,6\nO12,0,2\nO21,3,0\n", want: "J1: O11(M1=4 M2=6) O12(M2=2); J2: O21(M1=3)"},
	{name: "wide with two-part labels", file: "Job;M1;M2\nJ1-O1;4;6\nJ1-O2;;2\nJ2-O1;3;\n", want: "J1: O1(M1=4 M2=6) O2(M2=2); J2: O1(M1=3)"},
	{name: "wide with no machine", file: "job,op,M1,M2\nA,1,4,6\nA,2,0,0\n", err: "line 3: the operation has no machine"},
	{name: "wide with a slip", file: "job,op,M1,M2\nA,1,4,six\n", err: `line 2, column "M2"`},
	{name: "wide, truncated", file: "job,op,M1,M2\nA,1,4,6\nA,2,4,6\nA,3,4,6\nA,4,4", err: "line 5: the line has 3 fields"},
	{name: "flow shop or alternatives", file: "job,M1,M2\nJ01,4,6\nJ02,3,2\n", err: "each job has one row"},
	{name: "alternatives by the flag", file: "job,M1,M2\nA,4,6\n", opts: columns("machine=M1", "machine=M2"), want: "A: O1(M1=4 M2=6)"},
	{name: "pairs of columns", file: "job,op,machine 1,time 1,machine 2,time 2\nA,1,1,4,2,6\n", err: "lay the table out"},
	{name: "no header", file: "A,1,saw,4\nA,2,mill,6\n", err: "lay the table out"},

	{name: "no duration", file: "job,machine,effort\nA,saw,4\n", err: "line 1: no column gives the duration"},
	{name: "two durations", file: "job,machine,time,time\nA,saw,4,5\n", err: "--column duration=C"},
	{name: "unknown column", file: longText, opts: columns("due=when"), err: `no column "when"`},
	{name: "unknown role", file: longText, opts: columns("colour=job"), err: "ROLE=HEADER"},
	{name: "missing time", file: longHead + "A,1,saw,\n", err: `line 2, column "duration": the time is missing`},
	{name: "missing machine", file: longHead + "A,1,,4\n", err: `line 2, column "machine": the machine is missing`},
	{name: "missing job", file: longHead + ",1,saw,4\n", err: "the job's name is missing"},
	{name: "negative", file: longHead + "A,1,saw,−4\n", err: "must not be negative"},
	{name: "overflowing", file: longHead + "A,1,saw,1e400\n", err: "too large"},
	{name: "not a number", file: longHead + "A,1,saw,NaN\n", err: "is not a time"},
	{name: "slip in a step", file: longText + "B,2,saw,1\nB,three,saw,1\n", err: `line 7, column "step": expected the number`},
	{name: "duplicate row", file: longText + "A,2,mill,2\n", err: "line 6: duplicate row"},
	{name: "two due dates", file: dueHead + "A,saw,1,5\nA,saw,1,6\n", err: `line 3, column "due": job "A" has "6" here, but "5" at line 2`},
	{name: "two parts in an order", file: "order,part,step,machine,time\nA,P,1,saw,1\nA,Q,1,mill,1\n", err: "--column job="},
	{name: "unquoted decimal comma", file: longHead + "A,1,saw,4,5\n", err: "line 2: the line has 5 fields"},
	{name: "unclosed quote", file: "job,machine,time,note\nA,saw,4,\"oops\nB,saw,5,\n", err: "line 2: a quote is not closed"},
	{name: "truncated", file: longText + "C", err: `line 6: job "C" has no operation`},
	{name: "header alone", file: longHead, err: "no row follows"},
}

func TestCSV(t *testing.T) { checkAll(t, csvCases) }

func TestEncodings(t *testing.T) {
	text, want := strings.ReplaceAll(longText, "saw", "säge"), strings.ReplaceAll(longJobs, "saw", "säge")
	encode := func(e encoding.Encoding, text string) string {
		encoded, err := e.NewEncoder().String(text)
		if err != nil {
			t.Fatal(err)
		}
		return encoded
	}
	checkAll(t, []reading{
		{name: "BOM and CRLF", file: "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n"), want: want},
		{name: "CR", file: strings.ReplaceAll(text, "\n", "\r"), want: want},
		{name: "UTF-16", file: encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), text), want: want},
		{name: "UTF-16 without BOM", file: encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), text), want: want},
		{name: "UTF-16 manifest", file: encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), manifestText), want: manifestJobs},
		{name: "Windows-1252", file: encode(charmap.Windows1252, text), want: want, note: "--encoding"},
		{name: "one stray byte", file: strings.Replace(text, "ä", "\xe4", 1), want: want, note: "--encoding"},
		{name: "decomposed accent", file: strings.Replace(text, "ä", "a\u0308", 1), want: want},
		{name: "named encoding", file: encode(charmap.Windows1251, longHead+"Вал,1,saw,4"), opts: Options{Encoding: "windows-1251"}, want: "Вал: 1(saw=4)"},
		{name: "gzip", file: gzipped(t, text), want: want},
		{name: "gzip at a high ratio", file: gzipped(t, text+strings.Repeat("\n", 50_000)), want: want},
		{name: "gzip truncated", file: gzipped(t, text)[:40], err: "truncated"},
		{name: "empty", file: "\ufeff \n", err: "empty"},
		{name: "binary", file: "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR\x00\x00", err: "neither text"},
	})
}
