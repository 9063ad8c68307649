package manifest

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
)

// Records returns the lists of records in a JSON or YAML file as sheets, and none for a file that is meant as a manifest.
func Records(reading *input.Reading, text string) ([]*cells.Sheet, error) {
	r := reader{reading}
	documents, err := r.parseDocuments(text)
	if err != nil || len(documents) == 0 {
		return nil, err
	}
	root := &documents[0]
	if len(documents) > 1 { // a record a line
		root = &node{kind: listNode, children: documents}
	}
	if hasManifestField(root) {
		return nil, nil
	}
	return r.findRecords(root)
}

func hasManifestField(n *node) bool {
	for i := range n.children {
		child := &n.children[i]
		if slices.Contains([]string{"apiVersion", "spec", "modes", "duration_matrix"}, child.key) ||
			child.key == "durations" && child.kind == mappingNode || hasManifestField(child) {
			return true
		}
	}
	return false
}

func (r *reader) findRecords(n *node) ([]*cells.Sheet, error) {
	t := recordTable{reader: r, columns: map[string]int{}, sheet: &cells.Sheet{Name: cmp.Or(n.key, "records"), Records: true, Rows: make([]cells.Row, 1)}}
	var sheets []*cells.Sheet
	var err error
	switch {
	case n.first().is(mappingNode):
		for i := 0; i < len(n.children) && err == nil; i++ {
			err = t.addRecord(nil, "", &n.children[i])
		}
	case (n.key == "jobs" || n.key == "orders") && n.kind == mappingNode && !slices.ContainsFunc(n.children, func(list node) bool { return !list.first().is(mappingNode) }):
		err = t.addJobs(n)
	case n.get("columns").first().isScalar() && n.get("data").first().is(listNode): // pandas' "split"
		err = t.addRows(n.get("columns"), n.get("data"))
	case n.kind == mappingNode && len(n.children) > 2 && !slices.ContainsFunc(n.children, func(list node) bool { return !list.first().isScalar() }):
		err = t.addColumns(n)
	case n.kind == mappingNode:
		for i := 0; i < len(n.children) && err == nil; i++ {
			var found []*cells.Sheet
			found, err = r.findRecords(&n.children[i])
			sheets = append(sheets, found...)
		}
	}
	if len(t.sheet.Rows) > 1 {
		sheets = append(sheets, t.sheet)
	}
	return sheets, err
}

// recordTable lays records out under a header of their keys.
type recordTable struct {
	*reader
	sheet   *cells.Sheet
	columns map[string]int
}

func (t *recordTable) addRows(titles, rows *node) error {
	for _, list := range append([]node{*titles}, rows.children...) {
		row := cells.Row{Number: len(t.sheet.Rows)}
		for i := range list.children {
			row.Cells = append(row.Cells, cellOf(&list.children[i]))
		}
		if len(row.Cells) > cells.MaxColumns {
			return t.Limits.TooManyValues()
		}
		if t.sheet.Rows[0].Cells == nil {
			t.sheet.Rows[0].Cells = row.Cells
		} else if row.Filled() > 0 {
			t.sheet.Rows = append(t.sheet.Rows, row)
		}
	}
	return nil
}

// addJobs takes a list of operations under each job's name.
func (t *recordTable) addJobs(jobs *node) error {
	for _, job := range jobs.children {
		record := node{kind: mappingNode, children: []node{{key: "job", kind: quotedNode, text: job.key}, job}}
		record.children[1].key = "operations"
		if err := t.addRecord(nil, "", &record); err != nil {
			return err
		}
	}
	return nil
}

func (t *recordTable) addColumns(columns *node) error {
	length := len(columns.children[0].children)
	if len(columns.children) > cells.MaxColumns {
		return t.Limits.TooManyValues()
	}
	for i := range length {
		row := cells.Row{Number: i + 1}
		for _, column := range columns.children {
			if len(column.children) != length {
				return column.errorf("the list has %d values, and the first has %d", len(column.children), length)
			}
			t.set(&row, column.key, &column.children[i])
		}
		if row.Filled() > 0 {
			t.sheet.Rows = append(t.sheet.Rows, row)
		}
	}
	return nil
}

// addRecord adds a row, or one for each record that this one lists: an order's operations inherit its fields.
// A field such as "name" is titled after its list, to tell the order's from the operation's.
func (t *recordTable) addRecord(inherited []cells.Cell, list string, record *node) error {
	row := cells.Row{Number: len(t.sheet.Rows), Cells: slices.Clone(inherited)}
	var inner *node
	for i := range record.children {
		field := &record.children[i]
		switch key := field.key; {
		case field.first().is(mappingNode) && inner == nil:
			inner = field
		case field.first().is(mappingNode):
			return field.errorf("a record may list other records once, but this one has %s and %s", input.Quote(inner.key), input.Quote(key))
		case field.kind == mappingNode:
			for k := range field.children {
				t.set(&row, key+" "+field.children[k].key, &field.children[k])
			}
		case key == "name" || key == "id":
			t.set(&row, strings.TrimSuffix(cmp.Or(list, t.sheet.Name), "s")+" "+key, field)
		default:
			t.set(&row, key, field)
		}
		if len(t.columns) > cells.MaxColumns {
			return t.Limits.TooManyValues()
		}
	}
	if err := t.CountValues(len(row.Cells) - min(len(row.Cells), len(record.children))); err != nil {
		return err
	}
	if inner == nil {
		if row.Filled() > 0 {
			t.sheet.Rows = append(t.sheet.Rows, row)
		}
		return nil
	}
	// Where the inner records list their own alternatives, only their positions tell the steps apart.
	numbered := list == "" && slices.ContainsFunc(inner.children[0].children, func(field node) bool { return field.first().is(mappingNode) })
	for i := range inner.children {
		own := cells.Row{Cells: slices.Clone(row.Cells)}
		if numbered {
			t.set(&own, "step order", &node{kind: plainNode, text: strconv.Itoa(i + 1)})
		}
		if err := t.addRecord(own.Cells, inner.key, &inner.children[i]); err != nil {
			return err
		}
	}
	return nil
}

func (t *recordTable) set(row *cells.Row, key string, value *node) {
	index, known := t.columns[key]
	if known && row.Text(index) != "" { // the record around this one has the field too
		key = "operation " + key
		index, known = t.columns[key]
	}
	if !known {
		header := &t.sheet.Rows[0]
		index, header.Cells = len(header.Cells), append(header.Cells, cells.Cell{Text: cells.Tidy(key)})
		t.columns[key] = index
	}
	row.Cells = append(row.Cells, make([]cells.Cell, max(0, index+1-len(row.Cells)))...)
	row.Cells[index] = cellOf(value)
}

func cellOf(n *node) cells.Cell {
	if _, isNumber := n.number(); isNumber {
		return cells.Cell{Text: n.text, Kind: cells.Number}
	}
	var parts []string
	for _, item := range oneOrMany(n) {
		parts = append(parts, item.scalar())
	}
	return cells.Cell{Text: cells.Tidy(strings.Join(parts, "; "))}
}
