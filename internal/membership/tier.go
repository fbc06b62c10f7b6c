package membership

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/credit"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/order"
	"dayloom/internal/pricing"
)

type (
	Tier  = sqlc.Tier
	Cycle = sqlc.BillingCycle
)

const (
	Monthly = sqlc.BillingCycleMonthly
	Yearly  = sqlc.BillingCycleYearly
)

type TierInput struct {
	Name            string `json:"name"`
	Description     string `json:"description"`
	BillingCycle    Cycle  `json:"billing_cycle"`
	PriceInCents    int64  `json:"price_in_cents"`
	Currency        string `json:"currency"`
	CreditsPerMonth int    `json:"credits_per_month"`
	IsActive        bool   `json:"is_active"`

	Includes         pricing.Includes `json:"includes"`
	CoversDependants bool             `json:"covers_dependants"`

	Dues
}

func TierInputOf(t Tier) TierInput {
	return TierInput{
		Name: t.Name, Description: t.Description, BillingCycle: t.BillingCycle, PriceInCents: t.PriceInCents, Currency: t.Currency,
		CreditsPerMonth: t.CreditsPerMonth, IsActive: t.IsActive,
		Includes: append(pricing.Includes{}, t.Includes...), CoversDependants: t.CoversDependants, Dues: duesOf(t),
	}
}

// Tiers leaves out those that are no longer sold, except for staff.
func (s *Service) Tiers(ctx context.Context, actor club.Actor) ([]Tier, error) {
	tiers, err := s.db.TierList(ctx, actor.Club.ID)
	return slices.DeleteFunc(tiers, func(t Tier) bool { return !t.IsActive && !actor.Is(club.Staff) }), err
}

func (s *Service) Tier(ctx context.Context, actor club.Actor, id uuid.UUID) (Tier, error) {
	return db.Found(s.db.TierGet(ctx, actor.Club.ID, id))
}

// SaveTier creates one when id is uuid.Nil.
func SaveTier(ctx context.Context, tx *db.Tx, actor club.Actor, id uuid.UUID, in TierInput) (tier Tier, err error) {
	if err := actor.Require(club.Staff); err != nil {
		return Tier{}, err
	}
	check := new(fault.Check)
	tier = Tier{ID: db.NewID(), ClubID: actor.Club.ID, BillingCycle: fault.OneOf(check, "billing_cycle", in.BillingCycle, Monthly, Yearly)}
	if id != uuid.Nil {
		if tier, err = db.Found(tx.TierGet(ctx, actor.Club.ID, id)); err != nil {
			return Tier{}, err
		}
	}
	if tier.BillingCycle != in.BillingCycle {
		check.Fail("billing_cycle", i18n.T("product.fixed_once_made"))
	}
	tier.Name, tier.Description = check.Line("name", in.Name, 200), check.Paragraphs("description", in.Description, 2000)
	tier.Currency = order.PriceCurrency(check, in.Currency, tier.Currency, actor.Club.Currency)
	tier.PriceInCents = check.Amount("price_in_cents", in.PriceInCents, 0, fault.MaxAmount, tier.Currency)
	tier.CreditsPerMonth, tier.IsActive = check.Between("credits_per_month", in.CreditsPerMonth, 0, credit.MaxAmount), in.IsActive
	tier.CoversDependants = in.CoversDependants
	graceBefore := tier.GraceDays
	in.fill(&tier, check)
	if err := setIncludes(ctx, tx, check, &tier, in.Includes); err != nil {
		return Tier{}, err
	}
	if err := check.Err(); err != nil {
		return Tier{}, err
	}
	if err := tx.TierUpsert(ctx, sqlc.TierUpsertParams(tier)); err != nil || tier.GraceDays == graceBefore {
		return tier, err
	}
	return tier, applyGrace(ctx, tx, tier, actor.Zone())
}
