package table

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// draftJob is a job whose rows may still come, in any order and from several sheets.
type draftJob struct {
	name       string
	sheet      *sheet
	row        *row
	operations []*draftOperation

	release, due, weight, after, quantity, family place // the first cell that gave each
}

type draftOperation struct {
	v1alpha1.Operation
	key      string // its step or name
	row      *row
	quantity place
	perPiece []draftOption
}

type draftOption struct {
	machine string
	time    float64
	source  place
}

func (op *draftOperation) offers(machine string) bool {
	_, offered := op.Durations[machine]
	return offered
}

func (op *draftOperation) add(option draftOption) {
	if op.Durations == nil {
		op.Durations = map[string]float64{}
	}
	op.Durations[option.machine] = option.time
	if option.source.perPiece || option.source.role == rolePerPiece {
		op.perPiece = append(op.perPiece, option)
	}
}

func (s *shopReader) draft(name string, sh *sheet, r *row) *draftJob {
	name = s.intern(&s.jobNames, name)
	if s.jobs[name] == nil {
		s.jobs[name] = &draftJob{name: name, sheet: sh, row: r}
	}
	return s.jobs[name]
}

// jobColumns describe a whole job.
type jobColumns struct{ release, due, weight, after, quantity, family *column }

func (s *shopReader) jobColumnsOf(t *table) jobColumns {
	columns := jobColumns{
		release: t.column(roleRelease), due: t.column(roleDue), weight: t.column(roleWeight),
		after: t.column(roleAfter), quantity: t.column(roleQuantity),
	}
	if c := columns.weight; c != nil && isPriority(c) && !c.empty {
		s.Notef("%s%s was read as the weight, so a higher number counts more; --column ignore=HEADER leaves it out", t.prefix(), input.Quote(c.title))
	}
	return columns
}

// readJobAttributes notes where a job's values stand. A value may be repeated or left out on later rows, but not changed.
func (s *shopReader) readJobAttributes(job *draftJob, columns jobColumns, r *row) error {
	for _, attribute := range [...]struct {
		first  *place
		column *column
	}{
		{&job.release, columns.release}, {&job.due, columns.due}, {&job.weight, columns.weight},
		{&job.after, columns.after}, {&job.family, columns.family},
	} {
		first, here := attribute.first, place{attribute.column, r}
		switch {
		case here.text() == "" || here.text() == "-":
		case first.column == nil:
			*first = here
		case !strings.EqualFold(first.text(), here.text()):
			if err := s.checkSameValue(job, *first, here); err != nil {
				return err
			}
		}
	}
	if quantity := (place{columns.quantity, r}); quantity.text() != "" {
		job.quantity = quantity // it may shrink along the route
	}
	return nil
}

func (s *shopReader) checkSameValue(job *draftJob, first, here place) error {
	if here.role != roleAfter && here.role != roleFamily {
		a, errFirst := s.instant(first)
		b, errHere := s.instant(here)
		if err := cmp.Or(errFirst, errHere); err != nil || *a == *b {
			return err
		}
	}
	return here.errorf("job %s has %s here, but %s at %s; a job has one %s (--column ignore=HEADER leaves the column out)",
		input.Quote(job.name), input.Quote(here.text()), input.Quote(first.text()), first.where(), here.role)
}

// readOrderSheets reads sheets with a row for each job. Where such a sheet lists orders for the parts that the
// operations name, each order gets a copy of its part's route.
func (s *shopReader) readOrderSheets() error {
	for _, sh := range s.unread {
		t := s.operationTable(sh)
		describesJobs := slices.ContainsFunc([]role{roleRelease, roleDue, roleWeight, roleQuantity, roleFamily, roleAfter}, func(r role) bool { return t.has(r) })
		if sh.hidden || !describesJobs || t.has(roleMachine) || t.has(roleStep) || t.has(roleOperation) {
			continue
		}
		at := slices.IndexFunc(t.columns, func(c *column) bool { return c.role == roleJob && c.full == s.jobTitle })
		key := cmp.Or(t.peek(roleJob), t.columns[0])
		if at >= 0 {
			key = t.columns[at]
		}
		if key.all(func(name string) bool { _, known := s.jobNames.find(name); return !known }) {
			continue
		}
		s.markRead(sh)
		if err := s.readOrders(t, key); err != nil {
			return err
		}
	}
	return nil
}

func (s *shopReader) readOrders(t *table, key *column) error {
	key.used = true
	columns := s.jobColumnsOf(t)
	columns.family = t.column(roleFamily)
	routeNames, routes := s.jobNames, s.jobs
	order := t.peek(roleJob)
	ordersOfParts := order != nil && order != key && slices.ContainsFunc([]string{"part", "item", "product", "routing"}, func(word string) bool {
		return strings.HasPrefix(key.core, word) && !strings.HasPrefix(order.core, word)
	})
	if ordersOfParts {
		order.used, s.jobNames, s.jobs = true, nameSet{}, map[string]*draftJob{}
		s.ForgetOperations()
	}
	unordered := maps.Clone(routes)
	for i := range t.body {
		at := place{key, &t.body[i]}
		name, known := routeNames.find(at.text())
		if !known {
			return at.errorf("%s has no operations", input.Quote(at.text()))
		}
		job := routes[name]
		if delete(unordered, name); ordersOfParts {
			var err error
			if job, err = s.orderOf(job, place{order, at.row}); err != nil {
				return err
			}
		}
		if err := s.readJobAttributes(job, columns, at.row); err != nil {
			return err
		}
	}
	if ordersOfParts && len(unordered) > 0 {
		s.Notef("%sroutes that no order uses: %s", t.prefix(), input.List(slices.Sorted(maps.Keys(unordered))))
	}
	return s.finishTable(t)
}

func (s *shopReader) orderOf(route *draftJob, name place) (*draftJob, error) {
	if _, twice := s.jobNames.find(name.text()); twice || name.text() == "" {
		return nil, name.errorf("each order needs a name of its own, and %s is none", input.Quote(name.text()))
	}
	job := s.draft(name.text(), name.table.sheet, name.row)
	ownName := job.name
	*job = *route
	job.name, job.operations = ownName, nil
	for _, op := range route.operations {
		if err := cmp.Or(s.CountOperations(1), s.CountValues(len(op.Durations))); err != nil {
			return nil, err
		}
		own := *op
		own.Durations, own.quantity = maps.Clone(op.Durations), place{}
		job.operations = append(job.operations, &own)
	}
	return job, nil
}

func (s *shopReader) buildJobs() error {
	jobs := make([]v1alpha1.Job, len(s.jobNames.order))
	for j, name := range s.jobNames.order {
		draft := s.jobs[name]
		if len(draft.operations) == 0 {
			return draft.sheet.errorf(draft.row, "job %s has no operation", input.Quote(name))
		}
		jobs[j].Name = name
		if err := cmp.Or(s.buildAttributes(&jobs[j], draft), s.buildOperations(&jobs[j], draft)); err != nil {
			return err
		}
	}
	s.Shop().Jobs = jobs
	return nil
}

func (s *shopReader) buildAttributes(job *v1alpha1.Job, draft *draftJob) (err error) {
	if job.Release, err = s.instant(draft.release); err != nil {
		return err
	}
	if job.Release != nil && job.Release.Number < 0 {
		return draft.release.errorf("%s %w", input.Quote(draft.release.text()), input.ErrNegative)
	}
	if job.Due, err = s.instant(draft.due); err != nil {
		return err
	}
	if draft.weight.column != nil {
		weight, err := s.amount(draft.weight)
		if err != nil {
			return err
		}
		job.Weight = new(s.Round(weight))
	}
	earlier := []string{draft.after.text()}
	if _, whole := s.jobNames.find(earlier[0]); !whole {
		earlier = splitList(earlier[0], ",;|")
	}
	for _, text := range earlier {
		name, known := s.jobNames.find(text)
		if !known || name == job.Name {
			return draft.after.errorf("%s is not another job", input.Quote(text))
		}
		job.After = append(job.After, name)
	}
	return nil
}

func (s *shopReader) buildOperations(job *v1alpha1.Job, draft *draftJob) error {
	if sortSteps(draft.operations) {
		s.Notef("operations were put in the order of their numbers, which is not that of their rows")
	}
	job.Operations = make([]v1alpha1.Operation, len(draft.operations))
	family := s.intern(&s.families, draft.family.text())
	taken := make(map[string]bool, len(draft.operations))
	for o, op := range draft.operations {
		if err := s.multiply(op, cmp.Or(op.quantity, draft.quantity)); err != nil {
			return err
		}
		for machine, time := range op.Durations {
			if op.Durations[machine] = s.Round(time); time == 0 && len(op.Durations) > 1 {
				s.Notef("a time of 0 makes its machine an alternative that takes no time; to rule a machine out, delete its row")
			}
		}
		if op.Name == "" {
			op.Name = input.OperationName(o)
		}
		for taken[op.Name] {
			op.Name = fmt.Sprintf("%s (%d)", op.Name, o+1)
		}
		taken[op.Name], op.Family = true, cmp.Or(op.Family, family)
		job.Operations[o] = op.Operation
	}
	return nil
}

// multiply turns times per piece into durations.
func (s *shopReader) multiply(op *draftOperation, quantity place) error {
	if op.perPiece == nil {
		if quantity.column != nil && !s.timesPerPiece {
			s.Notef("%s was not used, as the times are not per piece; if they are, give --column time-per-piece=HEADER", input.Quote(quantity.label()))
		}
		return nil
	}
	for _, option := range op.perPiece {
		if quantity.column == nil {
			return option.source.errorf("the time is per piece, but the job has no quantity: give one, name its column with " +
				"--column quantity=HEADER, or take the time as it is with --column duration=HEADER")
		}
		amount, err := s.amount(quantity)
		if err != nil {
			return err
		}
		if op.Durations[option.machine] = option.time * amount; option.time*amount > input.MaxTime {
			return option.source.errorf("the time for %s pieces %w", input.FormatNumber(amount), input.ErrOverflow)
		}
	}
	return nil
}

// stepNumber reads 20, 2.5, O2 or Op 20.
func stepNumber(key string) (prefix string, number float64, ok bool) {
	if number, ok = input.ParseNumber(key); ok {
		return "", number, true
	}
	prefix = strings.TrimRight(key, "0123456789")
	number, ok = input.ParseNumber(key[len(prefix):])
	return strings.ToLower(prefix), number, ok
}

// sortSteps orders operations by their numbers if all have one, and reports whether that moved any.
func sortSteps(operations []*draftOperation) bool {
	firstPrefix, _, _ := stepNumber(operations[0].key)
	for _, op := range operations {
		if prefix, _, ok := stepNumber(op.key); !ok || prefix != firstPrefix {
			return false
		}
	}
	byNumber := func(a, b *draftOperation) int {
		_, first, _ := stepNumber(a.key)
		_, second, _ := stepNumber(b.key)
		return cmp.Compare(first, second)
	}
	byOutline := func(a, b *draftOperation) int { // 1.10 follows 1.9
		aWhole, aPart, _ := strings.Cut(a.key, ".")
		bWhole, bPart, _ := strings.Cut(b.key, ".")
		return cmp.Or(atoi(aWhole)-atoi(bWhole), atoi(aPart)-atoi(bPart))
	}
	isOutline := firstPrefix == "" && !slices.ContainsFunc(operations, func(op *draftOperation) bool { return !strings.Contains(op.key, ".") })
	if slices.IsSortedFunc(operations, byNumber) || isOutline && slices.IsSortedFunc(operations, byOutline) {
		return false
	}
	slices.SortStableFunc(operations, byNumber)
	return true
}
