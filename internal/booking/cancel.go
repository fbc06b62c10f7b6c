package booking

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/club"
	"dayloom/internal/credit"
	"dayloom/internal/fault"
	"dayloom/internal/membership"
	"dayloom/internal/order"
	"dayloom/internal/pricing"
)

// Cancel ends a registration, in whatever status, for its attendee, their guardian or whoever runs the event. Ending one that has
// ended does nothing.
func (s *Service) Cancel(ctx context.Context, user account.User, id uuid.UUID) error {
	return s.CancelWithReason(ctx, user, id, "")
}

// CancelWithReason is Cancel with words for the attendee, which count only if it is the club that cancels.
func (s *Service) CancelWithReason(ctx context.Context, user account.User, id uuid.UUID, note string) error {
	note, err := club.CheckReason(note)
	if err != nil {
		return err
	}
	return s.changeRegistration(ctx, user, id, func(inv *inventory, r *Registration) error {
		reason, hadPlace := ByMember, r.Status == Confirmed
		switch {
		case !isInFamily(*r, user) && !inv.RunsIt():
			return fault.ErrNotFound
		case r.Status == Cancelled:
			return nil
		case !isInFamily(*r, user):
			reason, inv.cancelNote = ByStaff, cancelNote{text: note}
		case hadPlace && !inv.isToCome() && !inv.RunsIt():
			return ErrPast
		}
		if err := inv.cancel(ctx, r, reason); err != nil {
			return err
		}
		if hadPlace || reason == ByStaff {
			inv.tell(*r, cancelledNotice)
		}
		return nil
	})
}

// changeRegistration is withRegistration in a transaction of its own.
func (s *Service) changeRegistration(ctx context.Context, user account.User, id uuid.UUID, work func(*inventory, *Registration) error) error {
	return s.db.InTx(ctx, func(tx *db.Tx) error { return s.withRegistration(ctx, tx, user, id, work) })
}

// eachToCome runs work on each of a person's registrations in a club that is still to come, one transaction for each.
// The note goes with any that it cancels.
func (s *Service) eachToCome(ctx context.Context, clubID, userID uuid.UUID, note string, work func(*inventory, *Registration) error) error {
	// A booking that is being made may have read the person's standing before it changed, so the list waits for it.
	if err := s.db.RegistrationAwaitTurns(ctx, []uuid.UUID{userID}); err != nil {
		return fault.During("wait for the person's bookings", err)
	}
	ids, err := s.db.RegistrationListToCome(ctx, sqlc.RegistrationListToComeParams{UserID: userID, ClubID: clubID, Now: s.db.Now()})
	if err != nil {
		return fault.During("list the person's registrations", err)
	}
	for _, id := range ids {
		err := s.changeRegistration(ctx, account.User{}, id, func(inv *inventory, r *Registration) error {
			if r.Status == Cancelled || !inv.isToCome() {
				return nil
			}
			inv.cancelNote = cancelNote{text: note, onlyFor: r.ID}
			return work(inv, r)
		})
		if err != nil {
			return fault.During("release a registration", err)
		}
	}
	return nil
}

// ReleaseMember cancels what a person who has left a club still had to come there.
func (s *Service) ReleaseMember(ctx context.Context, left club.MemberLeftJob) error {
	reason := LeftClub
	if left.WasRemoved {
		reason = ByStaff
	}
	return s.eachToCome(ctx, left.ClubID, left.UserID, left.Reason, func(inv *inventory, r *Registration) error {
		_, err := inv.tx.MemberGet(ctx, left.ClubID, left.UserID)
		if !db.NoRows(err) { // Without an error, they have joined again.
			return err
		}
		return inv.cancelAndTell(ctx, r, reason, cancelledNotice)
	})
}

// ReleaseUnentitled cancels the places to come that rested on a membership or on credits that a person has lost.
// Their dependants' may have rested on the same.
func (s *Service) ReleaseUnentitled(ctx context.Context, ended club.EntitlementEndedJob) error {
	holder, err := s.db.UserGet(ctx, ended.UserID)
	if err != nil && !db.NoRows(err) {
		return fault.During("read the holder", err)
	}
	for _, id := range append([]uuid.UUID{ended.UserID}, holder.DependantIDs...) {
		if err := s.releaseUnentitled(ctx, ended.ClubID, id, ended.Reason); err != nil {
			return err
		}
	}
	return nil
}

func (s *Service) releaseUnentitled(ctx context.Context, clubID, userID uuid.UUID, note string) error {
	return s.eachToCome(ctx, clubID, userID, note, func(inv *inventory, r *Registration) error {
		a, err := inv.attempt(ctx, Request{Party: OnBehalf(account.User{}, userID)})
		if err != nil {
			return err
		}
		a.renew(*r)
		if hasMembership(a) != nil {
			return inv.cancelAndTell(ctx, r, MembershipEnded, membershipEndedNotice)
		}
		if r.Status != Confirmed {
			return nil
		}
		sale, err := inv.tx.OrderGetSale(ctx, r.ID)
		switch {
		case err != nil:
			return fault.During("read the order", err)
		case sale.CoveredByID != nil:
			return inv.releaseIfUncovered(ctx, r, sale, a.item.Start)
		case sale.Method != order.Credits:
			return nil
		}
		isUnpaid, err := credit.WasWithdrawn(ctx, inv.tx.Queries, sale.ID)
		if err != nil || !isUnpaid {
			return err
		}
		return inv.cancelAndTell(ctx, r, CreditsRefunded, creditsRefundedNotice)
	})
}

// releaseIfUncovered cancels an included place whose membership is not in force then. If another membership includes it
// and has room, the place counts against that one instead.
func (inv *inventory) releaseIfUncovered(ctx context.Context, r *Registration, sale order.Order, start time.Time) error {
	if inv.IsLeague() { // A course is included as a whole, on its first date, so once that has passed it stands.
		if start = *sale.PricedAt; !start.After(inv.tx.Now) {
			return nil
		}
	}
	held, err := membership.InForce(ctx, inv.tx.Queries, inv.ClubID, start, *r.UserID)
	buyer := pricing.Buyer{Memberships: held[*r.UserID]}
	if err != nil || slices.ContainsFunc(buyer.Memberships, func(m pricing.Held) bool { return m.ID == *sale.CoveredByID }) {
		return err
	}
	item := pricing.Item{Product: &pricing.Product{ID: *sale.ProductID}, Start: *sale.PricedAt, Calendar: club.Calendar(inv.Actor.Club)}
	if buyer.Uses, err = membership.UsesFor(ctx, inv.tx.Queries, buyer.Memberships, item, inv.tx.Now); err != nil {
		return err
	}
	if cover := buyer.Cover(item); cover != nil && cover.Left > 0 {
		return fault.During("count the place against another membership", inv.tx.OrderSetCover(ctx, cover.MembershipID, sale.ID))
	}
	return inv.cancelAndTell(ctx, r, MembershipEnded, coverEndedNotice)
}

func (inv *inventory) cancelAndTell(ctx context.Context, r *Registration, reason Reason, notice noticeKind) error {
	if err := inv.cancel(ctx, r, reason); err != nil {
		return err
	}
	inv.tell(*r, notice)
	return nil
}
