package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/mapping"
)

// This file turns the cells that name orders and steps into what jobs and operations follow.

// target is an operation of a job, or without one the whole job.
type target struct {
	job *draftJob
	op  *draftOperation
}

type linker struct {
	*builder
	index   jobIndex
	steps   map[*draftJob]map[string]*draftOperation // by their numbers and their names
	byKey   map[string]target                        // if no two steps of the file have the same number
	follows map[target][]target
	names   map[target]string // of what is planned
	visited int               // links since they were last counted against the limit
	gone    []string          // the names that the file does not have
}

// buildLinks reads the columns of links, of assemblies and of branches.
func (b *builder) buildLinks(jobs []v1alpha1.Job, drafts []*draftJob) error {
	hasLinks := func(t *mapping.Table) bool {
		return t.Reads(mapping.After, mapping.Before, mapping.Assembly, mapping.Branch)
	}
	if !slices.ContainsFunc(b.file.Tables(), hasLinks) {
		return nil
	}
	l := b.newLinker(jobs, drafts)
	for _, job := range drafts {
		if err := l.readJob(job); err != nil {
			return err
		}
	}
	l.linkAssemblies(drafts)
	if l.gone != nil {
		b.Notef("what the file links to but does not list was taken as finished: %s", input.List(l.gone))
	}
	branched := slices.ContainsFunc(drafts, l.leavesRowOrder)
	for j, job := range drafts {
		if err := l.write(&jobs[j], job, branched); err != nil {
			return err
		}
	}
	return nil
}

func (b *builder) newLinker(jobs []v1alpha1.Job, drafts []*draftJob) *linker {
	l := &linker{
		builder: b, index: b.indexJobs(), steps: map[*draftJob]map[string]*draftOperation{}, byKey: b.uniqueSteps(),
		follows: make(map[target][]target, len(b.rows)), names: make(map[target]string, len(b.rows)),
	}
	for j, job := range drafts {
		for o, op := range job.planned {
			l.names[target{job, op}] = jobs[j].Operations[o].Name
		}
	}
	return l
}

// uniqueSteps returns all steps by their numbers, or nil if two have the same.
func (b *builder) uniqueSteps() map[string]target {
	steps := map[string]target{}
	for _, job := range b.jobs.drafts {
		for _, op := range job.operations {
			key := mapping.StepKey(op.key)
			if _, taken := steps[key]; taken {
				return nil
			}
			steps[key] = target{job, op}
		}
	}
	return steps
}

// step finds a job's operation by its number, or else by its name.
func (l *linker) step(job *draftJob, name string) *draftOperation {
	steps := l.steps[job]
	if steps == nil {
		steps = make(map[string]*draftOperation, len(job.operations))
		for _, op := range slices.Backward(job.operations) {
			steps[mapping.StepKey(op.title)] = op
		}
		for _, op := range slices.Backward(job.operations) {
			steps[mapping.StepKey(op.key)] = op
		}
		l.steps[job] = steps
	}
	return steps[mapping.StepKey(name)]
}

func (l *linker) readJob(job *draftJob) error {
	for _, p := range job.links {
		if err := l.readCell(target{job: job}, p); err != nil {
			return err
		}
	}
	for _, op := range job.operations {
		for _, p := range op.links {
			if err := l.readCell(target{job, op}, p); err != nil {
				return err
			}
		}
	}
	if l.operationsTable().Column(mapping.Branch) != nil {
		l.linkBranches(job)
	}
	return nil
}

func (l *linker) readCell(own target, p place) error {
	isKnown := func(name string) bool { return l.resolve(own.job, name, p.NamesSteps) != nil }
	for _, name := range mapping.SplitLinks(p.Text(), isKnown) {
		named := l.resolve(own.job, name, p.NamesSteps)
		if named == nil && p.Role == mapping.After && name != "0" {
			if err := l.takeAsFinished(own, p, name); err != nil {
				return err
			}
		}
		if err := l.CountValues(len(named)); err != nil {
			return err
		}
		for _, other := range named {
			isItself := other == own || other.op == nil && other.job == own.job
			switch {
			case isItself && p.Role == mapping.After:
				return p.Errorf("%s is not another job or step", input.Quote(name))
			case isItself: // the top of a tree of orders
			case p.Role == mapping.After:
				l.link(own, other)
			case other.op == nil:
				l.link(other, target{job: own.job})
			default:
				l.link(other, own)
			}
		}
	}
	return nil
}

// takeAsFinished passes over an order or a step that has left the export. A step must show that it came before those
// that are left: by its number, or as the job's first step names one too. Any other is more likely a slip.
func (l *linker) takeAsFinished(own target, p place, name string) error {
	if p.NamesSteps && own.op != nil {
		number, isNumber := input.ParseNumber(name)
		ownNumber, _ := input.ParseNumber(own.op.key)
		namesOneToo := slices.ContainsFunc(own.job.operations[0].links,
			func(first place) bool { return first.Column == p.Column })
		if !namesOneToo && (!isNumber || number > ownNumber) {
			return p.Errorf("%s is no step of job %s: mend it, or take it out if it is finished", input.Quote(name),
				input.Quote(own.job.name))
		}
	}
	if !slices.Contains(l.gone, name) && len(l.gone) < input.MostQuestions {
		l.gone = append(l.gone, name)
	}
	return nil
}

// resolve finds a step of the job, another part of its order, a job, or a job's step as in "WO7/20".
func (l *linker) resolve(job *draftJob, name string, stepsFirst bool) (found []target) {
	step := l.step(job, name)
	if step != nil && stepsFirst {
		return []target{{job, step}}
	}
	if order, isPart := orderOfPart(job.name); isPart && l.jobs.drafts[order+mapping.PartMark+name] != nil {
		return []target{{job: l.jobs.drafts[order+mapping.PartMark+name]}}
	}
	for _, other := range l.index.named(name) {
		found = append(found, target{job: other})
	}
	switch elsewhere, isUnique := l.byKey[mapping.StepKey(name)]; {
	case found != nil:
	case step != nil:
		return []target{{job, step}}
	case isUnique && stepsFirst:
		return []target{elsewhere}
	case strings.ContainsAny(name, "/:.- "):
		at := strings.LastIndexAny(name, "/:.- ")
		for _, other := range l.index.named(strings.Trim(name[:at], "/:.- ")) {
			if op := l.step(other, name[at+1:]); op != nil {
				found = append(found, target{other, op})
			}
		}
	}
	return found
}

func orderOfPart(job string) (string, bool) {
	at := strings.LastIndex(job, mapping.PartMark)
	return job[:max(at, 0)], at >= 0
}

func (l *linker) link(later, earlier target) {
	if list := l.follows[later]; len(list) == 0 || list[len(list)-1] != earlier {
		l.follows[later] = append(list, earlier)
	}
}

// linkBranches lets each step follow the last of its branch.
// A step of no branch follows them all, and they all follow it.
func (l *linker) linkBranches(job *draftJob) {
	var shared *draftOperation
	var branches []string // since that step
	last := map[string]*draftOperation{}
	for _, op := range job.operations {
		earlier := []*draftOperation{cmp.Or(last[op.strand], shared)}
		if op.strand == "" {
			for _, branch := range branches {
				earlier = append(earlier, last[branch])
			}
			shared, branches, last = op, nil, map[string]*draftOperation{}
		} else {
			if last[op.strand] == nil {
				branches = append(branches, op.strand)
			}
			last[op.strand] = op
		}
		for _, other := range earlier {
			if other != nil {
				l.link(target{job, op}, target{job, other})
			}
		}
	}
}

// linkAssemblies lets the assembly with the lowest number follow its order's others, unless a column names the parents.
func (l *linker) linkAssemblies(drafts []*draftJob) {
	t := l.operationsTable()
	if t.Column(mapping.Assembly) == nil || t.Column(mapping.Before) != nil && !t.Column(mapping.Before).NamesSteps {
		return
	}
	number := func(job *draftJob) float64 {
		value, _ := input.ParseNumber(job.name[strings.LastIndex(job.name, mapping.PartMark)+len(mapping.PartMark):])
		return value
	}
	top := map[string]*draftJob{}
	for _, name := range l.jobs.order {
		job := l.jobs.drafts[name]
		if order, isPart := orderOfPart(name); isPart && (top[order] == nil || number(job) < number(top[order])) {
			top[order] = job
		}
	}
	for _, job := range drafts {
		if order, isPart := orderOfPart(job.name); isPart && top[order] != job {
			l.link(target{job: top[order]}, target{job: job})
		}
	}
}

// leavesRowOrder reports whether the job has several branches, or a step that follows another than the one before it.
func (l *linker) leavesRowOrder(job *draftJob) bool {
	for o, op := range job.operations {
		for _, earlier := range l.follows[target{job, op}] {
			if earlier.job == job && (o == 0 || earlier.op != job.operations[o-1]) {
				return true
			}
		}
	}
	return l.hasBranches(job)
}

func (l *linker) hasBranches(job *draftJob) bool {
	differs := func(op *draftOperation) bool { return op.strand != job.operations[0].strand }
	return l.operationsTable().Column(mapping.Branch) != nil && slices.ContainsFunc(job.operations, differs)
}

func (l *linker) linksOwnSteps(job *draftJob) bool {
	return slices.ContainsFunc(job.operations, func(op *draftOperation) bool {
		return slices.ContainsFunc(l.follows[target{job, op}], func(earlier target) bool { return earlier.job == job })
	})
}

// noteLooseStep tells of a step that no link ties to its job's others, as the file may list only the exceptions.
func (l *linker) noteLooseStep(job *draftJob) {
	tied := map[*draftOperation]bool{}
	for _, op := range job.operations {
		for _, earlier := range l.follows[target{job, op}] {
			tied[op], tied[earlier.op] = true, true
		}
	}
	at := slices.IndexFunc(job.planned, func(op *draftOperation) bool { return !tied[op] && op.links == nil })
	if at >= 0 {
		l.Notef("step %s of job %s has no link, so it may run at any time, beside the job's other steps",
			input.Quote(l.names[target{job, job.planned[at]}]), input.Quote(job.name))
	}
}

// plannedBefore returns what a target follows. In place of a step that is left out stands what that step follows.
func (l *linker) plannedBefore(later target) (planned []target) {
	seen, next := map[target]bool{later: true}, slices.Clone(l.follows[later])
	for ; len(next) > 0; next = next[1:] {
		earlier := next[0]
		switch closed := earlier.job.closed; {
		case seen[earlier]:
		case closed != "" && closed != input.StatusDone:
			l.Notef("job %s was to follow %s, which is left out: %s", input.Quote(later.job.name),
				input.Quote(earlier.job.name), closed)
		case closed != "":
		case earlier.op != nil && l.names[earlier] == "":
			next = append(next, l.follows[earlier]...)
		default:
			planned = append(planned, earlier)
		}
		seen[earlier] = true
		l.visited++
	}
	return planned
}

// write gives a job its links. The orders that its first step follows hold the whole job, unless its steps branch.
func (l *linker) write(built *v1alpha1.Job, job *draftJob, branched bool) error {
	built.Parallel = branched && built.Routes == nil && (l.hasBranches(job) || l.linksOwnSteps(job)) && !l.isChain(job)
	if built.Parallel && !l.hasBranches(job) {
		l.noteLooseStep(job)
	}
	whole := l.plannedBefore(target{job: job})
	if !built.Parallel {
		whole = append(whole, l.plannedBefore(target{job, job.operations[0]})...)
	}
	awaited := map[*draftJob]bool{}
	for _, earlier := range whole {
		if earlier.op == nil && !awaited[earlier.job] {
			built.After, awaited[earlier.job] = append(built.After, earlier.job.name), true
		}
	}
	for o, op := range job.planned {
		before := l.plannedBefore(target{job, op})
		for _, earlier := range before {
			link := v1alpha1.Predecessor{Job: earlier.job.name, Operation: l.names[earlier]}
			if earlier.job == job {
				link.Job = ""
			}
			if !awaited[earlier.job] && (earlier.job != job || built.Parallel) {
				built.Operations[o].After = append(built.Operations[o].After, link)
			}
		}
		if err := l.CountValues(l.visited); err != nil {
			return err
		}
		l.visited = 0
	}
	return nil
}

// isChain reports whether every step is said to follow the one before it, and no later one.
func (l *linker) isChain(job *draftJob) bool {
	for o, op := range job.operations {
		earlier := l.follows[target{job, op}]
		loops := o == 0 && slices.ContainsFunc(earlier, func(other target) bool { return other.job == job })
		if loops || o > 0 && !slices.Contains(earlier, target{job, job.operations[o-1]}) {
			return false
		}
	}
	return true
}
