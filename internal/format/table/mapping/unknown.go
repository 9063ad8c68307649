package mapping

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/dates"
	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// This file holds the rule that the cells decide whether a column without a role matters.

const mayMatter = "looks as if it changes the plan"

// doubtUnknown asks about a column whose cells name the file's own things, or are figures that vary with the step.
func (m *mapper) doubtUnknown(c *Column) error {
	if c.Table.jobs != nil {
		if q := m.doubtNames(c); q != nil {
			return q
		}
	}
	switch {
	case c.isHarmless():
		return nil
	case c.most(LooksLikeDate):
		return m.doubtDates(c)
	case c.most(LooksLikeTime) && (c.Unit > 0 || !c.All(isFlag)):
		return c.doubtFigures()
	case c.Mentions("status", "statut", "zustand", "blocked", "gesperrt", "cancel", "storn", "finished", "complete"),
		slices.Contains(c.words, "hold"), c.core == "onhold":
		return c.doubtStatuses()
	case c.Table.jobs == nil && c.Mentions("break", "pause", "lunch"),
		c.Table.jobs == nil && c.Mentions("shift", "calendar", "schicht", "kalender") &&
			!c.Table.hasAny(Days, Date, End):
		return c.Ask(mayMatter)
	}
	return nil
}

// isHarmless reports whether the title speaks of money, of the past, of a text or of a size.
func (c *Column) isHarmless() bool {
	title := slices.Concat(c.words, c.remark)
	isWage := slices.Contains(c.words, "rate") && !c.IsRate && !c.isShare() && !c.Mentions("run", "prod", "output")
	return moneyWords.hasAny(title) && !c.Mentions("standardvalue") || isWage || c.Mentions("kosten", "preis") ||
		recordWords.hasAny(c.words) || c.full == "orderdate" ||
		c.Unit == 0 && (textWords.hasAny(c.words) || dimensionWords.hasAny(title))
}

func (c *Column) doubtStatuses() error {
	switch {
	case !c.Table.knows(Status):
		return c.Ask(mayMatter)
	case c.fits(Done):
		return c.Ask(mayMatter, As(Done, "to leave the marked rows out"))
	case c.Any(isKnownStatus):
		return c.Ask(mayMatter, As(Status, "if it says which rows are still to do"))
	}
	return c.Ask(mayMatter)
}

// knows reports whether a role can be read in this kind of table.
func (t *Table) knows(role Role) bool {
	return slices.ContainsFunc(t.words, func(entry roleNames) bool { return entry.role == role })
}

func (c *Column) soundsLikeStart() bool { return startStems.occursIn(c.core) }

func (c *Column) soundsLikeEnd() bool { return endStems.occursIn(c.core) || endWords.hasAny(c.words) }

// doubtDates asks about dates that may be the release or the due date which the table lacks: by their title, as they
// lie ahead, or as they vary with the step. Where the table has that date, they are an old plan's.
func (m *mapper) doubtDates(c *Column) error {
	t := c.Table
	release, due := As(Release, "if work may not start sooner"), As(Due, "if the order should be done by then")
	switch {
	case t.knows(Date):
		return c.Ask(mayMatter, As(Date, "if the row holds on that day"))
	case !t.knows(Due):
		return c.Ask(mayMatter)
	case c.soundsLikeStart() && t.has(Release), c.soundsLikeEnd() && t.has(Due):
		c.drop("the new plan replaces it")
	case c.soundsLikeStart():
		return c.Ask(mayMatter, release)
	case t.variesWithStep(c):
		return c.Ask("has dates that vary with the step", As(OperationRelease, "if the step may not start sooner"))
	case t.has(Due):
	case c.soundsLikeEnd(), dueStems.occursIn(c.core), c.core == "eta", c.core == "date", m.liesAhead(c):
		return c.Ask(mayMatter, due, release)
	case m.Clock.Start == "":
		t.notef("%s was not read as a due date; %s does that", input.Quote(c.Label()), c.Flag(Due))
	}
	return nil
}

// liesAhead reports whether most dates are after the start of the plan, and so no records.
func (m *mapper) liesAhead(c *Column) bool {
	start, err := dates.Parse(m.Clock.Start, dates.AnyOrder)
	order := c.shownOrder()
	return err == nil && c.most(func(text string) bool {
		date, err := dates.Parse(text, order)
		return err == nil && date.Wall.After(start.Wall)
	})
}

// likeness is a part of a title that suggests roles. Each is offered only if the cells fit it too.
type likeness struct {
	stems   wordList
	answers []input.Answer
}

var (
	asLag      = As(Lag, "if it must pass before the next step")
	asMaxWait  = As(MaxWait, "if the next step must start within it")
	asSetup    = As(Setup, "if the machine takes it before the run")
	asTeardown = As(Teardown, "if the machine takes it after the run")
	asTransfer = As(Transfer, "if the lot moves on in parts of that size")

	likenesses = []likeness{
		{words(`overlap überlapp ueberlapp chevauch recouvr solap sovrappos`), []input.Answer{
			As(Overlap, "if the next step starts while that share of the lot is still to do"), asTransfer,
		}},
		{words(`effici effiz efficac eficien utili leistungsgrad zeitgrad nutzungsgrad performance
			oee`), []input.Answer{
			As(Efficiency, "if the times are to be divided by it"),
		}},
		{words(`cavit kavit cavid nester empreinte impront percycle pershot perbatch proschuss protakt
			prozyklus parcycle porciclo perciclo`), TimeForSoMany()},
		{words(`transfer sendahead weiterg sublot trasfer`), []input.Answer{asTransfer}},
		{setupStems, []input.Answer{asSetup}},
		{words(`machines maschinen capacit kapazit concurrent parallel`), []input.Answer{
			As(Count, "if it is the number of equal machines"),
		}},
		{words(`wait delay cool curing dry hold liege warte kühl trock attente espera attesa`), []input.Answer{
			asLag, asMaxWait,
		}},
	}
)

// doubtFigures judges a column of times, shares or counts.
func (c *Column) doubtFigures() error {
	t := c.Table
	isNeutral := func(text string) bool {
		return isNothing(text) || text == "1" || strings.TrimRight(text, "% ") == "100"
	}
	isCode := slices.ContainsFunc(c.words, func(word string) bool {
		return numberSuffixes.has(word) && word != "number" && word != "no"
	})
	if isCode || c.Unit == 0 && c.All(isNeutral) {
		return nil
	}
	if lossStems.occursIn(c.core) {
		t.notef("%s was not used: the quantities are planned with no allowance for loss", input.Quote(c.Label()))
		return nil
	}
	for _, like := range likenesses {
		if like.stems.occursIn(c.full) && !c.Mentions("crew") {
			if answers := c.fitting(like.answers...); answers != nil || t.jobs != nil || like.answers[0] == asSetup {
				return c.Ask(mayMatter, answers...)
			}
		}
	}
	if t.jobs != nil {
		return c.doubtFiguresOfWork()
	}
	if c.Mentions("break", "pause", "lunch") {
		return c.Ask(mayMatter)
	}
	return nil
}

func (c *Column) doubtFiguresOfWork() error {
	t := c.Table
	isTime := c.Unit > 0 && c.full != "day" || timeStems.occursIn(c.core) || !c.most(LooksLikeNumber)
	switch varies := t.variesWithStep(c); {
	case c.Mentions("standard") && t.has(Duration), c.proposed == LeadTime && !varies:
	case c.proposed == LeadTime:
		return c.Ask("has times that vary with the step",
			As(LeadTime+Role(c.unitFor("day")), "if the step takes that long outside"))
	case c.soundsLikeStart(), c.soundsLikeEnd(), words(`date due termin datum`).occursIn(c.core):
		return c.doubtInstants(varies)
	case c.Pieces > 0:
		return c.Ask(mayMatter, c.fitting(As(PerPiece, "if it is the time for a piece"))...)
	case isTime:
		return c.doubtTimes(varies)
	case c.Mentions("qty", "quant", "menge", "stück", "cantidad", "pieces") && t.countsPieces() && !t.has(Quantity):
		return c.Ask(mayMatter, c.fitting(As(Quantity, "if it is the number of pieces to make"))...)
	case varies && c.proposed != Part && !c.holdsIdentifiers() && !c.holdsMoney() && !t.own.layout.countsRows(c):
		answers := []input.Answer{As(Label, "to carry it into the result")}
		if t.own.layout.Step == nil && c.All(isDigits) {
			answers = append(answers, As(Step, "if it numbers the steps"))
		}
		return c.Ask("has figures that vary with the step; if they change the plan, give it their role", answers...)
	}
	return nil
}

// doubtTimes lets times pass of which each order has its own, for all its steps.
func (c *Column) doubtTimes(varies bool) error {
	l := c.Table.own.layout
	switch {
	case !varies && len(c.sample()) > 1 && (l == nil || l.Job != nil && l.Job.repeats()):
		return nil
	case c.Mentions("max", "limit"):
		return c.Ask(mayMatter, c.fitting(asMaxWait)...)
	}
	return c.Ask(mayMatter, c.fitting(asSetup, asTeardown, asLag)...)
}

// countsRows reports whether a column only numbers the rows, anew for each job or for each step: 1, 2, 3 or 10, 20, 30.
func (l *Layout) countsRows(c *Column) bool {
	first := roughNumber(l.Body[0].Text(c.Index))
	countsWithin := func(group func(Key) Key) bool {
		seen := map[Key]float64{}
		for i, key := range l.Keys {
			if roughNumber(l.Body[i].Text(c.Index)) != first+float64(seen[group(key)]*max(first, 1)) {
				return false
			}
			seen[group(key)]++
		}
		return true
	}
	return (first <= 1 || first == 10) &&
		(countsWithin(func(key Key) Key { return Key{Job: key.Job} }) || countsWithin(func(key Key) Key { return key }))
}

// unitFor returns a unit for a flag's role, unless the title has one.
func (c *Column) unitFor(usual string) string {
	if c.Unit > 0 {
		return ""
	}
	return ":" + usual
}

// doubtInstants is doubtDates for plain numbers under the title of an instant.
func (c *Column) doubtInstants(varies bool) error {
	switch t := c.Table; {
	case c.soundsLikeStart() && t.has(Release), c.soundsLikeEnd() && t.has(Due):
		c.drop("the new plan replaces it")
		return nil
	case c.soundsLikeStart():
		return c.Ask(mayMatter, As(Release, "if work may not start sooner"))
	case varies:
		return c.Ask(mayMatter)
	}
	return c.Ask(mayMatter, As(Due, "if the order should be done by then"))
}

// fitting returns the answers whose roles this table has and these cells fit.
func (c *Column) fitting(answers ...input.Answer) (fit []input.Answer) {
	for _, answer := range answers {
		role := Role(answer.Value)
		onOrders := c.Table.own != nil && c.Table.own.layout == nil
		ofSteps := onOrders && role != Quantity && role != Transfer
		if c.Table.knows(role) && !ofSteps && (c.fits(role) || role == Transfer && c.isShare()) {
			fit = append(fit, answer)
		}
	}
	return fit
}

// variesWithStep reports whether some job has two values, or has one on a row and none on a later one.
// A row that leaves out its job's name says nothing.
func (t *Table) variesWithStep(c *Column) bool {
	if t.own == nil || t.own.layout == nil {
		return false
	}
	values, job, isDated := t.values(c), t.own.layout.Job, c.most(LooksLikeDate)
	for i, value := range values {
		if value == "" && job != nil && t.Body[i].Text(job.Index) != "" && !isDated {
			values[i] = "0"
		}
	}
	return !determines(t.jobs, values)
}

// holdsIdentifiers tells numbers that name things: long ones of one length, those with leading zeros, and a count of
// the rows.
func (c *Column) holdsIdentifiers() bool {
	const shortest = 4
	length, previous, countsUp := 0, math.NaN(), !c.repeats() && len(c.Table.Body) > 2
	sameLength := true
	for text := range c.Texts {
		if !isDigits(text) {
			return false
		}
		sameLength = sameLength && (length == 0 || length == len(text))
		countsUp = countsUp && (length == 0 || roughNumber(text) == previous+1)
		length, previous = len(text), roughNumber(text)
	}
	isCalledNumber := len(c.words) > 0 && numberSuffixes.has(c.words[len(c.words)-1]) ||
		strings.HasSuffix(c.core, "nummer")
	isPadded := c.Any(func(text string) bool { return len(text) > 1 && text[0] == '0' })
	isRound := c.All(func(text string) bool { return strings.HasSuffix(text, "00") })
	return countsUp || isPadded || sameLength && length >= shortest && !isRound || isCalledNumber
}

var withCents = regexp.MustCompile(`\d[.,]\d\d$`)

// holdsMoney tells amounts with cents, and those of a measure in brackets that is neither time, pieces nor per cent.
func (c *Column) holdsMoney() bool {
	const mostHours = 10
	if c.isShare() {
		return false
	}
	return c.remark != nil && !pieceWords.hasAny(c.remark) || strings.ContainsAny(c.Title, "€$£") ||
		c.most(withCents.MatchString) &&
			c.most(func(text string) bool { return roughNumber(text) > mostHours || len(text) > 6 })
}

// dropOldPlan finds the start and the end that an earlier plan gave each step: the two lie as far apart as the step
// takes, or their titles say so and they vary with the step.
func (t *Table) dropOldPlan() {
	const mostCompared = 16
	if t.own == nil || t.own.layout == nil {
		return
	}
	columns := t.where(func(c *Column) bool {
		return c.Role == "" && c.why == "" && !c.empty && (c.most(LooksLikeTime) || c.most(LooksLikeDate))
	})
	columns = columns[:min(len(columns), mostCompared)]
	for _, start := range columns {
		for _, end := range columns {
			titled := start.soundsLikeStart() && end.soundsLikeEnd() && t.variesWithStep(start) && t.variesWithStep(end)
			if start != end && (titled || t.spansDuration(start, end)) {
				start.drop("the start in an old plan")
				end.drop("the end in an old plan")
			}
		}
	}
}

func (t *Table) spansDuration(start, end *Column) bool {
	duration := t.best(Duration)
	if duration == nil || end.isHarmless() || len(t.Body) < 2 && !start.soundsLikeStart() {
		return false
	}
	for i := range t.Body {
		r := &t.Body[i]
		length := roughNumber(r.Text(duration.Index))
		gap := roughNumber(r.Text(end.Index)) - roughNumber(r.Text(start.Index))
		if length == 0 || math.Abs(gap-length) > 1e-6 {
			return false
		}
	}
	return true
}
