package dispatch

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search/decode"
	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/search/timetable"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

const (
	// lookBudget bounds how often waiting operations are looked at, in a whole schedule. One that has used its share,
	// or leastLooks if that is more, is placed at its next look.
	lookBudget = 300_000
	leastLooks = 6
)

// nonDelay dispatches under every rule of a shop: whenever operations could start, they do so in the rule's order for
// as long as the placer finds them room. In a large shop only the first few of each queue compete.
type nonDelay struct {
	*Dispatcher
	builder *timetable.Builder
	// waits has one entry for each machine, resource and material, and then for each machine's forbidden changeovers.
	waits      []wait
	progress   []progress
	contenders decode.Heap[float64]
	now        shop.Time
	// mostLooks is an operation's share of the budget, and mostCalled how many of one wait compete.
	mostLooks, mostCalled int32
	// unbooked is the model's order, from the first operation that may not be booked yet.
	unbooked []int32
}

// wait holds the operations that wait for one thing.
type wait struct {
	queue
	// machine is None in a wait for anything else, and last is what it was given last.
	machine, last int32
	// called counts those that have left the queue and are not placed. The deferred among them could not start.
	called   int32
	deferred []int32
}

// progress is how far an operation has come.
type progress struct {
	// ready is when its links allow it to start, and deferredUntil when its next look is due.
	ready, deferredUntil      shop.Time
	predecessors, looks, wait int32
	// tiedToAssembly says that links tie it to an operation with several predecessors.
	tiedToAssembly bool
}

func newNonDelay(d *Dispatcher) *nonDelay {
	p := d.p
	looks := int32(max(leastLooks, lookBudget/len(p.Ops)))
	return &nonDelay{
		Dispatcher: d, builder: timetable.NewBuilder(primitive.Lower(p)), progress: make([]progress, len(p.Ops)),
		waits:     make([]wait, 2*len(p.Machines)+len(p.Resources)+len(p.Materials)),
		mostLooks: looks, mostCalled: looks / 2,
	}
}

func (d *nonDelay) waitForResource(resource int32) int32 {
	return int32(len(d.p.Machines)) + resource
}

func (d *nonDelay) waitForMaterial(material int32) int32 {
	return d.waitForResource(int32(len(d.p.Resources))) + material
}

func (d *nonDelay) waitForFamily(machine int32) int32 {
	return d.waitForMaterial(int32(len(d.p.Materials))) + machine
}

// usualWait returns the wait for the machine of an operation's shortest option, or else for its first need, or None.
func (d *nonDelay) usualWait(op int32) int32 {
	if machine := d.option(op).Machine; machine != shop.None {
		return machine
	}
	if needs := d.builder.Steps[op].NeedsOf(d.choices[op]); len(needs) > 0 {
		return d.waitForResource(needs[0].Candidates[0])
	}
	if takes := d.builder.Steps[op].Takes; len(takes) > 0 {
		return d.waitForMaterial(takes[0].Material)
	}
	return shop.None
}

func (d *nonDelay) build() *shop.Schedule {
	d.begin()
	for {
		switch {
		case len(d.contenders) > 0:
			d.look(d.contenders.Pop().ID)
		case len(d.events) > 0:
			d.advance()
		case !d.endDeadlock():
			return d.builder.Schedule()
		}
	}
}

func (d *nonDelay) begin() {
	b := d.builder
	b.Truncate(0)
	d.chooseRoutes()
	b.Reset()
	d.now, d.unbooked = -shop.Never, b.Order
	for i := range d.waits {
		w := &d.waits[i]
		w.machine, w.last = shop.None, shop.None
		if i < len(b.Machines) {
			w.machine = int32(i)
		}
		d.clearQueue(&w.queue, w.machine)
	}
	for _, op := range slices.Backward(b.Order) {
		step, shortest := &b.Steps[op], d.p.Ops[op].Shortest()
		isShortest := func(option shop.Option) bool { return option.Duration == shortest }
		d.choices[op] = int32(slices.IndexFunc(step.Options, isShortest))
		d.progress[op] = progress{ready: step.Earliest, tiedToAssembly: d.isTiedToAssembly(step)}
		for i := range step.In {
			if b.InForce(&step.In[i], b.Routes) {
				d.progress[op].predecessors++
			}
		}
		if d.progress[op].predecessors == 0 {
			d.expect(op)
		}
	}
	if d.limitsFirst {
		d.placeLimited()
	}
}

// isTiedToAssembly reads the progress of a step's successors. A step that others may wait for is never held back.
func (d *nonDelay) isTiedToAssembly(step *primitive.Step) bool {
	return !step.Pinned && len(step.Gives) == 0 && slices.ContainsFunc(step.Out, func(link primitive.Link) bool {
		next := &d.progress[link.To]
		joins := next.predecessors > 1 || next.tiedToAssembly
		return joins && link.Ties() && d.builder.InForce(&link, d.builder.Routes)
	})
}

func (d *nonDelay) expect(op int32) {
	d.events.Push(decode.Entry[int64]{Key: max(d.now, d.progress[op].ready), Tie: d.rank(op), ID: op})
}

// advance goes to the next instant at which operations become ready or are due for a look, and calls the contenders.
// An event's ID is an operation, or the complement of a wait.
func (d *nonDelay) advance() {
	d.now = d.events[0].Key
	var changed []int32
	for len(d.events) > 0 && d.events[0].Key == d.now {
		id := d.events.Pop().ID
		switch {
		case id < 0 && slices.Contains(changed[max(0, len(changed)-1):], ^id):
		case id < 0:
			d.recall(^id, d.now)
			changed = append(changed, ^id)
		case !d.competes(id):
			d.place(id)
		default:
			d.join(id, d.usualWait(id))
			changed = append(changed, d.usualWait(id))
		}
	}
	for _, index := range changed {
		d.callContenders(index)
	}
}

// competes reports whether the rule has a say in when an operation starts.
func (d *nonDelay) competes(op int32) bool {
	b := d.builder
	return !b.IsBooked(op) && !b.Steps[op].Pinned && b.OnRoute(op, b.Routes) && d.usualWait(op) != shop.None
}

func (d *nonDelay) join(op, index int32) {
	d.progress[op].wait = index
	d.enqueue(&d.waits[index].queue, op, d.progress[op].ready)
}

// recall puts back into their queue the operations of a wait that are deferred until an instant at most.
func (d *nonDelay) recall(index int32, until shop.Time) {
	w := &d.waits[index]
	still := w.deferred[:0]
	for _, op := range w.deferred {
		if d.progress[op].deferredUntil > until {
			still = append(still, op)
			continue
		}
		w.called--
		d.join(op, index)
	}
	w.deferred = still
}

func (d *nonDelay) callContenders(index int32) {
	w := &d.waits[index]
	for ; w.length > 0 && w.called < d.mostCalled; w.called++ {
		op := d.dequeue(&w.queue, w.machine, w.last, d.now)
		d.contenders.Push(entry{Key: d.costNow(op), Tie: d.rank(op), ID: op})
	}
}

func (d *nonDelay) costNow(op int32) float64 {
	cost, urgentFrom := d.cost(op, d.progress[op].ready)
	cost += d.discount(max(0, urgentFrom-d.now))
	if d.setupCost > 0 && d.builder.Traits.Has(primitive.Sequences) && !d.builder.IsBooked(op) {
		cost += float64(d.setupCost * float64(d.builder.Find(op, &timetable.Any).Changeover))
	}
	return cost
}

// look places a contender, or defers it.
func (d *nonDelay) look(op int32) {
	from := d.progress[op].wait
	d.waits[from].called--
	if index, until := d.obstacle(op); until > d.now {
		d.postpone(op, index, until)
	} else {
		d.place(op)
	}
	d.callContenders(from)
}

// obstacle returns what an operation has to wait for, and until when. That is Never where only a booking can help.
func (d *nonDelay) obstacle(op int32) (index int32, until shop.Time) {
	if d.builder.IsBooked(op) {
		return shop.None, d.now
	}
	found := d.builder.Find(op, &timetable.Any)
	switch {
	case found.Lacks != shop.None:
		return d.waitForMaterial(found.Lacks), shop.Never
	case found.Forbidden:
		return d.waitForFamily(found.Machine), shop.Never
	case found.End >= shop.Never || d.progress[op].looks >= d.mostLooks:
		return shop.None, d.now
	}
	d.progress[op].looks++
	if found.Cause == timetable.ByStock {
		return d.waitForMaterial(found.Scarce), found.Start
	}
	return d.usualWait(op), found.Start - found.OwnChangeover
}

func (d *nonDelay) postpone(op, index int32, until shop.Time) {
	w := &d.waits[index]
	if w.called >= d.mostCalled {
		d.join(op, index)
		return
	}
	w.called, w.deferred = w.called+1, append(w.deferred, op)
	d.progress[op].wait, d.progress[op].deferredUntil = index, until
	if until < shop.Never {
		// The tie keeps one wait's events together.
		d.events.Push(decode.Entry[int64]{Key: until, Tie: ^index, ID: ^index})
	}
}

// place books an operation, and at once what a link ties to it. One that is tied to an assembly is left for the placer
// to bring forward with that, which keeps its retreats short.
func (d *nonDelay) place(op int32) {
	b, step := d.builder, &d.builder.Steps[op]
	start, end := d.now, d.now+b.LeastWork(op)
	if !d.progress[op].tiedToAssembly || b.IsBooked(op) {
		d.book(op)
		start, end = b.Bookings[op].Start, b.Bookings[op].End
	}
	for i := range step.Out {
		link := &step.Out[i]
		if !b.InForce(link, b.Routes) {
			continue
		}
		next, ready := &d.progress[link.To], end
		if link.Part > 0 {
			ready = start
		}
		next.predecessors, next.ready = next.predecessors-1, max(next.ready, ready+link.Least)
		if next.predecessors == 0 {
			d.release(link.To)
		}
	}
}

func (d *nonDelay) book(op int32) {
	b := d.builder
	b.Append(op, d.helpersFor(op))
	if machine := b.Bookings[op].Machine; machine != shop.None {
		d.waits[machine].last = op
		d.lookAgain(d.waitForFamily(machine))
	}
	for _, flow := range b.Steps[op].Gives {
		d.lookAgain(d.waitForMaterial(flow.Material))
	}
}

// release lets an operation go whose predecessors are all placed.
func (d *nonDelay) release(op int32) {
	b := d.builder
	ties := func(link primitive.Link) bool { return link.Ties() && b.InForce(&link, b.Routes) }
	if slices.ContainsFunc(b.Steps[op].In, ties) {
		d.place(op)
	} else {
		d.expect(op)
	}
}

func (d *nonDelay) lookAgain(index int32) {
	if len(d.waits[index].deferred) > 0 {
		d.recall(index, shop.Never)
		d.callContenders(index)
	}
}
