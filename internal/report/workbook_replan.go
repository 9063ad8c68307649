package report

import (
	"encoding/json"

	"github.com/xuri/excelize/v2"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// forReplanning returns the hidden columns of the sheet Schedule from which a replanning learns what was typed over,
// and who hands over and changes over.
func (l workLists) forReplanning() []column {
	p, s := l.Problem, l.Schedule
	columns := []column{hidden(textColumn("As solved", func(op int32) string {
		return p.Amount(s.Start[op]) + " " + l.machineName(l.Machine(op))
	}))}
	if len(s.Handovers) > 0 {
		columns = append(columns, jsonColumn("Handovers", func(op int32) ([]v1alpha1.Handover, bool) {
			var handovers []v1alpha1.Handover
			for _, h := range s.Handovers[op] {
				handovers = append(handovers, v1alpha1.Handover{
					At: p.Units(h.At), Need: h.Need, Resource: l.resourceName(h.Resource),
				})
			}
			return handovers, handovers != nil
		}))
	}
	if len(s.Changeovers) > 0 {
		columns = append(columns, jsonColumn("Changeover", func(op int32) (v1alpha1.Changeover, bool) {
			attended, exists := s.Changeovers[op]
			changeover := v1alpha1.Changeover{Start: p.Units(attended.Start), End: p.Units(attended.End)}
			for _, resource := range attended.Resources {
				changeover.Resources = append(changeover.Resources, l.resourceName(resource))
			}
			return changeover, exists
		}))
	}
	return columns
}

func jsonColumn[T any](title string, valueOf func(op int32) (value T, exists bool)) column {
	return hidden(column{title: title, cell: func(op int32) excelize.Cell {
		value, exists := valueOf(op)
		if !exists {
			return excelize.Cell{}
		}
		// A row holds no value that JSON lacks.
		data, _ := json.Marshal(value)
		return excelize.Cell{Value: string(data)}
	}})
}
