package booking

import (
	"cmp"
	"context"
	"errors"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/account"
	"dayloom/internal/club"
	"dayloom/internal/fault"
)

// Register gives the user a place in a date, or in its whole league. If it is full and waitlist is set, they join the
// line instead. Booking in an open club makes a visitor a member.
func (s *Service) Register(ctx context.Context, user account.User, occurrenceID uuid.UUID, waitlist bool) (Registration, error) {
	var r Registration
	err := s.inOwnTurn(ctx, user, occurrenceID, func(tx *db.Tx) (err error) {
		r, err = s.registerLockingLast(ctx, tx, user, occurrenceID)
		return err
	})
	if !needsLock(err) {
		return r, err
	}
	err = s.inOwnTurn(ctx, user, occurrenceID, func(tx *db.Tx) error {
		return s.withSpot(ctx, tx, user, occurrenceID, func(sp *spot) (err error) {
			if err := sp.admit(ctx); err != nil {
				return err
			}
			r, err = sp.register(ctx, user.ID, waitlist)
			return err
		})
	})
	return r, err
}

var ErrNotFree = errors.New("the place has a price")

// RegisterIfFree is Register for a request that came by a link, which must never cost the person anything unseen.
func (s *Service) RegisterIfFree(ctx context.Context, user account.User, occurrenceID uuid.UUID) (Registration, error) {
	d, err := s.calendar.Detail(ctx, user, occurrenceID)
	if err != nil {
		return Registration{}, err
	}
	if price, err := priceOf(ctx, s.db.Queries, d); err != nil || !price.IsFree() {
		return Registration{}, cmp.Or(err, ErrNotFree)
	}
	return s.Register(ctx, user, occurrenceID, false)
}

// admit applies the rules that bind members but not the staff who add them.
func (sp *spot) admit(ctx context.Context) error {
	seen, visible := sp.AsSeen()
	if !visible {
		return fault.ErrNotFound
	}
	terms, err := termsOf(ctx, sp.tx.Queries, seen, sp.dates)
	if err != nil {
		return err
	}
	if err := terms.Refusal(sp.tx.Now); err != nil {
		return err
	}
	if err := terms.checkMembership(ctx, sp.tx.Queries, sp.Actor.User.ID); err != nil {
		return err
	}
	if !sp.Actor.Is(club.Member) {
		sp.Actor, err = club.Admit(ctx, sp.tx, sp.Actor)
	}
	return err
}

func (sp *spot) register(ctx context.Context, userID uuid.UUID, waitlist bool) (Registration, error) {
	if existing, err := liveRegistration(ctx, sp.tx.Queries, &sp.Entry, userID); err != nil {
		return Registration{}, err
	} else if existing != nil {
		return Registration{}, ErrAlreadyRegistered
	}
	r := sp.newRegistration(userID)
	var err error
	switch {
	case placesLeft(sp.dates) > 0:
		err = sp.givePlace(ctx, &r)
	case waitlist:
		err = sp.transition(ctx, &r, Waitlisted, nil)
	default:
		err = ErrFull
	}
	return r, err
}

// withRegistration is withSpot for a stored registration, which work gets as it stands under the lock.
func (s *Service) withRegistration(ctx context.Context, user account.User, id uuid.UUID, work func(*spot, *Registration) error) (Registration, error) {
	return db.Get(ctx, s.db, func(tx *db.Tx) (Registration, error) { return s.onRegistration(ctx, tx, user, id, work) })
}

func (s *Service) onRegistration(
	ctx context.Context, tx *db.Tx, user account.User, id uuid.UUID, work func(*spot, *Registration) error, options ...func(*spot),
) (Registration, error) {
	r, err := db.Found(tx.RegistrationGet(ctx, id))
	if err != nil {
		return r, err
	}
	occurrenceID, err := occurrenceOf(ctx, tx.Queries, r, tx.Now)
	if err != nil {
		return r, err
	}
	err = s.withSpot(ctx, tx, user, occurrenceID, func(sp *spot) (err error) {
		if r, err = tx.RegistrationGet(ctx, id); err != nil {
			return err
		}
		return work(sp, &r)
	}, options...)
	return r, err
}

// Cancel ends a registration, in whatever status, for its owner or for whoever runs the event. Ending one that has
// ended does nothing.
func (s *Service) Cancel(ctx context.Context, user account.User, id uuid.UUID) (Registration, error) {
	return s.withRegistration(ctx, user, id, func(sp *spot, r *Registration) error {
		reason, hadPlace := ByMember, r.Status == Confirmed
		switch {
		case !belongsTo(*r, user.ID) && !sp.RunsIt():
			return fault.ErrNotFound
		case r.Status == Cancelled:
			return nil
		case !belongsTo(*r, user.ID):
			reason = ByStaff
		case hadPlace && !sp.isToCome() && !sp.RunsIt():
			return ErrPast
		}
		if err := sp.cancel(ctx, r, reason); err != nil {
			return err
		}
		if hadPlace || reason == ByStaff {
			sp.tell(*r, cancelledNotice)
		}
		return nil
	})
}

// ReleaseMember cancels what a person who has left a club still had to come there.
func (s *Service) ReleaseMember(ctx context.Context, left club.MemberLeftJob) error {
	registrations, err := s.db.RegistrationListLiveOfUser(ctx, left.UserID, left.ClubID)
	if err != nil {
		return err
	}
	reason := LeftClub
	if left.WasRemoved {
		reason = ByStaff
	}
	for _, listed := range registrations {
		_, err := s.withRegistration(ctx, account.User{}, listed.ID, func(sp *spot, r *Registration) error {
			if _, err := sp.tx.MemberGet(ctx, left.ClubID, left.UserID); !db.NoRows(err) { // They are back, or we cannot tell.
				return err
			}
			if r.Status == Cancelled || !sp.isToCome() {
				return nil
			}
			err := sp.cancel(ctx, r, reason)
			sp.tell(*r, cancelledNotice)
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}
