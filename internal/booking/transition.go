package booking

import (
	"context"
	"time"

	"github.com/google/uuid"
	"github.com/riverqueue/river"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/calendar"
)

// LapseJob ends holds and offers as their time runs out, so that the next in line hears at once.
type LapseJob struct {
	At time.Time `json:"at"`
}

func (LapseJob) Kind() string                   { return "lapse_registrations" }
func (j LapseJob) InsertOpts() river.InsertOpts { return river.InsertOpts{ScheduledAt: j.At} }

// newRegistration is not stored until its first transition.
func (sp *spot) newRegistration(userID uuid.UUID) Registration {
	return Registration{
		ID: db.NewID(), ClubID: sp.ClubID, UserID: &userID, RootID: sp.RootID, OccurrenceID: sp.occurrenceID(), CreatedAt: sp.tx.Now,
	}
}

// transition is the one place where a status changes: it stores it, counts the place and writes the history.
// expiresAt is for Held and Offered.
func (sp *spot) transition(ctx context.Context, r *Registration, to Status, expiresAt *time.Time) error {
	from := r.Status
	r.Status, r.ExpiresAt = to, expiresAt
	switch to {
	case Confirmed:
		r.ConfirmedAt, r.CancelledAt, r.CancelReason = &sp.tx.Now, nil, ""
	case Cancelled:
		r.CancelledAt = &sp.tx.Now
	default:
	}
	if err := sp.store(ctx, *r, from == ""); err != nil {
		return err
	}
	if TakesPlace(from) != TakesPlace(to) {
		places := 1
		if TakesPlace(from) {
			places = -1
		}
		if err := sp.addTaken(ctx, places); err != nil {
			return err
		}
	}
	if expiresAt != nil {
		if err := sp.tx.Enqueue(ctx, LapseJob{*expiresAt}); err != nil {
			return err
		}
	}
	if r.UserID != nil && (from == "" || from == Cancelled || to == Cancelled) {
		if err := calendar.BusyTimeChanged(ctx, sp.tx, *r.UserID); err != nil {
			return err
		}
	}
	return sp.recordTransition(ctx, *r)
}

func (sp *spot) store(ctx context.Context, r Registration, isNew bool) error {
	if !isNew {
		return sp.tx.RegistrationSetStatus(ctx, sqlc.RegistrationSetStatusParams{
			ID: r.ID, Status: r.Status, ExpiresAt: r.ExpiresAt, ConfirmedAt: r.ConfirmedAt, CancelledAt: r.CancelledAt, CancelReason: r.CancelReason,
		})
	}
	return sp.tx.Piped.RegistrationInsert(ctx, sqlc.RegistrationInsertParams{
		ID: r.ID, ClubID: r.ClubID, UserID: r.UserID, RootID: r.RootID, OccurrenceID: r.OccurrenceID,
		Status: r.Status, ExpiresAt: r.ExpiresAt, CreatedAt: r.CreatedAt, ConfirmedAt: r.ConfirmedAt,
	})
}

// cancel ends a registration and settles its order. Telling the person is the caller's business, as one change may end many.
func (sp *spot) cancel(ctx context.Context, r *Registration, reason Reason) error {
	r.CancelReason = string(reason)
	if err := sp.transition(ctx, r, Cancelled, nil); err != nil {
		return err
	}
	return sp.settle(ctx, *r)
}
