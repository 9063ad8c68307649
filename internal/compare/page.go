package compare

import (
	_ "embed" // For the page's template.
	"html/template"
	"io"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/report"
)

//go:embed page.html
var pageTemplate string

type pageFields struct {
	Style    template.CSS
	Version  string
	Verdict  string
	Sections []section
}

// WritePage writes one HTML page of the tables, box plots and convergence curves. It needs no script and no network.
func (c *Comparison) WritePage(w io.Writer) error {
	page, err := template.New("comparison").Parse(pageTemplate)
	if err != nil {
		return err
	}
	style, err := report.PageStyle()
	if err != nil {
		return err
	}
	// The verdict rests on the section for all instances, so that comes first.
	sections := c.sections()
	if last := len(sections) - 1; sections[last].Instance == nil {
		sections = slices.Concat(sections[last:], sections[:last])
	}
	return page.Execute(w, pageFields{style, c.SolverVersion, c.verdict(), sections})
}
