package table

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
	"github.com/jobshop-operator/jobshop/internal/format/table/mapping"
)

const reasonNoOrder = "no order uses the route"

// readOrders joins the sheets of orders to the operations.
func (b *builder) readOrders() error {
	b.orderRows = map[orderRow]*cells.Row{}
	for _, orders := range b.file.Orders {
		read := b.describeJobs
		if orders.OfParts {
			read = b.copyRoutes
		}
		if err := read(orders); err != nil {
			return err
		}
	}
	b.takeFamilies()
	return nil
}

// orderRow names a job's row on a sheet of orders.
type orderRow struct {
	job   *draftJob
	table *mapping.Table
}

func (b *builder) readOrderRow(job *draftJob, key place) error {
	if b.file.Families != nil || b.file.Bills != nil {
		b.orderRows[orderRow{job, key.Table}] = key.Row
	}
	err := b.keep(&job.chosenRoute, key.Table.At(mapping.Route, key.Row), job.describe)
	return cmp.Or(err, b.readOrderCells(job, key.Table, key.Row))
}

// jobCell returns the first cell that a column of the operations or of some orders has for a job.
func (b *builder) jobCell(job *draftJob, c *mapping.Column) place {
	rows := []*cells.Row{b.orderRows[orderRow{job, c.Table}]}
	if c.Table == job.table {
		rows = append(rows, job.row)
	}
	for i := 0; i < len(job.operations) && c.Table == b.operationsTable(); i++ {
		rows = append(rows, job.operations[i].row)
	}
	for _, row := range rows {
		if row != nil && row.Text(c.Index) != "" {
			return place{Column: c, Row: row}
		}
	}
	return place{}
}

// jobIndex finds jobs by their names as another sheet may write them. The copies of a route are found by its name too.
type jobIndex struct {
	*jobSet
	loose map[string][]*draftJob
}

func (b *builder) indexJobs() jobIndex {
	index := jobIndex{new(b.jobs), map[string][]*draftJob{}}
	for _, name := range b.jobs.order {
		job := b.jobs.drafts[name]
		order, _, _ := strings.Cut(name, mapping.PartMark)
		index.loose[mapping.JoinKey(order)] = append(index.loose[mapping.JoinKey(order)], job)
		if job.route != nil && job.route.name != order {
			index.loose[mapping.JoinKey(job.route.name)] = append(index.loose[mapping.JoinKey(job.route.name)], job)
		}
	}
	return index
}

func (index jobIndex) named(text string) []*draftJob {
	if name, ok := index.find(text); ok && index.drafts[name].route == nil {
		return []*draftJob{index.drafts[name]}
	}
	return index.loose[mapping.JoinKey(text)]
}

// unknownOrder refuses an order without operations, unless its status says that it needs none.
func (b *builder) unknownOrder(key place) error {
	status, err := b.closureOf(key.Table, key.Row)
	if err != nil || status.reason != "" {
		key.Table.LeaveOut(key.Row, status.reason)
		return err
	}
	return key.Errorf("%s has no operations", input.Quote(key.Text()))
}

// describeJobs reads a sheet that says more about the jobs that there are.
func (b *builder) describeJobs(orders *mapping.Orders) error {
	index, listed := b.indexJobs(), map[*draftJob]bool{}
	ofRoutes := slices.ContainsFunc(b.file.Orders, func(o *mapping.Orders) bool { return o.OfParts }) &&
		!orders.ListsOrders()
	for i := range orders.Body {
		key := place{Column: orders.Key, Row: &orders.Body[i]}
		jobs := index.named(key.Text())
		if jobs == nil && ofRoutes {
			orders.LeaveOut(key.Row, reasonNoOrder)
		} else if jobs == nil {
			if err := b.unknownOrder(key); err != nil {
				return err
			}
		}
		for _, job := range jobs {
			if err := cmp.Or(b.readOrderRow(job, key), b.CountValues(1)); err != nil {
				return err
			}
			listed[job] = true
		}
	}
	if missing := slices.DeleteFunc(slices.Clone(b.jobs.order), func(name string) bool {
		return listed[b.jobs.drafts[name]]
	}); len(missing) > 0 && !ofRoutes {
		b.Notef("%sthese jobs are not listed, and were planned all the same: %s", orders.Prefix(), input.List(missing))
	}
	return nil
}

// copyRoutes makes a job of each row, with the route of its part.
func (b *builder) copyRoutes(orders *mapping.Orders) error {
	routes := b.indexJobs()
	b.jobs = jobSet{}
	names := orderNames(orders)
	used := map[*draftJob]bool{}
	for i := range orders.Body {
		key := place{Column: orders.Key, Row: &orders.Body[i]}
		found := routes.named(key.Text())
		if found == nil {
			if err := b.unknownOrder(key); err != nil {
				return err
			}
		}
		for _, route := range found {
			name := names[i]
			if len(found) > 1 {
				name += mapping.PartMark + route.name
			}
			job, err := b.orderOf(route, b.freeJobName(name), key)
			if err := cmp.Or(err, b.readOrderRow(job, key)); err != nil {
				return err
			}
			if job.closed != "" {
				orders.LeaveOut(key.Row, job.closed)
			}
			if used[route] = true; orders.Order != nil {
				job.labels[orders.Key.Label()] = route.name
			}
		}
	}
	var unordered []string
	for _, name := range routes.order {
		if route := routes.drafts[name]; !used[route] {
			unordered = append(unordered, name)
			b.leaveOut(route.operations, reasonNoOrder)
		}
	}
	if unordered != nil {
		b.Notef("%sroutes that no order uses: %s", orders.Prefix(), input.List(unordered))
	}
	return nil
}

// orderNames names each row by its order, and also by its part where an order has several. A blank order repeats the
// one above.
func orderNames(orders *mapping.Orders) []string {
	names, parts := make([]string, len(orders.Body)), map[string]string{}
	several := map[string]bool{}
	for i := range orders.Body {
		part := orders.Body[i].Text(orders.Key.Index)
		names[i], _ = place{Column: orders.Order, Row: &orders.Body[i]}.AsName()
		if names[i] == "" && orders.Order != nil && i > 0 {
			names[i] = names[i-1]
		}
		names[i] = cmp.Or(names[i], part)
		parts[names[i]] = cmp.Or(parts[names[i]], part)
		several[names[i]] = several[names[i]] || parts[names[i]] != part
	}
	for i, name := range names {
		if several[name] {
			names[i] += mapping.PartMark + orders.Body[i].Text(orders.Key.Index)
		}
	}
	return names
}

// freeJobName numbers a name that is taken.
func (b *builder) freeJobName(name string) string {
	if b.jobs.copies == nil {
		b.jobs.copies = map[string]int{}
	}
	for free := name; ; free = fmt.Sprintf("%s (%d)", name, b.jobs.copies[name]+1) {
		if _, taken := b.jobs.find(free); !taken {
			return free
		}
		if b.jobs.copies[name]++; b.jobs.copies[name] == 1 {
			b.Notef("%s is ordered in several rows, each of which is a job: the second is named %s", input.Quote(name),
				input.Quote(name+" (2)"))
		}
	}
}

func (b *builder) orderOf(route *draftJob, name string, key place) (*draftJob, error) {
	job := b.draft(name, key.Table, key.Row)
	*job = *route
	job.name, job.route, job.operations, job.labels = name, route, slices.Clone(route.operations), map[string]string{}
	maps.Copy(job.labels, route.labels)
	values := 0
	for _, op := range route.operations {
		values += len(op.options)
	}
	if !route.copied { // its operations are counted once already
		route.copied = true
		return job, nil
	}
	return job, cmp.Or(b.CountOperations(len(route.operations)), b.CountValues(values))
}

// leaveOut says why the rows of operations are no part of the shop, unless some other job plans them.
func (b *builder) leaveOut(operations []*draftOperation, reason string) {
	for _, op := range operations {
		for _, index := range op.rows {
			b.rows[index].leftOut = cmp.Or(b.rows[index].leftOut, reason)
		}
	}
}
