package calendar

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

var ErrSlotLost = fault.New(fault.Conflict, "CONFLICT", i18n.T("booking.slot_lost"))

// SettleSlot makes a coaching slot block its court and coach while it has people, and opens it again when it has
// none. The caller holds the club's lock and the occurrence's.
func SettleSlot(ctx context.Context, tx *db.Tx, slot Occurrence) error {
	booked := slot.Taken > 0
	if booked == slot.IsBlocking || slot.CancelledAt != nil {
		return nil
	}
	if booked {
		var wanted wants
		wanted.add(slot)
		if clashes, err := wanted.clashes(ctx, tx.Queries); err != nil {
			return err
		} else if len(clashes) > 0 {
			return ErrSlotLost
		}
	}
	if err := tx.OccurrenceSetBlocking(ctx, slot.ID, booked); err != nil {
		return err
	}
	return reclaim(ctx, tx, []uuid.UUID{slot.ID})
}

// markLostSlots marks the coaching slots, all of one club, that cannot be booked.
func markLostSlots(ctx context.Context, q *sqlc.Queries, entries []Entry) error {
	if !slices.ContainsFunc(entries, func(e Entry) bool { return e.Type == CoachingSlot }) {
		return nil
	}
	coaches, err := club.Team(ctx, q, entries[0].ClubID)
	if err != nil {
		return fault.During("list the coaches", err)
	}
	var wanted wants
	for i := range entries {
		if entries[i].Type == CoachingSlot && !entries[i].IsBlocking {
			wanted.add(entries[i].Occurrence)
		}
	}
	clashes, err := wanted.clashes(ctx, q)
	lost := idSet{}
	for _, clash := range clashes {
		lost.add(wanted.rows[clash.Wanted-1].ID)
	}
	for i := range entries {
		e := &entries[i]
		isItsCoach := func(coach club.Person) bool { return same(e.CoachID, &coach.User.ID) }
		e.HasNoCoach = e.Type == CoachingSlot && !slices.ContainsFunc(coaches, isItsCoach)
		e.Unavailable = lost.has(e.ID) || e.HasNoCoach
	}
	return fault.During("look for clashes", err)
}

// withoutLostSlots shows an empty slot that can no longer be booked only to those who can do something about it.
func (s *Service) withoutLostSlots(ctx context.Context, actor club.Actor, entries []Entry) ([]Entry, error) {
	err := markLostSlots(ctx, s.db.Queries, entries)
	isHidden := func(e Entry) bool { return e.Unavailable && e.Taken == 0 && !MayManage(actor, e.Type, e.CoachID) }
	return slices.DeleteFunc(entries, isHidden), err
}
