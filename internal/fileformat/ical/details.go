package ical

import (
	"cmp"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"dayloom/internal/fault"
	"dayloom/internal/fileformat/textfile"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// What the calendar can store.
const (
	maxLineLength        = 500
	maxDescriptionLength = 10_000
)

// details reads one VEVENT, but not how it recurs. The zone may still be one that only the file knows.
func (r *reader) details(event *component) (Details, error) {
	if event.isCutOff {
		return Details{}, &problem{event.line, i18n.T("ical.unfinished")}
	}
	d, err := r.times(event)
	if err != nil {
		return Details{}, err
	}
	if event.strayLine != 0 {
		r.warn(event, event.strayLine, i18n.T("ical.stray_line"))
	}
	d.Title = singleLine(r.boundedText(event, "SUMMARY", maxLineLength))
	d.Location = singleLine(r.boundedText(event, "LOCATION", maxLineLength))
	d.Description = r.boundedText(event, "DESCRIPTION", maxDescriptionLength)
	if url := singleLine(event.text("URL")); strings.HasPrefix(url, "https://") || strings.HasPrefix(url, "http://") {
		d.URL = url
	}
	if status := Status(event.keyword("STATUS")); status == Confirmed || status == Tentative {
		d.Status = status
	}
	transparency := cmp.Or(event.keyword("TRANSP"), event.keyword("X-MICROSOFT-CDO-BUSYSTATUS"))
	d.Transparent = transparency == "TRANSPARENT" || transparency == "FREE"
	class := event.keyword("CLASS")
	d.IsPrivate = class != "" && class != "PUBLIC" // The standard takes an unknown class as private.
	return d, nil
}

func (r *reader) boundedText(event *component, name string, limit int) string {
	p, exists := event.find(name)
	if !exists {
		return ""
	}
	text := plainText(p.text())
	if strings.ContainsRune(text, utf8.RuneError) {
		r.warn(event, p.line, i18n.T("ical.damaged_text", "property", name))
	}
	if utf8.RuneCountInString(text) > limit {
		r.warn(event, p.line, i18n.N("ical.shortened", limit, "property", name))
		return string([]rune(text)[:limit-1]) + "…"
	}
	return text
}

func (r *reader) times(event *component) (Details, error) {
	p, exists := event.find("DTSTART")
	if !exists {
		if p, exists = event.find("RECURRENCE-ID"); !exists {
			return Details{}, &problem{event.line, i18n.T("ical.no_start")}
		}
	}
	start, err := r.moment(event, p)
	if err != nil {
		return Details{}, err
	}
	d := Details{LocalStart: start.wall, Zone: cmp.Or(start.zone, r.Zone)}
	// Outlook writes all-day events as running from midnight, and says so beside.
	d.AllDay = start.isDate || start.isMidnight() && event.keyword("X-MICROSOFT-CDO-ALLDAYEVENT") == "TRUE"
	if d.AllDay {
		d.Zone = r.Zone
	}
	d.Start = span.Resolve(d.LocalStart, d.Zone)
	if d.End, err = r.end(event, d); err != nil {
		return Details{}, err
	}
	if d.Start.Year() < fault.FirstYear || d.End.Year() > fault.LastYear {
		return Details{}, yearProblem(p)
	}
	if d.End.Equal(d.Start) && r.DefaultLength > 0 {
		d.End = d.Start.Add(r.DefaultLength)
		r.warn(event, p.line, func(l *i18n.Locale) string { return l.T("ical.no_length", "length", l.Duration(r.DefaultLength)) })
	}
	if _, recurs := event.find("RRULE"); start.isUTC && !d.AllDay && !recurs {
		d = d.in(r.Zone)
	}
	return d, nil
}

func yearProblem(p property) error {
	return &problem{p.line, i18n.T("invalid.year", "low", strconv.Itoa(fault.FirstYear), "high", strconv.Itoa(fault.LastYear))}
}

// in is the same time on another zone's clocks.
func (d Details) in(zone *time.Location) Details {
	d.Zone, d.LocalStart = zone, span.Wall(d.Start, zone)
	return d
}

// end prefers DTEND where a file has DURATION too.
func (r *reader) end(event *component, d Details) (time.Time, error) {
	end := d.Start
	p, hasEnd := event.find("DTEND")
	if hasEnd {
		m, err := r.moment(event, p)
		if err != nil {
			return time.Time{}, err
		}
		end = d.endAt(m)
	} else if p, hasEnd = event.find("DURATION"); hasEnd {
		length, isValid := parseDuration(p.text())
		if !isValid {
			return time.Time{}, badValue(p, p.text())
		}
		if end = length.after(d.LocalStart, d.Zone); d.AllDay {
			end = d.endAt(moment{wall: d.LocalStart.AddDate(0, 0, length.days).Add(length.exact)})
		}
	}
	switch {
	case end.Before(d.Start):
		return time.Time{}, &problem{p.line, i18n.T("ical.ends_before_start")}
	case end.Equal(d.Start) && d.AllDay:
		return span.DateOf(d.LocalStart).In(d.Zone).End, nil
	}
	return end, nil
}

func (d Details) endAt(m moment) time.Time {
	if d.AllDay { // A day that is begun counts in full.
		return span.DateOf(m.wall.Add(-time.Second)).In(d.Zone).End
	}
	end := m.instant(d.Zone)
	// A start in a skipped hour has moved forward, which must not shorten the event.
	if isSkipped := !span.Wall(d.Start, d.Zone).Equal(d.LocalStart); isSkipped && cmp.Or(m.zone, d.Zone) == d.Zone {
		return d.Start.Add(m.wall.Sub(d.LocalStart))
	}
	return end
}

// moment reads a property that holds one date or time.
func (r *reader) moment(event *component, p property) (moment, error) {
	zoneName, values := p.timeValues()
	if len(values) != 1 {
		return moment{}, badValue(p, strings.Join(values, ","))
	}
	return r.momentIn(event, p, zoneName, values[0])
}

func (r *reader) momentIn(event *component, p property, zoneName, value string) (moment, error) {
	m, isValid := parseMoment(value, nil)
	if !isValid {
		return moment{}, badValue(p, value)
	}
	if zoneName == "" || m.isDate || m.isUTC {
		return m, nil
	}
	zone := r.zones.find(zoneName)
	if zone.doubt != "" && zone.warnedAt != event {
		zone.warnedAt = event
		r.warn(event, p.line, i18n.T(zone.doubt, "name", textfile.Excerpt(tidyZoneName(zoneName)), "zone", r.Zone.String()))
	}
	m.zone = zone.location
	return m, nil
}
