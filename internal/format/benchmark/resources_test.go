package benchmark_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format"
	"github.com/jobshop-operator/jobshop/internal/format/formattest"
	"github.com/jobshop-operator/jobshop/internal/format/input"
)

const (
	workersText = "2 2 3\n2 2 2 2 3 14 1 12 1 1 2 15 1 1 1 3 20\n1 1 2 2 1 30 2 31\n"
	workersShop = "W1 W2 W3; J1: (M2 14 W3|M2 12 W1|M1 15 W2) (M1 20 W3); J2: (M2 30 W1|M2 31 W2)"

	projectText = `********
file with basedata            : barn.bas
initial value random generator: 7
********
projects                      :  1
jobs (incl. supersource/sink ):  5
horizon                       :  20
RESOURCES
  - renewable                 :  2   R
  - nonrenewable              :  0   N
  - doubly constrained        :  0   D
********
PROJECT INFORMATION:
pronr.  #jobs rel.date duedate tardcost  MPM-Time
    1      3      0       13        9       13
********
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          2           2   3
   2        1          1           4
   3        1          1           4
   4        1          1           5
   5        1          0
********
REQUESTS/DURATIONS:
jobnr. mode duration  R 1  R 2
--------
  1      1     0       0    0
  2      1     7       3    0
  3      1     2       1    8
  4      1     6       0    0
  5      1     0       0    0
********
RESOURCEAVAILABILITIES:
  R 1  R 2
    3   11
********
`
	projectShop = "R1*3 R2*11; J2: ( 7 R1*3); J3: ( 2 R1*1 R2*8); J4 after J2+J3: ( 6)"
)

func edited(text string, oldAndNew ...string) string {
	return strings.NewReplacer(oldAndNew...).Replace(text)
}

func projectLines(first, last int) string {
	return strings.Join(strings.SplitAfter(projectText, "\n")[first-1:last], "")
}

var twoModes = []string{"   4        1 ", "   4        2 ", "6       0    0\n", "6       0    0\n         2     4       2    0\n"}

var resourceCases = []formattest.Case{
	{Name: "workers", File: workersText, Want: workersShop},
	{Name: "workers with tabs and CRLF", File: edited(workersText, " ", "\t", "\n", "\r\n"), Want: workersShop},
	{Name: "workers wrapped", File: edited(workersText, " 15 ", " 15\n"), Want: workersShop},
	{Name: "workers from 0", File: "1 1 2\n1 1 0 2 0 5 1 6\n", Want: "W0 W1; J1: (M0 5 W0|M0 6 W1)"},
	{Name: "workers truncated", File: workersText[:len(workersText)-4], Err: "line 3: the file ends where a duration"},
	{Name: "a worker too high", File: edited(workersText, "2 31", "4 31"), Err: "line 3: expected a worker from 1 to 3, found 4"},
	{Name: "a worker twice", File: edited(workersText, "2 31", "1 31"), Err: "line 3: an operation lists worker 1 twice on machine 2"},
	{Name: "a machine without workers", File: edited(workersText, "2 2 1 30 2 31", "2 0"), Err: "line 3: expected a machine's number of workers"},
	{Name: "workers not counted", File: "2 2" + workersText[5:], Opts: format.Options{Format: input.FJSW}, Err: "line 1: the header needs a third count"},
	{Name: "with or without workers", File: bothDialects, Want: "; J1: () ()", Note: "--format fjsw"},
	{Name: "with workers, settled", File: bothDialects, Opts: format.Options{Format: input.FJSW}, Want: "W3; J1: (M1 1 W3) (M2 7 W3)", Note: "1 of the header's 3"},

	{Name: "project", File: projectText, Want: projectShop},
	{Name: "project with tabs and CRLF", File: edited(projectText, "  ", "\t", "\n", "\r\n"), Want: projectShop},
	{Name: "project with other titles", File: edited(projectText, "RESOURCEAVAILABILITIES:", " Resource Availabilities", "DURATIONS:", "DURATIONS"), Want: projectShop},
	{Name: "project without a preamble", File: projectLines(6, 37), Want: projectShop},
	{Name: "project with a release", File: edited(projectText, "3      0       13", "3 4 13"), Want: edited(projectShop, ":", " from 4:")},
	{Name: "project with modes", File: edited(projectText, twoModes...), Want: edited(projectShop, "( 6)", "( 6| 4 R1*2)")},
	{Name: "project with work in its sink", File: edited(projectText, "5      1     0", "5 1 1"), Want: projectShop + "; J5 after J4: ( 1)"},
	{Name: "project with ample stock", File: edited(projectText, "2   R", "1 R", "0   N", "1 N"), Want: edited(projectShop, " R2*11", "", " R2*8", ""), Note: "left out"},
	{Name: "project short of stock", File: edited(projectText, "2   R", "1 R", "0   N", "1 N", "3   11", "3 7"), Err: "line 36: resource 2 is nonrenewable"},
	{Name: "project cut in a capacity", File: projectText[:len(projectText)-11], Want: edited(projectShop, "*11", "*1"), Note: "truncated"},
	{Name: "project truncated", File: projectLines(1, 30), Err: "no numbers under RESOURCEAVAILABILITIES"},
	{Name: "project lacking a job", File: edited(projectText, "):  5", "): 6"), Err: "line 17: PRECEDENCE RELATIONS has 5 rows"},
	{Name: "project lacking a successor", File: edited(projectText, "2   3\n", "2\n"), Err: "line 19: job 1 announces 2 successors, but lists 1"},
	{Name: "project with an unknown successor", File: edited(projectText, "2   3\n", "2 6\n"), Err: "line 19: expected another job from 1 to 5"},
	{Name: "project lacking a demand", File: edited(projectText, "1    8", "1"), Err: "line 30: expected job 3, mode 1, a duration and 2 demands"},
	{Name: "project with a word", File: edited(projectText, "1    8", "1 x"), Err: `line 30: "x" is not a number`},
	{Name: "project with a negative duration", File: edited(projectText, "1     7", "1 -7"), Err: "line 29: the duration -7 must not be negative"},
	{Name: "project with half a demand", File: edited(projectText, "1    8", "1 0.5"), Err: "line 30: expected a whole number"},
	{Name: "project without capacity", File: edited(projectText, "3   11", "3 0"), Err: "line 36: jobs need R2"},
	{Name: "two projects", File: projectText + projectText, Err: "a file holds one project"},
	{Name: "project past the limit", File: projectText, Opts: format.Options{Limits: format.Limits{Operations: 2}}, Err: "too large"},
	{Name: "no project", File: fjsText, Opts: format.Options{Format: input.PSPLIB}, Err: "counts its jobs"},
}

// bothDialects is one job, of two operations either way.
const bothDialects = "1 3 3\n2 1 1 1 3 1 1 2 1 3 7\n"

// sketchModes writes resources and jobs as "W1 R1*3; J1 after J0: (machine duration needs|...)".
func sketchModes(instance v1alpha1.Instance) string {
	times := func(name string, count *int32) string {
		if count == nil {
			return name
		}
		return fmt.Sprint(name, "*", *count)
	}
	var resources []string
	for _, resource := range instance.Resources {
		resources = append(resources, times(resource.Name, resource.Capacity))
	}
	text := strings.Join(resources, " ")
	for _, job := range instance.Jobs {
		if text += "; " + job.Name; job.After != nil {
			text += " after " + strings.Join(job.After, "+")
		}
		if job.Release != nil {
			text += fmt.Sprint(" from ", job.Release.Number)
		}
		text += ":"
		for _, op := range job.Operations {
			var modes []string
			for _, mode := range op.Modes {
				words := []string{mode.Machine, fmt.Sprint(mode.Duration)}
				for _, need := range mode.Needs {
					words = append(words, times(need.Resource, need.Amount))
				}
				modes = append(modes, strings.Join(words, " "))
			}
			text += " (" + strings.Join(modes, "|") + ")"
		}
	}
	return text
}

func TestFilesWithResources(t *testing.T) {
	for _, c := range resourceCases {
		t.Run(c.Name, func(t *testing.T) {
			if c.Err != "" {
				c.Check(t)
				return
			}
			doc, err := format.Read([]byte(c.File), c.Opts)
			if err != nil {
				t.Fatal(err)
			}
			if got := sketchModes(doc.Problem.Spec.Instance); got != c.Want {
				t.Errorf("shop:\n got %s\nwant %s", got, c.Want)
			}
			if noted := slices.ContainsFunc(doc.Notes, func(note string) bool { return strings.Contains(note, c.Note) }); noted != (c.Note != "") {
				t.Errorf("notes = %q, want %q", doc.Notes, c.Note)
			}
		})
	}
}

func TestAManifestMayHoldAProjectAsText(t *testing.T) {
	manifest := "apiVersion: jobshop.dev/v1alpha1\nkind: ScheduleProblem\nspec:\n  instance:\n    text: |\n      " + edited(projectText, "\n", "\n      ")
	if doc, err := format.Read([]byte(manifest), format.Options{}); err != nil || doc.Format != format.Manifest {
		t.Errorf("%+v: %v", doc, err)
	}
}

func FuzzFilesWithResources(f *testing.F) { formattest.FuzzFrom(f, resourceCases) }
