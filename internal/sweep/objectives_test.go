package sweep

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/search/dispatch"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
)

// TestEveryObjectiveIsWiredIn fails for a new objective until each place that docs/extending.md names has it.
func TestEveryObjectiveIsWiredIn(t *testing.T) {
	crd, err := os.ReadFile("../../config/crd/bases/jobshop.dev_scheduleproblems.yaml")
	if err != nil {
		t.Fatal(err)
	}
	p := shoptest.Random(1, shoptest.Shape{Jobs: 2, Machines: 2})
	for o := range objective.Count {
		var values v1alpha1.ObjectiveValues
		values.Set(v1alpha1.Objective(o.String()), 7)
		if text, err := json.Marshal(values); err != nil || string(text) != fmt.Sprintf(`{"%s":7}`, o) {
			t.Errorf("%s is reported as %s (%v)", o, text, err)
		}
		if !strings.Contains(string(crd), "- "+o.String()+"\n") {
			t.Errorf("the CRD does not take %s", o)
		}
		if dispatch.RulesFor(p, o)[0] == "" {
			t.Errorf("no priority rule aims at %s", o)
		}
	}
}
