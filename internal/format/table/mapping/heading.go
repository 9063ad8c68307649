package mapping

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/jobshop-operator/jobshop/internal/dates"
	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// Measure is what a title or a cell says about times: "min", "h per 100 pcs", "pcs/h", "mm:ss".
type Measure struct {
	Unit time.Duration // or 0
	// Pieces is the number of pieces that a time is for, and 0 if it is for the whole order.
	Pieces float64
	// IsRate says that the numbers are pieces in a Unit.
	IsRate bool
	// MinutesSeconds says that 1:30 is a minute and a half.
	MinutesSeconds bool
}

// heading is a column's title, taken apart.
type heading struct {
	Measure
	words  []string // in lower case, without brackets and the measure
	core   string   // those words joined
	full   string   // all words joined
	remark []string // the words in brackets that are not the measure
}

var (
	camelHump      = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
	minutesSeconds = regexp.MustCompile(`(?i)(^|[^:\pL])(m|mm|mins?|minutes|minuten)[ :/]+(s|ss|se[ck]s?|seconds|sekunden)\b`)
	elision        = regexp.MustCompile(`(^| )[dD]['’]`) // whose d is no day
	datePicture    = regexp.MustCompile(`(?i)\b[dmt]{1,2}[-/.][dm]{1,2}\b|yy|jj`)

	// doubtfulUnits are other words too, so they count only where a unit is expected.
	doubtfulUnits = words(`m j std tag tagen tg ora ore dia seg mn gg hur ms wk wks week weeks woche wochen semaine
		semaines semanas settimane 分 时 天 秒`)
	perWords = words(`per pro je par por`)
)

// UnitLength reads a unit of time in a table, which may also be one that a plan cannot have.
func UnitLength(word string) time.Duration {
	switch strings.ToLower(word) {
	case "ms":
		return time.Millisecond
	case "wk", "wks", "week", "weeks", "woche", "wochen", "semaine", "semaines", "semanas", "settimane":
		return 7 * dates.Day
	}
	return dates.UnitLength(word)
}

// ParseMeasure reads a cell that holds a measure and nothing else.
func ParseMeasure(text string) (Measure, bool) {
	h := parseHeading("(" + text + ")")
	return h.Measure, h.Unit > 0 && len(h.remark) == 0
}

func splitWords(text string) []string {
	return strings.FieldsFunc(strings.ToLower(text), func(c rune) bool {
		return !unicode.IsLetter(c) && !unicode.IsDigit(c)
	})
}

func parseHeading(title string) heading {
	const longestTitle = 100
	if len(title) > longestTitle {
		return heading{core: title, full: title}
	}
	title = strings.ReplaceAll(camelHump.ReplaceAllString(norm.NFKC.String(title), "$1 $2"), "°", " ")
	h := heading{full: strings.Join(splitWords(strings.ReplaceAll(title, "/", " per ")), "")}
	if minutesSeconds.MatchString(title) {
		title, h.Unit, h.MinutesSeconds = minutesSeconds.ReplaceAllString(title, "$1"), time.Minute, true
	}
	title = elision.ReplaceAllString(title, "${1}de ")
	outside, remark := title, ""
	if bracket := strings.IndexAny(title, "(["); bracket >= 0 {
		outside, remark = title[:bracket], title[bracket:]
	}
	h.words = h.takeMeasure(splitWords(strings.ReplaceAll(outside, "/", " per ")), false)
	if !datePicture.MatchString(remark) {
		h.remark = h.takeMeasure(splitWords(strings.ReplaceAll(remark, "/", " per ")), true)
	}
	h.core = strings.Join(h.words, "")
	return h
}

// takeMeasure returns the words that are no part of the measure.
func (h *heading) takeMeasure(words []string, inBrackets bool) (rest []string) {
	at := func(i int) string {
		if i < len(words) {
			return words[i]
		}
		return ""
	}
	for i := 0; i < len(words); i++ {
		word, next := words[i], at(i+1)
		if taken := h.takePieces(word, next, at(i+2)); taken > 0 {
			i += taken - 1
			continue
		}
		// "Second machine" and "Min lag" begin with no unit.
		leads := !inBrackets && i == 0 && (word == "second" || word == "min") && next != "" && !perWords.has(next) &&
			next != "each"
		expected := inBrackets || perWords.has(next) || i > 0 && words[i-1] == "in"
		switch unit := UnitLength(word); {
		case (word == "in" || word == "en" || word == "per" && len(rest) == 1 && durationWords.names.has(rest[0])) &&
			UnitLength(next) > 0:
		case unit > 0 && h.Unit == 0 && !leads && (expected || !doubtfulUnits.has(word)):
			h.Unit = unit
		default:
			rest = append(rest, word)
		}
	}
	return rest
}

// takePieces reads "each", "per piece", "per 100 pcs" or "pcs per hour", and returns how many words that took.
func (h *heading) takePieces(word, next, third string) int {
	number, isNumber := input.ParseNumber(strings.TrimRightFunc(next, unicode.IsLetter))
	switch {
	case word == "each":
		h.Pieces = 1
		return 1
	case pieceWords.has(word) && perWords.has(next) && UnitLength(third) > 0:
		h.Pieces, h.IsRate, h.Unit = 1, true, UnitLength(third)
		return 3
	case !perWords.has(word):
	case pieceWords.has(next):
		h.Pieces = 1
		return 2
	case isNumber && number > 0:
		if h.Pieces = number; pieceWords.has(third) {
			return 3
		}
		return 2
	}
	return 0
}

// Ranks, of which a lower one is better. Within a role, a name's rank follows its place in the vocabulary.
const (
	chosenRank    = -1   // the user gave the role
	borrowedRank  = 1000 // the name is another role's, as "Operation no." is for a step
	qualifiedRank = 2000 // a word had to be dropped
)

// match finds a heading's role, and the name in the vocabulary that gave it.
func (v vocabulary) match(h *heading) (role Role, name string, rank int) {
	if role, name, rank = v.lookUp(h.full); role == "" {
		role, name, rank = v.matchWords(h.words)
		if role == Weight && h.remark != nil { // such as "Weight (kg)"
			return "", "", 0
		}
	}
	if role == "" {
		role, name, rank = v.matchWithLateUnit(h)
	}
	onlyQualifiers := !slices.ContainsFunc(h.words, func(word string) bool { return !qualifiers.has(word) })
	measuresWork := h.Unit > 0 && h.full != "day" || h.Pieces > 0
	if measuresWork && len(h.full) > 1 &&
		(role == "" && onlyQualifiers || role == Operation || h.IsRate && (role == "" || role == Quantity)) {
		role, name, rank = v.lookUp("duration")
		rank += qualifiedRank
	}
	switch {
	case role == Duration && h.IsRate:
		role = Rate
	case role == Duration && h.Pieces > 0:
		role = PerPiece
	}
	return role, name, rank
}

// The forms of a name. Among "Job ID", "Job" and "Job name" the first ranks best, as it is the most likely to be
// unique.
const numberedForm, plainForm, namedForm, forms = 0, 1, 2, 3

func (v vocabulary) lookUp(key string) (Role, string, int) {
	for _, entry := range v {
		if at := slices.Index(entry.names, key); at >= 0 {
			return entry.role, key, at*forms + plainForm
		}
	}
	return "", "", 0
}

// matchWords drops qualifiers, one by one, until the rest is a name.
func (v vocabulary) matchWords(words []string) (Role, string, int) {
	for penalty := 0; len(words) > 0; penalty = qualifiedRank {
		if role, name, rank := v.matchForm(strings.Join(words, "")); role != "" {
			if role == Weight && penalty > 0 && words[0] == "weight" { // a net or total weight is a mass
				break
			}
			return role, name, rank + penalty
		}
		switch last := len(words) - 1; {
		case last > 0 && qualifiers.has(words[0]):
			words = words[1:]
		case last > 0 && qualifiers.has(words[last]) && words[last] != "total" && words[last] != "std":
			words = words[:last]
		default:
			words = nil
		}
	}
	return "", "", 0
}

func (v vocabulary) matchForm(core string) (Role, string, int) {
	if role, name, rank := v.lookUp(core); role != "" {
		return role, name, rank
	}
	for _, suffix := range numberSuffixes {
		if stem, ok := strings.CutSuffix(core, suffix); ok {
			switch role, name, rank := v.lookUp(stem); {
			case role == Operation:
				return Step, name, borrowedRank + rank - plainForm + numberedForm
			case role != "" && !role.isLength() && (len(suffix) > 1 || role == Job):
				return role, name, rank - plainForm + numberedForm
			}
		}
	}
	stem, named := strings.CutSuffix(core, "name")
	switch role, name, rank := v.lookUp(stem); {
	case !named || role == "":
		return "", "", 0
	case role == Step:
		return Operation, name, borrowedRank + rank - plainForm + namedForm
	default:
		return role, name, rank - plainForm + namedForm
	}
}

var joinedUnits = words(`hours hrs minutes mins stunden minuten`)

// matchWithLateUnit reads "Dauer Std", "Rüstminuten" and "ESTPRODHOURS", where the unit shows only once the rest is a
// time.
func (v vocabulary) matchWithLateUnit(h *heading) (Role, string, int) {
	if len(h.words) == 0 {
		return "", "", 0
	}
	last := h.words[len(h.words)-1]
	for _, unit := range append(words(last), joinedUnits...) {
		stem, ok := strings.CutSuffix(h.core, unit)
		if !ok || UnitLength(unit) == 0 {
			continue
		}
		stem = strings.TrimPrefix(stem, "est")
		if stem == "" && len(unit) > 2 && unit != "tag" && UnitLength(unit) <= dates.Day ||
			unit != "std" && qualifiers.has(stem) {
			stem = "duration"
		}
		if role, name, rank := v.lookUp(strings.TrimSuffix(stem, "s")); role.isLength() {
			h.Unit = cmp.Or(h.Unit, UnitLength(unit))
			return role, name, rank + qualifiedRank
		}
	}
	return "", "", 0
}
