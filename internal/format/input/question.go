package input

import (
	"errors"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// Subject is what a question is about.
type Subject struct {
	Option Option `json:"option"`
	// Name is a column's title or letter, a sheet's name, or a cell's text. An option of the whole file has none.
	Name string `json:"name,omitempty"`
	// Sheet is that of a column, in a file with several.
	Sheet string `json:"sheet,omitempty"`
	// Role is set in place of a name where the question is which column has it.
	Role string `json:"role,omitempty"`
}

// Answer is one way to settle a question.
type Answer struct {
	Value string `json:"value"`
	// When says for which files it is right, such as "if it is the wait after the step".
	When string `json:"when,omitempty"`
}

// Question is a doubt about a file that an option settles. As an error, it refuses the file.
type Question struct { //nolint:errname // It is a value of its own, which the JSON of inspect lists.
	Where string `json:"where"`
	Doubt string `json:"doubt"`
	// Cells are some of those that raised the doubt.
	Cells   []string `json:"cells,omitempty"`
	About   Subject  `json:"about"`
	Answers []Answer `json:"answers"`

	naming Naming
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
	text.WriteString(q.Summary())
	for _, answer := range q.Answers {
		text.WriteString(strings.TrimRight("\n    "+q.About.Spell(q.naming, answer.Value)+"  "+answer.When, " "))
	}
	return text.String()
}

// Spell names the option that gives an answer.
func (s Subject) Spell(naming Naming, answer string) string {
	switch {
	case s.Option == MachineOption:
		answer = s.Name + "=" + answer
	case s.Option == ColumnOption:
		role, header := s.column(answer)
		if s.Sheet != "" {
			header = s.Sheet + "!" + header
		}
		answer = role + "=" + header
	case s.Name != "":
		answer += "=" + s.Name
	}
	return naming.SpellWith(s.Option, answer)
}

func (s Subject) column(answer string) (role, header string) {
	if s.Role != "" {
		return s.Role, answer
	}
	return answer, s.Name
}

// Settle writes an answer into a mapping.
func (s Subject) Settle(m *v1alpha1.Mapping, answer string) {
	switch s.Option {
	case ColumnOption:
		role, header := s.column(answer)
		role, unit, _ := strings.Cut(role, ":")
		m.Columns = append(m.Columns, v1alpha1.ColumnMapping{Header: header, Role: role, Unit: unit, Sheet: s.Sheet})
	case SheetOption:
		m.Sheets = append(m.Sheets, v1alpha1.SheetMapping{Name: s.Name, Role: answer})
	case StatusOption:
		m.Statuses = append(m.Statuses, v1alpha1.StatusMapping{Text: s.Name, Means: answer})
	case MachineOption:
		m.Machines = append(m.Machines, v1alpha1.MachineMapping{Text: s.Name, Means: machinesIn(answer)})
	case LayoutOption:
		m.Layout = answer
	case DecimalOption:
		m.Decimal = answer
	case DateOrderOption:
		m.DateOrder = answer
	}
}

func machinesIn(answer string) []string {
	if strings.EqualFold(answer, Outside) {
		return nil
	}
	return strings.Split(answer, "|")
}

// MostQuestions is how many one reading asks.
const MostQuestions = 50

// Ask notes a doubt, once for each subject, so that the reader can go on and find the others. The file is then refused.
func (r *Reading) Ask(q *Question) {
	asked := slices.ContainsFunc(r.Doc.Questions, func(other *Question) bool { return other.About == q.About })
	if !asked && len(r.Doc.Questions) < MostQuestions {
		q.naming = r.Naming
		r.Doc.Questions = append(r.Doc.Questions, q)
	}
}

type joinedErrors interface {
	error
	Unwrap() []error
}

// AskAmong asks those of the errors that are questions, and returns the others.
func (r *Reading) AskAmong(errs ...error) error {
	var others []error
	for _, err := range errs {
		if several, ok := errors.AsType[joinedErrors](err); ok {
			err = r.AskAmong(several.Unwrap()...)
		} else if q, ok := errors.AsType[*Question](err); ok {
			r.Ask(q)
			continue
		}
		if err != nil && len(others) < MostQuestions {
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
	if errs != nil && r.Naming == AsFlags {
		errs = append(errs, errHowToAnswer)
	}
	return errors.Join(errs...)
}

var errHowToAnswer = errors.New("to keep the answers, run `jobshop inspect FILE --ask`, " +
	"or fill in the open lines that `jobshop inspect FILE --save-mapping erp.yaml` writes")
