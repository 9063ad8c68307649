package general

import (
	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
	"github.com/jobshop-operator/jobshop/internal/search/timetable"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// edge prices what a window of a long list hands on to the rest, so that a trial never has to place the rest.
//
// Each job's slope flows back through what its operations wait for, or nearly wait for: the less slack an arc has, the
// more of the flow it takes. What flows into the window is the price of a delay there. The price doubles with each
// edgeSoftness of delay, since a longer delay makes more paths critical.
type edge struct {
	windowed bool
	// leaving holds, by operation, the price of its links to operations behind the window.
	leaving []edgePrice
	// servers holds the price of each machine's last end in the window, and then each resource's.
	servers []edgePrice
	// priced lists the servers with a price, and serversCost is what they cost in the solution.
	priced      []int32
	serversCost float64
	// seen holds, by server, the version of the backward pass that has met its last operation.
	seen []int
	// softness is in the clock's working time, and steepest is the slope of a delay that reaches every job.
	softness, steepest float64

	flows []float64
	// rivals holds, for each operation, the one before it on its resource that ends last, and that resource.
	rivals, lastOn []rival
	arcs           []arc
}

// edgePrice is the slope of a cost at an instant of the clock's working time.
type edgePrice struct {
	rate float64
	at   shop.Time
}

type rival struct {
	op, resource int32
}

// arc is something that an operation starts behind: another operation, by a link or on a server, or its release.
type arc struct {
	op, server int32
	weight     float64
}

func (s *solution) clearEdge() {
	s.windowed, s.priced, s.serversCost = false, s.priced[:0], 0
}

// openWindow restricts the moves to a part of the list. The whole solution must be priced.
func (s *solution) openWindow(begin, end int32) {
	// Work that starts at one instant may swap machines or share a batch, so it stays together.
	for int(end) < len(s.list) && s.startAt(end) == s.startAt(end-1) {
		end++
	}
	s.begin, s.end = begin, end
	if int(end) < len(s.list) {
		s.priceEdge()
	}
	s.forgetSlopes()
}

func (s *solution) startAt(position int32) shop.Time {
	return s.plan.Bookings[s.list[position]].Start
}

func (s *solution) priceEdge() {
	if s.leaving == nil {
		servers := len(s.Machines) + len(s.p.Resources)
		s.leaving, s.servers, s.seen = make([]edgePrice, len(s.nodes)), make([]edgePrice, servers), make([]int, servers)
		s.flows, s.rivals = make([]float64, len(s.nodes)), make([]rival, len(s.nodes))
		s.lastOn = make([]rival, len(s.p.Resources))
	}
	clear(s.leaving)
	clear(s.servers)
	clear(s.flows)
	s.softness, s.steepest = float64(edgeSoftness*s.units.step), 0
	s.findRivals()
	for at := int32(len(s.list)) - 1; at >= s.end; at-- {
		s.flowBack(s.list[at])
	}
	s.windowed = true
	for server := range s.servers {
		if s.servers[server].rate > 0 {
			s.priced = append(s.priced, int32(server))
		}
	}
	for _, op := range s.list[s.begin:s.end] {
		s.price(op)
		s.keepLinksOut(op)
	}
	if s.seek(s.end) {
		for _, server := range s.priced {
			s.servers[server].at = s.lastEnd(server)
		}
	}
}

// keepLinksOut holds an operation back for the longest waits that lead out of the window.
func (s *solution) keepLinksOut(op int32) {
	for _, link := range s.Steps[op].Out {
		if link.Most < shop.Never && s.nodes[link.To].position >= s.end && s.InForce(&link, s.plan.Routes) {
			r := &s.builder.Requests[op]
			r.MinEnd = max(r.MinEnd, min(s.plan.Bookings[op].End, s.plan.Bookings[link.To].Start-link.Most))
		}
	}
}

func (s *solution) findRivals() {
	if len(s.lastOn) == 0 {
		return
	}
	for r := range s.lastOn {
		s.lastOn[r] = rival{none, int32(r)}
	}
	for _, op := range s.list {
		latest, booking := rival{op: none}, &s.plan.Bookings[op]
		for _, r := range s.plan.Resources(op) {
			if r == none || s.p.Resources[r].Capacity > 1 {
				continue
			}
			other := s.lastOn[r].op
			if other != none && other != op &&
				(latest.op == none || s.nodes[other].finishes > s.nodes[latest.op].finishes) {
				latest = s.lastOn[r]
			}
			s.lastOn[r].op = op
		}
		if booking.Cause == timetable.ByResource && booking.HeldBy != none {
			latest = rival{booking.HeldBy, booking.Scarce}
		}
		s.rivals[op] = latest
	}
}

// flowBack shares an operation's flow among what it starts behind.
func (s *solution) flowBack(op int32) {
	n, step := &s.nodes[op], &s.Steps[op]
	own := n.own.slope
	if n.own.slack < shop.Never && !step.Pinned {
		own += float64(min(n.own.rise, 1/s.units.of[s.goal.Objective]*s.units.weight) * s.nearness(n.own.slack))
	}
	s.steepest += own
	flow := s.flows[op] + own
	if flow <= 0 || s.plan.Bookings[op].Option == none {
		return
	}
	s.arcs = append(s.arcs[:0], arc{none, none, s.nearness(n.begins - s.units.clock.Worked(step.Earliest))})
	for i := range step.In {
		if link := &step.In[i]; s.InForce(link, s.plan.Routes) {
			s.addArc(op, link.From, none, link.Least)
		}
	}
	if n.prev != none {
		s.addArc(op, n.prev, n.machine, s.plan.Bookings[op].Changeover)
	}
	if len(s.lastOn) > 0 && s.rivals[op].op != none {
		s.addArc(op, s.rivals[op].op, int32(len(s.Machines))+s.rivals[op].resource, 0)
	}
	var total float64
	for _, a := range s.arcs {
		total += a.weight
	}
	for _, a := range s.arcs[1:] {
		share := float64(flow * a.weight / total)
		switch position := s.nodes[a.op].position; {
		case position >= s.end:
			s.flows[a.op] += share
		case a.server != none:
			s.servers[a.server].rate += share
		default:
			s.leaving[a.op] = edgePrice{s.leaving[a.op].rate + share, s.nodes[a.op].finishes}
		}
	}
}

func (s *solution) addArc(op, before, server int32, distance shop.Time) {
	slack := s.nodes[op].begins - distance - s.nodes[before].finishes
	if s.plan.Bookings[op].HeldBy == before {
		slack = 0
	}
	s.arcs = append(s.arcs, arc{before, server, s.nearness(slack)})
}

// nearness is 1 without slack, and halves with each softness of it.
func (s *solution) nearness(slack shop.Time) float64 {
	const faintest = -60
	return cooling.Exp2(max(faintest, -float64(max(0, slack))/s.softness))
}

// edgeCost returns what it costs to end at an instant of the clock, above the cost at the price's own instant.
func (s *solution) edgeCost(price *edgePrice, finishes shop.Time) float64 {
	const faintest, ln2 = -60, 0.693
	doublings := max(faintest, float64(finishes-price.at)/s.softness)
	most := cooling.Log2(max(1, s.steepest/price.rate))
	curved := float64(price.rate * s.softness / ln2 * (cooling.Exp2(min(doublings, most)) - 1))
	return curved + float64(float64(max(0, doublings-most)*s.softness)*max(s.steepest, price.rate))
}

// addEdgeGrowth adds how an edge's cost grows from an instant on.
func (s *solution) addEdgeGrowth(g *growth, price *edgePrice, finishes shop.Time) {
	const steepShare = 0.25
	slope := s.edgeCost(price, finishes+1) - s.edgeCost(price, finishes)
	g.slope += slope
	if steep := float64(steepShare * s.steepest); slope < steep && slope > 0 {
		g.limit(shop.Time(float64(s.softness*cooling.Log2(steep/slope))), steep-slope)
	}
}

// lastEnd returns when a server is free of what the builder holds, in the clock's working time.
func (s *solution) lastEnd(server int32) shop.Time {
	if resource := server - int32(len(s.Machines)); resource >= 0 {
		return s.units.clock.Worked(s.builder.ResourceFree(resource))
	}
	return s.units.clock.Worked(s.builder.MachineFree(server))
}

// costOfServers returns what the machines' and resources' last ends cost, once the builder holds the whole window.
func (s *solution) costOfServers() (cost float64) {
	for _, server := range s.priced {
		cost += s.edgeCost(&s.servers[server], s.lastEnd(server))
	}
	return cost
}

// inheritFromEdge gives the last operation on each server that server's price.
func (s *solution) inheritFromEdge(op int32, n *node) {
	if n.machine != none && s.seen[n.machine] != s.version {
		s.inheritFromServer(n.machine, n)
	}
	for _, r := range s.plan.Resources(op) {
		if server := int32(len(s.Machines)) + r; r != none && s.seen[server] != s.version {
			s.inheritFromServer(server, n)
		}
	}
}

func (s *solution) inheritFromServer(server int32, n *node) {
	s.seen[server] = s.version
	if price := &s.servers[server]; price.rate > 0 {
		s.addEdgeGrowth(&n.all, price, n.finishes)
	}
}
