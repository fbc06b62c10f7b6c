package account

import (
	"context"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/fault"
)

// HandOver gives an heir all that one club keeps about another person.
type HandOver struct {
	ClubID, FromID, HeirID uuid.UUID
}

// Apply moves the records. A booking that both have stays behind. seesPrivate says that the transaction is AcrossUsers.
func (h HandOver) Apply(ctx context.Context, tx *db.Tx, seesPrivate bool) error {
	ids := sqlc.HandOverPlaceParams{ClubID: h.ClubID, FromID: h.FromID, HeirID: h.HeirID}
	if err := tx.HandOverPlace(ctx, ids); err != nil {
		return fault.During("hand over the place in the club", err)
	}
	if err := h.MoveBookings(ctx, tx); err != nil {
		return err
	}
	if err := tx.HandOverEvents(ctx, sqlc.HandOverEventsParams{ClubID: h.ClubID, FromID: h.FromID, HeirID: h.HeirID}); err != nil {
		return fault.During("hand over the events", err)
	}
	if err := tx.HandOverMoney(ctx, sqlc.HandOverMoneyParams{ClubID: h.ClubID, FromID: h.FromID, HeirID: h.HeirID}); err != nil {
		return fault.During("hand over the orders and the credits", err)
	}
	if err := tx.HandOverAssignments(ctx, sqlc.HandOverAssignmentsParams{ClubID: h.ClubID, FromID: h.FromID, HeirID: h.HeirID}); err != nil {
		return fault.During("hand over the assignments", err)
	}
	family := sqlc.HandOverFamilyParams{ClubID: h.ClubID, FromID: h.FromID, HeirID: h.HeirID, MayAskPrivate: seesPrivate}
	if err := tx.HandOverFamily(ctx, family); err != nil {
		return fault.During("hand over the family", err)
	}
	return tx.MembershipFlagHolders(ctx, []uuid.UUID{h.FromID, h.HeirID})
}

// MoveBookings is the part of Apply that is run again once the bookings that both had are down to one.
func (h HandOver) MoveBookings(ctx context.Context, tx *db.Tx) error {
	err := tx.HandOverBookings(ctx, sqlc.HandOverBookingsParams{ClubID: h.ClubID, FromID: h.FromID, HeirID: h.HeirID})
	return fault.During("hand over the bookings", err)
}

// Close ends the person who has been handed over. It is only for one who has nothing beyond this club.
func (h HandOver) Close(ctx context.Context, tx *db.Tx) error {
	if err := tx.HandOverNotices(ctx, h.HeirID, h.FromID); err != nil {
		return fault.During("hand over the notices", err)
	}
	return closeUser(ctx, tx, ClosedJob{UserID: h.FromID, HeirID: h.HeirID})
}
