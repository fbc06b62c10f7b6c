package booking

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/order"
)

var errNotStarted = fault.New(fault.Conflict, "NOT_STARTED", i18n.T("roster.not_started"))

// Mark checks a person in (true), marks them as a no-show (false), or takes either back (nil). People arrive early, but
// nobody is absent before the start.
func (s *Service) Mark(ctx context.Context, user account.User, occurrenceID, registrationID uuid.UUID, attended *bool) error {
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		return s.withInventory(ctx, tx, user, occurrenceID, func(*inventory) error {
			roster, err := loadRoster(ctx, tx.Queries, user, occurrenceID, tx.Now)
			if err != nil {
				return err
			}
			i := slices.IndexFunc(roster.Going, func(a Attendee) bool { return a.Registration.ID == registrationID })
			if i < 0 || roster.Going[i].Registration.Status == Held || roster.CancelledAt != nil {
				return fault.New(fault.Conflict, "NO_PLACE", i18n.T("roster.no_place"))
			}
			if attended != nil && roster.Going[i].IsExcused {
				return fault.New(fault.Conflict, "NO_PLACE", i18n.T("absence.take_back_first"))
			}
			if attended != nil && !*attended && roster.StartsAt.After(tx.Now) {
				return errNotStarted
			}
			return s.mark(ctx, tx, roster.Detail, roster.Going[i].Registration, attended)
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
			return errNotStarted
		}
		for _, person := range roster.Going {
			if person.Attended == nil && !person.IsExcused && person.Registration.Status == Confirmed {
				if err := s.mark(ctx, tx, roster.Detail, person.Registration, new(false)); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

func (s *Service) mark(ctx context.Context, tx *db.Tx, d calendar.Detail, r Registration, attended *bool) (err error) {
	if err := s.followMark(ctx, tx, d, r, attended != nil && !*attended); err != nil {
		return err
	}
	action, settledAt := Unmarked, &tx.Now
	if attended == nil {
		settledAt = nil
		err = tx.AttendanceDelete(ctx, d.ID, r.ID)
	} else {
		action = MarkedNoShow
		if *attended {
			action = CheckedIn
		}
		err = tx.AttendanceSet(ctx, sqlc.AttendanceSetParams{ClubID: d.ClubID, OccurrenceID: d.ID, RegistrationID: r.ID, Attended: *attended})
	}
	if err != nil {
		return fault.During("store the mark", err)
	}
	if err := tx.OrderSetSettled(ctx, settledAt, r.ID); err != nil {
		return fault.During("mark the order as used", err)
	}
	if err := recordOn(ctx, tx, d.Actor, r, action, HistoryDetail{Date: d.StartsAt}); err != nil || action != CheckedIn {
		return err
	}
	return s.tellArrival(ctx, tx, d, r)
}

// clearEarlyMarks takes a cancelled registration's marks off the dates that have not begun. Such a mark must not cost
// the attendee their refund, or count in the reports.
func clearEarlyMarks(ctx context.Context, tx *db.Tx, r Registration, sale *order.Order, keepsArrivals bool) error {
	if r.ConfirmedAt == nil {
		return nil
	}
	cleared, err := tx.AttendanceDeleteToCome(ctx, sqlc.AttendanceDeleteToComeParams{
		RegistrationID: r.ID, RootID: r.RootID, Now: tx.Now, KeepsArrivals: keepsArrivals,
	})
	if err == nil && cleared > 0 {
		sale.SettledAt = nil
		err = order.Save(ctx, tx, sale)
	}
	return fault.During("clear the early marks", err)
}
