package result

import (
	"bytes"
	"encoding/csv"
	"reflect"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

type rows = []v1alpha1.ScheduledOperation

func written(t *testing.T, schedule rows) string {
	t.Helper()
	var out bytes.Buffer
	if err := WriteCSV(&out, schedule, nil); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestWrite(t *testing.T) {
	schedule := rows{{Job: "=1+1", Operation: "cut, deburr", Machine: "saw", Start: 0.5, End: 12e6}}
	if got, want := written(t, schedule), "job,operation,machine,start,end\n'=1+1,\"cut, deburr\",saw,0.5,12000000\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	schedule[0].StartTime, schedule[0].EndTime = "2027-03-01T06:00:00+01:00", "2027-03-01T07:00:00+01:00"
	got, err := ReadCSV(strings.NewReader(written(t, schedule)))
	if err != nil || !reflect.DeepEqual(got, schedule) {
		t.Errorf("dates read back as %v, %v", got, err)
	}
}

func TestReadTakesWhatSpreadsheetsSave(t *testing.T) {
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("job\toperation\tmachine\tstart\tend\r\ntür\tcut\tsaw\t0.5\t4\r\n")
	want := rows{{Job: "tür", Operation: "cut", Machine: "saw", Start: 0.5, End: 4}}
	for name, text := range map[string]string{
		"semicolons":    "\ufeffjob;operation;machine;start;end\r\ntür;cut;saw;0,5;4\r\n;;;;\r\n",
		"moved columns": ",,\nMachine, Start ,End,note,Job,Operation\nsaw,0.5,4,urgent,tür,cut",
		"UTF-16":        utf16,
	} {
		if got, err := ReadCSV(strings.NewReader(text)); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

func TestReadNamesTheFault(t *testing.T) {
	const head = "job,operation,machine,start,end\n"
	for text, want := range map[string]string{
		"":                          "no rows",
		head:                        "no rows",
		"job,operation,start,end\n": `line 1: no column "machine"`,
		"job,operation,machine,start,end,Start\n": `two columns are named "start"`,
		head + "a,b,c,0,1\na,b,c,0":               "line 3: end is empty",
		head + "a,b,c,NaN,1":                      `line 2: start is "NaN"`,
		head + "a,b,c,0,\"1,000\"":                `line 2: end is "1,000"`,
		head + "\"a,b,c,0,1":                      "line 2",
	} {
		if _, err := ReadCSV(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzNamesStayTextAndReadBack(f *testing.F) {
	for _, name := range []string{"=1+1", "'=1+1", "''@x", "'plain", " +1", "-", "\tx", "a;b", "a;=1", "a; '+1\t\"@", "a\"\nb", "＝1", " "} {
		f.Add(name)
	}
	f.Fuzz(func(t *testing.T, name string) {
		// encoding/csv reads a quoted CRLF as LF.
		if name == "" || !utf8.ValidString(name) || strings.Contains(name, "\r\n") {
			t.Skip()
		}
		schedule := rows{{Job: name, Operation: name, Machine: name, End: 1}}
		text := written(t, schedule)
		records, err := csv.NewReader(strings.NewReader(text)).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		// A spreadsheet may split at other separators than ours.
		for _, cell := range strings.FieldsFunc(strings.Join(records[1], ";"), func(r rune) bool { return r == ';' || r == '\t' }) {
			if strings.IndexAny(strings.TrimLeft(cell, ` "`), "=+-@") == 0 {
				t.Errorf("cell %q is a formula", cell)
			}
		}
		if got, err := ReadCSV(strings.NewReader(text)); err != nil || !reflect.DeepEqual(got, schedule) {
			t.Errorf("read back %v, %v", got, err)
		}
	})
}

func TestModesResourcesAndLabelsGetColumns(t *testing.T) {
	schedule := rows{
		{Job: "a", Operation: "weld", Machine: "bay", End: 1, Mode: new(int32(1)), Resources: []string{"eva", "-jig"}},
		{Job: "b", Operation: "plate", End: 2, Mode: new(int32(0))},
	}
	var out bytes.Buffer
	err := WriteCSV(&out, schedule, Labels{"a": {"customer": "=Dock", "Pin": "P-7"}})
	want := "job,operation,machine,start,end,mode,resources,label: Pin,customer\na,weld,bay,0,1,1,eva;' -jig,P-7,'=Dock\nb,plate,,0,2,0,,,\n"
	if err != nil || out.String() != want {
		t.Errorf("got %v and\n%s", err, &out)
	}
	if got, err := ReadCSV(&out); err != nil || !reflect.DeepEqual(got, schedule) {
		t.Errorf("read back %+v, %v", got, err)
	}
}

func TestAPlannersColumnsAreRead(t *testing.T) {
	got, err := ReadCSV(strings.NewReader("job;operation;machine;start;end;startTime;endTime;Actual start;actual_end;Remaining (min);pin\n" +
		"a;x;m;0;60;2027-03-01T23:00:00Z;2027-03-02T00:00:00Z;00:10;;7,5;\n" +
		"a;y;m;60;90;02.03.2027 00:00;3/2/27 0:30;No;;;machine\n"))
	want := rows{
		{
			Job: "a", Operation: "x", Machine: "m", End: 60, StartTime: "2027-03-01T23:00:00Z", EndTime: "2027-03-02T00:00:00Z",
			Actual: &v1alpha1.Actual{Start: &v1alpha1.Instant{Date: "2027-03-02T00:10:00"}, Remaining: new(7.5)},
		},
		{Job: "a", Operation: "y", Machine: "m", Start: 60, End: 90, Actual: &v1alpha1.Actual{Started: new(false)}, Pinned: &v1alpha1.Pin{Machine: "m"}},
	}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
}
