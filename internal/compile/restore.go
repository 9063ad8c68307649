package compile

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/dates"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// asNumber returns a name as a spreadsheet shows it that takes it for a number: 0010 as 10, and 1.50 as 1.5.
func asNumber(name string) (string, bool) {
	if name == "" || strings.Trim(name, "0123456789.,+-eE ") != "" {
		return "", false
	}
	number, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(name), ",", ".", 1), 64)
	if err != nil {
		return "", false
	}
	return strconv.FormatFloat(number, 'f', -1, 64), true
}

// spellings holds the names that look like numbers, by that number.
type spellings map[string][]string

func (s spellings) add(name string) {
	if number, ok := asNumber(name); ok && !slices.Contains(s[number], name) {
		s[number] = append(s[number], name)
	}
}

// restore returns the one name that is the same number, or else the name as it is.
func (s spellings) restore(name string) string {
	if number, ok := asNumber(name); ok && len(s[number]) == 1 {
		return s[number][0]
	}
	return name
}

// restorer undoes what a spreadsheet does to the rows of a schedule.
type restorer struct {
	jobs, machines, resources spellings
	operations, routes        map[string]spellings
	isResource                map[string]bool
	clock                     *calendar.Clock
}

// RestoreRows gives rows that went through a spreadsheet the instance's spelling of names that look like numbers, and
// the numbers for dates that are on the shop's wall clock. It leaves the rows that it is given as they are.
func RestoreRows(instance *v1alpha1.Instance, rows []v1alpha1.ScheduledOperation) []v1alpha1.ScheduledOperation {
	if len(rows) == 0 {
		return rows
	}
	r, restored := newRestorer(instance), rows
	for i := range rows {
		row, was := r.restore(rows[i]), &rows[i]
		if row.Job == was.Job && row.Operation == was.Operation && row.Machine == was.Machine &&
			row.StartTime == was.StartTime && row.EndTime == was.EndTime && row.Route == was.Route &&
			slices.Equal(row.Resources, was.Resources) && row.Actual == was.Actual {
			continue
		}
		if &restored[0] == &rows[0] {
			restored = slices.Clone(rows)
		}
		restored[i] = row
	}
	return restored
}

func newRestorer(instance *v1alpha1.Instance) *restorer {
	r := &restorer{
		jobs: spellings{}, machines: spellings{}, resources: spellings{}, operations: map[string]spellings{},
		isResource: map[string]bool{},
	}
	r.routes = map[string]spellings{}
	// Compile reports a clock that is wrong.
	r.clock, _ = readClock(instance.Clock)
	for i := range instance.Resources {
		r.resources.add(instance.Resources[i].Name)
		r.isResource[instance.Resources[i].Name] = true
	}
	for j := range instance.Jobs {
		job, own := &instance.Jobs[j], spellings{}
		r.jobs.add(job.Name)
		for i := range job.Operations {
			op := &job.Operations[i]
			own.add(op.Name)
			for name := range op.Durations {
				r.machines.add(name)
			}
			for k := range op.Modes {
				r.machines.add(op.Modes[k].Machine)
			}
		}
		r.operations[job.Name] = own
		if len(job.Routes) > 0 {
			r.routes[job.Name] = spellings{}
		}
		for _, route := range job.Routes {
			r.routes[job.Name].add(route)
		}
	}
	return r
}

func (r *restorer) restore(row v1alpha1.ScheduledOperation) v1alpha1.ScheduledOperation {
	row.Job, row.Machine = r.jobs.restore(row.Job), r.machines.restore(row.Machine)
	row.Operation = r.operations[row.Job].restore(row.Operation)
	row.Route = r.routes[row.Job].restore(row.Route)
	row.Resources = r.restoreResources(row.Resources)
	pinnedAtStart := row.Pinned != nil && row.Pinned.Start != nil &&
		*row.Pinned.Start == v1alpha1.Instant{Number: row.Start}
	row.Start, row.StartTime = r.restoreInstant(row.Start, row.StartTime)
	row.End, row.EndTime = r.restoreInstant(row.End, row.EndTime)
	if row.Pinned != nil {
		row.Pinned = &v1alpha1.Pin{Machine: r.machines.restore(row.Pinned.Machine), Start: row.Pinned.Start}
	}
	if pinnedAtStart {
		row.Pinned.Start = &v1alpha1.Instant{Number: row.Start}
	}
	if row.Actual != nil {
		row.Actual = new(*row.Actual)
		row.Actual.Machine = r.machines.restore(row.Actual.Machine)
	}
	return row
}

// restoreResources also joins the parts of a name that holds the semicolon at which a cell's list was split.
func (r *restorer) restoreResources(parts []string) []string {
	if !slices.ContainsFunc(parts, func(part string) bool { return !r.isResource[part] }) {
		return parts
	}
	var names []string
	for len(parts) > 0 {
		name, used := r.resources.restore(parts[0]), 1
		for n := 2; n <= min(len(parts), maxNeeds) && !r.isResource[name]; n++ {
			for _, separator := range []string{"; ", ";"} {
				if joined := strings.Join(parts[:n], separator); r.isResource[joined] {
					name, used = joined, n
				}
			}
		}
		names, parts = append(names, name), parts[used:]
	}
	return names
}

// restoreInstant lets a date without an offset decide, unless the number agrees with it: the number is exact, and
// tells the two readings of a repeated hour apart.
func (r *restorer) restoreInstant(number float64, text string) (float64, string) {
	if _, err := time.Parse(time.RFC3339Nano, text); r.clock == nil || text == "" || err == nil {
		return number, text
	}
	date, err := dates.Parse(text, dates.AnyOrder)
	if err != nil || date.HasOffset {
		return number, text
	}
	zone, unit := r.clock.Start.Location(), r.clock.Unit.Seconds()
	moment := time.Unix(r.clock.Start.Unix()+int64(math.Round(number*unit)), 0).In(zone)
	if _, offset := moment.Zone(); moment.Add(time.Duration(offset)*time.Second).Sub(date.Wall).Abs() > time.Second {
		moment = date.In(zone)
		number = float64(moment.Unix()-r.clock.Start.Unix()) / unit
	}
	return number, moment.Format(time.RFC3339Nano)
}
