package manifest_test

import (
	"bytes"
	"io"
	"reflect"
	"strings"
	"testing"
	"time"

	"sigs.k8s.io/yaml"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format"
	"github.com/jobshop-operator/jobshop/internal/format/formattest"
)

const (
	manifestText = `apiVersion: jobshop.dev/v1alpha1
kind: ScheduleProblem
metadata: {name: week}
spec:
  instance:
    jobs:
      - name: frame
        operations:
          - {name: cut, durations: {saw: 4.5}}
`
	manifestJobs = "frame: cut(saw=4.5)"
	libText      = `{"name": "a", "duration_matrix": [[3, 4]], "machines_matrix": [[1, [0, 2]]], "metadata": {}}`
	libJobs      = "J1: O1(M1=3) O2(M0=4 M2=4)"
)

func edited(old, replacement string) string {
	return strings.Replace(manifestText, old, replacement, 1)
}

var structuredCases = []formattest.Case{
	{Name: "yaml", File: manifestText, Want: manifestJobs},
	{Name: "code fence", File: "```yaml\n" + manifestText + "```\n", Want: manifestJobs},
	{Name: "names that look like other things", File: strings.NewReplacer("frame", "007", "cut", "no", "saw", "1.10").Replace(manifestText), Want: "007: no(1.10=4.5)"},
	{Name: "leading zero", File: edited("4.5", "010"), Want: "frame: cut(saw=10)"},
	{Name: "unquoted date", File: edited("frame", "frame\n        due: 2027-03-01"), Want: "frame due=2027-03-01: cut(saw=4.5)"},
	{Name: "anchors and merges", File: edited("{name: cut", "&c {name: cut") + "          - {<<: *c, name: again}\n", Want: manifestJobs + " again(saw=4.5)"},
	{Name: "other documents", File: "# shop\n---\nkind: Namespace\nmetadata: {name: a}\n---\n" + manifestText + "---\n", Want: manifestJobs, Note: "Namespace a"},
	{Name: "two problems", File: manifestText + "---\n" + edited("week", "next"), Err: `--instance: "week", "next"`},
	{Name: "two problems, chosen", File: edited("frame", "old") + "---\n" + edited("week", "next"), Opts: format.Options{Instance: "next"}, Want: manifestJobs},
	{Name: "instance alone", File: "jobs:\n- name: frame\n  operations: [{name: cut, durations: {saw: 4.5}}]", Want: manifestJobs},
	{Name: "json with a comment and a trailing comma", File: "// x\n" + `{"jobs": [{"name": "frame", "operations": [{"name": "cut", "durations": {"saw": 4.5}},]}]}`, Want: manifestJobs},
	{Name: "json escapes", File: `{"jobs":[{"name":"a\"\u00e4","operations":[{"durations":{"\\":1e1}}]}]}`, Want: `a"ä: (\=10)`},

	{Name: "unknown field", File: edited("durations", "duration"), Err: `line 9: spec.instance.jobs[0].operations[0]: unknown field "duration"`},
	{Name: "field in the wrong case", File: edited("jobs:", "Jobs:"), Err: `line 6: spec.instance: unknown field "Jobs"`},
	{Name: "duplicate field", File: manifestText + "        name: again\n", Err: `line 10: duplicate field "name", first given on line 7`},
	{Name: "duplicate machine", File: edited("4.5", "4, saw: 5"), Err: `line 9: duplicate field "saw"`},
	{Name: "missing duration", File: edited("4.5", ""), Err: "line 9: spec.instance.jobs[0].operations[0].durations[saw]: expected a number, found nothing"},
	{Name: "missing setup time", File: manifestText + "    machines: [{name: saw, setups: [{from: a, to: b}]}]", Err: "line 10: spec.instance.machines[0].setups[0].duration: required"},
	{Name: "not a number", File: edited("4.5", ".nan"), Err: "expected a number"},
	{Name: "infinite", File: edited("4.5", "1e999"), Err: "expected a number"},
	{Name: "overflowing count", File: manifestText + "  seeds: 3000000000", Err: `line 10: spec.seeds: "3000000000" is too large`},
	{Name: "time limit without unit", File: manifestText + "  stop: {timeLimit: 30}", Err: "spec.stop.timeLimit: expected a time with a unit"},
	{Name: "endless quantity", File: manifestText + "  pod: {resources: {limits: {cpu: 1e-999999999}}}", Err: "limits.cpu"},
	{Name: "wrong version", File: edited("v1alpha1", "v2"), Err: "line 1: apiVersion"},
	{Name: "wrong kind", File: edited("ScheduleProblem", "Pod"), Err: `line 2: kind: expected ScheduleProblem, found "Pod"`},
	{Name: "tab", File: edited("  instance", "\tinstance"), Err: "line 5: YAML must be indented with spaces"},
	{Name: "alias of itself", File: "jobs: &a [*a]", Err: "line 1: the alias"},
	{Name: "json duplicate", File: "{\"jobs\": [],\n\"jobs\": []}", Err: `line 2: duplicate field "jobs"`},
	{Name: "json truncated", File: "{\"jobs\": [\n{\"name\": \"a\"", Err: "line 2: the JSON ends too early"},
	{Name: "json syntax", File: "{\"jobs\": [\n\n{\"name\" \"a\"}]}", Err: "line 3: invalid character"},
	{Name: "json of no known layout", File: `{"orders": [1]}`, Err: "the smallest layout is"},

	{Name: "job_shop_lib", File: libText, Want: libJobs},
	{Name: "job_shop_lib list", File: `[{"instance": ` + libText + `}, {"instance": ` + strings.Replace(libText, `"a"`, `"b"`, 1) + `}]`, Err: `--instance: "a", "b"`},
	{Name: "job_shop_lib by name", File: `{"x": {"duration_matrix": []}, "a": ` + libText + `}`, Opts: format.Options{Instance: "a"}, Want: libJobs},
	{Name: "job_shop_lib dates", File: `{"release_dates_matrix": [[2, 0]], "due_dates_matrix": [[null, 9]], "deadlines_matrix": [[1, 1]],` + libText[1:], Want: "J1 release=2 due=9" + libJobs[2:], Note: "deadlines_matrix"},
	{Name: "job_shop_lib ragged", File: strings.Replace(libText, "3, 4", "3", 1), Err: "as many machines as durations"},
	{Name: "SchedulingLab", File: `{"machines": 2, "jobs": [[[{"machine": 0, "processing": 3}, {"machine": 1, "processing": 4}], {"machine": 1, "processing": 5}]]}`, Want: "J1: O1(M0=3 M1=4) O2(M1=5)"},
	{Name: "SchedulingLab negative", File: "{\"jobs\": [[[\n{\"machine\": 0, \"processing\": -3}]]]}", Err: `line 2: duration "-3" must not be negative`},
	{Name: "records", File: `{"jobs": [{"job_id": 7, "due_date": 9, "colour": "red", "tasks": [{"name": "A", "machines": {"saw": 2}}]}]}`, Want: "7 due=9: A(saw=2)", Note: "colour"},
}

func TestStructuredFiles(t *testing.T) { formattest.CheckAll(t, structuredCases) }

func TestOutputOfKubectl(t *testing.T) {
	doc := formattest.Case{File: `apiVersion: v1
items:
- apiVersion: v1
  kind: ConfigMap
  metadata: {name: shop, uid: u}
  data: {a.fjs: "text"}
  binaryData: {b.gz: AQI=}
- apiVersion: jobshop.dev/v1alpha1
  kind: ScheduleProblem
  metadata:
    annotations: {kubectl.kubernetes.io/last-applied-configuration: "{}"}
    creationTimestamp: "2027-03-01T06:00:00Z"
    managedFields: [{fieldsV1: {"f:spec": {}}}]
    name: week
    resourceVersion: "12"
  spec:
    instance:
      configMapKeyRef: {name: shop, key: a.fjs}
      shifts: [{start: 06:00, end: 14:00}]
    pod: {resources: {limits: {cpu: 1.5, memory: 1Gi}}}
    stop: {timeLimit: 1m30s}
    suspend: yes
  status: {fieldOfALaterVersion: 1}
kind: List
metadata: {resourceVersion: ""}
`}.Check(t)
	meta, spec := doc.Problem.ObjectMeta, doc.Problem.Spec
	if meta.Name != "week" || meta.ResourceVersion != "" || len(meta.Annotations) > 0 {
		t.Errorf("metadata = %+v", meta)
	}
	if spec.Stop.TimeLimit.Duration != 90*time.Second || !spec.Suspend || spec.Pod.Resources.Limits.CPU.MilliValue() != 1500 || spec.Instance.Shifts[0].Start != "06:00" {
		t.Errorf("spec = %+v", spec)
	}
	for key, want := range map[string]string{"a.fjs": "text", "b.gz": "\x01\x02", "c": ""} {
		if got, ok := doc.Entry(v1alpha1.ConfigMapKeyRef{Name: "shop", Key: key}); string(got) != want || ok != (want != "") {
			t.Errorf("entry %s = %q, %v", key, got, ok)
		}
	}
}

func TestWrittenManifestsReadBack(t *testing.T) {
	problem := formattest.Template(t).Problem
	for _, name := range []string{"no", "Y", "null", "~", "007", "1e3", "06:00", "2027-03-01", "a: b", "a #b", "- a", "[a]", "a,b", "<<", " a ", "a\nb", `"\`, "ä\u0085\x7f😀", "{"} {
		problem.Spec.Instance.Jobs = append(problem.Spec.Instance.Jobs, v1alpha1.Job{
			Name: name, Operations: []v1alpha1.Operation{{Name: name, Durations: map[string]float64{name: 0.000001}}},
		})
	}
	for name, write := range map[string]func(io.Writer, *v1alpha1.ScheduleProblem) error{"yaml": format.WriteYAML, "json": format.WriteJSON} {
		var out bytes.Buffer
		if err := write(&out, &problem); err != nil {
			t.Fatal(err)
		}
		if doc, err := format.Read(out.Bytes(), format.Options{}); err != nil || !reflect.DeepEqual(doc.Problem, problem) {
			t.Errorf("%s reads back differently (%v):\n%s", name, err, &out)
		}
		var byKubectl v1alpha1.ScheduleProblem
		if err := yaml.UnmarshalStrict(out.Bytes(), &byKubectl); name == "yaml" && (err != nil || !reflect.DeepEqual(byKubectl, problem)) {
			t.Errorf("Kubernetes reads the YAML differently (%v):\n%s", err, &out)
		}
	}
}

func FuzzStructured(f *testing.F) { formattest.FuzzFrom(f, structuredCases) }
