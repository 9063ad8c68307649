package shop

// OperationRules holds what few operations have, so that the others stay small.
type OperationRules struct {
	// Consumes is taken at the start, and Produces given at the end. Each names a material once, and no amount is 0.
	// When replanning, what has been taken or given by now is in the stock, and not here.
	Consumes, Produces []Flow
	// Transfer is the size of a transfer batch, in the scale of Job.Quantity, or 0.
	Transfer int64
	Routes   RouteSet
	// After is what the operation follows besides the step before it.
	After []StepRef
	// Teardown is the machine's working time after the operation and any hold.
	Teardown     Time
	HoldsMachine Hold
	// TakesMachine is true where the machine is taken from the start of what the operation follows.
	TakesMachine bool
	Labels       map[string]string
}

// StepRef names an operation by its index in Problem.Ops, or with the Op None a whole job.
type StepRef struct {
	Job, Op int32
}

// Hold says until when an operation keeps its machine after its end.
type Hold uint8

// The holds.
const (
	HoldNone Hold = iota
	HoldUntilNextStart
	HoldUntilNextEnd
)

var noRules OperationRules

func (o *Operation) rules() *OperationRules {
	if o.Rules == nil {
		return &noRules
	}
	return o.Rules
}

// EditRules gives the operation its own copy of its Rules, which other problems may share, and returns it.
func (o *Operation) EditRules() *OperationRules {
	o.Rules = new(*o.rules())
	return o.Rules
}

// Consumes returns what the operation takes at its start.
func (o *Operation) Consumes() []Flow { return o.rules().Consumes }

// Produces returns what the operation gives at its end.
func (o *Operation) Produces() []Flow { return o.rules().Produces }

// Transfer returns the size of a transfer batch, or 0.
func (o *Operation) Transfer() int64 { return o.rules().Transfer }

// Routes returns those of its job's routes that have the operation.
func (o *Operation) Routes() RouteSet { return o.rules().Routes }

// After returns what the operation follows besides the step before it.
func (o *Operation) After() []StepRef { return o.rules().After }

// Teardown returns the machine's working time after the operation and any hold.
func (o *Operation) Teardown() Time { return o.rules().Teardown }

// HoldsMachine returns until when the machine stays taken.
func (o *Operation) HoldsMachine() Hold { return o.rules().HoldsMachine }

// TakesMachine reports whether the machine is taken from the start of what the operation follows.
func (o *Operation) TakesMachine() bool { return o.rules().TakesMachine }

// Labels returns the user's labels.
func (o *Operation) Labels() map[string]string { return o.rules().Labels }

// TransferSize returns the size of the transfer batches over a link, or 0 where the lot moves on whole.
func (p *Problem) TransferSize(from, to int32) int64 {
	o := &p.Ops[from]
	if o.Job != p.Ops[to].Job || o.Transfer() >= p.Jobs[o.Job].Quantity {
		return 0
	}
	return o.Transfer()
}

// Held returns the time for which an operation has its machine: its own, widened by TakesMachine and HoldsMachine.
// The changeover comes before that, and the teardown after it.
func (p *Problem) Held(s *Schedule, op int32) Span {
	o, held := &p.Ops[op], Span{Start: s.Start[op], End: s.End[op]}
	if o.TakesMachine() {
		for link := range p.LinksInto(op) {
			if p.InForce(s, link) {
				held.Start = min(held.Start, s.Start[link.From])
			}
		}
	}
	if o.HoldsMachine() == HoldNone {
		return held
	}
	until := s.Start
	if o.HoldsMachine() == HoldUntilNextEnd {
		until = s.End
	}
	for link := range p.LinksFrom(op) {
		if p.InForce(s, link) {
			held.End = max(held.End, until[link.To])
		}
	}
	return held
}

// Freed returns when an operation's machine is free again, after any hold and teardown.
func (p *Problem) Freed(s *Schedule, op int32) Time {
	return p.CalendarOf(p.Option(s, op).Machine).Advance(p.Held(s, op).End, p.Ops[op].Teardown())
}
