package input

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// Options settle what a file leaves open. The zero value detects everything.
// Messages name each option by the command's flag, given here in its comment.
type Options struct {
	Format    Format         // --format: one of Formats
	Instance  string         // --instance: a name, or a position from 1, in a file with several instances
	Sheet     string         // --sheet: the workbook's sheet of operations
	Columns   []string       // --column: each ROLE=HEADER, with a role of ColumnRoles
	DateOrder string         // --date-order: dmy or mdy
	Decimal   string         // --decimal: point or comma
	Encoding  string         // --encoding: a name such as windows-1250 or shift_jis
	Clock     v1alpha1.Clock // --start, --unit and --time-zone: a table's clock
	Limits    Limits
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
	opts.Format = Format(strings.ToLower(string(opts.Format)))
	opts.DateOrder, opts.Decimal = strings.ToLower(opts.DateOrder), strings.ToLower(opts.Decimal)
	opts.Limits.Bytes = cmp.Or(opts.Limits.Bytes, DefaultMaxBytes)
	opts.Limits.Operations = cmp.Or(opts.Limits.Operations, DefaultMaxOperations)
	return &Reading{Options: opts, Doc: &Document{}}, errors.Join(
		oneOf("--format", string(opts.Format), Formats()...),
		oneOf("--date-order", opts.DateOrder, "dmy", "mdy"),
		oneOf("--decimal", opts.Decimal, "point", "comma"),
	)
}

func oneOf(flag, value string, allowed ...string) error {
	if value == "" || slices.Contains(allowed, value) {
		return nil
	}
	return fmt.Errorf("%s: %s is not one of %s", flag, Quote(value), strings.Join(allowed, ", "))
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

// CountOperations counts operations against the limit.
func (r *Reading) CountOperations(n int) error {
	if r.operations += n; r.operations > r.Limits.Operations {
		return fmt.Errorf("%w: the limit is %d operations", ErrTooLarge, r.Limits.Operations)
	}
	return nil
}

// Values is how many numbers, cells or fields have been counted.
func (r *Reading) Values() int { return r.values }

// ForgetOperations starts the count of operations anew.
func (r *Reading) ForgetOperations() { r.operations = 0 }
