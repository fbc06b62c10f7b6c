package booking

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// Hire books a resource for the actor at one of its free times.
func (s *Service) Hire(ctx context.Context, actor club.Actor, resourceID uuid.UUID, start time.Time, minutes int) (r Registration, err error) {
	err = s.db.InTx(ctx, func(tx *db.Tx) error {
		member, err := club.Admit(ctx, tx, actor)
		if err != nil {
			return err
		}
		editor, err := s.calendar.Editor(ctx, tx, member) // Its lock also makes the count below exact.
		if err != nil {
			return err
		}
		held, err := tx.RegistrationCountHires(ctx, sqlc.RegistrationCountHiresParams{UserID: actor.User.ID, ClubID: actor.Club.ID, Now: tx.Now})
		if err != nil {
			return err
		}
		if held >= actor.Club.HireMaxHeld {
			return fault.New(fault.Conflict, "HIRE_LIMIT", i18n.N("hire.limit", actor.Club.HireMaxHeld))
		}
		hire, err := editor.Hire(ctx, resourceID, start, minutes)
		if err != nil {
			return err
		}
		return s.withSpot(ctx, tx, actor.User, hire.ID, func(sp *spot) (err error) {
			r, err = sp.register(ctx, actor.User.ID, false)
			return err
		})
	})
	return r, err
}

// HireTerms are what a member should know before hiring a resource for a time.
type HireTerms struct {
	Resource        calendar.Resource
	Span            span.Span
	FreeCancelUntil time.Time
	Overlaps        []Date
	Price           Price
}

func (s *Service) HireTerms(ctx context.Context, actor club.Actor, resourceID uuid.UUID, start time.Time, length int) (HireTerms, error) {
	resource, err := s.calendar.Resource(ctx, actor, resourceID)
	if err != nil {
		return HireTerms{}, err
	}
	if !resource.IsHireable || !slices.Contains(calendar.HireLengths(actor.Club), length) {
		return HireTerms{}, fault.ErrNotFound
	}
	terms := HireTerms{
		Resource: resource, Span: span.Span{Start: start, End: start.Add(minutes(length))},
		FreeCancelUntil: start.Add(-minutes(actor.Club.FreeCancelMin)),
	}
	hire := calendar.Detail{Actor: actor, Source: sqlc.Event{ProductID: resource.HireProductID}}
	hire.IsHire, hire.StartsAt, hire.EndsAt = true, terms.Span.Start, terms.Span.End
	if terms.Price, err = priceOf(ctx, s.db.Queries, hire); err != nil {
		return HireTerms{}, err
	}
	terms.Overlaps, err = s.overlaps(ctx, actor.User.ID, []calendar.Occurrence{hire.Occurrence})
	return terms, err
}
