package report

import (
	"slices"
	"strings"
)

// pageWork is the operations of a schedule, which differ between schedules only where orders have routes.
type pageWork struct {
	// Sizes are the jobs' numbers of operations.
	Sizes []int32 `json:"sizes"`
	// Kinds are the operations that differ; Operations indexes them, job after job.
	Kinds      []operationKind `json:"kinds"`
	Operations []int           `json:"operations"`
	// Routes are by job.
	Routes []string `json:"routes,omitempty"`
	// Parts holds pairs of a job and another that it follows.
	Parts []int32 `json:"parts,omitempty"`
}

type operationKind struct {
	Name     string   `json:"name"`
	Family   string   `json:"family"`
	Labels   []string `json:"labels,omitempty"`
	Transfer float64  `json:"transfer,omitempty"`
}

func (v *view) pageWork() pageWork {
	p := v.Problem
	work, routed := pageWork{Operations: make([]int, len(p.Ops))}, hasRoutes(p)
	for job := range int32(len(p.Jobs)) {
		work.Sizes = append(work.Sizes, p.Jobs[job].Last-p.Jobs[job].First+1)
		for _, part := range v.Parts(job) {
			work.Parts = append(work.Parts, job, part)
		}
		if routed {
			work.Routes = append(work.Routes, Printable(v.route(job)))
		}
	}
	type kindKey struct {
		name, labels string
		family       int32
		transfer     int64
	}
	keys, kinds := v.operationLabelKeys, map[kindKey]int{}
	for op := range p.Ops {
		o := &p.Ops[op]
		labels := labelValues(keys, o.Labels())
		key := kindKey{o.Name, strings.Join(labels, "\n"), o.Family, o.Transfer()}
		if _, seen := kinds[key]; !seen {
			kinds[key] = len(work.Kinds)
			work.Kinds = append(work.Kinds, operationKind{
				Printable(o.Name), Printable(v.familyName(o.Family)), labels, v.amount(o.Transfer()),
			})
		}
		work.Operations[op] = kinds[key]
	}
	return work
}

func labelValues(keys []string, labels map[string]string) []string {
	var values []string
	for _, key := range keys {
		values = append(values, Printable(labels[key]))
	}
	return values
}

func printables(texts []string) []string {
	texts = slices.Clone(texts)
	for i, text := range texts {
		texts[i] = Printable(text)
	}
	return texts
}
