package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format"
	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// interview puts a file's questions to the user, for `inspect --ask`.
type interview struct {
	answers *bufio.Scanner
	data    []byte
	options format.Options
	asked   map[input.Subject]bool
}

func newInterview(answers io.Reader, data []byte, options format.Options) *interview {
	if options.Mapping == nil {
		options.Mapping = &v1alpha1.Mapping{}
	}
	return &interview{bufio.NewScanner(answers), data, options, map[input.Subject]bool{}}
}

// run reads the file again after each answer, as one may settle other questions or raise new ones.
// It returns the last reading, once nothing is left to ask or the answers end.
func (i *interview) run(document *format.Document, refusal error) (*format.Document, error) {
	for {
		open := slices.DeleteFunc(
			slices.Clone(document.Questions),
			func(q *input.Question) bool { return i.asked[q.About] },
		)
		if len(open) == 0 {
			return document, refusal
		}
		q := open[0]
		tell(fmt.Sprintf("\nQuestion %d of %d, %s", len(i.asked)+1, len(i.asked)+len(open), q.Summary()))
		answer, ok := i.prompt(q)
		if !ok {
			return document, refusal
		}
		i.asked[q.About] = true
		if answer != "" {
			q.About.Settle(i.options.Mapping, answer)
			document, refusal = format.Inspect(i.data, i.options)
		}
	}
}

// prompt returns an answer, or nothing to leave the question open. It reports false at the end of the input.
func (i *interview) prompt(q *input.Question) (string, bool) {
	for n, answer := range q.Answers {
		tell(fmt.Sprintf("  %d) %s  %s", n+1, answer.Value, answer.When))
	}
	for {
		fmt.Fprint(os.Stderr, "Type a number or your own answer; Enter leaves it open: ")
		if !i.answers.Scan() {
			tell("")
			return "", false
		}
		typed := strings.TrimSpace(i.answers.Text())
		if n, err := strconv.Atoi(typed); err == nil && 0 < n && n <= len(q.Answers) {
			return q.Answers[n-1].Value, true
		}
		problem := checkAnswer(q, typed)
		if problem == nil {
			return typed, true
		}
		tell(problem.Error())
	}
}

// checkAnswer refuses a typed answer that the question's option does not take.
func checkAnswer(q *input.Question, typed string) error {
	var allowed []string
	switch {
	case q.About.Option == input.MachineOption, q.About.Role != "": // any machines, or any column
		return nil
	case q.About.Option == input.ColumnOption:
		typed, _, _ = strings.Cut(typed, ":")
		allowed = format.ColumnRoles()
	case q.About.Option == input.SheetOption:
		allowed = format.SheetRoles()
	default:
		for _, answer := range q.Answers {
			allowed = append(allowed, answer.Value)
		}
	}
	return input.OneOf(string(q.About.Option), typed, allowed...)
}
