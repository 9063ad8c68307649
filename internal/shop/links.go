package shop

import (
	"cmp"
	"iter"
	"slices"
)

// Link says that To follows From, where their jobs are on one of FromRoutes and of ToRoutes. Within a job the two sets
// are equal.
type Link struct {
	From, To             int32
	FromRoutes, ToRoutes RouteSet
}

// InForce reports whether a link holds on the schedule's routes.
func (p *Problem) InForce(s *Schedule, link Link) bool {
	return link.FromRoutes.Has(s.RouteOf(p.Ops[link.From].Job)) && link.ToRoutes.Has(s.RouteOf(p.Ops[link.To].Job))
}

// Links yields every precedence, over all routes, in the order of To. No pair comes twice.
func (p *Problem) Links() iter.Seq[Link] {
	return func(yield func(Link) bool) {
		for op := range int32(len(p.Ops)) {
			for link := range p.LinksInto(op) {
				if !yield(link) {
					return
				}
			}
		}
	}
}

// LinksInto yields the links whose To is the operation.
func (p *Problem) LinksInto(op int32) iter.Seq[Link] {
	return func(yield func(Link) bool) {
		for i := range p.countInto(op) {
			if !yield(p.linkInto(op, i)) {
				return
			}
		}
	}
}

// LinksFrom yields the links whose From is the operation.
func (p *Problem) LinksFrom(op int32) iter.Seq[Link] {
	return func(yield func(Link) bool) {
		for i := range p.countFrom(op) {
			if !yield(p.linkFrom(op, i)) {
				return
			}
		}
	}
}

// Predecessors yields the operations that the given one follows, on any route.
func (p *Problem) Predecessors(op int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		if p.links == nil && op != p.Jobs[p.Ops[op].Job].First {
			yield(op - 1)
			return
		}
		for i := range p.countInto(op) {
			if !yield(p.linkInto(op, i).From) {
				return
			}
		}
	}
}

// Successors yields the operations that follow the given one, on any route.
func (p *Problem) Successors(op int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		if p.links == nil && op != p.Jobs[p.Ops[op].Job].Last {
			yield(op + 1)
			return
		}
		for i := range p.countFrom(op) {
			if !yield(p.linkFrom(op, i).To) {
				return
			}
		}
	}
}

// Preceded reports whether an operation follows another, on any route.
func (p *Problem) Preceded(op int32) bool { return p.countInto(op) > 0 }

// Followed reports whether another operation follows the given one, on any route.
func (p *Problem) Followed(op int32) bool { return p.countFrom(op) > 0 }

// Chains reports whether every job is a plain chain of all its operations, which only Job.After ties to others.
func (p *Problem) Chains() bool { return p.links == nil }

func (p *Problem) countInto(op int32) int {
	if p.links != nil {
		return len(p.links.into.of(op))
	}
	if job := &p.Jobs[p.Ops[op].Job]; op == job.First {
		return len(job.After)
	}
	return 1
}

func (p *Problem) countFrom(op int32) int {
	if p.links != nil {
		return len(p.links.from.of(op))
	}
	if job := &p.Jobs[p.Ops[op].Job]; op == job.Last {
		return len(job.Before)
	}
	return 1
}

func (p *Problem) linkInto(op int32, i int) Link {
	if p.links != nil {
		return p.links.into.of(op)[i]
	}
	if job := &p.Jobs[p.Ops[op].Job]; op == job.First {
		return Link{From: p.Jobs[job.After[i]].Last, To: op}
	}
	return Link{From: op - 1, To: op}
}

func (p *Problem) linkFrom(op int32, i int) Link {
	if p.links != nil {
		return p.links.from.of(op)[i]
	}
	if job := &p.Jobs[p.Ops[op].Job]; op == job.Last {
		return Link{From: op, To: p.Jobs[job.Before[i]].First}
	}
	return Link{From: op, To: op + 1}
}

type linkIndex struct {
	into, from linkLists
}

// linkLists holds each operation's links side by side.
type linkLists struct {
	links []Link
	start []int32
}

func (l *linkLists) of(op int32) []Link { return l.links[l.start[op]:l.start[op+1]] }

// groupLinks keeps the order of each operation's links.
func groupLinks(links []Link, ops int, owner func(Link) int32) linkLists {
	l := linkLists{links: make([]Link, len(links)), start: make([]int32, ops+1)}
	for _, link := range links {
		l.start[owner(link)+1]++
	}
	for op := range ops {
		l.start[op+1] += l.start[op]
	}
	next := slices.Clone(l.start)
	for _, link := range links {
		l.links[next[owner(link)]] = link
		next[owner(link)]++
	}
	return l
}

// IndexLinks works out the links. Whoever builds a problem with routes, parallel jobs or operations' After, or changes
// the jobs or operations of one, calls it last.
func (p *Problem) IndexLinks() {
	p.links = nil
	if p.allChains() {
		return
	}
	links, firsts, lasts := p.linksWithinJobs()
	for earlier, later := range p.linkedSteps(firsts, lasts) {
		for _, a := range earlier {
			for _, b := range later {
				links = append(links, Link{From: a.op, To: b.op, FromRoutes: a.routes, ToRoutes: b.routes})
			}
		}
	}
	links = p.mergeLinks(links)
	p.links = &linkIndex{
		into: groupLinks(links, len(p.Ops), func(link Link) int32 { return link.To }),
		from: groupLinks(links, len(p.Ops), func(link Link) int32 { return link.From }),
	}
}

// CountLinksBetweenJobs returns how many such links IndexLinks would make at most, without making them.
func (p *Problem) CountLinksBetweenJobs() int {
	if p.allChains() {
		return 0
	}
	_, firsts, lasts := p.linksWithinJobs()
	count := 0
	for earlier, later := range p.linkedSteps(firsts, lasts) {
		count += len(earlier) * len(later)
	}
	return count
}

func (p *Problem) allChains() bool {
	for op := range p.Ops {
		o := &p.Ops[op]
		if o.Routes() != 0 || len(o.After()) > 0 || p.Jobs[o.Job].Parallel {
			return false
		}
	}
	return true
}

// routedStep is an operation on some routes. While links are being made, sets spell out their routes: 0 is none.
type routedStep struct {
	op     int32
	routes RouteSet
}

func (p *Problem) routed(op int32) routedStep {
	return routedStep{op, cmp.Or(p.Ops[op].Routes(), p.Jobs[p.Ops[op].Job].AllRoutes())}
}

// linksWithinJobs also returns, for each job, the steps that follow none of its others, and those that none follows.
func (p *Problem) linksWithinJobs() (links []Link, firsts, lasts [][]routedStep) {
	preceded, followed := make([]RouteSet, len(p.Ops)), make([]RouteSet, len(p.Ops))
	link := func(from, to int32, routes RouteSet) {
		if routes != 0 {
			links = append(links, Link{From: from, To: to, FromRoutes: routes, ToRoutes: routes})
			followed[from] |= routes
			preceded[to] |= routes
		}
	}
	for op := range int32(len(p.Ops)) {
		o := &p.Ops[op]
		job, routes := &p.Jobs[o.Job], p.routed(op).routes
		for before, open := op-1, routes; !job.Parallel && before >= job.First && open != 0; before-- {
			link(before, op, open&p.routed(before).routes)
			open &^= p.routed(before).routes
		}
		for _, step := range o.After() {
			if step.Job == o.Job {
				link(step.Op, op, routes&p.routed(step.Op).routes)
			}
		}
	}
	firsts, lasts = make([][]routedStep, len(p.Jobs)), make([][]routedStep, len(p.Jobs))
	for op := range int32(len(p.Ops)) {
		j, routes := p.Ops[op].Job, p.routed(op).routes
		if first := routes &^ preceded[op]; first != 0 {
			firsts[j] = append(firsts[j], routedStep{op, first})
		}
		if last := routes &^ followed[op]; last != 0 {
			lasts[j] = append(lasts[j], routedStep{op, last})
		}
	}
	return links, firsts, lasts
}

// linkedSteps yields groups of steps in two jobs, of which each later one follows each earlier one.
func (p *Problem) linkedSteps(firsts, lasts [][]routedStep) iter.Seq2[[]routedStep, []routedStep] {
	return func(yield func(earlier, later []routedStep) bool) {
		for j := range p.Jobs {
			for _, other := range p.Jobs[j].After {
				if !yield(lasts[other], firsts[j]) {
					return
				}
			}
		}
		for op := range int32(len(p.Ops)) {
			for _, step := range p.Ops[op].After() {
				earlier := lasts[step.Job]
				if step.Op != None {
					earlier = []routedStep{p.routed(step.Op)}
				}
				if step.Job != p.Ops[op].Job && !yield(earlier, []routedStep{p.routed(op)}) {
					return
				}
			}
		}
	}
}

// mergeLinks leaves one link for each pair, with 0 for all routes. Between two jobs, the ways to link a pair include
// one another, so the union of their sets adds no case.
func (p *Problem) mergeLinks(links []Link) []Link {
	slices.SortFunc(links, func(a, b Link) int { return cmp.Or(cmp.Compare(a.To, b.To), cmp.Compare(a.From, b.From)) })
	merged := links[:0]
	for _, link := range links {
		if n := len(merged); n == 0 || merged[n-1].From != link.From || merged[n-1].To != link.To {
			merged = append(merged, link)
		}
		last := &merged[len(merged)-1]
		last.FromRoutes |= link.FromRoutes
		last.ToRoutes |= link.ToRoutes
	}
	for i := range merged {
		link := &merged[i]
		if link.FromRoutes == p.Jobs[p.Ops[link.From].Job].AllRoutes() {
			link.FromRoutes = 0
		}
		if link.ToRoutes == p.Jobs[p.Ops[link.To].Job].AllRoutes() {
			link.ToRoutes = 0
		}
	}
	return merged
}

// LinkOrder lists the operations so that each follows its predecessors. Those on or behind a cycle are left out.
func (p *Problem) LinkOrder() []int32 {
	order, waiting := make([]int32, 0, len(p.Ops)), make([]int32, len(p.Ops))
	for op := range int32(len(p.Ops)) {
		waiting[op] += int32(p.countInto(op))
		if waiting[op] != 0 {
			continue
		}
		// Operations that were passed over come as soon as they can, so that the order stays near that of Ops.
		order = append(order, op)
		for i := len(order) - 1; i < len(order); i++ {
			for next := range p.Successors(order[i]) {
				waiting[next]--
				if waiting[next] == 0 {
					order = append(order, next)
				}
			}
		}
	}
	return order
}
