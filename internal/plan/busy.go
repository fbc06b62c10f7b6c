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
	"dayloom/internal/fault"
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

// A source runs as one person, and lists what they have on that overlaps the window. Whatever changes a source calls
// calendar.BusyTimeChanged.
type source func(ctx context.Context, tx *db.Tx, userID uuid.UUID, window span.Span) ([]Commitment, error)

// Each list is everything that makes a person busy. Planning reads up to two years, so it does without the places.
var (
	shownSources    = []source{timetables, bookings, coaching, routines, appointments}
	planningSources = []source{timetables, bookedTimes, coaching, routines, appointments}
)

// commitments is the one place where busy time is fetched. They come by start, and those that last all day fill their
// own dates in zone.
func commitments(ctx context.Context, tx *db.Tx, sources []source, userID uuid.UUID, window span.Span, zone *time.Location) ([]Commitment, error) {
	if window.IsEmpty() {
		return nil, nil
	}
	var inWindow []*Commitment // Commitments are large, so it is pointers that are sorted.
	for _, source := range sources {
		found, err := source(ctx, tx, userID, window.Widen(span.MaxZoneGap))
		if err != nil {
			return nil, err
		}
		for i := range found {
			c := &found[i]
			if c.AllDay {
				c.Span = c.SameDaysIn(c.zone, zone)
			}
			if c.Overlaps(window) {
				inWindow = append(inWindow, c)
			}
		}
	}
	slices.SortStableFunc(inWindow, func(a, b *Commitment) int { return a.Start.Compare(b.Start) })
	all := make([]Commitment, len(inWindow))
	for i, c := range inWindow {
		all[i] = *c
	}
	return all, nil
}

// commitmentsAhead are those that bear on what is left of a plan's period. Travel can reach in from just outside it.
func commitmentsAhead(ctx context.Context, tx *db.Tx, userID uuid.UUID, st study) ([]Commitment, error) {
	period := st.period()
	if period.Start.Before(tx.Now) {
		period.Start = tx.Now
	}
	return commitments(ctx, tx, planningSources, userID, period.Widen(minutes(maxTravelBuffer)), st.schedule.Zone)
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

// busyTime also has the meals that have had to leave a lesson's time.
func (st study) busyTime(all []Commitment, travelBuffer int) []span.Span {
	busy := busyTime(all, travelBuffer)
	if !st.schedule.HasMovableMeals() {
		return busy
	}
	// An appointment or a routine at dinner time may well be the dinner.
	lessons := slices.DeleteFunc(slices.Clone(all), func(c Commitment) bool {
		return c.AllDay || c.Source == FromAppointment || c.Source == FromRoutine
	})
	return span.Merge(append(busy, st.schedule.MovedMeals(busyTime(lessons, travelBuffer), busy)...))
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

// bookedTimes is bookings without their places and their status.
func bookedTimes(ctx context.Context, tx *db.Tx, userID uuid.UUID, window span.Span) ([]Commitment, error) {
	rows, err := tx.PlanListBookedDates(ctx, sqlc.PlanListBookedDatesParams{UserID: userID, Now: tx.Now, RangeStart: window.Start, RangeEnd: window.End})
	count := 0
	for _, row := range rows {
		count += len(row.IDs)
	}
	found := make([]Commitment, 0, count)
	for _, row := range rows {
		c := Commitment{Source: FromBooking, Title: row.Title, AllDay: row.AllDay, IsAway: true, zone: span.Zone(row.Timezone)}
		for i, id := range row.IDs {
			c.Start, c.End = row.Starts[i], row.Ends[i]
			c.Path = calendar.OccurrencePath(club.Club{ShortName: row.ClubShortName}, id)
			found = append(found, c)
		}
	}
	return found, fault.During("list the booked times", err)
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
	paths := map[*routine.Routine]string{}
	for i, date := range dates {
		r := date.Routine
		if paths[r] == "" {
			paths[r] = r.Path()
		}
		found[i] = Commitment{Span: date.Span, Source: FromRoutine, Title: r.Title, Place: r.CourseTitle, Path: paths[r]}
	}
	return found, err
}
