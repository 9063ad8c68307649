package diff

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/report"
)

// movesInText is the most moved operations that a terminal lists.
const movesInText = 20

// WriteText writes the objectives, every order whose end has changed, and the first operations that moved.
func WriteText(w io.Writer, d *Difference) error {
	var out strings.Builder
	fmt.Fprintf(&out, "%s\n%s\n", d.title(), d.headline())
	changed := slices.DeleteFunc(slices.Clone(d.Orders), func(order Order) bool { return order.outcome() == unchanged })
	moves := d.Moved[:min(len(d.Moved), movesInText)]
	for _, t := range []table{d.objectivesTable(), d.ordersTable(changed), d.operationsTable("Moved", moves)} {
		if len(t.Rows) > 0 {
			fmt.Fprintf(&out, "\n%s\n%s", t.Title, t.aligned())
		}
	}
	if more := len(d.Moved) - len(moves); more > 0 {
		fmt.Fprintf(&out, "  and %d more; -o xlsx, html and json list all\n", more)
	}
	for _, note := range d.Notes {
		fmt.Fprintf(&out, "\nNote: %s\n", report.Printable(note))
	}
	_, err := io.WriteString(w, out.String())
	return err
}

func (t table) aligned() string {
	var figures []int
	for i, isFigure := range t.Figures() {
		if isFigure {
			figures = append(figures, i)
		}
	}
	rows := make([][]string, len(t.Rows))
	for i, cells := range t.Rows {
		for _, c := range cells {
			rows[i] = append(rows[i], c.Text)
		}
	}
	return report.Table(t.Header, rows, figures...)
}

// WriteJSON writes the difference's fields.
func WriteJSON(w io.Writer, d *Difference) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(d)
}

//go:embed page.html
var pageSource string

// WritePage writes one file that needs no network and no script.
func WritePage(w io.Writer, d *Difference) error {
	page, err := template.New("page").Parse(pageSource)
	if err != nil {
		return err
	}
	return page.Execute(w, struct {
		Title, Headline string
		Notes           []string
		Tables          []table
	}{d.title(), d.headline(), d.Notes, d.tables()})
}
