package membership

import (
	"cmp"
	"context"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/order"
	"dayloom/internal/span"
)

type Service struct {
	db *db.DB
}

func New(database *db.DB) *Service { return &Service{database} }

// Of lists a person's memberships in the club, the one that ends last first.
func (s *Service) Of(ctx context.Context, actor club.Actor, userID uuid.UUID) ([]Held, error) {
	if err := actor.RequireSelfOr(club.Staff, userID); err != nil {
		return nil, err
	}
	return ListOf(ctx, s.db.Queries, actor.Club.ID, userID)
}

func ListOf(ctx context.Context, q *sqlc.Queries, clubID, userID uuid.UUID) ([]Held, error) {
	rows, err := q.MembershipListOfUser(ctx, clubID, userID)
	held := make([]Held, len(rows))
	for i, row := range rows {
		held[i] = Held(row)
	}
	return held, err
}

// Get finds a membership for its holder, their guardians, its payer or staff.
func Get(ctx context.Context, q *sqlc.Queries, actor club.Actor, id uuid.UUID) (Held, error) {
	row, err := db.Found(q.MembershipGet(ctx, actor.Club.ID, id))
	isPayer := row.Membership.PayerID != nil && *row.Membership.PayerID == actor.User.ID
	if err == nil && !isPayer && actor.RequireSelfOr(club.Staff, *cmp.Or(row.Membership.UserID, &uuid.Nil)) != nil {
		return Held{}, fault.ErrNotFound
	}
	return Held(row), err
}

// Grant is a membership that staff give. Its times are instants or dates, and are optional.
type Grant struct {
	UserID             uuid.UUID `json:"user_id"`
	TierID             uuid.UUID `json:"tier_id"`
	CurrentPeriodStart string    `json:"current_period_start"`
	CurrentPeriodEnd   string    `json:"current_period_end"`
	LastMonthlyRefill  string    `json:"last_monthly_refill"` // carries over a running membership, with no first batch
}

func (s *Service) Grant(ctx context.Context, actor club.Actor, in Grant) (Held, error) {
	if err := actor.Require(club.Staff); err != nil {
		return Held{}, err
	}
	return db.Get(ctx, s.db, func(tx *db.Tx) (Held, error) {
		var check fault.Check
		if err := club.CheckMember(ctx, tx.Queries, &check, actor.Club.ID, in.UserID); err != nil {
			return Held{}, err
		}
		tier, err := tx.TierGet(ctx, actor.Club.ID, in.TierID)
		if db.NoRows(err) {
			check.Fail("tier_id", i18n.T("membership.unknown_tier"))
		} else if err != nil {
			return Held{}, err
		}
		held := Held{Membership{UserID: &in.UserID, Method: order.Free}, tier}
		period := in.period(&check, actor, tier, tx.Now)
		if in.LastMonthlyRefill != "" { // Refills go by the month in UTC.
			held.Membership.LastMonthlyRefill = new(check.InstantOrDay("last_monthly_refill", in.LastMonthlyRefill, time.UTC, 0))
		}
		if err := check.Err(); err != nil {
			return Held{}, err
		}
		if err := Activate(ctx, tx, &held, period, uuid.Nil); err != nil {
			return held, err
		}
		return held, WithdrawSupersededBills(ctx, tx, actor.Club.ID, in.UserID)
	})
}

func (in Grant) period(check *fault.Check, actor club.Actor, tier Tier, now time.Time) span.Span {
	period := FirstOffer(tier, now, actor.Zone()).Period
	if in.CurrentPeriodStart != "" {
		period = FirstOffer(tier, check.InstantOrDay("current_period_start", in.CurrentPeriodStart, actor.Zone(), 0), actor.Zone()).Period
	}
	if in.CurrentPeriodEnd != "" {
		period.End = check.InstantOrDay("current_period_end", in.CurrentPeriodEnd, actor.Zone(), 1)
	}
	switch {
	case !period.IsEmpty():
	case in.CurrentPeriodStart == "": // A record of one that is already over.
		period.Start = addMonths(period.End, -1, actor.Zone())
	default:
		check.Fail("current_period_end", i18n.T("event.ends_before_start"))
	}
	return period
}

func (s *Service) change(ctx context.Context, actor club.Actor, id uuid.UUID, work func(*db.Tx, *Held) error) (Held, error) {
	if err := actor.Require(club.Staff); err != nil {
		return Held{}, err
	}
	return db.Get(ctx, s.db, func(tx *db.Tx) (Held, error) {
		held, err := Lock(ctx, tx, actor.Club.ID, id)
		if err == nil {
			err = work(tx, held)
		}
		return *held, err
	})
}

// Extend gives one more period of a membership that no provider renews.
func (s *Service) Extend(ctx context.Context, actor club.Actor, id uuid.UUID) (Held, error) {
	return s.change(ctx, actor, id, func(tx *db.Tx, held *Held) error {
		if held.Membership.SubscriptionID != "" || held.Membership.EndedAt != nil {
			return fault.New(fault.Conflict, "CANNOT_EXTEND", i18n.T("membership.cannot_extend"))
		}
		tier, err := tx.TierGet(ctx, actor.Club.ID, *cmp.Or(held.Membership.NextTierID, &held.Tier.ID))
		if err != nil {
			return fault.During("read the membership type", err)
		}
		_, err = AddPeriod(ctx, tx, held, tier, uuid.Nil)
		return err
	})
}

// EndAllOf ends the memberships of someone who has left the club, so that they are not charged again.
func (s *Service) EndAllOf(ctx context.Context, left club.MemberLeftJob) error {
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		if _, err := tx.MemberGet(ctx, left.ClubID, left.UserID); !db.NoRows(err) { // They are back, or we cannot tell.
			return err
		}
		all, err := ListOf(ctx, tx.Queries, left.ClubID, left.UserID)
		if err != nil {
			return err
		}
		for _, listed := range all {
			held, err := Lock(ctx, tx, left.ClubID, listed.Membership.ID)
			if err != nil {
				return err
			}
			if err := End(ctx, tx, held, true, left.Reason); err != nil {
				return err
			}
		}
		return nil
	})
}
