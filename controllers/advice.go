package controllers

import (
	"regexp"
	"strings"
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
		"--move-cost":     "spec.replan.moveCost",
	}
	// messageToken matches the user's quoted text, which stays as it is, a flag, or what starts a clause.
	messageToken = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|\B--[a-z][a-z-]*|; |\. |: |, or |, which | \(`)
)

// withoutFlags names the field in place of a flag, and cuts advice about a flag that has none, to its sentence's end.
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
