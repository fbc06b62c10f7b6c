package booking

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"dayloom/internal/fault"
)

// This file has what happens to an inventory's registrations when staff change its dates.

func (inv *inventory) liveRegistrations(ctx context.Context) ([]Registration, error) {
	live, err := inv.tx.RegistrationListLiveOn(ctx, inv.RootID, []uuid.UUID{inv.ID})
	isOfOtherKind := func(r Registration) bool { return inv.IsLeague() != (r.OccurrenceID == nil) }
	return slices.DeleteFunc(live, isOfOtherKind), fault.During("list the registrations", err)
}

func (inv *inventory) cancelAll(ctx context.Context) error {
	live, err := inv.liveRegistrations(ctx)
	if err != nil {
		return err
	}
	for _, r := range live {
		if err := inv.cancel(ctx, &r, DateCancelled); err != nil {
			return err
		}
	}
	return nil
}

// shortenOffers keeps an offer from outlasting a start that has moved earlier.
func (inv *inventory) shortenOffers(ctx context.Context) error {
	live, err := inv.liveRegistrations(ctx)
	if err != nil {
		return err
	}
	start := inv.Dates[0].StartsAt
	for _, r := range live {
		if r.Status != Offered || !r.ExpiresAt.After(start) {
			continue
		}
		if err := inv.transition(ctx, &r, step{to: Offered, expiresAt: &start}); err != nil {
			return err
		}
	}
	return nil
}

// reinstate books again, in their old order, those whose registrations the club had cancelled. Whoever had no place, or
// finds none now, goes back in line. Where a place costs something they have had that back, so they are only told.
func (inv *inventory) reinstate(ctx context.Context, cancelledByClub []Registration) error {
	if err := inv.lookAtNextDate(ctx); err != nil {
		return err
	}
	for _, earlier := range cancelledByClub {
		if earlier.UserID == nil {
			continue
		}
		if earlier.IsPartner {
			if err := inv.reinstatePartner(ctx, earlier); err != nil {
				return err
			}
			continue
		}
		inv.tell(earlier, backOnNotice)
		a, err := inv.attempt(ctx, Request{Party: OnBehalf(inv.Actor.User, *earlier.UserID), Waitlist: true})
		if err != nil {
			return err
		}
		a.renew(earlier)
		if a.product.GuestFeeInCents == 0 { // Guests come back too, unless that would be charged for.
			a.Guests = earlier.Guests
		}
		a.quote.NeedsCheckout = false // They have not asked, so nobody is there to go to a checkout.
		switch {
		case a.own != nil || a.quote.CostsSomething() || a.quote.AlreadyCharged || !a.isAllowed():
		case earlier.ConfirmedAt != nil:
			_, err = inv.book(ctx, a)
		default:
			r := inv.newRegistration(*earlier.UserID)
			r.NeedsMembership = earlier.NeedsMembership
			err = inv.transition(ctx, &r, step{to: Waitlisted})
		}
		if err != nil {
			return fault.During("reinstate a registration", err)
		}
	}
	return nil
}
