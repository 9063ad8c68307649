package report

import (
	"io"
	"testing"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/factory"
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/dispatch"
	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/search/timetable"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
)

// BenchmarkWriters writes two shops of about 30,000 operations. In the first, with changeovers, nearly every order is
// late. The second is the sample factory at a hundred times its size, with shifts, people, tools and ovens.
func BenchmarkWriters(b *testing.B) {
	staffed, err := compile.Compile(factory.Staffed(1, 6*factory.LargeSize, 6*factory.LargePeople), compile.Options{})
	if err != nil {
		b.Fatal(err)
	}
	model := primitive.Lower(staffed)
	builder := timetable.NewBuilder(model)
	builder.AppendAll(model.Order)
	machines := shoptest.Random(1, shoptest.Shape{Jobs: 600, Machines: 50, Ops: 30_000, Features: shoptest.DueDates | shoptest.Setups})
	for _, plan := range []Plan{
		{Name: "machines", Problem: machines, Schedule: dispatch.Build(machines, dispatch.MWKR, search.NewRNG(1))},
		{Name: "staffed", Problem: staffed, Schedule: builder.Schedule()},
	} {
		plan.Status = &v1alpha1.ScheduleProblemStatus{LowerBound: new(1.0)}
		for _, writer := range []struct {
			name  string
			write func(io.Writer, Plan) error
		}{{"summary", WriteSummary}, {"explanation", explaining()}, {"svg", WriteSVG}, {"workbook", WriteWorkbook}, {"page", WritePage}} {
			b.Run(plan.Name+"/"+writer.name, func(b *testing.B) {
				size := 0
				for b.Loop() {
					size = len(render(b, writer.write, plan))
				}
				b.ReportMetric(float64(size)/1e6, "MB")
			})
		}
	}
}
