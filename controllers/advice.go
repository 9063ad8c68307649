package controllers

import (
	"encoding/json"
	"regexp"
	"strings"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// The readers and the compiler speak to users of the command. A cluster has fields for most of its flags.

var (
	fieldOfFlag = map[string]string{
		"--start":         "spec.instance.clock.start",
		"--unit":          "spec.instance.mapping.unit",
		"--time-zone":     "spec.instance.mapping.timeZone",
		"--format":        "spec.instance.mapping.format",
		"--instance":      "spec.instance.mapping.instance",
		"--encoding":      "spec.instance.mapping.encoding",
		"--layout":        "spec.instance.mapping.layout",
		"--most-urgent":   "spec.instance.mapping.mostUrgent",
		"--date-order":    "spec.instance.mapping.dateOrder",
		"--decimal":       "spec.instance.mapping.decimal",
		"--hidden-rows":   "spec.instance.mapping.hiddenRows",
		"--sheet":         "spec.instance.mapping.sheets",
		"--sheet-role":    "spec.instance.mapping.sheets",
		"--column":        "spec.instance.mapping.columns",
		"--status":        "spec.instance.mapping.statuses",
		"--machine":       "spec.instance.mapping.machines",
		"--mapping":       "spec.instance.mapping",
		"--objectives":    "spec.objectives",
		"--lexicographic": "spec.lexicographic",
		"--just-in-time":  "spec.justInTime",
		"--time-limit":    "spec.stop.timeLimit",
		"--iterations":    "spec.stop.iterations",
		"--algorithm":     "spec.algorithm.name",
		"--now":           "spec.replan.now",
		"--frozen-for":    "spec.replan.frozenFor",
		"--unreported":    "spec.replan.unreported",
		"--rounds":        "spec.rounds",
		"--move-cost":     "spec.replan.moveCost",
	}
	// messageToken matches the user's quoted text, which stays as it is, a flag, or what starts a clause.
	messageToken = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|\B--[a-z][a-z-]*|; |\. |: |, or |, which | \(`)
)

// inFields words a refusal of an input for those who write manifests. A reader's question carries what settles it, so
// each answer is shown as the mapping to write.
func inFields(err error) string {
	asked := input.Reading{Doc: &input.Document{}}
	// Other faults show once the questions are answered.
	_ = asked.AskAmong(err)
	if len(asked.Doc.Questions) == 0 {
		return withoutFlags(err.Error())
	}
	var sentences []string
	for _, question := range asked.Doc.Questions {
		var answers []string
		for _, answer := range question.Answers {
			var mapping v1alpha1.Mapping
			question.About.Settle(&mapping, answer.Value)
			// A mapping holds only texts.
			entry, _ := json.Marshal(mapping)
			answers = append(answers, strings.TrimSpace(string(entry)+" "+answer.When))
		}
		sentences = append(sentences,
			question.Summary()+"; add to spec.instance.mapping "+strings.Join(answers, ", or "))
	}
	return strings.Join(sentences, ". ")
}

// withoutFlags is for the messages that are plain text. It names the field in place of a flag, and
// cuts advice about a flag that has none, to its sentence's end.
func withoutFlags(message string) string {
	var copied, clause int
	var cutting bool
	var text []byte
	for _, match := range messageToken.FindAllStringIndex(message, -1) {
		token := message[match[0]:match[1]]
		if !cutting {
			text = append(text, message[copied:match[0]]...)
		}
		copied = match[1]
		switch {
		case token == "; " || token == ". ":
			cutting, clause = false, len(text)
		case cutting || token[0] == '"':
		case fieldOfFlag[token] != "":
			token = fieldOfFlag[token]
		case token[0] == '-':
			text, cutting = text[:clause], true
		default:
			clause = len(text)
		}
		if !cutting {
			text = append(text, token...)
		}
	}
	if !cutting {
		text = append(text, message[copied:]...)
	}
	return strings.TrimLeft(string(text), ";. ")
}
