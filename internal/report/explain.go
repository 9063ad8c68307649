package report

import (
	"fmt"
	"slices"
	"time"

	"github.com/jobshop-operator/jobshop/internal/report/analysis"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	explanationVersion = 1
	// detailedOrders is how many late orders get their details and chain without being asked for by name.
	detailedOrders = 100
)

// Explanation is what `jobshop explain -o json` prints. Times are in the user's unit.
type Explanation struct {
	FormatVersion int `json:"formatVersion"`
	// Makespan is left out where orders were asked for by name.
	Makespan *MakespanExplanation `json:"makespan,omitempty"`
	// Objective is the first that was minimised. It is left out with Makespan, and where it is the makespan.
	Objective *ObjectiveExplanation `json:"objective,omitempty"`
	// Orders are those asked for, or else the late ones, the latest first.
	Orders []OrderExplanation `json:"orders"`
}

// MakespanExplanation says why the makespan is no shorter. Its breakdown follows the critical path.
type MakespanExplanation struct {
	Value      float64 `json:"value"`
	LowerBound float64 `json:"lowerBound"`
	// Gap is value / lowerBound - 1.
	Gap        float64    `json:"gap"`
	Optimal    bool       `json:"optimal"`
	Bottleneck Bottleneck `json:"bottleneck"`
	Breakdown
}

// ObjectiveExplanation says how far an objective could fall.
type ObjectiveExplanation struct {
	Name       string   `json:"name"`
	Value      float64  `json:"value"`
	LowerBound *float64 `json:"lowerBound,omitempty"`
	Optimal    bool     `json:"optimal"`
}

// Bottleneck is the work centre, skill or resource that is nearest to full for longest.
// It is empty where there is none.
type Bottleneck struct {
	// Machine is the busiest of a work centre, and Resource the busiest with a skill.
	Machine  string `json:"machine"`
	Resource string `json:"resource,omitempty"`
	// WorkCentre lists the machines, where there are several.
	WorkCentre []string `json:"workCentre,omitempty"`
	Skill      string   `json:"skill,omitempty"`
	// CriticalTime is its working time on the critical path.
	CriticalTime float64 `json:"criticalTime"`
	// Busy is the share of its working time, from the present to the makespan, that is taken.
	Busy float64 `json:"busy"`
}

// OrderExplanation says why a job ends when it does.
type OrderExplanation struct {
	Job       string   `json:"job"`
	Due       *float64 `json:"due,omitempty"`
	End       float64  `json:"end"`
	DueTime   string   `json:"dueTime,omitempty"`
	EndTime   string   `json:"endTime,omitempty"`
	Tardiness float64  `json:"tardiness"`
	// DueDay is the due date where the user gave a day. DueTime is then the end of that day.
	DueDay   string            `json:"dueDay,omitempty"`
	Deadline *float64          `json:"deadline,omitempty"`
	Labels   map[string]string `json:"labels,omitempty"`
	Route    string            `json:"route,omitempty"`
	// Reason words Alone and Findings, which only a late job has.
	Reason   string    `json:"reason,omitempty"`
	Alone    *Alone    `json:"alone,omitempty"`
	Findings []Finding `json:"findings,omitempty"`
	Breakdown
}

// Alone says when a job would end if the shop had only it and its parts to do.
type Alone struct {
	// LowerBound is an end that it cannot beat.
	LowerBound float64 `json:"lowerBound"`
	// End is that of a schedule which was found.
	End *float64 `json:"end,omitempty"`
}

// Finding is a wait without which a job would end sooner.
type Finding struct {
	// Waits begin with one that the job has. Any others are those that it would run into in its place.
	Waits []Wait `json:"waits"`
	// End is the job's without these waits and those of the findings before.
	End float64 `json:"end"`
}

// Wait is something that holds a job up. The cause work stands for the choice of a slow option for an operation.
type Wait struct {
	Cause     analysis.Cause `json:"cause"`
	Machine   string         `json:"machine,omitempty"`
	Resource  string         `json:"resource,omitempty"`
	Operation string         `json:"operation,omitempty"`
	Material  string         `json:"material,omitempty"`
}

// Breakdown divides the time from 0 to an end in three ways, each of which adds up to that end.
type Breakdown struct {
	Causes []Share `json:"causes"`
	// Details divide the causes by machine or resource, and waits by the job ahead.
	Details []Share `json:"details,omitempty"`
	Chain   []Step  `json:"chain,omitempty"`
}

// Share is the time that goes to one cause.
type Share struct {
	Cause    analysis.Cause `json:"cause"`
	Machine  string         `json:"machine,omitempty"`
	Resource string         `json:"resource,omitempty"`
	Behind   string         `json:"behind,omitempty"`
	Time     float64        `json:"time"`
	Material string         `json:"material,omitempty"`
}

// Step is a stretch of a chain. Its time, setup, downtime, offShift and absence add up to end - start.
type Step struct {
	Share
	Job       string  `json:"job"`
	Operation string  `json:"operation"`
	Start     float64 `json:"start"`
	End       float64 `json:"end"`
	StartTime string  `json:"startTime,omitempty"`
	EndTime   string  `json:"endTime,omitempty"`
	Setup     float64 `json:"setup,omitempty"`
	Downtime  float64 `json:"downtime,omitempty"`
	OffShift  float64 `json:"offShift,omitempty"`
	Absence   float64 `json:"absence,omitempty"`
}

// Explain explains the named jobs or, without names, the makespan and every late job.
func Explain(plan Plan, jobNames ...string) (*Explanation, error) {
	jobs, err := findJobs(plan.Problem, jobNames)
	if err != nil {
		return nil, err
	}
	v := newView(plan)
	e := &Explanation{FormatVersion: explanationVersion, Orders: []OrderExplanation{}}
	if len(jobNames) == 0 {
		e.Makespan = &MakespanExplanation{
			Value: v.value(objective.Makespan), LowerBound: v.bounds[objective.Makespan],
			Gap: v.gap(objective.Makespan), Optimal: v.optimal(objective.Makespan),
			Bottleneck: v.explainBottleneck(),
			Breakdown:  v.breakdown(v.path, true),
		}
		if first := v.objectives[0]; first != objective.Makespan {
			e.Objective = &ObjectiveExplanation{Name: first.String(), Value: v.value(first), Optimal: v.optimal(first)}
			if bound, known := v.bound(first); known {
				e.Objective.LowerBound = &bound
			}
		}
		jobs = v.LateJobs()
	}
	for i, job := range jobs {
		e.Orders = append(e.Orders, v.explainOrder(job, i, len(jobNames) > 0))
	}
	return e, nil
}

func findJobs(p *shop.Problem, names []string) ([]int32, error) {
	var jobs []int32
	for _, name := range names {
		job := slices.IndexFunc(p.Jobs, func(job shop.Job) bool { return job.Name == name })
		if job < 0 {
			return nil, fmt.Errorf("no job is named %q; the first of %d is %q", name, len(p.Jobs), p.Jobs[0].Name)
		}
		jobs = append(jobs, int32(job))
	}
	return jobs, nil
}

// explainOrder goes into less detail the further down the list a job is, unless it was named.
func (v *view) explainOrder(job int32, rank int, named bool) OrderExplanation {
	p, j, chain := v.Problem, &v.Problem.Jobs[job], v.OrderChain(job)
	order := OrderExplanation{
		Job: j.Name, End: p.Units(v.Completion(job)), EndTime: v.timestamp(v.Completion(job)), Labels: j.Labels,
		Route: v.route(job), Tardiness: p.Units(v.Tardiness(job)),
		Breakdown: v.breakdown(chain, named || rank < detailedOrders),
	}
	if j.Due != shop.Never {
		order.Due, order.DueTime = new(p.Units(j.Due)), v.timestamp(j.Due)
	}
	if j.DueIsDay {
		order.DueDay = v.dayOf(v.dueOf(job)).Format(time.DateOnly)
	}
	if j.Deadline.IsSet() {
		order.Deadline = new(p.Units(j.Deadline.Time()))
	}
	if v.Tardiness(job) == 0 {
		return order
	}
	depth := analysis.Thorough
	if !named {
		depth = v.depth(rank)
	}
	late := lateOrder{v.Lateness(job, chain, depth), job, chain}
	order.Alone, order.Reason = &Alone{LowerBound: p.Units(late.LeastEnd)}, oneLine(v.reasons(late))
	if late.AloneEnd < shop.Never {
		order.Alone.End = new(p.Units(late.AloneEnd))
	}
	if late.IdleEnd < v.Completion(job) {
		order.Findings = []Finding{{Waits: []Wait{{Cause: analysis.Slack}}, End: p.Units(late.IdleEnd)}}
	}
	for _, finding := range late.Findings {
		order.Findings = append(order.Findings, v.finding(finding))
	}
	return order
}

func (v *view) finding(found analysis.Finding) Finding {
	finding := Finding{End: v.Problem.Units(found.End)}
	for _, wait := range found.Waits {
		named := Wait{Cause: wait.Cause, Machine: v.machineName(wait.Machine), Resource: v.resourceName(wait.Resource)}
		if wait.Cause == analysis.Worker && v.Problem.Resources[wait.Resource].Tool {
			named.Cause = analysis.Tool
		}
		if wait.Material != shop.None {
			named.Material = v.materialName(wait.Material)
		}
		if wait.Op != shop.None {
			named.Operation = v.Problem.Ops[wait.Op].Name
		}
		finding.Waits = append(finding.Waits, named)
	}
	return finding
}

func (v *view) breakdown(chain analysis.Chain, detailed bool) Breakdown {
	b := Breakdown{Causes: v.shares(chain, analysis.ByCause)}
	if !detailed {
		return b
	}
	b.Details = v.shares(chain, analysis.ByJob)
	p := v.Problem
	for _, step := range chain {
		op := &p.Ops[step.Op]
		b.Chain = append(b.Chain, Step{
			Share: v.share(v.ShareOf(step)),
			Job:   v.jobName(op.Job), Operation: op.Name,
			Start: p.Units(step.Start), End: p.Units(step.End), StartTime: v.timestamp(step.Start), EndTime: v.timestamp(step.End),
			Setup: p.Units(step.Setup), Downtime: p.Units(step.Downtime), OffShift: p.Units(step.OffShift), Absence: p.Units(step.Absence),
		})
	}
	return b
}

func (v *view) shares(chain analysis.Chain, detail analysis.Detail) []Share {
	shares := []Share{}
	for _, s := range v.Sum(chain, detail) {
		shares = append(shares, v.share(s))
	}
	return shares
}

func (v *view) share(s analysis.Share) Share {
	share := Share{
		Cause: s.Cause, Machine: v.machineName(s.Machine), Resource: v.resourceName(s.Resource),
		Behind: v.jobName(s.Job), Time: v.Problem.Units(s.Time),
	}
	if s.Material != shop.None {
		share.Material = v.materialName(s.Material)
	}
	return share
}

// timestamp returns an RFC 3339 date, or nothing without a clock.
func (w wording) timestamp(t shop.Time) string {
	if w.problem.Clock == nil {
		return ""
	}
	return w.problem.Date(t).Format(time.RFC3339Nano)
}
