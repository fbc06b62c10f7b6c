package billing

import (
	"context"
	"fmt"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/membership"
	"dayloom/internal/order"
	"dayloom/internal/span"
)

// openWithTerms stores a new order together with what its pack or tier promises today, so that editing those later
// changes nothing that was sold.
func openWithTerms(ctx context.Context, tx *db.Tx, o *order.Order) error {
	if err := order.Open(ctx, tx, o); err != nil {
		return fault.During("open the order", err)
	}
	if err := tx.OrderTermsRecord(ctx, o.ID); err != nil {
		return fault.During("record the order's terms", err)
	}
	if o.TierID != nil {
		if err := recordMembershipTerms(ctx, tx, o); err != nil {
			return err
		}
	}
	var err error
	o.TaxPercent, err = tx.OrderGetTaxPercent(ctx, o.ID)
	return fault.During("read the order's tax", err)
}

// recordMembershipTerms fixes the end of a part of the club's year, since its price was for the days until then.
func recordMembershipTerms(ctx context.Context, tx *db.Tx, o *order.Order) error {
	tier, err := tx.TierGet(ctx, o.ClubID, *o.TierID)
	if err != nil {
		return fault.During("read the membership type", err)
	}
	var end *time.Time
	if tier.YearStartsOn != "" && o.MembershipID == nil && o.ForUserID != nil {
		offer, err := offerFor(ctx, tx, o, tier)
		if err != nil {
			return err
		}
		end = &offer.Period.End
	}
	return fault.During("record the membership's terms", tx.OrderTermsSetForMembership(ctx, end, o.ID))
}

func offerFor(ctx context.Context, tx *db.Tx, o *order.Order, tier membership.Tier) (membership.Offer, error) {
	zone, err := zoneOf(ctx, tx, o.ClubID)
	if err != nil {
		return membership.Offer{}, err
	}
	all, err := membership.ListOf(ctx, tx.Queries, o.ClubID, *o.ForUserID)
	return membership.OfferTo(all, tier, tx.Now, zone), fault.During("list the memberships", err)
}

// isOpenForTheSame reports whether an earlier order of the item can still be paid, and buys just what wanted would.
func isOpenForTheSame(ctx context.Context, tx *db.Tx, earlier, wanted order.Order) (bool, error) {
	isOpen := earlier.Status == order.Due || earlier.Status == order.Pending && earlier.CheckoutURL != ""
	isSamePrice := earlier.Amount == wanted.Amount && earlier.Currency == wanted.Currency && earlier.Method == wanted.Method
	isSamePayer := earlier.UserID != nil && *earlier.UserID == *wanted.UserID
	isForBill := earlier.MembershipID != nil
	if !isOpen || isForBill || !isSamePrice || !isSamePayer || earlier.Note != wanted.Note {
		return false, nil
	}
	isOutdated, err := tx.OrderTermsAreOutdated(ctx, earlier.ID)
	return !isOutdated, err
}

// packExpiry is when the credits of a pack that is paid for now run out. Its days are days on the club's calendar.
func packExpiry(ctx context.Context, tx *db.Tx, o *order.Order) (time.Time, error) {
	terms, err := tx.OrderTermsGet(ctx, o.ID)
	if err != nil {
		return time.Time{}, fmt.Errorf("read the terms of order %s: %w", o.ID, err)
	}
	zone, err := zoneOf(ctx, tx, o.ClubID)
	if err != nil {
		return time.Time{}, err
	}
	return span.Resolve(span.Wall(tx.Now, zone).AddDate(0, 0, terms.ValidityDays), zone), nil
}

func zoneOf(ctx context.Context, tx *db.Tx, clubID uuid.UUID) (*time.Location, error) {
	c, err := tx.ClubGet(ctx, clubID)
	if err != nil {
		return nil, fmt.Errorf("read the club's time zone: %w", err)
	}
	return club.Zone(c), nil
}
