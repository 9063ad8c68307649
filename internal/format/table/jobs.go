package table

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/mapping"
)

// buildJobs turns the drafts into jobs, without the work that is done or cancelled.
func (b *builder) buildJobs() error {
	jobs := make([]v1alpha1.Job, 0, len(b.jobs.order))
	var drafts []*draftJob
	for _, name := range b.jobs.order {
		draft := b.jobs.drafts[name]
		if draft.closed != "" {
			b.leaveOut(draft.operations, draft.closed)
			continue
		}
		if len(draft.operations) == 0 {
			return draft.table.Errorf(draft.row, "job %s has no operation", input.Quote(name))
		}
		job := v1alpha1.Job{Name: name}
		if len(draft.labels) > 0 {
			job.Labels = draft.labels
		}
		if err := b.buildOperations(&job, draft); err != nil {
			return err
		}
		if len(job.Operations) == 0 {
			draft.closed = input.StatusDone
			continue
		}
		jobs, drafts = append(jobs, job), append(drafts, draft)
	}
	if len(jobs) == 0 {
		return errors.New("no work is left to plan: every row is done or left out")
	}
	for j, draft := range drafts {
		if err := b.buildDates(&jobs[j], draft); err != nil {
			return err
		}
	}
	b.Shop().Jobs = jobs
	return cmp.Or(b.buildLinks(jobs, drafts), b.buildWeights(jobs, drafts))
}

func (b *builder) buildDates(job *v1alpha1.Job, draft *draftJob) (err error) {
	if job.Due, err = b.instant(draft.due); err != nil {
		return err
	}
	job.Deadline, err = b.instant(draft.deadline)
	return err
}

func (b *builder) release(p place) (*v1alpha1.Instant, error) {
	release, err := b.instant(p)
	if release != nil && release.Number < 0 {
		return nil, p.Errorf("%s %w", input.Quote(p.Text()), input.ErrNegative)
	}
	return release, err
}

// priorityLevels are the words for priorities, from the least urgent.
var priorityLevels = []string{
	"low niedrig basse baja bassa", "normal medium standard regular mittel moyenne normale media",
	"high hoch haute alta",
	"urgent rush critical hot highest eilig dringend urgente",
}

// buildWeights takes a weight as it is. A priority becomes one: its number, turned round if the lowest is the most
// urgent.
func (b *builder) buildWeights(jobs []v1alpha1.Job, drafts []*draftJob) error {
	least, most := math.Inf(1), 0.0
	var numbered []*float64
	var column *mapping.Column
	for j, draft := range drafts {
		p := draft.weight
		if p.Column == nil {
			continue
		}
		if p.Role == mapping.Priority && !mapping.LooksLikeNumber(p.Text()) {
			level, err := b.priorityLevel(p)
			if err != nil {
				return err
			}
			jobs[j].Weight = &level
			continue
		}
		weight, err := b.amount(p)
		if err != nil {
			return err
		}
		if jobs[j].Weight = new(b.Round(weight)); p.Role == mapping.Priority {
			least, most, numbered, column = min(least, weight), max(most, weight), append(numbered, jobs[j].Weight),
				p.Column
		}
	}
	switch {
	case column == nil:
	case b.Choices.MostUrgent == input.LowestFirst:
		for _, weight := range numbered {
			*weight = b.Round(max(least, 1) + most - *weight)
		}
	case b.Choices.MostUrgent == "":
		b.Notef("%s%s was read as the weight, so a higher number counts more; if 1 is the most urgent, give %s",
			column.Table.Prefix(), input.Quote(column.Title), b.SpellWith(input.MostUrgentOption, "lowest"))
	}
	if column != nil && b.Choices.MostUrgent == "" &&
		!slices.ContainsFunc(jobs, func(job v1alpha1.Job) bool { return job.Due != nil }) {
		b.Notef("without due dates, priorities have no effect unless the objective is weightedFlowTime")
	}
	return nil
}

func (b *builder) priorityLevel(p place) (float64, error) {
	text := strings.ToLower(p.Text())
	if letter := strings.Index("dcba", text); len(text) == 1 && letter >= 0 {
		b.Notef("%sthe priorities in %s were read as weights, from 4 for A to 1 for D", p.Table.Prefix(),
			input.Quote(p.Label()))
		return float64(letter + 1), nil
	}
	if len(text) == len("p1") && text[0] == 'p' && input.IsDigit(text[1]) {
		b.Notef("%sthe priorities in %s were read as weights, from 9 for P1 down", p.Table.Prefix(),
			input.Quote(p.Label()))
		return float64('9' + 1 - text[1]), nil
	}
	for level, words := range priorityLevels {
		if slices.ContainsFunc(splitList(text, " -:()"), func(word string) bool {
			return slices.Contains(strings.Fields(words), word)
		}) && !strings.HasPrefix(text, "not ") {
			b.Notef("%sthe priorities in %s were read as weights: low 1, normal 2, high 3, urgent 4", p.Table.Prefix(),
				input.Quote(p.Label()))
			return float64(level + 1), nil
		}
	}
	if text == "not urgent" {
		return 1, nil
	}
	return 0, p.Errorf("the priority %s is neither a number nor a word such as low or urgent: mend it, or give %s",
		input.Quote(p.Text()), p.Flag(mapping.Ignore))
}

// sortSteps orders operations by their steps where those have an order, and reports whether that moved any.
// It fails where only some have numbers, and those contradict the rows.
func sortSteps(operations []*draftOperation, areNames bool) (moved, ok bool) {
	if len(operations) < 2 {
		return false, true
	}
	keys, titles := make([]string, len(operations)), make([]string, len(operations))
	for i, op := range operations {
		keys[i], titles[i] = op.key, op.title
	}
	byKey := mapping.StepOrder(keys, areNames)
	if byKey == nil {
		numbered := slices.DeleteFunc(keys, func(key string) bool { return key == "" || !input.IsDigit(key[0]) })
		return false, len(numbered) < 2 || mapping.StepOrder(numbered, areNames) == nil ||
			slices.IsSortedFunc(numbered, mapping.StepOrder(numbered, areNames))
	}
	byTitle := mapping.StepOrder(titles, true)
	order := func(a, b *draftOperation) int {
		if order := byKey(a.key, b.key); order != 0 || byTitle == nil {
			return order
		}
		return byTitle(a.title, b.title)
	}
	if slices.IsSortedFunc(operations, order) {
		return false, true
	}
	slices.SortStableFunc(operations, order)
	return true, true
}
