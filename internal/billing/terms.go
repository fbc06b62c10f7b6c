package billing

import (
	"context"
	"fmt"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/order"
	"dayloom/internal/span"
)

// openWithTerms stores a new order together with what its pack or tier promises today, so that editing those later
// changes nothing that was sold.
func openWithTerms(ctx context.Context, tx *db.Tx, o *order.Order) error {
	if err := order.Open(ctx, tx, o); err != nil {
		return fault.During("open the order", err)
	}
	return tx.OrderTermsRecord(ctx, o.ID)
}

// isOpenForTheSame reports whether an earlier order of the item can still be paid, and buys just what wanted would.
func isOpenForTheSame(ctx context.Context, tx *db.Tx, earlier, wanted order.Order) (bool, error) {
	isOpen := earlier.Status == order.Due || earlier.Status == order.Pending && earlier.CheckoutURL != ""
	isSamePrice := earlier.Amount == wanted.Amount && earlier.Currency == wanted.Currency && earlier.Method == wanted.Method
	isSamePayer := earlier.UserID != nil && *earlier.UserID == *wanted.UserID
	if !isOpen || !isSamePrice || !isSamePayer || earlier.Note != wanted.Note {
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
