package mapping

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// StepNumber is a step such as 20, 2.5, O2, Op 20 or 20A, taken apart.
type StepNumber struct {
	Prefix string // in lower case, without spaces and punctuation
	Number float64
	Rest   string
}

// ParseStep reports false for a step without a number.
func ParseStep(text string) (StepNumber, bool) {
	if number, ok := input.ParseNumber(text); ok {
		return StepNumber{Number: number}, true
	}
	start := strings.IndexAny(text, "0123456789")
	if start < 0 {
		return StepNumber{}, false
	}
	rest := strings.TrimLeft(text[start:], "0123456789")
	number, _ := input.ParseNumber(text[start : len(text)-len(rest)])
	return StepNumber{strings.Join(splitWords(text[:start]), ""), number, rest}, true
}

var stepPrefixes = append(words(`o op opr oper operation step s ag afo avo vg vrg nr no n`), "")

func (s StepNumber) countsLike(other StepNumber) bool {
	return s.Prefix == other.Prefix || stepPrefixes.has(s.Prefix) && stepPrefixes.has(other.Prefix)
}

// IsCode reports whether the step is no more than a number with a short tail, and so not a name such as "5 mm drill".
func (s StepNumber) IsCode() bool {
	tail := strings.Trim(s.Rest, "0123456789-./_ ")
	return len(tail) <= 1
}

// leadsName reports whether the number counts a step whose name follows, as in "20 Drill" and "Op 20 - Drill".
func (s StepNumber) leadsName() bool {
	isSetOff := strings.IndexAny(strings.TrimSpace(s.Rest), "-–:)") == 0
	return !strings.Contains(s.Rest, "mm") && (stepPrefixes.has(s.Prefix) || stepNouns.has(unaccented(s.Prefix))) ||
		isSetOff
}

// trailingNumber matches a step's number after its name, as in "Drill (20)" and "Drill 020".
var trailingNumber = regexp.MustCompile(`(?i)(?:[(\[#]|[-–:] |\bop\.? ?)\d+0[)\]]?$|[ _(\[]0\d+0[)\]]?$`)

// compareSteps puts 20 before 20A, 20-2 before 20-10, and 9 before 10.
func compareSteps(a, b string) int {
	first, _ := ParseStep(a)
	second, _ := ParseStep(b)
	if order := cmp.Compare(first.Number, second.Number); order != 0 || !first.IsCode() || !second.IsCode() {
		return order
	}
	isMark := func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) }
	a, b = strings.TrimLeftFunc(first.Rest, isMark), strings.TrimLeftFunc(second.Rest, isMark)
	if a != "" && b != "" && input.IsDigit(a[0]) && input.IsDigit(b[0]) && len(a)+len(b) < 32 {
		return compareSteps(a, b)
	}
	return strings.Compare(strings.ToLower(a), strings.ToLower(b))
}

var romanNumbers = words(`I II III IV V VI VII VIII IX X XI XII XIII XIV XV XVI XVII XVIII XIX XX`)

// StepOrder returns how to compare a job's steps, or nil if they have no order but that of their rows.
// Where the texts are names, and not from a column of steps, only numbers order them.
func StepOrder(steps []string, areNames bool) func(a, b string) int {
	all := func(holds func(string) bool) bool {
		return !slices.ContainsFunc(steps, func(step string) bool { return !holds(step) })
	}
	first, _ := ParseStep(steps[0])
	byOutline := func(a, b string) int {
		return compareSteps(strings.Replace(a, ".", "-", 1), strings.Replace(b, ".", "-", 1))
	}
	switch {
	case all(func(step string) bool { return strings.Contains(step, ".") && input.IsDigit(step[0]) }) &&
		slices.IsSortedFunc(steps, byOutline):
		return byOutline // 1.10 follows 1.9
	case all(func(step string) bool {
		number, ok := ParseStep(step)
		return ok && number.countsLike(first) && (!areNames || number.IsCode() || number.leadsName())
	}):
		return compareSteps
	case all(trailingNumber.MatchString):
		return func(a, b string) int { return compareSteps(trailingNumber.FindString(a), trailingNumber.FindString(b)) }
	case areNames:
	case all(romanNumbers.has):
		return func(a, b string) int { return slices.Index(romanNumbers, a) - slices.Index(romanNumbers, b) }
	case all(func(step string) bool { return len(step) == 1 && unicode.IsLetter(rune(step[0])) }):
		return func(a, b string) int { return strings.Compare(strings.ToLower(a), strings.ToLower(b)) }
	}
	return nil
}

// StepKey is the same for 0010 and 10, and for OP1 and op1.
func StepKey(step string) string {
	if trimmed := strings.TrimLeft(step, "0"); trimmed != "" || step == "" {
		return strings.ToLower(trimmed)
	}
	return "0"
}
