package format

import (
	"cmp"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/mapping"
)

// mostRereadings bounds ReadUnasked, since an answer may raise another question.
const mostRereadings = 4

// ReadUnasked is Read for a table that an earlier version accepted. That version planned without the columns and sheets
// that this one asks about, so they are left out of the plan again, with a note.
func ReadUnasked(data []byte, opts Options) (*Document, error) {
	document, refusal := Inspect(data, opts)
	if refusal == nil {
		return document, nil
	}
	opts.Mapping = cmp.Or(opts.Mapping.DeepCopy(), &v1alpha1.Mapping{})
	var notes []string
	for range mostRereadings {
		if len(document.Questions) == 0 {
			break
		}
		for _, question := range document.Questions {
			switch about := question.About; {
			case about.Option == input.SheetOption:
				about.Settle(opts.Mapping, string(mapping.IgnoredSheet))
			case about.Option == input.ColumnOption && about.Role == "":
				about.Settle(opts.Mapping, string(mapping.Label))
			default:
				return nil, refusal
			}
			notes = append(notes, question.Summary()+"; the plan goes without it as before, but a changed table needs an answer")
		}
		var err error
		if document, err = Inspect(data, opts); err == nil {
			document.Notes = append(notes, document.Notes...)
			return document, nil
		}
	}
	return nil, refusal
}
