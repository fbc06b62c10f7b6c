package credit

import (
	"context"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

const (
	maxReasonLength = 500
	expiryBatch     = 5000
)

type Service struct {
	db *db.DB
}

func New(database *db.DB) *Service { return &Service{database} }

// Account is one person's credits in one club.
type Account struct {
	Balance int
	Batches []Batch // by expiry, spent and expired ones too
}

type Entry = sqlc.CreditLedgerListOfUserRow

func (s *Service) Account(ctx context.Context, actor club.Actor, userID uuid.UUID) (Account, error) {
	if err := actor.RequireSelfOr(club.Staff, userID); err != nil {
		return Account{}, err
	}
	batches, err := s.db.CreditBatchList(ctx, userID, actor.Club.ID)
	return Account{Balance(batches, nil, s.db.Now()), batches}, err
}

// History is the person's ledger, newest first.
func (s *Service) History(ctx context.Context, actor club.Actor, userID uuid.UUID, page db.Page) (db.Paged[Entry], error) {
	if err := actor.RequireSelfOr(club.Staff, userID); err != nil {
		return db.Paged[Entry]{}, err
	}
	rows, err := s.db.CreditLedgerListOfUser(ctx, sqlc.CreditLedgerListOfUserParams{
		UserID: userID, ClubID: actor.Club.ID, PageLimit: page.Limit(), PageOffset: page.Offset(),
	})
	return db.PageOf(page, rows), err
}

// Grant is credits that staff give.
type Grant struct {
	UserID    uuid.UUID  `json:"user_id"`
	Amount    int        `json:"amount"`
	ExpiresAt string     `json:"expires_at"`
	PackID    *uuid.UUID `json:"pack_id"` // counts them as this kind of pack
	Reason    string     `json:"reason"`
}

func (s *Service) Grant(ctx context.Context, actor club.Actor, in Grant) (Batch, error) {
	if err := actor.Require(club.Staff); err != nil {
		return Batch{}, err
	}
	var check fault.Check
	issue := Issue{
		ID: db.NewID(), ClubID: actor.Club.ID, UserID: in.UserID, Source: FromGrant,
		Amount: check.Between("amount", in.Amount, 1, MaxAmount), ExpiresAt: check.InstantOrDay("expires_at", in.ExpiresAt, actor.Zone(), 1),
	}
	cause := Cause{ActorID: &actor.User.ID, Reason: check.OptionalLine("reason", in.Reason, maxReasonLength)}
	err := s.db.InTx(ctx, func(tx *db.Tx) error {
		if err := club.CheckMember(ctx, tx.Queries, &check, actor.Club.ID, in.UserID); err != nil {
			return err
		}
		if in.PackID != nil && *in.PackID != uuid.Nil {
			pack, err := tx.ProductGet(ctx, actor.Club.ID, *in.PackID)
			if err != nil && !db.NoRows(err) {
				return err
			}
			issue.PackID = pack.ID
			if pack.Category != sqlc.ProductCategoryCREDITPACK {
				check.Fail("pack_id", i18n.T("product.unknown_pack"))
			}
		}
		if err := check.Err(); err != nil {
			return err
		}
		_, err := Add(ctx, tx, cause, issue)
		return err
	})
	return Batch{ID: issue.ID, Source: FromGrant, Amount: issue.Amount, ExpiresAt: issue.ExpiresAt, IsActive: true}, err
}

// Correction is credits that staff take away.
type Correction struct {
	UserID uuid.UUID `json:"user_id"`
	Amount int       `json:"amount"`
	Reason string    `json:"reason"`
}

func (s *Service) Correct(ctx context.Context, actor club.Actor, in Correction) error {
	if err := actor.Require(club.Staff); err != nil {
		return err
	}
	var check fault.Check
	charge := Charge{
		ClubID: actor.Club.ID, UserID: in.UserID, Credits: check.Between("amount", in.Amount, 1, MaxAmount),
		Cause: Cause{ActorID: &actor.User.ID, Reason: check.Line("reason", in.Reason, maxReasonLength)},
	}
	if err := check.Err(); err != nil {
		return err
	}
	return s.db.InTx(ctx, func(tx *db.Tx) error { return Deduct(ctx, tx, charge) })
}

// DeactivateExpired returns how many batches it closed.
func (s *Service) DeactivateExpired(ctx context.Context) (total int, err error) {
	for {
		count, err := s.db.CreditBatchDeactivateExpired(ctx, s.db.Now(), expiryBatch)
		total += count
		if err != nil || count < expiryBatch {
			return total, err
		}
	}
}
