package compile

import (
	"errors"
	"math"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// unknown is a time that an actual does not give.
const unknown shop.Time = -1

// report is an actual on the grid. What happened before time 0 counts as having happened then.
type report struct {
	*v1alpha1.Actual
	start, end, remaining shop.Time
}

func isNotStarted(actual *v1alpha1.Actual) bool {
	if actual.Started != nil {
		return !*actual.Started
	}
	if actual.Start != nil || actual.End != nil || actual.Remaining != nil {
		return false
	}
	if actual.DoneQuantity != nil {
		return *actual.DoneQuantity == 0
	}
	return actual.Machine == ""
}

func (r *report) started() bool { return r != nil && !isNotStarted(r.Actual) }

func (r *report) hasTimes() bool { return r != nil && max(r.start, r.end, r.remaining) != unknown }

func (c *compiler) readActuals() (err error) {
	c.past.reportOf = make([]*report, len(c.p.Ops))
	for op := range int32(len(c.p.Ops)) {
		actual := c.specOf(op).Actual
		if _, waits := c.shareLeftToWait(op); waits {
			// Its pieces are still to do, even if a later step has started.
			actual = &v1alpha1.Actual{Started: new(false)}
		}
		c.past.reportOf[op], err = c.readActual(actual)
		if err != nil {
			return c.operationError(op, inField("actual", err))
		}
		c.refineForRest(op)
	}
	return nil
}

// shareLeft returns the share of an operation's pieces that are still to do, and false where the report does not count
// pieces or says more exactly what is left.
func (c *compiler) shareLeft(op int32, r *report) (float64, bool) {
	quantity := c.quantityOf(op)
	if r == nil || r.DoneQuantity == nil || quantity <= 0 || r.end != unknown || r.remaining != unknown {
		return 0, false
	}
	return max(0, quantity-*r.DoneQuantity) / quantity, true
}

func (c *compiler) quantityOf(op int32) float64 {
	if quantity := c.instance.Jobs[c.p.Ops[op].Job].Quantity; quantity != nil {
		return *quantity
	}
	return 0
}

// shareNoise is more than the error of a share times a duration, and less than any real difference.
const shareNoise = 1e-6

// shareOf rounds a share of a duration up to a tick.
func shareOf(duration shop.Time, share float64) shop.Time {
	return shop.Time(math.Ceil(float64(float64(duration)*share) - shareNoise))
}

// refineForRest makes the grid hold the time for the pieces that are left, where two decimals do.
func (c *compiler) refineForRest(op int32) {
	share, counted := c.shareLeft(op, c.past.reportOf[op])
	if !counted {
		return
	}
	scale := float64(c.times.scale)
	for _, option := range c.p.Ops[op].Options {
		hundredths := float64(float64(option.Duration) / scale * share * 100)
		if whole := math.Round(hundredths); math.Abs(hundredths-whole) < shareNoise {
			_, _ = c.times.ticks(whole / 100)
		}
	}
}

// readActual returns nil for an actual that says nothing.
func (c *compiler) readActual(actual *v1alpha1.Actual) (r *report, err error) {
	if actual == nil || actual.Started == nil && actual.DoneQuantity == nil && isNotStarted(actual) {
		return nil, nil
	}
	r = &report{Actual: actual, start: unknown, end: unknown, remaining: unknown}
	if actual.Start != nil {
		if r.start, err = c.instant(actual.Start, startOfDay); err != nil {
			return nil, inField("start", err)
		}
		r.start = max(r.start, 0)
	}
	if actual.End != nil {
		if r.end, err = c.instant(actual.End, endOfDay); err != nil {
			return nil, inField("end", err)
		}
		r.end = max(r.end, 0)
	}
	if actual.Remaining != nil {
		if r.remaining, err = c.times.length(*actual.Remaining); err != nil {
			return nil, inField("remaining", err)
		}
	}
	pieces := 0.0
	if actual.DoneQuantity != nil {
		pieces = *actual.DoneQuantity
	}
	switch {
	case !(pieces >= 0):
		return nil, inField("doneQuantity", errors.New("it is not a number from 0 up"))
	case !r.started() && (pieces > 0 || r.hasTimes()):
		return nil, errors.New("an operation that has not started has no start, end, remaining work or pieces done")
	case r.end != unknown && r.remaining > 0:
		return nil, errors.New("give the end of an operation that is done, " +
			"or the remaining work of one that is running, and not both")
	case r.end != unknown && r.end < r.start:
		return nil, errors.New("it ends before it starts")
	}
	return r, nil
}

// latestReport returns the last instant that any actual names.
func (c *compiler) latestReport() shop.Time {
	var latest shop.Time
	for _, r := range c.past.reportOf {
		if r != nil {
			latest = max(latest, r.start, r.end)
		}
	}
	return latest
}

// actualError names the place of an operation's actual, which is the instance or the earlier plan.
func (c *compiler) actualError(op int32, err error) error {
	if row := c.past.rowOf[op]; row != nil && row.report != nil && row.report == c.past.reportOf[op] {
		return rowError(row, inField("actual", err))
	}
	return c.operationError(op, inField("actual", err))
}
