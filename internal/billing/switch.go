package billing

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/gateway"
	"dayloom/internal/i18n"
	"dayloom/internal/membership"
	"dayloom/internal/order"
	"dayloom/internal/span"
)

// MustSwitch reports whether the holder gets another tier by SwitchTier rather than by buying it. Polar sells nobody a
// second subscription while the first one runs, even if that has been told to stop renewing.
func MustSwitch(held membership.Held, method order.Method, now time.Time) bool {
	m := held.Membership
	return method == order.Polar && m.Method == order.Polar && m.SubscriptionID != "" && held.IsCurrent(now)
}

// checkMayJoin refuses an order for a tier from somebody whom a provider would then charge twice, or turn away.
func checkMayJoin(ctx context.Context, tx *db.Tx, o *order.Order) error {
	all, err := membership.ListOf(ctx, tx.Queries, o.ClubID, *o.ForUserID)
	if err != nil {
		return fmt.Errorf("list the buyer's memberships: %w", err)
	}
	refuse := func(why i18n.Text) error { return fault.New(fault.Conflict, "ALREADY_A_MEMBER", why) }
	for _, held := range all {
		switch {
		case held.AwaitsRenewal(tx.Now):
			return refuse(i18n.T("membership.renewal_pending"))
		case MustSwitch(held, o.Method, tx.Now):
			return refuse(i18n.T("membership.switch_instead"))
		case held.Renews():
			return refuse(i18n.T("membership.already"))
		}
	}
	return nil
}

// TierChoice names the tier that a membership is to renew as.
type TierChoice struct {
	TierID uuid.UUID `json:"tier_id"`
}

// WhyNotSwitch is nil if the actor may choose the tier that the membership renews as. Only its payer may agree to
// another price for a subscription, because that is charged without asking.
func WhyNotSwitch(held membership.Held, actor club.Actor, now time.Time) error {
	m := held.Membership
	refuse := func(why i18n.Text) error { return fault.New(fault.Conflict, "CANNOT_SWITCH", why) }
	switch {
	case m.SubscriptionID != "" && *cmp.Or(m.PayerID, m.UserID, &uuid.Nil) != actor.User.ID:
		return fault.ErrForbidden
	case !held.IsCurrent(now) || m.SubscriptionID != "" && m.Method != actor.Club.PaymentProvider:
		return refuse(i18n.T("membership.cannot_switch"))
	case held.AwaitsRenewal(now):
		return refuse(i18n.T("membership.renewal_pending"))
	}
	return nil
}

// MaySwitchTo reports whether the membership can renew as this tier. A subscription cannot follow the club's year, and
// Stripe would charge at once for another cycle, or when a free subscription gets a price.
func MaySwitchTo(held membership.Held, tier membership.Tier) bool {
	m := held.Membership
	switch {
	case tier.ID == m.TierID:
		return true
	case m.SubscriptionID == "":
		return tier.IsActive
	case m.Method == order.Stripe && (tier.BillingCycle != held.Tier.BillingCycle || tier.Currency != held.Tier.Currency):
		return false
	case m.Method == order.Stripe && min(tier.PriceInCents, held.Tier.PriceInCents) == 0:
		return false
	}
	return tier.IsActive && tier.YearStartsOn == ""
}

// SwitchTier makes a membership renew as another tier, or with its own tier takes that back. What has been paid for
// runs out as it was sold, and nothing is charged now.
func (s *Service) SwitchTier(ctx context.Context, actor club.Actor, id uuid.UUID, in TierChoice) (membership.Held, error) {
	held, err := s.Membership(ctx, actor, id)
	if err != nil {
		return held, fault.During("read the membership", err)
	}
	if err := WhyNotSwitch(held, actor, s.db.Now()); err != nil {
		return held, err
	}
	m := held.Membership
	tier, err := s.db.TierGet(ctx, m.ClubID, in.TierID)
	switch {
	case err != nil && !db.NoRows(err):
		return held, fmt.Errorf("read the chosen tier: %w", err)
	case !tier.IsActive && tier.ID != m.TierID:
		return held, fault.BadField("tier_id", i18n.T("product.not_on_sale"))
	case !MaySwitchTo(held, tier):
		return held, fault.New(fault.Conflict, "CANNOT_SWITCH", i18n.T("dues.cannot_switch_to"))
	}
	var next *uuid.UUID
	if tier.ID != m.TierID {
		next = &tier.ID
	}
	if m.SubscriptionID != "" {
		ctx = context.WithoutCancel(ctx) // Giving up halfway could leave a stopped subscription renewing.
		if err := s.switchAtProvider(ctx, actor.Club, m, next); err != nil {
			return held, gateway.Fault(err)
		}
	}
	return s.changeMembership(ctx, actor, id, func(tx *db.Tx, locked *membership.Held) error {
		if err := membership.CheckNotSucceeded(ctx, tx, locked); err != nil {
			return err
		}
		locked.Membership.NextTierID, locked.Membership.CancelAtPeriodEnd = next, false
		return membership.Save(ctx, tx, locked)
	})
}

// switchAtProvider syncs the tier first, because the provider will charge for its own copy.
func (s *Service) switchAtProvider(ctx context.Context, c club.Club, m membership.Membership, tierID *uuid.UUID) error {
	provider, err := s.provider(ctx, c.ID, m.Method)
	if err != nil {
		return fault.During("connect to the provider", err)
	}
	switcher, canSwitch := provider.(gateway.Switcher)
	if canSwitch && tierID == nil {
		return switcher.SwitchProduct(ctx, m.SubscriptionID, "")
	}
	item, err := s.item(ctx, c, m.Method, *cmp.Or(tierID, &m.TierID))
	if err != nil {
		return err
	}
	if item.Ref, err = provider.SyncProduct(ctx, item); err != nil {
		return fault.During("copy the product to the provider", err)
	}
	if err := s.storeRef(ctx, c.ID, m.Method, item.ID, item.Ref, ""); err != nil {
		return err
	}
	if canSwitch {
		return switcher.SwitchProduct(ctx, m.SubscriptionID, item.Ref.ProductID)
	}
	repricer, canReprice := provider.(gateway.Repricer)
	if !canReprice {
		return fmt.Errorf("%s cannot switch a subscription", m.Method)
	}
	if tierID == nil { // A subscription keeps the price at which it was sold.
		paid, err := s.db.MembershipListPaidPeriods(ctx, m.ID, s.db.Now())
		if err != nil {
			return fault.During("read the subscription's price", err)
		}
		for _, period := range paid {
			item.Price, item.Currency = period.Order.Amount, period.Order.Currency
		}
	}
	return repricer.Reprice(ctx, m.SubscriptionID, item)
}

// renewedTier is what a renewal paid for. It goes by the provider's word rather than by the switch that we asked for,
// which may have taken effect although its answer was lost.
func renewedTier(ctx context.Context, tx *db.Tx, held *membership.Held, event providerEvent) (membership.Tier, error) {
	payment, m := event.Payment, held.Membership
	isOld := !payment.Period.End.IsZero() && !payment.Period.End.After(m.CurrentPeriodEnd)
	switch {
	case isOld || m.EndedAt != nil:
		return held.Tier, nil
	case event.method == order.Stripe && m.NextTierID != nil: // Its payments name no product.
		return tx.TierGet(ctx, m.ClubID, *m.NextTierID)
	case payment.ProductID == "":
		return held.Tier, nil
	}
	synced, err := tx.ProviderProductList(ctx, m.ClubID, event.method)
	if err != nil {
		return held.Tier, fmt.Errorf("list the provider's products: %w", err)
	}
	at := slices.IndexFunc(synced, func(item Synced) bool { return item.ProviderProductID == payment.ProductID })
	if at < 0 {
		return held.Tier, nil
	}
	tier, err := tx.TierGet(ctx, m.ClubID, synced[at].ItemID)
	if db.NoRows(err) {
		return held.Tier, nil
	}
	return tier, err
}

// startSuccessor hands a subscription on to a new membership of another tier. The old one lapses as it stands, so
// that past reports still count it under its own tier.
func startSuccessor(ctx context.Context, tx *db.Tx, old *membership.Held, tier membership.Tier, period span.Span, o *order.Order) error {
	m := &old.Membership
	successor := &membership.Held{Tier: tier, Membership: membership.Membership{
		UserID: m.UserID, PayerID: m.PayerID, Method: m.Method, SubscriptionID: m.SubscriptionID, CustomerID: m.CustomerID,
		CancelAtPeriodEnd: m.CancelAtPeriodEnd, ProviderEventAt: m.ProviderEventAt,
	}}
	m.SubscriptionID, m.NextTierID, m.CancelAtPeriodEnd = "", nil, true
	if err := membership.Save(ctx, tx, old); err != nil {
		return fmt.Errorf("release the old membership's subscription: %w", err)
	}
	if err := membership.Activate(ctx, tx, successor, period, o.ID); err != nil {
		return fmt.Errorf("start the new membership: %w", err)
	}
	o.MembershipID = &successor.Membership.ID
	return order.Save(ctx, tx, o)
}
