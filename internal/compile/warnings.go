package compile

import (
	"fmt"
	"strings"
	"time"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// maxWarnings bounds the list, which goes into a status.
const maxWarnings = 20

// Findings are what Compile learns besides the problem.
type Findings struct {
	// Warnings name what is probably not as its author meant.
	Warnings []string
	// Machines say, when replanning, what the machines with changeovers are set up for.
	Machines []v1alpha1.MachineState
	// PinnedRows counts the pins that came with the earlier plan.
	PinnedRows int32
	// Unfinished counts the earlier plan's operations that were not to have ended by now, and Vanished those of them
	// that the instance no longer has.
	Unfinished, Vanished int32

	// Earlier is the plan that is continued, and Start the one to start from. Either may be nil.
	Earlier, Start *Plan

	// Each of these gives one warning, however many operations it holds.
	renamed, endsAhead, overdue, implied, plannedAgain, overrun, ignoredDurations, unavailable, paused operationList
	sharedMachine, outOfOrder, missedPins, guessedMachine, resumed, unlisted, plannedTooLate           operationList
	offRoute, released, noTank, edited                                                                 operationList

	// absent words the links to work that has left the instance.
	absent     []string
	utcInstant string
}

type operationList []int32

func (l *operationList) add(op int32) { *l = append(*l, op) }

// addOnce adds an operation unless it is the last one added.
func (l *operationList) addOnce(op int32) {
	if len(*l) == 0 || (*l)[len(*l)-1] != op {
		l.add(op)
	}
}

func (c *compiler) warnf(format string, args ...any) {
	if len(c.findings.Warnings) < maxWarnings {
		c.findings.Warnings = append(c.findings.Warnings, fmt.Sprintf(format, args...))
	}
}

// warnOf names the first few of some operations, and then says what holds for them.
func (c *compiler) warnOf(ops operationList, text string) {
	if len(ops) > 0 {
		c.warnf("%s: %s", c.p.Labels(ops), text)
	}
}

// forgivesAbsence reports whether work that a job follows may be missing. With a past it may: finished work leaves
// an export.
func (c *compiler) forgivesAbsence(job int32, work string) bool {
	if c.past != nil {
		c.findings.absent = append(c.findings.absent, fmt.Sprintf("job %q follows %s", c.p.Jobs[job].Name, work))
	}
	return c.past != nil
}

// noteUTC remembers a date in UTC where the shop's clock shows another time. YAML tools make such dates of unquoted
// ones.
func (c *compiler) noteUTC(text string) {
	zone := c.p.Clock.Start.Location()
	if text = strings.TrimSpace(text); c.findings.utcInstant == "" && strings.HasSuffix(text, "Z") {
		if date, err := time.Parse(time.RFC3339Nano, text); err == nil {
			if _, offset := date.In(zone).Zone(); offset != 0 {
				c.findings.utcInstant = text
				c.warnf("%s is in UTC, so it means %s in %s. If the shop's own time was meant, remove the Z; "+
					"kustomize and Flux add it to dates that are not in quotes",
					text, date.In(zone).Format("2006-01-02 15:04"), zone)
			}
		}
	}
}
