package mapping

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/format/input"
)

var (
	machineCode   = regexp.MustCompile(`^(m|mc|mach|machine|maschine|wc|r|resource|station|机器)\d+$`)
	operationCode = regexp.MustCompile(`^(o|op|operation|step|task|t|p|pt|time|duration|proctime|processingtime|j|job|工序)\d+(machine|time|duration)?$`)
	unitInTitle   = regexp.MustCompile(` ?[(\[][^(\[]*[)\]]$`)
)

// findMachineColumns takes the columns that the user chose, or else those of times whose names have no other meaning.
func (l *Layout) findMachineColumns() error {
	l.MachineColumns = l.where(func(c *Column) bool { return c.Role == Machine && c.Chosen() })
	if len(l.MachineColumns) == 0 {
		if err := l.guessMachineColumns(); err != nil {
			return err
		}
	}
	l.why = "a column for each machine"
	for _, c := range l.MachineColumns {
		c.use(Machine, "a column of times with a name of its own")
		if words := splitWords(c.Title); len(words) > 0 && !unitInTitle.MatchString(c.Title) &&
			len(words[len(words)-1]) == 1 {
			c.Unit = 0 // the D of "Press D"
		}
	}
	if slices.ContainsFunc(l.MachineColumns, func(c *Column) bool {
		return !c.Chosen() && !machineCode.MatchString(c.core)
	}) {
		var names []string
		for _, c := range l.MachineColumns {
			names = append(names, c.MachineName())
		}
		l.notef("read as machines: %s; %s leaves one out", input.List(names),
			l.Naming.SpellWith(input.ColumnOption, "ignore=HEADER"))
	}
	return nil
}

func (l *Layout) guessMachineColumns() error {
	keyed := l.Job != nil || l.Step != nil || l.Operation != nil
	rest := l.where(func(c *Column) bool {
		free := c.Role == "" && !c.proposed.isAmount() && c.proposed != After && c.proposed != Before ||
			!c.Chosen() && !c.Used && c.namesProcess(l.InOrder)
		return free && c.Title != "" && (c != l.Columns[0] || keyed || machineCode.MatchString(c.core))
	})
	if titlesNameWork(rest) && !l.InOrder || !titlesAreNames(rest) {
		return l.missing(Machine)
	}
	coded := len(slices.DeleteFunc(slices.Clone(rest), func(c *Column) bool {
		return !machineCode.MatchString(c.core)
	}))
	l.MachineColumns = slices.DeleteFunc(slices.Clone(rest), func(c *Column) bool {
		return !machineCode.MatchString(c.core) && !c.mayBeMachine(coded > 1)
	})
	if last := len(l.MachineColumns) - 1; last > 1 && l.MachineColumns[last].isSumOf(l.MachineColumns[:last]) {
		l.MachineColumns[last].drop("the sum of the columns before it")
		l.MachineColumns = l.MachineColumns[:last]
	}
	if coded == 0 && (len(l.MachineColumns) < 2 || !l.InOrder && l.looksLikeAttributes(rest)) {
		return l.missing(Machine)
	}
	return nil
}

// namesProcess tells a title such as "Assembly" over times, which in a table of routes is a step like any other.
func (c *Column) namesProcess(inRoute bool) bool {
	return (c.Role == Part || c.Role == Tool || inRoute && (c.Role == Machine || c.Role == Duration ||
		c.Role == Teardown || c.Name == "preparation" || c.Name == "prep")) &&
		!c.empty && c.All(func(text string) bool { return IsNotEligible(text) || LooksLikeTime(text) })
}

// looksLikeAttributes tells the times of a table whose titles are unknown from those of machines: every row has all of
// them, and their titles speak of time, or a column of texts that changes from step to step is left to be the machine.
func (l *Layout) looksLikeAttributes(rest []*Column) bool {
	if !l.isFull() || l.Step == nil && l.Operation == nil && titlesShareTime(l.MachineColumns) {
		return false
	}
	mentionsTime := slices.ContainsFunc(l.MachineColumns, func(c *Column) bool {
		name := strings.ToLower(unitInTitle.ReplaceAllString(c.Title, ""))
		return timeStems.occursIn(name) || setupStems.occursIn(name)
	})
	return mentionsTime || (l.Step != nil || l.Operation != nil) && slices.ContainsFunc(rest, func(c *Column) bool {
		return !c.empty && !c.most(LooksLikeTime) && !c.isHarmless()
	})
}

// titlesShareTime tells titles such as "Time on saw" and "Time on mill", which all have the same word for a time.
func titlesShareTime(columns []*Column) bool {
	wordsOf := func(c *Column) []string { return splitWords(unitInTitle.ReplaceAllString(c.Title, "")) }
	return slices.ContainsFunc(wordsOf(columns[0]), func(word string) bool {
		return timeStems.occursIn(word) && !slices.ContainsFunc(columns, func(c *Column) bool {
			return !slices.Contains(wordsOf(c), word) || setupStems.occursIn(c.core)
		})
	})
}

// isFull reports whether every row has a time for every machine.
func (l *Layout) isFull() bool {
	for i := range l.Body {
		for _, c := range l.MachineColumns {
			if text := l.Body[i].Text(c.Index); IsNotEligible(text) || text == "0" {
				return false
			}
		}
	}
	return true
}

func (c *Column) isSumOf(others []*Column) bool {
	for _, r := range c.Table.Body {
		rest := roughNumber(r.Text(c.Index))
		for _, other := range others {
			rest -= roughNumber(r.Text(other.Index))
		}
		if rest > 1e-6 || rest < -1e-6 {
			return false
		}
	}
	return len(c.Table.Body) > 2 && !machineCode.MatchString(c.core)
}

// MachineName is the title of a machine's column, without its unit.
func (c *Column) MachineName() string {
	if short := unitInTitle.ReplaceAllString(c.Label(), ""); short != "" && (c.Unit > 0 || c.Pieces > 0) &&
		parseHeading(c.Title).Measure != (Measure{}) {
		return short
	}
	return c.Label()
}

// titlesNameWork reports whether the columns stand for operations or jobs, and so not for machines.
func titlesNameWork(columns []*Column) bool {
	return slices.ContainsFunc(columns, func(c *Column) bool {
		return operationCode.MatchString(c.core) && len(c.core) > 2
	}) ||
		len(columns) > 0 && (columns[0].core == "o1" || columns[0].core == "j1")
}

// titlesAreNames refuses a row of data that was taken for the header. Numbers are names only where they count up.
func titlesAreNames(columns []*Column) bool {
	if slices.ContainsFunc(columns, func(c *Column) bool {
		return !LooksLikeTime(c.Title) && !IsNotEligible(c.Title)
	}) {
		return true
	}
	for i, c := range columns {
		if number, ok := input.ParseNumber(c.Title); !ok || number != roughNumber(columns[0].Title)+float64(i) {
			return false
		}
	}
	return true
}

// mayBeMachine judges a column by its cells. Beside M1, M2 and so on, a column with a number in every row is an
// attribute.
func (c *Column) mayBeMachine(amongCodes bool) bool {
	numbered := strings.ContainsAny(c.Title, "0123456789") && !strings.HasPrefix(c.core, "unnamed") // "Mill no. 2"
	if !numbered && attributeWords.hasAny(c.words) {
		return false
	}
	times, others := 0, 0
	for text := range c.Texts {
		switch {
		case text == "0" || IsNotEligible(text):
		case LooksLikeTime(text):
			times++
		default:
			others++
		}
	}
	return times > 0 && times >= others && (!amongCodes || times < len(c.Table.Body))
}

var (
	twoNumbers = regexp.MustCompile(`^\(?(\D*?)(\d+)(\D+)(\d+)\)?$`)
	oneNumber  = regexp.MustCompile(`^(?i)(j|job|o|op)([-_ ]?)(\d{2,})$`)
	namesStep  = regexp.MustCompile(`(?i)^\W*o|\d[-_ .,]*(o|op|s|step|t|task)[-_ ]?\d+\)?$`)
)

// takeKeyLabels looks for a column that gives both job and step. Under a job's title, 2701-1 may as well be an order's
// line, so there a label must name the step as such, or the rows must rule machines out as alternatives do.
func (l *Layout) takeKeyLabels(first *Column, givenLayout string) bool {
	for _, c := range []*Column{l.Job, l.Step, l.Operation, first} {
		if c == nil || c.Role == Machine || c.Role.isLength() {
			continue
		}
		if c == l.Job && givenLayout == "" && !c.All(namesStep.MatchString) && (l.isFull() || c.Name != "job") {
			continue
		}
		if l.Keys = splitLabels(c); l.Keys != nil {
			if l.Job = nil; c != l.Operation {
				c.use(Step, "its labels give job and step")
			}
			return true
		}
	}
	return false
}

// splitLabels reads J1-O2, O1,2, j0102 or O12. It returns nil unless every job's steps count up from the same 0 or 1.
func splitLabels(c *Column) []Key {
	for _, stepDigits := range []int{2, 1, 3} {
		var keys []Key
		for text := range c.Texts {
			var prefix, job, step string
			if match := twoNumbers.FindStringSubmatch(text); match != nil {
				prefix, job, step = match[1], match[2], match[4]
			} else if match := oneNumber.FindStringSubmatch(text); match != nil && len(match[3]) > stepDigits {
				cut := len(match[3]) - stepDigits
				prefix, job, step = match[1]+match[2], match[3][:cut], match[3][cut:]
			} else {
				break
			}
			if word := strings.ToLower(strings.Trim(prefix, "-_ (")); word == "" || word == "o" || word == "op" {
				prefix = "J"
			}
			keys = append(keys, Key{prefix + job, step})
		}
		if len(keys) == len(c.Table.Body) && stepsCountUp(keys, stepDigits == 2) {
			return keys
		}
	}
	return nil
}

func stepsCountUp(keys []Key, gapsAllowed bool) bool {
	steps := map[string][]int{}
	start := 1
	for _, key := range keys {
		number, _ := strconv.Atoi(key.Step)
		steps[key.Job], start = append(steps[key.Job], number), min(start, number)
	}
	for _, numbers := range steps {
		slices.Sort(numbers)
		numbers = slices.Compact(numbers)
		if hasGaps := numbers[len(numbers)-1] != start+len(numbers)-1; numbers[0] != start ||
			hasGaps && (!gapsAllowed || len(steps) == 1) {
			return false
		}
	}
	// J01 to J09 are nine jobs, not the steps of a job 0.
	return len(steps) > 1 || len(keys[0].Step) > 1 && !strings.HasSuffix(keys[0].Job, "0")
}
