package store

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

var reasons = []search.Reason{
	"", search.TimeLimit, search.IterationLimit, search.TargetReached, search.BoundReached, search.Completed,
	search.Interrupted,
}

// Unpack reads what Pack wrote for the same work. It trusts nothing: it verifies every schedule and its values.
func Unpack(t *sweep.Task, data []byte) (*search.Outcome, error) {
	outcome, err := unpack(t, data)
	if err == nil {
		err = t.Verify(outcome)
	}
	if err != nil {
		return nil, fmt.Errorf("the stored result is rejected: %w", err)
	}
	return outcome, nil
}

func unpack(t *sweep.Task, data []byte) (*search.Outcome, error) {
	zipped, err := cutMagic(data, outcomeMagic)
	if err != nil {
		return nil, err
	}
	plain, err := gunzip(bytes.NewReader(zipped), maxUnpackedBytes(t))
	if err != nil {
		return nil, err
	}
	d := decoder{problem: t.Problem, layout: data[len(outcomeMagic)-1], data: plain, schedulesLeft: maxSchedules(t)}
	if hash := d.text(); hash != t.Hash && !d.damaged {
		return nil, errors.New("it belongs to another instance, algorithm or stop rule")
	}
	outcome := d.outcome()
	if d.damaged || len(d.data) > 0 {
		return nil, errDamaged
	}
	return outcome, nil
}

func maxUnpackedBytes(t *sweep.Task) int64 {
	const bytesEachOperation, bytesEachNeed, bytesEachPoint = 40, 3, 8*search.MaxDistinct + 256
	const bytesForHelpers = 64 << 20
	schedules := min(maxSchedules(t), maxPackedPoints*maxPackedSchedules)
	var each int64
	for i := range t.Problem.Ops {
		needs := 0
		for _, list := range t.Problem.Ops[i].Needs {
			needs = max(needs, len(list))
		}
		each += int64(bytesEachOperation + bytesEachNeed*needs)
	}
	size := int64(schedules)*each + maxPackedPoints*bytesEachPoint
	if t.Problem.Features().Has(shop.Handovers | shop.AttendedChangeovers) {
		// An operation may be handed over at every pause, so only the packed size bounds these.
		size += bytesForHelpers
	}
	return size
}

// decoder mirrors encoder. Once it is damaged every number is 0, so its loops end.
type decoder struct {
	problem       *shop.Problem
	layout        byte
	data          []byte
	damaged       bool
	schedulesLeft int
}

func (d *decoder) require(ok bool) bool {
	if !ok {
		d.damaged, d.data = true, nil
	}
	return !d.damaged
}

func (d *decoder) between(least, most int64) int64 {
	n, size := binary.Varint(d.data)
	if !d.require(size > 0 && least <= n && n <= most) {
		return 0
	}
	d.data = d.data[size:]
	return n
}

func (d *decoder) number() int64 { return d.between(0, math.MaxInt64) }

func (d *decoder) count(most int) int { return int(d.between(0, int64(most))) }

func (d *decoder) flag() bool { return d.count(1) == 1 }

func (d *decoder) bytes(n int) []byte {
	if !d.require(n <= len(d.data)) {
		return make([]byte, n)
	}
	taken := d.data[:n]
	d.data = d.data[n:]
	return taken
}

func (d *decoder) text() string { return string(d.bytes(d.count(maxPackedText))) }

func (d *decoder) outcome() *search.Outcome {
	o := &search.Outcome{Reason: search.Reason(d.text())}
	d.require(slices.Contains(reasons, o.Reason))
	o.Replayable = d.flag()
	o.Iterations = d.number()
	o.Moves = d.number()
	o.Elapsed = time.Duration(d.number())
	for range d.count(maxPackedHistory) {
		o.History = append(o.History, search.Improvement{Elapsed: time.Duration(d.number()), Value: d.number()})
	}
	if d.flag() {
		o.NearMiss = d.schedule()
	}
	for range d.count(maxPackedPoints) {
		o.Points = append(o.Points, d.point())
	}
	return o
}

func (d *decoder) point() search.Point {
	var p search.Point
	stored := d.count(len(p.Values))
	for o := range stored {
		p.Values[o] = d.number()
	}
	p.Moved = d.count(len(d.problem.Ops))
	for range d.count(search.MaxDistinct) {
		p.Fingerprints = append(p.Fingerprints, binary.LittleEndian.Uint64(d.bytes(8)))
	}
	slices.Sort(p.Fingerprints)
	p.Fingerprints = slices.Compact(p.Fingerprints)
	for range d.count(maxPackedSchedules) {
		p.Schedules = append(p.Schedules, d.schedule())
	}
	if stored < len(p.Values) && len(p.Schedules) > 0 && !d.damaged {
		// An older release knew fewer objectives.
		measured := objective.Measure(d.problem, p.Schedules[0])
		copy(p.Values[stored:], measured[stored:])
	}
	return p
}
