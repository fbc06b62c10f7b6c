// Package quota keeps a club's limits on how much one person may hire. Package booking asks it before each hire.
package quota

import (
	"cmp"
	"context"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/audit"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/pricing"
)

type Quota = sqlc.Quota

const (
	MaxQuotas   = 20
	maxMinutes  = 31 * 24 * 60
	maxBookings = 1000
)

type Service struct {
	db *db.DB
}

func New(database *db.DB) *Service { return &Service{database} }

// Input is a quota as staff give it. A list that is empty does not narrow it.
type Input struct {
	Per         pricing.Per `json:"per"`
	MaxMinutes  *int        `json:"max_minutes"`
	MaxBookings *int        `json:"max_bookings"`
	TierIDs     []uuid.UUID `json:"tier_ids"`
	ResourceIDs []uuid.UUID `json:"resource_ids"`
	pricing.Hours
}

func InputOf(q Quota) Input {
	return Input{q.Per, q.MaxMinutes, q.MaxBookings, q.TierIDs, q.ResourceIDs, q.Hours}
}

func (s *Service) List(ctx context.Context, actor club.Actor) ([]Quota, error) {
	quotas, err := s.db.QuotaList(ctx, actor.Club.ID)
	return quotas, fault.During("list the quotas", err)
}

func (s *Service) Get(ctx context.Context, actor club.Actor, id uuid.UUID) (Quota, error) {
	quotas, err := s.List(ctx, actor)
	if at := slices.IndexFunc(quotas, func(q Quota) bool { return q.ID == id }); at >= 0 {
		return quotas[at], nil
	}
	return Quota{}, cmp.Or[error](err, fault.ErrNotFound)
}

// Save creates one when id is uuid.Nil. Hires that are already booked stand, and count.
func (s *Service) Save(ctx context.Context, actor club.Actor, id uuid.UUID, in Input) (Quota, error) {
	if err := actor.Require(club.Staff); err != nil {
		return Quota{}, err
	}
	return db.Get(ctx, s.db, func(tx *db.Tx) (Quota, error) {
		if err := tx.ClubSetHasQuotas(ctx, actor.Club.ID); err != nil { // This also locks the club, for the count below.
			return Quota{}, fault.During("note that the club has quotas", err)
		}
		all, err := tx.QuotaList(ctx, actor.Club.ID)
		at := slices.IndexFunc(all, func(q Quota) bool { return q.ID == id })
		q := Quota{ID: db.NewID(), ClubID: actor.Club.ID}
		switch {
		case err != nil:
			return q, fault.During("list the quotas", err)
		case at >= 0:
			q = all[at]
		case id != uuid.Nil:
			return q, fault.ErrNotFound
		case len(all) >= MaxQuotas:
			return q, fault.New(fault.Conflict, "TOO_MANY", i18n.N("invalid.too_many", MaxQuotas))
		}
		before := q
		if err := in.fill(ctx, tx.Queries, &q); err != nil {
			return q, err
		}
		if err := actor.Record(ctx, tx, changeEntry(before, q)); err != nil {
			return q, err
		}
		return q, fault.During("store the quota", tx.QuotaUpsert(ctx, sqlc.QuotaUpsertParams(q)))
	})
}

func (in Input) fill(ctx context.Context, queries *sqlc.Queries, q *Quota) error {
	tierIDs, err := queries.TierListIDs(ctx, q.ClubID)
	if err != nil {
		return fault.During("list the membership types", err)
	}
	resourceIDs, err := queries.QuotaListResourceIDs(ctx, q.ClubID)
	if err != nil {
		return fault.During("list the resources", err)
	}
	// A court that has been deleted may stay named. Dropping the last one would make the quota hold for all courts.
	resourceIDs = append(resourceIDs, q.ResourceIDs...)

	var check fault.Check
	q.Per = fault.OneOf(&check, "per", in.Per, pricing.Periods...)
	q.TierIDs = pricing.KnownIDs(&check, "tier_ids", in.TierIDs, tierIDs, i18n.T("membership.unknown_tier"))
	q.ResourceIDs = pricing.KnownIDs(&check, "resource_ids", in.ResourceIDs, resourceIDs, i18n.T("quota.unknown_resource"))
	q.Hours = in.Checked(&check, "")
	q.MaxMinutes, q.MaxBookings = in.MaxMinutes, in.MaxBookings
	if in.MaxMinutes == nil && in.MaxBookings == nil {
		check.Fail("max_minutes", i18n.T("quota.needs_limit"))
	}
	if in.MaxMinutes != nil {
		check.Between("max_minutes", *in.MaxMinutes, 0, maxMinutes)
	}
	if in.MaxBookings != nil {
		check.Between("max_bookings", *in.MaxBookings, 0, maxBookings)
	}
	return check.Err()
}

func (s *Service) Delete(ctx context.Context, actor club.Actor, id uuid.UUID) error {
	if err := actor.Require(club.Staff); err != nil {
		return err
	}
	q, err := s.Get(ctx, actor, id)
	if err != nil {
		return err
	}
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		if err := db.Changed(tx.QuotaDelete(ctx, actor.Club.ID, id)); err != nil {
			return err
		}
		return actor.Record(ctx, tx, audit.Entry{Action: audit.QuotaRemoved, Fields: limitFields(Quota{}, q)})
	})
}
