package table_test

import (
	"cmp"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format"
	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// A shop is drawn at random, and written in a layout, a language and a notation that are drawn too.
// Reading it must give that shop back, or a refusal.

type drawnStep struct {
	machines []string
	perPiece []int // minutes, for each machine
	setup    int
	done     bool
}

type drawnJob struct {
	name     string
	quantity int
	due      time.Time
	steps    []drawnStep
}

type notation struct {
	*rand.Rand
	layout                           string
	titles                           map[string]string
	delimiter                        string
	comma, hours, unitColumn, pieces bool
	totals, fillDown, shuffled       bool
	setups, statuses                 bool
	dateLayout                       string
}

var titleSets = map[string][]string{
	"job":      {"Order", "Work order no.", "JobNum", "Auftrag", "Prod. Order No.", "job_id"},
	"step":     {"Step", "OprSeq", "Operation No.", "Vorgang", "op"},
	"machine":  {"Machine", "Work centre", "Arbeitsplatz", "Workstation", "Resource ID"},
	"duration": {"Duration", "Processing time", "Dauer", "Planned duration", "Durée"},
	"piece":    {"Time per piece", "Cycle time", "Stückzeit"},
	"setup":    {"Setup", "Set-up time", "Rüstzeit"},
	"quantity": {"Qty", "Order quantity", "Menge"},
	"due":      {"Due", "Delivery date", "Liefertermin"},
	"status":   {"Status", "State", "Operation status"},
}

func pick[T any](rng *rand.Rand, among ...T) T { return among[rng.IntN(len(among))] }

func drawNotation(rng *rand.Rand) notation {
	coin := func() bool { return rng.IntN(2) == 0 }
	n := notation{
		Rand: rng, layout: pick(rng, "long", "long", "list", "wide", "pairs", "joined"), titles: map[string]string{},
		delimiter: pick(rng, ",", ";", "\t", "json", "xlsx"), hours: coin(), totals: coin(), fillDown: coin(), setups: coin(), statuses: coin(),
		dateLayout: pick(rng, time.DateOnly, "02.01.2006", "02/01/2006", "01/02/2006", "2 Jan 2006", time.DateTime),
	}
	for _, role := range slices.Sorted(maps.Keys(titleSets)) {
		n.titles[role] = pick(rng, titleSets[role]...)
	}
	inRows := n.layout == "long" || n.layout == "list" || n.layout == "joined"
	n.comma, n.unitColumn = n.delimiter != "json" && n.delimiter != "xlsx" && coin(), inRows && coin()
	n.pieces, n.shuffled = n.layout == "joined" || inRows && coin(), n.layout != "pairs" && !n.fillDown && !n.totals
	n.setups, n.statuses = n.setups && n.layout != "pairs", n.statuses && n.layout != "pairs"
	return n
}

func drawShop(n notation) []drawnJob {
	machines := pick(n.Rand, []string{"M1", "M2", "M3", "M4"}, []string{"Saw", "Lathe 1", "Lathe 2", "Paint booth"})
	jobs := make([]drawnJob, 2+n.IntN(4))
	for j := range jobs {
		job := &jobs[j]
		*job = drawnJob{name: fmt.Sprintf("%s%d", pick(n.Rand, "WO-", "50", "Lot "), 71+j), quantity: 1, due: time.Date(2027, time.Month(3+n.IntN(3)), 1+n.IntN(28), 0, 0, 0, 0, time.UTC)}
		if n.pieces {
			job.quantity = pick(n.Rand, 2, 15, 40, 1500)
		}
		for s := range 1 + n.IntN(4) {
			step := drawnStep{done: n.statuses && s == 0 && j > 0 && n.IntN(3) == 0}
			for _, m := range n.Perm(len(machines))[:1+n.IntN(2)] {
				step.machines, step.perPiece = append(step.machines, machines[m]), append(step.perPiece, 3*(1+n.IntN(60)))
			}
			if n.layout == "pairs" {
				step.machines, step.perPiece = step.machines[:1], step.perPiece[:1]
			}
			if n.setups {
				step.setup = 15 * n.IntN(4)
			}
			job.steps = append(job.steps, step)
		}
	}
	return jobs
}

// outline is all that must come back: each job's due date and its steps' times in minutes, with jobs in the order of their names.
func outline(jobs []drawnJob) (lines []string) {
	for _, job := range jobs {
		line := ""
		for _, step := range job.steps {
			times := map[string]float64{}
			for i, machine := range step.machines {
				times[machine] = float64(step.perPiece[i] * job.quantity)
			}
			if !step.done {
				line += fmt.Sprint(" ", step.setup, times)
			}
		}
		if line != "" {
			lines = append(lines, job.name+" "+job.due.Format(time.DateOnly)+line)
		}
	}
	return slices.Sorted(slices.Values(lines))
}

func outlineOf(instance v1alpha1.Instance) (lines []string) {
	for _, job := range instance.Jobs {
		line := job.Name + " " + cmp.Or(job.Due, &v1alpha1.Instant{}).Date
		for _, op := range job.Operations {
			line += fmt.Sprint(" ", op.Setup, op.Durations)
		}
		lines = append(lines, line)
	}
	return slices.Sorted(slices.Values(lines))
}

// record is a row by the titles of its columns.
type record map[string]string

func (n notation) timeTitle(title string) string {
	switch {
	case n.unitColumn:
		return title
	case n.hours:
		return title + " (h)"
	}
	return title + " [min]"
}

func (n notation) time(minutes int, inHours bool) string {
	text := strconv.Itoa(minutes)
	if inHours {
		text = input.FormatNumber(float64(minutes) / 60)
	}
	if n.comma {
		text = strings.Replace(text, ".", ",", 1)
	}
	return text
}

func (n notation) jobCells(job drawnJob) record {
	cells := record{n.titles["job"]: job.name, n.titles["due"]: job.due.Format(n.dateLayout)}
	if n.pieces {
		cells[n.titles["quantity"]] = strconv.Itoa(job.quantity)
	}
	if job.quantity == 1500 && n.delimiter != "xlsx" && n.delimiter != "json" && n.IntN(2) == 0 {
		cells[n.titles["quantity"]] = map[bool]string{true: "1.500", false: "1,500"}[n.comma]
	}
	return cells
}

func (n notation) stepRows(step drawnStep, number int) (rows []record) {
	title, inHours := n.timeTitle(n.titles[map[bool]string{true: "piece", false: "duration"}[n.pieces]]), n.hours
	shared := record{n.titles["step"]: strconv.Itoa(10 * number)}
	if n.unitColumn {
		inHours = n.IntN(2) == 0
		shared["Unit"] = map[bool]string{true: "H", false: "MIN"}[inHours]
	}
	if n.setups {
		shared[n.timeTitle(n.titles["setup"])] = n.time(step.setup, inHours)
	}
	if n.statuses {
		shared[n.titles["status"]] = map[bool]string{true: pick(n.Rand, "Done", "CNF REL", "Cancelled"), false: pick(n.Rand, "Open", "REL", "")}[step.done]
	}
	var times []string
	for i, machine := range step.machines {
		times = append(times, n.time(step.perPiece[i], inHours))
		switch n.layout {
		case "wide":
			shared[n.timeTitle(machine)] = times[i]
		case "pairs":
			return []record{{fmt.Sprint("Machine ", number): machine, n.timeTitle(fmt.Sprint("Time ", number)): times[i]}}
		case "list":
			shared[n.titles["machine"]], shared[title] = strings.Join(step.machines, " or "), strings.Join(times, " / ")
		default:
			row := maps.Clone(shared)
			row[n.titles["machine"]], row[title] = machine, times[i]
			rows = append(rows, row)
		}
	}
	if rows == nil {
		return []record{shared}
	}
	return rows
}

func (n notation) tables(jobs []drawnJob) (operations, orders []record) {
	for j, job := range jobs {
		own, first := n.jobCells(job), len(operations)
		if n.layout == "joined" {
			own["Part"] = fmt.Sprint("P-", j)
			orders, own = append(orders, own), record{"Part": own["Part"]}
		}
		for s, step := range job.steps {
			for _, row := range n.stepRows(step, s+1) {
				if n.layout == "pairs" && s > 0 {
					maps.Copy(operations[first], row)
					continue
				}
				if len(operations) == first || !n.fillDown {
					maps.Copy(row, own)
				}
				operations = append(operations, row)
			}
		}
		if n.totals && n.layout != "pairs" && n.layout != "joined" {
			operations = append(operations, record{n.titles["job"]: job.name + " Total"})
		}
	}
	if n.shuffled {
		n.Shuffle(len(operations), func(a, b int) { operations[a], operations[b] = operations[b], operations[a] })
	}
	return operations, orders
}

func (n notation) grid(rows []record) (grid [][]string) {
	titles := map[string]bool{}
	for _, row := range rows {
		for title := range row {
			titles[title] = true
		}
	}
	header := slices.Sorted(maps.Keys(titles))
	n.Shuffle(len(header), func(a, b int) { header[a], header[b] = header[b], header[a] })
	grid = append(grid, header)
	for _, row := range rows {
		var cells []string
		for _, title := range header {
			cells = append(cells, row[title])
		}
		grid = append(grid, cells)
	}
	return grid
}

func (n notation) write(t *testing.T, jobs []drawnJob) string {
	operations, orders := n.tables(jobs)
	var text strings.Builder
	var err error
	switch {
	case n.delimiter == "xlsx":
		var namesAndLines []string
		for i, rows := range [][]record{operations, orders} {
			lines := ""
			for _, cells := range n.grid(rows) {
				lines += strings.Join(cells, "|") + "\n"
			}
			namesAndLines = append(namesAndLines, []string{"Routings", "Orders"}[i], lines)
		}
		return sheets(t, namesAndLines...)
	case n.delimiter == "json" || orders != nil:
		err = json.NewEncoder(&text).Encode(map[string][]record{"routings": operations, "orders": orders})
	default:
		w := csv.NewWriter(&text)
		w.Comma = rune(n.delimiter[0])
		err = w.WriteAll(n.grid(operations))
	}
	if err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestAShopInAnyLayoutComesBack(t *testing.T) {
	const shops = 1000
	read := 0
	for seed := range uint64(shops) {
		n := drawNotation(rand.New(rand.NewPCG(seed, 1)))
		if n.delimiter == "xlsx" && seed%8 != 0 { // writing a workbook is slow
			n.delimiter = ";"
		}
		jobs := drawShop(n)
		file := n.write(t, jobs)
		options := format.Options{Clock: v1alpha1.Clock{Start: "2027-03-01", Unit: "minute"}}
		doc, err := format.Read([]byte(file), options)
		if err != nil {
			if !strings.Contains(err.Error(), "--") {
				t.Errorf("seed %d: refused without a flag to settle it: %v\n%s", seed, err, file)
			}
			continue
		}
		read++
		if got, want := outlineOf(doc.Problem.Spec.Instance), outline(jobs); !slices.Equal(got, want) {
			t.Errorf("seed %d:\n got %q\nwant %q\n%s", seed, got, want, file)
		}
		checkAccount(t, []byte(file), options, doc)
	}
	if t.Logf("read %d of %d", read, shops); read < shops*85/100 {
		t.Errorf("only %d of %d shops were read", read, shops)
	}
}

// checkAccount holds for every table that is read: its rows add up, and its saved mapping gives the same shop.
func checkAccount(t *testing.T, file []byte, options format.Options, doc *format.Document) {
	t.Helper()
	totals := doc.Inspection.Totals
	if totals.OperationRows+totals.AlternativeRows+totals.JobRows+totals.RowsLeftOut != totals.Rows {
		t.Errorf("the rows do not add up: %+v", totals)
	}
	for _, sheet := range doc.Inspection.Sheets {
		if at := slices.IndexFunc(sheet.LeftOut, func(row input.LeftOut) bool { return row.Reason == "" }); at >= 0 {
			t.Errorf("row %d is left out without a reason", sheet.LeftOut[at].Row)
		}
	}
	again, err := format.Read(file, format.Options{Mapping: &doc.Inspection.Mapping, Clock: v1alpha1.Clock{Start: options.Clock.Start}})
	if err != nil || !reflect.DeepEqual(again.Problem, doc.Problem) {
		t.Errorf("the saved mapping %+v reads another shop (%v)", doc.Inspection.Mapping, err)
	}
}

func TestEveryRowIsAccountedForAndMappingsRepeat(t *testing.T) {
	for _, c := range slices.Concat(csvCases, shapeCases, sheetCases(t)) {
		if doc, err := format.Read([]byte(c.File), c.Opts); err == nil {
			t.Run(c.Name, func(t *testing.T) { checkAccount(t, []byte(c.File), c.Opts, doc) })
		}
	}
}
