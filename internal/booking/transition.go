package booking

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"
	"github.com/riverqueue/river"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/calendar"
	"dayloom/internal/fault"
)

// LapseJob ends holds and offers as their time runs out, so that the next in line hears at once.
type LapseJob struct {
	At time.Time `json:"at"`
}

func (LapseJob) Kind() string                   { return "lapse_registrations" }
func (j LapseJob) InsertOpts() river.InsertOpts { return river.InsertOpts{ScheduledAt: j.At} }

// newRegistration is not stored until its first transition.
func (inv *inventory) newRegistration(userID uuid.UUID) Registration {
	return Registration{
		ID: db.NewID(), ClubID: inv.ClubID, UserID: &userID, RootID: inv.RootID, OccurrenceID: inv.registeredDate(), CreatedAt: inv.tx.Now,
		IsMakeUp: inv.IsOneDateOfCourse(),
	}
}

// step is a change of a registration's status.
type step struct {
	to         Status
	expiresAt  *time.Time // for Held and Offered
	overridden []RuleName // the rules that staff passed over
}

// transition is the one place where a status changes. It stores the status, counts the place and writes the history.
func (inv *inventory) transition(ctx context.Context, r *Registration, next step) error {
	from, isNew := r.Status, r.Status == ""
	r.Status, r.ExpiresAt = next.to, next.expiresAt
	switch next.to {
	case Confirmed:
		r.ConfirmedAt, r.CancelledAt, r.CancelReason = &inv.tx.Now, nil, ""
	case Cancelled:
		r.CancelledAt = &inv.tx.Now
	default:
	}
	if err := inv.store(ctx, *r, isNew); err != nil {
		return fault.During("store the registration", err)
	}
	if change := placesOf(next.to) - placesOf(from); change != 0 && !r.IsPartner {
		if err := inv.count(ctx, *r, from, change); err != nil {
			return err
		}
	}
	if next.expiresAt != nil {
		if err := inv.tx.Enqueue(ctx, LapseJob{*next.expiresAt}); err != nil {
			return fault.During("queue the lapse", err)
		}
	}
	if r.UserID != nil && (isNew || from == Cancelled || next.to == Cancelled || next.to == Confirmed) {
		if err := calendar.BusyTimeChanged(ctx, inv.tx, *r.UserID); err != nil {
			return fault.During("tell the attendee's plan", err)
		}
	}
	if (from == Confirmed) != (next.to == Confirmed) {
		if err := inv.tellCoach(ctx, *r); err != nil {
			return err
		}
	}
	return inv.recordTransition(ctx, *r, next.overridden)
}

// count takes or frees a registration's places. Those of the dates that it was to miss are free already.
func (inv *inventory) count(ctx context.Context, r Registration, from Status, change int) error {
	dateIDs := inv.dateIDs()
	if inv.IsLeague() && from == Confirmed {
		missed, err := endAbsences(ctx, inv.tx, r, dateIDs)
		if err != nil {
			return err
		}
		dateIDs = slices.DeleteFunc(dateIDs, func(id uuid.UUID) bool { return slices.Contains(missed, id) })
	}
	return inv.addTaken(ctx, change, dateIDs)
}

func placesOf(status Status) int {
	if TakesPlace(status) {
		return 1
	}
	return 0
}

func (inv *inventory) store(ctx context.Context, r Registration, isNew bool) error {
	if !isNew {
		return inv.tx.RegistrationSetStatus(ctx, sqlc.RegistrationSetStatusParams{
			ID: r.ID, Status: r.Status, ExpiresAt: r.ExpiresAt, ConfirmedAt: r.ConfirmedAt,
			CancelledAt: r.CancelledAt, CancelReason: r.CancelReason, NeedsMembership: r.NeedsMembership,
		})
	}
	return inv.tx.Piped.RegistrationInsert(ctx, sqlc.RegistrationInsertParams{
		ID: r.ID, ClubID: r.ClubID, UserID: r.UserID, RootID: r.RootID, OccurrenceID: r.OccurrenceID, Status: r.Status,
		ExpiresAt: r.ExpiresAt, CreatedAt: r.CreatedAt, ConfirmedAt: r.ConfirmedAt, NeedsMembership: r.NeedsMembership,
		IsMakeUp: r.IsMakeUp, IsPartner: r.IsPartner, GuestFee: r.GuestFee, Guests: r.Guests,
	})
}

func (inv *inventory) confirm(ctx context.Context, r *Registration, overridden []RuleName) error {
	if err := inv.transition(ctx, r, step{to: Confirmed, overridden: overridden}); err != nil {
		return err
	}
	inv.tell(*r, confirmedNotice)
	return nil
}

// cancel ends a registration and settles its orders. The caller tells the attendee, because one change may end many.
func (inv *inventory) cancel(ctx context.Context, r *Registration, reason Reason) error {
	r.CancelReason = string(reason)
	if err := inv.transition(ctx, r, step{to: Cancelled}); err != nil {
		return err
	}
	if err := inv.settle(ctx, *r); err != nil {
		return fault.During("settle the cancelled booking", err)
	}
	return inv.followPlayer(ctx, *r)
}
