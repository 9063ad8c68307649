package result_test

import (
	"bytes"
	"io"
	"reflect"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/format/result"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

func TestRowsWithEveryRuleReadBackAsWritten(t *testing.T) {
	for seed := range uint64(40) {
		p, s := shoptest.Planted(seed, 24)
		p.Ops[s.Order[0]].EditRules().Labels = map[string]string{"text": `Weld "both" seams`, "no: 1": "yes"}
		r := &sweep.Result{Task: &sweep.Task{Problem: p}, Schedule: s}
		for _, write := range []func(io.Writer, *sweep.Result) error{result.WriteJSON, result.WriteYAML} {
			var file bytes.Buffer
			if err := write(&file, r); err != nil {
				t.Fatal(err)
			}
			status, err := result.Read(file.Bytes())
			if err != nil || !reflect.DeepEqual(status.Schedule, r.Task.Rows(s)) {
				t.Fatalf("seed %d: the rows differ, or %v:\n%s", seed, err, &file)
			}
			if back, err := r.Task.Schedule(status.Schedule); err != nil || !back.Equal(s) {
				t.Fatalf("seed %d: the rows give another schedule, or %v", seed, err)
			}
		}
	}
}
