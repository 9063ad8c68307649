package table

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// layout says which columns of a table give the operations. Exactly one of machine, machineColumns and route is set.
type layout struct {
	*table
	job, step, operation *column
	labels               []label // for each row, where one column gives both job and step

	machine, duration, perPiece *column   // a row for each alternative
	machineColumns              []*column // a column for each machine
	route                       *column   // a row for each job
}

func (l *layout) source(s *shopReader) *source {
	times := slices.DeleteFunc(append([]*column{l.duration, l.perPiece}, l.machineColumns...), func(c *column) bool { return c == nil || c.empty })
	return &source{sheets: []*sheet{l.sheet}, times: times, read: func() error { return s.readOperations(l) }}
}

func (s *shopReader) recognise(t *table) (*layout, error) {
	t.settleOrderColumn()
	l := &layout{table: t, job: t.column(roleJob), step: t.column(roleStep), operation: t.column(roleOperation)}
	hasTime := t.has(roleDuration) || t.has(rolePerPiece)
	switch {
	case t.has(roleMachine) && hasTime:
		l.machine, l.duration, l.perPiece = t.column(roleMachine), t.column(roleDuration), t.column(rolePerPiece)
	case l.job != nil && l.findRoute():
	case hasTime:
		return nil, l.missing(roleMachine)
	case t.has(roleMachine) && t.peek(roleMachine).rank != chosenRank:
		return nil, l.missing(roleDuration)
	default:
		if err := l.findMachineColumns(); err != nil {
			return nil, err
		}
	}
	if len(t.body) == 0 {
		return nil, t.errorf(t.header, "no row follows the header")
	}
	return l, l.findJobs()
}

func isPriority(c *column) bool {
	return strings.HasPrefix(c.core, "priorit") && c.core != "priorityweight" && c.rank != chosenRank
}

func (l *layout) missing(what role) error {
	beyond := ""
	if len(l.outside) > 0 {
		beyond = " (the table ends at an empty column)"
	}
	return l.errorf(l.header, "no column gives the %s among %s%s; %s", what, input.List(l.titles()), beyond, tableLayout)
}

// settleOrderColumn decides whether "Order" names jobs, or counts the steps within those of another column.
func (t *table) settleOrderColumn() {
	at := slices.IndexFunc(t.columns, func(c *column) bool { return c.full == "order" && c.rank != chosenRank })
	if at < 0 {
		return
	}
	order := t.columns[at]
	order.role = ""
	job := t.peek(roleJob)
	if order.role = roleJob; job == nil {
		return
	}
	first, varies, name := map[string]float64{}, false, ""
	for i := range t.body {
		name = cmp.Or(t.body[i].text(job.index), name)
		text := t.body[i].text(order.index)
		number, ok := input.ParseNumber(text)
		if !ok && text != "" {
			return
		}
		if least, seen := first[name]; ok && seen {
			first[name], varies = min(least, number), varies || least != number
		} else if ok {
			first[name] = number
		}
	}
	starts := map[float64]bool{}
	for _, number := range first {
		starts[number] = true
	}
	if varies && (job.rank < order.rank || len(first) > 1 && len(starts) == 1) {
		const afterOtherSteps = 999
		order.role, order.rank = roleStep, afterOtherSteps
	}
}

var routeStep = regexp.MustCompile(`^([^\[\]()]+?) ?[\[(]([^\[\]()]+)[\])] ?(?:->|→|=>|>|,|;|$) ?`)

// findRoute looks for a column of whole routes, such as "M7[8] -> M4[20]".
func (l *layout) findRoute() bool {
	for _, c := range l.columns {
		for text := range c.texts {
			if match := routeStep.FindStringSubmatch(text); match != nil && c != l.job && looksLikeTime(match[2]) {
				l.route, c.used = c, true
				return true
			}
			break
		}
	}
	return false
}

var (
	machineCode   = regexp.MustCompile(`^(m|mc|mach|machine|maschine|wc|r|resource|station|机器)\d+$`)
	operationCode = regexp.MustCompile(`^(o|op|operation|step|task|t|p|pt|time|duration|proctime|processingtime|j|job|工序)\d+(machine|time|duration)?$`)

	// attributeWords mark a column of numbers that is no machine.
	attributeWords = strings.Fields(`id no nr number index unnamed type kind class group category code price cost value total sum mean
		average count size note notes comment comments remark remarks customer setup priority weight date year week row status
		level rank preemption extra`)
	notEligible = []string{"", "-", "--", "–", "—", "x", "×", "/", "n/a", "na", "none", "inf", "∞"}
)

func isNotEligible(text string) bool {
	return len(text) <= len("none") && slices.Contains(notEligible, strings.ToLower(text))
}

// findMachineColumns takes the columns that the user chose, or else those of times whose names have no other meaning.
func (l *layout) findMachineColumns() error {
	var rest []*column
	coded := 0
	for i, c := range l.columns {
		switch {
		case c.role == roleMachine && c.rank == chosenRank:
			l.machineColumns = append(l.machineColumns, c)
		case c.role == "" && c.title != "" && (i > 0 || machineCode.MatchString(c.core) || l.job != nil || l.step != nil || l.operation != nil):
			rest = append(rest, c)
			if machineCode.MatchString(c.core) {
				coded++
			}
		}
	}
	if l.machineColumns == nil {
		if titlesNameWork(rest) || !titlesAreNames(rest) {
			return l.missing(roleMachine)
		}
		for _, c := range rest {
			if machineCode.MatchString(c.core) || c.mayBeMachine(coded > 1) {
				l.machineColumns = append(l.machineColumns, c)
			}
		}
	}
	if len(l.machineColumns) < 2 && coded == 0 && !l.has(roleMachine) {
		return l.missing(roleMachine)
	}
	for _, c := range l.machineColumns {
		c.useAsMachine()
	}
	return nil
}

func (c *column) useAsMachine() {
	c.used = true
	if words := splitWords(c.title); len(words) > 0 && !unitInTitle.MatchString(c.title) {
		if last := words[len(words)-1]; len(last) == 1 && unitSeconds(last) > 0 {
			c.unit = 0 // the D of "Press D"
		}
	}
}

// titlesNameWork reports whether the columns stand for operations or jobs, and so not for machines.
func titlesNameWork(columns []*column) bool {
	return slices.ContainsFunc(columns, func(c *column) bool { return operationCode.MatchString(c.core) && len(c.core) > 2 }) ||
		len(columns) > 0 && (columns[0].core == "o1" || columns[0].core == "j1")
}

var unitInTitle = regexp.MustCompile(` ?[(\[][^(\[]*[)\]]$`)

// titlesAreNames refuses a row of data that was taken for the header. Numbers are names only where they count up.
func titlesAreNames(columns []*column) bool {
	if slices.ContainsFunc(columns, func(c *column) bool { return !looksLikeTime(c.title) && !isNotEligible(c.title) }) {
		return true
	}
	for i, c := range columns {
		if number, ok := input.ParseNumber(c.title); !ok || number != float64(atoi(columns[0].title)+i) {
			return false
		}
	}
	return true
}

// mayBeMachine judges a column by its cells. Beside M1, M2 and so on, a column with a number in every row is an attribute.
func (c *column) mayBeMachine(amongCodes bool) bool {
	numbered := strings.ContainsAny(c.title, "0123456789") && !strings.HasPrefix(c.core, "unnamed") // "Mill no. 2"
	if !numbered && slices.ContainsFunc(c.words, func(word string) bool { return slices.Contains(attributeWords, word) }) {
		return false
	}
	times, others := 0, 0
	for text := range c.texts {
		switch {
		case text == "0" || isNotEligible(text):
		case looksLikeTime(text):
			times++
		default:
			others++
		}
	}
	return times > 0 && times >= others && (!amongCodes || times < len(c.table.body))
}

// findJobs settles what names the jobs where no column is called so.
func (l *layout) findJobs() error {
	first := l.columns[max(0, slices.IndexFunc(l.columns, func(c *column) bool { return c.title == "" }))]
	if !l.columns[0].used && l.columns[0].role == "" {
		first = l.columns[0]
	}
	if l.job == nil && first.title == "" && first == l.columns[0] && len(l.columns) > 1 && l.columns[1].title == "" && l.step == nil {
		l.step, l.columns[1].used = l.columns[1], true
	}
	hasSteps := l.step != nil || l.operation != nil
	if l.job != nil && (hasSteps || l.machineColumns == nil || l.repeats(l.job)) {
		return nil
	}
	for _, c := range []*column{l.job, l.step, l.operation, first} {
		if c != nil && c != l.machine && c != l.duration {
			if l.labels = splitLabels(c); l.labels != nil {
				l.job, c.used = nil, true
				return nil
			}
		}
	}
	if l.job == nil && first.title == "" && l.repeats(first) {
		l.job, first.used = first, true
		return nil
	}
	if l.job == nil {
		return l.missing(roleJob)
	}
	if l.has(roleMachine) { // the user named the machines
		return nil
	}
	return l.errorf(l.header, "each job has one row, so its times may be alternatives or the steps of a route. "+
		"For alternatives, add a column \"operation\" or give --column machine=HEADER for each machine; for a route, %s", tableLayout)
}

// repeats reports whether some job has several rows.
func (l *layout) repeats(c *column) bool {
	seen := map[string]bool{}
	for text := range c.texts {
		seen[text] = true
	}
	return len(seen) < len(l.body)
}

// label is a job and a step, from a cell that holds both.
type label struct{ job, step string }

var (
	twoNumbers = regexp.MustCompile(`^\(?(\D*?)(\d+)(\D+)(\d+)\)?$`)
	oneNumber  = regexp.MustCompile(`^(?i)(j|job|o|op)([-_ ]?)(\d{2,})$`)
)

// splitLabels reads J1-O2, O1,2, j0102 or O12. It returns nil unless every job's steps count up from the same 0 or 1.
func splitLabels(c *column) []label {
	for _, stepDigits := range []int{2, 1, 3} {
		var labels []label
		for text := range c.texts {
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
			labels = append(labels, label{prefix + job, step})
		}
		if len(labels) == len(c.table.body) && stepsCountUp(labels, stepDigits == 2) {
			return labels
		}
	}
	return nil
}

func stepsCountUp(labels []label, gapsAllowed bool) bool {
	steps := map[string][]int{}
	start := 1
	for _, l := range labels {
		steps[l.job] = append(steps[l.job], atoi(l.step))
		start = min(start, atoi(l.step))
	}
	for _, numbers := range steps {
		slices.Sort(numbers)
		numbers = slices.Compact(numbers)
		if hasGaps := numbers[len(numbers)-1] != start+len(numbers)-1; numbers[0] != start || hasGaps && (!gapsAllowed || len(steps) == 1) {
			return false
		}
	}
	// J01 to J09 are nine jobs, not the steps of a job 0.
	return len(steps) > 1 || len(labels[0].step) > 1 && !strings.HasSuffix(labels[0].job, "0")
}
