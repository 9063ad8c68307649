package calendar

import (
	"encoding/binary"
	"fmt"
	"slices"
	"time"
)

// Offset says how many seconds a zone is east of UTC from a Unix time on.
type Offset struct {
	From    int64
	Seconds int
}

// Offsets lists a zone's offsets from one Unix time until another.
func Offsets(zone *time.Location, from, until int64) (offsets []Offset) {
	for from < until {
		seconds, next := ZoneAt(from, zone)
		if offsets == nil || offsets[len(offsets)-1].Seconds != seconds {
			offsets = append(offsets, Offset{from, seconds})
		}
		from = next
	}
	return offsets
}

// ZoneWith returns a zone that has the given offsets from the first until a Unix time, and else those of another zone.
// Its clocks no longer change after the year 2100.
func ZoneWith(zone *time.Location, given []Offset, until int64) (*time.Location, error) {
	const year1900 = -2208988800
	offsets := slices.Concat(Offsets(zone, year1900, given[0].From), given,
		Offsets(zone, until, max(until+1, zonesSettled)))

	// The time package takes a zone's rules only as TZif (RFC 8536): here version 2, after an empty block of version 1.
	var instants, indices, types, names []byte
	var distinct []int
	for _, offset := range offsets {
		if !slices.Contains(distinct, offset.Seconds) {
			distinct = append(distinct, offset.Seconds)
			types = append(binary.BigEndian.AppendUint32(types, uint32(offset.Seconds)), 0, byte(len(names)))
			names = append(time.Unix(0, 0).In(time.FixedZone("", offset.Seconds)).AppendFormat(names, "-0700"), 0)
		}
		instants = binary.BigEndian.AppendUint64(instants, uint64(offset.From))
		indices = append(indices, byte(slices.Index(distinct, offset.Seconds)))
	}
	if len(names) > 255 {
		return nil, fmt.Errorf("no zone has %d different offsets", len(distinct))
	}
	header := func(counts ...int) []byte {
		data := append([]byte("TZif2"), make([]byte, 15+3*4)...)
		for _, count := range counts {
			data = binary.BigEndian.AppendUint32(data, uint32(count))
		}
		return data
	}
	data := slices.Concat(header(0, 0, 0), header(len(offsets), len(distinct), len(names)), instants, indices, types,
		names)
	return time.LoadLocationFromTZData(zone.String(), data)
}
