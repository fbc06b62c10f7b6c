package booking

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/notify"
)

// inventory is the places that people compete for, inside one transaction: those of one date, or of every date to come
// of a league. A registration changes only through its inventory, which is what keeps the counts of places exact.
type inventory struct {
	Terms // of the date by which it was reached, unmasked

	service *Service
	tx      *db.Tx
	notices []notify.Notice
	move    *move // of the booking that is being made, or nil

	cancelNote cancelNote

	isLocked    bool
	lateCharges []lateCharge
	hasLapsed   bool // a hold or an offer has run out, and has not been dropped yet
	mayHaveRoom bool // a place has been freed or added, so the line must be looked at
}

// inventoryID is the occurrence's id or, for a league, the id of its series' root.
func inventoryID(e *calendar.Entry) uuid.UUID {
	if e.RegistrationType == calendar.PerSeries {
		return e.RootID
	}
	return e.ID
}

// withInventory locks the places of an occurrence, runs work on them, and then hands on any that are free. The zero
// user is Dayloom acting by itself. The caller checks what the user may do.
func (s *Service) withInventory(ctx context.Context, tx *db.Tx, user account.User, occurrenceID uuid.UUID, work func(*inventory) error) error {
	inv, err := s.lockAndTidy(ctx, tx, user, occurrenceID)
	if err != nil {
		return err
	}
	if err := work(inv); err != nil {
		return err
	}
	return inv.finish(ctx)
}

// lockAndTidy locks the places of an occurrence, and drops the holds and offers that have run out.
func (s *Service) lockAndTidy(ctx context.Context, tx *db.Tx, user account.User, occurrenceID uuid.UUID) (*inventory, error) {
	inv, err := s.lockDate(ctx, tx, user, occurrenceID, false)
	if err != nil {
		return nil, err
	}
	return inv, inv.dropLapsed(ctx)
}

// lockDate locks all of a league's places, unless it is for a make-up on this date alone.
func (s *Service) lockDate(ctx context.Context, tx *db.Tx, user account.User, occurrenceID uuid.UUID, isMakeUp bool) (*inventory, error) {
	seen, err := calendar.LoadUnmasked(ctx, tx.Queries, user, occurrenceID)
	if err != nil {
		return nil, err
	}
	if isMakeUp {
		seen = seen.AsOneDate()
	}
	return s.lockInventory(ctx, tx, seen)
}

// lockInventory starts from a date as it was read without a lock.
func (s *Service) lockInventory(ctx context.Context, tx *db.Tx, seen calendar.Detail) (*inventory, error) {
	dates, err := lockDates(ctx, tx, &seen)
	if err != nil {
		return nil, fault.During("lock the dates", err)
	}
	state, err := tx.RegistrationInventoryState(ctx, sqlc.RegistrationInventoryStateParams{
		OccurrenceID: seen.ID, SourceID: seen.Source.ID, Version: seen.Source.Version, InventoryID: inventoryID(&seen.Entry), Now: tx.Now,
	})
	if err != nil {
		return nil, fault.During("check the locked dates", err)
	}
	if !state.IsCurrent { // Staff changed the event while we waited, and with it maybe which locks are needed.
		return s.lockDate(ctx, tx, seen.Actor.User, seen.ID, seen.IsOneDateOfCourse())
	}
	if err := seen.MarkIfLost(ctx, tx.Queries); err != nil {
		return nil, err
	}
	terms, err := termsOf(ctx, tx.Queries, seen, dates)
	return &inventory{Terms: terms, service: s, tx: tx, isLocked: true, hasLapsed: state.HasLapsed}, err
}

// lockDates follows the calendar's order of locks: the club, the series' root, and then the occurrences.
func lockDates(ctx context.Context, tx *db.Tx, d *calendar.Detail) (dates []calendar.Occurrence, err error) {
	if d.Type == calendar.CoachingSlot || d.IsHire { // Booking these changes what is blocked.
		if _, err := tx.ClubLock(ctx, d.ClubID); err != nil {
			return nil, err
		}
	}
	if d.RegistrationType != calendar.PerSeries {
		d.Occurrence, err = tx.OccurrenceLock(ctx, d.ID)
		return []calendar.Occurrence{d.Occurrence}, err
	}
	if err := tx.Piped.EventLockRoot(ctx, d.RootID); err != nil {
		return nil, err
	}
	dates, err = tx.OccurrenceLockToCome(ctx, d.RootID, tx.Now)
	slices.SortFunc(dates, func(a, b calendar.Occurrence) int { return a.StartsAt.Compare(b.StartsAt) })
	return dates, err
}

// lockRegistration locks the places that a registration belongs to, and returns it as it stands under that lock.
func (s *Service) lockRegistration(ctx context.Context, tx *db.Tx, user account.User, id uuid.UUID) (*inventory, Registration, error) {
	r, err := db.Found(tx.RegistrationGet(ctx, id))
	if err != nil {
		return nil, r, fault.During("read the registration", err)
	}
	occurrenceID, err := occurrenceOf(ctx, tx.Queries, r, tx.Now)
	if err != nil {
		return nil, r, err
	}
	inv, err := s.lockDate(ctx, tx, user, occurrenceID, r.IsMakeUp)
	if err != nil {
		return nil, r, err
	}
	r, err = tx.RegistrationGet(ctx, id)
	return inv, r, fault.During("read the registration again", err)
}

// withRegistration is withInventory for a stored registration.
func (s *Service) withRegistration(ctx context.Context, tx *db.Tx, user account.User, id uuid.UUID, work func(*inventory, *Registration) error) error {
	inv, r, err := s.lockRegistration(ctx, tx, user, id)
	if err != nil {
		return err
	}
	if err := inv.dropLapsed(ctx); err != nil {
		return err
	}
	if inv.hasLapsed { // It may have been dropped itself, or been offered a place that was.
		if r, err = tx.RegistrationGet(ctx, id); err != nil {
			return fault.During("read the registration again", err)
		}
	}
	if err := work(inv, &r); err != nil {
		return err
	}
	return inv.finish(ctx)
}

func (inv *inventory) attempt(ctx context.Context, req Request) (*attempt, error) {
	return newAttempt(ctx, inv.tx.Queries, inv.Terms, req, inv.tx.Now)
}

// isToCome reports whether there is still a date for someone who gets a place now.
func (inv *inventory) isToCome() bool {
	return len(inv.Dates) > 0 && inv.Dates[0].CancelledAt == nil && inv.Dates[0].StartsAt.After(inv.tx.Now)
}

func (inv *inventory) dateIDs() []uuid.UUID {
	ids := make([]uuid.UUID, len(inv.Dates))
	for i, date := range inv.Dates {
		ids[i] = date.ID
	}
	return ids
}

// addTaken changes the count on these of the inventory's dates.
func (inv *inventory) addTaken(ctx context.Context, places int, dateIDs []uuid.UUID) error {
	inv.mayHaveRoom = inv.mayHaveRoom || places < 0
	for i, date := range inv.Dates {
		if len(dateIDs) == len(inv.Dates) || slices.Contains(dateIDs, date.ID) {
			inv.Dates[i].Taken += places
		}
	}
	if !inv.isLocked { // lockLate counts the place.
		return nil
	}
	return inv.tx.Piped.OccurrenceAddTaken(ctx, places, dateIDs)
}

// finish ends the work on an inventory. It must be the last thing that a booking does before its commit.
func (inv *inventory) finish(ctx context.Context) error {
	if err := inv.offerFreePlaces(ctx); err != nil {
		return fault.During("offer the free places", err)
	}
	if err := inv.settleCalendar(ctx); err != nil {
		return fault.During("update what is blocked", err)
	}
	if err := inv.service.notices.Send(ctx, inv.tx, inv.notices...); err != nil {
		return fault.During("send the notices", err)
	}
	if inv.isLocked {
		return nil
	}
	return inv.lockLate(ctx)
}

// settleCalendar blocks or frees the court of a coaching slot, and frees that of a hire which nobody has any more.
func (inv *inventory) settleCalendar(ctx context.Context) error {
	switch {
	case inv.Type == calendar.CoachingSlot:
		return calendar.SettleSlot(ctx, inv.tx, inv.Dates[0])
	case inv.IsHire && inv.Dates[0].Taken == 0 && inv.CancelledAt == nil:
		editor, err := inv.service.calendar.Editor(ctx, inv.tx, club.Actor{Club: inv.Actor.Club})
		if err != nil {
			return err
		}
		return editor.SetHireHeld(ctx, inv.Occurrence, false)
	}
	return nil
}
