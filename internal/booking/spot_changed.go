package booking

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
)

// What happens to a spot's registrations when staff change its dates.

func (sp *spot) live(ctx context.Context) ([]Registration, error) {
	live, err := sp.tx.RegistrationListLiveOn(ctx, sp.RootID, []uuid.UUID{sp.ID})
	return slices.DeleteFunc(live, func(r Registration) bool { return sp.isLeague() != (r.OccurrenceID == nil) }), err
}

func (sp *spot) cancelAll(ctx context.Context) error {
	live, err := sp.live(ctx)
	if err != nil {
		return err
	}
	for _, r := range live {
		if err := sp.cancel(ctx, &r, DateCancelled); err != nil {
			return err
		}
	}
	return nil
}

// capExpiries keeps an offer from outlasting a start that has moved earlier.
func (sp *spot) capExpiries(ctx context.Context) error {
	live, err := sp.live(ctx)
	if err != nil {
		return err
	}
	for _, r := range live {
		if start := sp.dates[0].StartsAt; r.Status == Offered && r.ExpiresAt.After(start) {
			if err := sp.transition(ctx, &r, Offered, &start); err != nil {
				return err
			}
		}
	}
	return nil
}

// reinstate books again, in their old order, the members whose registrations the club had cancelled. Those who had no
// place, or find none now, go back in line. Where a place costs something they have had it back, and are only told.
func (sp *spot) reinstate(ctx context.Context, bereft []Registration) error {
	price, err := priceOf(ctx, sp.tx.Queries, sp.Detail)
	if err != nil {
		return err
	}
	sp.atDesk = true
	for _, old := range bereft {
		if old.UserID == nil {
			continue
		}
		if sp.tell(old, backOnNotice); !price.IsFree() {
			continue
		}
		if _, err := sp.tx.MemberGet(ctx, sp.ClubID, *old.UserID); db.NoRows(err) {
			continue
		} else if err != nil {
			return err
		}
		if existing, err := liveRegistration(ctx, sp.tx.Queries, &sp.Entry, *old.UserID); err != nil {
			return err
		} else if existing != nil {
			continue
		}
		r := sp.newRegistration(*old.UserID)
		var err error
		if old.ConfirmedAt != nil && placesLeft(sp.dates) > 0 {
			err = sp.givePlace(ctx, &r)
		} else {
			err = sp.transition(ctx, &r, Waitlisted, nil)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
