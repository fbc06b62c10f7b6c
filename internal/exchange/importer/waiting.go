package importer

import (
	"context"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/fileformat/sheet"
	"dayloom/internal/membership"
)

// Anybody can sign up with any address and join an open club. So what a file gives such an account, beyond what it has,
// waits until the account shows the address to be its own.

// GiveWaiting is an account.OnProof. An invitation releases only holdings, since staff can copy its link.
func GiveWaiting(ctx context.Context, tx *db.Tx, user account.User, invitedTo uuid.UUID) error {
	onlyIn := &invitedTo
	if user.VerifiedAt != nil {
		onlyIn = nil
		if err := tx.ImportedMemberGiveWaitingRoles(ctx, user.ID); err != nil {
			return fault.During("give the roles that were waiting", err)
		}
	}
	if err := tx.ImportedMemberGiveWaitingDependants(ctx, user.ID, onlyIn); err != nil {
		return fault.During("give the dependants that were waiting", err)
	}
	records, err := tx.ImportedMemberLockWaiting(ctx, user.ID)
	if err != nil {
		return fault.During("list the holdings that were waiting", err)
	}
	for _, waiting := range records {
		if user.VerifiedAt == nil && waiting.ClubID != invitedTo {
			continue
		}
		if err := giveWaitingHoldings(ctx, tx, user, waiting); err != nil {
			return fault.During("give the holdings that were waiting", err)
		}
	}
	return nil
}

func giveWaitingHoldings(ctx context.Context, tx *db.Tx, user account.User, waiting record) error {
	actor, err := club.ActorIn(ctx, tx.Queries, waiting.ClubID, user)
	if err != nil {
		return err
	}
	run, err := newMemberImport(ctx, tx, actor, MemberOptions{CreditMonths: waiting.WaitingCreditMonths})
	if err != nil {
		return err
	}
	run.cause.ActorID = nil // It was not the holder who gave them.
	m := &ImportedMember{
		Member: sheet.Member{MembershipEnd: waiting.MemberTill}, UserID: user.ID, known: knownUser{ID: user.ID, IsVerified: true},
	}
	if tier := run.findTier(func(t membership.Tier) bool { return waiting.MembershipWaits && t.ID == *waiting.TierID }); tier != nil {
		if err := run.giveMembership(ctx, m, *tier); err != nil {
			return err
		}
	}
	run.addCredits(m, waiting.WaitingCredits)
	waiting.IsVouched, waiting.MembershipWaits, waiting.WaitingCredits = true, false, 0
	if err := tx.ImportedMemberUpsert(ctx, sqlc.ImportedMemberUpsertParams(waiting)); err != nil {
		return err
	}
	return run.storeHoldings(ctx)
}
