package jobshop_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/jobshop-operator/jobshop"
	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

func TestAPlanKeepsTheOffsetsThatItWasMadeWith(t *testing.T) {
	shopIn := func(zone string) *spec {
		return read(t, `{clock: {start: "2027-03-26T06:00", unit: hour, timeZone: `+zone+`}, shifts: [{start: "06:00", end: "14:00"}],
			jobs: [{name: A, due: "2027-03-01", operations: [{durations: {saw: 20}}, {durations: {mill: 4}}]}]}`)
	}
	// Zone data in which Berlin keeps no summer time would give the plan of Lagos.
	plan := solve(t, shopIn("Africa/Lagos"), nil).Status()
	plan.TimeZone.Name, plan.InstanceHash = "Europe/Berlin", ""
	if got := fmt.Sprint(*plan.TimeZone); got != "{Europe/Berlin [2026-03-26T01:00:00+01:00] 2027-04-04T00:00:00Z}" {
		t.Errorf("the record is %s", got)
	}
	_, err := jobshop.Verify(shopIn("Europe/Berlin"), plan, jobshop.VerifyOptions{})
	must(t, err)

	today := shopIn("Europe/Berlin")
	today.Replan = &v1alpha1.Replan{Now: v1alpha1.Instant{Date: "2027-03-28T07:00"}}
	replanned := solve(t, today, plan)
	warned := slices.ContainsFunc(replanned.Status().Warnings, func(w string) bool { return strings.Contains(w, "zone data") })
	if got := rows(replanned); got != "A saw 0-52, A mill 52-56" || !warned {
		t.Errorf("replanned as %s, with %q", got, replanned.Status().Warnings)
	}

	for _, record := range []*v1alpha1.ZoneOffsets{nil, {Name: "Europe/Berlin", From: []string{"soon"}}} {
		plan.TimeZone = record
		if _, err := jobshop.Verify(shopIn("Europe/Berlin"), plan, jobshop.VerifyOptions{}); err == nil {
			t.Errorf("the plan passes with the record %v", record)
		}
	}
}
