package booking

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// Mark checks a person in (true), marks them as a no-show (false), or takes either back (nil).
func (s *Service) Mark(ctx context.Context, user account.User, occurrenceID, registrationID uuid.UUID, attended *bool) error {
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		return s.withSpot(ctx, tx, user, occurrenceID, func(*spot) error {
			roster, err := loadRoster(ctx, tx.Queries, user, occurrenceID, tx.Now)
			if err != nil {
				return err
			}
			i := slices.IndexFunc(roster.Going, func(a Attendee) bool { return a.Registration.ID == registrationID })
			if i < 0 || roster.Going[i].Registration.Status == Held || roster.CancelledAt != nil {
				return fault.New(fault.Conflict, "NO_PLACE", i18n.T("roster.no_place"))
			}
			return mark(ctx, tx, roster.Detail, roster.Going[i].Registration, attended)
		})
	})
}

// MarkRestAbsent marks everyone who has not been checked in as a no-show, once the date has begun.
func (s *Service) MarkRestAbsent(ctx context.Context, user account.User, occurrenceID uuid.UUID) error {
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		roster, err := loadRoster(ctx, tx.Queries, user, occurrenceID, tx.Now)
		if err != nil {
			return err
		}
		if roster.StartsAt.After(tx.Now) {
			return fault.New(fault.Conflict, "NOT_STARTED", i18n.T("roster.not_started"))
		}
		for _, person := range roster.Going {
			if person.Attended == nil && person.Registration.Status == Confirmed {
				if err := mark(ctx, tx, roster.Detail, person.Registration, new(false)); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

func mark(ctx context.Context, tx *db.Tx, d calendar.Detail, r Registration, attended *bool) (err error) {
	action, settledAt := Unmarked, &tx.Now
	if attended == nil {
		settledAt = nil
		err = tx.AttendanceDelete(ctx, d.ID, r.ID)
	} else {
		if action = MarkedNoShow; *attended {
			action = CheckedIn
		}
		err = tx.AttendanceSet(ctx, sqlc.AttendanceSetParams{ClubID: d.ClubID, OccurrenceID: d.ID, RegistrationID: r.ID, Attended: *attended})
	}
	if err != nil {
		return err
	}
	if err := tx.OrderSetSettled(ctx, settledAt, r.ID); err != nil {
		return err
	}
	return recordOn(ctx, tx, d.Actor, r, action, HistoryDetail{Date: d.StartsAt})
}

const (
	passPurpose = "member pass"

	// How far ahead the desk looks for a scanned member's bookings.
	arrivalWindow = 12 * time.Hour
)

// PassPath is what a member's QR code opens: a page, for staff, of that member's bookings today.
func (s *Service) PassPath(c club.Club, userID uuid.UUID) string {
	return club.Path(c) + "/check-in/" + userID.String() + "." + s.keys.Sign(passPurpose, c.ID.String()+userID.String())
}

// Arrival is a member whose code was scanned, with their places around now that the actor runs.
type Arrival struct {
	Person club.Person
	Places []Place
}

type Place struct {
	Date
	Attended *bool
}

func (s *Service) Arrival(ctx context.Context, actor club.Actor, code string) (Arrival, error) {
	if err := actor.Require(club.Coach); err != nil {
		return Arrival{}, err
	}
	id, signature, _ := strings.Cut(code, ".")
	userID, err := uuid.Parse(id)
	if err != nil || !s.keys.Verify(passPurpose, actor.Club.ID.String()+id, signature) {
		return Arrival{}, fault.New(fault.NotFound, "NOT_FOUND", i18n.T("roster.bad_code"))
	}
	member, err := db.Found(s.db.MemberGet(ctx, actor.Club.ID, userID))
	if err != nil {
		return Arrival{}, err
	}
	now := s.db.Now()
	dates, err := s.Dates(ctx, userID, span.Span{Start: now.Add(-time.Hour), End: now.Add(arrivalWindow)})
	if err != nil {
		return Arrival{}, err
	}
	arrival := Arrival{Person: club.Person(member)}
	for _, date := range dates {
		runsIt := actor.Is(club.Staff) || calendar.Coaches(actor, date.Occurrence.CoachID)
		if date.Occurrence.ClubID != actor.Club.ID || date.Registration.Status != Confirmed || !runsIt {
			continue
		}
		place := Place{Date: date}
		if attended, err := s.db.AttendanceGet(ctx, date.Occurrence.ID, date.Registration.ID); err == nil {
			place.Attended = &attended
		} else if !db.NoRows(err) {
			return Arrival{}, err
		}
		arrival.Places = append(arrival.Places, place)
	}
	return arrival, nil
}
