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
	for _, name := range []string{"=1+1", "'=1+1", "''@x", "'plain", " +1", "-", "\tx", "a;b", "a\"\nb", "＝1", " "} {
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
		for _, cell := range records[1] {
			if strings.IndexAny(strings.TrimSpace(cell), "=+-@") == 0 {
				t.Errorf("cell %q is a formula", cell)
			}
		}
		if got, err := ReadCSV(strings.NewReader(text)); err != nil || !reflect.DeepEqual(got, schedule) {
			t.Errorf("read back %v, %v", got, err)
		}
	})
}
