package sweep_test

import (
	"strings"
	"testing"

	"sigs.k8s.io/yaml"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

// plantCase is a shop and a valid plan. Each edit replaces some text in one of them, and names the fault that follows.
type plantCase struct {
	shop, plan string
	edits      [][3]string
}

var plantCases = map[string]plantCase{
	"a tool stays through a pause": {
		shop: `{machines: [{name: mill, downtime: [{start: 2, end: 6}]}], resources: [{name: jig, kind: worker}], jobs: [
			{name: a, operations: [{durations: {mill: 4}, needs: [{resource: jig}]}]},
			{name: b, operations: [{durations: {saw: 3}, needs: [{resource: jig}]}]}]}`,
		plan: `[{job: a, operation: O1, machine: mill, start: 0, end: 8, resources: [jig]},
			{job: b, operation: O1, machine: saw, start: 2, end: 5, resources: [jig]}]`,
		edits: [][3]string{{"kind: worker", "kind: tool", `overbooks resource "jig" at 2`}},
	},
	"stock": {
		shop: `{materials: [{name: motor, stock: 1, receipts: [{at: 3, amount: 1}], leadTime: 9}], jobs: [{name: a, operations: [
			{durations: {saw: 2}, consumes: [{material: motor, amount: 2}], produces: [{material: motor, amount: 3}]},
			{durations: {saw: 4}, consumes: [{amount: 3, material: motor}]},
			{durations: {saw: 1}, consumes: [{material: motor, amount: 50}]}]}]}`,
		plan: `[{job: a, operation: O1, machine: saw, start: 3, end: 5}, {job: a, operation: O2, machine: saw, start: 5, end: 9},
			{job: a, operation: O3, machine: saw, start: 9, end: 10}]`,
		edits: [][3]string{
			{"at: 3", "at: 4", `"O1": takes 2 of material "motor" at 3, when the stock is 1`},
			{"{amount: 3,", "{amount: 4,", `"O2": takes 4 of material "motor" at 5, when the stock is 3`},
			{"leadTime: 9", "leadTime: 10", `"O3": takes 50`},
		},
	},
	"transfer batches": {
		shop: `{machines: [{name: saw, downtime: [{start: 90, end: 93}]}], jobs: [{name: a, quantity: 10, operations: [
			{durations: {saw: 10}, transfer: 4, lag: 1}, {durations: {mill: 5}, setup: 1}]}]}`,
		plan: `[{job: a, operation: O1, machine: saw, start: 0, end: 10}, {job: a, operation: O2, machine: mill, start: 6, end: 12}]`,
		edits: [][3]string{
			{"start: 6, end: 12", "start: 5, end: 11", `begins transfer batch 2 of 3 at 8, and that comes from job "a", operation "O1" at 9`},
			{"transfer: 4", "transfer: 6", "begins transfer batch 1 of 2 at 6"},
			{"transfer: 4,", "", "starts at 6, before"},
		},
	},
	"a tank": {
		shop: `{machines: [{name: tank, setups: [{duration: 1}]}], jobs: [
			{name: a, operations: [{durations: {tank: 3}, family: nut, holdsMachine: untilNextEnd, teardown: 2}, {durations: {filler: 4}}]},
			{name: b, operations: [{durations: {heater: 2}}, {durations: {tank: 3}, family: plain, takesMachine: atPreviousStart}]}]}`,
		plan: `[{job: a, operation: O1, machine: tank, start: 0, end: 3}, {job: a, operation: O2, machine: filler, start: 4, end: 8},
			{job: b, operation: O1, machine: heater, start: 11, end: 13}, {job: b, operation: O2, machine: tank, start: 13, end: 16}]`,
		edits: [][3]string{
			{"start: 11, end: 13", "start: 7, end: 9", `is filled from 7 on machine "tank", which job "a", operation "O1" has until 8`},
			{"start: 11, end: 13", "start: 9, end: 11", "leaves 1 for the teardown of 2"},
			{"start: 11, end: 13", "start: 10, end: 12", "leaves 0 for the setup of 1"},
			{"{duration: 1}", "{from: nut, forbidden: true}", `"plain" may not follow "nut"`},
		},
	},
	"a handover": {
		shop: `{resources: [{name: ana, skills: [weld], downtime: [{start: 4, end: 20}]}, {name: ben, skills: [weld], availableFrom: 3},
			{name: cem}], jobs: [{name: a, operations: [{durations: {bay: 6}, needs: [{skill: weld, handover: true}]}]}]}`,
		plan: `[{job: a, operation: O1, machine: bay, start: 0, end: 6, resources: [ana], handovers: [{at: 4, need: 0, resource: ben}]}]`,
		edits: [][3]string{
			{"at: 4", "at: 3", `is handed over at 3, in the middle of the work of "ana"`},
			{"at: 4", "at: 5", "does not match its duration"},
			{"availableFrom: 3", "availableFrom: 5", `is handed over to "ben" at 4, when it does not work`},
			{"resource: ben", "resource: cem", `"cem" cannot meet`},
			{"need: 0", "need: 1", "a need that it does not have"},
			{"handover: true", "handover: false", "has no `handover`"},
		},
	},
	"a changeover with needs": {
		shop: `{resources: [{name: skid, downtime: [{start: 1, end: 2}]}],
			machines: [{name: filler, initialFamily: nut, setups: [{duration: 2}], changeoverNeeds: [{resource: skid}]}], jobs: [
			{name: a, operations: [{durations: {filler: 3}, family: plain}]},
			{name: b, operations: [{durations: {sink: 1}, needs: [{resource: skid}]}]}]}`,
		plan: `[{job: a, operation: O1, machine: filler, start: 4, end: 7, changeover: {start: 0, end: 3, resources: [skid]}},
			{job: b, operation: O1, machine: sink, start: 5, end: 6, resources: [skid]}]`,
		edits: [][3]string{
			{"start: 0, end: 3", "start: 0, end: 2", "does not match its duration of 2"},
			{"start: 0, end: 3", "start: 3, end: 5", "is not free for it"},
			{"start: 5, end: 6", "start: 2, end: 3", `overbooks resource "skid" at 2`},
			{", changeover: {start: 0, end: 3, resources: [skid]}", "", "has no `changeover`"},
		},
	},
	"routes and links": {
		shop: `{jobs: [{name: a, routes: [laser, punch], operations: [{name: cut, routes: [laser], durations: {laser: 9}},
				{name: punch, routes: [punch], durations: {press: 2}}, {name: deburr, routes: [punch], durations: {bench: 2}}]},
			{name: b, parallel: true, deadline: 9, operations: [{name: fit, durations: {line: 5}, after: [{job: a}]},
				{name: paint, durations: {booth: 1}, after: [{job: a, operation: cut}]}]}]}`,
		plan: `[{job: a, operation: punch, machine: press, start: 0, end: 2, route: punch},
			{job: a, operation: deburr, machine: bench, route: punch, start: 2, end: 4},
			{job: b, operation: fit, machine: line, start: 4, end: 9}, {job: b, operation: paint, machine: booth, start: 0, end: 1}]`,
		edits: [][3]string{
			{"{job: a, operation: deburr, machine: bench, route: punch, start: 2, end: 4},", "", `"deburr" is missing`},
			{"bench, route: punch", "bench, route: laser", `is not on route "laser"`},
			{"bench, route: punch", "bench", "the row names none"},
			{"start: 4, end: 9", "start: 3, end: 8", `starts at 3, before job "a", operation "deburr" ends`},
			{"start: 4, end: 9", "start: 5, end: 10", "after the job's deadline"},
			{"operation: cut}", "operation: punch}", `"paint": starts at 0, before`},
		},
	},
}

func checkPlant(t *testing.T, shop, plan string) error {
	t.Helper()
	var in compile.Input
	var status v1alpha1.ScheduleProblemStatus
	if err := yaml.UnmarshalStrict([]byte(shop), &in.Spec.Instance); err != nil {
		t.Fatal(err)
	}
	if err := yaml.UnmarshalStrict([]byte(plan), &status.Schedule); err != nil {
		t.Fatal(err)
	}
	_, err := sweep.Check(in, &status)
	return err
}

func TestAPlanIsHeldToEachRuleOfAPlant(t *testing.T) {
	for name, c := range plantCases {
		t.Run(name, func(t *testing.T) {
			if err := checkPlant(t, c.shop, c.plan); err != nil {
				t.Fatal(err)
			}
			for _, edit := range c.edits {
				err := checkPlant(t, strings.Replace(c.shop, edit[0], edit[1], 1), strings.Replace(c.plan, edit[0], edit[1], 1))
				if err == nil || !strings.Contains(err.Error(), edit[2]) {
					t.Errorf("with %q:\n got %v\nwant %s", edit[1], err, edit[2])
				}
			}
		})
	}
}
