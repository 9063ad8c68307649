package store

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

// A packed outcome is outcomeMagic and the gzip of signed varints, in the order in which encoder.outcome writes them.
// Layout 2 lacks what encoder.routes, encoder.steps and encoder.helpers write. Layout 1 is layout 2 for a problem
// without needs, with the values of the first six objectives.
const outcomeMagic = "JSO\x03"

// These bound what Unpack accepts, and so what hostile bytes can cost.
const (
	maxPackedPoints    = sweep.MaxPoints
	maxPackedSchedules = 16
	maxPackedHistory   = 256
	maxPackedText      = 64
	maxPackedNeeds     = 32
	// maxPackedOperations bounds the operations of all schedules together; the best schedule always has room.
	maxPackedOperations = 1_000_000
	// fewFingerprints is how many of a point's fingerprints outlive the thinning of the front.
	fewFingerprints = 16
)

// Pack stores an outcome in at most maxBytes. To fit, it gives up alternatives, then most of the count of distinct
// schedules, then the most crowded points of the front. It fails only where the best schedule alone is too large.
func Pack(t *sweep.Task, outcome *search.Outcome, maxBytes int) ([]byte, error) {
	kept := *outcome
	kept.Points = slices.Clone(outcome.Points)
	for {
		size := 2 * maxBytes
		if countSchedules(kept.Points) <= maxSchedules(t) {
			data, err := pack(t, &kept)
			if err != nil || len(data) <= maxBytes {
				return data, err
			}
			size = len(data)
		}
		switch {
		case dropAlternatives(kept.Points):
		case dropFingerprints(kept.Points, maxBytes):
		case len(kept.Points) > 1:
			fitting := len(kept.Points) * maxBytes / max(1, size)
			kept.Points = search.Thin(kept.Points, t.Front, max(1, fitting))
		default:
			return nil, fmt.Errorf("the schedule takes %d bytes, and there is room for %d", size, maxBytes)
		}
	}
}

func maxSchedules(t *sweep.Task) int {
	return max(1, maxPackedOperations/len(t.Problem.Ops))
}

func countSchedules(points []search.Point) int {
	count := 0
	for i := range points {
		count += len(points[i].Schedules)
	}
	return count
}

// dropAlternatives halves each point's alternatives, and reports whether there were any.
func dropAlternatives(points []search.Point) bool {
	dropped := false
	for i := range points {
		if n := len(points[i].Schedules); n > 1 {
			points[i].Schedules, dropped = points[i].Schedules[:(n+1)/2], true
		}
	}
	return dropped
}

// dropFingerprints shortens the longest lists until all take half the room, and reports whether it had to.
func dropFingerprints(points []search.Point, maxBytes int) bool {
	each := max(fewFingerprints, maxBytes/2/8/max(1, len(points)))
	dropped := false
	for i := range points {
		if len(points[i].Fingerprints) > each {
			points[i].Fingerprints, dropped = points[i].Fingerprints[:each], true
		}
	}
	return dropped
}

func pack(t *sweep.Task, outcome *search.Outcome) ([]byte, error) {
	e := encoder{problem: t.Problem}
	e.text(t.Hash)
	e.outcome(outcome)
	out := bytes.NewBufferString(outcomeMagic)
	zipper := gzip.NewWriter(out)
	_, err := zipper.Write(e.data)
	err = errors.Join(err, zipper.Close())
	return out.Bytes(), err
}

type encoder struct {
	problem *shop.Problem
	data    []byte
}

func (e *encoder) number(n int64) { e.data = binary.AppendVarint(e.data, n) }

func (e *encoder) count(n int) { e.number(int64(n)) }

func (e *encoder) flag(set bool) {
	if set {
		e.number(1)
	} else {
		e.number(0)
	}
}

func (e *encoder) text(s string) {
	e.count(len(s))
	e.data = append(e.data, s...)
}

func (e *encoder) outcome(o *search.Outcome) {
	e.text(string(o.Reason))
	e.flag(o.Replayable)
	e.number(o.Iterations)
	e.number(o.Moves)
	e.number(int64(o.Elapsed))
	e.count(len(o.History))
	for _, step := range o.History {
		e.number(int64(step.Elapsed))
		e.number(step.Value)
	}
	e.flag(o.NearMiss != nil)
	if o.NearMiss != nil {
		e.schedule(o.NearMiss)
	}
	e.count(len(o.Points))
	for i := range o.Points {
		e.point(&o.Points[i])
	}
}

func (e *encoder) point(p *search.Point) {
	e.count(len(p.Values))
	for _, value := range p.Values {
		e.number(value)
	}
	e.count(p.Moved)
	e.count(len(p.Fingerprints))
	for _, fingerprint := range p.Fingerprints {
		e.data = binary.LittleEndian.AppendUint64(e.data, fingerprint)
	}
	e.count(len(p.Schedules))
	for _, s := range p.Schedules {
		e.schedule(s)
	}
}
