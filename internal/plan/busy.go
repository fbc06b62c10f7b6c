package plan

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/routine"
	"dayloom/internal/span"
)

// Source is where a commitment comes from.
type Source string

const (
	FromBooking     Source = "booking"
	FromCoaching    Source = "coaching"
	FromRoutine     Source = "routine"
	FromAppointment Source = "appointment"
)

// Commitment is something that a person has on, which their plan keeps clear of.
type Commitment struct {
	span.Span
	Source Source
	Title  string
	Place  string
	Club   string // with Rooms, the parts of Place for something at a club
	Rooms  []string
	Path   string // its page
	AllDay bool
	IsAway bool           // so the travel buffer applies
	Status booking.Status // of a booking

	zone *time.Location // the one in which it is AllDay
}

// sources is everything that makes a person busy. Each runs as that person, and lists what overlaps the window.
// Whatever changes a source calls calendar.BusyTimeChanged.
var sources = []func(ctx context.Context, tx *db.Tx, userID uuid.UUID, window span.Span) ([]Commitment, error){
	timetables,
	bookings,
	coaching,
	routines,
	appointments,
}

// commitments is the one place where busy time is fetched. They come by start, and those that last all day fill their
// own dates in zone.
func commitments(ctx context.Context, tx *db.Tx, userID uuid.UUID, window span.Span, zone *time.Location) ([]Commitment, error) {
	if window.IsEmpty() {
		return nil, nil
	}
	var all []Commitment
	for _, source := range sources {
		found, err := source(ctx, tx, userID, window.Widen(span.MaxZoneGap))
		if err != nil {
			return nil, err
		}
		for _, c := range found {
			if c.AllDay {
				c.Span = c.SameDaysIn(c.zone, zone)
			}
			if c.Overlaps(window) {
				all = append(all, c)
			}
		}
	}
	slices.SortStableFunc(all, func(a, b Commitment) int { return a.Start.Compare(b.Start) })
	return all, nil
}

// commitmentsAhead are those that bear on what is left of a plan's period. Travel can reach in from just outside it.
func commitmentsAhead(ctx context.Context, tx *db.Tx, userID uuid.UUID, st study) ([]Commitment, error) {
	period := st.period()
	if period.Start.Before(tx.Now) {
		period.Start = tx.Now
	}
	return commitments(ctx, tx, userID, period.Widen(minutes(maxTravelBuffer)), st.schedule.Zone)
}

// busyTime is the commitments with their travel, merged.
func busyTime(all []Commitment, travelBuffer int) []span.Span {
	spans := make([]span.Span, len(all))
	for i, c := range all {
		if spans[i] = c.Span; c.IsAway && !c.AllDay {
			spans[i] = span.Span{Start: c.Start.Add(-minutes(travelBuffer)), End: c.End.Add(minutes(travelBuffer))}
		}
	}
	return span.Merge(spans)
}

// bookings include places on a waitlist, so that the time is free if the offer comes.
func bookings(ctx context.Context, tx *db.Tx, userID uuid.UUID, window span.Span) ([]Commitment, error) {
	dates, err := booking.DatesOf(ctx, tx.Queries, userID, window, tx.Now)
	found := make([]Commitment, len(dates))
	for i := range dates {
		date := &dates[i]
		found[i] = Commitment{
			Span: date.Span(), Source: FromBooking, Title: date.Title, Place: strings.Join(append([]string{date.ClubName}, date.Resources...), " · "),
			Path: date.Path(), AllDay: date.Occurrence.AllDay, IsAway: true, Status: date.Registration.Status,
			Club: date.ClubName, Rooms: date.Resources, zone: date.Zone(),
		}
	}
	return found, err
}

func coaching(ctx context.Context, tx *db.Tx, userID uuid.UUID, window span.Span) ([]Commitment, error) {
	rows, err := tx.CoachingListDates(ctx, sqlc.CoachingListDatesParams{CoachID: userID, RangeStart: window.Start, RangeEnd: window.End})
	found := make([]Commitment, len(rows))
	for i, row := range rows {
		found[i] = Commitment{
			Span: span.Span{Start: row.StartsAt, End: row.EndsAt}, Source: FromCoaching, Title: row.Title, Place: row.ClubName, Club: row.ClubName,
			Path: calendar.OccurrencePath(club.Club{ShortName: row.ClubShortName}, row.ID), AllDay: row.AllDay, IsAway: true,
			zone: span.Zone(row.Timezone),
		}
	}
	return found, err
}

func routines(ctx context.Context, tx *db.Tx, userID uuid.UUID, window span.Span) ([]Commitment, error) {
	dates, err := routine.DatesOf(ctx, tx, userID, window)
	found := make([]Commitment, len(dates))
	for i, date := range dates {
		found[i] = Commitment{Span: date.Span, Source: FromRoutine, Title: date.Routine.Title, Place: date.Routine.CourseTitle, Path: date.Routine.Path()}
	}
	return found, err
}
