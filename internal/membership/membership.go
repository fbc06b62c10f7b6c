// Package membership keeps tiers, and people's memberships of them. It takes no payment; package billing calls it once
// one is in. Functions that take a *Held expect its lock to be held.
package membership

import (
	"cmp"
	"context"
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
	return h.Membership.IsActive && h.Membership.CurrentPeriodEnd.After(now)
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

// addMonths keeps the time of day, and the day where the month has it: a month from 31 January is the last of February.
func addMonths(t time.Time, months int) time.Time {
	day := span.DateOf(t.UTC())
	return day.AddMonths(months).UTC().Add(t.Sub(day.UTC()))
}

// PeriodFrom is one billing cycle.
func PeriodFrom(start time.Time, cycle Cycle) span.Span {
	return span.Span{Start: start, End: addMonths(start, monthsOf(cycle))}
}

func monthsOf(cycle Cycle) int {
	if cycle == Yearly {
		return 12
	}
	return 1
}

// LastDay is the last one that a period with this end covers any of.
func LastDay(end time.Time, zone *time.Location) span.Date {
	return span.DateOf(end.Add(-time.Second).In(zone))
}

func Lock(ctx context.Context, tx *db.Tx, clubID, id uuid.UUID) (*Held, error) {
	row, err := db.Found(tx.MembershipLock(ctx, clubID, id))
	return new(Held(row)), err
}

// Save also keeps the holder's has_active_subscription true to their memberships.
func Save(ctx context.Context, tx *db.Tx, h *Held) error {
	if err := tx.MembershipUpsert(ctx, sqlc.MembershipUpsertParams(h.Membership)); err != nil || h.Membership.UserID == nil {
		return err
	}
	return tx.MembershipFlagHolders(ctx, []uuid.UUID{*h.Membership.UserID})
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
	switch {
	case h.Tier.BillingCycle == Monthly:
		return h.issue(ctx, tx, h.batchFor(period), orderID)
	case period.End.After(tx.Now):
		return h.issue(ctx, tx, h.refill(from), orderID)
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
func CarryOver(ctx context.Context, tx *db.Tx, all []Running) error {
	holders := make([]uuid.UUID, len(all))
	for i, running := range all {
		h := Held{Membership{UserID: &running.UserID, Method: order.Free, LastMonthlyRefill: &tx.Now}, running.Tier}
		h.open(span.Span{Start: tx.Now, End: running.Until}, tx.Now)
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

// Renew adds a paid period. News of an older one changes no date, and a period's batch is issued once.
func Renew(ctx context.Context, tx *db.Tx, h *Held, period span.Span, orderID uuid.UUID) error {
	m := &h.Membership
	if period.End.After(m.CurrentPeriodEnd) {
		m.CurrentPeriodEnd, m.IsActive = period.End, m.EndedAt == nil
		if !period.Start.After(tx.Now) { // One paid in advance must not leave today uncovered.
			m.CurrentPeriodStart = period.Start
		}
	}
	if err := h.start(ctx, tx); err != nil || h.Tier.BillingCycle == Yearly {
		return err
	}
	return h.issue(ctx, tx, h.batchFor(period), orderID)
}

// NextPeriod follows on from the current one, or starts now if that is over.
func (h Held) NextPeriod(now time.Time) span.Span {
	return PeriodFrom(later(now, h.Membership.CurrentPeriodEnd), h.Tier.BillingCycle)
}

// DropPeriodAhead takes back the last period if it was paid in advance and has not begun, and reports whether it did.
func DropPeriodAhead(ctx context.Context, tx *db.Tx, h *Held) (bool, error) {
	m := &h.Membership
	start := addMonths(m.CurrentPeriodEnd, -monthsOf(h.Tier.BillingCycle))
	if m.SubscriptionID != "" || !start.After(later(tx.Now, m.CurrentPeriodStart)) {
		return false, nil
	}
	m.CurrentPeriodEnd = start
	return true, Save(ctx, tx, h)
}

// End ends a membership now and for good. Its credits last until they expire.
func End(ctx context.Context, tx *db.Tx, h *Held, tellProvider bool) error {
	m := &h.Membership
	if m.EndedAt != nil {
		return nil
	}
	m.IsActive, m.EndedAt = false, &tx.Now
	if err := Save(ctx, tx, h); err != nil || !tellProvider || m.SubscriptionID == "" {
		return err
	}
	return tx.Enqueue(ctx, EndSubscriptionJob{m.ClubID, m.Method, m.SubscriptionID})
}

func (h *Held) batch(key string, expiresAt time.Time) credit.Issue {
	m := h.Membership
	return credit.Issue{
		ClubID: m.ClubID, UserID: *cmp.Or(m.UserID, &uuid.Nil), Source: credit.FromSubscription, Amount: h.Tier.CreditsPerMonth,
		ExpiresAt: expiresAt, MembershipID: m.ID, OnceKey: m.ID.String() + " " + key,
	}
}

// batchFor is a monthly membership's batch, which lasts as long as its period.
func (h *Held) batchFor(period span.Span) credit.Issue {
	return h.batch("until "+period.End.UTC().Format(time.RFC3339), period.End)
}

// refill is a yearly membership's batch for the calendar month of at.
func (h *Held) refill(at time.Time) credit.Issue {
	return h.batch(at.UTC().Format("2006-01"), addMonths(at, 1))
}

func (h *Held) issue(ctx context.Context, tx *db.Tx, batch credit.Issue, orderID uuid.UUID) error {
	if batch.Amount <= 0 || h.Membership.UserID == nil {
		return nil
	}
	batch.OrderID = orderID
	_, err := credit.Add(ctx, tx, credit.Cause{}, batch)
	return err
}
