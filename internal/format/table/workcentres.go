package table

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/mapping"
)

// This file hands a work centre's alternatives, setup and teardown on to its operations.

// readAlternatives comes before the rest of the sheets of machines, as it makes machines known that no operation names.
func (b *builder) readAlternatives() error {
	set := &b.machines
	used := len(set.order)
	for _, t := range b.file.Others[mapping.MachinesSheet] {
		for _, c := range t.Each(mapping.Alternative) {
			for i := range t.Body {
				cell := place{Column: c, Row: &t.Body[i]}
				name, known := set.lookUp(t.At(mapping.Machine, cell.Row).Text())
				if !known || cell.Blank() || isMark(outsideMarks, cell.Text()) ||
					slices.Contains(set.order[used:], name) {
					continue
				}
				if err := b.addAlternatives(name, cell); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func (b *builder) addAlternatives(machine string, cell place) error {
	set, spec := &b.machines, b.machines.spec(machine)
	text, err := cell.AsName()
	names := splitList(text, ",;|")
	if _, declared := set.declared.find(text); declared {
		names = []string{text}
	}
	for _, name := range names {
		if known, ok := set.lookUp(name); ok {
			name = known
		}
		spec.alternatives = append(spec.alternatives, b.intern(&set.nameSet, name))
	}
	return cmp.Or(err, b.CountValues(len(names)))
}

// applyWorkCentres changes each operation once, though the copies of a route share it.
func (b *builder) applyWorkCentres() error {
	if !slices.ContainsFunc(b.file.Others[mapping.MachinesSheet], func(t *mapping.Table) bool {
		return t.Reads(mapping.Alternative, mapping.Setup, mapping.Teardown)
	}) {
		return nil
	}
	done := map[*draftOperation]bool{}
	for _, name := range b.jobs.order {
		for _, op := range b.jobs.drafts[name].operations {
			if done[op] {
				continue
			}
			done[op] = true
			if err := cmp.Or(b.offerAlternatives(op), b.inheritSetups(op)); err != nil {
				return err
			}
		}
	}
	return nil
}

// offerAlternatives leaves work that has started where its row has it.
func (b *builder) offerAlternatives(op *draftOperation) error {
	if op.actual.hasStart() {
		return nil
	}
	for _, option := range op.options {
		for _, name := range b.machines.spec(option.name).alternatives {
			if err := b.CountValues(1 + len(op.options)/100); err != nil {
				return err
			}
			if !slices.ContainsFunc(op.options, func(other draftOption) bool { return other.name == name }) {
				option.name = name
				op.options = append(op.options, option)
			}
		}
	}
	return nil
}

func (b *builder) inheritSetups(op *draftOperation) error {
	for i := range op.options {
		option, spec := &op.options[i], b.machines.spec(op.options[i].name)
		for _, time := range []struct {
			own    *float64
			centre place
		}{{&option.setup, spec.setup}, {&option.teardown, spec.teardown}} {
			value, err := b.duration(time.centre)
			if err != nil {
				return err
			}
			if *time.own > 0 && value > 0 {
				b.Notef("%s%s holds only for the operations that have none of their own", time.centre.Table.Prefix(),
					input.Quote(time.centre.Label()))
			}
			*time.own = cmp.Or(*time.own, value)
		}
	}
	return nil
}
