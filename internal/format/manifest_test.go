package format

import (
	"bytes"
	"io"
	"reflect"
	"strings"
	"testing"
	"time"

	"sigs.k8s.io/yaml"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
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

var structuredCases = []reading{
	{name: "yaml", file: manifestText, want: manifestJobs},
	{name: "code fence", file: "```yaml\n" + manifestText + "```\n", want: manifestJobs},
	{name: "names that look like other things", file: strings.NewReplacer("frame", "007", "cut", "no", "saw", "1.10").Replace(manifestText), want: "007: no(1.10=4.5)"},
	{name: "leading zero", file: edited("4.5", "010"), want: "frame: cut(saw=10)"},
	{name: "unquoted date", file: edited("frame", "frame\n        due: 2027-03-01"), want: "frame due=2027-03-01: cut(saw=4.5)"},
	{name: "anchors and merges", file: edited("{name: cut", "&c {name: cut") + "          - {<<: *c, name: again}\n", want: manifestJobs + " again(saw=4.5)"},
	{name: "other documents", file: "# shop\n---\nkind: Namespace\nmetadata: {name: a}\n---\n" + manifestText + "---\n", want: manifestJobs, note: "Namespace a"},
	{name: "two problems", file: manifestText + "---\n" + edited("week", "next"), err: `--instance: "week", "next"`},
	{name: "two problems, chosen", file: edited("frame", "old") + "---\n" + edited("week", "next"), opts: Options{Instance: "next"}, want: manifestJobs},
	{name: "instance alone", file: "jobs:\n- name: frame\n  operations: [{name: cut, durations: {saw: 4.5}}]", want: manifestJobs},
	{name: "json with a comment and a trailing comma", file: "// x\n" + `{"jobs": [{"name": "frame", "operations": [{"name": "cut", "durations": {"saw": 4.5}},]}]}`, want: manifestJobs},
	{name: "json escapes", file: `{"jobs":[{"name":"a\"\u00e4","operations":[{"durations":{"\\":1e1}}]}]}`, want: `a"ä: (\=10)`},

	{name: "unknown field", file: edited("durations", "duration"), err: `line 9: spec.instance.jobs[0].operations[0]: unknown field "duration"`},
	{name: "field in the wrong case", file: edited("jobs:", "Jobs:"), err: `line 6: spec.instance: unknown field "Jobs"`},
	{name: "duplicate field", file: manifestText + "        name: again\n", err: `line 10: duplicate field "name", first given on line 7`},
	{name: "duplicate machine", file: edited("4.5", "4, saw: 5"), err: `line 9: duplicate field "saw"`},
	{name: "missing duration", file: edited("4.5", ""), err: "line 9: spec.instance.jobs[0].operations[0].durations[saw]: expected a number, found nothing"},
	{name: "missing setup time", file: manifestText + "    machines: [{name: saw, setups: [{from: a, to: b}]}]", err: "line 10: spec.instance.machines[0].setups[0].duration: required"},
	{name: "not a number", file: edited("4.5", ".nan"), err: "expected a number"},
	{name: "infinite", file: edited("4.5", "1e999"), err: "expected a number"},
	{name: "overflowing count", file: manifestText + "  seeds: 3000000000", err: `line 10: spec.seeds: "3000000000" is too large`},
	{name: "time limit without unit", file: manifestText + "  stop: {timeLimit: 30}", err: "spec.stop.timeLimit: expected a time with a unit"},
	{name: "endless quantity", file: manifestText + "  pod: {resources: {limits: {cpu: 1e-999999999}}}", err: "limits.cpu"},
	{name: "wrong version", file: edited("v1alpha1", "v2"), err: "line 1: apiVersion"},
	{name: "wrong kind", file: edited("ScheduleProblem", "Pod"), err: `line 2: kind: expected ScheduleProblem, found "Pod"`},
	{name: "tab", file: edited("  instance", "\tinstance"), err: "line 5: YAML must be indented with spaces"},
	{name: "alias of itself", file: "jobs: &a [*a]", err: "line 1: the alias"},
	{name: "json duplicate", file: "{\"jobs\": [],\n\"jobs\": []}", err: `line 2: duplicate field "jobs"`},
	{name: "json truncated", file: "{\"jobs\": [\n{\"name\": \"a\"", err: "line 2: the JSON ends too early"},
	{name: "json syntax", file: "{\"jobs\": [\n\n{\"name\" \"a\"}]}", err: "line 3: invalid character"},
	{name: "json of no known layout", file: `{"orders": [1]}`, err: "the smallest layout is"},

	{name: "job_shop_lib", file: libText, want: libJobs},
	{name: "job_shop_lib list", file: `[{"instance": ` + libText + `}, {"instance": ` + strings.Replace(libText, `"a"`, `"b"`, 1) + `}]`, err: `--instance: "a", "b"`},
	{name: "job_shop_lib by name", file: `{"x": {"duration_matrix": []}, "a": ` + libText + `}`, opts: Options{Instance: "a"}, want: libJobs},
	{name: "job_shop_lib dates", file: `{"release_dates_matrix": [[2, 0]], "due_dates_matrix": [[null, 9]], "deadlines_matrix": [[1, 1]],` + libText[1:], want: "J1 release=2 due=9" + libJobs[2:], note: "deadlines_matrix"},
	{name: "job_shop_lib ragged", file: strings.Replace(libText, "3, 4", "3", 1), err: "as many machines as durations"},
	{name: "SchedulingLab", file: `{"machines": 2, "jobs": [[[{"machine": 0, "processing": 3}, {"machine": 1, "processing": 4}], {"machine": 1, "processing": 5}]]}`, want: "J1: O1(M0=3 M1=4) O2(M1=5)"},
	{name: "SchedulingLab negative", file: "{\"jobs\": [[[\n{\"machine\": 0, \"processing\": -3}]]]}", err: `line 2: duration "-3" must not be negative`},
	{name: "records", file: `{"jobs": [{"job_id": 7, "due_date": 9, "colour": "red", "tasks": [{"name": "A", "machines": {"saw": 2}}]}]}`, want: "7 due=9: A(saw=2)", note: "colour"},
}

func TestStructuredFiles(t *testing.T) { checkAll(t, structuredCases) }

func TestOutputOfKubectl(t *testing.T) {
	doc := reading{file: `apiVersion: v1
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
`}.check(t)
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
	problem := readTemplate(t).Problem
	for _, name := range []string{"no", "Y", "null", "~", "007", "1e3", "06:00", "2027-03-01", "a: b", "a #b", "- a", "[a]", "a,b", "<<", " a ", "a\nb", `"\`, "ä\u0085\x7f😀", "{"} {
		problem.Spec.Instance.Jobs = append(problem.Spec.Instance.Jobs, v1alpha1.Job{
			Name: name, Operations: []v1alpha1.Operation{{Name: name, Durations: map[string]float64{name: 0.000001}}},
		})
	}
	for name, write := range map[string]func(io.Writer, *v1alpha1.ScheduleProblem) error{"yaml": WriteYAML, "json": WriteJSON} {
		var out bytes.Buffer
		if err := write(&out, &problem); err != nil {
			t.Fatal(err)
		}
		if doc, err := Read(out.Bytes(), Options{}); err != nil || !reflect.DeepEqual(doc.Problem, problem) {
			t.Errorf("%s reads back differently (%v):\n%s", name, err, &out)
		}
		var byKubectl v1alpha1.ScheduleProblem
		if err := yaml.UnmarshalStrict(out.Bytes(), &byKubectl); name == "yaml" && (err != nil || !reflect.DeepEqual(byKubectl, problem)) {
			t.Errorf("Kubernetes reads the YAML differently (%v):\n%s", err, &out)
		}
	}
}
