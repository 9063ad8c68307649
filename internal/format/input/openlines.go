package input

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"sigs.k8s.io/yaml"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// openAnswer stands in a mapping file where an answer is still to be filled in.
const openAnswer = "?"

// WriteMapping writes a mapping as YAML, with an open line for each question under a comment that asks it.
func WriteMapping(w io.Writer, mapping v1alpha1.Mapping, questions []*Question) error {
	marker := func(index int) string { return fmt.Sprintf("open-answer-%d-here", index) }
	m := mapping.DeepCopy()
	for i, q := range questions {
		q.About.Settle(m, marker(i))
	}
	text, err := yaml.Marshal(m)
	if err != nil {
		return err
	}
	lines := slices.Collect(strings.Lines(string(text)))
	for i, q := range questions {
		at := slices.IndexFunc(lines, func(line string) bool { return strings.Contains(line, marker(i)) })
		if at < 0 {
			return fmt.Errorf("a mapping has no field for %s", q.About.Option)
		}
		lines[at] = strings.Replace(lines[at], marker(i), `"`+openAnswer+`"`, 1)
		for strings.HasPrefix(lines[at], " ") { // up to the start of the entry
			at--
		}
		lines = slices.Insert(lines, at, q.comment())
	}
	if len(questions) > 0 {
		lines = slices.Insert(lines, 0, "# Replace each question mark by one of the answers above it.\n")
	}
	_, err = io.WriteString(w, strings.Join(lines, ""))
	return err
}

func (q *Question) comment() string {
	oneLine := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	text := "# " + oneLine(q.Summary()) + "\n"
	for _, answer := range q.Answers {
		text += strings.TrimRight("#   "+oneLine(answer.Value)+"  "+oneLine(answer.When), " ") + "\n"
	}
	return text
}

// dropOpenLines takes the lines that nobody has filled in out of a mapping, so that they are asked again.
func dropOpenLines(m *v1alpha1.Mapping) {
	m.Columns = slices.DeleteFunc(m.Columns, func(c v1alpha1.ColumnMapping) bool {
		return c.Role == openAnswer || c.Header == openAnswer
	})
	m.Sheets = slices.DeleteFunc(m.Sheets, func(s v1alpha1.SheetMapping) bool { return s.Role == openAnswer })
	m.Statuses = slices.DeleteFunc(m.Statuses, func(s v1alpha1.StatusMapping) bool { return s.Means == openAnswer })
	m.Machines = slices.DeleteFunc(m.Machines, func(machine v1alpha1.MachineMapping) bool {
		return slices.Contains(machine.Means, openAnswer)
	})
	for _, setting := range []*string{&m.Layout, &m.Decimal, &m.DateOrder} {
		if *setting == openAnswer {
			*setting = ""
		}
	}
}

// spellOutAnswers reads the answers that an open line takes as a flag does: duration:hour, M1|M2 and outside.
func spellOutAnswers(m *v1alpha1.Mapping) {
	for i, c := range m.Columns {
		if role, unit, hasUnit := strings.Cut(c.Role, ":"); hasUnit {
			m.Columns[i].Role, m.Columns[i].Unit = role, unit
		}
	}
	for i, machine := range m.Machines {
		if len(machine.Means) == 1 && !strings.EqualFold(machine.Means[0], machine.Text) {
			m.Machines[i].Means = machinesIn(machine.Means[0])
		}
	}
}
