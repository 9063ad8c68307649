package input

import (
	"fmt"
	"math"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// Inspection shows how a table was read.
type Inspection struct {
	Sheets []SheetInspection `json:"sheets"`
	// Totals is nil where the file was refused.
	Totals *Totals `json:"totals,omitempty"`
	// Mapping reads another file of the same shape in the same way.
	Mapping v1alpha1.Mapping `json:"mapping"`
}

// SheetInspection is a sheet with its role.
type SheetInspection struct {
	Name    string             `json:"name,omitempty"`
	Role    string             `json:"role"`
	Why     string             `json:"why"`
	Columns []ColumnInspection `json:"columns,omitempty"`
	LeftOut []LeftOut          `json:"leftOut,omitempty"`
}

// ColumnInspection is a column with its role.
type ColumnInspection struct {
	Letter string `json:"letter"`
	Header string `json:"header"`
	Role   string `json:"role"`
	Unit   string `json:"unit,omitempty"`
	Sample string `json:"sample,omitempty"`
	Why    string `json:"why"`
}

// LeftOut is a row that is no part of the shop.
type LeftOut struct {
	Row    int    `json:"row"`
	Reason string `json:"reason"`
}

// Totals account for the rows under the header of the operations: Rows is the sum of the four counts after it.
type Totals struct {
	Rows int `json:"rows"`
	// OperationRows began an operation or a route, and AlternativeRows added a machine to one.
	OperationRows   int `json:"operationRows"`
	AlternativeRows int `json:"alternativeRows"`
	// JobRows hold only a job's name and dates.
	JobRows     int `json:"jobRows"`
	RowsLeftOut int `json:"rowsLeftOut"`

	Jobs       int `json:"jobs"`
	Operations int `json:"operations"`
	Machines   int `json:"machines"`
	// Hours is the work of all operations, each with its setup and on its fastest machine.
	Hours float64 `json:"hours"`
	// MinutesAssumed says that nothing gave the times a unit.
	MinutesAssumed bool `json:"minutesAssumed,omitempty"`
}

// String says in one line what was read.
func (t Totals) String() string {
	line := "Read " + Count(t.Rows, "row")
	if t.RowsLeftOut > 0 {
		line += fmt.Sprintf(" (%d left out)", t.RowsLeftOut)
	}
	hours := FormatNumber(math.Round(t.Hours*100)/100) + " hours"
	if hours == "1 hours" {
		hours = "1 hour"
	}
	line += fmt.Sprintf(": %s, %s, %s, %s of work", Count(t.Jobs, "order"), Count(t.Operations, "operation"), Count(t.Machines, "machine"), hours)
	if t.MinutesAssumed {
		line += " if the times are minutes"
	}
	return line
}
