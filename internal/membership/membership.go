// Package membership keeps tiers, and people's memberships of them. It takes no payment; package billing calls it once
// one is in. Functions that take a *Held expect its lock to be held.
package membership

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/google/uuid"
	"github.com/riverqueue/river"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/credit"
	"dayloom/internal/order"
	"dayloom/internal/span"
)

type Membership = sqlc.Membership

// Held is a membership with its tier.
type Held struct {
	Membership Membership
	Tier       Tier
}

// IsCurrent goes by the clock, not by whether the upkeep has run.
func (h Held) IsCurrent(now time.Time) bool {
	m := h.Membership
	return m.IsActive && (m.CurrentPeriodEnd.After(now) || m.GraceUntil != nil && m.GraceUntil.After(now))
}

// AwaitsRenewal reports whether the paid time is over, and a provider is still trying to charge for more.
func (h Held) AwaitsRenewal(now time.Time) bool {
	m := h.Membership
	return m.SubscriptionID != "" && !m.CurrentPeriodEnd.After(now) && (h.Renews() || h.IsCurrent(now))
}

// Renews reports whether a provider will charge for another period.
func (h Held) Renews() bool {
	return h.Membership.SubscriptionID != "" && !h.Membership.CancelAtPeriodEnd && h.Membership.EndedAt == nil
}

// StartedJob lets the packages above act on someone's becoming a member, when their period starts.
type StartedJob struct {
	UserID uuid.UUID     `json:"user_id"`
	Delay  time.Duration `json:"-"`
}

func (StartedJob) Kind() string { return "membership_started" }
func (j StartedJob) InsertOpts() (opts river.InsertOpts) {
	if j.Delay > 0 {
		opts.ScheduledAt = time.Now().Add(j.Delay) // River goes by the real clock.
	}
	return opts
}

// EndSubscriptionJob stops a provider from charging for a membership that has been ended here.
type EndSubscriptionJob struct {
	ClubID         uuid.UUID    `json:"club_id"`
	Provider       order.Method `json:"provider"`
	SubscriptionID string       `json:"subscription_id"`
}

func (EndSubscriptionJob) Kind() string                 { return "end_subscription" }
func (EndSubscriptionJob) InsertOpts() river.InsertOpts { return river.InsertOpts{Queue: order.Queue} }

func Lock(ctx context.Context, tx *db.Tx, clubID, id uuid.UUID) (*Held, error) {
	row, err := db.Found(tx.MembershipLock(ctx, clubID, id))
	return new(Held(row)), err
}

// Save also keeps the membership's days of grace, its bill and the holder's has_active_subscription true to it.
func Save(ctx context.Context, tx *db.Tx, h *Held) error {
	if err := h.setGrace(ctx, tx); err != nil {
		return err
	}
	m := h.Membership
	if err := tx.MembershipUpsert(ctx, sqlc.MembershipUpsertParams(m)); err != nil {
		return err
	}
	withdrawn, err := tx.BillWithdrawOutdated(ctx, m.ID)
	if err != nil || m.UserID == nil {
		return err
	}
	if err := tellOfWithdrawn(ctx, tx, withdrawn); err != nil {
		return err
	}
	return tx.MembershipFlagHolders(ctx, []uuid.UUID{*m.UserID})
}

// Activate stores a new membership. It issues the first batch unless LastMonthlyRefill says that one was given elsewhere.
func Activate(ctx context.Context, tx *db.Tx, h *Held, period span.Span, orderID uuid.UUID) error {
	h.open(period, tx.Now)
	m := &h.Membership
	carriedOver := m.LastMonthlyRefill != nil
	from := later(tx.Now, period.Start)
	if !carriedOver {
		m.LastMonthlyRefill = &from
	}
	if err := h.start(ctx, tx); err != nil || carriedOver {
		return err
	}
	credits, err := h.recordPeriod(ctx, tx, period, orderID)
	switch {
	case err != nil:
		return err
	case h.Tier.BillingCycle == Monthly:
		return h.issue(ctx, tx, h.batch(credits, period.End), orderID)
	case period.End.After(tx.Now):
		return h.issue(ctx, tx, h.refill(credits, from), orderID)
	}
	return nil
}

func (h *Held) open(period span.Span, now time.Time) {
	m := &h.Membership
	m.ID, m.ClubID, m.TierID, m.CreatedAt = db.NewID(), h.Tier.ClubID, h.Tier.ID, now
	m.CurrentPeriodStart, m.CurrentPeriodEnd, m.IsActive = period.Start, period.End, true
}

// Running is a membership that began somewhere else.
type Running struct {
	UserID uuid.UUID
	Tier   Tier
	Until  time.Time
}

// CarryOver stores many memberships in a few round trips. It issues no first batches.
func CarryOver(ctx context.Context, tx *db.Tx, all []Running, zone *time.Location) error {
	holders := make([]uuid.UUID, len(all))
	for i, running := range all {
		h := Held{Membership{UserID: &running.UserID, Method: order.Free, LastMonthlyRefill: &tx.Now}, running.Tier}
		h.open(span.Span{Start: tx.Now, End: running.Until}, tx.Now)
		if running.Tier.GraceDays > 0 {
			h.Membership.GraceUntil = new(addDays(running.Until, running.Tier.GraceDays, zone))
		}
		if err := tx.Piped.MembershipUpsert(ctx, sqlc.MembershipUpsertParams(h.Membership)); err != nil {
			return err
		}
		holders[i] = running.UserID
	}
	if err := tx.MembershipFlagHolders(ctx, holders); err != nil {
		return err
	}
	// Only a plan is changed by the start, and a job for everybody would hold up the queue.
	owners, err := tx.PlanOwnersAmong(ctx, holders)
	if err != nil {
		return err
	}
	jobs := make([]river.JobArgs, len(owners))
	for i, id := range owners {
		jobs[i] = StartedJob{UserID: id}
	}
	return tx.Enqueue(ctx, jobs...)
}

func later(a, b time.Time) time.Time {
	if b.After(a) {
		return b
	}
	return a
}

func (h *Held) start(ctx context.Context, tx *db.Tx) error {
	if err := Save(ctx, tx, h); err != nil || h.Membership.UserID == nil {
		return err
	}
	return tx.Enqueue(ctx, StartedJob{*h.Membership.UserID, h.Membership.CurrentPeriodStart.Sub(tx.Now)})
}

// Renew adds a period, and a monthly one's credits. An older period changes no date. The caller sees to it
// that one payment renews once.
func Renew(ctx context.Context, tx *db.Tx, h *Held, period span.Span, orderID uuid.UUID) error {
	m := &h.Membership
	if period.End.After(m.CurrentPeriodEnd) {
		m.CurrentPeriodEnd, m.IsActive, m.GraceUntil = period.End, m.EndedAt == nil, nil
		if !period.Start.After(tx.Now) { // One paid in advance must not leave today uncovered.
			m.CurrentPeriodStart = period.Start
		}
	}
	if err := h.start(ctx, tx); err != nil {
		return err
	}
	credits, err := h.recordPeriod(ctx, tx, period, orderID)
	if err != nil || h.Tier.BillingCycle == Yearly {
		return err
	}
	return h.issue(ctx, tx, h.batch(credits, period.End), orderID)
}

// AddPeriod is Continue for one usual period of this tier. It follows on from the last one, or starts now if the
// membership has lapsed.
func AddPeriod(ctx context.Context, tx *db.Tx, h *Held, tier Tier, orderID uuid.UUID) (*Held, error) {
	months, err := h.months(ctx, tx)
	if err != nil {
		return nil, err
	}
	period := NextOffer(h.Membership, tier, months.zone).Period
	if !h.IsCurrent(tx.Now) {
		period = FirstOffer(tier, tx.Now, months.zone).Period
	}
	return Continue(ctx, tx, h, tier, period, orderID)
}

// renewalGrace is how long a membership outlasts its paid time while its provider is collecting the renewal.
const renewalGrace = 7 * 24 * time.Hour

// AwaitRenewal keeps a membership going when its provider has begun a period that has not been paid for yet. It does
// not store the change.
func (h *Held) AwaitRenewal(providerPeriod span.Span, now time.Time) {
	m := &h.Membership
	// Our end may be an estimate, and so differ a little from the provider's end of the same period.
	if providerPeriod.End.Sub(m.CurrentPeriodEnd) < renewalGrace {
		return
	}
	m.GraceUntil = new(m.CurrentPeriodEnd.Add(renewalGrace))
	m.IsActive = m.IsActive || m.GraceUntil.After(now)
}

// recordPeriod notes what an order paid for, and returns the credits a month that the period comes with. One that
// staff give has no order, and goes by the tier as it is today.
func (h *Held) recordPeriod(ctx context.Context, tx *db.Tx, period span.Span, orderID uuid.UUID) (credits int, err error) {
	if orderID == uuid.Nil {
		return h.Tier.CreditsPerMonth, nil
	}
	terms, err := tx.OrderTermsGet(ctx, orderID)
	if err != nil {
		return 0, fmt.Errorf("read the terms of order %s: %w", orderID, err)
	}
	return terms.CreditsPerMonth, tx.MembershipPeriodUpsert(ctx, sqlc.MembershipPeriodUpsertParams{
		OrderID: orderID, ClubID: h.Membership.ClubID, MembershipID: h.Membership.ID, StartsAt: period.Start, EndsAt: period.End,
	})
}

func (h *Held) batch(credits int, expiresAt time.Time) credit.Issue {
	m := h.Membership
	return credit.Issue{
		ClubID: m.ClubID, UserID: *cmp.Or(m.UserID, &uuid.Nil), Source: credit.FromSubscription, Amount: credits,
		ExpiresAt: expiresAt, MembershipID: m.ID,
	}
}

// refill is a yearly membership's one batch for the month of at. These months alone are counted in UTC.
func (h *Held) refill(credits int, at time.Time) credit.Issue {
	batch := h.batch(credits, addMonths(at, 1, time.UTC))
	batch.OnceKey = h.Membership.ID.String() + " " + at.UTC().Format("2006-01")
	return batch
}

func (h *Held) issue(ctx context.Context, tx *db.Tx, batch credit.Issue, orderID uuid.UUID) error {
	if batch.Amount <= 0 || h.Membership.UserID == nil {
		return nil
	}
	batch.OrderID = orderID
	_, err := credit.Add(ctx, tx, credit.Cause{}, batch)
	return err
}
