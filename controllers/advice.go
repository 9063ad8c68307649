package controllers

import (
	"regexp"
	"strings"
)

// The readers and the compiler speak to users of the command. A cluster has fields for some of its flags, and none for
// the others.

var (
	fieldOfFlag = map[string]string{
		"--start":         "spec.instance.clock.start",
		"--unit":          "spec.instance.clock.unit",
		"--time-zone":     "spec.instance.clock.timeZone",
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

const convertAdvice = "; a cluster reads a file as it is, so mend the file, or turn it into a manifest with `jobshop convert`"

// withoutFlags names the field in place of a flag, and cuts advice about a flag that has none, to its sentence's end.
func withoutFlags(message string) string {
	var copied, clause int
	var cutting, cut bool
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
			text, cutting, cut = text[:clause], true, true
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
	if cut {
		text = append(text, convertAdvice...)
	}
	return strings.TrimLeft(string(text), ";. ")
}
