package booking

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/calendar"
)

// When a popular class opens, everybody waits for one row. So a plain drop-in booking does its work first and takes
// that row's lock last, only to count its place. If the date has filled or changed by then, it starts over lock first.

var errNeedsLock = errors.New("this booking must start with its lock")

// inOwnTurn keeps a double click from going both ways at once, when one request would hold the date and wait for the
// other's registration, and the other the reverse.
func (s *Service) inOwnTurn(ctx context.Context, user account.User, occurrenceID uuid.UUID, work func(*db.Tx) error) error {
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		if err := tx.Piped.RegistrationAwaitOwn(ctx, user.ID, occurrenceID); err != nil {
			return err
		}
		return work(tx)
	})
}

func (s *Service) registerLockingLast(ctx context.Context, tx *db.Tx, user account.User, occurrenceID uuid.UUID) (Registration, error) {
	seen, err := calendar.LoadUnmasked(ctx, tx.Queries, user, occurrenceID)
	if err != nil {
		return Registration{}, err
	}
	sp := &spot{Detail: seen, dates: []calendar.Occurrence{seen.Occurrence}, service: s, tx: tx, countsLast: true}
	if !sp.isPlainDropIn() || placesLeft(sp.dates) <= 0 {
		return Registration{}, errNeedsLock
	}
	if err := sp.admit(ctx); err != nil {
		return Registration{}, err
	}
	r := sp.newRegistration(user.ID)
	if err = sp.givePlace(ctx, &r); err == nil {
		err = sp.finish(ctx)
	}
	if err != nil {
		return r, err
	}
	return r, sp.countPlace(ctx)
}

// needsLock reports whether registerLockingLast failed in a way that only the lock can judge. A registration that the
// person has already may have lapsed, and comes before the price.
func needsLock(err error) bool {
	return errors.Is(err, errNeedsLock) || errors.Is(err, ErrNotOnSale) ||
		db.Violates(err, "registrations_live_date_key") || db.Violates(err, "occurrences_capacity_check")
}

// isPlainDropIn leaves out whatever takes a lock that must come after the occurrence's, as credits do, or before it.
func (sp *spot) isPlainDropIn() bool {
	return sp.Type == calendar.Bookable && !sp.isLeague() && !sp.IsHire && sp.Source.CreditCost == nil
}

// countPlace travels with the commit. It is two statements because only the second, which starts under the lock, is
// sure to see a change that staff made to the event while the first waited.
func (sp *spot) countPlace(ctx context.Context) error {
	if err := sp.tx.Piped.OccurrenceAwait(ctx, sp.ID); err != nil {
		return err
	}
	return sp.tx.Piped.OccurrenceTakePlace(ctx, sqlc.OccurrenceTakePlaceParams{ID: sp.ID, SourceID: sp.SourceID, Version: sp.Source.Version})
}
