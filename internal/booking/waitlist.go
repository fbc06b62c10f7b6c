package booking

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"dayloom/internal/account"
	"dayloom/internal/fault"
)

// offerFreePlaces holds each free place for the next in line, never past the start.
func (sp *spot) offerFreePlaces(ctx context.Context) error {
	if !sp.mayHaveRoom || !sp.isToCome() || placesLeft(sp.dates) <= 0 {
		return nil
	}
	line, err := sp.tx.RegistrationListWaiting(ctx, spotID(&sp.Entry))
	if err != nil {
		return err
	}
	until := sp.tx.Now.Add(minutes(sp.Actor.Club.OfferMin))
	if start := sp.dates[0].StartsAt; start.Before(until) {
		until = start
	}
	for _, r := range line[:min(len(line), placesLeft(sp.dates))] {
		if err := sp.transition(ctx, &r, Offered, &until); err != nil {
			return err
		}
		sp.tell(r, offeredNotice)
	}
	return nil
}

// dropLapsed runs before anything else happens to a spot, so nothing depends on LapseJob being on time. The places
// go to the line first; a newcomer cannot jump it.
func (sp *spot) dropLapsed(ctx context.Context) error {
	lapsed, err := sp.tx.RegistrationListLapsedOf(ctx, spotID(&sp.Entry), sp.tx.Now)
	if err != nil {
		return err
	}
	for _, r := range lapsed {
		if r.ID == sp.spared {
			continue
		}
		if err := sp.cancel(ctx, &r, Lapsed); err != nil {
			return err
		}
		sp.tell(r, lapsedNotice)
	}
	return sp.offerFreePlaces(ctx)
}

// Lapse ends every hold and offer whose time has run out.
func (s *Service) Lapse(ctx context.Context) error {
	lapsed, err := s.db.RegistrationListLapsed(ctx, s.db.Now())
	for _, r := range lapsed {
		_, lapseErr := s.withRegistration(ctx, account.User{}, r.ID, func(*spot, *Registration) error { return nil })
		err = errors.Join(err, lapseErr)
	}
	return err
}

// Accept takes up an offered place.
func (s *Service) Accept(ctx context.Context, user account.User, id uuid.UUID) (Registration, error) {
	return s.withRegistration(ctx, user, id, func(sp *spot, r *Registration) error {
		switch {
		case !belongsTo(*r, user.ID):
			return fault.ErrNotFound
		case r.Status != Offered || !sp.isToCome():
			return ErrNoOffer
		}
		return sp.givePlace(ctx, r)
	})
}
