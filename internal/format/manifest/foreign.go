package manifest

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// foreignInstance is an instance in another project's JSON.
type foreignInstance struct {
	name string
	node *node
	read func(*reader, *node) error
}

// foreignInstances finds instances that stand alone, in a job_shop_lib schedule, or in a mapping by name.
func foreignInstances(objects []node) []foreignInstance {
	var found []foreignInstance
	add := func(n *node, name string) bool {
		instance := foreignInstance{name: cmp.Or(n.get("name").scalar(), name), node: n}
		switch job := n.get("jobs").first(); {
		case n.get("duration_matrix") != nil:
			instance.read = (*reader).readJobShopLib
		case job.is(listNode), job.get("tasks") != nil:
			instance.read = (*reader).readNestedJobs
		default:
			return false
		}
		found = append(found, instance)
		return true
	}
	for i := range objects {
		object := &objects[i]
		if object.get("kind") != nil || object.get("spec") != nil || add(object, "") {
			continue
		}
		for k := range object.children {
			add(&object.children[k], object.children[k].key)
		}
	}
	return found
}

func (r *reader) readForeignJSON(instances []foreignInstance) error {
	if len(instances) == 0 {
		return fmt.Errorf("found neither job_shop_lib's duration_matrix nor SchedulingLab's jobs; for a manifest, "+
			"give %s", r.SpellWith(input.FormatOption, "manifest"))
	}
	names := make([]string, len(instances))
	for i, instance := range instances {
		names[i] = instance.name
	}
	chosen, err := r.Choose(names)
	if err != nil {
		return err
	}
	r.Doc.Format = input.JSON
	return instances[chosen].read(r, instances[chosen].node)
}

// noteUnusedFields names the fields of n that hold something and are not among used.
func (r *reader) noteUnusedFields(n *node, used ...string) {
	for i := range n.children {
		child := &n.children[i]
		if (child.isScalar() || len(child.children) > 0) && !slices.Contains(used, child.key) {
			r.Notef("field not used: %s", input.Quote(child.key))
		}
	}
}

// items returns the items of a list that must have some.
func items(parent, n *node, what string) ([]node, error) {
	if n == nil {
		return nil, parent.errorf("%s is missing", what)
	}
	if n.first() == nil {
		return nil, n.errorf("%s must be a list that is not empty", what)
	}
	return n.children, nil
}

// oneOrMany returns a list's items, or else the node itself.
func oneOrMany(n *node) []node {
	if n.kind == listNode {
		return n.children
	}
	return []node{*n}
}

func (r *reader) jsonTime(n *node, what string) (float64, error) {
	value, ok := input.ParseNumber(n.scalar())
	if !ok {
		return 0, n.errorf("%s: expected a number, found %s", what, n.describe())
	}
	if err := input.CheckDuration(value); err != nil {
		return 0, n.errorf("%s %s %w", what, input.Quote(n.text), err)
	}
	return r.Round(value), nil
}

func (r *reader) addJSONAlternative(op *v1alpha1.Operation, machine, duration *node) (err error) {
	name := input.MachineName(machine.scalar())
	if name == "" {
		return machine.errorf("expected a machine, found %s", machine.describe())
	}
	if _, twice := op.Durations[name]; twice {
		return machine.errorf("an operation lists machine %s twice", input.Quote(name))
	}
	op.Durations[name], err = r.jsonTime(duration, "duration")
	return err
}

// newJob makes the job at an index, with operations that have no machines yet.
func (r *reader) newJob(index, operations int) (v1alpha1.Job, error) {
	if err := r.CountOperations(operations); err != nil {
		return v1alpha1.Job{}, err
	}
	job := v1alpha1.Job{Name: input.JobName(index), Operations: make([]v1alpha1.Operation, operations)}
	for o := range job.Operations {
		job.Operations[o] = v1alpha1.Operation{Name: input.OperationName(o), Durations: map[string]float64{}}
	}
	return job, nil
}

// readJobShopLib reads two matrices with a row for each job. An entry of machines_matrix may list alternatives.
func (r *reader) readJobShopLib(n *node) error {
	durations, err := items(n, n.get("duration_matrix"), "duration_matrix")
	if err != nil {
		return err
	}
	machines, err := items(n, n.get("machines_matrix"), "machines_matrix")
	if err != nil {
		return err
	}
	if len(machines) != len(durations) {
		return n.errorf("duration_matrix has %s, but machines_matrix has %d", input.Count(len(durations), "job"), len(machines))
	}
	for j := range durations {
		if durations[j].first() == nil || len(machines[j].children) != len(durations[j].children) {
			return durations[j].errorf("job %d must have operations, and as many machines as durations", j+1)
		}
		job, err := r.newJob(j, len(durations[j].children))
		if err != nil {
			return err
		}
		for o := range job.Operations {
			eligible, times := oneOrMany(&machines[j].children[o]), oneOrMany(&durations[j].children[o])
			if len(eligible) == 0 || len(times) != 1 && len(times) != len(eligible) {
				return machines[j].errorf("job %d, operation %d has %s and %s", j+1, o+1, input.Count(len(eligible), "machine"), input.Count(len(times), "duration"))
			}
			for k := range eligible {
				if err := r.addJSONAlternative(&job.Operations[o], &eligible[k], &times[k%len(times)]); err != nil {
					return err
				}
			}
		}
		r.Shop().Jobs = append(r.Shop().Jobs, job)
	}
	r.noteUnusedFields(n, "name", "duration_matrix", "machines_matrix", "release_dates_matrix", "due_dates_matrix")
	return r.readDateMatrices(n)
}

// readDateMatrices takes each job's release from its first operation, and its due date from its last.
func (r *reader) readDateMatrices(n *node) error {
	jobs := r.Shop().Jobs
	for _, key := range []string{"release_dates_matrix", "due_dates_matrix"} {
		matrix := n.get(key)
		if matrix.first() == nil {
			continue
		}
		if len(matrix.children) != len(jobs) {
			return matrix.errorf("%s must have a row for each of %s", key, input.Count(len(jobs), "job"))
		}
		for j := range jobs {
			row, target, used := matrix.children[j].children, &jobs[j].Release, 0
			if key == "due_dates_matrix" {
				target, used = &jobs[j].Due, len(row)-1
			}
			for o := range row {
				if row[o].kind == nullNode || row[o].text == "0" && target == &jobs[j].Release {
					continue
				}
				value, err := r.jsonTime(&row[o], key)
				if err != nil {
					return err
				}
				if o == used {
					*target = &v1alpha1.Instant{Number: value}
				} else if row[o].text != row[used].text {
					r.Notef("%s: dates of single operations are not used, only a job's first release and last due date", key)
				}
			}
		}
	}
	return nil
}

// readNestedJobs reads SchedulingLab's lists of jobs, operations and alternatives. A job may also be a record with tasks.
func (r *reader) readNestedJobs(n *node) error {
	r.noteUnusedFields(n, "name", "machines", "jobs")
	jobs := n.get("jobs").children
	for j := range jobs {
		source := &jobs[j]
		tasks, err := items(source, cmp.Or(source.get("tasks"), source), "a job's operations")
		if err != nil {
			return err
		}
		job, err := r.newJob(j, len(tasks))
		for o := 0; o < len(tasks) && err == nil; o++ {
			err = r.readNestedOperation(&job.Operations[o], &tasks[o])
		}
		if err == nil && source.kind == mappingNode {
			err = r.readJobRecord(&job, source)
		}
		if err != nil {
			return err
		}
		r.Shop().Jobs = append(r.Shop().Jobs, job)
	}
	return nil
}

func (r *reader) readJobRecord(job *v1alpha1.Job, n *node) error {
	r.noteUnusedFields(n, "tasks", "name", "job_id", "id", "release_date", "due_date")
	job.Name = cmp.Or(n.get("name").scalar(), n.get("job_id").scalar(), n.get("id").scalar(), job.Name)
	for _, date := range []struct {
		key    string
		target **v1alpha1.Instant
	}{{"release_date", &job.Release}, {"due_date", &job.Due}} {
		if source := n.get(date.key); source != nil && source.kind != nullNode {
			value, err := r.jsonTime(source, date.key)
			if err != nil {
				return err
			}
			*date.target = &v1alpha1.Instant{Number: value}
		}
	}
	return nil
}

func (r *reader) readNestedOperation(op *v1alpha1.Operation, n *node) error {
	if machines := n.get("machines"); machines.is(mappingNode) && len(machines.children) > 0 {
		r.noteUnusedFields(n, "name", "machines")
		op.Name = cmp.Or(n.get("name").scalar(), op.Name)
		for i := range machines.children {
			time := &machines.children[i]
			if err := r.addJSONAlternative(op, &node{kind: quotedNode, text: time.key, line: time.line}, time); err != nil {
				return err
			}
		}
		return nil
	}
	alternatives := oneOrMany(n)
	if len(alternatives) == 0 {
		return n.errorf("an operation has no machine")
	}
	for i := range alternatives {
		alternative := &alternatives[i]
		machine := alternative.get("machine")
		time := cmp.Or(alternative.get("processing"), alternative.get("processing_time"), alternative.get("duration"))
		if machine == nil || time == nil {
			return alternative.errorf(`expected an operation's {"machine": 0, "processing": 5}; or else %s`, manifestLayout)
		}
		r.noteUnusedFields(alternative, "machine", time.key)
		if err := r.addJSONAlternative(op, machine, time); err != nil {
			return err
		}
	}
	return nil
}
