package input

import (
	"strconv"
	"strings"
)

// JobName names a job that has only a position.
func JobName(index int) string { return "J" + strconv.Itoa(index+1) }

// OperationName names an operation that has only a position.
func OperationName(index int) string { return "O" + strconv.Itoa(index+1) }

// MachineName puts M before a machine that is only a number.
func MachineName(text string) string {
	if value, ok := ParseNumber(text); ok {
		if number, ok := AsIndex(value); ok {
			return "M" + strconv.Itoa(number)
		}
	}
	return text
}

// ParseBool reads the words that YAML 1.1 has for true and false.
func ParseBool(text string) (value, ok bool) {
	switch strings.ToLower(text) {
	case "true", "yes", "y", "on":
		return true, true
	case "false", "no", "n", "off":
		return false, true
	}
	return false, false
}
