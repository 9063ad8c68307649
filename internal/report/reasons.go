package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/report/analysis"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// How far the waits of late orders are checked, unless one is asked for by name. The latest few are checked
// thoroughly, and so are more until an allowance of placements is spent. The rest are checked briefly up to one
// multiple of that, and all at once up to another.
const (
	alwaysThorough  = 5
	mostPlacements  = 100_000
	briefFactor     = 4
	allAtOnceFactor = 12
)

// depth returns how far to check the order at a rank among the late ones.
func (v *view) depth(rank int) analysis.Depth {
	switch {
	case rank < alwaysThorough || v.Effort() < v.allowance:
		return analysis.Thorough
	case v.Effort() < briefFactor*v.allowance:
		return analysis.Brief
	case v.Effort() < allAtOnceFactor*v.allowance:
		return analysis.AllAtOnce
	}
	return analysis.Unchecked
}

// lateOrder is a late job with what makes it so.
type lateOrder struct {
	analysis.Lateness
	job   int32
	chain analysis.Chain
}

func (v *view) lateOrder(job int32, depth analysis.Depth) lateOrder {
	chain := v.OrderChain(job)
	return lateOrder{v.Lateness(job, chain, depth), job, chain}
}

// allReasons says, by job, why each late one is late.
func (v *view) allReasons() [][]string {
	reasons := make([][]string, len(v.Problem.Jobs))
	for rank, job := range v.LateJobs() {
		reasons[job] = v.reasons(v.lateOrder(job, v.depth(rank)))
	}
	return reasons
}

// reasons say why a job is late: whether it would be so alone in the shop, and without which waits it would end sooner.
func (v *view) reasons(order lateOrder) []string {
	job, due := order.job, v.Problem.Jobs[order.job].Due
	reasons := v.lateAlone(job, order.LeastEnd, order.AloneEnd)
	shares, details := v.Sum(order.chain, analysis.ByMachine), v.Sum(order.chain, analysis.ByJob)
	if order.IdleEnd < v.Completion(job) {
		reasons = append(reasons, "there is idle time for it earlier, with no other order moved (taking it: "+v.outcome(job, order.IdleEnd)+")")
	}
	for i, finding := range order.Findings {
		follows := i > 0 || order.IdleEnd < v.Completion(job)
		outcome := v.outcome(job, finding.End)
		if follows && finding.End > due {
			outcome += " in all"
		}
		reasons = append(reasons, fmt.Sprintf("%s (%s: %s)", v.findingSentence(finding, order.chain, shares, details), v.condition(finding, follows), outcome))
	}
	if order.Findings == nil && order.IdleEnd == v.Completion(job) && order.LeastEnd < v.Completion(job) {
		reasons = append(reasons, v.longestWait(order, shares, details))
	}
	reasons = append(reasons, v.overruns(job)...)
	if part := v.lastPart(job, order.chain); part != shop.None {
		reasons = append(reasons, v.partSentence(part, order.Findings != nil))
	}
	if order.AloneEnd <= due {
		reasons = append(reasons, v.alone(job)+" it would be on time, ending at "+v.Problem.When(order.AloneEnd))
	}
	return reasons
}

// overruns names the last of a job's started operations to end later than the earlier plan said, if any does.
func (v *view) overruns(job int32) []string {
	p := v.Problem
	for op := p.Jobs[job].Last; op >= p.Jobs[job].First; op-- {
		if !p.Ops[op].Started {
			continue
		}
		if planned := p.Baseline[op].PlannedEnd; planned > 0 && planned < v.Schedule.End[op] {
			name, by := shorten(p.Ops[op].Name, nameWidth), v.elapsed(v.Schedule.End[op]-planned)
			return []string{"operation " + name + " has started, and ends " + by + " later than in the earlier plan"}
		}
	}
	return nil
}

// longestWait is for an order of which no wait was found to decide the end. It says where most of its time goes.
func (v *view) longestWait(order lateOrder, shares, details []analysis.Share) string {
	i := slices.IndexFunc(shares, func(share analysis.Share) bool {
		_, avoidable := analysis.WaitOf(share)
		return avoidable || share.Cause == analysis.Slack
	})
	if i < 0 {
		return "it waits for nothing but its own steps"
	}
	sentence := "its longest wait: " + v.waitSentence(shares[i], order.chain, details)
	if order.Checked {
		sentence += " (no earlier end was found without it)"
	}
	return sentence
}

func (v *view) outcome(job int32, end shop.Time) string {
	if end <= v.Problem.Jobs[job].Due {
		return "on time"
	}
	return v.elapsed(v.Completion(job)-end) + " sooner"
}

// alone words the shop without the other orders.
func (v *view) alone(job int32) string {
	words := "alone"
	if len(v.Parts(job)) > 0 {
		words += " with its parts"
	}
	if v.hasRouteChoice(job, map[int32]bool{}) {
		words += " on this route"
	}
	if v.Problem.Baseline != nil {
		words += " from now on"
	}
	return words
}

// hasRouteChoice reports whether a job, or a part of it that has not been seen, could take another route.
func (v *view) hasRouteChoice(job int32, seen map[int32]bool) bool {
	if v.whole == v.Problem || seen[job] {
		return false
	}
	seen[job] = true
	return len(v.whole.Jobs[job].Routes) > 1 ||
		slices.ContainsFunc(v.Parts(job), func(part int32) bool { return v.hasRouteChoice(part, seen) })
}

// lateAlone returns a sentence where no plan could have the job on time.
func (v *view) lateAlone(job int32, leastEnd, aloneEnd shop.Time) []string {
	j := &v.Problem.Jobs[job]
	switch {
	case j.Due < 0:
		return []string{"overdue before the plan starts"}
	case leastEnd <= j.Due:
		return nil
	case v.Problem.Ops[v.LastOf(job)].Started && v.Completion(job) <= v.Problem.Now:
		return []string{"it had ended before the replanning"}
	}
	by := v.elapsed(leastEnd - j.Due)
	if leastEnd < min(aloneEnd, v.Completion(job)) {
		by = "at least " + by
	}
	sentence := "late by " + by + " even " + v.alone(job)
	if j.Release >= j.Due {
		sentence += ": it is released only at " + v.Problem.When(j.Release)
	}
	return []string{sentence}
}

func (v *view) findingSentence(finding analysis.Finding, chain analysis.Chain, shares, details []analysis.Share) string {
	wait := finding.Waits[0]
	if wait.Cause == analysis.Work {
		return v.slowOption(wait.Op, finding.Faster)
	}
	own := slices.DeleteFunc(slices.Clone(shares), func(share analysis.Share) bool {
		of, _ := analysis.WaitOf(share)
		return of != wait
	})
	if len(own) == 0 {
		return v.noRoom(wait)
	}
	if max(wait.Machine, wait.Resource, wait.Material) == shop.None && len(own) > 1 {
		return v.duration(waitTime(own, wait)) + " " + causes[wait.Cause].alone
	}
	var parts []string
	for _, share := range own {
		if share.Cause == analysis.Setup && parts != nil {
			parts = append(parts, v.duration(share.Time)+" "+causes[share.Cause].alone)
		} else {
			parts = append(parts, v.waitSentence(share, chain, details))
		}
	}
	return strings.ReplaceAll(strings.Join(parts, ", plus "), ", plus waited ", ", and waited ")
}

// noRoom words a wait that is not in the order's chain, since another comes before it there.
func (v *view) noRoom(wait analysis.Wait) string {
	switch owner := v.waitOwner(wait); {
	case owner == "":
		return causes[wait.Cause].alone
	case wait.Cause == analysis.Material:
		return "there is no " + owner + " for it earlier"
	default:
		return owner + " is not free for it earlier"
	}
}

func (v *view) waitOwner(wait analysis.Wait) string {
	return v.shareOwner(analysis.Share{Machine: wait.Machine, Resource: wait.Resource, Material: wait.Material})
}

// waitTime sums the shares by machine that belong to a wait.
func waitTime(shares []analysis.Share, wait analysis.Wait) shop.Time {
	var time shop.Time
	for _, share := range shares {
		if of, _ := analysis.WaitOf(share); of == wait {
			time += share.Time
		}
	}
	return time
}

func (v *view) slowOption(op int32, faster analysis.Alternative) string {
	o := &v.Problem.Ops[op]
	way := func(choice int32, resources []int32) string {
		option := o.Options[choice]
		text := v.duration(option.Duration)
		if option.Machine != shop.None {
			text += " on " + v.ownerName(option.Machine, shop.None)
		}
		for i, resource := range resources {
			text += [2]string{" with ", " and "}[min(i, 1)]
			if v.Problem.Resources[resource].Capacity > 1 {
				text += fmt.Sprintf("%d of ", o.NeedsOf(choice)[i].Amount)
			}
			text += v.ownerName(shop.None, resource)
		}
		return text
	}
	text := fmt.Sprintf("operation %s takes %s, against %s", shorten(o.Name, nameWidth),
		way(v.Schedule.Choice[op], v.Schedule.ResourcesOf(op)), way(faster.Choice, faster.Resources))
	if faster.TakenBy != shop.None {
		text += ", which " + v.rivalName(v.Problem.Ops[faster.TakenBy].Job) + " holds"
	}
	return text
}

// condition words what a finding supposes. It may follow others, which it then supposes too.
func (v *view) condition(finding analysis.Finding, follows bool) string {
	var others []string
	for _, wait := range finding.Waits[1:] {
		others = append(others, cmp.Or(v.waitOwner(wait), "its planned start"))
	}
	more := "any wait for " + eitherOf(others)
	if finding.Everything {
		more = "any other wait for a machine, a person, a tool or a material"
	}
	words, link := "without it", " and "
	if finding.Waits[0].Cause == analysis.Work {
		words, link = "the faster way", " and without "
	}
	if others != nil {
		words += link + more
	}
	if follows {
		return "also " + words
	}
	return words
}

// lastPart returns the operation of another job that an order's chain comes from, or None.
func (v *view) lastPart(job int32, chain analysis.Chain) int32 {
	for _, step := range slices.Backward(chain) {
		if v.Problem.Ops[step.Op].Job != job {
			return step.Op
		}
	}
	return shop.None
}

func (v *view) partSentence(op int32, waitsCount bool) string {
	o := &v.Problem.Ops[op]
	part := "its part " + v.shortJobName(o.Job)
	if op != v.LastOf(o.Job) {
		part = fmt.Sprintf("operation %s of %s", shorten(o.Name, nameWidth), v.shortJobName(o.Job))
	}
	sentence := fmt.Sprintf("it follows %s, which ends at %s", part, v.Problem.When(v.Schedule.End[op]))
	if waitsCount {
		sentence += " and whose waits count here"
	}
	return sentence
}

// oneLine joins an order's reasons.
func oneLine(reasons []string) string { return strings.Join(reasons, "; ") }

// eitherOf joins names as in "a, b or c".
func eitherOf(names []string) string {
	if len(names) < 2 {
		return strings.Join(names, "")
	}
	return strings.Join(names[:len(names)-1], ", ") + " or " + names[len(names)-1]
}
