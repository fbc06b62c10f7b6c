package booking

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/membership"
	"dayloom/internal/pricing"
	"dayloom/internal/quota"
	"dayloom/internal/span"
)

// This file has the facts and the rules that share a club's courts out.

// fairUse is what the limits on hiring need to know.
type fairUse struct {
	quotas []quota.Quota
	hires  map[uuid.UUID][]quota.Hire // of the hirer and of each partner
}

func readFairUse(ctx context.Context, q *sqlc.Queries, c club.Club, userIDs []uuid.UUID, wanted calendar.Occurrence, now time.Time) (use fairUse, err error) {
	if c.HasQuotas {
		if use.quotas, err = q.QuotaList(ctx, c.ID); err != nil {
			return use, fault.During("list the quotas", err)
		}
	}
	if len(use.quotas) == 0 && !c.HireOneAtATime {
		return use, nil
	}
	rows, err := q.QuotaListHires(ctx, sqlc.QuotaListHiresParams{UserIds: userIDs, ClubID: c.ID, Now: now, Since: club.Calendar(c).Around(wanted.StartsAt).Start})
	use.hires = map[uuid.UUID][]quota.Hire{}
	for _, row := range rows {
		if row.OccurrenceID != wanted.ID { // A hire does not count against itself.
			hire := quota.Hire{Span: span.Span{Start: row.StartsAt, End: row.EndsAt}, ResourceIDs: row.ResourceIDs}
			use.hires[row.UserID] = append(use.hires[row.UserID], hire)
		}
	}
	return use, fault.During("list the hires", err)
}

func (a *attempt) readFairUse(ctx context.Context, q *sqlc.Queries) (err error) {
	if a.IsHire {
		a.fairUse, err = readFairUse(ctx, q, a.Actor.Club, a.playerIDs(), a.Occurrence, a.now)
	}
	return err
}

// limitRefusal is why one person cannot have the hire, or nil.
func (a *attempt) limitRefusal(userID uuid.UUID) i18n.Text {
	wanted := quota.Hire{Span: a.Span(), ResourceIDs: a.ResourceIDs}
	usage := quota.Usage{Calendar: club.Calendar(a.Actor.Club), TierIDs: pricing.TierIDs(a.memberships[userID]), Hires: a.fairUse.hires[userID]}
	if a.Actor.Club.HireOneAtATime && slices.ContainsFunc(usage.Hires, func(held quota.Hire) bool { return held.Overlaps(wanted.Span) }) {
		return i18n.T("quota.one_at_a_time")
	}
	for _, q := range a.fairUse.quotas {
		if refusal := usage.Refusal(q, wanted); refusal != nil {
			return refusal
		}
	}
	return nil
}

// isWithinQuotas names a partner who has no room, but keeps their bookings to themselves.
func isWithinQuotas(a *attempt) error {
	if !a.IsHire {
		return nil
	}
	if refusal := a.limitRefusal(a.Party.AttendeeID); refusal != nil {
		return fault.New(fault.Conflict, "QUOTA", refusal)
	}
	for _, partner := range a.partners {
		if a.limitRefusal(partner.ID) != nil {
			return fault.New(fault.Conflict, "QUOTA", i18n.T("quota.partner", "name", partner.Name))
		}
	}
	return nil
}

// isWithinReach keeps the later days for members. The calendar has already refused those that nobody can have.
func isWithinReach(a *attempt) error {
	first, last := calendar.HireDays(a.Actor.Club, a.now)
	lastForAll := first.AddDays(a.Actor.Club.HireDaysAhead)
	if a.Hire == nil || last == lastForAll || a.hasMembership() || span.DateOf(a.StartsAt.In(a.Actor.Zone())) <= lastForAll {
		return nil
	}
	return fault.BadField("date", func(l *i18n.Locale) string { return l.T("hire.too_far_for_visitors", "date", l.Date(lastForAll)) })
}

// Allowances say what a person has left of each quota that holds for them, in the period of a day.
func (s *Service) Allowances(ctx context.Context, actor club.Actor, userID uuid.UUID, day span.Date) ([]i18n.Text, error) {
	if userID == uuid.Nil || !actor.Club.HasQuotas {
		return nil, nil
	}
	if err := actor.RequireSelfOr(club.Staff, userID); err != nil {
		return nil, err
	}
	dayEnd := day.In(actor.Zone()).End.Add(-time.Minute) // A membership that began this morning counts.
	use, err := readFairUse(ctx, s.db.Queries, actor.Club, []uuid.UUID{userID}, calendar.Occurrence{StartsAt: dayEnd}, s.db.Now())
	if err != nil {
		return nil, err
	}
	held, err := membership.InForce(ctx, s.db.Queries, actor.Club.ID, dayEnd, userID)
	usage := quota.Usage{Calendar: club.Calendar(actor.Club), TierIDs: pricing.TierIDs(held[userID]), Hires: use.hires[userID]}
	var left []i18n.Text
	for _, q := range use.quotas {
		if usage.HoldsFor(q) {
			left = append(left, func(l *i18n.Locale) string { return usage.Left(l, q, dayEnd) })
		}
	}
	return left, err
}
