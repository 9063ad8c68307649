package report

import (
	"encoding/xml"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
)

type picture struct {
	Texts []string `xml:"text"`
	Boxes []struct {
		Class string  `xml:"class,attr"`
		X     float64 `xml:"x,attr"`
		Width float64 `xml:"width,attr"`
		Title string  `xml:"title"`
	} `xml:"rect"`
	Scripts []string `xml:"script"`
}

func draw(t *testing.T, plan Plan) picture {
	t.Helper()
	var parsed picture
	if err := xml.Unmarshal([]byte(render(t, WriteSVG, plan)), &parsed); err != nil {
		t.Fatal(err)
	}
	return parsed
}

func TestSVGPlacesEveryMark(t *testing.T) {
	var got []string
	for _, box := range draw(t, planOf(t, smallShop)).Boxes {
		if box.Title != "" {
			instant := func(x float64) string { return number(float64(int((x-svgLeft)/svgPlotWidth*19 + 0.5))) }
			got = append(got, box.Class+" "+instant(box.X)+"-"+instant(box.X+box.Width))
		}
	}
	want := []string{"work critical 5-11", "setup 11-13", "late critical 13-19", "down 14-17", "work critical 0-4", "late 4-6"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestSVGAxisFollowsTheWallClock(t *testing.T) {
	wantText(t, strings.Join(draw(t, planOf(t, springShop)).Texts, "|"), "|Sun 28 Mar 01:00|Sun 28 Mar 01:30|Sun 28 Mar 03:00|Sun 28 Mar 03:30|")
}

func TestSVGKeepsNamesAsText(t *testing.T) {
	parsed := draw(t, hostilePlan(t))
	var titles string
	for _, box := range parsed.Boxes {
		titles += box.Title
	}
	for _, name := range hostileNames {
		wantText(t, titles, Printable(name))
	}
	if parsed.Scripts != nil {
		t.Errorf("scripts: %q", parsed.Scripts)
	}
}

func TestSVGOfALargeShopHasNoMoreBarsThanPixels(t *testing.T) {
	plan := largePlan(shoptest.DueDates)
	if boxes := len(draw(t, plan).Boxes); boxes < 100 || boxes > svgPlotWidth*len(plan.Problem.Machines) {
		t.Errorf("%d boxes", boxes)
	}
}

func TestSVGHasARowForEachPersonAndOneBarForABatch(t *testing.T) {
	parsed := draw(t, staffedPlan(t))
	var rows []string
	for _, text := range parsed.Texts {
		if slices.Contains([]string{"bay 2", "bay 10", "oven", "Ana", "crew (2)", "mould", noMachine}, text) {
			rows = append(rows, text)
		}
	}
	wantText(t, strings.Join(rows, "|"), "bay 2|bay 10|oven|Ana|crew (2)|mould|No machine")
	counts := map[string]int{}
	for _, box := range parsed.Boxes {
		for _, part := range []string{"gate, bake + frame, bake", "frame, bake", "gate, weld", "Setting up frame", "crew: 1 of 2 taken from 4"} {
			if strings.Contains(box.Title, part) && box.Class != "there" {
				counts[part]++
			}
		}
	}
	want := map[string]int{"gate, bake + frame, bake": 1, "frame, bake": 1, "gate, weld": 3, "Setting up frame": 2, "crew: 1 of 2 taken from 4": 1}
	if !maps.Equal(counts, want) {
		t.Errorf("got %v, want %v", counts, want)
	}
}
