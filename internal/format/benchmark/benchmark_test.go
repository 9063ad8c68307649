package benchmark_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format"
	"github.com/jobshop-operator/jobshop/internal/format/formattest"
	"github.com/jobshop-operator/jobshop/internal/format/input"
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

var benchmarkCases = []formattest.Case{
	{Name: "fjs", File: fjsText, Want: fjsJobs},
	{Name: "fjs with two numbers in the header", File: strings.Replace(fjsText, " 1.5", "", 1), Want: fjsJobs},
	{Name: "fjs with a decimal comma in the header", File: strings.Replace(fjsText, "1.5", "1,5", 1), Want: fjsJobs},
	{Name: "fjs with tabs and CRLF", File: strings.NewReplacer(" ", "\t", "\n", "\r\n").Replace(fjsText), Want: fjsJobs},
	{Name: "fjs from 0", File: "1 2\n2 1 0 4 2 0 5 1 6\n", Want: "J1: O1(M0=4) O2(M0=5 M1=6)"},
	{Name: "fjs wrapped", File: "2 3 1\n2\n2 1 4 3 6\n1 2 5\n\n1\n2 2 7 3 8", Want: fjsJobs},
	{Name: "fjs wrapped anywhere", File: "2 3 1\n2 2 1 4 3\n6 1 2 5 1\n2 2 7 3 8", Want: fjsJobs},
	{Name: "fjs with an idle machine", File: strings.Replace(fjsText, "2 3", "2 4", 1), Want: fjsJobs, Note: "1 of the header's 4"},
	{Name: "fjs with trailing numbers", File: fjsText + "\n40 50\n", Want: fjsJobs, Note: "lines 5 to 5"},
	{Name: "fjs with trailing words", File: fjsText + "best known: 9\n", Want: fjsJobs, Note: "lines 4 to 4"},
	{Name: "fjs truncated", File: fjsText[:len(fjsText)-3], Err: "line 3: the file ends"},
	{Name: "fjs lacking a job", File: "3" + fjsText[1:], Err: "announces 3 jobs"},
	{Name: "fjs lacking a number", File: strings.Replace(fjsText, " 2 5", " 2", 1), Err: "line 2: the line ends"},
	{Name: "fjs with a surplus", File: strings.Replace(fjsText, " 2 5", " 2 5 1", 1), Err: "line 2: job 1 is complete"},
	{Name: "fjs with a word", File: strings.Replace(fjsText, "7", "x7", 1), Err: `line 3: "x7" is not a number`},
	{Name: "fjs with no machine", File: "1 2 1\n1 0\n", Err: "line 2: expected an operation's number of machines"},
	{Name: "fjs with a machine too high", File: strings.Replace(fjsText, "3 8", "4 8", 1), Err: "line 3: expected a machine"},
	{Name: "fjs with a machine twice", File: strings.Replace(fjsText, "3 8", "2 8", 1), Err: "line 3: an operation lists machine 2 twice"},
	{Name: "fjs negative", File: strings.Replace(fjsText, " 8", " -8", 1), Err: "line 3: the duration -8 must not be negative"},
	{Name: "fjs overflowing", File: strings.Replace(fjsText, " 8", " 99999999999999999999", 1), Err: "line 3: the duration 100000000000000000000 is too large"},
	{Name: "fjs with truncated setups", File: fjsText + "\n1 2 3\n1 2 3\n", Err: "within the setup matrices"},
	{Name: "a billion jobs", File: "1000000000 1000000000 2\n1 1 1 5\n", Err: "is it truncated"},

	{Name: "jsp", File: jspText, Want: jspJobs},
	{Name: "jsp with banner and comments", File: "#++++\n# instance a\n#++++\nBy A, B, and C\n" + strings.Replace(jspText, "13", "13 # first", 1), Want: jspJobs},
	{Name: "jsp wrapped", File: "2 3\n0 11 1 12\n2 13\n2 21 0 22\n1 23\n", Want: jspJobs},
	{Name: "jsp with commas", File: strings.ReplaceAll(jspText, " ", ","), Want: jspJobs},
	{Name: "jsp with a bound in the header", File: "2 3 66" + jspText[3:], Want: jspJobs},
	{Name: "jsp with end marks", File: "2 2\n0 5 -1 -1\n1 6 0 0 1 8 -1 -1\n", Want: "J1: O1(M0=5); J2: O1(M1=6) O2(M0=0) O3(M1=8)"},
	{Name: "jsp with a lost end mark", File: "2 2\n0 5 -1 -1\n1 6", Err: "line 3: the file ends"},
	{Name: "jsp of varied lengths", File: "2 2\n0 5\n1 6 0 7 1 8\n", Want: "J1: O1(M0=5); J2: O1(M1=6) O2(M0=7) O3(M1=8)"},
	{Name: "jsp cut between pairs", File: jspText[:len(jspText)-6], Err: "line 3: the last job has 2 operations"},
	{Name: "jsp from both 0 and 1", File: strings.Replace(jspText, "1 23", "3 23", 1), Err: "line 3: expected a machine from 0 to 2"},
	{Name: "jsp with a decimal comma", File: strings.Replace(jspText, "12", "1,5", 1), Err: "line 2: a comma"},
	{Name: "numbered rows", File: "#Num of jobs: 1\n#Num of machines: 2\n task 0 task 1\n job id machine dur machine dur\n--- ---\n 0 1 4 0 0\n", Want: "J1: O1(M1=4) O2(M0=0)"},

	{Name: "two dialects", File: "2 2\n1 1 2 3\n1 1 2 4\n", Err: "--format jsp or --format fjs"},
	{Name: "two dialects, settled", File: "2 2\n1 1 2 3\n1 1 2 4\n", Opts: format.Options{Format: input.JSP}, Want: "J1: O1(M1=1) O2(M2=3); J2: O1(M1=1) O2(M2=4)"},
	{Name: "two dialects, one far-fetched", File: "2 2\n1 1 1 3\n1 1 2 4\n", Want: "J1: O1(M1=3); J2: O1(M2=4)", Note: "--format jsp"},

	{Name: "taillard", File: taillardText, Want: taillardJobs},
	{Name: "taillard without headings", File: "2 2\n11 12\n21 22\n1 2\n2 1\n", Want: taillardJobs},
	{Name: "taillard truncated", File: taillardText[:len(taillardText)-5], Err: "line 7: the file ends"},
	{Name: "taillard bundle", File: taillardText + taillardText, Err: `--instance: "1", "2"`},
	{Name: "taillard bundle, chosen", File: strings.Replace(taillardText, "11", "99", 1) + taillardText, Opts: format.Options{Instance: "2"}, Want: taillardJobs},

	{Name: "bundle", File: bundleText, Err: `--instance: "one", "two"`},
	{Name: "bundle, chosen", File: bundleText, Opts: format.Options{Instance: "TWO"}, Want: jspJobs},
	{Name: "bundle, unknown", File: bundleText, Opts: format.Options{Instance: "three"}, Err: `no "three"`},

	{Name: "assembly", File: "4 3 2\n0 2\n1 2\n2 3\n1 0 5\n1 1 6\n2 0 7 1 8\n1 1 9\n", Want: "J1: O1(M0=5); J2: O1(M1=6); J3 after=J1+J2: O1(M0=7 M1=8) O2(M1=9)"},
	{Name: "assembly with a cycle", File: "2 2 1\n0 1\n1 0\n1 0 5\n1 0 6\n", Opts: format.Options{Format: input.DAG}, Err: "cycle"},

	{Name: "prose", File: "Dear planner\nplease plan\n", Err: "no known format"},
	{Name: "unknown format", File: fjsText, Opts: format.Options{Format: "xml"}, Err: "--format"},
}

func TestBenchmarkText(t *testing.T) { formattest.CheckAll(t, benchmarkCases) }

func TestSetupMatrices(t *testing.T) {
	doc := formattest.Case{
		File: "2 2 1\n1 2 1 4 2 5\n1 1 2 6\n\n0 1\n2 0\n9 3\n4 9\n",
		Want: "J1: O1(M1=4 M2=5)J1-O1; J2: O1(M2=6)J2-O1",
	}.Check(t)
	want := []v1alpha1.Machine{
		{Name: "M1"},
		{Name: "M2", Setups: []v1alpha1.Setup{{From: "J1-O1", To: "J2-O1", Duration: 3}, {From: "J2-O1", To: "J1-O1", Duration: 4}}},
	}
	if got := doc.Problem.Spec.Instance.Machines; !reflect.DeepEqual(got, want) {
		t.Errorf("machines = %+v, want %+v", got, want)
	}
}

func FuzzBenchmarkText(f *testing.F) { formattest.FuzzFrom(f, benchmarkCases) }
