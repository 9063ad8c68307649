package report

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"html/template"
	"io"
	"io/fs"
	"strings"
)

// pageBytes is about the most that the schedules of Pareto points add to a page.
const pageBytes = 32 << 20

//go:embed page/page.html page/page.css page/js page/uplot
var assets embed.FS

type pageFields struct {
	Name, Size string
	Style      template.CSS
	Script     template.JS
	// ScriptHash lets the content security policy allow this script and no other.
	ScriptHash string
	Shop       template.JS
	Schedules  []template.JS
}

// WritePage writes one HTML page that holds all it needs, and so works offline.
func WritePage(w io.Writer, plan Plan) error {
	return writePage(w, plan, pageBytes)
}

func writePage(w io.Writer, plan Plan, budget int) error {
	page, err := template.ParseFS(assets, "page/page.html")
	if err != nil {
		return err
	}
	v := newView(plan)
	v.inDays = true
	fields := pageFields{Name: Printable(v.name), Size: v.size()}
	if err := fields.addAssets(); err != nil {
		return err
	}
	if err := fields.addData(v, plan, budget); err != nil {
		return err
	}
	return page.Execute(w, fields)
}

func (f *pageFields) addAssets() error {
	style, err := concatenate("page/uplot/*.css", "page/*.css")
	if err != nil {
		return err
	}
	licence, err := concatenate("page/uplot/LICENSE")
	if err != nil {
		return err
	}
	code, err := concatenate("page/uplot/*.js", "page/js/*.js")
	if err != nil {
		return err
	}
	script := "'use strict';\n/* uPlot's licence:\n" + licence + "*/\n" + code + "main();\n"
	hash := sha256.Sum256([]byte(script))
	f.Style, f.Script, f.ScriptHash = template.CSS(style), template.JS(script), base64.StdEncoding.EncodeToString(hash[:])
	return nil
}

// PageStyle returns the page's style sheet, for another page to look like it.
func PageStyle() (template.CSS, error) {
	style, err := concatenate("page/*.css")
	return template.CSS(style), err
}

// concatenate joins the assets that match. It drops carriage returns, as a browser does before it checks a script's hash.
func concatenate(patterns ...string) (string, error) {
	var all strings.Builder
	for _, pattern := range patterns {
		names, err := fs.Glob(assets, pattern)
		if err != nil {
			return "", err
		}
		for _, name := range names {
			content, err := assets.ReadFile(name)
			if err != nil {
				return "", err
			}
			all.WriteString(strings.ReplaceAll(string(content), "\r", "") + "\n")
		}
	}
	return all.String(), nil
}

// addData embeds the schedule on show, and those of as many Pareto points as the budget allows, evenly spread.
func (f *pageFields) addData(v *view, plan Plan, budget int) error {
	layout := pageLayout{v.machineOrder(), v.resourceOrder(), v.materialOrder()}
	shown, err := inlineJSON(v.pageSchedule(layout))
	if err != nil {
		return err
	}
	f.Schedules = []template.JS{shown}
	search, horizon := v.pageSearch(), v.finish()
	stride := 1 + len(plan.Points)*len(shown)/budget
	for i, schedule := range first(plan.Points, len(search.Points)) {
		switch {
		case schedule == nil:
		case schedule.Equal(plan.Schedule):
			search.Points[i].Schedule = new(0)
		case i%stride == 0:
			point := v.of(schedule)
			point.allowance /= len(plan.Points)
			other := point.pageSchedule(layout)
			if hasRoutes(plan.Problem) {
				other.Work = new(point.pageWork())
			}
			data, err := inlineJSON(other)
			if err != nil {
				return err
			}
			search.Points[i].Schedule, horizon = new(len(f.Schedules)), max(horizon, point.finish())
			f.Schedules = append(f.Schedules, data)
		}
	}
	f.Shop, err = inlineJSON(v.pageShop(layout, search, horizon))
	return err
}

// inlineJSON is safe within a script element, because json.Marshal escapes every < in a string.
func inlineJSON[T pageShop | pageSchedule](data T) (template.JS, error) {
	encoded, err := json.Marshal(data)
	return template.JS(encoded), err
}
