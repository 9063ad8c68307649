package table

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/mapping"
)

// This file works out an operation's time from its pieces.

// load is how much of an operation is left to do.
type load struct {
	pieces    float64
	hasPieces bool
	share     float64 // of a time that is not per piece
	reason    string  // for a share of 0, if it is not done
	ordered   float64 // the pieces, with those that are done
	ofOrder   bool    // the share is that of the whole order, and not of this step
}

// whole is the load with what is done already.
func (l load) whole() load {
	if l.ofOrder {
		return l
	}
	return load{pieces: cmp.Or(l.ordered, l.pieces), hasPieces: l.hasPieces, share: 1}
}

// jobQuantity is the order's number of pieces, or else that of its first step. A quantity that no time depends on may
// be anything, so one that cannot be read is none.
func (b *builder) jobQuantity(job *draftJob) *float64 {
	p := cmp.Or(job.ordered.quantity, job.operations[0].quantity, job.quantity)
	if p.Column == nil {
		return nil
	}
	asked := len(b.Doc.Questions)
	pieces, err := b.amount(p)
	if err != nil || pieces == 0 || len(b.Doc.Questions) > asked {
		b.Doc.Questions = b.Doc.Questions[:asked]
		return nil
	}
	return new(b.Round(pieces))
}

func (b *builder) loadOf(op *draftOperation, job *draftJob) (l load, err error) {
	l.share = 1
	made := op.amounts
	if made.done.Column == nil && made.open.Column == nil && made.progress.Column == nil {
		made, l.ofOrder = job.ordered, true
	}
	lacksQuantity := cmp.Or(job.ordered.quantity, job.quantity).Column == nil
	if op.actual.hasStart() && (l.ofOrder || lacksQuantity) { // the times say what is left
		made = amounts{}
	}
	perPiece := slices.ContainsFunc(op.options, func(option draftOption) bool { return option.perPiece.pieces > 0 })
	if !perPiece && made.done.Column == nil && made.open.Column == nil {
		b.doubtLot(op, job)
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
		return load{reason: "a quantity of 0", hasPieces: true}, nil
	}
	l.ordered = l.pieces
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
		return l, made.done.Errorf("some pieces are done, but the job has no quantity: name its column with %s, or "+
			"give %s", b.SpellWith(input.ColumnOption, "quantity=HEADER"), made.done.Flag(mapping.Ignore))
	}
	if l.hasPieces || left == 0 {
		l.share = min(1, left/max(l.pieces, math.SmallestNonzeroFloat64))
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

// percentage returns a fraction. A column of small numbers holds fractions already, as a workbook stores 80%.
func (b *builder) percentage(p place) (float64, error) {
	largestFraction := 2.0
	if p.Role == mapping.Efficiency && !p.TitledAsShare() {
		largestFraction = 10 // a machine may be several times as fast
	}
	isLarge := func(text string) bool {
		number, _ := input.ParseNumber(strings.Replace(text, ",", ".", 1))
		return number > largestFraction
	}
	value, err := b.amount(p)
	if strings.HasSuffix(p.Text(), "%") || b.fact(p.Column, "in percent", func() bool { return p.Any(isLarge) }) {
		value /= 100
	}
	return value, err
}

// doubtLot asks what a routing's time is for, where the routing has another quantity than the order that takes it.
func (b *builder) doubtLot(op *draftOperation, job *draftJob) {
	lot, ordered := op.quantity, job.ordered.quantity
	if lot.Column == nil || ordered.Column == nil || lot.Table == ordered.Table || op.options[0].source.Chosen() {
		return
	}
	if lot.Text() != ordered.Text() && !lot.Chosen() {
		b.askLot(lot, ordered)
	}
}

func (b *builder) askLot(lot, ordered place) {
	b.Ask(lot.Ask("has another quantity than the order at "+ordered.Where(),
		append(mapping.TimeForSoMany(), mapping.As(mapping.Ignore, "if the time does not depend on it"))...))
}

func (b *builder) noteUnusedQuantity(quantity place) {
	if quantity.Column != nil && b.file.Operations != nil {
		b.fact(quantity.Column, "noted", func() bool {
			if !slices.ContainsFunc(b.file.Operations.TimeColumns(),
				func(c *mapping.Column) bool { return c.Pieces > 0 || c.Chosen() || c.Units != nil }) {
				b.Notef("%s was not used for the times; if they are per piece, give %s", input.Quote(quantity.Label()),
					b.SpellWith(input.ColumnOption, "time-per-piece=HEADER"))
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
	b.askLot(routed, ordered)
	return ordered, nil
}

// timeOf is an option's working time without its setup and teardown, at the efficiency that its row gives.
func (b *builder) timeOf(option draftOption, op *draftOperation, l load) (float64, error) {
	time, err := b.standardTime(option, op, l)
	p := b.operationsTable().At(mapping.Efficiency, option.source.Row)
	if err != nil || p.Blank() {
		return time, err
	}
	efficiency, err := b.percentage(p)
	if err == nil && (efficiency == 0 || time/efficiency > input.MaxTime) {
		err = p.Errorf("at an efficiency of %s the work would never end", input.Quote(p.Text()))
	}
	return time / efficiency, err
}

// countOf returns how many pieces or batches an option makes, and how many of them its time is for.
func (b *builder) countOf(option draftOption, op *draftOperation, pieces float64) (count, base float64, err error) {
	batch := b.operationsTable().At(mapping.BatchSize, option.source.Row)
	given := cmp.Or(filled(batch), op.base)
	if given.Column == nil || option.source.IsRate {
		return pieces, option.perPiece.pieces, nil
	}
	base, err = b.amount(given)
	if given == batch && base > 0 {
		const noise = 1e-9
		return math.Ceil(pieces/base - noise), 1, err
	}
	return pieces, cmp.Or(base, option.perPiece.pieces), err
}

func (b *builder) standardTime(option draftOption, op *draftOperation, l load) (float64, error) {
	if option.perPiece.pieces == 0 || option.total && !l.hasPieces {
		return float64(option.fixed * l.share), nil
	}
	if !l.hasPieces {
		return 0, option.source.Errorf("the time is per piece, but the job has no quantity: give one, name its "+
			"column with %s, or take the time as it is with %s", b.SpellWith(input.ColumnOption, "quantity=HEADER"),
			b.SpellWith(input.ColumnOption, "duration=HEADER"))
	}
	pieces, base, err := b.countOf(option, op, l.pieces)
	if err != nil {
		return 0, err
	}
	run := option.perPiece.time * pieces / base
	if run > input.MaxTime {
		return 0, option.source.Errorf("the time for %s pieces %w", input.FormatNumber(l.pieces), input.ErrOverflow)
	}
	if !option.total {
		return option.fixed + run, nil
	}
	const rounding = 0.01 // a total is often shown with few decimals
	whole := run / l.share
	if math.Abs(option.fixed-option.setup-whole) <= rounding*option.fixed && option.setup > 0 {
		return run, nil // the total holds the setup
	}
	if math.Abs(option.fixed-whole) > rounding*option.fixed && run > 0 {
		b.Notef("where a row has both a duration and a time per piece, the duration was used, as at %s",
			option.source.Table.Where(op.row))
	}
	return float64(option.fixed * l.share), nil
}
