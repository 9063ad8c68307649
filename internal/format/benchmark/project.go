package benchmark

import (
	"slices"
	"strconv"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// activity is what PSPLIB calls a job.
type activity struct {
	modes         []activityMode
	modeCount     int
	predecessors  []int
	hasSuccessors bool
}

type activityMode struct {
	duration float64
	// demands are by resource: the renewable ones, then the nonrenewable, then the doubly constrained.
	demands []int
}

// readProject makes each activity a job of one operation without a machine.
func (r *reader) readProject(text string) error {
	f, err := r.scanProject(text)
	if err != nil {
		return err
	}
	if err := r.CountOperations(f.jobs); err != nil {
		return err
	}
	activities, err := f.readPrecedences()
	if err != nil {
		return err
	}
	if err := f.readRequests(activities); err != nil {
		return err
	}
	if err := r.addProjectResources(f, activities); err != nil {
		return err
	}
	r.Doc.Format = input.PSPLIB
	return r.addActivities(f, activities)
}

// readPrecedences reads rows of a job's number, its number of modes, and a counted list of successors.
func (f *projectFile) readPrecedences() ([]activity, error) {
	const leading = 3
	activities := make([]activity, f.jobs)
	for j, row := range f.precedences.rows {
		numbers, err := row.wholeNumbers(0)
		switch {
		case err != nil:
			return nil, err
		case numbers[0] != j+1:
			return nil, input.LineErrorf(row.line, "expected job %d, found %d", j+1, numbers[0])
		case len(numbers) < leading || numbers[1] == 0:
			return nil, input.LineErrorf(row.line, "job %d needs its number of modes, from 1, and its number of successors", j+1)
		case len(numbers)-leading != numbers[2]:
			return nil, input.LineErrorf(row.line, "job %d announces %s, but lists %d", j+1, input.Count(numbers[2], "successor"), len(numbers)-leading)
		}
		activities[j].modeCount, activities[j].hasSuccessors = numbers[1], numbers[2] > 0
		for _, successor := range numbers[leading:] {
			if successor < 1 || successor > f.jobs || successor == j+1 {
				return nil, input.LineErrorf(row.line, "expected another job from 1 to %d as a successor, found %d", f.jobs, successor)
			}
			activities[successor-1].predecessors = append(activities[successor-1].predecessors, j)
		}
	}
	return activities, nil
}

// readRequests reads rows of a job's number, the mode's, a duration and the demands. Only a first mode names its job.
func (f *projectFile) readRequests(activities []activity) error {
	rows := f.requests.rows
	for j := range activities {
		for mode := range activities[j].modeCount {
			if len(rows) == 0 {
				return input.LineErrorf(f.requests.line, "%s ends before mode %d of job %d", f.requests.title, mode+1, j+1)
			}
			row, labels := rows[0], []float64{float64(j + 1), float64(mode + 1)}
			if rows = rows[1:]; mode > 0 && len(row.values) == 2+f.resources() {
				labels = labels[1:]
			}
			if len(row.values) != len(labels)+1+f.resources() || !slices.Equal(row.values[:len(labels)], labels) {
				return input.LineErrorf(row.line, "expected job %d, mode %d, a duration and %s", j+1, mode+1, input.Count(f.resources(), "demand"))
			}
			duration := row.values[len(labels)]
			if err := input.CheckDuration(duration); err != nil {
				return input.LineErrorf(row.line, "the duration %s %w", input.FormatNumber(duration), err)
			}
			demands, err := row.wholeNumbers(len(labels) + 1)
			if err != nil {
				return err
			}
			activities[j].modes = append(activities[j].modes, activityMode{duration, demands})
		}
	}
	if len(rows) > 0 {
		return input.LineErrorf(rows[0].line, "%s goes on after the last job", f.requests.title)
	}
	return nil
}

func renewableName(index int) string { return "R" + strconv.Itoa(index+1) }

// addProjectResources adds the renewable resources. A shop has none that is used up, so those must suffice for any
// choice of modes.
func (r *reader) addProjectResources(f *projectFile, activities []activity) error {
	if f.resources() == 0 {
		return nil
	}
	row := f.availabilities.rows[0]
	if len(f.availabilities.rows) > 1 || len(row.values) != f.resources() {
		return input.LineErrorf(row.line, "expected one row with the capacities of %s", input.Count(f.resources(), "resource"))
	}
	if f.openEnded {
		r.Notef("the file ends right after its last capacity: check that it is not truncated")
	}
	capacities, err := row.wholeNumbers(0)
	if err != nil {
		return err
	}
	for k, capacity := range capacities {
		most := 0
		for _, a := range activities {
			most += slices.MaxFunc(a.modes, func(x, y activityMode) int { return x.demands[k] - y.demands[k] }).demands[k]
		}
		switch {
		case k >= f.renewable && most > capacity:
			return input.LineErrorf(row.line, "resource %d is nonrenewable and may run out, which is not supported", k+1)
		case k >= f.renewable:
			r.Notef("nonrenewable resources were left out: no choice of modes uses them up")
		case capacity > 0:
			r.Shop().Resources = append(r.Shop().Resources, v1alpha1.Resource{Name: renewableName(k), Capacity: new(int32(capacity))})
		case most > 0:
			return input.LineErrorf(row.line, "jobs need %s, but its capacity is 0", renewableName(k))
		}
	}
	return nil
}

// addActivities leaves out the source and the sink, which stand for the project's start and end.
func (r *reader) addActivities(f *projectFile, activities []activity) error {
	release, err := f.release()
	if err != nil {
		return err
	}
	last := len(activities) - 1
	isSource := func(j int) bool { return j == 0 && activities[j].isEmpty() && activities[j].predecessors == nil }
	for j, a := range activities {
		if isSource(j) || j == last && a.isEmpty() && !a.hasSuccessors {
			continue
		}
		operation := v1alpha1.Operation{Name: input.OperationName(0)}
		for _, mode := range a.modes {
			operation.Modes = append(operation.Modes, v1alpha1.Mode{Duration: r.Round(mode.duration), Needs: mode.needs(f.renewable)})
		}
		job := v1alpha1.Job{Name: input.JobName(j), Operations: []v1alpha1.Operation{operation}}
		if release > 0 {
			job.Release = &v1alpha1.Instant{Number: r.Round(release)}
		}
		for _, earlier := range slices.DeleteFunc(slices.Compact(a.predecessors), isSource) {
			job.After = append(job.After, input.JobName(earlier))
		}
		r.Shop().Jobs = append(r.Shop().Jobs, job)
	}
	if len(r.Shop().Jobs) == 0 {
		return input.LineErrorf(f.requests.line, "the project has no job but its source and sink")
	}
	return nil
}

// release returns the project's release date, the third number of its information.
func (f *projectFile) release() (float64, error) {
	const column = 2
	rows := f.information.rows
	if len(rows) == 0 || len(rows[0].values) <= column {
		return 0, nil
	}
	release := rows[0].values[column]
	if err := input.CheckDuration(release); err != nil {
		return 0, input.LineErrorf(rows[0].line, "the release date %s %w", input.FormatNumber(release), err)
	}
	return release, nil
}

func (a activity) isEmpty() bool {
	return len(a.modes) == 1 && a.modes[0].duration == 0
}

func (m activityMode) needs(renewable int) (needs []v1alpha1.Need) {
	for k, demand := range m.demands[:renewable] {
		if demand > 0 {
			needs = append(needs, v1alpha1.Need{Resource: renewableName(k), Amount: new(int32(demand))})
		}
	}
	return needs
}
