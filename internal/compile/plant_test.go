package compile_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/bound"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// job writes a job with further fields, whose operations take 1 on the saw unless they say otherwise.
func job(name, fields string, operations ...string) string {
	for i, operation := range operations {
		if !strings.Contains(operation, "durations") {
			operations[i] = "durations: {saw: 1}, " + operation
		}
	}
	return fmt.Sprintf("{name: %s, operations: [{%s}], %s}", name, strings.Join(operations, "}, {"), fields)
}

func jobs(list ...string) string { return "jobs: [" + strings.Join(list, ", ") + "]" }

func compileWithWarnings(t *testing.T, fields string) (*shop.Problem, []string) {
	t.Helper()
	var findings compile.Findings
	p, err := compile.Compile(flowInstance(t, fields), compile.Options{Findings: &findings})
	if err != nil {
		t.Fatalf("%s: %v", fields, err)
	}
	return p, findings.Warnings
}

const (
	takesMotor = "consumes: [{material: motor, amount: 2}]"
	givesMotor = "produces: [{material: motor, amount: 2}]"
	twoRoutes  = "routes: [laser, punch]"
)

func TestFaultsInAPlantsRulesNameTheirPlace(t *testing.T) {
	one := func(fields string, operations ...string) string { return jobs(job("a", fields, operations...)) }
	saw := func(fields string) string {
		return "resources: [{name: ana}], machines: [{name: saw, " + fields + "}], " + one("", "")
	}
	welders := "resources: [{name: ana, skills: [weld]}, {name: ben, skills: [weld]}], "
	for _, c := range [][2]string{
		{one("", takesMotor), `operations[0].consumes[0].material (job "a", operation "O1"): there is no material "motor"`},
		{"materials: [{name: m}, {name: m}], " + one("", ""), `materials[1].name: duplicate name "m"`},
		{"materials: [{name: m, stock: -1}], " + one("", ""), `materials[0].stock (material "m"): -1 is negative`},
		{"materials: [{name: m, receipts: [{at: soon, amount: 1}]}], " + one("", ""), `materials[0].receipts[0].at`},
		{one("", "transfer: 5"), `operations[0].transfer (job "a", operation "O1"): a transfer batch is a part of the job's`},
		{one("quantity: 1e9", "transfer: 1"), "limit of 1000000 transfer batches"},
		{one("quantity: 0", ""), `jobs[0].quantity (job "a"): 0 is not above 0`},
		{one("", "holdsMachine: always"), `"always" is neither untilNextStart nor untilNextEnd`},
		{one("", "takesMachine: early"), `"early" is not atPreviousStart`},
		{"machines: [{name: saw, batchCapacity: 2}], " + one("", "teardown: 1"), `teardown (job "a", operation "O1"): machine "saw" has a`},
		{one(twoRoutes, "routes: [mill]"), `operations[0].routes[0] (job "a", operation "O1"): the job's ` + "`routes`" + ` have no route "mill"`},
		{one(twoRoutes, "routes: [laser]"), `jobs[0].routes[1] (job "a"): route "punch" has no operation`},
		{one("routes: [x, x]", ""), `duplicate name "x"`},
		{one(twoRoutes+", parallel: true", ""), "has no `routes`"},
		{one("", "after: [{job: b}]"), `operations[0].after[0].job (job "a", operation "O1"): there is no job "b"`},
		{one("", "after: [{operation: cut}]"), `job "a" has no operation "cut"`},
		{one("", "after: [{job: a}]"), "the whole of its own job"},
		{one("", "after: [{operation: O2}]", ""), `jobs[0].operations[0].after: a cycle, so none of these operations can start: ` +
			`job "a", operation "O1" after job "a", operation "O2" after job "a", operation "O1"`},
		{jobs(job("a", "after: [b]", ""), job("b", "", "after: [{job: a}]")), `jobs[1].operations[0].after: a cycle`},
		{welders + one("", "needs: [{resource: ana, handover: true}]"), "only a need by `skill`"},
		{"resources: [{name: jig, kind: tool, skills: [hold]}], " + one("", "needs: [{skill: hold, handover: true}]"), `"jig" has the skill and is a tool`},
		{saw("changeoverNeeds: [{skill: wash}]"), `machines[0].changeoverNeeds[0].skill (machine "saw"): no resource has skill "wash"`},
		{saw("changeoverNeeds: [{resource: ana, amount: 2}]"), "no capacity is that large"},
		{saw("setups: [{from: a, duration: 1}, {from: a, forbidden: true}]"), `duplicate setup from "a" to any family`},

		{"materials: [{name: motor, stock: 1, receipts: [{at: 9, amount: 2}]}], " + jobs(job("a", "", takesMotor), job("b", "", takesMotor)),
			`materials[0] (material "motor"): 1 too few, and this is proven: the orders take 4, and stock, receipts and production give 3. ` +
				`It is taken by "a" (2), "b" (2)`},
		{"materials: [{name: motor, stock: 1}], " + one("", takesMotor, givesMotor),
			`(job "a", operation "O1"): it can never start, and this is proven: it takes 2 of material "motor", and at most 1`},
		{"materials: [{name: motor, leadTime: 5}], " + one("", takesMotor+", pinned: {start: 3}"), `material "motor", which is not there before 5`},
		{"materials: [{name: motor, leadTime: 5}], " + one("deadline: 5", takesMotor), "the job cannot end before 6"},
		{one("", "holdsMachine: untilNextEnd", ""), `[0].holdsMachine (job "a", operation "O1"): no plan can keep it`},
		{one("", "", "takesMachine: atPreviousStart"), `it would keep machine "saw" from job "a", operation "O1"`},
		{one(twoRoutes, "routes: [laser], needs: [{skill: x}]", "routes: [punch], needs: [{skill: z}]"), "its job has no other route left"},
		{welders + one("", "needs: [{skill: weld}, {skill: weld}, {skill: weld}]"), `skill "weld" 3 times at once, and there are never that many`},
	} {
		_, err := compile.Compile(flowInstance(t, c[0]), compile.Options{})
		if err == nil || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("%s\n got %v\nwant %s", c[0], err, c[1])
		}
	}
}

func TestManyNeedsForOneSkillAreMatched(t *testing.T) {
	for people, wantProof := range map[int]bool{31: true, 32: false} {
		var resources []string
		for i := range people {
			resources = append(resources, fmt.Sprintf("{name: p%d, skills: [s]}", i))
		}
		// The last need can have only the person whom the first would take.
		needs := "needs: [" + strings.Repeat("{skill: s}, ", 31) + "{resource: p0}]"
		fields := "resources: [" + strings.Join(resources, ", ") + "], " + jobs(job("a", "", needs))
		if _, err := compile.Compile(flowInstance(t, fields), compile.Options{}); (err != nil) != wantProof {
			t.Errorf("32 needs for %d people: %v", people, err)
		}
	}
}

func TestLinksFollowTheRoutes(t *testing.T) {
	p, _ := compileWithWarnings(t, jobs(
		job("a", twoRoutes, "name: cut, routes: [laser]", "name: punch, routes: [punch]", "name: bend", "name: deburr, routes: [punch]"),
		job("b", "parallel: true, after: [a]", "name: join, after: [{operation: left}, {job: a, operation: cut}]", "name: left"),
	))
	var links []string
	for link := range p.Links() {
		links = append(links, fmt.Sprintf("%s/%b %s/%b", p.Ops[link.From].Name, link.FromRoutes, p.Ops[link.To].Name, link.ToRoutes))
	}
	want := []string{
		"cut/1 bend/1", "punch/10 bend/10", "bend/10 deburr/10", "cut/1 join/0", "left/0 join/0", "bend/1 left/0", "deburr/10 left/0",
	}
	if !slices.Equal(links, want) {
		t.Errorf("got  %q\nwant %q", links, want)
	}
}

func TestTheMostExactChangeoverWins(t *testing.T) {
	p, _ := compileWithWarnings(t, `machines: [{name: saw, setups: [{duration: 1}, {to: b, duration: 2}, {from: a, duration: 3},
		{from: a, to: c, duration: 0}, {from: b, to: a, forbidden: true}]}], `+
		jobs(job("j", "", "family: a", "family: b", "family: c", "family: d", "family: e")))
	setups := p.Machines[0].Setups
	for pair, want := range map[string]shop.Time{"ab": 3, "ac": 0, "ad": 3, "aa": 0, "cb": 2, "db": 2, "bb": 0, "de": 1, "dd": 0, "ba": 0} {
		from, to := int32(pair[0]-'a'), int32(pair[1]-'a')
		if got := setups.Between(from, to); got != want || setups.Forbids(from, to) != (pair == "ba") {
			t.Errorf("%s takes %d, want %d; forbidden: %v", pair, got, want, setups.Forbids(from, to))
		}
	}
}

func TestWarningsOfBridgesAndDeadRoutes(t *testing.T) {
	saw := func(more string) string {
		return "machines: [{name: saw, setups: [{from: nut, to: plain, forbidden: true}" + more + "]}], "
	}
	lots := func(third string) string { return jobs(job("a", "", "family: nut", "family: plain", third)) }
	for fields, want := range map[string]string{
		saw("") + lots(""):                                        `operation "O3": has no family that the setups of machine "saw" cover`,
		saw("") + lots("family: berry"):                           `operation "O3": has no family`,
		saw(", {from: nut, duration: 9}") + lots("family: berry"): "",
		jobs(job("a", twoRoutes, "routes: [laser], needs: [{skill: x}]", "routes: [punch]")): `"O1": can never run, so its job takes`,
	} {
		_, warnings := compileWithWarnings(t, fields)
		if got := strings.Join(warnings, "\n"); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s\n got %q\nwant %q", fields, got, want)
		}
	}
}

func TestOnlyRulesWithAnEffectAreFeatures(t *testing.T) {
	weld := "needs: [{skill: weld, handover: true}]"
	welders := func(more string) string {
		return "resources: [{name: ana, skills: [weld]" + more + "}, {name: ben, skills: [weld]}], " + jobs(job("a", "", weld))
	}
	for fields, want := range map[string]shop.Features{
		"materials: [{name: motor, stock: 2}], " + jobs(job("a", "", takesMotor)):         0,
		"materials: [{name: motor, leadTime: 2}], " + jobs(job("a", "", takesMotor)):      shop.Materials,
		jobs(job("a", "quantity: 5", "transfer: 5", "transfer: 1")):                       0,
		jobs(job("a", "quantity: 5", "transfer: 4", "")):                                  shop.Transfers,
		jobs(job("a", "", "takesMachine: atPreviousStart", "holdsMachine: untilNextEnd")): 0,
		jobs(job("a", "routes: [only]", "routes: [only], labels: {text: Cut}")):           0,
		welders(""):                   shop.ResourceNeeds,
		welders(", availableFrom: 3"): shop.ResourceNeeds | shop.Calendars | shop.Handovers,
	} {
		if p, _ := compileWithWarnings(t, fields); p.Features() != want {
			t.Errorf("%s\nhas %q, want %q", fields, p.Features(), want)
		}
	}
}

func TestBoundsMeetTheOptimumOfSimplePlants(t *testing.T) {
	on := func(machine string, duration int, fields string) string {
		return fmt.Sprintf("durations: {%s: %d}, %s", machine, duration, fields)
	}
	for _, c := range []struct {
		fields             string
		makespan, flowTime int64
	}{
		// The long job gets the stock for the makespan, and either does for the flow time.
		{"materials: [{name: motor, stock: 2, receipts: [{at: 10, amount: 2}]}], " +
			jobs(job("a", "", on("saw", 8, takesMotor)), job("b", "", on("mill", 3, takesMotor))), 13, 21},
		{jobs(job("a", "quantity: 10", on("saw", 20, "transfer: 4"), on("mill", 5, ""))), 21, 21},
		{jobs(job("a", "quantity: 10", on("saw", 5, "transfer: 4"), on("mill", 20, ""))), 22, 22},
		{jobs(job("a", twoRoutes, on("laser", 9, "routes: [laser]"), on("press", 3, "routes: [punch]"),
			on("bench", 4, "routes: [punch]"), on("bay", 2, ""))), 9, 9},
		{jobs(job("a", "parallel: true", on("saw", 5, ""), on("mill", 3, ""))), 5, 5},
	} {
		p, _ := compileWithWarnings(t, c.fields)
		if got := bound.Lower(p); got[objective.Makespan] != c.makespan || got[objective.TotalFlowTime] != c.flowTime {
			t.Errorf("%s\nhas the bounds %v, want %d and %d", c.fields, got, c.makespan, c.flowTime)
		}
	}
}

func TestAQuantityAndLabelsAloneKeepTheHash(t *testing.T) {
	hash := func(fields, first string) string {
		sum, err := compile.HashInstance(flowInstance(t, jobs(job("a", fields, first, ""))))
		if err != nil {
			t.Fatal(err)
		}
		return sum
	}
	if hash("quantity: 5", "labels: {text: Cut}") != hash("", "") {
		t.Error("a quantity or a label changes the hash")
	}
	if hash("quantity: 5", "transfer: 2") == hash("quantity: 6", "transfer: 2") {
		t.Error("the quantity of a job with transfer batches does not count")
	}
}
