package result

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	zipMagic                    = "PK\x03\x04"
	scheduleSheet, summarySheet = "Schedule", "Summary"
)

// readWorkbook reads the workbook of a plan, with what a planner has typed into it.
func readWorkbook(data []byte) (status *v1alpha1.ScheduleProblemStatus, err error) {
	file, err := excelize.OpenReader(bytes.NewReader(data),
		excelize.Options{UnzipSizeLimit: MaxBytes, RawCellValue: true})
	if err != nil {
		return nil, fmt.Errorf("the file is not an .xlsx workbook, or is damaged: %w", err)
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	hasSheet := func(name string) bool {
		return slices.ContainsFunc(file.GetSheetList(), func(sheet string) bool {
			return strings.EqualFold(sheet, name)
		})
	}
	if !hasSheet(scheduleSheet) {
		return nil, fmt.Errorf("the workbook has no sheet %q: give the one that `jobshop solve -o plan.xlsx` wrote",
			scheduleSheet)
	}
	b := planWorkbook{file: file}
	if hasSheet(summarySheet) {
		if err := b.eachRow(summarySheet, b.readSummaryRow); err != nil {
			return nil, err
		}
	}
	b.datePresent()
	if err := b.eachRow(scheduleSheet, b.readScheduleRow); err != nil {
		return nil, err
	}
	if len(b.status.Schedule) >= excelize.TotalRows-1 {
		return nil, errors.New("the schedule goes on in another sheet: give the plan as JSON")
	}
	return &b.status, nil
}

type planWorkbook struct {
	file    *excelize.File
	status  v1alpha1.ScheduleProblemStatus
	columns *layout
	// hasClock is true where the sheets show dates.
	hasClock bool
	// clock is zero where the summary does not give it.
	clock calendar.Clock
	// pastObjectives is true once the summary's figures of the objectives are read.
	pastObjectives bool
}

func (b *planWorkbook) eachRow(sheet string, read func(record []string) error) (err error) {
	rows, err := b.file.Rows(sheet)
	if err != nil {
		return fmt.Errorf("sheet %q: %w", sheet, err)
	}
	defer func() { err = errors.Join(err, rows.Error(), rows.Close()) }()
	for number := 1; rows.Next(); number++ {
		record, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err == nil && !isBlank(record) {
			err = read(record)
		}
		if err != nil {
			return fmt.Errorf("sheet %q, row %d: %w", sheet, number, err)
		}
	}
	return nil
}

func (b *planWorkbook) readSummaryRow(record []string) error {
	record = append(record, "", "")
	switch figure, value, note := record[0], record[1], record[2]; figure {
	case "Objectives":
		b.status.Minimised = nil
		for name := range strings.SplitSeq(value, ",") {
			b.status.Minimised = append(b.status.Minimised, v1alpha1.Objective(strings.TrimSpace(name)))
		}
	case "Lexicographic":
		b.status.Lexicographic = value == "yes"
	case "Just in time":
		b.status.JustInTime = value == "yes"
	case "Time zone":
		b.hasClock = true
	case "Time 0":
		b.clock.Start, _ = time.Parse(time.RFC3339, value)
	case "Unit":
		b.clock.Unit, _ = time.ParseDuration(value)
	case "Made at":
		if instant, err := time.Parse(time.RFC3339, value); err == nil {
			b.status.MadeAt = new(metav1.NewTime(instant))
		}
	case "Lifted waits":
		if count, err := strconv.ParseInt(value, 10, 32); err == nil {
			b.past().LiftedWaits = int32(count)
		}
	case "Replanned at":
		if now, err := strconv.ParseFloat(note, 64); err == nil {
			b.status.ReplannedAt = &v1alpha1.Instant{Number: now}
		}
	default:
		if machine, isState := strings.CutPrefix(figure, "Set up: "); isState {
			return b.readMachineState(machine, value, note)
		}
		b.readFigure(figure)
	}
	return nil
}

// past returns what the summary says of a replanning. A workbook that says nothing has none.
func (b *planWorkbook) past() *v1alpha1.ReplanStatus {
	if b.status.Replan == nil {
		b.status.Replan = &v1alpha1.ReplanStatus{}
	}
	return b.status.Replan
}

// readMachineState follows the rows of the clock.
func (b *planWorkbook) readMachineState(machine, family, since string) error {
	instant, err := strconv.ParseFloat(since, 64)
	if err != nil {
		return fmt.Errorf("%q is not the time from which machine %q is set up", since, machine)
	}
	state := v1alpha1.MachineState{Name: machine, Family: family, Since: instant, SinceTime: b.date(instant)}
	past := b.past()
	past.Machines = append(past.Machines, state)
	return nil
}

// datePresent makes the present of a replanned workbook a date, since the orders may have another time 0.
func (b *planWorkbook) datePresent() {
	if now := b.status.ReplannedAt; now != nil && b.date(now.Number) != "" {
		*now = v1alpha1.Instant{Date: b.date(now.Number)}
	}
}

// date returns an instant as a date. It is empty without a clock, and for a fraction of a second.
func (b *planWorkbook) date(instant float64) string {
	seconds := instant * b.clock.Unit.Seconds()
	whole := math.Round(seconds)
	if b.clock.Start.IsZero() || b.clock.Unit <= 0 || math.Abs(seconds-whole) >= 1e-3 {
		return ""
	}
	date := time.Unix(b.clock.Start.Unix()+int64(whole), 0).In(b.clock.Start.Location())
	return date.Format("2006-01-02T15:04:05-07:00")
}

// readFigure serves workbooks without the row "Objectives". They show the objectives first, and then the makespan.
func (b *planWorkbook) readFigure(label string) {
	for o := range objective.Count {
		if o.Label() != label || b.pastObjectives {
			continue
		}
		if b.pastObjectives = o == objective.Makespan; !b.pastObjectives {
			b.status.Minimised = append(b.status.Minimised, v1alpha1.Objective(o.String()))
		}
	}
}

func (b *planWorkbook) readScheduleRow(record []string) (err error) {
	if b.columns != nil {
		row, err := b.columns.readRow(new(b.columns.cellsOf(record)))
		b.status.Schedule = append(b.status.Schedule, row)
		return err
	}
	if b.columns, err = readHeader(record); err != nil {
		return err
	}
	if b.hasClock || b.columns.index[startNumberColumn] >= 0 {
		b.columns.dayZero = time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
		if properties, err := b.file.GetWorkbookProps(); err == nil && properties.Date1904 != nil &&
			*properties.Date1904 {
			b.columns.dayZero = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
		}
	}
	return nil
}
