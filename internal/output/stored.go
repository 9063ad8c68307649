package output

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"

	"sigs.k8s.io/yaml"

	"github.com/jobshop-operator/jobshop/internal/format/result"
	"github.com/jobshop-operator/jobshop/internal/report"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

// writeAsStored writes a result that has only its rows.
func writeAsStored(w io.Writer, format Format, r *sweep.Result) error {
	switch format {
	case Table:
		var rows [][]string
		for _, row := range r.Status.Schedule {
			rows = append(rows, []string{
				row.Job, row.Operation, row.Machine,
				cmp.Or(row.StartTime, sweep.Number(row.Start)), cmp.Or(row.EndTime, sweep.Number(row.End)),
			})
		}
		_, err := io.WriteString(w, report.Table([]string{"Job", "Operation", "Machine", "Start", "End"}, rows))
		return err
	case JSON:
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(&r.Status)
	case YAML:
		text, err := yaml.Marshal(&r.Status)
		if err == nil {
			_, err = w.Write(text)
		}
		return err
	case CSV:
		var labels result.Labels
		if r.Task != nil {
			labels = result.LabelsOf(r.Task.Problem)
		}
		return result.WriteCSV(w, r.Status.Schedule, labels)
	default:
		return fmt.Errorf("%s needs a plan that fits its input: take this one as csv, json or yaml, or replan it", format)
	}
}
