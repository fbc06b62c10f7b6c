package calendar

import (
	"context"
	"slices"
	"strings"
	"time"

	"dayloom/db"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
	"dayloom/internal/span"
)

// maxListedOverlaps keeps the notice about a change of zone readable.
const maxListedOverlaps = 50

// Overlap is a date that lies on a whole day only because the club has changed its zone. It is kept as it is.
type Overlap struct {
	Title    string
	Date     Occurrence
	WholeDay string // the title of the closure or the all-day event
	IsCut    bool   // whether that was cut around the date; otherwise it keeps its hours in the old zone
}

// Booking is the date's title and time.
func (o Overlap) Booking(l *i18n.Locale, zone *time.Location) string {
	return o.Title + ", " + l.When(SpanOf(o.Date), o.Date.AllDay, zone)
}

// UpdateClub stores a club's settings. If its zone changes, closures and all-day events keep their dates, and whatever
// has a time of day keeps its instant, which is what people have booked. It returns the overlaps that this leaves, by
// start, and tells staff of them.
func (s *Service) UpdateClub(ctx context.Context, actor club.Actor, settings club.Settings) (club.Club, []Overlap, error) {
	if err := actor.Require(club.Owner); err != nil { // Before the club's lock, which others must not be able to hold.
		return club.Club{}, nil, err
	}
	var overlaps []Overlap
	saved, err := db.Get(ctx, s.db, func(tx *db.Tx) (club.Club, error) {
		ed, err := s.Editor(ctx, tx, actor)
		if err != nil {
			return club.Club{}, fault.During("lock the calendar", err)
		}
		oldZone := ed.actor.Club.Timezone
		ed.actor.Club, err = club.Update(ctx, tx, ed.actor, settings)
		if err != nil || ed.actor.Club.Timezone == oldZone {
			return ed.actor.Club, err
		}
		change := zoneChange{Editor: ed, from: span.Zone(oldZone), to: ed.actor.Zone()}
		if err := change.moveWholeDays(ctx); err != nil {
			return club.Club{}, fault.During("move the whole days", err)
		}
		overlaps = change.overlaps
		slices.SortStableFunc(overlaps, func(a, b Overlap) int { return a.Date.StartsAt.Compare(b.Date.StartsAt) })
		return ed.actor.Club, ed.tellOfOverlaps(ctx, overlaps)
	})
	return saved, overlaps, err
}

func (ed *Editor) tellOfOverlaps(ctx context.Context, overlaps []Overlap) error {
	if len(overlaps) == 0 {
		return nil
	}
	zone := ed.actor.Zone()
	body := func(l *i18n.Locale) string {
		lines := []string{l.T("zone_change.intro", "zone", l.City(zone.String())), ""}
		for _, overlap := range overlaps[:min(len(overlaps), maxListedOverlaps)] {
			key := "zone_change.stayed"
			if overlap.IsCut {
				key = "zone_change.cut"
			}
			lines = append(lines, l.T(key, "booking", overlap.Booking(l, zone), "title", overlap.WholeDay))
		}
		if more := len(overlaps) - maxListedOverlaps; more > 0 {
			lines = append(lines, l.N("calendar.more", more))
		}
		return strings.Join(lines, "\n")
	}
	firstDay := span.DateOf(overlaps[0].Date.StartsAt.In(zone))
	notice := notify.Notice{
		Path: club.Path(ed.actor.Club) + "?view=day&date=" + firstDay.String(), Subject: i18n.T("zone_change.subject"), Body: body,
	}
	err := ed.service.notices.Send(ctx, ed.tx, club.StaffNotices(ed.Facilities.Coaches, notice)...)
	return fault.During("tell staff of the overlaps", err)
}
