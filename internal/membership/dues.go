package membership

import (
	"cmp"
	"context"
	"time"

	"github.com/google/uuid"
	"github.com/riverqueue/river"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/order"
	"dayloom/internal/pricing"
	"dayloom/internal/span"
)

// FirstPeriod says what somebody pays who joins in the middle of the club's year.
type FirstPeriod = sqlc.FirstPeriod

const (
	ProRata   = sqlc.FirstPeriodProRata
	FullPrice = sqlc.FirstPeriodFull

	maxDuesDays = 366
)

// Dues are the terms on which a tier is paid for.
type Dues struct {
	TaxPercent     order.Percent `json:"tax_percent"`
	YearStartsOn   *string       `json:"year_starts_on"`
	FirstPeriod    FirstPeriod   `json:"first_period"`
	BillDaysAhead  *int          `json:"bill_days_ahead"`
	GraceDays      int           `json:"grace_days"`
	OnlyStaffPause bool          `json:"only_staff_pause"`
	RefundScale    pricing.Scale `json:"refund_scale"`
}

func duesOf(t Tier) Dues {
	dues := Dues{
		TaxPercent: order.Percent(t.TaxPercent), FirstPeriod: t.FirstPeriod, GraceDays: t.GraceDays, OnlyStaffPause: t.OnlyStaffPause,
		RefundScale: append(pricing.Scale{}, t.RefundScale...),
	}
	if t.YearStartsOn != "" {
		dues.YearStartsOn = &t.YearStartsOn
	}
	if t.BillDaysAhead > 0 {
		dues.BillDaysAhead = &t.BillDaysAhead
	}
	return dues
}

func (in Dues) fill(t *Tier, check *fault.Check) {
	t.TaxPercent = in.TaxPercent.Check(check, "tax_percent")
	t.FirstPeriod = fault.OneOf(check, "first_period", cmp.Or(in.FirstPeriod, ProRata), ProRata, FullPrice)
	t.BillDaysAhead = check.Between("bill_days_ahead", *cmp.Or(in.BillDaysAhead, new(0)), 0, maxDuesDays)
	t.GraceDays = check.Between("grace_days", in.GraceDays, 0, maxDuesDays)
	t.OnlyStaffPause = in.OnlyStaffPause
	t.YearStartsOn = *cmp.Or(in.YearStartsOn, new(""))
	t.RefundScale = in.RefundScale.Checked(check)
	switch _, isValid := YearStartIn(*t, commonYear); {
	case t.YearStartsOn == "":
	case !isValid:
		check.Fail("year_starts_on", i18n.T("dues.bad_year_start"))
	case t.BillingCycle != Yearly:
		check.Fail("year_starts_on", i18n.T("dues.year_needs_yearly"))
	}
}

// RenewsByBill reports whether the club will ask for the next period, because no provider does.
func (h Held) RenewsByBill() bool {
	return h.goesOnUnlessUnpaid() && (h.Tier.BillDaysAhead > 0 || h.Membership.NextTierID != nil)
}

func (h Held) goesOnUnlessUnpaid() bool {
	m := h.Membership
	return m.SubscriptionID == "" && !m.CancelAtPeriodEnd && m.EndedAt == nil
}

// addDays keeps the time on the zone's clocks.
func addDays(t time.Time, days int, zone *time.Location) time.Time {
	if days == 0 {
		return t
	}
	return span.Resolve(span.Wall(t, zone).AddDate(0, 0, days), zone)
}

// setGrace gives a membership that no provider renews the days of grace of its tier.
func (h *Held) setGrace(ctx context.Context, tx *db.Tx) error {
	m := &h.Membership
	if m.SubscriptionID != "" {
		return nil
	}
	m.GraceUntil = nil
	if h.Tier.GraceDays == 0 || !h.goesOnUnlessUnpaid() {
		return nil
	}
	months, err := h.months(ctx, tx)
	if err != nil {
		return err
	}
	m.GraceUntil = new(addDays(m.CurrentPeriodEnd, h.Tier.GraceDays, months.zone))
	return nil
}

// applyGrace brings a tier's running memberships up to date with its days of grace.
func applyGrace(ctx context.Context, tx *db.Tx, tier Tier, zone *time.Location) error {
	running, err := tx.MembershipLockForGrace(ctx, tier.ID)
	if err != nil {
		return fault.During("lock the memberships", err)
	}
	ids := make([]uuid.UUID, len(running))
	ends := make([]time.Time, len(running))
	var releases []river.JobArgs
	for i, m := range running {
		ids[i], ends[i] = m.ID, addDays(m.CurrentPeriodEnd, tier.GraceDays, zone)
		if m.UserID != nil && m.GraceUntil != nil && m.GraceUntil.After(ends[i]) {
			releases = append(releases, club.EntitlementEndedJob{ClubID: m.ClubID, UserID: *m.UserID})
		}
	}
	if err := tx.MembershipSetGrace(ctx, ids, ends); err != nil {
		return fault.During("store the days of grace", err)
	}
	return tx.Enqueue(ctx, releases...)
}

// SetRenewal records whether the membership is to go on after its period. One that is not loses its days of grace.
func SetRenewal(ctx context.Context, tx *db.Tx, h *Held, renew bool, reason string) error {
	m := &h.Membership
	hadGrace := m.GraceUntil != nil
	m.CancelAtPeriodEnd = !renew
	if !renew && m.SubscriptionID == "" {
		m.NextTierID = nil
	}
	if err := Save(ctx, tx, h); err != nil || !hadGrace || m.GraceUntil != nil || m.UserID == nil {
		return err
	}
	return tx.Enqueue(ctx, club.EntitlementEndedJob{ClubID: m.ClubID, UserID: *m.UserID, Reason: reason})
}

// Continue adds a period of this tier to a membership that no provider dates, and returns the membership that has it.
// Another tier gets a new membership, so that past reports still count the old one under its own tier.
func Continue(ctx context.Context, tx *db.Tx, h *Held, tier Tier, period span.Span, orderID uuid.UUID) (*Held, error) {
	months, err := h.months(ctx, tx)
	if err != nil {
		return nil, err
	}
	m := &h.Membership
	anchor := months.through(period.Start).anchor
	if tier.ID == m.TierID {
		m.CountedFrom = &anchor
		return h, Renew(ctx, tx, h, period, orderID)
	}
	if err := SetRenewal(ctx, tx, h, false, ""); err != nil {
		return nil, fault.During("close the old membership", err)
	}
	successor := &Held{Membership{UserID: m.UserID, PayerID: m.PayerID, Method: m.Method, CountedFrom: &anchor}, tier}
	return successor, Activate(ctx, tx, successor, period, orderID)
}

// Successor finds the membership of another type that has been paid for to follow this one.
func (h Held) Successor(all []Held) (Held, bool) {
	for _, other := range all {
		if h.Membership.CancelAtPeriodEnd && other.follows(h.Membership) {
			return other, true
		}
	}
	return Held{}, false
}

// CheckNotSucceeded keeps a membership from renewing beside the one that has taken its place.
func CheckNotSucceeded(ctx context.Context, tx *db.Tx, h *Held) error {
	m := h.Membership
	all, err := ListOf(ctx, tx.Queries, m.ClubID, *cmp.Or(m.UserID, &uuid.Nil))
	if _, isSucceeded := h.Successor(all); isSucceeded && m.SubscriptionID == "" {
		return fault.New(fault.Conflict, "CANNOT_SWITCH", i18n.T("dues.succeeded"))
	}
	return fault.During("list the memberships", err)
}

// WithdrawSupersededBills is for somebody who has come to hold one type twice, by a merge or a grant. Only the membership
// that lasts longer is billed.
func WithdrawSupersededBills(ctx context.Context, tx *db.Tx, clubID, userID uuid.UUID) error {
	withdrawn, err := tx.BillWithdrawSuperseded(ctx, clubID, userID)
	if err != nil {
		return fault.During("withdraw the superseded bills", err)
	}
	return tellOfWithdrawn(ctx, tx, withdrawn)
}

func tellOfWithdrawn(ctx context.Context, tx *db.Tx, billIDs []uuid.UUID) error {
	for _, id := range billIDs {
		if err := tx.Enqueue(ctx, order.DroppedJob{OrderID: id}); err != nil {
			return err
		}
	}
	return nil
}
