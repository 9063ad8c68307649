package table

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/mapping"
)

// buildOperations names a job's operations in the order of their steps, and keeps those that are still to do.
func (b *builder) buildOperations(job *v1alpha1.Job, draft *draftJob) (err error) {
	hasSteps := b.file.Operations != nil && b.file.Operations.Step != nil && b.file.Operations.Job != nil
	onFirstRow := draft.operations[0].release
	moved, ok := sortSteps(draft.operations, !hasSteps)
	if !ok {
		return draft.table.Errorf(draft.row,
			"the steps of job %s have no order: its rows do not follow their numbers, and some have none",
			input.Quote(job.Name))
	}
	if moved && !slices.ContainsFunc(draft.operations, func(op *draftOperation) bool { return op.strand != "" }) {
		b.Notef("operations were put in the order of their numbers, which is not that of their rows")
	}
	if err := b.keep(&draft.release, cmp.Or(draft.operations[0].release, onFirstRow), draft.describe); err != nil {
		return err
	}
	if job.Release, err = b.release(draft.release); err != nil {
		return err
	}
	named := nameOperations(draft.operations, hasSteps)
	job.Operations, job.Quantity = named[:0], b.jobQuantity(draft) // those that are kept move up
	draft.planned = make([]*draftOperation, 0, len(named))
	for o, op := range draft.operations {
		built := &named[o]
		reason, err := b.buildOperation(built, op, draft, job.Quantity)
		if err != nil {
			return err
		}
		if reason != "" {
			b.leaveOut(draft.operations[o:o+1], reason)
			continue
		}
		if err := b.buildRelease(built, op, job); err != nil {
			return err
		}
		for _, index := range op.rows {
			b.rows[index].planned = b.rows[index].planned || b.rows[index].leftOut == "" ||
				draft.route != nil && op.leftOut == ""
		}
		job.Operations, draft.planned = append(job.Operations, *built), append(draft.planned, op)
	}
	b.noteSkippedSteps(draft)
	return b.buildRoutes(job, draft)
}

// nameOperations gives each operation a name of its own, and its step where that is another.
func nameOperations(operations []*draftOperation, hasSteps bool) []v1alpha1.Operation {
	named := make([]v1alpha1.Operation, len(operations))
	taken, steps := make(map[string]bool, len(operations)), make(map[string]int, len(operations))
	for _, op := range operations {
		steps[op.key]++
	}
	for o, op := range operations {
		name := cmp.Or(op.title, op.key)
		if name == "" {
			name = input.OperationName(o)
		}
		if inStrand := name + " (" + op.strand + ")"; taken[name] && op.strand != "" && !taken[inStrand] {
			name = inStrand
		}
		for taken[name] {
			name = fmt.Sprintf("%s (%d)", name, o+1)
		}
		named[o].Name, taken[name] = name, true
		if hasSteps && op.key != name && steps[op.key] == 1 {
			named[o].Step = op.key
		}
	}
	return named
}

// noteSkippedSteps tells of open steps before one that is done.
func (b *builder) noteSkippedSteps(job *draftJob) {
	var open *draftOperation
	for _, op := range job.operations {
		if !op.isDone && open == nil && !op.actual.hasStart() && slices.Contains(job.planned, op) {
			open = op
		}
		if op.isDone && !op.isOpen && open != nil && op.strand == open.strand && op.links == nil {
			b.Notef(
				"job %s has a step that is done at %s, but earlier ones are open, and were planned; mark them if "+
					"they are done",
				input.Quote(job.name),
				b.operationsTable().Where(op.row),
			)
			return
		}
	}
}

// buildRelease gives a later step a release of its own, where its row has another than the job.
func (b *builder) buildRelease(built *v1alpha1.Operation, op *draftOperation, job *v1alpha1.Job) error {
	release, err := b.release(cmp.Or(op.ownRelease, op.release))
	if release == nil || job.Release != nil && *release == *job.Release {
		return err
	}
	if built.Release = release; op.ownRelease.Column == nil {
		b.Notef("a release on a later step holds that step alone, and not the whole order, as for step %s of job %s",
			input.Quote(built.Name), input.Quote(job.Name))
	}
	return nil
}

// buildOperation fills an operation of a job with so many pieces, or returns why it is left out.
func (b *builder) buildOperation(
	built *v1alpha1.Operation,
	op *draftOperation,
	job *draftJob,
	pieces *float64,
) (leftOut string, err error) {
	if op.options == nil || op.isDone && !op.isOpen {
		return op.leftOut, nil
	}
	if op.isDone {
		b.Notef("step %s of job %s is done in one row and open in another, and was planned", input.Quote(built.Name),
			input.Quote(job.name))
	}
	if built.Actual, err = b.buildActual(op); err != nil {
		return "", err
	}
	load, err := b.loadOf(op, job)
	if err != nil || load.share == 0 && !hasStarted(built.Actual) {
		return cmp.Or(load.reason, input.StatusDone), err
	}
	load = b.reportProgress(built, op, load, pieces)
	built.Family = b.intern(&b.families, cmp.Or(op.family.Text(), job.family.Text()))
	built.Lag, built.Uninterrupted, built.Labels = op.lag, op.uninterrupted, op.labels
	if op.maxWait.Column != nil {
		wait, err := b.duration(op.maxWait)
		if built.MaxLag = new(b.Round(wait)); err != nil {
			return "", err
		}
	}
	if op.size.Column != nil {
		size, err := b.amount(op.size)
		if built.Size = &size; err != nil {
			return "", err
		}
	}
	if op != job.operations[len(job.operations)-1] || op.links != nil {
		err = b.buildTransfer(built, op, cmp.Or(op.transfer, op.overlap, job.transfer), pieces)
	}
	return "", cmp.Or(err, b.buildModes(built, op, load), buildHolds(built, op))
}

func hasStarted(actual *v1alpha1.Actual) bool {
	return actual != nil && (actual.Start != nil || actual.End != nil)
}

// reportProgress says in the operation's actual how many of the job's pieces are done, or that it has not started.
// It returns the load that the durations are for: the whole, unless the job has no quantity to count the pieces by.
func (b *builder) reportProgress(built *v1alpha1.Operation, op *draftOperation, l load, pieces *float64) load {
	counted := cmp.Or(op.done, op.open, op.progress).Column != nil
	started := hasStarted(built.Actual)
	switch {
	case built.Actual != nil && !started:
	case counted && l.share < 1 && pieces != nil && !l.ofOrder && l.reason == "":
		built.Actual = cmp.Or(built.Actual, &v1alpha1.Actual{})
		if built.Actual.End == nil {
			built.Actual.DoneQuantity = new(b.Round(*pieces * (1 - l.share)))
		}
		return l.whole()
	case started:
		return l.whole()
	case l.share < 1:
		b.Notef("where some pieces are done, only the rest is planned, with the whole setup")
	case op.stage == mapping.Waiting, op.stage == mapping.Untold && counted && pieces != nil:
		built.Actual = &v1alpha1.Actual{DoneQuantity: new(0.0)} // which says that it has not started
	}
	return l
}

// buildActual reads what really happened. An actual start of "no" says that the step has not started.
func (b *builder) buildActual(op *draftOperation) (actual *v1alpha1.Actual, err error) {
	given := op.actual
	if given.deniesStart() {
		return &v1alpha1.Actual{Started: new(false)}, nil
	}
	if given.start.Column == nil && given.end.Column == nil {
		if given.remaining.Column != nil && given.remaining.Text() != "0" {
			return nil, given.remaining.Errorf("remaining work needs an actual start")
		}
		return nil, nil
	}
	actual = &v1alpha1.Actual{}
	if actual.Start, err = b.instant(given.start); err != nil {
		return nil, err
	}
	if actual.End, err = b.instant(given.end); err != nil {
		return nil, err
	}
	if given.remaining.Column != nil {
		remaining, err := b.duration(given.remaining)
		if err != nil {
			return nil, err
		}
		if remaining > 0 || actual.End == nil {
			actual.Remaining = new(b.Round(remaining))
		}
	}
	// Among alternatives, the row in which it is written says where it ran.
	row := cmp.Or(given.start, given.end).Row
	inRow := slices.DeleteFunc(slices.Clone(op.options),
		func(option draftOption) bool { return option.source.Row != row })
	if name, _ := given.machine.AsName(); name != "" {
		known, _ := b.machines.find(name)
		actual.Machine = cmp.Or(known, name)
	} else if len(inRow) == 1 && len(b.machines.members(inRow[0].name)) == 1 {
		actual.Machine = b.machines.members(inRow[0].name)[0]
	}
	return actual, nil
}

// buildModes gives the operation plain durations where it can, and modes where a step is outside or needs differ.
// Setup and teardown are the shortest of the alternatives; what another takes more counts as its duration.
func (b *builder) buildModes(built *v1alpha1.Operation, op *draftOperation, l load) error {
	setup := slices.MinFunc(op.options, func(x, y draftOption) int { return cmp.Compare(x.setup, y.setup) }).setup
	teardown := b.sharedTeardown(op)
	built.Setup, built.Teardown = b.Round(setup), b.Round(teardown)
	modes := make([]v1alpha1.Mode, 0, len(op.options))
	for _, option := range op.options {
		time, err := b.timeOf(option, op, l)
		if err != nil {
			return err
		}
		time += option.teardown - teardown
		if time+option.setup == 0 && len(op.options) > 1 {
			b.Notef(
				"a time of 0 makes its machine an alternative that takes no time; to rule a machine out, " +
					"delete its row",
			)
		}
		needs, err := b.needsOf(option)
		if handsOver, _ := mapping.ParseFlag(op.handover.Text()); handsOver {
			needs = withHandovers(needs)
		}
		members := b.machines.members(option.name)
		if err := cmp.Or(err, b.CountValues(len(members)-1)); err != nil {
			return err
		}
		for _, machine := range members {
			modes = append(
				modes,
				v1alpha1.Mode{
					Machine:  machine,
					Duration: b.Round((time + option.setup - setup) / b.machines.speed(machine, option.name)),
					Needs:    needs,
				},
			)
		}
	}
	built.Durations = make(map[string]float64, len(modes))
	for _, mode := range modes {
		built.Durations[mode.Machine] = mode.Duration
	}
	_, outside := built.Durations[""]
	if outside || len(built.Durations) < len(modes) ||
		slices.ContainsFunc(modes,
			func(mode v1alpha1.Mode) bool { return !slices.EqualFunc(mode.Needs, modes[0].Needs, sameNeed) }) {
		built.Durations, built.Modes = nil, modes
	} else {
		built.Needs = modes[0].Needs
	}
	return nil
}
