package booking

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/account"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
)

// What package billing calls when money moves. It locks the order afterwards, or after LockFor, to keep the order of locks.

// LockFor takes the locks of a registration's date or league.
func (s *Service) LockFor(ctx context.Context, tx *db.Tx, registrationID uuid.UUID) error {
	r, err := tx.RegistrationGet(ctx, registrationID)
	if err != nil {
		return err
	}
	occurrenceID, err := occurrenceOf(ctx, tx.Queries, r, tx.Now)
	if err == nil {
		_, err = s.lockSpot(ctx, tx, account.User{}, occurrenceID)
	}
	return err
}

var errNoRoom = errors.New("the place is gone")

// ConfirmPaid gives a place that has been paid for. If the hold has ended it gives one only if there is still room, and
// otherwise reports false, having changed nothing.
func (s *Service) ConfirmPaid(ctx context.Context, tx *db.Tx, registrationID uuid.UUID) (bool, error) {
	err := tx.Try(ctx, func() error {
		if err := s.reclaimHire(ctx, tx, registrationID); err != nil {
			return err
		}
		_, err := s.onRegistration(ctx, tx, account.User{}, registrationID, func(sp *spot, r *Registration) error {
			if r.Status != Held {
				if err := sp.checkRoomAgain(ctx, *r); err != nil {
					return err
				}
			}
			return sp.confirm(ctx, r)
		}, keepingHold(registrationID))
		return err
	})
	if errors.Is(err, errNoRoom) || errors.Is(err, calendar.ErrSlotLost) { // A clash over a hire has the same code.
		return false, nil
	}
	return err == nil, err
}

// keepingHold spares a hold whose time is up but which nobody has taken yet, since its payment is here.
func keepingHold(registrationID uuid.UUID) func(*spot) {
	return func(sp *spot) { sp.spared = registrationID }
}

func (sp *spot) checkRoomAgain(ctx context.Context, r Registration) error {
	if r.UserID == nil || Reason(r.CancelReason) == ByStaff || !sp.isToCome() || sp.Type == calendar.Block || placesLeft(sp.dates) <= 0 {
		return errNoRoom
	}
	if _, err := sp.tx.MemberGet(ctx, sp.ClubID, *r.UserID); db.NoRows(err) {
		return errNoRoom
	} else if err != nil {
		return err
	}
	other, err := liveRegistration(ctx, sp.tx.Queries, &sp.Entry, *r.UserID)
	if err == nil && (other != nil || sp.isLeague() != (r.OccurrenceID == nil)) {
		return errNoRoom
	}
	return err
}

// reclaimHire takes the resource again for a hire that was let go with its hold.
func (s *Service) reclaimHire(ctx context.Context, tx *db.Tx, registrationID uuid.UUID) error {
	r, err := tx.RegistrationGet(ctx, registrationID)
	if err != nil || r.OccurrenceID == nil || r.Status != Cancelled || Reason(r.CancelReason) == DateCancelled {
		return err
	}
	d, err := calendar.LoadUnmasked(ctx, tx.Queries, account.User{}, *r.OccurrenceID)
	if err != nil || !d.IsHire || d.CancelledAt == nil {
		return err
	}
	editor, err := s.calendar.Editor(ctx, tx, club.Actor{Club: d.Actor.Club})
	if err != nil {
		return err
	}
	return editor.SetHireHeld(ctx, d.Occurrence, true)
}

// Revoke cancels a registration whose payment has failed or has been refunded in full. A date that has begun keeps its
// record of who came.
func (s *Service) Revoke(ctx context.Context, tx *db.Tx, registrationID uuid.UUID, reason Reason) error {
	_, err := s.onRegistration(ctx, tx, account.User{}, registrationID, func(sp *spot, r *Registration) error {
		if r.Status == Cancelled || r.Status == Confirmed && !sp.isToCome() {
			return nil
		}
		err := sp.cancel(ctx, r, reason)
		sp.tell(*r, map[Reason]noticeKind{PaymentFailed: unpaidNotice, PaymentRefunded: cancelledNotice}[reason])
		return err
	})
	return err
}
