package billing

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// A class that was entered before the club's first pack takes no credits, so the pack would be sold and pay for nothing.

// PricedClass is a class to come that has a price.
type PricedClass = sqlc.EventListPricedClassesRow

// IsPackOnSale reports whether the product is a credit pack that people can buy.
func IsPackOnSale(p Product) bool { return p.Category == CreditPack && p.IsActive }

// PricedClasses is for staff.
func (s *Service) PricedClasses(ctx context.Context, actor club.Actor) ([]PricedClass, error) {
	if err := actor.Require(club.Staff); err != nil {
		return nil, err
	}
	classes, err := s.db.EventListPricedClasses(ctx, actor.Club.ID, s.db.Now())
	return classes, fault.During("list the priced classes", err)
}

// AcceptCredits lets one credit pay for each class to come that has one of these prices.
func (s *Service) AcceptCredits(ctx context.Context, actor club.Actor, productIDs []uuid.UUID) error {
	classes, err := s.PricedClasses(ctx, actor)
	if err != nil {
		return err
	}
	if len(productIDs) == 0 {
		return fault.BadField("product_ids", i18n.T("credit_classes.none_chosen"))
	}
	costOneCredit := func(event *calendar.Event, _ *fault.Check) { event.CreditCost = new(1) }
	for _, class := range classes {
		if class.TakesCredits || !slices.Contains(productIDs, class.ProductID) {
			continue
		}
		target := calendar.Target{EventID: class.ID, IsSparse: true}
		if _, err := s.bookings.EditEvent(ctx, actor, target, costOneCredit, booking.SaveOptions{}); err != nil {
			return err
		}
	}
	return nil
}
