package mapping

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
)

// As is the answer that gives a column or a sheet a role.
func As[R Role | SheetRole](role R, when string) input.Answer {
	return input.Answer{Value: string(role), When: when}
}

// Ask makes a question of a doubt about the column. Unless the answers say when to ignore it, that is added.
func (c *Column) Ask(doubt string, answers ...input.Answer) *input.Question {
	if !slices.ContainsFunc(answers, func(answer input.Answer) bool { return answer.Value == string(Ignore) }) {
		answers = append(answers, As(Ignore, "to plan without it"))
	}
	return &input.Question{
		Where: c.Table.Where(c.Table.Header),
		Doubt: "column " + input.Quote(cmp.Or(c.Title, cells.Letters(c.Index))) + " " + doubt,
		Cells: c.sample(), About: c.subject(), Answers: answers,
	}
}

// AskSheet makes a question of a doubt about what the sheet holds. The answer to ignore it is added.
func (t *Table) AskSheet(doubt string, answers ...input.Answer) *input.Question {
	return &input.Question{
		Where: t.Where(t.Header), Doubt: doubt, About: input.Subject{Option: input.SheetOption, Name: t.Name},
		Answers: append(answers, As(IgnoredSheet, "to plan without it")),
	}
}

// sample returns the column's first few different cells.
func (c *Column) sample() []string {
	const most = 4
	var texts []string
	for text := range c.Texts {
		if !slices.Contains(texts, text) {
			texts = append(texts, text)
		}
		if len(texts) == most {
			break
		}
	}
	return texts
}

// subject names the column by its title, or by its letter where the title does not tell it from the others.
func (c *Column) subject() input.Subject {
	subject := input.Subject{Option: input.ColumnOption, Name: c.Title}
	isNamesake := func(other *Column) bool { return other != c && other.Title == c.Title }
	if c.Title == "" || slices.ContainsFunc(c.Table.Columns, isNamesake) {
		subject.Name = cells.Letters(c.Index)
	}
	if c.Table.OneOfSeveral {
		subject.Sheet = c.Table.Name
	}
	return subject
}

// Flag spells the option that gives the column a role.
func (c *Column) Flag(role Role) string { return c.subject().Spell(c.Table.Naming, string(role)) }
