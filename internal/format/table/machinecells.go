package table

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
	"github.com/jobshop-operator/jobshop/internal/format/table/mapping"
)

// This file reads the cells that name machines. A list, a placeholder or a misspelling is not silently a new machine.

// machineChoice is one way in which a cell lets a step run.
type machineChoice struct {
	name string   // empty for outside
	with []string // machines that the step takes as well
}

var (
	outsideMarks = strings.Fields(`- -- – — / n/a n.a. na none nomachine null nan outside external extern ext outsourced
		outsource subcontract subcontracted subcontractor subcon supplier vendor offsite fremd fremdvergabe
		fremdbearbeitung fremdfertigung keine kein ohne externe aucune soustraitance externo ninguna subcontratado
		esterno nessuna 外协`)
	placeholders = strings.Fields(`? ?? ??? * x xx xxx tbd tba tbc todo any all unknown unassigned open beliebig offen
		alle unbekannt #n/a`)

	shortCode   = regexp.MustCompile(`^\pL+[-_ ]?\d+$`)
	codeRange   = regexp.MustCompile(`^(\pL+ ?|)(\d{1,3}) ?(?:-|–|\.\.|to|bis) ?(\pL+ ?|)(\d{1,3})$`)
	eitherWords = regexp.MustCompile(`(?i) (?:or|oder|ou|o|oppure) `)
	bothWords   = regexp.MustCompile(`(?i) ?[+&] ?| (?:and|und|et|with|mit) `)
)

func isMark(marks []string, text string) bool {
	const longest = 20
	return len(text) <= longest && (slices.Contains(marks, strings.ToLower(text)) ||
		slices.Contains(marks, strings.ToLower(withoutGaps(text))))
}

// machinesIn returns the choices that a cell offers.
func (b *builder) machinesIn(p place) ([]machineChoice, error) {
	text, err := p.AsName()
	if choices, known := b.machines.cells[text]; known || err != nil {
		return choices, err
	}
	choices, err := b.parseMachines(p, text)
	if err == nil {
		b.machines.cells[text] = choices
	}
	return choices, err
}

func (b *builder) parseMachines(p place, text string) (choices []machineChoice, err error) {
	set := &b.machines
	for _, given := range slices.Backward(b.Choices.Machines) {
		if strings.EqualFold(cells.Tidy(given.Text), text) {
			for _, name := range given.Means {
				if name = cells.Tidy(name); strings.EqualFold(name, text) {
					set.confirmed[text] = true
					choices = append(choices, machineChoice{name: set.add(text)})
				} else {
					choices = append(choices, machineChoice{name: b.intern(&set.nameSet, name)})
				}
			}
			return append(choices, make([]machineChoice, max(0, 1-len(choices)))...), nil
		}
	}
	switch _, declared := set.declared.find(text); {
	case text == "":
		return b.askMachine(p, text, "the machine is missing"), nil
	case declared:
		return []machineChoice{{name: b.intern(&set.nameSet, text)}}, nil
	case isMark(outsideMarks, text):
		b.Notef("a step at %s was read as done outside, with no machine; %s makes it a machine", input.Quote(text),
			b.SpellWith(input.MachineOption, text+"="+text))
		return []machineChoice{{}}, nil
	case set.isPlaceholder(text):
		return b.askMachine(p, text, input.Quote(text)+" looks like a placeholder, and not a machine"), nil
	}
	if first, _, more := strings.Cut(text, " "); more && len(first) > 2 &&
		isMark(outsideMarks, strings.TrimSuffix(first, ":")) {
		b.Notef("%s was read as one machine; for a step done outside, any number at once, give %s", input.Quote(text),
			b.SpellWith(input.MachineOption, text+"="+input.Outside))
	}
	for _, part := range b.splitAlternatives(p, text) {
		names := b.splitTogether(part)
		for i, name := range names {
			names[i] = b.intern(&set.nameSet, name)
		}
		choices = append(choices, machineChoice{names[0], names[1:]})
	}
	return choices, nil
}

// askMachine asks what a cell stands for, and lets the reading go on as if the step were done outside.
func (b *builder) askMachine(p place, text, doubt string) []machineChoice {
	const mostListed = 8
	answers := []input.Answer{{Value: input.Outside, When: "if such steps take no machine"}}
	if written := b.machines.written.order; len(written) <= mostListed {
		names := slices.DeleteFunc(slices.Clone(written), func(name string) bool {
			return b.machines.isPlaceholder(name) || isMark(outsideMarks, name) || strings.ContainsAny(name, ",;|/")
		})
		if len(names) > 0 {
			answers = append(answers, input.Answer{Value: strings.Join(names, "|"), When: "if any of these will do"})
		}
	}
	b.Ask(&input.Question{
		Where: p.Where(), Doubt: doubt + "; the answer may be any machines, written as M1|M2",
		About: input.Subject{Option: input.MachineOption, Name: text}, Answers: answers,
	})
	return []machineChoice{{}}
}

// isPlaceholder also tells an X among names that are no letters, and a 0 among names that are no numbers.
func (set *machineSet) isPlaceholder(text string) bool {
	if text == "0" {
		return len(set.written.order) > 1 && !slices.ContainsFunc(set.written.order, func(name string) bool {
			return name != text && input.IsDigit(name[0])
		})
	}
	return isMark(placeholders, text) && (!strings.EqualFold(text, "x") || !set.hasLetters())
}

// hasLetters reports whether machines are named by single letters, so that X is one of them.
func (set *machineSet) hasLetters() bool {
	return slices.ContainsFunc(set.written.order, func(name string) bool {
		return len(name) == 1 && unicode.IsLetter(rune(name[0])) && !strings.EqualFold(name, "x")
	})
}

// standsAlone reports whether the file has the name in a cell of its own.
func (set *machineSet) standsAlone(name string) bool {
	_, written := set.written.find(name)
	_, declared := set.declared.find(name)
	return written || declared
}

func isDigits(text string) bool { return strings.Trim(text, "0123456789") == "" }

func every(parts []string, holds func(string) bool) bool {
	return !slices.ContainsFunc(parts, func(part string) bool { return !holds(part) })
}

// splitAlternatives reads a cell that lists machines. A comma, a slash or a space may also belong to a name, so they
// split only where the title, the parts or the file's other cells show a list.
func (b *builder) splitAlternatives(p place, text string) []string {
	set := &b.machines
	if match := codeRange.FindStringSubmatch(text); match != nil &&
		(match[3] == "" || strings.EqualFold(match[1], match[3])) {
		// 1-3 may be a code, unless those machines are known.
		if names := spellRange(match[1], match[2], match[4]); names != nil &&
			(match[3] != "" || every(names, set.standsAlone)) {
			b.Notef("%s was read as the machines %s", input.Quote(text), input.List(names))
			return names
		}
	}
	list := eitherWords.ReplaceAllString(strings.NewReplacer(`'`, "", `"`, "").Replace(strings.Trim(text, "[]{}")), ";")
	sure, parts := splitList(list, ";|"), splitList(list, ",;|/")
	isCode := func(part string) bool { return set.standsAlone(part) || shortCode.MatchString(part) }
	switch spaced := strings.Fields(list); {
	case len(parts) == 1 && len(spaced) > 1 &&
		(every(spaced, shortCode.MatchString) || every(spaced, isDigits) || every(spaced, set.standsAlone)):
		b.Notef("%s was read as a list of machines", input.Quote(text))
		return spaced
	case len(parts) == 0, len(parts) == 1 && text[0] != '[':
		return []string{text}
	case len(parts) == len(sure), p.Plural(), every(parts, isCode):
		return parts
	case set.looksLikeList(text, parts):
		if !every(parts, isDigits) {
			b.Notef("%s was read as a list of machines; %s makes it one", input.Quote(text),
				b.SpellWith(input.MachineOption, text+"="+text))
		}
		return parts
	}
	b.Notef("%s was read as one machine; if it is a list, give %s", input.Quote(text),
		b.SpellWith(input.MachineOption, text+"="+strings.Join(parts, "|")))
	return sure
}

func spellRange(prefix, from, to string) (names []string) {
	first, _ := strconv.Atoi(from)
	last, _ := strconv.Atoi(to)
	for number := first; number <= last && first < last; number++ {
		names = append(names, fmt.Sprintf("%s%0*d", prefix, len(from), number))
	}
	return names
}

// looksLikeList tells "saw, mill" and "1,2" from "Lathe, big" and "CNC/01": the parts are of one kind, and one is seen
// elsewhere.
func (set *machineSet) looksLikeList(text string, parts []string) bool {
	kind := func(part string) [2]bool { return [2]bool{isDigits(part), unicode.IsUpper([]rune(part)[0])} }
	switch slash := strings.Contains(text, "/"); {
	case !every(parts, func(part string) bool { return kind(part) == kind(parts[0]) }):
		return false
	case slices.ContainsFunc(parts, set.standsAlone):
		return true
	case isDigits(parts[0]):
		return !slash || every(parts, func(part string) bool { return len(part) <= 2 || len(part) == len(parts[0]) })
	default:
		return slices.ContainsFunc(parts, func(part string) bool {
			places := set.inLists[strings.ToLower(part)]
			return len(places) > 1 && (!slash || slices.Min(places) != slices.Max(places))
		})
	}
}

// splitTogether reads "Crane + Welder" as a step that takes both, where the file knows one of them.
func (b *builder) splitTogether(text string) []string {
	parts := bothWords.Split(text, -1)
	switch {
	case len(parts) == 1 || slices.Contains(parts, ""):
	case slices.ContainsFunc(parts, b.machines.standsAlone) || every(parts, shortCode.MatchString):
		b.Notef("%s names several machines, and was read as a step that takes them all at once; %s makes them "+
			"alternatives",
			input.Quote(text), b.SpellWith(input.MachineOption, text+"="+strings.Join(parts, "|")))
		return parts
	case strings.Contains(text, "+"):
		b.Notef("%s was read as one machine, though its name may be made of several", input.Quote(text))
	}
	return []string{text}
}

// surveyMachines collects the texts of the machines' cells, as the evidence for reading each.
func (b *builder) surveyMachines(columns []*mapping.Column) {
	set := &b.machines
	for _, t := range b.file.Others[mapping.MachinesSheet] {
		for _, c := range slices.Concat(t.Each(mapping.Machine), t.Each(mapping.Group)) {
			for name := range c.Texts {
				set.declared.add(name)
			}
		}
	}
	for _, c := range columns {
		for name := range c.Texts {
			set.written.add(name)
		}
	}
	for _, text := range set.written.order {
		if parts := splitList(text, ",;|/"); len(parts) > 1 {
			for i, part := range parts {
				set.inLists[strings.ToLower(part)] = append(set.inLists[strings.ToLower(part)], i)
			}
		}
	}
}

// noteMisspellings names the machines that are one slip of the hand apart.
func (b *builder) noteMisspellings() {
	const mostCompared = 1000
	set := &b.machines
	names := slices.Clone(set.order)
	for _, name := range set.declared.order {
		if _, used := set.find(name); !used {
			names = append(names, name)
		}
	}
	names = names[:min(len(names), mostCompared)]
	keys := make([][]rune, len(names))
	settled := make([]bool, len(names))
	for i, name := range names {
		keys[i] = []rune(leadingZeros.ReplaceAllString(strings.ToLower(withoutGaps(name)), "$1$2"))
		_, settled[i] = set.declared.find(name)
		for k, other := range names[:i] {
			if settled[i] && settled[k] || set.confirmed[name] || set.confirmed[other] || !isSlip(keys[i], keys[k]) {
				continue
			}
			wrong, right := name, other
			if settled[i] {
				wrong, right = other, name
			}
			b.Notef("the machine %s looks like a misspelling of %s, but was read as another; %s makes them one",
				input.Quote(wrong), input.Quote(right), b.SpellWith(input.MachineOption, wrong+"="+right))
		}
	}
}

var leadingZeros = regexp.MustCompile(`(^|\D)0+(\d)`)

// isSlip reports whether two names differ by a letter that is added, changed, or swapped with the next.
// A digit or the last letter tells machines apart, as in "Mill 2" and "Press B".
func isSlip(a, b []rune) bool {
	if len(a) < len(b) {
		a, b = b, a
	}
	start := 0
	for start < len(b) && a[start] == b[start] {
		start++
	}
	const shortestName = 4
	switch {
	case start == len(a):
		return true
	case len(a) > len(b)+1 || !unicode.IsLetter(a[start]):
		return false
	case len(a) > len(b):
		return len(a) >= shortestName && slices.Equal(a[start+1:], b[start:]) &&
			(start < len(b) || a[start] == a[start-1] || a[start] == 's' || a[start] == 'e')
	case start+1 == len(a):
		return false
	case a[start] == b[start+1] && a[start+1] == b[start]:
		return slices.Equal(a[start+2:], b[start+2:])
	}
	return len(a) >= shortestName && start > 0 && unicode.IsLetter(a[start+1]) && slices.Equal(a[start+1:], b[start+1:])
}
