package ical

import (
	"bytes"
	"encoding/binary"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"dayloom/internal/fault"
	"dayloom/internal/recur"
)

// transition is a change of a zone's offset, in seconds east of Greenwich.
type transition struct {
	at       time.Time
	from, to int
}

// define makes a location from a VTIMEZONE, so that dates can be worked out in it as in any other. It is nil if the
// definition is not readable.
func (z *zones) define(definition *component) *time.Location {
	var transitions []transition
	for _, observance := range definition.children {
		if observance.name != "STANDARD" && observance.name != "DAYLIGHT" {
			continue
		}
		more, isValid := z.transitionsOf(observance)
		if !isValid {
			return nil
		}
		transitions = append(transitions, more...)
	}
	slices.SortStableFunc(transitions, func(a, b transition) int { return a.at.Compare(b.at) })
	return locationOf(transitions)
}

func (z *zones) transitionsOf(observance *component) ([]transition, bool) {
	const maxTransitions = 2 * (fault.LastYear - fault.FirstYear)
	to, hasTo := parseOffset(observance.text("TZOFFSETTO"))
	from, hasFrom := parseOffset(observance.text("TZOFFSETFROM"))
	start, hasStart := parseMoment(observance.text("DTSTART"), nil)
	if z.budget--; !hasTo || !hasStart || z.budget < 0 {
		return nil, false
	}
	if !hasFrom {
		from = to
	}
	before := time.FixedZone("", from)
	transitions := []transition{{start.instant(before), from, to}}
	for _, p := range observance.all("RDATE") {
		_, values := p.timeValues()
		for _, value := range values {
			m, isValid := parseMoment(value, nil)
			if !isValid || len(transitions) > maxTransitions {
				return nil, false
			}
			transitions = append(transitions, transition{m.instant(before), from, to})
		}
	}
	if text := observance.text("RRULE"); text != "" {
		rule, err := recur.Parse(text)
		if err != nil {
			return nil, false
		}
		earliest := time.Date(fault.FirstYear-1, time.January, 1, 0, 0, 0, 0, time.UTC)
		instances, err := recur.Series{Rule: rule, Start: start.wall, Zone: before}.Between(earliest, endOfTime, maxTransitions)
		if err != nil {
			return nil, false
		}
		for _, instance := range instances {
			transitions = append(transitions, transition{instance.At, from, to})
		}
	}
	return transitions, true
}

var utcOffsetForm = regexp.MustCompile(`^([+-]?)([01]\d)([0-5]\d)([0-5]\d)?$`)

func parseOffset(text string) (int, bool) {
	match := utcOffsetForm.FindStringSubmatch(strings.ReplaceAll(text, ":", ""))
	if match == nil {
		return 0, false
	}
	seconds := 0
	for _, digits := range match[2:] {
		n, _ := strconv.Atoi(match[1] + digits) // Missing seconds are zero.
		seconds = seconds*60 + n
	}
	return seconds, true
}

// locationOf goes by way of the TZif format (RFC 8536), as package time has no other way to make a zone.
func locationOf(transitions []transition) *time.Location {
	type localTime struct {
		Offset           int32
		IsDST, NameIndex byte
	}
	type header struct {
		Magic                                      [20]byte
		UTs, Standards, Leaps, Times, Kinds, Names uint32
	}
	if len(transitions) == 0 {
		return nil
	}
	// The first kind is used by no transition, which makes it the one for earlier times.
	kinds := []localTime{{Offset: int32(transitions[0].from)}} //nolint:gosec // An offset is under a day.
	var times []int64
	var kindAt []byte
	for _, t := range transitions {
		kind := localTime{Offset: int32(t.to)} //nolint:gosec // An offset is under a day.
		index := slices.Index(kinds[1:], kind) + 1
		if index == 0 {
			index, kinds = len(kinds), append(kinds, kind)
		}
		if index > math.MaxUint8 {
			return nil
		}
		times, kindAt = append(times, t.at.Unix()), append(kindAt, byte(index))
	}
	empty := header{Magic: [20]byte{'T', 'Z', 'i', 'f', '2'}} // for readers of version 1
	full := empty
	full.Times, full.Kinds, full.Names = uint32(len(times)), uint32(len(kinds)), 1 //nolint:gosec // Both are bounded.
	var data bytes.Buffer
	for _, part := range []any{empty, full, times, kindAt, kinds, byte(0)} {
		if binary.Write(&data, binary.BigEndian, part) != nil {
			return nil
		}
	}
	location, _ := time.LoadLocationFromTZData("", data.Bytes()) // Nil says enough.
	return location
}
