package mapping

import (
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/jobshop-operator/jobshop/internal/dates"
	"github.com/jobshop-operator/jobshop/internal/format/input"
)

var (
	spacedThousands = regexp.MustCompile(`^[-+]?\d{1,3}([ '’]\d{3})+([.,]\d+)?$`)
	pointGroups     = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$`)
	commaGroups     = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$`)

	// ClockLength matches 1:30, 1h30 and 1:30:15.
	ClockLength = regexp.MustCompile(`^(\d+)(?::|h ?)([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?(?: ?h)?$`)
	// NumberWithUnit matches the start of "1.5 h".
	NumberWithUnit = regexp.MustCompile(`^(-?[\d.,]+) ?(\pL+)\.?,? ?`)
)

// PlainDigits spells full-width digits and the typographic minus in ASCII.
func PlainDigits(text string) string {
	return strings.ReplaceAll(norm.NFKC.String(text), "−", "-")
}

// ReadNumber reads text under the assumption that mark is the decimal mark.
func ReadNumber(text string, mark byte) (float64, bool) {
	groups, thousands := commaGroups, ","
	if mark == ',' {
		groups, thousands = pointGroups, "."
	}
	if strings.ContainsAny(text, " '’") && spacedThousands.MatchString(text) {
		text = strings.NewReplacer(" ", "", "'", "", "’", "").Replace(text)
	}
	if strings.Contains(text, thousands) {
		if !groups.MatchString(text) {
			return 0, false
		}
		text = strings.ReplaceAll(text, thousands, "")
	}
	return input.ParseNumber(strings.Replace(text, ",", ".", 1))
}

// LooksLikeNumber reports whether text is a number with either decimal mark.
func LooksLikeNumber(text string) bool {
	if _, ok := input.ParseNumber(text); ok {
		return true
	}
	if text == "" || !strings.ContainsAny(text, "0123456789") {
		return false
	}
	text = strings.TrimSpace(strings.TrimSuffix(PlainDigits(text), "%"))
	_, point := ReadNumber(text, '.')
	_, comma := ReadNumber(text, ',')
	return point || comma
}

// LooksLikeTime is a quick guess for telling columns of times from others.
func LooksLikeTime(text string) bool {
	if text == "" || !input.IsDigit(text[0]) {
		return LooksLikeNumber(text)
	}
	text = strings.ToLower(text)
	if LooksLikeNumber(text) || ClockLength.MatchString(text) {
		return true
	}
	match := NumberWithUnit.FindStringSubmatch(text)
	return match != nil && UnitLength(match[2]) > 0 &&
		(len(match[0]) == len(text) || input.IsDigit(text[len(match[0])]) || text[len(match[0])] == '/')
}

// LooksLikeDate reports whether text is a date in either order.
func LooksLikeDate(text string) bool {
	_, dmy := dates.Parse(text, dates.DayFirst)
	if dmy == nil {
		return true
	}
	_, mdy := dates.Parse(text, dates.MonthFirst)
	return mdy == nil
}

var notEligible = append(words(`- -- – — x × / n/a na none inf ∞`), "")

// IsNotEligible tells the marks for "not on this machine".
func IsNotEligible(text string) bool {
	return len(text) <= len("none") && notEligible.has(strings.ToLower(text))
}

func isNothing(text string) bool {
	return IsNotEligible(text) && !strings.EqualFold(text, "x") || strings.Trim(text, "0.,:") == "" ||
		falseWords.has(strings.ToLower(text))
}

var (
	trueWords  = words(`1 x t y yes true on ja j wahr oui vrai sí si sì ✓ ✔ 是`)
	falseWords = append(words(`0 - f n no false off nein falsch non faux 否`), "")
)

// ParseFlag reads yes or no. An empty cell is no.
func ParseFlag(text string) (value, ok bool) {
	text = strings.ToLower(text)
	return trueWords.has(text), trueWords.has(text) || falseWords.has(text)
}

func isFlag(text string) bool { _, ok := ParseFlag(text); return ok }

// leapYear has every day that a date without a year can name.
const leapYear = 2028

// dayAndMonth matches a date without a year.
var dayAndMonth = regexp.MustCompile(`^(?:\pL+\.?,? )?(\d\d?\.\d\d\.?|\d\d?\.\d\.|\d\d?[/-]\d\d?|\d\d?[-. ]+\pL{3,9}\.?|\pL{3,9}[-. ]+\d\d?)( \d\d?:\d\d)?$`)

// WithYear completes a date that has none.
func WithYear(text string, year int) (string, bool) {
	match := dayAndMonth.FindStringSubmatch(text)
	if match == nil {
		return "", false
	}
	day, mark := strings.TrimSuffix(match[1], "."), " "
	if at := strings.IndexAny(day, "./-"); at >= 0 {
		mark = day[at : at+1]
	}
	return day + mark + strconv.Itoa(year) + match[2], true
}

// IsDateWithoutYear tells 15.03, 15/03 and 15 Mar.
func IsDateWithoutYear(text string) bool {
	full, ok := WithYear(text, leapYear)
	return ok && LooksLikeDate(full)
}
