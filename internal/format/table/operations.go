package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/mapping"
)

// buildOperations names a job's operations in the order of their steps, and keeps those that are still to do.
func (b *builder) buildOperations(job *v1alpha1.Job, draft *draftJob) (err error) {
	hasSteps := b.file.Operations != nil && b.file.Operations.Step != nil && b.file.Operations.Job != nil
	onFirstRow := draft.operations[0].release
	if moved, ok := sortSteps(draft.operations, !hasSteps); !ok {
		return draft.table.Errorf(draft.row, "the steps of job %s have no order: its rows do not follow their numbers, and some have none", input.Quote(job.Name))
	} else if moved {
		b.Notef("operations were put in the order of their numbers, which is not that of their rows")
	}
	if err := b.keep(&draft.release, cmp.Or(draft.operations[0].release, onFirstRow), draft.describe); err != nil {
		return err
	}
	if job.Release, err = b.release(draft.release); err != nil {
		return err
	}
	taken, steps := make(map[string]bool, len(draft.operations)), make(map[string]int, len(draft.operations))
	for _, op := range draft.operations {
		steps[op.key]++
	}
	for o, op := range draft.operations {
		built := v1alpha1.Operation{Name: cmp.Or(op.title, op.key)}
		if built.Name == "" {
			built.Name = input.OperationName(o)
		}
		for taken[built.Name] {
			built.Name = fmt.Sprintf("%s (%d)", built.Name, o+1)
		}
		if taken[built.Name] = true; hasSteps && op.key != built.Name && steps[op.key] == 1 {
			built.Step = op.key
		}
		reason, err := b.buildOperation(&built, op, draft)
		if err != nil {
			return err
		}
		if reason != "" {
			b.leaveOut(draft.operations[o:o+1], reason)
			continue
		}
		if err := b.buildRelease(&built, op, job); err != nil {
			return err
		}
		for _, index := range op.rows {
			b.rows[index].planned = b.rows[index].planned || b.rows[index].leftOut == "" || draft.route != nil && op.leftOut == ""
		}
		job.Operations = append(job.Operations, built)
	}
	return nil
}

// buildRelease gives a later step a release of its own, where its row has another than the job.
func (b *builder) buildRelease(built *v1alpha1.Operation, op *draftOperation, job *v1alpha1.Job) error {
	release, err := b.release(cmp.Or(op.ownRelease, op.release))
	if release == nil || job.Release != nil && *release == *job.Release {
		return err
	}
	if built.Release = release; op.ownRelease.Column == nil {
		b.Notef("a release on a later step holds that step alone, and not the whole order, as for step %s of job %s", input.Quote(built.Name), input.Quote(job.Name))
	}
	return nil
}

// buildOperation fills an operation, or returns why it is left out.
func (b *builder) buildOperation(built *v1alpha1.Operation, op *draftOperation, job *draftJob) (leftOut string, err error) {
	if op.options == nil || op.isDone && !op.isOpen {
		return op.leftOut, nil
	}
	if op.isDone {
		b.Notef("step %s of job %s is done in one row and open in another, and was planned", input.Quote(built.Name), input.Quote(job.name))
	}
	if built.Actual, err = b.buildActual(op); err != nil {
		return "", err
	}
	load, err := b.loadOf(op, job)
	if err != nil || load.share == 0 {
		return cmp.Or(load.reason, input.StatusDone), err
	}
	built.Family = b.intern(&b.families, cmp.Or(op.family.Text(), job.family.Text()))
	built.Lag, built.Uninterrupted = op.lag, op.uninterrupted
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
	return "", b.buildModes(built, op, load)
}

// buildActual reads what really happened. An actual start of "no" says that the step has not started.
func (b *builder) buildActual(op *draftOperation) (actual *v1alpha1.Actual, err error) {
	given := op.actual
	if started, isFlag := mapping.ParseFlag(given.start.Text()); isFlag && !started && given.start.Column != nil && given.start.Text() != "0" {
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
	inRow := slices.DeleteFunc(slices.Clone(op.options), func(option draftOption) bool { return option.source.Row != row })
	if name, _ := given.machine.AsName(); name != "" {
		known, _ := b.machines.find(name)
		actual.Machine = cmp.Or(known, name)
	} else if len(inRow) == 1 && len(b.machines.members(inRow[0].name)) == 1 {
		actual.Machine = b.machines.members(inRow[0].name)[0]
	}
	return actual, nil
}

// load is how much of an operation is left to do.
type load struct {
	pieces    float64
	hasPieces bool
	share     float64 // of a time that is not per piece
	reason    string  // for a share of 0, if it is not done
}

func (b *builder) loadOf(op *draftOperation, job *draftJob) (l load, err error) {
	l.share = 1
	made := op.amounts
	if made.done.Column == nil && made.open.Column == nil && made.progress.Column == nil {
		made = job.ordered
	}
	if op.actual.start.Column != nil && op.actual.start.Text() != "no" { // the actual times say what is left
		made = amounts{}
	}
	perPiece := slices.ContainsFunc(op.options, func(option draftOption) bool { return option.perPiece.pieces > 0 })
	if !perPiece && made.done.Column == nil && made.open.Column == nil {
		b.noteUnusedQuantity(cmp.Or(job.ordered.quantity, job.quantity))
		return b.withProgress(l, made.progress)
	}
	quantity, err := b.quantityOf(op, job)
	if l.hasPieces = quantity.Column != nil; l.hasPieces && err == nil {
		l.pieces, err = b.amount(quantity)
	}
	if err != nil {
		return l, err
	}
	if l.hasPieces && l.pieces == 0 {
		return load{reason: "a quantity of 0"}, nil
	}
	if made.open.Column == nil && made.done.Column == nil {
		return b.withProgress(l, made.progress)
	}
	return b.withPiecesMade(l, made)
}

func (b *builder) withPiecesMade(l load, made amounts) (load, error) {
	left, err := b.amount(cmp.Or(made.open, made.done))
	switch {
	case err != nil:
		return l, err
	case made.open.Column != nil:
	case l.hasPieces:
		left = max(0, l.pieces-left)
	case left == 0:
		return l, nil
	default:
		return l, made.done.Errorf("some pieces are done, but the job has no quantity: name its column with --column quantity=HEADER, or give %s", made.done.Flag(mapping.Ignore))
	}
	if l.hasPieces || left == 0 {
		l.share = min(1, left/max(l.pieces, math.SmallestNonzeroFloat64))
	}
	if 0 < l.share && l.share < 1 {
		b.Notef("where some pieces are done, only the rest is planned, with the whole setup")
	}
	l.pieces, l.hasPieces = left, true
	return l, nil
}

func (b *builder) withProgress(l load, progress place) (load, error) {
	if progress.Column == nil {
		return l, nil
	}
	done, err := b.percentage(progress)
	l.share = max(0, 1-done)
	l.pieces *= l.share
	return l, err
}

// percentage returns a fraction. A column in which no number passes 2 holds fractions already, as a workbook stores 80%.
func (b *builder) percentage(p place) (float64, error) {
	value, err := b.amount(p)
	if b.fact(p.Column, "in percent", func() bool {
		return p.Any(func(text string) bool {
			number, _ := input.ParseNumber(strings.Replace(text, ",", ".", 1))
			return number > 2 || strings.HasSuffix(text, "%")
		})
	}) {
		value /= 100
	}
	return value, err
}

func (b *builder) noteUnusedQuantity(quantity place) {
	if quantity.Column != nil && b.file.Operations != nil {
		b.fact(quantity.Column, "noted", func() bool {
			if !slices.ContainsFunc(b.file.Operations.TimeColumns(), func(c *mapping.Column) bool { return c.Pieces > 0 || c.Chosen() || c.Units != nil }) {
				b.Notef("%s was not used, as the times are not per piece; if they are, give --column time-per-piece=HEADER", input.Quote(quantity.Label()))
			}
			return true
		})
	}
}

// quantityOf chooses between the order's quantity and the routing's, which may be 1, a standard lot, or the same.
func (b *builder) quantityOf(op *draftOperation, job *draftJob) (place, error) {
	ordered, routed := job.ordered.quantity, cmp.Or(op.quantity, op.quantityAbove, job.quantity)
	switch {
	case ordered.Column == nil || routed.Column == nil:
		return cmp.Or(ordered, routed), nil
	case ordered.Table == routed.Table:
		return routed, nil
	case routed.Text() == "1", job.route != nil && routed.Mentions("lot", "batch", "los"):
		return ordered, nil
	}
	if same, err := b.sameValue(ordered, routed); same || err != nil {
		return ordered, err
	}
	return place{}, routed.Errorf("the quantity is %s here, but %s at %s: give %s if the time is for that many, or %s to use the order's",
		input.Quote(routed.Text()), input.Quote(ordered.Text()), ordered.Where(), routed.Flag(mapping.BaseQuantity), routed.Flag(mapping.Ignore))
}

// timeOf is an option's working time without its setup.
func (b *builder) timeOf(option draftOption, op *draftOperation, l load) (float64, error) {
	if option.perPiece.pieces == 0 || option.total && !l.hasPieces {
		return float64(option.fixed*l.share) + option.teardown, nil
	}
	if !l.hasPieces {
		return 0, option.source.Errorf("the time is per piece, but the job has no quantity: give one, name its column with " +
			"--column quantity=HEADER, or take the time as it is with --column duration=HEADER")
	}
	base := option.perPiece.pieces
	if op.base.Column != nil && !option.source.IsRate {
		own, err := b.amount(op.base)
		if err != nil {
			return 0, err
		}
		base = cmp.Or(own, base)
	}
	run := option.perPiece.time * l.pieces / base
	if run > input.MaxTime {
		return 0, option.source.Errorf("the time for %s pieces %w", input.FormatNumber(l.pieces), input.ErrOverflow)
	}
	if !option.total {
		return option.fixed + run + option.teardown, nil
	}
	const rounding = 0.01 // a total is often shown with few decimals
	whole := run / l.share
	if math.Abs(option.fixed-option.setup-whole) <= rounding*option.fixed && option.setup > 0 {
		return run + option.teardown, nil // the total holds the setup
	}
	if math.Abs(option.fixed-whole) > rounding*option.fixed && run > 0 {
		b.Notef("where a row has both a duration and a time per piece, the duration was used, as at %s", option.source.Table.Where(op.row))
	}
	return float64(option.fixed*l.share) + option.teardown, nil
}

// buildModes gives the operation plain durations where it can, and modes where a step is outside or needs differ.
// The setup is the shortest of the alternatives; what another takes more counts as its duration.
func (b *builder) buildModes(built *v1alpha1.Operation, op *draftOperation, l load) error {
	setup := slices.MinFunc(op.options, func(x, y draftOption) int { return cmp.Compare(x.setup, y.setup) }).setup
	built.Setup = b.Round(setup)
	modes := make([]v1alpha1.Mode, 0, len(op.options))
	for _, option := range op.options {
		time, err := b.timeOf(option, op, l)
		if err != nil {
			return err
		}
		if time+option.setup == 0 && len(op.options) > 1 {
			b.Notef("a time of 0 makes its machine an alternative that takes no time; to rule a machine out, delete its row")
		}
		needs, err := b.needsOf(option)
		members := b.machines.members(option.name)
		if err := cmp.Or(err, b.CountValues(len(members)-1)); err != nil {
			return err
		}
		for _, machine := range members {
			modes = append(modes, v1alpha1.Mode{Machine: machine, Duration: b.Round((time + option.setup - setup) / b.machines.speed(machine, option.name)), Needs: needs})
		}
	}
	built.Durations = make(map[string]float64, len(modes))
	for _, mode := range modes {
		built.Durations[mode.Machine] = mode.Duration
	}
	_, outside := built.Durations[""]
	if outside || len(built.Durations) < len(modes) || slices.ContainsFunc(modes, func(mode v1alpha1.Mode) bool { return !slices.EqualFunc(mode.Needs, modes[0].Needs, sameNeed) }) {
		built.Durations, built.Modes = nil, modes
	} else {
		built.Needs = modes[0].Needs
	}
	return nil
}
