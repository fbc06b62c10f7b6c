package booking

import (
	"cmp"
	"context"
	"math"
	"time"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// Terms are the conditions on which a date or a league is booked today. A league's count back from its first date.
type Terms struct {
	calendar.Detail
	Dates           []calendar.Occurrence // what a place covers: the date, or the league's dates to come
	OpensAt         time.Time             // zero if it is open from the first
	ClosesAt        time.Time             // zero if it is open until the start
	FreeCancelUntil time.Time

	start         time.Time // what the times above count back from
	freeCancelMin int
}

// datesOf lists, by start, the dates that a place would cover.
func datesOf(ctx context.Context, q *sqlc.Queries, d calendar.Detail, now time.Time) ([]calendar.Occurrence, error) {
	if d.RegistrationType != calendar.PerSeries {
		return []calendar.Occurrence{d.Occurrence}, nil
	}
	dates, err := q.OccurrenceListToCome(ctx, d.RootID, now)
	return dates, fault.During("list the league's dates", err)
}

func termsOf(ctx context.Context, q *sqlc.Queries, d calendar.Detail, dates []calendar.Occurrence) (Terms, error) {
	terms := Terms{Detail: d, Dates: dates, start: d.StartsAt}
	if terms.IsLeague() && len(dates) > 0 {
		first, err := q.OccurrenceFirstOfSeries(ctx, d.RootID)
		if err != nil {
			return Terms{}, fault.During("find the league's first date", err)
		}
		terms.start = first.StartsAt
	}
	terms.freeCancelMin = *cmp.Or(d.Source.FreeCancelMin, &d.Actor.Club.FreeCancelMin)
	terms.FreeCancelUntil = terms.start.Add(-minutes(terms.freeCancelMin))
	if before := d.Source.OpensBeforeMin; before != nil {
		terms.OpensAt = terms.start.Add(-minutes(*before))
	}
	if before := d.Source.ClosesBeforeMin; before != nil {
		terms.ClosesAt = terms.start.Add(-minutes(*before))
	}
	return terms, nil
}

func (t *Terms) IsLeague() bool { return t.RegistrationType == calendar.PerSeries }
func (t *Terms) IsFull() bool   { return placesLeft(t.Dates) <= 0 }

func (t *Terms) HasAgeRange() bool { return t.Source.MinAge != nil || t.Source.MaxAge != nil }

// Ages words the age range: "Ages 7 to 10".
func (t *Terms) Ages(l *i18n.Locale) string {
	switch from, to := t.Source.MinAge, t.Source.MaxAge; {
	case to == nil:
		return l.T("booking.ages_from", "from", l.Number(*from))
	case from == nil:
		return l.T("booking.ages_to", "to", l.Number(*to))
	default:
		return l.T("booking.ages", "from", l.Number(*from), "to", l.Number(*to))
	}
}

// Left is the places that a newcomer could have, or nil if there is no limit.
func (t *Terms) Left() *int {
	if left := placesLeft(t.Dates); left != math.MaxInt {
		return &left
	}
	return nil
}

// registeredDate is the occurrence that a registration names. One for a league names none.
func (t *Terms) registeredDate() *uuid.UUID {
	if t.IsLeague() {
		return nil
	}
	return new(t.ID)
}

// placesLeft is what the fullest of the dates has.
func placesLeft(dates []calendar.Occurrence) int {
	left := math.MaxInt
	for _, date := range dates {
		if date.Capacity != nil {
			left = min(left, *date.Capacity-date.Taken)
		}
	}
	return left
}
