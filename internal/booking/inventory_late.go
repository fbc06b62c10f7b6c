package booking

import (
	"context"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/calendar"
	"dayloom/internal/credit"
)

// When a popular class opens, everybody waits for the same row. So a booking does its work without a lock where it can,
// and takes the lock in the same round trip as its commit, only to count the place and spend the credits. If the date
// has filled or changed by then, a constraint fails the transaction, and Book starts again with the lock first.

type lockTime int

const (
	lockFirst lockTime = iota
	lockLate
)

// mayLockLate leaves out coaching slots and hires, which change what is blocked and so need the club's lock first.
func mayLockLate(d calendar.Detail) bool {
	return d.Type == calendar.Bookable && !d.IsHire && !d.IsOneDateOfCourse()
}

// canLockLate reports whether the booking is a plain new place. A full date or an earlier registration may involve a
// hold that has run out, and only the lock's holder can drop that.
func (a *attempt) canLockLate() bool { return !a.IsFull() && !a.hasHistory }

// wasOvertaken reports whether a booking that locked late found things changed.
func wasOvertaken(err error) bool {
	return db.Violates(err, "occurrences_capacity_check") || credit.WasOverspent(err) ||
		db.Violates(err, "registrations_live_date_key") || db.Violates(err, "registrations_live_series_key")
}

func (s *Service) unlockedInventory(ctx context.Context, tx *db.Tx, seen calendar.Detail) (*inventory, error) {
	dates, err := datesOf(ctx, tx.Queries, seen, tx.Now)
	if err != nil {
		return nil, err
	}
	terms, err := termsOf(ctx, tx.Queries, seen, dates)
	return &inventory{Terms: terms, service: s, tx: tx}, err
}

// lateCharge is credits that wait for the date's lock, because that comes before theirs in the order of locks.
type lateCharge struct {
	credit.Charge
	batches []credit.Batch
}

func (inv *inventory) spend(ctx context.Context, batches []credit.Batch, charge credit.Charge) error {
	if inv.isLocked {
		return credit.Spend(ctx, inv.tx, charge)
	}
	inv.lateCharges = append(inv.lateCharges, lateCharge{charge, batches})
	return nil
}

// lockLate queues the statements that travel with the commit.
func (inv *inventory) lockLate(ctx context.Context) error {
	count := inv.countPlace
	if inv.IsLeague() {
		count = inv.countLeaguePlace
	}
	if err := count(ctx); err != nil {
		return err
	}
	for _, late := range inv.lateCharges {
		if err := credit.SpendFrom(ctx, inv.tx, late.batches, late.Charge); err != nil {
			return err
		}
	}
	return nil
}

// countPlace is two statements, because only one that starts under the lock is sure to see a change that staff made to
// the event while the booking waited.
func (inv *inventory) countPlace(ctx context.Context) error {
	if err := inv.tx.Piped.OccurrenceAwait(ctx, inv.ID); err != nil {
		return err
	}
	params := sqlc.OccurrenceTakePlaceParams{ID: inv.ID, SourceID: inv.SourceID, Version: inv.Source.Version}
	return inv.tx.Piped.OccurrenceTakePlace(ctx, params)
}

func (inv *inventory) countLeaguePlace(ctx context.Context) error {
	if err := inv.tx.Piped.EventLockRoot(ctx, inv.RootID); err != nil {
		return err
	}
	params := sqlc.OccurrenceTakeLeaguePlaceParams{
		IDs: inv.dateIDs(), RootID: inv.RootID, SourceID: inv.SourceID, Version: inv.Source.Version, Now: inv.tx.Now,
	}
	for _, date := range inv.Dates {
		params.Starts = append(params.Starts, date.StartsAt)
	}
	return inv.tx.Piped.OccurrenceTakeLeaguePlace(ctx, params)
}
