package input

import (
	"errors"
	"slices"
	"strings"
)

// Option is the flag that answers a question. A mapping has a field for each.
type Option string

// The options that questions ask for.
const (
	ColumnOption    Option = "--column"
	SheetOption     Option = "--sheet-role"
	StatusOption    Option = "--status"
	MachineOption   Option = "--machine"
	LayoutOption    Option = "--layout"
	DecimalOption   Option = "--decimal"
	DateOrderOption Option = "--date-order"
)

// Subject is what a question is about.
type Subject struct {
	Option Option `json:"option"`
	// Name is a column's title or letter, a sheet's name, or a cell's text. An option of the whole file has none.
	Name string `json:"name,omitempty"`
	// Sheet is that of a column, in a file with several.
	Sheet string `json:"sheet,omitempty"`
}

// Answer is one way to settle a question.
type Answer struct {
	Value string `json:"value"`
	// When says for which files it is right, such as "if it is the wait after the step".
	When string `json:"when,omitempty"`
}

// Question is a doubt about a file that an option settles. As an error, it refuses the file.
type Question struct {
	Where string `json:"where"`
	Doubt string `json:"doubt"`
	// Cells are some of those that raised the doubt.
	Cells   []string `json:"cells,omitempty"`
	About   Subject  `json:"about"`
	Answers []Answer `json:"answers"`
}

// Summary is the question without its answers.
func (q *Question) Summary() string {
	text := q.Where + ": " + q.Doubt
	if len(q.Cells) > 0 {
		text += " (cells: " + List(q.Cells) + ")"
	}
	return text
}

func (q *Question) Error() string {
	var text strings.Builder
	text.WriteString(q.Summary() + "; give")
	for _, answer := range q.Answers {
		text.WriteString(strings.TrimRight("\n    "+q.About.Flag(answer.Value)+"  "+answer.When, " "))
	}
	return text.String()
}

// Flag spells the option that gives an answer.
func (s Subject) Flag(answer string) string {
	switch {
	case s.Option == MachineOption:
		answer = s.Name + "=" + answer
	case s.Sheet != "":
		answer += "=" + s.Sheet + "!" + s.Name
	case s.Name != "":
		answer += "=" + s.Name
	}
	return Flag(string(s.Option), answer)
}

// Flag spells an option so that a shell passes its value on as it is.
func Flag(name, value string) string {
	const longest = 120
	value = strings.ToValidUTF8(value[:min(len(value), longest)], "")
	if strings.Trim(strings.ToLower(value), "abcdefghijklmnopqrstuvwxyz0123456789=_-.:/") != "" {
		value = "'" + strings.ReplaceAll(value, "'", `'\''`) + "'"
	}
	return name + " " + value
}

// MostQuestions is how many one reading asks.
const MostQuestions = 50

// Ask notes a doubt, once for each subject, so that the reader can go on and find the others. The file is then refused.
func (r *Reading) Ask(q *Question) {
	asked := slices.ContainsFunc(r.Doc.Questions, func(other *Question) bool { return other.About == q.About })
	if !asked && len(r.Doc.Questions) < MostQuestions {
		r.Doc.Questions = append(r.Doc.Questions, q)
	}
}

// AskAmong asks those of the errors that are questions, and returns the others.
func (r *Reading) AskAmong(errs ...error) error {
	var others []error
	for _, err := range errs {
		if q, ok := errors.AsType[*Question](err); ok {
			r.Ask(q)
		} else if err != nil && len(others) < MostQuestions {
			others = append(others, err)
		}
	}
	return errors.Join(others...)
}

// Unanswered returns the questions as one error, or nil if there is none.
func (r *Reading) Unanswered() error {
	var errs []error
	for _, q := range r.Doc.Questions {
		errs = append(errs, q)
	}
	return errors.Join(errs...)
}
