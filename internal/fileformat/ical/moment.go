package ical

import (
	"regexp"
	"strconv"
	"strings"
	"time"

	"dayloom/internal/recur"
	"dayloom/internal/span"
)

const (
	dateLayout    = "20060102"
	wallLayout    = "20060102T150405"
	instantLayout = "20060102T150405Z"
)

// moment is a date or a time as the file gives it.
type moment struct {
	wall   time.Time      // labelled UTC
	zone   *time.Location // nil if it floats
	isDate bool
	isUTC  bool // written with a Z
}

func (m moment) isMidnight() bool { return m.wall.Equal(span.DateOf(m.wall).UTC()) }

// instant takes a floating time to be in home.
func (m moment) instant(home *time.Location) time.Time {
	if m.zone != nil {
		home = m.zone
	}
	return span.Resolve(m.wall, home)
}

// parseMoment also takes the dashes and colons of ISO 8601, and times without seconds.
func parseMoment(text string, zone *time.Location) (moment, bool) {
	text = strings.ToUpper(text)
	if _, clock, _ := strings.Cut(text, "T"); strings.Contains(clock, "-") { // An offset would pass for seconds.
		return moment{}, false
	}
	text, isUTC := strings.CutSuffix(isoMarks.Replace(text), "Z")
	if isUTC {
		zone = time.UTC
	}
	if date, err := time.Parse(dateLayout, text); err == nil {
		return moment{wall: date, isDate: true}, true
	}
	text, endsDay := strings.CutSuffix(text, "T240000")
	if endsDay {
		text += "T000000"
	}
	for _, layout := range []string{wallLayout, "20060102T1504"} {
		// The length keeps out short hours, which time.Parse would take.
		if whole, _, _ := strings.Cut(text, "."); len(whole) == len(layout) {
			wall, err := time.Parse(layout, text)
			if endsDay {
				wall = wall.AddDate(0, 0, 1)
			}
			return moment{wall: wall.Truncate(time.Second), zone: zone, isUTC: isUTC}, err == nil
		}
	}
	return moment{}, false
}

var (
	isoMarks = strings.NewReplacer("-", "", ":", "", " ", "")

	// These go by where the date begins, as Outlook leaves the colons of a zone's name unquoted, or misplaces a quote.
	timeProperty  = regexp.MustCompile(`^(.*?):\s*(\d{4}-?\d\d-?\d\d[^"]*)"?$`)
	zoneParameter = regexp.MustCompile(`(?i);\s*TZID=(.*?)(?:;\s*[A-Z-]+=|$)`)
)

// timeValues splits a property that holds dates or times into its zone's name, if any, and its values.
func (p property) timeValues() (zoneName string, values []string) {
	const maxValues = 2 * recur.MaxDates // The rest stays in one piece, which is no date.
	match := timeProperty.FindStringSubmatch(p.content)
	if match == nil {
		return "", strings.SplitN(p.text(), ",", maxValues)
	}
	if zone := zoneParameter.FindStringSubmatch(match[1]); zone != nil {
		zoneName = zone[1]
	}
	return zoneName, strings.SplitN(match[2], ",", maxValues)
}

// duration is whole days on the wall clock, and then exact time.
type duration struct {
	days  int
	exact time.Duration
}

var durationForm = regexp.MustCompile(`^\+?P(?:(\d{1,4})W)?(?:(\d{1,5})D)?(?:T(?:(\d{1,6})H)?(?:(\d{1,7})M)?(?:(\d{1,9})S)?)?$`)

func parseDuration(text string) (duration, bool) {
	match := durationForm.FindStringSubmatch(strings.ToUpper(strings.TrimSpace(text)))
	if match == nil {
		return duration{}, false
	}
	part := func(i int) int {
		n, _ := strconv.Atoi(match[i]) // A missing part is zero.
		return n
	}
	exact := time.Duration(part(3))*time.Hour + time.Duration(part(4))*time.Minute + time.Duration(part(5))*time.Second
	return duration{days: 7*part(1) + part(2), exact: exact}, true
}

func (d duration) after(wall time.Time, zone *time.Location) time.Time {
	return span.Resolve(wall.AddDate(0, 0, d.days), zone).Add(d.exact)
}
