// Package credit keeps the one ledger of credits. Every change to a batch writes its ledger row in the same statement.
package credit

import (
	"context"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

type (
	Batch  = sqlc.CreditBatch
	Source = sqlc.CreditSource
)

const (
	FromSubscription = sqlc.CreditSourceSubscription
	FromPack         = sqlc.CreditSourcePack
	FromGrant        = sqlc.CreditSourceGrant
	// FromMakeUp is one class in place of one that was missed. It pays for nothing else, and is not part of a balance.
	FromMakeUp = sqlc.CreditSourceMakeUp

	// MaxAmount is the most that one batch may hold.
	MaxAmount = 100_000
)

var ErrNoCredits = fault.New(fault.Conflict, "NO_CREDITS", i18n.T("credit.not_enough"))

// Left is what can still be spent from a batch. It goes by the clock, not by whether the upkeep has run.
func Left(b Batch, now time.Time) int {
	if !b.IsActive || !b.ExpiresAt.After(now) {
		return 0
	}
	return b.Amount - b.Consumed
}

// Balance counts only credits from this kind of pack, unless packID is nil.
func Balance(batches []Batch, packID *uuid.UUID, now time.Time) int {
	return Use{PackID: packID}.Balance(batches, now)
}

// Use says which credits can pay for something.
type Use struct {
	PackID   *uuid.UUID // only those from this kind of pack
	MakeUpOn time.Time  // only make-ups that last until a class which starts then
}

func (use Use) accepts(b Batch) bool {
	if !use.MakeUpOn.IsZero() {
		return b.Source == FromMakeUp && b.ExpiresAt.After(use.MakeUpOn)
	}
	return b.Source != FromMakeUp && (use.PackID == nil || b.ProductID != nil && *b.ProductID == *use.PackID)
}

func (use Use) Balance(batches []Batch, now time.Time) (balance int) {
	for _, b := range batches {
		if use.accepts(b) {
			balance += Left(b, now)
		}
	}
	return balance
}

// Cause is why credits changed, for the ledger.
type Cause struct {
	OrderID *uuid.UUID
	ActorID *uuid.UUID
	Reason  string
}

// Issue is a batch to be made. Its ids may be uuid.Nil where they do not apply.
type Issue struct {
	ID                            uuid.UUID // made if not given
	ClubID, UserID                uuid.UUID
	Source                        Source
	Amount                        int
	ExpiresAt                     time.Time
	PackID, OrderID, MembershipID uuid.UUID
	OnceKey                       string // a second batch with this key, in this club, is not made
}

// Add makes the batches, and returns how many of them were new.
func Add(ctx context.Context, tx *db.Tx, cause Cause, issues ...Issue) (int, error) {
	p := sqlc.CreditBatchIssueParams{Now: tx.Now, ActorID: cause.ActorID, Reason: cause.Reason}
	for _, issue := range issues {
		if issue.ID == uuid.Nil {
			issue.ID = db.NewID()
		}
		p.IDs, p.ClubIds, p.UserIds = append(p.IDs, issue.ID), append(p.ClubIds, issue.ClubID), append(p.UserIds, issue.UserID)
		p.Sources, p.Amounts, p.Expiries = append(p.Sources, string(issue.Source)), append(p.Amounts, issue.Amount), append(p.Expiries, issue.ExpiresAt)
		p.ProductIds, p.OrderIds = append(p.ProductIds, issue.PackID), append(p.OrderIds, issue.OrderID)
		p.MembershipIds, p.OnceKeys = append(p.MembershipIds, issue.MembershipID), append(p.OnceKeys, issue.OnceKey)
	}
	added, err := tx.CreditBatchIssue(ctx, p)
	return int(added), err
}

func change(ctx context.Context, tx *db.Tx, batchID uuid.UUID, kind sqlc.LedgerKind, credits int, cause Cause) error {
	return tx.Piped.CreditBatchChange(ctx, sqlc.CreditBatchChangeParams{
		BatchID: batchID, Kind: kind, Change: credits, OrderID: cause.OrderID, ActorID: cause.ActorID, Reason: cause.Reason, Now: tx.Now,
	})
}

// Charge is credits to be taken from one person.
type Charge struct {
	ClubID, UserID uuid.UUID
	Credits        int
	Use
	Cause
}

// Spend takes from the batches that expire soonest, those that a guardian shares among them. With ErrNoCredits it has taken nothing.
func Spend(ctx context.Context, tx *db.Tx, charge Charge) error {
	batches, err := tx.CreditBatchLockUsable(ctx, charge.UserID, charge.ClubID)
	if err != nil {
		return fault.During("lock the credits", err)
	}
	return takeFrom(ctx, tx, batches, sqlc.LedgerKindSpent, charge)
}

// Deduct is Spend for a correction, of their own credits only.
func Deduct(ctx context.Context, tx *db.Tx, charge Charge) error {
	batches, err := tx.CreditBatchLock(ctx, charge.UserID, charge.ClubID)
	if err != nil {
		return fault.During("lock the credits", err)
	}
	return takeFrom(ctx, tx, batches, sqlc.LedgerKindCorrected, charge)
}

// SpendFrom is Spend without a lock or a round trip, for batches that were read earlier. If they have been used since,
// the transaction fails with an error for which WasOverspent is true.
func SpendFrom(ctx context.Context, tx *db.Tx, batches []Batch, charge Charge) error {
	return takeFrom(ctx, tx, batches, sqlc.LedgerKindSpent, charge)
}

func WasOverspent(err error) bool { return db.Violates(err, "credit_batches_check") }

// Part is what a charge takes from one batch.
type Part struct {
	BatchID uuid.UUID
	Credits int
}

// Parts spreads the charge over the batches, in their order.
func (charge Charge) Parts(batches []Batch, now time.Time) (parts []Part) {
	owed := charge.Credits
	for _, b := range batches {
		if credits := min(owed, Left(b, now)); credits > 0 && charge.accepts(b) {
			parts = append(parts, Part{b.ID, credits})
			owed -= credits
		}
	}
	return parts
}

func takeFrom(ctx context.Context, tx *db.Tx, batches []Batch, kind sqlc.LedgerKind, charge Charge) error {
	if charge.Balance(batches, tx.Now) < charge.Credits {
		return ErrNoCredits
	}
	for _, part := range charge.Parts(batches, tx.Now) {
		if err := change(ctx, tx, part.BatchID, kind, -part.Credits, charge.Cause); err != nil {
			return err
		}
	}
	return nil
}
