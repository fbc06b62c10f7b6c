package ical

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	ics "github.com/arran4/golang-ical"

	"dayloom/internal/recur"
	"dayloom/internal/span"
)

// zones finds what the zone names in one file mean.
type zones struct {
	home        *time.Location
	definitions map[string]*component // by lower-case name
	byName      map[string]*namedZone
	hints       map[*time.Location][]*time.Location // for a zone of the file's own, the IANA zones that its name suggests
	mentioned   []*time.Location                    // where the file's author may live
	budget      int                                 // of rules still to be expanded
}

type namedZone struct {
	location *time.Location // nil if unknown, so that its times float
	doubt    string         // the key of a warning, or empty
	warnedAt *component
}

func newZones(doc *document, home *time.Location) *zones {
	const maxMentioned, maxRules = 4, 500
	z := &zones{
		home: home, budget: maxRules,
		definitions: map[string]*component{}, byName: map[string]*namedZone{}, hints: map[*time.Location][]*time.Location{},
	}
	names := []string{doc.calendar.text("X-WR-TIMEZONE")}
	for _, definition := range doc.zones {
		for _, p := range definition.all("TZID") {
			z.definitions[strings.ToLower(tidyZoneName(p.text()))] = definition
			names = append(names, p.text())
		}
	}
	for _, name := range names[:min(len(names), maxMentioned)] {
		if location := z.find(name).location; location != nil {
			z.mentioned = append(z.mentioned, location)
		}
	}
	z.mentioned = append(z.mentioned, home)
	return z
}

// isIANA is false of the zones that a file defines, which have no name.
func isIANA(zone *time.Location) bool { return zone.String() != "" }

var zoneNameNoise = strings.NewReplacer(`"`, "", `\`, "")

func tidyZoneName(name string) string { return singleLine(zoneNameNoise.Replace(name)) }

func (z *zones) find(name string) *namedZone {
	if z.byName[name] == nil {
		z.byName[name] = z.resolve(tidyZoneName(name))
	}
	return z.byName[name]
}

// resolve trusts a well-known name over the file's definition of it, which is often out of date or partial.
func (z *zones) resolve(name string) *namedZone {
	known := wellKnownZone(name)
	isAbbreviation := !strings.ContainsAny(name, "/ ") // A file's "EST" may well have summer time.
	if known != nil && !isAbbreviation {
		return &namedZone{location: known}
	}
	offset, hasOffset := offsetIn(name)
	hints := zonesNamedIn(name)
	if hasOffset { // There is a La Paz in Mexico too.
		hints = slices.DeleteFunc(hints, func(zone *time.Location) bool { return !hasHadOffset(zone, offset) })
	}
	if known != nil {
		hints = slices.Insert(hints, 0, known)
	}
	if definition := z.definitions[strings.ToLower(name)]; definition != nil {
		if defined := z.define(definition); defined != nil {
			z.hints[defined] = hints
			return &namedZone{location: defined}
		}
	}
	switch {
	case len(hints) > 0:
		return &namedZone{location: hints[0]}
	case hasOffset && offsetForm.FindString(name) == name:
		return &namedZone{location: time.FixedZone("", offset)}
	case hasOffset:
		return &namedZone{location: time.FixedZone("", offset), doubt: "ical.offset_only"}
	}
	return &namedZone{doubt: "ical.unknown_zone"}
}

// wellKnownZone takes IANA and Windows names. The library's table of the latter comes from Unicode CLDR.
func wellKnownZone(name string) *time.Location {
	const maxParts = 3
	if zone := ics.WindowsTimezoneToIANA(name); zone != nil {
		name = zone.String()
	}
	// Some programs put a path in front, as in /mozilla.org/20070129_1/Europe/Berlin.
	parts := strings.Split(name, "/")
	for i := max(len(parts)-maxParts, 0); i < len(parts); i++ {
		if zone, err := span.LoadZone(strings.Join(parts[i:], "/")); err == nil {
			return zone
		}
	}
	return nil
}

var offsetForm = regexp.MustCompile(`(?i)(?:^|UTC|GMT) ?([+-])(\d\d?)(?:[:.]?([0-5]\d))?\b`)

// offsetIn reads the seconds east of Greenwich from a name such as "GMT+9" or "(UTC-03:30) Newfoundland".
func offsetIn(name string) (int, bool) {
	match := offsetForm.FindStringSubmatch(name)
	if match == nil {
		return 0, false
	}
	hours, _ := strconv.Atoi(match[1] + match[2])
	minutes, _ := strconv.Atoi(match[1] + match[3])
	return hours*3600 + minutes*60, -15 < hours && hours < 15
}

// hasHadOffset samples winters and summers of the years in which such names were made.
func hasHadOffset(zone *time.Location, offset int) bool {
	for _, year := range []int{2025, 2012} {
		for _, month := range []time.Month{time.January, time.July} {
			if offsetAt(time.Date(year, month, 1, 0, 0, 0, 0, time.UTC), zone) == offset {
				return true
			}
		}
	}
	return false
}

func offsetAt(t time.Time, zone *time.Location) int {
	_, offset := t.In(zone).Zone()
	return offset
}

// agreeingWith finds an IANA zone that gives these wall clocks the same instants as a zone of the file's own, or nil.
func (z *zones) agreeingWith(defined *time.Location, instances []recur.Instance) *time.Location {
	for _, group := range [][]*time.Location{z.hints[defined], {z.home}, commonZones()} {
		for _, zone := range group {
			differs := func(instance recur.Instance) bool { return !span.Resolve(instance.Wall, zone).Equal(instance.At) }
			if !slices.ContainsFunc(instances, differs) {
				return zone
			}
		}
	}
	return nil
}

// dateOf is the day that m means in an all-day series. In UTC, it is often the first or last second of the author's day.
func (z *zones) dateOf(m moment) span.Date {
	if m.isUTC && !m.isMidnight() {
		for _, zone := range z.mentioned {
			local := span.Wall(m.wall, zone)
			if clock := local.Format(time.TimeOnly); clock == "00:00:00" || clock == "23:59:59" {
				return span.DateOf(local)
			}
		}
	}
	return span.DateOf(m.wall)
}
