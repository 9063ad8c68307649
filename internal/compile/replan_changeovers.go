package compile

import (
	"fmt"
	"slices"
	"sort"
	"time"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// lastOnMachine is the latest work that a machine has had, as far as is known.
type lastOnMachine struct {
	end    shop.Time
	family string
	// known is false where the machine has had no work.
	known bool
	// removed is the row of work that the instance no longer has.
	removed *plannedRow
	// remembered is true where no operation of the problem stands for the work.
	remembered bool
}

// readMachineStates goes by the listed machines, since only those have changeovers.
func (c *compiler) readMachineStates() error {
	r := c.past
	r.machineStates = make([]lastOnMachine, len(c.instance.Machines))
	for _, state := range r.Machines {
		if machine, known := c.machines[state.Name]; known && int(machine) < len(r.machineStates) {
			end, err := c.rowInstant(state.Since, state.SinceTime)
			if err != nil {
				return fmt.Errorf("replan: machine %q in the earlier plan: %w", state.Name, err)
			}
			r.machineStates[machine] = lastOnMachine{end: end, family: state.Family, known: true, remembered: true}
		}
	}
	return nil
}

// setUpMachines makes each machine's next changeover start from what it ran last, even if that order was removed, and
// keeps changeovers out of the past but for those of the earlier plan.
func (c *compiler) setUpMachines() error {
	p, r := c.p, c.past
	if !r.OnTrust {
		p.ChangeoversFrom = p.Now
	}
	next, familiesGiven := c.nextRows(), slices.ContainsFunc(r.rows, func(row plannedRow) bool {
		return row.Family != ""
	})
	lasts, families := c.lastOnMachines(), len(p.Families)
	filling := c.takeTanks()
	for m := range int32(len(lasts)) {
		last, spec := &lasts[m], &c.instance.Machines[m]
		c.finishChangeover(last, next[m])
		if len(spec.Setups) == 0 || !last.known {
			continue
		}
		if last.removed != nil && !familiesGiven {
			last.family = c.guessFamily(m, last, next[m])
		}
		if last.remembered {
			c.leaveSetUpFor(m, c.family(last.family))
		}
		state := v1alpha1.MachineState{Name: spec.Name, Family: last.family, Since: p.Units(max(last.end, 0))}
		if p.Clock != nil {
			state.SinceTime = p.Date(max(last.end, 0)).Format(time.RFC3339Nano)
		}
		c.findings.Machines = append(c.findings.Machines, state)
	}
	for m, cells := 0, 0; m < len(lasts) && len(p.Families) > families; m++ {
		var err error
		if p.Machines[m].Setups, err = c.readSetups(c.instance.Machines[m].Setups, &cells); err != nil {
			return inEntry("machines", m, err)
		}
	}
	for m := range int32(len(lasts)) {
		if op, isFilling := filling[m]; isFilling {
			// Its changeover came before the filling began.
			c.leaveSetUpFor(m, shop.None)
			p.Baseline[op].Changeover = nil
		} else if next[m] != nil && next[m].op != shop.None && !r.OnTrust {
			c.prepareChangeover(m, &lasts[m], next[m])
		}
	}
	return nil
}

// wentAsPlanned reports whether the changeover before a machine's next row may be taken to have begun as planned.
func (c *compiler) wentAsPlanned(next *plannedRow) bool {
	return c.past.Unreported != v1alpha1.UnreportedNotStarted && !c.plannedTooLate(next)
}

// finishChangeover makes a changeover with needs that was to be over by now the machine's last work.
func (c *compiler) finishChangeover(last *lastOnMachine, next *plannedRow) {
	if next == nil || next.op == shop.None || c.past.OnTrust || !c.wentAsPlanned(next) {
		return
	}
	was := &c.p.Baseline[next.op]
	if was.Changeover == nil || was.Changeover.End > c.p.Now || last.known && last.end > was.Changeover.Start {
		return
	}
	*last = lastOnMachine{end: was.Changeover.End, family: c.specOf(next.op).Family, known: true, remembered: true}
	was.Changeover = nil
}

// happened tells whether the work of a row that the instance no longer has had begun, and when it ended.
func (c *compiler) happened(row *plannedRow) (end shop.Time, began bool) {
	if row.report != nil && row.report.end != unknown {
		return row.report.end, true
	}
	down := c.p.Machines[row.machine].Calendar.ClosedIn(shop.Span{Start: row.start, End: row.start + 1})
	return min(row.end, c.p.Now), row.report.started() || row.report == nil && row.began(c.past.now) && !down
}

// lastOnMachines returns the latest work of each listed machine.
func (c *compiler) lastOnMachines() []lastOnMachine {
	p, r := c.p, c.past
	lasts := slices.Clone(r.machineStates)
	onListed := func(row *plannedRow) bool { return row.machine != shop.None && int(row.machine) < len(lasts) }
	for i := range r.rows {
		// A row that the state speaks of can speak for itself.
		if row := &r.rows[i]; onListed(row) && row.end == lasts[row.machine].end &&
			row.Family == lasts[row.machine].family {
			lasts[row.machine] = lastOnMachine{}
		}
	}
	for m := range lasts {
		lasts[m].end = min(lasts[m].end, p.Now)
	}
	for i := range r.rows {
		if row := &r.rows[i]; onListed(row) && row.op == shop.None && len(c.instance.Machines[row.machine].Setups) > 0 {
			if end, began := c.happened(row); began && (!lasts[row.machine].known || end >= lasts[row.machine].end) {
				lasts[row.machine] = lastOnMachine{
					end: end, family: row.Family, known: true, removed: row, remembered: true,
				}
			}
		}
	}
	for m := range lasts {
		if turns := r.taken[m]; len(turns) > 0 {
			if latest := turns[len(turns)-1]; !lasts[m].known || latest.End >= lasts[m].end {
				lasts[m] = lastOnMachine{end: latest.End, family: c.specOf(latest.ops[0]).Family, known: true}
			}
		}
	}
	return lasts
}

// nextRows returns, for each machine, the first row of the earlier plan that has not started.
func (c *compiler) nextRows() []*plannedRow {
	next := make([]*plannedRow, len(c.p.Machines))
	for i := range c.past.rows {
		row := &c.past.rows[i]
		waits := !row.began(c.past.now)
		if row.op != shop.None {
			waits = !c.p.Ops[row.op].Started
		}
		if waits && row.machine != shop.None && (next[row.machine] == nil || row.start < next[row.machine].start) {
			next[row.machine] = row
		}
	}
	return next
}

// guessFamily is for a plan whose rows have no families. It takes the family with the longest changeover for which
// the plan left time before the machine's next operation. Without one, it is initialFamily or else the worst case.
func (c *compiler) guessFamily(machine int32, last *lastOnMachine, next *plannedRow) string {
	spec := &c.instance.Machines[machine]
	family, longest := spec.InitialFamily, shop.Time(0)
	to, room := "", shop.Never
	if next != nil && next.op != shop.None {
		calendar := c.p.Machines[machine].Calendar
		to, room = c.specOf(next.op).Family, calendar.Worked(max(next.start, 0))-calendar.Worked(max(last.end, 0))
		family = to
	}
	for _, setup := range spec.Setups {
		_, inUse := c.families[setup.To]
		relevant := setup.To == to || to == "" && spec.InitialFamily == "" && inUse
		if duration, _ := c.times.length(setup.Duration); relevant && longest < duration && duration <= room {
			family, longest = setup.From, duration
		}
	}
	if family != "" {
		c.warnf("machine %q last ran job %q, which was removed, "+
			"and the earlier plan does not say of which family that was: "+
			"it is taken to be set up for %q; keep the job to be sure", spec.Name, last.removed.Job, family)
	}
	return family
}

// leaveSetUpFor has the machine's last started operations stand for the removed work that followed them.
func (c *compiler) leaveSetUpFor(machine, family int32) {
	turns := c.past.taken[machine]
	if len(turns) == 0 {
		c.p.Machines[machine].InitialFamily = family
		return
	}
	for _, op := range turns[len(turns)-1].ops {
		c.p.Ops[op].Family = family
	}
}

// prepareChangeover lets the changeover to a machine's next planned operation have begun, as late as that plan allowed.
func (c *compiler) prepareChangeover(machine int32, last *lastOnMachine, next *plannedRow) {
	m, previous := &c.p.Machines[machine], shop.None
	if turns := c.past.taken[machine]; len(turns) > 0 {
		previous = turns[len(turns)-1].ops[0]
	}
	changeover := c.p.Setup(machine, previous, next.op)
	if changeover == 0 || next.start <= 0 || !c.wentAsPlanned(next) {
		return
	}
	worked := m.Calendar.Worked(next.start)
	from := shop.Time(sort.Search(int(next.start), func(t int) bool {
		return worked-m.Calendar.Worked(shop.Time(t)+1) < changeover
	}))
	if attended := c.p.Baseline[next.op].Changeover; attended != nil {
		from = attended.Start
	}
	from = max(from, last.end)
	if from < c.p.Now {
		m.Prepared = &shop.PreparedChangeover{Family: c.p.Ops[next.op].Family, From: from}
	}
}
