package booking

import (
	"context"
	"math"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/notify"
)

// spot is what people compete for, locked: one date, or every date to come of a league. A registration changes only
// through the spot that it belongs to, which is what keeps the counts of places exact.
type spot struct {
	calendar.Detail                       // the date by which it was reached, unmasked, with the acting person's standing
	dates           []calendar.Occurrence // by start

	service     *Service
	tx          *db.Tx
	notices     []notify.Notice
	atDesk      bool      // the person is being booked in by staff
	countsLast  bool      // it is not locked yet, and countPlace is still to come
	spared      uuid.UUID // a registration that is not to lapse
	hasLapsed   bool      // a hold or an offer has run out, and has not been dropped yet
	mayHaveRoom bool      // a place has been freed or added, so the line must be looked at
}

// withSpot locks the spot that an occurrence belongs to, runs work on it, and then hands on any places that are free.
// The zero user is Dayloom acting by itself. The caller checks what the user may do.
func (s *Service) withSpot(ctx context.Context, tx *db.Tx, user account.User, occurrenceID uuid.UUID, work func(*spot) error, options ...func(*spot)) error {
	sp, err := s.lockSpot(ctx, tx, user, occurrenceID)
	if err != nil {
		return err
	}
	for _, option := range options {
		option(sp)
	}
	if sp.hasLapsed {
		if err := sp.dropLapsed(ctx); err != nil {
			return err
		}
	}
	if err := work(sp); err != nil {
		return err
	}
	return sp.finish(ctx)
}

func (s *Service) lockSpot(ctx context.Context, tx *db.Tx, user account.User, occurrenceID uuid.UUID) (*spot, error) {
	seen, err := calendar.LoadUnmasked(ctx, tx.Queries, user, occurrenceID)
	if err != nil {
		return nil, err
	}
	sp := &spot{Detail: seen, service: s, tx: tx}
	if err := sp.lock(ctx); err != nil {
		return nil, err
	}
	// Staff may have changed the event while we waited, and with it which locks are needed.
	state, err := tx.RegistrationSpotState(ctx, sqlc.RegistrationSpotStateParams{
		OccurrenceID: occurrenceID, SourceID: seen.SourceID, Version: seen.Source.Version, SpotID: spotID(&sp.Entry), Now: tx.Now,
	})
	if err == nil && !state.IsCurrent {
		return s.lockSpot(ctx, tx, user, occurrenceID)
	}
	sp.hasLapsed = state.HasLapsed
	return sp, err
}

// lock follows the calendar's order: club, family, occurrences.
func (sp *spot) lock(ctx context.Context) (err error) {
	if sp.Type == calendar.CoachingSlot || sp.IsHire { // Booking these changes what is blocked.
		if _, err := sp.tx.ClubLock(ctx, sp.ClubID); err != nil {
			return err
		}
	}
	if !sp.isLeague() {
		sp.Occurrence, err = sp.tx.OccurrenceLock(ctx, sp.ID)
		sp.dates = []calendar.Occurrence{sp.Occurrence}
		return err
	}
	if err := sp.tx.EventLockRoot(ctx, sp.RootID); err != nil {
		return err
	}
	sp.dates, err = sp.tx.OccurrenceLockToCome(ctx, sp.RootID, sp.tx.Now)
	slices.SortFunc(sp.dates, func(a, b calendar.Occurrence) int { return a.StartsAt.Compare(b.StartsAt) })
	return err
}

func (sp *spot) isLeague() bool { return sp.RegistrationType == calendar.PerSeries }

// spotID is the occurrence's id or, for a league, its family's.
func spotID(e *calendar.Entry) uuid.UUID {
	if e.RegistrationType == calendar.PerSeries {
		return e.RootID
	}
	return e.ID
}

// occurrenceID is what the spot's registrations have as theirs.
func (sp *spot) occurrenceID() *uuid.UUID {
	if sp.isLeague() {
		return nil
	}
	return &sp.ID
}

// isToCome reports whether there is still a date for someone who gets a place now.
func (sp *spot) isToCome() bool {
	return len(sp.dates) > 0 && sp.dates[0].CancelledAt == nil && sp.dates[0].StartsAt.After(sp.tx.Now)
}

// placesLeft is what the fullest of the dates has.
func placesLeft(dates []calendar.Occurrence) int {
	left := math.MaxInt
	for _, date := range dates {
		if date.Capacity != nil {
			left = min(left, *date.Capacity-date.Taken)
		}
	}
	return left
}

func (sp *spot) addTaken(ctx context.Context, places int) error {
	sp.mayHaveRoom = sp.mayHaveRoom || places < 0
	ids := make([]uuid.UUID, len(sp.dates))
	for i := range sp.dates {
		ids[i] = sp.dates[i].ID
		sp.dates[i].Taken += places
	}
	if sp.countsLast {
		return nil
	}
	return sp.tx.Piped.OccurrenceAddTaken(ctx, places, ids)
}

// liveRegistration returns nil if the person has none here.
func liveRegistration(ctx context.Context, q *sqlc.Queries, e *calendar.Entry, userID uuid.UUID) (*Registration, error) {
	get := q.RegistrationGetLiveOnDate
	if e.RegistrationType == calendar.PerSeries {
		get = q.RegistrationGetLiveInLeague
	}
	r, err := get(ctx, spotID(e), userID)
	if db.NoRows(err) {
		return nil, nil
	}
	return &r, err
}

func (sp *spot) finish(ctx context.Context) error {
	if err := sp.offerFreePlaces(ctx); err != nil {
		return err
	}
	if err := sp.settleCalendar(ctx); err != nil {
		return err
	}
	return sp.service.notices.Send(ctx, sp.tx, sp.notices...)
}

func (sp *spot) settleCalendar(ctx context.Context) error {
	switch {
	case sp.Type == calendar.CoachingSlot:
		return calendar.SettleSlot(ctx, sp.tx, sp.dates[0])
	case sp.IsHire && sp.dates[0].Taken == 0 && sp.CancelledAt == nil:
		editor, err := sp.service.calendar.Editor(ctx, sp.tx, club.Actor{Club: sp.Actor.Club})
		if err != nil {
			return err
		}
		return editor.SetHireHeld(ctx, sp.Occurrence, false)
	}
	return nil
}
