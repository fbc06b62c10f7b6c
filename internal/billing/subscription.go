package billing

import (
	"cmp"
	"context"
	"errors"
	"strings"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/gateway"
	"dayloom/internal/i18n"
	"dayloom/internal/membership"
	"dayloom/internal/order"
	"dayloom/internal/span"
)

// periodOr fills in what the provider left out.
func periodOr(given, usual span.Span) span.Span {
	if given.End.IsZero() {
		return usual
	}
	if given.Start.IsZero() || given.IsEmpty() {
		given.Start = given.End.Add(-usual.Duration())
	}
	return given
}

// periodPaidAt is what a payment bought, given the subscription's period of today. The provider's event may be so late
// that this is already the next one.
func periodPaidAt(paidAt time.Time, current span.Span) span.Span {
	if current.Start.After(paidAt.Add(24 * time.Hour)) {
		return span.Span{Start: paidAt, End: current.Start}
	}
	return current
}

// startMembership begins what a paid order for a tier bought. Paying again at the desk extends the membership.
func startMembership(ctx context.Context, tx *db.Tx, o *order.Order, payment gateway.Payment) error {
	tier, err := tx.TierGet(ctx, o.ClubID, *o.TierID)
	if err != nil {
		return fault.During("read the membership type", err)
	}
	zone, err := zoneOf(ctx, tx, o.ClubID)
	if err != nil {
		return err
	}
	all, err := membership.ListOf(ctx, tx.Queries, o.ClubID, *o.ForUserID)
	if err != nil {
		return fault.During("list the memberships", err)
	}
	held := &membership.Held{Tier: tier, Membership: membership.Membership{
		UserID: o.ForUserID, Method: o.Method, SubscriptionID: payment.SubscriptionID, CustomerID: payment.CustomerID,
	}}
	if *o.UserID != *o.ForUserID {
		held.Membership.PayerID = o.UserID
	}
	until, err := soldUntil(ctx, tx.Queries, *o)
	if err != nil {
		return err
	}
	period := periodOr(payment.Period, membership.PeriodFrom(tx.Now, tier.BillingCycle, zone))
	switch {
	case until == nil || payment.SubscriptionID != "":
	case until.After(tx.Now):
		period.End = *until
	default: // It was paid after the year that it was for.
		period = span.Span{Start: o.CreatedAt, End: *until}
	}
	if current, isHeld := membership.ContinuedBy(all, tier, tx.Now); isHeld && payment.SubscriptionID == "" {
		held, err = addBoughtPeriod(ctx, tx, current.Membership, tier, until, o.ID)
	} else {
		err = membership.Activate(ctx, tx, held, period, o.ID)
	}
	if err != nil {
		return fault.During("add the period", err)
	}
	o.MembershipID = &held.Membership.ID
	return order.Save(ctx, tx, o)
}

// addBoughtPeriod lengthens a membership to the end that was sold, or else by a usual period.
func addBoughtPeriod(
	ctx context.Context, tx *db.Tx, m membership.Membership, tier membership.Tier, until *time.Time, orderID uuid.UUID,
) (*membership.Held, error) {
	held, err := membership.Lock(ctx, tx, m.ClubID, m.ID)
	if err != nil {
		return nil, err
	}
	start := held.Membership.CurrentPeriodEnd
	if until == nil || !until.After(start) {
		return membership.AddPeriod(ctx, tx, held, tier, orderID)
	}
	return membership.Continue(ctx, tx, held, tier, span.Span{Start: start, End: *until}, orderID)
}

// lockSubscribed is nil if we have not heard of the subscription.
func lockSubscribed(ctx context.Context, tx *db.Tx, clubID uuid.UUID, subscriptionID string) (*membership.Held, error) {
	id, err := tx.MembershipIDOfSubscription(ctx, clubID, subscriptionID)
	if db.NoRows(err) {
		return nil, nil
	}
	if err != nil {
		return nil, fault.During("find the subscription's membership", err)
	}
	return membership.Lock(ctx, tx, clubID, id)
}

// applyRenewal gives each payment an order of its own, whose unique payment id makes it count once.
func (s *Service) applyRenewal(ctx context.Context, tx *db.Tx, event providerEvent) error {
	payment := event.Payment
	held, err := lockSubscribed(ctx, tx, event.clubID, payment.SubscriptionID)
	if err != nil {
		return err
	}
	if held == nil {
		return s.applyRenewalOfUnknown(ctx, tx, event)
	}
	if _, err := tx.OrderGetByPayment(ctx, event.clubID, payment.ID); !db.NoRows(err) {
		return fault.During("look for the payment's order", err)
	}
	tier, err := renewedTier(ctx, tx, held, event)
	if err != nil {
		return err
	}
	m := held.Membership
	o := &order.Order{
		ClubID: m.ClubID, UserID: cmp.Or(m.PayerID, m.UserID), ForUserID: m.UserID, TierID: &tier.ID, Title: tier.Name,
		Method: event.method, Status: order.Paid,
		Amount: max(payment.Amount, 0), Currency: strings.ToLower(cmp.Or(payment.Currency, tier.Currency)),
		ProviderOrderID: payment.ID, CustomerID: payment.CustomerID,
	}
	if tier.ID == m.TierID {
		o.MembershipID = &m.ID
	}
	if err := openWithTerms(ctx, tx, o); err != nil {
		return err
	}
	// This stands in for a period that the provider would have counted, and providers count in UTC.
	period := periodOr(payment.Period, membership.PeriodFrom(m.CurrentPeriodEnd, tier.BillingCycle, time.UTC))
	switch {
	case m.EndedAt != nil && !period.Start.Before(*m.EndedAt): // It was ended here before the provider knew.
		return s.giveBack(ctx, tx, o, "notice.ended_already_body")
	case tier.ID == m.TierID:
		err = membership.Renew(ctx, tx, held, period, o.ID)
	default:
		err = startSuccessor(ctx, tx, held, tier, period, o)
	}
	if err != nil {
		return err
	}
	if err := s.notices.Send(ctx, tx, orderNotice(o, "notice.renewed_subject", "notice.bought_body", o.Amount)); err != nil {
		return fault.During("send the notice", err)
	}
	return s.catchUp(ctx, tx, event)
}

// applyRenewalOfUnknown waits for the event of the subscription's first payment. If we have given up on that one, as when a
// bank debit failed and the subscription ran on, this payment starts the membership instead.
func (s *Service) applyRenewalOfUnknown(ctx context.Context, tx *db.Tx, event providerEvent) error {
	first, err := s.lockOrderOf(ctx, tx, event)
	if err != nil {
		return err
	}
	if first == nil || first.Status != order.Cancelled {
		return keepForLater(ctx, tx, event, event.Payment.SubscriptionID)
	}
	return s.applyPayment(ctx, tx, event)
}

// applySubscription moves no period: a provider does that before it has been paid for.
func (s *Service) applySubscription(ctx context.Context, tx *db.Tx, event providerEvent) error {
	held, err := lockSubscribed(ctx, tx, event.clubID, event.Subscription.ID)
	if err != nil {
		return err
	}
	if held == nil {
		return keepForLater(ctx, tx, event, event.Subscription.ID)
	}
	m := &held.Membership
	if m.EndedAt != nil || event.Kind != gateway.SubscriptionEnded && m.ProviderEventAt != nil && event.At.Before(*m.ProviderEventAt) {
		return nil
	}
	m.ProviderEventAt, m.CancelAtPeriodEnd = &event.At, event.Subscription.CancelAtPeriodEnd
	if event.Kind == gateway.SubscriptionEnded {
		return membership.End(ctx, tx, held, false, "")
	}
	held.AwaitRenewal(event.Subscription.Period, tx.Now)
	return membership.Save(ctx, tx, held)
}

// SetRenewal stops a membership at the end of its period, or takes that back.
func (s *Service) SetRenewal(ctx context.Context, actor club.Actor, id uuid.UUID, renew bool, reason string) (membership.Held, error) {
	reason, err := actor.Reason(reason)
	if err != nil {
		return membership.Held{}, err
	}
	held, err := membership.Get(ctx, s.db.Queries, actor, id)
	if err != nil {
		return held, fault.During("read the membership", err)
	}
	m := held.Membership
	if m.EndedAt != nil {
		return held, fault.New(fault.Conflict, "ENDED", i18n.T("membership.has_ended"))
	}
	if m.SubscriptionID != "" {
		provider, err := s.provider(ctx, m.ClubID, m.Method)
		if err != nil {
			return held, fault.During("connect to the provider", err)
		}
		if _, err := provider.SetCancelAtPeriodEnd(ctx, m.SubscriptionID, !renew); err != nil {
			return held, gateway.Fault(err)
		}
	}
	return db.Get(ctx, s.db, func(tx *db.Tx) (membership.Held, error) {
		locked, err := membership.Lock(ctx, tx, m.ClubID, m.ID)
		if err != nil {
			return held, fault.During("lock the membership", err)
		}
		if renew {
			if err := membership.CheckNotSucceeded(ctx, tx, locked); err != nil {
				return held, err
			}
		}
		if err := membership.SetRenewal(ctx, tx, locked, renew, reason); err != nil {
			return held, fault.During("store the membership", err)
		}
		return *locked, s.billIfDue(ctx, tx, m.ID)
	})
}

// EndSubscription works a membership.EndSubscriptionJob.
func (s *Service) EndSubscription(ctx context.Context, job membership.EndSubscriptionJob) error {
	provider, err := s.provider(ctx, job.ClubID, job.Provider)
	if err != nil {
		return fault.During("connect to the provider", err)
	}
	return provider.EndSubscription(ctx, job.SubscriptionID)
}

// chargeGrace is how long after a period ends a provider has surely tried to charge for the next.
const chargeGrace = 3 * time.Hour

// ReconcileSubscriptions asks about renewals that are overdue, so that a lost webhook does not end a paid membership.
func (s *Service) ReconcileSubscriptions(ctx context.Context) error {
	now := s.db.Now()
	params := sqlc.MembershipListOverdueParams{Since: now.AddDate(0, -1, 0), Until: now.Add(-chargeGrace)}
	for {
		overdue, err := s.db.MembershipListOverdue(ctx, params)
		if err != nil || len(overdue) == 0 {
			return fault.During("list the overdue memberships", err)
		}
		for _, m := range overdue {
			if err := s.reconcileSubscription(ctx, m); errors.Is(err, gateway.ErrUnavailable) || errors.Is(err, gateway.ErrRefused) {
				s.logger.WarnContext(ctx, "the provider did not say how a subscription stands", "membership_id", m.ID, "error", err.Error())
			} else if err != nil {
				return err
			}
			params.AfterID = m.ID
		}
	}
}

func (s *Service) reconcileSubscription(ctx context.Context, m membership.Membership) error {
	provider, err := s.provider(ctx, m.ClubID, m.Method)
	if err != nil {
		return fault.During("connect to the provider", err)
	}
	subscription, err := provider.Subscription(ctx, m.SubscriptionID)
	if err != nil {
		return fault.During("ask the provider about the subscription", err)
	}
	var events []gateway.Event
	if subscription.Period.End.After(m.CurrentPeriodEnd) {
		subscription.CustomerID = cmp.Or(subscription.CustomerID, m.CustomerID)
		renewals, err := provider.Renewals(ctx, subscription)
		if err != nil {
			return fault.During("ask the provider for the renewals", err)
		}
		for _, payment := range renewals {
			events = append(events, gateway.Event{Kind: gateway.Paid, Payment: payment})
		}
	}
	for _, event := range append(events, gateway.SubscriptionEvent(subscription)) {
		event.At = s.db.Now()
		if err := s.handle(ctx, provider, providerEvent{Event: event, clubID: m.ClubID, method: m.Method, wasAsked: true}); err != nil {
			return err
		}
	}
	return nil
}
