package result

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/dates"
)

func (l *layout) readRow(c *cells) (row v1alpha1.ScheduledOperation, err error) {
	for column := range endColumn + 1 {
		// Only a mode can be without a machine.
		if c[column] == "" && (column != machineColumn || c[modeColumn] == "") {
			return row, fmt.Errorf("%s is empty", titles[column])
		}
	}
	row = v1alpha1.ScheduledOperation{
		Job: c[jobColumn], Operation: c[operationColumn], Machine: c[machineColumn], Step: c[stepColumn],
		Family: c[familyColumn],
		State:  stateOf(c[stateColumn]), Route: c[routeColumn],
	}
	for name := range strings.SplitSeq(c[resourcesColumn], ";") {
		if name = strings.TrimSpace(name); name != "" {
			row.Resources = append(row.Resources, name)
		}
	}
	if text := strings.TrimSpace(c[modeColumn]); text != "" {
		mode, err := strconv.ParseInt(text, 10, 32)
		if err != nil {
			return row, fmt.Errorf("mode is %q, which is not a whole number", text)
		}
		row.Mode = new(int32(mode))
	}
	row.Start, row.StartTime, err = l.plannedInstant(c, startColumn, startTimeColumn, startNumberColumn)
	if err != nil {
		return row, err
	}
	if row.End, row.EndTime, err = l.plannedInstant(c, endColumn, endTimeColumn, endNumberColumn); err != nil {
		return row, err
	}
	if row.Actual, err = l.readActual(c, &row); err != nil {
		return row, err
	}
	if row.Pinned, err = readPin(c[pinColumn], &row); err != nil {
		return row, err
	}
	l.noteChanges(c, &row)
	return row, errors.Join(l.readRest(c, &row), readPeople(c, &row))
}

// stateOf reads a state as a CSV or a workbook has it.
func stateOf(text string) v1alpha1.OperationState {
	for _, state := range []v1alpha1.OperationState{
		v1alpha1.StateDone, v1alpha1.StateRunning, v1alpha1.StateAssumedDone, v1alpha1.StateAssumedRunning,
		v1alpha1.StateNew, v1alpha1.StateResumed,
	} {
		if simplified(strings.TrimPrefix(text, "reported ")) == simplified(string(state)) {
			return state
		}
	}
	return ""
}

// noteChanges says what a workbook knows of how a row came to its place: by the last replanning, or by hand.
func (l *layout) noteChanges(c *cells, row *v1alpha1.ScheduledOperation) {
	if c[stateColumn] == "moved" {
		// The sheet does not say from where.
		row.MovedFrom = &v1alpha1.Placement{Machine: row.Machine, Start: row.Start, End: row.End}
	}
	start, machine, _ := strings.Cut(c[asSolvedColumn], " ")
	solvedStart, err := strconv.ParseFloat(start, 64)
	if err != nil {
		return
	}
	row.Edited = machine != row.Machine || math.Abs(solvedStart-row.Start) > 1e-6
	actual := row.Actual
	reportsRest := actual != nil && (actual.Remaining != nil || actual.DoneQuantity != nil && *actual.DoneQuantity > 0)
	if reportsRest && actual.Machine == "" && row.Pinned != nil {
		// The pin is for the rest, and the work so far was done where the plan had it.
		actual.Machine = machine
	}
}

// readRest reads the work of a resumed operation, of which a workbook shows the setup apart.
func (l *layout) readRest(c *cells, row *v1alpha1.ScheduledOperation) error {
	if row.State != v1alpha1.StateResumed {
		return nil
	}
	work, err := l.number(workColumn, c[workColumn])
	setup, _ := l.number(settingUpColumn, c[settingUpColumn])
	row.Work = new(work + setup)
	return err
}

// readPeople reads the handovers and the changeover, which are in JSON. Other text there is a user's label.
func readPeople(c *cells, row *v1alpha1.ScheduledOperation) error {
	if text := c[handoversColumn]; strings.HasPrefix(text, "[{") {
		if err := json.Unmarshal([]byte(text), &row.Handovers); err != nil {
			return fmt.Errorf("handovers: %w", err)
		}
	}
	if text := c[changeoverColumn]; strings.HasPrefix(text, "{") {
		if err := json.Unmarshal([]byte(text), &row.Changeover); err != nil {
			return fmt.Errorf("changeover: %w", err)
		}
	}
	return nil
}

// plannedInstant returns a row's start or end. A workbook with a clock shows a date on the wall clock, which decides.
// In CSV the number decides where a spreadsheet has rewritten the date in its own way.
func (l *layout) plannedInstant(c *cells, shown, date, exact column) (number float64, text string, err error) {
	if l.dayZero.IsZero() {
		if _, err := time.Parse(time.RFC3339Nano, c[date]); err == nil {
			text = c[date]
		}
		number, err = l.number(shown, c[shown])
		return number, text, err
	}
	number, _ = l.number(exact, c[exact])
	instant, err := l.instant(shown, c[shown], "")
	if err != nil {
		return 0, "", err
	}
	return number, instant.Date, nil
}

func (l *layout) number(c column, cell string) (float64, error) {
	text := strings.TrimSpace(cell)
	if l.decimalComma {
		text = strings.Replace(text, ",", ".", 1)
	}
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		return 0, fmt.Errorf("%s is %q, which is not a number", titles[c], cell)
	}
	return value, nil
}

const (
	wallLayout = "2006-01-02T15:04:05"
	// A workbook's numbers below firstDay, which is in 1927, were not meant as dates, and lastDay is in the year 9999.
	firstDay, lastDay = 10_000, 2_958_000
)

// instant reads a number or a date. A time of day is taken on the day that brings it nearest to the planned date.
func (l *layout) instant(c column, cell, planned string) (*v1alpha1.Instant, error) {
	sinceMidnight, isTime := dates.TimeOfDay(cell)
	if number, err := l.number(c, cell); err == nil {
		seconds := int64(math.Round(min(max(number, -1), lastDay) * dates.Day.Seconds()))
		switch {
		case l.dayZero.IsZero():
			return &v1alpha1.Instant{Number: number}, nil
		case firstDay <= number && number < lastDay:
			return &v1alpha1.Instant{Date: time.Unix(l.dayZero.Unix()+seconds, 0).UTC().Format(wallLayout)}, nil
		}
		sinceMidnight, isTime = time.Duration(seconds)*time.Second, 0 <= number && number < 1
	} else if date, err := dates.Parse(cell, dates.AnyOrder); err == nil {
		return &v1alpha1.Instant{Date: date.String()}, nil
	}
	near, err := time.Parse(wallLayout, planned[:min(len(planned), len(wallLayout))])
	if !isTime || err != nil {
		return nil, fmt.Errorf("%s is %q: write a date such as 2027-03-02 10:30, or in a plan without dates a number",
			titles[c], cell)
	}
	sameDay := near.Truncate(dates.Day).Add(sinceMidnight)
	return &v1alpha1.Instant{Date: sameDay.Add(near.Sub(sameDay).Round(dates.Day)).Format(wallLayout)}, nil
}

var (
	wordsForNo  = []string{"no", "n", "false", "notstarted", "nein", "non"}
	wordsForYes = []string{"yes", "y", "x", "true", "1", "both", "pinned", "ja", "oui"}
)

// readActual returns nil for a row into which nothing was typed.
func (l *layout) readActual(c *cells, row *v1alpha1.ScheduledOperation) (actual *v1alpha1.Actual, err error) {
	if isBlank(c[actualStartColumn : actualMachineColumn+1]) {
		return nil, nil
	}
	actual = &v1alpha1.Actual{Machine: strings.TrimSpace(c[actualMachineColumn])}
	switch start := simplified(c[actualStartColumn]); {
	case slices.Contains(wordsForNo, start):
		actual.Started = new(false)
	case start == "yes":
		actual.Started = new(true)
	case start != "":
		if actual.Start, err = l.instant(actualStartColumn, c[actualStartColumn], row.StartTime); err != nil {
			return nil, err
		}
	}
	if strings.TrimSpace(c[actualEndColumn]) != "" {
		if actual.End, err = l.instant(actualEndColumn, c[actualEndColumn], row.EndTime); err != nil {
			return nil, err
		}
	}
	if actual.Remaining, err = l.optionalNumber(remainingColumn, c); err != nil {
		return nil, err
	}
	actual.DoneQuantity, err = l.optionalNumber(piecesDoneColumn, c)
	return actual, err
}

// optionalNumber returns nil for an empty cell.
func (l *layout) optionalNumber(of column, c *cells) (value *float64, err error) {
	if strings.TrimSpace(c[of]) != "" {
		value = new(0.0)
		*value, err = l.number(of, c[of])
	}
	return value, err
}

func readPin(cell string, row *v1alpha1.ScheduledOperation) (*v1alpha1.Pin, error) {
	start := &v1alpha1.Instant{Number: row.Start}
	switch word := simplified(cell); {
	case word == "" || word == "0" || slices.Contains(wordsForNo, word):
		return nil, nil
	case word == "machine":
		return &v1alpha1.Pin{Machine: row.Machine}, nil
	case word == "start":
		return &v1alpha1.Pin{Start: start}, nil
	case slices.Contains(wordsForYes, word):
		return &v1alpha1.Pin{Machine: row.Machine, Start: start}, nil
	}
	return nil, errors.New("pin is " + strconv.Quote(cell) + `: write "yes", "machine" or "start"`)
}
