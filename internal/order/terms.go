package order

import (
	"context"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/fault"
)

// FreeCancelDeadline is when a booking that begins at start can no longer be cancelled free. It goes by the terms of
// the sale, whatever the club's rules have become.
func FreeCancelDeadline(o Order, start time.Time) time.Time {
	deadline := start.Add(-time.Duration(o.FreeCancelMin) * time.Minute)
	if o.FreeCancelUntil != nil && o.FreeCancelUntil.After(deadline) {
		return *o.FreeCancelUntil
	}
	return deadline
}

// Forfeit records that the order stands although its place has been given up.
func Forfeit(ctx context.Context, tx *db.Tx, o *Order) error {
	if o.Method == Free && o.CoveredByID == nil || !Stands(*o) {
		return nil
	}
	o.ForfeitedAt = &tx.Now
	return Save(ctx, tx, o)
}

// MoveTo makes the order pay for another registration, on the same terms.
func MoveTo(ctx context.Context, tx *db.Tx, o *Order, registrationID uuid.UUID) error {
	if err := tx.OrderMoveSupplements(ctx, registrationID, *o.RegistrationID); err != nil {
		return fault.During("move the supplements", err)
	}
	o.RegistrationID = &registrationID
	o.ForfeitedAt = nil
	o.SettledAt = nil
	return Save(ctx, tx, o)
}
