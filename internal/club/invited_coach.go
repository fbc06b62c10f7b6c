package club

import (
	"context"
	"strings"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/fault"
)

// listInvitedCoach lets an invited coach be given classes at once. They are a stand-in until they accept, named after
// their address unless the club has a better name. A later invitation to a lower role takes that back.
func listInvitedCoach(ctx context.Context, tx *db.Tx, actor Actor, email string, role Role) error {
	if role == Member && actor.Is(Owner) {
		return unlistInvitedCoach(ctx, tx, actor, email)
	}
	if role != Coach {
		return nil
	}
	user, err := tx.MemberGetByEmail(ctx, actor.Club.ID, email)
	if db.NoRows(err) {
		name, _, _ := strings.Cut(email, "@")
		user, err = AddStandIn(ctx, tx, actor, name, email)
	}
	if err != nil || !account.IsStandIn(user) {
		return fault.During("find the invited coach", err)
	}
	held, err := tx.MemberLock(ctx, actor.Club.ID, user.ID)
	if err != nil && !db.NoRows(err) {
		return fault.During("read the invited coach's role", err)
	}
	if (Actor{Role: held}).Is(Coach) {
		return nil
	}
	if err := actor.RecordRole(ctx, tx, user.ID, held, Coach); err != nil {
		return err
	}
	coach := sqlc.ImportedMemberAdmitManyParams{
		ClubID: actor.Club.ID, UserIds: []uuid.UUID{user.ID}, Roles: []string{string(Coach)}, GivenBy: actor.User.ID, Now: tx.Now,
	}
	return fault.During("list the invited coach", tx.ImportedMemberAdmitMany(ctx, coach))
}

// unlistInvitedCoach follows the withdrawal of a coach's invitation. Staff are told of any classes that they were given.
func unlistInvitedCoach(ctx context.Context, tx *db.Tx, actor Actor, email string) error {
	clubID := actor.Club.ID
	ended, err := tx.InvitedCoachEnd(ctx, clubID, email)
	if db.NoRows(err) {
		return nil
	}
	if err != nil {
		return fault.During("end the invited coach's role", err)
	}
	if ended.HasRecords {
		if err := actor.RecordRole(ctx, tx, ended.UserID, Coach, Member); err != nil {
			return err
		}
		return tx.Enqueue(ctx, CoachLeftJob{ClubID: clubID, UserID: ended.UserID})
	}
	// Left in the list, they could still enter a club that is by invitation.
	return account.CloseWithoutSignIn(ctx, tx, ended.UserID)
}
