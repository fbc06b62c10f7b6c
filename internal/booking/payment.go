package booking

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/account"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/credit"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/order"
	"dayloom/internal/pricing"
)

// This file has what package billing calls when money moves. To keep the order of locks, billing calls LockFor before
// it locks the order.

// LockFor takes the locks of a registration's date or league.
func (s *Service) LockFor(ctx context.Context, tx *db.Tx, registrationID uuid.UUID) error {
	_, _, err := s.lockRegistration(ctx, tx, account.User{}, registrationID)
	return err
}

var errPlaceIsGone = errors.New("the place is gone")

// ConfirmPaid gives places that have been paid for. If a hold has ended, the rules are asked again. When they refuse
// any, it reports false and has changed nothing.
func (s *Service) ConfirmPaid(ctx context.Context, tx *db.Tx, registrationIDs ...uuid.UUID) (bool, error) {
	confirmAll := func(ctx context.Context) error {
		for _, id := range registrationIDs {
			if err := s.confirmPaid(ctx, tx, id, registrationIDs); err != nil {
				return err
			}
		}
		return nil
	}
	err := tx.Try(ctx, func() error { return s.notices.Together(ctx, tx, confirmAll) })
	if errors.Is(err, errPlaceIsGone) || errors.Is(err, calendar.ErrSlotLost) { // A clash over a hire has the same code.
		return false, nil
	}
	return err == nil, fault.During("confirm a paid place", err)
}

func (s *Service) confirmPaid(ctx context.Context, tx *db.Tx, registrationID uuid.UUID, paidWith []uuid.UUID) error {
	if err := s.reclaimHire(ctx, tx, registrationID); err != nil {
		return err
	}
	inv, r, err := s.lockRegistration(ctx, tx, account.User{}, registrationID)
	if err != nil {
		return err
	}
	// A hold whose time is up is spared if nobody has dropped it yet, since its payment is here.
	if err := inv.dropLapsed(ctx, paidWith...); err != nil {
		return err
	}
	if r.Status != Held || inv.HasNoCoach {
		if err := inv.checkLatePayment(ctx, r); err != nil {
			return err
		}
	}
	if err := inv.confirm(ctx, &r, nil); err != nil {
		return err
	}
	if err := inv.welcomePartners(ctx); err != nil {
		return err
	}
	return inv.finish(ctx)
}

func (inv *inventory) checkLatePayment(ctx context.Context, r Registration) error {
	hasChangedKind := inv.IsLeague() != (r.OccurrenceID == nil)
	if r.UserID == nil || Reason(r.CancelReason) == ByStaff || hasChangedKind {
		return errPlaceIsGone
	}
	a, err := inv.attempt(ctx, Request{Party: OnBehalf(account.User{}, *r.UserID)})
	if err != nil {
		return err
	}
	a.renew(r)
	a.quote = pricing.Result{} // The order that has been paid settled the price.
	isChargedAlready := a.own != nil || a.forfeited != nil
	return refuseIf(isChargedAlready || !a.isAllowed(), errPlaceIsGone)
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
	if len(d.ResourceIDs) == 0 || !editor.Facilities.Resource(d.ResourceIDs[0]).IsActive { // Deleted or shut since.
		return errPlaceIsGone
	}
	return editor.SetHireHeld(ctx, d.Occurrence, true)
}

// Revoke cancels a registration whose payment has failed or has been refunded in full. A date that has begun keeps its
// record of who came. The note is what staff have to say to the attendee, and may be empty.
func (s *Service) Revoke(ctx context.Context, tx *db.Tx, registrationID uuid.UUID, reason Reason, note string) error {
	notice := cancelledNotice
	if reason == PaymentFailed {
		notice = unpaidNotice
	}
	err := s.withRegistration(ctx, tx, account.User{}, registrationID, func(inv *inventory, r *Registration) error {
		if r.Status == Cancelled || r.Status == Confirmed && !inv.isToCome() {
			return nil
		}
		inv.cancelNote = cancelNote{text: note, onlyFor: r.ID}
		return inv.release(ctx, r, reason, notice)
	})
	return fault.During("revoke the place", err)
}

var errTakesNoCredits = fault.New(fault.Conflict, credit.ErrNoCredits.Code, i18n.T("order.takes_no_credits"))

// PayWithCredits settles a booking's order that is due, at what its event costs in credits today.
func (s *Service) PayWithCredits(ctx context.Context, tx *db.Tx, sale *order.Order) error {
	if sale.RegistrationID == nil || sale.Kind != order.Sale || sale.ForUserID == nil {
		return errTakesNoCredits
	}
	inv, _, err := s.lockRegistration(ctx, tx, account.User{}, *sale.RegistrationID)
	if err != nil {
		return err
	}
	a, err := inv.attempt(ctx, Request{Party: OnBehalf(account.User{}, *sale.ForUserID)})
	if err != nil {
		return err
	}
	a.forfeited = nil   // This may be the very order, which then has yet to be paid.
	a.memberships = nil // The order was made at a price, so a later membership does not pay for it.
	a.price()
	switch {
	case a.quote.PaysWith != pricing.Credits && a.item.Credits == 0:
		return errTakesNoCredits
	case a.quote.PaysWith != pricing.Credits:
		return credit.ErrNoCredits
	}
	if err := credit.Spend(ctx, tx, a.charge(sale.ID)); err != nil {
		return err
	}
	sale.Method, sale.Amount, sale.Credits = order.Credits, 0, a.quote.Credits
	sale.Status, sale.PaidAt = order.Paid, &tx.Now
	if err := order.Save(ctx, tx, sale); err != nil {
		return fault.During("store the order", err)
	}
	return SettleChanges(ctx, tx, sale)
}
