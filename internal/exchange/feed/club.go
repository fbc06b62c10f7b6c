package feed

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/google/uuid"

	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fileformat/ical"
	"dayloom/internal/span"
)

// No rule describes a coach's lessons, so a feed lists them one by one, for this many months ahead.
const lessonMonths = 6

// Club is the club's public events that pass the filter, past ones too. It is the same whoever asks.
func (s *Service) Club(ctx context.Context, c club.Club, facilities calendar.Facilities, filter calendar.Filter) ([]byte, error) {
	rows, err := s.db.FeedListPublicEvents(ctx, c.ID)
	if err != nil {
		return nil, err
	}
	var series [][]calendar.Event
	for _, row := range rows {
		if row.Event.ParentEventID == nil {
			series = append(series, nil)
		}
		last := &series[len(series)-1]
		*last = append(*last, calendar.Event{Event: row.Event, ResourceIDs: row.ResourceIDs})
	}
	p := publisher{facilities: facilities, filter: filter, url: s.notices.URL(club.Path(c))}
	feed := ical.Calendar{Name: c.Name, Refresh: refreshInterval}
	for _, events := range series {
		if !events[0].HasLessons() {
			feed.Events = append(feed.Events, p.publish(events[0], events[1:])...)
			continue
		}
		now := s.db.Now()
		lessons, err := calendar.Lessons(events[0], events[1:], span.Span{Start: now.AddDate(0, -1, 0), End: now.AddDate(0, lessonMonths, 0)})
		if err != nil {
			return nil, err
		}
		for _, lesson := range lessons {
			if p.shows(lesson) {
				feed.Events = append(feed.Events, p.alone(events[0], lesson))
			}
		}
	}
	return ical.Write(feed)
}

type publisher struct {
	facilities calendar.Facilities
	filter     calendar.Filter
	url        string
}

// publish leaves out the dates that are not shown. If the series itself is not, the dates that are stand alone, so that
// nothing of it gets out.
func (p publisher) publish(master calendar.Event, overrides []calendar.Event) []ical.Event {
	whole := ical.Event{
		UID: master.UID, Details: p.details(master), RRule: master.RRule, Exdates: master.Exdates, Sequence: master.Version, Modified: master.UpdatedAt,
	}
	var alone []ical.Event
	for _, override := range overrides {
		key := *override.RecurrenceID
		switch {
		case slices.ContainsFunc(master.Exdates, key.Equal):
		case !p.shows(override):
			whole.Exdates = append(whole.Exdates, key)
		case p.shows(master):
			whole.Overrides = append(whole.Overrides, ical.Override{RecurrenceID: key, Details: p.details(override)})
		default:
			alone = append(alone, p.alone(master, override))
		}
	}
	if p.shows(master) {
		return []ical.Event{whole}
	}
	return alone
}

// alone is one date of a series as an event of its own.
func (p publisher) alone(master, date calendar.Event) ical.Event {
	uid := strconv.FormatInt(date.RecurrenceID.Unix(), 10) + "." + master.ID.String() + "@dayloom"
	return ical.Event{UID: uid, Details: p.details(date), Sequence: master.Version, Modified: master.UpdatedAt}
}

func (p publisher) shows(e calendar.Event) bool {
	f := p.filter
	return e.IsPublic && (f.Type == "" || f.Type == e.EventType) &&
		(f.CoachID == uuid.Nil || e.CoachID != nil && *e.CoachID == f.CoachID) &&
		(f.ResourceIDs == nil || slices.ContainsFunc(e.ResourceIDs, func(id uuid.UUID) bool { return slices.Contains(f.ResourceIDs, id) }))
}

func (p publisher) details(e calendar.Event) ical.Details {
	return ical.Details{
		Title: e.Title, Description: e.Description, Location: strings.Join(p.facilities.Titles(e.ResourceIDs), ", "), URL: p.url,
		AllDay: e.AllDay, Zone: e.Zone(), LocalStart: e.LocalStart, Start: e.StartsAt, End: e.EndsAt, Transparent: !e.IsBlocking,
	}
}
