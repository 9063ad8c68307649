package format

import (
	"reflect"
	"strings"
	"testing"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

const (
	fjsText = "2 3 1.5\n2 2 1 4 3 6 1 2 5\n1 2 2 7 3 8\n"
	fjsJobs = "J1: O1(M1=4 M3=6) O2(M2=5); J2: O1(M2=7 M3=8)"
	jspText = "2 3\n0 11 1 12 2 13\n2 21 0 22 1 23\n"
	jspJobs = "J1: O1(M0=11) O2(M1=12) O3(M2=13); J2: O1(M2=21) O2(M0=22) O3(M1=23)"

	taillardText = "Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound\n" +
		" 2 2 840 398 50 40\nTimes\n 11 12\n 21 22\nMachines\n 1 2\n 2 1\n"
	taillardJobs = "J1: O1(M1=11) O2(M2=12); J2: O1(M2=21) O2(M1=22)"

	bundleText = "Two shops, for tests, with a preface.\n +++++\n instance one\n +++++\n A 1x1 shop (Table 1, instance 1)\n 1 1\n 0 9\n" +
		" +++++\n instance two\n +++++\n Another\n" + jspText + "++++ EOF ++++\n"
)

var benchmarkCases = []reading{
	{name: "fjs", file: fjsText, want: fjsJobs},
	{name: "fjs with two numbers in the header", file: strings.Replace(fjsText, " 1.5", "", 1), want: fjsJobs},
	{name: "fjs with a decimal comma in the header", file: strings.Replace(fjsText, "1.5", "1,5", 1), want: fjsJobs},
	{name: "fjs with tabs and CRLF", file: strings.NewReplacer(" ", "\t", "\n", "\r\n").Replace(fjsText), want: fjsJobs},
	{name: "fjs from 0", file: "1 2\n2 1 0 4 2 0 5 1 6\n", want: "J1: O1(M0=4) O2(M0=5 M1=6)"},
	{name: "fjs wrapped", file: "2 3 1\n2\n2 1 4 3 6\n1 2 5\n\n1\n2 2 7 3 8", want: fjsJobs},
	{name: "fjs wrapped anywhere", file: "2 3 1\n2 2 1 4 3\n6 1 2 5 1\n2 2 7 3 8", want: fjsJobs},
	{name: "fjs with an idle machine", file: strings.Replace(fjsText, "2 3", "2 4", 1), want: fjsJobs, note: "1 of the header's 4"},
	{name: "fjs with trailing numbers", file: fjsText + "\n40 50\n", want: fjsJobs, note: "lines 5 to 5"},
	{name: "fjs with trailing words", file: fjsText + "best known: 9\n", want: fjsJobs, note: "lines 4 to 4"},
	{name: "fjs truncated", file: fjsText[:len(fjsText)-3], err: "line 3: the file ends"},
	{name: "fjs lacking a job", file: "3" + fjsText[1:], err: "announces 3 jobs"},
	{name: "fjs lacking a number", file: strings.Replace(fjsText, " 2 5", " 2", 1), err: "line 2: the line ends"},
	{name: "fjs with a surplus", file: strings.Replace(fjsText, " 2 5", " 2 5 1", 1), err: "line 2: job 1 is complete"},
	{name: "fjs with a word", file: strings.Replace(fjsText, "7", "x7", 1), err: `line 3: "x7" is not a number`},
	{name: "fjs with no machine", file: "1 2 1\n1 0\n", err: "line 2: expected an operation's number of machines"},
	{name: "fjs with a machine too high", file: strings.Replace(fjsText, "3 8", "4 8", 1), err: "line 3: expected a machine"},
	{name: "fjs with a machine twice", file: strings.Replace(fjsText, "3 8", "2 8", 1), err: "line 3: an operation lists machine 2 twice"},
	{name: "fjs negative", file: strings.Replace(fjsText, " 8", " -8", 1), err: "line 3: the duration -8 must not be negative"},
	{name: "fjs overflowing", file: strings.Replace(fjsText, " 8", " 99999999999999999999", 1), err: "line 3: the duration 100000000000000000000 is too large"},
	{name: "fjs with truncated setups", file: fjsText + "\n1 2 3\n1 2 3\n", err: "within the setup matrices"},
	{name: "a billion jobs", file: "1000000000 1000000000 2\n1 1 1 5\n", err: "is it truncated"},

	{name: "jsp", file: jspText, want: jspJobs},
	{name: "jsp with banner and comments", file: "#++++\n# instance a\n#++++\nBy A, B, and C\n" + strings.Replace(jspText, "13", "13 # first", 1), want: jspJobs},
	{name: "jsp wrapped", file: "2 3\n0 11 1 12\n2 13\n2 21 0 22\n1 23\n", want: jspJobs},
	{name: "jsp with commas", file: strings.ReplaceAll(jspText, " ", ","), want: jspJobs},
	{name: "jsp with a bound in the header", file: "2 3 66" + jspText[3:], want: jspJobs},
	{name: "jsp with end marks", file: "2 2\n0 5 -1 -1\n1 6 0 0 1 8 -1 -1\n", want: "J1: O1(M0=5); J2: O1(M1=6) O2(M0=0) O3(M1=8)"},
	{name: "jsp with a lost end mark", file: "2 2\n0 5 -1 -1\n1 6", err: "line 3: the file ends"},
	{name: "jsp of varied lengths", file: "2 2\n0 5\n1 6 0 7 1 8\n", want: "J1: O1(M0=5); J2: O1(M1=6) O2(M0=7) O3(M1=8)"},
	{name: "jsp cut between pairs", file: jspText[:len(jspText)-6], err: "line 3: the last job has 2 operations"},
	{name: "jsp from both 0 and 1", file: strings.Replace(jspText, "1 23", "3 23", 1), err: "line 3: expected a machine from 0 to 2"},
	{name: "jsp with a decimal comma", file: strings.Replace(jspText, "12", "1,5", 1), err: "line 2: a comma"},
	{name: "numbered rows", file: "#Num of jobs: 1\n#Num of machines: 2\n task 0 task 1\n job id machine dur machine dur\n--- ---\n 0 1 4 0 0\n", want: "J1: O1(M1=4) O2(M0=0)"},

	{name: "two dialects", file: "2 2\n1 1 2 3\n1 1 2 4\n", err: "--format jsp or --format fjs"},
	{name: "two dialects, settled", file: "2 2\n1 1 2 3\n1 1 2 4\n", opts: Options{Format: JSP}, want: "J1: O1(M1=1) O2(M2=3); J2: O1(M1=1) O2(M2=4)"},
	{name: "two dialects, one far-fetched", file: "2 2\n1 1 1 3\n1 1 2 4\n", want: "J1: O1(M1=3); J2: O1(M2=4)", note: "--format jsp"},

	{name: "taillard", file: taillardText, want: taillardJobs},
	{name: "taillard without headings", file: "2 2\n11 12\n21 22\n1 2\n2 1\n", want: taillardJobs},
	{name: "taillard truncated", file: taillardText[:len(taillardText)-5], err: "line 7: the file ends"},
	{name: "taillard bundle", file: taillardText + taillardText, err: `--instance: "1", "2"`},
	{name: "taillard bundle, chosen", file: strings.Replace(taillardText, "11", "99", 1) + taillardText, opts: Options{Instance: "2"}, want: taillardJobs},

	{name: "bundle", file: bundleText, err: `--instance: "one", "two"`},
	{name: "bundle, chosen", file: bundleText, opts: Options{Instance: "TWO"}, want: jspJobs},
	{name: "bundle, unknown", file: bundleText, opts: Options{Instance: "three"}, err: `no "three"`},

	{name: "assembly", file: "4 3 2\n0 2\n1 2\n2 3\n1 0 5\n1 1 6\n2 0 7 1 8\n1 1 9\n", want: "J1: O1(M0=5); J2: O1(M1=6); J3 after=J1+J2: O1(M0=7 M1=8) O2(M1=9)"},
	{name: "assembly with a cycle", file: "2 2 1\n0 1\n1 0\n1 0 5\n1 0 6\n", opts: Options{Format: DAG}, err: "cycle"},

	{name: "prose", file: "Dear planner\nplease plan\n", err: "no known format"},
	{name: "unknown format", file: fjsText, opts: Options{Format: "xml"}, err: "--format"},
}

func TestBenchmarkText(t *testing.T) { checkAll(t, benchmarkCases) }

func TestSetupMatrices(t *testing.T) {
	doc := reading{
		file: "2 2 1\n1 2 1 4 2 5\n1 1 2 6\n\n0 1\n2 0\n9 3\n4 9\n",
		want: "J1: O1(M1=4 M2=5)J1-O1; J2: O1(M2=6)J2-O1",
	}.check(t)
	want := []v1alpha1.Machine{
		{Name: "M1"},
		{Name: "M2", Setups: []v1alpha1.Setup{{From: "J1-O1", To: "J2-O1", Duration: 3}, {From: "J2-O1", To: "J1-O1", Duration: 4}}},
	}
	if got := doc.Problem.Spec.Instance.Machines; !reflect.DeepEqual(got, want) {
		t.Errorf("machines = %+v, want %+v", got, want)
	}
}
