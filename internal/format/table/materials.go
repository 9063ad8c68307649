package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/dates"
	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
	"github.com/jobshop-operator/jobshop/internal/format/table/mapping"
)

// materialReader joins the bill of materials, the stock and the receipts to the jobs.
type materialReader struct {
	*builder
	byKey map[string]*material
	order []*material
}

// material is a component in the bill of materials.
type material struct {
	v1alpha1.Material
	listed   bool  // on a sheet of stock or receipts
	onHand   place // the last cell of stock
	leadTime place
	takers   []materialUse
	makers   []materialUse
}

// materialUse is an amount for a job, with the operations that take or give it: one for each of the job's routes.
type materialUse struct {
	operations []*v1alpha1.Operation
	amount     float64
}

// readMaterials follows buildJobs. A material counts if a sheet lists it or an order makes it; any other is taken to be
// there.
func (b *builder) readMaterials() error {
	r := materialReader{builder: b, byKey: map[string]*material{}}
	for _, bill := range b.file.Bills {
		if err := r.readBill(bill); err != nil {
			return err
		}
	}
	for _, t := range slices.Concat(b.file.Others[mapping.StockSheet], b.file.Others[mapping.ReceiptsSheet]) {
		for i := range t.Body {
			if err := r.readSupply(t, &t.Body[i]); err != nil {
				return err
			}
		}
	}
	if err := r.findMakers(); err != nil {
		return err
	}
	var unlisted []string
	for _, m := range r.order {
		if !m.listed && m.makers == nil {
			unlisted = append(unlisted, m.Name)
		} else if err := r.build(m); err != nil {
			return err
		}
	}
	if unlisted != nil {
		b.Notef("no sheet has the stock of these components, so they are taken to be there: %s", input.List(unlisted))
	}
	return nil
}

func (r *materialReader) readBill(bill *mapping.Bill) error {
	jobs := map[string][]*v1alpha1.Job{}
	for j := range r.Shop().Jobs {
		job := &r.Shop().Jobs[j]
		key := mapping.JoinKey(r.jobCell(r.jobs.drafts[job.Name], bill.InJobs).Text())
		jobs[key] = append(jobs[key], job)
	}
	parent := ""
	for i := range bill.Body {
		row := &bill.Body[i]
		parent = cmp.Or(row.Text(bill.Parent.Index), parent)
		name, err := bill.At(mapping.Component, row).AsName()
		if err != nil {
			return err
		}
		status, err := r.closureOf(bill.Table, row)
		if err != nil {
			return err
		}
		if status.reason != "" {
			bill.LeaveOut(row, status.reason)
		}
		if name == "" || parent == "" || status.reason != "" {
			continue
		}
		for _, job := range jobs[mapping.JoinKey(parent)] {
			use, err := r.useOf(bill, row, job)
			if err := cmp.Or(err, r.CountValues(2)); err != nil {
				return err
			}
			if use.operations != nil && use.amount > 0 {
				m := r.material(name)
				m.takers = append(m.takers, use)
			}
		}
	}
	return nil
}

func (r *materialReader) material(name string) *material {
	key := mapping.JoinKey(name)
	if r.byKey[key] == nil {
		r.byKey[key] = &material{Material: v1alpha1.Material{Name: name}}
		r.order = append(r.order, r.byKey[key])
	}
	return r.byKey[key]
}

// useOf returns what a row of the bill means for a job. A step that is done has taken its share.
func (r *materialReader) useOf(bill *mapping.Bill, row *cells.Row, job *v1alpha1.Job) (use materialUse, err error) {
	draft, quantity, step := r.jobs.drafts[job.Name], bill.At(mapping.Quantity, row), bill.At(mapping.Step, row)
	taking := firstOfEachRoute(draft.operations, draft.openRoutes)
	if key := mapping.StepKey(step.Text()); !step.Blank() {
		taking = slices.DeleteFunc(slices.Clone(draft.operations), func(op *draftOperation) bool {
			return mapping.StepKey(op.key) != key && mapping.StepKey(op.title) != key
		})
	}
	if len(taking) == 0 && !step.Blank() {
		return use, step.Errorf("job %s has no step %s: mend it, or give %s", input.Quote(job.Name),
			input.Quote(step.Text()), step.Flag(mapping.Ignore))
	}
	if use.operations = r.built(job, taking); use.operations == nil {
		return use, nil
	}
	if use.amount, err = r.amount(quantity); err != nil {
		return use, err
	}
	if quantity.Cell().Kind == cells.Number {
		use.amount = quantity.Cell().Number()
	}
	base := max(quantity.Pieces, 1)
	if p := bill.At(mapping.BaseQuantity, row); !p.Blank() {
		if base, err = r.amount(p); err != nil {
			return use, err
		}
	}
	ordered, left, err := r.piecesOf(taking[0], draft)
	if bill.Parent.Role == mapping.Job && quantity.Pieces == 0 && !quantity.Mentions("per", "usage") {
		base = ordered // the quantity is the whole order's
	} else if job.Quantity == nil {
		r.Notef("job %s has no quantity, so its materials are those of one piece", input.Quote(job.Name))
	}
	use.amount *= left / cmp.Or(base, 1)
	return use, err
}

// firstOfEachRoute returns operations of which each route has one: their first, or else the first that all have.
func firstOfEachRoute(operations []*draftOperation, routes []string) (firsts []*draftOperation) {
	operations = slices.DeleteFunc(slices.Clone(operations), func(op *draftOperation) bool {
		return op.options == nil && !op.isDone
	})
	isOn := func(route string) func(*draftOperation) bool {
		return func(op *draftOperation) bool {
			return op.strand == "" || slices.Contains(mapping.SplitNames(op.strand), route)
		}
	}
	for _, route := range routes {
		if at := slices.IndexFunc(operations, isOn(route)); at >= 0 && !slices.ContainsFunc(firsts, isOn(route)) {
			firsts = append(firsts, operations[at])
		}
	}
	shared := slices.IndexFunc(operations, isOn(""))
	switch {
	case len(routes) == 0:
		return operations[:min(1, len(operations))]
	case shared >= 0 && slices.Contains(firsts, operations[shared]):
		return operations[shared : shared+1]
	}
	return firsts
}

// built returns those of some drafts' operations that are planned.
func (r *materialReader) built(job *v1alpha1.Job, drafts []*draftOperation) (operations []*v1alpha1.Operation) {
	for o, op := range r.jobs.drafts[job.Name].planned {
		if slices.Contains(drafts, op) {
			operations = append(operations, &job.Operations[o])
		}
	}
	return operations
}

// piecesOf returns how many pieces a step is to make, and how many of them it has yet to. Without a quantity a job is
// one.
func (r *materialReader) piecesOf(op *draftOperation, job *draftJob) (ordered, left float64, err error) {
	quantity, quantityErr := r.quantityOf(op, job)
	load, loadErr := r.loadOf(op, job)
	switch err := cmp.Or(quantityErr, loadErr); {
	case err != nil:
		return 0, 0, err
	case quantity.Column != nil:
		ordered, err = r.amount(quantity)
		return ordered, ordered * load.share, err
	case load.hasPieces:
		return load.pieces, load.pieces, nil
	}
	return 1, load.share, nil
}

// readSupply reads a row of stock or of receipts. Several rows for one item, such as one for each bin, add up.
func (r *materialReader) readSupply(t *mapping.Table, row *cells.Row) error {
	m := r.byKey[mapping.JoinKey(t.At(mapping.Component, row).Text())]
	if m == nil {
		return nil
	}
	// A list of lead times alone does not say that there is none in stock.
	m.listed = m.listed || t.Column(mapping.Date) != nil || slices.ContainsFunc(r.file.Others[mapping.StockSheet],
		func(stock *mapping.Table) bool { return stock.Column(mapping.OnHand) != nil })
	err := r.addStock(m, t, row)
	describe := func() string { return input.Quote(m.Name) }
	if err := cmp.Or(err, r.keep(&m.leadTime, t.At(mapping.LeadTime, row), describe)); err != nil ||
		t.Column(mapping.Date) == nil {
		return err
	}
	if p := t.At(mapping.Quantity, row); p.Column != nil && p.Blank() && !t.At(mapping.Date, row).Blank() {
		return p.Errorf("the delivery has no quantity")
	}
	ordered, orderedErr := r.amountOrNone(cmp.Or(filled(t.At(mapping.OpenQuantity, row)), t.At(mapping.Quantity, row)))
	received, receivedErr := r.amountOrNone(t.At(mapping.DoneQuantity, row))
	if err := cmp.Or(orderedErr, receivedErr); err != nil || ordered <= received {
		return err
	}
	reason, err := r.whyNotComing(t, row)
	if reason != "" || err != nil {
		t.LeaveOut(row, reason)
		return err
	}
	return r.addReceipt(m, t.At(mapping.Date, row), ordered-received)
}

// addStock counts a stock once that an export repeats beside each of the item's deliveries.
func (r *materialReader) addStock(m *material, t *mapping.Table, row *cells.Row) error {
	cell, above := t.At(mapping.OnHand, row), m.onHand
	if cell.Blank() {
		return nil
	}
	status := t.At(mapping.Status, row).Text()
	if mapping.IsHeldBack(status) && mapping.StatusGiven(r.Reading, status) != input.StatusOpen {
		t.LeaveOut(row, "the stock is held back")
		return nil
	}
	m.onHand = cell
	isDelivery := !t.At(mapping.Date, row).Blank() && t.Reads(mapping.Quantity, mapping.OpenQuantity)
	if isDelivery && above.Column == cell.Column && above.Text() == cell.Text() {
		r.Notef("%sa stock that is repeated beside each delivery was counted once", t.Prefix())
		return nil
	}
	amount, err := r.amountOrNone(cell)
	m.Stock += amount
	return err
}

// The statuses of a purchase that those of work lack, or mean otherwise: what a supplier has shipped is yet to come.
var (
	receivedMarks = strings.Fields("received arrived geliefert eingegangen reçu livré recibido ricevuto")
	comingMarks   = strings.Fields("ordered onorder intransit shipped sent bestellt")
)

func (r *materialReader) whyNotComing(t *mapping.Table, row *cells.Row) (string, error) {
	switch text := t.At(mapping.Status, row).Text(); {
	case mapping.StatusGiven(r.Reading, text) != "":
	case isMark(receivedMarks, text):
		return input.StatusDone, nil
	case isMark(comingMarks, text):
		return "", nil
	}
	status, err := r.closureOf(t, row)
	return status.reason, err
}

func (r *materialReader) addReceipt(m *material, date place, amount float64) error {
	if date.Blank() {
		return date.Errorf("the delivery has no date")
	}
	at, err := r.instant(date)
	if err != nil {
		return err
	}
	m.Receipts = append(m.Receipts, v1alpha1.Receipt{At: *at, Amount: r.Round(amount)})
	return nil
}

// amountOrNone takes a stock below 0, which booking late leaves behind, for none.
func (r *materialReader) amountOrNone(p place) (float64, error) {
	if p.Blank() || p.Text()[0] == '-' && mapping.LooksLikeNumber(p.Text()) {
		return 0, nil
	}
	return r.amount(p)
}

// findMakers looks for the orders whose part is a component of others.
func (r *materialReader) findMakers() error {
	at := slices.IndexFunc(r.file.Bills, func(bill *mapping.Bill) bool { return bill.Parts != nil })
	for j := 0; at >= 0 && j < len(r.Shop().Jobs); j++ {
		job := &r.Shop().Jobs[j]
		draft := r.jobs.drafts[job.Name]
		m := r.byKey[mapping.JoinKey(r.jobCell(draft, r.file.Bills[at].Parts).Text())]
		if m == nil {
			continue
		}
		backwards := slices.Clone(draft.operations)
		slices.Reverse(backwards)
		last := firstOfEachRoute(backwards, draft.openRoutes)
		if r.built(job, last) == nil {
			continue
		}
		_, left, err := r.piecesOf(last[0], draft)
		if err != nil {
			return err
		}
		m.makers = append(m.makers, materialUse{r.built(job, last), left})
	}
	return nil
}

func (r *materialReader) build(m *material) error {
	if m.leadTime.Column != nil {
		if m.leadTime.Unit == 0 && m.leadTime.Units == nil && r.times.unitGiven &&
			mapping.LooksLikeNumber(m.leadTime.Text()) {
			m.leadTime.Unit = dates.Day
			r.Notef("%s%s was read in days; %s changes that", m.leadTime.Table.Prefix(),
				input.Quote(m.leadTime.Label()), m.leadTime.Flag(mapping.LeadTime+":UNIT"))
		}
		if weeks, ok := strings.CutSuffix(strings.ToUpper(m.leadTime.Text()), "W"); ok {
			m.leadTime = withText(m.leadTime, weeks+"weeks")
		}
		leadTime, err := r.duration(m.leadTime)
		if err != nil {
			return err
		}
		m.LeadTime = new(r.Round(leadTime))
	}
	lacking := 0.0
	for _, use := range m.takers {
		lacking += r.Round(use.amount)
		for _, op := range use.operations {
			op.Consumes = r.withAmount(op.Consumes, m.Name, use.amount)
		}
	}
	for _, use := range m.makers {
		lacking -= r.Round(use.amount)
		for _, op := range use.operations {
			op.Produces = r.withAmount(op.Produces, m.Name, use.amount)
		}
	}
	if !m.listed && r.Round(lacking) > 0 {
		m.Stock = lacking
		r.Notef("the orders make %s fewer of %s than others take, and no sheet has its stock, so those are taken to "+
			"be there",
			input.FormatNumber(r.Round(lacking)), input.Quote(m.Name))
	}
	m.Stock = r.Round(m.Stock)
	r.Shop().Materials = append(r.Shop().Materials, m.Material)
	return nil
}

type amountList = []v1alpha1.MaterialAmount

func (r *materialReader) withAmount(list amountList, name string, amount float64) amountList {
	if last := len(list) - 1; last >= 0 && list[last].Material == name {
		list[last].Amount = r.Round(list[last].Amount + r.Round(amount))
		return list
	}
	return append(list, v1alpha1.MaterialAmount{Material: name, Amount: r.Round(amount)})
}
