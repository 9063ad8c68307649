package jobshop

import (
	"fmt"
	"io"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/diff"
)

// Difference is what `jobshop diff -o json` prints. Times are in the instance's unit.
type Difference = diff.Difference

// Diff compares two results: their objectives, each order's end, and what moved. They may have been made for different
// versions of the shop, so neither is verified. The spec gives the clock, the due dates and the weights. An error is
// [ErrInvalid].
func Diff(spec *v1alpha1.ScheduleProblemSpec, before, after *v1alpha1.ScheduleProblemStatus) (*Difference, error) {
	in, _, err := inputOf(spec, nil)
	if err != nil {
		return nil, err
	}
	difference, err := diff.Compare(&in.Spec, before, after)
	if err != nil {
		return nil, markedError{err, ErrInvalid}
	}
	return difference, nil
}

// WriteDiff writes what [Diff] has found as a [Table], [JSON], [XLSX] or [HTML].
func WriteDiff(w io.Writer, difference *Difference, format Format) error {
	switch format {
	case Table:
		return diff.WriteText(w, difference)
	case JSON:
		return diff.WriteJSON(w, difference)
	case XLSX:
		return diff.WriteWorkbook(w, difference)
	case HTML:
		return diff.WritePage(w, difference)
	default:
		return fmt.Errorf("a difference has no format %q", format)
	}
}
