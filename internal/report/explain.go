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

// Bottleneck is the machine that works longest on the critical path.
type Bottleneck struct {
	Machine      string  `json:"machine"`
	CriticalTime float64 `json:"criticalTime"`
	// Busy is the share of its working time, up to the makespan, that goes to work and setups.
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
	// Reason names the longest waits of a late job.
	Reason string `json:"reason,omitempty"`
	Breakdown
}

// Breakdown divides the time from 0 to an end in three ways, each of which adds up to that end.
type Breakdown struct {
	Causes []Share `json:"causes"`
	// Details divide the causes by machine, and queues by the job ahead.
	Details []Share `json:"details,omitempty"`
	Chain   []Step  `json:"chain,omitempty"`
}

// Share is the time that goes to one cause.
type Share struct {
	Cause   analysis.Cause `json:"cause"`
	Machine string         `json:"machine,omitempty"`
	Behind  string         `json:"behind,omitempty"`
	Time    float64        `json:"time"`
}

// Step is a stretch of a chain. Its time, setup, downtime and offShift add up to end - start.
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
		machine, held := v.Bottleneck(v.path)
		e.Makespan = &MakespanExplanation{
			Value: v.value(objective.Makespan), LowerBound: v.lowerBound, Gap: v.gap(), Optimal: v.optimal(objective.Makespan),
			Bottleneck: Bottleneck{v.machineName(machine), v.Problem.Units(held), v.Use(machine).Busy()},
			Breakdown:  v.breakdown(v.path, true),
		}
		jobs = v.LateJobs()
	}
	for i, job := range jobs {
		e.Orders = append(e.Orders, v.explainOrder(job, len(jobNames) > 0 || i < detailedOrders))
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

func (v *view) explainOrder(job int32, detailed bool) OrderExplanation {
	p := v.Problem
	order := OrderExplanation{
		Job: v.jobName(job), End: p.Units(v.Completion(job)), EndTime: v.timestamp(v.Completion(job)),
		Tardiness: p.Units(v.Tardiness(job)), Reason: v.reason(job), Breakdown: v.breakdown(v.OrderChain(job), detailed),
	}
	if due := p.Jobs[job].Due; due != shop.Never {
		order.Due, order.DueTime = new(p.Units(due)), v.timestamp(due)
	}
	return order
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
			Share: Share{step.Cause, v.machineName(step.Machine), v.jobName(v.JobBehind(step)), p.Units(step.Own())},
			Job:   v.jobName(op.Job), Operation: op.Name,
			Start: p.Units(step.Start), End: p.Units(step.End), StartTime: v.timestamp(step.Start), EndTime: v.timestamp(step.End),
			Setup: p.Units(step.Setup), Downtime: p.Units(step.Downtime), OffShift: p.Units(step.OffShift),
		})
	}
	return b
}

func (v *view) shares(chain analysis.Chain, detail analysis.Detail) []Share {
	shares := []Share{}
	for _, s := range v.Sum(chain, detail) {
		shares = append(shares, Share{s.Cause, v.machineName(s.Machine), v.jobName(s.Job), v.Problem.Units(s.Time)})
	}
	return shares
}

// timestamp returns an RFC 3339 date, or nothing without a clock.
func (w wording) timestamp(t shop.Time) string {
	if w.problem.Clock == nil {
		return ""
	}
	return w.problem.Date(t).Format(time.RFC3339Nano)
}
