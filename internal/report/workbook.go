package report

import (
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/jobshop-operator/jobshop/internal/report/analysis"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// listSheets is the most machines, and the most resources, that get a sheet each. More tabs than that nobody can use,
// so they share one.
const listSheets = 250

// WriteWorkbook writes an Excel workbook: the headline figures, the schedule with room for what really happened, the
// orders, the load, the machines, resources and materials, what has moved, and a work list
// for each machine and resource.
func WriteWorkbook(w io.Writer, plan Plan) error {
	return writeWorkbook(w, plan, excelize.TotalRows)
}

func writeWorkbook(w io.Writer, plan Plan, rowLimit int) (err error) {
	v := newView(plan)
	b := newBook(v.wording, rowLimit)
	defer func() { err = errors.Join(err, b.file.Close()) }()

	machines, resources, lists := v.machineOrder(), v.resourceOrder(), newWorkLists(v, b)
	sheets := []sheet{v.summarySheet(b), lists.schedule()}
	for _, table := range []sheet{
		{name: "Orders", items: indexes(len(v.Problem.Jobs)), columns: v.orderColumns(b)},
		v.loadSheet(b),
		{name: "Machines", items: machines, columns: v.machineColumns(b)},
		{name: "People and tools", items: resources, columns: v.resourceColumns(b)},
		v.materialSheet(b), v.stockSheet(b), lists.moved(),
	} {
		if len(table.items) > 0 {
			sheets = append(sheets, table)
		}
	}
	for _, sheet := range slices.Concat(sheets, lists.ofMachines(machines), lists.ofResources(resources)) {
		if err := b.add(sheet); err != nil {
			return err
		}
	}
	if b.err != nil {
		return b.err
	}
	return b.file.Write(w)
}

// summarySheet ends with what a replanning needs to read the workbook back.
func (v *view) summarySheet(b *book) sheet {
	facts := slices.Concat([]fact{{"Plan", v.name, v.size()}}, v.scheduleFacts(), v.searchFacts())
	if i := slices.IndexFunc(facts, func(f fact) bool { return f.Label == replannedLabel }); i >= 0 {
		now, _ := v.replannedAt()
		facts[i].Note = v.Problem.Amount(now)
	}
	for _, note := range v.notes() {
		facts = append(facts, fact{"Note", "", note})
	}
	facts = append(facts, fact{"Next plan", "", "Type what really happened into the tinted columns of the sheet Schedule, and give this workbook to --replan. " +
		`Actual start "no" says that an operation has not started. Pin takes "yes", "machine" or "start".`})
	facts = append(facts, v.settings()...)
	return sheet{name: "Summary", items: indexes(len(facts)), columns: []column{
		textColumn("Figure", func(i int32) string { return facts[i].Label }),
		textColumn("Value", func(i int32) string { return facts[i].Value }),
		b.wrapped(100, textColumn("Note", func(i int32) string { return facts[i].Note })),
	}}
}

func (v *view) settings() []fact {
	var names []string
	for _, o := range v.objectives {
		names = append(names, o.String())
	}
	settings := []fact{{"Objectives", strings.Join(names, ","), ""}}
	if v.status.Lexicographic {
		settings = append(settings, fact{"Lexicographic", "yes", ""})
	}
	if v.status.JustInTime {
		settings = append(settings, fact{"Just in time", "yes", ""})
	}
	if clock := v.Problem.Clock; clock != nil {
		settings = append(settings,
			fact{"Time zone", clock.Start.Location().String(), "of every date in this workbook"},
			fact{"Time 0", clock.Start.Format(time.RFC3339), ""},
			fact{"Unit", clock.Unit.String(), ""})
	}
	if v.status.MadeAt != nil {
		settings = append(settings, fact{"Made at", v.status.MadeAt.UTC().Format(time.RFC3339), ""})
	}
	settings = append(settings, v.pastSettings()...)
	if v.status.InstanceHash != "" {
		settings = append(settings, fact{"Instance hash", v.status.InstanceHash, ""})
	}
	return settings
}

// pastSettings are what a replanning made of the past, and its rows do not show.
func (v *view) pastSettings() (settings []fact) {
	replan := v.status.Replan
	if replan == nil {
		return nil
	}
	if replan.LiftedWaits > 0 {
		settings = append(settings, fact{"Lifted waits", strconv.Itoa(int(replan.LiftedWaits)), ""})
	}
	for _, machine := range replan.Machines {
		since := strconv.FormatFloat(machine.Since, 'f', -1, 64)
		settings = append(settings, fact{"Set up: " + machine.Name, machine.Family, since})
	}
	return settings
}

// withLabels puts the user's own columns at an index. One that is named like another column says that it is a label.
func withLabels(columns []column, index int, keys []string, labelsOf func(item int32) map[string]string) []column {
	var labels []column
	for _, key := range keys {
		title := key
		if slices.ContainsFunc(columns, func(c column) bool { return sameTitle(c.title, key) }) ||
			slices.ContainsFunc(readBack, func(title string) bool { return sameTitle(title, key) }) {
			title = "Label: " + key
		}
		labels = append(labels, textColumn(title, func(item int32) string { return labelsOf(item)[key] }))
	}
	return slices.Insert(columns, index, labels...)
}

// sameTitle ignores case, and a unit in brackets.
func sameTitle(x, y string) bool {
	x, _, _ = strings.Cut(x, "(")
	y, _, _ = strings.Cut(y, "(")
	return strings.EqualFold(strings.TrimSpace(x), strings.TrimSpace(y))
}

func (v *view) orderColumns(b *book) []column {
	p := v.Problem
	columns := []column{textColumn("Order", v.jobName)}
	if hasDueDates(p) {
		reasons := v.allReasons()
		columns = append(columns,
			b.durationColumn("Late by", v.Tardiness),
			b.wrapped(80, textColumn("Why it is late", func(job int32) string { return oneLine(reasons[job]) })),
			b.limitColumn("Due", v.dueOf))
	}
	columns = append(columns, b.instantColumn("End", v.Completion))
	if v.replansEarlier {
		columns = append(columns, b.instantColumn("Earlier plan's end", v.earlierEnd))
	}
	if hasDeadlines(p) {
		columns = append(columns, b.limitColumn("Hard deadline", v.deadlineOf))
	}
	columns = append(columns,
		b.instantColumn("Start", v.Begin),
		b.instantColumn("Release", func(job int32) shop.Time { return p.Jobs[job].Release }))
	if hasQuantities(p) {
		columns = append(columns, b.quantityColumn(func(job int32) int32 { return job }))
	}
	if hasRoutes(p) {
		columns = append(columns, textColumn("Route", v.route))
	}
	if hasDueDates(p) {
		columns = append(columns, numberColumn("Weight", func(job int32) float64 { return v.weight(&p.Jobs[job]) }))
	}
	return withLabels(columns, len(columns), v.labelKeys,
		func(job int32) map[string]string { return p.Jobs[job].Labels })
}

func (v *view) machineColumns(b *book) []column {
	uses := make([]analysis.Use, len(v.Queues))
	for machine := range uses {
		uses[machine] = v.Use(int32(machine))
	}
	columns := []column{
		textColumn("Machine", v.machineName),
		numberColumn("Operations", func(m int32) float64 { return float64(len(v.Queues[m])) }),
		b.percentColumn("Busy", func(m int32) float64 { return uses[m].Busy() }),
		b.durationColumn("Work", func(m int32) shop.Time { return uses[m].Work }),
		b.durationColumn("Setup", func(m int32) shop.Time { return uses[m].Setup }),
		b.durationColumn("Idle", func(m int32) shop.Time { return uses[m].Idle }),
		b.durationColumn("Downtime", func(m int32) shop.Time { return uses[m].Downtime }),
		b.durationColumn("Off shift", func(m int32) shop.Time { return uses[m].OffShift }),
	}
	if slices.ContainsFunc(uses, func(use analysis.Use) bool { return use.Held > 0 }) {
		columns = append(columns,
			b.durationColumn("Held or torn down", func(m int32) shop.Time { return uses[m].Held }))
	}
	return columns
}

func (v *view) resourceColumns(b *book) []column {
	resources, uses := v.Problem.Resources, make([]analysis.Use, len(v.Holds))
	for resource := range uses {
		uses[resource] = v.ResourceUse(int32(resource))
	}
	return []column{
		textColumn("Name", v.resourceName),
		flagColumn("Tool", func(r int32) bool { return resources[r].Tool }),
		textColumn("Skills", func(r int32) string { return strings.Join(resources[r].Skills, ", ") }),
		numberColumn("How many", func(r int32) float64 { return float64(resources[r].Capacity) }),
		numberColumn("Operations", func(r int32) float64 { return float64(len(v.tasksOf(r))) }),
		b.percentColumn("Busy", func(r int32) float64 { return uses[r].Busy() }),
		b.durationColumn("Work for each", func(r int32) shop.Time { return uses[r].Work }),
		b.durationColumn("Idle", func(r int32) shop.Time { return uses[r].Idle }),
		b.durationColumn("Away", func(r int32) shop.Time { return uses[r].Downtime }),
		b.durationColumn("Off shift", func(r int32) shop.Time { return uses[r].OffShift }),
	}
}
