package membership

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

const (
	maxPauseDays    = 366
	maxPausesToCome = 10
	bookingsShown   = 200
)

// Pause is a stretch of whole days in which a membership is not in force.
type Pause = sqlc.MembershipPause

// PauseInput names the first and the last day of a pause.
type PauseInput struct {
	From   string `json:"from"`
	To     string `json:"to"`
	Reason string `json:"reason"` // from staff, for the bookings that the pause cancels
}

// PausePlan is what a pause would do.
type PausePlan struct {
	First, Last span.Date
	NewEnd      time.Time
	Bookings    []sqlc.PauseListBookingsRow // those that rest on the membership meanwhile
}

func (p PausePlan) Days() int { return p.Last.Sub(p.First) + 1 }

// PausesToCome lists the pauses of these memberships that are not over, the soonest first.
func PausesToCome(ctx context.Context, q *sqlc.Queries, now time.Time, all ...Held) ([]Pause, error) {
	ids := make([]uuid.UUID, len(all))
	for i, h := range all {
		ids[i] = h.Membership.ID
	}
	pauses, err := q.PauseListOfMemberships(ctx, ids)
	return slices.DeleteFunc(pauses, func(p Pause) bool { return !p.EndsAt.After(now) }), fault.During("list the pauses", err)
}

// PausesToCome is for memberships that the caller has been allowed to see.
func (s *Service) PausesToCome(ctx context.Context, all ...Held) ([]Pause, error) {
	return PausesToCome(ctx, s.db.Queries, s.db.Now(), all...)
}

// WhyNotPause is nil if the actor may pause the membership.
func (h Held) WhyNotPause(actor club.Actor, now time.Time) error {
	refuse := func(why i18n.Text) error { return fault.New(fault.Conflict, "CANNOT_PAUSE", why) }
	switch {
	case h.Tier.OnlyStaffPause && !actor.Is(club.Staff):
		return fault.New(fault.Forbidden, "FORBIDDEN", i18n.T("pause.ask_staff"))
	case h.Renews():
		return refuse(i18n.T("pause.provider_renews"))
	case !h.IsCurrent(now):
		return refuse(i18n.T("membership.has_ended"))
	case !h.Membership.CurrentPeriodEnd.After(now):
		return refuse(i18n.T("pause.unpaid"))
	}
	return nil
}

// PlanPause checks a pause, and changes nothing.
func PlanPause(ctx context.Context, tx *db.Tx, actor club.Actor, h *Held, in PauseInput) (PausePlan, error) {
	if err := h.WhyNotPause(actor, tx.Now); err != nil {
		return PausePlan{}, err
	}
	plan, err := in.check(actor, h.Membership, tx.Now)
	if err != nil {
		return plan, err
	}
	window := span.WholeDays(plan.First, plan.Last, actor.Zone())
	others, err := tx.PauseListOfMemberships(ctx, []uuid.UUID{h.Membership.ID})
	if err != nil {
		return plan, fault.During("list the pauses", err)
	}
	var toCome int
	for _, other := range others {
		if window.Overlaps(span.Span{Start: other.StartsAt, End: other.EndsAt}) {
			return plan, fault.New(fault.Conflict, "ALREADY_PAUSED", i18n.T("pause.overlaps")).At("from")
		}
		if other.EndsAt.After(tx.Now) {
			toCome++
		}
	}
	if toCome >= maxPausesToCome {
		return plan, fault.BadField("from", i18n.N("invalid.too_many", maxPausesToCome))
	}
	plan.NewEnd = addDays(h.Membership.CurrentPeriodEnd, plan.Days(), actor.Zone())
	plan.Bookings, err = tx.PauseListBookings(ctx, sqlc.PauseListBookingsParams{
		MembershipID: h.Membership.ID, CoversDependants: h.Tier.CoversDependants, Now: tx.Now, Since: window.Start, Until: window.End,
		RowLimit: bookingsShown,
	})
	return plan, fault.During("list the bookings that rest on it", err)
}

// check lets only staff date a pause back, as for somebody who has been ill.
func (in PauseInput) check(actor club.Actor, m Membership, now time.Time) (PausePlan, error) {
	var check fault.Check
	plan := PausePlan{First: check.Date("from", in.From), Last: check.Date("to", in.To)}
	if err := check.Err(); err != nil {
		return plan, err
	}
	earliest, latest := span.DateOf(m.CurrentPeriodStart.In(actor.Zone())), LastDay(m.CurrentPeriodEnd, actor.Zone())
	if !actor.Is(club.Staff) {
		earliest = max(earliest, span.DateOf(now.In(actor.Zone())))
	}
	switch {
	case plan.First < earliest || plan.First > latest:
		check.Fail("from", func(l *i18n.Locale) string {
			return l.T("pause.outside", "first", l.DayMonthYear(earliest), "last", l.DayMonthYear(latest))
		})
	case plan.Last < plan.First:
		check.Fail("to", i18n.T("event.ends_before_start"))
	case plan.Days() > maxPauseDays:
		check.Fail("to", i18n.N("pause.too_long", maxPauseDays))
	}
	return plan, check.Err()
}

// StartPause stores a pause that PlanPause has checked, and releases the bookings that rested on its days.
func StartPause(ctx context.Context, tx *db.Tx, h *Held, plan PausePlan, zone *time.Location, reason string) error {
	m := &h.Membership
	window := span.WholeDays(plan.First, plan.Last, zone)
	pause := sqlc.PauseInsertParams{ID: db.NewID(), ClubID: m.ClubID, MembershipID: m.ID, StartsAt: window.Start, EndsAt: window.End}
	if err := tx.PauseInsert(ctx, pause); err != nil {
		return fault.During("store the pause", err)
	}
	// A subscription that has been told to stop would end the membership on the provider's date, so it is let go now.
	if m.SubscriptionID != "" {
		if err := tx.Enqueue(ctx, EndSubscriptionJob{m.ClubID, m.Method, m.SubscriptionID}); err != nil {
			return err
		}
		m.SubscriptionID = ""
	}
	return h.postpone(ctx, tx, window.Start, plan.Days(), zone, reason)
}

// EndPause gives up the days of the last pause from today on. It is false if there are none.
func EndPause(ctx context.Context, tx *db.Tx, h *Held, zone *time.Location) (bool, error) {
	pauses, err := PausesToCome(ctx, tx.Queries, tx.Now, *h)
	if err != nil || len(pauses) == 0 || h.Membership.EndedAt != nil {
		return false, err
	}
	pause := pauses[len(pauses)-1]
	end := later(pause.StartsAt, span.DateOf(tx.Now.In(zone)).At(0, zone))
	if end.Equal(pause.StartsAt) {
		err = tx.PauseDelete(ctx, pause.ID)
	} else {
		err = tx.PauseSetEnd(ctx, pause.ID, end)
	}
	if err != nil {
		return false, fault.During("shorten the pause", err)
	}
	unused := span.DateOf(pause.EndsAt.In(zone)).Sub(span.DateOf(end.In(zone)))
	return true, h.postpone(ctx, tx, end, -unused, zone, "")
}

// postpone moves all that comes after a time by these days: the membership's end, its paid periods, a month's credits,
// and a membership of another type that has been paid for to follow it.
func (h *Held) postpone(ctx context.Context, tx *db.Tx, after time.Time, days int, zone *time.Location, reason string) error {
	m := h.Membership
	if m.UserID == nil {
		return fault.ErrNotFound
	}
	move := func(t time.Time) time.Time {
		if t.After(after) {
			return addDays(t, days, zone)
		}
		return t
	}
	all, err := ListOf(ctx, tx.Queries, m.ClubID, *m.UserID)
	if err != nil {
		return fault.During("list the memberships", err)
	}
	for _, other := range all {
		if !other.follows(m) {
			continue
		}
		successor, err := Lock(ctx, tx, m.ClubID, other.Membership.ID)
		if err != nil {
			return fault.During("lock the next membership", err)
		}
		successor.Membership.CurrentPeriodStart = move(successor.Membership.CurrentPeriodStart)
		if err := successor.moveDates(ctx, tx, after, move); err != nil {
			return err
		}
	}
	if err := h.moveDates(ctx, tx, after, move); err != nil {
		return err
	}
	return tx.Enqueue(ctx, club.EntitlementEndedJob{ClubID: m.ClubID, UserID: *m.UserID, Reason: reason})
}

// follows reports whether h is what a change of type has made of the earlier membership.
func (h Held) follows(earlier Membership) bool {
	m := h.Membership
	return m.IsActive && m.SubscriptionID == "" && m.CurrentPeriodStart.Equal(earlier.CurrentPeriodEnd)
}

func (h *Held) moveDates(ctx context.Context, tx *db.Tx, after time.Time, move func(time.Time) time.Time) error {
	m := &h.Membership
	m.CurrentPeriodEnd = move(m.CurrentPeriodEnd)
	periods, err := tx.MembershipPeriodListAfter(ctx, m.ID, after)
	if err != nil {
		return fault.During("list the paid periods", err)
	}
	for _, period := range periods {
		period.StartsAt, period.EndsAt = move(period.StartsAt), move(period.EndsAt)
		if err := tx.MembershipPeriodUpsert(ctx, sqlc.MembershipPeriodUpsertParams(period)); err != nil {
			return fault.During("move a paid period", err)
		}
	}
	batches, err := tx.CreditBatchLock(ctx, *m.UserID, m.ClubID)
	if err != nil {
		return fault.During("lock the credits", err)
	}
	for _, b := range batches {
		if h.Tier.BillingCycle == Yearly || !h.gave(b) {
			continue
		}
		if err := tx.MembershipCreditsSetExpiry(ctx, b.ID, move(b.ExpiresAt)); err != nil {
			return fault.During("move the credits' expiry", err)
		}
	}
	return Save(ctx, tx, h)
}
