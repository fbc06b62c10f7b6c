package span

import (
	"fmt"
	"regexp"
	"sync"
	"time"
	_ "time/tzdata" // The host may have no zone database.
)

var (
	loadedZones sync.Map // name → *time.Location

	// IANA names start each part with a capital. This also keeps out the host's own files, such as "localtime".
	zoneName = regexp.MustCompile(`^[A-Z][\w+-]*(/[A-Z][\w+-]*){0,2}$`)
)

// LoadZone finds an IANA zone. It refuses "" and "Local", because the server's own zone must never matter.
func LoadZone(name string) (*time.Location, error) {
	if zone, ok := loadedZones.Load(name); ok {
		return zone.(*time.Location), nil
	}
	if name != "Local" && zoneName.MatchString(name) {
		if zone, err := time.LoadLocation(name); err == nil {
			loadedZones.Store(name, zone)
			return zone, nil
		}
	}
	return nil, fmt.Errorf("%q is not an IANA time zone", name)
}

// Zone is LoadZone for a name that was checked before it was stored. An unknown one gives UTC.
func Zone(name string) *time.Location {
	zone, err := LoadZone(name)
	if err != nil {
		return time.UTC
	}
	return zone
}

// Wall is what clocks in zone show at t, labelled as UTC so that arithmetic on it meets no clock change.
func Wall(t time.Time, zone *time.Location) time.Time {
	_, offset := t.In(zone).Zone()
	return t.UTC().Add(time.Duration(offset) * time.Second)
}

// Resolve is the inverse of Wall, and returns UTC. A skipped time moves forward (02:30 becomes 03:30) and a repeated
// time is its first, as RFC 5545 has it. time.Date promises neither.
func Resolve(wall time.Time, zone *time.Location) time.Time {
	withOffsetAt := func(probe time.Time) time.Time {
		_, offset := probe.In(zone).Zone()
		return wall.Add(-time.Duration(offset) * time.Second).UTC()
	}
	before, after := withOffsetAt(wall.Add(-24*time.Hour)), withOffsetAt(wall.Add(24*time.Hour))
	if !before.Equal(after) && !Wall(before, zone).Equal(wall) && Wall(after, zone).Equal(wall) {
		return after
	}
	return before
}
