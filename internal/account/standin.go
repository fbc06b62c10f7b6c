package account

import (
	"context"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
)

// A stand-in is a user that a club made for an address, by an import or at the desk. It holds that club's role, bookings
// and money for the address, and cannot sign in. Anyone can sign up with any address, so an account takes a stand-in
// over only once it has shown the address to be its own.

// IsStandIn reports whether nobody has taken this user over yet.
func IsStandIn(user User) bool { return user.StandInFor != nil }

// TakeOver gives the account what each stand-in for its address holds, if may allows it, and closes the stand-in.
func TakeOver(ctx context.Context, tx *db.Tx, user User, may func(clubID uuid.UUID, role sqlc.Role) bool) error {
	standIns, err := tx.StandInLock(ctx, user.Email)
	if err != nil {
		return err
	}
	for _, row := range standIns {
		clubID := *row.User.StandInFor
		if !may(clubID, row.Role) {
			continue
		}
		if err := tx.StandInHandOver(ctx, sqlc.StandInHandOverParams{AccountID: user.ID, StandInID: row.User.ID, ClubID: clubID}); err != nil {
			return err
		}
		if err := tx.MembershipFlagHolders(ctx, []uuid.UUID{user.ID, row.User.ID}); err != nil {
			return err
		}
		if err := closeUser(ctx, tx, row.User.ID, user.ID); err != nil {
			return err
		}
	}
	return nil
}

// markVerified records that the account's owner reads its address's mail.
func markVerified(ctx context.Context, tx *db.Tx, userID uuid.UUID) (User, error) {
	if err := tx.UserMarkVerified(ctx, tx.Now, userID); err != nil {
		return User{}, err
	}
	user, err := tx.UserGet(ctx, userID)
	if err != nil {
		return User{}, err
	}
	return user, TakeOver(ctx, tx, user, func(uuid.UUID, sqlc.Role) bool { return true })
}

// accountOrStandIn finds whom a reset link for the address is for.
func accountOrStandIn(ctx context.Context, tx *db.Tx, email string) (User, error) {
	user, err := tx.UserGetByEmail(ctx, email)
	if !db.NoRows(err) {
		return user, err
	}
	standIns, listErr := tx.StandInLock(ctx, email)
	switch {
	case listErr != nil:
		return User{}, listErr
	case len(standIns) == 0:
		return User{}, err
	}
	return standIns[0].User, nil
}

// accountOf is the user's own id or, for a stand-in, that of the account with its address, which it makes if need be.
func accountOf(ctx context.Context, tx *db.Tx, userID uuid.UUID) (uuid.UUID, error) {
	standIn, err := tx.UserGet(ctx, userID)
	if err != nil || !IsStandIn(standIn) {
		return userID, err
	}
	user, err := tx.UserGetByEmail(ctx, standIn.Email)
	if db.NoRows(err) {
		user, err = Insert(ctx, tx, Applicant{User: User{Email: standIn.Email, Name: standIn.Name, Language: standIn.Language}})
	}
	return user.ID, err
}
