package ical

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	ics "github.com/arran4/golang-ical"

	"dayloom/internal/recur"
	"dayloom/internal/span"
)

// newEvent adds a VEVENT for e or one of its overrides.
func (w *writer) newEvent(e Event, d Details, recurs bool) *ics.VEvent {
	out := &ics.VEvent{}
	w.events = append(w.events, out)
	addText := func(name ics.ComponentProperty, text string) {
		if text = plainText(text); text != "" {
			out.AddProperty(name, text)
		}
	}
	addText("UID", singleLine(e.UID))
	addText("DTSTAMP", cmp.Or(e.Modified, e.Start).UTC().Format(instantLayout))
	addText("SEQUENCE", strconv.Itoa(e.Sequence))
	isDoubtful := !d.AllDay && isNearClockChange(d.Start, d.End, d.Zone)
	if isDoubtful && !recurs {
		d = d.in(time.UTC)
	}
	if recurs && !d.AllDay {
		w.addWall(out, "DTSTART", d.first(), d.Zone)
	} else {
		w.addTime(out, "DTSTART", d.Start, d)
	}
	switch {
	case !d.End.After(d.Start):
	case recurs && isDoubtful: // An end would give every date a doubtful length.
		addText("DURATION", "PT"+strconv.Itoa(int(d.Span().Duration().Seconds()))+"S")
	default:
		w.addTime(out, "DTEND", d.End, d)
	}
	addText("SUMMARY", d.Title)
	addText("DESCRIPTION", d.Description)
	addText("LOCATION", d.Location)
	addText("URL", singleLine(d.URL))
	if w.method == Cancel {
		d.Status = Cancelled
	}
	addText("STATUS", string(d.Status))
	if d.Transparent {
		addText("TRANSP", "TRANSPARENT")
	} else {
		addText("TRANSP", "OPAQUE")
	}
	addPerson(out, "ORGANIZER", e.Organizer)
	for _, attendee := range e.Attendees {
		// They booked it themselves, so their calendar need not ask them to reply.
		addPerson(out, "ATTENDEE", attendee, ics.ParticipationStatusAccepted, ics.WithRSVP(false))
	}
	return out
}

// The library would escape these with backslashes, which parameters do not have.
var nameMarks = strings.NewReplacer(",", " ", ";", " ", ":", " ", `\`, " ", `"`, "”", "'", "’", "^", " ")

func addPerson(out *ics.VEvent, name ics.ComponentProperty, person Person, parameters ...ics.PropertyParameter) {
	if person.Email == "" {
		return
	}
	if commonName := singleLine(nameMarks.Replace(person.Name)); commonName != "" {
		parameters = append(parameters, ics.WithCN(commonName))
	}
	out.AddProperty(name, "mailto:"+singleLine(person.Email), parameters...)
}

// addTime writes an instant in the manner of d. Around a change of the clocks it uses UTC, which no reader can mistake.
func (w *writer) addTime(out *ics.VEvent, name ics.ComponentProperty, t time.Time, d Details) {
	const longestShift = 2 * time.Hour
	wall := span.Wall(t, d.Zone)
	switch {
	case d.AllDay:
		out.AddProperty(name, wall.Format(dateLayout), ics.WithValue("DATE"))
	case offsetAt(t.Add(-longestShift), d.Zone) != offsetAt(t.Add(longestShift), d.Zone):
		out.AddProperty(name, t.UTC().Format(instantLayout))
	default:
		w.addWall(out, name, recur.Instance{Wall: wall, At: t}, d.Zone)
	}
}

func (w *writer) addWall(out *ics.VEvent, name ics.ComponentProperty, t recur.Instance, zone *time.Location) {
	zoneName := zone.String()
	if zoneName == "UTC" {
		out.AddProperty(name, t.At.UTC().Format(instantLayout))
		return
	}
	if earliest, isUsed := w.earliest[zoneName]; !isUsed || t.At.Before(earliest) {
		w.earliest[zoneName] = t.At.UTC()
	}
	out.AddProperty(name, t.Wall.Format(wallLayout), ics.WithTZID(zoneName))
}
