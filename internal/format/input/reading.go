// Package input holds what the readers of all formats share: options, limits, notes, text encodings and numbers.
package input

import (
	"fmt"
	"slices"
	"strings"

	corev1 "k8s.io/api/core/v1"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// Format names a kind of file.
type Format string

// The formats.
const (
	Manifest Format = "manifest" // a ScheduleProblem in YAML or JSON
	FJS      Format = "fjs"      // flexible job-shop text
	FJSW     Format = "fjsw"     // flexible job-shop text with workers (FJSSP-W)
	JSP      Format = "jsp"      // standard job-shop text: pairs of machine and duration
	Taillard Format = "taillard" // a block of times, then a block of machines
	DAG      Format = "dag"      // assembly text: arcs, then operations
	PSPLIB   Format = "psplib"   // a project with resources, as in PSPLIB's .sm files
	JSON     Format = "json"     // an instance in another project's JSON
	CSV      Format = "csv"      // a table as text
	XLSX     Format = "xlsx"     // an Excel workbook
	Zip      Format = "zip"      // a zip archive of tables
)

// Formats lists the values of Options.Format.
func Formats() []string {
	return []string{
		string(Manifest), string(FJS), string(FJSW), string(JSP), string(Taillard), string(DAG), string(PSPLIB),
		string(JSON), string(CSV), string(XLSX), string(Zip),
	}
}

// Document is what a file holds.
type Document struct {
	// Problem has its jobs spelled out, unless the file is a manifest that uses text or configMapKeyRef.
	// It has no status, and a name only where a manifest gave one.
	Problem v1alpha1.ScheduleProblem
	Format  Format
	// Notes tell the user what was left unread, rounded or assumed.
	Notes []string
	// ConfigMaps are those among a manifest's other documents.
	ConfigMaps []corev1.ConfigMap
	// Inspection shows how a table was read. It is nil for other files.
	Inspection *Inspection
	// Questions are the doubts for which a table was refused.
	Questions []*Question
}

// Entry finds what ref names among the file's own ConfigMaps.
func (d *Document) Entry(ref v1alpha1.ConfigMapKeyRef) ([]byte, bool) {
	for i := range d.ConfigMaps {
		configMap := &d.ConfigMaps[i]
		elsewhere := configMap.Namespace != "" && d.Problem.Namespace != "" && configMap.Namespace != d.Problem.Namespace
		if configMap.Name != ref.Name || elsewhere {
			continue
		}
		if text, ok := configMap.Data[ref.Key]; ok {
			return []byte(text), true
		}
		if data, ok := configMap.BinaryData[ref.Key]; ok {
			return data, true
		}
	}
	return nil, false
}

// Reading is the state of one file's reading.
type Reading struct {
	Options
	// Choices are the options and the saved mapping in one.
	Choices v1alpha1.Mapping
	Doc     *Document

	values, operations int   // counted against Limits
	unpacked           int64 // bytes, likewise
	instanceChosen     bool  // the file had instances for Options.Instance to choose from
	rounded            int   // how many times had too many decimals
	notesLeftOut       int
}

// Shop is the instance that is being filled.
func (r *Reading) Shop() *v1alpha1.Instance { return &r.Doc.Problem.Spec.Instance }

// Notef tells the user something, once.
func (r *Reading) Notef(format string, args ...any) {
	const maxNotes = 40
	switch note := fmt.Sprintf(format, args...); {
	case slices.Contains(r.Doc.Notes, note):
	case len(r.Doc.Notes) < maxNotes:
		r.Doc.Notes = append(r.Doc.Notes, note)
	default:
		r.notesLeftOut++
	}
}

// Choose picks among a file's instances: by name, or else by position from 1. A name may be empty.
func (r *Reading) Choose(names []string) (int, error) {
	if len(names) == 1 && (r.Instance == "" || names[0] == "") {
		return 0, nil
	}
	r.instanceChosen = true
	labels := slices.Clone(names)
	position := -1
	for i, name := range names {
		number := fmt.Sprint(i + 1)
		if name == "" {
			labels[i] = number
		}
		if number == r.Instance {
			position = i
		}
	}
	if r.Instance == "" {
		return 0, fmt.Errorf("the file holds %d instances; choose one with %s: %s", len(names),
			r.Spell(InstanceOption), List(labels))
	}
	wanted := func(name string) bool { return strings.EqualFold(name, r.Instance) }
	switch i := slices.IndexFunc(names, wanted); {
	case i >= 0 && slices.ContainsFunc(names[i+1:], wanted):
		return 0, fmt.Errorf("several instances are named %s; give %s a position, from 1", Quote(r.Instance),
			r.Spell(InstanceOption))
	case i >= 0:
		return i, nil
	case position >= 0:
		return position, nil
	}
	return 0, fmt.Errorf("%s: the file has no %s, only %s", r.Spell(InstanceOption), Quote(r.Instance), List(labels))
}

// Finish completes the document, and notes the options that had no use.
func (r *Reading) Finish() *Document {
	r.Doc.Problem.APIVersion, r.Doc.Problem.Kind = v1alpha1.GroupVersion.String(), ProblemKind
	if r.Instance != "" && !r.instanceChosen {
		r.Notef("%s was not used: the file holds one instance", r.Spell(InstanceOption))
	}
	if options := r.tableOptions(); options != nil && r.Doc.Inspection == nil {
		r.Notef("the file is not a table, so there was no use for %s", strings.Join(options, ", "))
	}
	if r.Sheet != "" && r.Doc.Format == CSV {
		r.Notef("%s was not used: the file is not a workbook", r.Spell(MainSheetOption))
	}
	if r.rounded > 0 {
		r.Notef("rounded %s to %d decimals", Count(r.rounded, "value"), decimals)
	}
	if r.notesLeftOut > 0 {
		r.Doc.Notes = append(r.Doc.Notes, fmt.Sprintf("and %d more notes", r.notesLeftOut))
	}
	return r.Doc
}

// ProblemKind is the kind of the manifests that are read.
const ProblemKind = "ScheduleProblem"
