package input

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// Options settle what a file leaves open. The zero value detects everything.
// Each option's comment has the command's flag.
type Options struct {
	Naming

	Format    Format         // --format: one of Formats
	Instance  string         // --instance: a name, or a position from 1, in a file with several instances
	Sheet     string         // --sheet: the workbook's sheet of operations
	Columns   []string       // --column: each ROLE=HEADER, with a role of ColumnRoles
	DateOrder string         // --date-order: dmy or mdy
	Decimal   string         // --decimal: point or comma
	Encoding  string         // --encoding: a name such as windows-1250 or shift_jis
	Clock     v1alpha1.Clock // --start, --unit and --time-zone: a table's clock
	Limits    Limits

	Layout     string   // --layout: route or alternatives
	MostUrgent string   // --most-urgent: lowest or highest
	HiddenRows string   // --hidden-rows: skip or read
	SheetRoles []string // --sheet-role: each ROLE=NAME
	Statuses   []string // --status: each MEANING=TEXT
	Machines   []string // --machine: each TEXT=MACHINES

	// Mapping is a saved one, from --mapping. The other options outrank it.
	Mapping *v1alpha1.Mapping
}

// Limits bound the memory and time that a file can claim. Zero means the default.
type Limits struct {
	// Bytes is the most that a file may hold after decompression.
	Bytes int64
	// Operations is the most operations. A file may hold ten times as many numbers, cells or fields.
	Operations int
}

// The default limits.
const (
	DefaultMaxBytes      = 256 << 20
	DefaultMaxOperations = 2_000_000
)

// What follows from the limits.
const (
	ValuesPerOperation = 10
	MinValues          = 100_000
	MaxNesting         = 64
)

// ErrTooLarge marks a file that is past a limit.
var ErrTooLarge = errors.New("the file is too large")

// NewReading checks the options and fills in the default limits.
func NewReading(opts Options) (*Reading, error) {
	choices, err := opts.choices()
	opts.Format, opts.Instance, opts.Encoding = Format(choices.Format), choices.Instance, choices.Encoding
	opts.Clock.Unit, opts.Clock.TimeZone = choices.Unit, choices.TimeZone
	opts.Limits.Bytes = cmp.Or(opts.Limits.Bytes, DefaultMaxBytes)
	opts.Limits.Operations = cmp.Or(opts.Limits.Operations, DefaultMaxOperations)
	return &Reading{Options: opts, Choices: choices, Doc: &Document{}}, err
}

// Values is the most numbers, cells or fields.
func (l Limits) Values() int { return max(l.Operations*ValuesPerOperation, MinValues) }

// TooManyBytes is the error for a file past Bytes.
func (l Limits) TooManyBytes() error {
	size := fmt.Sprintf("%d bytes", l.Bytes)
	if l.Bytes%(1<<20) == 0 {
		size = fmt.Sprintf("%d MiB", l.Bytes>>20)
	}
	return fmt.Errorf("%w: the limit is %s after decompression", ErrTooLarge, size)
}

// TooManyValues is the error for a file past Values.
func (l Limits) TooManyValues() error {
	return fmt.Errorf("%w: the limit is %d numbers, cells or fields", ErrTooLarge, l.Values())
}

// CountValues counts numbers, cells or fields against the limit.
func (r *Reading) CountValues(n int) error {
	if r.values += n; r.values > r.Limits.Values() {
		return r.Limits.TooManyValues()
	}
	return nil
}

// CountBytes counts the bytes that an archive unpacks to against the limit.
func (r *Reading) CountBytes(n uint64) error {
	if n > uint64(r.Limits.Bytes-r.unpacked) {
		return r.Limits.TooManyBytes()
	}
	r.unpacked += int64(n)
	return nil
}

// CountOperations counts operations against the limit.
func (r *Reading) CountOperations(n int) error {
	if r.operations += n; r.operations > r.Limits.Operations {
		return fmt.Errorf("%w: the limit is %d operations", ErrTooLarge, r.Limits.Operations)
	}
	return nil
}

// Values is how many numbers, cells or fields have been counted.
func (r *Reading) Values() int { return r.values }
